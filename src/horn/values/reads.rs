//! Indexicals: each becomes a step of the search that fixes a new variable.

use std::rc::Rc;

use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::terms::{Sort, Term};
use crate::horn::tree::{Indexical, NodeKind, Read, Role};
use crate::int_set::{INFINITY, IntSet};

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
        self.emit(NodeKind::Read(Rc::new(Read { target, indexical, subject: subject.clone(), operands })))?;
        Ok(if indexical == Indexical::Card { value } else { self.typed_as(value, &ordinal) })
    }
}

fn is_search_value(term: &Term) -> bool {
    term.traits().has_search_value && !term.traits().has_variable
}
