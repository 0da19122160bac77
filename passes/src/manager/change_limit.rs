//! Lets only so many nulls and rewrites be applied, so that a wrong one can be found by bisection.

use hrac_ir::{Module, Site};

#[derive(Default)]
pub(super) struct ChangeLimit {
    limit: Option<usize>,
    applied: usize,
    has_refused: bool,
    /// The latest change, until its pass has ended, and then the words for it.
    latest: Option<(&'static str, Site)>,
    description: String,
}

impl ChangeLimit {
    pub(super) fn new(limit: Option<usize>) -> ChangeLimit {
        ChangeLimit {
            limit,
            ..ChangeLimit::default()
        }
    }

    pub(super) fn is_set(&self) -> bool {
        self.limit.is_some()
    }

    pub(super) fn admit(&mut self, what: &'static str, site: Site) -> bool {
        match self.limit {
            None => return true,
            Some(limit) if self.applied == limit => self.has_refused = true,
            Some(_) => (self.applied, self.latest) = (self.applied + 1, Some((what, site))),
        }
        !self.has_refused
    }

    pub(super) fn end_pass(&mut self, pass: &str, module: &Module) {
        if let Some((what, site)) = self.latest.take() {
            let mut sites = module.enclosing_sites(site);
            let position = sites.find_map(|it| module.sites.get(it)?.position.as_ref());
            let place = position.map_or(String::new(), |it| format!(" at {it}"));
            self.description = format!("; the last is `{what}` of the pass `{pass}`{place}");
        }
    }

    /// A line that says how far the limit has let the pipeline get, if there is a limit.
    pub(super) fn summary(&self) -> Option<String> {
        let rest = if self.has_refused {
            "and skipped the rest"
        } else {
            "which is all"
        };
        let (applied, last) = (self.applied, &self.description);
        self.limit
            .map(|_| format!("changes applied: {applied}, {rest}{last}\n"))
    }
}
