//! Words inside and outside a language, and words that tell two descriptions or two prefixes apart.

use std::sync::Arc;

use itertools::Itertools;

use super::{Flaw, Sheet, accepts};
use crate::diagnostic::wording::counted;
use crate::exercise::build::Builder;
use crate::exercise::spec::QuestionSpec;
use crate::formats::pattern::pattern;
use crate::formats::text::lines;
use crate::model::Span;
use crate::model::alphabet::{Alphabet, Word};
use crate::model::description::Description;

pub(crate) struct Words {
    target: Arc<Description>,
    wanted: Wanted,
    min_length: usize,
}

enum Wanted {
    /// How many inside, and how many outside.
    Examples([usize; 2]),
    Difference(Arc<Description>),
    Suffix([Word; 2]),
}

const SIDES: [&str; 2] = ["inside", "outside"];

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
    pub(super) fn build(
        builder: &mut Builder,
        mut spec: QuestionSpec,
        target: Arc<Description>,
    ) -> Option<Words> {
        let counts = [spec.inside, spec.outside].map(Option::unwrap_or_default);
        let wanted = match (&mut spec.differs_from, &spec.prefixes, counts) {
            (None, None, [inside, outside]) if inside + outside > 0 => Wanted::Examples(counts),
            (Some(source), None, [0, 0]) => {
                let other = builder.required_description(source, "differs_from")?;
                let is_same = matches!(crate::compare::compare(&builder.language(target.clone()), &builder.language(other.clone())), crate::compare::Comparison::Proved(_));
                builder.ensure(!is_same, "differs_from", "the two descriptions have the same language, so no word tells them apart")?;
                Wanted::Difference(other)
            }
            (None, Some([first, second]), [0, 0]) => Wanted::Suffix([builder.word("prefixes", first)?, builder.word("prefixes", second)?]),
            _ => return builder.fail("question", "a `words` exercise needs a [question] with either `inside` and `outside`, or `differs_from`, or `prefixes`"),
        };
        let min_length = spec.min_length.unwrap_or(0);
        builder.spec.question = Some(spec);
        Some(Words { target, wanted, min_length })
    }

    pub(super) fn instructions(&self, alphabet: &Alphabet) -> String {
        let length = if self.min_length > 0 {
            format!(" Each has at least {}.", counted(self.min_length, "symbol"))
        } else {
            String::new()
        };
        match &self.wanted {
            Wanted::Examples(counts) => {
                let asked = counts
                    .iter()
                    .zip(SIDES)
                    .filter(|(count, _)| **count > 0)
                    .map(|(&count, side)| format!("{} after `{side}:`", counted(count, "word")));
                format!("List {}, with commas between them.{length}", asked.format(" and "))
            }
            Wanted::Difference(_) => {
                format!("Give one word that is in exactly one of the two languages.{length}")
            }
            Wanted::Suffix([first, second]) => format!(
                "Give one suffix that tells {} and {} apart.{length}",
                alphabet.show(first),
                alphabet.show(second)
            ),
        }
    }

    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<(), Flaw> {
        sheet.skip_titles(|word| SIDES.contains(&word.to_lowercase().as_str()));
        let (alphabet, lists) = (sheet.reader.alphabet, self.lists(sheet)?);
        let wants_one = !matches!(self.wanted, Wanted::Examples(_));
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
            Wanted::Examples([inside, outside]) if inside.min(outside) > 0 => None,
            Wanted::Examples([0, _]) => Some(1),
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
        if !matches!(self.wanted, Wanted::Examples(_)) && given.len() != 1 {
            return sheet.unreadable(sheet.lines[0], "give exactly one word, and write ε for the empty one");
        }
        let is = |holds: bool| if holds { "is" } else { "is not" };
        for (side, word, text) in given {
            let shown = alphabet.show(word);
            let objection = match &self.wanted {
                _ if word.len() < self.min_length => {
                    Some(format!("{shown} has fewer than {}", counted(self.min_length, "symbol")))
                }
                Wanted::Examples(_) => (accepts(&self.target, word)? != (*side == 0))
                    .then(|| format!("{shown} {} in the language", is(*side != 0))),
                Wanted::Difference(other) => {
                    let inside = accepts(&self.target, word)?;
                    (inside == accepts(other, word)?).then(|| {
                        format!(
                            "{shown} is in {}",
                            if inside { "both languages" } else { "neither language" }
                        )
                    })
                }
                Wanted::Suffix(prefixes) => {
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
        let Wanted::Examples(counts) = self.wanted else { return Ok(()) };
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
