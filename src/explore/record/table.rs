//! Numbers for things that recur.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Numbers distinct keys from 0, in the order in which they come.
pub struct Table<K>(FxHashMap<K, u32>);

impl<K> Default for Table<K> {
    fn default() -> Self {
        Table(FxHashMap::default())
    }
}

impl<K: Hash + Eq> Table<K> {
    pub fn number<Q: Hash + Eq + ToOwned<Owned = K> + ?Sized>(&mut self, key: &Q) -> u32
    where
        K: Borrow<Q>,
    {
        self.0.get(key).copied().unwrap_or_else(|| {
            let number = self.0.len() as u32;
            self.0.insert(key.to_owned(), number);
            number
        })
    }

    pub fn into_keys(self) -> Vec<K> {
        let mut pairs: Vec<(K, u32)> = self.0.into_iter().collect();
        tiny_sort::stable::sort_by_key(&mut pairs, |pair| pair.1);
        pairs.into_iter().map(|pair| pair.0).collect()
    }
}
