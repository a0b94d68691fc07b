//! The tree of Units, Instances and Primitives, beside the plan that shows the selected one.

use std::collections::HashSet;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::browse;
use gcad_core::design::GoalDesign;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;

use super::inspector::{label, object_lines, sketch, write};
use super::map::extent;
use super::{draw_nothing, goal_title, has_goals, switch_goal};
use crate::explorer::context::Context;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::shown::{Shown, ShownGoal};
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{ListView, MapPane, Step, footer, pane, plain, span};

/// From this many columns the tree stands beside the plan, and takes no more than the others.
const SIDE_BY_SIDE_COLUMNS: u16 = 70;
const WIDEST_TREE: u16 = 52;
/// The properties take a third of the rows, within these bounds.
const FEWEST_PROPERTY_ROWS: u16 = 4;
const MOST_PROPERTY_ROWS: u16 = 14;
/// A narrow screen with fewer rows has no plan.
const STACKED_ROWS: u16 = 30;
/// A narrower tree sets each level in by one column, and not by two.
const DOUBLE_INDENT_COLUMNS: u16 = 40;

#[derive(Default)]
pub(in crate::explorer) struct Objects {
    seen: Option<ShownGoal>,
    open: HashSet<usize>,
    /// The objects that no closed one hides.
    rows: Vec<Row>,
    list: ListView,
    map: MapPane,
    is_zoomed: bool,
    sought: String,
}

#[derive(Clone, Copy)]
struct Row {
    object: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Move(Step),
    Open,
    Close,
    OpenAll,
    Show,
    Find,
    FindNext,
    Zoom,
    Goal(isize),
    Details,
    Pin,
}

impl Screen for Objects {
    type Action = Action;
    const TAB: Tab = Tab::Objects;
    const KEYS: &'static [Binding<Action>] = &[
        bind("j down", "down", Action::Move(Step::Down), "Select the object below").hint("move"),
        bind("k up", "up", Action::Move(Step::Up), "Select the object above").hint("move"),
        bind("h left", "fold", Action::Close, "Close it, or go to what holds it").hint("fold"),
        bind("l right", "unfold", Action::Open, "Open it, or go inside").hint("fold"),
        bind("enter", "show", Action::Show, "Show it on the map").hint("map"),
        bind("p", "pin-object", Action::Pin, "Pin it, and search again for the rest").hint("pin"),
        bind("/", "find", Action::Find, "Find an object by a part of its name, or by a Query")
            .hint("find")
            .asks("Find"),
        bind("< ,", "previous-goal", Action::Goal(-1), "Show the previous goal").hint("goal"),
        bind("> .", "next-goal", Action::Goal(1), "Show the next goal").hint("goal"),
        bind("n", "find-next", Action::FindNext, "Find the next one"),
        bind("z", "zoom-to", Action::Zoom, "Keep the plan zoomed to the object, or not")
            .hint("zoom"),
        bind("Z", "unfold-all", Action::OpenAll, "Open all that it holds, or close all"),
        bind("i", "details", Action::Details, "Show its properties in full"),
        bind("ctrl-d pgdn", "page-down", Action::Move(Step::PageDown), "A page down"),
        bind("ctrl-u pgup", "page-up", Action::Move(Step::PageUp), "A page up"),
        bind("g home", "first", Action::Move(Step::First), "The goal's Unit"),
        bind("G end", "last", Action::Move(Step::Last), "The last object"),
    ];

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        let Some((shown, selected)) = cx.selected().zip(cx.object) else { return Ok(()) };
        let goal = shown.goal(cx.goal);
        match action {
            Action::Move(step) => {
                self.list.step(step, self.rows.len());
                cx.object = self.rows.get(self.list.selected).map(|row| row.object);
            }
            Action::Open if !has_children(goal, selected) => {}
            Action::Open if self.open.insert(selected) => {}
            Action::Open => cx.object = Some(selected + 1),
            Action::Close if self.open.remove(&selected) && has_children(goal, selected) => {}
            Action::Close => cx.object = goal.objects[selected].parent.or(cx.object),
            Action::OpenAll if goal.subtree(selected).all(|it| self.open.contains(&it)) => {
                self.open.retain(|it| !goal.subtree(selected).contains(it));
            }
            Action::OpenAll => self.open.extend(goal.subtree(selected)),
            Action::Show => cx.go(Tab::Map),
            Action::Find | Action::FindNext => {
                if matches!(action, Action::Find) {
                    self.sought = text.to_owned();
                }
                cx.object = Some(self.find(&shown, selected, cx)?);
            }
            Action::Zoom => self.is_zoomed ^= true,
            Action::Goal(step) => switch_goal(cx, step)?,
            Action::Details => cx.show("Object", object_lines(&shown, cx.goal, selected, cx.theme)),
            Action::Pin => cx.command("pin"),
        }
        Ok(())
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        match action {
            Action::Goal(_) => has_goals(cx),
            Action::FindNext => !self.sought.is_empty(),
            Action::Move(_)
            | Action::Open
            | Action::Close
            | Action::OpenAll
            | Action::Show
            | Action::Find
            | Action::Zoom
            | Action::Details
            | Action::Pin => cx.selected().is_some(),
        }
    }

    fn words(&self, _: Action, text: &str, cx: &Context) -> Vec<String> {
        cx.selected()
            .map(|shown| browse::query_words(shown.goal(cx.goal), text))
            .unwrap_or_default()
    }

    fn update(&mut self, cx: &mut Context) {
        let Some(current) = cx.selected_goal() else { return };
        if self.seen.replace(current.clone()).as_ref() != Some(&current) {
            self.open = HashSet::from([0]);
        }
        let objects = &current.shown.goal(current.goal).objects;
        cx.object = cx.object.or(Some(0)).filter(|&object| object < objects.len());
        let parent = |&object: &usize| objects[object].parent.filter(|&parent| parent < object);
        self.open.extend(std::iter::successors(cx.object, parent).skip(1));
        let mut depths: Vec<Option<usize>> = Vec::with_capacity(objects.len());
        for object in 0..objects.len() {
            let within = |parent: usize| {
                depths[parent].filter(|_| self.open.contains(&parent)).map(|it: usize| it + 1)
            };
            depths.push(parent(&object).map_or(Some(0), within));
        }
        self.rows = depths
            .iter()
            .enumerate()
            .filter_map(|(object, depth)| Some(Row { object, depth: (*depth)? }))
            .collect();
        self.list.selected =
            self.rows.iter().position(|row| Some(row.object) == cx.object).unwrap_or(0);
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        if self.list.click(event, self.rows.len()) {
            let object = self.rows[self.list.selected].object;
            if cx.object.replace(object) == Some(object) && !self.open.remove(&object) {
                self.open.insert(object);
            }
        } else if let Some((point, shown)) =
            self.map.point_at(event).filter(|_| is_click).zip(cx.selected())
        {
            let probe = shown.atlas(cx.goal).probe(shown.drawing(cx.goal), point);
            cx.object = probe.objects.first().copied().or(cx.object);
        }
        is_click
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let Some(shown) = cx.selected() else { return draw_nothing(buffer, area, cx) };
        let theme = cx.theme;
        let goal = shown.goal(cx.goal);
        let [tree, map, details] = panes(area);
        self.draw_tree(buffer, tree, &shown, cx);

        let inner = pane(buffer, map, &goal_title(&shown, cx), theme);
        let drawing = shown.drawing(cx.goal);
        self.map.fit();
        self.map.lay_out(inner, drawing);
        extent(&shown, cx)
            .filter(|_| self.is_zoomed)
            .into_iter()
            .for_each(|rect| self.map.frame(rect));
        let canvas = sketch(&mut self.map, buffer, inner, drawing, theme);
        footer(buffer, map, canvas.scale_bar(drawing));
        let Some(object) = cx.object else { return };
        if object > 0 {
            let rects = shown.atlas(cx.goal).rects(goal.subtree(object));
            rects.for_each(|rect| canvas.shade(buffer, rect, theme.patch(Tone::Accent)));
        }
        let inner = pane(buffer, details, "Properties", theme).inner(Margin::new(1, 0));
        write(buffer, inner, object_lines(&shown, cx.goal, object, theme));
    }
}

/// The tree, the plan and the properties.
fn panes(area: Rect) -> [Rect; 3] {
    if area.width >= SIDE_BY_SIDE_COLUMNS {
        let width = Constraint::Length((area.width * 2 / 5).min(WIDEST_TREE));
        let [tree, rest] = Layout::horizontal([width, Constraint::Fill(1)]).areas(area);
        let height =
            Constraint::Length((area.height / 3).clamp(FEWEST_PROPERTY_ROWS, MOST_PROPERTY_ROWS));
        let [map, details] = Layout::vertical([Constraint::Fill(1), height]).areas(rest);
        [tree, map, details]
    } else if area.height >= STACKED_ROWS {
        Layout::vertical([3, 3, 2].map(Constraint::Fill)).areas(area)
    } else {
        let [tree, details] = Layout::vertical([Constraint::Fill(1); 2]).areas(area);
        [tree, Rect::ZERO, details]
    }
}

impl Objects {
    fn draw_tree(&mut self, buffer: &mut Buffer, tree: Rect, shown: &Shown, cx: &Context) {
        let theme = cx.theme;
        let goal = shown.goal(cx.goal);
        let inner = pane(buffer, tree, "Objects", theme);
        // In a deep tree the outer levels give up their room.
        let depth = self.rows.get(self.list.selected).map_or(0, |row| row.depth);
        let lost = depth.saturating_sub(usize::from(inner.width / 3));
        let stride = if inner.width < DOUBLE_INDENT_COLUMNS { 1 } else { 2 };
        self.list.draw(buffer, inner, self.rows.len(), theme, |row| {
            let Row { object, depth } = self.rows[row];
            let sign = match has_children(goal, object) {
                true if self.open.contains(&object) => "▾ ",
                true => "▸ ",
                false => "· ",
            };
            let indent = " ".repeat(stride * depth.saturating_sub(lost));
            let mut line = Line::from(vec![plain(indent), span(sign, theme.ink(Tone::Accent))]);
            line.extend(label(shown, cx.goal, object, theme));
            line
        });
        footer(
            buffer,
            tree,
            span(gcad_core::text::counted(goal.objects.len(), "object"), theme.dim()),
        );
    }

    /// The next object after this one, going round, that the sought text names or that confirms it as a Query.
    fn find(&self, shown: &Shown, after: usize, cx: &Context) -> Result<usize, String> {
        let goal = shown.goal(cx.goal);
        let query = browse::query(&self.sought).ok();
        let part = self.sought.to_lowercase();
        let is_sought = |object: usize| match &query {
            Some(query) => query.confirms(&goal.objects[object].properties),
            None => label(shown, cx.goal, object, cx.theme)
                .iter()
                .any(|it| it.content.to_lowercase().contains(&part)),
        };
        let mut order = (after + 1..goal.objects.len()).chain(0..=after);
        order.find(|&it| is_sought(it)).ok_or_else(|| {
            let spelling =
                query.as_ref().and_then(|it| browse::misspelling(it, std::slice::from_ref(goal)));
            spelling.unwrap_or_else(|| format!("No object matches {}", self.sought))
        })
    }
}

fn has_children(goal: &GoalDesign, object: usize) -> bool {
    goal.objects.get(object + 1).is_some_and(|next| next.parent == Some(object))
}
