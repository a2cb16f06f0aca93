//! Reports each input as its turn comes, and keeps what must outlast it: the exit status, and
//! messages still waiting for parts.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Arc;

use qrmend::{JoinError, Joiner, PartSet};

use super::entry::Entry;
use super::print::{Form, Printer};
use super::worker::Delivery;
use crate::cli::hints::{Advice, Verdict};
use crate::cli::outcome::{Status, Stop};
use crate::cli::report::FileReport;
use crate::cli::streams;

/// Where a part was read.
#[derive(Clone)]
struct Source {
    turn: u64,
    page: usize,
    file: Arc<Path>,
}

pub struct Tally<'a> {
    printer: Printer,
    advice: Advice<'a>,
    /// Whether to keep to errors.
    quiet: bool,
    /// Whether the next input may be long in coming, so that nothing should wait for it.
    live: bool,
    /// Whether the inputs are views of the same symbols, so that only together can they fail.
    merges: bool,
    verdict: Verdict,
    joiner: Joiner<Source>,
    /// The output of the latest turns, from the first that completed a message which still waits.
    held: VecDeque<Entry>,
    turns: u64,
    /// Whether the input in hand is a stream that has already given a code.
    in_stream: bool,
    payloads: usize,
    passed_over: u64,
    status: Status,
}

impl<'a> Tally<'a> {
    pub fn new(printer: Printer, advice: Advice<'a>) -> Self {
        Self {
            printer,
            advice,
            quiet: false,
            live: false,
            merges: false,
            verdict: Verdict::default(),
            joiner: Joiner::new(),
            held: VecDeque::new(),
            turns: 0,
            in_stream: false,
            payloads: 0,
            passed_over: 0,
            status: Status::Done,
        }
    }

    pub fn quiet(self, quiet: bool) -> Self {
        Self { quiet, ..self }
    }

    pub fn live(self, live: bool) -> Self {
        Self { live, ..self }
    }

    pub fn merging(self, merges: bool) -> Self {
        Self { merges, ..self }
    }

    pub fn take(&mut self, delivery: Delivery) -> Result<(), Stop> {
        let (file, report, goes_on) = match delivery {
            Delivery::SoFar(file, report) => (file, report, true),
            Delivery::End(file, report) => (file, report, false),
            Delivery::PassedOver => {
                self.passed_over += 1;
                return Ok(());
            }
        };
        let continued = std::mem::replace(&mut self.in_stream, goes_on);
        let is_empty = report.pages.is_empty() && report.errors.is_empty();
        if continued && is_empty && report.warnings.is_empty() {
            return Ok(());
        }
        let mut sets = self.gather(&file, &report);
        if self.live || goes_on && streams::is_live(&file) {
            sets.extend(self.joiner.flush());
        }
        self.turns += 1;
        self.held.push_back(Entry {
            file,
            report,
            continued,
            joined: Vec::new(),
        });
        self.settle(sets)
    }

    pub fn finish(mut self) -> Result<Status, Stop> {
        let sets = std::mem::take(&mut self.joiner).finish();
        self.settle(sets)?;
        if let Some(failure) = self.verdict.failure() {
            self.remark(failure);
            self.status = self.status.max(Status::NoCode);
        }
        match self.passed_over {
            0 => {}
            1 => self.remark("passed over 1 file that is not a picture"),
            count => self.remark(format_args!(
                "passed over {count} files that are not pictures"
            )),
        }
        if self.turns == 0 {
            return Err(Stop::no_code(
                "there are no pictures to read; check the folder or list",
            ));
        }
        Ok(self.status)
    }

    fn gather(&mut self, file: &Arc<Path>, report: &FileReport) -> Vec<PartSet<Source>> {
        let source = |page| Source {
            turn: self.turns,
            page,
            file: file.clone(),
        };
        if report.pages.is_empty() {
            // It counts all the same, so that only so many entries are ever held.
            return self.joiner.add(source(1), []);
        }
        let pages = report.pages.iter();
        let sets = pages.flat_map(|page| self.joiner.add(source(page.number), page.found()));
        sets.collect()
    }

    /// Puts each message with the input that completed it, and prints all that need wait no longer.
    fn settle(&mut self, sets: Vec<PartSet<Source>>) -> Result<(), Stop> {
        let first_held = self.turns - self.held.len() as u64;
        for set in &sets {
            if let (Ok(joined), Some(last)) = (set.message(), set.sources().last()) {
                let messages = &mut self.held[(last.turn - first_held) as usize].joined;
                let place = messages.partition_point(|(page, _)| *page <= last.page);
                messages.insert(place, (last.page, joined.clone()));
            }
        }
        let waiting = self.joiner.waiting().map(|source| source.turn).min();
        for _ in first_held..waiting.unwrap_or(self.turns) {
            let Some(entry) = self.held.pop_front() else {
                break;
            };
            streams::print(&self.printer.render(&entry))?;
            self.comment_on_payloads(&entry);
            self.comment_on_faults(&entry);
        }
        for set in &sets {
            if let Err(error) = set.message() {
                self.complain_of_parts(set.sources(), error);
            }
        }
        Ok(())
    }

    fn comment_on_payloads(&mut self, entry: &Entry) {
        let name = streams::input_name(&entry.file);
        if entry
            .joined
            .iter()
            .any(|(_, joined)| !joined.is_parity_checked())
        {
            self.remark(format_args!(
                "{name}: warning: the parts were joined, but their parity byte is 0 and did not \
                 check, so nothing confirms that they belong together"
            ));
        }
        let is_watched = || self.printer.on_terminal || io::stderr().is_terminal();
        for payload in entry.payloads() {
            self.payloads += 1;
            if self.payloads == 2 && self.printer.form == Form::Raw && !self.printer.null {
                self.remark(
                    "warning: --raw runs several payloads together; part them with -0, or use --json",
                );
            }
            if payload.doubtful && self.printer.form == Form::Plain && is_watched() {
                let guess = payload
                    .charset
                    .map_or("binary data".into(), |set| set.to_string());
                self.remark(format_args!(
                    "{name}: the code names no character set, and {guess} is a guess; \
                     if the text looks wrong, name one with --charset"
                ));
            }
        }
    }

    fn comment_on_faults(&mut self, entry: &Entry) {
        let (name, report) = (streams::input_name(&entry.file), &entry.report);
        for warning in &report.warnings {
            self.remark(format_args!("{name}: warning: {warning}"));
        }
        for error in report.error_messages() {
            streams::say(format_args!("{name}: {error}"));
            self.status = Status::Trouble;
        }
        let partial = self.printer.partial;
        if self.merges {
            return self.verdict.weigh(report, self.advice);
        }
        let failure = if !report.errors.is_empty() {
            None
        } else if report.found().next().is_none() && !entry.continued {
            Some(self.advice.explain_failure(report, partial))
        } else {
            let mut unread = report.unread();
            let legible = unread.find(|unread| partial && unread.legible().is_some());
            legible.map(ToString::to_string)
        };
        if let Some(failure) = failure {
            self.remark(format_args!("{name}: {failure}"));
            self.status = self.status.max(Status::NoCode);
        } else if self.printer.form != Form::Json
            && let Some(unread) = report.also_unread()
        {
            self.remark(format_args!("{name}: warning: {unread}"));
        }
    }

    fn complain_of_parts(&mut self, sources: &[Source], error: &JoinError) {
        let name = |source: &Source| match source.page {
            1 => streams::input_name(&source.file).into_owned(),
            page => format!("{} page {page}", streams::input_name(&source.file)),
        };
        let mut names: Vec<String> = sources.iter().map(name).collect();
        names.dedup();
        let complaint = match error {
            JoinError::Mixed => "the set is ambiguous: different parts claim the same place, so \
                 none was joined; decode each message's parts by themselves"
                .into(),
            _ => format!("{error}; decode all its parts in one command"),
        };
        let names = names.join(", ");
        streams::say(format_args!(
            "{names}: {complaint}, or see each with --json"
        ));
        self.status = self.status.max(Status::NoCode);
    }

    fn remark(&self, message: impl Display) {
        if !self.quiet {
            streams::say(message);
        }
    }
}
