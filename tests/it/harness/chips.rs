//! Placed designs in the sample library, which tests and benchmarks share.

use std::fmt::Write;

use fastrand::Rng;

pub const LIBRARY: &str = include_str!("../../../watch/chip/cells.lef");

/// Each macro with its width and its pins, the output last.
const CELLS: [(&str, i32, &[&str]); 4] = [
    ("INV", 1200, &["A", "Y"]),
    ("NAND2", 1600, &["A", "B", "Y"]),
    ("XOR2", 2400, &["A", "B", "Y"]),
    ("DFF", 4800, &["D", "CK", "RN", "Q"]),
];
const ROW: i32 = 3200;

/// A design on a square die, in nanometres.
pub fn design(side: i32, sections: &str) -> String {
    format!(
        "VERSION 5.8 ;\nDESIGN test ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( {side} {side} ) ;\n{sections}END DESIGN\n"
    )
}

/// A section with one item on each line.
pub fn section(name: &str, items: &[impl AsRef<str>]) -> String {
    let lines = items.iter().fold(String::new(), |lines, item| lines + "- " + item.as_ref() + " ;\n");
    format!("{name} {} ;\n{lines}END {name}\n", items.len())
}

/// Two inverters, on lines 6 and 7, and a net from one to the other. `more` stands before `NETS`.
pub fn two_cells(more: &str) -> String {
    let cells = section("COMPONENTS", &["u INV + PLACED ( 1200 1600 ) N", "v INV + PLACED ( 6000 1600 ) N"]);
    design(10_000, &format!("{cells}{more}{}", section("NETS", &["a ( u Y ) ( v A )"])))
}

/// Cells in abutting rows that fill a square, in the middle of a die of that many times its side.
pub fn rows(count: i32, die_factor: i32, seed: u64) -> String {
    let (mut random, side, mut cells) = (Rng::with_seed(seed), count * ROW, Vec::new());
    let margin = ROW + (die_factor - 1) * count / 2 * ROW;
    for row in 0..count {
        let mut x = 0;
        while x + CELLS[3].1 <= side {
            let kind = random.usize(..CELLS.len());
            let orientation = [["N", "FN"], ["FS", "S"]][row as usize % 2][random.usize(..2)];
            cells.push((kind, [margin + x, margin + row * ROW], orientation));
            x += CELLS[kind].1;
        }
    }
    wired(side + 2 * margin, &cells, &mut random)
}

/// Cells that lie apart, off the tracks and in all eight orientations.
pub fn scattered(count: i32, seed: u64) -> String {
    const SLOT: i32 = 6400;
    let mut random = Rng::with_seed(seed);
    let cells = (0..count * count).map(|slot| {
        let at = [slot % count, slot / count].map(|place| 600 + place * SLOT + 10 * random.i32(0..60));
        (random.usize(..CELLS.len()), at, random.choice(["N", "S", "E", "W", "FN", "FS", "FE", "FW"]).unwrap())
    });
    wired(count * SLOT + 600, &cells.collect::<Vec<_>>(), &mut random)
}

/// Each input is driven by a cell nearby, or now and then tied off.
fn wired(side: i32, cells: &[(usize, [i32; 2], &str)], random: &mut Rng) -> String {
    const REACH: i32 = 9000;
    let mut nets: Vec<_> =
        (0..).zip(cells).map(|(id, cell)| format!("n{id} ( c{id} {} )", CELLS[cell.0].2.last().unwrap())).collect();
    let (mut ties, nearby) = ("VDD".to_owned(), 4 * cells.len().isqrt() + 8);
    for (id, &(kind, at, _)) in cells.iter().enumerate() {
        for pin in CELLS[kind].2.split_last().unwrap().1 {
            let others =
                std::iter::repeat_with(|| random.usize(id.saturating_sub(nearby)..(id + nearby).min(cells.len())));
            let driver =
                others.into_iter().find(|&other| (0..2).all(|axis| (cells[other].1[axis] - at[axis]).abs() < REACH));
            let net = if random.u8(..30) == 0 { &mut ties } else { &mut nets[driver.unwrap()] };
            write!(net, " ( c{id} {pin} )").unwrap();
        }
    }
    nets.push(ties);
    let placed = |(id, (kind, [x, y], turn)): (usize, &(usize, [i32; 2], &str))| {
        format!("c{id} {} + PLACED ( {x} {y} ) {turn}", CELLS[*kind].0)
    };
    design(
        side,
        &(section("COMPONENTS", &cells.iter().enumerate().map(placed).collect::<Vec<_>>()) + &section("NETS", &nets)),
    )
}
