//! `set_times` and `least_slack` prove the optima that a plain search does.

use std::ops::ControlFlow;

use clpzinc::{Learning, SolveOptions, Status};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::run::program;
use crate::support::sized;

const MACHINES: &[&str] = &[
    "constraint forall(k in 1..2)(disjunctive([s[i] | i in 1..n where m[i] = k], [d[i] | i in 1..n where m[i] = k]));",
    "constraint forall(i, j in 1..n where i < j /\\ m[i] = m[j] /\\ d[i] * d[j] > 0)(s[i] + d[i] <= s[j] \\/ s[j] + d[j] <= s[i]);",
];

const OBJECTIVES: &[&str] =
    &["max(i in 1..n)(s[i] + d[i])", "sum(i in 1..n)(need[i] * s[i])", "sum(i in 1..n)(max(0, s[i] + d[i] - i))"];

/// Tasks with release dates, deadlines and precedences, on two machines and perhaps a cumulative resource.
fn instance(random: &mut Random) -> String {
    let n = random.random_range(2..=7);
    let mut draw = |low: i64, high: i64| (0..n).map(|_| random.random_range(low..=high)).collect::<Vec<_>>();
    let (durations, machines, needs, releases, deadlines) =
        (draw(0, 5), draw(1, 3), draw(0, 3), draw(-3, 3), draw(6, 40));
    let pairs = (1..=n).flat_map(|i| (1..i).map(move |j| (i, j))).filter(|_| random.random_ratio(1, 6));
    let precedences: String = pairs.map(|(i, j)| format!("constraint s[{i}] + d[{i}] <= s[{j}];")).collect();
    let machines: Vec<i64> = machines.iter().zip(3..).map(|(&it, own)| if it == 3 { own } else { it }).collect();
    let resource = if random.random_bool(0.7) { "constraint cumulative(s, d, need, 4);" } else { "" };
    format!(
        "include \"globals.mzn\"; int: n = {n}; array[1..n] of var -3..30: s;
        array[int] of int: d = {durations:?}; array[int] of int: m = {machines:?}; array[int] of int: need = {needs:?};
        constraint forall(i in 1..n)(s[i] >= {releases:?}[i] /\\ s[i] <= {deadlines:?}[i]); {precedences} {resource} {}
        var int: cost = {}; solve minimize cost; output [show(cost)];",
        MACHINES.choose(random).unwrap(),
        OBJECTIVES.choose(random).unwrap()
    )
}

fn optimum(model: &str, goal: &str, learning: Learning) -> Option<String> {
    let (mut options, mut last) = (SolveOptions::default(), None);
    options.learning = learning;
    let outcome = program(&format!("{model}\n:- {goal}.")).solve(&options, |solution| {
        last = Some(solution.text.trim().to_owned());
        ControlFlow::Continue(())
    });
    let status = outcome.unwrap_or_else(|message| panic!("{message}")).status;
    assert!(matches!(status, Status::Optimal | Status::Unsatisfiable), "{model} {goal}");
    last
}

#[test]
fn the_optima_are_those_of_a_plain_search() {
    for seed in 0..sized(10, 60) {
        let random = &mut Random::seed_from_u64(seed);
        let model = instance(random);
        let expected = optimum(&model, "int_search(s, smallest, indomain_split)", Learning::On);
        for search in ["set_times(s, d)", "least_slack(s, d, m)"] {
            let frame = ["G", "G", "dds(G)", "lds_waves(G, infinity)", "luby_restart(3, G)"].choose(random).unwrap();
            let goal = frame.replace('G', search);
            for learning in [Learning::On, Learning::Off] {
                assert_eq!(optimum(&model, &goal, learning), expected, "{model}\n{goal}, {learning:?}");
            }
        }
    }
}

#[test]
fn durations_and_machines_may_be_decisions() {
    let model = "array[0..3] of var 0..20: s; array[0..3] of var 1..2: m; array[0..3] of var 1..6: d;
        constraint forall(i in 0..3)(d[i] = (i + 1) div m[i] + m[i]);
        constraint forall(i, j in 0..3 where i < j)(m[i] = m[j] -> s[i] + d[i] <= s[j] \\/ s[j] + d[j] <= s[i]);
        var int: cost = max(i in 0..3)(s[i] + d[i]); solve minimize cost; output [show(cost)];";
    let expected = optimum(model, "true", Learning::Off);
    for goal in ["least_slack(s, d, m)", "label(m), set_times(s, d)"] {
        assert_eq!(optimum(model, goal, Learning::On), expected, "{goal}");
    }
}
