//! Enters the names that items declare, and then checks each item.

use crate::diagnostics::{Diagnostic, Result, Span, did_you_mean};
use crate::model::check::declarations::annotation_name;
use crate::model::check::overloads::is_generic;
use crate::model::check::state::{
    Bindings, Checker, EnumEntry, FunctionEntry, FunctionSource, GlobalEntry, Meaning, Progress, Scope,
};
use crate::model::check::strings::conversion_mend;
use crate::model::ir::{GlobalId, Node};
use crate::model::tables::{Code, Items, Output, Solve};
use crate::model::types::{Kind, Type};
use crate::syntax::UnparsedFunction;
use crate::syntax::ast::{self, Expr, ExprKind, FunctionKind, Item, ItemKind, Method, Name};
use std::cell::LazyCell;
use std::rc::Rc;

/// More errors than this are no help.
const MOST_ERRORS: usize = 20;

fn given_twice(name: Name, span: Span, earlier: &Expr) -> Diagnostic {
    Diagnostic::error(span, format!("`{name}` is given a value twice"))
        .with_label(earlier.span, "the first value")
        .with_help("remove one of them; data cannot override a value that the model gives")
}

impl Checker {
    /// Enters what the items declare, and gives the model's own declarations.
    pub fn enter(&mut self, items: &[Item], is_library: bool) -> Result<Vec<GlobalId>> {
        let mut declarations = Vec::new();
        let mut errors = Vec::new();
        for item in items {
            let entered = match &item.kind {
                ItemKind::Declaration(declaration) => {
                    let id = self.add_global(declaration.clone(), is_library);
                    declarations.push(id);
                    self.enter_name(declaration.name, Meaning::Global(id), declaration.span, is_library)
                }
                ItemKind::TypeAlias(alias) => {
                    self.enter_name(alias.name, Meaning::Alias(alias.clone()), item.span, is_library)
                }
                ItemKind::Enum(declared) => {
                    self.enter_name(declared.name, Meaning::Enum, item.span, is_library).and_then(|()| {
                        // Types know an enum by its name alone, so the model's cannot hide the library's.
                        if self.enums.insert(declared.name, EnumEntry { span: item.span, parts: None }).is_some() {
                            let message = format!("the enum `{}` is declared by an included file too", declared.name);
                            return Err(Diagnostic::error(item.span, message));
                        }
                        declared
                            .cases
                            .iter()
                            .try_for_each(|cases| self.enter_cases(declared.name, cases, is_library))?;
                        if is_library { self.check_enum(declared.name) } else { Ok(()) }
                    })
                }
                ItemKind::Function(function) => {
                    let function = function.clone();
                    self.add_function(function.name, Box::new(|| function), is_library, false);
                    Ok(())
                }
                _ => Ok(()),
            };
            errors.extend(entered.err());
        }
        self.resolutions.clear();
        for item in items {
            if let ItemKind::Assignment { name, value } = &item.kind {
                errors.extend(self.assign(*name, value, item.span).err());
            }
        }
        Diagnostic::all(errors.into_iter().take(MOST_ERRORS)).map(|()| declarations)
    }

    pub fn enter_library_functions(&mut self, functions: &[UnparsedFunction]) {
        for &function in functions {
            self.add_function(function.name, Box::new(move || function.parse()), true, function.is_last_resort);
        }
    }

    fn add_function(&mut self, name: Name, source: FunctionSource, is_library: bool, is_last_resort: bool) {
        self.overloads.entry(name).or_default().push(self.functions.len());
        self.functions.push(FunctionEntry { function: LazyCell::new(source), is_library, is_last_resort });
    }

    fn add_global(&mut self, declaration: Rc<ast::Declaration>, is_library: bool) -> GlobalId {
        self.globals.push(GlobalEntry {
            declaration,
            assigned: None,
            is_library,
            ty: Progress::Waiting,
            is_started: false,
        });
        self.tables.borrow_mut().globals.push(None);
        GlobalId(self.globals.len() as u32 - 1)
    }

    pub(super) fn enter_name(&mut self, name: Name, meaning: Meaning, span: Span, is_library: bool) -> Result<()> {
        let names = if is_library { &mut self.library_names } else { &mut self.model_names };
        match names.insert(name, (meaning, span)) {
            Some((_, earlier)) if !earlier.is_none() => {
                Err(Diagnostic::error(span, format!("`{name}` is declared twice"))
                    .with_label(earlier, "the first declaration"))
            }
            _ => Ok(()),
        }
    }

    /// Declares a name that a later declaration may take over.
    pub fn declare_provisionally(&mut self, declaration: Rc<ast::Declaration>) -> Result<()> {
        let name = declaration.name;
        let id = self.add_global(declaration, false);
        self.model_names.insert(name, (Meaning::Global(id), Span::NONE));
        self.check_global(id)
    }

    fn assign(&mut self, name: Name, value: &Expr, span: Span) -> Result<()> {
        let meaning = self.meaning(name).map(|(meaning, _)| meaning.clone());
        self.assigned_names.extend(meaning.is_some().then_some(name));
        match meaning {
            Some(Meaning::Enum) => self.enter_cases(name, value, false),
            Some(Meaning::Global(id)) => {
                let entry = &mut self.globals[id.0 as usize];
                if let Some(earlier) = entry.assigned.as_ref().or(entry.declaration.value.as_ref()) {
                    return Err(given_twice(name, span, earlier));
                }
                entry.assigned = Some(value.clone());
                Ok(())
            }
            None if let Some(index) = self.own_atom(name) => {
                let declared = &*self.functions[index].function;
                if let Some(earlier) = &declared.body {
                    return Err(given_twice(name, span, earlier));
                }
                // Like a declaration, it has one value however often it is named.
                let annotations = vec![Expr::identifier("cache_result", span)];
                let defined = Rc::new(ast::Function { body: Some(value.clone()), annotations, ..(**declared).clone() });
                self.functions[index].function = LazyCell::new(Box::new(|| defined));
                Ok(())
            }
            _ => Err(Diagnostic::error(span, format!("`{name}` is given a value, but the model does not declare it"))
                .with_optional_help(did_you_mean(&name, self.model_names.keys()))),
        }
    }

    /// The position of the model's annotation of this name that takes no arguments.
    fn own_atom(&self, name: Name) -> Option<usize> {
        self.functions_named(name).find_map(|(index, function, is_library)| {
            let is_atom = matches!(function.kind, FunctionKind::Annotation) && function.parameters.is_empty();
            (is_atom && !is_library).then_some(index)
        })
    }

    /// Checks items that were entered last, and adds them to `checked`. A solve item replaces the one there.
    pub fn check_items(&mut self, items: &[Item], declarations: &[GlobalId], checked: &mut Items) -> Result<()> {
        let function_count = items.iter().filter(|item| matches!(item.kind, ItemKind::Function(_))).count();
        let mut functions = self.functions.len() - function_count..;
        let mut globals = declarations.iter();
        let mut first_solve = None;
        let mut errors: Vec<Diagnostic> = Vec::new();
        for item in items {
            let outcome =
                match &item.kind {
                    ItemKind::Include(_) | ItemKind::Assignment { .. } => Ok(()),
                    ItemKind::Declaration(_) => globals.next().map_or(Ok(()), |&id| self.check_global(id)),
                    ItemKind::Function(_) => functions.next().map_or(Ok(()), |index| self.check_function(index)),
                    ItemKind::Enum(declared) => self.check_enum(declared.name),
                    ItemKind::TypeAlias(alias) => {
                        self.within(Scope::new(false), |checker| checker.resolve(&alias.type_inst)).map(drop)
                    }
                    ItemKind::Constraint(constraint) => {
                        self.code(|checker| checker.expect_bool(constraint)).map(|code| checked.constraints.push(code))
                    }
                    ItemKind::Solve(solve) => match first_solve.replace(item.span) {
                        Some(first) => Err(Diagnostic::error(item.span, "the model has two solve items")
                            .with_label(first, "the first")),
                        None => self.solve(solve).map(|solve| checked.solve = Some(solve)),
                    },
                    ItemKind::Output { section, value } => {
                        self.output(section.as_ref(), value).map(|it| checked.outputs.push(Rc::new(it)))
                    }
                };
            // A fault in a function or a type comes up again wherever that is used.
            errors.extend(outcome.err().filter(|error| errors.iter().all(|earlier| earlier.span() != error.span())));
            if errors.len() == MOST_ERRORS {
                break;
            }
        }
        checked.declarations.extend(declarations);
        Diagnostic::all(errors)
    }

    fn code(&mut self, check: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Code> {
        let (node, scope) = self.within(Scope::new(false), check)?;
        Ok(Code { node, slots: scope.frame.slots })
    }

    /// Checks a function of the model at its declared types. One with type-inst variables waits for its calls.
    fn check_function(&mut self, index: usize) -> Result<()> {
        let function = self.functions[index].function.clone();
        if function.parameters.iter().any(|parameter| is_generic(&parameter.type_inst)) {
            return Ok(());
        }
        let signature = self.signature(index, Bindings::default())?;
        let has_same_names = |other: &ast::Function| {
            other.parameters.iter().map(|it| it.name).eq(function.parameters.iter().map(|it| it.name))
        };
        let rivals = self.functions_named(function.name).filter(|&(other, rival, is_library)| {
            other < index && !is_library && rival.body.is_some() && function.body.is_some() && has_same_names(rival)
        });
        for (other, span) in rivals.map(|(other, rival, _)| (other, rival.span)).collect::<Vec<_>>() {
            let is_generic = self.functions[other].function.parameters.iter().any(|it| is_generic(&it.type_inst));
            if !is_generic && self.signature(other, Bindings::default())?.parameters == signature.parameters {
                let message = format!("`{}` is defined twice for the same types", function.name);
                return Err(Diagnostic::error(function.span, message).with_label(span, "the first definition"));
            }
        }
        self.instance(&signature, false, Span::NONE).map(drop)
    }

    fn solve(&mut self, solve: &ast::Solve) -> Result<Solve> {
        let (mut annotations, mut constraints) = (Vec::new(), Vec::new());
        for annotation in &solve.annotations {
            match self.restart_predicate(annotation) {
                Some(name) => constraints.push(self.code(|checker| checker.restart_constraint(name, annotation))?),
                None => annotations.push(self.code(|checker| checker.check(annotation)?.into_annotation())?),
            }
        }
        let (Method::Minimize(objective) | Method::Maximize(objective)) = &solve.method else {
            return Ok(Solve { annotations, constraints, objective: None });
        };
        let code = self.code(|checker| {
            let typed = checker.check(objective)?;
            match typed.ty.kind {
                Kind::Float => Ok(typed.node),
                _ if typed.ty.kind.is_integral() => Ok(typed.convert(&Type::INT)),
                _ => Err(typed.mismatch("a number as the objective")),
            }
        })?;
        Ok(Solve { annotations, constraints, objective: Some((code, matches!(solve.method, Method::Maximize(_)))) })
    }

    fn output(&mut self, section: Option<&Expr>, value: &Expr) -> Result<Output> {
        let is_json = section.and_then(annotation_name).is_some_and(|name| name == "json_section");
        let name = section.map(|section| match &section.kind {
            ExprKind::Call(call) if is_json && call.arguments.len() == 1 => &call.arguments[0],
            _ => section,
        });
        let section = name.map(|name| self.code(|checker| checker.expect(name, &Type::STRING))).transpose()?;
        let (typed, scope) =
            self.within(Scope { in_output: true, ..Scope::new(false) }, |checker| checker.check(value))?;
        if !is_json && !matches!(typed.ty.element().kind, Kind::String | Kind::Bottom) {
            return Err(typed
                .mismatch("an array of strings")
                .with_optional_help(conversion_mend(&Type::STRING, &typed.ty)));
        }
        let content = Code { node: typed.node, slots: scope.frame.slots };
        Ok(Output { section, content, json_type: is_json.then_some(typed.ty), uses: scope.frame.uses })
    }
}
