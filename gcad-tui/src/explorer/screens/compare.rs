//! Two solutions side by side, at one scale, with their differences marked.

use std::sync::Arc;

use crossterm::event::MouseEvent;
use gcad_core::browse::{self, Change, ChangeKind, Column, Figure};
use gcad_core::space;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::inspector::sketch;
use super::{ZOOM, draw_nothing, solution_title};
use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::shown::Shown;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{
    MapPane, footer, message, padded, pane, plain, put, right_aligned, span,
};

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
        bind("H h left shift-left", "pan-left", Action::Pan(-8, 0), "Pan left").hint("pan"),
        bind("J shift-down", "pan-down", Action::Pan(0, 4), "Pan down").hint("pan"),
        bind("K shift-up", "pan-up", Action::Pan(0, -4), "Pan up").hint("pan"),
        bind("L l right shift-right", "pan-right", Action::Pan(8, 0), "Pan right").hint("pan"),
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

    fn mouse(&mut self, event: MouseEvent, _: &mut Context) -> bool {
        let zoom = match event.kind {
            crossterm::event::MouseEventKind::ScrollUp => 1.25,
            crossterm::event::MouseEventKind::ScrollDown => 0.8,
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
        let halves = if area.width >= 60 || area.height < 20 {
            Layout::horizontal([Constraint::Length(plans.width / 2); 2])
        } else {
            Layout::vertical([Constraint::Length(plans.height / 2); 2])
        };
        let bounds = pair.sides.each_ref().map(|side| side.drawing(LAST_GOAL).bounds());
        let most = |side: fn(space::Rect) -> f64| {
            bounds.into_iter().flatten().map(side).fold(0.0, f64::max) / 2.0
        };
        let across = most(space::Rect::width);
        let up = most(space::Rect::height);
        for (side, half) in halves.areas::<2>(plans).into_iter().enumerate() {
            let shown = &pair.sides[side];
            let map = &mut self.maps[side];
            let inner = pane(
                buffer,
                half,
                &format!("{} · {}", ["A", "B"][side], solution_title(shown, cx)),
                theme,
            );
            let centre = bounds[side].map(space::Rect::centre);
            map.bounds = centre
                .map(|(x, y)| space::Rect::between((x - across, y - up), (x + across, y + up)));
            let canvas = sketch(map, buffer, inner, shown.drawing(LAST_GOAL), theme);
            let changes = &pair.changes[side];
            for change in changes.iter().filter(|_| !self.is_unmarked) {
                canvas.shade(buffer, change.rect, mark(change.kind, theme));
            }
            let key = |(kind, text)| {
                let is_used =
                    !self.is_unmarked && pair.changes.iter().flatten().any(|it| it.kind == kind);
                is_used.then(|| span(text, mark(kind, theme)))
            };
            let keys: Line = KINDS.into_iter().filter_map(key).collect();
            let bar = canvas.scale_bar(shown.drawing(LAST_GOAL));
            if keys.width() + bar.width() + 6 <= half.width.into() || side == 0 {
                footer(buffer, half, bar.clone());
            }
            if keys.width() + bar.width() + 6 <= half.width.into() || side == 1 {
                footer(buffer, half, keys.right_aligned());
            }
        }
        let differing = pair.figures.iter().filter(|figure| !figure.change.is_empty()).count();
        let title = format!("Figures: {differing} of {} differ", pair.figures.len());
        let inner = pane(buffer, figures, &title, theme).inner(Margin::new(1, 0));
        let lines = table(&pair.figures, theme);
        let width = lines.iter().map(Line::width).max().unwrap_or(0) as u16;
        let height = usize::from(inner.height).max(2) - 1;
        let mut rest = inner;
        for block in lines[1..].chunks(height) {
            lines[..1]
                .iter()
                .chain(block)
                .enumerate()
                .for_each(|(row, it)| put(buffer, rest, row, it.clone()));
            if rest.width < 2 * width + 6 {
                break;
            }
            (rest.x, rest.width) = (rest.x + width + 6, rest.width - width - 6);
        }
    }
}

impl Pair {
    fn new(sides: [Arc<Shown>; 2], cx: &Context) -> Pair {
        let [a, b] = sides.each_ref().map(|side| (&*side.solution, side.drawing(LAST_GOAL)));
        let mut figures = browse::figures(&Column::distinct(cx.run()), [a, b]);
        figures.sort_by_key(|figure| figure.change.is_empty());
        Pair { changes: [browse::changes(a.1, b.1), browse::changes(b.1, a.1)], figures, sides }
    }
}

const KINDS: [(ChangeKind, &str); 3] = [
    (ChangeKind::Moved, " moved "),
    (ChangeKind::Resized, " resized "),
    (ChangeKind::New, " new "),
];

/// Without tints, the kinds differ in their lettering.
fn mark(kind: ChangeKind, theme: Theme) -> Style {
    let (tone, lettering) = match kind {
        ChangeKind::Moved => (Tone::Warning, Modifier::empty()),
        ChangeKind::Resized => (Tone::Accent, Modifier::UNDERLINED),
        _ => (Tone::Bad, Modifier::BOLD | Modifier::ITALIC),
    };
    theme.patch(tone).add_modifier(if theme.has_tints() { Modifier::empty() } else { lettering })
}

/// A heading, and a line for each figure.
fn table(figures: &[Figure], theme: Theme) -> Vec<Line<'static>> {
    let widest = |text: &dyn Fn(&Figure) -> &str| {
        figures.iter().map(|it| text(it).width()).fold(6, usize::max).min(20)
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
