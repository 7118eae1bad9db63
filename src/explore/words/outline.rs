//! The goal's and/or tree without the bookkeeping of transformers, and with the choice variable of each or-node.

use std::ops::Range;

use clpzinc_solver_core::search::program::{self, Op, Read, Register};
use rustc_hash::FxHashMap;

use super::wording::Meaning;
use crate::diagnostics::{Result, Span, check_stack};
use crate::encode::GoalTree;
use crate::horn::{Control, Functor, Generated, GeneratedId, Node, NodeKind, Procedure, Role, SymbolKind, Term};
use crate::syntax::ast::{BinaryOp, Expr, Name};

/// An alternative is named by at most this many of its constraints.
const LEADING_CONSTRAINTS: usize = 3;

/// Lines, choices and the ranges of alternatives are all in the order in which they are written.
#[derive(Default)]
pub struct Outline {
    pub lines: Vec<Line>,
    pub choices: Vec<Choice>,
    pub alternatives: Vec<Alternative>,
    /// One for each instruction of the search program.
    pub sites: Vec<Site>,
}

#[derive(Clone, Default)]
pub struct Site {
    pub deed: Option<Deed>,
    /// The integer registers that the words for it mention.
    pub registers: Vec<(Name, Register)>,
}

#[derive(Clone)]
pub enum Deed {
    Choice(usize),
    /// An alternative for each member of a list, all of which this line names.
    Each(usize),
    /// It sets the register of this name.
    Read(Name, Reading),
}

pub struct Line {
    pub depth: u32,
    pub content: Content,
    pub span: Span,
}

pub enum Content {
    Word(&'static str),
    /// Of a procedure by this name. Its body stands under its first call, and `note` leads from the others to that.
    Call {
        name: String,
        note: String,
    },
    Goal(Expr),
    Read(Expr),
}

pub struct Choice {
    /// One that the search program makes has none.
    pub variable: Option<Name>,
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

#[derive(Clone)]
pub enum Reading {
    /// An indexical, and its subject unless it reads a size.
    Domain(Expr, Option<Expr>),
    /// A value of the search's state, for the goal at this place.
    State(Span),
}

impl Outline {
    /// Also gives the meaning of each generated name.
    pub fn of(tree: &GoalTree) -> Result<(Outline, FxHashMap<Name, Meaning>)> {
        let generated = &tree.strategy.generated;
        let mut meanings = FxHashMap::default();
        for Generated { name, role, span, .. } in generated {
            let own_name = || Meaning::Local(Name::new(name.rsplit_once('_').map_or(name.as_str(), |parts| parts.0)));
            let meaning = match role {
                Role::Local => own_name(),
                // The handle of a search variable has that variable's name.
                Role::Register(_) if name.starts_with(char::is_uppercase) || name.starts_with("item") => own_name(),
                Role::Definition(value) if value.traits().has_variable => Meaning::Alias(value.to_expr(*span)?),
                _ => Meaning::Read(None),
            };
            meanings.insert(*name, meaning);
        }
        let registers = tree.registers.iter().filter(|it| it.1.sort == program::Sort::INT).copied().collect();
        let mut builder = Builder {
            tree,
            outline: Outline::default(),
            meanings,
            registers,
            sites: FxHashMap::default(),
            called: Vec::new(),
        };
        builder.conjunction(&tree.strategy.tree, 0, None, Span::NONE)?;
        builder.outline.sites =
            tree.nodes.iter().map(|node| builder.sites.get(node).cloned().unwrap_or_default()).collect();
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
                choice.variable.and_then(value_of) != Some((index - choice.alternatives.start) as i64)
            };
            let path = std::iter::successors(self.choices[candidate].within, parent);
            let Some(outermost) = path.filter(is_not_taken).last() else { return Some(candidate) };
            candidates = &candidates[candidates.partition_point(|&it| it < self.alternatives[outermost].end)..];
        }
    }
}

struct Builder<'a> {
    tree: &'a GoalTree,
    outline: Outline,
    meanings: FxHashMap<Name, Meaning>,
    registers: FxHashMap<GeneratedId, Register>,
    /// By the address of the node.
    sites: FxHashMap<usize, Site>,
    /// The procedures that have their lines, in the order of those.
    called: Vec<usize>,
}

impl Builder<'_> {
    fn line(&mut self, depth: u32, content: Content, span: Span) {
        self.outline.lines.push(Line { depth, content, span });
    }

    fn is_shown(&self, node: &Node) -> bool {
        match &node.kind {
            NodeKind::Or(_) | NodeKind::Fail => true,
            NodeKind::Control(..) | NodeKind::Call(_) | NodeKind::Each(..) | NodeKind::Values(_) => true,
            NodeKind::Declare(_) | NodeKind::Bind(..) => false,
            _ if node.is_quiet => false,
            // The other registers only give names to arithmetic.
            NodeKind::Let(_, value) => value.traits().has_read,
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
        for (position, node) in nodes.iter().enumerate() {
            self.note_meanings(node)?;
            if !self.is_shown(node) {
                continue;
            }
            let names_it = match node.kind {
                _ if node.as_test().is_some() => false,
                NodeKind::Constraint(_) | NodeKind::Deferred(_) => is_opening && leading.len() < LEADING_CONSTRAINTS,
                NodeKind::Let(..) => false,
                _ => std::mem::take(&mut is_opening) && leading.is_empty() && !matches!(node.kind, NodeKind::Or(_)),
            };
            leading.extend(names_it.then_some(self.outline.lines.len()));
            self.node(node, depth + u32::from(shown != 1), within)?;
            if let NodeKind::Each(..) = node.kind {
                let lead = nodes
                    .get(position + 1)
                    .filter(|next| matches!(next.kind, NodeKind::Constraint(_)) && self.is_shown(next));
                self.note_site(node, Deed::Each(self.outline.lines.len() - usize::from(lead.is_none())), lead);
            }
        }
        Ok(leading)
    }

    fn node(&mut self, node: &Node, depth: u32, within: Option<usize>) -> Result<()> {
        let (span, strategy) = (node.span, &self.tree.strategy);
        let content = match &node.kind {
            NodeKind::Constraint(term) | NodeKind::Deferred(term) | NodeKind::Search(term) => {
                Content::Goal(term.to_expr(span)?)
            }
            NodeKind::Let(_, value) => Content::Read(value.to_expr(span)?),
            NodeKind::Control(control, _) => match &**control {
                Control::Post(constraint) => Content::Goal(Expr::call("post", vec![constraint.to_expr(span)?], span)),
                _ => Content::Word(control.predicate()),
            },
            NodeKind::Call(call) => return self.call(call.procedure, depth, span),
            NodeKind::Each(member, source) => {
                let member = Expr::identifier(strategy.generated[member.index()].name, span);
                Content::Goal(Expr::call("member", vec![member, source.to_expr(span)?], span))
            }
            NodeKind::Values(values) => {
                let bounds = [values.low, values.high].map(|bound| Expr::int(bound, span));
                Content::Goal(Expr::call(
                    "labeling",
                    [values.subject.to_expr(span)?].into_iter().chain(bounds).collect(),
                    span,
                ))
            }
            NodeKind::Or(_) => return self.choice(node, depth, within),
            NodeKind::Fail | NodeKind::Declare(_) | NodeKind::Bind(..) => Content::Word("false"),
        };
        self.line(depth, content, span);
        node.goals().iter().try_for_each(|goal| self.conjunction(goal, depth + 1, None, span).map(drop))
    }

    fn call(&mut self, number: usize, depth: u32, span: Span) -> Result<()> {
        let procedures = &self.tree.strategy.procedures;
        let Procedure { name, body, .. } = &procedures[number];
        let is_first = !self.called.contains(&number);
        self.called.extend(is_first.then_some(number));
        // A predicate has a procedure for each shape of its arguments.
        let before = self.called.iter().take_while(|&&it| it != number).filter(|&&it| procedures[it].name == *name);
        let note = match before.count() {
            0 => String::new(),
            count => format!(" #{}", count + 1),
        };
        self.line(
            depth,
            Content::Call { name: name.clone(), note: note + if is_first { "" } else { ", as above" } },
            span,
        );
        if is_first {
            self.conjunction(body, depth + 1, None, procedures[number].span)?;
        }
        Ok(())
    }

    /// The words for it are those of the nodes in `named_by`.
    fn note_site<'n>(&mut self, node: &'n Node, deed: Deed, named_by: impl IntoIterator<Item = &'n Node>) {
        let mut mentioned: Vec<GeneratedId> = node.registers_set().collect();
        named_by
            .into_iter()
            .flat_map(Node::terms)
            .for_each(|term| term.for_each_generated(&mut |id| mentioned.push(id)));
        let named = |id: GeneratedId| Some((self.tree.strategy.generated[id.index()].name, *self.registers.get(&id)?));
        let site = Site { deed: Some(deed), registers: mentioned.into_iter().filter_map(named).collect() };
        self.sites.insert(std::ptr::from_ref(node).addr(), site);
    }

    fn choice(&mut self, node: &Node, depth: u32, within: Option<usize>) -> Result<()> {
        let (alternatives, span) = (node.goals(), node.span);
        self.note_site(node, Deed::Choice(self.outline.choices.len()), alternatives.iter().flatten());
        let outline = &mut self.outline;
        let (choice, first) = (outline.choices.len(), outline.alternatives.len());
        let (variable, range) = (
            self.tree.choice_variables.get(&std::ptr::from_ref(node).addr()).copied(),
            first..first + alternatives.len(),
        );
        outline.alternatives.resize(range.end, Alternative::default());
        outline.choices.push(Choice { variable, within, alternatives: range.clone(), line: outline.lines.len() });
        self.line(depth, Content::Word(if node.is_conditional { "one of" } else { "or" }), span);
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
            NodeKind::Let(register, value) if matches!(generated[register.index()].role, Role::Register(_)) => {
                let (name, expr) = (generated[register.index()].name, value.to_expr(node.span)?);
                self.meanings.insert(name, Meaning::Read(Some(expr.clone())));
                let reading = match value.as_compound().map(|it| (it.functor, &it.arguments[..])) {
                    Some((Functor::Run(Op::Read(Read::Size | Read::Weight | Read::Degree) | Op::Random), _)) => {
                        Reading::Domain(expr, None)
                    }
                    Some((Functor::Run(Op::Read(_)), [subject, ..])) => {
                        Reading::Domain(expr, Some(subject.to_expr(node.span)?))
                    }
                    Some((Functor::Stored(_), _)) => Reading::State(node.span),
                    _ => return Ok(()),
                };
                self.note_site(node, Deed::Read(name, reading), [node]);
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
