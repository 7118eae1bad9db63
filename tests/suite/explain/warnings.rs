//! What `solve` says of a model that fails before any search, or that cannot be posted.

use insta::assert_snapshot;

use crate::support::{Folder, Run};

fn solved(model: &str, flags: &[&str]) -> Run {
    Folder::with(&[("model.mzn", model)]).clpzinc(&[&["solve", "model.mzn"], flags].concat())
}

/// As `line:column`.
fn warned_place(model: &str, flags: &[&str]) -> String {
    let run = solved(model, flags);
    assert_eq!(run.answer(), "=====UNSATISFIABLE=====\n");
    assert_eq!(run.err.matches("Warning").count(), 1, "{}", run.err);
    run.err.split_once("model.mzn:").expect(&run.err).1.split(' ').next().unwrap().to_owned()
}

#[test]
fn the_warning_has_the_instance_that_flattening_refutes() {
    let run = solved("array[1..3] of var 1..4: x;\nconstraint :: \"large\" forall(i in 1..3)(x[i] > 2 * i);", &[]);
    assert_snapshot!(run.err);
}

#[test]
fn in_a_large_model_the_place_is_that_of_an_item() {
    let model = "var 1..3: x; constraint forall(i in 1..50000)(x != i + 3);\nconstraint forall(i in 1..3)(x > i);";
    assert_eq!(warned_place(model, &[]), "2:12");
}

#[test]
fn each_way_to_fail_before_the_search_has_its_place() {
    let cases = [
        ("var 1..3: x; var 1..3: y;\nconstraint x = y;\nconstraint x < 2 /\\ y > 2;", "2:12"),
        ("include \"globals.mzn\"; array[1..3] of var 1..2: x;\nconstraint all_different(x);", "2:12"),
        ("var 1..3: x; var 1..3: y;\nconstraint x + y > 5;\nconstraint x != y;", "3:12"),
        ("var int: x; var int: y; var int: z;\nconstraint x < y;\nconstraint y < x;\nconstraint x < z;", "3:12"),
        ("var bool: a; var bool: b;\nconstraint a -> b;\nconstraint a /\\ not b;", "2:12"),
        ("var 1..3: x;\nconstraint [1, 2][3] = x;", "2:12"),
        ("var 1..3: x;\nconstraint x > 1 /\\ 1 > 2;", "2:21"),
    ];
    for (model, place) in cases {
        assert_eq!(warned_place(model, &[]), place, "{model}");
        assert_eq!(warned_place(model, &["-p", "2"]), place, "{model}");
    }
}

#[test]
fn a_search_that_refutes_gives_no_warning_and_the_warning_is_no_error() {
    let pigeons = "array[1..4] of var 1..3: x; constraint forall(i, j in 1..4 where i < j)(x[i] != x[j]);";
    assert_eq!(solved(pigeons, &[]).err, "");
    let plain = "var 1..3: x; constraint trace(\"once\", x > 5);";
    assert_eq!(solved(plain, &["-Werror"]).answer(), "=====UNSATISFIABLE=====\n");
    assert_eq!(solved(plain, &["-w"]).err, "once");
    assert!(solved(plain, &[]).err.starts_with("onceWarning"));
}

#[test]
fn an_error_in_posting_points_at_its_constraint() {
    let model = "array[1..2] of var 1..9: x;\npredicate unknown(var int: a);\nconstraint forall(i in 2..2)(unknown(x[i]));\nsolve satisfy;";
    assert_snapshot!(solved(model, &[]).err);
}
