//! Finds the clauses that a call may match without running them: by the first argument, and then by
//! the other arguments and the tests that open the body. A call with one such clause needs no choice.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::template::Template;
use crate::diagnostics::check_stack;
use crate::eval::{Value, binary};
use crate::horn::terms::{Functor, Sort, State, Term};
use crate::syntax::ast::{GoalOp, Name};

/// Two terms with different keys cannot be equal. A term without a key may equal anything.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Int(i64),
    Nil,
    Structure(Functor, usize),
}

impl Key {
    fn of_template(template: &Template) -> Option<Key> {
        match template {
            Template::Constant(term) => Key::of_term(term),
            _ => template.structure().map(|(functor, arity)| Key::Structure(functor, arity)),
        }
    }

    fn of_term(term: &Term) -> Option<Key> {
        match term {
            Term::Int(number) => Some(Key::Int(*number)),
            Term::Nil => Some(Key::Nil),
            Term::Array(array, _) if array.length == 0 => Some(Key::Nil),
            Term::Array(..) => Some(Key::Structure(Functor::Cons, 2)),
            Term::Compound(compound) => {
                let is_structure = match compound.state {
                    State::Inert => true,
                    State::Pending => compound.functor == Functor::Cons,
                    State::Evaluated(traits) => traits.sort == Sort::List || compound.functor.is_condition(),
                };
                is_structure.then_some(Key::Structure(compound.functor, compound.arguments.len()))
            }
            _ => None,
        }
    }
}

/// The numbers of a predicate's clauses, in order, by their first argument.
#[derive(Default)]
pub struct FirstArgumentIndex {
    all: Rc<Vec<u32>>,
    without_key: Rc<Vec<u32>>,
    by_key: FxHashMap<Key, Rc<Vec<u32>>>,
}

impl FirstArgumentIndex {
    pub fn add(&mut self, head: &[Template]) {
        let number = self.all.len() as u32;
        Rc::make_mut(&mut self.all).push(number);
        match head.first().and_then(Key::of_template) {
            Some(key) => Rc::make_mut(self.by_key.entry(key).or_insert_with(|| self.without_key.clone())).push(number),
            None => {
                for clauses in self.by_key.values_mut().chain([&mut self.without_key]) {
                    Rc::make_mut(clauses).push(number);
                }
            }
        }
    }

    pub fn candidates(&self, first: Option<&Term>) -> &[u32] {
        first.and_then(Key::of_term).map_or(&self.all, |key| self.by_key.get(&key).unwrap_or(&self.without_key))
    }
}

/// Looks at a call's arguments without binding or reading anything.
pub struct Glance<'a> {
    pub head: &'a [Template],
    pub arguments: &'a [Term],
    pub known_names: &'a FxHashMap<Name, Term>,
}

impl Glance<'_> {
    pub fn head_may_match(&self) -> bool {
        let keys = |(pattern, argument)| Key::of_template(pattern).zip(Key::of_term(argument));
        self.head.iter().zip(self.arguments).filter_map(keys).all(|(expected, found)| expected == found)
    }

    pub fn body_may_succeed(&self, mut body: &Template) -> bool {
        loop {
            let (test, rest) = match body {
                Template::Compound { functor: Functor::Goal(GoalOp::Conjunction), arguments, .. } => {
                    (&arguments[0], Some(&arguments[1]))
                }
                _ => (body, None),
            };
            match (self.value(test), rest) {
                (Some(Value::Bool(true)), Some(rest)) => body = rest,
                (outcome, _) => return outcome != Some(Value::Bool(false)),
            }
        }
    }

    fn value(&self, template: &Template) -> Option<Value> {
        let integer = |term: &Term| if let Term::Int(number) = term { Some(Value::Int(*number)) } else { None };
        match template {
            Template::Constant(term) => integer(term),
            Template::ModelName(name, _) => integer(self.known_names.get(name)?),
            Template::Slot(slot) => {
                let is_slot = |pattern: &Template| matches!(pattern, Template::Slot(it) if it.index == slot.index);
                integer(&self.arguments[self.head.iter().position(is_slot)?])
            }
            Template::Compound { functor: Functor::Binary(operator), arguments, span, .. } => {
                check_stack(*span).ok()?;
                binary(*operator, &self.value(&arguments[0])?, &self.value(&arguments[1])?)?.ok()
            }
            _ => None,
        }
    }
}
