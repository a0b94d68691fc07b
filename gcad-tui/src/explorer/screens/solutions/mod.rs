//! The list of solutions beside the selected one's plan, or their gallery.

mod rows;

use std::collections::HashSet;
use std::sync::Arc;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::browse::{Column, Filter, Listing, Row};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::gallery::Gallery;
use super::inspector::draw_preview;
use super::table::Table;
use super::{draw_nothing, solution_title};
use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::job::Job;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Subject, Tab};
use crate::explorer::widgets::{ListView, Step, put, span};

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
        let selected = self.list.selected;
        let count = self.rows.len();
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
