//! `grade` with a folder of cases.

use std::collections::HashMap;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::harness::netlists::line;
use crate::harness::{Run, Sandbox};

/// The routes for `line(cost)`, with a detour of two steps if asked. Steps across cost 25.
fn wire(cost: u32, has_detour: bool) -> String {
    let row: Vec<_> = (0..=cost).map(|x| format!("(1, {x}, {})", u32::from(!has_detour))).collect();
    let row = row.join(" ");
    if has_detour { format!("a (1, 0, 1) {row} (1, {cost}, 1)\n") } else { format!("a {row}\n") }
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive
            .start_file(*name, SimpleFileOptions::default().compression_method(CompressionMethod::Deflated))
            .unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn with_cases() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("cases/input2.txt", line(2));
    sandbox.write("cases/input10.txt", line(10));
    sandbox.write("cases/README.txt", "Hand in one file for each of these cases, by the end of the week.\n");
    sandbox.write("cases/output2.txt", wire(2, false));
    sandbox
}

type Row = HashMap<String, String>;

struct Sheet(Vec<Row>);

impl Sheet {
    fn of(run: &Run) -> Self {
        Self(csv::Reader::from_reader(run.stdout.as_bytes()).deserialize().map(Result::unwrap).collect())
    }

    #[track_caller]
    fn row(&self, student: &str, case: &str) -> &Row {
        self.0.iter().find(|row| row["submission"] == student && row["case"] == case).unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, student: &str, case: &str, words: &str) {
        let row = self.row(student, case);
        assert!(row["status"] == "unreadable" && row["first_error"].contains(words), "{row:?}");
    }
}

#[test]
fn every_student_is_graded_on_every_case() {
    let sandbox = with_cases();
    for (path, content) in [
        ("ann/output2.txt", wire(2, false)),
        ("ann/lab/results/input10.txt.out", wire(10, false)),
        ("ann/input2.txt", line(2)),
        ("ann/input10.py", "route (1, 2, 3)\n".to_owned()),
        ("ann/README.txt", "My router.\n".to_owned()),
        ("cy/input2.txt", "a (1, 0, 1) (1, 2, 1)\n".to_owned()),
        ("dee/.DS_Store", String::new()),
        ("list.txt", "ann, bob, cy and dee\n".to_owned()),
    ] {
        sandbox.write(&format!("in/{path}"), content);
    }
    let (short, long) = (wire(2, false), wire(10, true));
    let files =
        [("lab\\out2.txt", short.as_bytes()), ("../../input10.out", long.as_bytes()), ("__MACOSX/out2.txt", b"junk")];
    sandbox.write("in/bob.zip", zipped(&files));
    let run = sandbox.run("grade cases in --csv - --report reports -v").exits(1).says("list.txt is passed over");
    let of_one_routing = sandbox.run("route cases/input2.txt -v").says("polish").stderr.matches("polish").count();
    assert_eq!(run.stderr.matches("polish").count(), 2 * of_one_routing, "each reference is routed once");
    let sheet = Sheet::of(&run);
    let seen = sheet
        .0
        .iter()
        .map(|row| ["submission", "case", "status", "rank", "total_cost", "file"].map(|name| &*row[name]).join(" "));
    let expected = [
        "ann input2.txt legal 1 2 output2.txt",
        "ann input10.txt legal 1 10 lab/results/input10.txt.out",
        "bob input2.txt legal 1 2 lab/out2.txt",
        "bob input10.txt legal 2 60 input10.out",
        "cy input2.txt illegal  0 input2.txt",
        "cy input10.txt unreadable   ",
        "dee input2.txt unreadable   ",
        "dee input10.txt unreadable   ",
    ];
    assert_eq!(seen.collect::<Vec<_>>(), expected);
    sheet.assert_refused(
        "cy",
        "input10.txt",
        "`input10.out`, `input10.routes`, `input10_out.txt`, `input10.txt.out`, `output10.txt`",
    );
    let result = sandbox.result("bob/input10.txt");
    assert_eq!([&result["total_cost"], &result["reference"]["total_cost"]], [60, 10]);
    assert_eq!(sandbox.read("reports/index.html").matches("/report.html").count(), 8);

    let grades = sandbox.run("grade cases in --json").exits(1).json();
    let totals = grades["students"].as_array().unwrap().iter();
    let totals = totals.map(|own| {
        ["student", "rank", "solved", "total_cost", "above_reference"].map(|name| own[name].to_string()).join(" ")
    });
    let expected = [r#""ann" 1 2 12 0.0"#, r#""bob" 2 2 62 416.67"#, r#""cy" null 0 0 null"#, r#""dee" null 0 0 null"#];
    assert_eq!(totals.collect::<Vec<_>>(), expected);
    assert_eq!(
        (&grades["submissions"][3]["case"], &grades["cases"][1]["reference"]["total_cost"]),
        (&"input10.txt".into(), &10.into())
    );
    assert!(sandbox.run("grade cases in/ann in/bob.zip").exits(0).stdout.contains("+416.67%"));
}

#[test]
fn folders_settle_what_a_name_leaves_open_and_a_doubt_is_never_marked() {
    let sandbox = Sandbox::new();
    for (path, content) in [
        ("cases/easy/a.txt", line(2)),
        ("cases/hard/a.txt", line(3)),
        ("cases/b.txt", line(4)),
        ("in/ann/easy/a.out", wire(2, false)),
        ("in/ann/lab/hard/out/a.out", wire(3, false)),
        ("in/ann/b/routes.txt", wire(4, false)),
        ("in/ann/copy/b.out", wire(4, false).replace('\n', "\r\n")),
        ("in/ann/b.result", "Done in no time at all.\n".to_owned()),
        ("in/bob/a.out", wire(2, false)),
        ("in/bob/b.out", wire(4, false)),
        ("in/bob/old/b.out", wire(4, true)),
    ] {
        sandbox.write(path, content);
    }
    // These routes are mazeroute's, and not the student's.
    sandbox.run("route cases/b.txt --report in/cy/reports").exits(0);
    let [routes, page, result] =
        ["routes.txt", "report.html", "result.json"].map(|name| sandbox.read(&format!("in/cy/reports/b.txt/{name}")));
    let files = [
        ("b.txt/routes.txt", routes.as_bytes()),
        ("b.txt/report.html", page.as_bytes()),
        ("b.txt/result.json", result.as_bytes()),
    ];
    sandbox.write("in/dee.zip", zipped(&files));
    let sheet = Sheet::of(&sandbox.run("grade cases in --csv -").exits(1));
    for (case, cost) in [("easy/a.txt", "2"), ("hard/a.txt", "3"), ("b.txt", "4")] {
        assert_eq!([&sheet.row("ann", case)["status"], &sheet.row("ann", case)["total_cost"]], ["legal", cost]);
    }
    sheet.assert_refused("bob", "easy/a.txt", "`a.out` could be for more than one case");
    sheet.assert_refused("bob", "b.txt", "`b.out` and `old/b.out` differ");
    ["cy", "dee"].iter().for_each(|student| sheet.assert_refused(student, "b.txt", "no routes were found"));
}

#[test]
fn a_zip_file_is_read_within_limits_and_a_bad_one_costs_only_its_student() {
    let (sandbox, routes) = (with_cases(), wire(2, false));
    let plain = zipped(&[("input2.out", routes.as_bytes())]);
    let twice = zipped(&[("lab.zip", &plain)]);
    sandbox.write("in/Ann Lee_123_file/lab.ZIP", &twice);
    sandbox.write("in/deep.zip", zipped(&[("again.zip", &twice)]));
    sandbox.write("in/cut.zip", &plain[..plain.len() / 2]);
    sandbox.write("in/=other.tar.gz", "");
    // The size in the directory of entries follows that entry's signature by 24 bytes, and the checksum by 16.
    let entry = plain.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    for (name, offset) in [("huge", 24), ("damaged", 16)] {
        let mut bytes = plain.clone();
        bytes[entry + offset..][..4].copy_from_slice(&(1_u32 << 30).to_le_bytes());
        sandbox.write(&format!("in/{name}.zip"), bytes);
    }
    sandbox.write("in/twin.zip", &plain);
    sandbox.write("in/twin/input2.out", wire(2, true));
    let sheet = Sheet::of(&sandbox.run("grade cases in --csv -").exits(1));
    for (student, cost) in [("Ann Lee_123_file", "2"), ("twin.zip", "2"), ("twin", "52")] {
        assert_eq!(sheet.row(student, "input2.txt")["total_cost"], cost, "{student}");
    }
    for (student, words) in [
        ("deep", "`again.zip/lab.zip` is packed too deep"),
        ("cut", "`cut.zip` cannot be read"),
        ("'=other.tar.gz", "it is no zip file"),
        ("huge", "beyond the limit of 256 MiB"),
        ("damaged", "cannot be unpacked"),
    ] {
        sheet.assert_refused(student, "input2.txt", words);
    }
}

#[test]
fn a_bad_case_stops_the_grading_and_no_input_is_written_over() {
    let sandbox = with_cases();
    sandbox.write("in/ann/input2.out", wire(2, false));
    sandbox.write("in/bob.zip", zipped(&[]));
    for path in ["cases/input10.txt", "in/bob.zip", "in/ann/input2.out"] {
        sandbox.run(&format!("grade cases in --csv {path}")).exits(2).says("give `--csv` another name");
    }
    sandbox.run("grade cases in/ann").exits(2).says("there is no student");
    sandbox.run("grade in/ann in").exits(2).says("holds no netlist");
    sandbox.write("cases/input3.txt", "4x4\na (1, 0, 0) (1, 9, 0)\n");
    sandbox.run("grade cases in --csv grades.csv").exits(2).says("input3.txt:2:");
    assert!(!sandbox.path("grades.csv").exists());
}

#[test]
fn all_may_lie_in_one_folder_and_be_graded_again() {
    let sandbox = Sandbox::with(line(2));
    sandbox.write("in/ann/a.txt", line(2));
    sandbox.write("in/ann/a.out", wire(2, false));
    for _ in 0..2 {
        let run = sandbox.run("grade . in --csv in/grades.csv --report in/graded").exits(0).says("1 student on 1 case");
        assert!(!run.stderr.contains("grades.csv is passed over"), "{}", run.stderr);
    }
}

#[test]
fn a_class_page_is_known_by_its_mark_whatever_its_title() {
    let sandbox = with_cases();
    sandbox.write("in/ann/input2.out", wire(2, false));
    for netlists in ["cases", "cases/input2.txt"] {
        sandbox.run(&format!("grade {netlists} in --report graded"));
        let page = sandbox.read("graded/index.html").replace("<title>Grades for", "<title>Lab 3:");
        sandbox.write("graded/index.html", &page);
        sandbox.run("route cases/input2.txt --report graded").says("holds the grades of a class");
        assert_eq!(sandbox.read("graded/index.html"), page);
    }
}
