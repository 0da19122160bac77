//! The names that the analyses give to objects.

use cranelift_entity::entity_impl;

/// An abstract location. It stands for all the pairs, vectors, records or closures that one
/// instruction allocates. Past a budget, several are merged into one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location(u32);
entity_impl!(Location, "location");

impl Location {
    /// Any closure that the analysis has given up following.
    pub(crate) const UNKNOWN_PROCEDURE: Location = Location(0);
    /// Any such record. As with closures, all the records of its shape then have one location.
    pub(crate) const UNKNOWN_RECORD: Location = Location(1);

    /// The pairs, and the vectors, of the program's image.
    pub(crate) const LITERAL_PAIRS: Location = Location(2);
    pub(crate) const LITERAL_VECTORS: Location = Location(3);
    pub(crate) const LITERALS: [Location; 2] = [Location::LITERAL_PAIRS, Location::LITERAL_VECTORS];

    /// Whether it stands for closures or records of several shapes, and so lists no fields. Only a
    /// spent budget leads to such a location.
    pub fn is_unknown(self) -> bool {
        self <= Location::UNKNOWN_RECORD
    }
}
