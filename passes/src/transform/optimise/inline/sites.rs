//! Gives inlined code sites of its own, which say where it came from.
//!
//! Backtraces and debuggers then show the procedures that have no frame.

use std::collections::BTreeMap;

use cranelift_entity::EntityRef;
use hrac_ir::{Function, Inlining, Module, Name, Site, SiteData};
use rustc_hash::FxHashMap;

/// The most inlined calls that one site records. Those further out are forgotten.
const MAX_DEPTH: usize = 12;

/// The sites that are made while a module cannot be changed.
pub(super) struct NewSites<'a> {
    module: &'a Module,
    made: Additions,
    /// The copy of each site for each call of each procedure.
    copies: FxHashMap<(Site, Site, Name), Site>,
}

#[derive(Default)]
pub(super) struct Additions {
    sites: Vec<SiteData>,
    inlinings: BTreeMap<Site, Inlining>,
}

impl<'a> NewSites<'a> {
    pub(super) fn new(module: &'a Module) -> NewSites<'a> {
        NewSites {
            module,
            made: Additions::default(),
            copies: FxHashMap::default(),
        }
    }

    /// What a `site` of `body` becomes where that replaces the call at `call`.
    pub(super) fn inlined(&mut self, site: Site, body: &Function, call: Site) -> Site {
        match site {
            Site::UNKNOWN => site,
            _ => self.copy(site, body, call, MAX_DEPTH),
        }
    }

    pub(super) fn finish(self) -> Additions {
        self.made
    }

    fn copy(&mut self, site: Site, body: &Function, call: Site, depth_left: usize) -> Site {
        let earlier = self.module.inlinings.get(&site);
        let key = (site, call, body.name.clone());
        // The library is invisible: its code counts as the call.
        if site == Site::CALLER || depth_left == 0 || body.library && site == Site::UNKNOWN {
            return call;
        } else if body.library && earlier.is_none() {
            return site;
        } else if let Some(&copy) = self.copies.get(&key) {
            return copy;
        }
        let inlining = Inlining {
            procedure: earlier.map_or(&body.name, |it| &it.procedure).clone(),
            call: earlier.map_or(call, |it| self.copy(it.call, body, call, depth_left - 1)),
        };
        let copy = Site::new(self.module.sites.len() + self.made.sites.len());
        self.made.sites.push(self.module.sites[site].clone());
        self.made.inlinings.insert(copy, inlining);
        self.copies.insert(key, copy);
        copy
    }
}

impl Additions {
    pub(super) fn add_to(self, module: &mut Module) {
        module.sites.extend(self.sites);
        module.inlinings.extend(self.inlinings);
    }
}
