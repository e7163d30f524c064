//! Generated global routing problems through the real binary: time and memory as the nets and the grid grow together.

#[path = "support/binary.rs"]
mod binary;
#[path = "../tests/it/harness/gcells.rs"]
mod gcells;
mod support;

use gcells::{DIALECTS, Design};

fn main() {
    println!("{:<36} {:>9} {:>6} {:>9} {:>6}", "design", "time", "ratio", "memory", "ratio");
    for dialect in DIALECTS {
        let mut base = None;
        for (side, nets) in [(100, 20_000), (316, 200_000)] {
            let tracks = if dialect == "course" { 12 } else { 20 };
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("a.gr"), Design::random(dialect, [side, 6], nets, tracks, 1).text())
                .unwrap();
            let [seconds, kilobytes] = binary::seconds_and_kilobytes(folder.path(), &["route", "a.gr", "a.routes"]);
            let (base, name) = (base.get_or_insert([seconds, kilobytes]), format!("{dialect}, {nets} nets"));
            let (time, memory) = (seconds / base[0], kilobytes / base[1]);
            println!("{name:<36} {seconds:>7.2} s {time:>5.1}x {:>6.0} MB {memory:>5.1}x", kilobytes / 1000.0);
        }
    }
}
