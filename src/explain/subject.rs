//! One symbol to explain, read or not, and what to say about it.

use glam::Vec2;

use super::page::{Type, counted};
use crate::recover::Diagnosis;
use crate::scan::{Found, Report, Unread};
use crate::symbol::Family;

/// More than fit on a line, so that a long payload is not measured in full.
const QUOTED_CHARACTERS: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Read(&'a Found),
    Unread(&'a Unread),
}

impl<'a> Subject<'a> {
    /// The symbols of a report. A candidate without a format may be no code at all, so it is shown
    /// only when there is nothing better.
    pub fn all(report: &'a Report) -> Vec<Self> {
        let credible = report
            .unread()
            .iter()
            .filter(|unread| !unread.diagnosis().blocks.is_empty());
        let mut subjects: Vec<Self> = report.found().iter().map(Self::Read).collect();
        for unread in credible.map(Self::Unread) {
            if !subjects.iter().any(|other| other.overlaps(unread)) {
                subjects.push(unread);
            }
        }
        if subjects.is_empty() {
            subjects.extend(report.unread().first().map(Self::Unread));
        }
        subjects
    }

    pub fn found(self) -> Option<&'a Found> {
        match self {
            Self::Read(found) => Some(found),
            Self::Unread(_) => None,
        }
    }

    pub fn diagnosis(self) -> &'a Diagnosis {
        match self {
            Self::Read(found) => found.diagnosis(),
            Self::Unread(unread) => unread.diagnosis(),
        }
    }

    pub fn corners(self) -> [[f32; 2]; 4] {
        match self {
            Self::Read(found) => found.corners(),
            Self::Unread(unread) => unread.corners(),
        }
    }

    pub fn is_mirrored(self) -> bool {
        match self {
            Self::Read(found) => found.is_mirrored(),
            Self::Unread(unread) => unread.is_mirrored(),
        }
    }

    /// Whether the two are so close that they must be looks at the same symbol.
    fn overlaps(self, other: Self) -> bool {
        let [ours, theirs] = [self, other].map(|subject| subject.corners().map(Vec2::from));
        let centre = |corners: [Vec2; 4]| corners.iter().sum::<Vec2>() / 4.0;
        let shorter_side = ours[0].distance(ours[1]).min(ours[0].distance(ours[3]));
        centre(ours).distance(centre(theirs)) < shorter_side / 2.0
    }

    /// How much there is to explain.
    pub fn trouble(self) -> usize {
        self.found()
            .map_or(usize::MAX, |found| found.repairs().total())
    }

    pub fn verdict(self) -> String {
        match self.found().map(|found| found.repairs().total()) {
            Some(0) => "Read, with no damage to its message".to_owned(),
            Some(bytes) => format!("Read, after rebuilding {}", counted(bytes, "damaged byte")),
            None if self.diagnosis().blocks.is_empty() => {
                "Not read: too little can be made out".to_owned()
            }
            None => "Not read: too much is damaged".to_owned(),
        }
    }

    /// The message, or what stands in the way of it.
    pub fn message(self) -> String {
        let Some(found) = self.found() else {
            let blocks = &self.diagnosis().blocks;
            let failed = blocks.iter().filter(|block| !block.solved).count();
            return match (failed, blocks.len()) {
                (_, 0) => "This looks like a code, but the squares that give its format are lost."
                    .to_owned(),
                (0, _) => "Its bytes add up, but not to a message that can be trusted.".to_owned(),
                (_, 1) => "More of it is lost than its spare bytes can rebuild.".to_owned(),
                (_, all) => format!("{failed} of its {all} blocks could not be rebuilt."),
            };
        };
        let Some(text) = found.text() else {
            return format!("Binary data, {}", counted(found.bytes().len(), "byte"));
        };
        let visible = text.chars().map(|c| if c.is_control() { ' ' } else { c });
        let quoted: String = visible.take(QUOTED_CHARACTERS).collect();
        if quoted
            .chars()
            .all(|character| Type::LEAD.has_glyph(character))
        {
            format!("“{quoted}”")
        } else {
            format!("Text, {}", counted(text.chars().count(), "character"))
        }
    }

    /// The kind of code, or what to try next.
    pub fn details(self) -> String {
        let size = format!(
            "{} × {} squares",
            self.diagnosis().width,
            self.diagnosis().height
        );
        let Some(found) = self.found() else {
            return format!(
                "{size}. A sharper, flatter picture may help, or saying what form its text has."
            );
        };
        let family = match found.version().family() {
            Family::Qr => "QR code",
            Family::Micro => "Micro QR code",
            Family::Rmqr => "Rectangular Micro QR code",
            Family::Model1 => "Model 1 QR code",
        };
        let mirrored = if found.is_mirrored() {
            ", mirrored"
        } else {
            ""
        };
        let inverted = if found.is_inverted() {
            ", light on dark"
        } else {
            ""
        };
        let (version, level) = (found.version(), found.level());
        format!("{family}, {size} (version {version}, level {level}){mirrored}{inverted}")
    }
}
