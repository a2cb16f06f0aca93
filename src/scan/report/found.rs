//! A symbol that was read.

use super::placement::Placement;
use crate::encode::Code;
use crate::payload::{Charset, Part, Payload, Segment, Text};
use crate::recover::{BlockUse, Diagnosis, Grid, LazyDiagnosis, ModuleMap, Recovered, Repairs};
use crate::symbol::{Level, Mask, Version};

/// A symbol that was read.
#[derive(Clone, Debug)]
pub struct Found {
    code: Code,
    pub(crate) payload: Payload,
    pub(crate) charset: Option<Charset>,
    text: Text,
    corners: [[f32; 2]; 4],
    mirrored: bool,
    inverted: bool,
    evidence: Option<f32>,
    pub(super) flawless: bool,
    /// Whether another symbol, read or not, lies inside it.
    pub(crate) holds_another: bool,
    diagnosis: LazyDiagnosis,
}

impl Found {
    pub(crate) fn new(
        recovered: Recovered,
        placement: Placement,
        charset: Option<Charset>,
    ) -> Self {
        let (corners, mirrored) = placement.resolve(recovered.transposed);
        Self {
            code: recovered.code,
            text: Text::of(&recovered.payload, charset),
            payload: recovered.payload,
            charset,
            corners,
            mirrored,
            inverted: placement.inverted,
            evidence: recovered.evidence,
            flawless: recovered.flawless,
            holds_another: false,
            diagnosis: recovered.diagnosis,
        }
    }

    /// The message as text, or `None` if it is binary.
    pub fn text(&self) -> Option<&str> {
        self.text.string.as_deref()
    }

    /// The character set that [`Self::text`] was read in, or `None` if the message is binary.
    /// Of several, it is the first that holds more than ASCII.
    pub fn charset(&self) -> Option<Charset> {
        self.text.charset
    }

    /// Whether the symbol holds more than ASCII in a character set that neither it nor
    /// [`Scanner::charset`](crate::Scanner::charset) names.
    pub fn is_charset_guessed(&self) -> bool {
        self.text.guessed
    }

    /// Whether that guess is a close one: the bytes could well be other text, or none.
    pub fn is_charset_doubtful(&self) -> bool {
        self.text.doubtful
    }

    /// The message's bytes as they were stored.
    pub fn bytes(&self) -> &[u8] {
        self.payload.bytes()
    }

    /// The segments that hold the bytes, in order.
    ///
    /// ```
    /// use qrmend::{Encoder, Mode, Scanner};
    ///
    /// let code = Encoder::new().encode("é 0123456789")?;
    /// let found = Scanner::new().examine_grid(&code.matrix().into()).into_found();
    /// let digits = &found[0].segments()[1];
    /// assert_eq!((digits.mode(), digits.range()), (Mode::Numeric, 3..13));
    /// assert_eq!(found[0].eci(), Some(26));
    /// # Ok::<(), qrmend::EncodeError>(())
    /// ```
    pub fn segments(&self) -> &[Segment] {
        self.payload.segments()
    }

    /// The first ECI that the message declares, such as 26 for UTF-8.
    pub fn eci(&self) -> Option<u32> {
        self.segments().iter().find_map(Segment::eci)
    }

    /// The symbol's family and size.
    pub fn version(&self) -> Version {
        self.code.version()
    }

    /// The level of error correction.
    pub fn level(&self) -> Level {
        self.code.level()
    }

    /// The mask.
    pub fn mask(&self) -> Mask {
        self.code.mask()
    }

    /// The outer corners in pixels, clockwise in the picture from the symbol's own top left.
    /// For a [`Grid`](crate::Grid) they are in modules.
    pub fn corners(&self) -> [[f32; 2]; 4] {
        self.corners
    }

    /// Whether the symbol was seen as in a mirror.
    pub fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// Whether the symbol was light on dark.
    pub fn is_inverted(&self) -> bool {
        self.inverted
    }

    /// The symbol's place in a message that spans several; see [`join`](crate::join).
    pub fn part(&self) -> Option<Part> {
        self.payload.part()
    }

    /// The ISO/IEC 15424 identifier, such as `]Q1`, or `]Q3` for GS1 data.
    pub fn symbology_identifier(&self) -> &str {
        self.payload.symbology_identifier()
    }

    /// What had to be restored.
    pub fn repairs(&self) -> Repairs {
        self.diagnosis().repairs()
    }

    /// Whether every block lay within the standard's own limit of correction, so that any reader
    /// that saw the same modules would accept it. [`Scanner::strict`](crate::Scanner::strict) gives
    /// no others.
    pub fn is_within_limit(&self) -> bool {
        self.evidence.is_none()
    }

    /// Past the standard's limit, the bits of evidence for its weakest block: more than 20. Damage
    /// that is unrelated to any code gives some block `n` bits with a chance of at most 2⁻ⁿ.
    pub fn evidence(&self) -> Option<f32> {
        self.evidence
    }

    /// The symbol as it was before any damage, module for module.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The modules as they were seen, upright, with the doubtful ones unknown.
    pub fn grid(&self) -> Grid {
        Grid::from_soft_bits(&self.diagnosis.soft_bits())
    }

    /// What each block's parity was spent on.
    pub fn blocks(&self) -> &[BlockUse] {
        &self.diagnosis().blocks
    }

    /// Moves it to other coordinates.
    #[cfg(feature = "std")]
    pub(crate) fn transform(&mut self, map: glam::Affine2) {
        self.corners = self
            .corners
            .map(|corner| map.transform_point2(corner.into()).into());
    }

    /// 1 at each module that was not seen in its own colour. `None` if all were.
    pub(crate) fn wrong_modules(&self) -> Option<ModuleMap> {
        let (seen, matrix) = (self.diagnosis.darkness(), self.code.matrix());
        let is_wrong = |x, y| f32::from((seen[(x, y)] > 0.0) != matrix.is_dark(x, y));
        (!self.flawless).then(|| ModuleMap::from_fn(seen.width, seen.height, is_wrong))
    }

    pub(crate) fn diagnosis(&self) -> &Diagnosis {
        self.diagnosis.get()
    }
}
