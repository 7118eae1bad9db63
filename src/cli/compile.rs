//! The `compile` command.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use super::arguments::{Compile, Emit};
use super::console::{failure, note, print, tell};
use super::inputs::program;
use super::sink::is_standard_output;
use crate::api::{Compiled, Message, Needs};

pub fn compile(flags: &Compile) -> Result<(), Message> {
    let mut program = program(&flags.source, flags.limits.max_steps)?.portable(flags.portable);
    program.inputs.output.clone_from(&flags.output);
    if flags.output.as_deref().is_none_or(is_standard_output) {
        // A trace would be read as part of the model.
        program.on_trace = Some(Arc::new(|trace| tell(trace.text)));
    }
    let compiled = match flags.emit {
        Emit::Mzn => program.to_minizinc()?,
        Emit::Fzn => program.to_flatzinc()?,
        Emit::FznBasic => program.to_basic_flatzinc()?,
        Emit::Tree => Compiled { text: program.to_tree()?, needs: Needs::Standard },
    };
    deliver(compiled, flags.output.as_deref())
}

/// Writes a compiled model to a file or to standard output, and says if stock solvers cannot run it.
pub fn deliver(Compiled { text, needs }: Compiled, path: Option<&Path>) -> Result<(), Message> {
    match path {
        Some(path) if !is_standard_output(path) => write_file(path, &text)?,
        _ => print(text.as_bytes())?,
    }
    let bundled = "`clpzinc solve`, or `minizinc --solver clpzinc` after `clpzinc install-solver`";
    match needs {
        Needs::Standard => {}
        Needs::Indexicals => note(&format!(
            "this model uses indexical annotations, which stock solvers lack.\n  \
             Compile it with --portable for those, or run it with {bundled}."
        )),
        Needs::BundledSolver(feature) => {
            note(&format!("this model uses {feature}, which stock solvers cannot run.\n  Run it with {bundled}."));
        }
    }
    Ok(())
}

pub fn write_file(path: &Path, text: &str) -> Result<(), Message> {
    replace(path, text).map_err(|error| failure(format!("cannot write `{}`: {error}", path.display())))
}

/// Leaves either the old file or the whole new one. A link is followed, and a device is written to as it is.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    let path = if old.is_some() { path.canonicalize()? } else { std::path::absolute(path)? };
    let folder = path.parent().unwrap_or(&path);
    // Made as any new file is, since a temporary file's own permissions would let no one else read it.
    let mut file = tempfile::Builder::new().prefix(".clpzinc-").make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    // Some file systems report a full disk only now.
    file.as_file().sync_data()?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path).map(drop).map_err(|error| error.error)
}
