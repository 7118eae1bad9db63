//! The two judges of a model's constraints.
//!
//! The [`Switchboard`] flattens once, with a switch before each member, and assumes the switches. Under a switch a
//! constraint narrows no domain while the model is flattened. Some models cannot be flattened without that, and some read
//! the domains and would mean something else. Floats need a search that takes no assumptions. For all those, the
//! [`Rebuilder`] flattens and solves each set by itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::judge::Judge;
use super::subject::Subject;
use crate::flat::{Body, FlatModel, ItemSort, Literal, OriginId, Origins, VarId};
use crate::flatten::{Excerpt, Reflections, Tracker, Treatment};
use crate::solve::proof::{Answer, Effort, Questioned};

/// What the members are.
#[derive(Clone, Copy)]
pub(super) enum Scope<'s> {
    Items,
    Parts,
    /// The parts of `items`, while the other items of `fixed` hold.
    PartsOf {
        items: &'s [OriginId],
        fixed: &'s [OriginId],
    },
}

pub(super) struct Hearing<'h> {
    pub judge: Box<dyn Judge<OriginId> + 'h>,
    /// None of them lies within another.
    pub members: Vec<OriginId>,
    /// For each item that is known to come to just one part, that part.
    pub sole_parts: FxHashMap<OriginId, OriginId>,
    /// Whether each reflection is known to have the value that it has without switches.
    pub is_faithful: bool,
}

/// Gives nothing if the model cannot have switches. `whole` is the tracker of the model without any.
pub(super) fn with_switches<'h>(subject: &'h mut Subject, scope: Scope<'h>, whole: &Tracker) -> Option<Hearing<'h>> {
    let (excerpt, fixed) = match scope {
        Scope::Items => (Excerpt { items: Treatment::Switch, ..Excerpt::default() }, &[][..]),
        Scope::Parts => (Excerpt { items: Treatment::SwitchEach, ..Excerpt::default() }, &[][..]),
        Scope::PartsOf { items, fixed } => {
            let mut excerpt = subject.excerpt(fixed);
            excerpt.treatments.extend(items.iter().map(|&item| (item, Treatment::SwitchEach)));
            (excerpt, fixed)
        }
    };
    let (Ok(mut flat), mut tracker) = subject.flatten(excerpt) else { return None };
    // Flattening ends where it refutes a model, so the whole may not have come to every reflection.
    let has_same_meaning = match whole.failure {
        Some(_) => whole.reflections.is_subset(&tracker.reflections),
        None => whole.reflections == tracker.reflections,
    };
    if !has_same_meaning && !matches!(scope, Scope::PartsOf { .. }) {
        return None;
    }
    let is_faithful = whole.reflections == tracker.reflections;
    if tracker.failure.is_some() {
        // A failed model has lost its variables.
        tracker.switches.clear();
    }
    let parts = indivisible_parts(&tracker, &subject.origins, &mut flat);
    let items: Vec<OriginId> = parts.iter().map(|&part| subject.origins.item(part)).collect();
    let mut counts: FxHashMap<OriginId, usize> = FxHashMap::default();
    items.iter().for_each(|&item| *counts.entry(item).or_default() += 1);
    let sole_parts = items.iter().copied().zip(parts.iter().copied()).filter(|(item, _)| counts[item] == 1).collect();
    let members = if let Scope::Items = scope { distinct(items) } else { parts };
    let judge: Box<dyn Judge<OriginId>> =
        match (!flat.has_floats()).then(|| Questioned::new(&flat, subject.settings, Effort::MAX)) {
            Some(Ok(Some(questioned))) => {
                let switches = members.iter().map(|member| (*member, tracker.switches[member])).collect();
                Box::new(Switchboard {
                    questioned,
                    switches,
                    last_work: 0,
                    must_stop: Box::new(subject.settings.should_stop()),
                })
            }
            _ => Box::new(Rebuilder { subject, fixed, last_work: 0, is_monotone: is_faithful, reflections: None }),
        };
    Some(Hearing { judge, members, sole_parts, is_faithful })
}

/// A part that says something of its own, as a `let` with a variable does, is not taken apart: those within it would
/// not tell the whole story. Their switches are tied to its own.
fn indivisible_parts(tracker: &Tracker, origins: &Origins, flat: &mut FlatModel) -> Vec<OriginId> {
    let speaking: FxHashSet<OriginId> = tracker.switched.iter().copied().collect();
    let mut parts = Vec::new();
    for part in distinct(tracker.switched.iter().copied()) {
        let outermost = origins.lineage(part).filter(|it| speaking.contains(it)).last().unwrap_or(part);
        if outermost == part {
            parts.push(part);
        } else if let (Some(&outer), Some(&own)) = (tracker.switches.get(&outermost), tracker.switches.get(&part)) {
            flat.constraints.push(Body::Clause(Box::new([!Literal::is_true(outer), Literal::is_true(own)])).into());
        }
    }
    parts
}

/// The members are the model's items. With the tracker of the whole model, a set counts as refuted only if it reads
/// the same domains as it does there.
pub(super) fn without_switches<'h>(subject: &'h mut Subject, whole: Option<&'h Tracker>) -> Hearing<'h> {
    let mut visited = subject.flatten(subject.excerpt(&[])).1.visited;
    visited.retain(|&item| subject.origins.get(item).sort != ItemSort::Declaration);
    let reflections = whole.map(|whole| &whole.reflections);
    let judge = Box::new(Rebuilder { subject, fixed: &[], last_work: 0, is_monotone: false, reflections });
    Hearing { judge, members: distinct(visited), sole_parts: FxHashMap::default(), is_faithful: true }
}

fn distinct(parts: impl IntoIterator<Item = OriginId>) -> Vec<OriginId> {
    let mut seen = FxHashSet::default();
    parts.into_iter().filter(|&part| seen.insert(part)).collect()
}

struct Switchboard {
    questioned: Questioned,
    /// Those that are not settled.
    switches: FxHashMap<OriginId, VarId>,
    last_work: Effort,
    must_stop: Box<dyn Fn() -> bool>,
}

impl Judge<OriginId> for Switchboard {
    fn ask(&mut self, members: &[OriginId], effort: Effort) -> Answer<Vec<OriginId>> {
        self.switches.values().for_each(|&switch| self.questioned.avoid(switch));
        let (members, switches): (Vec<OriginId>, Vec<VarId>) =
            members.iter().filter_map(|member| Some((*member, *self.switches.get(member)?))).unzip();
        let before = self.questioned.work();
        self.questioned.ask(&switches, effort).map(|core| {
            self.last_work = self.questioned.work() - before;
            core.into_iter().map(|position| members[position]).collect()
        })
    }

    fn settle(&mut self, member: OriginId, is_in: bool) {
        if let Some(switch) = self.switches.remove(&member) {
            self.questioned.fix(switch, is_in);
        }
    }

    fn last_work(&self) -> Effort {
        self.last_work
    }

    fn must_stop(&self) -> bool {
        (self.must_stop)()
    }
}

struct Rebuilder<'h, 'a> {
    subject: &'h mut Subject<'a>,
    /// They hold in every question.
    fixed: &'h [OriginId],
    last_work: Effort,
    is_monotone: bool,
    /// Those that a refutation may rest on, unless it may on any.
    reflections: Option<&'h Reflections>,
}

impl Judge<OriginId> for Rebuilder<'_, '_> {
    fn ask(&mut self, members: &[OriginId], effort: Effort) -> Answer<Vec<OriginId>> {
        let excerpt = self.subject.excerpt(&[self.fixed, members].concat());
        self.subject.decide(excerpt, effort, self.reflections).map(|refutation| {
            self.last_work = refutation.work;
            members.to_vec()
        })
    }

    fn last_work(&self) -> Effort {
        self.last_work
    }

    fn is_monotone(&self) -> bool {
        self.is_monotone
    }

    fn must_stop(&self) -> bool {
        self.subject.must_stop()
    }
}
