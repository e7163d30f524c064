//! A priority queue for integer keys that lie close together: a bucket for each key in a range, and a
//! heap for those beyond it. Among equal keys the newest comes first, so ties go to the deeper node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::router::run::memory::reserve;

/// As many as a two-level bitmap of 64-bit words can index.
const BUCKETS: usize = 64 * 64;
/// Room kept below the least key, since a greedy search's keys can fall.
const HEADROOM: u64 = BUCKETS as u64 / 4;
const NONE: u32 = u32::MAX;

pub(crate) struct Queue<T> {
    /// Everything pushed since the last [`Self::clear`], each with the next in its bucket.
    pool: Vec<(T, u32)>,
    heads: Box<[u32; BUCKETS]>,
    filled: [u64; 64],
    filled_words: u64,
    /// The key of the first bucket.
    base: u64,
    beyond: BinaryHeap<(Reverse<u64>, u32)>,
}

impl<T: Copy> Default for Queue<T> {
    fn default() -> Self {
        let (pool, heads, beyond) = (Vec::new(), Box::new([NONE; BUCKETS]), BinaryHeap::new());
        Self { pool, heads, filled: [0; 64], filled_words: 0, base: 0, beyond }
    }
}

impl<T: Copy> Queue<T> {
    #[expect(clippy::inline_always, reason = "part of the search loop")]
    #[inline(always)]
    pub fn push(&mut self, key: u64, item: T) {
        let entry = self.pool.len() as u32;
        let bucket = key.saturating_sub(self.base);
        let next =
            if bucket < BUCKETS as u64 { self.link(bucket as usize, entry) } else { self.put_beyond(key, entry) };
        reserve(&mut self.pool, 1);
        self.pool.push((item, next));
    }

    #[inline(never)]
    fn put_beyond(&mut self, key: u64, entry: u32) -> u32 {
        self.beyond.push((Reverse(key), entry));
        NONE
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(u64, T)> {
        let (key, entry) = self.pop_entry()?;
        Some((key, self.pool[entry as usize].0))
    }

    /// The item that was pushed as this entry, whether or not it has been popped.
    #[inline]
    pub fn entry(&self, entry: u32) -> Option<&T> {
        self.pool.get(entry as usize).map(|(item, _)| item)
    }

    /// Like [`Self::pop`], but gives the number of the entry.
    #[inline]
    pub fn pop_entry(&mut self) -> Option<(u64, u32)> {
        if self.filled_words == 0 {
            self.refill()?;
        }
        let word = self.filled_words.trailing_zeros() as usize % 64;
        let bucket = word * 64 + self.filled[word].trailing_zeros() as usize % 64;
        let entry = self.heads[bucket];
        let next = self.pool[entry as usize].1;
        self.heads[bucket] = next;
        self.filled[word] &= self.filled[word] - u64::from(next == NONE);
        self.filled_words &= self.filled_words - u64::from(self.filled[word] == 0);
        Some((self.base + bucket as u64, entry))
    }

    /// Empties the queue, and hands back all that was pushed so that the caller can wipe its marks.
    pub fn clear(&mut self) -> impl Iterator<Item = T> {
        for (word, bits) in self.filled.iter_mut().enumerate() {
            while *bits != 0 {
                self.heads[word * 64 + bits.trailing_zeros() as usize] = NONE;
                *bits &= *bits - 1;
            }
        }
        (self.filled_words, self.base) = (0, 0);
        self.beyond.clear();
        self.pool.drain(..).map(|(item, _)| item)
    }

    /// Puts the entry at the head of the bucket, and returns the old head.
    #[inline]
    fn link(&mut self, bucket: usize, entry: u32) -> u32 {
        self.filled[bucket / 64] |= 1 << (bucket % 64);
        self.filled_words |= 1 << (bucket / 64);
        std::mem::replace(&mut self.heads[bucket], entry)
    }

    #[cold]
    fn refill(&mut self) -> Option<()> {
        let &(Reverse(least), _) = self.beyond.peek()?;
        self.base = least.saturating_sub(HEADROOM);
        while let Some(&(Reverse(key), entry)) =
            self.beyond.peek().filter(|(key, _)| key.0 - self.base < BUCKETS as u64)
        {
            self.beyond.pop();
            self.pool[entry as usize].1 = self.link((key - self.base) as usize, entry);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pops_in_the_order_of_a_binary_heap() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut queue = Queue::default();
        for spread in [3, 500, 1 << 40] {
            let (mut heap, mut least) = (BinaryHeap::new(), 0);
            for _ in 0..5000 {
                for _ in 0..random.u32(0..3) {
                    let key = least + random.u64(0..spread);
                    queue.push(key, key);
                    heap.push(Reverse(key));
                }
                let expected = heap.pop().map(|Reverse(key)| (key, key));
                assert_eq!(queue.pop(), expected);
                least = expected.map_or(least, |(key, _)| key);
            }
            queue.clear().for_each(drop);
        }
    }
}
