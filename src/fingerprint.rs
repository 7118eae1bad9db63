//! Hashes so long that two values never share one in practice, and the values need not be kept.

use std::hash::{DefaultHasher, Hash, Hasher};

use smallvec::SmallVec;

/// It is the same in every run of one build.
pub fn fingerprint(value: impl Hash) -> u128 {
    let mut hasher = WideHasher::new();
    value.hash(&mut hasher);
    hasher.finish_wide()
}

/// Two hashers with different salts. A value comes in many short writes, which are slow for them, so those are gathered.
#[derive(Clone)]
struct WideHasher {
    halves: [DefaultHasher; 2],
    gathered: SmallVec<[u8; 256]>,
}

impl WideHasher {
    fn new() -> WideHasher {
        let salted = |salt| {
            let mut half = DefaultHasher::new();
            half.write_u64(salt);
            half
        };
        WideHasher { halves: [0, 1].map(salted), gathered: SmallVec::new() }
    }

    fn pass_on(&mut self, more: &[u8]) {
        for half in &mut self.halves {
            half.write(&self.gathered);
            half.write(more);
        }
        self.gathered.clear();
    }

    fn finish_wide(&mut self) -> u128 {
        self.pass_on(&[]);
        let [high, low] = self.halves.each_ref().map(|half| u128::from(half.finish()));
        high << 64 | low
    }
}

impl Hasher for WideHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        if self.gathered.len() + bytes.len() <= self.gathered.inline_size() {
            self.gathered.extend_from_slice(bytes);
        } else {
            self.pass_on(bytes);
        }
    }

    fn finish(&self) -> u64 {
        self.clone().finish_wide() as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Shards carry a fingerprint, and one that is run again must still merge with those that were stored.
    #[test]
    fn gathering_leaves_the_hash_as_it_is() {
        for length in [0, 1, 30, 31, 32, 255, 256, 257, 1000] {
            let value = ("x".repeat(length), (0..length).map(|number| (true, number)).collect::<Vec<_>>(), 7u128);
            let [high, low] = [0u64, 1].map(|salt| {
                let mut hasher = DefaultHasher::new();
                (salt, &value).hash(&mut hasher);
                u128::from(hasher.finish())
            });
            assert_eq!(fingerprint(&value), high << 64 | low, "{length}");
        }
    }
}
