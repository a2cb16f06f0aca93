//! All that is known of a message beforehand.

use std::sync::Arc;

use super::form::{Form, LONGEST_TEXT, REST};
use super::known::Prior;
use super::{common, layouts, siblings};
use crate::order::falling;
use crate::payload::Payload;
use crate::symbol::{Level, Version};

/// The most priors that are tried on one grid.
const MAX_PRIORS: usize = 24;

/// Each hint is tried by itself, so a false one does not spoil a true one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints {
    prefix: Option<Arc<Form>>,
    pattern: Option<Arc<Form>>,
    siblings: Arc<[Form]>,
    common: Arc<[Form]>,
    /// The siblings' sizes.
    pub symbols: Vec<(Version, Level)>,
}

impl Hints {
    /// These, and what is commonly true of a message of which this much is legible.
    pub(crate) fn and_common(&self, legible: &str) -> Self {
        Self {
            common: common::forms(legible).into(),
            ..self.clone()
        }
    }

    pub(crate) fn set_prefix(&mut self, prefix: &[u8]) {
        let prefix = &prefix[..prefix.len().min(LONGEST_TEXT)];
        let form = Form::of(&|form, next| form.literal(prefix, next), REST);
        self.prefix = form.filter(|_| !prefix.is_empty()).map(Arc::new);
    }

    #[cfg(feature = "pattern")]
    pub(crate) fn set_pattern(&mut self, pattern: super::Pattern) {
        self.pattern = Some(pattern.form);
    }

    pub(crate) fn set_siblings(&mut self, siblings: &[(&Payload, Version, Level)]) {
        self.siblings = siblings::forms(siblings.iter().map(|own| own.0)).into();
        self.symbols.clear();
        for &(_, version, level) in siblings {
            if !self.symbols.contains(&(version, level)) {
                self.symbols.push((version, level));
            }
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.all().next().is_none()
    }

    /// The priors that fit these soft bits of a data stream, the likeliest first.
    pub(crate) fn priors(&self, seen: &[f32], version: Version) -> Vec<Prior> {
        let mut all = Vec::new();
        for form in self.all() {
            all.extend(layouts::of(form, seen, version, MAX_PRIORS));
        }
        all.sort_by_cached_key(|prior| falling(prior.score));
        let mut priors: Vec<Prior> = Vec::new();
        for prior in all {
            if priors.len() < MAX_PRIORS && priors.iter().all(|other| other.known != prior.known) {
                priors.push(prior);
            }
        }
        priors
    }

    fn all(&self) -> impl Iterator<Item = &Form> {
        let given = self.pattern.iter().chain(&self.prefix);
        let given = given.map(|form| &**form).chain(&*self.siblings);
        given.chain(&*self.common)
    }
}
