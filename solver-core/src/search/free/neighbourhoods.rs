//! What a round keeps of the last solution, and how that adapts to what has worked (Ropke and Pisinger, 2006).

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::bandit::Bandit;
use crate::{Atom, Solver, View};

const FIRST_SIZE: Size = Size { share: 0.15, step: 1.5 };
const STEP_DECAY: f64 = 0.8;
const LEAST_STEP: f64 = 1.12;
/// The weight of the latest gain in the mean.
const GAIN_SMOOTHING: f64 = 0.2;

/// The share of the variables that is left open, and the factor by which the next round changes it.
#[derive(Clone, Copy)]
struct Size {
    share: f64,
    step: f64,
}

/// Which variables are left open.
#[derive(Clone, Copy, Debug)]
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

/// What is kept of the others.
#[derive(Clone, Copy, Debug)]
enum Kept {
    Values,
    /// Which of two comes first, so that a schedule can close up (Godard, Laborie and Nuijten, 2005).
    Orders,
}

const KINDS: [(Kept, Shape); 8] = [
    (Kept::Values, Shape::Scattered),
    (Kept::Values, Shape::Window),
    (Kept::Values, Shape::NearValues),
    (Kept::Values, Shape::SameValues),
    (Kept::Values, Shape::Connected),
    (Kept::Orders, Shape::Scattered),
    (Kept::Orders, Shape::Window),
    (Kept::Orders, Shape::NearValues),
];

pub(super) struct Neighbourhoods {
    variables: Vec<View>,
    /// The variables that precedences with a guard join.
    ordered: Vec<View>,
    kinds: Bandit,
    searches: Bandit,
    /// By search and kind.
    sizes: Vec<[Size; KINDS.len()]>,
    /// The recent mean of the rounds that have improved the objective.
    usual_gain: f64,
    search: usize,
    kind: usize,
}

impl Neighbourhoods {
    pub fn new(variables: Vec<View>, searches: usize, solver: &Solver) -> Self {
        let mut ordered: Vec<usize> =
            solver.precedences.iter().flat_map(|it| [it.before.variable(), it.after.variable()]).collect();
        ordered.sort_unstable();
        ordered.dedup();
        let is_usable = |(kept, _): &&(Kept, Shape)| matches!(kept, Kept::Values) || !ordered.is_empty();
        Neighbourhoods {
            variables,
            kinds: Bandit::new(KINDS.iter().filter(is_usable).count()),
            ordered: ordered.into_iter().map(View::of_variable).collect(),
            searches: Bandit::new(searches),
            sizes: vec![[FIRST_SIZE; KINDS.len()]; searches],
            usual_gain: 1.0,
            search: 0,
            kind: 0,
        }
    }

    /// Chooses the next round, and gives the number of its search.
    pub fn draw(&mut self, random: &mut Random) -> usize {
        (self.search, self.kind) = (self.searches.draw(random), self.kinds.draw(random));
        self.search
    }

    fn variables(&self) -> &[View] {
        match KINDS[self.kind].0 {
            Kept::Values => &self.variables,
            Kept::Orders => &self.ordered,
        }
    }

    /// What the round keeps of `solution`, which has each variable's value. What is nearest to the open part comes last.
    pub fn kept(&self, solution: &[i64], solver: &Solver, random: &mut Random) -> Vec<Atom> {
        let value = |view: View| view.image(view.slot.orient(solution[view.variable()]));
        let mut closed = self.nearest_first(value, solver, random);
        closed.reverse();
        closed.truncate(((1.0 - self.sizes[self.search][self.kind].share) * closed.len() as f64) as usize);
        if let Kept::Values = KINDS[self.kind].0 {
            return closed.into_iter().map(|view| view.equals(value(view))).collect();
        }
        let mut ranks = vec![usize::MAX; solution.len()];
        closed.iter().enumerate().for_each(|(rank, view)| ranks[view.variable()] = rank);
        let mut guards = Vec::new();
        for precedence in &solver.precedences {
            let rank = ranks[precedence.before.variable()].max(ranks[precedence.after.variable()]);
            if rank < usize::MAX && precedence.guard.holds_for(solution[precedence.guard.variable()]) {
                guards.push((rank, precedence.guard));
            }
        }
        tiny_sort::stable::sort_by_key(&mut guards, |&(rank, _)| rank);
        guards.into_iter().map(|(_, guard)| guard).collect()
    }

    fn nearest_first(&self, value: impl Fn(View) -> i64, solver: &Solver, random: &mut Random) -> Vec<View> {
        let mut open: Vec<View> = self.variables().iter().copied().filter(|&view| !solver.is_fixed(view)).collect();
        if open.is_empty() {
            return open;
        }
        let start = random.random_range(0..open.len());
        open.rotate_left(start);
        let (centre, shape) = (open[0], KINDS[self.kind].1);
        if !matches!(shape, Shape::Window) {
            open.shuffle(random);
        }
        match shape {
            Shape::Scattered | Shape::Window => {}
            Shape::NearValues => tiny_sort::stable::sort_by_key(&mut open, |&view| value(view).abs_diff(value(centre))),
            Shape::SameValues => {
                let key: u64 = random.random::<u64>() | 1;
                tiny_sort::stable::sort_by_key(&mut open, |&view| {
                    (value(view).cast_unsigned() ^ key).wrapping_mul(key).rotate_left(29).wrapping_mul(key)
                });
            }
            Shape::Connected => {
                let distances = solver.distances_from(centre);
                tiny_sort::stable::sort_by_key(&mut open, |view| distances[view.variable()]);
            }
        }
        open
    }

    /// Notes how the round that was drawn last has ended.
    pub fn note(&mut self, is_exhausted: bool, gain: u64, work: u64) {
        let least = 1.0 / self.variables().len().max(1) as f64;
        let Size { share, step } = &mut self.sizes[self.search][self.kind];
        *share = if is_exhausted { *share * *step } else { *share / *step }.clamp(least, 1.0);
        *step = (1.0 + (*step - 1.0) * STEP_DECAY).max(LEAST_STEP);
        if gain > 0 {
            self.usual_gain += GAIN_SMOOTHING * (gain as f64 - self.usual_gain);
        }
        let reward = (gain as f64 / self.usual_gain).sqrt();
        self.kinds.note(self.kind, reward, work);
        self.searches.note(self.search, reward, work);
    }
}
