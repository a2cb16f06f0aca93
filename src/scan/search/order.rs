//! The order of all attempts on one grey view.

use glam::Vec2;

use super::board::Board;
use super::detectors::{self, Detector};
use super::judge::Judge;
use super::methods::{self, Method};
use super::policy::Policy;
use super::site::Site;
use crate::order::falling;
use crate::scan::geometry::Quad;
use crate::scan::image::Pyramid;
use crate::scan::request::Effort::{self, Fast, Max, Normal};

/// Each effort runs, in this order and under its own policy, those that start from it or before.
const DETECTORS: [(Effort, Detector); 11] = [
    (Normal, detectors::texture::DETECTOR),
    (Fast, detectors::runs::DETECTOR),
    (Fast, detectors::finders::DETECTOR),
    (Normal, detectors::pairs::DETECTOR),
    (Normal, detectors::sides::DETECTOR),
    (Fast, detectors::lone::DETECTOR),
    (Fast, detectors::lattices::IN_CORNERS),
    (Normal, detectors::silhouettes::DETECTOR),
    (Normal, detectors::lattices::IN_BLOBS),
    (Normal, detectors::constellations::DETECTOR),
    (Max, detectors::lattices::ANYWHERE),
];

/// After each detector, each open site gets those that suit it and that it has not had, the cheapest
/// first. A method that is listed twice goes further under the later policy.
const METHODS: [(Effort, Method); 12] = [
    (Fast, methods::first_look::METHOD),
    (Fast, methods::small::METHOD),
    (Fast, methods::lattice::METHOD),
    (Normal, methods::cell_shape::METHOD),
    (Normal, methods::equalise::BENT),
    (Normal, methods::equalise::FLAT),
    (Normal, methods::ruled::METHOD),
    (Normal, methods::pieces::METHOD),
    (Normal, methods::blur::METHOD),
    (Max, methods::equalise::BENT),
    (Max, methods::equalise::FLAT),
    (Max, methods::blur::METHOD),
];

/// Searches a view, and leaves what it reads and what it cannot with the judge.
pub(super) fn search(pyramid: &Pyramid, effort: Effort, board: &mut Board, judge: &mut Judge) {
    let whole = Quad::between(Vec2::ZERO, pyramid.size()).mapped(judge.onto);
    for policy in Policy::up_to(effort) {
        if judge.reads.fill(&whole) || judge.is_done() {
            break;
        }
        judge.meter.begin(policy);
        settle(pyramid, policy, board, judge);
        for (_, detector) in DETECTORS.iter().filter(|row| row.0 <= policy.effort) {
            for level in (detector.levels)(pyramid, policy).rev() {
                if judge.reads.fill(&whole) || judge.is_done() {
                    break;
                }
                let start = judge.meter.now();
                let sites = (detector.run)(pyramid, level, policy, board, judge);
                let meter = &mut judge.meter;
                meter.note(start, detector.name, None, whole, sites.len());
                if !sites.is_empty() {
                    board.post(sites, detector.name);
                    settle(pyramid, policy, board, judge);
                }
            }
        }
    }
    let unread = board.sites.iter().flat_map(Site::unread);
    judge.report.unread.extend(unread);
}

/// Gives the sites their methods, and takes those off the board that are read or have come to nothing.
fn settle(pyramid: &Pyramid, policy: &Policy, board: &mut Board, judge: &mut Judge) {
    let rows = METHODS.iter().enumerate();
    for (row, (from, method)) in rows.filter(|(_, row)| row.0 <= policy.effort) {
        board.sites.retain_mut(|site| {
            if site.tried >> row & 1 == 1 || !(method.suits)(site, policy) {
                return true;
            }
            if !site.is_open(judge) {
                return false;
            }
            let (job, onto) = (site.job(method.name), judge.onto);
            if !judge.meter.allows(&job)
                || judge.is_mixture(&site.outline.mapped(onto))
                || judge.is_done()
            {
                return true;
            }
            if let Some(ration) = judge.meter.ration.as_mut().filter(|_| *from > Fast)
                && !ration.admits(pyramid, &site.outline, onto, method.cost * site.modules())
            {
                return true;
            }
            let start = judge.meter.now();
            let is_read = (method.run)(pyramid, site, policy, judge);
            site.tried |= 1 << row;
            let (meter, at) = (&mut judge.meter, site.outline.mapped(onto));
            meter.note(start, site.detector, Some(method.name), at, is_read.into());
            match is_read {
                true => meter.forgive(&at),
                false => meter.charge(job, method.cost),
            }
            !is_read
        });
        board.sites.sort_by_cached_key(|site| falling(site.score()));
    }
    let is_alive = |site: &Site| site.has_a_lead() && site.is_open(judge);
    board.sites.retain(is_alive);
}
