//! The global router.

mod graph;
mod patterns;
mod route;
mod steiner;
mod tree;
