//! Runs tasks on many threads, with the result of running them one by one in their order.
//!
//! Each task claims the parts of the chip that it will read or change, and waits for the earlier tasks that could
//! disturb it there. So tasks run together on one shared database, and the number of threads cannot change what any
//! task sees.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::waits::{Board, Waits};
use crate::model::global::GcellBox;

/// The squares that tasks claim. Each is `1 << shift` gcells or tiles wide.
#[derive(Clone, Copy)]
pub(crate) struct Squares {
    shift: u32,
    columns: usize,
    rows: usize,
}

impl Squares {
    pub fn over(extent: GcellBox, most_on_a_side: usize) -> Self {
        let shift = (usize::from(extent.right.max(extent.top)) / most_on_a_side + 1).next_power_of_two().ilog2();
        Self { shift, columns: (usize::from(extent.right) >> shift) + 1, rows: (usize::from(extent.top) >> shift) + 1 }
    }

    fn each_under(self, area: GcellBox, mut visit: impl FnMut(usize)) {
        let [left, bottom, right, top] =
            [area.left, area.bottom, area.right, area.top].map(|at| usize::from(at) >> self.shift);
        (bottom..=top).for_each(|row| (left..=right).for_each(|column| visit(row * self.columns + column)));
    }
}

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

    /// `claims` names each area of a task.
    pub fn run_in_order<T: Send>(
        &self,
        tasks: &mut [T],
        squares: Squares,
        mut claims: impl FnMut(&T, &mut dyn FnMut(GcellBox)),
        work: impl Fn(&mut W, &mut T) + Sync,
    ) {
        if self.by_thread.len() == 1 || tasks.len() < 2 {
            return self.with(|workspace| tasks.iter_mut().for_each(|task| work(workspace, task)));
        }
        let mut waits = Waits::new(tasks.len(), squares.columns * squares.rows);
        for (number, task) in (0..).zip(&*tasks) {
            claims(task, &mut |area| squares.each_under(area, |square| waits.claim_to_change(number, square)));
        }
        let tasks: Vec<_> = tasks.iter_mut().map(Mutex::new).collect();
        let run = |number: u32| self.with(|workspace| work(workspace, &mut locked(&tasks[number as usize])));
        self.run(waits, run);
    }

    /// Each task has two halves. First all tasks of a batch `propose`. That may only read what they claim, so they run
    /// together even where they overlap. Then they `commit` in order, and each but the first is told that its proposal
    /// may be out of date.
    pub fn run_in_batches<T: Send, P: Send>(
        &self,
        batches: Vec<Vec<T>>,
        squares: Squares,
        claims: impl FnMut(&T, &mut dyn FnMut(GcellBox)),
        propose: impl Fn(&mut W, &mut T) -> P + Sync,
        commit: impl Fn(&mut W, &mut T, P, bool) + Sync,
    ) {
        let is_parallel = self.by_thread.len() > 1 && batches.iter().flatten().nth(1).is_some();
        let waits = is_parallel.then(|| waits_of_halves(&batches, squares, claims));
        // `halves` has each task's index twice, in the order in which the halves are numbered.
        let (mut tasks, mut halves) = (Vec::new(), Vec::new());
        for batch in batches {
            let indices = tasks.len()..tasks.len() + batch.len();
            halves.extend(indices.clone().chain(indices));
            tasks.extend(batch.into_iter().enumerate().map(|(place, task)| Mutex::new((task, None, place > 0))));
        }
        let run = |half: u32| {
            let (task, proposal, may_be_stale) = &mut *locked(&tasks[halves[half as usize]]);
            self.with(|workspace| match proposal.take() {
                None => *proposal = Some(propose(workspace, task)),
                Some(proposal) => commit(workspace, task, proposal, *may_be_stale),
            });
        };
        match waits {
            Some(waits) => self.run(waits, run),
            None => (0..halves.len() as u32).for_each(run),
        }
    }

    fn run(&self, waits: Waits, task: impl Fn(u32) + Sync) {
        let board = Mutex::new(Board::new(waits, self.by_thread.len()));
        rayon::scope(|scope| take_tasks(&board, scope, &task));
    }
}

/// The halves of the tasks are numbered batch by batch, the proposals before the commits. Each task must claim
/// something, so that its commit waits for its proposal.
fn waits_of_halves<T>(
    batches: &[Vec<T>],
    squares: Squares,
    mut claims: impl FnMut(&T, &mut dyn FnMut(GcellBox)),
) -> Waits {
    let mut waits = Waits::new(2 * batches.iter().map(Vec::len).sum::<usize>(), squares.columns * squares.rows);
    let (mut first, mut to_change) = (0, Vec::new());
    for batch in batches {
        let size = batch.len() as u32;
        for (proposal, task) in (first..).zip(batch) {
            let mut read = |square| {
                if waits.claim_to_read(proposal, square) {
                    to_change.push((proposal + size, square));
                }
            };
            claims(task, &mut |area| squares.each_under(area, &mut read));
        }
        to_change.drain(..).for_each(|(commit, square)| waits.claim_to_change(commit, square));
        first += 2 * size;
    }
    waits
}

/// Runs tasks for as long as one may start, and calls another thread whenever more may.
fn take_tasks<'s>(board: &'s Mutex<Board>, scope: &rayon::Scope<'s>, run: &'s (impl Fn(u32) + Sync)) {
    let mut ended = None;
    loop {
        let Some((task, wants_help)) = locked(board).next(ended) else { return };
        if wants_help {
            scope.spawn(|scope| take_tasks(board, scope, run));
        }
        run(task);
        ended = Some(task);
    }
}

/// A panic has reached the caller by another way, so the lock's own record of it adds nothing.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU32, Ordering};

    use super::*;
    use crate::model::global::Gcell;

    type Task = (u32, [usize; 2]);

    /// Each task reads two tiles and mixes its number into the second, so any other order of two tasks that share a
    /// tile gives other values.
    fn mixed(threads: usize, batch: Option<usize>) -> Vec<u32> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut tasks: Vec<_> = (0..5000).map(|number| (number, [random.usize(..64), random.usize(..64)])).collect();
        let tiles: Vec<_> = (0..64).map(|_| AtomicU32::new(1)).collect();
        let squares = Squares::over(GcellBox { left: 0, bottom: 0, right: 7, top: 7 }, 8);
        let claims = |task: &Task, claim: &mut dyn FnMut(GcellBox)| {
            task.1.into_iter().for_each(|at| claim(GcellBox::at(Gcell::new(at as u16 % 8, at as u16 / 8, 0))));
        };
        let read = |(_, [from, to]): Task| {
            tiles[from].load(Ordering::Relaxed) ^ tiles[to].load(Ordering::Relaxed).rotate_left(5)
        };
        let write = |(number, [_, to]): Task, value: u32| {
            tiles[to].store(value.wrapping_mul(31).wrapping_add(number), Ordering::Relaxed);
        };
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| match batch {
            None => {
                Workspaces::new(|| ()).run_in_order(&mut tasks, squares, claims, |(), task| write(*task, read(*task)));
            }
            Some(size) => Workspaces::new(|| ()).run_in_batches(
                tasks.chunks(size).map(<[Task]>::to_vec).collect(),
                squares,
                claims,
                |(), task| read(*task),
                |(), task, value, _| write(*task, value),
            ),
        });
        tiles.into_iter().map(AtomicU32::into_inner).collect()
    }

    #[test]
    fn many_threads_give_the_result_of_one() {
        assert_eq!(mixed(5, None), mixed(1, None));
        assert_eq!(mixed(5, Some(16)), mixed(1, Some(16)));
    }

    #[test]
    fn a_proposal_sees_the_commits_of_earlier_batches_only() {
        assert_eq!(mixed(5, Some(1)), mixed(1, None));
        assert_ne!(mixed(5, Some(16)), mixed(1, None));
    }
}
