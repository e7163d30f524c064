//! Errors that say where, and how to mend it.

use crate::harness::Sandbox;

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let expected = "\
a.txt:2:13: error: this bracket is never closed
  |
2 | a (1, 0, 0) (1, 2, 2
  |             ^^^^^^^^
  |
  = help: add the missing `)`
";
    assert_eq!(Sandbox::with("4x4\na (1, 0, 0) (1, 2, 2\n").run("route a.txt -q").exits(2).stderr, expected);
}

#[test]
fn likely_mistakes_get_their_mend() {
    let cases: [(&[u8], &str); 17] = [
        (b"9x9\nnet 1 (1, 0, 0) (1, 5, 5)", "holds no spaces"),
        (b"9x9\na (3, 4, 1) (7, 5, 2)", "the layer comes first"),
        (b"Grid: 9x9\na (1, 0, 0) (1, 5, 5)", "remove the word before it"),
        (b"9x9\na (1, 1, O) (1, 5, 5)", "expected a number, found `O`"),
        (b".row 4\n.col 4\n.net 1\nA 0 0 1 1\n.end", "found `.end`"),
        (b"####\n#S T#\n#S  #", "a space is no cell"),
        (b"4x4\n\x1b[1mOBS\x1b[0m (1, 1)", "colour codes"),
        (b"3x9\na (1, 0, 0) (1, 8, 2)", "swap"),
        (b"4x4\na (1, 1, 1) (1, 4, 4)", "from 0"),
        (b"9x9\na (1, 30, 1) (1, 4, 4)\nOBS (2, 11)", "a 31x12 grid would hold them all"),
        (b"4x4\na (1, 1, 1) (3, 2, 2)", "layers 3"),
        (b"a (1, 0, 0) (1, 1, 0) (1, 2, 0)\n", "routes file"),
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02\x03", "binary"),
        (b"4x4\n5x5\n", "header"),
        (b".row 4\n.col 4\n.blk 0\n.net 2\nA 0 0 1 1\n", "a.txt:4:"),
        (b"100000x100000\n", "67,108,864"),
    ];
    for (netlist, mend) in cases {
        Sandbox::with(netlist).run("route a.txt").exits(2).says(mend);
    }
    let sandbox = Sandbox::new();
    sandbox.write("b.nl", "1\n1 1 0 0 1 1 1\n");
    sandbox.run("route b.nl").exits(2).says("needs `b.grid` beside it");
}

#[test]
fn the_first_twenty_errors_come_in_line_order_and_the_rest_are_counted() {
    let netlist = format!("4x4\n{}", "OBS (9, 9)\nOBS (\n".repeat(13));
    let run = Sandbox::with(netlist).run("route a.txt").exits(2).says("6 more errors not shown");
    let lines = run
        .stderr
        .lines()
        .filter(|line| line.contains(": error: "))
        .map(|line| line.split(':').nth(1).unwrap().parse::<usize>().unwrap());
    assert!(lines.eq(2..22));
}

#[test]
fn each_net_left_out_has_a_reason_and_a_warning_at_its_line() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("watch", ".");
    sandbox.write("a.txt", sandbox.read("cannot-all-fit.txt") + "twin (1, 1, 1) (1, 0, 0)\n");
    let run = sandbox.run("route a.txt --json").exits(1);
    let reasons: Vec<_> = run.json()["nets"]
        .as_array()
        .unwrap()
        .iter()
        .map(|net| net["reason"].as_str().unwrap_or("none").to_owned())
        .collect();
    assert_eq!(reasons, ["congested", "none", "walled_in", "pin_on_obstacle", "none", "pin_shared"]);
    run.says("a.txt:9:1: warning: net `across` is not routed: it can be routed alone, but it must cross `upward`")
        .says("its pin (1, 12, 9) is walled in")
        .says("on line 12 lies on the obstacle on line 8")
        .says("already a pin of net `short_hop`");
}

#[test]
fn a_misspelt_obstacle_is_not_taken_for_a_net_in_silence() {
    let run = |name: &str| Sandbox::with(format!("9x9\n{name} (1, 2, 3) (1, 2, 4)")).run("route a.txt").exits(0);
    for slip in ["OSB", "Obstacles", "**OBS**", "1.OBS", "0BS", "obs_2", "ОBS"] {
        run(slip).says("a.txt:2:1: warning").says("did you mean `OBS`?");
    }
    for name in ["observe", "jobs", "bus", "block_select"] {
        assert!(!run(name).stderr.contains("warning"), "{name}");
    }
}

#[test]
fn two_cells_that_may_be_corners_get_one_note() {
    let run = Sandbox::with("9x9\nOBS (0, 0) (0, 1)\nOBS (1, 4, 0) (1, 4, 5)\nOBS (6, 0) (6, 5)").run("check a.txt");
    let run = run.says("a.txt:3:5: note").says("`OBS (1, 4, 0)..(1, 4, 5)`");
    assert_eq!(run.stderr.matches(": note:").count(), 1);
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let run =
        Sandbox::with("4x4\nOBS (0, 0)\nx\x1b]0;title\x07 (1, 0, 0) (1, 1, 1)").run("route a.txt out.txt").exits(1);
    assert!(!run.says("x␛]0;title␇").stderr.contains(['\x1b', '\x07']));
}

/// Requires one error, with these words.
#[track_caller]
fn refused_once(netlist: impl AsRef<[u8]>, words: &str) {
    let run = Sandbox::with(netlist).run("route a.txt").exits(2).says(words);
    assert_eq!(run.stderr.matches(": error:").count(), 1, "{}", run.stderr);
}

#[test]
fn what_is_no_plain_text_gets_one_error_with_its_cause() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let (start, line) = ("4x4\nOBS (1, 1)\n", "a (1, 0, 0) (1, 3, 3)\r\n");
    refused_once("{\\rtf1\\ansi\n4x4\\\n}", "Make Plain Text");
    refused_once(b"PK\x03\x04\x14\0\0\0word/document.xml", "Word");
    refused_once([start.as_bytes(), &wide(line)].concat(), "a.txt:3:1: error: from this line on the file is in UTF-16");
    refused_once(
        [&wide(&format!("\u{feff}{start}")), line.as_bytes()].concat(),
        "a.txt:3:1: error: the file starts in UTF-16",
    );
}

#[test]
fn a_file_in_no_known_format_gets_one_error() {
    for text in [
        "8 8\n#blockages 2\n1 1 2 2\n4 4 5 5\n#interconnections 1\n0 0 7 7\n",
        "GRID 8 8\nPIN a 1 1\nPIN a 5 5\nWALL 3 0 3 4\n",
        "8 8\n2\na 1 1 5 5\nb 0 0 7 7\n",
        "start (1, 2)\ngoal (4, 4)\n",
        "Hand in your routes by Friday.\n",
    ] {
        refused_once(text, "in no format that mazeroute knows");
    }
    Sandbox::with("8 8\n# obstacles 1\n1 1\n# nets 1\n0 0 7 7\n").run("route a.txt").exits(0);
}

#[test]
fn a_channel_gets_one_error_as_another_kind_of_problem() {
    for text in [
        "1 0 2 3 0 4\n2 1 0 4 3 0\n",
        "1 2 0 3\n3 0 1 2\n",
        "Lab 4\n5\ntop: 1 2 0 3 0\nbottom: 3 0 1 2 0\n",
        "1 0\n2 3\n0 1\n3 2\n",
    ] {
        refused_once(text, "channel routing is another kind of problem");
    }
    Sandbox::with("4\n0 0 4 4\n0 4 4 0").run("route a.txt").exits(2).says("off the 4x4 grid");
}
