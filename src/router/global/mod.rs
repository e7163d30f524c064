//! The global router.

mod graph;
mod route;
mod tree;
