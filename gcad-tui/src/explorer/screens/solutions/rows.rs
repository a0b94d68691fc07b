//! Keeping the rows of the list in step with the run, the filter, the order and the selection.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::browse::{Column, Filter, Listing, Row};
use gcad_core::search::Run;
use gcad_core::text::grouped;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Solutions, Table};
use crate::explorer::context::Context;
use crate::explorer::screen::Outcome;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{footer, message, pane, put, row_of, span};

/// A run of no more solutions is listed within the frame.
const FEW: usize = 200;

impl Solutions {
    pub(super) fn filter_text(&self) -> &str {
        self.filter.as_ref().map_or("", |filter| &filter.0)
    }

    pub(super) fn sorted_name(&self) -> &str {
        self.sorted.as_deref().unwrap_or("rank")
    }

    pub(super) fn set_filter(&mut self, text: &str, cx: &mut Context) -> Outcome {
        let filter = (!text.is_empty()).then(|| Filter::parse(text, cx.run())).transpose()?;
        if let Some(doubt) = filter.as_ref().and_then(|filter| filter.misspelling(cx.run())) {
            cx.warn(doubt);
        }
        self.filter = filter.map(|filter| (text.to_owned(), Arc::new(filter)));
        self.listing_job.cancel();
        self.relist(cx);
        Ok(())
    }

    pub(super) fn sort(&mut self, name: &str, cx: &mut Context) -> Outcome {
        let column =
            Column::named(&self.columns, name).ok_or(format!("There is no column {name}"))?;
        let is_again = column.name() == self.sorted_name();
        self.is_descending = if is_again { !self.is_descending } else { column.is_objective() };
        self.sorted = Some(column.name().to_owned());
        self.arrange(cx);
        self.select(0, cx);
        Ok(())
    }

    pub(super) fn relist(&mut self, cx: &mut Context) {
        self.revision = cx.session.revision();
        let columns = Column::distinct(cx.run());
        if !cx.run().solutions.is_empty() && columns != self.columns {
            // This is another program, in which the names may mean something else.
            self.filter = self.filter.take().and_then(|(text, _)| {
                Filter::parse(&text, cx.run()).ok().map(|filter| (text, Arc::new(filter)))
            });
            self.sorted.take_if(|name| Column::named(&columns, name).is_none());
            self.columns = columns;
        }
        let run: Run = cx.run().clone();
        let filter: _ = self.filter.as_ref().map(|it| it.1.clone());
        if run.solutions.is_empty()
            || (run.solutions.len() <= FEW && filter.as_ref().is_none_or(|it| !it.is_slow()))
        {
            self.listing_job.cancel();
            self.listing = Listing::new(&run, filter.as_deref(), &AtomicBool::new(false));
            self.arrange(cx);
        } else {
            self.listing_job
                .queue(&cx.waker, move |cancel| Listing::new(&run, filter.as_deref(), cancel));
        }
    }

    pub(super) fn arrange(&mut self, cx: &mut Context) {
        let column = Column::named(&self.columns, self.sorted_name());
        let rows = column.map(|it| self.listing.rows(it, self.is_descending, !self.is_unfolded));
        self.all_rows = rows.unwrap_or_default();
        self.table = Table::new(&self.columns, &self.listing, &self.all_rows);
        let is_plain = self.filter.is_none() && self.sorted_name() == "rank" && !self.is_descending;
        let solution = |row: &Row| self.listing.solutions()[row.position].clone();
        cx.order = (!is_plain).then(|| self.all_rows.iter().map(solution).collect());
        self.fold();
    }

    pub(super) fn fold(&mut self) {
        let is_shown = |row: &&Row| !row.is_relative || self.open_families.contains(&row.family);
        self.rows = self.all_rows.iter().filter(is_shown).copied().collect();
    }

    pub(super) fn select(&mut self, row: usize, cx: &mut Context) {
        self.list.selected = row;
        // The listing may still be that of the run before.
        let solution = self.rows.get(row).map(|row| &self.listing.solutions()[row.position]);
        if let Some(solution) = solution.filter(|solution| cx.rank(solution).is_some()) {
            cx.select(solution);
        }
    }

    /// Puts the highlight on the selected solution, opening its family if need be.
    pub(super) fn find_selection(&mut self, cx: &mut Context) {
        let Some(id) = cx.selected().map(|shown| shown.solution.id()) else { return };
        let position = |rows: &[Row], listing: &Listing| {
            rows.iter().position(|row| listing.solutions()[row.position].id() == id)
        };
        if let Some(row) = position(&self.rows, &self.listing) {
            self.list.selected = row;
        } else if let Some(row) = position(&self.all_rows, &self.listing) {
            self.open_families.insert(self.all_rows[row].family);
            self.fold();
            self.list.selected = position(&self.rows, &self.listing).unwrap_or(0);
        } else if !self.listing_job.is_running() {
            let row = if self.filter.is_some() { 0 } else { self.list.selected };
            self.select(row.min(self.rows.len().saturating_sub(1)), cx);
        }
    }

    /// How many solutions pass, and in how many families.
    pub(super) fn summary(&self, cx: &Context) -> Line<'static> {
        let count = |count: usize| grouped(count as f64);
        let passed = self.all_rows.len();
        let all = self.listing.solutions().len();
        let families = self.all_rows.iter().filter(|row| !row.is_relative).count();
        match &self.filter {
            Some((text, _)) if self.listing_job.is_running() => {
                span(format!("… {text}"), cx.theme.ink(Tone::Warning))
            }
            Some((text, _)) => span(
                format!("{} of {}: {text}", count(passed), count(all)),
                cx.theme.ink(Tone::Warning),
            ),
            None if families < all => {
                let noun = if families == 1 { "family" } else { "families" };
                span(format!("{} in {} {noun}", count(all), count(families)), cx.theme.dim())
            }
            None => span(gcad_core::text::counted(all, "solution"), cx.theme.dim()),
        }
        .into()
    }

    pub(super) fn draw_list(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context) {
        let inner = pane(buffer, area, "Solutions", cx.theme);
        let table = self.table.fitted(inner.width.into(), self.sorted_name());
        self.header = row_of(inner, 0);
        put(buffer, inner, 0, table.header(self.sorted_name(), self.is_descending, cx));
        let body = Rect { y: inner.y + 1, height: inner.height.saturating_sub(1), ..inner };
        self.list.draw(buffer, body, self.rows.len(), cx.theme, |at| {
            let row = self.rows[at];
            table.line(&self.listing, row, self.open_families.contains(&row.family), cx)
        });
        if self.rows.is_empty() && !self.listing_job.is_running() {
            message(
                buffer,
                body,
                vec!["No solution passes the filter.".into(), "Esc clears it.".into()],
            );
        }
        footer(buffer, area, self.summary(cx));
    }
}
