//! The files of `library/`, which are embedded in the binary.

use std::sync::LazyLock;

use include_dir::{Dir, include_dir};
use rustc_hash::FxHashMap;

static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/library");

/// Chuffed's annotations, which are in sight with or without an include.
pub const CHUFFED: &str = "extensions/chuffed.mzn";
pub const GECODE: &str = "extensions/gecode.mzn";
const ON_RESTART: &str = "experimental/on_restart.mzn";
pub const RESTART_PREDICATES: &str = "extensions/fzn_on_restart.mzn";

/// The includes that are not global constraints, each with its path.
const EXTENSIONS: [(&str, &str); 6] = [
    SOLVER_INCLUDES[0],
    SOLVER_INCLUDES[1],
    ("experimental.mzn", "extensions/experimental.mzn"),
    ("experimental/all.mzn", "extensions/all.mzn"),
    ("experimental/assume.mzn", "extensions/assume.mzn"),
    (ON_RESTART, "extensions/on_restart.mzn"),
];

/// Those of them that MiniZinc has only in the libraries of other solvers.
pub const SOLVER_INCLUDES: [(&str, &str); 2] = [("chuffed.mzn", CHUFFED), ("gecode.mzn", GECODE)];

/// The text of a file, by its path within `library/`.
pub fn library_text(path: &str) -> Option<&'static str> {
    LIBRARY.get_file(path)?.contents_utf8()
}

/// The paths of the files in a folder that have an extension, in alphabetical order.
pub fn paths_in(folder: &str, extension: &str) -> Vec<&'static str> {
    let files = LIBRARY.get_dir(folder).into_iter().flat_map(Dir::files);
    let mut paths: Vec<&str> =
        files.filter_map(|file| file.path().to_str()).filter(|path| path.ends_with(extension)).collect();
    tiny_sort::stable::sort(&mut paths);
    paths
}

/// Each name that a model may include, without `.mzn`, and the file of `globals/` that it stands for.
pub static FAMILIES: LazyLock<FxHashMap<&str, &str>> =
    LazyLock::new(|| pairs_in("globals/includes.txt").map(|(file, name)| (name, file)).collect());

/// All that a model may include from the library.
pub fn include_names() -> impl Iterator<Item = String> {
    FAMILIES.keys().map(|name| format!("{name}.mzn")).chain(EXTENSIONS.map(|it| it.0.to_owned()))
}

/// The path within `library/` of the file that an include stands for.
pub fn library_path(include: &str) -> Option<String> {
    let name = include.strip_suffix(".mzn")?;
    // The `fzn_` predicates that there are lie beside their global constraints.
    let family = FAMILIES.get(if name.starts_with("fzn_") { "globals" } else { name });
    let extension = || EXTENSIONS.iter().find(|it| it.0 == include).map(|it| it.1.to_owned());
    family.map(|family| format!("globals/{family}")).or_else(extension)
}

/// Of a list whose lines are `head: word word`, each word after its head.
pub fn pairs_in(path: &str) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    let lines = library_text(path).unwrap_or_default().lines();
    lines
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(':'))
        .flat_map(|(head, words)| words.split_whitespace().map(move |word| (head, word)))
}

/// The file that a model must include to call `name`.
pub fn include_for(name: &str) -> Option<String> {
    if matches!(name, "on_restart" | "status" | "last_val" | "uniform_on_restart" | "basic_lns" | "round_robin") {
        return Some(ON_RESTART.to_owned());
    }
    (FAMILIES.contains_key(name) && name != "globals").then(|| format!("{name}.mzn"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::SourceMap;
    use crate::syntax::{outline, parse};

    #[test]
    fn every_file_parses() {
        let mut sources = SourceMap::default();
        let files = LIBRARY.files().chain(LIBRARY.dirs().flat_map(Dir::files));
        let errors: Vec<String> = files
            .filter(|file| file.path().extension().is_some_and(|extension| extension != "txt"))
            .filter_map(|file| {
                let id = sources.add_library(file.path().display().to_string(), file.contents_utf8().unwrap());
                parse(sources.text(id), id).err().map(|error| error.render(&sources, false))
            })
            .collect();
        assert!(errors.is_empty(), "{}", errors.concat());
    }

    #[test]
    fn an_outline_finds_every_function() {
        let mut sources = SourceMap::default();
        let files = LIBRARY.files().chain(LIBRARY.dirs().flat_map(Dir::files));
        for file in files.filter(|file| file.path().extension().is_some_and(|extension| extension == "mzn")) {
            let text = file.contents_utf8().unwrap();
            let id = sources.add_library("", text);
            let (functions, others) = outline(text, id).unwrap();
            assert_eq!(functions.len() + others.len(), parse(text, id).unwrap().items.len(), "{:?}", file.path());
            functions.into_iter().for_each(|function| assert_eq!(function.parse().name, function.name));
        }
    }
}
