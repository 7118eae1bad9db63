//! Where in the source each flat constraint and variable comes from.
//!
//! Origins form a forest. An item is a root, and below it are the things that it requires one by one: the sides of a
//! conjunction and the instances of a `forall`, also within the user's predicates.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagnostics::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OriginId(u32);

/// The kind of item that an origin lies in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ItemSort {
    Constraint,
    Declaration,
    Objective,
    /// A constraint that the goal has become.
    Goal,
}

/// The name of a generator and the text of its value.
pub type Binding = (Arc<str>, Box<str>);

/// It is the same in each flattening of a model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub parent: Option<OriginId>,
    pub sort: ItemSort,
    pub span: Span,
    /// Those of the generators between the parent and this.
    pub bindings: Arc<[Binding]>,
}

/// Empty unless the model was flattened with a tracker.
#[derive(Clone, Debug, Default)]
pub struct Origins {
    all: Vec<Origin>,
    ids: FxHashMap<Origin, OriginId>,
    names: FxHashMap<OriginId, Arc<str>>,
    pub constraints: Runs,
    pub variables: Runs,
}

/// An origin for each position of a list, as the end of each run of positions that have the same.
#[derive(Clone, Debug, Default)]
pub struct Runs(Vec<(u32, Option<OriginId>)>);

impl Runs {
    pub fn len(&self) -> usize {
        self.0.last().map_or(0, |run| run.0 as usize)
    }

    /// Gives `origin` to the positions from the last known one up to `length`.
    pub fn extend_to(&mut self, length: usize, origin: Option<OriginId>) {
        if length > self.len() {
            self.0.pop_if(|run| run.1 == origin);
            self.0.push((length as u32, origin));
        }
    }

    pub fn at(&self, position: usize) -> Option<OriginId> {
        self.0.get(self.0.partition_point(|run| run.0 as usize <= position))?.1
    }
}

impl OriginId {
    pub fn number(self) -> u32 {
        self.0
    }

    pub fn numbered(number: u32) -> OriginId {
        OriginId(number)
    }
}

impl Origins {
    pub fn intern(&mut self, origin: Origin) -> OriginId {
        *self.ids.entry(origin).or_insert_with_key(|origin| {
            self.all.push(origin.clone());
            OriginId(self.all.len() as u32 - 1)
        })
    }

    pub fn get(&self, id: OriginId) -> &Origin {
        &self.all[id.0 as usize]
    }

    pub fn set_name(&mut self, id: OriginId, name: &str) {
        self.names.insert(id, name.into());
    }

    /// The origin itself, and then those around it up to its item.
    pub fn lineage(&self, id: OriginId) -> impl Iterator<Item = OriginId> {
        std::iter::successors(Some(id), |&id| self.get(id).parent)
    }

    pub fn item(&self, id: OriginId) -> OriginId {
        self.lineage(id).last().unwrap_or(id)
    }

    /// The nearest name that the model gives to it or to something around it.
    pub fn name(&self, id: OriginId) -> Option<&str> {
        self.lineage(id).find_map(|id| self.names.get(&id)).map(|name| &**name)
    }

    /// The values of all the generators around it, outermost first.
    pub fn bindings(&self, id: OriginId) -> Vec<&Binding> {
        let mut bindings: Vec<_> = self.lineage(id).flat_map(|id| self.get(id).bindings.iter().rev()).collect();
        bindings.reverse();
        bindings
    }

    /// As `i = 2, j = 3`, or empty.
    pub fn bindings_text(&self, id: OriginId) -> String {
        self.bindings(id).iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
    }

    /// Where the predicates that it lies in were called, innermost first.
    pub fn calls(&self, id: OriginId) -> Vec<Span> {
        let spans: Vec<Span> = self.lineage(id).map(|id| self.get(id).span).collect();
        let holds = |outer: Span, inner: Span| outer.file == inner.file && outer.to(inner) == outer;
        spans.windows(2).filter(|pair| !holds(pair[1], pair[0])).map(|pair| pair[1]).collect()
    }

    /// Has a diagnostic without a place point at the origin, if there is one.
    pub fn place(&self, diagnostic: Diagnostic, id: Option<OriginId>) -> Diagnostic {
        let Some(id) = id.filter(|_| diagnostic.span().is_none()) else { return diagnostic };
        let Origin { span, sort, .. } = *self.get(id);
        let name = self.name(id).filter(|_| sort == ItemSort::Constraint).map(|name| format!("in \"{name}\""));
        let values = Some(self.bindings_text(id)).filter(|text| !text.is_empty()).map(|text| format!("where {text}"));
        let label: Vec<String> = name.into_iter().chain(values).collect();
        let placed = diagnostic.or_at(span);
        let placed = if label.is_empty() { placed } else { placed.with_label(span, label.join(", ")) };
        self.calls(id).into_iter().fold(placed, |placed, call| placed.with_label(call, "called from here"))
    }
}
