//! The global router.

mod bounds;
mod graph;
mod layers;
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
