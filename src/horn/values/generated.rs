//! The variables that a goal adds to the model.

use crate::diagnostics::Result;
use crate::eval::Ordinal;
use crate::horn::machine::Machine;
use crate::horn::terms::{Functor, GeneratedId, Sort, SymbolKind, Term, Traits};
use crate::horn::tree::{Generated, NodeKind, Role};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr, Name};

/// A larger expression gets a name when a logical variable takes it. Otherwise one that is built up
/// step by step, or used twice at each step, would print in quadratic or exponential space.
const LARGEST_UNNAMED: u32 = 48;
/// A declaration costs as much as a few constraints.
const STEPS_PER_VARIABLE: u64 = 4;

impl Machine<'_> {
    /// A new integer variable, named after `stem`.
    pub fn generate(&mut self, stem: &'static str, role: Role, domain: IntSet) -> Result<(GeneratedId, Term)> {
        self.spend(STEPS_PER_VARIABLE)?;
        let (id, span) = (GeneratedId(self.generated.len() as u32), self.context.site);
        let name = self.fresh_names.next(stem, self.oracle);
        self.oracle.declare(name, domain.clone());
        let (traits, parts) = match &role {
            Role::Local | Role::Proxy => (Traits::variable(Sort::Int), Vec::new()),
            Role::Target => (Traits { last_read: Some(id), ..Traits::fixed(Sort::Int) }, Vec::new()),
            Role::Definition(value) => (Traits { size: 1, ..value.traits() }, vec![value.clone()]),
        };
        self.generated.push(Generated { name, role, domain, span });
        Ok((id, Term::symbol(Expr::identifier(name, span), SymbolKind::Generated(id), traits, parts)))
    }

    /// What the values of an evaluated integer stand for.
    pub fn ordinal_of(&mut self, term: &Term) -> Result<Ordinal> {
        Ok(match (term.value(), term.parts()) {
            (Some(value), _) => value.ordinal(),
            (_, Some((Functor::Binary(_) | Functor::Unary(_), _))) => Ordinal::Int,
            _ if matches!(term, Term::Symbol(it) if matches!(it.kind, SymbolKind::Generated(_))) => Ordinal::Int,
            _ => self.oracle.ordinal(&term.to_expr(self.context.site)?).unwrap_or(Ordinal::Int),
        })
    }

    /// A generated variable as a case of an enum, if that is what it stands for.
    pub fn typed_as(&self, integer: Term, ordinal: &Ordinal) -> Term {
        let Ordinal::Enum(enumeration) = ordinal else { return integer };
        let name = Expr::identifier(enumeration.name, self.context.site);
        let cases = Term::symbol(name, SymbolKind::Model(enumeration.name), Traits::fixed(Sort::Other), Vec::new());
        Term::evaluated(Functor::Named(Name::new("to_enum")), Sort::Int, [cases, integer])
    }

    pub fn name_if_large(&mut self, value: Term) -> Result<Term> {
        let traits = value.traits();
        if traits.size <= LARGEST_UNNAMED || traits.sort != Sort::Int || traits.is_partial || traits.has_search_value {
            return Ok(value);
        }
        let domain = self.domain_of(&value)?;
        let (_, name) = self.generate("value", Role::Definition(value.clone()), domain)?;
        let ordinal = self.ordinal_of(&value)?;
        Ok(self.typed_as(name, &ordinal))
    }

    /// An evaluated term for an annotation to use. MiniZinc would require a partial expression there to be defined
    /// in every branch, so a variable stands in for it, which equals it only in this one.
    pub fn always_defined(&mut self, term: &Term) -> Result<Term> {
        let term = self.read_search_values(term)?;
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
