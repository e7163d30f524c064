//! Properties of the routes, against simpler algorithms and brute force.

mod legality;
mod proofs;
mod ranking;
mod router;
mod shortest_paths;
