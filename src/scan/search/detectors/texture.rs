//! Windows with a symbol's texture. They make no sites, but tell the costly detectors where to look.

use super::{Detector, once};

pub(in super::super) const DETECTOR: Detector = Detector {
    name: "texture",
    levels: once,
    run: |pyramid, _, policy, board, judge| {
        let is_read = |centre, module| judge.explains(centre, module);
        board.texture.measure(pyramid, policy.window_score, is_read);
        Vec::new()
    },
};
