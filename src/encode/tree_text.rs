//! An and/or tree as indented text. What stands at one level is a conjunction, in the order of the search.

use std::fmt::Write;

use crate::diagnostics::{Result, check_stack};
use crate::horn::{Control, GeneratedId, Node, NodeKind, Procedure, Role, Strategy, Term, procedures_reached};

/// Deeper lines give their level as a number, since the indentation of a long chain would dwarf the rest.
const DEEPEST_INDENTATION: usize = 40;

pub fn write(strategy: &Strategy) -> Result<String> {
    let mut writer = Writer { strategy, text: String::new() };
    for generated in &strategy.generated {
        if let Role::Definition(value) = &generated.role {
            writer.line(0, format_args!("let {} = {}", generated.name, value.text()?));
        }
    }
    if let Some((objective, _)) = &strategy.objective {
        writer.line(0, format_args!("minimize {}", objective.text()?));
    }
    writer.conjunction(&strategy.tree, 0)?;
    for number in procedures_reached(&strategy.tree, &strategy.procedures) {
        let Procedure { parameters, results, body, .. } = &strategy.procedures[number];
        let head = writer.call(number, writer.names(parameters), results);
        writer.line(0, format_args!("procedure {head}"));
        writer.conjunction(body, 1)?;
    }
    Ok(writer.text)
}

struct Writer<'a> {
    strategy: &'a Strategy,
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, level: usize, content: impl std::fmt::Display) {
        let number = if level > DEEPEST_INDENTATION { format!("[{level}] ") } else { String::new() };
        let width = 2 * level.min(DEEPEST_INDENTATION);
        writeln!(self.text, "{:width$}{number}{content}", "").expect("a string takes any text");
    }

    fn names(&self, registers: &[GeneratedId]) -> Vec<String> {
        registers.iter().map(|id| self.strategy.generated[id.index()].name.to_string()).collect()
    }

    /// A procedure goes by the name of its predicate and its own number.
    fn call(&self, procedure: usize, arguments: Vec<String>, results: &[GeneratedId]) -> String {
        let call = format!("{}#{}({})", self.strategy.procedures[procedure].name, procedure + 1, arguments.join(", "));
        if results.is_empty() { call } else { format!("{call} gives {}", self.names(results).join(", ")) }
    }

    fn conjunction(&mut self, nodes: &[Node], level: usize) -> Result<()> {
        match nodes {
            [] => self.line(level, "true"),
            [only] => self.node(only, level)?,
            _ => {
                self.line(level, "and");
                nodes.iter().try_for_each(|node| self.node(node, level + 1))?;
            }
        }
        Ok(())
    }

    fn node(&mut self, node: &Node, level: usize) -> Result<()> {
        check_stack(node.span)?;
        let generated = &self.strategy.generated;
        match &node.kind {
            NodeKind::Constraint(term) | NodeKind::Search(term) => self.line(level, term.text()?),
            NodeKind::Deferred(term) => self.line(level, format_args!("deferred {}", term.text()?)),
            NodeKind::Declare(id) => {
                let variable = &generated[id.index()];
                self.line(level, format_args!("var {}: {}", variable.domain, variable.name));
            }
            NodeKind::Let(id, value) => {
                self.line(level, format_args!("{} := {}", generated[id.index()].name, value.text()?))
            }
            NodeKind::Each(id, source) => {
                self.line(level, format_args!("each {} in {}", generated[id.index()].name, source.text()?))
            }
            NodeKind::Values(it) => {
                self.line(level, format_args!("each value of {} in {}..{}", it.subject.text()?, it.low, it.high))
            }
            NodeKind::Call(call) => {
                let text = self.call(call.procedure, texts(&node.terms())?, &call.results);
                self.line(level, text);
            }
            NodeKind::Control(control, goals) => {
                let mut operands = self.names(&node.registers_set().collect::<Vec<_>>());
                if let Control::Store { name, .. } = **control {
                    operands.push(format!("{:?}", name.as_str()));
                }
                operands.extend(texts(&node.terms())?);
                let name = control.predicate();
                self.line(
                    level,
                    if operands.is_empty() { name.to_owned() } else { format!("{name}({})", operands.join(", ")) },
                );
                goals.iter().try_for_each(|goal| self.conjunction(goal, level + 1))?;
            }
            NodeKind::Or(alternatives) => {
                self.line(level, if node.is_conditional { "one of" } else { "or" });
                alternatives.iter().try_for_each(|alternative| self.conjunction(alternative, level + 1))?;
            }
            NodeKind::Fail | NodeKind::Bind(..) => self.line(level, "false"),
        }
        Ok(())
    }
}

fn texts(terms: &[&Term]) -> Result<Vec<String>> {
    terms.iter().map(|term| term.text()).collect()
}
