//! A hash table in small shards, so that it can grow and be swept in short steps.
//!
//! It grows by linear hashing: the shards take turns to be split. An entry only ever moves to a new
//! last shard, so a sweep that goes through them in order misses none.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use hashbrown::HashTable;

/// How many entries a shard has on average, at most.
const SHARD_SIZE: usize = 1024;
/// A shard itself uses the lowest and the highest bits of a hash.
const SHARD_SHIFT: u32 = 24;

/// What a table holds.
pub(super) trait Keyed {
    type Key: Hash + Eq + ?Sized;

    fn key(&self) -> &Self::Key;
}

pub(super) struct Sharded<T> {
    shards: Vec<HashTable<T>>,
    length: usize,
}

impl<T> Default for Sharded<T> {
    fn default() -> Self {
        Sharded {
            shards: vec![HashTable::new()],
            length: 0,
        }
    }
}

impl<T: Keyed> Sharded<T> {
    #[inline]
    pub(super) fn get(&self, key: &T::Key) -> Option<&T> {
        let hash = hash(key);
        self.shards[shard(hash, self.shards.len())].find(hash, |it| it.key() == key)
    }

    /// No other entry may have its key.
    pub(super) fn insert(&mut self, entry: T) {
        let index = shard(hash(entry.key()), self.shards.len());
        insert(&mut self.shards[index], entry);
        self.length += 1;
        if self.length > self.shards.len() * SHARD_SIZE {
            self.split();
        }
    }

    pub(super) fn remove(&mut self, key: &T::Key) {
        let hash = hash(key);
        let index = shard(hash, self.shards.len());
        if let Ok(entry) = self.shards[index].find_entry(hash, |it| it.key() == key) {
            entry.remove();
            self.length -= 1;
        }
    }

    /// Keeps only some entries of the shard at `index`. Gives the next index, if there is one.
    pub(super) fn retain_in(&mut self, index: usize, keep: impl Fn(&T) -> bool) -> Option<usize> {
        let shard = &mut self.shards[index];
        self.length -= shard.extract_if(|it| !keep(it)).count();
        shard.shrink_to(2 * shard.len(), |it| hash(it.key()));
        Some(index + 1).filter(|&next| next < self.shards.len())
    }

    fn split(&mut self) {
        let index = self.shards.len();
        let source = &mut self.shards[index - (1 << index.ilog2())];
        let mut new = HashTable::with_capacity(source.len() / 2);
        for entry in source.extract_if(|it| shard(hash(it.key()), index + 1) == index) {
            insert(&mut new, entry);
        }
        self.shards.push(new);
    }
}

#[inline]
fn hash(key: &(impl Hash + ?Sized)) -> u64 {
    FixedState::default().hash_one(key)
}

/// The index of the shard for a `hash`, among `count`.
#[inline]
fn shard(hash: u64, count: usize) -> usize {
    let mask = count.next_power_of_two() - 1;
    let index = (hash >> SHARD_SHIFT) as usize & mask;
    if index < count {
        index
    } else {
        index & mask >> 1
    }
}

fn insert<T: Keyed>(shard: &mut HashTable<T>, entry: T) {
    shard.insert_unique(hash(entry.key()), entry, |it| hash(it.key()));
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Keyed for usize {
        type Key = usize;

        fn key(&self) -> &usize {
            self
        }
    }

    #[test]
    fn a_sweep_misses_no_entry_though_the_table_grows_meanwhile() {
        const OLD: usize = 5 * SHARD_SIZE;
        let mut table = Sharded::default();
        (0..OLD).for_each(|key| table.insert(key));
        let (mut next, mut end) = (Some(0), OLD);
        while let Some(index) = next {
            (end..end + SHARD_SIZE * 9 / 10).for_each(|key| table.insert(key));
            end += SHARD_SIZE * 9 / 10;
            next = table.retain_in(index, |&key| key >= OLD || key % 2 == 0);
        }
        assert!(table.shards.len() > 10);
        for key in 0..end {
            assert_eq!(table.get(&key).is_some(), key >= OLD || key % 2 == 0);
        }
    }
}
