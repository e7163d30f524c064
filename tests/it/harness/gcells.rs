//! Seeded problems of global routing, in each dialect.

use std::fmt::Write;

use fastrand::Rng;

pub const DIALECTS: [&str; 4] = ["course", "ece556", "ispd98", "ispd08"];

/// Gcells are 10 by 7 in `ispd08`, from this corner.
pub const ORIGIN: [i64; 2] = [-25, 3];
pub const GCELL: [i64; 2] = [10, 7];

/// A column, a row and a layer from 0.
pub type Gcell = [i64; 3];

pub struct Design {
    pub dialect: &'static str,
    pub side: i64,
    /// By layer, for a step in x and in y.
    pub capacities: Vec<[u64; 2]>,
    /// Each with its width.
    pub nets: Vec<(u64, Vec<Gcell>)>,
    /// Edges of other capacities, each with its lesser gcell first.
    pub adjusted: Vec<([Gcell; 2], u64)>,
}

impl Design {
    /// A net's pins lie within `reach` of its centre. An edge holds about `tracks` wires.
    pub fn random(dialect: &'static str, [side, reach]: [i64; 2], nets: usize, tracks: u64, seed: u64) -> Self {
        let (mut chance, is_layered) = (Rng::with_seed(seed), dialect == "ispd08");
        let capacities = match dialect {
            "ispd08" => vec![[tracks, 0], [0, tracks], [tracks + 1, 0], [0, tracks + 1]],
            "ispd98" => vec![[tracks, tracks + 1]],
            _ => vec![[tracks; 2]],
        };
        let layers = capacities.len() as i64;
        let net = |_| {
            let (centre, pins) = ([(); 2].map(|()| chance.i64(0..side)), chance.usize(2..6));
            let pin = |_| {
                let [x, y] = centre.map(|at| (at + chance.i64(-reach..=reach)).clamp(0, side - 1));
                [x, y, chance.i64(0..layers.min(2))]
            };
            let pins = (0..if dialect == "course" { 2 } else { pins }).map(pin).collect();
            (1 + u64::from(is_layered && chance.u8(..20) == 0), pins)
        };
        let nets = (0..nets).map(net).collect();
        let adjustment = |_| {
            let (from, axis) =
                ([chance.i64(0..side - 1), chance.i64(0..side - 1), chance.i64(0..layers)], chance.usize(..2));
            let mut to = from;
            to[axis] += 1;
            ([from, to], chance.u64(..=tracks))
        };
        let adjusted = (0..if is_layered || dialect == "ece556" { side - 1 } else { 0 }).map(adjustment).collect();
        Self { dialect, side, capacities, nets, adjusted }
    }

    pub fn text(&self) -> String {
        let (side, [x, y], is_layered) = (self.side, self.capacities[0], self.dialect == "ispd08");
        let along =
            |axis: usize| self.capacities.iter().map(|layer| layer[axis].to_string()).collect::<Vec<_>>().join(" ");
        let mut text = match self.dialect {
            "ispd08" => format!(
                "grid {side} {side} 4\nvertical capacity {}\nhorizontal capacity {}\nminimum width 1 1 1 1\n\
                 minimum spacing 1 1 1 1\nvia spacing 1 1 1 1\n{} {} {} {}\n\n",
                along(1),
                along(0),
                ORIGIN[0],
                ORIGIN[1],
                GCELL[0],
                GCELL[1]
            ),
            "ispd98" => format!("grid {side} {side}\nvertical capacity {y}\nhorizontal capacity {x}\n"),
            _ => format!("grid {side} {side}\ncapacity {x}\n"),
        };
        write!(text, "num net {}", self.nets.len()).unwrap();
        for (id, (width, pins)) in self.nets.iter().enumerate() {
            let heading = match self.dialect {
                "course" => format!("\n{id}"),
                "ece556" => format!("\nn{id} {}", pins.len()),
                "ispd98" => format!("\nn{id} {id} {}", pins.len()),
                _ => format!("\nn{id} {id} {} {width}", pins.len()),
            };
            text += &heading;
            for &[x, y, layer] in pins {
                let pin = match self.dialect {
                    "course" => format!(" {x} {y}"),
                    "ispd08" => {
                        format!("\n{} {} {}", ORIGIN[0] + x * GCELL[0], ORIGIN[1] + (y + 1) * GCELL[1] - 1, layer + 1)
                    }
                    _ => format!("\n  {x}\t{y}"),
                };
                text += &pin;
            }
        }
        if is_layered || self.dialect == "ece556" {
            write!(text, "\n{}", self.adjusted.len()).unwrap();
        }
        let end = |[x, y, layer]: Gcell| if is_layered { format!("{x} {y} {}", layer + 1) } else { format!("{x} {y}") };
        for &([from, to], capacity) in &self.adjusted {
            write!(text, "\n{} {} {capacity}", end(to), end(from)).unwrap();
        }
        text + "\n"
    }
}
