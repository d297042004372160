//! Writing several files so that a failed or interrupted run leaves the earlier ones whole.
//!
//! All are first written into a hidden folder beside their places. Only then is each moved in, by a rename.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::diagnostic::error::Error;

pub(crate) const PREFIX: &str = ".nerode-unfinished-";

/// The hidden folders in use. Whoever holds the lock cannot be interrupted by Ctrl-C.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes what is half written, and ends the process before anything more can be.
pub(crate) fn abandon_and_exit(status: i32) -> ! {
    let folders = unfinished();
    folders.iter().for_each(|folder| _ = std::fs::remove_dir_all(folder));
    std::process::exit(status)
}

pub(crate) struct Staging {
    destination: PathBuf,
    folder: tempfile::TempDir,
    names: Mutex<Vec<String>>,
}

impl Staging {
    pub(crate) fn new(destination: &Path) -> Result<Staging, Error> {
        let destination = if destination.as_os_str().is_empty() { Path::new(".") } else { destination };
        let mut folders = unfinished();
        let folder = std::fs::create_dir_all(destination)
            .and_then(|()| tempfile::Builder::new().prefix(PREFIX).tempdir_in(destination));
        let folder = folder
            .map_err(|error| Error::new(destination, format!("cannot write here: {}", error.kind())))?;
        folders.push(folder.path().to_owned());
        Ok(Staging { destination: destination.to_owned(), folder, names: Mutex::default() })
    }

    /// `name` may have folders in it, with `/` between them.
    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>, is_program: bool) -> Result<(), Error> {
        self.stream(name, is_program, |file| file.write_all(content.as_ref()))
    }

    pub(crate) fn stream(
        &self,
        name: &str,
        is_program: bool,
        fill: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>,
    ) -> Result<(), Error> {
        let written = || {
            let file = {
                let (_alive, mut names) =
                    (unfinished(), self.names.lock().unwrap_or_else(PoisonError::into_inner));
                names.push(name.to_owned());
                create(&self.folder.path().join(names.len().to_string()), is_program)?
            };
            let mut writer = std::io::BufWriter::new(file);
            fill(&mut writer)?;
            writer.into_inner().map(drop).map_err(|error| error.into_error())
        };
        written().map_err(|error| {
            Error::new(
                &self.destination.join(name),
                format!("cannot be written: {error}. Nothing was changed"),
            )
        })
    }

    pub(crate) fn finish(self) -> Result<(), Error> {
        let (_uninterrupted, names) =
            (unfinished(), self.names.lock().unwrap_or_else(PoisonError::into_inner));
        let places: Vec<PathBuf> = names.iter().map(|name| self.destination.join(name)).collect();
        for place in &places {
            let is_free = if place.is_dir() {
                Err(std::io::ErrorKind::IsADirectory.into())
            } else {
                place.parent().map_or(Ok(()), std::fs::create_dir_all)
            };
            is_free.map_err(|error| {
                Error::new(place, format!("cannot be written: {error}. Nothing was changed"))
            })?;
        }
        places.iter().enumerate().try_for_each(|(index, place)| {
            std::fs::rename(self.folder.path().join((index + 1).to_string()), place)
                .map_err(|error| Error::new(place, error))
        })
    }
}

fn create(path: &Path, is_program: bool) -> std::io::Result<std::fs::File> {
    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_program { 0o777 } else { 0o666 });
    #[cfg(not(unix))]
    let _ = is_program;
    options.write(true).create_new(true).open(path)
}

/// Writes one file, whole or not at all. A device such as standard output is written in place.
pub(crate) fn write_file(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
    if std::fs::metadata(path).is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        return std::fs::write(path, content).map_err(|error| Error::new(path, error));
    }
    let staging = Staging::new(path.parent().unwrap_or(path))?;
    staging.write(
        &path.file_name().ok_or_else(|| Error::new(path, "this names no file"))?.to_string_lossy(),
        content,
        false,
    )?;
    staging.finish()
}
