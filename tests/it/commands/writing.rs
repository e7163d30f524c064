//! Which paths may be written, and where a write ends up.

#[cfg(unix)]
use std::os::unix::fs::symlink;

use crate::harness::Sandbox;
use crate::harness::netlists::line;
use crate::harness::tiny::Tiny;

#[test]
fn routes_are_never_written_over_the_input() {
    let sandbox = Sandbox::with(line(2));
    sandbox.copy_in("watch", ".");
    std::fs::hard_link(sandbox.path("a.txt"), sandbox.path("link.txt")).unwrap();
    for paths in [
        "a.txt ./a.txt",
        "a.txt link.txt",
        "a.txt missing/../a.txt",
        "a.txt missing/deeper/../../a.txt",
        "a.txt a.txt/routes.txt",
        "weighted-cells.nl weighted-cells.grid",
        "weighted-cells.grid weighted-cells.nl",
    ] {
        sandbox.run(&format!("route {paths}")).exits(2).says("the netlist itself");
    }
    sandbox.write("unfinished.txt", "6x4\na (1, 0, 0) (1, 9, 0)");
    sandbox.run("route a.txt mazeroute.toml").exits(2).says("is for settings");
    for other in ["a.txt", "weighted-cells.nl", "weighted-cells.grid", "unfinished.txt"] {
        sandbox.run(&format!("route multi-pin-tree.txt {other}")).exits(2).says("is a netlist and is left alone");
    }
    sandbox.run("route multi-pin-tree.txt missing/../a.txt").exits(2).says("is a netlist and is left alone");
    assert_eq!(sandbox.read("a.txt"), line(2));
    assert!(!sandbox.path("missing").exists());
}

#[test]
fn a_read_only_routes_file_is_refused() {
    let sandbox = Sandbox::with("S.T");
    sandbox.write("a.routes", "handed in");
    let mut permissions = sandbox.path("a.routes").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("a.routes"), permissions).unwrap();
    sandbox.run("route a.txt a.routes").exits(2).says("cannot write a.routes: it is read-only");
    assert_eq!(sandbox.read("a.routes"), "handed in");
}

#[cfg(unix)]
#[test]
fn a_replaced_routes_file_keeps_its_permissions() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::with("S.T");
    sandbox.write("a.routes", "private");
    std::fs::set_permissions(sandbox.path("a.routes"), std::fs::Permissions::from_mode(0o600)).unwrap();
    sandbox.run("route a.txt a.routes").exits(0);
    assert_eq!(sandbox.path("a.routes").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn the_routes_can_be_thrown_away() {
    let sandbox = Sandbox::with("S.T");
    sandbox.run(if cfg!(windows) { "route a.txt NUL" } else { "route a.txt /dev/null" }).exits(0);
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 1);
}

#[test]
fn routes_take_the_place_of_no_folder_and_of_no_other_file_of_a_report() {
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt --report reports").exits(0);
    for folder in ["reports", "new/"] {
        sandbox.run(&format!("route a.txt {folder}")).exits(2).says("it names a folder");
    }
    for file in ["index.html", "a.txt/report.html", "a.txt/layout.svg", "a.txt/result.json"] {
        sandbox.run(&format!("route a.txt reports/{file}")).exits(2).says("holds a report");
    }
    sandbox.run("route a.txt reports/a.txt/routes.txt").exits(0);
}

#[test]
fn routes_take_the_place_of_no_markers() {
    let sandbox = Tiny::across().sandbox();
    sandbox.run("route a.def --report reports").exits(0);
    sandbox.run("route a.def reports/a.def/violations.lyrdb").exits(2).says("holds a report");
}

#[cfg(unix)]
#[test]
fn a_report_replaces_its_own_files_even_if_they_are_read_only() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt --report reports").exits(0);
    let read_only = std::fs::Permissions::from_mode(0o444);
    std::fs::set_permissions(sandbox.path("reports/a.txt/result.json"), read_only).unwrap();
    sandbox.write("a.txt", line(3));
    sandbox.run("route a.txt --report reports").exits(0);
    assert_eq!(sandbox.result("a.txt")["total_cost"], 3);
}

#[test]
fn routes_may_replace_a_file_that_only_resembles_what_is_protected() {
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt new.lef").exits(0);
    assert!(sandbox.read("new.lef").starts_with("a ("));
    sandbox.run("route a.txt new.lef").exits(2).says("names a LEF file");
    for other in
        [r#"{"schema":1,"source":"x"}"#, r#"{"schema":1,"version":"2"}"#, r#"{"a":1,"version":"2","source":"x"}"#]
    {
        sandbox.write("other.json", other);
        sandbox.run("route a.txt other.json").exits(0);
    }
}

#[test]
fn grades_replace_an_empty_file_and_routes_replace_no_grades() {
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt mine").exits(0);
    sandbox.write("sheet", "");
    sandbox.run("grade a.txt mine --csv sheet").exits(0);
    let grades = sandbox.read("sheet");
    sandbox.run("route a.txt sheet").exits(2).says("holds a report or grades");
    assert!(grades.starts_with("submission,") && sandbox.read("sheet") == grades);
}

#[test]
fn a_sheet_of_grades_among_the_submissions_is_not_graded() {
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt in/ann").exits(0);
    for _ in 0..2 {
        sandbox.run("grade a.txt in --csv in/grades.csv").exits(0);
        assert_eq!(sandbox.read("in/grades.csv").lines().count(), 2);
    }
}

#[test]
fn a_report_takes_the_place_of_no_netlist() {
    let sandbox = Sandbox::with(line(2));
    for folder in [".", "a.txt", "missing/../a.txt"] {
        sandbox.run(&format!("route a.txt --report {folder}")).exits(2).says("a.txt is the netlist itself");
    }
    sandbox.write("watch/a.txt", line(2));
    sandbox.run("watch --once").exits(0);
    sandbox.write("reports/a.txt/routes.txt", line(7));
    for command in ["watch --once", "route watch/a.txt --report reports"] {
        sandbox.run(command).exits(2).says("routes.txt is a netlist and is left alone");
    }
    assert_eq!([sandbox.read("a.txt"), sandbox.read("reports/a.txt/routes.txt")], [line(2), line(7)]);
}

#[cfg(unix)]
#[test]
fn a_link_is_judged_by_the_file_that_it_leads_to() {
    use crate::harness::chips::{LIBRARY, two_cells};
    let sandbox = Sandbox::new();
    let files = [
        ("a.def", &*two_cells("")),
        ("pdk/used.txt", LIBRARY),
        ("pdk/unused.lef", LIBRARY),
        ("pdk/settings", "seed = 1"),
        ("lab/mazeroute.toml", "seed = 2"),
    ];
    files.iter().for_each(|(name, content)| sandbox.write(name, content));
    for (link, file) in [("cells.lef", "pdk/used.txt"), ("mazeroute.toml", "pdk/settings"), ("deep", "pdk/x/y")] {
        symlink(file, sandbox.path(link)).unwrap();
    }
    for (file, what) in [
        ("a.def", "a.def, which is the netlist itself"),
        ("pdk/used.txt", "used.txt, which is a LEF file of this design"),
        ("pdk/unused.lef", "unused.lef, which names a LEF file"),
        ("deep/../../unused.lef", "unused.lef, which names a LEF file"),
        ("new.lef", "new.lef, which names a LEF file"),
        ("pdk/settings", "settings, which is for settings"),
        ("lab/mazeroute.toml", "mazeroute.toml, which is for settings"),
        ("out.def", "in a circle"),
    ] {
        symlink(file, sandbox.path("out.def")).unwrap();
        sandbox.run("route a.def out.def").exits(2).says(what);
        std::fs::remove_file(sandbox.path("out.def")).unwrap();
    }
    files.iter().for_each(|(name, content)| assert_eq!(sandbox.read(name), *content));
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through_even_if_it_dangles_or_lies_under_dev() {
    let sandbox = Sandbox::with(line(2));
    let routes = sandbox.run("route a.txt").stdout;
    let shared_memory = tempfile::tempdir_in("/dev/shm").ok();
    for folder in shared_memory.iter().map(|folder| folder.path().to_owned()).chain([sandbox.path("")]) {
        symlink("new/out.txt", folder.join("link")).unwrap();
        for _ in 0..2 {
            crate::harness::finish(sandbox.command("route a.txt").arg(folder.join("link")), "").exits(0);
            assert_eq!(std::fs::read_to_string(folder.join("new/out.txt")).unwrap(), routes);
            assert!(folder.join("link").is_symlink());
        }
    }
}

#[cfg(unix)]
#[test]
fn an_open_descriptor_is_written_to_and_not_replaced() {
    let sandbox = Sandbox::with(line(2));
    let routes = sandbox.run("route a.txt /dev/stdout").exits(0).stdout;
    sandbox.write("log", "before\n");
    for (file, code) in [("log", 0), ("a.txt", 2)] {
        let stdout = std::fs::File::options().append(true).open(sandbox.path(file)).unwrap();
        assert_eq!(
            sandbox.command("route a.txt /dev/stdout -q").stdout(stdout).output().unwrap().status.code(),
            Some(code)
        );
    }
    assert_eq!([sandbox.read("log"), sandbox.read("a.txt")], [format!("before\n{routes}"), line(2)]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_only_resembles_a_descriptor_is_a_file() {
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt fd/1").exits(0);
    assert!(sandbox.read("fd/1").starts_with("a ("));
    // Standard input is the folder itself, so this leads to a file in it.
    let folder = std::fs::File::open(sandbox.path("")).unwrap();
    assert!(sandbox.command("route a.txt /dev/fd/0/new.txt").stdin(folder).output().unwrap().status.success());
    assert_eq!(sandbox.read("new.txt"), sandbox.read("fd/1"));
}

#[test]
fn a_class_is_graded_again_after_a_folder_has_become_a_file_and_the_reverse() {
    let sandbox = Sandbox::with(line(2));
    let routes = sandbox.run("route a.txt").stdout;
    let grade = |submission: &str| {
        let _ = std::fs::remove_dir_all(sandbox.path("in"));
        sandbox.write(&format!("in/{submission}"), &routes);
        sandbox.run("grade a.txt in --report reports")
    };
    for submission in ["bob/routes.txt", "bob", "bob/routes.txt/final/routes.txt", "bob", "bob/routes.txt"] {
        grade(submission).exits(0);
        assert_eq!(sandbox.read(&format!("reports/{submission}/routes.txt")), routes);
    }
    sandbox.write("reports/bob/routes.txt/remarks.md", "Well done");
    grade("bob").exits(2).says("is left alone");
    assert_eq!(sandbox.read("reports/bob/routes.txt/remarks.md"), "Well done");
}

#[test]
fn a_report_goes_where_a_daemon_would_put_it_if_the_watched_folder_is_named() {
    let sandbox = Sandbox::with(line(5));
    sandbox.write("watch/lab1/a.txt", line(2));
    sandbox.write("watch/lab2/a.txt", line(3));
    for netlist in ["watch/lab1/a.txt", "watch/lab2/a.txt", "a.txt"] {
        sandbox.run(&format!("route {netlist} --report reports --watched watch")).exits(0);
    }
    let costs = ["lab1/a.txt", "lab2/a.txt", "a.txt"].map(|place| sandbox.result(place)["total_cost"].as_u64());
    assert_eq!(costs, [2, 3, 5].map(Some));
    assert_eq!(sandbox.run("watch --once").exits(0).stderr, "");

    sandbox.run("route watch/lab1/a.txt --report plain").exits(0);
    assert!(sandbox.path("plain/a.txt/report.html").exists());
    let refused = sandbox.run("route watch/lab2/a.txt --report plain --json").exits(2);
    assert!(refused.json()["changes"].is_null());
    refused.says("watch/lab2/a.txt:1:1: error: its report is not written");
}
