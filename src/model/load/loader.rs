//! Follows includes, and sorts what the files hold into a [`Program`].

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::code_page::guess_warning;
use super::decode::decode;
use super::flatzinc::as_model;
use super::input::{Format, Input, Inputs, identity, near_file};
use super::json::looks_like_json;
use super::library::{
    CHUFFED, FAMILIES, GECODE, RESTART_PREDICATES, include_names, library_path, library_text, paths_in,
};
use super::program::{Program, UserFile};
use super::sight::prefer_own_functions;
use super::undeclared::declare_unknown_annotations;
use super::{data, flatzinc_json};
use crate::diagnostics::{Diagnostic, ErrorKind, FileId, Result, SourceMap, Span, check_stack, did_you_mean};
use crate::syntax::ast::{Expr, ExprKind, Goal, ItemKind, Name};
use crate::syntax::{outline, parse, parse_goal};

/// Reads a program. Its texts are added to `sources`, even if it has errors.
pub fn load(inputs: &Inputs, sources: &mut SourceMap) -> Result<Program> {
    let mut loader = Loader {
        inputs,
        sources,
        program: Program { max_model_steps: inputs.max_model_steps, ..Program::default() },
        goals: Vec::new(),
        seen: FxHashSet::default(),
        seen_in_library: FxHashSet::default(),
        including: Vec::new(),
        standard_includes: Vec::new(),
        data_files: Vec::new(),
        guessed_files: Vec::new(),
        errors: Vec::new(),
    };
    paths_in("std", ".mzn").into_iter().try_for_each(|path| loader.library_file(path, Span::NONE))?;
    if let Some(input) = inputs.flatzinc() {
        loader.check_is_alone(input)?;
        let id = loader.read(input, Span::NONE)?;
        return loader.flatzinc_file(input, id).map(|()| loader.program);
    }
    for input in &inputs.parts {
        let outcome = loader.user_file(input, Span::NONE);
        loader.errors.extend(outcome.err());
    }
    if loader.program.flatzinc.is_some() {
        return Diagnostic::all(loader.errors).map(|()| loader.program);
    }
    let goal = loader.goal();
    loader.program.goal = goal.unwrap_or_else(|error| {
        loader.errors.push(error);
        None
    });
    Diagnostic::all(std::mem::take(&mut loader.errors))?;
    loader.data()?;
    for &file in &loader.guessed_files {
        loader.program.warnings.extend(guess_warning(&loader.program, file));
    }
    if loader.program.goal.is_some() || !loader.program.clauses.is_empty() {
        paths_in("strategies", ".clpzinc").into_iter().try_for_each(|path| loader.library_file(path, Span::NONE))?;
        loader.globals_in_clauses()?;
    }
    loader.ever_present_globals()?;
    loader.implied_annotations()?;
    prefer_own_functions(&mut loader.program, &loader.standard_includes, loader.sources);
    Ok(loader.program)
}

struct Loader<'a> {
    inputs: &'a Inputs,
    sources: &'a mut SourceMap,
    program: Program,
    goals: Vec<Goal>,
    seen: FxHashSet<PathBuf>,
    seen_in_library: FxHashSet<String>,
    /// The files whose includes are being followed, outermost first.
    including: Vec<PathBuf>,
    /// The files of the library that the user's files name.
    standard_includes: Vec<String>,
    /// They wait for the declarations, by whose types they are read.
    data_files: Vec<(FileId, Format)>,
    /// Those that were read by a code page.
    guessed_files: Vec<FileId>,
    errors: Vec<Diagnostic>,
}

impl Loader<'_> {
    fn read(&mut self, input: &Input, named_at: Span) -> Result<FileId> {
        let path = match input {
            Input::File(path) => Some(path.as_path()),
            // Where the system has it, this is a link to the file that the shell has opened.
            Input::Stdin => Some(Path::new("/dev/stdin")),
            Input::Text { .. } => None,
        };
        if let (Some(path), Some(output)) = (path, &self.inputs.output)
            && path.is_file()
            && identity(path) == identity(output)
        {
            let message = format!("`{}` is an input, and the output would overwrite it", output.display());
            return Err(Diagnostic::error(named_at, message).with_help("give -o another file"));
        }
        let decoded = match path.and_then(|path| self.inputs.unsaved_text(path)) {
            Some(text) => decode(text.into(), false),
            None => input.decoded(named_at)?,
        };
        let id = self.sources.add(input.name(), decoded.text);
        self.guessed_files.extend(decoded.is_guessed.then_some(id));
        Ok(id)
    }

    fn user_file(&mut self, input: &Input, named_at: Span) -> Result<()> {
        check_stack(named_at)?;
        let path = if let Input::File(path) = input { path.as_path() } else { Path::new("") };
        if matches!(input, Input::File(_)) && !self.seen.insert(identity(path)) {
            return Ok(());
        }
        let id = self.read(input, named_at)?;
        let format = match input.format() {
            Format::ClpZinc | Format::FlatZinc if looks_like_json(self.sources.text(id)) => Format::Json,
            format => format,
        };
        match format {
            Format::Json if flatzinc_json::is_flatzinc(self.sources.text(id), id) => {
                self.check_is_alone(input).map_err(|error| error.or_at(named_at))?;
                self.flatzinc_file(input, id)
            }
            Format::Json | Format::Table => {
                self.data_files.push((id, format));
                Ok(())
            }
            Format::Settings => {
                let message = format!("`{}` holds settings, and is neither a model nor data", input.name());
                Err(Diagnostic::error(named_at, message))
            }
            Format::ClpZinc | Format::FlatZinc => self.program_file(id, path),
        }
    }

    fn program_file(&mut self, id: FileId, path: &Path) -> Result<()> {
        let file = parse(self.sources.text(id), id)?;
        self.program.warnings.extend(file.warnings);
        let foreign =
            file.clauses.iter().map(|clause| clause.span).chain(file.goals.iter().map(|goal| goal.span)).collect();
        let position = self.program.files.len();
        self.program.files.push(UserFile {
            path: identity(path),
            foreign,
            respellings: file.respellings,
            ..UserFile::new(id)
        });
        self.program.clauses.extend(file.clauses);
        self.goals.extend(file.goals);
        let mut includes = Vec::new();
        for item in file.items {
            match item.kind {
                ItemKind::Include(name) => includes.push((name, item.span)),
                _ => self.program.items.push(item),
            }
        }
        self.including.push(identity(path));
        for (name, span) in includes {
            let outcome = match self.find(&name, path) {
                Some(found) => {
                    self.program.files[position].foreign.push(span);
                    self.included_file(found, span)
                }
                None => {
                    self.program.files[position].standard_includes.push(span);
                    self.standard_includes.push(name.to_string());
                    let beside = path.with_file_name(name.replace('\\', "/"));
                    let outcome = self.standard_include(&name, span);
                    outcome.map_err(|error| error.or_kind(ErrorKind::Include).with_optional_help(near_file(&beside)))
                }
            };
            self.errors.extend(outcome.err());
        }
        self.including.pop();
        Ok(())
    }

    /// The user's file that an include in `includer` names.
    fn find(&self, name: &str, includer: &Path) -> Option<PathBuf> {
        let beside = includer.parent().unwrap_or(Path::new(""));
        let folders = [beside].into_iter().chain(self.inputs.include_directories.iter().map(PathBuf::as_path));
        // A model called `table.mzn` that includes "table.mzn" means the standard file.
        let is_shadow = |path: &Path| self.including.contains(&identity(path)) && library_path(name).is_some();
        // A path that was written on Windows has backslashes.
        let mut paths = folders.flat_map(|folder| [folder.join(name), folder.join(name.replace('\\', "/"))]);
        paths.find(|path| (path.is_file() || self.inputs.unsaved_text(path).is_some()) && !is_shadow(path))
    }

    fn included_file(&mut self, path: PathBuf, span: Span) -> Result<()> {
        if self.including.contains(&identity(&path)) {
            let message = format!("the includes form a cycle: `{}` comes to include itself", path.display());
            let error = Diagnostic::error(span, message).or_kind(ErrorKind::CyclicInclude);
            return Err(error.with_help("remove this include; the file is read already"));
        }
        self.user_file(&Input::File(path), span)
    }

    fn standard_include(&mut self, name: &str, span: Span) -> Result<()> {
        match library_path(name) {
            Some(path) => self.library_file(&path, span),
            None if name == "stdlib.mzn" || self.inputs.passes_unknown_includes => Ok(()),
            None if library_path(&format!("{name}.mzn")).is_some() => {
                Err(Diagnostic::error(span, format!("cannot find the included file `{name}`"))
                    .with_help(format!("did you mean `{name}.mzn`?")))
            }
            None => Err(Diagnostic::error(span, format!("cannot find the included file `{name}`"))
                .with_note("it is looked for beside this file, in each folder given by -I, and in the bundled library")
                .with_optional_help(did_you_mean(name, include_names()))),
        }
    }

    fn library_file(&mut self, path: &str, named_at: Span) -> Result<()> {
        if !self.seen_in_library.insert(path.to_owned()) {
            return Ok(());
        }
        let text =
            library_text(path).ok_or_else(|| Diagnostic::error(named_at, format!("the library has no `{path}`")))?;
        let id = self.sources.add_library(format!("<library>/{path}"), text);
        let items = if path.ends_with(".mzn") {
            let (functions, items) = outline(text, id)?;
            self.program.library_functions.extend(functions);
            items
        } else {
            let file = parse(text, id)?;
            self.program.library_clauses.extend(file.clauses);
            file.items
        };
        let folder = path.rsplit_once(['/', '\\']).map_or("", |(folder, _)| folder);
        for item in items {
            match item.kind {
                ItemKind::Include(name) => match format!("{folder}/{name}") {
                    beside if library_text(&beside).is_some() => self.library_file(&beside, item.span)?,
                    _ => self.standard_include(&name, item.span)?,
                },
                _ => self.program.library_items.push(item),
            }
        }
        Ok(())
    }

    /// MiniZinc lets a model call a few global constraints without an include.
    fn ever_present_globals(&mut self) -> Result<()> {
        const PREFIXES: [&str; 7] = ["count", "lex_less", "lex_lt", "lex_leq", "table", "clpzinc_", "fzn_"];
        let included = self.program.library_functions.len();
        for include in ["count.mzn", "lex_less.mzn", "table.mzn"] {
            self.standard_include(include, Span::NONE)?;
        }
        let mut others = self.program.library_functions.split_off(included);
        others.retain(|function| PREFIXES.iter().any(|prefix| function.name.starts_with(prefix)));
        self.program.library_functions.extend(others);
        Ok(())
    }

    /// Without the include, a function of the model's hides all of Chuffed's that have its name, whatever the types.
    fn implied_annotations(&mut self) -> Result<()> {
        let included = self.program.library_functions.len();
        self.library_file(CHUFFED, Span::NONE)?;
        let Program { items, library_functions, implied_annotations, .. } = &mut self.program;
        let is_defined = |name| items.iter().any(|it| matches!(&it.kind, ItemKind::Function(own) if own.name == name));
        let mut implied = library_functions.split_off(included);
        implied.retain(|function| !is_defined(function.name));
        implied_annotations.extend(implied.iter().map(|function| function.name));
        library_functions.extend(implied);
        Ok(())
    }

    fn check_is_alone(&self, flatzinc: &Input) -> Result<()> {
        let Inputs { parts, values, goal, .. } = self.inputs;
        if parts.len() == 1 && values.is_empty() && goal.is_none() && self.including.is_empty() {
            return Ok(());
        }
        let message = format!("`{}` is FlatZinc, which takes no other file, no data and no goal", flatzinc.name());
        Err(Diagnostic::error(Span::NONE, message))
    }

    fn flatzinc_file(&mut self, input: &Input, id: FileId) -> Result<()> {
        let text = self.sources.text(id);
        let items = if text.trim_start().starts_with('{') {
            flatzinc_json::items(text, id)?
        } else {
            let file = parse(text, id)?;
            let goals = file.goals.iter().map(|goal| goal.span);
            if let Some(span) = file.clauses.iter().map(|clause| clause.span).chain(goals).next() {
                return Err(Diagnostic::error(span, "FlatZinc has no clauses and no goal"));
            }
            file.items
        };
        self.program.items = as_model(items, &mut self.program.warnings);
        self.program.flatzinc = Some(input.name());
        [
            "globals/globals.mzn",
            "clpzinc_search.mzn",
            "flatzinc/whole_globals.mzn",
            CHUFFED,
            GECODE,
            RESTART_PREDICATES,
        ]
        .into_iter()
        .try_for_each(|path| self.library_file(path, Span::NONE))?;
        declare_unknown_annotations(&mut self.program);
        Ok(())
    }

    fn data(&mut self) -> Result<()> {
        if let ([], None, Some(&(file, _))) = (&self.program.files[..], &self.program.goal, self.data_files.first()) {
            let message = format!("`{}` is read as data, but there is no model for it", self.sources.name(file));
            return Err(Diagnostic::error(Span::NONE, message).with_help("name the model too"));
        }
        if !self.data_files.is_empty() || !self.inputs.values.is_empty() {
            let given = data::Given::new(&self.inputs.values, self.sources);
            let (items, warnings) = data::assignments(&self.data_files, &given, &self.program, self.sources)?;
            self.program.items.extend(items);
            self.program.warnings.extend(warnings);
            let files = self.data_files.iter().map(|&(id, _)| id).chain(given.file);
            self.program.files.extend(files.map(|id| UserFile { is_json: true, ..UserFile::new(id) }));
        }
        Ok(())
    }

    fn goal(&mut self) -> Result<Option<Goal>> {
        if let Some(text) = &self.inputs.goal {
            let id = self.sources.add("<goal>", decode(text.clone().into_bytes(), false).text);
            return parse_goal(self.sources.text(id), id, &mut self.program.warnings).map(Some);
        }
        if let [first, second, ..] = &self.goals[..] {
            return Err(Diagnostic::error(second.span, "a program can have only one goal")
                .with_label(first.span, "the first goal")
                .with_help("join them with `,`, or choose one with --goal"));
        }
        Ok(self.goals.pop())
    }

    /// A goal may call a global constraint without an include, also by passing its name to `call`.
    fn globals_in_clauses(&mut self) -> Result<()> {
        let program = &self.program;
        let parts = program.clauses.iter().flat_map(|clause| clause.arguments.iter().chain(&clause.body));
        let mut named: Vec<Name> = Vec::new();
        for part in parts.chain(program.goal.iter().map(|goal| &goal.body)) {
            part.for_each_descendant(|expr: &Expr| match &expr.kind {
                ExprKind::Identifier(name) => named.push(*name),
                ExprKind::Call(call) => named.push(call.name),
                _ => {}
            });
        }
        named.retain(|name| FAMILIES.contains_key(name.as_str()) && *name != "globals");
        tiny_sort::stable::sort(&mut named);
        named.dedup();
        named.iter().try_for_each(|name| self.standard_include(&format!("{name}.mzn"), Span::NONE))?;
        self.program.implied_includes = named;
        Ok(())
    }
}
