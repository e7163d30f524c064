//! About how much memory a job needs. The router's large arrays can be refused it and end only their run. A small
//! allocation that fails ends the process, so a job first asks for their sum in one piece.

use crate::formats::{Design, Input, is_zipped};
use crate::report::Report;
use crate::router;

/// Each is the peak of the largest designs at hand, by their size.
const BYTES_PER_BYTE_READ: u64 = 16;
const BYTES_PER_BYTE_ZIPPED: u64 = 8 * BYTES_PER_BYTE_READ;
const BYTES_PER_GRID_PIN: u64 = 2 << 10;
const BYTES_PER_CHIP_NET: u64 = 40 << 10;
const CHIP_BYTES: u64 = 20 << 20;

pub(super) fn has_room_to_read(input: &Input) -> bool {
    let factor = |bytes| if is_zipped(bytes) { BYTES_PER_BYTE_ZIPPED } else { BYTES_PER_BYTE_READ };
    has_room(input.files().map(|file| file.bytes.len() as u64 * factor(&file.bytes)).sum())
}

pub(super) fn has_room_to_route(design: &Design) -> bool {
    has_room(in_small_pieces(design))
}

/// Such a report tells of the machine and not of the files, so it is neither stored nor graded.
pub(crate) fn lacked_memory(report: &Report) -> bool {
    report.result.diagnostics.iter().any(|diagnostic| diagnostic.is_lack_of_memory)
}

/// With the arrays of searches that flood the whole grid.
pub(super) fn most_for(design: &Design, threads: usize) -> u64 {
    in_small_pieces(design)
        + if let Design::Grid(problem, _) = design { router::memory_for(problem, threads) } else { 0 }
}

fn in_small_pieces(design: &Design) -> u64 {
    match design {
        Design::Grid(problem, _) => {
            BYTES_PER_GRID_PIN * problem.nets.iter().map(|net| net.pins.len() as u64).sum::<u64>()
        }
        Design::Chip(placed) => CHIP_BYTES + BYTES_PER_CHIP_NET * placed.chip.nets.len() as u64,
    }
}

/// The pages are never touched, so this takes no time.
fn has_room(bytes: u64) -> bool {
    let mut trial = Vec::<u8>::new();
    let has_room = trial.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX)).is_ok();
    // An allocation that nothing uses would be compiled away.
    std::hint::black_box(&trial);
    has_room
}
