//! Classes of symbols, as expressions and the labels of automata write them.

use itertools::Itertools;

use super::reader::Reader;
use crate::model::Span;
use crate::model::alphabet::{Symbol, symbols};

/// The symbols that the inside of `[a-c]` or `[^ab]` stands for.
pub(crate) fn class(reader: &mut Reader, inner: &str, span: Span) -> Vec<Symbol> {
    let alphabet = reader.alphabet;
    let negated = inner.strip_prefix('^').filter(|_| !alphabet.uses('^'));
    let mut rest = negated.unwrap_or(inner);
    let mut members = Vec::new();
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some((_, '-', high)) =
            rest.chars().next_tuple().filter(|&(low, _, high)| low <= high && low.is_alphanumeric())
        {
            length += 1 + high.len_utf8();
            let in_range =
                |name: &str| name.chars().exactly_one().is_ok_and(|only| (c..=high).contains(&only));
            members.extend(symbols(alphabet.len()).filter(|&symbol| in_range(alphabet.name(symbol))));
            if reader.is_inferring {
                (c..=high).take(300).for_each(|member| reader.collect(&member.to_string()));
            } else if !alphabet.names().iter().any(|name| in_range(name)) {
                reader.foreign_symbol(rest, span);
            }
        } else if let Some((symbol, symbol_length)) = alphabet.longest_prefix(rest) {
            members.push(symbol);
            length = symbol_length;
        } else if c != ',' && !c.is_whitespace() {
            length = reader.foreign_symbol(rest, span);
        }
        rest = &rest[length..];
    }
    symbols(alphabet.len()).filter(|symbol| members.contains(symbol) == negated.is_none()).collect()
}
