//! Draws one of several options, the more often the more it has lately gained for its work.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// What is left of an option's record each time that it is tried.
const MEMORY: f64 = 0.95;
/// One draw in so many takes the option that has had the least work, whatever it has gained.
const EXPLORATION: u32 = 4;
/// What a try without success is worth, so that of two such options the cheaper is preferred.
const CONSOLATION: f64 = 0.01;

#[derive(Clone, Copy)]
struct Record {
    reward: f64,
    work: f64,
    total_work: u64,
}

pub(super) struct Bandit(Vec<Record>);

impl Bandit {
    pub fn new(options: usize) -> Bandit {
        Bandit(vec![Record { reward: 1.0, work: 1.0, total_work: 0 }; options])
    }

    pub fn draw(&self, random: &mut Random) -> usize {
        let rate = |record: &Record| record.reward / record.work;
        if random.random_ratio(1, EXPLORATION) {
            return (0..self.0.len()).min_by_key(|&option| self.0[option].total_work).unwrap_or(0);
        }
        let mut rest = random.random::<f64>() * self.0.iter().map(rate).sum::<f64>();
        let is_drawn = |record: &Record| {
            rest -= rate(record);
            rest <= 0.0
        };
        self.0.iter().position(is_drawn).unwrap_or(0)
    }

    pub fn note(&mut self, option: usize, reward: f64, work: u64) {
        let record = &mut self.0[option];
        record.reward = record.reward * MEMORY + reward.max(CONSOLATION);
        record.work = record.work * MEMORY + work as f64;
        record.total_work += work;
    }
}
