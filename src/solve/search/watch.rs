//! Showing the nodes of a search to whoever asks. A search that nobody watches runs none of this.

use std::cell::RefCell;
use std::rc::Rc;

use clpzinc_solver_core::search::program::Register;
use clpzinc_solver_core::search::{Diagnosis, Event, Shown, Visit};
use clpzinc_solver_core::{Domains, View};

use crate::flat::{Annotation, Argument, Literal, VarId};

/// A node that has just been explored.
pub(crate) struct Sighting<'a> {
    pub visit: &'a Visit,
    /// Why it failed or was cut off. The owner of a constraint is the number of its origin.
    pub diagnosis: Option<Diagnosis>,
    pub domains: &'a Domains,
    /// The kernel's variable for each flat one.
    pub views: &'a [View],
    /// What the search program did at this node, in order.
    pub happenings: &'a [Happening],
    /// The Booleans that were made so that an annotation could label a literal.
    pub stand_ins: &'a [(Literal, View)],
}

pub(crate) struct Happening {
    pub site: usize,
    pub event: Event,
    /// Those of the registers that are wanted at the site.
    pub values: Vec<Option<i64>>,
}

pub(crate) struct Watcher<'a> {
    pub see: &'a mut dyn FnMut(&Sighting<'_>),
    /// By site. Without this, [`Sighting::happenings`] and [`Sighting::stand_ins`] stay empty.
    pub wanted_registers: Option<Vec<Vec<Register>>>,
    /// Those that a diagnosis may name. Without this, there is no [`Sighting::diagnosis`].
    pub named_variables: Option<Vec<VarId>>,
}

/// What a watcher cannot tell from the domains.
#[derive(Clone, Default)]
pub(super) struct Log(Rc<Entries>);

#[derive(Default)]
struct Entries {
    wanted_registers: Vec<Vec<Register>>,
    /// Since the last sighting.
    happenings: RefCell<Vec<Happening>>,
    stand_ins: RefCell<Vec<(Literal, View)>>,
}

impl Log {
    pub fn new(wanted_registers: Vec<Vec<Register>>) -> Log {
        Log(Rc::new(Entries { wanted_registers, ..Entries::default() }))
    }

    pub fn note_event(&self, site: u32, event: Event, value: &dyn Fn(Register) -> Shown) {
        let Some(wanted) = self.0.wanted_registers.get(site as usize) else { return };
        let values =
            wanted.iter().map(|&register| if let Shown::Int(number) = value(register) { Some(number) } else { None });
        self.0.happenings.borrow_mut().push(Happening { site: site as usize, event, values: values.collect() });
    }

    /// `labelled` are the kernel's variables for the list that `annotation` labels.
    pub fn note_stand_ins(&self, annotation: &Annotation, labelled: &[View]) {
        let Some(Argument::Array(elements)) = annotation.arguments.first() else { return };
        self.0.stand_ins.borrow_mut().extend(elements.iter().zip(labelled).filter_map(
            |(element, &view)| match element {
                Argument::Literal(literal) => Some((*literal, view)),
                _ => None,
            },
        ));
    }

    pub fn show(
        &self,
        watcher: &mut Watcher<'_>,
        (visit, diagnosis): (&Visit, Option<Diagnosis>),
        domains: &Domains,
        views: &[View],
    ) {
        let (happenings, stand_ins) = (&self.0.happenings.take(), &self.0.stand_ins.borrow());
        (watcher.see)(&Sighting { visit, diagnosis, domains, views, happenings, stand_ins });
    }
}
