//! Showing the nodes of a search to whoever asks. A search that nobody watches runs none of this.

use std::cell::RefCell;
use std::rc::Rc;

use clpzinc_solver_core::search::{Strategy, Visit, inspect, sequence};
use clpzinc_solver_core::{Domains, View};

use crate::flat::{Annotation, Argument, VarId};

/// A node that has just been explored.
pub(crate) struct Sighting<'a> {
    pub visit: &'a Visit,
    pub domains: &'a Domains,
    /// The kernel's variable for each flat one.
    pub views: &'a [View],
    /// The variables that reads fixed at this node, with their values, in order.
    pub reads: &'a [(VarId, i64)],
}

pub(crate) struct Watcher<'a> {
    pub see: &'a mut dyn FnMut(&Sighting<'_>),
    /// Without this, [`Sighting::reads`] stays empty.
    pub wants_reads: bool,
}

/// The reads since the last sighting.
#[derive(Clone, Default)]
pub(super) struct ReadLog(Rc<RefCell<Vec<(VarId, i64)>>>);

impl ReadLog {
    /// `strategy`, which stands for `annotation`, and then a note of what it has read.
    pub fn around(&self, strategy: Strategy, annotation: &Annotation, views: &[View]) -> Strategy {
        let targets = match (&*annotation.name, &annotation.arguments[..]) {
            ("clpzinc_retrieve", [_, Argument::Array(targets)]) => &targets[..],
            (name, [target, ..]) if name == "clpzinc_read" || name.starts_with("indexical_") => {
                std::slice::from_ref(target)
            }
            _ => return strategy,
        };
        let targets: Vec<(VarId, View)> = targets
            .iter()
            .filter_map(|target| if let Argument::Var(id) = target { Some((*id, views[id.index()])) } else { None })
            .collect();
        let log = Rc::clone(&self.0);
        let note = inspect(move |solver| {
            log.borrow_mut().extend(targets.iter().map(|&(id, view)| (id, solver.min(view))));
        });
        sequence([strategy, note])
    }

    pub fn show(&self, watcher: &mut Watcher<'_>, visit: &Visit, domains: &Domains, views: &[View]) {
        let mut reads = self.0.borrow_mut();
        (watcher.see)(&Sighting { visit, domains, views, reads: &reads });
        reads.clear();
    }
}
