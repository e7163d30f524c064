//! Estimates how much memory a job needs, and tests whether that much is free. If one of the router's large arrays is
//! refused, only that run ends. But a small allocation that fails ends the process, so a job first asks for the sum of
//! its small ones in one piece.

use crate::formats::{Design, Input, is_zipped};
use crate::model::global::{GlobalNet, GlobalProblem};
use crate::report::Report;
use crate::router;

/// These come from the peak memory of the largest designs that were measured, divided by their size.
const BYTES_PER_BYTE_READ: u64 = 16;
const BYTES_PER_BYTE_ZIPPED: u64 = 8 * BYTES_PER_BYTE_READ;
const BYTES_PER_GRID_PIN: u64 = 2 << 10;
const BYTES_PER_CHIP_PIN: u64 = 12 << 10;
const BYTES_PER_FIXED_SHAPE: u64 = 256;
const BYTES_PER_GLOBAL_PIN: u64 = 400;
const BYTES_PER_GCELL: u64 = 80;
const BYTES_PER_EDGE_SPANNED: u64 = 40;
const CHIP_BYTES: u64 = 12 << 20;
/// A thread's stack, and what the allocator sets aside for it.
const BYTES_PER_THREAD: u64 = 3 << 20;

pub(super) fn to_read(input: &Input) -> u64 {
    let factor = |bytes| if is_zipped(bytes) { BYTES_PER_BYTE_ZIPPED } else { BYTES_PER_BYTE_READ };
    input.files().map(|file| file.bytes.len() as u64 * factor(&file.bytes)).sum()
}

/// The most threads, up to those `wanted`, that there is room for now. None if not even one fits.
pub(super) fn threads_that_fit(design: &Design, wanted: usize) -> Option<usize> {
    let alone = in_small_pieces(design);
    // A further thread may keep its own copy of much.
    let need = |threads: u64| alone + (threads - 1) * alone / 2 + threads * BYTES_PER_THREAD;
    (1..=router::threads_for(usize::MAX, wanted)).rev().find(|&threads| has_room(need(threads as u64)))
}

/// Whether the job ran out of memory. Such a report says nothing about the files, so it is neither stored nor graded.
pub(crate) fn lacked_memory(report: &Report) -> bool {
    report.result.diagnostics.iter().any(|diagnostic| diagnostic.is_lack_of_memory)
}

/// The most bytes that routing may need, including the arrays of searches that flood the whole grid.
pub(super) fn most_for(design: &Design, threads: usize) -> u64 {
    in_small_pieces(design)
        + if let Design::Grid(problem, _) = design { router::memory_for(problem, threads) } else { 0 }
}

fn in_small_pieces(design: &Design) -> u64 {
    match design {
        Design::Grid(problem, _) => {
            BYTES_PER_GRID_PIN * problem.nets.iter().map(|net| net.pins.len() as u64).sum::<u64>()
        }
        Design::Global(design) => {
            let GlobalProblem { columns, rows, layers, nets, .. } = &design.problem;
            let of_net = |net: &GlobalNet| {
                BYTES_PER_GLOBAL_PIN * net.pins.len() as u64
                    + BYTES_PER_EDGE_SPANNED * u64::from(net.span().iter().sum::<u32>())
            };
            BYTES_PER_GCELL * u64::from(*columns) * u64::from(*rows) * layers.len() as u64
                + nets.iter().map(of_net).sum::<u64>()
        }
        Design::Chip(placed) => {
            let pins: u64 = placed.chip.nets.iter().map(|net| net.terminals.len() as u64).sum();
            CHIP_BYTES + BYTES_PER_CHIP_PIN * pins + BYTES_PER_FIXED_SHAPE * placed.chip.shapes.len() as u64
        }
    }
}

/// Whether this many bytes can be allocated now. The memory is never touched, so this takes no time.
pub(crate) fn has_room(bytes: u64) -> bool {
    let mut trial = Vec::<u8>::new();
    let has_room = trial.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX)).is_ok();
    // An allocation that nothing uses would be compiled away.
    std::hint::black_box(&mut trial);
    // Once glibc has freed a large block, it keeps all smaller ones on its heap, which seldom gives memory back. So the
    // trial is made small before it is freed.
    trial.shrink_to(1);
    std::hint::black_box(&trial);
    has_room
}
