//! YAML as plain text, lists and maps, with every scalar as it was typed and every key of any shape.

use yaml_rust2::parser::{Event, Parser};

use crate::model::limits;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) value: Value,
    /// Counted from 1.
    pub(crate) line: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Text(String),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

impl Node {
    pub(crate) fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    pub(crate) fn items(&self) -> &[Node] {
        if let Value::List(items) = &self.value { items } else { &[] }
    }

    pub(crate) fn entries(&self) -> &[(Node, Node)] {
        if let Value::Map(entries) = &self.value { entries } else { &[] }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Node> {
        self.entries().iter().find(|(name, _)| name.text() == Some(key)).map(|(_, value)| value)
    }
}

/// Fails with a line and a cause. An alias is the text `*`, so that no file can expand beyond its size.
pub(crate) fn parse(text: &str) -> Result<Node, (usize, String)> {
    let mut parser = Parser::new_from_str(text);
    let mut open: Vec<(usize, Vec<Node>)> = Vec::new();
    loop {
        let (event, marker) =
            parser.next_token().map_err(|error| (error.marker().line(), error.info().to_owned()))?;
        let mut line = marker.line();
        let value = match event {
            Event::Scalar(text, ..) => Value::Text(text),
            Event::Alias(_) => Value::Text("*".into()),
            Event::StreamEnd => Value::Text(String::new()),
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                open.push((line, Vec::new()));
                limits::NESTING.check(open.len()).map_err(|limit| (line, format!("it is past {limit}")))?;
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let nodes;
                (line, nodes) = open.pop().unwrap_or_default();
                if event == Event::SequenceEnd {
                    Value::List(nodes)
                } else {
                    Value::Map(itertools::Itertools::tuples(nodes.into_iter()).collect())
                }
            }
            _ => continue,
        };
        match open.last_mut() {
            Some((_, nodes)) => nodes.push(Node { value, line }),
            None => return Ok(Node { value, line }),
        }
    }
}
