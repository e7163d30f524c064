//! A search's data for each node that it has been near: its label, its blocked moves and its usage. A node's number
//! goes in, and one look-up in a table of pages gives all three. Pages are allocated as the search gets to them.

use crate::router::chip::database::{Database, Overlay, Usage, UsagePage};
use crate::router::chip::tracks::PAGE;
use crate::router::run::memory::{reserve, zeros};

/// What the database knows of one page of nodes.
#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub blocked: &'a [u8; PAGE],
    pub usage: &'a UsagePage,
}

impl<'a> Page<'a> {
    /// The page that holds the node with this number.
    #[inline]
    pub fn of(database: &'a Database, usage: &'a Overlay, number: u32) -> Self {
        Self { blocked: database.blocked_moves.page(number), usage: usage.page(number) }
    }
}

/// The index of a node among those of the pages that the search has been to.
#[derive(Clone, Copy)]
pub(super) struct Slot(u32);

/// The memory of [`Labels`], which is kept from one search to the next.
#[derive(Default)]
pub(super) struct LabelMemory {
    /// For each page of the lattice, its index in [`Labels::pages`] plus 1, or 0 if the search has not been there.
    page_indices: Vec<u32>,
    /// By slot.
    labels: Vec<u32>,
    /// The pages of the lattice that the search has been to, so that only their entries need clearing.
    used: Vec<u32>,
}

impl LabelMemory {
    pub fn new(database: &Database) -> Self {
        let pages = database.lattice.node_numbers as usize / PAGE;
        Self { page_indices: zeros(pages), ..Self::default() }
    }
}

pub(super) struct Labels<'a> {
    database: &'a Database<'a>,
    usage: &'a Overlay<'a>,
    memory: LabelMemory,
    pages: Vec<Page<'a>>,
}

impl<'a> Labels<'a> {
    pub fn new(database: &'a Database, usage: &'a Overlay, memory: LabelMemory) -> Self {
        Self { database, usage, memory, pages: Vec::with_capacity(32) }
    }

    #[inline]
    pub fn slot(&mut self, number: u32) -> Slot {
        let index = self.memory.page_indices[number as usize / PAGE];
        let index = if index == 0 { self.add_page(number) } else { index } - 1;
        Slot(index * PAGE as u32 + number % PAGE as u32)
    }

    #[inline]
    pub fn label(&mut self, Slot(slot): Slot) -> &mut u32 {
        &mut self.memory.labels[slot as usize]
    }

    #[inline]
    pub fn blocked(&self, Slot(slot): Slot) -> u8 {
        self.pages[slot as usize / PAGE].blocked[slot as usize % PAGE]
    }

    #[inline]
    pub fn usage(&self, Slot(slot): Slot) -> Usage {
        self.pages[slot as usize / PAGE].usage.get(slot as usize % PAGE)
    }

    #[cold]
    #[inline(never)]
    fn add_page(&mut self, number: u32) -> u32 {
        reserve(&mut self.memory.labels, PAGE);
        self.memory.labels.resize(self.memory.labels.len() + PAGE, 0);
        self.pages.push(Page::of(self.database, self.usage, number));
        self.memory.page_indices[number as usize / PAGE] = self.pages.len() as u32;
        self.memory.used.push(number / PAGE as u32);
        self.pages.len() as u32
    }

    pub fn into_memory(mut self) -> LabelMemory {
        self.memory.used.drain(..).for_each(|page| self.memory.page_indices[page as usize] = 0);
        self.memory.labels.clear();
        self.memory
    }
}
