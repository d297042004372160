//! A folder of exercises, and the defaults in its `course.toml`.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use rayon::prelude::*;

use super::disk::{self, Beside};
use crate::diagnostic::error::Error;
use crate::exercise::spec::Spec;
use crate::exercise::{Exercise, prepare, toml_file};

const DEFAULTS: &str = "course.toml";

/// The exercises of one folder, in natural order. Folders inside it are not part of it.
///
/// ```
/// let class = nerode::Course::load("exercises")?.grade("submissions-example")?;
/// assert_eq!(class.students[0].score, class.students[0].points);
/// # Ok::<(), nerode::Error>(())
/// ```
#[derive(Debug)]
pub struct Course {
    pub(crate) title: String,
    pub(crate) exercises: Vec<Exercise>,
}

impl Exercise {
    /// Loads an exercise file, with the defaults of the `course.toml` beside it.
    pub fn load(path: impl AsRef<Path>) -> Result<Exercise, Error> {
        let path = path.as_ref();
        load_exercise(path, &defaults(path.parent().unwrap_or(path))?)
    }
}

impl Course {
    /// Loads a folder of exercises, or one exercise file. The error lists every broken one.
    pub fn load(path: impl AsRef<Path>) -> Result<Course, Error> {
        let path = path.as_ref();
        let folder = if path.is_dir() { path } else { path.parent().unwrap_or(path) };
        let defaults = defaults(folder)?;
        let (exercises, errors): (Vec<_>, Vec<_>) = files(path, 1)?
            .par_iter()
            .map(|path| load_exercise(path, &defaults))
            .collect::<Vec<_>>()
            .into_iter()
            .partition_result();
        let title = defaults.title.unwrap_or_else(|| "Exercises".into());
        errors.into_iter().reduce(Error::and).map_or(Ok(Course { title, exercises }), Err)
    }

    /// Its exercises.
    pub fn exercises(&self) -> &[Exercise] {
        &self.exercises
    }
}

/// A key that puts `q2` before `q10`.
pub(crate) fn natural_order(name: &str) -> (Vec<(usize, String)>, String) {
    let chunks = name.chars().chunk_by(char::is_ascii_digit);
    let part = |(is_number, chars): (bool, itertools::Group<_, _, _>)| {
        let text: String = chars.flat_map(char::to_lowercase).skip_while(|&c| c == '0').collect();
        (if is_number { text.len() } else { usize::MAX }, text)
    };
    (chunks.into_iter().map(part).collect(), name.to_owned())
}

/// The exercise files at `path`, down to `depth` levels of folders.
pub(crate) fn files(path: &Path, depth: usize) -> Result<Vec<PathBuf>, Error> {
    if !std::fs::metadata(path).map_err(|error| Error::new(path, error))?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let is_shown = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with(['.', '~'])
    };
    let entries = walkdir::WalkDir::new(path).max_depth(depth).into_iter().filter_entry(is_shown);
    let paths: Vec<PathBuf> =
        entries.map_ok(|entry| entry.into_path()).try_collect().map_err(|error| Error::new(path, error))?;
    let is_exercise = |path: &PathBuf| {
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
            && !path.ends_with(DEFAULTS)
            && !path.ends_with("overrides.toml")
    };
    let found = paths
        .into_iter()
        .filter(is_exercise)
        .sorted_by_cached_key(|path| (path.parent().map(Path::to_owned), natural_order(&id_of(path))))
        .collect_vec();
    if found.is_empty() {
        Err(Error::new(path, "this folder has no exercise. Each is a .toml file; `nerode init` writes some"))
    } else {
        Ok(found)
    }
}

pub(crate) fn id_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn defaults(folder: &Path) -> Result<Spec, Error> {
    let path = folder.join(DEFAULTS);
    match disk::read_file(&path) {
        Err(error)
            if matches!(error.kind(), std::io::ErrorKind::NotFound | std::io::ErrorKind::NotADirectory) =>
        {
            Ok(Spec::default())
        }
        Err(error) => Err(Error::new(&path, error)),
        Ok(bytes) => toml_file::text(&bytes)
            .and_then(|text| toml_file::parse(&text))
            .map_err(|diagnostic| Error::with(&path, vec![diagnostic])),
    }
}

fn load_exercise(path: &Path, defaults: &Spec) -> Result<Exercise, Error> {
    let bytes = disk::read_file(path).map_err(|error| Error::new(path, error))?;
    prepare::exercise(path, &id_of(path), &bytes, defaults, &Beside(path))
}
