//! Combinators and effects as instructions.

use clpzinc_solver_core::search::program::{self, Block, Expr, Kind, Part, StateKey};

use super::builder::Builder;
use super::early::interrupts;
use crate::annotations::LABEL_REST;
use crate::diagnostics::Result;
use crate::eval::{Ordinal, show};
use crate::horn::{Control, Images, Node, Operand, Piece, Symmetries, Term};
use crate::syntax::ast;

/// A larger enum is printed by its numbers.
const MOST_NAMES: i64 = 100_000;

impl Builder<'_, '_> {
    pub fn control(&mut self, control: &Control, goals: &[Vec<Node>], node: &Node, block: &mut Block) -> Result<()> {
        let mut blocks = Vec::new();
        for goal in goals {
            let outer = self.is_interruptible;
            self.is_interruptible |= blocks.is_empty() && interrupts(node);
            blocks.push(self.block(goal)?);
            self.is_interruptible = outer;
        }
        let mut blocks = blocks.into_iter();
        let mut body = || blocks.next().unwrap_or_default();
        let kind = match control {
            Control::Store { name, indices, value, is_undone } => {
                let indices = indices.iter().map(|it| self.integer(it, node, block)).collect::<Result<_>>()?;
                Kind::Store {
                    key: StateKey { name: name.to_string(), indices },
                    value: self.value(value, node, block)?,
                    is_undone: *is_undone,
                }
            }
            Control::Print(pieces) => {
                Kind::Print(pieces.iter().map(|it| self.piece(it, node, block)).collect::<Result<_>>()?)
            }
            Control::Prune => Kind::Prune,
            Control::IfThenElse(condition) => Kind::IfThenElse(self.value(condition, node, block)?, body(), body()),
            Control::Portfolio => Kind::Portfolio(blocks.collect()),
            Control::Restart(condition) => Kind::Restart(self.value(condition, node, block)?, body()),
            Control::Let(handle, initial) => {
                let kind = Kind::Let(self.register(*handle), self.value(initial, node, block)?);
                block.push(self.instruction(kind, node));
                block.extend(body());
                return Ok(());
            }
            Control::Assign(variable, value) => {
                Kind::Assign(self.value(variable, node, block)?, self.value(value, node, block)?)
            }
            Control::Post(constraint) => Kind::Post(self.value(constraint, node, block)?, body()),
            Control::Count(total) => Kind::Count(self.lowered(node, block, |it| it.variable(total))?, body()),
            Control::Waves(measure, most) => Kind::Waves(*measure, most.unwrap_or(u32::MAX), body()),
            Control::Shave(variables) => Kind::Shave(self.list(variables, node, block)?),
            Control::Keep(variables, percent) => {
                Kind::Keep(self.list(variables, node, block)?, self.value(percent, node, block)?)
            }
            Control::LabelRest => {
                Kind::Search(self.operands.add(Operand::Written(ast::Expr::identifier(LABEL_REST, node.span))), None)
            }
            Control::Break(symmetries) => Kind::Break(self.symmetries(symmetries, node, block)?, body()),
            Control::Find(found) => Kind::Find(self.register(*found), body()),
        };
        block.push(self.instruction(kind, node));
        Ok(())
    }

    fn value(&mut self, term: &Term, node: &Node, block: &mut Block) -> Result<Expr> {
        self.lowered(node, block, |lowering| lowering.expr(term))
    }

    fn integer(&mut self, term: &Term, node: &Node, block: &mut Block) -> Result<Expr> {
        self.lowered(node, block, |lowering| lowering.integer(term))
    }

    fn list(&mut self, list: &Term, node: &Node, block: &mut Block) -> Result<Part> {
        self.in_model(list, node, block).map(|expr| self.operands.add(Operand::Written(expr)))
    }

    fn piece(&mut self, piece: &Piece, node: &Node, block: &mut Block) -> Result<program::Piece> {
        let (value, ordinal) = match piece {
            Piece::Text(text) => return Ok(program::Piece::Text(text.clone())),
            Piece::Value(value, ordinal) => (self.integer(value, node, block)?, ordinal),
        };
        let named = match ordinal {
            Ordinal::Bool => 0..2,
            Ordinal::Enum(enumeration) if enumeration.card() <= MOST_NAMES => 1..enumeration.card() + 1,
            _ => 0..0,
        };
        Ok(program::Piece::Value {
            value,
            first: named.start,
            names: named.map(|it| show(&ordinal.value(it))).collect(),
        })
    }

    fn symmetries(&mut self, symmetries: &Symmetries, node: &Node, block: &mut Block) -> Result<program::Symmetries> {
        let Symmetries { subjects, images } = symmetries;
        let mut list = |members: Vec<Term>| self.list(&Term::evaluated_list(members), node, block);
        let variables = list(subjects.iter().map(|(subject, _)| subject.clone()).collect())?;
        let images = images.iter().map(|images| match images {
            Images::Variables(variables) => list(variables.clone()).map(program::Images::Variables),
            Images::Constraints(constraints) => list(constraints.clone()).map(program::Images::Booleans),
        });
        let domains =
            subjects.iter().map(|(_, values)| values.ranges().iter().map(|&range| range.into()).collect()).collect();
        Ok(program::Symmetries { variables, domains, images: images.collect::<Result<_>>()? })
    }
}
