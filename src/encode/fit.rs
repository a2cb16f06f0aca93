//! What fits where: the smallest version for a message, and the cuts that spread it over several.

use alloc::vec::Vec;

use super::{EncodeError, Remedy, TooLong};
use crate::payload::{Message, Part, Plan, Unwritable, width_class};
use crate::symbol::{Blocks, Family, Level, Version};

/// The most symbols in a structured-append set.
const MAX_PARTS: usize = 16;

/// The versions and the level that the options allow.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub family: Family,
    pub min_version: Option<Version>,
    pub strict: bool,
    pub level: Level,
}

/// A message planned for a symbol that holds it.
pub(super) struct Fit<'a> {
    pub version: Version,
    plan: Plan<'a>,
    data_bits: usize,
}

impl Fit<'_> {
    pub(super) fn codewords(&self) -> Vec<u8> {
        self.plan.codewords(self.data_bits)
    }
}

impl Room {
    /// Fails if no data at all could be written with the message's options.
    pub(super) fn check(self, message: Message<'_>) -> Result<(), EncodeError> {
        let version = self.largest();
        if Blocks::of(version, self.level).is_none() {
            return Err(EncodeError::Level {
                version,
                level: self.level,
            });
        }
        // Only the smallest symbols lack modes, so a short sample shows all that they could be given.
        let sample = Message {
            data: &message.data[..message.data.len().min(most_bytes(self.data_bits(version)))],
            ..message
        };
        match sample.plan(version) {
            Ok(_) => Ok(()),
            Err(Unwritable::Characters) => Err(EncodeError::Characters { version }),
            Err(Unwritable::Eci) => Err(EncodeError::MicroEci),
            Err(Unwritable::Gs1) => Err(EncodeError::Gs1),
            Err(Unwritable::StructuredAppend) => Err(EncodeError::StructuredAppend),
        }
    }

    /// The symbol of least area that holds the message.
    pub(super) fn smallest<'a>(self, message: Message<'a>) -> Option<Fit<'a>> {
        // Planning is the costly step, and neighbouring versions mostly share a plan.
        let mut planned: Option<(usize, Option<Plan<'a>>)> = None;
        for version in self.versions() {
            let data_bits = self.data_bits(version);
            if data_bits == 0 || message.data.len() > most_bytes(data_bits) {
                continue;
            }
            let class = width_class(version);
            planned.take_if(|(planned_class, _)| *planned_class != class);
            let (_, plan) = planned.get_or_insert_with(|| (class, message.plan(version).ok()));
            if let Some(plan) = plan.take_if(|plan| plan.bits() <= data_bits) {
                return Some(Fit {
                    version,
                    plan,
                    data_bits,
                });
            }
        }
        None
    }

    /// The message over one or more symbols of one version: the smallest allowed in which sixteen
    /// are enough. Without a minimum version, that would make sixteen of everything, so it is then
    /// the smallest that needs no more symbols than the largest does.
    pub(super) fn split<'a>(self, message: Message<'a>) -> Option<Vec<Fit<'a>>> {
        let fewest = self.split_in(self.largest(), message, MAX_PARTS)?.len();
        let most = if self.min_version.is_some() {
            MAX_PARTS
        } else {
            fewest
        };
        let versions = self.versions();
        let first =
            versions.partition_point(|&version| self.split_in(version, message, most).is_none());
        self.split_in(*versions.get(first)?, message, most)
    }

    /// Explains why [`Self::smallest`] found nothing.
    pub(super) fn too_long_for_one(self, message: Message<'_>) -> TooLong {
        let version = self.largest();
        let mut remedies = self.remedies(|room| room.smallest(message).map(|fit| fit.version));
        remedies.extend(
            self.split_in(version, message, MAX_PARTS)
                .map(|parts| Remedy::Parts(parts.len())),
        );
        // Binary data stays unmarked, also where a prefix of it happens to be text.
        let eci = message.eci && str::from_utf8(message.data).is_ok();
        let limit = self.longest_prefix(version, Message { eci, ..message });
        TooLong {
            size: message.data.len(),
            limit,
            symbols: 1,
            version,
            level: self.level,
            remedies,
        }
    }

    /// Explains why [`Self::split`] found nothing.
    pub(super) fn too_long_for_parts(self, message: Message<'_>) -> TooLong {
        let version = self.largest();
        let remedies = self.remedies(|room| Some(room.split(message)?.first()?.version));
        let limit = self
            .pieces(version, message.for_parts().0)
            .take(MAX_PARTS)
            .map(<[u8]>::len)
            .sum();
        TooLong {
            size: message.data.len(),
            limit,
            symbols: MAX_PARTS,
            version,
            level: self.level,
            remedies,
        }
    }

    fn remedies(self, attempt: impl Fn(Self) -> Option<Version>) -> Vec<Remedy> {
        let mut lower_levels = Level::ALL
            .into_iter()
            .rev()
            .filter(|&level| level < self.level);
        let level = lower_levels.find(|&level| attempt(Self { level, ..self }).is_some());
        let version = attempt(Self {
            strict: false,
            ..self
        })
        .or_else(|| {
            attempt(Self {
                family: Family::Qr,
                min_version: None,
                strict: false,
                ..self
            })
        });
        level
            .map(Remedy::Level)
            .into_iter()
            .chain(version.map(Remedy::Version))
            .collect()
    }

    /// The versions allowed, from the least area up.
    pub(super) fn versions(self) -> Vec<Version> {
        let allowed = |version: &Version| match self.min_version {
            Some(min) if self.strict => *version == min,
            Some(min) => version.width() >= min.width() && version.height() >= min.height(),
            None => true,
        };
        let mut versions = Vec::with_capacity(Version::COUNT);
        versions.extend(Version::all(self.family).filter(allowed));
        if self.family == Family::Rmqr {
            versions.sort_by_key(|version| version.width() * version.height());
        }
        versions
    }

    fn largest(self) -> Version {
        *self
            .versions()
            .last()
            .expect("the minimum version is always allowed")
    }

    /// Zero if the version lacks the level.
    fn data_bits(self, version: Version) -> usize {
        Blocks::of(version, self.level).map_or(0, Blocks::data_bits)
    }

    fn fit<'a>(self, version: Version, message: Message<'a>) -> Option<Fit<'a>> {
        Self {
            min_version: Some(version),
            strict: true,
            ..self
        }
        .smallest(message)
    }

    /// The message in at most `most` symbols of this version. One alone needs no header.
    fn split_in<'a>(
        self,
        version: Version,
        message: Message<'a>,
        most: usize,
    ) -> Option<Vec<Fit<'a>>> {
        if let Some(whole) = self.fit(version, message) {
            return Some(alloc::vec![whole]);
        }
        if !message.named.is_empty()
            || message.data.len() > most * most_bytes(self.data_bits(version))
        {
            return None;
        }
        let (message, parity) = message.for_parts();
        let pieces: Vec<&[u8]> = self.pieces(version, message).take(most).collect();
        if pieces.is_empty()
            || pieces.iter().map(|piece| piece.len()).sum::<usize>() < message.data.len()
        {
            return None;
        }
        let part = |index| Some(Part::new(index, pieces.len(), parity));
        (pieces.iter().enumerate())
            .map(|(index, data)| {
                self.fit(
                    version,
                    Message {
                        data,
                        part: part(index),
                        ..message
                    },
                )
            })
            .collect()
    }

    /// Successive pieces of the data, each of which fills a symbol that has a part's header.
    fn pieces<'a>(self, version: Version, message: Message<'a>) -> impl Iterator<Item = &'a [u8]> {
        // Every header has the same length, whatever it says.
        let mut rest = Message {
            part: Some(Part::new(0, MAX_PARTS, 0)),
            ..message
        };
        core::iter::from_fn(move || {
            let len = self.longest_prefix(version, rest);
            rest.data.split_off(..len).filter(|piece| !piece.is_empty())
        })
    }

    /// How many bytes from the start fit one symbol, without cutting a character of UTF-8 text.
    fn longest_prefix(self, version: Version, message: Message<'_>) -> usize {
        let window = &message.data[..message.data.len().min(most_bytes(self.data_bits(version)))];
        let is_text = str::from_utf8(window)
            .err()
            .is_none_or(|error| error.error_len().is_none());
        let continues = |end: usize| {
            is_text
                && message
                    .data
                    .get(end)
                    .is_some_and(|byte| byte & 0xC0 == 0x80)
        };
        let ends: Vec<usize> = (1..=window.len()).filter(|&end| !continues(end)).collect();
        let fitting = ends.partition_point(|&end| {
            self.fit(
                version,
                Message {
                    data: &window[..end],
                    ..message
                },
            )
            .is_some()
        });
        ends[..fitting].last().copied().unwrap_or(0)
    }
}

/// No data packs tighter than digits, at three in ten bits. This refuses huge input unread.
fn most_bytes(data_bits: usize) -> usize {
    data_bits * 3 / 10
}
