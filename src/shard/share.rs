//! Which pieces of a search a process takes.

use std::str::FromStr;

/// Pieces differ greatly in size, and it takes this many for the shares to even out.
const PIECES_PER_SHARD: usize = 64;

/// Every process makes the whole cut, so its cost must stay small.
const MOST_SHARDS: usize = 10_000;

/// One of `count` processes, numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub fn new(index: usize, count: usize) -> Option<Shard> {
        ((1..=count).contains(&index) && count <= MOST_SHARDS).then_some(Shard { index, count })
    }

    /// How many pieces the whole search is cut into, at most.
    pub fn pieces_wanted(self) -> usize {
        self.count * PIECES_PER_SHARD
    }

    /// Pieces are numbered from 0 and dealt out in turn, since neighbours tend to be alike in size.
    pub fn owns(self, piece: usize) -> bool {
        piece % self.count == self.index - 1
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        text.split_once('/')
            .and_then(|(index, count)| Shard::new(index.parse().ok()?, count.parse().ok()?))
            .ok_or_else(|| format!("expected I/N, such as 3/8, with 1 <= I <= N <= {MOST_SHARDS}"))
    }
}
