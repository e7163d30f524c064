//! The global router.

mod graph;
mod lookahead;
mod maze;
mod negotiation;
mod overflow_map;
mod patterns;
mod route;
mod search;
mod steiner;
mod tree;
mod tuning;
