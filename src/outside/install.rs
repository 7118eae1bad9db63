//! Registers the bundled solver with MiniZinc: a configuration file, and a library that keeps its globals whole.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde_json::json;

use super::minizinc::{OWN_ID, ask};
use crate::diagnostics::{Diagnostic, Result, Span};
use crate::model::load::{SOLVER_INCLUDES, library_text};

const LIBRARY_FOLDER: &str = "clpzinc-library";
const GLOBALS_FILE: &str = "clpzinc_globals.mzn";

/// Writes into `folder`, or else where MiniZinc looks for the user's solvers. Gives the configuration's path.
///
/// Each of `own_flags` is a name, a description, a type and a default, as MiniZinc's `extraFlags` has them.
pub fn install(folder: Option<&Path>, own_flags: &[[String; 4]]) -> Result<PathBuf> {
    let folder = folder.map(Path::to_owned).or_else(user_solver_folder).ok_or_else(|| {
        Diagnostic::error(Span::NONE, "cannot tell where MiniZinc looks for solvers")
            .with_help("name a folder with --dir")
    })?;
    write_files(&folder, own_flags)
        .map_err(|error| Diagnostic::error(Span::NONE, format!("cannot write to `{}`: {error}", folder.display())))
}

fn user_solver_folder() -> Option<PathBuf> {
    let stated = ask(&["--config-dirs"]).ok().and_then(|folders| Some(folders["userSolverConfigDir"].as_str()?.into()));
    stated.or_else(|| Some(env::home_dir()?.join(".minizinc").join("solvers")))
}

fn write_files(folder: &Path, own_flags: &[[String; 4]]) -> io::Result<PathBuf> {
    let library = folder.join(LIBRARY_FOLDER);
    fs::create_dir_all(&library)?;
    let embedded = |name: &str| library_text(&format!("flatzinc/{name}")).unwrap_or_default();
    let globals = embedded("solver_library.mzn");
    fs::write(library.join(GLOBALS_FILE), globals)?;
    fs::write(library.join("redefinitions-2.0.mzn"), embedded("redefinitions-2.0.mzn"))?;
    // MiniZinc looks for each global in a file of its name.
    for (name, _) in globals.lines().filter_map(|line| line.strip_prefix("predicate fzn_")?.split_once('(')) {
        fs::write(library.join(format!("fzn_{name}.mzn")), format!("include \"{GLOBALS_FILE}\";\n"))?;
    }
    for (name, path) in SOLVER_INCLUDES {
        fs::write(library.join(name), library_text(path).unwrap_or_default())?;
    }
    let on_restart = library.join("experimental").join("on_restart");
    fs::create_dir_all(&on_restart)?;
    for declaration in embedded("on_restart.mzn").lines() {
        if let Some((name, _)) = declaration.strip_prefix("predicate ").and_then(|rest| rest.split_once('(')) {
            fs::write(on_restart.join(format!("{name}.mzn")), format!("{declaration}\n"))?;
        }
    }
    let configuration = json!({
        "id": OWN_ID,
        "name": "clpzinc",
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "version": env!("CARGO_PKG_VERSION"),
        "mznlib": format!("./{LIBRARY_FOLDER}"),
        "executable": [env::current_exe()?.display().to_string(), "solve"],
        "tags": ["cp", "int", "float", "set", "restart"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
        "extraFlags": own_flags,
        "supportsMzn": false,
        "supportsFzn": true,
        "needsSolns2Out": true,
    });
    let path = folder.join("clpzinc.msc");
    fs::write(&path, format!("{configuration:#}\n"))?;
    Ok(path)
}
