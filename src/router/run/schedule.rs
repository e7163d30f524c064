//! Runs tasks on many threads, with the result of running them one by one in their order.
//!
//! Each task claims the tiles of the chip that it will read or change. It starts once every earlier task that
//! claims one of them has ended. So tasks that are apart run together on one shared database, and the number of
//! threads cannot change what any task sees.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

const NONE: u32 = u32::MAX;

/// The working memory of each thread of the current pool, made when the thread first needs it.
pub(crate) struct Workspaces<'a, W> {
    make: Box<dyn Fn() -> W + Sync + 'a>,
    by_thread: Vec<Mutex<Option<W>>>,
}

impl<'a, W: Send> Workspaces<'a, W> {
    pub fn new(make: impl Fn() -> W + Sync + 'a) -> Self {
        Self { make: Box::new(make), by_thread: (0..rayon::current_num_threads()).map(|_| Mutex::new(None)).collect() }
    }

    /// `work` must not wait for other tasks of the pool, as its thread might take up one that needs the same memory.
    pub fn with<T>(&self, work: impl FnOnce(&mut W) -> T) -> T {
        let thread = rayon::current_thread_index().unwrap_or(0) % self.by_thread.len();
        work(locked(&self.by_thread[thread]).get_or_insert_with(&self.make))
    }

    /// `claims` names each tile of a task, by a number below `tiles`.
    pub fn run_in_order<T: Send>(
        &self,
        tasks: &mut [T],
        tiles: usize,
        mut claims: impl FnMut(&T, &mut dyn FnMut(usize)),
        work: impl Fn(&mut W, &mut T) + Sync,
    ) {
        if self.by_thread.len() == 1 || tasks.len() < 2 {
            return self.with(|workspace| tasks.iter_mut().for_each(|task| work(workspace, task)));
        }
        let mut waits = Waits::new(tasks.len(), tiles);
        for (number, task) in (0..).zip(&*tasks) {
            claims(task, &mut |tile| waits.claim(number, tile));
        }
        let tasks: Vec<_> = tasks.iter_mut().map(Mutex::new).collect();
        let run = |number: u32| self.with(|workspace| work(workspace, &mut locked(&tasks[number as usize])));
        let ready: Vec<_> = (0..tasks.len() as u32).filter(|&task| waits.is_ready(task)).collect();
        rayon::scope_fifo(|scope| ready.into_iter().for_each(|task| waits.start(task, scope, &run)));
    }
}

/// A panic has reached the caller by another way, so the lock's own record of it adds nothing.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Which task waits for which.
struct Waits {
    /// By tile, the last task that has claimed it.
    claimant: Vec<u32>,
    /// By task: how many it still waits for, and the head of the list of those that wait for it.
    waiting_for: Vec<AtomicU32>,
    first_follower: Vec<u32>,
    /// A task, and the next entry of the same list.
    followers: Vec<(u32, u32)>,
}

impl Waits {
    fn new(tasks: usize, tiles: usize) -> Self {
        let waiting_for = (0..tasks).map(|_| AtomicU32::new(0)).collect();
        Self { claimant: vec![NONE; tiles], waiting_for, first_follower: vec![NONE; tasks], followers: Vec::new() }
    }

    fn claim(&mut self, task: u32, tile: usize) {
        let earlier = std::mem::replace(&mut self.claimant[tile], task);
        if earlier == NONE || earlier == task {
            return;
        }
        let head = &mut self.first_follower[earlier as usize];
        if self.followers.get(*head as usize).is_none_or(|&(follower, _)| follower != task) {
            self.followers.push((task, std::mem::replace(head, self.followers.len() as u32)));
            *self.waiting_for[task as usize].get_mut() += 1;
        }
    }

    fn is_ready(&self, task: u32) -> bool {
        self.waiting_for[task as usize].load(Ordering::Relaxed) == 0
    }

    /// A thread goes on with the earliest task that its own has freed, and leaves the others to whoever is idle.
    fn start<'s>(&'s self, task: u32, scope: &rayon::ScopeFifo<'s>, run: &'s (impl Fn(u32) + Sync)) {
        scope.spawn_fifo(move |scope| {
            let mut next = Some(task);
            while let Some(task) = next.take() {
                run(task);
                let mut entry = self.first_follower[task as usize];
                while let Some(&(follower, next_entry)) = self.followers.get(entry as usize) {
                    if self.waiting_for[follower as usize].fetch_sub(1, Ordering::AcqRel) == 1
                        && let Some(later) = next.replace(follower)
                    {
                        self.start(later, scope, run);
                    }
                    entry = next_entry;
                }
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each task mixes its number into its tiles, so any other order of two that share a tile gives other values.
    fn mixed(threads: usize) -> Vec<u32> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut tasks: Vec<_> = (0..5000).map(|number| (number, [random.usize(..64), random.usize(..64)])).collect();
        let tiles: Vec<_> = (0..64).map(|_| AtomicU32::new(1)).collect();
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            Workspaces::new(|| ()).run_in_order(
                &mut tasks,
                tiles.len(),
                |task, claim| task.1.into_iter().for_each(claim),
                |(), &mut (number, [from, to])| {
                    let value = tiles[from].load(Ordering::Relaxed) ^ tiles[to].load(Ordering::Relaxed).rotate_left(5);
                    tiles[to].store(value.wrapping_mul(31).wrapping_add(number), Ordering::Relaxed);
                },
            );
        });
        tiles.into_iter().map(AtomicU32::into_inner).collect()
    }

    #[test]
    fn many_threads_give_the_result_of_one() {
        assert_eq!(mixed(5), mixed(1));
    }
}
