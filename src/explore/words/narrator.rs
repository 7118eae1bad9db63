//! Gives an account of each node of a search.

use clpzinc_solver_core::Atom;
use rustc_hash::FxHashMap;

use super::bounds::ParentBounds;
use super::decision::{comparison_text, seen_through};
use super::operands::{Flat, Operand, by_kernel_variable, operands};
use super::outline::{Content, Outline, Reading};
use super::variables::Variables;
use super::wording::{Meaning, Wording, shortened};
use crate::diagnostics::{Result, SourceMap, Span};
use crate::eval::{Oracle, Ordinal, show};
use crate::flat::{self, Comparison, FlatModel, VarId};
use crate::flatten::{ModelOracle, SolutionPrinter, indices_text, inventory};
use crate::horn::Functor;
use crate::model::load::Program;
use crate::pipeline::Compiled;
use crate::solve::search::Sighting;
use crate::syntax::ast::{Expr, ExprKind, ItemKind, Name};

/// How the search came to a node, and what it read there.
pub struct Account {
    pub way: Way,
    pub label: String,
    /// What made the choice.
    pub span: Span,
    /// Its line in the outline of the goal.
    pub line: Option<usize>,
    pub reads: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Way {
    Root,
    Decision,
    /// Past one alternative of a choice, to several that remain.
    Else,
    /// Back to the parent for a restart, a wave or the next goal of a portfolio.
    NextRun,
}

pub struct Narrator<'a> {
    pub sources: &'a SourceMap,
    pub program: &'a Program,
    wording: Wording<'a>,
    outline: Outline,
    variables: Variables,
    objective: Option<VarId>,
    bounds: ParentBounds,
    /// The operands of the search annotations, until the kernel's variables are known.
    unbound: Option<Vec<Operand>>,
    /// These three are by the kernel's variable.
    operands: FxHashMap<usize, Operand>,
    choices: FxHashMap<usize, Vec<usize>>,
    locals: FxHashMap<usize, (Name, VarId, i64)>,
    read_targets: FxHashMap<VarId, (Name, i64)>,
    /// What the value of each read stands for, once that has been asked.
    read_ordinals: FxHashMap<Name, Ordinal>,
}

impl Account {
    fn new(way: Way, label: impl Into<String>, span: Span, line: Option<usize>) -> Account {
        Account { way, label: label.into(), span, line, reads: Vec::new() }
    }
}

impl<'a> Narrator<'a> {
    pub fn new(
        compiled: &'a mut Compiled,
        flat: &FlatModel,
        objective: Option<flat::Operand>,
        printer: &mut SolutionPrinter,
        sources: &'a SourceMap,
    ) -> Result<Narrator<'a>> {
        let Compiled { program, model, generated, tree, .. } = compiled;
        let variables = Variables::new(inventory(model, printer)?, generated);
        let (outline, meanings) = tree.as_ref().map(|tree| Outline::of(tree, sources)).transpose()?.unwrap_or_default();
        let solve = match generated.last().map(|item| &item.kind) {
            Some(ItemKind::Solve(solve)) => Some(&**solve),
            _ => program.solve().map(|(solve, _)| solve),
        };
        let mut oracle = ModelOracle::new(model);
        let unbound = Some(operands(solve.map_or(&[][..], |solve| &solve.annotations[..]), &flat.search, &mut oracle));
        let target = |&name: &Name| variables.flat(name).map(|(var, offset)| (var, (name, offset)));
        Ok(Narrator {
            sources,
            program,
            wording: Wording::new(oracle, meanings),
            objective: objective.and_then(flat::Operand::variable),
            bounds: ParentBounds::default(),
            unbound,
            operands: FxHashMap::default(),
            choices: FxHashMap::default(),
            locals: FxHashMap::default(),
            read_targets: outline.reads.keys().filter_map(target).collect(),
            read_ordinals: FxHashMap::default(),
            outline,
            variables,
        })
    }

    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    /// The depth, text and place of each line of the goal's and/or tree.
    pub fn outline(&mut self) -> impl ExactSizeIterator<Item = (u32, String, Span)> {
        let wording = &mut self.wording;
        self.outline.lines.iter().map(|line| (line.depth, text(&line.content, wording, &|_| None), line.span))
    }

    pub fn account(&mut self, sighting: &Sighting<'_>) -> Account {
        if let Some(operands) = self.unbound.take() {
            self.bind(operands, sighting);
        }
        let account = match (sighting.visit.parent, self.bounds.plain_decision(sighting.visit, sighting.domains)) {
            (None, _) => Account::new(Way::Root, "root", Span::NONE, None),
            (_, None) => Account::new(Way::NextRun, "next run", Span::NONE, None),
            (_, Some(decision)) => {
                self.alternative(decision, sighting).unwrap_or_else(|| self.labelling(decision, sighting))
            }
        };
        let reads = sighting.reads.iter().filter_map(|&(target, value)| self.read(target, value, sighting));
        Account { reads: reads.collect(), ..account }
    }

    fn bind(&mut self, operands: Vec<Operand>, sighting: &Sighting<'_>) {
        let views = sighting.views;
        let key = |var: VarId| views[var.index()].variable();
        self.variables.bind(views);
        self.operands = by_kernel_variable(operands, sighting);
        for (index, choice) in self.outline.choices.iter().enumerate() {
            if let Some((var, _)) = self.variables.flat(choice.variable) {
                self.choices.entry(key(var)).or_default().push(index);
            }
        }
        for (&name, meaning) in &self.wording.meanings {
            if let (Meaning::Local(own_name), Some((var, offset))) = (meaning, self.variables.flat(name)) {
                self.locals.insert(key(var), (*own_name, var, offset));
            }
        }
        let objective = self.objective.map(key);
        self.bounds = ParentBounds::new(sighting.domains, |key| {
            let is_labelled = self.variables.names(key) || self.operands.contains_key(&key);
            is_labelled || self.locals.contains_key(&key) || objective == Some(key)
        });
    }

    /// A decision on the variable of an or-node.
    fn alternative(&mut self, decision: Atom, sighting: &Sighting<'_>) -> Option<Account> {
        let Sighting { views, domains, .. } = *sighting;
        let (outline, variables) = (&self.outline, &self.variables);
        let value_of = |name| variables.value(name, views, domains);
        let candidates = self.choices.get(&decision.variable())?;
        let Some(choice) = outline.reached(candidates, &value_of).map(|index| &outline.choices[index]) else {
            // A node can fail while its state is being brought back, and then the path to it is not all there.
            return Some(Account::new(Way::Decision, "an alternative", Span::NONE, None));
        };
        let (var, offset) = variables.flat(choice.variable)?;
        let decided = seen_through(decision, var, views);
        let mut allowed = (0..choice.alternatives.len()).filter(|&number| decided.holds_for(number as i64 - offset));
        let left = allowed.clone().filter(|&number| domains.contains(views[var.index()], number as i64 - offset));
        let number = match decided.comparison {
            Comparison::Eq | Comparison::Le => single(left).or(allowed.next_back()),
            Comparison::Ne | Comparison::Ge => single(left).or_else(|| single(allowed)),
        };
        let Some(number) = number else {
            return Some(Account::new(Way::Else, "else", outline.lines[choice.line].span, Some(choice.line)));
        };
        let alternative = &outline.alternatives[choice.alternatives.start + number];
        let leading = alternative.leading.iter().map(|&line| &outline.lines[line].content);
        let parts: Vec<String> = leading.map(|content| text(content, &mut self.wording, &value_of)).collect();
        let label = if parts.is_empty() { format!("alternative {}", number + 1) } else { parts.join(", ") };
        let span = outline.lines[*alternative.leading.first().unwrap_or(&alternative.line)].span;
        Some(Account::new(Way::Decision, label, span, Some(alternative.line)))
    }

    /// A decision of a search annotation, or of the solver's own labelling.
    fn labelling(&mut self, decision: Atom, sighting: &Sighting<'_>) -> Account {
        let (key, views) = (decision.variable(), sighting.views);
        let integer =
            |name: &str, var, offset| comparison_text(name, seen_through(decision, var, views), offset, &Ordinal::Int);
        let label = (self.variables.describe(decision, views))
            .or_else(|| self.locals.get(&key).map(|&(name, var, offset)| integer(&name, var, offset)))
            .or_else(|| self.on_operand(decision, sighting))
            .or_else(|| {
                let objective = self.objective.filter(|var| views[var.index()].variable() == key)?;
                Some(integer("objective", objective, 0))
            });
        let span = self.operands.get(&key).map_or(Span::NONE, |operand| operand.span);
        Account::new(Way::Decision, shortened(label.unwrap_or("a variable without a name".into()), 200), span, None)
    }

    fn on_operand(&mut self, decision: Atom, sighting: &Sighting<'_>) -> Option<String> {
        let Sighting { views, domains, .. } = *sighting;
        let Operand { flat, expr, position, .. } = self.operands.get(&decision.variable())?;
        let mut subject = self.wording.text(expr, &|name| self.variables.value(name, views, domains));
        let oracle = &mut self.wording.oracle;
        if let Some(position) = *position {
            let indices = indices_text(&oracle.index_sets(expr).ok()?, position);
            subject = format!("{}[{indices}]", shortened(subject, 60));
        }
        let is_condition = matches!(expr.kind, ExprKind::Binary(it, _) if Functor::Binary(it).is_condition());
        let holds = match *flat {
            Flat::Literal(_) => decision.holds_for(1),
            Flat::Var(var) if is_condition => seen_through(decision, var, views).holds_for(1),
            Flat::Var(var) => {
                let ordinal = oracle.ordinal(expr).unwrap_or(Ordinal::Int);
                return Some(comparison_text(&subject, seen_through(decision, var, views), 0, &ordinal));
            }
        };
        Some(match (is_condition, holds) {
            (true, true) => subject,
            (true, false) => format!("not ({subject})"),
            (false, _) => format!("{subject} = {holds}"),
        })
    }

    fn read(&mut self, target: VarId, value: i64, sighting: &Sighting<'_>) -> Option<String> {
        let &(name, offset) = self.read_targets.get(&target)?;
        let value = value.saturating_add(offset);
        Some(match self.outline.reads.get(&name)? {
            Reading::Domain(call, subject) => {
                let what =
                    self.wording.text(call, &|name| self.variables.value(name, sighting.views, sighting.domains));
                let ordinal_of = |subject: &Expr| self.wording.oracle.ordinal(subject).ok();
                let ordinal = (self.read_ordinals.entry(name))
                    .or_insert_with(|| subject.as_ref().and_then(ordinal_of).unwrap_or(Ordinal::Int));
                format!("{what} = {}", show(&ordinal.value(value)))
            }
            Reading::State(span) => format!("{value} for {}", shortened(self.sources.snippet(*span).into(), 60)),
        })
    }
}

fn text(content: &Content, wording: &mut Wording<'_>, value_of: &dyn Fn(Name) -> Option<i64>) -> String {
    match content {
        Content::Word(word) => (*word).to_owned(),
        Content::Source(text) => text.clone(),
        Content::Goal(expr) => wording.text(expr, value_of),
        Content::Read(expr) => format!("read {}", wording.text(expr, value_of)),
    }
}

fn single(mut numbers: impl Iterator<Item = usize>) -> Option<usize> {
    numbers.next().filter(|_| numbers.next().is_none())
}
