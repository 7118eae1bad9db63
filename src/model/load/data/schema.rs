//! What the model declares, and which of it has a value so far.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::form::{Form, Index, Scalar};
use crate::diagnostics::{Diagnostic, Result, Span, check_stack, did_you_mean};
use crate::syntax::ast::{
    BinaryOp, Declaration, Expr, ExprKind, Inst, Item, ItemKind, Name, TypeAlias, TypeInst, TypeKind,
};

/// Aliases may form a cycle, or double a type at each step. The type checker says so, and it allows fewer parts.
const MOST_PARTS: u32 = 30_000;

#[derive(Default)]
pub struct Schema {
    declarations: FxHashMap<Name, Rc<Declaration>>,
    aliases: FxHashMap<Name, Rc<TypeAlias>>,
    /// Without members until they are given.
    enums: FxHashMap<Name, Members>,
    /// The enum of each member.
    owners: FxHashMap<Name, Name>,
    /// The model's own declarations and enums, by [`folded`] name.
    by_folded_name: FxHashMap<String, Vec<Name>>,
    given: FxHashSet<Name>,
}

/// The members of an enum that are plain names.
#[derive(Default)]
pub struct Members {
    pub names: Vec<Name>,
    /// Whether the enum has no others.
    pub are_all: bool,
    positions: FxHashMap<&'static str, usize>,
    /// Nothing for a spelling that two members share.
    folded_positions: FxHashMap<String, Option<usize>>,
}

/// What a name and a label of a spreadsheet have in common if they are the same to a reader.
pub fn folded(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_whitespace() || matches!(letter, '_' | '-'));
    words.flat_map(str::chars).nfc().flat_map(char::to_lowercase).collect()
}

impl Members {
    pub fn position(&self, label: &str) -> Option<usize> {
        self.positions.get(label).copied().or_else(|| *self.folded_positions.get(&folded(label))?)
    }
}

impl Schema {
    pub fn new(items: &[Item], library_items: &[Item]) -> Schema {
        let mut schema = Schema::default();
        for item in library_items {
            if let ItemKind::Declaration(declaration) = &item.kind
                && declaration.value.is_none()
            {
                schema.declarations.insert(declaration.name, declaration.clone());
            }
        }
        for item in items {
            let name = match &item.kind {
                ItemKind::Declaration(declaration) => {
                    schema.declarations.insert(declaration.name, declaration.clone());
                    schema.given.extend(declaration.value.as_ref().map(|_| declaration.name));
                    declaration.name
                }
                ItemKind::Enum(declared) => {
                    schema.enums.insert(declared.name, Members::default());
                    declared.cases.iter().for_each(|cases| schema.give(declared.name, cases));
                    declared.name
                }
                ItemKind::TypeAlias(alias) => {
                    schema.aliases.insert(alias.name, alias.clone());
                    continue;
                }
                _ => continue,
            };
            schema.by_folded_name.entry(folded(&name)).or_default().push(name);
        }
        for item in items {
            if let ItemKind::Assignment { name, value } = &item.kind {
                schema.give(*name, value);
            }
        }
        schema
    }

    pub fn give(&mut self, name: Name, value: &Expr) {
        self.promise(name);
        let Some(members) = self.enums.get_mut(&name) else { return };
        *members = Members { are_all: true, ..Members::default() };
        let mut waiting = vec![value];
        while let Some(expr) = waiting.pop() {
            match &expr.kind {
                ExprKind::Binary(BinaryOp::Concat, sides) => waiting.extend(sides.iter().rev()),
                ExprKind::Set(cases) | ExprKind::Array(cases) => waiting.extend(cases.iter().rev()),
                ExprKind::Identifier(member) => {
                    let position = members.names.len();
                    members.names.push(*member);
                    members.positions.insert(member.as_str(), position);
                    members
                        .folded_positions
                        .entry(folded(member))
                        .and_modify(|it| *it = None)
                        .or_insert(Some(position));
                    self.owners.insert(*member, name);
                }
                _ => members.are_all = false,
            }
        }
    }

    /// Notes that a value will be given.
    pub fn promise(&mut self, name: Name) {
        self.given.insert(name);
    }

    pub fn is_given(&self, name: Name) -> bool {
        self.given.contains(&name)
    }

    pub fn is_enum(&self, name: Name) -> bool {
        self.enums.contains_key(&name)
    }

    pub fn is_declared(&self, name: Name) -> bool {
        self.is_enum(name) || self.declarations.contains_key(&name)
    }

    pub fn is_variable(&self, name: Name) -> bool {
        self.element_type(name).is_some_and(|(inst, _)| inst == Inst::Var)
    }

    /// Whether it, or each of its elements, may be `<>`.
    pub fn is_optional(&self, name: Name) -> bool {
        self.element_type(name).is_some_and(|(_, is_optional)| is_optional)
    }

    fn element_type(&self, name: Name) -> Option<(Inst, bool)> {
        let mut written = &self.declarations.get(&name)?.type_inst;
        let (mut inst, mut is_optional) = (Inst::Unstated, false);
        for _ in 0..MOST_PARTS {
            inst = if inst == Inst::Unstated { written.inst } else { inst };
            is_optional |= written.is_optional;
            written = match &written.kind {
                TypeKind::Array { element, .. } | TypeKind::List(element) => element,
                TypeKind::Domain(domain) if let Some(aliased) = self.alias(domain) => aliased,
                _ => break,
            };
        }
        Some((inst, is_optional))
    }

    /// The parameters and enums of the model's that have no value, in alphabetical order.
    pub fn missing(&self) -> Vec<&'static str> {
        let own = self.by_folded_name.values().flatten();
        let missing = own.filter(|&&name| !self.is_given(name) && !self.is_variable(name));
        let mut missing: Vec<&str> = missing.map(|name| name.as_str()).collect();
        tiny_sort::stable::sort(&mut missing);
        missing
    }

    pub fn named_like(&self, label: &str) -> &[Name] {
        self.by_folded_name.get(&folded(label)).map_or(&[], Vec::as_slice)
    }

    /// The one of `names` that a label means. Those that lack a value go first, and then the very same spelling.
    pub fn choose(&self, mut names: Vec<Name>, label: &str, span: Span) -> Result<Option<Name>> {
        if names.iter().any(|&name| !self.is_given(name)) {
            names.retain(|&name| !self.is_given(name));
        }
        match (names.iter().find(|&&name| name == label), &names[..]) {
            (None, [one, other, ..]) => {
                Err(Diagnostic::error(span, format!("`{label}` may mean `{one}` or `{other}`"))
                    .with_help("spell it as the model does"))
            }
            (exact, _) => Ok(exact.or(names.first()).copied()),
        }
    }

    /// The array that a file is named after, and its number of dimensions.
    pub fn array_named_like(&self, stem: &str, span: Span) -> Result<Option<(Name, usize)>> {
        let mut arrays = FxHashMap::default();
        for &name in self.named_like(stem) {
            if let Form::Array(indices, _) = self.form(name)? {
                arrays.insert(name, indices.len());
            }
        }
        Ok(self.choose(arrays.keys().copied().collect(), stem, span)?.map(|name| (name, arrays[&name])))
    }

    /// The members of an enum, once they are given.
    pub fn members(&self, scalar: Scalar) -> Option<&Members> {
        let Scalar::Enum(name) = scalar else { return None };
        self.enums.get(&name).filter(|_| self.is_given(name))
    }

    pub fn is_member(&self, name: Name) -> bool {
        self.owners.contains_key(&name)
    }

    /// The position of a member among those of its enum that are plain names.
    pub fn position_of_member(&self, name: Name) -> Option<usize> {
        self.enums.get(self.owners.get(&name)?)?.position(&name)
    }

    /// The position and the name of the member that a label means.
    pub fn member(&self, enumeration: Name, label: &str, span: Span) -> Result<(usize, Name)> {
        let Some(members) = self.members(Scalar::Enum(enumeration)) else {
            let message = format!("`{label}` cannot be a member of `{enumeration}`, which is given no members");
            return Err(Diagnostic::error(span, message));
        };
        members.position(label).map(|position| (position, members.names[position])).ok_or_else(|| {
            Diagnostic::error(span, format!("`{label}` is not a member of `{enumeration}`"))
                .with_optional_help(did_you_mean(label, &members.names))
        })
    }

    /// The `n` of an index set `1..n`, if that is an integer parameter without a value so far.
    pub fn open_size(&self, index: &Index) -> Option<Name> {
        let defined = index.name.and_then(|name| self.declarations.get(&name)?.value.as_ref());
        let ExprKind::Binary(BinaryOp::Range, ends) = &defined.or(index.set.as_ref())?.kind else { return None };
        let (ExprKind::Int(1), &ExprKind::Identifier(name)) = (&ends[0].kind, &ends[1].kind) else { return None };
        let is_integer = matches!(self.form(name), Ok(Form::Scalar(Scalar::Int)));
        (is_integer && !self.is_given(name) && !self.is_variable(name)).then_some(name)
    }

    /// An enum counts as the set of its members.
    pub fn form(&self, name: Name) -> Result<Form> {
        Resolver { schema: self, parts: 0 }.declared(name)
    }

    fn alias(&self, expr: &Expr) -> Option<&TypeInst> {
        let ExprKind::Identifier(name) = &expr.kind else { return None };
        self.aliases.get(name).map(|alias| &alias.type_inst)
    }
}

/// Works out the form of one declaration.
struct Resolver<'a> {
    schema: &'a Schema,
    parts: u32,
}

impl Resolver<'_> {
    fn is_exhausted(&mut self, span: Span) -> Result<bool> {
        self.parts += 1;
        check_stack(span).map(|()| self.parts > MOST_PARTS)
    }

    fn declared(&mut self, name: Name) -> Result<Form> {
        match self.schema.declarations.get(&name) {
            _ if self.schema.is_enum(name) => Ok(Form::Set(Scalar::Enum(name))),
            Some(declaration) => self.written(&declaration.type_inst),
            None => Ok(Form::Scalar(self.schema.owners.get(&name).map_or(Scalar::Unclear, |&it| Scalar::Enum(it)))),
        }
    }

    fn written(&mut self, written: &TypeInst) -> Result<Form> {
        if self.is_exhausted(written.span)? {
            return Ok(Form::INFERRED);
        }
        Ok(match &written.kind {
            TypeKind::Bool => Form::Scalar(Scalar::Bool),
            TypeKind::Int => Form::Scalar(Scalar::Int),
            TypeKind::Float => Form::Scalar(Scalar::Float),
            TypeKind::String => Form::Scalar(Scalar::String),
            TypeKind::Inferred => Form::INFERRED,
            TypeKind::Ann | TypeKind::Variable(_) | TypeKind::EnumVariable(_) => Form::Scalar(Scalar::Unclear),
            TypeKind::Domain(domain) => self.domain(domain)?,
            TypeKind::Set { element, .. } => Form::Set(self.written(element)?.leaf()),
            TypeKind::Array { dimensions, element } => {
                let indices = dimensions.iter().map(|dimension| self.index(&dimension.index)).collect::<Result<_>>()?;
                Form::Array(indices, Box::new(self.written(element)?))
            }
            TypeKind::List(element) => {
                let index = Index { set: None, name: None, scalar: Scalar::Int };
                Form::Array(vec![index], Box::new(self.written(element)?))
            }
            TypeKind::Tuple(fields) => Form::Tuple(fields.iter().map(|it| self.written(it)).collect::<Result<_>>()?),
            TypeKind::Record(fields) => {
                Form::Record(fields.iter().map(|(name, it)| Ok((*name, self.written(it)?))).collect::<Result<_>>()?)
            }
            TypeKind::Concat(sides) => self.written(&sides[0])?.concatenated(self.written(&sides[1])?),
        })
    }

    fn domain(&mut self, domain: &Expr) -> Result<Form> {
        check_stack(domain.span)?;
        match (self.schema.alias(domain), &domain.kind) {
            (Some(aliased), _) => self.written(aliased),
            (_, ExprKind::Binary(BinaryOp::Concat, sides)) => {
                Ok(self.domain(&sides[0])?.concatenated(self.domain(&sides[1])?))
            }
            _ => self.leaf(domain).map(Form::Scalar),
        }
    }

    fn index(&mut self, written: &TypeInst) -> Result<Index> {
        let TypeKind::Domain(set) = &written.kind else {
            return Ok(Index { set: None, name: None, scalar: self.written(written)?.leaf() });
        };
        let name = if let ExprKind::Identifier(name) = set.kind { Some(name) } else { None };
        match self.schema.alias(set) {
            Some(aliased) if !self.is_exhausted(set.span)? => self.index(aliased),
            _ => Ok(Index { set: Some(set.clone()), name, scalar: self.leaf(set)? }),
        }
    }

    /// The type of a value, or of the members of a set or an array.
    fn leaf(&mut self, expr: &Expr) -> Result<Scalar> {
        use BinaryOp::*;
        if self.is_exhausted(expr.span)? {
            return Ok(Scalar::Unclear);
        }
        Ok(match &expr.kind {
            ExprKind::Int(_) | ExprKind::Infinity => Scalar::Int,
            ExprKind::Float(_) | ExprKind::Binary(Divide, _) => Scalar::Float,
            ExprKind::Identifier(name) => self.declared(*name)?.leaf(),
            ExprKind::Access(access) => self.leaf(&access.array)?,
            ExprKind::Binary(Add | Subtract | Multiply | Div | Mod | Power, _) | ExprKind::Unary(..) => {
                self.joined_children(expr)?.join(Scalar::Int)
            }
            ExprKind::Binary(..) | ExprKind::OpenRange(..) | ExprKind::Set(_) => self.joined_children(expr)?,
            ExprKind::Call(call) => match call.name.as_str() {
                "card" | "length" | "ceil" | "floor" | "round" => Scalar::Int,
                "min" | "max" | "abs" | "sum" => self.joined_children(expr)?,
                _ => Scalar::Unclear,
            },
            _ => Scalar::Unclear,
        })
    }

    fn joined_children(&mut self, expr: &Expr) -> Result<Scalar> {
        let mut children = Vec::new();
        expr.for_each_child(&mut |child| children.push(child));
        let leaves: Vec<Scalar> = children.into_iter().map(|child| self.leaf(child)).collect::<Result<_>>()?;
        Ok(leaves.into_iter().reduce(Scalar::join).unwrap_or(Scalar::Unclear))
    }
}
