//! The source keeps the layout that `docs/architecture.md` shows.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use petgraph::graph::DiGraph;
use regex::Regex;

/// The text of each module by its path, as in `model::tm::tape`. Comments and tests are left out.
fn modules() -> BTreeMap<String, String> {
    fn add(folder: &Path, prefix: &str, modules: &mut BTreeMap<String, String>) {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_stem().unwrap().to_str().unwrap();
            if ["tests", "testing", "lib", "main"].contains(&name) {
                continue;
            }
            if path.is_dir() {
                add(&path, &format!("{prefix}{name}::"), modules);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = std::fs::read_to_string(&path).unwrap();
                let before_tests = text.lines().take_while(|&line| line != "mod tests {");
                let code: Vec<&str> = before_tests.filter(|line| !line.trim().starts_with("//")).collect();
                let module = format!("{prefix}{name}");
                modules.insert(module.trim_end_matches("::mod").to_owned(), code.join("\n"));
            }
        }
    }
    let mut modules = BTreeMap::new();
    add(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "", &mut modules);
    modules
}

/// The paths that start with `crate`, `super` or `self`, with a list in braces written out.
fn paths(code: &str) -> Vec<String> {
    let path =
        Regex::new(r"\b((?:crate|super|self)(?:::\w+)+|(?:crate|super|self)\b)(?:::\{([^;]*)\};)?").unwrap();
    let mut paths = Vec::new();
    // `pub(in crate::compare)` names a module without using it.
    for found in path.captures_iter(&code.replace("pub(in crate", "pub(")) {
        match found.get(2) {
            Some(list) => {
                let members = list.as_str().split(',').filter_map(|member| member.split_whitespace().next());
                paths.extend(members.map(|member| format!("{}::{member}", &found[1])));
            }
            None if found[1].contains("::") => paths.push(found[1].to_owned()),
            None => {}
        }
    }
    paths
}

/// Each module with each other module that it names.
fn imports(modules: &BTreeMap<String, String>) -> BTreeSet<(&str, &str)> {
    let mut imports = BTreeSet::new();
    for (module, code) in modules {
        for path in paths(code) {
            let mut absolute: Vec<&str> = module.split("::").collect();
            for part in path.split("::") {
                match part {
                    "crate" => absolute.clear(),
                    "super" => _ = absolute.pop(),
                    "self" => {}
                    _ => absolute.push(part),
                }
            }
            let mut prefixes = (1..=absolute.len()).rev().map(|length| absolute[..length].join("::"));
            let (used, _) = prefixes
                .find_map(|prefix| modules.get_key_value(&prefix))
                .unwrap_or_else(|| panic!("{module} must take {path} from the module that defines it"));
            if used != module {
                imports.insert((module.as_str(), used.as_str()));
            }
        }
    }
    assert!(imports.len() > modules.len(), "too few imports were found");
    imports
}

fn folder_of(module: &str) -> &str {
    module.split("::").next().unwrap()
}

/// The folders in the order of the manual's table.
fn documented_folders() -> Vec<&'static str> {
    let rows = include_str!("../docs/architecture.md").lines();
    rows.filter_map(|row| Some(row.strip_prefix("| `")?.split_once("/` |")?.0)).collect()
}

#[test]
fn no_files_import_one_another_in_a_circle() {
    let modules = modules();
    let mut graph = DiGraph::new();
    let nodes: BTreeMap<&str, _> = modules.keys().map(|name| (name.as_str(), graph.add_node(name))).collect();
    for (user, used) in imports(&modules) {
        graph.add_edge(nodes[user], nodes[used], ());
    }
    let groups = petgraph::algo::tarjan_scc(&graph).into_iter().filter(|group| group.len() > 1);
    let circles: Vec<Vec<&String>> =
        groups.map(|group| group.iter().map(|&node| graph[node]).collect()).collect();
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let (modules, folders) = (modules(), documented_folders());
    let real: BTreeSet<&str> = modules.keys().map(|module| folder_of(module)).collect();
    assert_eq!(real, folders.iter().copied().collect());
    let row = |module| folders.iter().position(|&folder| folder == folder_of(module));
    for (user, used) in imports(&modules) {
        assert!(row(used) <= row(user), "{user} uses {used}");
    }
}

#[test]
fn only_the_folders_behind_a_feature_do_input_and_output() {
    let outside =
        Regex::new(r"\b(fs|env|process|net|Instant|SystemTime)::|\b(stdin|stdout|stderr)\(|\be?print(ln)?!");
    let (outside, modules) = (outside.unwrap(), modules());
    let found: BTreeSet<&str> = modules
        .iter()
        .filter(|(_, code)| outside.is_match(code))
        .map(|(module, _)| folder_of(module))
        .collect();
    assert!(found.contains("class"), "the search misses even the files that are opened there");
    assert!(found.is_subset(&BTreeSet::from(["class", "report", "web", "cli"])), "{found:?}");
}
