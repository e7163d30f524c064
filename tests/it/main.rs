//! Tests of the real binary on the real file system, and of the library. They share one executable,
//! which is quicker to link than many.

mod chips;
mod commands;
mod compatibility;
mod daemon;
mod docs;
mod global;
mod harness;
mod imports;
mod library;
mod reading;
mod reporting;
mod routing;
