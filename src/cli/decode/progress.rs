//! The progress bar.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::thread;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::inputs;
use crate::cli::streams;

const COUNTER: &str = "{spinner} {human_pos} files, {elapsed}";
const BAR: &str = "{wide_bar} {human_pos} of {human_len} files, {eta} left";

/// A bar on standard error, if that is a terminal. It starts as a counter, while another thread
/// counts the inputs; a list from a pipe can be read only once, and so stays uncounted.
pub fn start(arguments: &[PathBuf], list: Option<&PathBuf>) -> ProgressBar {
    if !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let bar = ProgressBar::no_length().with_style(style(COUNTER));
    let bar = bar.with_finish(ProgressFinish::AndClear);
    if list.is_none_or(|list| !streams::is_standard(list) && list.is_file()) {
        let (arguments, list, bar) = (arguments.to_vec(), list.cloned(), bar.downgrade());
        thread::spawn(move || {
            let total = inputs::all(arguments, list.as_deref()).map(Iterator::count);
            if let (Ok(total), Some(bar)) = (total, bar.upgrade()) {
                bar.set_style(style(BAR));
                bar.set_length(total as u64);
            }
        });
    }
    bar
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
