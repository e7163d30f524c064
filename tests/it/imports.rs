//! Imports point one way, between folders and between the files of a folder.

use std::collections::{BTreeMap, BTreeSet};

use pathfinding::directed::strongly_connected_components::strongly_connected_components;

use crate::harness::project_file;

/// Each module by its path from the crate's root, with the paths that it imports.
fn imports() -> Vec<(Vec<String>, Vec<Vec<String>>)> {
    let files = walkdir::WalkDir::new(project_file("src")).into_iter().map(Result::unwrap);
    let modules = files.filter(|file| file.file_type().is_file()).map(|file| {
        let path = file.relative_path().with_extension("");
        let module: Vec<_> = path.iter().map(|part| part.display().to_string()).filter(|part| part != "mod").collect();
        let text = std::fs::read_to_string(file.path()).unwrap();
        let used = text.lines().filter_map(|line| {
            let mut parts = line.strip_prefix("use ")?.trim_end_matches(';').split("::").map(str::to_owned);
            match parts.next()?.as_str() {
                "crate" => Some(parts.collect()),
                "super" => Some(module[..module.len() - 1].iter().cloned().chain(parts).collect()),
                _ => None,
            }
        });
        let used = used.collect();
        (module, used)
    });
    modules.collect()
}

#[test]
fn no_two_modules_of_a_folder_import_each_other() {
    let mut edges = BTreeMap::<String, BTreeSet<String>>::new();
    for (module, used) in imports() {
        for other in used {
            let shared = module.iter().zip(&other).take_while(|(a, b)| a == b).count();
            if let (Some(from), Some(to)) = (module.get(..=shared), other.get(..=shared)) {
                edges.entry(from.join("/")).or_default().insert(to.join("/"));
            }
        }
    }
    assert!(edges["router/grid/path"].contains("router/grid/graph"), "the imports were not found");
    let modules: Vec<_> = edges.keys().cloned().collect();
    let mut circles = strongly_connected_components(&modules, |module| edges.get(module).cloned().unwrap_or_default());
    circles.retain(|circle| circle.len() > 1);
    assert_eq!(circles, [[""; 0]; 0]);
}

#[test]
fn the_model_the_router_and_the_checker_know_no_format() {
    for (module, used) in imports().iter().filter(|(module, _)| ["model", "router", "check"].contains(&&*module[0])) {
        assert!(used.iter().all(|path| path[0] != "formats"), "{module:?}");
    }
}
