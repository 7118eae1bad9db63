//! The value of `--random-seed`.

use std::fmt;
use std::str::FromStr;

/// Any 64 bits. People write them with a sign, and MiniZinc hands them to a solver without one.
#[derive(Clone, Copy, Default)]
pub struct Seed(i128);

impl Seed {
    pub fn bits(self) -> u64 {
        self.0 as u64
    }
}

impl FromStr for Seed {
    type Err = String;

    fn from_str(text: &str) -> Result<Seed, String> {
        let seed = text.parse().ok().filter(|seed| (i64::MIN.into()..=u64::MAX.into()).contains(seed));
        seed.map(Seed).ok_or_else(|| format!("a seed is a whole number from {} to {}", i64::MIN, u64::MAX))
    }
}

impl fmt::Display for Seed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
