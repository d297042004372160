//! The shapes that one line of a machine can have, apart from a table's.

use super::headers::{self, Header};
use crate::formats::machine::label;
use crate::formats::pattern::pattern;
use crate::formats::reader::Reader;

pub(super) const STATE: &str = r"\{[^{}]*\}|\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|[\w'∅]+(?:[-.+][\w']+)*";
pub(super) const DELTA: &str = r"(?:δ|Δ|∂|[dD]elta|d|T|f)(?:_\w+|[0-9]|')?\s*\(";

pub(super) enum Statement<'t> {
    Header(Header, &'t str),
    /// The arguments between the brackets, and the value.
    Delta(&'t str, &'t str),
    /// From, to, and the label.
    Arrow(&'t str, &'t str, &'t str),
}

/// The trimmed groups of a match.
fn groups<'t, const N: usize>(pattern: &regex::Regex, line: &'t str) -> Option<[&'t str; N]> {
    pattern.captures(line).map(|found| found.extract().1.map(str::trim))
}

pub(super) fn parse(line: &str) -> Option<Statement<'_>> {
    let has_arrow = line.contains(['>', '→']);
    if line.contains('(') {
        if let Some([arguments, value]) = groups(
            pattern!(format!(r"^(?:{DELTA}|\()(.+?,.+?)\)\s*(?:=+>?|→|-+>|∋|⊢|contains)\s*(.*)$")),
            line,
        ) {
            return Some(Statement::Delta(arguments, value));
        } else if let Some([value, arguments]) =
            line.contains('∈').then(|| groups(pattern!(format!(r"^(.+)∈\s*{DELTA}(.+)\)$")), line)).flatten()
        {
            return Some(Statement::Delta(arguments, value));
        } else if let Some([arguments, value]) = line
            .starts_with("((")
            .then(|| groups(pattern!(r"^\(\((.+?,.+?)\)\s*,\s*(.+)\)$"), line))
            .flatten()
        {
            return Some(Statement::Delta(arguments, value));
        }
    }
    let arrow = || {
        groups(
            pattern!(format!(
                r#"^({STATE})\s*(?:-+>|→|=>)\s*({STATE}|(?:[\w']+\s*,\s*)+[\w']+)\s*(?::|\son\s|\[label\s*=\s*"?)\s*(.*)$"#
            )),
            line,
        )
    };
    if let Some([from, to, label]) = has_arrow.then(arrow).flatten() {
        return Some(Statement::Arrow(
            from,
            to,
            if line.contains("[label") { label.trim_end_matches([']', '"']) } else { label },
        ));
    } else if let Some((header, value)) = headers::parse(line) {
        return Some(Statement::Header(header, value));
    } else if let Some([from, label, to]) = has_arrow
        .then(|| groups(pattern!(format!(r"^({STATE})\s*-+\s*([^>].*?)\s*(?:-+>|-*→)\s*({STATE})$")), line))
        .flatten()
    {
        let bare =
            label.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|inner| !inner.is_empty());
        return (!label.starts_with(['-', '>']) || label.len() == 1)
            .then(|| Statement::Arrow(from, to, bare.unwrap_or(label)));
    }
    let listed = || groups(pattern!(format!(r"^((?:{STATE})\s*,.+?)\s*(?:-+>|→|=>?)\s*(.+)$")), line);
    line.contains(',').then(listed).flatten().map(|[arguments, value]| Statement::Delta(arguments, value))
}

/// Shapes that are a move only once it is known that the text is a machine, and that the line is no row of a table.
pub(super) fn loose_move<'t>(reader: &Reader, line: &'t str) -> Option<Statement<'t>> {
    let is_input = |text: &str| {
        text.split(',').map(str::trim).all(|part| {
            !part.is_empty() && (reader.alphabet.find(part).is_some() || reader.is_empty_word(part))
        })
    };
    let is_label = |text: &str| {
        is_input(text) || line.starts_with('(') && (text == "e" || reader.alphabet.split(text).is_ok())
    };
    // States are often numbered, even where digits are symbols.
    let is_state = |name: &str| !is_input(name) || name.parse::<u32>().is_ok();
    let bare = line
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .unwrap_or(line)
        .trim_matches(['|', ' ']);
    if let Some([from, label, to]) = groups(
        pattern!(r"^([\w']+)\s*(?:-+>|→|[:,|\s])\s*(\S+?|\S+(?:, ?\S+)+)\s*(?:-+>|→|[,|\s])\s*([\w']+)$"),
        bare,
    )
    .filter(|[from, label, to]| is_label(label) && is_state(from) && is_state(to))
    {
        return Some(Statement::Arrow(from, to, label));
    } else if let Some([from, to, label]) =
        groups(pattern!(r"^([\w']+)\s*(?:-+>|→)\s*([\w']+)\s*[(\[](.+)[)\]]$"), line)
    {
        return Some(Statement::Arrow(from, to, label));
    }
    let [arguments, value, shift] =
        groups(pattern!(r"^([\w']+\s*,\s*[^\s,]+)\s*,\s*([\w']+\s*,\s*[^\s,]+\s*,\s*(\S+))$"), bare)?;
    label::shift(shift)
        .filter(|_| !is_input(shift) && shift != "-")
        .map(|_| Statement::Delta(arguments, value))
}

/// The moves in `q0: a -> q1, b -> q2`.
pub(super) fn moves_from_one_state<'t>(reader: &Reader, line: &'t str) -> Option<Vec<Statement<'t>>> {
    let (from, rest) = line.split_once(':').filter(|(_, rest)| rest.matches(['>', '→']).count() > 1)?;
    let one = || pattern!(r"\s*([^\s>→-][^>→]*?)\s*(?:-+>|→)\s*([\w']+)\s*(?:[,;|]|$)");
    let found: Vec<_> = one().captures_iter(rest).map(|found| found.extract()).collect();
    let is_whole = found.iter().map(|(whole, _)| whole.len()).sum::<usize>() == rest.len()
        && from.chars().all(|c| c.is_alphanumeric() || "_' ".contains(c))
        && headers::parse(line).is_none()
        && found.iter().all(|(_, [label, _])| {
            label
                .split(',')
                .all(|part| reader.alphabet.find(part.trim()).is_some() || reader.is_empty_word(part.trim()))
        });
    is_whole
        .then(|| found.into_iter().map(|(_, [label, to])| Statement::Arrow(from.trim(), to, label)).collect())
}

/// Whether the line is about the moves that no other line lists.
pub(super) fn speaks_of_other_moves(line: &str) -> bool {
    line.len() > 8
        && ["ther", "lse", "emaining", "issing", "specified", "listed", "defined"].iter().any(|part| line.contains(part))
        && pattern!(r"(?i)\botherwise\b|\b(?:every|any)thing else\b|\b(?:other|remaining|missing|unspecified|unlisted|undefined) (?:transition|move|input|symbol|case|combination|edge|arrow)").is_match(line)
}

/// Splits `Q = {p, q}, where p is the start state. q is final` into its headers.
pub(super) fn clauses(mut line: &str) -> Vec<&str> {
    const LONGEST: usize = 300;
    let mut found = Vec::new();
    while line.len() <= LONGEST && [" is ", " are ", " state "].iter().any(|word| line.contains(word)) {
        let gaps = pattern!(r"\.\s+|[,;]?\s+(?:where|with|and)\s+|[,;]\s+").find_iter(line);
        let mut sides = gaps.map(|gap| (&line[..gap.start()], &line[gap.end()..]));
        let Some((left, right)) = sides.find(|(left, right)| {
            left.matches(['{', '(']).count() == left.matches(['}', ')']).count()
                && headers::parse(left).is_some()
                && !pattern!(r"^[^\s.]+(?:,| and) [^\s.]+ is ").is_match(right)
                && !pattern!(r"^(?i:the |an? )?(?i:accept|final)\w* state$")
                    .is_match(right.trim_end_matches('.'))
                && headers::parse(right.split(". ").next().unwrap_or(right)).is_some()
        }) else {
            break;
        };
        found.push(left);
        line = right;
    }
    found.push(line.strip_suffix(" and").map_or(line, |line| line.trim_end_matches(',')));
    found
}

/// The line without words such as "and" or "Finally," before a move.
pub(super) fn without_lead(line: &str) -> &str {
    let is_move = |text: &&str| matches!(parse(text), Some(Statement::Delta(..) | Statement::Arrow(..)));
    let lead = || {
        pattern!(r"^(?:[A-Za-z]{2,}\.?(?: [0-9]+)?[,:.]?\s+){1,3}")
            .find(line)
            .map_or("", |found| found.as_str())
    };
    if !line.contains(['>', '→', '(']) || parse(line).is_some_and(|found| !matches!(found, Statement::Delta(arguments, _) if arguments.starts_with(lead()) && lead().len() > 4)) {
        return line;
    }
    lead().match_indices(' ').map(|(at, _)| line[at..].trim_start()).find(is_move).unwrap_or(line)
}

/// Splits a line that holds several statements, and drops the punctuation after each.
pub(super) fn pieces<'t>(reader: &Reader, line: &'t str) -> Vec<&'t str> {
    let trimmed = |piece: &'t str| {
        piece.trim_end_matches(|c: char| c.is_whitespace() || ";,.".contains(c) && !reader.alphabet.uses(c))
    };
    if line.starts_with("{(")
        || line.starts_with('(') && line.ends_with(['}', ')', ',']) && !line.contains(['=', '>', '→', '∈'])
    {
        let inner = trimmed(line.trim_start_matches('{').trim_end_matches('}'));
        return super::state_list::list(inner);
    } else if line.matches(['=', ':', '>', '→']).count()
        < 2 + usize::from(line.contains("->") && !line.contains([';', ',']))
    {
        return vec![trimmed(line)];
    }
    let next = pattern!([
        &format!(r"(?:[;,]?\s+and\s+|[;,]\s*|\s+)({DELTA})"),
        r"(?:[;,]\s*|\s\s+|\t|\sand\s)([\w']+\s*(?:-+>|→)\s*[\w']+\s*:|[\w']+\s*-+[^\s>-]+-+>|\p{L}[\w ]*[:=])",
        r";\s*(\([\w']+,[^()]*\)\s*(?:=|→|->)|[\w']+\s*,[^;,]*(?:→|->))",
        r"\s((?i:start|accept|final|reject|stack|blank)\w*(?: states?)?:)",
    ].join("|"));
    let (mut found, mut start) = (Vec::new(), 0);
    for cut in next.captures_iter(line) {
        let (Some(gap), Some(piece)) = (cut.get(0), cut.iter().skip(1).flatten().next()) else { continue };
        let is_header = !piece.as_str().contains(['>', '→', '(']);
        let is_whole = parse(&line[start..gap.start()]).is_some_and(|before| match before {
            Statement::Delta(_, value) => !value.is_empty(),
            Statement::Header(_, value) | Statement::Arrow(_, _, value) => {
                cut.get(3).is_none() && !value.is_empty()
            }
        });
        if is_whole && (!is_header || headers::parse(&line[piece.start()..]).is_some()) {
            found.push(&line[start..gap.start()]);
            start = piece.start();
        }
    }
    found.push(&line[start..]);
    found.into_iter().map(trimmed).collect()
}
