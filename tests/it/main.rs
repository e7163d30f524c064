//! Tests of the real binary on the real file system, and of the library. They share one executable,
//! which is quicker to link than many.

mod changes;
mod check;
mod chips;
mod command_line;
mod compatibility;
mod config;
mod daemon;
mod diagnostics;
mod dialects;
mod docs;
mod failures;
mod grade;
mod harness;
mod imports;
mod legality;
mod library;
mod proofs;
mod ranking;
mod reports;
mod robustness;
mod router;
mod shortest_paths;
