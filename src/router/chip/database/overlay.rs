//! One route's private view of the nodes' usage. During a search its own metal must not count as being in its way, but
//! other threads read the same nodes. So the pages that it changes are copied first, and the changes end with the turn.

use super::usage::{History, Usage, UsageMap, UsagePage};
use crate::router::chip::tracks::PAGE;
use crate::router::run::memory::{reserve, zeros};

pub(crate) struct Overlay<'a> {
    shared: &'a UsageMap,
    /// For each page of the lattice, its index in `copies` plus 1, or 0 if it has not been copied.
    indices: Vec<u32>,
    /// Each with the page's number.
    copies: Vec<(usize, UsagePage)>,
}

impl<'a> Overlay<'a> {
    pub fn new(shared: &'a UsageMap) -> Self {
        let indices = zeros(shared.page_count());
        Self { shared, indices, copies: Vec::new() }
    }

    /// The page that holds the node with this number.
    #[inline]
    pub fn page(&self, number: u32) -> &UsagePage {
        match self.indices[number as usize / PAGE] {
            0 => self.shared.page(number),
            index => &self.copies[index as usize - 1].1,
        }
    }

    #[inline]
    pub fn get(&self, number: u32) -> Usage {
        self.page(number).get(number as usize % PAGE)
    }

    #[inline]
    pub(super) fn add(&mut self, number: u32, amount: u32) {
        if self.indices[number as usize / PAGE] == 0 {
            self.copy(number);
        }
        self.page(number).add(number as usize % PAGE, amount);
    }

    pub fn add_history(&mut self, number: u32, of: History, amount: u32) {
        self.add(number, self.get(number).more_history(of, amount));
    }

    #[inline(never)]
    fn copy(&mut self, number: u32) {
        reserve(&mut self.copies, 1);
        self.copies.push((number as usize / PAGE, self.shared.page(number).copy()));
        self.indices[number as usize / PAGE] = self.copies.len() as u32;
    }

    /// Undoes all changes.
    pub fn clear(&mut self) {
        self.copies.iter().for_each(|&(page, _)| self.indices[page] = 0);
        self.copies.clear();
    }
}
