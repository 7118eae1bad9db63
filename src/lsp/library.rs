//! The bundled library as files that an editor can show.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::{env, fs};

use rustc_hash::FxHashSet;

use super::sketch::SymbolKind;
use super::source::Source;
use crate::model::load::{library_path, library_text, paths_in};

pub struct Library {
    /// Their paths are within `library/`.
    pub files: Vec<Arc<Source>>,
    /// The predicates with clauses that a program may call.
    exported: FxHashSet<String>,
}

pub static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let folders = [("strategies", ".clpzinc"), ("std", ".mzn"), ("globals", ".mzn"), ("extensions", ".mzn")];
    let paths = folders.into_iter().flat_map(|(folder, extension)| paths_in(folder, extension));
    let files: Vec<_> = paths.filter_map(|it| Some(Arc::new(Source::new(it.into(), library_text(it)?)))).collect();
    let mut exported = FxHashSet::default();
    for sketch in files.iter().map(|file| file.sketch()) {
        let facts = sketch.symbols_of_kind(SymbolKind::Clause).filter(|it| sketch.tokens.name(it.name) == "exports");
        let listed = facts.flat_map(|fact| fact.name + 1..fact.head.end);
        exported.extend(listed.map(|token| sketch.tokens.name(token).to_owned()));
    }
    Library { files, exported }
});

impl Library {
    pub fn exports(&self, name: &str) -> bool {
        self.exported.contains(name)
    }

    pub fn has(&self, source: &Arc<Source>) -> bool {
        self.files.iter().any(|file| Arc::ptr_eq(file, source))
    }

    /// The file that a standard include stands for.
    pub fn included(&self, name: &str) -> Option<&Arc<Source>> {
        let path = library_path(name)?;
        self.files.iter().find(|file| file.path == Path::new(&path))
    }
}

/// Where copies of the library's files are kept for editors to open.
fn folder() -> PathBuf {
    let variable = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
    let cache = cache.or_else(|| Some(env::home_dir()?.join(".cache"))).unwrap_or_else(env::temp_dir);
    cache.join("clpzinc").join(concat!("library-", env!("CARGO_PKG_VERSION")))
}

pub fn is_copy(path: &Path) -> bool {
    path.starts_with(folder())
}

/// The path of a read-only copy of one of the library's files.
pub fn copy_of(file: &Source) -> io::Result<PathBuf> {
    let path = folder().join(&file.path);
    if fs::read(&path).is_ok_and(|bytes| bytes == file.text.as_bytes()) {
        return Ok(path);
    }
    let parent = path.parent().unwrap_or(&path);
    fs::create_dir_all(parent)?;
    // It appears whole or not at all, since another editor may be opening it.
    let mut copy = tempfile::NamedTempFile::new_in(parent)?;
    copy.write_all(file.text.as_bytes())?;
    let mut permissions = copy.as_file().metadata()?.permissions();
    permissions.set_readonly(true);
    copy.persist(&path)?.set_permissions(permissions)?;
    Ok(path)
}
