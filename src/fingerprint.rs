//! Hashes so long that two values never share one in practice, and the values need not be kept.

use std::hash::{DefaultHasher, Hash, Hasher};

/// It is the same in every run of one build.
pub fn fingerprint(value: impl Hash) -> u128 {
    let [high, low] = [0u64, 1].map(|salt| {
        let mut hasher = DefaultHasher::new();
        (salt, &value).hash(&mut hasher);
        u128::from(hasher.finish())
    });
    high << 64 | low
}
