//! The dominator tree in pprof's format: a gzipped `perftools.profiles.Profile`.
//!
//! A "stack" is a path. It starts at the root, and ends with the site of the allocation. The fields'
//! numbers are those of pprof's `profile.proto`.

use std::collections::BTreeMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use prost::Message;

use super::tree::{Branch, Size, Tree};
use crate::ir::Position;
use crate::passes::heap::vocabulary::{Root, Vocabulary};

const SAMPLE_TYPES: [(&str, &str); 3] = [
    ("inuse_objects", "count"),
    ("dead_space", "bytes"),
    // The last is what pprof shows by default.
    ("inuse_space", "bytes"),
];

pub(super) fn encode(tree: &Tree, vocabulary: &Vocabulary) -> Vec<u8> {
    let mut writer = Writer::default();
    writer.string("");
    writer.profile.sample_types = Vec::from(SAMPLE_TYPES.map(|(name, unit)| ValueType {
        name: writer.string(name),
        unit: writer.string(unit),
    }));
    let trunks = tree.trunks.iter();
    let mut pending: Vec<(Vec<u64>, &Branch)> = trunks
        .map(|(owners, trunk)| {
            (
                vec![writer.location(&owners.list(Root::to_string), None)],
                trunk,
            )
        })
        .collect();
    while let Some((stack, branch)) = pending.pop() {
        let mut sites = BTreeMap::<u64, [u64; 3]>::new();
        for &group in &branch.groups {
            let site = tree.site(group, vocabulary);
            let name = vocabulary.who(site).unwrap_or("allocation");
            let totals = sites
                .entry(writer.location(name, vocabulary.position(site)))
                .or_default();
            let Size { bytes, dead } = Size::of(group);
            totals
                .iter_mut()
                .zip([group.held.objects, dead, bytes])
                .for_each(|(total, it)| *total += it);
        }
        writer
            .profile
            .samples
            .extend(sites.into_iter().map(|(site, totals)| Sample {
                locations: [&[site], &stack[..]].concat(),
                values: totals.into(),
            }));
        for (word, child) in branch.children() {
            pending.push((
                [&[writer.location(&word.text, None)], &stack[..]].concat(),
                child,
            ));
        }
    }
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    let written = gzip.write_all(&writer.profile.encode_to_vec());
    written
        .and_then(|()| gzip.finish())
        .expect("a vector takes any bytes")
}

#[derive(Default)]
struct Writer {
    profile: Profile,
    strings: BTreeMap<String, u64>,
    locations: BTreeMap<(u64, Option<Position>), u64>,
}

impl Writer {
    fn string(&mut self, text: &str) -> u64 {
        *self.strings.entry(text.into()).or_insert_with(|| {
            self.profile.strings.push(text.into());
            self.profile.strings.len() as u64 - 1
        })
    }

    /// Each location has a function of its own, with the same number.
    fn location(&mut self, name: &str, position: Option<&Position>) -> u64 {
        let (name, file) = (
            self.string(name),
            self.string(position.map_or("", |it| &it.file)),
        );
        *self
            .locations
            .entry((name, position.cloned()))
            .or_insert_with(|| {
                let id = self.profile.locations.len() as u64 + 1;
                let lines = vec![Line {
                    function: id,
                    line: position.map_or(0, |it| it.line.into()),
                }];
                self.profile.locations.push(Location { id, lines });
                self.profile.functions.push(Function { id, name, file });
                id
            })
    }
}

#[derive(Message)]
struct Profile {
    #[prost(message, repeated, tag = "1")]
    sample_types: Vec<ValueType>,
    #[prost(message, repeated, tag = "2")]
    samples: Vec<Sample>,
    #[prost(message, repeated, tag = "4")]
    locations: Vec<Location>,
    #[prost(message, repeated, tag = "5")]
    functions: Vec<Function>,
    #[prost(string, repeated, tag = "6")]
    strings: Vec<String>,
}

#[derive(Message)]
struct ValueType {
    #[prost(uint64, tag = "1")]
    name: u64,
    #[prost(uint64, tag = "2")]
    unit: u64,
}

#[derive(Message)]
struct Sample {
    /// From the leaf.
    #[prost(uint64, repeated, tag = "1")]
    locations: Vec<u64>,
    #[prost(uint64, repeated, tag = "2")]
    values: Vec<u64>,
}

#[derive(Message)]
struct Location {
    #[prost(uint64, tag = "1")]
    id: u64,
    #[prost(message, repeated, tag = "4")]
    lines: Vec<Line>,
}

#[derive(Message)]
struct Line {
    #[prost(uint64, tag = "1")]
    function: u64,
    #[prost(uint64, tag = "2")]
    line: u64,
}

/// It has no system name, which pprof would take for C++ and shorten.
#[derive(Message)]
struct Function {
    #[prost(uint64, tag = "1")]
    id: u64,
    #[prost(uint64, tag = "2")]
    name: u64,
    #[prost(uint64, tag = "4")]
    file: u64,
}
