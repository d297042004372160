//! A description with the forms that comparisons need, each made at most once and only on demand.
//!
//! A target is shared by all the threads that grade a class. Every form depends only on the description and its
//! own budgets, so it does not matter which answer asks first.

use std::sync::{Arc, OnceLock, PoisonError, RwLock, RwLockReadGuard};

use super::slices::grammar::GrammarSlices;
use super::slices::walk::Unrolling;
use super::slices::{Slices, Source, Threads};
use super::{Depth, Method};
use crate::model::alphabet::Symbol;
use crate::model::description::Description;
use crate::model::dfa::Dfa;
use crate::model::grammar::Grammar;
use crate::model::grammar::cnf::Cnf;
use crate::model::grammar::regular::Regularity;
use crate::model::limits::{Budget, Limit};
use crate::model::nfa::Nfa;
use crate::model::tm::simulator::Goal;

/// The work that may go into showing that a grammar is regular.
const REGULARITY_WORK: u64 = 4_000_000;

pub(crate) struct Regular {
    pub(crate) dfa: Arc<Dfa>,
    /// Why the description has a DFA.
    pub(crate) method: Method,
}

pub(crate) struct Language {
    pub(crate) description: Arc<Description>,
    pub(crate) symbol_count: usize,
    pub(crate) depth: Depth,
    goal: Goal,
    threads: Threads,
    regular: OnceLock<Result<Option<Regular>, Limit>>,
    cnf: OnceLock<Result<Option<Cnf>, Limit>>,
    slices: OnceLock<RwLock<Slices>>,
}

impl Language {
    /// A language that one check uses.
    pub(crate) fn new(description: impl Into<Arc<Description>>, symbol_count: usize, depth: Depth) -> Language {
        Language {
            description: description.into(),
            symbol_count,
            depth,
            goal: Goal::Language,
            threads: Threads::All,
            regular: OnceLock::new(),
            cnf: OnceLock::new(),
            slices: OnceLock::new(),
        }
    }

    /// Lets many checks use this language at once.
    pub(crate) fn shared(self) -> Language {
        Language { threads: Threads::One, ..self }
    }

    /// Makes a machine's slices record where it does not halt.
    pub(crate) fn watching_for_loops(self) -> Language {
        Language { goal: Goal::Halting, ..self }
    }

    fn nfa(&self) -> Option<Nfa> {
        match &*self.description {
            Description::Automaton(automaton) => Some(automaton.to_nfa()),
            Description::Regex(regex) => Some(regex.to_nfa()),
            _ => None,
        }
    }

    /// The minimal DFA, where the language can be shown regular. An error means that it is, but too large.
    pub(crate) fn try_regular(&self) -> Result<Option<&Regular>, Limit> {
        let regular = self.regular.get_or_init(|| {
            if let Some(nfa) = self.nfa() {
                return Ok(Some(Regular { dfa: nfa.minimal_dfa(self.symbol_count)?.into(), method: Method::MinimalDfa }));
            }
            let solved = self.cnf().and_then(|cnf| cnf.to_dfa(self.symbol_count, &mut Budget::of(REGULARITY_WORK)).ok()?);
            Ok(solved.map(|(dfa, regularity)| Regular {
                dfa: dfa.into(),
                method: match regularity {
                    Regularity::NoSelfEmbedding => Method::NoSelfEmbedding,
                    Regularity::OneLetter => Method::OneLetter,
                },
            }))
        });
        regular.as_ref().map(Option::as_ref).map_err(|&limit| limit)
    }

    pub(crate) fn dfa(&self) -> Option<&Arc<Dfa>> {
        self.try_regular().ok().flatten().map(|regular| &regular.dfa)
    }

    fn try_cnf(&self) -> &Result<Option<Cnf>, Limit> {
        self.cnf.get_or_init(|| match &*self.description {
            Description::Cfg(grammar) => grammar.to_cnf().map(Some),
            Description::Pda(pda) => pda.to_grammar()?.to_cnf().map(Some),
            Description::Automaton(_) | Description::Regex(_) => match self.dfa().filter(|dfa| dfa.len() <= 500) {
                Some(dfa) => Grammar::from_dfa(dfa).to_cnf().map(Some),
                None => self.nfa().map(|nfa| Grammar::from_nfa(&nfa).to_cnf()).transpose(),
            },
            Description::Tm(_) => Ok(None),
        })
    }

    /// A grammar, where the language is known to be context-free.
    pub(crate) fn cnf(&self) -> Option<&Cnf> {
        self.try_cnf().as_ref().ok()?.as_ref()
    }

    /// The slices, made up to `length` if they go that far. Drop the guard before asking any language for more.
    pub(crate) fn slices_to(&self, length: usize) -> RwLockReadGuard<'_, Slices> {
        let lock = self.slices.get_or_init(|| RwLock::new(Slices::new(self.source(), self.symbol_count, self.depth)));
        let read = || lock.read().unwrap_or_else(PoisonError::into_inner);
        let slices = read();
        if slices.by_length.len() > length || slices.ended_by.is_some() {
            return slices;
        }
        drop(slices);
        lock.write().unwrap_or_else(PoisonError::into_inner).extend_to(length);
        read()
    }

    /// Makes the slice of `length`, or gives the limit that stood in the way.
    pub(crate) fn reach(&self, length: usize) -> Result<(), Limit> {
        let slices = self.slices_to(length);
        slices.ended_by.filter(|_| slices.by_length.len() <= length).map_or(Ok(()), Err)
    }

    fn source(&self) -> Source {
        if let Some(dfa) = self.dfa() {
            return Source::Dfa(Unrolling::new(dfa.clone()));
        }
        match self.try_cnf() {
            Ok(Some(cnf)) => Source::Grammar(GrammarSlices::new(cnf)),
            Ok(None) => Source::machine(self.description.clone(), self.goal, self.threads),
            Err(limit) => Source::Unavailable(*limit),
        }
    }

    /// Tests a word by the fastest means.
    pub(crate) fn accepts(&self, word: &[Symbol], budget: &mut Budget) -> Result<bool, Limit> {
        budget.spend(word.len())?;
        match (self.dfa(), &*self.description) {
            (Some(dfa), _) => Ok(dfa.accepts(word)),
            (None, Description::Tm(tm)) => {
                let simulator = crate::model::tm::simulator::Simulator::new(tm, Goal::Language);
                let run = simulator.run(word, 0, budget.left().min(crate::model::limits::RUN_STEPS.value));
                budget.spend(run.steps as usize + tm.states.len() * tm.cell_names.len())?;
                run.end.outcome().accepted()
            }
            (None, description) => match self.cnf() {
                Some(cnf) => cnf.accepts(word, budget),
                None => description.test(word).accepted(),
            },
        }
    }
}
