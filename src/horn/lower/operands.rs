//! What the expressions of one search program refer to: registers, tables, and parts of the model.

use std::rc::Rc;

use clpzinc_solver_core::search::program::{Part, Register, Sort, Table};
use rustc_hash::FxHashMap;

use crate::horn::terms::{GeneratedId, Term};
use crate::syntax::ast;

pub enum Operand {
    /// A decision expression, or a list of them.
    Term(Term),
    Written(ast::Expr),
    /// A Boolean that only the search makes true.
    Gate(ast::Expr),
}

#[derive(Default)]
pub struct Operands {
    pub tables: Vec<Table>,
    /// By [`Part`].
    pub parts: Vec<Operand>,
    pub registers: FxHashMap<GeneratedId, Register>,
    register_count: u32,
    parts_by_text: FxHashMap<String, Part>,
    tables_by_text: FxHashMap<String, u32>,
    /// Each with its list, which keeps the address from being used again.
    tables_by_address: FxHashMap<(*const (), u32), (Term, Option<u32>)>,
}

impl Operands {
    pub fn new_register(&mut self, sort: Sort) -> Register {
        self.register_count += 1;
        Register { number: self.register_count - 1, sort }
    }

    pub fn add(&mut self, operand: Operand) -> Part {
        self.parts.push(operand);
        Part(self.parts.len() as u32 - 1)
    }

    pub(super) fn part(&mut self, term: &Term) -> Option<Part> {
        let (text, next) = (term.text().ok()?, Part(self.parts.len() as u32));
        let part = *self.parts_by_text.entry(text).or_insert(next);
        self.parts.extend((part == next).then(|| Operand::Term(term.clone())));
        Some(part)
    }

    /// The table of a list whose members are integers or variables, and known at compile time.
    pub(super) fn table(&mut self, list: &Term) -> Option<u32> {
        let address = match list {
            Term::Array(array, skipped) => (Rc::as_ptr(array).cast(), *skipped),
            Term::Compound(cell) => (Rc::as_ptr(cell).cast(), 0),
            _ => return None,
        };
        if let Some(&(_, known)) = self.tables_by_address.get(&address) {
            return known;
        }
        let table = self.new_table(list);
        self.tables_by_address.insert(address, (list.clone(), table));
        table
    }

    fn new_table(&mut self, list: &Term) -> Option<u32> {
        let traits = list.traits();
        let is_plain = !traits.is_run_time() && !traits.is_partial;
        (is_plain && list.members().all(|member| member.traits().sort.is_integral())).then_some(())?;
        let (text, first) = (list.text().ok()?, first_index(list));
        if let Some(&known) = self.tables_by_text.get(&text) {
            return Some(known);
        }
        let table = match list.members().map(|member| member.number()).collect() {
            Some(numbers) => Table::Ints(first, numbers),
            None => Table::Variables(first, self.add(Operand::Term(list.clone()))),
        };
        self.tables.push(table);
        Some(*self.tables_by_text.entry(text).or_insert(self.tables.len() as u32 - 1))
    }
}

/// An array of several dimensions counts from 1, in row-major order.
pub(super) fn first_index(list: &Term) -> i64 {
    match list {
        Term::Array(array, 0) if let [indices] = &array.index_sets[..] => indices.members.min().unwrap_or(1),
        _ => 1,
    }
}
