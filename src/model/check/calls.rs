//! Checks a call, and gives the built-in functions the forms that the flattener expects.

use crate::diagnostics::{Result, Span};
use crate::int_set::{INFINITY, NEG_INFINITY};
use crate::model::builtin::Builtin;
use crate::model::check::former_names::by_former_names;
use crate::model::check::state::{CallKey, Checker, Typed};
use crate::model::ir::{Class, Node, NodeKind, Section, Use};
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{self, BinaryOp, Name};
use std::rc::Rc;

/// Rewrites `forall`, `exists` or `sum` over generators that depend on variables, so that no element is optional.
fn absorb_condition(builtin: Builtin, array: &mut Node) {
    let NodeKind::Comprehension(comprehension) = &mut array.kind else { return };
    let span = comprehension.body.span;
    let NodeKind::If(parts) = &comprehension.body.kind else { return };
    if !comprehension.is_conditional || parts[1].class == Class::Other {
        return;
    }
    let [condition, element, _] = (**parts).clone();
    comprehension.is_conditional = false;
    comprehension.body = match builtin {
        Builtin::Forall => Node::junction(false, [condition.negated(), element], span),
        Builtin::Exists => Node::junction(true, [condition, element], span),
        _ => {
            let ty = Type::new(true, Kind::Int(None));
            match element.kind {
                NodeKind::ToInt(truth) => {
                    Node::new(NodeKind::ToInt(Box::new(Node::junction(true, [condition, *truth], span))), &ty, span)
                }
                _ => Node::new(NodeKind::If(Box::new([condition, element, Node::int(0, span)])), &ty, span),
            }
        }
    };
}

/// The test of whether the model has switched off the constraints that `marker` marks.
fn option_to_ignore(marker: Name) -> Option<&'static str> {
    match marker.as_str() {
        "symmetry_breaking_constraint" => Some("mzn_check_ignore_symmetry_breaking_constraints"),
        "redundant_constraint" | "implied_constraint" => Some("mzn_check_ignore_redundant_constraints"),
        _ => None,
    }
}

impl Checker {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Result<Typed> {
        if let Some(&constructor) = self.constructors.get(&call.name).filter(|_| !self.scope.in_library)
            && call.arguments.len() <= 1
            && call.named_arguments.is_empty()
        {
            return self.construct(constructor, call.arguments.first(), span);
        }
        if let (Some(is_ignored), [constraint]) = (option_to_ignore(call.name), &call.arguments[..]) {
            let is_ignored = ast::Expr::call(is_ignored, Vec::new(), span);
            let argument = self.check(&ast::Expr::binary(BinaryOp::Or, is_ignored, constraint.clone(), span))?;
            return self.apply(call.name, vec![argument], Vec::new(), span);
        }
        let all = call.arguments.iter().chain(call.named_arguments.iter().map(|(_, argument)| argument));
        let arguments = all.map(|argument| self.check(argument)).collect::<Result<_>>()?;
        let labels = call.named_arguments.iter().map(|(label, _)| *label).collect();
        self.apply(self.called_name(call), arguments, labels, span).or_else(|error| {
            let may_be_former = !call.named_arguments.is_empty() && self.is_only_in_library(call.name);
            may_be_former.then(|| by_former_names(call)).flatten().map_or(Err(error), |call| self.call(&call, span))
        })
    }

    /// A call of `name`, whose last arguments have `labels`.
    pub(super) fn apply(&mut self, name: Name, arguments: Vec<Typed>, labels: Vec<Name>, span: Span) -> Result<Typed> {
        let types = arguments.iter().map(|argument| argument.ty.clone()).collect();
        let key = CallKey { name, arguments: types, labels, in_library: self.scope.in_library };
        let resolution = self.resolve_call(key)?.map_err(|key| self.no_overload(&key, span))?;
        let entry = &self.functions[resolution.function];
        let (function, is_library) = (entry.function.clone(), entry.is_library);
        let mut given: Vec<Option<Typed>> = arguments.into_iter().map(Some).collect();
        let mut nodes = Vec::with_capacity(given.len());
        for ((source, ty), parameter) in resolution.sources.iter().zip(&resolution.parameters).zip(&function.parameters)
        {
            match (source.and_then(|source| given[source].take()), &parameter.value) {
                (Some(argument), _) => nodes.push(argument.convert(ty)),
                (None, Some(default)) => {
                    nodes.push(self.at_top_level(is_library, |checker| checker.expect(default, ty))?)
                }
                (None, None) => {}
            }
        }
        let are_fixed = nodes.iter().all(|node| node.is_fixed);
        let fixed_if = |is_fixed: bool, ty: Type| if is_fixed && ty.is_var { ty.with_var(false) } else { ty };
        if resolution.builtin == Some(Builtin::DataJson) {
            return self.data_as_json(span);
        }
        if let Some(builtin) = resolution.builtin {
            let result = fixed_if(are_fixed, resolution.result.clone());
            return Ok(self.builtin(builtin, name, nodes, &resolution.parameters, result, span));
        }
        let (id, result) = self.instance(&resolution, are_fixed, span)?;
        self.scope.frame.uses.push(Use::Instance(id));
        let is_computed = is_library && function.body.is_none() && !result.is_plain_bool();
        let result = fixed_if(are_fixed && (self.scope.in_output || is_computed), result);
        Ok(Typed::new(NodeKind::Call(id, nodes.into()), result, span))
    }

    /// The pieces of a JSON object with the value of each assignment item.
    fn data_as_json(&mut self, span: Span) -> Result<Typed> {
        let text = |text: &str| ast::Expr::string(text, span);
        let json = |value| ast::Expr::call("showJSON", vec![value], span);
        let mut pieces = vec![text("{\n")];
        for (position, &name) in self.assigned_names.iter().enumerate() {
            let start = text(if position == 0 { "  " } else { ",\n  " });
            pieces.extend([start, json(text(&name)), text(" : "), json(ast::Expr::identifier(name, span))]);
        }
        pieces.push(text("\n}\n"));
        self.at_top_level(false, |checker| checker.array_literal(&pieces, span))
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        name: Name,
        mut nodes: Vec<Node>,
        types: &[Type],
        result: Type,
        span: Span,
    ) -> Typed {
        match builtin {
            Builtin::Convert => {
                let node = Typed { node: nodes.remove(0), ty: types[0].clone() }.convert(&result);
                return Typed { node, ty: result };
            }
            Builtin::Pow => {
                let operands = Box::new([nodes.remove(0), nodes.remove(0)]);
                return Typed::new(NodeKind::Arithmetic(BinaryOp::Power, operands), result, span);
            }
            Builtin::EnumOf => {
                let all = [Node::int(NEG_INFINITY, span), Node::int(INFINITY, span)];
                return match result.tag() {
                    Some(enumeration) => Typed::builtin(Builtin::Cases(enumeration), [], result, span),
                    None => Typed::builtin(Builtin::Range, all, result, span),
                };
            }
            Builtin::OutputToSection => {
                let json_type = (name != "output_to_section").then(|| types[1].clone());
                let section = Section {
                    name: nodes.remove(0),
                    content: nodes.remove(0),
                    json_type,
                    uses: self.scope.frame.uses.clone(),
                };
                return Typed::new(NodeKind::Section(Box::new(section)), result, span);
            }
            Builtin::OutputJson => self.scope.frame.uses.push(Use::DefaultOutput),
            Builtin::ToEnum => {
                if let Some(enumeration) = result.tag() {
                    nodes[0] = Node::new(NodeKind::Builtin(Builtin::Cases(enumeration), [].into()), &types[0], span);
                }
            }
            Builtin::Forall | Builtin::Exists => absorb_condition(builtin, &mut nodes[0]),
            Builtin::Sum if result.kind != Kind::Float => absorb_condition(builtin, &mut nodes[0]),
            // The library's functions of variables must mean the same when their arguments are fixed.
            Builtin::Deopt if !nodes[0].is_fixed || self.scope.in_library => {
                let element = result.element();
                let zero = match element.kind {
                    Kind::Bool => Some(NodeKind::Bool(false)),
                    Kind::Int(_) | Kind::Bottom => Some(NodeKind::Int(0)),
                    Kind::Float => Some(NodeKind::Float(0.0)),
                    Kind::String => Some(NodeKind::String(Rc::default())),
                    _ => None,
                };
                nodes.extend(zero.map(|zero| Node::new(zero, &element.with_var(false), span)));
            }
            _ => {}
        }
        Typed::builtin(builtin, nodes, result, span)
    }
}
