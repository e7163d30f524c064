//! Works out which task waits for which. The tasks' claims go in, in the order of the tasks, and each task comes out
//! once it may start.
//!
//! A task waits for the earlier ones that change a square that it claims, and for those that read a square that it
//! changes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NONE: u32 = u32::MAX;

pub(super) struct Waits {
    /// By square, the last task that changes it, and the head of the list of the tasks that read it after that one.
    squares: Vec<[u32; 2]>,
    /// A task, and the next entry of the same list.
    readers: Vec<(u32, u32)>,
    /// By task, how many tasks it still waits for, and the head of the list of those that wait for it.
    waiting_for: Vec<u32>,
    first_follower: Vec<u32>,
    /// A task, and the next entry of the same list.
    followers: Vec<(u32, u32)>,
}

impl Waits {
    pub fn new(tasks: usize, squares: usize) -> Self {
        let (waiting_for, first_follower) = (vec![0; tasks], vec![NONE; tasks]);
        Self {
            squares: vec![[NONE; 2]; squares],
            readers: Vec::new(),
            waiting_for,
            first_follower,
            followers: Vec::new(),
        }
    }

    /// Returns false if the task has claimed the square already.
    pub fn claim_to_read(&mut self, task: u32, square: usize) -> bool {
        let [writer, first_reader] = self.squares[square];
        let is_new = self.readers.get(first_reader as usize).is_none_or(|&(reader, _)| reader != task);
        if is_new {
            self.squares[square][1] = self.readers.len() as u32;
            self.readers.push((task, first_reader));
            self.wait(task, writer);
        }
        is_new
    }

    pub fn claim_to_change(&mut self, task: u32, square: usize) {
        let [writer, mut entry] = std::mem::replace(&mut self.squares[square], [task, NONE]);
        if entry == NONE {
            self.wait(task, writer);
        }
        // The readers have waited for the writer.
        while let Some(&(reader, next)) = self.readers.get(entry as usize) {
            self.wait(task, reader);
            entry = next;
        }
    }

    fn wait(&mut self, task: u32, earlier: u32) {
        if earlier == NONE || earlier == task {
            return;
        }
        let head = &mut self.first_follower[earlier as usize];
        if self.followers.get(*head as usize).is_none_or(|&(follower, _)| follower != task) {
            self.followers.push((task, std::mem::replace(head, self.followers.len() as u32)));
            self.waiting_for[task as usize] += 1;
        }
    }
}

/// Hands the tasks out, the earliest first.
pub(super) struct Board {
    waits: Waits,
    ready: BinaryHeap<Reverse<u32>>,
    idle_threads: usize,
}

impl Board {
    pub fn new(waits: Waits, threads: usize) -> Self {
        let ready = (0..).zip(&waits.waiting_for).filter(|&(_, &count)| count == 0).map(|(task, _)| Reverse(task));
        Self { ready: ready.collect(), waits, idle_threads: threads - 1 }
    }

    /// The next task of a thread that has ended one, and whether there is work for an idle thread too.
    pub fn next(&mut self, ended: Option<u32>) -> Option<(u32, bool)> {
        let Waits { waiting_for, first_follower, followers, .. } = &mut self.waits;
        let mut entry = ended.map_or(NONE, |task| first_follower[task as usize]);
        while let Some(&(follower, next)) = followers.get(entry as usize) {
            waiting_for[follower as usize] -= 1;
            self.ready.extend((waiting_for[follower as usize] == 0).then_some(Reverse(follower)));
            entry = next;
        }
        let Some(Reverse(task)) = self.ready.pop() else {
            self.idle_threads += 1;
            return None;
        };
        let wants_help = self.idle_threads > 0 && !self.ready.is_empty();
        self.idle_threads -= usize::from(wants_help);
        Some((task, wants_help))
    }
}
