//! The files as the user sees them: an editor's buffer where there is one, and else the disk.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::SystemTime;

use lsp_types::Uri;
use rustc_hash::{FxHashMap, FxHashSet};

use super::source::Source;
use super::uri::uri_of;
use crate::diagnostics::{SourceMap, Span};
use crate::model::load::{Input, Inputs, has_extension, identity};

const MODELS: &[&str] = &["mzn", "clpzinc"];

/// The search for models stops after so many files and folders, in case the project is a home folder.
const MOST_ENTRIES: usize = 10_000;

struct DiskFile {
    /// Its length, and when it was changed.
    stamp: (u64, Option<SystemTime>),
    source: Arc<Source>,
}

/// A clone is a snapshot of the buffers, which another thread can check while the user types on.
#[derive(Clone, Default)]
pub struct Workspace {
    include_directories: Vec<PathBuf>,
    project_folders: Vec<PathBuf>,
    /// By the file's identity, as are the next.
    buffers: FxHashMap<PathBuf, (Uri, Arc<Source>)>,
    read_from_disk: Arc<Mutex<FxHashMap<PathBuf, DiskFile>>>,
    project_models: Arc<OnceLock<Vec<PathBuf>>>,
}

impl Workspace {
    pub fn new(project_folders: Vec<PathBuf>, include_directories: Vec<PathBuf>) -> Workspace {
        Workspace { project_folders, include_directories, ..Workspace::default() }
    }

    pub fn set_buffer(&mut self, uri: Uri, source: Arc<Source>) {
        self.buffers.insert(identity(&source.path), (uri, source));
    }

    pub fn close_buffer(&mut self, uri: &Uri) {
        self.buffers.retain(|_, (own, _)| own != uri);
    }

    /// Files may have come or gone.
    pub fn forget_listing(&mut self) {
        self.project_models = Arc::default();
    }

    pub fn buffer(&self, path: &Path) -> Option<&Arc<Source>> {
        self.buffers.get(&identity(path)).map(|(_, source)| source)
    }

    pub fn has(&self, path: &Path) -> bool {
        path.is_file() || self.buffer(path).is_some()
    }

    /// An open file goes by the editor's own spelling.
    pub fn uri(&self, path: &Path) -> Uri {
        let path = identity(path);
        self.buffers.get(&path).map_or_else(|| uri_of(&path), |(uri, _)| uri.clone())
    }

    pub fn source(&self, path: &Path) -> Option<Arc<Source>> {
        let key = identity(path);
        if let Some((_, source)) = self.buffers.get(&key) {
            return Some(source.clone());
        }
        let metadata = path.metadata().ok().filter(fs::Metadata::is_file)?;
        let stamp = (metadata.len(), metadata.modified().ok());
        let cache = || self.read_from_disk.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(&key).filter(|known| known.stamp == stamp) {
            return Some(known.source.clone());
        }
        let mut sources = SourceMap::default();
        let file = Input::File(path.to_owned()).read(&mut sources, Span::NONE).ok()?;
        let source = Arc::new(Source::new(path.to_owned(), sources.text(file)));
        cache().insert(key, DiskFile { stamp, source: source.clone() });
        Some(source)
    }

    /// What the compiler needs to read `files` as one program.
    pub fn inputs(&self, files: &[PathBuf]) -> Inputs {
        Inputs {
            parts: files.iter().cloned().map(Input::File).collect(),
            include_directories: self.include_directories.clone(),
            unsaved: self.buffers.iter().map(|(path, (_, source))| (path.clone(), source.text.clone())).collect(),
            ..Inputs::default()
        }
    }

    /// The folders in which an include in `includer` is looked for.
    pub fn include_folders<'a>(&'a self, includer: &'a Source) -> impl Iterator<Item = &'a Path> {
        includer.path.parent().into_iter().chain(self.include_directories.iter().map(PathBuf::as_path))
    }

    /// The user's file that an include names. A `table.mzn` that includes "table.mzn" means the library's.
    pub fn included(&self, includer: &Source, name: &str) -> Option<Arc<Source>> {
        let paths = self.include_folders(includer).map(|folder| folder.join(name.replace('\\', "/")));
        paths.filter(|path| identity(path) != identity(&includer.path)).find_map(|path| self.source(&path))
    }

    /// `roots`, and all the user's files that they come to include.
    pub fn with_includes(&self, roots: impl IntoIterator<Item = Arc<Source>>) -> Vec<Arc<Source>> {
        let mut waiting: VecDeque<_> = roots.into_iter().collect();
        let (mut files, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(file) = waiting.pop_front() {
            if seen.insert(identity(&file.path)) {
                if file.text.contains("include") {
                    waiting.extend(file.sketch().includes().filter_map(|(name, _)| self.included(&file, name)));
                }
                files.push(file);
            }
        }
        files
    }

    /// The other models and strategies in the folder of `file`, and then those in the folder above.
    pub fn models_near(&self, file: &Source) -> Vec<Arc<Source>> {
        let folders = file.path.ancestors().skip(1).take(2);
        self.others(file, folders.flat_map(entries).filter(|path| has_extension(path, MODELS)))
    }

    /// The files of some kinds in the folder of `file`, and then those in the folders just below.
    pub fn data_near(&self, file: &Source, extensions: &[&str]) -> impl Iterator<Item = Arc<Source>> {
        let beside = file.path.parent().map(entries).unwrap_or_default();
        let below = beside.clone().into_iter().flat_map(|path| entries(&path));
        beside.into_iter().chain(below).filter(|path| has_extension(path, extensions)).filter_map(|it| self.source(&it))
    }

    /// The other models and strategies that are open, near to `file` or in the project, in that order.
    pub fn all_models(&self, file: &Source) -> Vec<Arc<Source>> {
        let mut open: Vec<PathBuf> = self.buffers.values().map(|(_, source)| source.path.clone()).collect();
        tiny_sort::stable::sort(&mut open);
        let near = self.models_near(file).into_iter().map(|source| source.path.clone());
        let in_project = self.project_models.get_or_init(|| models_below(&self.project_folders));
        self.others(file, open.into_iter().chain(near).chain(in_project.iter().cloned()))
    }

    fn others(&self, file: &Source, paths: impl Iterator<Item = PathBuf>) -> Vec<Arc<Source>> {
        let mut seen = FxHashSet::from_iter([identity(&file.path)]);
        paths.filter(|path| seen.insert(identity(path))).filter_map(|path| self.source(&path)).collect()
    }
}

/// What a folder holds, but for hidden files, in alphabetical order.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MOST_ENTRIES);
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    tiny_sort::stable::sort(&mut paths);
    paths
}

/// Breadth first, so that what a large project loses is its deepest files.
fn models_below(folders: &[PathBuf]) -> Vec<PathBuf> {
    let mut paths = folders.to_vec();
    let mut next = 0;
    while next < paths.len() && paths.len() < MOST_ENTRIES {
        if next < folders.len() || !paths[next].is_symlink() {
            paths.extend(entries(&paths[next]));
        }
        next += 1;
    }
    paths.retain(|path| has_extension(path, MODELS));
    paths
}
