//! The parts of types that are read as expressions first.

use std::rc::Rc;

use super::builder::Builder;
use crate::diagnostics::Span;
use crate::syntax::ast::{BinaryOp, Declaration, Dimension, ExprKind, Inst, Name, TypeInst, TypeKind};

impl Builder {
    pub fn array_type(&mut self, indices: Vec<TypeInst>, element: TypeInst) -> TypeKind {
        TypeKind::Array { dimensions: indices.into_iter().map(dimension).collect(), element: self.inner_type(element) }
    }

    pub fn inner_type(&mut self, inner: TypeInst) -> Rc<TypeInst> {
        Rc::new(self.last_part(inner))
    }

    /// The part that ends a type nests without brackets. One that is too deep is an error, and is cut off.
    fn last_part(&mut self, part: TypeInst) -> TypeInst {
        let nests = matches!(part.kind, TypeKind::Array { .. } | TypeKind::List(_) | TypeKind::Concat(_));
        if !nests || self.deepen(1, part.span) { part } else { TypeInst { kind: TypeKind::Inferred, ..part } }
    }

    pub fn joined_types(&mut self, inst: Inst, left: TypeKind, span: Span, right: TypeInst) -> (Inst, bool, TypeKind) {
        (Inst::Unstated, false, TypeKind::Concat(Rc::new([TypeInst::new(inst, left, span), self.last_part(right)])))
    }

    pub fn nameless_parameter(&mut self, type_inst: TypeInst) -> Rc<Declaration> {
        let span = type_inst.span;
        Rc::new(Declaration { type_inst, name: Name::new("_"), annotations: Vec::new(), value: None, span })
    }
}

/// Finds the `_` of `array[_]` and the `i in` of `array[i in S]`.
fn dimension(mut index: TypeInst) -> Dimension {
    let mut binder = None;
    if let TypeKind::Domain(domain) = &index.kind {
        match &domain.kind {
            ExprKind::Anonymous => index.kind = TypeKind::Inferred,
            ExprKind::Binary(BinaryOp::In, operands) => {
                if let ExprKind::Identifier(name) | ExprKind::LogicalVariable(name) = operands[0].kind {
                    binder = Some(name);
                    index.kind = TypeKind::Domain(operands[1].clone());
                }
            }
            _ => {}
        }
    }
    Dimension { binder, index }
}
