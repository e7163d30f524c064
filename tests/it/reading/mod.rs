//! Netlists as people write them, and as they break them.

mod diagnostics;
mod dialects;
mod robustness;
