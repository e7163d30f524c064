//! Each design rule on a tiny design: the wiring that just breaks it, and the wiring that just keeps it.

mod antennas;
mod classes;
mod connections;
mod cuts;
mod exceptions;
mod line_ends;
mod ports;
mod routing;
mod shapes;
mod spacing;
mod syntax;
mod wide;
