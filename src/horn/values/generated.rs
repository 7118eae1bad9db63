//! The variables that a goal adds to the model.

use clpzinc_solver_core::search::program;

use crate::diagnostics::Result;
use crate::horn::machine::Machine;
use crate::horn::terms::{Functor, GeneratedId, SiteId, Sort, SymbolKind, Term, Traits};
use crate::horn::tree::{Generated, NodeKind, Role};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr};

/// A larger expression gets a name when a logical variable takes it. Otherwise one that is built up
/// step by step, or used twice at each step, would print in quadratic or exponential space.
const LARGEST_UNNAMED: u32 = 48;
/// A declaration costs as much as a few constraints.
const STEPS_PER_VARIABLE: u64 = 4;

impl Machine<'_> {
    /// A new integer variable or a new register, named after `stem`.
    pub fn generate(&mut self, stem: &'static str, role: Role, domain: IntSet) -> Result<(GeneratedId, Term)> {
        self.generate_from(stem, role, domain, None)
    }

    pub fn generate_from(
        &mut self,
        stem: &'static str,
        role: Role,
        domain: IntSet,
        origin: Option<SiteId>,
    ) -> Result<(GeneratedId, Term)> {
        self.spend(STEPS_PER_VARIABLE)?;
        let (id, span) = (GeneratedId(self.generated.len() as u32), self.context.site);
        let name = self.fresh_names.next(stem, self.oracle);
        let register =
            |sort| Traits { has_register: true, is_foreign: sort != Sort::Int, origin, ..Traits::fixed(sort) };
        let traits = match (&role, role.register_sort()) {
            (Role::Definition(value), _) => Traits { size: 1, ..value.traits() },
            (_, None) => Traits::variable(Sort::Int),
            (_, Some(program::Sort::INT)) => register(Sort::Int),
            (_, Some(program::Sort::FLOAT)) => register(Sort::Float),
            (_, Some(program::Sort::SET)) => register(Sort::Set),
            _ => register(Sort::Sequence),
        };
        if traits.sort == Sort::Int {
            self.oracle.declare(name, domain.clone());
        }
        self.generated.push(Generated { name, role, domain, span });
        Ok((id, self.symbol_of(id, traits, Vec::new())))
    }

    /// One that stands for `value`.
    pub fn generate_for(
        &mut self,
        stem: &'static str,
        role: Role,
        domain: IntSet,
        value: &Term,
    ) -> Result<(GeneratedId, Term)> {
        let (id, symbol) = self.generate_from(stem, role, domain, value.traits().origin)?;
        Ok((id, self.symbol_of(id, symbol.traits(), vec![value.clone()])))
    }

    pub fn symbol_of(&self, id: GeneratedId, traits: Traits, parts: Vec<Term>) -> Term {
        let Generated { name, span, .. } = self.generated[id.index()];
        Term::symbol(Expr::identifier(name, span), SymbolKind::Generated(id), traits, parts)
    }

    pub fn name_if_large(&mut self, value: Term) -> Result<Term> {
        let traits = value.traits();
        if traits.size <= LARGEST_UNNAMED || traits.sort != Sort::Int || traits.is_partial {
            return Ok(value);
        }
        let domain = self.domain_of(&value)?;
        let (_, name) = self.generate_for("value", Role::Definition(value.clone()), domain, &value)?;
        Ok(name.typed_as(&self.declared().ordinal(&value)))
    }

    /// An evaluated term for the model to work out, from copies of its registers.
    pub fn in_model(&mut self, term: &Term) -> Result<Term> {
        if self.inside.is_some() && term.traits().is_run_time() {
            return Err(self.not_in_procedure(&format!("`{}` cannot be made into a variable", self.show(term))));
        }
        let term = self.plain(term)?;
        self.always_defined(&term)
    }

    /// MiniZinc would require a partial expression in an annotation to be defined in every branch, so a variable stands
    /// in for it, which equals it only in this one.
    fn always_defined(&mut self, term: &Term) -> Result<Term> {
        let term = term.clone();
        let traits = term.traits();
        match (traits.sort, term.as_compound()) {
            _ if !traits.is_partial => Ok(term),
            (Sort::Int, _) => {
                let domain = self.domain_of(&term)?;
                let (id, proxy) = self.generate("defined", Role::Proxy, domain)?;
                let link = Term::evaluated(Functor::Binary(BinaryOp::Equal), Sort::Bool, [proxy.clone(), term]);
                let was_quiet = std::mem::replace(&mut self.context.is_quiet, true);
                self.emit(NodeKind::Declare(id))?;
                self.emit(NodeKind::Constraint(link))?;
                self.context.is_quiet = was_quiet;
                Ok(proxy)
            }
            (Sort::List, _) if term.is_list() => {
                let members: Result<Vec<Term>> = term.members().map(|member| self.always_defined(&member)).collect();
                Ok(Term::evaluated_list(members?))
            }
            (Sort::Annotation, Some(call)) => {
                let arguments: Result<Vec<Term>> = call.arguments.iter().map(|it| self.always_defined(it)).collect();
                Ok(call.evaluated(Sort::Annotation, false, arguments?))
            }
            _ => Ok(term),
        }
    }
}
