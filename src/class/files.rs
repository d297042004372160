//! The files under a folder or in a zip, with the zips inside them opened.
//!
//! Nothing is ever unpacked to disk, so no path in an archive can reach anywhere.

use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::disk::{read_file, read_limited};
use crate::diagnostic::error::Error;
use crate::formats::decode::document_kind;
use crate::model::limits::{self, Budget};

/// Enough of a PDF or a picture to say what it is.
const DOCUMENT_BYTES: usize = 4_096;

#[derive(Clone, Debug)]
pub(crate) enum Content {
    OnDisk(PathBuf),
    InMemory(Arc<[u8]>),
    /// Why it cannot be read.
    Refused(String),
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// From the root, with `/` between the parts. A zip counts as a folder.
    pub(crate) path: String,
    pub(crate) content: Content,
}

impl Content {
    pub(crate) fn bytes(&self) -> Result<Arc<[u8]>, String> {
        match self {
            Content::OnDisk(path) => read_file(path).map(Arc::from).map_err(|error| error.to_string()),
            Content::InMemory(bytes) => Ok(bytes.clone()),
            Content::Refused(cause) => Err(cause.clone()),
        }
    }
}

pub(super) fn is_zip(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("zip"))
}

/// What operating systems, editors and version control leave behind.
fn is_litter(name: &str) -> bool {
    name.starts_with('.') && name != "." && name != ".."
        || name.starts_with("~$")
        || name.ends_with('~')
        || matches!(name, "__MACOSX" | "Thumbs.db" | "desktop.ini")
}

/// The files, and the names of the folders at the top, which may be empty.
pub(super) fn list(root: &Path) -> Result<(Vec<File>, Vec<String>), Error> {
    let (mut files, mut folders) = (Vec::new(), Vec::new());
    let mut budget = Budget::new(limits::CLASS_ARCHIVE_BYTES);
    let metadata = std::fs::metadata(root).map_err(|error| Error::new(root, error))?;
    if metadata.is_file() {
        let opened = std::fs::File::open(root).map_err(|error| Error::new(root, error))?;
        unzip(std::io::BufReader::new(opened), "", 0, &mut budget, &mut files).map_err(|cause| {
            Error::new(root, format!("this is neither a folder nor a zip that can be read: {cause}"))
        })?;
        return Ok((files, folders));
    }
    let entries: Vec<_> = std::fs::read_dir(root)
        .and_then(Iterator::collect::<Result<_, _>>)
        .map_err(|error| Error::new(root, error))?;
    let tops = entries
        .iter()
        .map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))
        .filter(|(name, _)| !is_litter(name))
        .sorted()
        .collect_vec();
    for ((is_folder, found), name) in
        tops.into_par_iter().map(|(name, top)| (walk(root, &top), name)).collect::<Vec<_>>()
    {
        folders.extend(is_folder.then_some(name));
        for file in found {
            match &file.content {
                Content::OnDisk(path) if is_zip(&file.path) => open_inner(
                    std::fs::File::open(path).map(std::io::BufReader::new),
                    file.path,
                    1,
                    &mut budget,
                    &mut files,
                ),
                _ => files.push(file),
            }
        }
    }
    Ok((files, folders))
}

/// Whether `top` is a folder, and the files at or under it. A link is followed only to a file under the same top.
fn walk(root: &Path, top: &Path) -> (bool, Vec<File>) {
    let relative = |path: &Path| {
        path.strip_prefix(root).unwrap_or(path).iter().map(|part| part.to_string_lossy()).join("/")
    };
    let entries = walkdir::WalkDir::new(top)
        .follow_root_links(false)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| !is_litter(&entry.file_name().to_string_lossy()));
    let (mut is_folder, mut files) = (false, Vec::new());
    for entry in entries {
        let (path, content) = match entry {
            Ok(entry) if entry.file_type().is_dir() => {
                is_folder = true;
                continue;
            }
            Ok(entry) if entry.file_type().is_file() => {
                (relative(entry.path()), Content::OnDisk(entry.into_path()))
            }
            Ok(entry) if entry.file_type().is_symlink() => {
                let home = if entry.depth() == 0 { root } else { top };
                let inside = entry.path().canonicalize().ok().filter(|target| {
                    target.is_file() && home.canonicalize().is_ok_and(|home| target.starts_with(home))
                });
                (
                    relative(entry.path()),
                    inside.map_or(
                        Content::Refused(
                            "it is a link, and does not lead to a file of the same submission".into(),
                        ),
                        Content::OnDisk,
                    ),
                )
            }
            Ok(entry) => (relative(entry.path()), Content::Refused("it is not a regular file".into())),
            Err(error) => (
                relative(error.path().unwrap_or(top)) + "/",
                Content::Refused(error.io_error().map_or("it cannot be listed".into(), ToString::to_string)),
            ),
        };
        files.push(File { path, content });
    }
    (is_folder, files)
}

/// Adds the files of a student's zip, or else the zip itself with the reason why it was refused.
fn open_inner(
    archive: std::io::Result<impl Read + Seek>,
    path: String,
    depth: usize,
    class: &mut Budget,
    files: &mut Vec<File>,
) {
    let (mut inner, mut budget) = (Vec::new(), Budget::new(limits::ARCHIVE_BYTES));
    let opened = archive
        .map_err(|error| error.to_string())
        .and_then(|archive| unzip(archive, &format!("{path}/"), depth, &mut budget, &mut inner));
    match opened
        .and_then(|()| class.spend(budget.spent() as usize).map_err(|limit| format!("it is past {limit}")))
    {
        Ok(()) if !inner.is_empty() => files.extend(inner),
        Ok(()) => files.push(File { path, content: Content::Refused("the archive is empty".into()) }),
        Err(cause) => {
            files.push(File { path, content: Content::Refused(format!("the archive was refused: {cause}")) })
        }
    }
}

fn unzip(
    source: impl Read + Seek,
    prefix: &str,
    depth: usize,
    budget: &mut Budget,
    files: &mut Vec<File>,
) -> Result<(), String> {
    let past = |limit| format!("it is past {limit}");
    let mut archive = zip::ZipArchive::new(source).map_err(|error| error.to_string())?;
    for index in 0..archive.len() {
        budget.spend(1_000).map_err(past)?;
        let name = archive
            .by_index_raw(index)
            .map(|entry| {
                str::from_utf8(entry.name_raw())
                    .map(Into::into)
                    .or(entry.name())
                    .unwrap_or_default()
                    .replace('\\', "/")
            })
            .map_err(|error| error.to_string())?;
        if name.ends_with('/') || name.split('/').any(is_litter) {
            continue;
        }
        let path = format!("{prefix}{}", name.trim_start_matches("./"));
        let content = match archive.by_index(index) {
            _ if name.starts_with('/') || name.split('/').any(|part| part == "..") => {
                Content::Refused("its path leads out of the archive".into())
            }
            Err(error) => Content::Refused(error.to_string()),
            Ok(entry) if entry.is_symlink() => Content::Refused("it is a link".into()),
            Ok(entry) if is_zip(&name) && depth < limits::ZIP_DEPTH.as_usize() => {
                let mut bytes = Vec::new();
                let read =
                    entry.take(limits::ARCHIVE_BYTES.value + 1).read_to_end(&mut bytes).and_then(|size| {
                        limits::ARCHIVE_BYTES.check(size).map_err(|limit| std::io::Error::other(past(limit)))
                    });
                budget.spend(bytes.len() / 16).map_err(past)?;
                open_inner(read.map(|()| Cursor::new(bytes)), path, depth + 1, budget, files);
                continue;
            }
            Ok(entry) if depth == 0 && name.ends_with("submission_metadata.yml") => {
                let mut bytes = Vec::new();
                entry.take(budget.left() + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
                budget.spend(bytes.len()).map_err(past)?;
                Content::InMemory(bytes.into())
            }
            Ok(entry) => match read_limited(entry, 0) {
                Ok(mut bytes) => {
                    if document_kind(&bytes[..bytes.len().min(DOCUMENT_BYTES)]).is_some() {
                        bytes.truncate(DOCUMENT_BYTES);
                    }
                    budget.spend(bytes.len()).map_err(past)?;
                    Content::InMemory(bytes.into())
                }
                Err(error) => Content::Refused(error.to_string()),
            },
        };
        files.push(File { path, content });
    }
    Ok(())
}
