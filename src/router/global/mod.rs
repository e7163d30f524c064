//! The global router.

mod graph;
mod lookahead;
mod maze;
mod patterns;
mod route;
mod search;
mod steiner;
mod tree;
