//! A resource that one task uses at a time: detectable precedences, overload checking, edge finding and not-last.
//!
//! Each rule moves one bound of a start, and the other by running again on a mirror image of time. Each task is
//! taken at its least duration.

use crate::constraints::support::resort;
use crate::propagation::{Priority, Propagator, Status, Subscriptions};
use crate::solver::Solver;
use crate::state::{Conflict, Explanation, Store, because};
use crate::variables::{Atom, View};

/// No two of these pairs of a start and a duration overlap. One of duration 0 may lie anywhere, and none is negative.
pub fn disjunctive(solver: &mut Solver, tasks: &[(View, View)]) {
    post(solver, tasks, 1);
}

/// Like [`disjunctive`], except that a task of duration 0 may not lie strictly inside another.
pub fn disjunctive_strict(solver: &mut Solver, tasks: &[(View, View)]) {
    post(solver, tasks, 0);
}

fn post(solver: &mut Solver, tasks: &[(View, View)], shortest: i64) {
    tasks.iter().for_each(|(_, duration)| solver.require(duration.at_least(0)));
    if tasks.len() > 1 {
        let order: Vec<u32> = (0..tasks.len() as u32).collect();
        let orders = [order.clone(), order];
        solver.post(Disjunctive { tasks: tasks.to_vec(), shortest, orders, jobs: Vec::new(), ends: Vec::new() });
    }
}

/// A task as one direction of time sees it. It starts at `origin + shift`.
#[derive(Clone, Copy)]
struct Job {
    earliest: i64,
    latest: i64,
    duration: i64,
    origin: View,
    shift: i64,
    duration_view: View,
}

impl Job {
    #[inline]
    fn latest_end(&self) -> i64 {
        self.latest + self.duration
    }

    fn starts_from(&self, time: i64) -> Atom {
        self.origin.at_least(time.saturating_sub(self.shift))
    }

    /// Explains that the job, at its least duration, starts within `from..=to`.
    fn add_window(&self, why: &mut Explanation<'_>, from: i64, to: i64) {
        why.add(self.starts_from(from));
        why.add(!self.starts_from(to.saturating_add(1)));
        why.add(self.duration_view.at_least(self.duration));
    }
}

struct Disjunctive {
    tasks: Vec<(View, View)>,
    /// Tasks that may be shorter than this are ignored.
    shortest: i64,
    /// The tasks by earliest start, in each direction.
    orders: [Vec<u32>; 2],
    /// In that order.
    jobs: Vec<Job>,
    /// For edge finding: the duration of the jobs from each one on that end by the deadline.
    ends: Vec<i64>,
}

impl Disjunctive {
    fn read(&mut self, store: &Store, is_mirrored: bool) {
        let job = |task: u32| {
            let (start, duration_view) = self.tasks[task as usize];
            let duration = store.min(duration_view);
            let (origin, shift) = if is_mirrored { (-start, -duration) } else { (start, 0) };
            let (earliest, latest) = (store.min(origin) + shift, store.max(origin) + shift);
            Job { earliest, latest, duration, origin, shift, duration_view }
        };
        let order = &mut self.orders[usize::from(is_mirrored)];
        resort(order, |&task| job(task).earliest);
        self.jobs.clear();
        self.jobs.extend(order.iter().map(|&task| job(task)).filter(|job| job.duration >= self.shortest));
        self.drop_isolated(store);
    }

    /// A job whose window meets no other's takes part in no rule. Most placed jobs are like that.
    fn drop_isolated(&mut self, store: &Store) {
        let (mut reach, mut kept) = (i64::MIN, 0);
        for place in 0..self.jobs.len() {
            let job = self.jobs[place];
            let end = job.latest.saturating_add(store.max(job.duration_view));
            if job.earliest < reach || self.jobs.get(place + 1).is_some_and(|next| next.earliest < end) {
                self.jobs[kept] = job;
                kept += 1;
            }
            reach = reach.max(end);
        }
        self.jobs.truncate(kept);
    }

    /// The earliest that all the jobs can have ended. No set of them can miss a later deadline.
    fn completion(&self) -> i64 {
        self.jobs.iter().fold(i64::MIN, |finish, job| finish.max(job.earliest).saturating_add(job.duration))
    }

    /// A job that cannot end before another's latest start comes after that one, and after all such together.
    fn detect_precedences(&self, store: &mut Store, is_mirrored: bool) -> Result<(), Conflict> {
        let first_latest = self.jobs.iter().map(|job| job.latest).min().unwrap_or(i64::MAX);
        for (place, job) in self.jobs.iter().enumerate().filter(|(_, job)| first_latest < job.earliest + job.duration) {
            let end = job.earliest + job.duration;
            let before = || self.jobs.iter().enumerate().filter(|&(other, it)| other != place && it.latest < end);
            let (mut from, mut finish) = (i64::MIN, i64::MIN);
            for (_, other) in before() {
                if other.earliest >= finish {
                    (from, finish) = (other.earliest, other.earliest);
                }
                finish = finish.saturating_add(other.duration);
                if !is_mirrored && !store.is_fixed(other.duration_view) {
                    let reason = because(|why| {
                        job.add_window(why, job.earliest, job.latest);
                        other.add_window(why, other.earliest, end - 1);
                    });
                    store.set_max(other.duration_view, job.latest - other.earliest, reason)?;
                }
            }
            if finish > job.earliest {
                let reason = because(|why| {
                    let block = || before().map(|(_, other)| other).filter(|other| other.earliest >= from);
                    let latest = block().map(|other| other.latest).max().unwrap_or(end - 1);
                    job.add_window(why, latest + 1 - job.duration, i64::MAX);
                    block().for_each(|other| other.add_window(why, from, latest));
                });
                store.infer(job.starts_from(finish), reason)?;
            }
        }
        Ok(())
    }

    /// A job that cannot start after some others have all ended must end before one of them starts.
    fn find_not_last(&self, store: &mut Store, completion: i64) -> Result<(), Conflict> {
        for (place, job) in self.jobs.iter().enumerate().filter(|(_, job)| job.latest < completion) {
            let end = job.latest_end();
            let others = || self.jobs.iter().enumerate().filter(|&(other, it)| other != place && it.latest < end);
            let (mut from, mut finish, mut latest) = (i64::MIN, i64::MIN, i64::MIN);
            for (_, other) in others() {
                if other.earliest >= finish {
                    (from, finish, latest) = (other.earliest, other.earliest, i64::MIN);
                }
                (finish, latest) = (finish.saturating_add(other.duration), latest.max(other.latest));
            }
            if finish > job.latest {
                let reason = because(|why| {
                    job.add_window(why, i64::MIN, finish - 1);
                    let block = others().filter(|(_, other)| other.earliest >= from && other.latest <= latest);
                    block.for_each(|(_, other)| other.add_window(why, from, latest));
                });
                store.infer(!job.starts_from(latest - job.duration + 1), reason)?;
            }
        }
        Ok(())
    }

    /// Explains that the jobs from `first` on that end by `deadline` lie between `from` and `until`.
    fn add_block(&self, why: &mut Explanation<'_>, first: usize, deadline: i64, from: i64, until: i64) {
        for job in self.jobs[first..].iter().filter(|job| job.latest_end() <= deadline) {
            job.add_window(why, from, until - job.duration);
        }
    }

    /// A job that does not fit, together with those that end by `deadline`, comes after them.
    fn find_edges(&mut self, store: &mut Store, deadline: i64) -> Result<(), Conflict> {
        self.ends.clear();
        self.ends.resize(self.jobs.len(), 0);
        let mut work: i64 = 0;
        for (place, job) in self.jobs.iter().enumerate().rev() {
            if job.latest_end() <= deadline {
                work = work.saturating_add(job.duration);
                let finish = job.earliest.saturating_add(work);
                if finish > deadline {
                    return store.fail(because(|why| self.add_block(why, place, deadline, job.earliest, finish - 1)));
                }
            }
            self.ends[place] = work;
        }
        let finish_from = |place: usize| self.jobs[place].earliest + self.ends[place];
        // The place, up to the present one, from which the jobs finish last.
        let mut critical = 0;
        for (place, job) in self.jobs.iter().enumerate() {
            if self.ends[place] == 0 && job.earliest >= finish_from(critical) {
                break;
            }
            let is_inside = job.latest_end() <= deadline;
            if is_inside && finish_from(place) > finish_from(critical) || self.jobs[critical].latest_end() > deadline {
                critical = place;
            }
            let first = if finish_from(place) > finish_from(critical) { place } else { critical };
            let overflow = finish_from(first).saturating_add(job.duration);
            if is_inside || overflow <= deadline {
                continue;
            }
            let inside = (first..self.jobs.len()).filter(|&other| self.jobs[other].latest_end() <= deadline);
            let Some(last) = inside.max_by_key(|&other| finish_from(other)) else { continue };
            let reason = because(|why| {
                let from = self.jobs[first].earliest;
                job.add_window(why, from, i64::MAX);
                self.add_block(why, first, deadline, from, overflow - 1);
                self.add_block(why, last, deadline, self.jobs[last].earliest, overflow - 1);
            });
            store.infer(job.starts_from(finish_from(last)), reason)?;
        }
        Ok(())
    }
}

impl Propagator for Disjunctive {
    fn subscribe(&self, on: &mut Subscriptions) {
        for &(start, duration) in &self.tasks {
            on.bounds(start);
            on.min(duration);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Result<Status, Conflict> {
        let events = store.trail.events.len();
        for is_mirrored in [false, true] {
            self.read(store, is_mirrored);
            self.detect_precedences(store, is_mirrored)?;
        }
        // The other rules are dearer, so they wait until the precedences have settled.
        if store.trail.events.len() == events && self.jobs.len() > 2 {
            for is_mirrored in [true, false] {
                if !is_mirrored {
                    self.read(store, is_mirrored);
                }
                let completion = self.completion();
                self.find_not_last(store, completion)?;
                for place in 0..self.jobs.len() {
                    let deadline = self.jobs[place].latest_end();
                    if deadline < completion {
                        self.find_edges(store, deadline)?;
                    }
                }
            }
        }
        Ok(Status::Active)
    }

    fn priority(&self) -> Priority {
        Priority::Quadratic
    }
}
