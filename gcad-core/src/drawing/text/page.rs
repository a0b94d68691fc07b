//! A whole plan with its legend and scale bar, fitted to a size.

use super::glyphs::Glyphs;
use super::{Cell, LegendEntry, Role, TextPlan, TextStyle, Viewport, width};
use crate::drawing::Drawing;

/// The blank columns between the plan and its legend, and between the legend's entries.
const GUTTER: usize = 3;
/// The most columns that the scale bar takes.
const LONGEST_BAR: usize = 20;
/// A page of fewer rows has no legend, which would leave the plan no room.
const LEAST_ROWS: usize = 8;
/// Nor has a page of fewer columns.
const LEAST_COLUMNS: usize = 24;
/// The legend goes beside the plan even if that makes the plan smaller by this factor. It was
/// chosen by eye.
const BESIDE_PREFERENCE: f64 = 1.05;

impl TextPlan {
    /// The whole drawing, as large as fits beside or above its legend and scale bar.
    /// The page is no larger than it needs to be, and has no cells if there is nothing to draw.
    pub fn page(drawing: &Drawing, columns: usize, rows: usize, style: TextStyle) -> TextPlan {
        let alone = tight(drawing, columns, rows, style);
        if alone.cells.is_empty() || rows < LEAST_ROWS || columns < LEAST_COLUMNS {
            return alone;
        }
        // A smaller plan has more keys to explain, so each layout is measured again on its result.
        let beside = |plan: &TextPlan| {
            tight(
                drawing,
                columns.saturating_sub(Table::new(&plan.legend).width() + GUTTER),
                rows,
                style,
            )
        };
        let above = |plan: &TextPlan| {
            tight(
                drawing,
                columns,
                rows - 1 - flowed(&plan.legend, columns).len().min(rows / 3),
                style,
            )
        };
        let beside = beside(&beside(&alone));
        let above = above(&above(&alone));
        let fits_beside = !beside.cells.is_empty()
            && beside.viewport.columns() + GUTTER + Table::new(&beside.legend).width() <= columns;
        if fits_beside && beside.viewport.scale() <= above.viewport.scale() * BESIDE_PREFERENCE {
            beside.with_legend_beside(drawing, rows, style)
        } else {
            above.with_legend_beneath(drawing, (columns, rows), style)
        }
    }

    fn with_legend_beside(self, drawing: &Drawing, rows: usize, style: TextStyle) -> TextPlan {
        let legend = self.legend.clone();
        let left = self.viewport.columns() + GUTTER;
        let table = Table::new(&legend);
        let rows = self.viewport.rows().max(legend.len() + 2).min(rows);
        let mut page = self.enlarged(left + table.width(), rows);
        let shown = if legend.len() + 2 <= rows { legend.len() } else { rows - 2 };
        for (row, entry) in legend[..shown].iter().enumerate() {
            page.key(left, row, entry, table.key);
            page.note(left + table.key + 1, row, &entry.name);
            page.note(left + table.width() - width(&entry.detail), row, &entry.detail);
        }
        if shown < legend.len() {
            page.note(left, shown, &format!("and {} more", legend.len() - shown));
        }
        page.note(left, rows - 1, &page.viewport.scale_bar(drawing, table.width(), style.ascii));
        page
    }

    fn with_legend_beneath(
        self,
        drawing: &Drawing,
        (columns, rows): (usize, usize),
        style: TextStyle,
    ) -> TextPlan {
        let legend = self.legend.clone();
        let top = self.viewport.rows();
        let lines = flowed(&legend, columns);
        let shown = lines.len().min(rows - top - 1);
        let mut page = self.enlarged(columns, top + shown + 1);
        for (row, line) in (top..).zip(&lines[..shown]) {
            let mut left = 0;
            for entry in *line {
                let key_width = width(&entry.key).max(1);
                page.key(left, row, entry, key_width);
                page.note(left + key_width + 1, row, &format!("{} {}", entry.name, entry.detail));
                left += flowed_width(entry) + GUTTER;
            }
        }
        let mut last = page.viewport.scale_bar(drawing, columns, style.ascii);
        let hidden: usize = lines[shown..].iter().map(|line| line.len()).sum();
        if hidden > 0 {
            last += &format!("   and {hidden} more");
        }
        page.note(0, top + shown, &last);
        page
    }

    fn enlarged(self, columns: usize, rows: usize) -> TextPlan {
        let mut cells = Vec::with_capacity(columns * rows);
        for row in 0..rows {
            cells.extend_from_slice(self.row(row));
            cells.resize((row + 1) * columns, Cell::BLANK);
        }
        TextPlan { viewport: self.viewport.with_size(columns, rows), cells, ..self }
    }

    /// A key on a patch of its colour.
    fn key(&mut self, left: usize, row: usize, entry: &LegendEntry, columns: usize) {
        let padded = entry.key.clone() + &" ".repeat(columns - width(&entry.key));
        self.write(left as i64, row as i64, &padded, entry.role);
        for column in left..left + columns {
            if let Some(index) = self.index(column as i64, row as i64) {
                self.cells[index].colour = entry.colour;
            }
        }
    }

    fn note(&mut self, left: usize, row: usize, text: &str) {
        self.write(left as i64, row as i64, text.trim_end(), Role::Caption);
    }
}

impl Viewport {
    /// A bar of a round length and its caption, such as `├────┼────┤ 5 m`, within so many columns. Empty if none fits.
    pub fn scale_bar(self, drawing: &Drawing, columns: usize, ascii: bool) -> String {
        let [start, bar, middle, end] = Glyphs::new(ascii).scale_bar;
        let drawn = |most: usize| {
            let length = drawing.round_length(most as f64 * self.scale());
            let cells = ((length / self.scale()).round() as usize).clamp(1, most);
            let inner: String =
                (1..cells).map(|cell| if cell * 2 == cells { middle } else { bar }).collect();
            format!("{start}{inner}{end} {}", drawing.length_text(length))
        };
        (2..=LONGEST_BAR.min(columns))
            .rev()
            .map(drawn)
            .find(|text| width(text) <= columns)
            .unwrap_or_default()
    }
}

/// The plan as large as fits, without the blank cells around it.
fn tight(drawing: &Drawing, columns: usize, rows: usize, style: TextStyle) -> TextPlan {
    let viewport = Viewport::fit(drawing, columns, rows);
    let Some(bounds) = drawing.bounds().filter(|_| columns > 0 && rows > 0) else {
        return TextPlan::blank(viewport.with_size(0, 0));
    };
    let mut block = viewport.frame(bounds);
    block.top -= i64::from(drawing.storeys.len() > 1);
    let block = viewport.clip(block);
    TextPlan::new(
        drawing,
        viewport
            .panned(block.left, block.top)
            .with_size(block.width() as usize, block.height() as usize),
        style,
    )
}

/// The widths of a legend's columns.
struct Table {
    key: usize,
    text: usize,
}

impl Table {
    fn new(legend: &[LegendEntry]) -> Table {
        let text = |entry: &LegendEntry| {
            width(&entry.name) + if entry.detail.is_empty() { 0 } else { 1 + width(&entry.detail) }
        };
        Table {
            key: legend.iter().map(|entry| width(&entry.key)).fold(1, usize::max),
            text: legend.iter().map(text).fold(12, usize::max),
        }
    }

    fn width(&self) -> usize {
        self.key + 1 + self.text
    }
}

fn flowed_width(entry: &LegendEntry) -> usize {
    width(&entry.key).max(1) + 1 + width(format!("{} {}", entry.name, entry.detail).trim_end())
}

/// The legend broken into lines.
fn flowed(legend: &[LegendEntry], columns: usize) -> Vec<&[LegendEntry]> {
    let mut lines = Vec::new();
    let mut first = 0;
    let mut used = 0;
    for (index, entry) in legend.iter().enumerate() {
        if index > first && used + flowed_width(entry) > columns {
            lines.push(&legend[first..index]);
            first = index;
            used = 0;
        }
        used += flowed_width(entry) + GUTTER;
    }
    lines.extend(legend.get(first..).filter(|rest| !rest.is_empty()));
    lines
}
