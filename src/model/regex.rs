//! Regular expressions, and their automata.

use super::Span;
use super::alphabet::Symbol;
use super::nfa::Nfa;
use super::state::StateId;

#[derive(Clone, Debug)]
pub(crate) struct Regex {
    pub(crate) form: Form,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Symbol(Symbol),
    /// ∅ when it has no parts.
    Union(Vec<Regex>),
    /// ε when it has no parts.
    Concat(Vec<Regex>),
    Repeat {
        inner: Box<Regex>,
        min: usize,
        max: Option<usize>,
    },
}

impl From<Form> for Regex {
    fn from(form: Form) -> Regex {
        Regex { form, span: Span::default() }
    }
}

impl Regex {
    pub(crate) fn word(word: &[Symbol]) -> Regex {
        Form::Concat(word.iter().map(|&symbol| Form::Symbol(symbol).into()).collect()).into()
    }

    pub(crate) fn any_of(symbols: impl IntoIterator<Item = Symbol>) -> Regex {
        Form::Union(symbols.into_iter().map(|symbol| Form::Symbol(symbol).into()).collect()).into()
    }

    pub(crate) fn repeated(self, min: usize, max: Option<usize>) -> Regex {
        Regex { span: self.span, form: Form::Repeat { inner: Box::new(self), min, max } }
    }

    /// The number of nodes once every exponent is written out.
    pub(crate) fn expanded_size(&self) -> usize {
        match &self.form {
            Form::Symbol(_) => 1,
            Form::Union(parts) | Form::Concat(parts) => {
                parts.iter().map(Regex::expanded_size).fold(1, usize::saturating_add)
            }
            Form::Repeat { inner, min, max } => {
                inner.expanded_size().saturating_mul(max.unwrap_or(*min).max(1)).saturating_add(1)
            }
        }
    }

    pub(crate) fn to_nfa(&self) -> Nfa {
        let (mut nfa, start, end) = Nfa::with_ends();
        self.connect(&mut nfa, start, end);
        nfa
    }

    /// Adds paths from `from` to `to`. It adds no move into `from` or out of `to`, so callers may share both.
    fn connect(&self, nfa: &mut Nfa, from: StateId, to: StateId) {
        match &self.form {
            Form::Symbol(symbol) => nfa.add_path(from, &[*symbol], to),
            Form::Union(parts) => parts.iter().for_each(|part| part.connect(nfa, from, to)),
            Form::Concat(parts) => match parts.split_last() {
                Some((last, before)) => {
                    let middle = before.iter().fold(from, |at, part| part.extend(nfa, at));
                    last.connect(nfa, middle, to);
                }
                None => nfa.add_path(from, &[], to),
            },
            Form::Repeat { inner, min, max } => {
                let mut at = from;
                for copies in 0..max.unwrap_or((*min).max(1)) {
                    if copies >= *min {
                        nfa.add_path(at, &[], to);
                    }
                    at = if max.is_none() && copies + 1 >= *min {
                        inner.extend_once_or_more(nfa, at)
                    } else {
                        inner.extend(nfa, at)
                    };
                }
                nfa.add_path(at, &[], to);
            }
        }
    }

    fn extend(&self, nfa: &mut Nfa, from: StateId) -> StateId {
        let end = nfa.add_state();
        self.connect(nfa, from, end);
        end
    }

    fn extend_once_or_more(&self, nfa: &mut Nfa, from: StateId) -> StateId {
        let entry = nfa.add_state();
        nfa.add_path(from, &[], entry);
        let end = self.extend(nfa, entry);
        nfa.add_path(end, &[], entry);
        end
    }
}
