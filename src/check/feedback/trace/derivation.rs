//! The trace of a grammar: a derivation, and its tree.

use itertools::Itertools;

use super::{MOST_STEPS, Step, Trace, Tracer, Tree};
use crate::model::grammar::{Grammar, Item, earley, show_items};

impl Tracer<'_> {
    pub(super) fn derivation(&self, forms: impl Iterator<Item = Vec<Item>>, names: &[String]) -> Trace {
        let step = |(index, form): (usize, Vec<Item>)| Step {
            text: format!(
                "{}{}",
                if index == 0 { "" } else { "⇒ " },
                show_items(&form, names, self.alphabet)
            ),
            ..Step::default()
        };
        let steps = forms.take(MOST_STEPS).enumerate().map(step).collect_vec();
        let ending = if steps.len() == MOST_STEPS {
            "… and so on, until the word is derived"
        } else {
            "so the grammar derives the word"
        };
        Trace { steps, ending: ending.into(), tree: None }
    }

    pub(super) fn grammar(&self, grammar: &Grammar) -> Option<Trace> {
        const MOST_NODES: usize = 150;
        if self.is_accepted {
            let rules = earley::derivations(grammar, self.word, 1).ok()?.pop()?;
            let tree = (rules.len() <= MOST_NODES).then(|| self.tree(grammar, &mut rules.iter())).flatten();
            return Some(Trace { tree, ..self.derivation(grammar.leftmost_forms(&rules), &grammar.names) });
        }
        let useful = grammar.clone().without_useless();
        let whole = if self.word.is_empty() {
            format!("{} does not derive ε", grammar.names[grammar.start.index()])
        } else {
            "the grammar derives words that start like this one, but none that ends here".into()
        };
        Some(Trace::saying(match useful.rules[..] {
            [] => "the grammar derives no word at all: every derivation keeps a variable for ever".into(),
            _ => self.stuck(
                earley::viable_prefix(&useful, self.word).ok()?,
                &whole,
                "the grammar derives no word that starts with",
                "no word of the grammar goes on with",
            ),
        }))
    }

    fn tree(&self, grammar: &Grammar, rules: &mut std::slice::Iter<usize>) -> Option<Tree> {
        let rule = &grammar.rules[*rules.next()?];
        let leaf = |label: &str| Some(Tree { label: label.to_owned(), children: Vec::new() });
        let child = |item: &Item| {
            item.terminal()
                .map_or_else(|| self.tree(grammar, rules), |symbol| leaf(self.alphabet.name(symbol)))
        };
        let children = if rule.body.is_empty() {
            vec![leaf("ε")?]
        } else {
            rule.body.iter().map(child).collect::<Option<_>>()?
        };
        Some(Tree { label: grammar.names[rule.head.index()].clone(), children })
    }
}
