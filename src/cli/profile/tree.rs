//! The dominator tree of a census, in the program's words.
//!
//! Each object is at the longest path that every path to it begins with. So a branch *retains* all
//! that is at it or beneath it: nothing else leads there. What several roots share has a tree of its own.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::AddAssign;

use hrac_abi::census::{Census, Group, TOP};

use super::links;
use crate::ir::Site;
use crate::passes::heap::vocabulary::{Root, Vocabulary, Word};

pub(super) struct Tree {
    pub(super) census: &'static Census,
    /// The largest first.
    pub(super) trunks: Vec<(Owners, Branch)>,
}

/// The roots that hold some data together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Owners {
    pub(super) roots: BTreeSet<Root>,
    pub(super) has_more: bool,
}

#[derive(Default)]
pub(super) struct Branch {
    /// The objects that are right here.
    pub(super) groups: Vec<&'static Group>,
    pub(super) own: Size,
    pub(super) retained: Size,
    children: BTreeMap<Word, Branch>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub(super) bytes: u64,
    /// How many of them are never used again.
    pub(super) dead: u64,
}

impl Tree {
    pub(super) fn new(census: &'static Census, vocabulary: &Vocabulary) -> Tree {
        let mut trunks = BTreeMap::<Owners, Branch>::new();
        let mut names = BTreeMap::new();
        for group in census.groups.iter().filter(|group| group.held.bytes > 0) {
            let holding = group.holding;
            let roots = [census.root(holding.node), holding.sharer]
                .into_iter()
                .filter(|&it| it != TOP);
            let name = |root: u16| {
                let find = || links::root(census.nodes[usize::from(root)].link, vocabulary);
                names.entry(root).or_insert_with(find).clone()
            };
            let mut roots = BTreeSet::from_iter(roots.map(name));
            let mut path = links::path(census, holding.dominator, vocabulary);
            if roots.len() == 1
                && let Some(mut root) = roots.pop_first()
            {
                path.splice(..0, root.field.take());
                roots.insert(root);
            }
            // One variable may be several roots: a global and its copy, or those of a recursion.
            let has_more = holding.has_more_sharers && roots.len() > 1;
            let mut branch = trunks.entry(Owners { roots, has_more }).or_default();
            branch.retained += Size::of(group);
            for word in path {
                branch = branch.children.entry(word).or_default();
                branch.retained += Size::of(group);
            }
            branch.own += Size::of(group);
            branch.groups.push(group);
        }
        let mut trunks = Vec::from_iter(trunks);
        trunks.sort_by_key(|(_, trunk)| Reverse(trunk.retained.bytes));
        Tree { census, trunks }
    }

    pub(super) fn size(&self) -> Size {
        let mut size = Size::default();
        self.trunks
            .iter()
            .for_each(|(_, trunk)| size += trunk.retained);
        size
    }

    /// `group`, and those of the objects on the first path to it, back to its root.
    pub(super) fn lineage(&self, group: &'static Group) -> impl Iterator<Item = &'static Group> {
        let groups = &self.census.groups;
        let before = |group: &&Group| {
            groups
                .get(usize::from(group.from))
                .filter(|_| group.from != TOP)
        };
        std::iter::successors(Some(group), before)
    }

    /// Where `group` was allocated. If only the library knows that, the site of its holder stands in.
    pub(super) fn site(&self, group: &'static Group, vocabulary: &Vocabulary) -> Site {
        let mut sites = self.lineage(group).map(|it| Site::from_u32(it.site));
        sites
            .find(|&site| vocabulary.position(site).is_some())
            .unwrap_or(Site::from_u32(group.site))
    }
}

impl Owners {
    /// The roots in a phrase, each as `name` gives it.
    pub(super) fn list(&self, name: impl Fn(&Root) -> String) -> String {
        let names = Vec::from_iter(self.roots.iter().map(name));
        if self.has_more {
            names.join(", ") + " and others"
        } else {
            names.join(" and ")
        }
    }
}

impl Branch {
    /// The largest first.
    pub(super) fn children(&self) -> Vec<(&Word, &Branch)> {
        let mut children = Vec::from_iter(&self.children);
        children.sort_by_key(|(_, child)| Reverse(child.retained.bytes));
        children
    }
}

impl Size {
    pub(super) fn of(group: &Group) -> Size {
        let bytes = group.held.bytes;
        Size {
            bytes,
            dead: bytes.saturating_sub(group.used.bytes),
        }
    }

    pub(super) fn is_mostly_dead(self) -> bool {
        self.dead > self.bytes / 2
    }
}

impl AddAssign for Size {
    fn add_assign(&mut self, other: Size) {
        self.bytes += other.bytes;
        self.dead += other.dead;
    }
}
