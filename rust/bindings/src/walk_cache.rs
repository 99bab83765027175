//! Results of walks along profiles that cannot change, so that an edit costs only its own hop.

use std::collections::HashMap;
use std::sync::{LazyLock, PoisonError, RwLock, RwLockReadGuard};

use xxhash_rust::xxh3::xxh3_128;

/// About 60 MB. Beyond it, all is forgotten.
const MOST_WALKS: usize = 900_000;

/// A hash of all that a walk rests on. At 128 bits, no two will meet by chance.
pub type Key = [u64; 2];

#[derive(Default)]
pub struct WalkCache {
    /// Where each walk's results begin.
    places: HashMap<Key, u32, foldhash::fast::RandomState>,
    results: Vec<f64>,
}

static CACHE: LazyLock<RwLock<WalkCache>> = LazyLock::new(RwLock::default);

pub fn cache() -> RwLockReadGuard<'static, WalkCache> {
    CACHE.read().unwrap_or_else(PoisonError::into_inner)
}

pub fn remember<const O: usize>(walks: &[(Key, [f64; O])]) {
    if !walks.is_empty() {
        let mut cache = CACHE.write().unwrap_or_else(PoisonError::into_inner);
        walks.iter().for_each(|(key, results)| cache.insert(*key, results));
    }
}

/// `buffer` is only room to work in.
pub fn key(kernel: &str, numbers: impl Iterator<Item = u64>, buffer: &mut Vec<u8>) -> Key {
    buffer.clear();
    buffer.extend_from_slice(kernel.as_bytes());
    numbers.for_each(|number| buffer.extend_from_slice(&number.to_le_bytes()));
    let hash = xxh3_128(buffer);
    [hash as u64, (hash >> 64) as u64]
}

impl WalkCache {
    pub fn get<const O: usize>(&self, key: &Key) -> Option<[f64; O]> {
        self.results[*self.places.get(key)? as usize..].first_chunk().copied()
    }

    fn insert(&mut self, key: Key, results: &[f64]) {
        if self.places.len() >= MOST_WALKS || self.results.len() >= 4 * MOST_WALKS {
            *self = Self::default();
        }
        self.results.extend_from_slice(results);
        self.places.insert(key, (self.results.len() - results.len()) as u32);
    }
}
