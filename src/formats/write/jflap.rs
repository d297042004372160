//! JFLAP 7 files. JFLAP allows only one character for a symbol, so longer ones get new names.

use html_escape::{encode_double_quoted_attribute, encode_text};
use itertools::Itertools;

use super::text::{Binding, Notation};
use super::{Graph, self_contained, shift_letter, spelled_out};
use crate::model::alphabet::Alphabet;
use crate::model::description::Description;
use crate::model::grammar::Item;
use crate::model::grammar::general::GeneralGrammar;
use crate::model::pda::{Acceptance, Pda};
use crate::model::state::StateId;
use crate::model::tm::{Cell, Tm};

fn element(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", encode_text(text))
}

/// One character for each name: its own where `keeps` allows that, and else an unused capital.
fn letters(
    names: &[String],
    alphabet: &Alphabet,
    keeps: impl Fn(usize, char) -> bool,
) -> Result<Vec<String>, String> {
    let kept = names
        .iter()
        .enumerate()
        .map(|(index, name)| name.chars().exactly_one().ok().filter(|&c| keeps(index, c)))
        .collect_vec();
    let mut spare = ('A'..='Z')
        .chain('À'..='Ö')
        .chain('Б'..='Я')
        .filter(|&c| !kept.contains(&Some(c)) && !alphabet.uses(c));
    let letters = kept.iter().map(|kept| kept.or_else(|| spare.next()).map(String::from));
    letters.collect::<Option<_>>().ok_or("JFLAP has too few letters for all of these symbols".into())
}

pub(crate) fn write(description: &Description, alphabet: &Alphabet) -> Result<String, String> {
    if alphabet.has_tokens() {
        return Err("JFLAP has no tokens of several characters".into());
    }
    let (kind, body) = match description {
        Description::Regex(regex) => {
            let notation =
                Notation { union: "+", star: "*", empty: "λ", open: "(", close: ")", has_counts: false };
            let text = notation.show(regex, alphabet, Binding::Union);
            if text.contains('∅') || "+*()!".chars().any(|c| alphabet.uses(c)) {
                return Err("JFLAP's expressions have no ∅, and cannot use + * ( ) or ! as symbols".into());
            }
            ("re", element("expression", &text))
        }
        Description::Cfg(rules) => ("grammar", grammar(&rules.into(), alphabet)?),
        Description::General(rules) => ("grammar", grammar(rules, alphabet)?),
        Description::Automaton(automaton) => {
            let automaton = automaton.clone().with_one_start();
            let moves = automaton
                .moves
                .iter()
                .map(|step| (step.from, step.to, element("read", &alphabet.spell(&step.read))))
                .collect();
            ("fa", machine(&Description::Automaton(automaton), alphabet, moves))
        }
        Description::Pda(pda) => ("pda", pushdown(pda, alphabet)?),
        _ => match self_contained(description, alphabet)? {
            Description::Tm(tm) => ("turing", turing(tm, alphabet)?),
            _ => return Err("JFLAP has no set notation".into()),
        },
    };
    Ok(format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n<type>{kind}</type>\n{body}\n</structure>\n"
    ))
}

fn grammar(grammar: &GeneralGrammar, alphabet: &Alphabet) -> Result<String, String> {
    let used = grammar
        .rules
        .iter()
        .flat_map(|rule| rule.left.iter().chain(&rule.right))
        .filter_map(|item| item.variable())
        .chain([grammar.start])
        .unique()
        .collect_vec();
    let names = letters(
        &used.iter().map(|variable| grammar.names[variable.index()].clone()).collect_vec(),
        alphabet,
        |_, c| c.is_uppercase(),
    )?;
    let name = |item: &Item| match item {
        Item::Terminal(symbol) => alphabet.name(*symbol),
        Item::Variable(variable) => &names[used.iter().position(|own| own == variable).unwrap_or(0)],
    };
    let start = [Item::Variable(grammar.start)];
    let idle = grammar.rules.iter().all(|rule| rule.left != start).then_some((&start[..], &start[..]));
    let rules = grammar
        .rules
        .iter()
        .map(|rule| (&rule.left[..], &rule.right[..]))
        .chain(idle)
        .sorted_by_key(|(left, _)| **left != start);
    Ok(rules
        .map(|(left, right)| {
            format!(
                "<production>{}{}</production>",
                element("left", &left.iter().map(name).join("")),
                element("right", &right.iter().map(name).join(""))
            )
        })
        .join("\n"))
}

fn machine(description: &Description, alphabet: &Alphabet, moves: Vec<(StateId, StateId, String)>) -> String {
    let mut lines = vec!["<automaton>".to_owned()];
    if let Some(graph) = Graph::of(description, alphabet) {
        let places = graph.places();
        let (left, top) =
            places.iter().fold((0.0f64, 0.0f64), |(left, top), &(x, y)| (left.min(x), top.min(y)));
        for (index, (state, (x, y))) in graph.states.iter().zip(places).enumerate() {
            let marks = [(graph.starts[0].index() == index, "<initial/>"), (state.accepting, "<final/>")]
                .iter()
                .filter(|(is_set, _)| *is_set)
                .map(|(_, mark)| mark)
                .join("");
            lines.push(format!(
                "<state id=\"{index}\" name=\"{}\"><x>{:.1}</x><y>{:.1}</y>{marks}</state>",
                encode_double_quoted_attribute(&state.name),
                x - left + 80.0,
                y - top + 100.0
            ));
        }
    }
    lines.extend(moves.into_iter().map(|(from, to, label)| {
        format!("<transition><from>{}</from><to>{}</to>{label}</transition>", from.index(), to.index())
    }));
    lines.join("\n") + "\n</automaton>"
}

/// JFLAP's stack starts with `Z`, and its file does not say how it accepts.
fn pushdown(pda: &Pda, alphabet: &Alphabet) -> Result<String, String> {
    let pda = if pda.initial_stack.len() == 1
        && pda.acceptance == Acceptance::FinalState
        && pda.states.iter().any(|state| state.accepting)
    {
        pda.clone()
    } else {
        pda.clone().accepting_by(Acceptance::FinalState)
    };
    let mut names = pda.stack_names.clone();
    let bottom = pda.initial_stack[0].index();
    names[bottom] = "Z".into();
    let names = letters(&names, alphabet, |index, c| (c == 'Z') == (index == bottom))?;
    let stack = |tag, symbols: &[crate::model::pda::StackSymbol]| {
        element(tag, &symbols.iter().map(|symbol| &names[symbol.index()]).join(""))
    };
    let moves = pda
        .moves
        .iter()
        .map(|step| {
            (
                step.from,
                step.to,
                element("read", &alphabet.spell(&step.read))
                    + &stack("pop", &step.pop)
                    + &stack("push", &step.push),
            )
        })
        .collect();
    Ok(machine(&Description::Pda(pda), alphabet, moves))
}

fn turing(tm: Tm, alphabet: &Alphabet) -> Result<String, String> {
    if tm.tapes > 5 {
        return Err("a JFLAP machine has at most 5 tapes".into());
    }
    let mut names = letters(&tm.cell_names, alphabet, |_, c| !"~!□".contains(c) || alphabet.has(c))?;
    names[Cell::BLANK.index()].clear();
    let action = |(tape, (read, write, shift)): (usize, (Cell, Cell, _))| {
        let parts = [
            ("read", names[read.index()].as_str()),
            ("write", &names[write.index()]),
            ("move", shift_letter(shift)),
        ];
        parts
            .map(|(tag, text)| format!("<{tag} tape=\"{}\">{}</{tag}>", tape + 1, encode_text(text)))
            .concat()
    };
    let moves = tm
        .moves
        .iter()
        .flat_map(|step| {
            spelled_out(&tm, &step.actions)
                .into_iter()
                .map(|actions| (step.from, step.to, actions.into_iter().enumerate().map(action).collect()))
        })
        .collect();
    Ok(element("tapes", &tm.tapes.to_string()) + "\n" + &machine(&Description::Tm(tm), alphabet, moves))
}
