//! The tokens of a text, by number, with their brackets paired.

use std::ops::Range;
use std::sync::Arc;

use crate::syntax::{Bracket, Lexeme, LexemeKind, lexemes};

/// Tokens in a row.
pub type Run = Range<usize>;

/// A closing bracket may pass over so many open ones of other kinds.
const MOST_LEFT_OPEN: usize = 8;

pub struct Tokens {
    text: Arc<str>,
    lexemes: Vec<Lexeme>,
    /// For a bracket that is paired, the other one; for any other token, itself.
    partners: Vec<u32>,
}

impl Tokens {
    pub fn new(text: Arc<str>) -> Tokens {
        let lexemes = lexemes(&text);
        let mut partners: Vec<u32> = (0..lexemes.len() as u32).collect();
        let mut open: Vec<(Bracket, usize)> = Vec::new();
        for (token, lexeme) in lexemes.iter().enumerate() {
            match lexeme.kind {
                LexemeKind::Open(bracket) => open.push((bracket, token)),
                LexemeKind::Close(bracket) => {
                    let nearest = open.len().saturating_sub(MOST_LEFT_OPEN)..open.len();
                    if let Some(depth) = nearest.rev().find(|&depth| open[depth].0 == bracket) {
                        partners.swap(open[depth].1, token);
                        open.truncate(depth);
                    }
                }
                _ => {}
            }
        }
        Tokens { text, lexemes, partners }
    }

    /// Each mention of a name, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).filter(|&token| self.kind(token) == LexemeKind::Name).map(|token| self.name(token))
    }

    pub fn len(&self) -> usize {
        self.lexemes.len()
    }

    pub fn whole_text(&self) -> &str {
        &self.text
    }

    /// Past the end there are empty tokens, so that looking ahead needs no care.
    pub fn kind(&self, token: usize) -> LexemeKind {
        self.lexemes.get(token).map_or(LexemeKind::Other, |lexeme| lexeme.kind)
    }

    pub fn span(&self, token: usize) -> Range<usize> {
        self.lexemes.get(token).map_or(self.text.len()..self.text.len(), |it| it.start as usize..it.end as usize)
    }

    pub fn text(&self, token: usize) -> &str {
        &self.text[self.span(token)]
    }

    /// The text of the token before, which for the first is empty.
    pub fn text_before(&self, token: usize) -> &str {
        self.text(token.wrapping_sub(1))
    }

    /// Without quotes, or the dot of a field.
    pub fn name(&self, token: usize) -> &str {
        self.text(token).trim_start_matches('.').trim_matches(['\'', '`', '‘', '’'])
    }

    /// Whether a name would be a logical variable in a clause.
    pub fn is_capitalised(&self, token: usize) -> bool {
        self.kind(token) == LexemeKind::Name && self.text(token).starts_with(|it: char| it == '_' || it.is_uppercase())
    }

    pub fn run_span(&self, run: &Run) -> Range<usize> {
        let start = self.span(run.start).start;
        start..if run.is_empty() { start } else { self.span(run.end - 1).end }
    }

    pub fn run_text(&self, run: &Run) -> &str {
        &self.text[self.run_span(run)]
    }

    /// The text on one line and without comments, cut off after about `width` bytes.
    pub fn one_line(&self, run: &Run, width: usize) -> String {
        let mut line = String::new();
        for token in run.clone() {
            let is_apart = token > run.start && self.span(token - 1).end < self.span(token).start;
            if is_apart && self.text_before(token) != "(" && self.text(token) != ")" {
                line.push(' ');
            }
            if line.len() + self.span(token).len() > width {
                return line + "…";
            }
            line += self.text(token);
        }
        line
    }

    /// The number of the tokens that end before `offset`. One that ends just there counts if it is no word.
    pub fn count_before(&self, offset: usize) -> usize {
        let count = self.lexemes.partition_point(|lexeme| lexeme.end as usize <= offset);
        let is_word = |kind| matches!(kind, LexemeKind::Name | LexemeKind::Keyword | LexemeKind::Field);
        let touches_word = count > 0 && self.span(count - 1).end == offset && is_word(self.kind(count - 1));
        count - usize::from(touches_word && !(is_word(self.kind(count)) && self.span(count).start == offset))
    }

    /// The token under a cursor, or the word that ends at it.
    pub fn at(&self, offset: usize) -> Option<usize> {
        Some(self.count_before(offset)).filter(|&token| token < self.len() && self.span(token).start <= offset)
    }

    pub fn is_in_first_column(&self, token: usize) -> bool {
        self.text[..self.span(token).start].ends_with('\n')
    }

    pub fn partner(&self, bracket: usize) -> Option<usize> {
        self.partners.get(bracket).map(|&partner| partner as usize).filter(|&partner| partner != bracket)
    }

    /// The next token, or for an opening bracket that is paired, the one after its partner.
    pub fn after(&self, token: usize) -> usize {
        self.partner(token).map_or(token, |partner| partner.max(token)) + 1
    }

    /// What stands between a bracket and its partner, or `limit` if it has none.
    pub fn inside(&self, bracket: usize, limit: usize) -> Run {
        bracket + 1..self.partner(bracket).unwrap_or(limit).max(bracket + 1)
    }

    /// The tokens of a run that are not inside its brackets. Of a pair of brackets it gives the first.
    pub fn outermost(&self, run: Run) -> impl Iterator<Item = usize> {
        let next = |&token: &usize| match self.kind(token) {
            LexemeKind::Open(_) if self.partner(token).is_none() => None,
            _ => Some(self.after(token)),
        };
        std::iter::successors(Some(run.start), next).take_while(move |&token| token < run.end)
    }

    /// The first outermost token with one of these texts.
    pub fn find(&self, run: Run, texts: &[&str]) -> Option<usize> {
        self.outermost(run).find(|&token| texts.contains(&self.text(token)))
    }

    /// The runs between the outermost separators.
    pub fn split(&self, run: Run, separators: &[&str]) -> Vec<Run> {
        let ends = self.outermost(run.clone()).filter(|&token| separators.contains(&self.text(token)));
        let mut start = run.start;
        ends.chain([run.end]).map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
    }

    /// How many arguments follow a name, unless their bracket is left open.
    pub fn arity(&self, name: usize) -> Option<usize> {
        if self.text(name + 1) != "(" {
            return Some(if self.text(name).starts_with('`') { 2 } else { 0 });
        }
        let close = self.partner(name + 1)?;
        let is_generator_call = self.text(close + 1) == "(";
        let arguments = self.split(name + 2..close, &[","]).into_iter().filter(|run| !run.is_empty());
        Some(if is_generator_call { 1 } else { arguments.count() })
    }
}
