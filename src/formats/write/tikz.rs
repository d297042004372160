//! A picture for TikZ's `automata` library.

use itertools::Itertools;

use super::{Graph, self_contained};
use crate::model::alphabet::Alphabet;
use crate::model::description::Description;

fn formula(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        'ε' => "\\varepsilon{}".into(),
        '∅' => "\\emptyset{}".into(),
        '□' => "\\Box{}".into(),
        '⊔' => "\\sqcup{}".into(),
        '\\' => "\\backslash{}".into(),
        '^' => "\\mbox{\\textasciicircum}".into(),
        '~' => "\\sim{}".into(),
        ' ' => "\\ ".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        _ => c.to_string(),
    });
    format!("${}$", escaped.collect::<String>())
}

pub(crate) fn write(description: &Description, alphabet: &Alphabet) -> Result<String, String> {
    const POINTS_PER_CM: f64 = 45.0;
    let description = self_contained(description, alphabet)?;
    let graph = Graph::of(&description, alphabet).ok_or("only a machine can be written as TikZ")?;
    let mut lines = vec![
        "% Needs \\usetikzlibrary{automata}".to_owned(),
        "\\begin{tikzpicture}[->, auto, every node/.style={align=center}]".to_owned(),
    ];
    for (index, (state, (x, y))) in graph.states.iter().zip(graph.places()).enumerate() {
        let initial = if graph.starts.iter().any(|start| start.index() == index) { ", initial" } else { "" };
        let accepting = if state.accepting { ", accepting" } else { "" };
        lines.push(format!(
            "  \\node[state{initial}{accepting}] (s{index}) at ({:.2}, {:.2}) {{{}}};",
            x / POINTS_PER_CM,
            -y / POINTS_PER_CM,
            formula(&state.name)
        ));
    }
    for arrow in &graph.arrows {
        let shape = if arrow.from == arrow.to { "loop above" } else { "bend left=15" };
        lines.push(format!(
            "  \\path (s{}) edge[{shape}] node {{{}}} (s{});",
            arrow.from,
            arrow.lines.iter().map(|line| formula(line)).join(" \\\\ "),
            arrow.to
        ));
    }
    Ok(lines.join("\n") + "\n\\end{tikzpicture}\n")
}
