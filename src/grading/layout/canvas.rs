//! Canvas: `name[_LATE]_userId_fileId_original`, all in one folder.

use super::{Claim, File, Layout, Owner};
use crate::formats::pattern;

pub(super) fn layout(_: &[(&str, &File)]) -> Layout {
    Box::new(|path| {
        let top = path.split('/').next()?;
        if top.matches('_').count() < 2 {
            return None;
        }
        let anonymous = pattern!(
            r"^(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+)_(?:(?P<file>[0-9]+)_(?P<original>.+)|(?:text|link)\.html)$"
        );
        let named = pattern!(
            r"^(?P<name>[^A-Z]+?)(?P<late>_LATE|_late)?_(?P<id>[0-9]+)_(?:(?P<file>[0-9]{3,})_(?P<original>.+)|(?:text|link)\.html)$"
        );
        let found = anonymous.captures(top).or_else(|| named.captures(top))?;
        let original = found.name("original").map_or("", |name| name.as_str()).to_owned();
        let attempt = found.name("file").and_then(|id| id.as_str().parse().ok()).unwrap_or(0);
        Some(Claim::Work(
            vec![Owner {
                attempt,
                late: found.name("late").is_some(),
                ..Owner::new(&found["id"], &found["name"])
            }],
            original + &path[top.len()..],
        ))
    })
}
