//! Explanations of random models, each checked by writing its members out as a model and solving that.

use std::ops::ControlFlow;

use crate::support::sized;
use clpzinc::{ExplainOptions, Explanation, Member, MemberKind, Program, SolveOptions, Status, Verdict};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Each name with its declaration, and with the same over a wider domain.
const VARIABLES: [(&str, &str, &str); 4] = [
    ("x", "array[1..4] of var 1..3: x;", "array[1..4] of var -2..7: x;"),
    ("y", "var 0..4: y;", "var -9..15: y;"),
    ("s", "var set of 1..3: s;", "var set of 0..5: s;"),
    ("b", "array[1..4] of var bool: b;", "array[1..4] of var bool: b;"),
];

/// `I` and `J` are indices, `K` is a small number and `R` a comparison.
const FORMS: [&str; 23] = [
    "not (x[I] R y)",
    "(b[I] -> (x[J] R K /\\ y R x[I]))",
    "(let { var 1..2: t } in t R x[I] /\\ t + y R K)",
    "(if b[I] then x[J] R K /\\ y > 1 else y R x[I] endif)",
    "x[I] R x[J]",
    "x[I] R K",
    "x[I] + x[J] R y + K",
    "x[I] * x[J] R y",
    "x[y] R x[I]",
    "x[I] div y R K",
    "(b[I] <-> x[J] R K)",
    "(b[I] -> x[J] R y)",
    "(not b[I] \\/ not b[J])",
    "(b[I] xor b[J])",
    "x[I] in s",
    "card(s) R K",
    "all_different([x[I], x[J], y])",
    "all_different(x)",
    "count(x, K) R y",
    "max(x) R x[I] + 1",
    "cumulative(x, [1, 2, 1, 1], [1, 1, 2, 1], y)",
    "table([x[I], y], [| 1, 2 | 2, 4 | 3, 0 |])",
    "exists(k in 1..4)(x[k] R y)",
];
/// It takes the judge that works without assumptions.
const FLOAT_FORM: &str = "0.5 * x[I] + f R 0.75 * K";

struct Model {
    items: Vec<String>,
    /// All that the items require, one by one.
    instances: Vec<String>,
    has_float: bool,
}

fn random_form(random: &mut Xoshiro256PlusPlus, has_float: bool, first_index: &str) -> String {
    let is_float = has_float && random.random_bool(0.3);
    let form = if is_float { FLOAT_FORM } else { FORMS.choose(random).unwrap() };
    let comparisons = if is_float { &["<=", ">="][..] } else { &["=", "!=", "<", "<=", ">", ">="] };
    let [index, number] = [4, 3].map(|most| random.random_range(1..=most).to_string());
    form.replace('I', first_index)
        .replace('J', &index)
        .replace('K', &number)
        .replace('R', comparisons.choose(random).unwrap())
}

fn random_model(seed: u64) -> Model {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut model = Model { items: Vec::new(), instances: Vec::new(), has_float: seed.is_multiple_of(5) };
    for _ in 0..random.random_range(3..7) {
        let (is_quantified, index) = (random.random_bool(0.4), random.random_range(1..=4).to_string());
        let count = if random.random_bool(0.3) { 2 } else { 1 };
        let forms: Vec<_> = (0..count)
            .map(|_| random_form(random, model.has_float, if is_quantified { "i" } else { &index }))
            .collect();
        if is_quantified {
            model.items.push(format!("forall(i in 1..3)({})", forms.join(" /\\ ")));
            model
                .instances
                .extend((1..=3).flat_map(|i| forms.iter().map(move |it| format!("let {{int: i = {i}}} in ({it})"))));
        } else {
            model.items.push(forms.join(" /\\ "));
            model.instances.extend(forms);
        }
    }
    model
}

impl Model {
    fn program(&self, constraints: &[String], keeps_domain: impl Fn(&str) -> bool) -> Program {
        let mut text = "include \"globals.mzn\";\n".to_owned();
        text.extend(
            VARIABLES.map(|(name, narrow, wide)| format!("{}\n", if keeps_domain(name) { narrow } else { wide })),
        );
        if self.has_float {
            text += if keeps_domain("f") { "var 0.0..0.3: f;\n" } else { "var -9.0..9.0: f;\n" };
        }
        text.extend(constraints.iter().map(|constraint| format!("constraint {constraint};\n")));
        Program::new().text("model.mzn", text)
    }

    fn has_solution(&self, constraints: &[String], keeps_domain: impl Fn(&str) -> bool) -> bool {
        let program = self.program(constraints, keeps_domain);
        program.solve(&SolveOptions::default(), |_| ControlFlow::Break(())).unwrap().status != Status::Unsatisfiable
    }

    fn explain(&self, correction: bool, whole_items: bool) -> Explanation {
        let mut options = ExplainOptions::default();
        (options.correction, options.whole_items) = (correction, whole_items);
        self.program(&self.items, |_| true).explain(&options).unwrap()
    }
}

/// The members that are constraints, each as one that stands alone. Brackets are no part of a member.
fn constraints(explanation: &Explanation) -> Vec<String> {
    let alone = |member: &Member| match &member.values[..] {
        [] => member.text.clone(),
        [(name, value)] => format!("let {{int: {name} = {value}}} in ({})", member.text),
        more => panic!("{more:?}"),
    };
    explanation.members.iter().filter(|member| member.kind == MemberKind::Constraint).map(alone).collect()
}

fn without(constraints: &[String], dropped: &[usize]) -> Vec<String> {
    (0..constraints.len()).filter(|place| !dropped.contains(place)).map(|place| constraints[place].clone()).collect()
}

#[test]
fn a_conflict_has_no_solution_and_has_one_without_any_member() {
    let mut sizes = Vec::new();
    for seed in 0..sized(120, 1500) {
        let model = random_model(seed);
        let explanation = model.explain(false, seed % 4 == 3);
        let context = format!("seed {seed}: {:#?}\n{explanation}", model.items);
        if model.has_solution(&model.items, |_| true) {
            assert_eq!(explanation.verdict, Verdict::Satisfiable, "{context}");
            continue;
        }
        assert_eq!(explanation.verdict, Verdict::Unsatisfiable, "{context}");
        assert!(explanation.is_minimal && explanation.lists_declarations, "{context}");
        let members = constraints(&explanation);
        let is_listed = |name: &str| explanation.members.iter().any(|member| member.name.as_deref() == Some(name));
        assert!(!model.has_solution(&members, is_listed), "{context}");
        for dropped in 0..members.len() {
            assert!(model.has_solution(&without(&members, &[dropped]), |_| true), "member {dropped} of {context}");
        }
        sizes.push(members.len());
    }
    assert!(sizes.len() > 50 && sizes.iter().filter(|&&size| size > 2).count() > 5, "{sizes:?}");
}

#[test]
fn a_correction_leaves_a_solution_and_no_smaller_set_does() {
    let mut sizes = Vec::new();
    for seed in 0..sized(30, 100) {
        let model = random_model(seed);
        let explanation = model.explain(true, false);
        if explanation.verdict == Verdict::Satisfiable {
            continue;
        }
        let context = format!("seed {seed}: {:#?}\n{explanation}", model.items);
        assert!(explanation.is_correction && explanation.is_minimal, "{context}");
        let bare = |text: &String| text.replace(['(', ')'], "");
        let mut kept = model.instances.clone();
        for member in constraints(&explanation) {
            kept.remove(kept.iter().position(|instance| bare(instance) == bare(&member)).expect(&context));
        }
        assert!(model.has_solution(&kept, |_| true), "{context}");
        let (size, count) = (explanation.members.len(), model.instances.len());
        if (2..=3).contains(&size) && count <= 12 {
            let smaller = (0..count)
                .flat_map(|first| (first..if size == 2 { first + 1 } else { count }).map(move |it| [first, it]));
            for dropped in smaller {
                assert!(
                    !model.has_solution(&without(&model.instances, &dropped), |_| true),
                    "{dropped:?} of {context}"
                );
            }
        }
        sizes.push(size);
    }
    assert!(sizes.iter().filter(|&&size| size > 1).count() > 5, "{sizes:?}");
}
