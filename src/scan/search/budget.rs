//! How much work a search may spend in vain. It is counted in modules, never timed.

use super::settings::Effort;

/// How many modules each effort may sample in vain: so many for any picture, and so many more for
/// each pixel. This keeps time in step with the pixels even on a page tiled with finders.
const MODULES: [(f32, f32); 3] = [(70e3, 0.01), (700e3, 0.05), (2000e3, 0.1)];

/// What is left of one effort's allowance.
pub(super) struct Budget(usize);

impl Budget {
    pub(super) fn new(effort: Effort, pixels: f32) -> Self {
        let (base, per_pixel) = MODULES[effort as usize];
        Self((base + per_pixel * pixels) as usize)
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0 == 0
    }

    /// A read pays for as much work in vain, so that a sheet of symbols does not run the budget out.
    pub(super) fn reward(&mut self, modules: usize) {
        self.0 = self.0.saturating_add(modules);
    }

    pub(super) fn charge(&mut self, modules: usize) {
        self.0 = self.0.saturating_sub(modules);
    }
}
