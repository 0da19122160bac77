//! Text in columns.

use std::fmt;

use hrac_abi::terminal::printable;

/// Rows of cells, printed with the first column aligned to the left and the others to the right.
#[derive(Default)]
pub(crate) struct Table {
    pub(crate) rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn push(&mut self, label: &str, cells: impl IntoIterator<Item = String>) {
        self.rows
            .push([label.to_owned()].into_iter().chain(cells).collect());
    }

    fn width(&self, column: usize) -> usize {
        let cells = self.rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let widths: Vec<usize> = (0..columns).map(|column| self.width(column)).collect();
        for row in &self.rows {
            let cells = row.iter().zip(&widths).enumerate();
            let padded = cells.map(|(column, (cell, &width))| match column {
                0 => format!("{cell:<width$}"),
                _ => format!("  {cell:>width$}"),
            });
            writeln!(
                formatter,
                "{}",
                printable(padded.collect::<String>().trim_end())
            )?;
        }
        Ok(())
    }
}
