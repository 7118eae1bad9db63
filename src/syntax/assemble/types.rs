//! The parts of types that are read as expressions first.

use std::rc::Rc;

use super::builder::Builder;
use crate::diagnostics::Span;
use crate::syntax::ast::{BinaryOp, Declaration, Dimension, ExprKind, Inst, Name, TypeInst, TypeKind};

impl Builder {
    pub fn array_type(&mut self, indices: Vec<TypeInst>, element: TypeInst) -> TypeKind {
        TypeKind::Array { dimensions: indices.into_iter().map(dimension).collect(), element: Rc::new(element) }
    }

    pub fn joined_types(&mut self, inst: Inst, left: TypeKind, span: Span, right: TypeInst) -> (Inst, bool, TypeKind) {
        (Inst::Unstated, false, TypeKind::Concat(Rc::new([TypeInst::new(inst, left, span), right])))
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
