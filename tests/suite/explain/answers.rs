//! What `explain` prints.

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::Folder;

fn explained(model: &str, flags: &[&str]) -> String {
    Folder::with(&[("model.mzn", model)]).clpzinc(&[&["explain", "model.mzn"], flags].concat()).answer().to_owned()
}

fn as_json(model: &str, flags: &[&str]) -> Value {
    serde_json::from_str(&explained(model, &[flags, &["--json"]].concat())).unwrap()
}

/// Each as its kind, its text and its values.
fn members(model: &str, flags: &[&str]) -> Vec<String> {
    let explanation = as_json(model, flags);
    let words = |member: &Value| {
        let values = member["values"].as_array().unwrap().iter().map(|it| &it["value"]);
        let words: Vec<_> =
            [&member["kind"], &member["text"]].into_iter().chain(values).flat_map(Value::as_str).collect();
        words.join(" | ")
    };
    explanation["members"].as_array().unwrap().iter().map(words).collect()
}

const CHAIN: &str = r#"enum Person = {Ann, Bob, Cy, Di};
array[Person] of var 1..3: slot;
var 0..100: other;
var int: total = sum(slot);
predicate before(var int: a, var int: b) = a < b /\ b > 0;
constraint :: "order" forall(p in Person where p < Di)(
    before(slot[p], slot[enum_next(Person, p)]));
constraint other > total;
"#;

#[test]
fn a_conflict_is_shown_in_the_source_with_names_values_and_calls() {
    assert_snapshot!(explained(CHAIN, &[]));
}

#[test]
fn whole_items_are_not_taken_apart() {
    assert_snapshot!(explained(CHAIN, &["--whole-items"]));
}

#[test]
fn a_correction_is_shown() {
    let model = "array[1..3] of var 1..5: x;\nconstraint forall(i in 1..3)(x[i] > 2 * i + 1);\nconstraint x[1] > x[2];";
    assert_snapshot!(explained(model, &["--drop"]));
}

#[test]
fn json_has_the_places() {
    let location = |first, last| json!({"filename": "model.mzn", "firstLine": 1, "firstColumn": first, "lastLine": 1, "lastColumn": last});
    let expected = json!({
        "type": "explanation", "verdict": "unsatisfiable", "correction": false, "minimal": true, "listsDeclarations": true,
        "members": [
            {"kind": "domain", "name": "x", "text": "var 1..3: x", "values": [], "location": location(1, 11), "calls": []},
            {"kind": "constraint", "name": "i is 5", "text": "x > i", "values": [{"name": "i", "value": "5"}], "location": location(46, 50), "calls": []},
        ],
    });
    assert_eq!(as_json(r#"var 1..3: x; constraint forall(i in {0, 5})((x > i) :: "i is \(i)");"#, &[]), expected);
}

#[test]
fn a_declaration_is_named_only_where_it_matters() {
    let cycle = "var 1..9: x; var 1..9: y; var 1..2: z; constraint x < y; constraint y < x; constraint z < x;";
    assert_eq!(members(cycle, &[]), ["constraint | x < y", "constraint | y < x"]);
    let unmentioned = "array[1..2] of var int: x; var 0..4: t = sum(x); constraint forall(i in 1..2)(x[i] > i);";
    assert_eq!(
        members(unmentioned, &[]),
        [
            "domain | var 0..4: t = sum(x)",
            "definition | sum(x)",
            "constraint | x[i] > i | 1",
            "constraint | x[i] > i | 2"
        ]
    );
    let alone = "var 1..2: x; var 1..0: y; constraint x > 1;";
    assert_eq!(members(alone, &[]), ["domain | var 1..0: y"]);
    assert_eq!(members(alone, &["--drop"]), ["domain | var 1..0: y"]);
}

#[test]
fn the_objective_takes_part_if_it_must_have_a_value() {
    let model = "var int: i; constraint i > 3; solve minimize [4, 2, 7][i];";
    assert_eq!(members(model, &[]), ["constraint | i > 3", "objective | [4, 2, 7][i]"]);
}

#[test]
fn an_instance_over_variables_is_told_by_its_number() {
    let model = "array[1..3] of var int: x; constraint forall(v in x)(v > 0); constraint x[2] < 0;";
    assert_eq!(members(model, &[]), ["constraint | v > 0 | 2", "constraint | x[2] < 0"]);
}

#[test]
fn a_model_that_needs_its_own_bounds_to_be_flattened_is_explained() {
    let model = "var int: x; var int: y; constraint x in 1..3; constraint y > 0;
        constraint forall(v in dom(x))(x != v \\/ y < 0); constraint y < 9;";
    let found = members(model, &["--whole-items"]);
    assert_eq!(
        found,
        ["constraint | x in 1..3", "constraint | y > 0", "constraint | forall(v in dom(x))(x != v \\/ y < 0)"]
    );
}

#[test]
fn a_function_that_only_claims_to_be_total_hides_nothing() {
    let model = "var int: x; var int: y; constraint x < 0; constraint y = 7; constraint f(x) = 1;
        function var int: f(var int: a) :: promise_total = let { constraint a > 0 } in 1;";
    assert_eq!(members(model, &[]), ["constraint | x < 0", "constraint | f(x) = 1"]);
}

#[test]
fn a_model_that_reads_its_bounds_means_what_it_does_to_solve() {
    let narrowed = "array[1..3] of var 1..3: x; var 1..3: k; constraint k = 2;
        constraint forall(i in 1..ub(k))(x[i] = 1); constraint x[3] = 2;";
    for flags in [&[][..], &["--drop"]] {
        assert_eq!(as_json(narrowed, flags)["verdict"], "satisfiable");
    }
    let read = "var 1..9: x; var int: y; constraint x <= 3; constraint y = ub(x); constraint y > 5;";
    assert_eq!(members(read, &[]), ["constraint | x <= 3", "constraint | y = ub(x)", "constraint | y > 5"]);
    let early = "var 1..9: x; int: most = ub(x); var int: y; constraint x <= 3; constraint y = most; constraint y < 5;";
    assert_eq!(members(early, &[]), ["domain | var 1..9: x", "constraint | y = most", "constraint | y < 5"]);
    let needed = "var int: x; constraint x in 1..3; constraint forall(i in lb(x)..ub(x))(x != i);";
    assert_eq!(members(needed, &["--drop"]), ["constraint | forall(i in lb(x)..ub(x))(x != i)"]);
}

#[test]
fn a_conflict_reads_the_bounds_that_the_model_does() {
    let model = "var 1..3: x; var 1..3: y; constraint x <= 2; constraint y > ub(x); constraint y != 3;";
    let mut found = members(model, &[]);
    found.retain(|member| member.starts_with("constraint"));
    assert_eq!(found, ["constraint | x <= 2", "constraint | y > ub(x)", "constraint | y != 3"]);
}

#[test]
fn each_read_counts_though_another_gives_the_same_bound() {
    for reads in ["forall(i in 1..3)(y[i] >= ub(x[i]))", "sum(i in 1..3)(y[i] >= ub(x[i])) = 3"] {
        let model = format!(
            "var 0..10: a; var 0..10: b; var 0..5: c; array[1..3] of var int: x = [a, b, c];
            array[1..3] of var 0..20: y; var 0..9: p; var 0..9: q;
            constraint b <= 5; constraint {reads}; constraint y[2] <= 7; constraint p < q; constraint q < p;"
        );
        let mut found = members(&model, &[]);
        found.retain(|member| member.starts_with("constraint"));
        assert_eq!(found, ["constraint | p < q", "constraint | q < p"]);
        assert_eq!(members(&model, &["--drop"]).len(), 1);
    }
}

#[test]
fn a_correction_may_keep_a_constraint_for_the_bound_that_it_gives() {
    let model = "var 1..10: x; var 1..10: y; constraint x <= 3; constraint y > ub(x); constraint x >= 5;";
    assert_eq!(members(model, &["--drop"]), ["constraint | x >= 5"]);
    assert_eq!(as_json(model, &["--drop"])["minimal"], true);
    // Flattening fails before it comes to the read.
    let late = "var 1..10: x; var 1..10: y; constraint x <= 3; constraint x >= 5; constraint y > ub(x);";
    assert!(members(late, &["--drop"]) == ["constraint | x >= 5"] || as_json(late, &["--drop"])["minimal"] == false);
}

#[test]
fn to_ask_for_the_indices_of_an_array_reads_no_bounds() {
    let model =
        "array[1..2] of var 1..3: x; constraint x[1] > 3; constraint forall(i in index_set(x))(x[i] > length(x) + 1);";
    let correction = as_json(model, &["--drop"]);
    assert_eq!((correction["members"].as_array().unwrap().len(), &correction["minimal"]), (3, &json!(true)));
}

#[test]
fn a_hard_guess_does_not_hold_up_a_correction() {
    let model = "array[1..30] of var 1..30: x; var bool: b;
        constraint b; constraint b -> forall(i, j in 1..30 where i < j)(x[i] != x[j] /\\ max(x[i], x[j]) < 30);
        constraint not b;";
    assert_eq!(members(model, &["--drop", "--whole-items"]), ["constraint | b"]);
}

#[test]
fn a_forall_under_a_variable_condition_is_quoted_whole() {
    let model = "var 1..3: x; var 1..3: y; constraint forall(i in 1..1 where x > 0)(y > i + 5);";
    assert_eq!(members(model, &[]).pop().unwrap(), "constraint | forall(i in 1..1 where x > 0)(y > i + 5) | 1");
}

#[test]
fn a_member_says_all_that_it_means() {
    let cases = [
        ("let { constraint x > y } in x < y /\\ y > 0", &["x > y", "x < y"][..]),
        ("let { var 2..3: t = x + y } in x > 1 /\\ y > 1", &["let { var 2..3: t = x + y } in x > 1 /\\ y > 1"]),
        ("let { var 1..2: t } in t > 1 /\\ t != 2", &["let { var 1..2: t } in t > 1 /\\ t != 2"]),
        ("small(x) /\\ y > 0", &["small(x)"]),
        ("x < y /\\ (x = y \\/ (x > y /\\ y > 1))", &["x < y", "x = y \\/ (x > y /\\ y > 1)"]),
        ("x = 1 /\\ forall(i in 1..1)(not (x = i))", &["x = 1", "not (x = i) | 1"]),
    ];
    for (constraint, expected) in cases {
        let model = format!(
            "var -9..9: x; var -9..9: y; predicate small(var 1..2: v) = v > 2 /\\ v > 0; constraint {constraint};"
        );
        let found = members(&model, &[]);
        assert_eq!(found.iter().filter_map(|it| it.strip_prefix("constraint | ")).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn an_error_of_the_model_is_reported() {
    let folder = Folder::with(&[("model.mzn", "int: n; var 1..n: x; constraint x > 5;")]);
    folder.clpzinc(&["explain", "model.mzn"]).assert_refused(&["`n` has no value"]);
}

const PAIR: &str = "var 1..3: x; var 1..3: y;\nconstraint x != y;";

#[test]
fn a_goal_that_removes_every_solution_is_pointed_into() {
    assert_snapshot!(explained(PAIR, &["--goal", "x = 1, y <= 3, (y = 1 ; y = x)"]));
    let greedy = ["--goal", "(x = min(x) ; x = max(x)), y = max(x)"];
    assert_eq!(as_json(PAIR, &greedy)["verdict"], "removed by goal");
    assert_eq!(members(PAIR, &greedy), ["goal | x = min(x)", "goal | x = max(x)"]);
}

#[test]
fn the_goal_is_not_blamed_for_the_model_and_a_solution_needs_no_explanation() {
    assert_eq!(as_json("var 1..3: x; constraint x > 5;", &["--goal", "x = 7"])["verdict"], "unsatisfiable");
    assert_eq!(explained(PAIR, &["--goal", "x = max(x)"]), "There is a solution, so there is nothing to explain.\n");
}

#[test]
fn a_time_limit_gives_the_best_set_so_far() {
    // Without the second constraint, the pigeons take ages to refute.
    let model = "int: n = 30; array[1..n] of var 1..n - 1: hole;
        constraint forall(i, j in 1..n where i < j)(hole[i] != hole[j]);
        constraint forall(i in 1..n - 1)(hole[i] <= i); var 0..1: other; constraint other > 0;";
    let explanation = as_json(model, &["-t", "2000"]);
    assert_eq!((&explanation["verdict"], &explanation["minimal"]), (&json!("unsatisfiable"), &json!(false)));
    assert_eq!(explanation["members"].as_array().unwrap().len(), 2);
}
