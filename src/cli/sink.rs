//! Standard output or a file, buffered. After a failed write it writes no more, and keeps the error.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub struct Sink {
    /// `None` for standard output.
    path: Option<PathBuf>,
    /// A file is made late, so that a model with a fault leaves the old one as it is.
    writer: Option<BufWriter<Box<dyn Write + Send>>>,
    error: Option<io::Error>,
}

pub fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout"].iter().any(|it| path.as_os_str() == *it)
}

impl Sink {
    pub fn new(path: Option<PathBuf>) -> Sink {
        Sink { path, writer: None, error: None }
    }

    pub fn is_open(&self) -> bool {
        self.error.is_none()
    }

    /// Even an empty text makes the file.
    pub fn write(&mut self, text: &str) {
        if self.is_open() {
            self.error = self.writer().and_then(|writer| writer.write_all(text.as_bytes())).err();
        }
    }

    fn writer(&mut self) -> io::Result<&mut impl Write> {
        let writer = match (self.writer.take(), &self.path) {
            (Some(writer), _) => writer,
            (None, path) => {
                let stream: Box<dyn Write + Send> = match path {
                    Some(path) => Box::new(File::create(path)?),
                    None => Box::new(io::stdout()),
                };
                BufWriter::with_capacity(1 << 16, stream)
            }
        };
        Ok(self.writer.insert(writer))
    }

    pub fn flush(&mut self) {
        if let (None, Some(writer)) = (&self.error, &mut self.writer) {
            self.error = writer.flush().err();
        }
    }

    /// Flushes, and gives the first error of any write.
    pub fn close(&mut self) -> io::Result<()> {
        self.flush();
        match (self.error.replace(io::ErrorKind::BrokenPipe.into()), &self.path) {
            (None, _) => Ok(()),
            (Some(error), None) => Err(error),
            (Some(error), Some(path)) => Err(io::Error::new(error.kind(), format!("`{}`: {error}", path.display()))),
        }
    }
}
