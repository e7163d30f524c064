//! Grading a class.

use serde_json::json;

use crate::harness::{Sandbox, column};

const STRAIGHT: &str = "a (0, 0) (1, 0) (2, 0)\n";
const OTHER: &str = "b (0, 2) (1, 2)\n";

fn class() -> Sandbox {
    let sandbox = Sandbox::with("4x4\nlayers 1\na (0, 0) (2, 0)\nb (0, 2) (1, 2)\n");
    for (name, routes) in [
        ("best/routes.txt", [STRAIGHT, OTHER]),
        ("detour/routes.txt", ["a (0, 0) (0, 1) (1, 1) (2, 1) (2, 0)\n", OTHER]),
        ("equal/routes.txt", [OTHER, STRAIGHT]),
        ("=gap.txt", ["a (0, 0) (2, 0)\n", OTHER]),
        ("half.txt", [STRAIGHT, "b could not be routed"]),
        ("cut-short.txt", [STRAIGHT, "b (0, "]),
        (".hidden/routes.txt", ["", ""]),
    ] {
        sandbox.write(&format!("in/{name}"), routes.concat());
    }
    sandbox
}

#[test]
fn a_class_is_ranked_and_no_bad_submission_stops_it() {
    let sandbox = class();
    let table = sandbox.run("grade a.txt in --csv in/grades.csv").exits(1).says("3 legal, 1 partial").stdout;
    assert!(
        table.lines().nth(3).unwrap().split_whitespace().eq("3 detour/routes.txt legal 2/2 5 +66.67% 0".split(' '))
    );
    let expected = [
        "submission,status,rank,nets_routed,nets_total,total_cost,vias,violations,reference_nets_routed,reference_cost,",
        "best/routes.txt,legal,1,2,2,3,0,0,2,3,0,",
        "equal/routes.txt,legal,1,2,2,3,0,0,2,3,0,",
        "detour/routes.txt,legal,3,2,2,5,0,0,2,3,66.67,",
        "half.txt,partial,4,1,2,2,0,0,2,3,,",
        "'=gap.txt,illegal,,1,2,1,0,1,2,3,,",
        "cut-short.txt,unreadable,,0,2,,,0,2,3,,",
    ];
    let csv = sandbox.read("in/grades.csv");
    assert_eq!(csv.lines().count(), expected.len());
    csv.lines().zip(expected).for_each(|(line, start)| assert!(line.starts_with(start), "{line}"));
    assert_eq!(sandbox.run("grade a.txt in --csv in/grades.csv").stdout, table);
}

#[test]
fn files_of_one_name_in_several_folders_stay_apart() {
    let result = class().run("grade a.txt in/detour in/best --json").exits(0).json();
    let names = [0, 1].map(|rank| result["submissions"][rank]["submission"].as_str().unwrap().replace('\\', "/"));
    assert_eq!(names, ["in/best/routes.txt", "in/detour/routes.txt"]);
    assert_eq!(result["reference"], json!({"nets_total": 2, "nets_routed": 2, "total_cost": 3, "optimal": true}));
}

#[test]
fn only_the_netlist_and_the_outputs_can_fail_the_run() {
    let sandbox = class();
    assert!(sandbox.run("grade a.txt in/best missing.txt").exits(1).stdout.contains("unreadable"));
    sandbox.run("grade missing.txt in").exits(2).says("missing.txt");
    sandbox.write("notes", "Ask Bob");
    assert!(sandbox.run("grade a.txt in --csv notes/grades.csv").exits(2).stdout.contains("legal"));
    for netlist in ["a.txt", "missing/../a.txt", "a.txt/grades.csv"] {
        sandbox.run(&format!("grade a.txt in --csv {netlist}")).exits(2).says("is the netlist itself");
    }
    for other in ["in/half.txt", "missing/../in/half.txt", "notes"] {
        sandbox.run(&format!("grade a.txt in --csv {other}")).exits(2).says("is left alone");
    }
}

#[test]
fn json_cannot_steer_the_terminal() {
    let sandbox = Sandbox::with("4x4\na\u{9b}2J (1, 0, 0) (1, 1, 0)\n");
    for command in ["check a.txt --json", "grade a.txt missing\u{9b}2J --json"] {
        let json = sandbox.run(command).stdout;
        assert!(json.contains("\\u009b2J") && !json.contains('\u{9b}'), "{json}");
    }
}

#[test]
fn each_submission_gets_the_report_that_check_writes() {
    let sandbox = class();
    sandbox.write("in/index.html", "<p>");
    let table = sandbox.run("grade a.txt in --report reports").exits(1).stdout;
    let checked = sandbox.run("check a.txt in/detour/routes.txt --json").json();
    for field in ["nets", "total_cost", "lower_bound", "optimal"] {
        assert_eq!(sandbox.result("detour/routes.txt")[field], checked[field]);
    }
    assert!(sandbox.read("reports/_index.html/report.html").contains("These routes cannot be judged"));
    sandbox.rename("reports", "in/reports");
    assert_eq!(sandbox.run("grade a.txt in --report in/reports").exits(1).stdout, table);
}

#[test]
fn a_daemon_keeps_its_index() {
    let sandbox = class();
    sandbox.write("watch/a.txt", "S.T");
    sandbox.run("watch --once").exits(0);
    sandbox.run("grade a.txt in --report reports").exits(1);
    assert!(sandbox.read("reports/graded/index.html").contains("6 submissions"));
    assert!(sandbox.read("reports/index.html").contains("a.txt/report.html"));
}

#[test]
fn a_class_and_other_reports_keep_their_own_pages() {
    let sandbox = class();
    sandbox.run("route a.txt --report reports").exits(0);
    sandbox.run("grade a.txt in --report reports").exits(1);
    sandbox.run("route a.txt --report reports").exits(0);
    assert_eq!(sandbox.read("reports/index.html").matches("/report.html").count(), 1);
    let page = sandbox.read("reports/graded/index.html");
    sandbox.run("route a.txt --report reports/graded").exits(0).says("holds the grades of a class");
    sandbox.write("b.txt", "S.T");
    sandbox.run("grade b.txt in --report reports").exits(2).says("another netlist");
    assert_eq!(sandbox.read("reports/graded/index.html"), page);
}

#[test]
fn nobody_is_graded_twice_or_goes_missing() {
    let sandbox = class();
    sandbox.run("route a.txt --report in/best").exits(0);
    sandbox.run("grade a.txt in --csv in/grades.csv").exits(1).says("6 submissions").says("a.txt is passed over");
    sandbox.run("grade a.txt in ./in/half.txt").exits(1).says("6 submissions");
    sandbox.run("grade a.txt --csv in/half.txt in/best").exits(2).says("is left alone");
    sandbox.run("grade a.txt in --report in").exits(2).says("not the `--report` folder");
    sandbox.run("grade a.txt in --csv - --json").exits(2).says("cannot both");
}

#[test]
fn a_false_claim_reaches_the_grader() {
    let sandbox = class();
    sandbox.write("boast.txt", [STRAIGHT, OTHER, "Total cost: 2"].concat());
    let csv = sandbox.run("grade a.txt boast.txt --csv - --report reports").exits(0).stdout;
    for text in [csv, sandbox.read("reports/index.html")] {
        assert!(text.contains("line 3: this claims a cost of 2"), "{text}");
    }
}

#[test]
fn a_student_without_routes_gets_a_row_with_the_cause() {
    let sandbox = class();
    for folder in ["in/empty/src", "in/best/build", "in/monday/late"] {
        std::fs::create_dir_all(sandbox.path(folder)).unwrap();
    }
    sandbox.write("in/monday/early/routes.txt", [STRAIGHT, OTHER].concat());
    sandbox.write("in/shy/.routes.txt", STRAIGHT);
    sandbox.write("in/set/mazeroute.toml", "");
    let table = sandbox.run("grade a.txt in --report in/graded").exits(1).says("11 submissions").stdout;
    for (name, cause) in
        [("empty/", "is empty"), ("monday/late/", "is empty"), ("shy/", "only hidden files"), ("set/", "no routes")]
    {
        let row = table.lines().find(|row| row.trim_start().starts_with(name)).unwrap();
        assert!(row.contains("unreadable") && row.contains(cause), "{row}");
        assert!(sandbox.read("in/graded/index.html").contains(cause));
    }
    assert_eq!(sandbox.run("grade a.txt in").stdout, table);
    assert!(sandbox.run("grade a.txt in/best in/empty").exits(1).stdout.contains("this folder is empty"));
}

#[test]
fn settings_and_the_files_of_a_report_are_no_submissions() {
    let sandbox = class();
    sandbox.run("route a.txt --report reports").exits(0);
    for name in ["result.json", "layout.svg", "report.html"] {
        sandbox.write(&format!("in/best/{name}"), sandbox.read(&format!("reports/a.txt/{name}")));
    }
    sandbox.write("in/best/mazeroute.toml", "seed = 1");
    sandbox.run("grade a.txt in").says("6 submissions").says("mazeroute.toml is passed over");
}

#[test]
fn a_folder_may_become_a_file_and_a_folder_again() {
    let sandbox = class();
    sandbox.run("grade a.txt in --report reports").exits(1);
    sandbox.rename("in/detour", "detour");
    sandbox.write("in/detour", [STRAIGHT, OTHER].concat());
    sandbox.run("grade a.txt in --report reports").exits(1);
    assert_eq!(sandbox.result("detour")["total_cost"], 3);
    sandbox.rename("in/detour", "file");
    sandbox.rename("detour", "in/detour");
    sandbox.run("grade a.txt in --report reports").exits(1);
    assert_eq!(sandbox.result("detour/routes.txt")["total_cost"], 5);
}

#[test]
fn rowcol_is_shown_with_its_grid_usage() {
    let sandbox = Sandbox::with(".row 3\n.col 4\n.blk 0\n.net 1\nA 0 0 3 0\n");
    sandbox.write("round", "A\nbegin\n4\n0 0 0 1\n0 1 3 1\n3 1 3 0\nend\n");
    let table = sandbox.run("grade a.txt round --csv grades.csv --report reports").exits(0).stdout;
    let rows: Vec<Vec<_>> = table.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!([rows[0][5], rows[1][5], rows[2][4]], ["usage", "4", "2"]);
    assert_eq!(column(&sandbox.read("grades.csv"), "grid_usage"), ["4"]);
    let page = sandbox.read("reports/index.html");
    assert!(page.contains("grid usage of <b>2</b>") && page.contains("<td>4</td></tr>"));
}

#[test]
fn each_submission_is_shown_with_its_own_habits() {
    let sandbox = Sandbox::with("4x4\na (1, 0, 0) (1, 1, 0)\n");
    sandbox.write("in/low", "a (0, 0, 0) (0, 1, 0)");
    sandbox.write("in/plain", "a (1, 0, 0) (1, 1, 0)");
    sandbox.write("in/upper", "A (1, 0, 0) (1, 1, 0)");
    let table = sandbox.run("grade a.txt in --lenient --csv grades.csv --report reports").exits(0).stdout;
    assert!(table.lines().nth(1).unwrap().ends_with("layers_from_0"), "{table}");
    assert_eq!(column(&sandbox.read("grades.csv"), "habits"), ["layers_from_0", "", "case_of_names"]);
    assert!(sandbox.read("reports/index.html").contains("Accepted: the layers count from 0"));
}
