//! Brightspace: `userId-folderId - Name - Oct 5, 2026 905 PM`, as a folder or as the start of a file's name.

use super::claim::{Claim, Layout, Owner};
use crate::class::files::File;
use crate::formats::pattern::pattern;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

fn time(text: &str) -> Option<String> {
    let found = pattern!(r"(?i)^(?:(?P<month>[a-z]+)\.? (?P<day>[0-9]+)|(?P<day2>[0-9]+) (?P<month2>[a-z]+)\.?),? (?P<year>[0-9]{4}) (?P<clock>[0-9]{1,2}[:h_]?[0-9]{2})\s?(?P<half>[AP]M)?$").captures(text)?;
    let either =
        |first, second| found.name(first).or(found.name(second)).map(|part| part.as_str().to_lowercase());
    let (name, day) = (either("month", "month2")?, either("day", "day2")?);
    let month = 1 + MONTHS.iter().position(|month| name.starts_with(month))?;
    let clock: u32 = found["clock"].replace([':', 'h', '_'], "").parse().ok()?;
    let clock = found
        .name("half")
        .map_or(clock, |half| clock % 1200 + if half.as_str().eq_ignore_ascii_case("pm") { 1200 } else { 0 });
    Some(format!("{}{month:02}{day:0>2}{clock:04}", &found["year"]))
}

pub(super) fn layout(_: &[(&str, &File)]) -> Layout {
    Box::new(|path| {
        if path == "index.html" {
            return Some(Claim::Paperwork);
        }
        let found = path.contains(" - ").then(|| {
            pattern!(r"^([0-9]+)-[0-9]+ - ([^/]+?)(?:\s?- ([^/]*?[0-9]{4}[^/]*?))?(?:/| - )(.+)$")
                .captures(path)
        })??;
        let owner = Owner::new(&found[1], found[2].trim())
            .at(&found.get(3).and_then(|date| time(date.as_str())).unwrap_or_default());
        Some(Claim::Work(vec![owner], found[4].to_owned()))
    })
}
