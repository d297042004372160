//! Gradescope's export: a folder `submission_N` for each, and one YAML file that says whose they are.

use rustc_hash::FxHashMap;

use super::claim::{Claim, Layout, Owner};
use crate::class::files::{Content, File};
use crate::formats::yaml::{self, Node};

const METADATA: &str = "submission_metadata.yml";

/// The file also holds every autograder result, and can be far larger than an answer may be.
fn metadata(file: &File) -> Option<Node> {
    let bytes = match &file.content {
        Content::OnDisk(path) => std::fs::read(path).ok()?.into(),
        other => other.bytes().ok()?,
    };
    yaml::parse(&String::from_utf8_lossy(&bytes)).ok()
}

pub(super) fn layout(files: &[(&str, &File)]) -> Layout {
    let Some((_, file)) = files.iter().find(|(path, _)| *path == METADATA) else { return Box::new(|_| None) };
    let field = |node: &Node, key: &str| {
        node.get(key)
            .and_then(Node::text)
            .filter(|text| !matches!(*text, "" | "~" | "null" | "*"))
            .map(str::to_owned)
    };
    let owners = |(folder, entry): &(Node, Node)| {
        let owner = |person: &Node| {
            let ids: Vec<String> =
                [":sid", ":email", ":name"].into_iter().filter_map(|key| field(person, key)).collect();
            let owner = Owner::new(ids.first()?, &field(person, ":name").unwrap_or_default()).at(&field(
                entry,
                ":created_at",
            )
            .unwrap_or_default());
            Some(Owner { aliases: ids, ..owner })
        };
        Some((
            folder.text()?.to_owned(),
            entry.get(":submitters")?.items().iter().filter_map(owner).collect::<Vec<_>>(),
        ))
    };
    let by_folder: FxHashMap<String, Vec<Owner>> = metadata(file)
        .iter()
        .flat_map(Node::entries)
        .filter_map(owners)
        .filter(|(_, owners)| !owners.is_empty())
        .collect();
    Box::new(move |path| match path.split_once('/') {
        Some((folder, rest)) if folder.starts_with("submission_") => Some(Claim::Work(
            by_folder.get(folder).cloned().unwrap_or_else(|| vec![Owner::new(folder, folder)]),
            rest.to_owned(),
        )),
        _ => (path == METADATA).then_some(Claim::Paperwork),
    })
}
