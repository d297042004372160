//! The single edits of a regular expression.

use std::ops::ControlFlow;

use itertools::Itertools;

use super::edits::Visit;
use crate::formats::write::text;
use crate::model::alphabet::{Alphabet, symbols};
use crate::model::description::Description;
use crate::model::regex::{Form, Regex};

const LARGEST: usize = 300;

pub(super) fn edits(regex: &Regex, alphabet: &Alphabet, visit: &mut Visit) -> ControlFlow<()> {
    if regex.expanded_size() > LARGEST {
        return ControlFlow::Continue(());
    }
    within(regex, alphabet, &mut |edited, part| {
        visit(Description::Regex(edited), part.span, &|| format!("the part {}", text::regex(part, alphabet)))
    })
}

/// Offers each edited form of `regex`, with the part that was edited. Inner parts come first, to name a small place.
fn within(
    regex: &Regex,
    alphabet: &Alphabet,
    offer: &mut dyn FnMut(Regex, &Regex) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let letters = symbols(alphabet.len()).map(|symbol| Regex::from(Form::Symbol(symbol))).collect_vec();
    let mut forms: Vec<Regex> = Vec::new();
    match &regex.form {
        Form::Symbol(_) => forms.extend(letters.iter().cloned()),
        Form::Repeat { inner, min, max } => {
            within(inner, alphabet, &mut |edited, part| offer(edited.repeated(*min, *max), part))?;
            let counts = [
                (1, Some(1)),
                (0, None),
                (1, None),
                (0, Some(1)),
                (min + 1, max.map(|max| max + 1)),
                (min.saturating_sub(1), max.map(|max| max.saturating_sub(1))),
            ];
            forms.extend(counts.map(|(min, max)| (**inner).clone().repeated(min, max)));
        }
        Form::Union(parts) | Form::Concat(parts) => {
            let [same, other]: [fn(Vec<Regex>) -> Form; 2] = if matches!(regex.form, Form::Union(_)) {
                [Form::Union, Form::Concat]
            } else {
                [Form::Concat, Form::Union]
            };
            let with = |at: std::ops::Range<usize>, new: &[Regex]| {
                Regex::from(same([&parts[..at.start], new, &parts[at.end..]].concat()))
            };
            for (at, inner) in parts.iter().enumerate() {
                within(inner, alphabet, &mut |edited, part| offer(with(at..at + 1, &[edited]), part))?;
                offer(with(at..at + 1, &[]), inner)?;
            }
            forms.extend((1..parts.len()).map(|at| {
                other(vec![same(parts[..at].to_vec()).into(), same(parts[at..].to_vec()).into()]).into()
            }));
            forms.extend((1..parts.len()).map(|at| {
                with(at - 1..at + 1, &[Regex::from(same(parts[at - 1..=at].to_vec())).repeated(0, None)])
            }));
        }
    }
    forms.extend([(0, None), (1, None), (0, Some(1))].map(|(min, max)| regex.clone().repeated(min, max)));
    for letter in &letters {
        let pair = |first: &Regex, second: &Regex| vec![first.clone(), second.clone()];
        forms.extend(
            [
                Form::Union(pair(regex, letter)),
                Form::Concat(pair(regex, letter)),
                Form::Concat(pair(letter, regex)),
            ]
            .map(Regex::from),
        );
    }
    forms.into_iter().try_for_each(|form| offer(form, regex))
}
