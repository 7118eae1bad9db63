//! Floats as integers in the same order. The kernel's integers have one bit too few for all floats, so those whose size is
//! above 2^511 count as infinite, and those of at most 2^-511 as zero.

const BITS_OF_ZERO: i64 = (1023 - 511) << 52;

/// The rank of positive infinity.
pub const INFINITE_RANK: i64 = 1022 << 52;

/// How many floats lie between zero and `value`, with its sign.
pub fn rank(value: f64) -> i64 {
    debug_assert!(!value.is_nan());
    let size = (value.abs().to_bits() as i64 - BITS_OF_ZERO).clamp(0, INFINITE_RANK);
    if value < 0.0 { -size } else { size }
}

/// The inverse of [`rank`].
pub fn float_of_rank(rank: i64) -> f64 {
    let size = match rank.saturating_abs() {
        0 => return 0.0,
        INFINITE_RANK.. => f64::INFINITY,
        size => f64::from_bits((size + BITS_OF_ZERO) as u64),
    };
    if rank < 0 { -size } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_keep_values_and_their_order() {
        let values = [f64::NEG_INFINITY, -1e150, -0.3, -1e-150, 0.0, 1e-150, 0.1, 1.0, 1e150, f64::INFINITY];
        assert_eq!(values.map(rank).map(float_of_rank), values);
        assert!(values.map(rank).is_sorted());
        assert_eq!(rank(0.3_f64.next_up()), rank(0.3) + 1);
        assert_eq!([1e-200, -1e200].map(rank), [0, -INFINITE_RANK]);
    }
}
