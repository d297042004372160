//! Words that say what a state is for, as in `q0 (start, accepting)`.

use crate::formats::pattern::pattern;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Roles {
    pub(super) is_start: bool,
    pub(super) is_accepting: bool,
}

impl Roles {
    /// The roles that `phrase` names, if it says nothing else.
    pub(super) fn named(phrase: &str) -> Option<Roles> {
        let mut roles = Roles::default();
        for word in phrase.to_lowercase().split([' ', '\t', ',', '/', '&', '(', ')']) {
            match word {
                "start" | "starting" | "initial" => roles.is_start = true,
                "accept" | "accepts" | "accepting" | "final" => roles.is_accepting = true,
                "" | "the" | "a" | "an" | "and" | "also" | "both" | "too" | "state" => {}
                _ => return None,
            }
        }
        (roles != Roles::default()).then_some(roles)
    }

    pub(super) fn add(&mut self, more: Roles) {
        self.is_start |= more.is_start;
        self.is_accepting |= more.is_accepting;
    }

    /// The text without its first roles in brackets, and those roles.
    pub(super) fn taken_from(text: &str) -> Option<(String, Roles)> {
        let mut brackets = pattern!(r"\s*\([A-Za-z,/& ]{5,40}\)").find_iter(text);
        let (found, roles) = brackets.find_map(|found| Some((found, Roles::named(found.as_str())?)))?;
        let is_whole = found.len() == text.len();
        (!is_whole).then(|| ([&text[..found.start()], &text[found.end()..]].concat(), roles))
    }
}
