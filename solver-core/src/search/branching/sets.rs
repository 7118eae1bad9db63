//! Branching on the members of sets.

use rand::{Rng, RngExt};

use crate::search::branching::value_order::ValueOrder;
use crate::search::branching::variable_order::VariableOrder;
use crate::search::protocol::{Children, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Solver, View};

/// A possible member, and the variable in `0..1` that says whether it is one.
type Member = (i64, View);

/// Branches until every member of `sets` is decided. Each set lists its possible members in ascending order, each with
/// a variable in `0..1` that says whether it is one.
///
/// The orders take the undecided members of a set as its values. The member that `value_order` picks is put into the
/// set first, or left out first by the orders that exclude a value. An order that splits picks the end of the half that
/// it would try first, and [`VariableOrder::Impact`] is [`VariableOrder::FirstFail`].
pub fn label_sets(sets: Vec<Vec<(i64, View)>>, variable_order: VariableOrder, value_order: ValueOrder) -> Strategy {
    Strategy::new(move |layout, next| {
        layout.is_adaptive |= variable_order.is_adaptive() || value_order.is_random();
        layout.add(SetLabelling { sets, variable_order, value_order, undecided: Vec::new() }, next)
    })
}

struct SetLabelling {
    sets: Vec<Vec<Member>>,
    variable_order: VariableOrder,
    value_order: ValueOrder,
    /// Room for the members of one set.
    undecided: Vec<Member>,
}

impl Step for SetLabelling {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let mut best: Option<([i64; 2], Atom)> = None;
        for set in &self.sets {
            self.undecided.clear();
            self.undecided.extend(set.iter().filter(|member| !node.solver.is_fixed(member.1)));
            if self.undecided.is_empty() {
                continue;
            }
            let rank = rank(self.variable_order, &self.undecided, node.solver, &mut node.random);
            if best.is_none_or(|(best_rank, _)| rank < best_rank) {
                best = Some((rank, decision(self.value_order, &self.undecided, &mut node.random)));
            }
        }
        Ok(best.map_or(Flow::Next, |(_, decision)| Flow::Branch(Children::Revisable(decision))))
    }
}

/// The set with the least rank is branched on.
fn rank(order: VariableOrder, undecided: &[Member], solver: &Solver, random: &mut impl Rng) -> [i64; 2] {
    let (size, least, greatest) = (undecided.len() as i64, undecided[0].0, undecided[undecided.len() - 1].0);
    let degree = || undecided.iter().map(|member| solver.degree(member.1) as i64).sum::<i64>();
    let weight = || undecided.iter().map(|member| solver.weighted_degree(member.1) as i64).sum::<i64>();
    match order {
        VariableOrder::Input => [0, 0],
        VariableOrder::FirstFail | VariableOrder::Impact => [size, 0],
        VariableOrder::AntiFirstFail => [-size, 0],
        VariableOrder::Smallest => [least, 0],
        VariableOrder::Largest => [greatest.saturating_neg(), 0],
        VariableOrder::SmallestLargest => [greatest, 0],
        VariableOrder::LargestSmallest => [least.saturating_neg(), 0],
        VariableOrder::Occurrence => [-degree(), 0],
        VariableOrder::MostConstrained => [size, -degree()],
        VariableOrder::MaxRegret => [undecided.get(1).map_or(0, |second| least.saturating_sub(second.0)), 0],
        VariableOrder::DomWDeg => [-weight() / size, size],
        VariableOrder::Random => [random.random(), 0],
    }
}

fn decision(order: ValueOrder, undecided: &[Member], random: &mut impl Rng) -> Atom {
    use ValueOrder::{Max, Median, Middle, NotMax, NotMedian, NotMin, NotRandom, Random, RandomSplit, ReverseSplit};
    let last = undecided.len() - 1;
    let position = match order {
        Max | NotMax | ReverseSplit => last,
        Median | NotMedian => last / 2,
        Middle => {
            let middle = undecided[0].0.midpoint(undecided[last].0);
            (0..=last).min_by_key(|&position| undecided[position].0.abs_diff(middle)).unwrap_or(0)
        }
        Random | NotRandom => random.random_range(0..=last),
        RandomSplit if random.random() => last,
        _ => 0,
    };
    undecided[position].1.equals(i64::from(!matches!(order, NotMin | NotMax | NotMedian | NotRandom)))
}
