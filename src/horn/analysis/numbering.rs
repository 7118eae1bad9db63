//! Value numbering. Two expressions have one number only if they have one value, wherever each is evaluated.

use clpzinc_solver_core::search::program::{Op, Read};
use rustc_hash::FxHashMap;

use super::verdict::Taint;
use crate::diagnostics::{Result, Span, check_stack};
use crate::horn::terms::{Functor, GeneratedId, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Key {
    Number(i64),
    /// By its text. A decision variable stands for its value in a solution.
    Static(String),
    /// Nothing is known of it but its declared values.
    Unknown(u32),
    /// Of a set or a list. The number tells those of nested loops apart.
    Member(Id, u32),
    /// For a read, the number tells the moment at which it is made.
    Operation(Functor, Vec<Id>, u32),
    /// Of a list or a set.
    Length(Id),
}

pub struct Value {
    pub key: Key,
    /// One of the expressions that have it.
    pub term: Term,
    pub taint: Taint,
}

#[derive(Default)]
pub struct Numbering {
    values: Vec<Value>,
    ids: FxHashMap<Key, Id>,
    registers: FxHashMap<GeneratedId, Id>,
    /// Of the loops around the expression in hand. `None` stands for the item of a mapping.
    iterators: Vec<(Option<GeneratedId>, Id)>,
    /// It changes whenever a domain may have.
    moment: u32,
    moments: u32,
    /// Of the registers that are set in several places.
    pub shared_taints: FxHashMap<GeneratedId, Taint>,
}

impl std::ops::Index<Id> for Numbering {
    type Output = Value;

    fn index(&self, id: Id) -> &Value {
        &self.values[id.0 as usize]
    }
}

impl Numbering {
    pub fn intern(&mut self, key: Key, term: &Term, taint: Taint) -> Id {
        *self.ids.entry(key).or_insert_with_key(|key| {
            self.values.push(Value { key: key.clone(), term: term.clone(), taint });
            Id(self.values.len() as u32 - 1)
        })
    }

    fn unique(&mut self) -> u32 {
        self.moments += 1;
        self.moments
    }

    pub fn moment(&self) -> u32 {
        self.moment
    }

    /// Goes back to a moment, or else on to a new one.
    pub fn move_to(&mut self, moment: Option<u32>) {
        self.moment = moment.unwrap_or_else(|| self.unique());
    }

    pub fn set(&mut self, register: GeneratedId, value: Id) {
        self.registers.insert(register, value);
    }

    /// Has a register hold some member of a source.
    pub fn set_to_member(&mut self, register: GeneratedId, source: Id) -> Id {
        let (key, Value { term, taint, .. }) = (Key::Member(source, u32::MAX - self.unique()), &self[source]);
        let member = self.intern(key, &term.clone(), *taint);
        self.set(register, member);
        member
    }

    /// Has a register hold a value of which nothing is known. Tells whether it is more tainted than it was.
    pub fn forget(&mut self, register: GeneratedId, taint: Taint) -> bool {
        self.registers.remove(&register);
        let known = self.shared_taints.entry(register).or_default();
        std::mem::replace(known, taint.max(*known)) < taint
    }

    pub fn operation(&self, id: Id) -> Option<(Functor, &[Id])> {
        if let Key::Operation(functor, arguments, _) = &self[id].key { Some((*functor, arguments)) } else { None }
    }

    pub fn number(&mut self, term: &Term) -> Result<Id> {
        check_stack(Span::NONE)?;
        let (term, traits) = (term.untyped(), term.untyped().traits());
        let is_operator =
            matches!(term.as_compound().map(|it| it.functor), Some(Functor::Unary(_) | Functor::Binary(_)));
        if !traits.is_run_time() && !is_operator {
            let key = term.number().map_or_else(|| term.text().map(Key::Static), |number| Ok(Key::Number(number)))?;
            return Ok(self.intern(key, term, Taint::None));
        }
        let (functor, arguments) = match term {
            Term::Array(array, 0) if let Some(register) = array.register() => return self.number(register),
            _ if term.own_index_sets().is_some() => return Ok(self.symbol(term)),
            _ if term.is_list() => (Functor::Cons, term.members().map(|it| self.number(&it)).collect::<Result<_>>()?),
            _ if term.as_comprehension().is_some() => (Functor::Loop, self.comprehension(term)?),
            Term::Compound(it) => (it.functor, it.arguments.iter().map(|it| self.number(it)).collect::<Result<_>>()?),
            _ => return Ok(self.symbol(term)),
        };
        let (moment, own) = match functor {
            Functor::Run(Op::Read(Read::Weight | Read::Degree) | Op::Random) => (self.unique(), Taint::Domains),
            Functor::Run(Op::Read(Read::Solution) | Op::Statistic(_) | Op::Recall) | Functor::Stored(_) => {
                (self.unique(), Taint::State)
            }
            Functor::Run(Op::Read(_)) => (self.moment, Taint::Domains),
            _ => (0, Taint::None),
        };
        let taint = arguments.iter().map(|&it| self[it].taint).fold(own, Taint::max);
        Ok(self.intern(Key::Operation(functor, arguments, moment), term, taint))
    }

    fn symbol(&mut self, term: &Term) -> Id {
        let register = term.as_generated();
        let bound = self.iterators.iter().rfind(|(own, _)| *own == register && (own.is_some() || term.is_item()));
        if let Some(known) = bound.map(|it| it.1).or_else(|| self.registers.get(&register?).copied()) {
            return known;
        }
        let mut taint = Taint::None;
        term.for_each_generated(&mut |id| {
            let own = self.registers.get(&id).map(|&value| self[value].taint).or(self.shared_taints.get(&id).copied());
            taint = taint.max(own.unwrap_or_default());
        });
        // What only MiniZinc can see into is the same as long as its registers are.
        let key = match (register, term.text()) {
            (None, Ok(text)) => Key::Static(text),
            _ => Key::Unknown(self.unique()),
        };
        let id = self.intern(key, term, taint);
        self.registers.extend(register.map(|register| (register, id)));
        id
    }

    /// In the order of the term's arguments.
    fn comprehension(&mut self, term: &Term) -> Result<Vec<Id>> {
        let (outer, mut parts) = (self.iterators.len(), Vec::new());
        let Some((body, generators)) = term.as_comprehension() else { return Ok(parts) };
        for [iterator, source, filter] in generators {
            let (own, depth) = (self.number(source)?, self.iterators.len() as u32);
            let member = self.intern(Key::Member(own, depth), source, self[own].taint);
            self.iterators.push((iterator.as_generated(), member));
            parts.extend([member, own, self.number(filter)?]);
        }
        parts.insert(0, self.number(body)?);
        self.iterators.truncate(outer);
        Ok(parts)
    }
}
