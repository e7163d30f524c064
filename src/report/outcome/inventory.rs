//! What a design holds besides its wires, as a count and a hash for each kind of thing. Two inventories show
//! which kinds a save has changed.

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::changes::DesignChange;

/// Later versions read this. One that hashes a kind in another way must give it another name.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Inventory(Vec<Kind>);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Kind {
    name: String,
    count: u64,
    hash: u64,
}

impl Inventory {
    /// The order of the things does not count.
    pub fn with<const N: usize>(mut self, name: &str, things: impl Iterator<Item = [i64; N]>) -> Self {
        let mut kind = Kind { name: name.to_owned(), count: 0, hash: 0 };
        for thing in things {
            kind.count += 1;
            kind.hash = kind.hash.wrapping_add(xxh3_64(thing.map(i64::to_le_bytes).as_flattened()));
        }
        self.0.push(kind);
        self
    }

    /// Of the kinds that both have.
    pub fn changes_since(&self, earlier: &Self) -> Vec<DesignChange> {
        let change = |now: &Kind| {
            let before = earlier.0.iter().find(|kind| kind.name == now.name && kind.hash != now.hash)?;
            Some(DesignChange { name: now.name.clone(), from: before.count, to: now.count })
        };
        self.0.iter().filter_map(change).collect()
    }
}
