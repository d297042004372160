//! Blackboard: `assignment_username_attempt_time_original`, with a receipt for each attempt.

use rustc_hash::FxHashMap;

use super::claim::{Claim, Layout, Owner, text_of};
use crate::class::files::File;
use crate::formats::pattern::pattern;

/// What stands before the word for "attempt", the time, and the original name, which a receipt lacks.
fn parts(path: &str) -> Option<(&str, &str, Option<&str>)> {
    let found = path
        .contains("_2")
        .then(|| pattern!(r"^([^/]+)_[^_/]+_([0-9]{4}(?:-[0-9]{2}){5})(?:\.txt|_(.+))$").captures(path))??;
    Some((found.get(1)?.as_str(), found.get(2)?.as_str(), found.get(3).map(|name| name.as_str())))
}

pub(super) fn layout(files: &[(&str, &File)]) -> Layout {
    let named: Vec<_> = files.iter().filter_map(|(path, file)| Some((parts(path)?, *file))).collect();
    // Titles and usernames may both hold underscores. A receipt settles it, and else what all names start with does.
    let receipts =
        named.iter().filter(|((.., original), _)| original.is_none()).filter_map(|((front, ..), file)| {
            let text = text_of(file);
            let found = pattern!(r"^[^:\n]+:\s*(.*?)\s*\(([^()]+)\)\s*\n").captures(&text)?;
            Some(((*front).to_owned(), Owner::new(&found[2], &found[1])))
        });
    let receipts: FxHashMap<String, Owner> = receipts.collect();
    let typed = named.iter().filter(|((.., original), _)| original.is_none()).filter_map(
        |((front, time, _), file)| {
            let text = pattern!(r"(?s)Submission Field:\s*(.*?)\s*\nComments:").captures(&text_of(file))?[1]
                .to_owned();
            (!text.is_empty() && !text.starts_with("There is no")).then(|| (format!("{front}{time}"), text))
        },
    );
    let typed: FxHashMap<String, String> = typed.collect();
    let first = named.first().map_or("", |((front, ..), _)| front);
    let by_receipt =
        receipts.iter().filter_map(|(front, owner)| front.strip_suffix(&owner.id).map(str::len)).min();
    let shared = first
        .rmatch_indices('_')
        .map(|(at, _)| at + 1)
        .find(|&end| named.iter().all(|((front, ..), _)| front.starts_with(&first[..end])));
    let title = by_receipt.or(shared).unwrap_or(0);
    Box::new(move |path| {
        let (front, time, original) = parts(path)?;
        let username = front.get(title..).unwrap_or(front);
        let owner = receipts.get(front).cloned().unwrap_or_else(|| Owner::new(username, username));
        Some(match (original, typed.get(&format!("{front}{time}"))) {
            (Some(original), _) => Claim::Work(vec![owner.at(time)], original.to_owned()),
            (None, Some(text)) => Claim::Typed(owner.at(time), text.clone()),
            (None, None) => Claim::Paperwork,
        })
    })
}
