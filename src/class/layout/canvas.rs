//! Canvas: `name[_LATE]_userId_fileId_original`, all in one folder.

use itertools::Itertools;

use super::claim::{Claim, Layout, Owner};
use crate::class::files::File;
use crate::formats::pattern::pattern;

pub(super) fn layout(files: &[(&str, &File)]) -> Layout {
    // A group's name can end in a number, and a file's can start with one. File ids are all about equally long.
    let lengths = files.iter().take(200).filter_map(|(path, _)| Some(parts(path, 3)?.name("file")?.len()));
    let usual = lengths
        .counts()
        .into_iter()
        .max_by_key(|&(length, count)| (count, length))
        .map_or(3, |(length, _)| length);
    // Canvas gives an id one name, and a student no two files of one name. Other numbered names do not keep to that.
    let tops = files
        .iter()
        .filter_map(|(path, _)| path.split('/').next())
        .dedup()
        .filter_map(|top| parts(top, usual))
        .collect_vec();
    let has_one_name =
        tops.iter().map(|found| (&found["id"], &found["name"])).unique().map(|(id, _)| id).all_unique();
    if !has_one_name
        || !tops
            .iter()
            .filter_map(|found| Some((&found["id"], found.name("original")?.as_str())))
            .all_unique()
            && tops.iter().map(|found| &found["id"]).all_equal()
    {
        return Box::new(|_| None);
    }
    Box::new(move |path| {
        let top = path.split('/').next()?;
        let found = parts(top, usual).or_else(|| parts(top, 3))?;
        let attempt = found.name("file").and_then(|id| id.as_str().parse().ok()).unwrap_or(0);
        let owner =
            Owner { attempt, late: found.name("late").is_some(), ..Owner::new(&found["id"], &found["name"]) };
        Some(Claim::Work(
            vec![owner],
            found.name("original").map_or("", |name| name.as_str()).to_owned() + &path[top.len()..],
        ))
    })
}

/// The first way to split a name in which the file id has at least `digits` digits.
fn parts(name: &str, digits: usize) -> Option<regex::Captures<'_>> {
    const TAIL: &str = r"_(?:(?P<file>[0-9]+)_(?P<original>.+)|(?:text|link)\.html)$";
    if name.matches('_').count() < 2 {
        return None;
    }
    let anonymous = pattern!(format!("^(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+){TAIL}"));
    let shortest_name = pattern!(format!("^(?P<name>[^A-Z]+?)(?P<late>_LATE|_late)?_(?P<id>[0-9]+){TAIL}"));
    let numbered_name =
        pattern!(format!("^(?P<name>[^A-Z]+?_[0-9]+)(?P<late>_LATE|_late)?_(?P<id>[0-9]+){TAIL}"));
    [anonymous, shortest_name, numbered_name]
        .into_iter()
        .filter_map(|pattern| pattern.captures(name))
        .find(|found| found.name("file").is_none_or(|id| id.len() >= digits))
}
