//! A set as an automaton whose states are made on demand, and may never run out.
//!
//! A thread is a place in the pattern and the values of some registers: just those sums, remainders and inner
//! automata that the conditions ask about. A state is the set of threads that a prefix leads to. Where the
//! registers have finitely many values, as they do for regular conditions, the states close up into a DFA.

use std::sync::Arc;

use super::lazy::{DEAD, LazyAutomaton};
use super::linear::{Linear, Measure};
use super::numbers::Values;
use super::{
    Builder, Condition, Mentions, Number, Operator, Part, Placement, Relation, Set, Var, constant, reading,
    repeat,
};
use crate::model::alphabet::{Symbol, Word, symbols};
use crate::model::graph::Numbering;
use crate::model::limits::{Budget, Limit};
use crate::model::regex::{Form, Regex};
use crate::model::state::StateId;

enum Step {
    Symbol(Symbol),
    Word(Var),
    /// Copies of a non-empty word, which the variable counts.
    Loop(Var, Word),
}

/// How much of a value the conditions need.
#[derive(Clone, Copy, PartialEq)]
enum Keep {
    All,
    Sign,
    Remainder(i64),
}

/// How much of a binary value the conditions need.
#[derive(Clone, Copy)]
enum KeepBinary {
    Remainder(i64),
    /// Values from this one up need not be told apart.
    UpTo(i64),
}

/// Gives the automaton of a set that a condition names, over so many symbols.
pub(super) type InnerAutomaton = fn(&Set, usize) -> Option<Box<dyn LazyAutomaton>>;

enum Kind {
    Sum(Linear, Keep),
    /// A variable's binary value with the given symbol as the digit 1.
    Binary(Var, Symbol, KeepBinary),
    Inner(Var, Box<dyn LazyAutomaton>),
}

struct Register {
    kind: Kind,
    /// The signs that the register must be able to end with. An inner automaton ends with 1 if it accepts.
    needed: Relation,
    /// For each step, whether the value can still fall, and still rise.
    can_move: Vec<[bool; 2]>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    step: u32,
    /// The symbols so far of a loop's copy, or the last few of a word variable.
    recent: Word,
    values: Vec<i64>,
}

pub(crate) struct Tracker {
    steps: Vec<Step>,
    registers: Vec<Register>,
    /// The conditions, with register `i` as the variable `FIRST_REGISTER + i`.
    verdict: Condition,
    /// How many symbols before the present one the longest counted word needs.
    window: usize,
    symbol_count: usize,
    inner_automaton: InnerAutomaton,
    states: Numbering<Arc<[Thread]>>,
    moves: rustc_hash::FxHashMap<(StateId, Symbol), StateId>,
}

/// Variables from here on are made up here. The parser keeps to lower ones.
pub(crate) const FIRST_COUNTER: usize = 64;
const FIRST_REGISTER: usize = 128;

impl Tracker {
    /// `None` where a word variable repeats, or a condition needs more of a word than registers can keep.
    pub(super) fn new(
        builder: &Builder,
        symbol_count: usize,
        inner_automaton: InnerAutomaton,
    ) -> Option<Tracker> {
        let mut tracker = Tracker {
            steps: Vec::new(),
            registers: Vec::new(),
            verdict: Condition::All(Vec::new()),
            window: 0,
            symbol_count,
            inner_automaton,
            states: Numbering::default(),
            moves: Default::default(),
        };
        let mut conditions = builder.conditions.clone();
        for (index, part) in builder.pattern.iter().enumerate() {
            match (part, constant(std::slice::from_ref(part))) {
                (_, Some(word)) => tracker.steps.extend(word.into_iter().map(Step::Symbol)),
                (Part::Word(var), _) if tracker.step_of(*var).is_none() => {
                    tracker.steps.push(Step::Word(*var))
                }
                (Part::Power(base, exponent), _) if index < FIRST_REGISTER - FIRST_COUNTER => {
                    let (base, counter) =
                        (constant(base).filter(|base| !base.is_empty())?, Var::new(FIRST_COUNTER + index));
                    conditions.extend(
                        tracker
                            .add_power(base, exponent, counter)
                            .map(|()| Number::Var(counter).equals(exponent.clone())),
                    );
                }
                _ => return None,
            }
        }
        let mentions = conditions.iter().fold(Mentions::default(), Mentions::condition);
        let verdict: Option<Vec<_>> =
            conditions.iter().map(|condition| tracker.compile(condition, true, &mentions.numbers)).collect();
        tracker.verdict = Condition::All(verdict?);
        let values = tracker
            .registers
            .iter()
            .map(|register| if let Kind::Sum(sum, _) = &register.kind { sum.constant } else { 0 })
            .collect();
        tracker.number(vec![Thread { step: 0, recent: Word::new(), values }]);
        Some(tracker)
    }

    pub(super) fn is_finite(&self) -> bool {
        self.registers.iter().all(|register| match &register.kind {
            Kind::Sum(_, Keep::Remainder(_)) | Kind::Binary(..) => true,
            Kind::Sum(sum, Keep::Sign) => {
                sum.factors.values().all(|&factor| factor > 0)
                    || sum.factors.values().all(|&factor| factor < 0)
            }
            Kind::Sum(_, Keep::All) => false,
            Kind::Inner(_, inner) => inner.is_finite(),
        })
    }

    /// Lets the exponent's own variable count the copies where it can, and otherwise says that `counter` does.
    fn add_power(&mut self, base: Word, exponent: &Number, counter: Var) -> Option<()> {
        let own = Linear::of(exponent).filter(|sum| sum.factors.len() == 1).and_then(|sum| {
            match sum.factors.first_key_value()? {
                (Measure::Number(var), &factor) if self.step_of(*var).is_none() => {
                    Some((*var, repeat(&base, factor)?, repeat(&base, sum.constant)?))
                }
                _ => None,
            }
        });
        let (var, unit, fixed) = own.unwrap_or((counter, base, Word::new()));
        self.steps.extend(fixed.into_iter().map(Step::Symbol).chain([Step::Loop(var, unit)]));
        (var == counter).then_some(())
    }

    fn step_of(&self, var: Var) -> Option<usize> {
        self.steps.iter().position(|step| matches!(step, Step::Word(own) | Step::Loop(own, _) if *own == var))
    }

    fn place(&self, measure: &Measure) -> Option<usize> {
        let (Measure::Number(var) | Measure::Count(var, _)) = measure;
        self.step_of(*var)
    }

    fn register(&mut self, kind: Kind, needed: Option<Relation>) -> Option<Number> {
        let mut can_move = vec![[!matches!(kind, Kind::Sum(_, Keep::Sign)); 2]; self.steps.len() + 1];
        match &kind {
            Kind::Sum(sum, _) => {
                for (measure, &factor) in &sum.factors {
                    can_move[..=self.place(measure)?]
                        .iter_mut()
                        .for_each(|can| can[usize::from(factor > 0)] = true);
                    if let Measure::Count(_, counted) = measure {
                        self.window = self.window.max(counted.len().saturating_sub(1));
                    }
                }
            }
            Kind::Binary(var, ..) | Kind::Inner(var, _) => _ = self.step_of(*var)?,
        }
        let index = FIRST_REGISTER + self.registers.len();
        self.registers.push(Register { kind, needed: needed.unwrap_or(Relation([true; 3])), can_move });
        (index <= u8::MAX.into()).then(|| Number::Var(Var::new(index)))
    }

    /// `is_needed` says that no word is in the set unless this condition holds. `uses` lists all uses of numbers.
    fn compile(&mut self, condition: &Condition, is_needed: bool, uses: &[Var]) -> Option<Condition> {
        let zero = Number::Constant(0);
        let mut each = |parts: &[Condition], is_needed| {
            parts.iter().map(|part| self.compile(part, is_needed, uses)).collect::<Option<Vec<_>>>()
        };
        let (term, set) = match condition {
            Condition::Not(inner) => return Some(self.compile(inner, false, &[])?.negated()),
            Condition::All(parts) => return each(parts, is_needed).map(Condition::All),
            Condition::Any(parts) => return each(parts, false).map(Condition::Any),
            Condition::Prime(number) => return self.keep(number, None).map(Condition::Prime),
            Condition::Compare(left, relation, right) => {
                let cap = |other: &Number| {
                    if let Number::Constant(value) = other {
                        value.checked_add(1).filter(|cap| (0..1 << 31).contains(cap))
                    } else {
                        None
                    }
                };
                let Some(mut difference) =
                    Linear::of(left).zip(Linear::of(right)).and_then(|(left, right)| left.plus(-1, &right))
                else {
                    return Some(Condition::Compare(
                        self.keep(left, cap(right))?,
                        *relation,
                        self.keep(right, cap(left))?,
                    ));
                };
                let free: Vec<(Measure, i64)> = difference
                    .factors
                    .clone()
                    .into_iter()
                    .filter(|(measure, _)| self.place(measure).is_none())
                    .collect();
                return match &free[..] {
                    [] => Some(Condition::Compare(
                        self.register(Kind::Sum(difference, Keep::Sign), is_needed.then_some(*relation))?,
                        *relation,
                        zero,
                    )),
                    // For a natural k that is used nowhere else, `x + c·k = 0` is about the sign and a remainder of x.
                    [(measure @ Measure::Number(var), factor)]
                        if *relation == Relation::EQUAL
                            && uses.iter().filter(|used| *used == var).count() == 1 =>
                    {
                        difference.factors.remove(measure);
                        let sign = self.register(Kind::Sum(difference.clone(), Keep::Sign), None)?;
                        let remainder =
                            self.register(Kind::Sum(difference, Keep::Remainder(factor.abs())), None)?;
                        Some(Condition::All(vec![
                            Condition::Compare(
                                sign,
                                Relation([*factor > 0, true, *factor < 0]),
                                zero.clone(),
                            ),
                            remainder.equals(zero),
                        ]))
                    }
                    _ => Some(Condition::Compare(self.keep(left, None)?, *relation, self.keep(right, None)?)),
                };
            }
            Condition::In(term, set) => (term, set.clone()),
            Condition::Has(term, placement, part) => {
                let anything = |is_open: bool| {
                    Regex::any_of(symbols(self.symbol_count)).repeated(0, (!is_open).then_some(0))
                };
                let [before, after] = [Placement::End, Placement::Start]
                    .map(|open| anything(*placement == open || *placement == Placement::Anywhere));
                (term, Set::Regular(Form::Concat(vec![before, Regex::word(&constant(part)?), after]).into()))
            }
        };
        let [Part::Word(var)] = term[..] else { return None };
        let accepted = Relation([false, false, true]);
        Some(Condition::Compare(
            self.register(
                Kind::Inner(var, (self.inner_automaton)(&set, self.symbol_count)?),
                is_needed.then_some(accepted),
            )?,
            accepted,
            zero,
        ))
    }

    /// The number in terms of registers. Values from `cap` up need not be told apart.
    fn keep(&mut self, number: &Number, cap: Option<i64>) -> Option<Number> {
        let sum = |tracker: &Tracker, number| {
            Linear::of(number).filter(|sum| {
                !sum.factors.is_empty() && sum.factors.keys().all(|measure| tracker.place(measure).is_some())
            })
        };
        if let Some(sum) = sum(self, number) {
            return self.register(Kind::Sum(sum, Keep::All), None);
        }
        let binary = |one: &Symbol, term: &[Part], keep| {
            if let [Part::Word(var)] = term { Some(Kind::Binary(*var, *one, keep)) } else { None }
        };
        match number {
            Number::Constant(_) | Number::Var(_) => Some(number.clone()),
            Number::Count(..) => None,
            Number::Binary(one, term) => self.register(binary(one, term, KeepBinary::UpTo(cap?))?, None),
            Number::Apply(operator, left, right) => match (operator, &**left, sum(self, left), &**right) {
                (Operator::Modulo, _, Some(sum), &Number::Constant(modulus @ 1..=1_000_000)) => {
                    self.register(Kind::Sum(sum, Keep::Remainder(modulus)), None)
                }
                (
                    Operator::Modulo,
                    Number::Binary(one, term),
                    _,
                    &Number::Constant(modulus @ 1..=1_000_000),
                ) => self.register(binary(one, term, KeepBinary::Remainder(modulus))?, None),
                _ => Some(self.keep(left, None)?.apply(*operator, self.keep(right, None)?)),
            },
        }
    }

    /// Forgets what no longer matters, and says whether the thread can still be accepted.
    fn settle(&self, thread: &mut Thread) -> bool {
        self.registers.iter().zip(&mut thread.values).all(|(register, value)| {
            let [can_fall, can_rise] = register.can_move[thread.step as usize];
            match register.kind {
                Kind::Sum(_, Keep::Remainder(modulus)) => *value = value.rem_euclid(modulus),
                Kind::Sum(_, Keep::Sign) if *value > 0 && !can_fall || *value < 0 && !can_rise => {
                    *value = value.signum();
                    return register.needed.holds((*value).cmp(&0));
                }
                Kind::Inner(..) if *value == DEAD.index() as i64 => return register.needed.0[1],
                _ => {}
            }
            true
        })
    }

    /// The state of these threads, and of those that they become by leaving a loop or a word.
    fn number(&mut self, mut pending: Vec<Thread>) -> StateId {
        let mut threads = Vec::new();
        while let Some(mut thread) = pending.pop() {
            if self.settle(&mut thread) {
                let may_leave = matches!(self.steps.get(thread.step as usize), Some(Step::Word(_)))
                    || matches!(self.steps.get(thread.step as usize), Some(Step::Loop(..)))
                        && thread.recent.is_empty();
                pending.extend(may_leave.then(|| Thread {
                    step: thread.step + 1,
                    recent: Word::new(),
                    values: thread.values.clone(),
                }));
                threads.push(thread);
            }
        }
        threads.sort_unstable();
        threads.dedup();
        StateId::new(self.states.number(threads.into()))
    }

    pub(super) fn next(
        &mut self,
        state: StateId,
        symbol: Symbol,
        budget: &mut Budget,
    ) -> Result<StateId, Limit> {
        if let Some(&known) = self.moves.get(&(state, symbol)) {
            return Ok(known);
        }
        let mut moved = Vec::new();
        for thread in self.states.values()[state.index()].clone().iter() {
            budget.spend(4 + self.registers.len())?;
            let mut thread = thread.clone();
            thread.recent.push(symbol);
            let counted = match self.steps.get(thread.step as usize) {
                Some(Step::Symbol(wanted)) if *wanted == symbol => {
                    thread.step += 1;
                    thread.recent.clear();
                    None
                }
                Some(Step::Loop(var, unit)) if unit.starts_with(&thread.recent) => {
                    (unit.len() == thread.recent.len()).then_some((*var, 0))
                }
                Some(Step::Word(var)) => Some((*var, self.window)),
                _ => continue,
            };
            if let Some((var, window)) = counted {
                for (register, value) in self.registers.iter_mut().zip(&mut thread.values) {
                    *value = register.kind.after(*value, var, &thread.recent, budget)?;
                }
                thread.recent.drain(..thread.recent.len().saturating_sub(window));
            }
            moved.push(thread);
        }
        let next = self.number(moved);
        self.moves.insert((state, symbol), next);
        Ok(next)
    }

    pub(super) fn accepts(&mut self, state: StateId, budget: &mut Budget) -> Result<bool, Limit> {
        for thread in self.states.values()[state.index()]
            .iter()
            .filter(|thread| thread.step as usize == self.steps.len())
        {
            let mut values = Values::default();
            for (index, (register, &value)) in self.registers.iter_mut().zip(&thread.values).enumerate() {
                let value = if let Kind::Inner(_, inner) = &mut register.kind {
                    inner.accepts(StateId::new(value as usize), budget)?.into()
                } else {
                    value
                };
                values.numbers.push((Var::new(FIRST_REGISTER + index), value.into()));
            }
            if reading::satisfiable(&self.verdict, &values, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl Kind {
    /// The value after one more copy of the loop, or one more symbol of the word, that `var` stands for.
    fn after(&mut self, value: i64, var: Var, recent: &[Symbol], budget: &mut Budget) -> Result<i64, Limit> {
        let symbol = recent[recent.len() - 1];
        Ok(match self {
            Kind::Sum(sum, _) => {
                let is_met = |measure: &Measure| match measure {
                    Measure::Number(own) => *own == var,
                    Measure::Count(own, counted) => *own == var && recent.ends_with(counted),
                };
                value
                    + sum
                        .factors
                        .iter()
                        .filter(|(measure, _)| is_met(measure))
                        .map(|(_, factor)| factor)
                        .sum::<i64>()
            }
            Kind::Binary(own, one, keep) if *own == var => {
                let doubled = 2 * value + i64::from(symbol == *one);
                match *keep {
                    KeepBinary::Remainder(modulus) => doubled % modulus,
                    KeepBinary::UpTo(cap) => doubled.min(cap),
                }
            }
            Kind::Inner(own, inner) if *own == var => {
                inner.next(StateId::new(value as usize), symbol, budget)?.index() as i64
            }
            _ => value,
        })
    }
}
