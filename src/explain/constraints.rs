//! The two judges of a model's constraints.
//!
//! The [`Switchboard`] flattens once, with a switch before each member, and assumes the switches. Under a switch a
//! constraint narrows no domain while the model is flattened, and some models cannot do without that. Floats need a search
//! that takes no assumptions. For those, the [`Rebuilder`] flattens and solves each set by itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::judge::Judge;
use super::subject::{Selection, Subject};
use crate::flat::{ItemSort, OriginId, VarId};
use crate::flatten::{Excerpt, Treatment};
use crate::solve::proof::{Answer, Effort, Questioned};

/// What the members are.
#[derive(Clone, Copy)]
pub(super) enum Scope<'s> {
    Items,
    Parts,
    /// The parts of these items, while the others of `fixed` hold.
    PartsOf {
        items: &'s [OriginId],
        fixed: &'s [OriginId],
    },
}

pub(super) struct Hearing<'h> {
    pub judge: Box<dyn Judge<OriginId> + 'h>,
    pub members: Vec<OriginId>,
    /// For each item that is known to come to just one part, that part.
    pub sole_parts: FxHashMap<OriginId, OriginId>,
}

impl Scope<'_> {
    pub fn selection(self, members: &[OriginId]) -> Selection {
        match self {
            Scope::Items => Selection { items: members.to_vec(), parts: Vec::new() },
            Scope::Parts => Selection { items: Vec::new(), parts: members.to_vec() },
            Scope::PartsOf { fixed, .. } => Selection { items: fixed.to_vec(), parts: members.to_vec() },
        }
    }

    /// The excerpt in which each member's item has this treatment.
    fn excerpt(self, treatment: Treatment, subject: &Subject) -> Excerpt {
        let Scope::PartsOf { items, .. } = self else { return Excerpt { items: treatment, ..Excerpt::default() } };
        let mut excerpt = subject.excerpt(&self.selection(&[]));
        excerpt.treatments.extend(items.iter().map(|&item| (item, treatment)));
        excerpt
    }
}

pub(super) fn hearing<'h>(subject: &'h mut Subject, scope: Scope<'h>, may_switch: bool) -> Hearing<'h> {
    let treatment = if let Scope::Items = scope { Treatment::Switch } else { Treatment::SwitchEach };
    let Some((Ok(flat), tracker)) = may_switch.then(|| subject.flatten(scope.excerpt(treatment, subject))) else {
        return rebuilding(subject, scope);
    };
    let parts = distinct(tracker.switched.iter().copied());
    let items: Vec<OriginId> = parts.iter().map(|&part| subject.origins.item(part)).collect();
    let mut counts: FxHashMap<OriginId, usize> = FxHashMap::default();
    items.iter().for_each(|&item| *counts.entry(item).or_default() += 1);
    let sole_parts = items.iter().copied().zip(parts.iter().copied()).filter(|(item, _)| counts[item] == 1).collect();
    let members = if let Scope::Items = scope { distinct(items) } else { parts };
    let questioned = (!flat.has_floats()).then(|| Questioned::new(&flat, subject.settings, Effort::MAX));
    let judge: Box<dyn Judge<OriginId>> = match questioned {
        Some(Ok(Some(questioned))) => {
            // A failed model has lost its variables.
            let switches = if tracker.failure.is_some() { FxHashMap::default() } else { tracker.switches };
            let enclosing = switches.keys().filter_map(|&part| subject.origins.get(part).parent).collect();
            Box::new(Switchboard {
                questioned,
                switches,
                enclosing,
                last_work: 0,
                must_stop: Box::new(subject.settings.should_stop()),
            })
        }
        _ => Box::new(Rebuilder { subject, scope, last_work: 0 }),
    };
    Hearing { judge, members, sole_parts }
}

/// The members are found without switches. Flattening ends where it refutes the model, and shows no parts after that, so
/// in a whole model they are its items.
fn rebuilding<'h>(subject: &'h mut Subject, scope: Scope<'h>) -> Hearing<'h> {
    let (scope, treatment) =
        if let Scope::PartsOf { .. } = scope { (scope, Treatment::Post) } else { (Scope::Items, Treatment::Omit) };
    let visited = subject.flatten(scope.excerpt(treatment, subject)).1.visited;
    let is_member = |&part: &OriginId| match scope {
        Scope::PartsOf { items, .. } => items.contains(&subject.origins.item(part)),
        _ => subject.origins.get(part).sort != ItemSort::Declaration,
    };
    let members = distinct(visited.into_iter().filter(is_member));
    Hearing { judge: Box::new(Rebuilder { subject, scope, last_work: 0 }), members, sole_parts: FxHashMap::default() }
}

fn distinct(parts: impl IntoIterator<Item = OriginId>) -> Vec<OriginId> {
    let mut seen = FxHashSet::default();
    parts.into_iter().filter(|&part| seen.insert(part)).collect()
}

struct Switchboard {
    questioned: Questioned,
    /// Those that are not settled.
    switches: FxHashMap<OriginId, VarId>,
    /// The parts that have others with switches within them.
    enclosing: FxHashSet<OriginId>,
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
        // A part that has been dropped still holds wherever one within it does.
        if (is_in || !self.enclosing.contains(&member))
            && let Some(switch) = self.switches.remove(&member)
        {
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
    scope: Scope<'h>,
    last_work: Effort,
}

impl Judge<OriginId> for Rebuilder<'_, '_> {
    fn ask(&mut self, members: &[OriginId], effort: Effort) -> Answer<Vec<OriginId>> {
        let excerpt = self.subject.excerpt(&self.scope.selection(members));
        self.subject.decide(excerpt, effort).map(|refutation| {
            self.last_work = refutation.work;
            members.to_vec()
        })
    }

    fn last_work(&self) -> Effort {
        self.last_work
    }

    fn must_stop(&self) -> bool {
        self.subject.must_stop()
    }
}
