//! Where each key and string stands in an exercise file, as the TOML parser found them.
//!
//! A key is named by its whole path, as in `target.cfg`, however the file spells that.

use rustc_hash::FxHashMap;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::Diagnostic;
use crate::model::Span;

#[derive(Default)]
pub(crate) struct Places {
    text: String,
    keys: FxHashMap<String, Span>,
    /// By key and content: a string that is the key's value, a member of its array, or a key in its table.
    /// The span includes the quotes.
    strings: FxHashMap<(String, String), Span>,
}

impl Places {
    /// Text that is not TOML has no places.
    pub(super) fn new(text: &str) -> Places {
        let mut places = Places { text: text.to_owned(), ..Places::default() };
        if let Ok(root) = DeTable::parse(text) {
            places.add_table("", root.get_ref());
        }
        places
    }

    fn add_table(&mut self, path: &str, table: &DeTable) {
        for (key, value) in table {
            let name = key.get_ref();
            let inner = if path.is_empty() { name.to_string() } else { format!("{path}.{name}") };
            self.add_string(path, name, key.span().into());
            self.add_value(&inner, value);
            self.keys.insert(inner, key.span().into());
        }
    }

    fn add_value(&mut self, path: &str, value: &Spanned<DeValue>) {
        match value.get_ref() {
            DeValue::String(content) => self.add_string(path, content, value.span().into()),
            DeValue::Table(table) => self.add_table(path, table),
            DeValue::Array(members) => {
                for member in members {
                    self.add_value(path, member);
                }
            }
            _ => {}
        }
    }

    fn add_string(&mut self, path: &str, content: &str, span: Span) {
        self.strings.entry((path.to_owned(), content.to_owned())).or_insert(span);
    }

    /// Where the file sets `key`.
    pub(crate) fn of_key(&self, key: &str) -> Option<Span> {
        self.keys.get(key).copied()
    }

    /// Whether the file has `key` between quotes.
    pub(super) fn is_quoted(&self, key: &str) -> bool {
        self.of_key(key).is_some_and(|span| self.text[span.start..].starts_with(['"', '\'']))
    }

    /// Where the string `content` stands under `key`, with its quotes.
    pub(super) fn of_string(&self, key: &str, content: &str) -> Option<Span> {
        self.strings.get(&(key.to_owned(), content.to_owned())).copied()
    }

    /// Where that string's content starts, unless escapes make the file's spelling of it differ.
    pub(super) fn start_of_content(&self, key: &str, content: &str) -> Option<usize> {
        let span = self.of_string(key, content)?;
        let spelled = &self.text[span.start..span.end];
        let opening_quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| spelled.starts_with(quote));
        let inside = opening_quote.map_or(0, str::len);
        Some(span.start + inside + spelled[inside..].find(content)?)
    }

    /// Gives a diagnostic its line, column and excerpt, if there is a place.
    pub(crate) fn locate(&self, diagnostic: Diagnostic, place: Option<Span>) -> Diagnostic {
        diagnostic.at(place.unwrap_or_default(), &self.text)
    }
}
