//! A local search: serve the most hops, and then empty one channel after another.
//!
//! A waiting hop takes the option that displaces least, and those that it displaces wait in turn. A
//! hop weighs more each time that it is displaced, so the hard ones settle and the others move.
//! Effort is counted in steps, so that the search ends at the same place on every machine.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};
use std::time::Instant;

use super::assignment::Assignment;
use super::bound;
use super::problem::Problem;

/// A try is given up after this many steps without a gain, for each hop within `COUNTED_HOPS`.
const STEPS_A_HOP: usize = 10;
const COUNTED_HOPS: (usize, usize) = (30, 100);
/// Tries without a gain: to serve another hop, and to empty each channel.
const TRIES_TO_SERVE: usize = 16;
const TRIES_A_CHANNEL: usize = 4;

pub struct Found {
    /// The options. A hop with no room has none.
    pub taken: Vec<usize>,
    /// Those hops need at least this many of the channels in use.
    pub bound: usize,
    pub timed_out: bool,
}

/// `start` is empty, or the result for slightly larger budgets; then to do as well is enough.
pub fn fewest_channels(problem: &Problem, start: &[usize], seconds: f64) -> Found {
    let mut search = Search::new(problem, seconds);
    let enough = search.resume(start);
    search.serve(if start.is_empty() { problem.of_hop.len() } else { start.len() });
    let clique = |search: &Search| bound::clique(problem, &search.hops(true));
    // Which hops are left out, if any, is still open.
    let of_all = search.hops(false).is_empty().then(|| clique(&search));
    search.empty_channels(of_all.unwrap_or(1).max(enough));
    let (mut bound, mut served) = (of_all.unwrap_or_else(|| clique(&search)), search.hops(true));
    served.sort_by_key(|&hop| Reverse(search.displaced[hop]));
    let Search { now, timed_out, .. } = search;
    if bound < now.channels && bound::all_are_needed(problem, &served, &now.users) {
        bound = now.channels;
    }
    Found { taken: now.taken.into_iter().flatten().collect(), bound, timed_out }
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    now: Assignment<'a>,
    /// For each hop, how often it was displaced since a channel was last saved.
    displaced: Vec<usize>,
    random: u64,
    started: Instant,
    seconds: f64,
    timed_out: bool,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, seconds: f64) -> Self {
        let (now, displaced) = (Assignment::new(problem), vec![0; problem.of_hop.len()]);
        let started = Instant::now();
        Self { problem, now, displaced, random: 1, started, seconds, timed_out: false }
    }

    fn hops(&self, served: bool) -> Vec<usize> {
        (0..self.now.taken.len()).filter(|&hop| self.now.taken[hop].is_some() == served).collect()
    }

    /// Knuth's congruential generator, from a fixed seed.
    fn random_below(&mut self, count: usize) -> usize {
        self.random =
            self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.random >> 33) as usize % count
    }

    /// Keeps what still fits of `start`, and moves the rest. Tells how many channels it had.
    fn resume(&mut self, start: &[usize]) -> usize {
        let (mut waiting, mut channels) = (Vec::new(), BTreeSet::new());
        for &option in start {
            let Some(choice) = self.problem.choices.get(option) else { continue };
            channels.insert(choice.channel);
            if self.now.taken[choice.hop].is_none() {
                match self.now.fits(option) {
                    true => self.now.take(option),
                    false => waiting.push(choice.hop),
                }
            }
        }
        self.place(waiting, channels.len(), 0, true);
        channels.len()
    }

    fn serve(&mut self, enough: usize) {
        let (mut best, mut fruitless) = (self.now.taken.clone(), 0);
        let (mut least, spare) = (self.hops(false).len(), best.len().saturating_sub(enough));
        while least > spare && fruitless < if self.timed_out { 1 } else { TRIES_TO_SERVE } {
            // Every other try starts anew, since a group is seldom turned round once it stands.
            if fruitless % 2 == 1 {
                self.now = Assignment::new(self.problem);
            }
            let mut waiting = self.hops(false);
            if fruitless > 0 {
                waiting.sort_by_cached_key(|_| self.random_below(1 << 30));
            }
            self.place(waiting, usize::MAX, spare, true);
            // Where there is no room for all, weights only take turns at who is left out.
            let left = self.place(self.hops(false), usize::MAX, spare, false);
            fruitless += 1;
            if left < least {
                (least, best, fruitless) = (left, self.now.taken.clone(), 0);
            }
            self.now.restore(&best);
        }
    }

    fn empty_channels(&mut self, enough: usize) {
        let (choices, mut fruitless) = (&self.problem.choices, 0);
        let (fixed, mut best) = (Assignment::new(self.problem).users, self.now.taken.clone());
        let left_out = self.hops(false).len();
        self.displaced.fill(0);
        while self.now.channels > enough && !self.timed_out {
            let (before, count) = (self.now.taken.clone(), self.now.channels);
            let movable: Vec<_> =
                (0..fixed.len()).filter(|&n| self.now.users[n] > 0 && fixed[n] == 0).collect();
            if fruitless >= TRIES_A_CHANNEL * movable.len() {
                break;
            }
            // The least preferred channel goes first.
            let emptied = movable[movable.len() - 1 - fruitless % movable.len()];
            let moved = before.iter().flatten().filter(|&&n| choices[n].channel == emptied);
            moved.for_each(|&option| self.now.remove(choices[option].hop));
            self.place(self.hops(false), count - 1, left_out, true);
            fruitless += 1;
            // The hops that are left open a channel again, which may be a better one.
            if self.place(self.hops(false), count, left_out, true) > left_out {
                self.now.restore(&before);
            } else if self.now.channels < count {
                (best, fruitless) = (self.now.taken.clone(), 0);
                self.displaced.fill(0);
            }
        }
        self.now.restore(&best);
    }

    /// Places all but `spare` of these hops if it can, on at most `channels` channels in all,
    /// and tells how many are left.
    ///
    /// Unless `weighted`, a hop seldom displaces more than one other.
    fn place(
        &mut self,
        waiting: Vec<usize>,
        channels: usize,
        spare: usize,
        weighted: bool,
    ) -> usize {
        let (mut waiting, mut weights) = (VecDeque::from(waiting), self.problem.weights.clone());
        let (mut least, mut best) = (waiting.len(), self.now.taken.clone());
        let patience = STEPS_A_HOP * weights.len().clamp(COUNTED_HOPS.0, COUNTED_HOPS.1);
        let mut fruitless = 0;
        while least > spare
            && let Some(hop) = waiting.pop_front()
        {
            let too_dear = match weighted {
                true => f64::INFINITY,
                false => 2.0 + f64::from(self.random_below(50) == 0),
            };
            if let Some((option, displaced)) = self.cheapest(hop, channels, &weights, too_dear) {
                for other in displaced {
                    self.now.remove(other);
                    self.displaced[other] += 1;
                    weights[other] += f64::from(weighted);
                    waiting.push_back(other);
                }
                self.now.take(option);
            } else {
                waiting.push_back(hop);
            }
            fruitless += 1;
            if waiting.len() < least {
                (least, fruitless) = (waiting.len(), 0);
                best.clone_from(&self.now.taken);
            }
            // Neither limit keeps a hop from its first try.
            if fruitless > waiting.len() {
                self.timed_out |= self.started.elapsed().as_secs_f64() > self.seconds;
                if fruitless > patience || self.timed_out {
                    break;
                }
            }
        }
        self.now.restore(&best);
        least
    }

    /// The option of `hop` that displaces least, and whom. Of those that displace none, the first
    /// on a channel in use.
    fn cheapest(
        &mut self,
        hop: usize,
        channels: usize,
        weights: &[f64],
        mut too_dear: f64,
    ) -> Option<(usize, Vec<usize>)> {
        let (mut best, may_open) = (None, self.now.channels < channels);
        for in_use in [true, false].into_iter().filter(|&in_use| in_use || may_open) {
            for option in self.problem.of_hop[hop].clone() {
                if (self.now.users[self.problem.choices[option].channel] > 0) != in_use {
                    continue;
                }
                // Chance decides between options that cost about the same.
                let chance = 1.0 + self.random_below(100) as f64 / 500.0;
                if let Some(found) = self.now.displaced_by(option, weights, too_dear / chance) {
                    if found.hops.is_empty() {
                        return Some((option, found.hops));
                    }
                    (too_dear, best) = (found.cost * chance, Some((option, found.hops)));
                }
            }
        }
        best
    }
}
