//! Primitives on decision variables, constraints and the objective.

use std::rc::Rc;

use clpzinc_solver_core::search::program::Op;

use crate::diagnostics::{Result, check_stack};
use crate::eval::{Ordinal, Value};
use crate::horn::lower::Lowering;
use crate::horn::machine::{Equality, Machine};
use crate::horn::primitive::OnDecisions;
use crate::horn::terms::{Functor, Sort, Term, Traits};
use crate::horn::tree::{NodeKind, Role, Values};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Method, UnaryOp};

impl Machine<'_> {
    pub fn on_decisions(&mut self, primitive: OnDecisions, arguments: &[Term]) -> Result<bool> {
        Ok(match primitive {
            OnDecisions::Domain => {
                let bounds = [self.integer("domain", &arguments[1])?, self.integer("domain", &arguments[2])?];
                let bounds = [self.make_reads(&bounds[0])?, self.make_reads(&bounds[1])?];
                self.domain(&arguments[0], &bounds)?
            }
            OnDecisions::Deferred => match self.constraint(&arguments[0])? {
                Term::Bool(holds) => holds,
                constraint => {
                    let constraint = self.postable(&constraint)?;
                    self.emit(NodeKind::Deferred(constraint))?;
                    true
                }
            },
            OnDecisions::Known => {
                let traits = self.traits_of(&arguments[0])?;
                if traits.is_some_and(|it| it.origin.is_some() && it.is_run_time_value()) {
                    return Err(self.error(format!("`{}` is known only at run time here", self.show(&arguments[0]))));
                }
                traits.is_some_and(Traits::is_fixed)
            }
            OnDecisions::Fixed => {
                matches!(self.evaluate_later(&arguments[0]), Ok(Some(value)) if value.traits().is_fixed())
            }
            OnDecisions::RunTime => {
                let value = self.deferring(|machine| machine.settle(&arguments[0]))?;
                let end = value.map(|list| self.end_of(list)).transpose()?.map(|end| end.traits());
                end.is_some_and(|it| it.is_run_time_value() || it.sort == Sort::Sequence)
            }
            OnDecisions::InRegister => {
                let value = self.integer("clpzinc_in_register", &arguments[0])?;
                let register = self.register(&value)?;
                self.equate(&arguments[1], &register, Equality::Match)?
            }
            OnDecisions::Values => self.each_value(arguments)?,
            OnDecisions::IntegerValued => matches!(self.value(&arguments[0])?.traits().sort, Sort::Int | Sort::Bool),
            OnDecisions::Variable => {
                let is_matching = self.match_is_uncertain.is_some();
                self.settle(&arguments[0])?
                    .is_some_and(|it| it.is_single_variable() || (is_generalised_variable(&it) && !is_matching))
            }
            OnDecisions::MentionsVariable => self.constraint_or_value(&arguments[0])?.traits().has_variable,
            OnDecisions::IndexSets => {
                let is_list = |it: &Term| it.is_list() || it.traits().sort == Sort::Sequence;
                let Some(list) = self.settle(&arguments[0])?.filter(is_list) else { return Ok(false) };
                let sets = self.index_sets(&list).map_err(|stuck| self.explain(stuck))?;
                let sets = Term::list(sets.into_iter().map(|set| Term::from_value(&Value::Set(set.into()))));
                self.equate(&arguments[1], &sets, Equality::Match)?
            }
            OnDecisions::Minimizing => {
                self.minimizing(&arguments[0])?;
                true
            }
            OnDecisions::Thinned => self.context.is_thinned,
            OnDecisions::Maximizing => matches!(self.method, Method::Maximize(_)),
            OnDecisions::Optimizing => self.objective.is_some() || !matches!(self.method, Method::Satisfy),
        })
    }

    /// `None` if it takes a step of the search to get its value.
    fn traits_of(&mut self, term: &Term) -> Result<Option<Traits>> {
        Ok(self.evaluate_later(term).map_err(|stuck| self.explain(stuck))?.map(|value| value.traits()))
    }

    /// What is left of a term after the members that it starts with.
    fn end_of(&mut self, mut list: Term) -> Result<Term> {
        while let Some((Functor::Cons, [_, tail])) = list.parts() {
            self.spend(1)?;
            list = self.follow(tail);
        }
        Ok(list)
    }

    fn each_value(&mut self, arguments: &[Term]) -> Result<bool> {
        let (subject, bounds) = (self.integer("labeling", &arguments[0])?, [&arguments[1], &arguments[2]]);
        let [Some(low), Some(high)] = bounds.map(|bound| self.follow(bound).number()) else { return Ok(false) };
        let subject = self.variable_operand(&subject)?;
        self.emit(NodeKind::Values(Rc::new(Values { subject, low, high }))).map(|()| true)
    }

    /// An evaluated integer as one variable of the solver.
    pub fn variable_operand(&mut self, value: &Term) -> Result<Term> {
        let value = self.frozen(value)?;
        let is_variable = Lowering::new(&mut self.operands, &self.generated, false).variable(&value).is_some();
        if is_variable { Ok(value) } else { self.in_model(&value) }
    }

    fn constraint_or_value(&mut self, term: &Term) -> Result<Term> {
        self.condition(term).map_err(|stuck| self.explain(stuck))
    }

    /// The value of an argument that must be an integer, fixed or not.
    pub fn integer(&mut self, predicate: &str, term: &Term) -> Result<Term> {
        let value = self.value(term)?;
        if !matches!(value.traits().sort, Sort::Int | Sort::Bool) {
            return Err(self.error(format!("`{predicate}` needs an integer, not `{}`", self.show(&value))));
        }
        Ok(value)
    }

    fn domain(&mut self, subject: &Term, bounds: &[Term; 2]) -> Result<bool> {
        check_stack(self.context.site)?;
        let Some(subject) = self.settle(subject)? else { return Ok(false) };
        if let Some((element, source)) = subject.as_mapping() {
            let within = Term::binary(
                element.clone(),
                BinaryOp::In,
                Term::binary(bounds[0].clone(), BinaryOp::Range, bounds[1].clone()),
            );
            return self.post(&Term::run(Op::All, Sort::Bool, [Term::mapping(within, source.clone())]));
        }
        if subject.is_list() {
            for member in self.list_argument("domain", &subject)? {
                if !self.domain(&member, bounds)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        let (lows, highs) = (self.domain_of(&bounds[0])?.bounds(), self.domain_of(&bounds[1])?.bounds());
        let (value, (least, most)) = match subject {
            Term::Variable(_) if lows.0 > highs.1 => return Ok(false),
            Term::Variable(variable) => {
                let name = self.bindings.origin(variable).0.as_str().trim_start_matches('_');
                let stem = if name.starts_with(|first: char| first.is_ascii_uppercase()) { name } else { "Local" };
                let (id, local) = self.generate(stem, Role::Local, IntSet::range(lows.0, highs.1))?;
                self.emit(NodeKind::Declare(id))?;
                let ordinal = bounds[0].value().map(|least| least.ordinal()).filter(|it| *it != Ordinal::Bool);
                let local = local.typed_as(&ordinal.unwrap_or(Ordinal::Int));
                self.bindings.bind(variable, local.clone());
                (local, (lows.0, highs.1))
            }
            _ => {
                let value = self.integer("domain", &subject)?;
                let range = if value.traits().is_partial { IntSet::all() } else { self.domain_of(&value)? };
                (value, range.bounds())
            }
        };
        let bound = |relation, bound: &Term| Term::structure(Functor::Binary(relation), [value.clone(), bound.clone()]);
        Ok((least >= lows.1 || self.post(&bound(BinaryOp::GreaterEqual, &bounds[0]))?)
            && (most <= highs.0 || self.post(&bound(BinaryOp::LessEqual, &bounds[1]))?))
    }

    /// A run prints as one optimisation, so it has one objective.
    fn minimizing(&mut self, objective: &Term) -> Result<()> {
        let (objective, site) = (self.integer("minimizing", objective)?, self.context.site);
        if objective.traits().is_run_time() {
            return Err(self.error("an objective cannot depend on a value that is read during the search"));
        }
        let rival = match (self.method, self.objective.clone()) {
            (Method::Minimize(_), _) if self.is_models_objective(&objective) => return Ok(()),
            (Method::Maximize(_), _) if negated(&objective).is_some_and(|it| self.is_models_objective(it)) => {
                return Ok(());
            }
            (Method::Maximize(own), _) if self.is_models_objective(&objective) => {
                let shown = self.show(&objective);
                return Err(self
                    .error(format!("this minimises `{shown}`, but the run already has another objective"))
                    .with_label(own.span, "the other objective")
                    .with_help(format!("to maximise it, minimise `-({shown})`")));
            }
            (Method::Minimize(own) | Method::Maximize(own), _) => own.span,
            (Method::Satisfy, Some((earlier, _))) if earlier.is_identical(&objective) => return Ok(()),
            (Method::Satisfy, Some((_, span))) => span,
            (Method::Satisfy, None) => {
                self.objective = Some((objective, site));
                return Ok(());
            }
        };
        Err(self
            .error(format!("this minimises `{}`, but the run already has another objective", self.show(&objective)))
            .with_label(rival, "the other objective")
            .with_help("`minimize/4` and `maximize/4` can be nested, and used beside a solve item's objective"))
    }

    /// Whether the solve item's expression has this value, as `m[n]` has `m[10]`.
    fn is_models_objective(&mut self, objective: &Term) -> bool {
        let value = self.program.objective.as_ref().and_then(|own| {
            let term = self.instantiate(&own.body, &mut vec![None; own.slots]).ok()?;
            self.peek(&term).ok()?
        });
        value.is_some_and(|value| value.is_identical(objective))
    }
}

fn negated(term: &Term) -> Option<&Term> {
    if let Some((Functor::Unary(UnaryOp::Minus), [operand])) = term.parts() { Some(operand) } else { None }
}

/// Whether it is picked by a register only because several variables have been generalised.
fn is_generalised_variable(term: &Term) -> bool {
    let is_picked = matches!(term.parts(), Some((Functor::Access, [_, indices @ ..])) if indices.iter().all(|it| !it.traits().has_variable));
    is_picked && term.traits().has_variable && term.traits().origin.is_some()
}
