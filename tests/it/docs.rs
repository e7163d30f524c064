//! Runs what the docs show. A `netlist` block must route. A `grid` block before it is its `.grid`
//! file, a `routes` block after it is its output, and a `toml` block is a config.

use std::fs;

use crate::harness::{Sandbox, project_file};

#[test]
fn the_netlists_and_configs_in_the_docs_work() {
    let pages = fs::read_dir(project_file("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project_file("README.md")]);
    let mut netlists = 0;
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        let (mut sandbox, mut name, mut routes) = (Sandbox::new(), "a.txt", String::new());
        for (kind, block) in text.split("```").skip(1).step_by(2).filter_map(|fenced| fenced.split_once('\n')) {
            match kind {
                "grid" => {
                    sandbox.write("a.grid", block);
                    name = "a.nl";
                }
                "netlist" => {
                    sandbox.write(name, block);
                    routes = sandbox.run(&format!("route {name}")).exits(0).stdout;
                    (sandbox, name, netlists) = (Sandbox::new(), "a.txt", netlists + 1);
                }
                "routes" => assert_eq!(routes, block, "{}", page.display()),
                "toml" => {
                    let configured = Sandbox::with("4x4\na (1, 0, 0) (1, 3, 3)");
                    configured.write("mazeroute.toml", block);
                    configured.run("route a.txt").exits(0);
                }
                _ => {}
            }
        }
    }
    assert!(netlists >= 6, "only {netlists} netlists were found");
}
