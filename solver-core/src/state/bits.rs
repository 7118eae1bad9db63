//! Words as sets of up to 64 numbers.

/// The lowest `count` bits, for a count in 1..=64.
#[inline]
pub(crate) fn low_bits(count: i64) -> u64 {
    u64::MAX >> (64 - count)
}

/// The positions of the bits that are set, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(position)
    })
}
