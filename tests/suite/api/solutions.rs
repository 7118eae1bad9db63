//! A solution has its values by name, in the types that the model declares.

use clpzinc::{Array, EnumMember, Set, SolveOptions, Value, Values};

use super::{all_solutions, model, solutions};

fn only(text: &str) -> Values {
    let mut found = solutions(&model(text), &all_solutions()).unwrap();
    assert_eq!(found.len(), 1);
    found.remove(0).values
}

#[test]
fn each_type_has_its_own_kind_of_value() {
    let values = only(
        r#"enum Day = {Mon, Tue}; enum Slot = On(Day) ++ _(1..2);
        var 3..3: i; var bool: b; var 0.5..0.5: f; var Day: d; var Slot: on; var Slot: other; var opt 1..2: o;
        var set of 1..5: s; var set of Day: days; tuple(var 1..1, var bool): t; record(var 2..2: z, var Day: a): r;
        string: text :: output :: output_only = "\(i)!";
        constraint b /\ d = Tue /\ on = On(Mon) /\ other = max(Slot) /\ absent(o) /\ s = {1, 2, 5} /\ days = {Tue};
        constraint not t.2 /\ r.a = Mon;
        output ["something else"];"#,
    );
    let expected: [(&str, Value); 12] = [
        ("i", 3.into()),
        ("b", true.into()),
        ("f", 0.5.into()),
        ("d", Value::member("Tue")),
        ("on", EnumMember::Constructed("On".into(), Value::member("Mon").into()).into()),
        ("other", EnumMember::Anonymous("Slot".into(), 4).into()),
        ("o", Value::Absent),
        ("s", Set::Ints(vec![1..=2, 5..=5]).into()),
        ("days", Set::Members(vec![Value::member("Tue")]).into()),
        ("t", (1, false).into()),
        ("r", Value::Record(vec![("a".into(), Value::member("Mon")), ("z".into(), 2.into())])),
        ("text", "3!".into()),
    ];
    assert_eq!(values.iter().collect::<Vec<_>>(), expected.iter().map(|it| (it.0, &it.1)).collect::<Vec<_>>());
    assert_eq!(values["r"].field("a").and_then(Value::as_str), Some("Mon"));
    assert!(values["s"].as_set().is_some_and(|set| set.card() == Some(3) && set.contains(&5.into())));
    assert_eq!(values.get("Day"), None);
}

#[test]
fn an_array_is_indexed_as_in_the_model() {
    let values = only(
        "enum Day = {Mon, Tue}; array[-1..1, Day] of var int: x;
        constraint forall(i in -1..1, d in Day)(x[i, d] = 10 * i + d);",
    );
    let array: &Array = values["x"].as_array().unwrap();
    let days = Set::Members(vec![Value::member("Mon"), Value::member("Tue")]);
    assert_eq!(array.index_sets, [Set::from(-1..=1), days]);
    assert_eq!(values["x"].to_ints().unwrap(), [-9, -8, 1, 2, 11, 12]);
    assert_eq!(array.get(&[1.into(), "Mon".into()]), Some(&11.into()));
    assert_eq!(array.get(&[2.into(), "Mon".into()]), None);
    assert_eq!(array.get(&[1.into()]), None);
}

#[test]
fn solutions_that_differ_only_in_their_values_are_both_reported() {
    let program = model("var 1..2: x; var opt 0..0: y; output [show(x)];");
    assert_eq!(solutions(&program, &all_solutions()).unwrap().len(), 4);
    let mut only_text = all_solutions();
    only_text.output_values = false;
    let found = solutions(&program, &only_text).unwrap();
    assert_eq!((found.len(), found[0].values.iter().len()), (2, 0));
}

#[test]
fn the_best_solution_has_the_model_s_values_and_not_the_goal_s() {
    let mut options = SolveOptions::default();
    (options.output_values, options.output_objective) = (true, true);
    let program = model("var 1..9: x; solve maximize x;").goal("x = 2 ; x = 7 ; x = 4");
    let found = solutions(&program, &options).unwrap();
    assert_eq!(found[0].values.iter().collect::<Vec<_>>(), [("x", &7.into())]);
}
