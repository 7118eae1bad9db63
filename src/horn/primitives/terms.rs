//! Primitives that inspect, compare and build terms, as in Prolog.

use clpzinc_solver_core::search::program::Op;

use crate::diagnostics::{Result, Span};
use crate::eval::Value;
use crate::horn::clauses::unevaluated_state;
use crate::horn::machine::{Continuation, Equality, Machine, Stuck};
use crate::horn::primitive::OnTerms;
use crate::horn::terms::functions::operation_name;
use crate::horn::terms::{Functor, Scope, Sort, State, Term, Traits};
use crate::syntax::ast::{BinaryOp, GoalOp, Name, UnaryOp};

impl Machine<'_> {
    pub fn on_terms(&mut self, primitive: OnTerms, arguments: &[Term]) -> Result<bool> {
        let Some(term) = self.settle(&arguments[0])? else { return Ok(false) };
        Ok(match primitive {
            OnTerms::Var => matches!(term, Term::Variable(_)),
            OnTerms::NonVar => !matches!(term, Term::Variable(_)),
            OnTerms::Integer => matches!(term, Term::Int(_)) || stands_for_fixed(&term, Sort::Int),
            OnTerms::Atom => {
                term.as_atom().is_some()
                    || matches!(term, Term::Nil | Term::Bool(_))
                    || stands_for_fixed(&term, Sort::Bool)
            }
            OnTerms::IsList => term.is_list() || term.traits().sort == Sort::Sequence,
            OnTerms::OccursIn => {
                let holder = self.then(arguments[1].clone(), Continuation::default());
                matches!(term, Term::Variable(variable) if self.can_see(&holder, variable)?)
            }
            OnTerms::CopyTerm => {
                let copy = self.copy(&term)?;
                self.equate(&arguments[1], &copy, Equality::Match)?
            }
            OnTerms::NewAtom => {
                self.new_atoms += 1;
                // No quoted name can hold a quote.
                self.equate(&term, &Term::named(&format!("atom'{}", self.new_atoms), []), Equality::Match)?
            }
            OnTerms::Compare => {
                let order = self.standard_order(&arguments[1], &arguments[2])?;
                self.equate(&term, &Term::named(["<", "=", ">"][(order as i8 + 1) as usize], []), Equality::Match)?
            }
            OnTerms::Unbound => match term {
                Term::Variable(variable) => return Err(self.explain(Stuck::Unbound(variable))),
                _ => true,
            },
            OnTerms::Kind => {
                let kind = self.kind_of_collection(&term)?;
                self.equate(&arguments[1], &Term::named(kind, []), Equality::Match)?
            }
            OnTerms::Read => match written_read(&term) {
                Some((name, subject)) => {
                    let found = Term::named("read", [Term::named(name, []), subject]);
                    self.equate(&Term::named("read", arguments[1..].iter().cloned()), &found, Equality::Match)?
                }
                None => false,
            },
            // The members of a run-time list are one term, over an item that tells them apart.
            OnTerms::MemberForm => match term.as_mapping() {
                Some((element, _)) => self.equate(&arguments[1], element, Equality::Match)?,
                None => false,
            },
            OnTerms::WithForm => match (term.as_mapping(), self.resolve(&arguments[1])?) {
                (Some((_, source)), element) => {
                    self.equate(&arguments[2], &Term::mapping(element, source.clone()), Equality::Match)?
                }
                _ => false,
            },
            OnTerms::Error => {
                let parts = if term.is_list() { self.list_argument("error", &term)? } else { vec![term] };
                let text = |part: &Term| match self.follow(part).value() {
                    Some(Value::String(text)) => text.to_string(),
                    _ => format!("`{}`", self.show(part)),
                };
                return Err(self.error(parts.iter().map(text).collect::<String>()));
            }
        })
    }

    /// A `set`, a list of `integers`, of `decisions`, of variable `sets`, or of numbers that are `read`, or else `other`.
    fn kind_of_collection(&mut self, term: &Term) -> Result<&'static str> {
        let members: Vec<Traits> = match term.as_comprehension() {
            _ if term.traits().sort == Sort::Set && !term.traits().has_variable => return Ok("set"),
            Some((body, _)) if body.traits().sort.is_number() && !body.traits().has_variable => return Ok("read"),
            _ if !term.is_list() => return Ok("other"),
            _ => {
                let Ok(members) = self.members(term) else { return Ok("other") };
                let settled: Option<Vec<Term>> = members.iter().map(|it| self.settle(it)).collect::<Result<_>>()?;
                settled.iter().flatten().map(Term::traits).collect()
            }
        };
        let has_variable = members.iter().any(|it| it.has_variable);
        let is_read = members.iter().all(|it| it.sort.is_number()) && members.iter().any(|it| it.is_run_time());
        Ok(match members.iter().all(|it| it.sort.is_integral()) {
            _ if is_read && !has_variable => "read",
            true if has_variable => "decisions",
            true => "integers",
            false if members.iter().any(|it| it.sort == Sort::Set && it.has_variable) => "sets",
            false => "other",
        })
    }

    /// `Term =.. List`. An operator goes by its symbol.
    pub fn univ(&mut self, term: &Term, list: &Term, scope: Scope) -> Result<bool> {
        let Some(term) = self.settle(term)? else { return Ok(false) };
        if !matches!(term, Term::Variable(_)) {
            let is_number = term.traits().is_run_time_value() && term.traits().sort == Sort::Int;
            let parts = match (term.uncons(), term.as_compound().filter(|_| !is_number)) {
                (Some((head, tail)), _) => vec![Term::named(CONS, []), head, tail],
                (None, Some(compound)) if let Some(name) = functor_name(compound.functor) => {
                    let name = Term::compound(
                        Functor::Named(name),
                        Default::default(),
                        State::Inert,
                        compound.scope,
                        compound.span,
                    );
                    [name].into_iter().chain(compound.arguments.iter().cloned()).collect()
                }
                _ => vec![term],
            };
            // The arguments of a goal are not read just because it is taken apart.
            let list_of_parts =
                parts.into_iter().rfold(Term::Nil, |tail, head| Term::structure(Functor::Cons, [head, tail]));
            return self.equate(list, &list_of_parts, Equality::Match);
        }
        let mut parts = self.list_argument("=..", list)?.into_iter();
        let first = self.follow(&parts.next().unwrap_or(Term::Nil));
        let built = match (first.as_atom(), first.as_compound()) {
            _ if parts.len() == 0 => first.clone(),
            (Some(name), Some(atom)) => match functor_named(name, parts.len()) {
                Functor::Cons => Term::cons(parts.next().unwrap_or(Term::Nil), parts.next().unwrap_or(Term::Nil)),
                functor => {
                    let scope = if atom.span.is_none() { scope } else { atom.scope };
                    let is_function = |name| self.program.is_function(self.oracle, name, parts.len(), scope);
                    let state = unevaluated_state(functor, is_function);
                    Term::compound(functor, parts.collect(), state, scope, Span::NONE)
                }
            },
            _ => return Err(self.error(format!("`=..` needs a name to build a term, not `{}`", self.show(&first)))),
        };
        self.equate(&term, &built, Equality::Match)
    }
}

/// The name and the subject of `min(E)` or `max(E)`, which has been read by the time that a predicate gets it.
fn written_read(term: &Term) -> Option<(&'static str, Term)> {
    let term = match term.untyped() {
        Term::Symbol(register) if register.traits.is_run_time_value() => register.parts.first()?.untyped(),
        other => other,
    };
    match term.parts()? {
        (Functor::Run(op @ Op::Read(_)), [subject]) => Some((operation_name(op)?, subject.clone())),
        _ => None,
    }
}

/// Whether it is in a register only because several terms of this sort have been generalised.
fn stands_for_fixed(term: &Term, sort: Sort) -> bool {
    let traits = term.traits();
    traits.sort == sort && traits.origin.is_some() && !traits.has_variable
}

const CONS: &str = "[|]";
const ACCESS: &str = "[]";

pub(super) fn functor_name(functor: Functor) -> Option<Name> {
    Some(Name::new(match functor {
        Functor::Named(name) => return Some(name),
        Functor::Unary(operator) => operator.symbol(),
        Functor::Binary(operator) => operator.symbol(),
        Functor::Goal(operator) => operator.symbol(),
        Functor::NotProvable => "\\+",
        Functor::If => "if",
        Functor::Cons => CONS,
        Functor::Access => ACCESS,
        Functor::Closure(_) | Functor::Branch(_) | Functor::Run(_) | Functor::Stored(_) | Functor::Loop => return None,
    }))
}

fn functor_named(name: Name, arity: usize) -> Functor {
    use GoalOp::*;
    let unary =
        [UnaryOp::Not, UnaryOp::Plus, UnaryOp::Minus].map(Functor::Unary).into_iter().chain([Functor::NotProvable]);
    let goals = [Conjunction, Disjunction, NotUnifiable, Identical, NotIdentical, Univ].map(Functor::Goal);
    let has_name = |functor: &Functor| functor_name(*functor) == Some(name);
    let operator = match (name.as_str(), arity) {
        (CONS, 2) => Some(Functor::Cons),
        (ACCESS, 2..) => Some(Functor::Access),
        ("if", 3) => Some(Functor::If),
        (_, 1) => { unary }.find(has_name),
        (symbol, 2) => BinaryOp::from_symbol(symbol).map(Functor::Binary).or_else(|| goals.into_iter().find(has_name)),
        _ => None,
    };
    operator.unwrap_or(Functor::Named(name))
}
