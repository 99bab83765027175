//! Options for some of the hops, with which no receiver is over its budget.

use super::problem::Problem;

pub struct Assignment<'a> {
    problem: &'a Problem<'a>,
    /// Each hop's option.
    pub taken: Vec<Option<usize>>,
    /// The share of its budget that each receiver of a hop takes.
    loads: Vec<[f64; 2]>,
    /// How many hops each channel has, and how many channels have any.
    pub users: Vec<usize>,
    pub channels: usize,
    groups: Vec<Vec<usize>>,
}

/// The hops that must give way to an option.
pub struct Displaced<'a> {
    pub hops: Vec<usize>,
    pub cost: f64,
    weights: &'a [f64],
    /// A cost at which the option is of no interest.
    too_dear: f64,
}

impl Displaced<'_> {
    fn add(&mut self, hop: usize) -> Option<()> {
        self.hops.push(hop);
        self.cost += self.weights[hop];
        (self.cost < self.too_dear).then_some(())
    }
}

impl<'a> Assignment<'a> {
    /// With the fixed hops.
    pub fn new(problem: &'a Problem) -> Self {
        let (hops, choices) = (problem.of_hop.len(), problem.choices.iter());
        let channels = choices.clone().map(|choice| choice.channel + 1).max().unwrap_or(0);
        let groups = choices.filter_map(|choice| choice.group).max().map_or(0, |last| last + 1);
        let mut new = Self {
            problem,
            taken: vec![None; hops],
            loads: vec![[0.0; 2]; hops],
            users: vec![0; channels],
            channels: 0,
            groups: vec![Vec::new(); groups],
        };
        let firsts = problem.of_hop.iter().map(|own| own.start);
        firsts.filter(|&n| problem.choices[n].fixed).for_each(|option| new.take(option));
        new
    }

    /// Of a hop that has none.
    pub fn take(&mut self, option: usize) {
        let choice = &self.problem.choices[option];
        self.loads[choice.hop] = sum(self.heard(option).map(|(_, shares)| shares));
        self.add_to_victims(option, 1.0);
        self.taken[choice.hop] = Some(option);
        self.channels += usize::from(self.users[choice.channel] == 0);
        self.users[choice.channel] += 1;
        if let Some(group) = choice.group {
            self.groups[group].push(choice.hop);
        }
    }

    pub fn remove(&mut self, hop: usize) {
        let Some(option) = self.taken[hop].take() else { return };
        let choice = &self.problem.choices[option];
        self.add_to_victims(option, -1.0);
        self.users[choice.channel] -= 1;
        self.channels -= usize::from(self.users[choice.channel] == 0);
        if let Some(group) = choice.group {
            self.groups[group].retain(|&other| other != hop);
        }
    }

    pub fn restore(&mut self, taken: &[Option<usize>]) {
        let changed: Vec<_> = (0..taken.len()).filter(|&n| taken[n] != self.taken[n]).collect();
        changed.iter().for_each(|&hop| self.remove(hop));
        changed.iter().filter_map(|&hop| taken[hop]).for_each(|option| self.take(option));
    }

    pub fn fits(&self, option: usize) -> bool {
        self.displaced_by(option, &self.problem.weights, 1.0).is_some()
    }

    /// None if their `weights` would add up to `too_dear`, or a fixed hop is in the way.
    pub fn displaced_by<'w>(
        &self,
        option: usize,
        weights: &'w [f64],
        too_dear: f64,
    ) -> Option<Displaced<'w>> {
        let (choices, choice) = (&self.problem.choices, &self.problem.choices[option]);
        let mut found = Displaced { hops: Vec::new(), cost: 0.0, weights, too_dear };
        let group = choice.group.map_or(&[][..], |group| &self.groups[group]);
        let first = group.first().and_then(|&hop| self.taken[hop]);
        if first.is_some_and(|other| choices[other].way_round != choice.way_round) {
            group.iter().try_for_each(|&hop| found.add(hop))?;
        }
        for &(hop, paths) in &self.problem.victims[choice.hop] {
            let Some(other) = self.taken[hop] else { continue };
            let shares = self.problem.shares(other, option, paths);
            if is_over(sum([shares, self.loads[hop]])) && !found.hops.contains(&hop) {
                match choices[other].fixed {
                    true => self.relieve(other, shares, &mut found)?,
                    false => found.add(hop)?,
                }
            }
        }
        self.relieve(option, [0.0; 2], &mut found)?;
        Some(found)
    }

    /// Displaces senders until the receivers of `option` have room for `more`.
    fn relieve(&self, option: usize, more: [f64; 2], found: &mut Displaced) -> Option<()> {
        loop {
            let staying = || self.heard(option).filter(|(hop, _)| !found.hops.contains(hop));
            let load = sum(staying().map(|(_, shares)| shares).chain([more]));
            if !is_over(load) {
                return Some(());
            }
            let way = usize::from(load[1] > load[0]);
            let relief = |(hop, shares): (usize, [f64; 2])| {
                (hop, shares[way].min(load[way] - 1.0) / found.weights[hop])
            };
            // A fixed hop has an infinite weight.
            let useful = staying().map(relief).filter(|(_, relief)| *relief > 0.0);
            found.add(useful.max_by(|one, other| one.1.total_cmp(&other.1))?.0)?;
        }
    }

    /// The hops that `option` hears, and their shares.
    fn heard(&self, option: usize) -> impl Iterator<Item = (usize, [f64; 2])> {
        let senders = self.problem.senders[self.problem.choices[option].hop].iter();
        senders
            .filter_map(move |&(hop, paths)| {
                Some((hop, self.problem.shares(option, self.taken[hop]?, paths)))
            })
            .filter(|(_, shares)| *shares != [0.0; 2])
    }

    fn add_to_victims(&mut self, option: usize, sign: f64) {
        for &(hop, paths) in &self.problem.victims[self.problem.choices[option].hop] {
            if let Some(other) = self.taken[hop] {
                let shares = self.problem.shares(other, option, paths).map(|share| sign * share);
                self.loads[hop] = sum([self.loads[hop], shares]);
            }
        }
    }
}

fn sum(shares: impl IntoIterator<Item = [f64; 2]>) -> [f64; 2] {
    shares.into_iter().fold([0.0; 2], |total, one| [total[0] + one[0], total[1] + one[1]])
}

pub fn is_over(load: [f64; 2]) -> bool {
    load[0] > 1.0 || load[1] > 1.0
}
