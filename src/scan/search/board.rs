//! What the detectors have found in one grey view.

use std::collections::{HashMap, HashSet};

use super::judge::Judge;
use super::site::Site;
use crate::order::falling;
use crate::scan::detect::{Blob, FinderSet, Hit, Silhouette, Texture, Window};
use crate::scan::image::GreyPlane;

#[derive(Default)]
pub(super) struct Board {
    /// The open sites.
    pub sites: Vec<Site>,
    /// Those that are not yet measured.
    pub hits: Vec<Hit>,
    /// As the policy in hand sees it.
    pub texture: Texture,
    pub blobs: Vec<Blob>,
    pub finders: FinderSet,
    /// So that nothing is posted twice: the score of each triple that was weighed, or `None` once it
    /// is posted; each side; and each lone finder with its turn, on a stiff lattice or not.
    pub triples: HashMap<[usize; 3], Option<f32>>,
    pub sides: HashSet<[usize; 2]>,
    pub lone: HashSet<(usize, u8, bool)>,
    pub silhouettes: Vec<Silhouette>,
    /// Working memory for thresholds.
    pub means: GreyPlane,
}

impl Board {
    pub(super) fn post(&mut self, mut sites: Vec<Site>, detector: &'static str) {
        sites.sort_by_cached_key(|site| falling(site.rank));
        self.sites
            .extend(sites.into_iter().map(|site| Site { detector, ..site }));
    }

    /// The wanted windows that no read explains.
    pub(super) fn windows(
        &self,
        judge: &Judge<'_>,
        is_wanted: &dyn Fn(&Window) -> bool,
    ) -> Vec<Window> {
        let windows = self.texture.windows.iter().copied().filter(is_wanted);
        windows
            .filter(|window| !judge.explains(window.centre(), window.module()))
            .collect()
    }

    /// For each finder, whether it is part of neither a symbol that was read nor a texture.
    pub(super) fn free_finders(&self, judge: &Judge<'_>) -> Vec<bool> {
        let finders = self.finders.finders.iter().enumerate();
        let free = finders.map(|(index, finder)| {
            !judge.explains(finder.centre, finder.module()) && !self.finders.is_crowded(index)
        });
        free.collect()
    }

    /// For each finder, whether it is free, and not one of three that surely are a symbol's.
    pub(super) fn spare_finders(&self, judge: &Judge<'_>) -> Vec<bool> {
        let is_sure = |site: &&Site| {
            let mut candidate = site.candidate.iter();
            site.finders.len() == 3 && candidate.any(|own| own.record.recovery.is_surely_a_symbol())
        };
        let mut spare = self.free_finders(judge);
        for taken in self
            .sites
            .iter()
            .filter(is_sure)
            .flat_map(|site| &site.finders)
        {
            self.finders
                .like(taken)
                .for_each(|index| spare[index] = false);
        }
        spare
    }
}
