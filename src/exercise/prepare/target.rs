//! Builds the target of an exercise that asks for a language.

use std::sync::Arc;

use itertools::Itertools;

use super::builder::Builder;
use crate::compare::Difference;
use crate::diagnostic::wording::quote;
use crate::exercise::spec::Source;
use crate::exercise::target::Target;
use crate::model::alphabet::shortlex;
use crate::model::description::Description;

pub(super) fn build(
    builder: &mut Builder,
    source: &Source,
    description: Option<Arc<Description>>,
) -> Option<Target> {
    let listed = listed_words(builder, source, description.as_deref());
    if let Some((twice, _)) =
        listed.iter().tuple_windows().find(|(a, b)| a.word == b.word).filter(|_| description.is_none())
    {
        return builder.fail(
            "target.reject",
            format!(
                "{} is listed under both `accept` and `reject`",
                quote(&builder.alphabet.show(&twice.word))
            ),
        );
    }
    let seal = builder.spec.sealed.clone();
    builder.ensure(
        seal.as_ref().is_none_or(|seal| seal.is_whole(builder.alphabet.len())),
        "sealed",
        "this sealed exercise is damaged; get a fresh copy",
    )?;
    builder.ensure(description.is_some() || seal.is_some() || !listed.is_empty(), "target", "the exercise needs a [target] with one of set, regex, cfg, dfa, nfa, pda, tm, grammar and file, or with lists `accept` and `reject`")?;
    let language = description.filter(|_| seal.is_none()).map(|description| builder.language(description));
    Some(Target::new(language, seal, listed))
}

/// The words under `accept` and `reject`, in order. One that the description contradicts is an error.
fn listed_words(
    builder: &mut Builder,
    source: &Source,
    description: Option<&Description>,
) -> Vec<Difference> {
    let mut listed = Vec::new();
    for (verb, in_target, words) in [("accept", true, &source.accept), ("reject", false, &source.reject)] {
        let key = &format!("target.{verb}");
        for text in words.iter().flatten() {
            let Some(word) = builder.word(key, text) else { continue };
            if description.is_some_and(|description| description.test(&word).accepted() == Ok(!in_target)) {
                let shown = quote(&builder.alphabet.show(&word));
                builder.fail_on_member(
                    key,
                    text,
                    format!("`{verb}` lists {shown}, but the target does not {verb} it"),
                );
            }
            listed.push(Difference { word, in_target });
        }
    }
    listed.sort_by(|a, b| shortlex(&a.word, &b.word));
    listed.dedup();
    listed
}
