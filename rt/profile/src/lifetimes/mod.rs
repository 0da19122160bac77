//! Measures how long each object is really needed, in a profile build.
//!
//! Time is the number of bytes allocated. An object is live from its allocation to its last use,
//! and dead from then until it is collected. Both spans are known when it is collected.

mod curve;

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hint::black_box;
use std::ops::Range;

use hrac_abi::Program;
use hrac_abi::layout::GRANULE;
use hrac_gc::{Contents, Object, Observer, observer, program, seize};

use crate::json::Json;
use crate::statistics::{self, Report};
use curve::Curve;

const MAX_CURVE_POINTS: usize = 512;
const MAX_REPORTED_SITES: usize = 50;
/// The table of objects grows by so many granules at a time.
const TABLE_STEP: usize = 1024;

#[derive(Default)]
struct Lifetimes {
    clock: usize,
    /// By the object's first granule.
    objects: Vec<Lifetime>,
    /// Its peak is the limit, so it has many samples: a long run gets at least half of these.
    live: Curve<{ 1 << 19 }>,
    /// The segments that are yet to be used. The calls that measure make frames larger, so these
    /// might put the limit above the peak.
    frames: Curve<1024>,
    sites: Vec<SiteTotals>,
}

#[derive(Clone, Copy, Default)]
struct Lifetime {
    birth: usize,
    last_use: usize,
    site: u32,
    /// Zero if no object starts here.
    granules: u32,
    is_segment: bool,
}

#[derive(Default)]
struct SiteTotals {
    allocated_bytes: usize,
    /// The sum over objects of their size times how long they were dead.
    dead_byte_time: u128,
    dead: Curve<1024>,
    /// The first site with the same position. Inlining and cloning make copies.
    canonical: u32,
}

pub(crate) fn start(program: &Program) {
    let mut canonicals = BTreeMap::new();
    let sites = program.sites.iter().zip(0..).map(|(site, number)| {
        let position = (program.name(site.file), site.line, site.column);
        SiteTotals {
            canonical: *canonicals.entry(position).or_insert(number),
            ..SiteTotals::default()
        }
    });
    let lifetimes = observer::add(Lifetimes {
        sites: sites.collect(),
        ..Lifetimes::default()
    });
    // Otherwise the optimiser has the statistics call the report directly, and every program links it.
    statistics::PROFILE.set(Some(black_box(lifetimes as &dyn Report)));
}

impl Report for RefCell<Lifetimes> {
    /// The objects that remain count as collected now.
    unsafe fn finish(&self) -> Json {
        // SAFETY: the caller says that the process ends.
        let lifetimes = unsafe { seize(self) };
        lifetimes.freed(0..usize::MAX);
        Json::Object(vec![
            ("limit_bytes", lifetimes.live.peak().into()),
            ("frames_bytes", lifetimes.frames.peak().into()),
            ("curve", lifetimes.report_curve()),
            ("sites", lifetimes.report_sites(program())),
        ])
    }
}

impl Observer for Lifetimes {
    fn follows_objects(&self) -> bool {
        true
    }

    fn born(&mut self, object: Object, site: u32) -> bool {
        let Some(index) = object.granule() else {
            return false;
        };
        if self.objects.len() <= index {
            let length = (index + 1).next_multiple_of(TABLE_STEP);
            self.objects.resize(length, Lifetime::default());
        }
        if self.objects[index].granules != 0 {
            return false;
        }
        let size = object.size();
        self.objects[index] = Lifetime {
            birth: self.clock,
            last_use: self.clock + size,
            site: self
                .sites
                .get(site as usize)
                .map_or(0, |site| site.canonical),
            granules: u32::try_from(size / GRANULE).unwrap_or(u32::MAX),
            is_segment: matches!(object.contents(), Contents::Frames(_)),
        };
        self.clock += size;
        true
    }

    fn used(&mut self, object: Object) {
        if let Some(lifetime) = object.granule().and_then(|it| self.objects.get_mut(it)) {
            lifetime.last_use = self.clock;
        }
    }

    fn freed(&mut self, granules: Range<usize>) {
        let known = self.objects.iter_mut().take(granules.end);
        for object in known.skip(granules.start) {
            let bytes = std::mem::take(&mut object.granules) as usize * GRANULE;
            if bytes == 0 {
                continue;
            }
            if object.is_segment {
                self.frames.add(object.birth, object.last_use, bytes);
            } else {
                self.live.add(object.birth, object.last_use, bytes);
            }
            if let Some(site) = self.sites.get_mut(object.site as usize) {
                site.allocated_bytes += bytes;
                site.dead_byte_time += bytes as u128 * (self.clock - object.last_use) as u128;
                site.dead.add(object.last_use, self.clock, bytes);
            }
        }
    }
}

impl Lifetimes {
    /// Each point is the highest of the samples that it stands for, so the peak is among them.
    fn report_curve(&self) -> Json {
        let samples = self.live.samples().filter(|&(time, _)| time <= self.clock);
        let samples: Vec<_> = samples.collect();
        let groups = samples.chunks(samples.len().div_ceil(MAX_CURVE_POINTS).max(1));
        let highest = groups.filter_map(|group| group.iter().max_by_key(|(_, bytes)| bytes));
        let points = highest.map(|&(time, bytes)| {
            Json::Object(vec![
                ("allocated_bytes", time.into()),
                ("live_bytes", bytes.into()),
            ])
        });
        Json::Array(points.collect())
    }

    fn report_sites(&self, program: &'static Program) -> Json {
        let sites = self.sites.iter().zip(program.sites.iter());
        let ranked: BTreeMap<_, _> = sites
            .filter(|(site, _)| site.dead_byte_time > 0)
            .map(|entry| ((Reverse(entry.0.dead_byte_time), entry.0.canonical), entry))
            .collect();
        let entries = ranked.into_values().map(|(site, source)| {
            Json::Object(vec![
                ("file", Json::String(program.name(source.file))),
                ("line", Json::Number(source.line.into())),
                ("column", Json::Number(source.column.into())),
                ("who", Json::String(program.name(source.who))),
                ("allocated_bytes", site.allocated_bytes.into()),
                ("dead_byte_time", Json::Number(site.dead_byte_time)),
                ("peak_dead_bytes", site.dead.peak().into()),
            ])
        });
        Json::Array(entries.take(MAX_REPORTED_SITES).collect())
    }
}
