//! How many channels some hops need at least.

use super::assignment::{Assignment, is_over};
use super::problem::Problem;

/// A proof that has tried this many options is given up.
const MOST_TRIALS: usize = 100_000;
/// From how many hops a clique is grown.
const SEEDS: usize = 100;

/// The size of a set of `hops` of which no two can share a channel.
pub fn clique(problem: &Problem, hops: &[usize]) -> usize {
    let channels_of = |own: &std::ops::Range<usize>| {
        let mut channels: Vec<_> = own.clone().map(|n| problem.choices[n].channel).collect();
        channels.sort_unstable();
        channels.dedup();
        channels
    };
    let channels: Vec<_> = problem.of_hop.iter().map(channels_of).collect();
    let mut clashes = vec![Vec::new(); channels.len()];
    for &hop in hops {
        for &(other, paths) in &problem.senders[hop] {
            let can_share = problem.of_hop[hop].clone().any(|to| {
                problem.of_hop[other].clone().any(|of| {
                    let (one, two) = (&problem.choices[to], &problem.choices[of]);
                    one.channel == two.channel
                        && (one.group.is_none()
                            || one.group != two.group
                            || one.way_round == two.way_round)
                        && !is_over(problem.shares(to, of, paths))
                })
            });
            if !can_share {
                clashes[hop].push(other);
                clashes[other].push(hop);
            }
        }
    }
    let apart = |one: usize, two: usize| {
        clashes[one].contains(&two)
            || !channels[one].iter().any(|own| channels[two].binary_search(own).is_ok())
    };
    let mut hops = hops.to_vec();
    hops.sort_by_key(|&hop| std::cmp::Reverse(clashes[hop].len()));
    let grown = |&seed: &usize| {
        let mut members = vec![seed];
        for &hop in &hops {
            if members.iter().all(|&member| apart(member, hop)) {
                members.push(hop);
            }
        }
        members.len()
    };
    hops.iter().take(SEEDS).map(grown).max().unwrap_or(0)
}

/// Whether trying every way shows that `hops` need all the channels that have `users`. The hardest
/// hops should come first.
pub fn all_are_needed(problem: &Problem, hops: &[usize], users: &[usize]) -> bool {
    let most = users.iter().filter(|&&count| count > 0).count().saturating_sub(1);
    let mut now = Assignment::new(problem);
    if now.channels > most {
        return true;
    }
    let hops: Vec<_> = hops.iter().filter(|&&hop| now.taken[hop].is_none()).collect();
    // The options still to try, of each hop that is placed and of the next.
    let mut left: Vec<_> = hops.iter().take(1).map(|&&hop| problem.of_hop[hop].clone()).collect();
    let mut trials = 0;
    while let Some(depth) = left.len().checked_sub(1) {
        now.remove(*hops[depth]);
        let next = left[depth].find(|&option| {
            let channel = problem.choices[option].channel;
            let open = now.users[channel] > 0 || (users[channel] > 0 && now.channels < most);
            trials += usize::from(open);
            open && now.fits(option)
        });
        match (next, hops.get(depth + 1)) {
            (None, _) => drop(left.pop()),
            (Some(option), Some(&&hop)) if trials < MOST_TRIALS => {
                now.take(option);
                left.push(problem.of_hop[hop].clone());
            }
            _ => return false,
        }
    }
    true
}
