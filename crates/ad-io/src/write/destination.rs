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
    /// A file with several names, which must stay one file, and what will be copied into it.
    Shared { file: File, spool: File },
    /// A descriptor, a pipe or a device, with a spool if the writer must go back.
    Stream { stream: Box<dyn Write>, spool: Option<File> },
}

impl Destination {
    /// Prepares to write a file, or standard output for `-`.
    ///
    /// # Errors
    /// If the file cannot be created, or exists and is read-only.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let (name, target) = (printable(&path.to_string_lossy()), followed(path));
        // By its name, a redirected descriptor would be replaced instead of appended to.
        let number = if path == Path::new("-") { Some(1) } else { descriptor(&target) };
        let streaming = |stream: Box<dyn Write>| Sink::Stream { stream, spool: None };
        let (name, sink, is_terminal) = match number {
            Some(1) => (
                "standard output".into(),
                Ok(streaming(Box::new(io::stdout()))),
                io::stdout().is_terminal(),
            ),
            Some(2) => (
                "standard error".into(),
                Ok(streaming(Box::new(io::stderr()))),
                io::stderr().is_terminal(),
            ),
            Some(_) => (
                name,
                File::options().append(true).open(&target).map(|file| streaming(Box::new(file))),
                false,
            ),
            None => (name, Sink::for_path(&target), false),
        };
        match sink {
            Ok(sink) => Ok(Self { name, sink, is_terminal }),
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
            Sink::Shared { spool, .. } | Sink::Stream { spool: Some(spool), .. } => {
                spool.write_all(bytes)
            }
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
            Sink::Shared { spool, .. } | Sink::Stream { spool: Some(spool), .. } => Ok(spool),
            Sink::Stream { spool, .. } => Ok(spool.insert(tempfile::tempfile()?)),
        }
    }

    pub(super) fn failure(&self, source: io::Error) -> Error {
        Error::Write { file: self.name.clone(), source }
    }
}

/// Where the links lead that a path starts, whether or not anything is there, up to a descriptor.
fn followed(path: &Path) -> PathBuf {
    /// As many as Linux follows; opening a longer chain then fails.
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Some(link) = fs::read_link(&path).ok().filter(|_| descriptor(&path).is_none()) else {
            break;
        };
        path = path.parent().unwrap_or(Path::new("")).join(link);
    }
    path
}

/// The number in a path such as `/dev/fd/1` or `/proc/self/fd/1`.
fn descriptor(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(std::path::absolute(path).ok()?.parent()?).ok()?;
    let is_own = |own| fs::canonicalize(own).is_ok_and(|own| own == folder);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().any(is_own).then_some(number)
}

#[cfg(unix)]
fn has_other_names(metadata: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &fs::Metadata) -> bool {
    false
}

impl Sink {
    fn for_path(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            found => found.ok(),
        };
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let stream = Box::new(File::options().write(true).open(path)?);
            return Ok(Self::Stream { stream, spool: None });
        }
        let permissions = existing.as_ref().map(fs::Metadata::permissions);
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        if existing.as_ref().is_some_and(has_other_names) {
            return Ok(Self::Shared {
                file: File::options().write(true).open(path)?,
                spool: tempfile::tempfile()?,
            });
        }
        let target = std::path::absolute(path)?;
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
            Self::Shared { mut file, mut spool } => {
                spool.rewind()?;
                let len = io::copy(&mut spool, &mut file)?;
                file.set_len(len)?;
                file.sync_data()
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
