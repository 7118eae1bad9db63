//! An and/or tree as indented text. What stands at one level is a conjunction, in the order of the search.

use std::fmt::Write;

use crate::diagnostics::{Result, Span, check_stack};
use crate::horn::{Argument, Node, NodeKind, Role, Strategy, Term};

/// Deeper lines give their level as a number, since the indentation of a long chain would dwarf the rest.
const DEEPEST_INDENTATION: usize = 40;

pub fn write(strategy: &Strategy) -> Result<String> {
    let mut writer = Writer { strategy, text: String::new() };
    for generated in &strategy.generated {
        if let Role::Definition(value) = &generated.role {
            writer.line(0, format_args!("let {} = {}", generated.name, show(value)?));
        }
    }
    if let Some((objective, _)) = &strategy.objective {
        writer.line(0, format_args!("minimize {}", show(objective)?));
    }
    writer.conjunction(&strategy.tree, 0)?;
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
            NodeKind::Constraint(term) | NodeKind::Search(term) => self.line(level, show(term)?),
            NodeKind::Deferred(term) => self.line(level, format_args!("deferred {}", show(term)?)),
            NodeKind::Declare(id) => {
                let variable = &generated[id.index()];
                self.line(level, format_args!("var {}: {}", variable.domain, variable.name));
            }
            NodeKind::Read(read) => {
                let operands = read.operands.iter().map(show).collect::<Result<Vec<_>>>()?.join(", ");
                let target = generated[read.target.index()].name;
                self.line(level, format_args!("{target} := {}({operands})", read.indexical.name()));
            }
            NodeKind::Control(control) => {
                let terms = control
                    .arguments
                    .iter()
                    .filter_map(|it| if let Argument::Term(term) = it { Some(show(term)) } else { None });
                let terms = terms.collect::<Result<Vec<_>>>()?.join(", ");
                let name = control.annotation.trim_start_matches("clpzinc_");
                self.line(level, if terms.is_empty() { name.to_owned() } else { format!("{name}({terms})") });
                for goal in control.arguments.iter().flat_map(Argument::goals) {
                    self.conjunction(goal, level + 1)?;
                }
            }
            NodeKind::Or(alternatives) => {
                self.line(level, "or");
                alternatives.iter().try_for_each(|alternative| self.conjunction(alternative, level + 1))?;
            }
            NodeKind::Fail | NodeKind::Bind(..) => self.line(level, "false"),
        }
        Ok(())
    }
}

fn show(term: &Term) -> Result<String> {
    Ok(term.to_expr(Span::NONE)?.to_string())
}
