//! The variables of the compiled model by name: the user's, and those that the goal added.

use clpzinc_solver_core::{Atom, Domains, View};
use rustc_hash::{FxHashMap, FxHashSet};

use super::decision::{comparison_text, float_comparison_text, seen_through, truth_under};
use crate::eval::show;
use crate::flat::{self, Literal, VarId};
use crate::flatten::{Content, Entry};
use crate::syntax::ast::{Item, ItemKind, Name};

pub struct Variables {
    /// The floats come last.
    own: Vec<Entry>,
    generated: FxHashMap<Name, (Option<VarId>, i64)>,
    /// By the kernel's variable, the one of `own` that names it best, and which of its members that is.
    namesakes: FxHashMap<usize, (usize, usize)>,
}

fn is_float(entry: &Entry) -> bool {
    matches!(entry.content, Content::Float(_))
}

impl Variables {
    pub(super) fn new(entries: Vec<Entry>, generated: &[Item]) -> Variables {
        let generated: FxHashSet<Name> = generated
            .iter()
            .filter_map(|item| if let ItemKind::Declaration(it) = &item.kind { Some(it.name) } else { None })
            .collect();
        let (generated, mut own): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|it| generated.contains(&it.declaration));
        tiny_sort::stable::sort_by_key(&mut own, is_float);
        let integers = generated.into_iter().filter_map(|entry| match entry.content {
            Content::Int(var, offset) => Some((entry.declaration, (var, offset))),
            _ => None,
        });
        Variables { own, generated: integers.collect(), namesakes: FxHashMap::default() }
    }

    /// Learns which variables of the kernel stand for which of the model.
    pub(super) fn bind(&mut self, views: &[View]) {
        let mut order: Vec<usize> = (0..self.own.len()).collect();
        tiny_sort::stable::sort_by_key(&mut order, |&index| {
            (self.own[index].is_defined, !matches!(self.own[index].content, Content::Int(..)))
        });
        for index in order {
            let mut name = |var: VarId, member| {
                self.namesakes.entry(views[var.index()].variable()).or_insert((index, member));
            };
            match &self.own[index].content {
                Content::Int(Some(var), _)
                | Content::Float(var)
                | Content::Bool(Literal::Atom(flat::Atom { var, .. })) => name(*var, 0),
                Content::Set(members) => {
                    for (member, (_, literal)) in members.iter().enumerate() {
                        if let Literal::Atom(atom) = literal {
                            name(atom.var, member);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// The variables that the user's model declares, but for the floats.
    pub fn own(&self) -> &[Entry] {
        &self.own[..self.own.partition_point(|entry| !is_float(entry))]
    }

    /// The flat variables that those are made of.
    pub fn own_flat(&self) -> Vec<VarId> {
        let of_literal = |literal: Literal| if let Literal::Atom(atom) = literal { Some(atom.var) } else { None };
        let of_entry = |entry: &Entry| match &entry.content {
            Content::Int(var, _) => Vec::from_iter(*var),
            Content::Bool(literal) => Vec::from_iter(of_literal(*literal)),
            Content::Set(members) => members.iter().filter_map(|member| of_literal(member.1)).collect(),
            Content::Float(_) => Vec::new(),
        };
        self.own().iter().flat_map(of_entry).collect()
    }

    /// The one of [`own`](Self::own) that a variable of the kernel stands for.
    pub(super) fn position(&self, variable: usize) -> Option<usize> {
        self.namesakes.get(&variable).map(|namesake| namesake.0).filter(|&index| !is_float(&self.own[index]))
    }

    /// Whether a variable of the kernel stands for one of the user's.
    pub(super) fn names(&self, variable: usize) -> bool {
        self.namesakes.contains_key(&variable)
    }

    /// The flat variable of a generated integer, and what is to be added to it.
    pub(super) fn flat(&self, generated: Name) -> Option<(VarId, i64)> {
        self.generated.get(&generated).and_then(|&(var, offset)| Some((var?, offset)))
    }

    pub(super) fn value(&self, generated: Name, views: &[View], domains: &Domains) -> Option<i64> {
        let &(var, offset) = self.generated.get(&generated)?;
        var.map_or(Some(0), |var| domains.value(views[var.index()]))?.checked_add(offset)
    }

    /// The decision as a constraint on one of the user's variables.
    pub(super) fn describe(&self, decision: Atom, views: &[View]) -> Option<String> {
        let &(index, member) = self.namesakes.get(&decision.variable())?;
        let Entry { name, content, ordinal, .. } = &self.own[index];
        let holds = |atom: flat::Atom| truth_under(seen_through(decision, atom.var, views), atom);
        match content {
            Content::Int(Some(var), offset) => {
                Some(comparison_text(name, seen_through(decision, *var, views), *offset, ordinal))
            }
            Content::Float(var) => Some(float_comparison_text(name, seen_through(decision, *var, views))),
            Content::Bool(Literal::Atom(atom)) => Some(format!("{name} = {}", holds(*atom))),
            Content::Set(members) => {
                let (value, Literal::Atom(atom)) = members[member] else { return None };
                let membership = format!("{} in {name}", show(&ordinal.value(value)));
                Some(if holds(atom) { membership } else { format!("not ({membership})") })
            }
            _ => None,
        }
    }
}
