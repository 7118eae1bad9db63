//! Random arguments for a global constraint.
//!
//! A definition asks for its arguments one by one and gets their values. It is run once to learn the model, and
//! then again with the same seed for each assignment of the variables.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::ops::RangeInclusive;

pub type Values = RangeInclusive<i64>;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Bool,
    Int,
    Optional,
    Set,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["bool", "int", "opt int", "set of int"][self as usize]
    }

    /// A value of any kind is held as a list: its members, or one number, or none if it is absent.
    pub fn literal(self, value: &[i64]) -> String {
        match (self, value) {
            (Kind::Set, _) => format!("{{{}}}", listed(value.iter().map(i64::to_string))),
            (_, []) => "<>".to_owned(),
            (Kind::Bool, _) => (value[0] == 1).to_string(),
            _ => value[0].to_string(),
        }
    }
}

pub struct Variable {
    pub kind: Kind,
    pub domain: Vec<i64>,
}

impl Variable {
    pub fn value_count(&self) -> usize {
        match self.kind {
            Kind::Bool | Kind::Int => self.domain.len(),
            Kind::Optional => self.domain.len() + 1,
            Kind::Set => 1 << self.domain.len(),
        }
    }

    pub fn value(&self, choice: usize) -> Vec<i64> {
        let chosen =
            |position: usize| if self.kind == Kind::Set { choice >> position & 1 == 1 } else { choice == position };
        (0..self.domain.len()).filter(|&position| chosen(position)).map(|position| self.domain[position]).collect()
    }
}

pub struct Inputs {
    random: Xoshiro256PlusPlus,
    /// Whether every argument is a parameter.
    all_fixed: bool,
    /// The number of the assignment, whose digits the variables take as they are made.
    assignment: usize,
    first_index: i64,
    pub variables: Vec<(Variable, Vec<i64>)>,
    /// The type and the value of each argument. Only the first assignment records them.
    pub arguments: Option<Vec<(String, String)>>,
}

fn listed(texts: impl Iterator<Item = String>) -> String {
    texts.collect::<Vec<_>>().join(", ")
}

impl Inputs {
    pub fn new(seed: u64, all_fixed: bool, assignment: usize) -> Inputs {
        let random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let arguments = (assignment == 0).then(Vec::new);
        let mut inputs = Inputs { random, all_fixed, assignment, first_index: 1, variables: Vec::new(), arguments };
        inputs.new_first_index();
        inputs
    }

    /// A number that is no argument.
    pub fn draw(&mut self, values: Values) -> i64 {
        self.random.random_range(values)
    }

    /// A length that is seldom below 2.
    pub fn length(&mut self, most: i64) -> usize {
        (if self.draw(0..=4) == 0 { self.draw(0..=1) } else { self.draw(2..=most) }) as usize
    }

    /// Picks where the index sets of the arrays that follow will start.
    pub fn new_first_index(&mut self) -> i64 {
        let first = [1, 1, 0, -2, 3][self.draw(0..=4) as usize];
        self.index_from(first)
    }

    pub fn index_from(&mut self, first: i64) -> i64 {
        self.first_index = first;
        first
    }

    /// Some of `values`, most often all.
    fn domain(&mut self, values: &Values) -> Vec<i64> {
        let kept = self.draw(values.clone());
        values.clone().filter(|&value| self.draw(0..=5) > 0 || value == kept).collect()
    }

    /// A constant, a variable that was used before, or a new one.
    fn term(&mut self, kind: Kind, values: &Values, fixed: bool) -> (Result<usize, Vec<i64>>, Vec<i64>) {
        let domain = if kind == Kind::Bool { vec![0, 1] } else { self.domain(values) };
        let variable = Variable { kind, domain };
        let fits = |(known, _): &(Variable, _)| known.kind == kind && known.domain.iter().all(|v| values.contains(v));
        let (shape, earlier) = (self.draw(0..=11), self.variables.iter().rposition(fits));
        if fixed || shape < 2 {
            let value = variable.value(self.random.random_range(0..variable.value_count()));
            return (Err(value.clone()), value);
        }
        let number = earlier.filter(|_| shape == 2).unwrap_or_else(|| {
            let value = variable.value(self.assignment % variable.value_count());
            self.assignment /= variable.value_count();
            self.variables.push((variable, value));
            self.variables.len() - 1
        });
        (Ok(number), self.variables[number].1.clone())
    }

    /// An argument with as many dimensions as `shape` has lengths.
    fn argument(&mut self, kind: Kind, shape: &[usize], values: Values, fixed: bool) -> Vec<Vec<i64>> {
        let fixed = fixed || self.all_fixed;
        let terms: Vec<_> = (0..shape.iter().product()).map(|_| self.term(kind, &values, fixed)).collect();
        let text = |(term, _): &(Result<usize, Vec<i64>>, _)| match term {
            Ok(number) => format!("v{number}"),
            Err(value) => kind.literal(value),
        };
        self.record(if fixed { "" } else { "var " }, kind, shape, terms.iter().map(text));
        terms.into_iter().map(|(_, value)| value).collect()
    }

    fn record(&mut self, inst: &str, kind: Kind, shape: &[usize], elements: impl Iterator<Item = String>) {
        let Some(arguments) = &mut self.arguments else { return };
        let (element_type, elements) = (format!("{inst}{}", kind.name()), listed(elements));
        let first = self.first_index;
        let ranges = listed(shape.iter().map(|&length| format!("{first}..{}", first + length as i64 - 1)));
        arguments.push(match shape.len() {
            0 => (element_type, elements),
            count => (format!("array[{ranges}] of {element_type}"), format!("array{count}d({ranges}, [{elements}])")),
        });
    }

    /// A fixed argument that the definition has made itself.
    pub fn given(&mut self, kind: Kind, shape: &[usize], elements: &[Vec<i64>]) {
        self.record("", kind, shape, elements.iter().map(|element| kind.literal(element)));
    }

    pub fn given_int(&mut self, value: usize) {
        self.given(Kind::Int, &[], &[vec![value as i64]]);
    }

    pub fn given_ints(&mut self, values: &[i64]) {
        self.given(Kind::Int, &[values.len()], &values.iter().map(|&value| vec![value]).collect::<Vec<_>>());
    }

    /// An array of variables of any kind, each value as a list.
    pub fn array(&mut self, kind: Kind, length: usize, values: Values) -> Vec<Vec<i64>> {
        self.argument(kind, &[length], values, false)
    }

    pub fn scalar(&mut self, kind: Kind, values: Values) -> Vec<i64> {
        self.argument(kind, &[], values, false).concat()
    }

    pub fn fixed(&mut self, kind: Kind, shape: &[usize], values: Values) -> Vec<Vec<i64>> {
        self.argument(kind, shape, values, true)
    }

    pub fn int(&mut self, values: Values) -> i64 {
        self.scalar(Kind::Int, values)[0]
    }

    pub fn ints(&mut self, length: usize, values: Values) -> Vec<i64> {
        self.array(Kind::Int, length, values).concat()
    }

    /// Up to `most` integers.
    pub fn some_ints(&mut self, most: i64, values: Values) -> Vec<i64> {
        let length = self.length(most);
        self.ints(length, values)
    }

    pub fn some(&mut self, kind: Kind, most: i64, values: Values) -> Vec<Vec<i64>> {
        let length = self.length(most);
        self.array(kind, length, values)
    }

    pub fn bools(&mut self, length: usize) -> Vec<bool> {
        self.array(Kind::Bool, length, 0..=1).iter().map(|value| value[0] == 1).collect()
    }

    pub fn matrix(&mut self, rows: usize, columns: usize, values: Values) -> Vec<Vec<i64>> {
        rows_of(&self.argument(Kind::Int, &[rows, columns], values, false).concat(), rows)
    }

    pub fn fixed_int(&mut self, values: Values) -> i64 {
        self.fixed(Kind::Int, &[], values)[0][0]
    }

    pub fn fixed_ints(&mut self, length: usize, values: Values) -> Vec<i64> {
        self.fixed(Kind::Int, &[length], values).concat()
    }

    pub fn fixed_set(&mut self, values: Values) -> Vec<i64> {
        self.fixed(Kind::Set, &[], values).concat()
    }

    pub fn fixed_matrix(&mut self, rows: usize, columns: usize, values: Values) -> Vec<Vec<i64>> {
        rows_of(&self.fixed(Kind::Int, &[rows, columns], values).concat(), rows)
    }
}

pub fn rows_of<T: Clone>(elements: &[T], rows: usize) -> Vec<Vec<T>> {
    (0..rows).map(|row| elements[row * elements.len() / rows..(row + 1) * elements.len() / rows].to_vec()).collect()
}

/// The element at `index` of an array whose indices start at `first`.
pub fn at<T>(array: &[T], first: i64, index: i64) -> Option<&T> {
    array.get(usize::try_from(index - first).ok()?)
}

pub fn every_pair(count: usize, related: impl Fn(usize, usize) -> bool) -> bool {
    (0..count).all(|second| (0..second).all(|first| related(first, second)))
}

pub fn count<T>(items: impl IntoIterator<Item = T>, counts: impl Fn(T) -> bool) -> i64 {
    items.into_iter().map(|item| i64::from(counts(item))).sum()
}
