//! A search program as a strategy, with the flat model as its host.

use std::fmt::Write as _;
use std::rc::Rc;

use clpzinc_solver_core::search::program::{Instruction, Kind, Mode, Part, Piece, Program, Register};
use clpzinc_solver_core::search::{
    self, Event, Host, Listener, Shown, Strategy, ValueOrder, VariableOrder, run_program,
};
use clpzinc_solver_core::{Atom, Solver, View};

use crate::annotations::{self, PROGRAM, ReadProgram};
use crate::diagnostics::{Diagnostic, Result, trace_to_standard_error};
use crate::eval::{Ordinal, Value, show};
use crate::flat::{Annotation, Argument, Role};
use crate::int_set::{IntSet, write_bound};
use crate::solve::search::arguments::{Given, arguments, fault};
use crate::solve::search::labelling::{orders, with_role};
use crate::solve::search::translate::Translator;
use crate::solve::search::watch::Log;

struct Model<'t, 'm> {
    translator: &'t mut Translator<'m>,
    parts: Vec<&'t Argument>,
    /// The first fault of a part. A stand-in is given for that part, and the strategy is thrown away.
    fault: Option<Diagnostic>,
}

impl Translator<'_> {
    pub fn program(&mut self, annotation: &Annotation) -> Result<Strategy> {
        let ReadProgram { program, parts } = annotations::read(annotation)?;
        self.run(&program, parts)
    }

    /// A search of format 1 as a program of one step, which says what the solver may do behind its back.
    pub fn legacy_program(&mut self, annotation: &Annotation, mode: Mode) -> Result<Strategy> {
        let main = vec![Instruction { kind: Kind::Search(Part(0), None), site: 0 }];
        let search = Argument::Annotation(Box::new(annotation.clone()));
        self.run(&Program { mode, tables: Vec::new(), procedures: Vec::new(), main }, vec![&search])
    }

    fn run(&mut self, program: &Program, parts: Vec<&Argument>) -> Result<Strategy> {
        let mut host = Model { translator: self, parts, fault: None };
        let strategy = run_program(program, &mut host);
        host.fault.map_or_else(|| strategy.map_err(|error| fault(error.to_string())), Err)
    }
}

impl<'t, 'm> Model<'t, 'm> {
    fn with_part<T>(
        &mut self,
        part: Part,
        work: impl FnOnce(&mut Translator<'m>, Given<'t>) -> Result<T>,
    ) -> Option<T> {
        let outcome = work(self.translator, Given::new(PROGRAM, self.parts[part.0 as usize]));
        outcome.map_err(|error| _ = self.fault.get_or_insert(error)).ok()
    }
}

impl Host for Model<'_, '_> {
    fn solver(&mut self) -> &mut Solver {
        self.translator.variables.solver
    }

    fn variables(&mut self, part: Part) -> Vec<View> {
        let views = self.with_part(part, |translator, given| match given.elements() {
            Ok(_) => translator.variables.views(given),
            Err(_) => translator.variables.view(given).map(|view| vec![view]),
        });
        views.unwrap_or_default()
    }

    fn atoms(&mut self, part: Part) -> Vec<Atom> {
        self.with_part(part, |translator, given| given.elements()?.map(|it| translator.variables.atom(it)).collect())
            .unwrap_or_default()
    }

    fn search(&mut self, part: Part) -> Strategy {
        self.with_part(part, |translator, given| translator.search(given.annotation()?))
            .unwrap_or_else(|| search::sequence([]))
    }

    fn orders(&mut self, part: Part) -> Option<(VariableOrder, ValueOrder)> {
        self.with_part(part, |_, given| orders(arguments(given.annotation()?).skip(1)))
    }

    fn decisions(&mut self) -> Vec<View> {
        with_role(self.translator.model, Role::Decision).map(|id| self.translator.variables.views[id.index()]).collect()
    }

    fn optimises(&self) -> bool {
        self.translator.objective.is_some()
    }

    fn listener(&self) -> Rc<dyn Listener> {
        Rc::new(Console { log: self.translator.log.clone() })
    }
}

struct Console {
    log: Option<Log>,
}

impl Listener for Console {
    fn print(&self, pieces: &[Piece], values: &[Shown]) {
        let (mut line, mut values) = (String::new(), values.iter());
        for piece in pieces {
            match piece {
                Piece::Text(text) => line.push_str(text),
                Piece::Value { first, names, .. } => {
                    values.next().into_iter().for_each(|it| write_value(&mut line, it, *first, names))
                }
            }
        }
        line.push('\n');
        // With nobody to read it, the search is better off running on.
        trace_to_standard_error(&line);
    }

    fn is_watching(&self) -> bool {
        self.log.is_some()
    }

    fn see(&self, site: u32, event: Event, value: &dyn Fn(Register) -> Shown) {
        self.log.iter().for_each(|log| log.note_event(site, event, value));
    }
}

/// As MiniZinc shows it. `names` stand for the integers from `first` on.
fn write_value(line: &mut String, value: &Shown, first: i64, names: &[String]) {
    let mut write_all = |[open, close]: [char; 2], members: &mut dyn Iterator<Item = Shown>| {
        line.push(open);
        for (position, member) in members.enumerate() {
            line.push_str(if position > 0 { ", " } else { "" });
            write_value(line, &member, first, names);
        }
        line.push(close);
    };
    let set = |ranges: &[[i64; 2]]| IntSet::from_ranges(ranges.iter().map(|&range| range.into()));
    match value {
        Shown::List(members) => write_all(['[', ']'], &mut members.iter().cloned()),
        Shown::Set(ranges) if !names.is_empty() => {
            write_all(['{', '}'], &mut set(ranges).iter().take(names.len()).map(Shown::Int))
        }
        Shown::Set(ranges) => line.push_str(&show(&Value::set(set(ranges), Ordinal::Int))),
        Shown::Float(number) => _ = write!(line, "{number:?}"),
        &Shown::Int(number) => {
            match number.checked_sub(first).and_then(|place| names.get(usize::try_from(place).ok()?)) {
                Some(name) => line.push_str(name),
                None => _ = write_bound(line, number),
            }
        }
    }
}
