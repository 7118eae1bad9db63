//! Calls each function that an installed MiniZinc library documents, at its own types and with its own names.
//!
//! `MZN_STDLIB_DIR` names the folder that holds `std`. Without it, `minizinc` is asked for its own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use clpzinc::Program;

use crate::support::has_minizinc;

/// The first version in which a call may name its arguments. Earlier libraries have other names.
const NAMES_SINCE: [u32; 2] = [2, 10];

/// The library's folder, and whether the names of its parameters count.
fn installed_library() -> Option<(PathBuf, bool)> {
    if let Some(folder) = std::env::var_os("MZN_STDLIB_DIR") {
        return Some((Path::new(&folder).join("std"), true));
    }
    let ask = |flag| String::from_utf8(Command::new("minizinc").arg(flag).output().unwrap().stdout).unwrap();
    has_minizinc().then(|| {
        let folders: serde_json::Value = serde_json::from_str(&ask("--config-dirs")).unwrap();
        let banner = ask("--version");
        let version = banner.split_once("version ").unwrap().1.split('.').take(2).map(|it| it.parse::<u32>().unwrap());
        (Path::new(folders["mznStdlibDir"].as_str().unwrap()).join("std"), version.ge(NAMES_SINCE))
    })
}

fn model_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            model_files(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "mzn") {
            found.push(path);
        }
    }
}

/// Splits at the first of `marks` that stands outside all brackets and quotes, and drops the mark.
fn split_outside<'a>(text: &'a str, marks: &str) -> (&'a str, &'a str) {
    let (mut depth, mut is_quoted) = (0, false);
    for (position, letter) in text.char_indices() {
        match letter {
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            _ if depth == 0 && marks.contains(letter) => return (text[..position].trim(), &text[position + 1..]),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
    }
    (text.trim(), "")
}

struct Signature {
    name: String,
    result: String,
    /// The type and the name of each. An annotation without brackets has no list.
    parameters: Option<Vec<(String, String)>>,
}

impl Signature {
    /// Of the item at the start of `text`, if that is a function.
    fn read(text: &str) -> Option<Signature> {
        let code: Vec<&str> = text.lines().filter_map(|line| line.split('%').next()).collect();
        let code = code.join(" ");
        let (keyword, rest) = code.trim_start().split_once(' ')?;
        let (result, rest) = match keyword {
            "function" => split_outside(rest, ":"),
            "predicate" => ("var bool", rest),
            "test" => ("bool", rest),
            "annotation" => ("ann", rest),
            _ => return None,
        };
        let name = split_outside(rest, "(:=;").0;
        let parameters = rest.trim_start()[name.len()..].trim_start().strip_prefix('(').map(|list| {
            let (mut list, mut parameters) = (split_outside(list, ")").0, Vec::new());
            while !list.trim().is_empty() {
                let parameter;
                (parameter, list) = split_outside(list, ",");
                let (ty, name) = split_outside(parameter, ":");
                parameters.push((ty.to_owned(), split_outside(name, ":=").0.to_owned()));
            }
            parameters
        });
        Some(Signature { name: name.to_owned(), result: result.to_owned(), parameters })
    }

    /// Predicates that make the call and hold its result to the declared type.
    fn callers(&self, number: usize, with_names: bool) -> String {
        let parameters = self.parameters.as_deref().unwrap_or_default();
        let declared = parameters.iter().enumerate().map(|(position, (ty, _))| format!("{ty}: argument{position}"));
        let declared = declared.collect::<Vec<_>>().join(", ");
        let call = |is_named: bool| {
            let arguments = parameters.iter().enumerate().map(|(position, (_, name))| {
                if is_named { format!("{name}: argument{position}") } else { format!("argument{position}") }
            });
            let list = self.parameters.as_ref().map(|_| format!("({})", arguments.collect::<Vec<_>>().join(", ")));
            self.name.clone() + &list.unwrap_or_default()
        };
        // The operands of an operator go by position only, as does a parameter whose name starts with `_`.
        let can_name =
            !self.name.starts_with('\'') && parameters.iter().all(|(_, name)| name.starts_with(char::is_alphabetic));
        let (result, by_position, by_name) = (&self.result, call(false), call(with_names && can_name));
        let body = format!("let {{ {result}: first = {by_position}; {result}: second = {by_name} }} in true");
        // Some results leave out the `any` of their parameters.
        let insts = if declared.contains("any ") && !result.contains('$') | result.contains("any ") { 2 } else { 1 };
        let caller = |inst| {
            format!("predicate caller{number}{inst}({declared}) = {body};\n").replace("any ", &format!("{inst} "))
        };
        ["par", "var"][..insts].iter().map(caller).collect()
    }
}

/// Checks the callers with an enum for each `$$E`, and `int` for each `$T`.
fn check(include: &str, callers: &str) -> Result<(), String> {
    let mut pieces = callers.split('$');
    let (mut model, mut enums) = (include.to_owned() + pieces.next().unwrap_or_default(), BTreeSet::new());
    while let Some(piece) = pieces.next() {
        let (is_enum, piece) = if piece.is_empty() { (true, pieces.next().unwrap()) } else { (false, piece) };
        let (name, rest) = piece.split_at(piece.find(|letter: char| !letter.is_alphanumeric()).unwrap());
        enums.extend(is_enum.then(|| format!("enum Enum{name};\n")));
        model += &if is_enum { format!("Enum{name}{rest}") } else { format!("int{rest}") };
    }
    model.extend(enums);
    Program::new().text("callers.mzn", model).check().map_err(|message| message.to_string())
}

#[test]
fn each_documented_function_is_taken_or_listed_as_missing() {
    let Some((library, with_names)) = installed_library() else { return };
    let manual = include_str!("../../../docs/minizinc.md");
    let missing = manual.split_once("## What is not supported").unwrap().1.split("\n## ").next().unwrap();
    let is_listed = |name: &str| missing.contains(&format!("`{name}`"));
    let (mut files, mut taken, mut listed, mut faults) = (Vec::new(), 0, 0, String::new());
    model_files(&library, &mut files);
    for path in files {
        let file = path.strip_prefix(&library).unwrap().to_str().unwrap().replace('\\', "/");
        let text = std::fs::read_to_string(&path).unwrap();
        let documented = text.split("/**").skip(1).filter(|comment| comment.trim_start().starts_with("@group "));
        let signatures: Vec<_> = documented.filter_map(|it| Signature::read(it.split_once("*/")?.1)).collect();
        let needs_none = ["stdlib/", "output/", "flatzinc_builtins"].iter().any(|start| file.starts_with(start));
        let include = if needs_none { String::new() } else { format!("include \"{file}\";\n") };
        let callers: Vec<_> =
            signatures.iter().enumerate().map(|(number, it)| it.callers(number, with_names)).collect();
        if callers.is_empty() || check(&include, &callers.concat()).is_ok() {
            taken += callers.len();
            continue;
        }
        for (signature, callers) in signatures.iter().zip(&callers) {
            match check(&include, callers) {
                Ok(()) => taken += 1,
                Err(_) if is_listed(&signature.name) || is_listed(&file) => listed += 1,
                Err(message) => {
                    faults += &format!("{file}: {callers}{}\n\n", message.lines().next().unwrap_or_default())
                }
            }
        }
    }
    println!("{taken} overloads are taken, and {listed} are listed as missing");
    assert!(faults.is_empty(), "{faults}");
    assert!(taken > 500, "only {taken} functions were found in {}", library.display());
}
