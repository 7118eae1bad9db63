//! Which values of the last solution a round keeps, and how that adapts to what has worked.
//!
//! Each shape has a size of its own, which follows the outcomes of its rounds (Ropke and Pisinger, 2006). The shapes are
//! drawn by their recent gains for the work that they took.

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{Solver, View};

/// The share of the variables that a shape starts by leaving open, and the factor by which one round changes it.
const FIRST_SIZE: f64 = 0.15;
const SIZE_STEP: f64 = 1.12;
/// What is left of a shape's record after each of its rounds.
const MEMORY: f64 = 0.95;
/// One round in so many takes any shape.
const EXPLORATION: u32 = 4;

#[derive(Clone, Copy)]
enum Shape {
    Scattered,
    /// Variables that stand in a row in the model's search.
    Window,
    /// Those with values near one's: tasks at about one time, or the items of a few bins.
    NearValues,
    /// Those with any of a few values.
    SameValues,
    /// Those that small constraints tie to one.
    Connected,
}

struct Record {
    shape: Shape,
    size: f64,
    improvements: f64,
    work: f64,
}

pub(super) struct Neighbourhoods {
    pub variables: Vec<View>,
    records: Vec<Record>,
    current: usize,
    /// Places in `variables`, with those to be kept first.
    pub order: Vec<usize>,
}

impl Neighbourhoods {
    pub fn new(variables: Vec<View>) -> Self {
        let shapes = [Shape::Scattered, Shape::Window, Shape::NearValues, Shape::SameValues, Shape::Connected];
        let records = shapes.map(|shape| Record { shape, size: FIRST_SIZE, improvements: 1.0, work: 1.0 }).into();
        Neighbourhoods { order: (0..variables.len()).collect(), variables, records, current: 0 }
    }

    /// Orders the variables for a new round, and gives the share to leave open. `values` are those of the last solution.
    pub fn draw(&mut self, values: &[i64], solver: &Solver, random: &mut Random) -> f64 {
        self.current = self.drawn_shape(random);
        let (count, order) = (self.variables.len(), &mut self.order);
        order.shuffle(random);
        let centre = order[0];
        match self.records[self.current].shape {
            Shape::Scattered => {}
            Shape::Window => order.sort_unstable_by_key(|&place| (place + count - centre) % count),
            Shape::NearValues => order.sort_by_key(|&place| values[place].abs_diff(values[centre])),
            Shape::SameValues => {
                let key: u64 = random.random::<u64>() | 1;
                order.sort_by_key(|&place| {
                    (values[place].cast_unsigned() ^ key).wrapping_mul(key).rotate_left(29).wrapping_mul(key)
                });
            }
            Shape::Connected => {
                let distances = solver.distances_from(self.variables[centre]);
                order.sort_by_key(|&place| distances[self.variables[place].variable()]);
            }
        }
        order.reverse();
        self.records[self.current].size
    }

    fn drawn_shape(&self, random: &mut Random) -> usize {
        let rate = |record: &Record| record.improvements / record.work;
        if random.random_ratio(1, EXPLORATION) {
            return random.random_range(0..self.records.len());
        }
        let mut rest = random.random::<f64>() * self.records.iter().map(rate).sum::<f64>();
        let is_drawn = |record: &Record| {
            rest -= rate(record);
            rest <= 0.0
        };
        self.records.iter().position(is_drawn).unwrap_or(0)
    }

    /// Notes how the round that was drawn last has ended.
    pub fn note(&mut self, is_exhausted: bool, has_improved: bool, work: u64) {
        let record = &mut self.records[self.current];
        let size = if is_exhausted { record.size * SIZE_STEP } else { record.size / SIZE_STEP };
        record.size = size.clamp(1.0 / self.variables.len() as f64, 1.0);
        record.improvements = record.improvements * MEMORY + if has_improved { 1.0 } else { 0.01 };
        record.work = record.work * MEMORY + work as f64;
    }
}
