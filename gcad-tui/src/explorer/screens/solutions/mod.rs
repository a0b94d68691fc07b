//! The list of solutions beside the selected one's plan, or their gallery.

mod gallery;
mod mosaic;
mod rows;
mod table;

use std::collections::HashSet;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::browse::{Column, Row};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::inspector::draw_preview;
use super::{draw_nothing, filter_words, mark_or_compare, solution_title};
use crate::explorer::context::Context;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Subject, Tab};
use crate::explorer::widgets::{ListView, Step, put, span};
use gallery::Gallery;
use table::Table;

/// From this many columns the plan stands beside the list, and with fewer below it.
const SIDE_BY_SIDE_COLUMNS: u16 = 72;
/// Beside the plan the list may take half of the screen, or these columns if that is more. It takes at least
/// the others, to have room for its footer.
const WIDE_LIST_COLUMNS: usize = 40;
const NARROW_LIST_COLUMNS: usize = 30;
/// With fewer rows there is no plan below the list. With one, the list keeps at least the others.
const STACKED_ROWS: u16 = 16;
const SHORT_LIST_ROWS: u16 = 7;

#[derive(Default)]
pub(in crate::explorer) struct Solutions {
    open_families: HashSet<u64>,
    /// The revision of the shared list that the rows and the table were made from.
    revision: u64,
    /// The rows of that list that no closed family hides.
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
        match action {
            Action::Move(step) if self.is_gallery => self.move_in_gallery(step, cx),
            Action::Move(step) | Action::Sideways(step) => {
                self.list.step(step, self.rows.len());
                self.select(self.list.selected, cx);
            }
            Action::Show => cx.go(Tab::Map),
            Action::Filter => cx.set_filter(text)?,
            Action::ClearFilter => cx.set_filter("")?,
            Action::Bookmarked if cx.list.filter_text() == "bookmarked" => cx.set_filter("")?,
            Action::Bookmarked => cx.set_filter("bookmarked")?,
            Action::Sort if text.is_empty() => {
                let choice = |it: &Column| (it.name().to_owned(), format!("sort {}", it.name()));
                cx.menu("Sort by", cx.list.columns().iter().map(choice).collect());
            }
            Action::Sort => self.sort(text, cx)?,
            Action::Reverse => cx.list.reverse(),
            Action::Gallery => self.is_gallery ^= true,
            Action::Family(open) => self.open_family(open, cx),
            Action::Fold => cx.list.toggle_families(),
            Action::Compare => mark_or_compare(cx),
        }
        Ok(())
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        let is_in_family = |row: &Row| row.is_relative || row.relatives > 0;
        match action {
            Action::ClearFilter => !cx.list.filter_text().is_empty(),
            Action::Sideways(_) => self.is_gallery,
            Action::Family(_) => self.rows.get(self.list.selected).is_some_and(is_in_family),
            Action::Move(_)
            | Action::Show
            | Action::Filter
            | Action::Bookmarked
            | Action::Sort
            | Action::Reverse
            | Action::Gallery
            | Action::Fold
            | Action::Compare => !cx.run().solutions.is_empty(),
        }
    }

    fn prefill(&self, _: Action, cx: &Context) -> String {
        cx.list.filter_text().to_owned()
    }

    fn words(&self, action: Action, text: &str, cx: &Context) -> Vec<String> {
        if matches!(action, Action::Filter) {
            filter_words(text, cx)
        } else if matches!(action, Action::Sort) {
            cx.list.columns().iter().map(|column| column.name().to_owned()).collect()
        } else {
            Vec::new()
        }
    }

    fn subject(&self, cx: &Context) -> Option<Subject> {
        cx.run().failures.first().filter(|_| cx.selected().is_none()).cloned().map(Subject::Failure)
    }

    fn update(&mut self, cx: &mut Context) {
        cx.update_list();
        self.follow_list(cx);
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
            let table = self.table.fitted(self.header.width.into(), cx.list.sorted_name());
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
            self.gallery.draw(buffer, tiles, &self.rows, self.list.selected, cx);
            let page = |row: usize| row / self.gallery.page + 1;
            let pages =
                format!(" · page {} of {} ", page(self.list.selected), page(self.rows.len() - 1));
            let mut line = rows::summary(cx);
            line.push_span(span(format!(" · by {}{pages}", cx.list.sorted_name()), cx.theme.dim()));
            return put(buffer, summary, 0, line.right_aligned());
        }
        let [list, preview] = if area.width >= SIDE_BY_SIDE_COLUMNS {
            let most = usize::from(area.width / 2).max(WIDE_LIST_COLUMNS);
            let width = self.table.fitted(most - 2, cx.list.sorted_name()).width() + 2;
            let width = width.max(NARROW_LIST_COLUMNS);
            Layout::horizontal([Constraint::Length(width as u16), Constraint::Fill(1)]).areas(area)
        } else {
            let rows = if area.height < STACKED_ROWS {
                area.height
            } else {
                (area.height / 3).max(SHORT_LIST_ROWS)
            };
            Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(area)
        };
        self.draw_list(buffer, list, cx);
        draw_preview(buffer, preview, &solution_title(&shown, cx), &shown, cx.list.columns(), cx);
    }
}
