//! The options of each hop, and what one option puts into another.

use std::cmp::Reverse;
use std::ops::Range;

/// One option of a hop. An array has an element for each direction.
pub struct Choice {
    pub hop: usize,
    pub channel: usize,
    /// The hops of a group are all high and low the same way round.
    pub group: Option<usize>,
    pub way_round: bool,
    /// Whether the hop has this option already, and no other.
    pub fixed: bool,
    polarization: usize,
    carriers: [usize; 2],
    /// One over what a receiver may take.
    per_mw: [f64; 2],
}

/// In mW, by the receiver's direction and polarization, and then the sender's.
pub type Paths = [f64; 16];

pub struct Problem<'a> {
    pub(super) choices: Vec<Choice>,
    pub(super) of_hop: Vec<Range<usize>>,
    /// For each hop, 1; or infinity if it is fixed, and so never gives way.
    pub(super) weights: Vec<f64>,
    /// For each hop, the hops that it hears, and those that hear it. Of those the most
    /// exposed come first, so that a dear option is soon given up.
    pub(super) senders: Vec<Vec<(usize, &'a Paths)>>,
    pub(super) victims: Vec<Vec<(usize, &'a Paths)>>,
    /// For each receiving and each sending carrier, the share of the power that counts.
    spectra: &'a [f64],
    carriers: usize,
}

impl<'a> Problem<'a> {
    /// A row of `choices` has the fields of [`Choice`], with -1 for no group and budgets in mW; the
    /// hops count up from 0. Each of `pairs` is a receiving and a sending hop, and has its `paths`.
    /// None if a number is out of range.
    pub fn new(
        choices: &[[f64; 10]],
        pairs: &[[f64; 2]],
        paths: &'a [Paths],
        spectra: &'a [f64],
    ) -> Option<Self> {
        let below = |number: f64, count: usize| Some(number as usize).filter(|&n| n < count);
        let (count, carriers) = (choices.len(), spectra.len().isqrt());
        let choice = |row: &[f64; 10]| {
            let [hop, channel, group, way_round, fixed, polarization, a, b, a_mw, b_mw] = *row;
            Some(Choice {
                hop: below(hop, count)?,
                channel: below(channel, count)?,
                group: if group < 0.0 { None } else { Some(below(group, count)?) },
                way_round: way_round == 1.0,
                fixed: fixed == 1.0,
                polarization: below(polarization, 2)?,
                carriers: [below(a, carriers)?, below(b, carriers)?],
                per_mw: [a_mw.recip(), b_mw.recip()],
            })
        };
        let choices = choices.iter().map(choice).collect::<Option<Vec<_>>>()?;
        let mut of_hop: Vec<Range<usize>> = Vec::new();
        for own in choices.chunk_by(|one, other| one.hop == other.hop) {
            let first = of_hop.last().map_or(0, |last| last.end);
            (own[0].hop == of_hop.len()).then(|| of_hop.push(first..first + own.len()))?;
        }
        let [mut senders, mut victims] = [(); 2].map(|()| vec![Vec::new(); of_hop.len()]);
        for (&[to, of], paths) in pairs.iter().zip(paths) {
            let (to, of) = (below(to, of_hop.len())?, below(of, of_hop.len())?);
            senders[to].push((of, paths));
            victims[of].push((to, paths));
        }
        for list in &mut victims {
            list.sort_by_cached_key(|(_, paths)| Reverse(paths.iter().sum::<f64>().to_bits()));
        }
        let weight =
            |own: &Range<usize>| if choices[own.start].fixed { f64::INFINITY } else { 1.0 };
        let weights = of_hop.iter().map(weight).collect();
        Some(Self { choices, of_hop, weights, senders, victims, spectra, carriers })
    }

    /// The share of its budget that each receiver of option `to` takes from option `of`.
    #[inline]
    pub(super) fn shares(&self, to: usize, of: usize, paths: &Paths) -> [f64; 2] {
        let (to, of) = (&self.choices[to], &self.choices[of]);
        [0, 1].map(|way| {
            let spectra = &self.spectra[to.carriers[way] * self.carriers..];
            let first = 8 * way + 4 * to.polarization + of.polarization;
            let mw = |sent: usize| paths[first + 2 * sent] * spectra[of.carriers[sent]];
            (mw(0) + mw(1)) * to.per_mw[way]
        })
    }
}
