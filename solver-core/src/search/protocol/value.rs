//! What a search program holds in its registers and its state.

use std::ops::Deref;
use std::sync::Arc;

use smallvec::SmallVec;

/// Integers, the bits of floats, or the ends of a set's ranges. A clone and a tail share the members.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    words: Option<Arc<Vec<i64>>>,
    start: usize,
}

impl From<Vec<i64>> for List {
    fn from(words: Vec<i64>) -> List {
        List { words: Some(Arc::new(words)), start: 0 }
    }
}

impl Deref for List {
    type Target = [i64];

    #[inline]
    fn deref(&self) -> &[i64] {
        self.words.as_ref().map_or(&[], |words| &words[self.start..])
    }
}

impl List {
    pub fn tail(self) -> Option<List> {
        (!self.is_empty()).then(|| List { start: self.start + 1, ..self })
    }

    /// Replaces the members, in the memory of the old ones if nothing else has those.
    #[inline]
    pub fn refill(&mut self, fill: impl FnOnce(&mut Vec<i64>) -> Option<()>) -> Option<()> {
        self.start = 0;
        if let Some(words) = self.words.as_mut().and_then(Arc::get_mut) {
            words.clear();
            return fill(words);
        }
        let mut words = Vec::new();
        fill(&mut words).map(|()| *self = words.into())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Word(i64),
    List(List),
}

/// A place in [`Registers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Word(u32),
    List(u32),
}

/// The values that some registers had.
pub(crate) type Saved = SmallVec<[(u32, Value); 2]>;

#[derive(Default)]
pub(crate) struct Registers {
    pub words: Vec<i64>,
    pub lists: Vec<List>,
}

impl Registers {
    pub fn reserve(&mut self, count: usize) {
        self.words.resize(count.max(self.words.len()), 0);
        self.lists.resize(self.words.len(), List::default());
    }

    #[inline]
    pub fn get(&self, place: Place) -> (u32, Value) {
        match place {
            Place::Word(number) => (number, Value::Word(self.words[number as usize])),
            Place::List(number) => (number, Value::List(self.lists[number as usize].clone())),
        }
    }

    #[inline]
    pub fn set(&mut self, number: u32, value: Value) {
        match value {
            Value::Word(word) => self.words[number as usize] = word,
            Value::List(list) => self.lists[number as usize] = list,
        }
    }

    #[inline]
    pub fn save(&self, places: &[Place]) -> Saved {
        places.iter().map(|&place| self.get(place)).collect()
    }

    #[inline]
    pub fn load(&mut self, saved: &Saved) {
        saved.iter().for_each(|(number, value)| self.set(*number, value.clone()));
    }
}
