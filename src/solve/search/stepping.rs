//! Searching one node at a time, at the user's pace.

use std::io::{self, BufRead, Write};

use clpzinc_solver_core::search::{Observer, Outcome, Visit};
use clpzinc_solver_core::{Atom, Domains, View};
use rustc_hash::FxHashMap;

use crate::flat::{Declaration, FlatModel, Operand};

/// Describes each node on standard error and then waits for a line. At the end of the input it stops waiting.
pub(super) struct Stepper {
    /// By the kernel's variable, the first declaration that stands for it.
    names: FxHashMap<usize, (String, View)>,
    waits: bool,
}

impl Stepper {
    pub fn new(model: &FlatModel, views: &[View]) -> Self {
        let mut names = FxHashMap::default();
        for declaration in &model.declarations {
            for (position, element) in declaration.elements.iter().enumerate() {
                if let Operand::Var(variable) = element {
                    let view = views[variable.index()];
                    names.entry(view.variable()).or_insert_with(|| (element_name(declaration, position), view));
                }
            }
        }
        Stepper { names, waits: true }
    }

    fn describe(&self, decision: Atom, domains: &Domains) -> String {
        let Some((name, view)) = self.names.get(&decision.variable()) else {
            return "a branch on an unnamed variable".into();
        };
        let value = view.value_in(decision);
        let relation = match decision {
            _ if decision == view.equals(value) => "=",
            _ if decision == view.differs_from(value) => "!=",
            _ if decision == view.at_most(value) => "<=",
            _ => ">=",
        };
        match domains.value(*view) {
            Some(fixed) if relation != "=" && domains.is_true(decision) => {
                format!("{name} {relation} {value}, so {name} = {fixed}")
            }
            _ => format!("{name} {relation} {value}"),
        }
    }
}

impl Observer for Stepper {
    fn visit(&mut self, visit: &Visit, domains: &Domains) {
        let origin = match (visit.parent, visit.decision) {
            (None, _) => "the root".to_owned(),
            (Some(parent), None) => format!("again from {parent}"),
            (Some(parent), Some(decision)) => format!("from {parent} by {}", self.describe(decision, domains)),
        };
        let outcome = match visit.outcome {
            Outcome::Failed => "fails",
            Outcome::Pruned => "is pruned",
            Outcome::Solution => "is a solution",
            _ => "branches",
        };
        // With nobody to read it, the search is better off running on.
        let shown = writeln!(io::stderr(), "node {} ({origin}) {outcome}", visit.number).is_ok();
        self.waits = self.waits && shown && io::stdin().lock().skip_until(b'\n').is_ok_and(|length| length > 0);
    }
}

fn element_name(declaration: &Declaration, mut position: usize) -> String {
    if declaration.index_sets.is_empty() {
        return declaration.name.to_string();
    }
    let mut indices = Vec::new();
    for &(first, last) in declaration.index_sets.iter().rev() {
        let length = (last - first + 1) as usize;
        indices.push((first + (position % length) as i64).to_string());
        position /= length;
    }
    indices.reverse();
    format!("{}[{}]", declaration.name, indices.join(","))
}
