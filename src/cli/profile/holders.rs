//! Divides the dominator tree among *holders*: the variables and fields that one would change.
//!
//! Each root is a holder. So is a branch beneath a holder, in these cases:
//!
//! - It is a field, and retains most of what the holder does.
//! - It is a field of one object, and so has nothing to do with the fields beside it.
//! - It is dead, and the objects that have the links to it are not.
//!
//! An object counts for the innermost holder alone.

use std::cmp::Reverse;

use hrac_abi::census::Group;

use super::tree::{Branch, Owners, Size, Tree};
use crate::passes::heap::vocabulary::{Word, WordKind};

/// The percentages of a holder that are most of it, nearly all of it, and too little to set apart.
const MOST: u64 = 67;
const NEARLY_ALL: u64 = 98;
const TOO_LITTLE: u64 = 2;

pub(super) struct Holder<'a> {
    pub(super) owners: &'a Owners,
    pub(super) path: Vec<&'a Word>,
    pub(super) groups: Vec<&'static Group>,
    pub(super) size: Size,
}

/// The holders of `tree`, the largest first.
pub(super) fn holders(tree: &Tree) -> Vec<Holder<'_>> {
    let mut holders = Vec::new();
    for (owners, trunk) in &tree.trunks {
        add_holder(&mut holders, owners, &[], trunk, trunk.retained.bytes);
    }
    holders.sort_by_key(|holder| Reverse(holder.size.bytes));
    holders
}

/// `whole` is what the branches beneath are measured against.
fn add_holder<'a>(
    holders: &mut Vec<Holder<'a>>,
    owners: &'a Owners,
    path: &[&'a Word],
    start: &'a Branch,
    whole: u64,
) {
    let mut holder = Holder {
        owners,
        path: path.to_vec(),
        groups: Vec::new(),
        size: Size::default(),
    };
    let mut pending = vec![(path.to_vec(), start)];
    while let Some((path, branch)) = pending.pop() {
        holder.groups.extend(&branch.groups);
        holder.size += branch.own;
        let is_one_object = path
            .iter()
            .all(|word| matches!(word.kind, WordKind::Field | WordKind::Half));
        for (word, child) in branch.children() {
            let path = [&path[..], &[word]].concat();
            let (size, is_field) = (child.retained, word.kind == WordKind::Field);
            let is_dead_part = size.is_mostly_dead()
                && !branch.own.is_mostly_dead()
                && word.kind != WordKind::Contents;
            if is_field && 100 * size.bytes >= MOST * whole {
                add_holder(holders, owners, &path, child, whole);
            } else if 100 * size.bytes > TOO_LITTLE * whole
                && (is_field && is_one_object || is_dead_part)
            {
                add_holder(holders, owners, &path, child, size.bytes);
            } else {
                pending.push((path, child));
            }
        }
    }
    // A holder that has no step of its own says at least what kind of thing it is.
    if let (true, Some(&(word, child))) = (path.is_empty(), start.children().first())
        && 100 * child.retained.bytes >= NEARLY_ALL * whole
        && holder.size.bytes >= child.retained.bytes
    {
        holder.path.push(word);
    }
    holders.push(holder);
}
