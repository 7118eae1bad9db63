//! Showing the nodes of a search to whoever asks. A search that nobody watches runs none of this.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use clpzinc_solver_core::search::{Strategy, Visit, inspect, sequence};
use clpzinc_solver_core::{Atom, Domains, View};
use rustc_hash::FxHashMap;

use crate::flat::{Annotation, Argument, Literal, VarId};

/// A node that has just been explored.
pub(crate) struct Sighting<'a> {
    pub visit: &'a Visit,
    pub domains: &'a Domains,
    /// The kernel's variable for each flat one.
    pub views: &'a [View],
    /// The variables that reads fixed at this node, with their values, in order.
    pub reads: &'a [(VarId, i64)],
    /// The Booleans that were made so that an annotation could label a literal.
    pub stand_ins: &'a [(Literal, View)],
}

pub(crate) struct Watcher<'a> {
    pub see: &'a mut dyn FnMut(&Sighting<'_>),
    /// Without this, [`Sighting::reads`] and [`Sighting::stand_ins`] stay empty.
    pub wants_reads: bool,
}

/// What a watcher cannot tell from the domains.
#[derive(Clone, Default)]
pub(super) struct ReadLog {
    /// Since the last sighting.
    reads: Rc<RefCell<Vec<(VarId, i64)>>>,
    stand_ins: Rc<RefCell<Vec<(Literal, View)>>>,
    /// The decision that the node in hand branches on, if it stands for an atom on a choice variable, with that atom.
    fork: Rc<Cell<Option<(Atom, Atom)>>>,
    /// The same by the number of the node, until its second child has been seen.
    forks: Rc<RefCell<FxHashMap<u64, (Atom, Atom)>>>,
}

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
        sequence([strategy, self.note_reads(targets)])
    }

    /// A step that notes the values of variables that have just been fixed.
    pub fn note_reads(&self, targets: Vec<(VarId, View)>) -> Strategy {
        let log = Rc::clone(&self.reads);
        inspect(move |solver| log.borrow_mut().extend(targets.iter().map(|&(id, view)| (id, solver.min(view)))))
    }

    pub fn note_fork(&self, decision: Atom, taken: Atom) {
        self.fork.set(Some((decision, taken)));
    }

    /// The visit as the compiled model would have it, which branches on choice variables.
    fn as_compiled(&self, mut visit: Visit) -> Visit {
        let mut forks = self.forks.borrow_mut();
        if let Some(parent) = visit.parent
            && let Some(&(decision, taken)) = forks.get(&parent)
        {
            if visit.decision == Some(decision) {
                visit.decision = Some(taken);
            } else if visit.decision == Some(!decision) {
                visit.decision = Some(!taken);
                forks.remove(&parent);
            }
        }
        forks.extend(self.fork.take().map(|fork| (visit.number, fork)));
        visit
    }

    /// `labelled` are the kernel's variables for the list that `annotation` labels.
    pub fn note_stand_ins(&self, annotation: &Annotation, labelled: &[View]) {
        let Some(Argument::Array(elements)) = annotation.arguments.first() else { return };
        self.stand_ins.borrow_mut().extend(elements.iter().zip(labelled).filter_map(
            |(element, &view)| match element {
                Argument::Literal(literal) => Some((*literal, view)),
                _ => None,
            },
        ));
    }

    pub fn show(&self, watcher: &mut Watcher<'_>, visit: &Visit, domains: &Domains, views: &[View]) {
        let (visit, mut reads) = (&self.as_compiled(*visit), self.reads.borrow_mut());
        (watcher.see)(&Sighting { visit, domains, views, reads: &reads, stand_ins: &self.stand_ins.borrow() });
        reads.clear();
    }
}
