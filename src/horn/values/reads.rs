//! Reads of domains. Each stays in its term until that is bound or posted.

use clpzinc_solver_core::search::program::{Op, Read};

use crate::diagnostics::Result;
use crate::eval::{Ordinal, Value};
use crate::horn::lower::Lowering;
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::shapes::position;
use crate::horn::terms::{Functor, Sort, Term};
use crate::int_set::IntSet;
use crate::syntax::ast::{BinaryOp, Expr};

impl Machine<'_> {
    /// `None` if the subject is not of a sort that can be read. The arguments are evaluated.
    pub fn read(&mut self, read: Read, subject: &Term, rank: Option<&Term>) -> Evaluation<Option<Term>> {
        if let Some(rank) = rank.filter(|rank| rank.traits().sort != Sort::Int) {
            return Err(self.error(format!("dom_nth counts by an integer, not by `{}`", self.show(rank))).into());
        }
        let traits = subject.traits();
        let subject = match traits.sort {
            Sort::Set if traits.has_variable && read == Read::Domain => {
                return self.undecided_members(subject).map(Some);
            }
            Sort::Set if !traits.has_variable && read == Read::Domain => return Ok(Some(Term::set(IntSet::empty()))),
            Sort::Optional if traits.has_variable => self.with_absence_as_value(subject),
            Sort::Float => return Ok(self.read_float(read, subject)?),
            sort if sort.is_integral() => subject.clone(),
            _ => return Ok(None),
        };
        match (read, rank.map_or(Some(1), Term::number)) {
            (_, Some(..=0)) => return Err(Stuck::Undefined),
            _ if traits.has_variable => {}
            (_, Some(2..)) => return Err(Stuck::Undefined),
            (Read::Size | Read::Weight, _) => return Ok(Some(Term::Int(1))),
            (Read::Degree, _) => return Ok(Some(Term::Int(0))),
            (Read::Domain, _) => return self.fold(Term::binary(subject.clone(), BinaryOp::Range, subject)).map(Some),
            (_, Some(_)) => return Ok(Some(subject)),
            _ => {}
        }
        let rank = rank.map(|rank| self.valued(rank)).transpose()?;
        let ordinal = match (read, self.declared().ordinal(&subject)) {
            (Read::Size | Read::Weight | Read::Degree | Read::Domain, _)
            | (Read::Min | Read::Max | Read::Nth, Ordinal::Bool) => Ordinal::Int,
            (_, ordinal) => ordinal,
        };
        Ok(Some(self.look_at(read, &subject, rank)?.typed_as(&ordinal)))
    }

    pub fn look_at(&mut self, read: Read, subject: &Term, rank: Option<Term>) -> Result<Term> {
        let sort = if read == Read::Domain { Sort::Set } else { Sort::Int };
        let term = |subject: Term| Term::run(Op::Read(read), sort, [subject].into_iter().chain(rank.clone()));
        let direct = term(subject.clone());
        if Lowering::new(&mut self.operands, &self.generated, false).expr(&direct).is_some() {
            return Ok(direct);
        }
        self.in_model(subject).map(term)
    }

    /// An optional variable as an integer, for which being absent is one less than its least value.
    fn with_absence_as_value(&mut self, optional: &Term) -> Term {
        let absence = Term::Int(self.declared().values(optional).bounds().0.saturating_sub(1));
        let valued = |variable: Term| match variable.value() {
            Some(Value::Absent) => absence.clone(),
            Some(_) => variable,
            None => Term::binary(variable, BinaryOp::Default, absence.clone()),
        };
        match optional.parts().filter(|_| optional.traits().is_run_time()) {
            Some((Functor::Access, [list, indices @ ..])) => {
                let members = Term::evaluated_list(list.members().map(valued).collect::<Vec<_>>());
                Term::evaluated(Functor::Access, Sort::Int, [members, position(list, indices)])
            }
            _ => valued(optional.clone()),
        }
    }

    /// The sides of a comparison, so that an optional variable agrees with what has been read of it.
    pub fn comparable(&mut self, left: Term, right: Term) -> (Term, Term) {
        let is_read = left.traits().is_run_time() || right.traits().is_run_time();
        let mut side = |term: Term, other: &Term| match term.traits() {
            traits if is_read && traits.sort == Sort::Optional && other.traits().sort.is_integral() => {
                self.with_absence_as_value(&term)
            }
            _ => term,
        };
        (side(left.clone(), &right), side(right, &left))
    }

    fn undecided_members(&mut self, set: &Term) -> Evaluation<Term> {
        let (members, ordinal) = self.possible_members(set)?;
        let iterator = self.iterator(members.clone())?;
        let is_member = self.membership(&iterator.clone().typed_as(&ordinal), set)?;
        let is_open = Term::binary(self.look_at(Read::Size, &is_member, None)?, BinaryOp::Greater, Term::Int(1));
        let list = Term::comprehension(iterator.clone(), [[iterator, Term::set(members), is_open]]);
        Ok(Term::run(Op::SetOf, Sort::Set, [list]))
    }

    /// Of a set variable, or of all those among which a run-time value picks.
    fn possible_members(&mut self, set: &Term) -> Evaluation<(IntSet, Ordinal)> {
        let (mut members, mut ordinal) = (IntSet::empty(), Ordinal::Int);
        for candidate in self.candidate_sets(set)?.0 {
            let bound = Expr::call("ub", vec![candidate.to_expr(self.context.site)?], self.context.site);
            if let Some(Value::Set(possible)) = self.fixed_value(&bound)?.value() {
                (members, ordinal) = (members.union(&possible.members), possible.ordinal.clone());
            }
        }
        Ok((members, ordinal))
    }

    /// The set variables that this may be, and the place of the one that it is.
    fn candidate_sets(&mut self, set: &Term) -> Evaluation<(Vec<Term>, Term)> {
        match set.parts() {
            _ if !set.traits().is_run_time() => Ok((vec![set.clone()], Term::Int(1))),
            Some((Functor::Access, [list, indices @ ..])) if list.is_static() => {
                Ok((list.members().collect(), position(list, indices)))
            }
            _ => Err(self.cannot_compute(set).into()),
        }
    }

    /// `member in set` for a set variable, as an access to a list of Booleans.
    pub fn membership(&mut self, member: &Term, set: &Term) -> Evaluation<Term> {
        let ((members, ordinal), (sets, place)) = (self.possible_members(set)?, self.candidate_sets(set)?);
        let (Some(low), Some(high)) = (members.min(), members.max()) else { return Ok(Term::Bool(false)) };
        self.spend(high.abs_diff(low).saturating_add(1).saturating_mul(sets.len() as u64))?;
        let test = |set: &Term, value| Term::binary(Term::from_value(&ordinal.value(value)), BinaryOp::In, set.clone());
        let booleans: Vec<Term> = sets.iter().flat_map(|set| (low..=high).map(|value| test(set, value))).collect();
        let index = if sets.len() == 1 {
            member.untyped().clone().plus(1 - low)
        } else {
            let within = Term::run(Op::Within, Sort::Int, [member.clone(), Term::Int(low), Term::Int(high)]);
            let rows = Term::binary(place.plus(-1), BinaryOp::Multiply, Term::Int(high - low + 1));
            Term::binary(rows, BinaryOp::Add, within.plus(1 - low))
        };
        Ok(Term::evaluated(Functor::Access, Sort::Bool, [Term::evaluated_list(booleans), index]))
    }
}
