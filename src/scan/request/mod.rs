//! What the caller asks for: how hard to try, what is known, and when to stop.

mod settings;
mod stop;

pub(crate) use settings::Settings;
pub use settings::{Effort, ParseEffortError};
pub use stop::Cancel;
pub(super) use stop::Watch;
