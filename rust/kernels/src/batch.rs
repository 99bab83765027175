//! Runs a kernel over many hops.

use std::array::from_fn;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::simd::vectorised;

/// Items in one vectorised loop; a broadcast scalar is repeated this often.
const BLOCK: usize = 32;

/// Numbers in the widest vector.
const LANES: usize = 8;

/// Nanoseconds of work in one share. A thread takes about a third of that to start.
const SHARE_NS: usize = 100_000;

/// How many items of `cost_ns` each make one share of work.
pub fn share_of(cost_ns: usize) -> usize {
    let items = (SHARE_NS / cost_ns.max(1)).max(1);
    if items > BLOCK { items / BLOCK * BLOCK } else { items }
}

/// Hands `shares` out to all cores. The threads end with the call, so a fork inherits no pool.
pub fn spread<T: Send>(shares: impl ExactSizeIterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    static CORES: OnceLock<usize> = OnceLock::new();
    if shares.len() < 3 {
        return shares.for_each(work);
    }
    let cores = *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from));
    let helpers = cores.min(shares.len() / 2 + 1) - 1;
    let queue = Mutex::new(shares);
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || std::iter::from_fn(next).for_each(&work);
    std::thread::scope(|scope| {
        for _ in 0..helpers {
            // If the system refuses a thread, the others take its share.
            let _ = std::thread::Builder::new().spawn_scoped(scope, drain);
        }
        drain();
    });
}

/// Fills `outputs`, all of one length, a share at a time: `work(first index, share of each)`.
pub fn fill<const O: usize>(
    outputs: [&mut [f64]; O],
    cost_ns: usize,
    work: impl Fn(usize, [&mut [f64]; O]) + Sync,
) {
    let size = share_of(cost_ns);
    let count = outputs[0].len().div_ceil(size);
    let mut parts = outputs.map(|output| output.chunks_mut(size));
    let shares = (0..count).map(move |share| {
        let parts: [&mut [f64]; O] = from_fn(|o| parts[o].next().unwrap_or_default());
        (share * size, parts)
    });
    spread(shares, |(first, parts)| work(first, parts));
}

/// Element `index` of an input that is either full length or one value for all.
#[inline(always)]
pub fn element<T: Copy>(input: &[T], index: usize) -> T {
    input[if input.len() == 1 { 0 } else { index }]
}

/// Applies `kernel` to each element. An input has the outputs' length, or length 1.
///
/// Returns whether any input lay outside its entry in `ranges`, if those are given: testing a value
/// while it is in the cache saves a pass over memory.
pub fn map<const I: usize, const O: usize>(
    inputs: [&[f64]; I],
    outputs: [&mut [f64]; O],
    ranges: Option<[(f64, f64); I]>,
    cost_ns: usize,
    kernel: impl Fn([f64; I]) -> [f64; O] + Sync,
) -> bool {
    let strayed = AtomicBool::new(false);
    let watching = ranges.is_some();
    let ranges = ranges.unwrap_or([(f64::NEG_INFINITY, f64::INFINITY); I]);
    fill(outputs, cost_ns, |first, mut parts| {
        let repeated: [[f64; BLOCK]; I] = from_fn(|i| [inputs[i][0]; BLOCK]);
        let whole = parts[0].len() / BLOCK * BLOCK;
        let strays = vectorised(
            #[inline(always)]
            || {
                let mut strays = [0; LANES];
                for start in (0..whole).step_by(BLOCK) {
                    let from: [&[f64; BLOCK]; I] = from_fn(|i| {
                        let rest = inputs[i].get(first + start..);
                        rest.and_then(<[f64]>::first_chunk).unwrap_or(&repeated[i])
                    });
                    for (part, results) in parts.iter_mut().zip(&map_block(from, &kernel)) {
                        part[start..start + BLOCK].copy_from_slice(results);
                    }
                    if watching {
                        for i in 0..I {
                            mark_outside(&mut strays, from[i], ranges[i]);
                        }
                    }
                }
                strays
            },
        );
        let mut stray = strays != [0; LANES];
        for n in whole..parts[0].len() {
            let arguments = inputs.map(|input| element(input, first + n));
            let mut limited = arguments.iter().zip(&ranges);
            stray |= limited.any(|(&value, &range)| count_outside(&[value], range) > 0);
            parts.iter_mut().zip(kernel(arguments)).for_each(|(part, result)| part[n] = result);
        }
        strayed.fetch_or(stray, Ordering::Relaxed);
    });
    strayed.into_inner()
}

/// Arrays of a known length leave the compiler no bounds or overlaps to check.
#[inline(always)]
fn map_block<const I: usize, const O: usize>(
    from: [&[f64; BLOCK]; I],
    kernel: &impl Fn([f64; I]) -> [f64; O],
) -> [[f64; BLOCK]; O] {
    let mut to = [[0.0; BLOCK]; O];
    for n in 0..BLOCK {
        let mut arguments = [0.0; I];
        for i in 0..I {
            arguments[i] = from[i][n];
        }
        let results = kernel(arguments);
        for o in 0..O {
            to[o][n] = results[o];
        }
    }
    to
}

/// A mark for each lane stays in one register; a count would be summed across it for every block.
#[inline(always)]
fn mark_outside(marks: &mut [u64; LANES], values: &[f64; BLOCK], (low, high): (f64, f64)) {
    for row in values.as_chunks::<LANES>().0 {
        for lane in 0..LANES {
            marks[lane] |= if (row[lane] < low) | (row[lane] > high) { u64::MAX } else { 0 };
        }
    }
}

#[inline(always)]
fn count_outside(values: &[f64], (low, high): (f64, f64)) -> u64 {
    values.iter().map(|&value| u64::from((value < low) | (value > high))).sum()
}

/// Whether any value lies below `low` or above `high`. NaN does neither.
pub fn any_outside(values: &[f64], low: f64, high: f64) -> bool {
    let found = AtomicBool::new(false);
    spread(values.chunks(2 * share_of(1)), |share| {
        let strays = vectorised(
            #[inline(always)]
            || count_outside(share, (low, high)),
        );
        found.fetch_or(strays > 0, Ordering::Relaxed);
    });
    found.into_inner()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn map_equals_a_plain_loop_at_awkward_lengths() {
        for count in [0, 1, 7, 255, 256, 257, 1000, 5003] {
            let a: Vec<f64> = (0..count).map(f64::from).collect();
            let (mut sum, mut product) = (vec![0.0; a.len()], vec![0.0; a.len()]);
            let ranges = Some([(0.0, 255.0), (3.0, 3.0)]);
            let kernel = |[a, b]: [f64; 2]| [a + b, a * b];
            assert_eq!(
                map([&a, &[3.0]], [&mut sum, &mut product], ranges, 100, kernel),
                count > 256
            );
            assert!(a.iter().zip(&sum).all(|(a, sum)| a + 3.0 == *sum));
            assert!(a.iter().zip(&product).all(|(a, product)| a * 3.0 == *product));
        }
    }

    #[test]
    fn one_stray_among_many_is_found_and_nan_is_not_one() {
        let mut values = vec![1.0; 900_001];
        values[5] = f64::NAN;
        assert!(!any_outside(&values, 0.0, 2.0));
        values[900_000] = 3.0;
        assert!(any_outside(&values, 0.0, 2.0));
    }
}
