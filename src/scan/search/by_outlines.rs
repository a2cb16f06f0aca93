//! The steps of a search that need no clean finder.

use glam::Vec2;

use super::blurred;
use super::settings::Effort;
use super::state::{Pending, Search};
use crate::recover::{Depth, Recovery};
use crate::scan::detect::{self, Silhouette};
use crate::scan::geometry::Homography;
use crate::scan::propose::{blind, jigsaw, squares, triples, upright};
use crate::scan::register;
use crate::symbol::{Family, Version};

/// What an effort allows these steps.
struct Limits {
    /// Silhouettes are sought on the levels with at most so many pixels, or this share of all.
    silhouette_pixels: (usize, f32),
    /// The least [`squares::corner_darkness`]. Other symbologies seldom reach 0.3.
    corner_darkness: f32,
    /// The least texture. Smooth dark things have less than any blur that can be undone leaves.
    texture: f32,
    /// How many versions a blurred silhouette is fitted as.
    blurred_versions: usize,
    /// The least size of a dissolved finder's modules in pixels, and how many triples are tried.
    dissolved_module: f32,
    constellations: usize,
    /// How many symbols that did not read are taken to be torn, or blurred past their edges.
    second_chances: usize,
}

const NORMAL: Limits = Limits {
    silhouette_pixels: (3_000, 1.0 / 256.0),
    corner_darkness: 0.5,
    texture: 0.195,
    blurred_versions: 7,
    dissolved_module: 14.0,
    constellations: 8,
    second_chances: 1,
};
const MAX: Limits = Limits {
    silhouette_pixels: (100_000, 1.0 / 64.0),
    corner_darkness: 0.33,
    texture: 0.16,
    blurred_versions: 12,
    dissolved_module: 4.0,
    constellations: 30,
    second_chances: 4,
};

/// How much darker the corners must be once a symbol has been read, at normal and at max effort.
const BESIDE_A_READ: [f32; 2] = [2.0, 1.2];

/// A silhouette with less texture than this is blurred.
const BLURRED_TEXTURE: f32 = 0.62;

/// A sharp one needs only this share of the corner darkness, if its timing lines show this clearly.
const SHARP_ALLOWANCE: f32 = 0.3;
const CLEAR_TIMING: f32 = 4.0;

/// The blur model needs so many pixels to a module.
const MIN_PITCH: f32 = 0.75;

/// Art fills its picture: the shorter side is at most so many modules.
const ART_MODULES: f32 = 64.0;

/// Pieces are sought in a square this much wider than the symbol seemed, for symbols up to this wide.
const PIECES_MARGIN: usize = 32;
const PIECES_SIDE: usize = 77;

impl Search<'_> {
    fn is_all_out(&self) -> bool {
        self.stage == Effort::Max && self.found.is_empty()
    }

    fn limits(&self) -> &'static Limits {
        // What max adds is for the one precious symbol, so a read ends it.
        if self.is_all_out() { &MAX } else { &NORMAL }
    }

    fn may_find_qr(&self) -> bool {
        self.may_go_on() && self.context.settings.may_want(Family::Qr)
    }

    /// Tries the squares that show inside a quiet zone.
    pub(super) fn try_silhouettes(&mut self) {
        let (pyramid, (least, share)) = (self.context.pyramid, self.limits().silhouette_pixels);
        let most = least.max((pyramid.size().element_product() * share) as usize);
        for inverted in [false, true] {
            if self.may_find_qr() && (!inverted || self.is_all_out()) {
                let is_read = |place| self.read_areas.contain(place);
                for silhouette in detect::silhouettes(pyramid, most, inverted, is_read) {
                    self.try_silhouette(&silhouette);
                }
            }
        }
    }

    /// As a sharp symbol, and then as a blurred one.
    fn try_silhouette(&mut self, silhouette: &Silhouette) {
        let (pyramid, limits) = (self.context.pyramid, self.limits());
        let is_open =
            |search: &Self| search.may_go_on() && !search.read_areas.contain(silhouette.centre());
        if !is_open(self) || silhouette.texture < limits.texture {
            return;
        }
        // Beside a symbol that was read, a square is less often one too.
        let least = limits.corner_darkness
            * if self.found.is_empty() {
                1.0
            } else {
                BESIDE_A_READ[usize::from(self.stage == Effort::Max)]
            };
        let darkness = squares::corner_darkness(pyramid, silhouette);
        let is_blurred = silhouette.texture < BLURRED_TEXTURE;
        if darkness < least * if is_blurred { 1.0 } else { SHARP_ALLOWANCE } {
            return;
        }
        let is_known = self.pending.iter().any(|pending| {
            pending.candidate.is_surely_a_symbol()
                && pending.candidate.middle().0.distance(silhouette.centre())
                    < silhouette.side() / 8.0
        });
        if !is_known
            && let Some((finders, version, score)) = squares::triple(pyramid, silhouette)
            && (darkness >= least || score >= CLEAR_TIMING)
        {
            self.try_proposal(triples::proposal(pyramid, finders, version, score), &[]);
            self.refine();
        }
        if is_open(self) && is_blurred {
            let versions = Version::all(Family::Qr).take(limits.blurred_versions);
            let versions =
                versions.filter(|version| silhouette.side() > MIN_PITCH * version.width() as f32);
            let outcome = blurred::read(
                &self.context,
                (silhouette.corners, silhouette.inverted),
                versions,
                self.stage,
                self.tries,
            );
            self.settle(outcome);
        }
    }

    /// Tries the places where three dissolved finders may lie.
    pub(super) fn try_constellations(&mut self) {
        let (pyramid, limits) = (self.context.pyramid, self.limits());
        let is_due = |search: &Self| search.found.is_empty() && search.may_find_qr();
        if !is_due(self) {
            return;
        }
        let least = limits
            .dissolved_module
            .max(pyramid.size().min_element() / ART_MODULES);
        for constellation in detect::constellations(pyramid, least)
            .iter()
            .take(limits.constellations)
        {
            if is_due(self)
                && let Some(proposal) = upright::proposal(pyramid, constellation)
            {
                self.try_proposal(proposal, &[]);
                self.refine();
            }
        }
    }

    pub(super) fn try_seeds(&mut self, seeds: impl FnOnce(&Self) -> Vec<blind::Seed>) {
        let mut explored = blind::Explored::default();
        for seed in if self.may_go_on() {
            seeds(self)
        } else {
            Vec::new()
        } {
            if self.may_go_on() && !self.read_areas.contain(seed.centre) {
                let (proposals, work) =
                    blind::proposals(self.context.pyramid, &seed, &mut explored);
                self.try_rivals(proposals, &[], work);
            }
        }
    }

    /// Takes the likeliest symbols that did not read to be in pieces, or blurred past their edges.
    pub(super) fn give_second_chances(&mut self) {
        self.rank_pending();
        let (all, mut given) = (std::mem::take(&mut self.pending), 0);
        for pending @ Pending {
            candidate, finders, ..
        } in &all
        {
            let is_open =
                self.attempts.are_free(finders) && !self.read_areas.contain(candidate.middle().0);
            if given == self.limits().second_chances || !self.may_find_qr() || !is_open {
                continue;
            }
            if candidate.is_sharp_symbol() && !finders.is_empty() && self.try_pieces(pending) {
                given += 1;
            } else if let Some(corners) = candidate
                .blurred_outline()
                .filter(|_| self.stage == Effort::Max && candidate.deserves(Effort::Normal))
            {
                let outcome = blurred::read(
                    &self.context,
                    (corners, candidate.is_inverted()),
                    [candidate.version()].into_iter(),
                    Effort::Normal,
                    self.tries,
                );
                self.settle(outcome);
                given += 1;
            }
        }
        self.pending = all;
    }

    /// Returns whether there was anything to try.
    fn try_pieces(&mut self, pending: &Pending) -> bool {
        let (pyramid, finder) = (self.context.pyramid, self.set.finders[pending.finders[0]]);
        let width = pending.candidate.version().width();
        if width > PIECES_SIDE {
            return false;
        }
        let side = width + PIECES_MARGIN;
        let area = Homography::affine(
            Vec2::splat(side as f32 / 2.0),
            pending.candidate.middle().0,
            finder.axes,
        );
        let pieces = register::pieces(pyramid, &area, side, finder.contrast);
        let assemblies = if pieces.len() > 1 {
            jigsaw::assemblies(pyramid, &pieces, side, finder.inverted)
        } else {
            Vec::new()
        };
        let found = assemblies.iter().find_map(|assembly| {
            let mut recovery = Recovery::new(assembly.version);
            let recovered = self.context.decode(
                &mut recovery,
                &assembly.grid,
                assembly.corners,
                Depth::Thorough,
                self.tries,
            );
            Some(
                self.context
                    .found(recovered?, assembly.corners, finder.inverted),
            )
        });
        self.settle((found, (1 + 4 * pieces.len()) * side * side));
        true
    }
}
