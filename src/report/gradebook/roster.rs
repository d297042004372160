//! Which rows of a gradebook a student's mark belongs in.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Gradebook;
use super::columns::Platform;
use crate::class::layout::claim::Owner;

/// The people of a gradebook, by everything that they can be known by. Each is the number of a row.
pub(super) struct Roster<'a> {
    gradebook: &'a Gradebook,
    pub(super) people: Vec<usize>,
    /// By the rank of an id's column, and the id.
    by_id: FxHashMap<(usize, String), Vec<usize>>,
    by_name: FxHashMap<String, Vec<usize>>,
    by_group: FxHashMap<String, Vec<usize>>,
}

/// Where the owner of some work stands in a gradebook.
pub(super) enum Found<'a> {
    /// One person, or all the members of a group.
    Rows(&'a [usize]),
    /// This row has the owner's id, but another name.
    UnderOtherName(usize),
    Ambiguous,
    Nowhere,
}

impl<'a> Roster<'a> {
    pub(super) fn new(gradebook: &'a Gradebook) -> Roster<'a> {
        let mut roster = Roster {
            gradebook,
            people: Vec::new(),
            by_id: FxHashMap::default(),
            by_name: FxHashMap::default(),
            by_group: FxHashMap::default(),
        };
        for row in gradebook.rows() {
            let ids = gradebook.ids(row);
            if ids.iter().all(String::is_empty) {
                continue;
            }
            roster.people.push(row);
            for ranked_id in ids.into_iter().enumerate() {
                roster.by_id.entry(ranked_id).or_default().push(row);
            }
            for (rows, name) in [
                (&mut roster.by_name, name_key(&gradebook.name(row))),
                (&mut roster.by_group, name_key(gradebook.cell(row, &["Group"]).unwrap_or_default())),
            ] {
                if !name.is_empty() {
                    rows.entry(name).or_default().push(row);
                }
            }
        }
        roster
    }

    pub(super) fn find(&self, owner: &Owner) -> Found<'_> {
        // The number of a Moodle team is its group's, and may equal a participant's.
        if self.gradebook.columns.platform == Platform::Moodle
            && let Some(members) = self.by_group.get(&name_key(&owner.name))
        {
            return Found::Rows(members);
        }
        let has_that_name =
            |row| owner.id == owner.name || may_be_one_person(&owner.name, &self.gradebook.name(row));
        match self.rows_by_id(owner).or_else(|| self.rows_by_name(owner)).map(Vec::as_slice) {
            Some(only @ &[row]) if has_that_name(row) => Found::Rows(only),
            Some(&[row]) => Found::UnderOtherName(row),
            Some(_) => Found::Ambiguous,
            None => Found::Nowhere,
        }
    }

    /// Brightspace's download has an internal id that its gradebook lacks, and that could equal someone else's.
    fn has_only_internal_id(&self, owner: &Owner) -> bool {
        self.gradebook.columns.platform == Platform::Brightspace
            && owner.id != owner.name
            && owner.aliases.is_empty()
    }

    fn rows_by_id(&self, owner: &Owner) -> Option<&Vec<usize>> {
        let columns = &self.gradebook.columns;
        let own = if self.has_only_internal_id(owner) { &owner.name } else { &owner.id };
        let ids = std::iter::once(own).chain(&owner.aliases).map(|id| id.to_lowercase()).collect_vec();
        // Another system's student number says nothing of Canvas's own ids, or of Moodle's participants.
        let is_foreign =
            !owner.aliases.is_empty() && matches!(columns.platform, Platform::Canvas | Platform::Moodle);
        let first_rank = if is_foreign { 1 } else { 0 };
        (first_rank..columns.ids.len())
            .cartesian_product(ids)
            .find_map(|ranked_id| self.by_id.get(&ranked_id))
    }

    /// A name counts only where the owner has no id that this gradebook would be sure to have.
    fn rows_by_name(&self, owner: &Owner) -> Option<&Vec<usize>> {
        let may_use_name =
            self.has_only_internal_id(owner) || owner.id == owner.name || !owner.aliases.is_empty();
        self.by_name.get(&name_key(&owner.name)).filter(|_| may_use_name)
    }
}

/// A name's words in any order, case and punctuation.
fn name_key(name: &str) -> String {
    name.to_lowercase()
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .sorted()
        .join(" ")
}

/// Whether every word of one name is in the other, which a download may have run together or hidden.
fn may_be_one_person(downloaded: &str, listed: &str) -> bool {
    let [downloaded, listed] = [downloaded, listed].map(name_key);
    let within = |words: &str, whole: &str| words.split(' ').all(|word| whole.contains(word));
    matches!(downloaded.as_str(), "participant" | "anon")
        || within(&downloaded, &listed)
        || within(&listed, &downloaded)
}
