//! The goal's and/or tree without the bookkeeping of transformers, and with the choice variable of each or-node.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::wording::{Meaning, shortened};
use crate::diagnostics::{Result, SourceMap, Span, check_stack};
use crate::encode::GoalTree;
use crate::horn::{Argument, Functor, Generated, Indexical, Node, NodeKind, Read, Role, SymbolKind, Term};
use crate::syntax::ast::{BinaryOp, Expr, Name};

/// An alternative is named by at most this many of its constraints.
const LEADING_CONSTRAINTS: usize = 3;

/// Lines, choices and the ranges of alternatives are all in the order in which they are written.
#[derive(Default)]
pub struct Outline {
    pub lines: Vec<Line>,
    pub choices: Vec<Choice>,
    pub alternatives: Vec<Alternative>,
    /// The reads that are worth telling of, by their targets.
    pub reads: FxHashMap<Name, Reading>,
}

pub struct Line {
    pub depth: u32,
    pub content: Content,
    pub span: Span,
}

pub enum Content {
    Word(&'static str),
    /// As the user wrote it.
    Source(String),
    Goal(Expr),
    Read(Expr),
}

pub struct Choice {
    pub variable: Name,
    /// The alternative that it stands in.
    within: Option<usize>,
    pub alternatives: Range<usize>,
    pub line: usize,
}

#[derive(Clone, Default)]
pub struct Alternative {
    choice: usize,
    /// The first choice after all those in it.
    end: usize,
    pub line: usize,
    /// The lines that name it.
    pub leading: Vec<usize>,
}

pub enum Reading {
    /// An indexical, and its subject unless it reads a size.
    Domain(Expr, Option<Expr>),
    /// A value of the search's state, for the goal at this place.
    State(Span),
}

impl Outline {
    /// Also gives the meaning of each generated name.
    pub fn of(tree: &GoalTree, sources: &SourceMap) -> Result<(Outline, FxHashMap<Name, Meaning>)> {
        let generated = &tree.strategy.generated;
        let mut meanings = FxHashMap::default();
        for Generated { name, role, span, .. } in generated {
            let meaning = match role {
                Role::Local => Meaning::Local(Name::new(name.rsplit_once('_').map_or(name.as_str(), |parts| parts.0))),
                Role::Definition(value) if value.traits().has_variable => Meaning::Alias(value.to_expr(*span)?),
                _ => Meaning::Read(None),
            };
            meanings.insert(*name, meaning);
        }
        let mut builder = Builder { tree, sources, outline: Outline::default(), meanings };
        builder.conjunction(&tree.strategy.tree, 0, None, Span::NONE)?;
        Ok((builder.outline, builder.meanings))
    }

    /// The one of `candidates` that the search has got to. They share a variable, and are in ascending order.
    pub fn reached(&self, mut candidates: &[usize], value_of: &dyn Fn(Name) -> Option<i64>) -> Option<usize> {
        if let [only] = candidates {
            return Some(*only);
        }
        loop {
            let candidate = *candidates.first()?;
            let parent = |&index: &usize| self.choices[self.alternatives[index].choice].within;
            let is_not_taken = |&index: &usize| {
                let choice = &self.choices[self.alternatives[index].choice];
                value_of(choice.variable) != Some((index - choice.alternatives.start) as i64)
            };
            let path = std::iter::successors(self.choices[candidate].within, parent);
            let Some(outermost) = path.filter(is_not_taken).last() else { return Some(candidate) };
            candidates = &candidates[candidates.partition_point(|&it| it < self.alternatives[outermost].end)..];
        }
    }
}

struct Builder<'a> {
    tree: &'a GoalTree,
    sources: &'a SourceMap,
    outline: Outline,
    meanings: FxHashMap<Name, Meaning>,
}

impl Builder<'_> {
    fn line(&mut self, depth: u32, content: Content, span: Span) {
        self.outline.lines.push(Line { depth, content, span });
    }

    fn is_shown(&self, node: &Node) -> bool {
        match &node.kind {
            NodeKind::Or(_) | NodeKind::Fail => true,
            NodeKind::Control(control) => control.targets.is_empty(),
            NodeKind::Declare(_) | NodeKind::Bind(..) => false,
            _ if node.is_quiet => false,
            // The other reads only give names to arithmetic.
            NodeKind::Read(read) => read.subject.traits().has_variable,
            // With a variable of the goal's own, it is the budget of `lds`.
            NodeKind::Deferred(constraint) => {
                let mut has_local = false;
                let generated = &self.tree.strategy.generated;
                constraint.for_each_generated(&mut |id| has_local |= matches!(generated[id.index()].role, Role::Local));
                !has_local
            }
            NodeKind::Constraint(_) | NodeKind::Search(_) => true,
        }
    }

    /// Gives the lines that name the conjunction: its opening constraints, or else its first search.
    fn conjunction(&mut self, nodes: &[Node], depth: u32, within: Option<usize>, span: Span) -> Result<Vec<usize>> {
        check_stack(span)?;
        let shown = nodes.iter().filter(|node| self.is_shown(node)).count();
        if shown != 1 {
            self.line(depth, Content::Word(if shown == 0 { "true" } else { "and" }), span);
        }
        let mut leading = if shown == 0 { vec![self.outline.lines.len() - 1] } else { Vec::new() };
        let mut is_opening = true;
        for node in nodes {
            self.note_meanings(node)?;
            if !self.is_shown(node) {
                continue;
            }
            let names_it = match node.kind {
                NodeKind::Constraint(_) | NodeKind::Deferred(_) => is_opening && leading.len() < LEADING_CONSTRAINTS,
                NodeKind::Read(_) => false,
                _ => std::mem::take(&mut is_opening) && leading.is_empty() && !matches!(node.kind, NodeKind::Or(_)),
            };
            leading.extend(names_it.then_some(self.outline.lines.len()));
            self.node(node, depth + u32::from(shown != 1), within, span)?;
        }
        Ok(leading)
    }

    fn node(&mut self, node: &Node, depth: u32, within: Option<usize>, outer_span: Span) -> Result<()> {
        let span = node.span;
        match &node.kind {
            NodeKind::Constraint(term) | NodeKind::Deferred(term) | NodeKind::Search(term) => {
                self.line(depth, Content::Goal(term.to_expr(span)?), span);
            }
            NodeKind::Read(read) => self.line(depth, Content::Read(indexical(read, span)?), span),
            NodeKind::Control(control) => {
                let content = match control.annotation.trim_start_matches("clpzinc_") {
                    // A constraint on the search's own values is compiled beyond recognition. One from the library has
                    // no span of its own.
                    "post" if span != outer_span => {
                        Content::Source(shortened(self.sources.snippet(span).to_owned(), 80))
                    }
                    name => Content::Word(name),
                };
                self.line(depth, content, span);
                for goal in control.arguments.iter().flat_map(Argument::goals) {
                    // The choice variables of a goal in a combinator are its own, so the path to it tells nothing.
                    self.conjunction(goal, depth + 1, None, span)?;
                }
            }
            NodeKind::Or(alternatives) => self.choice(alternatives, depth, within, span)?,
            NodeKind::Fail | NodeKind::Declare(_) | NodeKind::Bind(..) => {
                self.line(depth, Content::Word("false"), span)
            }
        }
        Ok(())
    }

    fn choice(&mut self, alternatives: &[Vec<Node>], depth: u32, within: Option<usize>, span: Span) -> Result<()> {
        let outline = &mut self.outline;
        let (choice, first) = (outline.choices.len(), outline.alternatives.len());
        let (variable, range) = (self.tree.choice_variables[choice], first..first + alternatives.len());
        outline.alternatives.resize(range.end, Alternative::default());
        outline.choices.push(Choice { variable, within, alternatives: range.clone(), line: outline.lines.len() });
        self.line(depth, Content::Word("or"), span);
        for (index, nodes) in range.zip(alternatives) {
            let line = self.outline.lines.len();
            let leading = self.conjunction(nodes, depth + 1, Some(index), span)?;
            self.outline.alternatives[index] = Alternative { choice, end: self.outline.choices.len(), line, leading };
        }
        Ok(())
    }

    fn note_meanings(&mut self, node: &Node) -> Result<()> {
        let generated = &self.tree.strategy.generated;
        match &node.kind {
            NodeKind::Read(read) if read.subject.traits().has_variable => {
                let (name, call) = (generated[read.target.index()].name, indexical(read, node.span)?);
                let subject = (read.indexical != Indexical::Card).then(|| read.subject.to_expr(node.span));
                self.meanings.insert(name, Meaning::Read(Some(call.clone())));
                self.outline.reads.insert(name, Reading::Domain(call, subject.transpose()?));
            }
            NodeKind::Control(control) => {
                let readings = control.targets.iter().map(|id| (generated[id.index()].name, Reading::State(node.span)));
                self.outline.reads.extend(readings);
            }
            NodeKind::Constraint(link) if node.is_quiet => {
                if let Some((Functor::Binary(BinaryOp::Equal), [Term::Symbol(symbol), value])) = link.parts()
                    && let SymbolKind::Generated(id) = symbol.kind
                    && let Generated { name, role: Role::Proxy, .. } = generated[id.index()]
                {
                    self.meanings.insert(name, Meaning::Alias(value.to_expr(node.span)?));
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn indexical(read: &Read, span: Span) -> Result<Expr> {
    let operands = read.operands.iter().map(|operand| operand.to_expr(span)).collect::<Result<_>>()?;
    Ok(Expr::call(read.indexical.name(), operands, span))
}
