//! Reports each input as its turn comes, and keeps what must outlast it: the exit status, and
//! messages still waiting for parts.

use std::fmt::Display;
use std::path::Path;

use super::parts::{Sets, Unjoined};
use super::print::Printer;
use crate::cli::outcome::{Status, Stop};
use crate::cli::reading::{Effort, Hints, Reading};
use crate::cli::streams;

pub struct Tally<'a> {
    printer: Printer,
    hints: &'a Hints,
    effort: Effort,
    sets: Sets,
    status: Status,
    reported: u64,
    passed_over: u64,
}

impl<'a> Tally<'a> {
    pub fn new(printer: Printer, hints: &'a Hints, effort: Effort) -> Self {
        Self {
            printer,
            hints,
            effort,
            sets: Sets::default(),
            status: Status::Done,
            reported: 0,
            passed_over: 0,
        }
    }

    pub fn report(&mut self, file: &Path, reading: &Reading) -> Result<(), Stop> {
        self.reported += 1;
        let found = reading.found.iter();
        let messages = Vec::from_iter(found.filter_map(|(_, found)| self.sets.add(file, found)));
        streams::print(&self.printer.render(file, reading, &messages))?;

        let partial = self.printer.partial;
        let mut unread = reading.unread.iter().map(|(_, unread)| unread);
        if let Some(error) = &reading.error {
            self.complain(Status::Trouble, file, error);
        } else if reading.found.is_empty() {
            let failure = self.hints.explain_failure(reading, self.effort, partial);
            self.complain(Status::NoCode, file, failure);
        } else if let Some(unread) = unread.find(|unread| partial && unread.legible().is_some()) {
            self.complain(Status::NoCode, file, unread);
        }
        let forgotten = self.sets.overflow();
        self.complain_of(forgotten);
        Ok(())
    }

    /// Counts a file in a folder that is no picture.
    pub fn pass_over(&mut self) {
        self.passed_over += 1;
    }

    pub fn finish(mut self) -> Status {
        let unjoined = self.sets.finish();
        self.complain_of(unjoined);
        match self.passed_over {
            0 => {}
            1 => streams::say("passed over 1 file that is not a picture"),
            count => streams::say(format_args!(
                "passed over {count} files that are not pictures"
            )),
        }
        if self.reported == 0 {
            return Stop::no_code("there are no pictures to read; check the folder or list")
                .report();
        }
        self.status
    }

    fn complain_of(&mut self, sets: Vec<Unjoined>) {
        for Unjoined { file, error } in sets {
            let advice = "decode all its parts in one command, or see each with --json";
            self.complain(Status::NoCode, &file, format_args!("{error}; {advice}"));
        }
    }

    fn complain(&mut self, status: Status, file: &Path, message: impl Display) {
        streams::say(format_args!("{}: {message}", streams::input_name(file)));
        self.status = self.status.max(status);
    }
}
