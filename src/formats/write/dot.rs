//! Graphviz DOT.

use super::{Graph, self_contained};
use crate::model::alphabet::Alphabet;
use crate::model::description::Description;

pub(crate) fn write(description: &Description, alphabet: &Alphabet) -> Result<String, String> {
    let description = self_contained(description, alphabet)?;
    let graph = Graph::of(&description, alphabet).ok_or("only a machine can be written as DOT")?;
    let escape = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut lines = vec!["digraph {".to_owned(), "  rankdir=LR".to_owned()];
    for (index, state) in graph.states.iter().enumerate() {
        lines.push(format!(
            "  {index} [label=\"{}\", shape={}]",
            escape(&state.name),
            if state.accepting { "doublecircle" } else { "circle" }
        ));
    }
    lines.extend(
        graph
            .starts
            .iter()
            .map(|start| format!("  start{0} [shape=point]\n  start{0} -> {0}", start.index())),
    );
    lines.extend(graph.arrows.iter().map(|arrow| {
        format!(
            "  {} -> {} [label=\"{}\"]",
            arrow.from,
            arrow.to,
            escape(&arrow.lines.join("\n")).replace('\n', "\\n")
        )
    }));
    Ok(lines.join("\n") + "\n}\n")
}
