//! Sets of numbers that come in clusters.

/// The members of a set that share a word, as its bits.
pub type Bits = u64;

/// A bit set that stores only the words that are not zero.
#[derive(Clone, Debug, Default)]
pub struct SparseBitSet {
    /// Each word with its index, in increasing order.
    words: Vec<(usize, Bits)>,
    len: usize,
}

impl SparseBitSet {
    /// How many numbers share a word.
    pub const WORD_BITS: usize = Bits::BITS as usize;

    /// How many members it has.
    #[expect(clippy::len_without_is_empty, reason = "nothing asks that")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether `number` is a member.
    pub fn contains(&self, number: usize) -> bool {
        let (index, bit) = split(number);
        self.find(index).is_ok_and(|at| self.words[at].1 & bit != 0)
    }

    /// Says whether `number` is new.
    pub fn insert(&mut self, number: usize) -> bool {
        let ((index, bit), before) = (split(number), self.len);
        self.insert_word(index, bit);
        self.len > before
    }

    /// Adds the members that are the `bits` of the word at `index`.
    pub fn insert_word(&mut self, index: usize, bits: Bits) {
        let at = self.find(index).unwrap_or_else(|at| {
            self.words.insert(at, (index, 0));
            at
        });
        self.len += (bits & !self.words[at].1).count_ones() as usize;
        self.words[at].1 |= bits;
    }

    /// Does nothing unless `number` is a member.
    pub fn remove(&mut self, number: usize) {
        let (index, bit) = split(number);
        let Ok(at) = self.find(index) else { return };
        self.len -= usize::from(self.words[at].1 & bit != 0);
        self.words[at].1 &= !bit;
        if self.words[at].1 == 0 {
            self.words.remove(at);
        }
    }

    /// The words that have members, each with its index, in increasing order.
    pub fn words(&self) -> &[(usize, Bits)] {
        &self.words
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.words.iter().copied().flat_map(Self::members_of)
    }

    /// The members that one of the [words](Self::words) stands for, in increasing order.
    pub fn members_of((index, mut bits): (usize, Bits)) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(index * Self::WORD_BITS + lowest)
        })
    }

    fn find(&self, index: usize) -> Result<usize, usize> {
        match self.words.last() {
            // Most sets are built in increasing order.
            Some(&(last, _)) if last < index => Err(self.words.len()),
            _ => self.words.binary_search_by_key(&index, |word| word.0),
        }
    }
}

/// The index of the word of `number`, and its bit there.
fn split(number: usize) -> (usize, Bits) {
    let width = SparseBitSet::WORD_BITS;
    (number / width, 1 << (number % width))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_are_counted_once_and_listed_in_order() {
        let mut set = SparseBitSet::default();
        let are_new = [700, 3, 64, 3, 63].map(|number| set.insert(number));
        assert_eq!(are_new, [true, true, true, false, true]);
        set.insert_word(1, 0b101);
        [700, 700, 4].into_iter().for_each(|it| set.remove(it));
        assert_eq!(Vec::from_iter(set.iter()), [3, 63, 64, 66]);
        assert_eq!((set.len(), set.words().len()), (4, 2));
        assert!(set.contains(66) && !set.contains(65) && !set.contains(700));
    }
}
