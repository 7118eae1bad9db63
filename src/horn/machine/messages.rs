//! The errors of partial evaluation, in the user's terms.

use super::habits::counterpart_of_prolog;
use super::state::Machine;
use super::stuck::Stuck;
use crate::diagnostics::{Diagnostic, did_you_mean};
use crate::eval::Origin;
use crate::horn::clauses::{Predicate, PredicateId, model_name_help};
use crate::horn::primitive::Primitive;
use crate::horn::terms::functions::statistic_named;
use crate::horn::terms::{Functor, Scope, Sort, SymbolKind, Term, Traits};
use crate::horn::tree::NodeKind;
use crate::syntax::ast::{Expr, ExprKind, Name};

const SHOWN_NODES: usize = 40;

impl Machine<'_> {
    /// Adds the chain of calls that led to the goal that is running, without those within the library.
    pub fn with_calls(&self, error: Diagnostic) -> Diagnostic {
        let calls = self.calls.chain(self.context.call).map(|call| (call, self.program.predicate(call.predicate)));
        calls
            .filter(|(call, predicate)| call.is_written_by_user() || predicate.scope == Scope::Program)
            .fold(error.or_at(self.context.site), |error, (call, predicate)| {
                error.in_call(call.span, predicate.signature())
            })
    }

    /// A term as text, cut short if it is large.
    pub fn show(&self, term: &Term) -> String {
        let mut room = SHOWN_NODES;
        self.abridge(term, &mut room).to_expr(self.context.site).map_or_else(|_| "...".into(), |expr| expr.to_string())
    }

    fn abridge(&self, term: &Term, room: &mut usize) -> Term {
        let word = |name| {
            let expr = Expr::new(ExprKind::LogicalVariable(name), self.context.site);
            Term::symbol(expr, SymbolKind::Opaque, Traits::fixed(Sort::Other), Vec::new())
        };
        match self.bindings.follow(term) {
            Term::Variable(variable) => word(self.bindings.origin(*variable).0),
            Term::Symbol(symbol) if symbol.traits.is_run_time() && matches!(symbol.kind, SymbolKind::Generated(_)) => {
                match symbol.parts.first() {
                    Some(value) if *room > 0 => self.abridge(value, room),
                    _ if symbol.traits.is_foreign && symbol.traits.sort == Sort::Int => Term::Symbol(symbol.clone()),
                    _ => word(Name::new("...")),
                }
            }
            list if let Some((_, source)) = list.as_mapping().filter(|(element, _)| element.is_item()) => {
                self.abridge(source, room)
            }
            Term::Compound(_) if *room == 0 => word(Name::new("...")),
            Term::Compound(compound) => {
                *room -= 1;
                match compound.functor {
                    Functor::Closure(id) => {
                        let expr = self.program.closure(id).expr.clone();
                        Term::symbol(expr, SymbolKind::Opaque, Traits::fixed(Sort::Other), Vec::new())
                    }
                    functor => Term::structure(functor, compound.arguments.iter().map(|it| self.abridge(it, room))),
                }
            }
            other => other.clone(),
        }
    }

    /// The error for a term that had to have a value.
    pub fn explain(&self, stuck: Stuck) -> Diagnostic {
        match stuck {
            Stuck::Unbound(variable) => {
                let (name, span) = self.bindings.origin(variable);
                let help = model_name_help(name, self.oracle).unwrap_or_else(|| {
                    format!("bind it first, or make it a decision variable: `domain({name}, Lo, Hi)`")
                });
                self.error(format!("the logical variable `{name}` is unbound where its value is needed"))
                    .with_label(span, "this variable")
                    .with_help(help)
            }
            Stuck::NotAValue(term) => self.not_a_value(&term),
            Stuck::Undefined => self.error("an expression here is undefined, such as a division by zero"),
            Stuck::RunTimeList(list) => self.error(format!(
                "the length of `{}` is known only at run time, but its members are needed at compile time",
                self.show(&list)
            )),
            Stuck::Mistyped(error) | Stuck::Error(error) => error,
        }
    }

    pub fn not_a_value(&self, term: &Term) -> Diagnostic {
        let span = term.as_compound().map_or(self.context.site, |compound| compound.span_or(self.context.site));
        let Some((Functor::Named(name), arguments)) = term.parts() else {
            return Diagnostic::error(span, format!("`{}` stands where a MiniZinc value is needed", self.show(term)));
        };
        let (arity, near) = (arguments.len(), did_you_mean(&name, self.oracle.names()));
        let (message, help) = if self.program.visible_predicates().any(|it| it.name == name && it.arity == arity) {
            let help = "clauses are called as goals, joined by `,` and `;`, and cannot stand inside a constraint or a \
                        `forall`. To call one for each member of a list, write `maplist(Predicate, List)`";
            (format!("`{name}/{arity}` is a predicate with clauses, not a MiniZinc value"), Some(help.into()))
        } else if arity > 0 {
            (format!("there is no function `{name}` with {}", count_of_arguments(arity)), near)
        } else if self.oracle.declaration(name) == Some(Origin::Model) {
            (
                format!("the goal needs MiniZinc's `{name}`, which the model's own hides"),
                Some("rename the model's".into()),
            )
        } else if statistic_named(&name).is_some() {
            (format!("the model does not declare `{name}`"), Some(format!("the statistic is `stat({name})` here")))
        } else {
            (format!("the model does not declare `{name}`"), near)
        };
        Diagnostic::error(span, message).with_optional_help(help)
    }

    pub fn unknown_predicate(&self, name: Name, arity: usize) -> Diagnostic {
        let with_clauses = || self.program.visible_predicates();
        let mut arities: Vec<usize> = with_clauses().filter(|it| it.name == name).map(|it| it.arity).collect();
        arities.extend((0..4).filter(|&arity| Primitive::find(&name, arity).is_some()));
        arities.extend(self.oracle.arities(name));
        arities.sort_unstable();
        arities.dedup();
        let help = if let Some(counterpart) = counterpart_of_prolog(&name, arity) {
            Some(counterpart.to_owned())
        } else if arities.is_empty() {
            let names = with_clauses().map(|it| it.name).chain(self.oracle.names()).map(Name::as_str);
            did_you_mean(&name, names.chain(Primitive::NAMES.iter().copied()))
        } else {
            let known: Vec<String> = arities.iter().map(|arity| format!("`{name}/{arity}`")).collect();
            Some(format!("this call has {}, but there is {}", count_of_arguments(arity), known.join(" and ")))
        };
        self.error(format!("there is no predicate `{name}/{arity}`")).with_optional_help(help)
    }

    pub fn node_in_test(&self, kind: &NodeKind, test: &str) -> Diagnostic {
        let what = match kind {
            NodeKind::Constraint(term) | NodeKind::Deferred(term) => format!("the constraint `{}`", self.show(term)),
            NodeKind::Search(term) => format!("the search `{}`", self.show(term)),
            NodeKind::Control(control, _) => format!("`{}`", control.predicate()),
            NodeKind::Let(_, value) | NodeKind::Each(_, value) => format!("the read `{}`", self.show(value)),
            NodeKind::Values(values) => format!("the labeling of `{}`", self.show(&values.subject)),
            _ => "a new decision variable".into(),
        };
        self.needs_solver(&what, test)
    }

    pub fn needs_solver(&self, what: &str, test: &str) -> Diagnostic {
        self.error(format!("{what} needs the solver, but {test} is decided at compile time"))
            .with_help("to deny a constraint write `not C`, and to compare two terms as they stand write `==`")
    }

    /// `what` is a clause, such as "this cannot be done".
    pub fn not_in_procedure(&self, what: &str) -> Diagnostic {
        let error = self.error(format!("{what} inside a recursion that the search ends"));
        self.inside.into_iter().fold(error, |error, inside| {
            let name = self.program.predicate(inside.predicate).signature();
            error.with_note(format!("how often `{name}` is called is known only at run time"))
        })
    }

    pub fn cannot_pass(&self, predicate: PredicateId, what: &str) -> Diagnostic {
        let name = self.program.predicate(predicate).signature();
        self.error(format!("the search ends the recursion of `{name}`, so it cannot {what}")).with_note(
            "what differs from call to call must be numbers, sets, decision variables, lists of those, or compounds of one form",
        )
    }

    #[cold]
    pub fn out_of_steps(&self) -> Diagnostic {
        let limit = self.budget.limit();
        let error = match self.busiest_predicate() {
            Some((predicate, calls)) => Diagnostic::error(
                if predicate.scope == Scope::Program { predicate.clauses[0].span } else { self.context.site },
                format!(
                    "evaluating the goal takes more than {limit} steps, most of them in `{}`",
                    predicate.signature()
                ),
            )
            .with_note(match calls {
                0..100 => "its tree is too large".into(),
                _ => format!("it was called {calls} times: it may not terminate, or its tree may be too large"),
            }),
            None => self.error(format!("evaluating the goal takes more than {limit} steps")),
        };
        error
            .with_note("a recursion that reads nothing must end by tests that are known at compile time")
            .with_note(
                "alternatives that bind a variable to terms of different forms each get a copy of the goals that use it",
            )
            .with_help("if the goal is right, raise the limit with --max-steps")
    }

    /// The user's own predicate if one has a fair share of the calls, or else the library predicate that they called.
    fn busiest_predicate(&self) -> Option<(&Predicate, u64)> {
        let counts = || self.calls.counts().map(|(id, calls)| (self.program.predicate(id), calls));
        let most = counts().map(|(_, calls)| calls).max()?;
        let own = counts().filter(|(it, _)| it.scope == Scope::Program).max_by_key(|&(_, calls)| calls);
        own.filter(|&(_, calls)| calls > 0 && calls >= most / 100).or_else(|| {
            let running = self.calls.chain(self.context.call).map(|call| self.program.predicate(call.predicate));
            Some((running.take_while(|it| it.scope == Scope::Library).last()?, 0))
        })
    }
}

fn count_of_arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
