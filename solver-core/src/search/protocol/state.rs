//! The values that a search program stores, by name and indices.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::search::protocol::value::Value;

/// A single index below this is a place in an array.
const DENSE_INDICES: i64 = 1 << 20;

pub(crate) type Indices = SmallVec<[i64; 2]>;

#[derive(Clone)]
pub(crate) struct Key {
    pub name: u32,
    pub indices: Indices,
}

#[derive(Default)]
pub(crate) struct State {
    names: Vec<Family>,
}

#[derive(Default)]
struct Family {
    dense: Vec<Option<Value>>,
    sparse: FxHashMap<Indices, Option<Value>>,
}

#[inline]
fn dense_place(indices: &[i64]) -> Option<usize> {
    match *indices {
        [] => Some(0),
        [index @ 0..DENSE_INDICES] => Some(index as usize),
        _ => None,
    }
}

impl State {
    #[inline]
    pub fn get(&self, name: u32, indices: &[i64]) -> Option<&Value> {
        let family = self.names.get(name as usize)?;
        dense_place(indices).map_or_else(|| family.sparse.get(indices), |place| family.dense.get(place))?.as_ref()
    }

    pub fn replace(&mut self, key: &Key, value: Option<Value>) -> Option<Value> {
        if self.names.len() <= key.name as usize {
            self.names.resize_with(key.name as usize + 1, Family::default);
        }
        let family = &mut self.names[key.name as usize];
        let Some(place) = dense_place(&key.indices) else {
            return family.sparse.insert(key.indices.clone(), value).flatten();
        };
        if family.dense.len() <= place {
            family.dense.resize(place + 1, None);
        }
        std::mem::replace(&mut family.dense[place], value)
    }
}
