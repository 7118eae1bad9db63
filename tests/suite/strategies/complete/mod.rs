//! A complete strategy gives the solutions that brute force gives, under any transformer, combinator and flag.
//!
//! `COMPLETE_SEEDS=0..20000` runs those seeds in place of the first few hundred.

mod goals;
mod models;

use std::collections::BTreeSet;
use std::ops::{ControlFlow, Range};
use std::time::Duration;

use clpzinc::{Learning, SolveOptions, Status};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use self::goals::Goals;
use self::models::{Assignment, Model, Symmetry};
use super::run::program;
use crate::support::{Folder, sized};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Promise {
    EachOnce,
    /// One search may repeat what another has found.
    Each,
    /// A solution of each class, or a refusal.
    Classes,
    /// Improving solutions, down to the least cost.
    Optimum,
    AllOptima,
}

/// `A` and `B` are complete goals.
const FRAMES: &[(&str, Promise)] = &[
    (":- A.", Promise::EachOnce),
    (":- A, B.", Promise::EachOnce),
    (":- lds_waves(A, infinity).", Promise::EachOnce),
    (":- lds_waves(A, infinity), B.", Promise::EachOnce),
    (":- A, lds_waves(B, 1000).", Promise::EachOnce),
    (":- dds(A).", Promise::EachOnce),
    (":- dds(A), B.", Promise::EachOnce),
    (":- lds(A, L), L >= 0.", Promise::EachOnce),
    (":- ifthenelse(stat(depth) < 2, A, B).", Promise::Each),
    (":- ifthenelse(stat(nodes) < 4, A, B).", Promise::Each),
    (":- portfolio([A, B]).", Promise::EachOnce),
    (":- hotstart(stat(nodes) < 5, A, B).", Promise::Each),
    (":- geom_restart(A).", Promise::Each),
    (":- for(Most, 1, infinity, limit(stat(discrepancies) < 4 * Most * Most, A)).", Promise::Each),
    (":- sbds(A, SYMMETRIES).", Promise::Classes),
    (":- sbds(A, SYMMETRIES), B.", Promise::Classes),
    (":- lds_waves(sbds(A, SYMMETRIES), infinity).", Promise::Classes),
    ("solve minimize cost; :- A.", Promise::Optimum),
    ("solve maximize -cost; :- A, B.", Promise::Optimum),
    ("solve minimize cost; :- lds_waves(A, infinity).", Promise::Optimum),
    (":- lds_waves(A, infinity), bab(cost, B).", Promise::Optimum),
    (":- bab(cost, A).", Promise::Optimum),
    (":- restart_bab(cost, A).", Promise::Optimum),
    (":- dicho(A, cost, -200, 200).", Promise::Optimum),
    (":- probe(stat(nodes) < 4, cost, A, B).", Promise::Optimum),
    ("solve maximize -cost; :- dds(A).", Promise::Optimum),
    ("solve maximize -cost; :- dicho(A, -(-cost), -200, 200).", Promise::Optimum),
    (":- bab(cost, luby_restart(2, A)).", Promise::Optimum),
    (":- adaptive_lns(cost, relax(v), A).", Promise::Optimum),
    ("solve maximize -cost; :- adaptive_lns(-(-cost), relax_window(v), A).", Promise::Optimum),
    (":- minimize(A, cost, -200, 200).", Promise::AllOptima),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Route {
    Direct,
    Compiled,
    Portable,
    Shards,
}

struct Case {
    model: Model,
    text: String,
    promise: Promise,
    expected: Vec<Assignment>,
    options: SolveOptions,
    route: Route,
}

impl Case {
    fn draw(seed: u64) -> Case {
        let random = &mut Random::seed_from_u64(seed);
        let &(frame, promise) = FRAMES.choose(random).unwrap();
        let symmetries =
            if promise == Promise::Classes { &[Symmetry::Mirror, Symmetry::Values][..] } else { &[Symmetry::None] };
        let symmetry = *symmetries.choose(random).unwrap();
        let model = Model::draw(random, symmetry);
        let (mut expected, mut goals) = (model.solutions(), Goals { random, model: &model, clauses: Vec::new() });
        let [mut first, second] = [(); 2].map(|()| goals.goal(if model.is_hard { 1 } else { 2 }));
        let mut goal = frame.replace("SYMMETRIES", symmetries_of(symmetry));
        if symmetry == Symmetry::None && !frame.contains('B') && goals.random.random_bool(0.4) {
            let filter = model.rule(goals.random);
            expected.retain(|solution| filter.allows(solution));
            first = format!("({first}, {})", model.constraint(filter));
        }
        goal = goal
            .chars()
            .map(|it| match it {
                'A' => first.clone(),
                'B' => second.clone(),
                _ => it.into(),
            })
            .collect();
        let text = format!("{}{MIRROR}\n{}\n{goal}\n", model.text(), goals.clauses.join("\n"));
        let mut options = SolveOptions::default();
        (options.all_solutions, options.non_unique, options.seed) = (true, true, seed);
        // So that a search that never ends is named.
        options.time_limit = Some(Duration::from_secs(60));
        options.learning = *[Learning::Auto, Learning::On, Learning::On, Learning::Off].choose(random).unwrap();
        (options.free_search, options.threads) = (random.random_ratio(1, 5), random.random_range(0..=2));
        let routes =
            [[Route::Direct; 5], [Route::Direct, Route::Compiled, Route::Compiled, Route::Portable, Route::Shards]];
        let route = *routes.as_flattened().choose(random).unwrap();
        // The portable form of a recursion over a large model only runs into the limit on steps.
        let route = if route == Route::Portable && model.is_hard { Route::Direct } else { route };
        Case { model, text, promise, expected, options, route }
    }

    /// The solutions and whether the search was exhaustive, or else the message.
    fn run(&self) -> Result<(Vec<String>, bool), String> {
        let mut own = program(&self.text).portable(self.route == Route::Portable);
        match self.route {
            Route::Shards => return self.run_shards(),
            Route::Compiled => own = program(&own.to_minizinc().map_err(|message| message.to_string())?.text),
            _ => {}
        }
        let mut found = Vec::new();
        let outcome = own.solve(&self.options, |solution| {
            found.push(solution.text.trim().to_owned());
            ControlFlow::Continue(())
        });
        let status = outcome.map_err(|message| message.to_string())?.status;
        Ok((found, matches!(status, Status::AllSolutions | Status::Optimal | Status::Unsatisfiable)))
    }

    fn run_shards(&self) -> Result<(Vec<String>, bool), String> {
        let (folder, seed) = (Folder::with(&[("test.clpzinc", &self.text)]), self.options.seed.to_string());
        let learning = format!("{:?}", self.options.learning).to_lowercase();
        for shard in ["1/2", "2/2"] {
            let flags = ["-a", "--non-unique", "--json-stream", "-r", &seed, "--learning", &learning, "--shard", shard];
            let run = folder.clpzinc(&[&["solve", "test.clpzinc"], &flags[..]].concat());
            if run.status != Some(0) {
                return Err(run.out + &run.err);
            }
            folder.write(&shard[..1], run.out);
        }
        let merged = folder.clpzinc(&["merge", "1", "2"]);
        let is_exhaustive = merged.out.ends_with("==========\n") || merged.out.ends_with("UNSATISFIABLE=====\n");
        Ok((merged.solutions().into_iter().map(str::to_owned).collect(), is_exhaustive))
    }

    /// Tells whether the goal was accepted.
    fn check(&self) -> Result<bool, String> {
        let (texts, is_exhaustive) = match self.run() {
            Err(message)
                if self.promise == Promise::Classes
                    && ["sbds cannot", "no image"].iter().any(|it| message.contains(it)) =>
            {
                return Ok(false);
            }
            Err(message) if self.route == Route::Portable && message.contains("portable") => return Ok(false),
            outcome => outcome?,
        };
        let parse = |text: &String| text.trim_matches(['[', ']']).split(", ").map(|it| it.parse().unwrap()).collect();
        let mut found: Vec<Assignment> = texts.iter().map(parse).collect();
        let (model, mut expected) = (&self.model, self.expected.clone());
        let costs: Vec<i64> = found.iter().map(|it| model.cost(it)).collect();
        let least = expected.iter().map(|it| model.cost(it)).min();
        let classes = |all: &[Assignment]| all.iter().map(|it| model.class(it)).collect::<BTreeSet<_>>();
        found.sort();
        let are_solutions = found.iter().all(|it| expected.contains(it));
        let holds = match self.promise {
            Promise::EachOnce => found == expected,
            Promise::Each => classes(&found) == classes(&expected),
            Promise::Classes => classes(&found) == classes(&expected) && found.is_sorted_by(|a, b| a < b),
            Promise::Optimum => costs.is_sorted_by(|a, b| a > b) && costs.last().copied() == least,
            Promise::AllOptima => {
                expected.retain(|it| Some(model.cost(it)) == least);
                found == expected
            }
        };
        if holds && are_solutions && is_exhaustive {
            return Ok(true);
        }
        let (count, wanted) = (found.len(), expected.len());
        Err(format!(
            "{count} solutions of {wanted}, exhaustive: {is_exhaustive}, costs {:?} for {least:?}",
            costs.last()
        ))
    }
}

const MIRROR: &str = "mirror(v[I] = V, v[ends - I] = V).";

fn symmetries_of(symmetry: Symmetry) -> &'static str {
    if symmetry == Symmetry::Mirror { "[mirror]" } else { "interchangeable_values(v, dom_array(v))" }
}

fn seeds() -> Range<u64> {
    let given = std::env::var("COMPLETE_SEEDS").unwrap_or(sized("0..40", "0..400").into());
    let (first, end) = given.split_once("..").expect("COMPLETE_SEEDS is a range, such as 0..20000");
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn complete_strategies_agree_with_brute_force() {
    let (mut accepted, mut wrong) = (0, Vec::new());
    for seed in seeds() {
        let case = Case::draw(seed);
        match case.check() {
            Ok(is_accepted) => accepted += usize::from(is_accepted),
            Err(fault) => {
                let SolveOptions { learning, free_search, threads, .. } = case.options;
                println!(
                    "seed {seed}, {:?}, learning {learning:?}, -f {free_search}, -p {threads}: {fault}",
                    case.route
                );
                println!("{}", case.text);
                wrong.push(seed);
            }
        }
    }
    assert!(wrong.is_empty(), "these seeds went wrong: {wrong:?}");
    assert!(accepted * 4 >= seeds().count() * 3, "only {accepted} goals were accepted");
}
