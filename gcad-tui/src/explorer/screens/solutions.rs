//! The list of solutions beside the selected one's plan, or their gallery.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::browse::{Column, Filter, Listing, Row};
use gcad_core::search::Run;
use gcad_core::text::grouped;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;

use super::gallery::Gallery;
use super::inspector::draw_preview;
use super::table::Table;
use super::{draw_nothing, solution_title};
use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::job::Job;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Subject, Tab};
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{ListView, Step, footer, message, pane, put, row_of, span};

/// A run of no more solutions is listed within the frame.
const FEW: usize = 200;

#[derive(Default)]
pub(in crate::explorer) struct Solutions {
    columns: Vec<Column>,
    /// The name of the column to sort by, if not the rank.
    sorted: Option<String>,
    is_descending: bool,
    filter: Option<(String, Arc<Filter>)>,
    is_unfolded: bool,
    open_families: HashSet<u64>,
    /// The revision of the run that the listing was last asked for.
    revision: u64,
    listing: Listing,
    listing_job: Job<Listing>,
    /// Every solution that passes, and those of them that no fold hides.
    all_rows: Vec<Row>,
    rows: Vec<Row>,
    table: Table,
    list: ListView,
    header: Rect,
    gallery: Gallery,
    is_gallery: bool,
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Move(Step),
    Sideways(Step),
    Show,
    Filter,
    ClearFilter,
    Bookmarked,
    Sort,
    Reverse,
    Gallery,
    Family(Option<bool>),
    Fold,
    Compare,
}

impl Screen for Solutions {
    type Action = Action;
    const TAB: Tab = Tab::Solutions;
    const KEYS: &'static [Binding<Action>] = &[
        bind("j down", "down", Action::Move(Step::Down), "Select the solution below").hint("move"),
        bind("k up", "up", Action::Move(Step::Up), "Select the solution above").hint("move"),
        bind("enter", "show", Action::Show, "Open it on the map").hint("map"),
        bind("esc", "clear", Action::ClearFilter, "Clear the filter").hint("clear"),
        bind(
            "/",
            "filter",
            Action::Filter,
            "Filter, as in `objective > 2`, `ROOM=WC` or `area(ROOM=WC) > 4 m2`",
        )
        .hint("filter")
        .asks("Filter"),
        bind(
            "s",
            "sort",
            Action::Sort,
            "Sort by a column; the same one again turns the order round",
        )
        .hint("sort"),
        bind("v", "gallery", Action::Gallery, "Switch between the list and the gallery")
            .hint("gallery"),
        bind("c", "compare-with", Action::Compare, "Mark it, or compare it with the marked one")
            .hint("compare"),
        bind("l right", "right", Action::Sideways(Step::Down), "In the gallery, go right"),
        bind("h left", "left", Action::Sideways(Step::Up), "In the gallery, go left"),
        bind(
            "l right",
            "unfold",
            Action::Family(Some(true)),
            "In the list, open its family of near-identical designs",
        ),
        bind("h left", "fold", Action::Family(Some(false)), "In the list, close its family"),
        bind("z", "family", Action::Family(None), "Open or close its family").hint("family"),
        bind("Z", "families", Action::Fold, "Fold into families, or list every solution"),
        bind("S", "reverse", Action::Reverse, "Turn the order round"),
        bind("B", "bookmarks", Action::Bookmarked, "List only the bookmarked solutions, or all"),
        bind("ctrl-d pgdn", "page-down", Action::Move(Step::PageDown), "A page down"),
        bind("ctrl-u pgup", "page-up", Action::Move(Step::PageUp), "A page up"),
        bind("g home", "first", Action::Move(Step::First), "The first solution"),
        bind("G end", "last", Action::Move(Step::Last), "The last solution"),
    ];

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        let (selected, count) = (self.list.selected, self.rows.len());
        match action {
            Action::Move(step) if self.is_gallery => {
                let (step, stride) = match step {
                    Step::Down => (Step::PageDown, self.gallery.across),
                    Step::Up if selected >= self.gallery.across => {
                        (Step::PageUp, self.gallery.across)
                    }
                    Step::Up => return Ok(()),
                    _ => (step, self.gallery.page),
                };
                self.select(step.from(selected, count, stride), cx);
            }
            Action::Move(step) | Action::Sideways(step) => {
                self.list.step(step, count);
                self.select(self.list.selected, cx);
            }
            Action::Show => cx.go(Tab::Map),
            Action::Filter => self.set_filter(text, cx)?,
            Action::ClearFilter => self.set_filter("", cx)?,
            Action::Bookmarked => {
                self.set_filter(
                    if self.filter_text() == "bookmarked" { "" } else { "bookmarked" },
                    cx,
                )?;
            }
            Action::Sort if text.is_empty() => {
                let choice = |it: &Column| (it.name().to_owned(), format!("sort {}", it.name()));
                cx.menu("Sort by", self.columns.iter().map(choice).collect());
            }
            Action::Sort => self.sort(text, cx)?,
            Action::Reverse => {
                self.is_descending ^= true;
                self.arrange(cx);
            }
            Action::Gallery => self.is_gallery ^= true,
            Action::Family(open) => {
                let family = self.rows.get(selected).map_or(0, |row| row.family);
                if open.unwrap_or(!self.open_families.contains(&family)) {
                    self.open_families.insert(family);
                } else {
                    self.open_families.remove(&family);
                    self.select(
                        self.rows.iter().position(|it| it.family == family).unwrap_or(0),
                        cx,
                    );
                }
                self.fold();
            }
            Action::Fold => {
                self.is_unfolded ^= true;
                self.arrange(cx);
            }
            Action::Compare => {
                let id = |shown: &Arc<crate::explorer::shown::Shown>| shown.solution.id();
                if cx.marked.is_some()
                    && cx.marked.as_ref().map(id) != cx.selected().as_ref().map(id)
                {
                    cx.go(Tab::Compare);
                } else {
                    cx.command("mark");
                }
            }
        }
        Ok(())
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        let is_in_family = |row: &Row| row.is_relative || row.relatives > 0;
        match action {
            Action::ClearFilter => self.filter.is_some(),
            Action::Sideways(_) => self.is_gallery,
            Action::Family(_) => self.rows.get(self.list.selected).is_some_and(is_in_family),
            _ => !cx.run().solutions.is_empty(),
        }
    }

    fn prefill(&self, _: Action, _: &Context) -> String {
        self.filter_text().to_owned()
    }

    fn words(&self, action: Action, text: &str, cx: &Context) -> Vec<String> {
        match (action, cx.selected()) {
            (Action::Filter, Some(shown)) => Filter::words(cx.run(), shown.goal(LAST_GOAL), text),
            (Action::Sort, _) => self.columns.iter().map(|it| it.name().to_owned()).collect(),
            _ => Vec::new(),
        }
    }

    fn subject(&self, cx: &Context) -> Option<Subject> {
        cx.run().failures.first().filter(|_| cx.selected().is_none()).cloned().map(Subject::Failure)
    }

    fn update(&mut self, cx: &mut Context) {
        if self.revision != cx.session.revision() {
            self.relist(cx);
        }
        if let Some(listing) = self.listing_job.take() {
            self.listing = listing;
            self.arrange(cx);
        }
        self.find_selection(cx);
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        if event.kind != MouseEventKind::Down(MouseButton::Left) {
            return false;
        }
        let before = self.list.selected;
        let clicked = if self.is_gallery {
            self.gallery.tile_at(event)
        } else if self.header.contains(Position::new(event.column, event.row)) {
            let table = self.table.fitted(self.header.width.into(), self.sorted_name());
            let column = table.column_at(usize::from(event.column - self.header.x));
            return column.is_some_and(|column| self.sort(column.name(), cx).is_ok());
        } else {
            self.list.click(event, self.rows.len()).then_some(self.list.selected)
        };
        match clicked {
            Some(row) if row == before => cx.go(Tab::Map),
            Some(row) => self.select(row, cx),
            None => {}
        }
        true
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let Some(shown) = cx.selected() else { return draw_nothing(buffer, area, cx) };
        if self.is_gallery && !self.rows.is_empty() {
            let [tiles, summary] =
                Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
            self.gallery.draw(buffer, tiles, (&self.listing, &self.rows), self.list.selected, cx);
            let page = |row: usize| row / self.gallery.page + 1;
            let pages =
                format!(" · page {} of {} ", page(self.list.selected), page(self.rows.len() - 1));
            let mut line = self.summary(cx);
            line.push_span(span(format!(" · by {}{pages}", self.sorted_name()), cx.theme.dim()));
            return put(buffer, summary, 0, line.right_aligned());
        }
        let [list, preview] = if area.width >= 72 {
            let most = usize::from(area.width / 2).max(40);
            let width = self.table.fitted(most - 2, self.sorted_name()).width().max(28) + 2;
            Layout::horizontal([Constraint::Length(width as u16), Constraint::Fill(1)]).areas(area)
        } else {
            let rows = if area.height < 16 { area.height } else { (area.height / 3).max(7) };
            Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(area)
        };
        self.draw_list(buffer, list, cx);
        draw_preview(buffer, preview, &solution_title(&shown, cx), &shown, &self.columns, cx);
    }
}

impl Solutions {
    fn filter_text(&self) -> &str {
        self.filter.as_ref().map_or("", |filter| &filter.0)
    }

    fn sorted_name(&self) -> &str {
        self.sorted.as_deref().unwrap_or("rank")
    }

    fn set_filter(&mut self, text: &str, cx: &mut Context) -> Outcome {
        let filter = (!text.is_empty()).then(|| Filter::parse(text, cx.run())).transpose()?;
        self.filter = filter.map(|filter| (text.to_owned(), Arc::new(filter)));
        self.listing_job.cancel();
        self.relist(cx);
        Ok(())
    }

    fn sort(&mut self, name: &str, cx: &mut Context) -> Outcome {
        let column =
            Column::named(&self.columns, name).ok_or(format!("There is no column {name}"))?;
        let is_again = column.name() == self.sorted_name();
        self.is_descending = if is_again { !self.is_descending } else { column.is_objective() };
        self.sorted = Some(column.name().to_owned());
        self.arrange(cx);
        self.select(0, cx);
        Ok(())
    }

    fn relist(&mut self, cx: &mut Context) {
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
        let (run, filter): (Run, _) =
            (cx.run().clone(), self.filter.as_ref().map(|it| it.1.clone()));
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

    fn arrange(&mut self, cx: &mut Context) {
        let column = Column::named(&self.columns, self.sorted_name());
        let rows = column.map(|it| self.listing.rows(it, self.is_descending, !self.is_unfolded));
        self.all_rows = rows.unwrap_or_default();
        self.table = Table::new(&self.columns, &self.listing, &self.all_rows);
        let is_plain = self.filter.is_none() && self.sorted_name() == "rank" && !self.is_descending;
        let solution = |row: &Row| self.listing.solutions()[row.position].clone();
        cx.order = (!is_plain).then(|| self.all_rows.iter().map(solution).collect());
        self.fold();
    }

    fn fold(&mut self) {
        let is_shown = |row: &&Row| !row.is_relative || self.open_families.contains(&row.family);
        self.rows = self.all_rows.iter().filter(is_shown).copied().collect();
    }

    fn select(&mut self, row: usize, cx: &mut Context) {
        self.list.selected = row;
        // The listing may still be that of the run before.
        let solution = self.rows.get(row).map(|row| &self.listing.solutions()[row.position]);
        if let Some(solution) = solution.filter(|solution| cx.rank(solution).is_some()) {
            cx.select(solution);
        }
    }

    /// Puts the highlight on the selected solution, opening its family if need be.
    fn find_selection(&mut self, cx: &mut Context) {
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
    fn summary(&self, cx: &Context) -> Line<'static> {
        let count = |count: usize| grouped(count as f64);
        let (passed, all) = (self.all_rows.len(), self.listing.solutions().len());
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

    fn draw_list(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context) {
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
