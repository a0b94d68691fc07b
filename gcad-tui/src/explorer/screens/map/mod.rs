//! The selected solution's plan, with a cursor that asks what is there.

mod marks;

use std::sync::Arc;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::browse::{self, Lit, Probe};
use gcad_core::drawing::{Drawing, Layers, Point, Reach};
use gcad_core::space::{self, Query};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};

use ratatui::text::Line;

use super::inspector::write;
use super::{PAN_COLUMNS, PAN_ROWS, ZOOM, draw_nothing, goal_title, has_goals, switch_goal};
use crate::explorer::context::Context;
use crate::explorer::job::Job;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::shown::{Shown, ShownGoal};

use crate::explorer::widgets::{MapPane, footer, pane};

const LAYERS: [&str; 8] =
    ["rooms", "walls", "openings", "furniture", "clearances", "labels", "grid", "reach"];
/// The pane "At the cursor" stands beside the map if both have these columns. Otherwise a summary stands below.
const MAP_COLUMNS: u16 = 82;
const SIDE_COLUMNS: u16 = 38;
/// A screen with more rows than this gives the summary a third one.
const SHORT_ROWS: u16 = 24;

#[derive(Default)]
pub(in crate::explorer) struct Map {
    pane: MapPane,
    has_grid: bool,
    has_reach: bool,
    /// Whether what can be walked to has been asked for, for the goal on show.
    is_reach_asked: bool,
    reaching: Job<Reach>,
    /// On the sheet.
    cursor: Point,
    /// The solution and the goal that the cursor and the region are for.
    seen: Option<ShownGoal>,
    /// The selected object as this screen left it, and whether it was picked by name and not by the cursor.
    object: Option<usize>,
    is_picked: bool,
    query: Option<TypedQuery>,
    lit: Option<Lit>,
    legend: Vec<Line<'static>>,
}

struct TypedQuery {
    text: String,
    query: Query,
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Cursor(i64, i64),
    Pan(i64, i64),
    Zoom(f64),
    Fit,
    ZoomToObject,
    Goal(isize),
    Query,
    ClearQuery,
    Layer,
    Grid,
    Beneath,
    Tree,
    Details,
}

impl Screen for Map {
    type Action = Action;
    const TAB: Tab = Tab::Map;
    const KEYS: &'static [Binding<Action>] = &[
        bind("h left", "left", Action::Cursor(-1, 0), "Move the cursor left").hint("cursor"),
        bind("j down", "down", Action::Cursor(0, 1), "Move the cursor down").hint("cursor"),
        bind("k up", "up", Action::Cursor(0, -1), "Move the cursor up").hint("cursor"),
        bind("l right", "right", Action::Cursor(1, 0), "Move the cursor right").hint("cursor"),
        bind("+ =", "zoom-in", Action::Zoom(ZOOM), "Zoom in at the cursor").hint("zoom"),
        bind("- _", "zoom-out", Action::Zoom(1.0 / ZOOM), "Zoom out").hint("zoom"),
        bind("f 0", "fit", Action::Fit, "Fit the whole plan").hint("fit"),
        bind("esc", "clear", Action::ClearQuery, "Put out the Query's region").hint("clear"),
        bind(
            "/",
            "query",
            Action::Query,
            "Light up a Query, as in `ROOM=WC` or `(log_ism (USE OS))`",
        )
        .hint("query")
        .asks("Query"),
        bind("v", "layer", Action::Layer, "Switch a layer on or off").hint("layers"),
        bind("< ,", "previous-goal", Action::Goal(-1), "Show the previous goal").hint("goal"),
        bind("> .", "next-goal", Action::Goal(1), "Show the next goal").hint("goal"),
        bind("g", "grid", Action::Grid, "Show the lines of the Spatial Map").hint("grid"),
        bind("enter", "tree", Action::Tree, "Find the object in the tree").hint("tree"),
        bind("i", "details", Action::Details, "Show the cell, the object and the legend in full"),
        bind("n", "beneath", Action::Beneath, "Select the next object under the cursor"),
        bind("z", "zoom-to", Action::ZoomToObject, "Zoom to the object"),
        bind("H shift-left", "pan-left", Action::Pan(-1, 0), "Pan left").hint("pan"),
        bind("J shift-down", "pan-down", Action::Pan(0, 1), "Pan down").hint("pan"),
        bind("K shift-up", "pan-up", Action::Pan(0, -1), "Pan up").hint("pan"),
        bind("L shift-right", "pan-right", Action::Pan(1, 0), "Pan right").hint("pan"),
    ];

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        let Some(shown) = cx.selected() else { return Ok(()) };
        match action {
            Action::Cursor(right, down) => self.shift(right, down, false, cx),
            Action::Pan(right, down) => self.shift(PAN_COLUMNS * right, PAN_ROWS * down, true, cx),
            Action::Zoom(factor) => self.pane.zoom(factor, Some(self.cursor)),
            Action::Fit => {
                self.pane.fit();
                self.seen = None;
            }
            Action::ZoomToObject => {
                let extent = extent(&shown, cx).ok_or("There is no object under the cursor")?;
                self.pane.frame(extent);
            }
            Action::Goal(step) => switch_goal(cx, step)?,
            Action::Query | Action::ClearQuery => {
                let query = (!text.is_empty()).then(|| browse::query(text)).transpose()?;
                let goals = std::slice::from_ref(shown.goal(cx.goal));
                if let Some(warning) = query.as_ref().and_then(|it| browse::misspelling(it, goals))
                {
                    cx.warn(warning);
                }
                self.query = query.map(|query| TypedQuery { text: text.to_owned(), query });
                self.light(&shown, cx.goal);
            }
            Action::Layer if text.is_empty() => {
                let choice = |name: &str| {
                    let is_on = self.switch(name).is_some_and(|is_on| *is_on);
                    (format!("[{}] {name}", if is_on { "x" } else { " " }), format!("layer {name}"))
                };
                cx.menu("Layers", LAYERS.map(choice).into());
            }
            Action::Layer => {
                let unknown = || format!("The layers are {}", LAYERS.join(", "));
                *self.switch(text).ok_or_else(unknown)? ^= true;
            }
            Action::Grid => self.has_grid ^= true,
            Action::Beneath => {
                let objects = self.probe(&shown, cx).objects;
                let at = objects.iter().position(|&object| Some(object) == cx.object);
                cx.object = objects.get(at.map_or(0, |at| (at + 1) % objects.len())).copied();
                self.object = cx.object;
                self.is_picked = true;
            }
            Action::Tree => cx.go(Tab::Objects),
            Action::Details => cx.show("At the cursor", self.details(&shown, cx)),
        }
        Ok(())
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        match action {
            Action::ClearQuery => self.query.is_some(),
            Action::Goal(_) => has_goals(cx),
            Action::Cursor(..)
            | Action::Pan(..)
            | Action::Zoom(_)
            | Action::Fit
            | Action::ZoomToObject
            | Action::Query
            | Action::Layer
            | Action::Grid
            | Action::Beneath
            | Action::Tree
            | Action::Details => cx.selected().is_some(),
        }
    }

    fn prefill(&self, _: Action, _: &Context) -> String {
        self.query.as_ref().map(|typed| typed.text.clone()).unwrap_or_default()
    }

    fn words(&self, action: Action, text: &str, cx: &Context) -> Vec<String> {
        match cx.selected() {
            Some(shown) if matches!(action, Action::Query) => {
                browse::query_words(shown.goal(cx.goal), text)
            }
            _ if matches!(action, Action::Layer) => LAYERS.map(String::from).into(),
            Some(_) | None => Vec::new(),
        }
    }

    fn update(&mut self, cx: &mut Context) {
        let Some(current) = cx.selected_goal() else { return };
        let seen = self.seen.replace(current.clone());
        let is_new = seen.as_ref() != Some(&current);
        let ShownGoal { shown, goal } = current;
        self.follow_reach(&shown, goal, is_new, cx);
        if is_new {
            self.light(&shown, goal);
            self.keep_cursor_on(shown.drawing(goal), seen.is_none_or(|seen| seen.goal == goal));
        }
        // Another screen may have selected an object.
        if cx.object.is_some() && cx.object != self.object {
            let objects = cx.object.map_or(0..0, |object| shown.goal(goal).subtree(object));
            if let Some(first) = shown.atlas(goal).rects(objects).next() {
                self.cursor = first.centre();
                self.pane.reveal(self.cursor);
            }
            self.object = cx.object;
            // Shading the goal's own Unit would cover the whole plan.
            self.is_picked = cx.object != Some(0);
        } else if cx.object.is_none() {
            self.point_at(self.cursor, cx);
        }
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        if let Some(point) = self.pane.point_at(event).filter(|_| is_click) {
            self.point_at(point, cx);
        }
        self.pane.mouse(event)
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let Some(shown) = cx.selected() else { return draw_nothing(buffer, area, cx) };
        let theme = cx.theme;
        let is_wide = area.width >= MAP_COLUMNS + SIDE_COLUMNS;
        let [map, side] = if is_wide {
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(SIDE_COLUMNS)]).areas(area)
        } else {
            Layout::vertical([
                Constraint::Fill(1),
                Constraint::Length(2 + u16::from(area.height > SHORT_ROWS)),
            ])
            .areas(area)
        };
        let inner = pane(buffer, map, &goal_title(&shown, cx), theme);
        let canvas = self.pane.draw(buffer, inner, shown.drawing(cx.goal), theme);
        self.legend = canvas.legend();
        self.mark(buffer, &canvas, &shown, cx);
        let bar = canvas.scale_bar(shown.drawing(cx.goal));
        let beside_bar = Rect {
            x: map.x + bar.width() as u16 + 2,
            width: map.width.saturating_sub(bar.width() as u16 + 2),
            ..map
        };
        footer(buffer, map, bar);
        footer(buffer, beside_bar, self.query_line(&shown, cx).right_aligned());
        if is_wide {
            let inner = pane(buffer, side, "At the cursor", theme).inner(Margin::new(1, 0));
            write(buffer, inner, self.details(&shown, cx));
        } else {
            self.draw_summary(buffer, side.inner(Margin::new(1, 0)), &shown, cx);
        }
    }
}

impl Map {
    fn switch(&mut self, layer: &str) -> Option<&mut bool> {
        let Layers { rooms, walls, openings, furniture, clearances, labels } =
            &mut self.pane.layers;
        let switches = [
            rooms,
            walls,
            openings,
            furniture,
            clearances,
            labels,
            &mut self.has_grid,
            &mut self.has_reach,
        ];
        LAYERS
            .into_iter()
            .zip(switches)
            .find_map(|(name, switch)| (name == layer).then_some(switch))
    }

    /// The cursor stays where it was in the plan before, unless that means nothing in this one.
    fn keep_cursor_on(&mut self, drawing: &Drawing, is_same_goal: bool) {
        let bounds = drawing.bounds().unwrap_or(space::Rect::between((0.0, 0.0), (1.0, 1.0)));
        let (x, y) = self.cursor;
        if self.cursor == Point::default() || !is_same_goal || !bounds.contains(x, y) {
            let mut storeys = drawing.storeys.iter();
            let first_room =
                storeys.find_map(|it| Some(it.on_sheet(*it.rooms.first()?.rects.first()?)));
            self.cursor = first_room.unwrap_or(bounds).centre();
            self.pane.fit();
        }
    }

    fn follow_reach(&mut self, shown: &Arc<Shown>, goal: usize, is_new: bool, cx: &mut Context) {
        if is_new || !self.has_reach {
            self.reaching.cancel();
            self.pane.reach = None;
            self.is_reach_asked = false;
        }
        if self.has_reach && !std::mem::replace(&mut self.is_reach_asked, true) {
            let shown = shown.clone();
            self.reaching.start(&cx.waker, move |_| Reach::of(shown.drawing(goal)));
        }
        if let Some(reach) = self.reaching.take() {
            if reach.has_no_entrance() {
                cx.warn("This plan has no outer door to walk in by");
            }
            self.pane.reach = Some(reach);
        }
    }

    fn light(&mut self, shown: &Shown, goal: usize) {
        self.lit = self.query.as_ref().map(|typed| shown.atlas(goal).region(&typed.query));
    }

    fn probe(&self, shown: &Shown, cx: &Context) -> Probe {
        shown.atlas(cx.goal).probe(shown.drawing(cx.goal), self.cursor)
    }

    /// Moves the cursor by whole cells, and the view with it or only as far as keeps the cursor in sight.
    fn shift(&mut self, right: i64, down: i64, with_view: bool, cx: &mut Context) {
        let Some(viewport) = self.pane.viewport() else { return };
        let (column, row) = viewport.cell(self.cursor);
        if with_view {
            self.pane.pan(right, down);
        }
        self.point_at(viewport.point(column + right, row + down), cx);
        self.pane.reveal(self.cursor);
    }

    fn point_at(&mut self, point: Point, cx: &mut Context) {
        self.cursor = point;
        cx.object = cx.selected().and_then(|shown| self.probe(&shown, cx).objects.first().copied());
        self.object = cx.object;
        self.is_picked = false;
    }
}

/// The least rectangle around the selected object.
pub(super) fn extent(shown: &Shown, cx: &Context) -> Option<space::Rect> {
    shown.atlas(cx.goal).rects(shown.goal(cx.goal).subtree(cx.object?)).reduce(space::Rect::union)
}
