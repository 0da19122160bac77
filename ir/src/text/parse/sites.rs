//! Sites, such as `at 3:14 car [second at 9:2]`.

use super::cursor::Cursor;
use super::{Parser, Result};
use crate::{Inlining, Position, Site, SiteData};

impl<'a> Parser<'a> {
    /// What follows `at`, or nothing.
    pub(super) fn site(&mut self, line: &mut Cursor<'a>) -> Result<Site> {
        if !line.eat_word("at") {
            return Ok(Site::UNKNOWN);
        }
        if line.eat_word("caller") {
            return Ok(Site::CALLER);
        }
        let mut data = self.place(line)?;
        if !line.is_at_end() && !line.sees("{") && !line.sees("[") {
            data.who = Some(line.identifier("", "the name of a procedure")?.name);
        }
        // Each site but the last, with the procedure that it is in.
        let mut inlined = Vec::new();
        let mut outermost = Some(data);
        while let Some(inner) = outermost.take_if(|_| line.eat("[")) {
            inlined.push((inner, line.identifier("", "the name of a procedure")?.name));
            if !line.eat_word("at") {
                return Err(line.error("expected `at`, and the position of the inlined call"));
            }
            if !line.eat_word("caller") {
                outermost = Some(self.place(line)?);
            }
            line.expect("]")?;
        }
        let mut call = outermost.map_or(Site::CALLER, |data| self.intern(data, None));
        for (data, procedure) in inlined.into_iter().rev() {
            call = self.intern(data, Some(Inlining { procedure, call }));
        }
        Ok(call)
    }

    fn intern(&mut self, data: SiteData, inlining: Option<Inlining>) -> Site {
        let entry = self.sites.entry((data, inlining));
        *entry.or_insert_with_key(|(data, inlining)| {
            let site = self.module.sites.push(data.clone());
            self.module
                .inlinings
                .extend(inlining.clone().map(|it| (site, it)));
            site
        })
    }

    /// A position, or `?`.
    fn place(&self, line: &mut Cursor<'a>) -> Result<SiteData> {
        let position = (!line.eat("?")).then(|| self.position(line)).transpose()?;
        Ok(SiteData {
            position,
            who: None,
        })
    }

    fn position(&self, cursor: &mut Cursor<'a>) -> Result<Position> {
        let file = if cursor.sees("\"") {
            let file = cursor.string()?;
            cursor.expect(":")?;
            file.into()
        } else {
            let missing = "this position names no file, and the header has no `source` line";
            self.source.clone().ok_or_else(|| cursor.error(missing))?
        };
        let line = cursor.integer("a line number")?;
        cursor.expect(":")?;
        let column = cursor.integer("a column")?;
        Ok(Position { file, line, column })
    }
}
