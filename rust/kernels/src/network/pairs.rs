//! Interference pair by pair, for antennas with patterns and for paths with a loss of their own.
//!
//! It gives what [`super::interference`] gives where there are neither, but more slowly.

use super::envelope::ratio_of;
use super::interference::{Network, RESULTS};
use super::pattern::Pattern;

/// A network, and the pattern of each of its stations.
pub struct Pairs<'a> {
    pub network: Network,
    pub receiving: Vec<Pattern<'a>>,
    pub sending: Vec<Pattern<'a>>,
}

/// What one transmitter puts into a receiver in free space.
struct Source {
    number: usize,
    in_channel: bool,
    own_mw: f64,
    adjacent_mw: f64,
    on_one_mast: bool,
}

impl Pairs<'_> {
    fn sources(&self, receiver_number: usize) -> impl Iterator<Item = Source> {
        let Network { receivers, transmitters, known, .. } = &self.network;
        let (receiver, pattern) = (&receivers[receiver_number], &self.receiving[receiver_number]);
        known.near(receiver).flatten().filter_map(move |at| {
            let number = known.numbers[at];
            let source = &transmitters[number];
            let coupling = receiver.coupling_with(source);
            coupling.counts().then(|| {
                let patterns = [pattern, &self.sending[number]];
                let density = receiver.density_by_patterns(source, &coupling, patterns);
                Source {
                    number,
                    in_channel: coupling.shared_ghz > 0.0,
                    own_mw: density * coupling.shared_ghz,
                    adjacent_mw: density * coupling.adjacent_ghz,
                    on_one_mast: coupling.on_one_mast(),
                }
            })
        })
    }

    /// For each receiver, its transmitters in order, less the weakest that together do no harm.
    ///
    /// A receiver's `limits` are that harmless level in dBm, or NaN for no pairs, and its rejection
    /// of the adjacent channels in dB.
    pub fn significant(&self, limits: &[[f64; 2]]) -> Vec<Vec<usize>> {
        self.network.at_each_receiver(Vec::new(), |receiver| {
            let [harmless_mw, rejection] = limits[receiver].map(ratio_of);
            if limits[receiver][0].is_nan() {
                return Vec::new();
            }
            let level = |one: Source| (one.own_mw + one.adjacent_mw / rejection, one.number);
            let mut levels: Vec<_> = self.sources(receiver).map(level).collect();
            levels.sort_by(|one, other| one.0.total_cmp(&other.0));
            let mut total_mw = 0.0;
            let strong = levels.into_iter().skip_while(|(level_mw, _)| {
                total_mw += level_mw;
                total_mw <= harmless_mw
            });
            let mut numbers: Vec<_> = strong.map(|(_, number)| number).collect();
            numbers.sort_unstable();
            numbers
        })
    }

    /// For each receiver, the transmitters that put more than its floor into its channel, in mW.
    pub fn levels(&self, floors_mw: &[f64]) -> Vec<Vec<(usize, f64)>> {
        self.network.at_each_receiver(Vec::new(), |receiver| {
            let strong = self.sources(receiver).filter(|one| one.own_mw > floors_mw[receiver]);
            strong.map(|one| (one.number, one.own_mw)).collect()
        })
    }

    /// Each of `losses` is a receiver, a transmitter and a loss in dB. They are sorted.
    pub fn sum(&self, losses: &[[f64; 3]], results: [&mut [f64]; RESULTS]) {
        self.network.sum_by(results, |receiver| {
            let from = losses.partition_point(|pair| pair[0] < receiver as f64);
            let to = losses.partition_point(|pair| pair[0] <= receiver as f64);
            let losses = losses.get(from..to).unwrap_or_default();
            let [mut own, mut adjacent] = [[0.0, 0.0, -1.0]; 2];
            let (mut count, mut beside) = (0.0, -1.0);
            for source in self.sources(receiver) {
                let number = source.number as f64;
                let listed = losses.binary_search_by(|pair| pair[1].total_cmp(&number));
                let share = listed.map_or(1.0, |at| ratio_of(-losses[at][2]));
                add(&mut own, share * source.own_mw, number);
                add(&mut adjacent, share * source.adjacent_mw, number);
                if source.in_channel {
                    count += 1.0;
                    beside = if source.on_one_mast && beside < 0.0 { number } else { beside };
                }
            }
            [own[0], own[1], own[2], adjacent[0], adjacent[1], adjacent[2], count, beside]
        });
    }
}

fn add([total_mw, worst_mw, worst]: &mut [f64; 3], power_mw: f64, number: f64) {
    *total_mw += power_mw;
    if power_mw > *worst_mw {
        (*worst_mw, *worst) = (power_mw, number);
    }
}
