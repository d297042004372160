//! Builds the question of a short-answer exercise, and makes sure that it has an answer.

use std::sync::Arc;

use itertools::Itertools;

use super::builder::Builder;
use crate::compare::{Comparison, compare};
use crate::exercise::question::{
    Cyk, Derivation, Pcp, Pumping, Question, Trace, Variables, WantedWords, Words,
};
use crate::exercise::spec::{Answer, Order, QuestionSpec, spelling};
use crate::model::alphabet::Word;
use crate::model::description::Description;
use crate::model::grammar::{Grammar, Item, earley};
use crate::model::limits;
use crate::model::outcome::Outcome;
use crate::model::tm::simulator::Simulator;

pub(super) fn build(
    builder: &mut Builder,
    answer: Answer,
    target: Option<Arc<Description>>,
) -> Option<Question> {
    let spec = builder.spec.question.clone().unwrap_or_default();
    let keys: &[&str] = match answer {
        Answer::Words => &["inside", "outside", "min_length", "differs_from", "prefixes"],
        Answer::Derivation => &["word", "order", "two"],
        Answer::Pumping => &["lemma"],
        Answer::Pcp => &["tiles"],
        _ => &["word"],
    };
    for key in toml::Table::try_from(&spec).unwrap_or_default().keys() {
        builder.ensure(
            keys.contains(&key.as_str()),
            &format!("question.{key}"),
            format!("`{key}` does not apply to a `{}` answer", spelling(answer)),
        )?;
    }
    if answer == Answer::Pcp {
        return pcp(builder, &spec).map(Question::Pcp);
    }
    let target = target.or_else(|| {
        builder.fail("answer", "this exercise needs a [given] or a [target] with a description")
    })?;
    match answer {
        Answer::Words => words(builder, spec, target).map(Question::Words),
        Answer::Derivation => derivation(builder, &spec, &target).map(Question::Derivation),
        Answer::Trace => trace(builder, &spec, target).map(Question::Trace),
        Answer::Cyk => cyk(builder, &spec, &target).map(Question::Cyk),
        _ => Some(Question::Pumping(Box::new(Pumping {
            language: builder.language(target),
            lemma: spec.lemma.unwrap_or_default(),
        }))),
    }
}

fn required_word(builder: &mut Builder, spec: &QuestionSpec) -> Option<Word> {
    let text = spec
        .word
        .as_deref()
        .or_else(|| builder.fail("question", "this exercise needs a [question] with a `word`"))?;
    builder.word("question.word", text)
}

fn words(builder: &mut Builder, mut spec: QuestionSpec, target: Arc<Description>) -> Option<Words> {
    let counts = [spec.inside, spec.outside].map(Option::unwrap_or_default);
    let wanted = match (&mut spec.differs_from, &spec.prefixes, counts) {
        (None, None, [inside, outside]) if inside + outside > 0 => WantedWords::Examples(counts),
        (Some(source), None, [0, 0]) => {
            let other = builder.required_description("question.differs_from", source)?;
            let comparison = compare(&builder.language(target.clone()), &builder.language(other.clone()));
            builder.ensure(
                !matches!(comparison, Comparison::Proved(_)),
                "question.differs_from",
                "the two descriptions have the same language, so no word tells them apart",
            )?;
            WantedWords::Difference(other)
        }
        (None, Some([first, second]), [0, 0]) => WantedWords::Suffix([
            builder.word("question.prefixes", first)?,
            builder.word("question.prefixes", second)?,
        ]),
        _ => {
            let message = "a `words` exercise needs a [question] with either `inside` and `outside`, \
                           or `differs_from`, or `prefixes`";
            return builder.fail("question", message);
        }
    };
    let min_length = spec.min_length.unwrap_or(0);
    builder.spec.question = Some(spec);
    Some(Words { target, wanted, min_length })
}

fn derivation(builder: &mut Builder, spec: &QuestionSpec, target: &Description) -> Option<Derivation> {
    let (two, order) = (spec.two.unwrap_or(false), spec.order.unwrap_or_default());
    let grammar = match target {
        Description::Cfg(grammar) => grammar.into(),
        Description::General(grammar) if !two && order == Order::Any => grammar.clone(),
        _ => {
            return builder.fail(
                "answer",
                "a derivation needs a grammar, and a context-free one for `order` and `two`",
            );
        }
    };
    // Only derivations in one fixed order stand for parse trees one to one.
    builder.ensure(
        !two || spec.order != Some(Order::Any),
        "question.order",
        "two derivations in any order can have one parse tree, so `two` needs `leftmost` or `rightmost`",
    )?;
    let orders =
        if two && order == Order::Any { vec![Order::Leftmost, Order::Rightmost] } else { vec![order] };
    let word = if two && spec.word.is_none() { None } else { Some(required_word(builder, spec)?) };
    builder.ensure(
        word.as_ref().is_none_or(|word| target.test(word).accepted() != Ok(false)),
        "question.word",
        "the grammar does not derive this word",
    )?;
    if let (Description::Cfg(grammar), Some(word), true) = (target, &word, two) {
        builder.ensure(
            earley::derivations(grammar, word, 2).is_ok_and(|trees| trees.len() == 2),
            "question.word",
            "this word has only one parse tree",
        )?;
    }
    Some(Derivation { grammar, word, orders, two })
}

fn trace(builder: &mut Builder, spec: &QuestionSpec, machine: Arc<Description>) -> Option<Trace> {
    let has_one_tape = machine.turing_machine().is_none_or(|tm| tm.tapes == 1);
    builder.ensure(
        machine.states().is_some() && has_one_tape,
        "answer",
        "a trace needs an automaton, a PDA or a Turing machine with one tape",
    )?;
    let word = required_word(builder, spec)?;
    let outcome = match &*machine {
        Description::Tm(tm) => {
            Simulator::for_halting(tm).run(&word, 0, limits::RUN_STEPS.value).end.outcome()
        }
        other => other.test(&word),
    };
    let is_accepted = outcome.accepted().ok().filter(|_| outcome != Outcome::Loop);
    Some(Trace {
        is_accepted: is_accepted
            .or_else(|| builder.fail("question.word", "the machine does not halt on this word"))?,
        machine,
        word,
    })
}

fn cyk(builder: &mut Builder, spec: &QuestionSpec, target: &Description) -> Option<Cyk> {
    let word = required_word(builder, spec)?;
    builder.ensure(
        (1..=limits::CYK_WORD.as_usize()).contains(&word.len()),
        "question.word",
        format!("a CYK table needs a word of 1 to {} symbols", limits::CYK_WORD.value),
    )?;
    let grammar = match target {
        Description::Cfg(grammar)
            if grammar.rules.iter().all(|rule| {
                matches!(rule.body[..], [Item::Terminal(_)] | [Item::Variable(_), Item::Variable(_)])
                    || rule.body.is_empty()
                        && grammar.rules.iter().all(|other| !other.variables().contains(&rule.head))
            }) =>
        {
            grammar
        }
        _ => return builder.fail("answer", "a CYK table needs a grammar in Chomsky normal form"),
    };
    let table = cyk_table(grammar, &word);
    Some(Cyk { names: grammar.names.clone(), word, table })
}

/// The variables that derive each substring: by its length less one, then by its start.
fn cyk_table(grammar: &Grammar, word: &Word) -> Vec<Vec<Variables>> {
    let mut table: Vec<Vec<Variables>> = Vec::new();
    for length in 1..=word.len() {
        let derives = |body: &[Item], start: usize| match *body {
            [Item::Terminal(symbol)] => length == 1 && word[start] == symbol,
            [Item::Variable(left), Item::Variable(right)] => (1..length).any(|split| {
                table[split - 1][start].contains(&left.index())
                    && table[length - split - 1][start + split].contains(&right.index())
            }),
            _ => false,
        };
        let row = (0..=word.len() - length)
            .map(|start| {
                grammar
                    .rules
                    .iter()
                    .filter(|rule| derives(&rule.body, start))
                    .map(|rule| rule.head.index())
                    .collect()
            })
            .collect();
        table.push(row);
    }
    table
}

fn pcp(builder: &mut Builder, spec: &QuestionSpec) -> Option<Pcp> {
    let tiles = spec.tiles.as_ref().filter(|tiles| !tiles.is_empty()).or_else(|| {
        builder.fail(
            "question",
            "this exercise needs a [question] with `tiles`, as in `[[\"a\", \"ab\"], [\"ba\", \"a\"]]`",
        )
    })?;
    let tiles = tiles.iter().map(|[top, bottom]| {
        Some([builder.word("question.tiles", top)?, builder.word("question.tiles", bottom)?])
    });
    Some(Pcp { tiles: tiles.collect::<Option<_>>()? })
}
