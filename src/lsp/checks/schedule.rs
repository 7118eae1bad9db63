//! Checks each open file on a thread of its own, gives up a check that a change has made stale, and merges the reports.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;
use lsp_types::{Diagnostic, DiagnosticSeverity as Severity, Uri};

use super::compiler::Depth;
use super::judgement::judge;
use super::translation::{Report, remark};
use crate::diagnostics::{unless_abandoned, with_large_stack};
use crate::lsp::sketch::SymbolKind;
use crate::lsp::source::Source;
use crate::lsp::workspace::Workspace;
use crate::model::load::identity;

/// How long compiling a goal may hold up a file's other findings.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Finished {
    uri: Uri,
    /// `None` if it was given up.
    report: Option<Report>,
}

#[derive(Default)]
struct Entry {
    report: Report,
    /// While a check runs, the flag that stops it.
    running: Option<Arc<AtomicBool>>,
    is_due: bool,
    is_closed: bool,
}

pub struct Checks {
    /// By the URI of the file that is checked.
    entries: BTreeMap<String, Entry>,
    finished: Sender<Finished>,
}

impl Checks {
    pub fn new(finished: Sender<Finished>) -> Checks {
        Checks { entries: BTreeMap::new(), finished }
    }

    pub fn open(&mut self, uri: &Uri) {
        let entry = self.entries.entry(uri.0.clone()).or_default();
        entry.is_closed = false;
        entry.outdate();
    }

    /// Gives the files whose diagnostics have changed.
    pub fn close(&mut self, uri: &Uri) -> Vec<Uri> {
        let Some(entry) = self.entries.get_mut(&uri.0) else { return Vec::new() };
        entry.outdate();
        entry.is_closed = true;
        let touched = entry.replace_report(uri, Report::default());
        if entry.running.is_none() {
            self.entries.remove(&uri.0);
        }
        touched
    }

    /// Marks the checks that a change to a file bears on, or without one all of them.
    pub fn outdate(&mut self, changed: Option<&Path>) {
        let changed = changed.map(identity);
        for entry in self.entries.values_mut() {
            let is_unaffected =
                entry.report.inputs.as_ref().zip(changed.as_ref()).is_some_and(|(inputs, it)| !inputs.contains(it));
            // What a running check reads is not known yet.
            if !is_unaffected || entry.running.is_some() {
                entry.outdate();
            }
        }
    }

    /// A file has one check at a time, so quick typing does not pile up threads.
    pub fn start_due(&mut self, workspace: &Workspace, source_of: impl Fn(&Uri) -> Option<Arc<Source>>) {
        for (uri, entry) in self.entries.iter_mut().filter(|(_, entry)| entry.is_due && entry.running.is_none()) {
            let uri = Uri(uri.clone());
            let Some(file) = source_of(&uri) else { continue };
            let is_stale = entry.running.insert(Arc::default()).clone();
            let (workspace, finished) = (workspace.clone(), self.finished.clone());
            entry.is_due = false;
            thread::spawn(move || {
                let work = || with_large_stack(|| check_in_time(&workspace, &file, &is_stale));
                let report = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
                    let message = "checking this file has failed, by a fault in clpzinc".to_owned();
                    Some(Report {
                        diagnostics: vec![(uri.clone(), remark(&file, 0..0, Severity::Warning, message))],
                        inputs: None,
                    })
                });
                // Nobody is left to tell if the server has ended.
                let _ = finished.send(Finished { uri, report });
            });
        }
    }

    /// Gives the files whose diagnostics may have changed, the checked one last.
    pub fn finish(&mut self, Finished { uri, report }: Finished) -> Vec<Uri> {
        let Some(entry) = self.entries.get_mut(&uri.0) else { return Vec::new() };
        entry.running = None;
        if entry.is_closed {
            self.entries.remove(&uri.0);
            return Vec::new();
        }
        report.filter(|_| !entry.is_due).map(|report| entry.replace_report(&uri, report)).unwrap_or_default()
    }

    /// Whether what is known of a file is of an older text. Its own check will then have it published.
    pub fn is_pending(&self, uri: &Uri) -> bool {
        self.entries.get(&uri.0).is_some_and(|entry| !entry.is_closed && (entry.is_due || entry.running.is_some()))
    }

    /// What all the checks that are up to date say of a file, each thing once.
    pub fn diagnostics(&self, uri: &Uri) -> Vec<Diagnostic> {
        let mut merged: Vec<Diagnostic> = Vec::new();
        let current = self.entries.values().filter(|entry| !entry.is_due && entry.running.is_none());
        for (_, diagnostic) in current.flat_map(|entry| &entry.report.diagnostics).filter(|(own, _)| own == uri) {
            if !merged.contains(diagnostic) {
                merged.push(diagnostic.clone());
            }
        }
        merged
    }
}

impl Entry {
    fn outdate(&mut self) {
        self.is_due = true;
        self.running.iter().for_each(|is_stale| is_stale.store(true, Ordering::Relaxed));
    }

    fn replace_report(&mut self, own: &Uri, report: Report) -> Vec<Uri> {
        let earlier = std::mem::replace(&mut self.report, report);
        let mentioned = earlier.diagnostics.iter().chain(&self.report.diagnostics).map(|(uri, _)| uri.clone());
        let mut touched: Vec<Uri> = mentioned.filter(|uri| uri != own).collect();
        tiny_sort::stable::sort_by(&mut touched, |one, other| one.0.cmp(&other.0));
        touched.dedup();
        touched.push(own.clone());
        touched
    }
}

/// Gives nothing if the check has gone stale.
fn check_in_time(workspace: &Workspace, file: &Arc<Source>, is_stale: &Arc<AtomicBool>) -> Option<Report> {
    let attempt = |depth, deadline: Option<Instant>| {
        let is_stale = is_stale.clone();
        let should_stop = move || is_stale.load(Ordering::Relaxed) || deadline.is_some_and(|it| Instant::now() >= it);
        unless_abandoned(should_stop, || judge(workspace, file, depth))
    };
    attempt(Depth::Goal, Some(Instant::now() + PATIENCE)).or_else(|| {
        let mut report = (!is_stale.load(Ordering::Relaxed)).then(|| attempt(Depth::Types, None))??;
        let sketch = file.sketch();
        report.diagnostics.extend(sketch.symbols_of_kind(SymbolKind::Goal).map(|goal| {
            let message = format!(
                "the goal was not compiled within {} seconds, so it may have faults that are not shown\n\
                 help: `clpzinc check` takes as long as it needs",
                PATIENCE.as_secs()
            );
            (
                workspace.uri(&file.path),
                remark(file, sketch.tokens.run_span(&goal.statement), Severity::Information, message),
            )
        }));
        Some(report)
    })
}
