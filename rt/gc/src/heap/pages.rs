//! Sets of the pages of one block. A page is the unit of holding memory, and of giving it back.

use std::iter;
use std::ops::{BitOr, Not, Range, Sub};

use crate::system::KIB;

/// The bytes in a page. A system with larger pages gets back only those that are wholly free.
pub(super) const PAGE: usize = 4 * KIB;

/// A bit for each page, from the lowest address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pages(u8);

impl Pages {
    pub(super) const PER_BLOCK: usize = u8::BITS as usize;
    pub(super) const NONE: Pages = Pages(0);
    pub(super) const ALL: Pages = Pages(u8::MAX);

    /// The page that holds an offset in the block.
    pub(super) fn at(offset: usize) -> Pages {
        Pages(1 << (offset / PAGE))
    }

    /// The pages that overlap some offsets in the block.
    pub(super) fn over(offsets: Range<usize>) -> Pages {
        let below = |page: usize| Pages(((1_u32 << page) - 1) as u8);
        below(offsets.end.div_ceil(PAGE)) - below(offsets.start / PAGE)
    }

    pub(super) fn bytes(self) -> usize {
        self.0.count_ones() as usize * PAGE
    }

    /// How many bytes of the block lie before the first of these pages.
    pub(super) fn bytes_before(self) -> usize {
        self.0.trailing_zeros() as usize * PAGE
    }

    /// How many bytes of the block lie after the last of these pages.
    pub(super) fn bytes_after(self) -> usize {
        self.0.leading_zeros() as usize * PAGE
    }

    /// The addresses of each run of adjacent pages, from the lowest, in the block at `base`.
    pub(super) fn runs(mut self, base: usize) -> impl Iterator<Item = Range<usize>> {
        iter::from_fn(move || {
            let start = (self != Pages::NONE).then(|| self.bytes_before())?;
            let end = (!self - Pages::over(0..start)).bytes_before();
            self = self - Pages::over(start..end);
            Some(base + start..base + end)
        })
    }
}

impl BitOr for Pages {
    type Output = Pages;

    fn bitor(self, other: Pages) -> Pages {
        Pages(self.0 | other.0)
    }
}

impl Sub for Pages {
    type Output = Pages;

    fn sub(self, other: Pages) -> Pages {
        Pages(self.0 & !other.0)
    }
}

impl Not for Pages {
    type Output = Pages;

    fn not(self) -> Pages {
        Pages(!self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_gives_back_the_runs_that_it_was_made_of() {
        let pages = Pages::over(1..PAGE + 1) | Pages::over(5 * PAGE..8 * PAGE);
        let runs = Vec::from_iter(pages.runs(16));
        assert_eq!(runs, [16..16 + 2 * PAGE, 16 + 5 * PAGE..16 + 8 * PAGE]);
        assert_eq!(pages.bytes(), 5 * PAGE);
        let gap = !pages;
        assert_eq!(
            [gap.bytes_before(), gap.bytes_after()],
            [2 * PAGE, 3 * PAGE]
        );
    }
}
