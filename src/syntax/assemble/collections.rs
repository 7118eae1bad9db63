//! Literals of sets and arrays.

use std::rc::Rc;

use super::builder::Builder;
use super::list::{List, Separator};
use crate::diagnostics::Span;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, IndexedArray, Matrix};
use crate::syntax::constant_array;
use crate::syntax::scan::Table;

impl Builder {
    pub fn set(&mut self, list: Option<List>) -> ExprKind {
        ExprKind::Set(self.plain(list.unwrap_or_default()).into())
    }

    pub fn array(&mut self, list: Option<List>) -> ExprKind {
        let list = list.unwrap_or_default();
        if list.has(Separator::Colon) {
            ExprKind::IndexedArray(Rc::new(self.indexed(list)))
        } else {
            ExprKind::Array(self.plain(list).into())
        }
    }

    /// Elements of which none, the first or all have an index.
    fn indexed(&mut self, list: List) -> IndexedArray {
        if list.marks.is_empty() {
            return IndexedArray { indices: Vec::new(), elements: list.elements };
        }
        let mut array = IndexedArray { indices: Vec::new(), elements: Vec::new() };
        for (first, second) in self.pairs(list, Separator::Colon) {
            let (indices, elements) = (array.indices.len(), array.elements.len());
            if if second.is_some() { indices != elements } else { indices > 1 && indices == elements } {
                self.error(first.span, "either the first element alone has an index, or all have one");
            }
            match second {
                Some(element) => {
                    array.indices.push(first);
                    array.elements.push(element);
                }
                None => array.elements.push(first),
            }
        }
        array
    }

    pub fn table(&self, table: Rc<Table>, span: Span) -> ExprKind {
        let shape = table.columns.map(|columns| [table.constants.len() / columns, columns]);
        let list = constant_array(table.constants.clone(), &table.names, span);
        if let Some(shape) = shape { reshaped(&shape, list) } else { list.kind }
    }

    pub fn matrix(&mut self, rows: Vec<List>) -> ExprKind {
        ExprKind::Matrix(Rc::new(self.rows(rows)))
    }

    fn rows(&mut self, rows: Vec<List>) -> Matrix {
        let mut rows = rows.into_iter().peekable();
        let is_heading = |row: &List| {
            row.marks.len() == row.elements.len() && row.marks.iter().all(|mark| mark.separator == Separator::Colon)
        };
        let column_indices = rows.next_if(is_heading).map_or_else(Vec::new, |heading| heading.elements);
        let columns = column_indices.len();
        let mut matrix = Matrix { rows: 0, columns, elements: Vec::new(), row_indices: Vec::new(), column_indices };
        for row in rows {
            let span = row.elements[0].span.to(row.elements[row.elements.len() - 1].span);
            let IndexedArray { indices, elements } = self.indexed(row);
            if matrix.columns == 0 {
                matrix.columns = elements.len();
            } else if elements.len() != matrix.columns {
                self.error(
                    span,
                    format!("this row has {} elements, but the array has {} columns", elements.len(), matrix.columns),
                );
            }
            if indices.len() > 1 || (matrix.rows > 0 && indices.is_empty() != matrix.row_indices.is_empty()) {
                self.error(span, "either each row starts with one index, or none does");
            }
            matrix.rows += 1;
            matrix.row_indices.extend(indices);
            matrix.elements.extend(elements);
        }
        matrix
    }

    /// `[| |1, 2 | 3, 4|, |5, 6 | 7, 8| |]`.
    pub fn cube(&mut self, layers: Vec<Vec<List>>) -> ExprKind {
        let count = layers.len();
        let mut shape = None;
        let mut elements = Vec::new();
        let mut span = Span::NONE;
        for layer in layers {
            span = layer[0].elements[0].span;
            let layer = self.rows(layer);
            let own = [count, layer.rows, layer.columns];
            if *shape.get_or_insert(own) != own || !layer.row_indices.is_empty() || !layer.column_indices.is_empty() {
                self.error(span, "the layers of an array must have the same shape, and no indices");
            }
            elements.extend(layer.elements);
        }
        reshaped(&shape.unwrap_or_default(), Expr::array(elements, span))
    }
}

/// The call that gives a list so many indices, from 1, in each dimension.
fn reshaped(sizes: &[usize], list: Expr) -> ExprKind {
    let span = list.span;
    let from_one = |&size| Expr::binary(BinaryOp::Range, Expr::int(1, span), Expr::int(size as i64, span), span);
    let arguments = sizes.iter().map(from_one).chain([list]).collect();
    Expr::call(format!("array{}d", sizes.len()).as_str(), arguments, span).kind
}
