//! Visits the expressions that stand directly inside a node, in the order written.

use std::rc::Rc;

use super::ast::{Declaration, Expr, ExprKind, Item, ItemKind, LetItem, Method, StringPart, TypeInst, TypeKind};

fn shared<T: ?Sized>(node: &Rc<T>) -> &T {
    node
}

/// Defines one method for shared and for unique references. `$open` reaches through an `Rc`.
macro_rules! children {
    ($method:ident, $open:path, $iter:ident $(, $mut:tt)?) => {
        impl Expr {
            pub fn $method<'a>(&'a $($mut)? self, visit: &mut dyn FnMut(&'a $($mut)? Expr)) {
                use ExprKind::*;
                match & $($mut)? self.kind {
                    Bool(_) | Int(_) | Float(_) | Infinity | String(_) | Absent | Anonymous => {}
                    Constants(_) | Identifier(_) | LogicalVariable(_) | Cut => {}
                    Set(elements) | Array(elements) | Tuple(elements) => $open(elements).$iter().for_each(visit),
                    TupleField(inner, _) | RecordField(inner, _) | Unary(_, inner) | NotProvable(inner) => {
                        visit($open(inner));
                    }
                    Binary(_, operands) | Goal(_, operands) => $open(operands).$iter().for_each(visit),
                    OpenRange(_, ends) => $open(ends).$iter().flatten().for_each(visit),
                    Record(fields) => $open(fields).$iter().for_each(|(_, value)| visit(value)),
                    Interpolation(parts) => {
                        for part in $open(parts) {
                            if let StringPart::Shown(shown) = part {
                                visit(shown);
                            }
                        }
                    }
                    IndexedArray(array) => {
                        let array = $open(array);
                        array.indices.$iter().chain(array.elements.$iter()).for_each(visit);
                    }
                    Matrix(matrix) => {
                        let matrix = $open(matrix);
                        let indices = matrix.column_indices.$iter().chain(matrix.row_indices.$iter());
                        indices.chain(matrix.elements.$iter()).for_each(visit);
                    }
                    Comprehension(comprehension) => {
                        let comprehension = $open(comprehension);
                        comprehension.index.$iter().for_each(&mut *visit);
                        visit(& $($mut)? comprehension.body);
                        for generator in comprehension.generators.$iter() {
                            visit(& $($mut)? generator.source);
                            generator.condition.$iter().for_each(&mut *visit);
                        }
                    }
                    Access(access) => {
                        let access = $open(access);
                        visit(& $($mut)? access.array);
                        access.indices.$iter().for_each(visit);
                    }
                    Call(call) => {
                        let call = $open(call);
                        call.arguments.$iter().chain(call.named_arguments.$iter().map(|(_, value)| value)).for_each(visit);
                    }
                    If(choice) => {
                        let choice = $open(choice);
                        let branches = choice.branches.$iter().flat_map(|(condition, result)| [condition, result]);
                        branches.chain(choice.otherwise.$iter()).for_each(visit);
                    }
                    Let(scope) => {
                        let scope = $open(scope);
                        scope.items.$iter().for_each(|item| item.$method(visit));
                        visit(& $($mut)? scope.body);
                    }
                    Annotated(annotated) => {
                        let annotated = $open(annotated);
                        visit(& $($mut)? annotated.expr);
                        annotated.annotations.$iter().for_each(visit);
                    }
                    Cons(cons) => {
                        let cons = $open(cons);
                        cons.heads.$iter().for_each(&mut *visit);
                        visit(& $($mut)? cons.tail);
                    }
                }
            }
        }

        impl LetItem {
            pub fn $method<'a>(&'a $($mut)? self, visit: &mut dyn FnMut(&'a $($mut)? Expr)) {
                match self {
                    LetItem::Declaration(declaration) => $open(declaration).$method(visit),
                    LetItem::Constraint(condition) => visit(condition),
                }
            }
        }

        impl Declaration {
            pub fn $method<'a>(&'a $($mut)? self, visit: &mut dyn FnMut(&'a $($mut)? Expr)) {
                self.type_inst.$method(visit);
                self.annotations.$iter().chain(self.value.$iter()).for_each(visit);
            }
        }

        impl TypeInst {
            pub fn $method<'a>(&'a $($mut)? self, visit: &mut dyn FnMut(&'a $($mut)? Expr)) {
                use TypeKind::*;
                match & $($mut)? self.kind {
                    Bool | Int | Float | String | Ann | Inferred | Variable(_) | EnumVariable(_) => {}
                    Domain(domain) => visit(domain),
                    Set { cardinality, element } => {
                        cardinality.$iter().for_each(&mut *visit);
                        $open(element).$method(visit);
                    }
                    Array { dimensions, element } => {
                        dimensions.$iter().for_each(|dimension| dimension.index.$method(visit));
                        $open(element).$method(visit);
                    }
                    List(element) => $open(element).$method(visit),
                    Tuple(fields) => fields.$iter().for_each(|field| field.$method(visit)),
                    Record(fields) => fields.$iter().for_each(|(_, field)| field.$method(visit)),
                    Concat(sides) => $open(sides).$iter().for_each(|side| side.$method(visit)),
                }
            }
        }
    };
}

children!(for_each_child, shared, iter);
children!(for_each_child_mut, Rc::make_mut, iter_mut, mut);

impl Expr {
    /// Visits this expression and all inside it, parents first, without recursion.
    pub fn for_each_descendant<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        let mut pending = vec![self];
        while let Some(expr) = pending.pop() {
            visit(expr);
            let first_child = pending.len();
            expr.for_each_child(&mut |child| pending.push(child));
            pending[first_child..].reverse();
        }
    }
}

impl Item {
    pub fn for_each_child<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        match &self.kind {
            ItemKind::Include(_) => {}
            ItemKind::Declaration(declaration) => declaration.for_each_child(visit),
            ItemKind::Assignment { value, .. } | ItemKind::Constraint(value) => visit(value),
            ItemKind::Enum(declaration) => declaration.annotations.iter().chain(&declaration.cases).for_each(visit),
            ItemKind::TypeAlias(alias) => alias.type_inst.for_each_child(visit),
            ItemKind::Output { section, value } => section.iter().chain([value]).for_each(visit),
            ItemKind::Solve(solve) => {
                solve.annotations.iter().for_each(&mut *visit);
                if let Method::Minimize(objective) | Method::Maximize(objective) = &solve.method {
                    visit(objective);
                }
            }
            ItemKind::Function(function) => {
                function.parameters.iter().for_each(|parameter| parameter.for_each_child(visit));
                function.annotations.iter().chain(&function.body).for_each(visit);
            }
        }
    }
}
