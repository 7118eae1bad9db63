//! The pieces of FlatZinc text. Millions are written, so they are appended directly and not through `fmt`.

use crate::int_set::IntSet;

/// A variable of the FlatZinc, which has more than the flat model: that one's keep their numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

/// A constant or a variable, of the type that its place asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scalar {
    Bool(bool),
    Int(i64),
    /// Its bits.
    Float(u64),
    Variable(Variable),
    /// The name of a declared array.
    Array(u32),
}

impl Scalar {
    pub fn float(value: f64) -> Scalar {
        Scalar::Float(value.to_bits())
    }
}

/// A text, and the names of variables in it.
pub struct Text<'a> {
    pub buffer: String,
    names: &'a Names,
}

pub struct Names {
    /// Starts every made-up name, and none of the model's.
    pub prefix: String,
    /// By variable; empty where the model gives none.
    pub given: Vec<String>,
}

pub trait Piece {
    fn append_to(&self, text: &mut Text);
}

impl<'a> Text<'a> {
    pub fn new(names: &'a Names) -> Text<'a> {
        Text { buffer: String::new(), names }
    }

    pub fn push(&mut self, piece: impl Piece) -> &mut Self {
        piece.append_to(self);
        self
    }

    pub fn call(&mut self, name: &str, arguments: &[&dyn Piece]) -> &mut Self {
        self.push(name).push("(").separated(arguments.iter().copied()).push(")")
    }

    pub fn constraint(&mut self, name: &str, arguments: &[&dyn Piece]) {
        self.push("constraint ").call(name, arguments).push(";\n");
    }

    pub fn separated(&mut self, pieces: impl IntoIterator<Item = impl Piece>) -> &mut Self {
        for (position, piece) in pieces.into_iter().enumerate() {
            if position > 0 {
                self.buffer.push(',');
            }
            piece.append_to(self);
        }
        self
    }
}

impl<T: Piece + ?Sized> Piece for &T {
    fn append_to(&self, text: &mut Text) {
        (**self).append_to(text);
    }
}

impl Piece for str {
    fn append_to(&self, text: &mut Text) {
        text.buffer.push_str(self);
    }
}

impl Piece for i64 {
    fn append_to(&self, text: &mut Text) {
        text.buffer.push_str(itoa::Buffer::new().format(*self));
    }
}

impl Piece for Variable {
    fn append_to(&self, text: &mut Text) {
        let names = text.names;
        match names.given.get(self.0 as usize) {
            Some(name) if !name.is_empty() => text.push(name.as_str()),
            _ => text.push(names.prefix.as_str()).push(i64::from(self.0)),
        };
    }
}

impl Piece for Scalar {
    fn append_to(&self, text: &mut Text) {
        let names = text.names;
        match *self {
            Scalar::Bool(value) => text.push(if value { "true" } else { "false" }),
            Scalar::Int(value) => text.push(value),
            Scalar::Float(bits) => text.push(float_literal(f64::from_bits(bits)).as_str()),
            Scalar::Variable(variable) => text.push(variable),
            Scalar::Array(number) => text.push(names.prefix.as_str()).push("a").push(i64::from(number)),
        };
    }
}

/// Some solvers want a point even before an exponent.
pub fn float_literal(value: f64) -> String {
    let text = format!("{:?}", value + 0.0);
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}

/// An array literal.
pub struct List<I>(pub I);

impl<I: IntoIterator<Item: Piece> + Clone> Piece for List<I> {
    fn append_to(&self, text: &mut Text) {
        text.push("[").separated(self.0.clone()).push("]");
    }
}

/// FlatZinc has ranges and lists of members, and no unions. This one must be finite.
impl Piece for IntSet {
    fn append_to(&self, text: &mut Text) {
        match self.ranges() {
            &[(low, high)] => text.push(low).push("..").push(high),
            _ => text.push("{").separated(self.iter()).push("}"),
        };
    }
}

/// Whether a set can be written as a literal of reasonable length.
pub fn is_writable(set: &IntSet) -> bool {
    set.is_finite() && (set.ranges().len() <= 1 || set.card() <= 1024 + 16 * set.ranges().len() as u64)
}
