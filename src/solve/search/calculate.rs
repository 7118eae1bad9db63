//! A calculation as steps of the search.

use std::rc::Rc;
use std::sync::Arc;

use clpzinc_solver_core::search::{Strategy, choice, derive, sequence, split};
use clpzinc_solver_core::{Atom, Domains, View};

use crate::flat::FlatModel;
use crate::flat::calculation::{Calculation, Instruction};
use crate::solve::search::calculator::Calculator;
use crate::solve::search::watch::ReadLog;

/// The steps up to the last store that is needed, and the means to go on from there.
pub(super) struct Calculating {
    steps: Vec<Strategy>,
    calculator: Rc<Calculator>,
    rest: std::ops::Range<usize>,
    log: Option<ReadLog>,
}

impl Calculating {
    pub fn new(calculation: &Arc<Calculation>, model: &FlatModel, views: &Rc<[View]>, log: Option<ReadLog>) -> Self {
        let calculator = Rc::new(Calculator::new(Arc::clone(calculation), Rc::clone(views)));
        let (mut steps, mut rest) = (Vec::new(), 0..calculation.instructions.len());
        for (place, instruction) in calculation.instructions.iter().enumerate() {
            let &Instruction::Store(register, variable) = instruction else { continue };
            // A variable that nothing needs has become a constant.
            if model.variable(variable).domain.single().is_none() {
                let (calculator, view) = (Rc::clone(&calculator), views[variable.index()]);
                let start = std::mem::replace(&mut rest.start, place + 1);
                steps.push(derive(move |domains| {
                    calculator.run(start..place, domains).map(|()| view.equals(calculator.get(register)))
                }));
                steps.extend(log.iter().map(|log| log.note_reads(vec![(variable, view)])));
            }
        }
        Calculating { steps, calculator, rest, log }
    }

    /// Finishes the calculation and gives the atom of its test.
    fn decide(&self) -> impl Fn(&Domains) -> Option<Atom> + use<> {
        let (calculator, rest) = (Rc::clone(&self.calculator), self.rest.clone());
        move |domains| calculator.run(rest.clone(), domains).map(|()| calculator.decision())
    }

    fn then(self, last: impl IntoIterator<Item = Strategy>) -> Strategy {
        sequence(self.steps.into_iter().chain(last))
    }

    /// For a calculation without a test.
    pub fn reads(self) -> Strategy {
        let last = (!self.rest.is_empty()).then(|| derive(self.decide()));
        self.then(last)
    }

    /// A choice between two strategies, of which the first goes with the test and the second with its negation.
    pub fn split(self, first: Strategy, second: Strategy) -> Strategy {
        let [first, second] =
            [(0, first), (1, second)].map(|(number, it)| sequence([choice(View::constant(number)), it]));
        let last = split(self.decide(), first, second);
        self.then([last])
    }

    /// Makes the test and `taken` agree, and branches if neither is settled.
    pub fn link(self, taken: Atom) -> Strategy {
        let (decide, calculator, log) = (self.decide(), Rc::clone(&self.calculator), self.log.clone());
        let follow = derive(move |domains| {
            let decision = decide(domains)?;
            Some(domains.truth(taken).map_or(Atom::TRUE, |holds| if holds { decision } else { !decision }))
        });
        let decision = move |domains: &Domains| {
            let decision = calculator.decision();
            log.iter().filter(|_| domains.truth(decision).is_none()).for_each(|log| log.note_fork(decision, taken));
            Some(decision)
        };
        self.then([follow, split(decision, derive(move |_| Some(taken)), derive(move |_| Some(!taken)))])
    }
}
