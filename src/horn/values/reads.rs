//! Indexicals: each becomes a step of the search that fixes a new variable.

use std::rc::Rc;

use crate::diagnostics::Result;
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::shared_reads::Reader;
use crate::horn::terms::{Functor, Sort, Term};
use crate::horn::tree::{Generated, Indexical, Node, NodeKind, Read, Role};
use crate::int_set::{INFINITY, IntSet};
use crate::syntax::ast::{BinaryOp, Name};

impl Machine<'_> {
    /// The subject and the rank are evaluated.
    pub fn read(&mut self, indexical: Indexical, subject: &Term, rank: Option<&Term>) -> Evaluation<Term> {
        if let Some(rank) = rank.filter(|rank| rank.traits().sort != Sort::Int) {
            return Err(self.error(format!("dom_nth counts by an integer, not by `{}`", self.show(rank))).into());
        }
        let rank_number = rank.map_or(Some(1), Term::number);
        let is_one_value = subject.number().is_some() || is_search_value(subject);
        match rank_number {
            Some(number) if number < 1 || (number > 1 && is_one_value) => return Err(Stuck::Undefined),
            Some(_) if is_one_value => {
                return Ok(if indexical == Indexical::Card { Term::Int(1) } else { subject.clone() });
            }
            _ => {}
        }
        if let Some(test) = self.test {
            self.test_needs_solver = true;
            let what = format!("the indexical `{}({})`", indexical.name(), self.show(subject));
            return Err(self.needs_solver(&what, test).into());
        }
        if let Some(rank) = rank.filter(|_| self.is_in_open_branch) {
            return self.partial_nth(subject, rank);
        }
        let subject = self.read_search_values(subject)?;
        let (values, ordinal) = match self.last_subject.take() {
            Some((last, values, ordinal)) if last.is_identical(&subject) => (values, ordinal),
            _ => (self.domain_of(&subject)?, self.ordinal_of(&subject)?),
        };
        self.last_subject = Some((subject.clone(), values.clone(), ordinal.clone()));
        let domain = match indexical {
            Indexical::Card => IntSet::range(1, i64::try_from(values.card()).unwrap_or(INFINITY)),
            _ => IntSet::range(values.bounds().0, values.bounds().1),
        };
        let mut operands = vec![self.always_defined(&subject)?];
        operands.extend(rank.map(|rank| self.always_defined(rank)).transpose()?);
        let (target, value) = self.generate("read", Role::Target, domain)?;
        let read = Rc::new(Read { target, indexical, subject: subject.clone(), operands });
        self.reads.insert(target, Rc::clone(&read));
        self.emit(NodeKind::Read(read))?;
        Ok(if indexical == Indexical::Card { value } else { self.typed_as(value, &ordinal) })
    }

    /// `dom_nth` as an expression that is undefined out of range, where the read itself must not fail.
    fn partial_nth(&mut self, subject: &Term, rank: &Term) -> Evaluation<Term> {
        let count = self.read(Indexical::Card, subject, None)?;
        let nearest = self.evaluate(&Term::named("min", [Term::named("max", [rank.clone(), Term::Int(1)]), count]))?;
        self.is_in_open_branch = false;
        let value = self.read(Indexical::DomNth, subject, Some(&nearest));
        self.is_in_open_branch = true;
        let is_in_range = Term::structure(Functor::Binary(BinaryOp::Equal), [rank.clone(), nearest]);
        self.evaluate(&Term::structure(Functor::Access, [Term::list([value?]), Term::named("bool2int", [is_in_range])]))
    }
}

impl Reader for Machine<'_> {
    fn generated(&self) -> &[Generated] {
        &self.generated
    }

    fn without_failure(&mut self, node: &Node, read: &Read) -> Result<([Node; 2], Node)> {
        let (subject, rank) = (&read.operands[0], &read.operands[1]);
        let most = i64::try_from(self.generated[read.target.index()].domain.card()).unwrap_or(INFINITY);
        let (target, count) = self.generate("read", Role::Target, IntSet::range(1, most))?;
        let apply = |name, operands: [Term; 2]| Term::evaluated(Functor::Named(Name::new(name)), Sort::Int, operands);
        let nearest = apply("min", [apply("max", [rank.clone(), Term::Int(1)]), count]);
        let is_in_range =
            Term::evaluated(Functor::Binary(BinaryOp::Equal), Sort::Bool, [rank.clone(), nearest.clone()]);
        let reads = [
            (target, Indexical::Card, vec![subject.clone()]),
            (read.target, Indexical::DomNth, vec![subject.clone(), nearest]),
        ];
        let reads = reads.map(|(target, indexical, operands)| {
            let read = Rc::new(Read { target, indexical, subject: read.subject.clone(), operands });
            self.reads.entry(target).or_insert_with(|| Rc::clone(&read));
            Node { kind: NodeKind::Read(read), ..*node }
        });
        Ok((reads, Node { kind: NodeKind::Constraint(is_in_range), ..*node }))
    }
}

fn is_search_value(term: &Term) -> bool {
    term.traits().has_search_value && !term.traits().has_variable
}
