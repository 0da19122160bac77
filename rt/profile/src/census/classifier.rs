//! Makes the nodes and the groups of one census, as the walk comes to new kinds of object.

use hrac_abi::Transition;
use hrac_abi::census::{Amount, Census, Group, Holding, Link, MAX_GROUPS, Node, TOP};
use hrac_abi::layout::{TAG_MASK, Tag};
use hrac_gc::Object;
use rustc_hash::FxHashMap;

/// Each level of the tree leaves this many groups to those above it. So a structure with very many
/// paths loses its deepest ones, and no root is left without room.
const RESERVE_PER_LEVEL: usize = 4096;
/// The first pairs of a list get groups of their own, since a short list often serves as a record.
const MAX_POSITION: u8 = 4;
const CACHE_SIZE: usize = 1024;
const FIBONACCI_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
/// The group of [`Link::Other`].
const OTHER: u16 = 1;

/// The way to an object: the group of the object that has the link, the link, and the state that it
/// leads to. They share a word, since the walk copies and compares one for each object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Step(u64);

impl Step {
    const PART_BITS: u32 = 24;

    pub(super) fn new(from: u16, link: LinkCode, state: u32) -> Step {
        let parts = [from.into(), link.0, state];
        Step(
            parts
                .into_iter()
                .fold(0, |word, part| word << Step::PART_BITS | u64::from(part)),
        )
    }

    pub(super) fn source(self) -> u16 {
        self.part(2) as u16
    }

    pub(super) fn link(self) -> LinkCode {
        LinkCode(self.part(1))
    }

    pub(super) fn state(self) -> u32 {
        self.part(0)
    }

    fn part(self, index: u32) -> u32 {
        (self.0 >> (index * Step::PART_BITS)) as u32 % (1 << Step::PART_BITS)
    }
}

/// A [`Link`], as a part of a [`Step`].
#[derive(Clone, Copy)]
pub(super) struct LinkCode(u32);

impl LinkCode {
    const SLOT: u32 = 1 << (Step::PART_BITS - 2);
    /// The rest of the code is an index into [`Classifier::links`].
    const LISTED: u32 = 1 << (Step::PART_BITS - 1);

    pub(super) const fn field(label: u32) -> LinkCode {
        LinkCode(label)
    }

    pub(super) fn slot(index: u32) -> LinkCode {
        LinkCode(LinkCode::SLOT | index)
    }
}

/// Roots share an object only if they have one rank. Otherwise the later one just borrows it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rank {
    TopLevel,
    /// A variable of this function.
    Local(u32),
    Temporary,
}

/// An object's shape or else its tag, and its site.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Kind(usize, u32);

pub(super) struct Classifier<'a> {
    pub(super) census: &'a mut Census,
    /// The rank of the roots that are being visited.
    pub(super) rank: Rank,
    /// For each node: the kind of its first object, and the rank of its root.
    nodes: Vec<(Kind, Rank)>,
    /// For each group, how many cdrs its objects are from the start of their list.
    positions: Vec<u8>,
    children: FxHashMap<(u16, Link), u16>,
    groups: FxHashMap<(Holding, Kind, u32, u8), u16>,
    arrivals: FxHashMap<(Step, Kind), u16>,
    /// The latest of `arrivals`.
    cache: Box<[(Step, Kind, u16); CACHE_SIZE]>,
    /// The links that are neither fields nor slots, and their codes.
    links: Vec<Link>,
    codes: FxHashMap<Link, LinkCode>,
    meets: FxHashMap<(u16, u16), u16>,
    /// The group that differs from another only in its holding.
    variants: FxHashMap<(u16, Holding), u16>,
}

impl Kind {
    pub(super) const NONE: Kind = Kind(0, 0);

    #[inline]
    pub(super) fn of(object: Object, site: u32) -> Kind {
        let shape = object.shape().map(|shape| std::ptr::from_ref(shape).addr());
        Kind(shape.unwrap_or(object.tag() as usize), site)
    }

    pub(super) fn at(site: u32) -> Kind {
        Kind(0, site)
    }

    /// Whether an object of this kind beneath one of the other is a sign of recursion.
    fn repeats(self, other: Kind) -> bool {
        let has_shape = self.0 > TAG_MASK as usize;
        self == other || has_shape && self.0 == other.0
    }
}

impl<'a> Classifier<'a> {
    pub(super) fn new(census: &'a mut Census) -> Classifier<'a> {
        census.nodes.truncate(0);
        census.groups.truncate(0);
        let mut classifier = Classifier {
            census,
            rank: Rank::Temporary,
            nodes: Vec::new(),
            positions: Vec::new(),
            children: FxHashMap::default(),
            groups: FxHashMap::default(),
            arrivals: FxHashMap::default(),
            cache: Box::new([(Step(u64::MAX), Kind::NONE, TOP); CACHE_SIZE]),
            links: Vec::new(),
            codes: FxHashMap::default(),
            meets: FxHashMap::default(),
            variants: FxHashMap::default(),
        };
        for _ in [TOP, OTHER] {
            let node = classifier.add_node(TOP, Link::Other, Kind::NONE);
            classifier.add_group(only_through(node), 0, (TOP, Link::Other), 0);
        }
        classifier
    }

    /// The step to a variable or another root.
    pub(super) fn step(&mut self, from: u16, link: Link, state: u32) -> Step {
        let link = *self.codes.entry(link).or_insert_with(|| {
            self.links.push(link);
            LinkCode(LinkCode::LISTED | (self.links.len() - 1) as u32)
        });
        Step::new(from, link, state)
    }

    /// The group of an object that only `step` leads to.
    #[inline(always)]
    pub(super) fn arrival(&mut self, step: Step, kind: Kind) -> u16 {
        let hash = (step.0 ^ u64::from(kind.1)).wrapping_mul(FIBONACCI_MULTIPLIER);
        let index = (hash >> (u64::BITS - CACHE_SIZE.ilog2())) as usize;
        let (cached, cached_kind, _) = &self.cache[index];
        if *cached != step || *cached_kind != kind {
            self.cache[index] = (step, kind, self.remembered_arrival(step, kind));
        }
        self.cache[index].2
    }

    /// The group of an object that was in `old`, and has now been reached as one of `new` would be.
    pub(super) fn meet(&mut self, old: u16, new: u16) -> u16 {
        if old == new {
            return old;
        } else if let Some(&group) = self.meets.get(&(old, new)) {
            return group;
        }
        let (group, other) = (self.group(old), self.group(new).holding.node);
        let holding = self.with_path(group.holding, other);
        let mut met = old;
        if holding != group.holding {
            let known = self.variants.get(&(old, holding)).copied();
            let add = || self.add_group(holding, group.site, (group.from, group.link), 0);
            met = known.or_else(add).unwrap_or(old);
            self.variants.insert((old, holding), met);
        }
        self.meets.insert((old, new), met);
        met
    }

    pub(super) fn rank_of(&self, node: u16) -> Rank {
        self.nodes[usize::from(self.census.root(node))].1
    }

    fn with_path(&self, mut holding: Holding, path: u16) -> Holding {
        let census = &*self.census;
        let (own_root, root) = (census.root(holding.node), census.root(path));
        let [own_rank, rank] = [own_root, root].map(|root| self.rank_of(root));
        if root == own_root {
            let mut common = census.ancestors(holding.dominator);
            let common = common.find(|&it| census.ancestors(path).any(|other| other == it));
            holding.dominator = common.unwrap_or(root);
        } else if rank == own_rank && rank != Rank::Temporary && root != holding.sharer {
            match holding.sharer {
                TOP => holding.sharer = root,
                _ => holding.has_more_sharers = true,
            }
        }
        holding
    }

    #[inline(never)]
    fn remembered_arrival(&mut self, step: Step, kind: Kind) -> u16 {
        if let Some(&group) = self.arrivals.get(&(step, kind)) {
            return group;
        }
        let group = self
            .new_arrival(step, kind)
            .unwrap_or(step.source().max(OTHER));
        self.arrivals.insert((step, kind), group);
        group
    }

    /// None if there is no room.
    fn new_arrival(&mut self, step: Step, kind: Kind) -> Option<u16> {
        let parent = self.group(step.source()).holding.node;
        let link = match step.link().0 {
            code @ LinkCode::LISTED.. => self.links[(code - LinkCode::LISTED) as usize],
            code @ LinkCode::SLOT.. => Link::Slot(code - LinkCode::SLOT),
            label => Link::Field(label),
        };
        let goes_on = link == Link::Field(Transition::CDR) && kind.0 == Tag::Pair as usize;
        let (node, position) = if goes_on {
            (
                parent,
                MAX_POSITION.min(self.positions[usize::from(step.source())] + 1),
            )
        } else {
            (self.node(parent, link, kind), 0)
        };
        let is_folded = self.census.ancestors(parent).any(|it| it == node);
        self.census.nodes[usize::from(node)].repeats |= is_folded;
        let key = (only_through(node), kind, step.state(), position);
        if let Some(&group) = self.groups.get(&key) {
            return Some(group);
        }
        let has_room = parent == TOP || self.has_room_at(1);
        let group =
            has_room.then(|| self.add_group(key.0, kind.1, (step.source(), link), position))??;
        self.groups.insert(key, group);
        Some(group)
    }

    fn node(&mut self, parent: u16, link: Link, kind: Kind) -> u16 {
        let is_alike = |node: &u16| kind.repeats(self.nodes[usize::from(*node)].0);
        let folded = self.census.ancestors(parent).find(is_alike);
        if let Some(node) = folded.or(self.children.get(&(parent, link)).copied()) {
            return node;
        } else if !self.has_room_at(1 + self.census.ancestors(parent).count()) {
            return parent.max(OTHER);
        }
        self.add_node(parent, link, kind)
    }

    fn has_room_at(&self, level: usize) -> bool {
        self.positions.len().max(self.nodes.len()) + level * RESERVE_PER_LEVEL < MAX_GROUPS
    }

    fn add_node(&mut self, parent: u16, link: Link, kind: Kind) -> u16 {
        let node = self.nodes.len() as u16;
        self.census.nodes.push(Node {
            parent,
            link,
            repeats: false,
        });
        self.nodes.push((kind, self.rank));
        self.children.insert((parent, link), node);
        node
    }

    fn add_group(
        &mut self,
        holding: Holding,
        site: u32,
        (from, link): (u16, Link),
        position: u8,
    ) -> Option<u16> {
        let index = self.census.groups.push(Group {
            holding,
            site,
            from,
            link,
            held: Amount::default(),
            used: Amount::default(),
        })?;
        self.positions.push(position);
        Some(index as u16)
    }

    fn group(&self, number: u16) -> Group {
        self.census.groups[usize::from(number)]
    }
}

fn only_through(node: u16) -> Holding {
    Holding {
        node,
        dominator: node,
        sharer: TOP,
        has_more_sharers: false,
    }
}
