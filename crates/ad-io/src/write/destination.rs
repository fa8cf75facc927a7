//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, printable};

/// Where a result goes. A file keeps its old content until [`Destination::commit`].
pub struct Destination {
    name: String,
    sink: Sink,
    is_terminal: bool,
}

enum Sink {
    /// A hidden neighbour of the target, which takes its place at the end.
    Staged { file: NamedTempFile, target: PathBuf },
    /// Standard output, a pipe or a device, with a spool if the writer must go back.
    Stream { stream: Box<dyn Write>, spool: Option<File> },
}

impl Destination {
    /// Prepares to write a file, or standard output for `-`.
    ///
    /// # Errors
    /// If the file cannot be created, or exists and is read-only.
    pub fn create(path: &Path) -> Result<Self, Error> {
        // By its name, a redirected standard output would be replaced instead of appended to.
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            let sink = Sink::Stream { stream: Box::new(io::stdout()), spool: None };
            let is_terminal = io::stdout().is_terminal();
            return Ok(Self { name: "standard output".to_owned(), sink, is_terminal });
        }
        let name = printable(&path.to_string_lossy());
        match Sink::for_path(path) {
            Ok(sink) => Ok(Self { name, sink, is_terminal: false }),
            Err(source) => Err(Error::Write { file: name, source }),
        }
    }

    /// Appends bytes.
    ///
    /// # Errors
    /// If the disk is full or the pipe closed.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        match &mut self.sink {
            Sink::Staged { file, .. } => file.as_file_mut().write_all(bytes),
            Sink::Stream { spool: Some(spool), .. } => spool.write_all(bytes),
            Sink::Stream { stream, .. } => stream.write_all(bytes),
        }
        .map_err(|source| self.failure(source))
    }

    /// Makes what was written the file's content.
    ///
    /// # Errors
    /// If it cannot be stored; the old content then remains.
    pub fn commit(self) -> Result<(), Error> {
        self.sink.commit().map_err(|source| Error::Write { file: self.name, source })
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// The output as a file that can be reread and patched. The first call must precede any write.
    pub(super) fn file(&mut self) -> io::Result<&mut File> {
        match &mut self.sink {
            Sink::Staged { file, .. } => Ok(file.as_file_mut()),
            Sink::Stream { spool: Some(spool), .. } => Ok(spool),
            Sink::Stream { spool, .. } => Ok(spool.insert(tempfile::tempfile()?)),
        }
    }

    pub(super) fn failure(&self, source: io::Error) -> Error {
        Error::Write { file: self.name.clone(), source }
    }
}

impl Sink {
    fn for_path(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let stream = Box::new(File::options().write(true).open(path)?);
            return Ok(Self::Stream { stream, spool: None });
        }
        let permissions = existing.map(|metadata| metadata.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        // Replace the file that a link points to, not the link.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(Path::new("."));
        // Unlike tempfile's own, this opening gives the permissions of any new file.
        let open = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
        let file =
            tempfile::Builder::new().prefix(".algdiv-").suffix(".part").make_in(folder, open)?;
        if let Some(permissions) = permissions {
            file.as_file().set_permissions(permissions)?;
        }
        Ok(Self::Staged { file, target })
    }

    fn commit(self) -> io::Result<()> {
        match self {
            Self::Staged { file, target } => {
                // Some file systems report a full disk only now.
                file.as_file().sync_data()?;
                file.persist(target).map(drop).map_err(|failure| failure.error)
            }
            Self::Stream { mut stream, spool } => {
                if let Some(mut spool) = spool {
                    spool.rewind()?;
                    io::copy(&mut spool, &mut stream)?;
                }
                stream.flush()
            }
        }
    }
}
