//! Words inside and outside a language, and words that tell two descriptions or two prefixes apart.

use itertools::Itertools;

use super::sheet::{Flaw, Sheet};
use crate::diagnostic::wording::counted;
use crate::exercise::question::{SIDES, WantedWords, Words};
use crate::formats::pattern::pattern;
use crate::formats::text::lines;
use crate::model::Span;
use crate::model::alphabet::{Alphabet, Word};
use crate::model::description::Description;

/// Some words that were listed together, and the index of their side.
type List<'t> = (usize, Vec<&'t str>);

fn items<'t>(list: &'t str, alphabet: &Alphabet) -> Vec<&'t str> {
    let list = list.trim();
    let inside =
        |(open, close)| list.strip_prefix(open)?.strip_suffix(close).filter(|_| !alphabet.uses(open));
    let list = [('{', '}'), ('[', ']')].into_iter().find_map(inside).unwrap_or(list);
    let items = list.split(|c| ",;".contains(c) && !alphabet.uses(c));
    let items = items.flat_map(|item| {
        if alphabet.split("and").is_ok() { vec![item] } else { item.split(" and ").collect() }
    });
    items.map(str::trim).filter(|item| !item.is_empty()).collect()
}

impl Words {
    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<(), Flaw> {
        sheet.skip_titles(|word| SIDES.contains(&word.to_lowercase().as_str()));
        let (alphabet, lists) = (sheet.reader.alphabet, self.lists(sheet)?);
        let wants_one = !matches!(self.wanted, WantedWords::Examples(_));
        // Where a list has no commas, a space may lie between two words or inside one.
        let is_doubtful =
            |(_, texts): &&List| matches!(texts[..], [only] if only.contains(' ') && !alphabet.has_tokens());
        let is_one_word = |text: &str| {
            text.contains('^') || wants_one && text.split(' ').all(|piece| piece.chars().count() <= 1)
        };
        let read = |sheet: &mut Sheet, as_usual: bool| {
            let texts = lists.iter().flat_map(|list @ (side, texts)| {
                let splits = is_doubtful(&list) && is_one_word(texts[0]) != as_usual;
                let texts = if splits { texts[0].split_whitespace().collect() } else { texts.clone() };
                texts.into_iter().map(move |text| (*side, text))
            });
            let given = texts
                .map(|(side, text)| Ok((side, sheet.word(text)?, text)))
                .collect::<Result<Vec<_>, Flaw>>()?;
            self.judge(sheet, &given)
        };
        let verdict = read(sheet, true);
        if let (Err(Flaw::Wrong(..)), Some((_, texts))) = (&verdict, lists.iter().find(is_doubtful)) {
            let mut trial = sheet.reader.trial();
            if read(
                &mut Sheet { reader: &mut trial, folded: sheet.folded, lines: sheet.lines.clone() },
                false,
            )
            .is_ok()
            {
                return sheet.unreadable(
                    texts[0],
                    "this may be one word or several; put commas between words, and no spaces in them",
                );
            }
        }
        verdict
    }

    fn lists<'t>(&self, sheet: &mut Sheet<'_, '_, 't>) -> Result<Vec<List<'t>>, Flaw> {
        let alphabet = sheet.reader.alphabet;
        let mut side = match self.wanted {
            WantedWords::Examples([inside, outside]) if inside.min(outside) > 0 => None,
            WantedWords::Examples([0, _]) => Some(1),
            _ => Some(0),
        };
        let label = pattern!(
            r"(?i)(?:^|[\s;,]+)(?:(in(?: the language| L)?|inside|accept(?:ed|s)?|members?|yes|∈ L)|(out|outside|reject(?:ed|s)?|no[nt][- ]?members?|no|not in(?: L| the language)?|∉ L))\s*(?:[:=]|$)|^(?:word|suffix|answer|[a-z])\s*[:=]"
        );
        let mut lists = Vec::new();
        for line in sheet.lines.clone() {
            let line = if alphabet.split(&line[..line.len() - lines::unnumbered(line).len()]).is_ok() {
                line
            } else {
                lines::unnumbered(line)
            };
            let is_label = |found: &regex::Captures| {
                found[0].ends_with([':', '=']) || alphabet.split(found[0].trim()).is_err()
            };
            let mut start = 0;
            for found in label.captures_iter(line).filter(is_label).map(Some).chain([None]) {
                let place = found
                    .as_ref()
                    .and_then(|found| found.get(0))
                    .map_or(line.len()..line.len(), |found| found.range());
                let texts = items(&line[start..place.start], alphabet);
                match side {
                    _ if texts.is_empty() => {}
                    Some(side) => lists.push((side, texts)),
                    None => {
                        return sheet.unreadable(texts[0], "start each list with `inside:` or `outside:`");
                    }
                }
                side = found.and_then(|found| (0..2).find(|side| found.get(side + 1).is_some())).or(side);
                start = place.end;
            }
        }
        Ok(lists)
    }

    fn judge(&self, sheet: &mut Sheet, given: &[(usize, Word, &str)]) -> Result<(), Flaw> {
        let alphabet = sheet.reader.alphabet;
        if !matches!(self.wanted, WantedWords::Examples(_)) && given.len() != 1 {
            return sheet.unreadable(sheet.lines[0], "give exactly one word, and write ε for the empty one");
        }
        let is = |holds: bool| if holds { "is" } else { "is not" };
        for (side, word, text) in given {
            let shown = alphabet.show(word);
            let objection = match &self.wanted {
                _ if word.len() < self.min_length => {
                    Some(format!("{shown} has fewer than {}", counted(self.min_length, "symbol")))
                }
                WantedWords::Examples(_) => (accepts(&self.target, word)? != (*side == 0))
                    .then(|| format!("{shown} {} in the language", is(*side != 0))),
                WantedWords::Difference(other) => {
                    let inside = accepts(&self.target, word)?;
                    (inside == accepts(other, word)?).then(|| {
                        format!(
                            "{shown} is in {}",
                            if inside { "both languages" } else { "neither language" }
                        )
                    })
                }
                WantedWords::Suffix(prefixes) => {
                    let [first, second] = prefixes.each_ref().map(|prefix| [&prefix[..], word].concat());
                    let inside = accepts(&self.target, &first)?;
                    (inside == accepts(&self.target, &second)?).then(|| {
                        format!(
                            "{} and {} are both {} the language",
                            alphabet.show(&first),
                            alphabet.show(&second),
                            SIDES[usize::from(!inside)]
                        )
                    })
                }
            };
            objection.map_or(Ok(()), |message| sheet.wrong(text, message))?;
        }
        let WantedWords::Examples(counts) = self.wanted else { return Ok(()) };
        for (side, wanted) in counts.into_iter().enumerate() {
            let count = given.iter().filter(|(own, ..)| *own == side).unique_by(|(_, word, _)| word).count();
            if count < wanted {
                return Err(Flaw::Wrong(
                    format!(
                        "the answer has {} {} the language, and needs {wanted}",
                        counted(count, "different word"),
                        SIDES[side]
                    ),
                    Span::default(),
                ));
            }
        }
        Ok(())
    }
}

fn accepts(description: &Description, word: &Word) -> Result<bool, Flaw> {
    description.test(word).accepted().map_err(|limit| Flaw::Undecided(word.clone(), limit))
}
