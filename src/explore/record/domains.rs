//! The domains of the user's variables, kept as the changes from each node's parent.

use clpzinc_solver_core::MAX_VALUE;

use super::table::Table;
use crate::eval::{Ordinal, show};
use crate::explore::words::truth;
use crate::flatten::{Content, Entry};
use crate::solve::search::Sighting;

/// A domain with more holes is shown by its first ranges and its greatest value.
const MOST_RANGES: usize = 40;

#[derive(Clone, PartialEq, Eq, Hash, Default)]
struct Domain {
    /// The position in `ordinals` of what the numbers stand for.
    ordinal: usize,
    /// The values of a scalar, or the possible members of a set.
    possible: Vec<(i64, i64)>,
    has_more_ranges: bool,
    /// The members that a set is sure to have.
    required: Option<Vec<(i64, i64)>>,
}

#[derive(Default)]
pub struct History {
    table: Table<Domain>,
    ordinals: Vec<Ordinal>,
    /// By node: its parent, and where its changes end.
    nodes: Vec<(Option<u32>, usize)>,
    /// A variable, its domain in the parent, and its domain in the node.
    changes: Vec<[u32; 3]>,
    /// By variable, the domains at the last node.
    current: Vec<u32>,
    scratch: Domain,
}

impl History {
    /// Notes the domains of the next node, and gives the number of those that changed.
    pub fn add(&mut self, parent: Option<u32>, entries: &[Entry], sighting: &Sighting<'_>) -> u32 {
        self.current.resize(entries.len(), u32::MAX);
        self.return_to(parent);
        let first = self.changes.len();
        for (variable, entry) in entries.iter().enumerate() {
            self.read(entry, sighting);
            let new = self.table.number(&self.scratch);
            let old = std::mem::replace(&mut self.current[variable], new);
            if old != new {
                self.changes.push([variable as u32, old, new]);
            }
        }
        self.nodes.push((parent, self.changes.len()));
        (self.changes.len() - first) as u32
    }

    pub fn size(&self) -> usize {
        self.changes.len()
    }

    /// The texts of the domains, and the changes.
    pub fn finish(self) -> (Vec<String>, Vec<[u32; 2]>) {
        let texts = self.table.into_keys().iter().map(|it| it.text(&self.ordinals[it.ordinal])).collect();
        (texts, self.changes.iter().map(|&[variable, _, new]| [variable, new]).collect())
    }

    /// Moves `current` up to a common ancestor, and down from there.
    fn return_to(&mut self, mut target: Option<u32>) {
        let own_changes = |node: u32| {
            let start = node.checked_sub(1).map_or(0, |before| self.nodes[before as usize].1);
            &self.changes[start..self.nodes[node as usize].1]
        };
        let (mut here, mut descent) = ((self.nodes.len() as u32).checked_sub(1), Vec::new());
        while let Some(later) = here.max(target).filter(|_| here != target) {
            let parent = self.nodes[later as usize].0;
            if here > target {
                own_changes(later).iter().for_each(|&[variable, old, _]| self.current[variable as usize] = old);
                here = parent;
            } else {
                descent.push(later);
                target = parent;
            }
        }
        for &[variable, _, new] in descent.into_iter().rev().flat_map(own_changes) {
            self.current[variable as usize] = new;
        }
    }

    fn read(&mut self, entry: &Entry, sighting: &Sighting<'_>) {
        let Sighting { views, domains, .. } = *sighting;
        let domain = &mut self.scratch;
        domain.ordinal = self.ordinals.iter().position(|known| *known == entry.ordinal).unwrap_or_else(|| {
            self.ordinals.push(entry.ordinal.clone());
            self.ordinals.len() - 1
        });
        domain.possible.clear();
        (domain.has_more_ranges, domain.required) = (false, None);
        match &entry.content {
            Content::Int(None, value) => domain.possible.push((*value, *value)),
            Content::Int(Some(var), offset) => {
                let view = views[var.index()];
                let shifted = |(low, high): (i64, i64)| (low.saturating_add(*offset), high.saturating_add(*offset));
                domain.possible.extend(domains.ranges(view).take(MOST_RANGES + 1).map(shifted));
                if let Some(last) = domain.possible.get_mut(MOST_RANGES) {
                    *last = shifted((domains.max(view), domains.max(view)));
                    domain.has_more_ranges = true;
                }
            }
            Content::Float(_) => {}
            Content::Bool(literal) => {
                domain.possible.push(truth(*literal, views, domains).map_or((0, 1), |it| (it.into(), it.into())));
            }
            Content::Set(members) => {
                let required = domain.required.insert(Vec::new());
                for &(member, literal) in members {
                    let truth = truth(literal, views, domains);
                    if truth != Some(false) {
                        append(&mut domain.possible, member);
                    }
                    if truth == Some(true) {
                        append(required, member);
                    }
                }
            }
        }
    }
}

fn append(ranges: &mut Vec<(i64, i64)>, value: i64) {
    match ranges.last_mut() {
        Some((_, high)) if *high + 1 == value => *high = value,
        _ => ranges.push((value, value)),
    }
}

impl Domain {
    fn text(&self, ordinal: &Ordinal) -> String {
        let value = |number: i64| match number {
            MAX_VALUE.. => "infinity".to_owned(),
            _ if number <= -MAX_VALUE => "-infinity".to_owned(),
            _ => show(&ordinal.value(number)),
        };
        let range = |&(low, high): &(i64, i64)| match high.abs_diff(low) {
            0 => value(low),
            1 => format!("{}, {}", value(low), value(high)),
            _ => format!("{}..{}", value(low), value(high)),
        };
        let set = |ranges: &[(i64, i64)]| {
            let mut parts: Vec<String> = ranges.iter().map(range).collect();
            if self.has_more_ranges {
                parts.insert(MOST_RANGES, "…".to_owned());
            }
            format!("{{{}}}", parts.join(", "))
        };
        match (&self.required, &self.possible[..]) {
            (None, [only]) if only.1.abs_diff(only.0) != 1 => range(only),
            (Some(required), possible) if required != possible => format!("{} ⊆ · ⊆ {}", set(required), set(possible)),
            (_, possible) => set(possible),
        }
    }
}
