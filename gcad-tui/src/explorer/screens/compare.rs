//! Two solutions side by side, at one scale, with their differences marked.

use std::sync::Arc;

use crossterm::event::{MouseEvent, MouseEventKind};
use gcad_core::browse::{self, Change, ChangeKind, Column, Figure};
use gcad_core::space;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::inspector::sketch;
use super::{PAN_COLUMNS, PAN_ROWS, ZOOM, draw_nothing, solution_title};
use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::shown::Shown;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{
    MapPane, WHEEL_ZOOM, footer, message, padded, pane, plain, put, right_aligned, span,
};

/// With fewer columns the plans stand one above the other, if there are these rows.
const SIDE_BY_SIDE_COLUMNS: u16 = 60;
const STACKED_ROWS: u16 = 20;
/// The blanks between two blocks of the table of figures, and the bounds on each of its columns.
const BLOCK_GAP: u16 = 6;
const NARROWEST_COLUMN: usize = 6;
const WIDEST_COLUMN: usize = 20;
/// What two footers leave of a pane: its corners, and a blank on each side of each.
const FOOTER_TRIM: usize = 6;

#[derive(Default)]
pub(in crate::explorer) struct Compare {
    pair: Option<Pair>,
    maps: [MapPane; 2],
    is_unmarked: bool,
}

struct Pair {
    sides: [Arc<Shown>; 2],
    changes: [Vec<Change>; 2],
    /// Those that differ first.
    figures: Vec<Figure>,
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Other(isize),
    Swap,
    Marks,
    Zoom(f64),
    Pan(i64, i64),
    Fit,
    Figures,
}

impl Screen for Compare {
    type Action = Action;
    const TAB: Tab = Tab::Compare;
    const KEYS: &'static [Binding<Action>] = &[
        bind("j down ]", "down", Action::Other(1), "Take the next solution as B").hint("change B"),
        bind("k up [", "up", Action::Other(-1), "Take the previous solution as B").hint("change B"),
        bind("s", "swap", Action::Swap, "Swap A and B").hint("swap"),
        bind("v", "marks", Action::Marks, "Mark the differences on the plans, or not")
            .hint("marks"),
        bind("+ =", "zoom-in", Action::Zoom(ZOOM), "Zoom both in").hint("zoom"),
        bind("- _", "zoom-out", Action::Zoom(1.0 / ZOOM), "Zoom both out").hint("zoom"),
        bind("i", "details", Action::Figures, "Show all the figures").hint("figures"),
        bind("f 0", "fit", Action::Fit, "Fit both plans").hint("fit"),
        bind("H h left shift-left", "pan-left", Action::Pan(-PAN_COLUMNS, 0), "Pan left")
            .hint("pan"),
        bind("J shift-down", "pan-down", Action::Pan(0, PAN_ROWS), "Pan down").hint("pan"),
        bind("K shift-up", "pan-up", Action::Pan(0, -PAN_ROWS), "Pan up").hint("pan"),
        bind("L l right shift-right", "pan-right", Action::Pan(PAN_COLUMNS, 0), "Pan right")
            .hint("pan"),
    ];

    fn act(&mut self, action: Action, _: &str, cx: &mut Context) -> Outcome {
        let Some(pair) = &self.pair else { return Ok(()) };
        let [a, b] = pair.sides.clone();
        match action {
            Action::Other(step) => {
                let order = cx.listed();
                let others: Vec<_> = order.iter().filter(|it| it.id() != a.solution.id()).collect();
                let at = others.iter().position(|it| it.id() == b.solution.id());
                if let Some(&next) = others.get(at.map_or(0, |at| at.saturating_add_signed(step))) {
                    cx.select(&next.clone());
                }
            }
            Action::Swap if cx.rank(&a.solution).is_none() => {
                return Err("A is of another run, so it cannot be selected here".into());
            }
            Action::Swap => {
                cx.marked = Some(b);
                cx.select(&a.solution);
            }
            Action::Marks => self.is_unmarked ^= true,
            Action::Zoom(factor) => self.maps.iter_mut().for_each(|map| map.zoom(factor, None)),
            Action::Pan(right, down) => self.maps.iter_mut().for_each(|map| map.pan(right, down)),
            Action::Fit => self.maps.iter_mut().for_each(MapPane::fit),
            Action::Figures => cx.show("Figures", table(&pair.figures, cx.theme)),
        }
        Ok(())
    }

    fn is_enabled(&self, _: Action, _: &Context) -> bool {
        self.pair.is_some()
    }

    /// A is the marked solution or else the best, and B the selected one or else the first other.
    fn update(&mut self, cx: &mut Context) {
        let unpacked = |solution: &Arc<gcad_core::search::Solution>| {
            let sides = self.pair.iter().flat_map(|pair| &pair.sides);
            let known = sides.into_iter().find(|it| Arc::ptr_eq(&it.solution, solution)).cloned();
            known.unwrap_or_else(|| Arc::new(Shown::new(&cx.run().program, solution)))
        };
        let a = cx.marked.clone().or_else(|| cx.run().solutions.first().map(unpacked));
        let sides = a.and_then(|a| {
            let other =
                || cx.run().solutions.iter().find(|it| it.id() != a.solution.id()).map(unpacked);
            let b =
                cx.selected().filter(|it| it.solution.id() != a.solution.id()).or_else(other)?;
            Some([a, b])
        });
        let addresses = |sides: &[Arc<Shown>; 2]| sides.each_ref().map(Arc::as_ptr);
        if sides.as_ref().map(addresses) != self.pair.as_ref().map(|pair| addresses(&pair.sides)) {
            self.pair = sides.map(|sides| Pair::new(sides, cx));
        }
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the terminal has many events and colours, and the others are all alike here"
    )]
    fn mouse(&mut self, event: MouseEvent, _: &mut Context) -> bool {
        let zoom = match event.kind {
            MouseEventKind::ScrollUp => WHEEL_ZOOM,
            MouseEventKind::ScrollDown => 1.0 / WHEEL_ZOOM,
            _ => return self.maps.iter_mut().any(|map| map.mouse(event)),
        };
        self.maps.iter_mut().for_each(|map| map.zoom(zoom, None));
        true
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let theme = cx.theme;
        let Some(pair) = &self.pair else {
            if cx.selected().is_none() {
                return draw_nothing(buffer, area, cx);
            }
            let inner = pane(buffer, area, "Compare", theme);
            return message(
                buffer,
                inner,
                vec!["There is only one solution, and nothing to compare it with.".into()],
            );
        };
        let rows = (pair.figures.len() as u16 + 3).min(area.height / 3).max(3);
        let [plans, figures] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area);
        let halves = if area.width >= SIDE_BY_SIDE_COLUMNS || area.height < STACKED_ROWS {
            Layout::horizontal([Constraint::Length(plans.width / 2); 2])
        } else {
            Layout::vertical([Constraint::Length(plans.height / 2); 2])
        };
        for (side, half) in halves.areas::<2>(plans).into_iter().enumerate() {
            pair.draw_side(buffer, half, side, &mut self.maps[side], !self.is_unmarked, cx);
        }
        pair.draw_figures(buffer, figures, theme);
    }
}

impl Pair {
    fn new(sides: [Arc<Shown>; 2], cx: &Context) -> Pair {
        let drawn = sides.each_ref().map(|side| (&*side.solution, side.drawing(LAST_GOAL)));
        let [a, b] = drawn.map(|(_, drawing)| drawing);
        let mut figures = browse::figures(&Column::distinct(cx.run()), drawn);
        figures.sort_by_key(|figure| figure.change.is_empty());
        Pair { changes: [browse::changes(a, b), browse::changes(b, a)], figures, sides }
    }

    /// A rectangle around the middle of one plan that would hold either, so that both get one scale.
    fn bounds(&self, side: usize) -> Option<space::Rect> {
        let bounds = self.sides.each_ref().map(|side| side.drawing(LAST_GOAL).bounds());
        let most = |length: fn(space::Rect) -> f64| {
            bounds.into_iter().flatten().map(length).fold(0.0, f64::max) / 2.0
        };
        let across = most(space::Rect::width);
        let up = most(space::Rect::height);
        let (x, y) = bounds[side]?.centre();
        Some(space::Rect::between((x - across, y - up), (x + across, y + up)))
    }

    fn draw_side(
        &self,
        buffer: &mut Buffer,
        area: Rect,
        side: usize,
        map: &mut MapPane,
        has_marks: bool,
        cx: &Context,
    ) {
        let theme = cx.theme;
        let shown = &self.sides[side];
        let title = format!("{} · {}", ["A", "B"][side], solution_title(shown, cx));
        let inner = pane(buffer, area, &title, theme);
        map.bounds = self.bounds(side);
        let canvas = sketch(map, buffer, inner, shown.drawing(LAST_GOAL), theme);
        for change in self.changes[side].iter().filter(|_| has_marks) {
            canvas.shade(buffer, change.rect, mark(change.kind, theme));
        }
        let key = |(kind, text)| {
            let is_used = has_marks && self.changes.iter().flatten().any(|it| it.kind == kind);
            is_used.then(|| span(text, mark(kind, theme)))
        };
        let keys: Line = KINDS.into_iter().filter_map(key).collect();
        let bar = canvas.scale_bar(shown.drawing(LAST_GOAL));
        // Where one footer cannot hold both, A has the scale and B the key to the marks.
        let has_room = keys.width() + bar.width() + FOOTER_TRIM <= area.width.into();
        if has_room || side == 0 {
            footer(buffer, area, bar);
        }
        if has_room || side == 1 {
            footer(buffer, area, keys.right_aligned());
        }
    }

    /// A long table goes on in blocks side by side, each under the heading.
    fn draw_figures(&self, buffer: &mut Buffer, figures: Rect, theme: Theme) {
        let differing = self.figures.iter().filter(|figure| !figure.change.is_empty()).count();
        let title = format!("Figures: {differing} of {} differ", self.figures.len());
        let inner = pane(buffer, figures, &title, theme).inner(Margin::new(1, 0));
        let lines = table(&self.figures, theme);
        let width = lines.iter().map(Line::width).max().unwrap_or(0) as u16;
        let height = usize::from(inner.height).max(2) - 1;
        let mut rest = inner;
        for block in lines[1..].chunks(height) {
            lines[..1]
                .iter()
                .chain(block)
                .enumerate()
                .for_each(|(row, it)| put(buffer, rest, row, it.clone()));
            if rest.width < 2 * width + BLOCK_GAP {
                break;
            }
            rest.x += width + BLOCK_GAP;
            rest.width -= width + BLOCK_GAP;
        }
    }
}

const KINDS: [(ChangeKind, &str); 3] = [
    (ChangeKind::Moved, " moved "),
    (ChangeKind::Resized, " resized "),
    (ChangeKind::New, " new "),
];

/// Without tints, the kinds differ in their lettering.
#[expect(clippy::wildcard_enum_match_arm, reason = "the core's enum is not exhaustive")]
fn mark(kind: ChangeKind, theme: Theme) -> Style {
    let (tone, lettering) = match kind {
        ChangeKind::Moved => (Tone::Warning, Modifier::empty()),
        ChangeKind::Resized => (Tone::Accent, Modifier::UNDERLINED),
        // `New`, and whatever kind a later core may add.
        _ => (Tone::Bad, Modifier::BOLD | Modifier::ITALIC),
    };
    theme.patch(tone).add_modifier(if theme.has_tints() { Modifier::empty() } else { lettering })
}

/// A heading, and a line for each figure.
fn table(figures: &[Figure], theme: Theme) -> Vec<Line<'static>> {
    let widest = |text: &dyn Fn(&Figure) -> &str| {
        figures
            .iter()
            .map(|it| text(it).width())
            .fold(NARROWEST_COLUMN, usize::max)
            .min(WIDEST_COLUMN)
    };
    let name = widest(&|it| &it.name);
    let value = widest(&|it| &it.values[0]).max(widest(&|it| &it.values[1])) + 2;
    let change = widest(&|it| &it.change) + 2;
    let cells = |texts: [&str; 3]| {
        padded(texts[0], name) + &right_aligned(texts[1], value) + &right_aligned(texts[2], value)
    };
    let line = |figure: &Figure| {
        let text = cells([&figure.name, &figure.values[0], &figure.values[1]]);
        let tone = figure
            .is_gain
            .map_or(Tone::Warning, |is_gain| if is_gain { Tone::Good } else { Tone::Bad });
        if figure.change.is_empty() {
            return Line::from(span(text, theme.dim()));
        }
        Line::from(vec![
            plain(text),
            span(right_aligned(&figure.change, change), theme.ink(tone).patch(theme.strong())),
        ])
    };
    let heading = span(cells(["", "A", "B"]) + &right_aligned("B − A", change), theme.strong());
    [heading.into()].into_iter().chain(figures.iter().map(line)).collect()
}
