//! The DFA of a grammar that is regular for a reason that its rules show.
//!
//! Groups of mutually recursive variables are solved from the bottom up. A group that recurs only on the
//! right, or only on the left, is an automaton over the languages below it (Chomsky, 1959). A group over one
//! letter is regular too (Ginsburg and Rice, 1962). Its words commute, so Newton's iteration applies (Hopkins
//! and Kozen, 1999): every iterate holds only derivable words, and one that repeats is closed under the rules.
//! Any other group has regular parts: read its recursion on one side, over the words found so far on the other.

use rustc_hash::FxHashMap;

use super::Variable;
use super::cnf::Cnf;
use crate::model::alphabet::Symbol;
use crate::model::dfa::Dfa;
use crate::model::graph;
use crate::model::limits::{Budget, Limit};
use crate::model::nfa::Nfa;
use crate::model::state::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Regularity {
    NoSelfEmbedding,
    OneLetter,
}

#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    Right,
    Left,
    OneLetter,
    BothSides,
}

/// The members of a group, and how they recur.
type Group = (Vec<usize>, Recursion);

impl Cnf {
    /// The minimal DFA, or `None` if the grammar has self-embedding over several letters.
    pub(crate) fn to_dfa(
        &self,
        symbols: usize,
        budget: &mut Budget,
    ) -> Result<Option<(Dfa, Regularity)>, Limit> {
        let groups = self.groups();
        let has = |wanted| groups.iter().any(|(_, recursion)| *recursion == wanted);
        if has(Recursion::BothSides) {
            return Ok(None);
        }
        let regularity =
            if has(Recursion::OneLetter) { Regularity::OneLetter } else { Regularity::NoSelfEmbedding };
        Ok(Some((self.solve_groups(&groups, symbols, budget)?, regularity)))
    }

    /// The minimal DFA of some of the grammar's words: those whose recursion changes sides only a few times.
    pub(crate) fn regular_part(&self, symbols: usize, budget: &mut Budget) -> Result<Dfa, Limit> {
        self.solve_groups(&self.groups(), symbols, budget)
    }

    fn solve_groups(&self, groups: &[Group], symbols: usize, budget: &mut Budget) -> Result<Dfa, Limit> {
        let nothing = Nfa::default().minimal_dfa(symbols)?;
        let mut solver = Solver { cnf: self, symbols, budget, languages: vec![nothing; self.len()] };
        let mut used_outside = vec![false; self.len()];
        for (members, _) in groups.iter().rev() {
            let needed = |&member: &usize| member == Cnf::START.index() || used_outside[member];
            let needed: Vec<bool> = members.iter().map(needed).collect();
            for &(left, right) in members.iter().flat_map(|&member| &self.variables[member].pairs) {
                (used_outside[left.index()], used_outside[right.index()]) = (true, true);
            }
            members.iter().zip(needed).for_each(|(&member, needed)| used_outside[member] = needed);
        }
        for (members, recursion) in groups {
            match *recursion {
                Recursion::OneLetter => while solver.solve(members, Recursion::OneLetter, |_| true)? {},
                Recursion::BothSides => {
                    for side in [Recursion::Right, Recursion::Left, Recursion::Right] {
                        solver.solve(members, side, |_| true)?;
                    }
                }
                side => _ = solver.solve(members, side, |member| used_outside[member])?,
            }
        }
        let (mut nfa, start, end) = Nfa::with_ends();
        nfa.add_language(start, &solver.languages[Cnf::START.index()], end);
        nfa.accepting[start.index()] = self.has_empty_word;
        nfa.minimal_dfa(symbols)
    }

    /// The groups from the bottom up.
    fn groups(&self) -> Vec<Group> {
        let edges =
            self.binary_rules().flat_map(|(a, b, c)| [(a.index(), b.index()), (a.index(), c.index())]);
        let mut group_of = vec![usize::MAX; self.len()];
        // Two letters are enough to tell that a variable has more than one.
        let mut letters: Vec<Vec<Symbol>> = vec![Vec::new(); self.len()];
        let mut groups = Vec::new();
        for (group, members) in graph::components(self.len(), edges).into_iter().enumerate() {
            members.iter().for_each(|&member| group_of[member] = group);
            let (mut on_left, mut on_right, mut used) = (false, false, Vec::new());
            for bodies in members.iter().map(|&member| &self.variables[member]) {
                used.extend(&bodies.terminals);
                for (left, right) in &bodies.pairs {
                    on_left |= group_of[left.index()] == group;
                    on_right |= group_of[right.index()] == group;
                    used.extend(letters[left.index()].iter().chain(&letters[right.index()]));
                }
            }
            used.sort_unstable();
            used.dedup();
            used.truncate(2);
            members.iter().for_each(|&member| letters[member].clone_from(&used));
            let recursion = match (on_left, on_right) {
                (false, _) => Recursion::Right,
                (true, false) => Recursion::Left,
                (true, true) if used.len() == 1 => Recursion::OneLetter,
                (true, true) => Recursion::BothSides,
            };
            groups.push((members, recursion));
        }
        groups
    }
}

struct Solver<'a> {
    cnf: &'a Cnf,
    symbols: usize,
    budget: &'a mut Budget,
    /// Words that each variable derives: all of them once its group is solved, unless some group recurs on both sides.
    languages: Vec<Dfa>,
}

impl Solver<'_> {
    /// Solves a group as one automaton, and says whether the language of a `wanted` member grew.
    fn solve(
        &mut self,
        members: &[usize],
        recursion: Recursion,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<bool, Limit> {
        let mut nfa = Nfa::default();
        let exit = nfa.add_state();
        let states: FxHashMap<usize, StateId> =
            members.iter().map(|&member| (member, nfa.add_state())).collect();
        // A left-recursive group is read from the exit towards its members.
        let ends = |head, rest| if recursion == Recursion::Left { (rest, head) } else { (head, rest) };
        for &member in members {
            let (head, bodies) = (states[&member], &self.cnf.variables[member]);
            for &symbol in &bodies.terminals {
                let (from, to) = ends(head, exit);
                nfa.add_path(from, &[symbol], to);
            }
            for &(left, right) in &bodies.pairs {
                let left_state = states.get(&left.index()).filter(|_| recursion != Recursion::Right);
                let right_state = states.get(&right.index()).filter(|_| recursion != Recursion::Left);
                for (rest, beside) in [(right_state, left), (left_state, right)] {
                    if let Some(&rest) = rest {
                        let (from, to) = ends(head, rest);
                        self.embed(&mut nfa, from, beside, to)?;
                    }
                }
                if left_state.is_none() && right_state.is_none() {
                    let ((from, to), middle) = (ends(head, exit), nfa.add_state());
                    self.embed(&mut nfa, from, left, middle)?;
                    self.embed(&mut nfa, middle, right, to)?;
                }
            }
        }
        let mut grew = false;
        for &member in members.iter().filter(|&&member| wanted(member)) {
            let (from, to) = ends(states[&member], exit);
            self.budget.spend(nfa.len())?;
            nfa.starts = vec![from];
            nfa.accepting.fill(false);
            nfa.accepting[to.index()] = true;
            let language = nfa.determinize(self.symbols, self.budget)?.minimize();
            grew |= language != self.languages[member];
            self.languages[member] = language;
        }
        Ok(grew)
    }

    fn embed(&mut self, nfa: &mut Nfa, from: StateId, variable: Variable, to: StateId) -> Result<(), Limit> {
        let language = &self.languages[variable.index()];
        self.budget.spend(language.len() * (self.symbols + 16))?;
        nfa.add_language(from, language, to);
        Ok(())
    }
}
