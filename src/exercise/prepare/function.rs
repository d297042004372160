//! Builds the inputs and outputs of an exercise that asks for a function.

use std::sync::Arc;

use itertools::Itertools;

use super::builder::Builder;
use crate::compare::language::Language;
use crate::diagnostic::wording::quote;
use crate::exercise::function::Function;
use crate::exercise::spec::Source;
use crate::formats::reader::EMPTY_WORDS;
use crate::model::alphabet::{Alphabet, Word, shortlex};
use crate::model::description::{Description, Kind};
use crate::model::limits::{self, Budget, optional};
use crate::model::tm::Tm;
use crate::model::tm::output::{Computed, compute};
use crate::model::tm::simulator::Simulator;
use crate::model::tm::tape::join_cells;

pub(super) fn build(
    builder: &mut Builder,
    source: &Source,
    description: Option<Arc<Description>>,
) -> Option<Function> {
    let mut listed = Vec::new();
    for (spelled, output) in source.outputs.iter().flatten() {
        listed.push((builder.word("target.outputs", spelled)?, as_tape(output, &builder.alphabet), spelled));
    }
    listed.sort_by(|a, b| shortlex(&a.0, &b.0));
    let inputs = builder.read("target.inputs", None, source.inputs.as_deref().unwrap_or("Σ*"))?;
    for (input, output, spelled) in &listed {
        let shown = quote(&builder.alphabet.show(input));
        if inputs.test(input).accepted() == Ok(false) {
            builder.fail_on_member(
                "target.outputs",
                spelled,
                format!("{shown} is not one of the legal `inputs`"),
            );
        }
        if let Some(Description::Tm(tm)) = description.as_deref()
            && compute(&Simulator::for_halting(tm), input).0 != Computed::Output(output.clone())
        {
            let message = format!("on {shown} the reference machine does not leave {}", quote(output));
            builder.fail_on_member("target.outputs", spelled, message);
        }
    }
    let is_machine =
        description.as_deref().map_or(!listed.is_empty(), |description| description.is(Kind::Tm));
    builder.ensure(
        is_machine,
        "target",
        "a function needs a reference machine under `tm` or `file`, or a table `outputs`",
    )?;
    let mut function = Function { pairs: Vec::new(), complete_to: None };
    if let Some(Description::Tm(tm)) = description.as_deref()
        && let Err(input) = tabulate(&mut function, tm, &builder.language(inputs))
    {
        return builder.fail(
            "target",
            format!(
                "the reference machine does not halt with one output on the legal input {}",
                quote(&builder.alphabet.show(&input))
            ),
        );
    }
    for (input, output, _) in listed {
        if Some(input.len()) > function.complete_to {
            function.pairs.push((input, output));
        }
    }
    builder.ensure(!function.pairs.is_empty(), "target.inputs", "no legal input was found").map(|()| function)
}

/// Fails with an input on which the reference does not halt.
fn tabulate(function: &mut Function, reference: &Tm, inputs: &Language) -> Result<(), Word> {
    let (simulator, effort) = (Simulator::for_halting(reference), inputs.depth.effort);
    let (most, mut budget) = (
        effort.scale(optional::FUNCTION_INPUTS) as usize,
        Budget::of(effort.scale(optional::REFERENCE_STEPS)),
    );
    for length in (0..=inputs.depth.length()).take_while(|&length| inputs.reach(length).is_ok()) {
        let slices = inputs.slices_to(length);
        let words = slices.arena.list(slices.by_length[length].accepted).take(most + 1).collect_vec();
        if function.pairs.len() + words.len() > most || budget.left() == 0 {
            break;
        }
        for word in words {
            let (Computed::Output(output), steps) = compute(&simulator, &word) else { return Err(word) };
            // An answer may be far slower than the reference, and must still end within the limit on a run.
            let _ = budget
                .spend(if 50 * steps > limits::RUN_STEPS.value { budget.left() } else { steps } as usize);
            function.pairs.push((word, output));
        }
        function.complete_to = Some(length);
    }
    Ok(())
}

/// A listed output, spelled as a machine's is.
fn as_tape(output: &str, alphabet: &Alphabet) -> String {
    let output = output.replace(|c| "□⊔".contains(c) && !alphabet.uses(c), "_");
    if EMPTY_WORDS.contains(&output.as_str()) && alphabet.split(&output).is_err() {
        return String::new();
    } else if alphabet.uses(' ') {
        return output;
    }
    let mut names = Vec::new();
    for chunk in output.split_whitespace() {
        let (mut rest, mut symbols) = (chunk, Vec::new());
        while let Some(length) =
            alphabet.longest_prefix(rest).map(|(_, length)| length).or(rest.starts_with('_').then_some(1))
        {
            symbols.push(&rest[..length]);
            rest = &rest[length..];
        }
        names.extend(if rest.is_empty() { symbols } else { vec![chunk] });
    }
    join_cells(&names).trim_matches(|c| c == ' ' || c == '_' && !alphabet.uses('_')).to_owned()
}
