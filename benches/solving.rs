//! The speed of the command, as ratios within one run.
//!
//! `cargo bench --bench solving` runs all parts; `-- gecode`, `-- strategies`, `-- library`, `-- threads` or `-- compiling` runs one.
//! The first needs `minizinc` and `fzn-gecode`, and memory is measured by GNU `time`. `-- korf` takes twenty minutes, and runs only by name.

use std::process::Command;
use std::time::Instant;

const CLPZINC: &str = env!("CARGO_BIN_EXE_clpzinc");
/// Rivals take turns this many times, and the fastest run of each counts.
const ROUNDS: usize = 5;

/// The files, the data, and the flags that both solvers get.
const MODELS: [(&str, &str, &str); 6] = [
    ("queens.mzn", "n=12", "-a"),
    ("magic-series.mzn", "n=80", ""),
    ("golomb.mzn golomb-search.mzn", "n=10", ""),
    ("assignment.mzn assignment-search.mzn", "n=9", ""),
    ("packing.mzn", "n=14", ""),
    ("open-shop.mzn", "n=4", ""),
];

fn main() {
    let parts: [(&str, fn()); 5] = [
        ("gecode", against_gecode),
        ("strategies", strategies),
        ("library", library),
        ("threads", threads),
        ("compiling", compiling),
    ];
    let (flags, chosen): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if flags.iter().any(|flag| flag == "--bench") {
        for (name, run) in parts.iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|it| it == name)) {
            println!("\n{name}");
            run();
        }
        if chosen.iter().any(|it| it == "korf") {
            korf();
        }
    }
}

fn command(program: &str, words: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/models")).args(words.split_whitespace());
    command
}

fn with_goal(words: &str, goal: &str) -> Command {
    let mut command = command(CLPZINC, words);
    command.args(["--goal", goal]);
    command
}

/// The seconds that each command takes, and what it prints.
fn race<const N: usize>(mut rivals: [Command; N]) -> [(f64, String); N] {
    let mut results = [const { (f64::MAX, String::new()) }; N];
    for _ in 0..ROUNDS {
        for (rival, (best, printed)) in rivals.iter_mut().zip(&mut results) {
            let start = Instant::now();
            let output = rival.output().unwrap_or_else(|error| panic!("cannot run {rival:?}: {error}"));
            *best = best.min(start.elapsed().as_secs_f64());
            assert!(output.status.success(), "{rival:?}: {}", String::from_utf8_lossy(&output.stderr));
            *printed = String::from_utf8_lossy(&output.stdout).into_owned();
        }
    }
    results
}

/// The most kilobytes that a command has in memory.
fn peak_memory(measured: &Command) -> f64 {
    let mut time = command("time", "--format %M");
    let output = time.arg(measured.get_program()).args(measured.get_args()).output().expect("GNU time");
    let report = String::from_utf8_lossy(&output.stderr);
    report.lines().last().and_then(|line| line.parse().ok()).unwrap_or_else(|| panic!("{time:?}: {report}"))
}

/// Gecode gets its FlatZinc ready made, and clpzinc starts from the source.
fn against_gecode() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let flat = folder.path().join("model.fzn");
    for (files, data, flags) in MODELS {
        let mut flatten =
            command("minizinc", &format!("--solver gecode -I ../gecode -c --no-output-ozn {files} -D {data}"));
        assert!(
            flatten.arg("--fzn").arg(&flat).output().is_ok_and(|output| output.status.success()),
            "{flatten:?} failed"
        );
        let gecode = || {
            let mut gecode = command("fzn-gecode", flags);
            gecode.arg(&flat);
            gecode
        };
        let own = |learning| command(CLPZINC, &format!("solve {files} -D {data} {flags} --learning {learning}"));
        let [(peer, theirs), (plain, ours), (default, learnt)] = race([gecode(), own("off"), own("auto")]);
        let outline = |text: &str| (text.matches("----------").count(), text.contains("=========="));
        assert!(ours == learnt && outline(&ours) == outline(&theirs), "the answers for {files} differ");
        println!(
            "{files:38} {data:5} Gecode {peer:6.2} s   learning off {:.2}   default {:.2}   memory {:.2}",
            plain / peer,
            default / peer,
            peak_memory(&own("off")) / peak_memory(&gecode())
        );
    }
}

/// One tree, by an annotation and by clauses.
fn strategies() {
    let [splitting, halving] =
        ["int_search(top ++ left, input_order, indomain_split)", "dichotomy_list(top ++ left, 0, longest)"]
            .map(|goal| format!("int_search([area, height], input_order, indomain_min), {goal}"));
    let cases = [
        ("queens.mzn -D n=12 -a", "int_search(q, input_order, indomain_min)", "labeling_list(q, 1, n)"),
        ("queens.mzn -D n=12 -a", "int_search(q, input_order, indomain_min)", "indomain_list(q, 1, n)"),
        ("queens.mzn -D n=12 -a", "int_search(q, input_order, indomain_split)", "dichotomy_list(q, 1, n)"),
        ("queens.mzn picking.clpzinc -D n=12 -a", "int_search(q, first_fail, indomain_min)", "picked(q)"),
        ("queens.mzn picking.clpzinc -D n=12 -a", "int_search(q, first_fail, indomain_min)", "written(q)"),
        ("packing.mzn -D n=16", &splitting, &halving),
    ];
    for (words, annotation, goal) in cases {
        let words = format!("solve --learning off {words}");
        let [(annotation, expected), (clauses, found)] = race([annotation, goal].map(|goal| with_goal(&words, goal)));
        assert_eq!(expected, found);
        println!("{words}\n  {goal}\n  annotation {annotation:6.2} s   clauses {:.2}", clauses / annotation);
    }
    let queens = |goal| with_goal("solve queens.mzn -D n=12 -a", goal);
    let [(all, _), (classes, _)] =
        race([queens("labeling_list(q, 1, n)"), queens("sbds(labeling_list(q, 1, n), square_board(q))")]);
    println!("{:48} labeling   {all:6.2} s   sbds    {:.2}", "solve queens.mzn -D n=12 -a", classes / all);
}

/// The library's searches beside the nearest annotation. Their trees may differ, so it gives the cost of a node too.
fn library() {
    let first_fail = "int_search(q, first_fail, indomain_min)";
    let schedule = "int_search(start, smallest, indomain_min)";
    let cases = [
        ("queens.mzn -D n=13 -a", first_fail, "labeling([ff], q)"),
        ("queens.mzn -D n=13 -a", first_fail, "last_conflict(q, first_fail, try_min)"),
        ("queens.mzn -D n=13 -a", first_fail, "conflict_ordering(q, first_fail, try_min)"),
        ("queens.mzn -D n=13 -a", "int_search(q, dom_w_deg, indomain_min)", "branch(q, dom_over_weight, try_min)"),
        ("project.mzn -D n=1000 -n 1", schedule, "set_times(start, duration)"),
    ];
    let nodes = |printed: &str| -> f64 {
        let count = printed.lines().rev().find_map(|line| line.strip_prefix("%%%mzn-stat: nodes="));
        count.and_then(|count| count.parse().ok()).expect("a count of nodes")
    };
    for (words, annotation, goal) in cases {
        let rivals = || [annotation, goal].map(|goal| with_goal(&format!("solve --learning off -s {words}"), goal));
        let [(annotation, expected), (clauses, found)] = race(rivals());
        let (ratio, [least, memory]) = (clauses / annotation, rivals().map(|rival| peak_memory(&rival)));
        println!(
            "{words}\n  {goal}\n  annotation {annotation:6.2} s   time {ratio:.2}   for each node {:.2}   memory {:.2}",
            ratio * nodes(&expected) / nodes(&found),
            memory / least
        );
    }
}

fn threads() {
    for words in ["queens.mzn -D n=13 -a", "../../examples/square-packing.clpzinc -D n=18"] {
        let solve = |threads| command(CLPZINC, &format!("solve --learning off {words} -p {threads}"));
        let [(one, expected), (two, found)] = race([solve(1), solve(2)]);
        assert_eq!(expected, found);
        println!("{words:48} one thread {one:6.2} s   two are {:.2} times as fast", one / two);
    }
}

/// One run for each size, until one takes more than ten minutes.
fn korf() {
    for n in 16.. {
        let words = format!("solve ../../examples/square-packing.clpzinc korf-sides.mzn -D n={n} -t 600000");
        let start = Instant::now();
        let output = command(CLPZINC, &words).output().expect("the command runs");
        let printed = String::from_utf8_lossy(&output.stdout);
        println!("n={n} {:7.2} s   {}", start.elapsed().as_secs_f64(), printed.lines().next().unwrap_or_default());
        if !printed.contains("----------") {
            return;
        }
    }
}

fn compiling() {
    let sbds = "sbds(labeling_list(q, 1, n), square_board(q))";
    let bits = |n| with_goal(&format!("compile magic-series.mzn -D n={n}"), "labeling_list(often, 0, 1)");
    let [(sbds, _), (small, _), (large, _)] =
        race([with_goal("compile queens.mzn -D n=50", sbds), bits(10_000), bits(100_000)]);
    println!("sbds for 50 queens {sbds:.2} s");
    println!("labeling of 10,000 variables {small:.2} s, of 100,000 {large:.2} s");
}
