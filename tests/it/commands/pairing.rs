//! What each file in a watched folder is taken for: a netlist, routes for a netlist beside it, or neither.

use serde_json::Value;

use crate::harness::Sandbox;

const NETLIST: &str = "4x3\nlayers 1\na (1, 0, 0) (1, 2, 0)\nb (1, 0, 2) (1, 1, 2)\n";
const ROUTES: &str = "a (1, 0, 0) (1, 1, 0) (1, 2, 0)\nb (1, 0, 2) (1, 1, 2)\n";
/// These two also read as netlists without a header. Only the first names a net of [`NETLIST`].
const WITH_GAP: &str = "a (1, 0, 0) (1, 2, 0)\n";
const OTHER_NET: &str = "z (1, 0, 1) (1, 2, 1)\n";

/// Saves the files, and runs the daemon once.
fn save(sandbox: &Sandbox, files: &[(&str, &str)]) {
    files.iter().for_each(|(name, content)| sandbox.write(&format!("watch/{name}"), content));
    sandbox.run("watch --once --size 4x3 --effort fast");
}

fn folder_of(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    save(&sandbox, files);
    sandbox
}

/// `nothing`, `netlist`, `unpaired`, or `routes for NAME`.
fn taken_for(sandbox: &Sandbox, name: &str) -> String {
    let result = sandbox.result(name);
    let source = result["source"].as_str().unwrap_or_default().rsplit(['/', '\\']).next().unwrap();
    match &result["checked"] {
        _ if result.is_null() => "nothing".to_owned(),
        _ if result["diagnostics"][0]["message"].as_str().is_some_and(|why| why.starts_with("these ")) => {
            "unpaired".to_owned()
        }
        Value::Null => "netlist".to_owned(),
        _ => format!("routes for {source}"),
    }
}

#[test]
fn temporary_files_are_passed_over_but_not_names_that_only_resemble_theirs() {
    let temporary = ["4913", "5036", "sedA1b2C3", "~$lab.txt", "lab.tmp.77", "lab.txt~", "lab.bak", "lab.part", ".lab"];
    let real = ["4914", "6020", "sediments", "sed-A.txt", "sedA1b2C34", "redA1b2C3", "lab.tmp.txt"];
    let sandbox = folder_of(&temporary.iter().chain(&real).map(|&name| (name, "S.T")).collect::<Vec<_>>());
    temporary.iter().for_each(|name| assert_eq!(taken_for(&sandbox, name), "nothing", "{name}"));
    real.iter().for_each(|name| assert_eq!(taken_for(&sandbox, name), "netlist", "{name}"));
}

#[test]
fn only_a_netlist_competes_for_the_routes_beside_it() {
    let sandbox = Sandbox::new();
    for rival in ["lab.bak", "lab.part", ".lab.txt", "lab.def", "lab.lef", "lab.in/inner.md"] {
        sandbox.write(&format!("watch/{rival}"), NETLIST);
    }
    sandbox.write("watch/lab.net", "These are my notes on the lab.");
    sandbox.write("watch/lab.nets", ROUTES);
    sandbox.write("watch/mazeroute.toml", "layers = 1\n");
    sandbox.write("watch/lab_out.net", "1 2 3\n4\n");
    sandbox.write("watch/lab_result.txt", OTHER_NET);
    save(&sandbox, &[("lab.txt", NETLIST), ("lab.out", ROUTES), ("routes.txt", ROUTES)]);
    for routes in ["lab.out", "lab.nets", "routes.txt"] {
        assert_eq!(taken_for(&sandbox, routes), "routes for lab.txt", "{routes}");
    }
}

#[test]
fn a_grid_file_is_half_of_its_netlist_and_no_rival_to_it() {
    let files =
        [("p.grid", "2 1 0 5\n1 1\n1 1\n"), ("p.nl", "1\n1 1 0 0 1 1 0\n"), ("p.out", "1\n1\n1 0 0\n1 1 0\n0\n")];
    assert_eq!(taken_for(&folder_of(&files), "p.out"), "routes for p.nl");
}

#[test]
fn an_ending_of_a_netlist_format_outweighs_the_content() {
    let with_routes = ["lab_out.def", "lab_out.nl", "lab.routes.grid"].map(|name| (name, ROUTES));
    let empty = ["empty.def", "empty.maze", "empty.log"].map(|name| (name, ""));
    let sandbox = folder_of(&[&with_routes[..], &empty, &[("lab.txt", NETLIST)]].concat());
    for netlist in ["lab_out.def", "lab_out.nl", "empty.def", "empty.maze"] {
        assert_eq!(taken_for(&sandbox, netlist), "netlist", "{netlist}");
    }
    for other in ["lab.routes.grid", "empty.log"] {
        assert_eq!(taken_for(&sandbox, other), "nothing", "{other}");
    }
}

#[test]
fn a_grid_file_alone_is_no_netlist_and_an_empty_file_alone_is_no_routes() {
    let sandbox = folder_of(&[("p.grid", NETLIST), ("lab.out", "")]);
    assert_eq!(["p.grid", "lab.out"].map(|name| taken_for(&sandbox, name)), ["nothing"; 2]);
}

#[test]
fn a_netlist_that_is_named_like_routes_counts_if_no_other_has_the_name() {
    let sandbox = folder_of(&[("lab_result.txt", WITH_GAP), ("other.txt", NETLIST), ("lab.out", ROUTES)]);
    assert_eq!(taken_for(&sandbox, "lab.out"), "routes for lab_result.txt");
}

#[test]
fn in_a_copy_of_a_report_only_the_reports_own_files_are_passed_over() {
    let sandbox = Sandbox::with(NETLIST);
    sandbox.run("route a.txt --report watch").exits(0);
    // Its page alone shows that the folder is a report's.
    std::fs::remove_file(sandbox.path("watch/a.txt/.record.json")).unwrap();
    // With a gap, the report's routes read as a netlist.
    save(&sandbox, &[("a.txt/routes.txt", WITH_GAP), ("a.txt/mine.txt", NETLIST), ("a.txt/routes.out", ROUTES)]);
    for (name, expected) in [("routes.txt", "nothing"), ("mine.txt", "netlist"), ("routes.out", "routes for mine.txt")]
    {
        assert_eq!(taken_for(&sandbox, &format!("a.txt/{name}")), expected, "{name}");
    }
}

#[test]
fn a_log_that_is_sent_into_the_watched_folder_is_no_netlist() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/log.txt", NETLIST);
    let log = std::fs::File::options().append(true).open(sandbox.path("watch/log.txt")).unwrap();
    assert!(sandbox.command("watch --once").stderr(log).output().unwrap().status.success());
    assert_eq!(taken_for(&sandbox, "log.txt"), "nothing");
}

#[test]
fn a_file_that_reads_both_ways_is_routes_only_if_its_name_and_its_nets_agree() {
    for (name, content, expected) in [
        ("lab.out", WITH_GAP, "routes for lab.txt"),
        ("lab.out", "a (1, 0, 2) (1, 3, 2)\n", "routes for lab.txt"),
        ("lab.out", OTHER_NET, "netlist"),
        ("routes.txt", WITH_GAP, "netlist"),
        ("lab.in", WITH_GAP, "netlist"),
        ("lab.out", &NETLIST.replace("4x3", "5x3"), "netlist"),
        ("lab.out", &NETLIST.replace("4x3", "1x1"), "netlist"),
    ] {
        assert_eq!(taken_for(&folder_of(&[("lab.txt", NETLIST), (name, content)]), name), expected, "{name}");
    }
}

#[test]
fn unclear_text_is_routes_if_it_lists_the_nets_or_is_named_after_the_netlist() {
    let excuses = "Sorry, the net a could not be routed\nand the net b could not be routed\n";
    for (name, content, expected) in [
        ("routes.log", excuses, "routes for lab.txt"),
        ("routes.log", "", "nothing"),
        ("lab.out", "", "routes for lab.txt"),
        ("lab.log", "", "nothing"),
        ("other.log", ROUTES, "nothing"),
        ("other.out", ROUTES, "unpaired"),
    ] {
        assert_eq!(taken_for(&folder_of(&[("lab.txt", NETLIST), (name, content)]), name), expected, "{name}");
    }
}

#[test]
fn a_file_stays_what_it_was_until_its_content_says_otherwise() {
    let wordy = "The route of the net a has the cell (1, 3, 2), and then the router gave up on it for good.\n";
    for (name, first, second, expected) in [
        ("lab.log", ROUTES, "", "routes for lab.txt"),
        ("routes.txt", ROUTES, WITH_GAP, "routes for lab.txt"),
        ("lab.net", ROUTES, WITH_GAP, "routes for lab.txt"),
        ("lab.out", ROUTES, OTHER_NET, "netlist"),
        ("lab.out", "S.T", "", "netlist"),
        ("draft", "S.T", "", "netlist"),
        ("lab.out", "S.T", wordy, "routes for lab.txt"),
        ("routes.txt", "S.T", wordy, "netlist"),
    ] {
        let sandbox = folder_of(&[("lab.txt", NETLIST), (name, first)]);
        let before = sandbox.result(name);
        save(&sandbox, &[(name, second)]);
        assert_ne!(sandbox.result(name), before, "{name}: {second}");
        assert_eq!(taken_for(&sandbox, name), expected, "{name}: {second}");
    }
}

#[test]
fn routes_stay_routes_while_their_netlist_is_broken_but_not_once_it_is_gone() {
    let sandbox = folder_of(&[("lab.txt", NETLIST), ("lab.out", WITH_GAP)]);
    save(&sandbox, &[("lab.txt", "4x3\na (1, 9, 9)")]);
    assert_eq!(taken_for(&sandbox, "lab.out"), "routes for lab.txt");
    std::fs::remove_file(sandbox.path("watch/lab.txt")).unwrap();
    save(&sandbox, &[]);
    assert_eq!(taken_for(&sandbox, "lab.out"), "netlist");
}

#[test]
fn routes_that_fit_many_netlists_name_the_first_four() {
    let sandbox = Sandbox::new();
    ["a", "b", "c", "d"].iter().for_each(|name| sandbox.write(&format!("{name}.txt"), NETLIST));
    sandbox.write("routes.txt", ROUTES);
    sandbox.run("check routes.txt").exits(2).says("`a.txt` or `b.txt` or `c.txt` or `d.txt`\n");
    sandbox.write("e.txt", NETLIST);
    sandbox.run("check routes.txt").exits(2).says("`d.txt` or 1 more");
}

#[test]
fn of_a_students_two_files_the_one_with_the_pins_of_the_case_is_graded() {
    let sandbox = Sandbox::new();
    sandbox.write("cases/lab.txt", NETLIST.replace("4x3", "9x9"));
    sandbox.write("in/ann/draft/lab.out", "a (1, 5, 5) (1, 6, 5) (1, 7, 5)\n");
    sandbox.write("in/ann/final/lab.out", ROUTES);
    assert_eq!(sandbox.run("grade cases in --json").exits(0).json()["submissions"][0]["total_cost"], 3);
}
