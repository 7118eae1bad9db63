//! Gives an account of each node of a search.

use clpzinc_solver_core::Atom;
use clpzinc_solver_core::search::program::Register;
use clpzinc_solver_core::search::{Event, Outcome};
use rustc_hash::FxHashMap;

use super::bounds::ParentBounds;
use super::decision::{comparison_text, seen_through};
use super::operands::{Flat, Operand, by_kernel_variable, find_lines, operands};
use super::outline::{Content, Deed, Line, Outline, Reading, Site};
use super::variables::Variables;
use super::wording::{Meaning, Wording, shortened};
use crate::diagnostics::{Result, SourceMap, Span};
use crate::eval::{Oracle, Ordinal, show};
use crate::flat::{self, Comparison, FlatModel, VarId};
use crate::flatten::{ModelOracle, SolutionPrinter, indices_text, inventory};
use crate::horn::Functor;
use crate::model::load::Program;
use crate::pipeline::Compiled;
use crate::solve::search::{Happening, Sighting};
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
    has_floats: bool,
    bounds: ParentBounds,
    /// The operands of the search annotations, until the kernel's variables are known.
    unbound: Option<Vec<Operand>>,
    /// These three are by the kernel's variable.
    operands: FxHashMap<usize, Operand>,
    choices: FxHashMap<usize, Vec<usize>>,
    locals: FxHashMap<usize, (Name, VarId, i64)>,
    /// By node, the choice that the search program made there, while it has children to come.
    forks: FxHashMap<u64, Fork>,
    /// What the value of each read stands for, once that has been asked.
    read_ordinals: FxHashMap<Name, Ordinal>,
}

struct Fork {
    site: usize,
    first: Option<Account>,
    /// `None` if the second child stands for all the alternatives that remain.
    second: Option<Account>,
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
        let (outline, meanings) = tree.as_ref().map(Outline::of).transpose()?.unwrap_or_default();
        let solve = match generated.last().map(|item| &item.kind) {
            Some(ItemKind::Solve(solve)) => Some(&**solve),
            _ => program.solve().map(|(solve, _)| solve),
        };
        let mut oracle = ModelOracle::new(model);
        let mut unbound = operands(solve.map_or(&[][..], |solve| &solve.annotations[..]), &flat.search, &mut oracle);
        find_lines(&mut unbound, &outline.lines);
        Ok(Narrator {
            sources,
            program,
            wording: Wording::new(oracle, meanings),
            has_floats: flat.has_floats(),
            objective: objective
                .and_then(flat::Operand::variable)
                .filter(|_| flat.objective_scale == flat::ObjectiveScale::Integer),
            bounds: ParentBounds::default(),
            unbound: Some(unbound),
            operands: FxHashMap::default(),
            choices: FxHashMap::default(),
            locals: FxHashMap::default(),
            forks: FxHashMap::default(),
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
        self.outline.lines.iter().map(|Line { depth, content, span }| {
            let note = if let Content::Call { note, .. } = content { note.as_str() } else { "" };
            (*depth, text(content, wording, &|_| None) + note, *span)
        })
    }

    pub fn account(&mut self, sighting: &Sighting<'_>) -> Account {
        if let Some(operands) = self.unbound.take() {
            self.bind(operands, sighting);
        }
        let decision = self.bounds.plain_decision(sighting.visit, sighting.domains);
        let account = match (sighting.visit.parent, decision) {
            (None, _) => Account::new(Way::Root, "root", Span::NONE, None),
            (Some(parent), _) if let Some(account) = self.child_of_fork(parent, sighting) => account,
            (_, None) if self.has_floats && !sighting.visit.is_retry => {
                let is_solution = sighting.visit.outcome == Outcome::Solution;
                let label = if is_solution { "the floats get their values" } else { "other values of the floats" };
                Account::new(Way::Decision, label, Span::NONE, None)
            }
            (_, None) => Account::new(Way::NextRun, "next run", Span::NONE, None),
            (_, Some(decision)) => {
                self.alternative(decision, sighting).unwrap_or_else(|| self.labelling(decision, sighting))
            }
        };
        if let Some(last @ &Happening { site, event: Event::Branch(first, second), .. }) = sighting.happenings.last() {
            let fork =
                Fork { site, first: self.taken(last, first), second: second.and_then(|it| self.taken(last, it)) };
            self.forks.insert(sighting.visit.number, fork);
        }
        Account { reads: sighting.happenings.iter().filter_map(|it| self.read(it)).collect(), ..account }
    }

    pub fn wanted_registers(&self) -> Vec<Vec<Register>> {
        self.outline.sites.iter().map(|site| site.registers.iter().map(|&(_, register)| register).collect()).collect()
    }

    fn child_of_fork(&mut self, parent: u64, sighting: &Sighting<'_>) -> Option<Account> {
        if let Some(first) = self.forks.get_mut(&parent).filter(|_| !sighting.visit.is_retry)?.first.take() {
            return Some(first);
        }
        let Fork { site, second, .. } = self.forks.remove(&parent)?;
        second.or_else(|| match sighting.happenings.iter().find(|it| !matches!(it.event, Event::Set)) {
            Some(own @ &Happening { event: Event::Last(number), .. }) if own.site == site => self.taken(own, number),
            _ => {
                let line = match self.outline.sites[site].deed.as_ref()? {
                    Deed::Choice(choice) => self.outline.choices[*choice].line,
                    Deed::Each(line) => *line,
                    Deed::Read(..) => return None,
                };
                Some(Account::new(Way::Else, "else", self.outline.lines[line].span, Some(line)))
            }
        })
    }

    /// An alternative of a choice that the search program makes.
    fn taken(&mut self, happening: &Happening, number: usize) -> Option<Account> {
        let (outline, site) = (&self.outline, &self.outline.sites[happening.site]);
        let value_of = |name| register_value(site, happening, name);
        Some(match *site.deed.as_ref()? {
            Deed::Choice(choice) => named_alternative(outline, choice, number, &mut self.wording, &value_of),
            Deed::Each(line) => {
                let Line { content, span, .. } = &outline.lines[line];
                Account::new(Way::Decision, text(content, &mut self.wording, &value_of), *span, Some(line))
            }
            Deed::Read(..) => return None,
        })
    }

    fn bind(&mut self, operands: Vec<Operand>, sighting: &Sighting<'_>) {
        let views = sighting.views;
        let key = |var: VarId| views[var.index()].variable();
        self.variables.bind(views);
        self.operands = by_kernel_variable(operands, sighting);
        for (index, choice) in self.outline.choices.iter().enumerate() {
            if let Some((var, _)) = choice.variable.and_then(|name| self.variables.flat(name)) {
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
        let Some((index, choice)) =
            outline.reached(candidates, &value_of).map(|index| (index, &outline.choices[index]))
        else {
            // A node can fail while its state is being brought back, and then the path to it is not all there.
            return Some(Account::new(Way::Decision, "an alternative", Span::NONE, None));
        };
        let (var, offset) = variables.flat(choice.variable?)?;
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
        Some(named_alternative(outline, index, number, &mut self.wording, &value_of))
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
        let (span, line) = self.operands.get(&key).map_or((Span::NONE, None), |operand| (operand.span, operand.line));
        Account::new(Way::Decision, shortened(label.unwrap_or("a variable without a name".into()), 200), span, line)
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

    fn read(&mut self, happening: &Happening) -> Option<String> {
        let site = &self.outline.sites[happening.site];
        let (Event::Set, Some(Deed::Read(name, reading))) = (happening.event, &site.deed) else { return None };
        let (name, value) = (*name, register_value(site, happening, *name)?);
        Some(match reading {
            Reading::Domain(call, subject) => {
                let what = self.wording.text(call, &|name| register_value(site, happening, name));
                let ordinal_of = |subject: &Expr| self.wording.oracle.ordinal(subject).ok();
                let ordinal = (self.read_ordinals.entry(name))
                    .or_insert_with(|| subject.as_ref().and_then(ordinal_of).unwrap_or(Ordinal::Int));
                format!("{what} = {}", show(&ordinal.value(value)))
            }
            Reading::State(span) => format!("{value} for {}", shortened(self.sources.snippet(*span).into(), 60)),
        })
    }
}

fn named_alternative(
    outline: &Outline,
    choice: usize,
    number: usize,
    wording: &mut Wording<'_>,
    value_of: &dyn Fn(Name) -> Option<i64>,
) -> Account {
    let alternative = &outline.alternatives[outline.choices[choice].alternatives.start + number];
    let leading = alternative.leading.iter().map(|&line| &outline.lines[line].content);
    let parts: Vec<String> = leading.map(|content| text(content, wording, value_of)).collect();
    let label = if parts.is_empty() { format!("alternative {}", number + 1) } else { parts.join(", ") };
    let span = outline.lines[*alternative.leading.first().unwrap_or(&alternative.line)].span;
    Account::new(Way::Decision, label, span, Some(alternative.line))
}

fn register_value(site: &Site, happening: &Happening, name: Name) -> Option<i64> {
    *happening.values.get(site.registers.iter().position(|register| register.0 == name)?)?
}

fn text(content: &Content, wording: &mut Wording<'_>, value_of: &dyn Fn(Name) -> Option<i64>) -> String {
    match content {
        Content::Word(word) => (*word).to_owned(),
        Content::Call { name, .. } => name.clone(),
        Content::Goal(expr) => wording.text(expr, value_of),
        Content::Read(expr) => format!("read {}", wording.text(expr, value_of)),
    }
}

fn single(mut numbers: impl Iterator<Item = usize>) -> Option<usize> {
    numbers.next().filter(|_| numbers.next().is_none())
}
