//! Generated chips through the real binary: time and memory as the wiring grows, and as only the die does.

#[path = "support/binary.rs"]
mod binary;
#[path = "../tests/it/harness/chips.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod chips;
mod support;

fn measure(design: &str) -> [f64; 2] {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cells.lef"), chips::LIBRARY).unwrap();
    std::fs::write(folder.path().join("a.def"), design).unwrap();
    binary::seconds_and_kilobytes(folder.path(), &["route", "a.def", "b.def"])
}

fn main() {
    let mut base = None;
    println!("{:<36} {:>9} {:>6} {:>9} {:>6}", "design", "time", "ratio", "memory", "ratio");
    for (name, rows, die_factor) in
        [("30 rows of cells", 30, 1), ("10 times the cells", 95, 1), ("the same cells, 100 times the die", 30, 10)]
    {
        let [seconds, kilobytes] = measure(&chips::rows(rows, die_factor, 1));
        let base = base.get_or_insert([seconds, kilobytes]);
        let (time, memory) = (seconds / base[0], kilobytes / base[1]);
        println!("{name:<36} {seconds:>7.2} s {time:>5.1}x {:>6.0} MB {memory:>5.1}x", kilobytes / 1000.0);
    }
}
