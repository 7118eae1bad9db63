//! Float variables at run time. The search sees one as the integer that it holds, its rank.

use clpzinc_solver_core::search::program::{Function, Op, Read};

use crate::diagnostics::Result;
use crate::horn::machine::Machine;
use crate::horn::terms::{Sort, SymbolKind, Term, Traits};
use crate::syntax::ast::{BinaryOp, Expr};

/// Whether it is a float of the model, with no run-time value in it.
fn is_float_variable(term: &Term) -> bool {
    let traits = term.traits();
    traits.sort == Sort::Float && traits.has_variable && !traits.is_run_time()
}

impl Machine<'_> {
    /// `None` unless it is a bound of a float.
    pub(super) fn read_float(&mut self, read: Read, subject: &Term) -> Result<Option<Term>> {
        match read {
            Read::Min | Read::Max if is_float_variable(subject) => {
                let rank = self.rank_variable(subject)?;
                Ok(Some(Term::run(Op::Function(Function::OfRank), Sort::Float, [self.look_at(read, &rank, None)?])))
            }
            Read::Min | Read::Max if !subject.traits().has_variable => Ok(Some(subject.clone())),
            _ => Ok(None),
        }
    }

    /// The sides of a comparison, as ranks if it bounds a float by a run-time value.
    pub fn ranked(&mut self, operator: BinaryOp, sides: (Term, Term)) -> Result<(Term, Term)> {
        use BinaryOp::{Equal, Greater, GreaterEqual, Less, LessEqual};
        let is_value = |term: &Term| term.traits().is_run_time_value() && term.traits().sort.is_number();
        let rank_of = |value: Term| Term::run(Op::Function(Function::Rank), Sort::Int, [value]);
        Ok(match sides {
            _ if !matches!(operator, Less | LessEqual | Greater | GreaterEqual | Equal) => sides,
            (left, right) if is_float_variable(&left) && is_value(&right) => {
                (self.rank_variable(&left)?, rank_of(right))
            }
            (left, right) if is_value(&left) && is_float_variable(&right) => {
                (rank_of(left), self.rank_variable(&right)?)
            }
            _ => sides,
        })
    }

    fn rank_variable(&mut self, float: &Term) -> Result<Term> {
        if self.is_portable {
            return Err(self
                .error("there is no portable form of a float that is read or split at run time")
                .with_help("use `float_search`, or `clpzinc solve` without --solver and --portable"));
        }
        if float.traits().is_partial {
            return Err(self
                .error(format!("`{}` may be undefined, so it has no bounds", self.show(float)))
                .with_help("give it a name in the model"));
        }
        let site = self.context.site;
        let expr = Expr::call("clpzinc_rank", vec![float.to_expr(site)?], site);
        Ok(Term::symbol(expr, SymbolKind::Opaque, Traits { sort: Sort::Int, ..float.traits() }, vec![float.clone()]))
    }
}
