//! Keeping the rows in view in step with the shared list, its families and the selection.

use gcad_core::browse::Row;
use gcad_core::text::{counted, grouped};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Solutions;
use super::table::Table;
use crate::explorer::context::Context;
use crate::explorer::screen::Outcome;
use crate::explorer::screens::filter_summary;
use crate::explorer::widgets::{Step, footer, message, pane, put, row_of, span};

impl Solutions {
    /// Makes the rows and the table again if the list has changed.
    pub(super) fn follow_list(&mut self, cx: &Context) {
        if self.revision != cx.list.revision() {
            self.revision = cx.list.revision();
            self.table = Table::new(&cx.list, cx.run().objectives().len() > 1);
            self.fold(cx);
        }
    }

    fn fold(&mut self, cx: &Context) {
        let is_shown = |row: &&Row| !row.is_relative || self.open_families.contains(&row.family);
        self.rows = cx.list.rows().iter().filter(is_shown).copied().collect();
    }

    pub(super) fn sort(&mut self, name: &str, cx: &mut Context) -> Outcome {
        cx.list.sort(name, cx.session.run())?;
        self.follow_list(cx);
        self.select(0, cx);
        Ok(())
    }

    /// Opens or closes the family of the selected row. With `None` it does whichever is a change.
    pub(super) fn open_family(&mut self, open: Option<bool>, cx: &mut Context) {
        let family = self.rows.get(self.list.selected).map_or(0, |row| row.family);
        if open.unwrap_or(!self.open_families.contains(&family)) {
            self.open_families.insert(family);
        } else {
            self.open_families.remove(&family);
            self.select(self.rows.iter().position(|row| row.family == family).unwrap_or(0), cx);
        }
        self.fold(cx);
    }

    /// Up and down go by a row of tiles, which is a page of that length to a list.
    pub(super) fn move_in_gallery(&mut self, step: Step, cx: &mut Context) {
        let selected = self.list.selected;
        let (step, stride) = match step {
            Step::Down => (Step::PageDown, self.gallery.across),
            Step::Up if selected >= self.gallery.across => (Step::PageUp, self.gallery.across),
            Step::Up => return,
            Step::PageDown | Step::PageUp | Step::First | Step::Last => (step, self.gallery.page),
        };
        self.select(step.from(selected, self.rows.len(), stride), cx);
    }

    pub(super) fn select(&mut self, row: usize, cx: &mut Context) {
        self.list.selected = row;
        // The listing may still be that of the run before.
        let solution = self.rows.get(row).map(|row| cx.list.solution(row).clone());
        if let Some(solution) = solution.filter(|solution| cx.rank(solution).is_some()) {
            cx.select(&solution);
        }
    }

    /// Puts the highlight on the selected solution, opening its family if need be.
    pub(super) fn find_selection(&mut self, cx: &mut Context) {
        let Some(id) = cx.selected().map(|shown| shown.solution.id()) else { return };
        let position = |rows: &[Row]| rows.iter().position(|row| cx.list.solution(row).id() == id);
        if let Some(row) = position(&self.rows) {
            self.list.selected = row;
        } else if let Some(row) = position(cx.list.rows()) {
            self.open_families.insert(cx.list.rows()[row].family);
            self.fold(cx);
            self.list.selected = position(&self.rows).unwrap_or(0);
        } else if !cx.list.is_pending() {
            let row = if cx.list.filter_text().is_empty() { self.list.selected } else { 0 };
            self.select(row.min(self.rows.len().saturating_sub(1)), cx);
        }
    }

    pub(super) fn draw_list(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context) {
        let inner = pane(buffer, area, "Solutions", cx.theme);
        let table = self.table.fitted(inner.width.into(), cx.list.sorted_name());
        self.header = row_of(inner, 0);
        put(buffer, inner, 0, table.header(cx));
        let body = Rect { y: inner.y + 1, height: inner.height.saturating_sub(1), ..inner };
        self.list.draw(buffer, body, self.rows.len(), cx.theme, |at| {
            let row = self.rows[at];
            table.line(row, self.open_families.contains(&row.family), cx)
        });
        if self.rows.is_empty() && !cx.list.is_pending() {
            let lines = vec!["No solution passes the filter.".into(), "Esc clears it.".into()];
            message(buffer, body, lines);
        }
        footer(buffer, area, summary(cx));
    }
}

/// How many solutions pass the filter, or else how many there are, and in how many families.
pub(super) fn summary(cx: &Context) -> Line<'static> {
    let all = cx.list.listing().solutions().len();
    let families = cx.list.rows().iter().filter(|row| !row.is_relative).count();
    let text = if families < all {
        let noun = if families == 1 { "family" } else { "families" };
        format!("{} in {} {noun}", grouped(all as f64), grouped(families as f64))
    } else {
        counted(all, "solution")
    };
    filter_summary(cx).unwrap_or_else(|| span(text, cx.theme.dim())).into()
}
