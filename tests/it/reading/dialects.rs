//! Every format with its output, and files as people save them.

use mazeroute::{Options, Problem};

use crate::harness::{Sandbox, project_file};

fn routes(netlist: impl AsRef<[u8]>) -> String {
    let problem = Problem::parse(&netlist)
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(netlist.as_ref())));
    mazeroute::route(&problem, &Options::default()).unwrap().routes().to_owned()
}

#[test]
fn each_dialect_has_its_own_output() {
    assert_eq!(routes("3x3\na (0, 0, 0) (1, 1, 0)\nOBS (1, 0, 0)"), "a (0, 0, 0) (0, 1, 0) (1, 1, 0)\n");
    assert_eq!(routes(".row 3\n.col 4\n.blk 1\n1 0 3 1\n.net 1\nA 0 0 3 2"), "A\nbegin\n4\n0 0 0 2\n0 2 3 2\nend\n");
    assert_eq!(routes(".row 3\n.col 4\n.block 1\n1 3 0 1\n.net 1\nA 0 0 3 2"), "A 4\nbegin\n0 0 0 2\n0 2 3 2\nend\n");
    assert_eq!(routes("2\n1 0\n0 0\n0 0 1 1"), "net1 (1, 0, 0) (1, 0, 1) (1, 1, 1)\n");
    assert_eq!(routes("S#\n+T"), "net1 (1, 0, 0) (1, 0, 1) (1, 1, 1)\n");
}

#[test]
fn either_file_of_a_grid_pair_names_the_problem() {
    let sandbox = Sandbox::new();
    sandbox.write("p.grid", "2 1 0 5\n1 -1\n2 3\n");
    sandbox.write("p.nl", "1\n7 1 0 0 2 1 0\n");
    assert_eq!(sandbox.run("route p.nl").exits(0).says("cost 11").stdout, "1\n7\n1 0 0\n3 0 0\n2 0 0\n2 1 0\n0\n");
    assert_eq!(sandbox.run("route p.grid --json").json()["source"], "p.nl");
}

#[test]
fn a_header_of_four_numbers_depends_on_the_first_layer() {
    let sandbox = Sandbox::with("4, 4, 2, 7\na (1, 0, 0) (1, 3, 3)");
    let costs = |flags: &str| {
        let costs = sandbox.run(&format!("check a.txt --json {flags}")).json()["costs"].clone();
        ["via", "wrong_way"].map(|cost| costs[cost]["value"].as_u64().unwrap())
    };
    assert_eq!((costs(""), costs("--first-layer 0")), ([2, 7], [7, 3]));
    assert_eq!((costs("--header-costs wrong-way,via"), costs("--header-costs bend,via")), ([7, 2], [7, 1]));
}

#[test]
fn costs_of_unsettled_meaning_get_a_note_of_one_line() {
    let notes = |netlist: &str, config: &str, flags: &str| {
        let sandbox = Sandbox::with(format!("{netlist}\na (1, 0, 0) (1, 3, 3)"));
        sandbox.write("mazeroute.toml", config);
        sandbox.run(&format!("check a.txt {flags}")).exits(0).stderr.lines().count() - 1
    };
    Sandbox::with("4, 4, 2, 7")
        .run("check a.txt")
        .says("a.txt:1:7: note: read as via cost 2 and wrong-way cost 7; `--header-costs`");
    assert_eq!(notes("4, 4, 2, 7", "", "--via-cost 1"), 1);
    assert_eq!(notes("4, 4, 2, 2", "", ""), 0);
    assert_eq!(notes("4, 4, 2, 7", "header-costs = \"bend,via\"", ""), 0);
    assert_eq!(notes("4, 4, 2, 7\nwrong_way_cost 3", "", "--via-cost 1"), 0);
}

#[test]
fn the_way_a_file_is_saved_does_not_change_its_routes() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for sample in [
        "multi-pin-tree.txt",
        "only-rip-up-solves.in",
        "one-layer-obstructions.nets",
        "picture-of-a.maze",
        "several-sinks.infile",
        "rows-and-columns.in",
    ] {
        let clean = std::fs::read_to_string(project_file("watch").join(sample)).unwrap();
        let texts = [
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', "  // note\n\n"),
            clean.trim_end().to_owned(),
            format!("\u{feff}{clean}"),
            clean.replace(' ', "\t"),
            clean.replace(' ', "\u{a0}"),
            clean.replace(' ', "\u{3000}"),
            clean.replace("OBS", "obs").replace(".row", ".ROW").replace("obstruction", "Obstruction"),
        ];
        let encoded = [
            utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes),
            utf16(&clean, u16::to_le_bytes),
            utf16(&clean, u16::to_be_bytes),
            [b"// caf\xe9\n", clean.as_bytes()].concat(),
        ];
        for variant in texts.map(String::into_bytes).into_iter().chain(encoded) {
            assert_eq!(routes(variant), routes(&clean), "{sample}");
        }
    }
}

#[test]
fn a_netlist_that_is_pasted_with_a_margin_gives_the_routes_of_the_clean_one() {
    let margins: [fn(usize, &str) -> String; 10] = [
        |number, line| format!("{number:3}  {line}"),
        |number, line| format!("{}. {line}", number + 40),
        |number, line| format!("{number}:{line}"),
        |number, line| format!("> {number} | {line}"),
        |_, line| format!("- {line}"),
        |_, line| format!("  •\t{line}"),
        |_, line| format!("> > {line}"),
        |_, line| format!(">{line}"),
        |_, line| format!("“{line}”"),
        |_, line| format!("* `{line}`"),
    ];
    for clean in [
        "5x4\nOBS (1, 0)\n\n// nets\n1 (1, 0, 0) (1, 3, 0)\n2 (1, 0, 3) (2, 3, 3)",
        ".row 3\n.col 4\n.blk 1\n1 0 3 1\n.net 1\nA 0 0 3 2",
        "3 2\n1 0\n0 0 2 0",
        "2\n3\n1\n0 1 0 2\n1\n0 0 1 2",
        "#####\n#S#T#\n#+.+#",
    ] {
        let pasted =
            margins.map(|margin| (1..).zip(clean.lines()).map(|(number, line)| margin(number, line) + "\n").collect());
        let framed = [
            format!("Lab 3\n=====\n\n{clean}"),
            format!("-----\n3. Routing\n-----\n{clean}"),
            format!("“{clean}”\n"),
            format!("\"\"\"\n{clean}\n\"\"\""),
            format!("> ```\n> {}\n> ```", clean.replace('\n', "\n> ")),
        ];
        for text in pasted.into_iter().chain::<[String; 5]>(framed) {
            assert_eq!(routes(&text), routes(clean), "{text}");
        }
    }
    Sandbox::with("1. 4x4\n2. a (1, 0, 0) (1, 9, 0)").run("route a.txt").exits(2).says("a.txt:2:16: error");
}

#[test]
fn what_only_looks_like_a_margin_is_read_as_it_stands() {
    for names in [["1", "2"], ["-", "*"], [">a", "b"]] {
        let netlist = format!("{} (1, 0, 0) (1, 2, 0)\n{} (1, 0, 2) (1, 2, 2)", names[0], names[1]);
        assert!(Problem::parse(netlist).unwrap().net_names().eq(names));
    }
    assert_eq!(routes("+ + S\n+ # T"), routes(". . S\n. # T"));
    let sandbox = Sandbox::new();
    sandbox.write("p.grid", "1 2 0 5\n2 1\n3 1");
    sandbox.write("p.nl", "1\n2 1 0 0 1 0 1");
    sandbox.run("route p.nl").exits(0).says("cost 3");
}

#[test]
fn what_follows_a_keyword_or_ends_a_line_hides_nothing() {
    let clean = routes("3x3\nOBS (1, 0)\n钟（1） (1, 0, 0) (1, 2, 0)");
    for obstacle in ["OBS, (1, 0)\n", "OBS\u{200e} (1, 0)\n", "OBS (1, 0) // note\u{2028}"] {
        assert_eq!(routes(format!("3x3\n{obstacle}钟（1） (1, 0, 0) (1, 2, 0)")), clean);
    }
    assert!(routes(".row 1\n.col 2\n.net 1\n钟（1） 0 0 1 0").starts_with("钟（1）\n"));
}

#[test]
fn the_way_a_line_is_typed_does_not_change_its_routes() {
    let clean = routes("6x5\na#1 (1, 0, 0) (2, 5, 4)");
    for typed in [
        "6 × 5\na#1(1,0,0)(2,5,4)",
        "6X5\na#1: ( 1; 0; 0 ), ( 2 5 4 ) # a comment",
        "6, 5\na#1 (1.0, 0, 0) (2, 5.0, 4)",
        "6x5\na#1[1,0,0][2,5,4] // not (1, 2)",
        "6x5\na#1【1，0，0】（2，5，4）",
        "6x5\na#1, (1, 0, 0), (2, 5, 4)",
        "6,5,\r\n\"a#1\",\"(1, 0, 0)\",\"(2, 5, 4)\"\r\n,,\r\n",
        "\"6, 5\"\n\"a#1 (1, 0, 0) (2, 5, 4)\"",
        "6;5\na#1;(1, 0, 0);(2, 5, 4)",
        "```text\n6x5\na#1 (1, 0, 0) (2, 5, 4)\n```\n",
        "Lab three\n6x5\n6x5\na#1 (1, 0, 0) (1, 0, 0) (2, 5, 4)\n...",
    ] {
        assert_eq!(routes(typed), clean, "{typed}");
    }
}

#[test]
fn names_in_legacy_encodings_keep_their_letters() {
    use encoding_rs::{BIG5, EUC_JP, GBK, KOI8_R, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    for (encoding, comment, name) in [
        (GBK, "这是一个简单的布线例子", "复位"),
        (BIG5, "這是一個簡單的繞線範例", "重設"),
        (SHIFT_JIS, "配線のかんたんな例です", "リセット"),
        (EUC_JP, "配線のかんたんな例です", "リセット"),
        (WINDOWS_1251, "простой пример трассировки", "сброс"),
        (KOI8_R, "простой пример трассировки", "сброс"),
        (WINDOWS_1252, "3×3\u{a0}\u{a0}cells", "réseau"),
        (WINDOWS_1252, "ein Beispiel", "Größe"),
    ] {
        let text = format!("// {comment}\n3x3\n{name} (1, 0, 0) (1, 2, 0)\n");
        assert_eq!(routes(encoding.encode(&text).0), routes(&text), "{}", encoding.name());
    }
}

#[test]
fn brackets_and_quotes_that_belong_to_a_name_stay_in_it() {
    for name in ["q[1,2,3]", "layers[0]", "\"q\"", "a,b"] {
        assert_eq!(routes(format!("2x1\n{name}(1,0,0)(1,1,0)")), format!("{name} (1, 0, 0) (1, 1, 0)\n"));
    }
    assert!(routes("2x1\nq[7][1,0,0][1,1,0]").starts_with("q[7] ("));
    assert!(routes(".row,1\n.col,2\n.net,1\nA,0,0,1,0").starts_with("A\n"));
}

#[test]
fn a_rectangle_blocks_what_its_cells_would() {
    let problem = |obstacles: &str| Problem::parse(format!("4x4\nlayers 3\nOBS {obstacles}")).unwrap();
    assert_eq!(problem("(2, 1)..(1, 2) (0, 0)"), problem("(1, 1) (1, 2) (2, 1) (2, 2) (0, 0)"));
    assert_eq!(problem("(2, 0, 3) .. (3, 1, 3)"), problem("(2, 0, 3) (2, 1, 3) (3, 0, 3) (3, 1, 3)"));
    let buried = Sandbox::with("4x4\nOBS (0, 0)\nOBS (2, 1, 1)..(2, 3, 3)\na (1, 1, 0) (2, 2, 2)");
    buried.run("route a.txt").exits(1).says("lies on the obstacle on line 3");
}

#[test]
fn a_netlist_without_a_header_gets_a_grid_and_its_routes_are_no_netlist() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", "a (1, 0, 0) (16, 3, 3) (2, 0, 3)\nb (1, 2, 2) (1, 2, 1)");
    sandbox.run("check watch/a.txt").exits(0).says("the grid is 1000x1000 with 16 layers");
    for _ in 0..2 {
        sandbox.run("route watch/a.txt watch/a.out --size 5x4").exits(0).says("5x4 with 16 layers");
    }
    sandbox.run("route watch/a.out --size 5x4").exits(2).says("looks like a routes file");
    sandbox.run("watch --once --size 5x4").exits(0);
    assert!(sandbox.result("a.out")["checked"].is_string() && sandbox.result("a.txt")["grid"]["width"] == 5);
    Sandbox::with("a (1, 0, 0) (1, 3, 3)\n9x9").run("check a.txt").exits(2).says("must be the netlist's first line");
}

#[test]
fn a_maze_may_stand_under_its_size() {
    for maze in ["#####\n#S.T#\n#####\n", "S # .\n. # .\n. . .\n. # .\nT # .\n"] {
        for size in ["3 5", "5x3", "Lab two\n3, 5"] {
            assert_eq!(routes(format!("{size}\n{maze}")), routes(maze));
        }
    }
    Sandbox::with("3\nS.T\n...").run("route a.txt").exits(0).says("1:1: warning: the maze below is 3 wide and 2 high");
    Sandbox::with("3 5\n#####\n#S.E#\n#...#").run("route a.txt").exits(2).says("3:4: error: this is not a mark");
    Sandbox::with("3 5\n# to do\n# ...").run("route a.txt").exits(0).says("has no nets");
}

#[test]
fn formats_of_counted_lists_are_told_apart_and_their_counts_are_checked() {
    let wire = "net1 (1, 0, 0) (1, 0, 1) (1, 1, 1) (1, 2, 1)\n";
    assert_eq!(routes("3 2\n3\n1 0\n2 0\n0 0\n1\n2 0 0 2 1\n"), wire);
    assert_eq!(routes("3 2\n1\n1 0\n1\n2\n0 0\n2 1\n"), wire);
    assert_eq!(routes("2\n3\n1\n0 1 0 2\n1\n0 0 1 2"), wire);
    Sandbox::with("2\n3\n1\n0 0 0 2\n1\n0 0 1 2").run("route a.txt").exits(1).says("lies on the obstacle on line 4");
    Sandbox::with("2\n3\n0\n1\n0 0 0 2\n1 0 1 2")
        .run("route a.txt")
        .exits(0)
        .says("6:1: warning: the count says 1")
        .says("1 of 1 net");
    for (netlist, error) in [
        ("3 2\n2\n1 0\n1\n2 0 0 2 1", "2:1: error: the count says 2, but the file lists 1 obstacle"),
        ("3 2\n0\n2\n3 0 0 2 1\n2 1 1 1 0", "4:1: error: the count says 3, and this net lists 2 pins"),
        ("2\n3\n1\n0 1 0 2", "4:8: error: expected the number of nets, but the file ends here"),
        ("2\n3\n0\n1\n0 0 2 1", "5:5: error: the pin at x = 1, y = 2 is off the 3x2 grid"),
    ] {
        Sandbox::with(netlist).run("route a.txt").exits(2).says(error);
    }
}
