//! Moodle: `Full name_N_assignsubmission_file`, as a folder or as the start of a file's name.

use super::claim::{Claim, Layout, Owner};
use crate::class::files::File;
use crate::formats::pattern::pattern;

pub(super) fn layout(_: &[(&str, &File)]) -> Layout {
    Box::new(|path| {
        let found = path.contains("_assignsubmission_").then(|| {
            pattern!(r"^([^/]*?)_(?:([0-9]+)_)?assignsubmission_([a-z]+)_?/?(.*)$").captures(path)
        })??;
        let original = if &found[3] == "onlinetext" && found[4].ends_with(".html") { "" } else { &found[4] };
        Some(Claim::Work(
            vec![Owner::new(found.get(2).or(found.get(1))?.as_str(), &found[1])],
            original.to_owned(),
        ))
    })
}
