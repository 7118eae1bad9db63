//! Solves a call of a global in several contexts and compares all its solutions with a definition's.

use crate::globals::inputs::{Inputs, Kind};
use crate::support::Folder;

const MOST_ASSIGNMENTS: usize = 1500;

/// The constraint that is posted, and whether it holds given the truth of `b` and of the call `@`.
type Context = (&'static str, fn(bool, bool) -> bool);

const PLAIN: Context = ("@ /\\ b", |b, call| call && b);
const REIFIED: [Context; 3] =
    [("b <-> @", |b, call| b == call), ("b -> @", |b, call| !b || call), ("not @ /\\ b", |b, call| !call && b)];

/// `GLOBALS_ROUNDS` asks for a longer run.
fn rounds() -> usize {
    std::env::var("GLOBALS_ROUNDS").map_or(3, |rounds| rounds.parse().expect("a number of rounds"))
}

/// In `call`, `$1`, `$2` and so on are the arguments in the order that `definition` asks for them, and `$*` is all.
pub fn check(call: &str, definition: impl Fn(&mut Inputs) -> bool) {
    let mut seen = [0; 2];
    let mut round = 0;
    for seed in 0..10_000 {
        let Some(instance) = Instance::new(call, seed, false, &definition) else { continue };
        // Instances that never hold, or always do, are the easy ones to draw: they get a third of the rounds.
        let truths = [false, true].map(|truth| instance.assignments.iter().any(|(_, holds)| *holds == truth));
        if truths != [true; 2] && round % 3 != 2 {
            continue;
        }
        instance.compare(PLAIN);
        instance.compare(REIFIED[(round + round / 3) % REIFIED.len()]);
        if round % 3 == 0 {
            Instance::new(call, seed, true, &definition).expect("one assignment").compare_fixed();
        }
        seen = [0, 1].map(|truth| seen[truth] + usize::from(truths[truth]));
        round += 1;
        if round == rounds() {
            return;
        }
    }
    panic!("{call}: too few instances were drawn; {} can fail and {} can hold", seen[0], seen[1]);
}

/// The first word of the call that names an include, so that each file is seen to stand alone.
fn include_for(call: &str) -> &str {
    let includes = include_str!("../../../library/globals/includes.txt").lines().filter(|line| !line.starts_with('#'));
    let mut words = call.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.find(|word| includes.clone().flat_map(str::split_whitespace).any(|name| name == *word)).unwrap_or("globals")
}

struct Instance {
    /// The declarations and the output item.
    model: String,
    call: String,
    /// Each assignment as it is printed, and whether the definition holds of it.
    assignments: Vec<(String, bool)>,
}

impl Instance {
    fn new(call: &str, seed: u64, all_fixed: bool, definition: &impl Fn(&mut Inputs) -> bool) -> Option<Instance> {
        let mut inputs = Inputs::new(seed, all_fixed, 0);
        definition(&mut inputs);
        let size = (inputs.variables.iter()).fold(1, |size, (variable, _)| variable.value_count().saturating_mul(size));
        if size > MOST_ASSIGNMENTS {
            return None;
        }

        let mut model = format!("include \"{}.mzn\";\nvar bool: b;\n", include_for(call));
        let mut output = String::new();
        for (number, (variable, _)) in inputs.variables.iter().enumerate() {
            let domain = if variable.kind == Kind::Bool { String::new() } else { Kind::Set.literal(&variable.domain) };
            model += &format!("var {}: v{number};\n", variable.kind.name().replace("int", &domain));
            output += &match variable.kind {
                Kind::Set => format!(r#"{{" ++ join(", ", [show(member) | member in fix(v{number})]) ++ "}} "#),
                _ => format!("\\(v{number}) "),
            };
        }
        let arguments = inputs.arguments.expect("the first assignment records the arguments");
        let names: Vec<_> = (1..=arguments.len()).map(|number| format!("a{number}")).collect();
        for (name, (declared, value)) in names.iter().zip(&arguments) {
            model += &format!("{declared}: {name} = {value};\n");
        }
        model += &format!("output [\"{output}\\(b)\\n\"];\n");

        let assignment = |number| {
            let mut inputs = Inputs::new(seed, all_fixed, number);
            let holds = definition(&mut inputs);
            (inputs.variables.iter().map(|(variable, value)| variable.kind.literal(value) + " ").collect(), holds)
        };
        let call = call.replace("$*", &names.join(", ")).replace('$', "a");
        Some(Instance { model, call, assignments: (0..size).map(assignment).collect() })
    }

    /// With fixed arguments the call must also have its value in an output item.
    fn compare_fixed(&self) {
        let model = format!("{0}constraint b <-> ({1}); output [\" \", show({1})];", self.model, self.call);
        let holds = self.assignments[0].1;
        assert_eq!(solutions(&model), [format!("{holds}\n {holds}")], "{model}");
    }

    fn compare(&self, (constraint, allows): Context) {
        let model = format!("{}constraint {};\n", self.model, constraint.replace('@', &format!("({})", self.call)));
        let mut expected: Vec<String> = (self.assignments.iter())
            .flat_map(|(text, holds)| [false, true].map(|b| allows(b, *holds).then(|| format!("{text}{b}"))))
            .flatten()
            .collect();
        expected.sort();
        let found = solutions(&model);
        if found != expected {
            let only = |these: &[String], those: &[String]| these.iter().find(|each| !those.contains(each)).cloned();
            let (lost, wrong) = (only(&expected, &found), only(&found, &expected));
            panic!("{model}\n{} solutions, not {}; lost {lost:?}, wrong {wrong:?}", found.len(), expected.len());
        }
    }
}

/// Every solution's line of output, sorted and with repeats.
pub fn solutions(model: &str) -> Vec<String> {
    let run = Folder::with(&[("model.mzn", model)]).clpzinc(&["solve", "model.mzn", "-a", "--non-unique"]);
    let finished = run.out.ends_with("==========\n") || run.out.ends_with("=====UNSATISFIABLE=====\n");
    assert!(finished, "{model}\n{}", run.err);
    let mut lines: Vec<String> = run.solutions().into_iter().map(str::to_owned).collect();
    lines.sort_unstable();
    lines
}
