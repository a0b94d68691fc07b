//! The rooms and the wishes of a brief, beside the plan that shows the selected room.

use std::collections::BTreeSet;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::browse::ListedRoom;
use gcad_core::plan::Brief;
use gcad_core::source::Span;
use gcad_core::space;
use gcad_core::text::counted;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::inspector::{sketch, write};
use super::{ZOOM, draw_nothing, excerpt, solution_title};
use crate::explorer::context::Context;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::shown::Shown;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{
    ListView, MapPane, Step, footer, padded, pane, plain, right_aligned, span,
};

/// The list has at least the first of these widths. It may take a third of the screen, or the second if that is more.
const NARROW_LIST: usize = 20;
const WIDE_LIST: usize = 26;
/// The columns of the list that hold neither a name nor an area: its border, a sign and two blanks.
const LIST_TRIM: usize = 6;
/// What the brief asks of a room takes a fifth of the rows, within these bounds.
const FEWEST_DETAIL_ROWS: u16 = 5;
const MOST_DETAIL_ROWS: u16 = 8;

/// Rooms are known by name, so that all of this stays as the search improves the plan.
#[derive(Default)]
pub(in crate::explorer) struct Rooms {
    list: ListView,
    /// What the names or the departments of the listed rooms hold, in lower case.
    sought: String,
    ticked: BTreeSet<String>,
    map: MapPane,
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Move(Step),
    Tick,
    TickAll,
    Pin,
    Find,
    ClearFind,
    Zoom(f64),
    Fit,
    Wishes,
}

impl Screen for Rooms {
    type Action = Action;
    const TAB: Tab = Tab::Rooms;
    #[rustfmt::skip]
    const KEYS: &'static [Binding<Action>] = &[
        bind("j down", "down", Action::Move(Step::Down), "Select the room below").hint("move"),
        bind("k up", "up", Action::Move(Step::Up), "Select the room above").hint("move"),
        bind("p", "pin-rooms", Action::Pin, "Pin the ticked rooms or the selected one, and lay out the rest again").hint("pin"),
        bind("space", "tick", Action::Tick, "Tick the room, or take its tick away").hint("tick"),
        bind("a", "tick-all", Action::TickAll, "Tick all the listed rooms, or none"),
        bind("esc", "clear", Action::ClearFind, "List every room again").hint("clear"),
        bind("/", "find-rooms", Action::Find, "List only the rooms with this in their name or department").hint("find").asks("Find"),
        bind("+ =", "zoom-in", Action::Zoom(ZOOM), "Zoom in on the room").hint("zoom"),
        bind("- _", "zoom-out", Action::Zoom(1.0 / ZOOM), "Zoom out").hint("zoom"),
        bind("f 0", "fit", Action::Fit, "Fit the whole plan"),
        bind("w", "wishes", Action::Wishes, "Show every wish, met or not").hint("wishes"),
        bind("ctrl-d pgdn", "page-down", Action::Move(Step::PageDown), "A page down"),
        bind("ctrl-u pgup", "page-up", Action::Move(Step::PageUp), "A page up"),
        bind("g home", "first", Action::Move(Step::First), "The first room"),
        bind("G end", "last", Action::Move(Step::Last), "The last room"),
    ];

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        let Some(shown) = cx.selected() else { return Ok(()) };
        let listed = self.listed(&shown);
        let selected = listed.get(self.list.selected).copied();
        match action {
            Action::Move(step) => {
                self.list.step(step, listed.len());
                let place = listed.get(self.list.selected).and_then(|room| centre(room));
                place.into_iter().for_each(|place| self.map.reveal(place));
            }
            Action::Tick => {
                if let Some(room) = selected
                    && !self.ticked.remove(&*room.name)
                {
                    self.ticked.insert(room.name.to_string());
                }
                self.list.step(Step::Down, listed.len());
            }
            Action::TickAll if listed.iter().all(|room| self.ticked.contains(&*room.name)) => {
                self.ticked.clear()
            }
            Action::TickAll => self.ticked.extend(listed.iter().map(|room| room.name.to_string())),
            Action::Pin => {
                let mut names: Vec<_> = std::mem::take(&mut self.ticked).into_iter().collect();
                if names.is_empty() {
                    names.extend(selected.map(|room| room.name.to_string()));
                }
                cx.command(format!("pin {}", names.join(" ")));
            }
            Action::Find | Action::ClearFind => {
                self.sought = text.to_lowercase();
                self.list.selected = 0;
            }
            Action::Zoom(factor) => self.map.zoom(factor, selected.and_then(centre)),
            Action::Fit => self.map.fit(),
            Action::Wishes => cx.show("Wishes", wish_lines(shown.wishes(), cx.theme)),
        }
        Ok(())
    }

    fn is_offered(&self, cx: &Context) -> bool {
        Brief::is_alone(&cx.run().program)
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        cx.selected().is_some_and(|shown| match action {
            Action::ClearFind => !self.sought.is_empty(),
            Action::Wishes => !shown.wishes().is_empty(),
            Action::Move(_)
            | Action::Tick
            | Action::TickAll
            | Action::Pin
            | Action::Find
            | Action::Zoom(_)
            | Action::Fit => true,
        })
    }

    fn place(&self, cx: &Context) -> Option<Span> {
        Some(self.listed(&*cx.selected()?).get(self.list.selected)?.clause)
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let Some(shown) = cx.selected() else { return false };
        let listed = self.listed(&shown);
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        if let Some((x, y)) = self.map.point_at(event).filter(|_| is_click) {
            let under =
                listed.iter().position(|room| room.rects.iter().any(|it| it.contains(x, y)));
            self.list.selected = under.unwrap_or(self.list.selected);
        }
        self.list.click(event, listed.len()) || self.map.mouse(event)
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let Some(shown) = cx.selected() else { return draw_nothing(buffer, area, cx) };
        let theme = cx.theme;
        let listed = self.listed(&shown);
        let names = shown.rooms().iter().map(|room| room.name.width()).max().unwrap_or(0);
        let areas = shown.rooms().iter().map(|room| room.area.width()).max().unwrap_or(0);
        let width = (names + areas + LIST_TRIM)
            .clamp(NARROW_LIST, usize::from(area.width / 3).max(WIDE_LIST))
            as u16;
        let [list, rest] =
            Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)]).areas(area);
        let height =
            Constraint::Length((area.height / 5).clamp(FEWEST_DETAIL_ROWS, MOST_DETAIL_ROWS));
        let [plan, details] = Layout::vertical([Constraint::Fill(1), height]).areas(rest);

        self.draw_list(buffer, list, &shown, areas, cx);
        let inner = pane(buffer, plan, &solution_title(&shown, cx), theme);
        let canvas = sketch(&mut self.map, buffer, inner, shown.drawing(0), theme);
        footer(buffer, plan, canvas.scale_bar(shown.drawing(0)));
        let selected = listed.get(self.list.selected).copied();
        let pinned =
            shown.rooms().iter().filter(|room| is_pinned(room, cx)).map(|it| (it, Tone::Special));
        let ticked = shown.rooms().iter().filter(|room| self.ticked.contains(&*room.name));
        let marked = pinned
            .chain(ticked.map(|it| (it, Tone::Good)))
            .chain(selected.map(|it| (it, Tone::Accent)));
        for (room, tone) in marked {
            room.rects.iter().for_each(|&rect| canvas.shade(buffer, rect, theme.patch(tone)));
        }
        draw_details(buffer, details, &shown, selected, theme);
    }
}

impl Rooms {
    /// `areas` is the width of the widest area.
    fn draw_list(
        &mut self,
        buffer: &mut Buffer,
        list: Rect,
        shown: &Shown,
        areas: usize,
        cx: &Context,
    ) {
        let theme = cx.theme;
        let listed = self.listed(shown);
        let inner = pane(buffer, list, "Rooms", theme);
        self.list.draw(buffer, inner, listed.len(), theme, |row| {
            let room = listed[row];
            let sign = match (self.ticked.contains(&*room.name), is_pinned(room, cx)) {
                (true, _) => span("✓ ", theme.ink(Tone::Good)),
                (false, true) => span("● ", theme.ink(Tone::Special)),
                (false, false) => plain("  "),
            };
            let name = padded(&room.name, usize::from(inner.width).saturating_sub(areas + 4));
            Line::from(vec![
                sign,
                plain(name),
                span(right_aligned(&room.area, areas + 1), theme.dim()),
            ])
        });
        let count = match &*self.sought {
            "" => counted(listed.len(), "room"),
            sought => format!("{} of {}: {sought}", listed.len(), shown.rooms().len()),
        };
        footer(buffer, list, span(count, theme.dim()));
    }

    fn listed<'s>(&self, shown: &'s Shown) -> Vec<&'s ListedRoom> {
        let is_sought = |room: &&ListedRoom| {
            room.group.iter().chain([&room.name]).any(|it| it.to_lowercase().contains(&self.sought))
        };
        shown.rooms().iter().filter(is_sought).collect()
    }
}

fn is_pinned(room: &ListedRoom, cx: &Context) -> bool {
    cx.session.pinned_rooms.iter().any(|name| *name == room.name)
}

fn centre(room: &ListedRoom) -> Option<(f64, f64)> {
    room.rects.first().copied().map(space::Rect::centre)
}

/// What the brief asks of the room, and the wishes that name it.
fn draw_details(
    buffer: &mut Buffer,
    area: Rect,
    shown: &Shown,
    room: Option<&ListedRoom>,
    theme: Theme,
) {
    let title = room.map_or(String::new(), |room| format!("{}, {}", room.name, room.area));
    let inner = pane(buffer, area, &title, theme).inner(Margin::new(1, 0));
    let mut wishes = shown.wishes();
    if !wishes.is_empty() {
        let met = wishes.iter().filter(|(_, is_met)| *is_met).count();
        let tally = span(format!("the plan meets {met} of {} wishes", wishes.len()), theme.dim());
        footer(buffer, area, Line::from(tally).right_aligned());
    }
    let Some(room) = room else { return };
    wishes.retain(|(text, _)| text.split([' ', '(', ')']).any(|word| word == room.name));
    let mut lines = vec![plain(excerpt(&shown.program, room.clause)).into()];
    lines.extend(wish_lines(wishes, theme));
    write(buffer, inner, lines);
}

/// Those that are not met come first.
fn wish_lines(mut wishes: Vec<(String, bool)>, theme: Theme) -> Vec<Line<'static>> {
    wishes.sort_by_key(|&(_, is_met)| is_met);
    let line = |(text, is_met): (String, bool)| {
        let sign = if is_met {
            span("✓ ", theme.ink(Tone::Good))
        } else {
            span("✗ ", theme.ink(Tone::Bad))
        };
        Line::from(vec![sign, plain(text)])
    };
    wishes.into_iter().map(line).collect()
}
