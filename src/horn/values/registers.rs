//! Puts values into registers: reads, at the place where they are made, and whatever is worth working out only once.

use clpzinc_solver_core::search::program::{self, Op};

use crate::diagnostics::{Diagnostic, Result};
use crate::horn::lower::Lowering;
use crate::horn::machine::Machine;
use crate::horn::terms::{Compound, Functor, Sort, Term};
use crate::horn::tree::{NodeKind, Role};
use crate::syntax::ast::BinaryOp;

/// A larger value is put into a register when a logical variable takes it.
const LARGEST_INLINE: u32 = 48;

impl Machine<'_> {
    /// To see what the search's machine makes of a term here.
    pub fn lowering(&mut self) -> Lowering<'_> {
        Lowering::new(&mut self.operands, &self.generated, self.inside.is_none())
    }

    /// A new register, which gets a run-time value here. The branch fails if that is undefined, unless it is guarded.
    pub fn register(&mut self, value: &Term) -> Result<Term> {
        if self.is_guarded && value.traits().is_partial && value.traits().sort == Sort::Int {
            self.is_guarded = false;
            let register = self.partial_register(value);
            self.is_guarded = true;
            return register;
        }
        let mut lowering = self.lowering();
        let own = lowering.expr(value).and_then(|expr| lowering.sort(&expr)).filter(|sort| sort.is_value());
        let sort = match own.ok_or_else(|| self.cannot_compute(value))? {
            _ if value.traits().sort.is_integral() => program::Sort::INT,
            _ if value.traits().sort == Sort::Float => program::Sort::FLOAT,
            sort => sort,
        };
        let (domain, ordinal) = (self.declared().values(value), self.declared().ordinal(value));
        let (id, register) = self.generate_for("read", Role::Register(sort), domain, value)?;
        self.emit(NodeKind::Let(id, value.clone()))?;
        Ok(if sort == program::Sort::INT { register.typed_as(&ordinal) } else { register })
    }

    pub fn cannot_compute(&self, value: &Term) -> Diagnostic {
        self.error(format!("the search cannot compute `{}`", self.show(value))).with_note(
            "it knows arithmetic, comparisons, logic, `if`, sets of integers, fixed arrays and comprehensions over numbers",
        )
    }

    /// An evaluated term as a logical variable is to have it: with its reads made.
    pub fn name(&mut self, value: Term) -> Result<Term> {
        let traits = value.traits();
        match traits.sort {
            _ if !traits.is_run_time() => return self.name_if_large(value),
            _ if self.is_deferring => return Ok(value),
            Sort::Sequence => return self.name_list(&value),
            _ => {}
        }
        let value = self.make_reads(&value)?;
        match value.as_compound().filter(|it| it.functor == Functor::Access && traits.has_variable) {
            Some(access) if let Some(picked) = self.with_checked_index(access)? => Ok(picked),
            Some(access) => {
                let arguments = access.arguments.iter().map(|it| self.name_if_costly(it)).collect::<Result<_>>()?;
                Ok(access.with_arguments(arguments))
            }
            None => self.name_if_costly(&value),
        }
    }

    /// A picked variable whose index may be out of range fails here, as it would with a fixed index. So it is known to be
    /// defined wherever it is used.
    fn with_checked_index(&mut self, access: &Compound) -> Result<Option<Term>> {
        let ([list, index], traits) = (&access.arguments[..], access.to_term().traits()) else { return Ok(None) };
        let is_picked =
            list.is_list() && list.is_static() && index.traits().is_run_time_value() && index.traits().is_pure();
        if !is_picked
            || !traits.is_partial
            || traits.sort != Sort::Int
            || self.context.unfolds
            || self.test.is_some()
            || self.is_guarded
        {
            return Ok(None);
        }
        let indices = self.index_sets(list).map_err(|stuck| self.explain(stuck))?.swap_remove(0);
        let (low, high) = indices.members.bounds();
        let within = Term::run(Op::Within, Sort::Int, [index.untyped().clone(), Term::Int(low), Term::Int(high)]);
        let index = self.register(&within)?.typed_as(&indices.ordinal);
        self.value(&Term::structure(Functor::Access, [list.clone(), index])).map(Some)
    }

    fn name_if_costly(&mut self, value: &Term) -> Result<Term> {
        let traits = value.traits();
        let may_name = traits.is_run_time_value() && traits.is_pure() && self.test.is_none();
        let is_scalar = traits.sort.is_number() || traits.sort == Sort::Set;
        let has_loop = || value.has_run_time_part(&mut |part| part.as_comprehension().is_some());
        if may_name && is_scalar && (traits.is_partial || traits.size > LARGEST_INLINE || has_loop()) {
            return self.register(value);
        }
        Ok(value.clone())
    }

    /// Makes the reads in an evaluated term. Those in a comprehension of decisions are made when that is posted.
    pub fn make_reads(&mut self, term: &Term) -> Result<Term> {
        self.freeze(term, false, false)
    }

    /// The same, and it takes the values that search variables and statistics have now.
    pub fn frozen(&mut self, term: &Term) -> Result<Term> {
        let traits = term.traits();
        if traits.sort == Sort::Bool && traits.is_run_time_value() && !traits.is_pure() {
            return self.register(term);
        }
        self.freeze(term, true, false)
    }

    /// A part that `is_optional` stands in a branch of an `if`, and must not fail.
    fn freeze(&mut self, term: &Term, takes_search_values: bool, is_optional: bool) -> Result<Term> {
        term.replace(&mut |part| {
            let traits = part.traits();
            let is_live = traits.has_read || (takes_search_values && traits.has_search_value);
            let Some(compound) = part.as_compound().filter(|it| is_live && it.functor != Functor::Loop) else {
                return Ok(Some(part.clone()));
            };
            if compound.functor == Functor::If && traits.has_variable {
                let parts = compound.arguments.iter().map(|it| self.freeze(it, takes_search_values, true));
                return Ok(Some(compound.with_arguments(parts.collect::<Result<_>>()?)));
            }
            let is_whole = match compound.functor {
                Functor::Run(Op::Read(_) | Op::Random | Op::Statistic(_) | Op::Recall)
                | Functor::Stored(_)
                | Functor::If => true,
                Functor::Binary(BinaryOp::In | BinaryOp::Default) => true,
                Functor::Binary(operator) if operator.precedence() <= BinaryOp::And.precedence() => true,
                _ => compound.arguments.iter().any(|it| it.traits().sort == Sort::Sequence),
            };
            if traits.has_variable || !is_whole || traits.sort == Sort::List {
                return Ok(None);
            }
            if is_optional && traits.is_partial && traits.sort == Sort::Int {
                self.partial_register(part)
            } else {
                self.register(part)
            }
            .map(Some)
        })
    }

    /// An expression over registers that is undefined where the value is.
    fn partial_register(&mut self, value: &Term) -> Result<Term> {
        let is_defined = self.register(&Term::binary(value.clone(), BinaryOp::Equal, value.clone()))?;
        let idle = Term::Int(self.declared().values(value).bounds().0.max(-1));
        let own = self.register(&Term::evaluated(Functor::If, Sort::Int, [is_defined.clone(), value.clone(), idle]))?;
        self.value(&Term::structure(Functor::Access, [Term::list([own]), is_defined.untyped().clone()]))
    }

    /// An evaluated term in MiniZinc's own words, over integer registers.
    pub fn plain(&mut self, term: &Term) -> Result<Term> {
        if !term.traits().is_foreign {
            return Ok(term.clone());
        }
        let plain = term.replace(&mut |part| match part.traits() {
            traits if !traits.is_foreign || self.is_deferring => Ok(Some(part.clone())),
            traits if traits.sort.is_integral() && !traits.has_variable => self.register(part).map(Some),
            _ if matches!(part, Term::Array(..)) => {
                self.plain(&Term::evaluated_list(part.members().collect::<Vec<_>>())).map(Some)
            }
            _ => Ok(part.as_comprehension().map(|_| part.clone())),
        })?;
        if plain.traits().is_foreign {
            return Err(self
                .error(format!("MiniZinc cannot be given `{}`, which only the search can work out", self.show(term))));
        }
        Ok(plain)
    }
}
