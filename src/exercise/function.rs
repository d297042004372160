//! Turing machines that compute a function. The output is the first tape at the halt, without its outer blanks.

use std::sync::Arc;

use itertools::Itertools;

use super::build::Builder;
use super::spec::Source;
use crate::compare::language::Language;
use crate::diagnostic::wording::quote;
use crate::formats::reader::EMPTY_WORDS;
use crate::model::alphabet::{Alphabet, Symbol, Word, shortlex};
use crate::model::description::Description;
use crate::model::limits::{self, Budget};
use crate::model::tm::simulator::{End, Goal, Simulator};
use crate::model::tm::tape::join_cells;
use crate::model::tm::{Cell, Tm};

/// Whole lengths of legal inputs are taken while there are at most this many, and the reference is this quick.
const MOST_INPUTS: u64 = 5_000;
const REFERENCE_STEPS: u64 = 5_000_000;

pub(crate) struct Function {
    /// Inputs in order, with their outputs.
    pub(crate) pairs: Vec<(Word, String)>,
    /// The length up to which every legal input is among them.
    pub(crate) complete_to: Option<usize>,
}

/// What a machine leaves on an input.
#[derive(PartialEq)]
pub(crate) enum Computed {
    Output(String),
    /// Two branches leave these.
    Outputs([String; 2]),
    Loops,
    OutOfSteps,
}

/// The branches that accept must agree, or all of them where none accepts.
///
/// Inner blanks are `_` whatever the machine calls them, so that two machines can be compared.
pub(crate) fn compute(simulator: &Simulator, input: &[Symbol]) -> (Computed, u64) {
    let (tm, (run, halts)) = (simulator.tm, simulator.run_all(input, limits::RUN_STEPS.value));
    let accepts = halts.iter().any(|halt| tm.accepts_in(halt.state));
    let name = |cell: Cell| if cell == Cell::BLANK { "_" } else { &tm.cell_names[cell.index()] };
    let counted = halts.iter().filter(|halt| tm.accepts_in(halt.state) == accepts);
    let mut outputs = counted.map(|halt| halt.output_with(tm, name)).unique();
    let computed = match (outputs.next(), outputs.next(), run.end) {
        (.., End::OutOfSteps) if !accepts => Computed::OutOfSteps,
        (Some(first), Some(second), _) => Computed::Outputs([first, second]),
        (Some(only), _, End::Reject) => Computed::Output(only),
        (Some(only), _, End::Loop | End::Hopeless) if accepts => Computed::Output(only),
        (.., End::Loop) => Computed::Loops,
        _ => Computed::OutOfSteps,
    };
    (computed, run.steps)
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

pub(crate) fn simulator(tm: &Tm) -> Simulator<'_> {
    Simulator::new(tm, Goal::Halting)
}

impl Function {
    pub(super) fn build(
        builder: &mut Builder,
        source: &Source,
        description: Option<Arc<Description>>,
    ) -> Option<Function> {
        let listed: Option<Vec<_>> = source
            .outputs
            .iter()
            .flatten()
            .map(|(input, output)| {
                Some((builder.word("outputs", input)?, as_tape(output, &builder.alphabet)))
            })
            .collect();
        let listed = listed?.into_iter().sorted_by(|a, b| shortlex(&a.0, &b.0)).collect_vec();
        let inputs = match source.inputs.as_deref() {
            Some(text) => builder.read("inputs", None, text)?,
            None => builder.read("inputs", None, "Σ*")?,
        };
        for (input, output) in &listed {
            let shown = quote(&builder.alphabet.show(input));
            builder.ensure(
                inputs.test(input).accepted() != Ok(false),
                "outputs",
                format!("{shown} is not one of the legal `inputs`"),
            );
            if let Some(Description::Tm(tm)) = description.as_deref() {
                builder.ensure(
                    compute(&simulator(tm), input).0 == Computed::Output(output.clone()),
                    "outputs",
                    format!("on {shown} the reference machine does not leave {}", quote(output)),
                );
            }
        }
        let is_machine = description
            .as_deref()
            .map_or(!listed.is_empty(), |description| description.is(crate::model::description::Kind::Tm));
        builder.ensure(
            is_machine,
            "target",
            "a function needs a reference machine under `tm` or `file`, or a table `outputs`",
        )?;
        let mut function = Function { pairs: Vec::new(), complete_to: None };
        if let Some(Description::Tm(tm)) = description.as_deref()
            && let Err(input) = function.tabulate(tm, &builder.language(inputs))
        {
            return builder.fail(
                "target",
                format!(
                    "the reference machine does not halt with one output on the legal input {}",
                    quote(&builder.alphabet.show(&input))
                ),
            );
        }
        function
            .pairs
            .extend(listed.into_iter().filter(|(input, _)| Some(input.len()) > function.complete_to));
        builder.ensure(!function.pairs.is_empty(), "inputs", "no legal input was found").map(|()| function)
    }

    /// Fails with an input on which the reference does not halt.
    fn tabulate(&mut self, reference: &Tm, inputs: &Language) -> Result<(), Word> {
        let (simulator, effort) = (simulator(reference), inputs.depth.effort);
        let (most, mut budget) =
            (effort.scale(MOST_INPUTS) as usize, Budget::of(effort.scale(REFERENCE_STEPS)));
        for length in (0..=inputs.depth.length()).take_while(|&length| inputs.reach(length).is_ok()) {
            let slices = inputs.slices_to(length);
            let words = slices.arena.list(slices.by_length[length].accepted).take(most + 1).collect_vec();
            if self.pairs.len() + words.len() > most || budget.left() == 0 {
                break;
            }
            for word in words {
                let (Computed::Output(output), steps) = compute(&simulator, &word) else { return Err(word) };
                // An answer may be far slower than the reference, and must still end within the limit on a run.
                let _ = budget
                    .spend(if 50 * steps > limits::RUN_STEPS.value { budget.left() } else { steps } as usize);
                self.pairs.push((word, output));
            }
            self.complete_to = Some(length);
        }
        Ok(())
    }
}
