//! A derivation of a word, step by step; or two with different parse trees.

use itertools::Itertools;

use super::sheet::{Flaw, Sheet};
use crate::exercise::question::Derivation;
use crate::exercise::spec::{Order, spelling};
use crate::formats::latex;
use crate::formats::pattern::pattern;
use crate::formats::text::lines;
use crate::model::alphabet::{Alphabet, Word};
use crate::model::grammar::{Item, Variable, show_items};

type Form<'t> = (Vec<Item>, &'t str);

/// The parts of a line around the remarks in brackets that say which rule a step uses.
fn without_rules<'t>(mut line: &'t str, alphabet: &Alphabet) -> Vec<&'t str> {
    let mut parts = Vec::new();
    while let Some(found) = pattern!(
        r"\s[(\[](?:(?:by |using |rule )*(?:\p{Lu}\w*'*|<\w+>)\s*(?:→|->)|(?:by )?rule |([0-9]+)[)\]])"
    )
    .captures(line)
    {
        let Some(place) = found.get(0) else { break };
        let remark = line[place.start()..].trim_start();
        let is_form = found.get(1).is_some() && alphabet.uses('(');
        match latex::group(remark, '(', ')').or(latex::group(remark, '[', ']')).filter(|_| !is_form) {
            Some((_, rest)) => {
                parts.push(&line[..place.start()]);
                line = rest;
            }
            None => break,
        }
    }
    parts.push(line);
    parts
}

impl Derivation {
    fn form(&self, sheet: &mut Sheet, mut text: &str) -> Result<Vec<Item>, Flaw> {
        let mut items = Vec::new();
        while !text.is_empty() {
            let spellings = self
                .grammar
                .names
                .iter()
                .enumerate()
                .flat_map(|(index, name)| [(index, name.clone()), (index, name.replace('_', ""))]);
            let variable = spellings
                .filter(|(_, name)| text.starts_with(name.as_str()))
                .map(|(index, name)| (Some(Item::Variable(Variable::new(index))), name.len()));
            let terminal = sheet
                .reader
                .alphabet
                .longest_prefix(text)
                .map(|(symbol, length)| (Some(Item::Terminal(symbol)), length));
            let Some((item, length)) = variable
                .chain(terminal)
                .chain(sheet.reader.empty_word_at(text).map(|length| (None, length)))
                .max_by_key(|&(_, length)| length)
            else {
                return sheet.unreadable(
                    text,
                    "this is neither a variable of the grammar nor a symbol of the alphabet",
                );
            };
            items.extend(item);
            text = text[length..].trim_start();
        }
        Ok(items)
    }

    /// A label such as `(a)` may be made of symbols, and is known then by the start variable alone after it.
    fn unlabelled<'t>(&self, line: &'t str, alphabet: &Alphabet) -> &'t str {
        let title = pattern!(r"^(?:\p{L}\p{Ll}{3,}[\w ]*:\s*|and$)").find(line);
        let line = title
            .filter(|title| alphabet.split(title.as_str()).is_err())
            .map_or(line, |title| &line[title.end()..]);
        let rest = lines::unnumbered(line);
        let after_start = rest.strip_prefix(self.grammar.names[self.grammar.start.index()].as_str());
        let opens = after_start.is_some_and(|after| pattern!(r"^\s*(→|=+>|-+>)").is_match(after))
            && line[..line.len() - rest.len()].ends_with(' ');
        if opens || alphabet.split(&line[..line.len() - rest.len()]).is_err() { rest } else { line }
    }

    pub(super) fn check(&self, sheet: &mut Sheet) -> Result<(), Flaw> {
        let alphabet = sheet.reader.alphabet;
        sheet.skip_titles(|word| {
            word.chars().all(|c| alphabet.uses(c) || self.grammar.names.iter().any(|name| name.contains(c)))
        });
        let arrow = pattern!(r"(?:→|=+>|-+>)(?:_?\(?(?:lm|rm)\)?\s|_G\s)?");
        let has_arrows = sheet.lines.iter().any(|line| arrow.is_match(line));
        let start = [Item::Variable(self.grammar.start)];
        let mut derivations: Vec<Vec<Form>> = Vec::new();
        let mut is_open = false;
        for line in sheet.lines.clone() {
            let line = self.unlabelled(line, alphabet);
            let texts =
                without_rules(line, alphabet).into_iter().flat_map(|part| arrow.split(part)).map(str::trim);
            for (index, text) in texts.enumerate().filter(|(_, text)| !text.is_empty()) {
                let form = self.form(sheet, text)?;
                let starts_anew = index == 0 && !is_open && (has_arrows || form == start && self.two);
                match derivations.last_mut().filter(|_| !starts_anew) {
                    Some(steps) => steps.push((form, text)),
                    None => derivations.push(vec![(form, text)]),
                }
            }
            is_open = line.ends_with(['→', '>'])
                && arrow.find_iter(line).last().is_some_and(|last| last.end() == line.len());
        }
        // Some write the start before every form, with one form on each line.
        if !self.two
            && derivations.len() > 1
            && derivations.iter().all(|steps| steps.len() == 2 && steps[0].0 == start)
        {
            derivations = vec![
                derivations[0][..1]
                    .iter()
                    .chain(derivations.iter().map(|steps| &steps[1]))
                    .cloned()
                    .collect(),
            ];
        }
        // Leaving out an ε that was written is no step.
        let has_empty =
            |text: &str| text.char_indices().any(|(at, _)| sheet.reader.empty_word_at(&text[at..]).is_some());
        derivations
            .iter_mut()
            .for_each(|steps| steps.dedup_by(|after, before| after.0 == before.0 && has_empty(before.1)));
        // `S => aSb` and then `aSb => ab` on the next line are one derivation.
        let joined = derivations
            .into_iter()
            .coalesce(|first, second| {
                if first[first.len() - 1].0 == second[0].0 {
                    Ok([&first[..], &second[1..]].concat())
                } else {
                    Err((first, second))
                }
            })
            .collect_vec();
        let in_order = |&order: &Order| joined.iter().try_for_each(|steps| self.follow(sheet, steps, order));
        if !self.orders[1..].iter().any(|order| in_order(order).is_ok()) {
            in_order(&self.orders[0])?;
        }
        let forms = joined.iter().map(|steps| steps.iter().map(|(form, _)| form).collect_vec()).collect_vec();
        match &forms[..] {
            [] => sheet.unreadable(sheet.lines[0], "no sentential form was found"),
            _ if !self.two => Ok(()),
            [_] => sheet.wrong(joined[0][0].1, "this is one derivation, and two are needed".into()),
            [first, second, ..] if first.last() != second.last() => {
                sheet.wrong(joined[1][0].1, "the two derivations end in different words".into())
            }
            _ if forms.iter().all_equal() => sheet.wrong(
                joined[1][0].1,
                "the two derivations are the same, so they have one parse tree".into(),
            ),
            _ => Ok(()),
        }
    }

    fn follow(&self, sheet: &Sheet, steps: &[Form], order: Order) -> Result<(), Flaw> {
        let show = |form: &[Item]| show_items(form, &self.grammar.names, sheet.reader.alphabet);
        let start = [Item::Variable(self.grammar.start)];
        if steps[0].0 != start {
            return sheet.wrong(
                steps[0].1,
                format!("a derivation starts from {}, not from {}", show(&start), show(&steps[0].0)),
            );
        }
        for (number, ((before, _), (after, text))) in steps.iter().tuple_windows().enumerate() {
            let places = self
                .grammar
                .successors(before)
                .filter(|(_, form)| form == after)
                .map(|(place, _)| place)
                .collect_vec();
            let mut variables = before.iter().positions(|item| item.variable().is_some());
            let needed = match order {
                Order::Any => None,
                Order::Leftmost => variables.next(),
                Order::Rightmost => variables.next_back(),
            };
            let step = format!("step {}, {} ⇒ {},", number + 1, show(before), show(after));
            if places.is_empty() {
                return sheet.wrong(text, format!("{step} is not one use of one rule"));
            } else if needed.is_some_and(|place| !places.contains(&place)) {
                return sheet
                    .wrong(text, format!("{step} does not rewrite the {} variable", spelling(order)));
            }
        }
        let (last, text) = &steps[steps.len() - 1];
        match (last.iter().map(|item| item.terminal()).collect::<Option<Word>>(), &self.word) {
            (None, _) => sheet
                .wrong(text, format!("the derivation stops at {}, which still has a variable", show(last))),
            (Some(derived), Some(word)) if derived != *word => sheet.wrong(
                text,
                format!("the derivation ends in {}, not in {}", show(last), sheet.reader.alphabet.show(word)),
            ),
            _ => Ok(()),
        }
    }
}
