//! A whole program as a strategy.

use std::cell::Cell;
use std::rc::Rc;

use crate::View;
use crate::search::combinators::{restart_after_solutions, sequence};
use crate::search::error::SearchError;
use crate::search::instructions::blocks::{Builder, Sequel};
use crate::search::instructions::calls::{Callee, Return};
use crate::search::instructions::effects::action;
use crate::search::instructions::host::Host;
use crate::search::instructions::validation::validate;
use crate::search::machine::{Compiler, Resolved, place_of};
use crate::search::program::{Mode, Program, Table};
use crate::search::protocol::{Address, Strategy};

/// The strategy that runs a search program.
///
/// # Errors
/// If the program is ill formed.
pub fn run_program(program: &Program, host: &mut dyn Host) -> Result<Strategy, SearchError> {
    let inventory = validate(program)?;
    let mut compiler = Compiler { tables: &program.tables, ..Compiler::default() };
    compiler.needs.registers = inventory.registers;
    for part in inventory.variables {
        let place = part.0 as usize;
        compiler.variables.resize(compiler.variables.len().max(place + 1), View::constant(0));
        compiler.variables[place] = host.variables(part).pop().unwrap_or(View::constant(0));
    }
    compiler.resolved.extend(program.tables.iter().map(|table| match table {
        Table::Ints(first, members) => Resolved::Ints(*first, members.clone().into()),
        Table::Variables(first, part) => Resolved::Variables(*first, host.variables(*part).into()),
    }));
    let callee = |name: &String| Rc::new(Callee { name: name.clone(), entry: Cell::new(Address(0)) });
    let callees: Vec<_> = program.procedures.iter().map(|procedure| callee(&procedure.name)).collect();
    let (mode, optimises, decisions) = (program.mode, host.optimises(), host.decisions());
    // Each loop may want one.
    compiler.cells = (0..inventory.loops).map(|_| host.solver().new_cell(0)).collect();
    let reads_domains = inventory.reads_domains;

    let mut builder =
        Builder { program, compiler, callees: &callees, decisions: &decisions, listener: host.listener(), host };
    let mut bodies = Vec::new();
    for procedure in &program.procedures {
        let live = procedure.results.iter().copied().map(place_of).collect();
        bodies.push(builder.block(&procedure.body, &mut Sequel { live, returns: Some(&procedure.results) })?);
    }
    let mut main = builder.block(&program.main, &mut Sequel::default())?;
    let Builder { compiler: Compiler { needs, .. }, .. } = builder;

    if mode >= Mode::Exact {
        main = sequence([hide_bound(true), main, hide_bound(false)]);
    }
    if mode == Mode::ExactWithState && optimises {
        main = restart_after_solutions(main, true);
    }
    Ok(Strategy::new(move |layout, next| {
        let end = layout.add(Return, next);
        callees.iter().zip(bodies).for_each(|(callee, body)| callee.entry.set(layout.lay_out(body, end)));
        let entry = layout.lay_out(main, next);
        needs.apply(layout);
        layout.reads_domains |= reads_domains;
        layout.mode = layout.mode.max(Some(mode));
        // The program's own variables differ from path to path.
        if let Some(variables) = &mut layout.distinguished {
            *variables = decisions;
        }
        entry
    }))
}

fn hide_bound(is_hidden: bool) -> Strategy {
    action(move |node| {
        node.position.hides_bound = is_hidden;
        node.assume_improvement()?;
        node.propagate()
    })
}
