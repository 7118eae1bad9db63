//! The syntax of a regular expression.

use crate::eval::value::{EnumPart, Ordinal};
use crate::int_set::IntSet;

const DEEPEST_NESTING: usize = 200;

pub enum Pattern {
    /// One symbol out of a set.
    Symbols(IntSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    /// At least so many times, and at most so many if there is a limit.
    Repeat(Box<Pattern>, i64, Option<i64>),
}

/// Names in `text` are cases of `symbols`. An error is a clause that says what is wrong.
pub fn parse(text: &str, symbols: &Ordinal) -> Result<Pattern, String> {
    let mut parser = Parser { rest: text, depth: 0 };
    let pattern = parser.choice(symbols)?;
    if parser.peek().is_some() { Err(parser.expected("the end")) } else { Ok(pattern) }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.peek() == Some(mark);
        if found {
            self.rest = &self.rest[mark.len_utf8()..];
        }
        found
    }

    fn expect(&mut self, mark: char) -> Result<(), String> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn expected(&mut self, what: &str) -> String {
        match self.peek() {
            Some(found) => format!("expected {what}, found `{found}`"),
            None => format!("expected {what}, found the end"),
        }
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|next| !belongs(next)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn descend(&mut self) -> Result<(), String> {
        self.depth += 1;
        if self.depth > DEEPEST_NESTING { Err(format!("it nests more than {DEEPEST_NESTING} deep")) } else { Ok(()) }
    }

    fn choice(&mut self, symbols: &Ordinal) -> Result<Pattern, String> {
        let mut alternatives = Vec::new();
        loop {
            let mut parts = vec![self.repetition(symbols)?];
            while !matches!(self.peek(), None | Some('|' | ')')) {
                parts.push(self.repetition(symbols)?);
            }
            alternatives.push(Pattern::Sequence(parts));
            if !self.eat('|') {
                return Ok(Pattern::Choice(alternatives));
            }
        }
    }

    fn repetition(&mut self, symbols: &Ordinal) -> Result<Pattern, String> {
        let depth = self.depth;
        self.descend()?;
        let mut pattern = self.atom(symbols)?;
        while let Some((least, most)) = self.quantifier()? {
            self.descend()?;
            pattern = Pattern::Repeat(Box::new(pattern), least, most);
        }
        self.depth = depth;
        Ok(pattern)
    }

    fn quantifier(&mut self) -> Result<Option<(i64, Option<i64>)>, String> {
        for (mark, counts) in [('*', (0, None)), ('+', (1, None)), ('?', (0, Some(1)))] {
            if self.eat(mark) {
                return Ok(Some(counts));
            }
        }
        if !self.eat('{') {
            return Ok(None);
        }
        let least = self.number()?;
        let most = match self.eat(',') {
            false => Some(least),
            true if self.peek() == Some('}') => None,
            true => Some(self.number()?),
        };
        self.expect('}')?;
        match most {
            Some(most) if most < least => Err(format!("the repetition {{{least},{most}}} is empty")),
            _ => Ok(Some((least, most))),
        }
    }

    fn atom(&mut self, symbols: &Ordinal) -> Result<Pattern, String> {
        if self.eat('(') {
            let group = self.choice(symbols)?;
            self.expect(')')?;
            return Ok(group);
        }
        Ok(Pattern::Symbols(if self.eat('.') {
            IntSet::all()
        } else if self.eat('[') {
            self.class(symbols)?
        } else {
            self.symbol(symbols)?
        }))
    }

    /// What follows a `[`.
    fn class(&mut self, symbols: &Ordinal) -> Result<IntSet, String> {
        let negated = self.eat('^');
        let mut members = IntSet::empty();
        while !self.eat(']') {
            let mut item = self.symbol(symbols)?;
            if self.eat('-') {
                let (low, high) = item.union(&self.symbol(symbols)?).bounds();
                item = IntSet::range(low, high);
            }
            members = members.union(&item);
        }
        Ok(if negated { members.complement() } else { members })
    }

    fn number(&mut self) -> Result<i64, String> {
        if !self.peek().is_some_and(|next| next.is_ascii_digit()) {
            return Err(self.expected("a number"));
        }
        let digits = self.take_while(|next| next.is_ascii_digit());
        digits.parse().map_err(|_| format!("{digits} is too large"))
    }

    /// A number, a case, or a constructor whose argument may stand for several symbols.
    fn symbol(&mut self, symbols: &Ordinal) -> Result<IntSet, String> {
        let name = match self.peek() {
            Some('\'') => {
                self.expect('\'')?;
                let name = self.take_while(|next| next != '\'');
                self.expect('\'')?;
                name
            }
            Some(first) if first.is_alphabetic() || first == '_' => {
                self.take_while(|next| next.is_alphanumeric() || next == '_')
            }
            Some('0'..='9') => return self.number().map(IntSet::singleton),
            _ => return Err(self.expected("a number or a name")),
        };
        let unknown = || format!("`{name}` is not a value of the array's type");
        let Ordinal::Enum(enumeration) = symbols else { return Err(unknown()) };
        for (position, part) in enumeration.parts.iter().enumerate() {
            let case = |rank: u64| enumeration.cases_before(position) + rank as i64 + 1;
            match part {
                EnumPart::Names(names) => {
                    if let Some(rank) = names.iter().position(|known| *known == name) {
                        return Ok(IntSet::singleton(case(rank as u64)));
                    }
                }
                EnumPart::Constructor(known, arguments) if *known == name => {
                    let Pattern::Symbols(chosen) = self.argument(&arguments.ordinal)? else {
                        return Err(format!("the argument of `{name}` must be a value, a class or `.`"));
                    };
                    let chosen = chosen.intersect(&arguments.members);
                    return Ok(chosen.iter().filter_map(|member| arguments.members.rank(member)).map(case).collect());
                }
                _ => {}
            }
        }
        Err(unknown())
    }

    fn argument(&mut self, symbols: &Ordinal) -> Result<Pattern, String> {
        self.expect('(')?;
        let argument = self.repetition(symbols)?;
        self.expect(')')?;
        Ok(argument)
    }
}
