//! What a machine's text says besides its moves: `start: q0`, `F = {q1}`, `M = (Q, Σ, δ, q0, F)`.

use std::sync::LazyLock;

use crate::diagnostic::wording::nearest;
use crate::formats::pattern::pattern;
use crate::formats::text::roles::Roles;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Header {
    Start,
    /// `q0 = …` or `s = …`.
    StartByName,
    Accept,
    StartAndAccept,
    Reject,
    States,
    Alphabet,
    Symbols,
    Stack,
    Blank,
    AcceptBy,
    Tape,
    Tapes,
    /// A heading such as `transitions:`, after which moves may follow on the same line.
    Moves,
    Tuple,
}

/// Each header's synonyms, in lower case and without a last word `state` or `states`.
const SYNONYMS: [(Header, &str); 12] = [
    (Header::Start, "start,starting,initial,init,begin,startstate,initialstate"),
    (
        Header::Accept,
        "accept,accepts,accepting,accepted,acceptance,final,finals,end,halt,halting,finalstates,acceptstates,final accepting,accepting final,accept final",
    ),
    (Header::Reject, "reject,rejects,rejecting"),
    (Header::States, "states"),
    (Header::Alphabet, "alphabet,input alphabet,input symbols,inputs,symbols,sigma,σ"),
    (Header::Symbols, "stack alphabet,tape alphabet,stack symbols,tape symbols,gamma,γ"),
    (
        Header::Stack,
        "stack,initial stack,start stack,stack start,initial stack symbol,start stack symbol,stack start symbol,start symbol,stack symbol,bottom,stack bottom,bottom marker,bottom stack",
    ),
    (Header::Blank, "blank,blank symbol"),
    (Header::AcceptBy, "accept by,accepts by,acceptance by,accepted by,acceptance mode,accept mode,mode"),
    (Header::Tape, "tape"),
    (Header::Tapes, "tapes"),
    (
        Header::Moves,
        "transitions,transition,moves,delta,δ,rules,transition function,transition table,table,edges",
    ),
];

static KEYS: LazyLock<Vec<(&str, Header)>> = LazyLock::new(|| {
    SYNONYMS.iter().flat_map(|&(header, keys)| keys.split(',').map(move |key| (key, header))).collect()
});

/// The key and the value of `key: value` or `key = value`.
pub(super) fn split(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once([':', '='])?;
    let is_key = key.starts_with(char::is_alphabetic)
        && key.chars().all(|c| c.is_alphanumeric() || " \t_-/()'&".contains(c));
    is_key.then(|| (key.trim(), value.trim_start_matches('=').trim()))
}

fn normal(key: &str) -> String {
    let key = key.to_lowercase().replace("(s)", "s").replace(['_', '-', '/'], " ");
    let words: Vec<&str> = key
        .split('(')
        .next()
        .unwrap_or_default()
        .split_whitespace()
        .filter(|word| !matches!(*word, "the" | "set" | "of" | "only" | "its" | "our"))
        .collect();
    match words[..] {
        [ref before @ .., "state" | "states"] if !before.is_empty() => before.join(" "),
        _ => words.join(" "),
    }
}

fn named(key: &str) -> Option<Header> {
    let both = Roles { is_start: true, is_accepting: true };
    let known = || KEYS.iter().find(|(known, _)| *known == normal(key)).map(|&(_, header)| header);
    if Roles::named(key) == Some(both) { Some(Header::StartAndAccept) } else { known() }
}

pub(super) fn parse(line: &str) -> Option<(Header, &str)> {
    let Some((key, value)) = split(line) else { return sentence(line) };
    let is_equation = !line[..line.find('=').unwrap_or(line.len())].contains(':');
    // The parts of `M1` or `M'` may have the same index.
    let is_indexed_set = value.starts_with('{')
        && is_equation
        && key.len() > 1
        && pattern!(r"^[QFΣΓδΔ](?:_\w+|[0-9]|')$").is_match(key);
    let stem = if is_indexed_set { key.chars().take(1).collect() } else { key.replace('_', "") };
    let header = match stem.as_str() {
        "Q" | "K" if value.starts_with('{') || is_equation => Header::States,
        "F" => Header::Accept,
        "A" if value.starts_with('{') && is_equation => Header::Accept,
        "q0" | "s" | "s0" | "S" | "I" | "qstart" if is_equation => Header::StartByName,
        "qaccept" | "qacc" if is_equation => Header::Accept,
        "qreject" | "qrej" if is_equation => Header::Reject,
        "Z" | "Z0" | "z0" if is_equation => Header::Stack,
        _ if value.eq_ignore_ascii_case("blank") && key.chars().count() == 1 => {
            return Some((Header::Blank, key));
        }
        "B" | "b" if is_equation && value.chars().count() == 1 => Header::Blank,
        _ if is_equation
            && value.starts_with(['(', '<'])
            && value.matches(',').count() >= 4
            && !key.contains('(') =>
        {
            Header::Tuple
        }
        _ if value.contains(' ')
            && key.contains(|c: char| c.is_ascii_digit())
            && Roles::named(value).is_some() =>
        {
            return Some((named(value.trim_start_matches("an "))?, key));
        }
        _ => named(if is_indexed_set { &stem } else { key })?,
    };
    let is_mode =
        header == Header::Accept && pattern!(r"(?i)^(by )?(empty[ -]stack|final[ -]state)").is_match(value);
    Some((if is_mode { Header::AcceptBy } else { header }, value))
}

/// `q1 is final`, `The start state is q0`, `accepts by empty stack`, or `start q0`.
fn sentence(line: &str) -> Option<(Header, &str)> {
    if line.contains(['→', '>', '|']) {
        return None;
    }
    if line.starts_with('(') && line.contains(", δ,") | line.contains(",δ,") {
        return Some((Header::Tuple, line));
    }
    let line = line
        .trim_end_matches('.')
        .trim_start_matches('(')
        .trim_end_matches(|c| c == ')' && line.starts_with('('));
    if let Some((left, right)) =
        [" is ", " are ", " denotes ", " stands for "].into_iter().find_map(|verb| line.split_once(verb))
    {
        let role = right.trim_start_matches("a ").trim_start_matches("an ");
        return named(left)
            .map(|header| (header, right.trim()))
            .or_else(|| Some((named(role)?, left.trim())));
    }
    let mut cuts =
        line.match_indices([' ', '\t']).map(|(at, _)| at).take(3).collect::<Vec<_>>().into_iter().rev();
    let (header, value) = cuts.find_map(|at| Some((named(&line[..at])?, line[at..].trim())))?;
    let is_list = !value.contains([' ', '\t']) || value.contains(',');
    (header == Header::AcceptBy
        || matches!(header, Header::Start | Header::Accept | Header::Reject | Header::Stack | Header::Blank)
            && is_list)
        .then_some((header, value))
}

/// What a tuple calls its start and its accepting states, which other lines may then define.
#[derive(Default)]
pub(super) struct PartNames<'t> {
    start: &'t str,
    accepting: &'t str,
}

impl<'t> PartNames<'t> {
    pub(super) fn of(lines: &[&'t str]) -> Self {
        let shape = || pattern!(r"[(<].*,\s*[δΔ][\w']*\s*,\s*([\w']+)\s*,(?:.*,)?\s*([\w']+)\s*[)>]");
        let mut tuples =
            lines.iter().filter(|line| line.contains(['δ', 'Δ']) && line.matches(',').count() >= 4);
        let found = tuples
            .find(|line| matches!(parse(line), Some((Header::Tuple, _))))
            .and_then(|line| shape().captures(line));
        found
            .map(|found| found.extract().1)
            .map(|[start, accepting]| PartNames { start, accepting })
            .unwrap_or_default()
    }

    pub(super) fn header<'l>(&self, line: &'l str) -> Option<(Header, &'l str)> {
        let (key, value) = split(line).filter(|_| !self.start.is_empty() && !line.contains(':'))?;
        match value.starts_with('{') {
            true if key == self.start => Some((Header::Start, value)),
            true if key == self.accepting => Some((Header::Accept, value)),
            false if key == self.start => Some((Header::StartByName, value)),
            _ => None,
        }
    }
}

/// The header that `key` is a slip for.
pub(super) fn misspelt(key: &str) -> Option<&'static str> {
    let matters = |header: &Header| {
        matches!(
            header,
            Header::Start
                | Header::Accept
                | Header::Reject
                | Header::Stack
                | Header::Blank
                | Header::AcceptBy
        )
    };
    nearest(
        &normal(key),
        KEYS.iter().filter(|(known, header)| matters(header) && known.len() > 4).map(|&(known, _)| known),
    )
}
