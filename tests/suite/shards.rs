//! Shards, merged, give the answer of a single run, and no claim that they do not support.

use crate::parallel::{CHEAPEST, FIRST_FAIL, IN_ORDER, STATEFUL, queens, solve};
use crate::support::{CLPZINC, Folder, Run, has_tool};

/// Writes the files `1`, `2` and `3`.
fn run_shards(folder: &Folder, size: u32, flags: &[&str]) {
    for index in ["1", "2", "3"] {
        let run = solve(folder, size, flags, &["--json-stream", "--shard", &format!("{index}/3"), "-p", index]);
        folder.write(index, run.answer());
    }
}

fn merge(folder: &Folder, arguments: &[&str]) -> Run {
    folder.clpzinc(&[&["merge"], arguments].concat())
}

#[test]
fn merged_shards_print_what_a_single_run_prints() {
    let repeating = format!("{IN_ORDER} output [show(q[n])];");
    let dearest = format!("{} output [show(cost div 20)];", CHEAPEST.replace("minimize cost", "maximize -cost"));
    let cases: [(&str, u32, &[&str]); 12] = [
        (IN_ORDER, 8, &["-a"]),
        (IN_ORDER, 10, &[]),
        (IN_ORDER, 3, &[]),
        (&repeating, 8, &["-a"]),
        (&repeating, 8, &["-n", "5"]),
        (FIRST_FAIL, 8, &["-a", "--learning", "off", "--output-mode", "json"]),
        (CHEAPEST, 9, &[]),
        (CHEAPEST, 9, &["-n", "3"]),
        (&dearest, 9, &["-i"]),
        ("", 8, &["-a", "--goal", "labeling_list(q, 1, n)"]),
        ("", 8, &["-a", "--goal", "dichotomy_list(q, 1, n)", "--learning", "off"]),
        ("", 6, &STATEFUL),
    ];
    for (rest, size, flags) in cases {
        let folder = queens(rest);
        run_shards(&folder, size, flags);
        let merged = merge(&folder, &["3", "1", "2"]);
        assert_eq!(merged.answer(), solve(&folder, size, flags, &[]).answer(), "{rest} {flags:?}");
        assert_eq!(merged.err.is_empty(), flags != STATEFUL, "{}", merged.err);
    }
}

#[test]
fn the_shards_of_a_model_without_a_search_divide_its_solutions() {
    let folder = queens("");
    run_shards(&folder, 8, &["-a", "--non-unique"]);
    assert_eq!(merge(&folder, &["1", "2", "3"]).sorted_solutions(), solve(&folder, 8, &["-a"], &[]).sorted_solutions());
    for shard in ["1", "2", "3"] {
        assert!((10..60).contains(&merge(&folder, &[shard]).solutions().len()));
    }
}

#[test]
fn nothing_is_claimed_if_a_shard_is_missing_or_cut_short() {
    let folder = queens(IN_ORDER);
    run_shards(&folder, 8, &["-a"]);
    let single = solve(&folder, 8, &["-a", "--json-stream"], &[]);
    assert_eq!(merge(&folder, &["1", "2", "3", "--json-stream"]).answer(), single.answer());

    let whole = folder.read("2");
    let lines: Vec<&str> = whole.lines().collect();
    let damages = [
        (String::new(), "shard 2 of 3 is missing"),
        (whole[..whole.len() / 2].to_owned(), "shard 2 of 3 is cut short"),
        ([&lines[..1], &lines[2..]].concat().join("\n"), "cut short"),
        (whole.replace("exhausted", "stopped"), "cut short"),
    ];
    for (text, words) in damages {
        folder.write("2", text);
        let merged = merge(&folder, &["1", "2", "3"]);
        assert!(merged.answer().ends_with("----------\n") && merged.err.contains(words), "{merged:?}");
    }

    run_shards(&folder, 3, &[]);
    assert!(!folder.read("1").contains("UNSATISFIABLE"));
    assert_eq!(merge(&folder, &["1", "3"]).answer(), "=====UNKNOWN=====\n");
}

#[test]
fn shards_that_do_not_belong_together_are_refused() {
    let folder = queens(IN_ORDER);
    run_shards(&folder, 6, &["-a"]);
    merge(&folder, &["1", "2", "2"]).assert_refused(&["2/3", "repeated"]);
    let refuse = |text: &str, words: &str| {
        folder.write("other", text);
        merge(&folder, &["1", "2", "other"]).assert_refused(&["`other`", words]);
    };
    let third = |size, flags: &[&str]| solve(&folder, size, flags, &["--json-stream", "--shard", "3/3"]).out;
    refuse(&third(7, &["-a"]), "another model");
    refuse(&third(6, &[]), "other flags");
    refuse(&third(6, &["-a", "--output-mode", "json"]), "other flags");
    refuse(&solve(&folder, 6, &["-a", "--json-stream", "--shard", "3/4"], &[]).out, "one of 4");
    refuse(&solve(&folder, 6, &["-a", "--json-stream"], &[]).out, "in no shard");
    refuse(&folder.read("3").replace("\"format\":1", "\"format\":2"), "format 2");
    folder.write("queens.mzn", folder.read("queens.mzn") + "output [show(q)];");
    refuse(&third(6, &["-a"]), "another model");

    merge(&folder, &["queens.mzn"]).assert_refused(&["no shard"]);
    for shard in ["0/3", "4/3", "1/0", "3"] {
        assert_eq!(solve(&folder, 6, &["--shard", shard], &[]).status, Some(2));
    }
}

/// These streams must be read so for ever.
#[test]
fn format_1_is_read() {
    let streams = r#"
{"type":"shard","format":1,"index":2,"count":2,"pieces":4,"fingerprint":"f","goal":"minimize","onlyBest":false,"limit":null,"unique":true}
{"type":"solution","output":{},"sections":[],"piece":1,"objective":7,"text":"b\n"}
a line of the scheduler's
{"type":"solution","output":{},"sections":[],"piece":3,"objective":4,"text":"d\n","later":true}
{"type":"shardEnd","ending":"exhausted","solutions":2}
{"type":"shard","format":1,"index":1,"count":2,"pieces":4,"fingerprint":"f","goal":"minimize","onlyBest":false,"limit":null,"unique":true}
{"type":"solution","output":{},"sections":[],"piece":0,"objective":9,"text":"a\n"}
{"type":"later"}
{"type":"solution","output":{},"sections":[],"piece":2,"objective":7,"text":"c\n"}
{"type":"shardEnd","ending":"exhausted","solutions":2}
"#;
    let merged = merge(&Folder::with(&[("all", streams)]), &["all"]);
    assert_eq!(merged.answer(), "a\n----------\nb\n----------\nd\n----------\n==========\n");
}

#[test]
fn gnu_parallel_runs_the_shards() {
    if !has_tool("parallel", &["--version"]) {
        return;
    }
    let folder = queens(IN_ORDER);
    let script = r#"seq 5 | parallel -q "$0" solve queens.mzn -D n=8 -a --json-stream --shard {}/5 | "$0" merge -"#;
    let run = Run::of(folder.command("sh", &["-c", script, CLPZINC]).env("PARALLEL_HOME", folder.path("")));
    assert_eq!(run.answer(), solve(&folder, 8, &["-a"], &[]).answer());
}

#[test]
fn a_float_objective_is_shown_and_merged() {
    let model = "var 0..3: k; var 0.0..1.5: x; constraint x <= 0.5 * k; solve maximize x;";
    let folder = Folder::with(&[("m.mzn", model)]);
    let single = folder.clpzinc(&["m.mzn"]);
    assert!(single.answer().ends_with("x = 1.5;\n----------\n==========\n"), "{single:?}");
    assert!(folder.clpzinc(&["m.mzn", "-s"]).answer().contains("%%%mzn-stat: objective=1.5\n"));
    assert!(folder.clpzinc(&["compare", "m.mzn", "--goal", "true"]).answer().contains(" 1.500 "));
    for index in ["1", "2"] {
        folder.write(index, folder.clpzinc(&["m.mzn", "--json-stream", "--shard", &format!("{index}/2")]).answer());
    }
    assert_eq!(merge(&folder, &["1", "2"]).answer(), single.answer());
    folder.write("m.mzc.mzn", r#"float: x; float: _objective; output ["\(x + _objective)"];"#);
    assert!(folder.clpzinc(&["m.mzn", "m.mzc.mzn"]).answer().contains("% 3.0\n"));
}
