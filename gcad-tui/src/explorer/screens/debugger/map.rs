//! The plan as it is at this step, with a placement's regions, vectors and candidates on top.

use std::sync::Arc;

use gcad_core::debug::{Offer, Question};
use gcad_core::design::GoalDesign;
use gcad_core::drawing::{Drawing, Role};
use gcad_core::program::Program;
use gcad_core::space::{Direction, Rect, Vector};
use ratatui::buffer::Buffer;
use ratatui::layout;
use ratatui::style::{Modifier, Style};

use crate::explorer::context::Context;
use crate::explorer::job::Job;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{Canvas, MapPane, footer, message, pane, span};

/// The signs of `Q1`, of `Q2` and of a watched region.
pub(super) const INSIDE: (char, Tone) = ('·', Tone::Good);
pub(super) const AGAINST: (char, Tone) = ('╱', Tone::Special);
const WATCHED: (char, Tone) = ('░', Tone::Special);
/// A design with more objects than this is drawn off the drawing thread, and follows the steps a little later.
const QUICK_TO_DRAW: usize = 600;
/// The part of the building's size that is left around it, for walls and for what lies against them.
const MARGIN: f64 = 0.07;
/// From this width on, candidates have their numbers.
const ROOM_FOR_NUMBERS: u16 = 56;

type DesignKey = (Option<usize>, usize, bool);

#[derive(Default)]
pub(super) struct MapView {
    pub(super) pane: MapPane,
    pub(super) is_in_sight: bool,
    key: Option<DesignKey>,
    picture: Option<Picture>,
    job: Job<Picture>,
}

struct Picture {
    design: GoalDesign,
    drawing: Drawing,
    bounds: Option<Rect>,
}

/// What goes on top of the plan.
#[derive(Default)]
pub(super) struct Overlay<'a> {
    /// With the selected offer.
    pub(super) question: Option<(&'a Question, usize)>,
    pub(super) new_objects: usize,
    pub(super) watched: Vec<&'a [Rect]>,
}

impl MapView {
    /// Whether it has yet to be given this design.
    pub(super) fn needs(&mut self, key: DesignKey) -> bool {
        self.key.replace(key) != Some(key)
    }

    /// Keys mean nothing in another execution.
    pub(super) fn forget(&mut self) {
        self.key = None;
    }

    pub(super) fn show(
        &mut self,
        program: &Arc<Program>,
        design: GoalDesign,
        bounds: Option<Rect>,
        cx: &Context,
    ) {
        let program = program.clone();
        let is_quick = design.objects.len() <= QUICK_TO_DRAW;
        let draw = move || Picture { drawing: Drawing::new(&program, &design), design, bounds };
        if is_quick {
            self.job.cancel();
            self.hang(draw());
        } else {
            self.job.queue(&cx.waker, |_| draw());
        }
    }

    pub(super) fn update(&mut self) {
        self.job.take().into_iter().for_each(|picture| self.hang(picture));
    }

    fn hang(&mut self, picture: Picture) {
        if self.picture.as_ref().is_some_and(|old| old.design.name != picture.design.name) {
            self.pane.fit();
        }
        // Storeys stand side by side, beyond any bounds in the World.
        let bounds =
            picture.bounds.filter(|it| picture.drawing.storeys.len() < 2 && it.area() > 0.0);
        self.pane.bounds = bounds.map(|it| {
            let margin = MARGIN * it.width().max(it.height());
            Rect::between((it.x0 - margin, it.y0 - margin), (it.x1 + margin, it.y1 + margin))
        });
        self.picture = Some(picture);
    }

    pub(super) fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: layout::Rect,
        overlay: &Overlay<'_>,
        theme: Theme,
    ) {
        self.is_in_sight = !area.is_empty();
        let Some(Picture { design, drawing, .. }) =
            self.picture.as_ref().filter(|it| !it.design.objects.is_empty())
        else {
            let inner = pane(buffer, area, "Map", theme);
            return message(buffer, inner, vec![span("No goal has started", theme.dim()).into()]);
        };
        let inner = pane(buffer, area, &format!("Map of {}", design.name), theme);
        let canvas = self.pane.draw(buffer, inner, drawing, theme);
        footer(buffer, area, canvas.scale_bar(drawing));
        let on_sheet = |object: usize, rect: Rect| {
            drawing.storey_of(object).map_or(rect, |it| it.on_sheet(rect))
        };
        let latest = design.primitives().last().map_or(0, |(object, ..)| object);
        let shift = on_sheet(latest, Rect::between((0.0, 0.0), (0.0, 0.0)));
        let mut marker = Marker { canvas, buffer, theme, shift: (shift.x0, shift.y0) };

        overlay.watched.iter().for_each(|region| marker.region(region, WATCHED, true));
        if let Some((question, selected)) = overlay.question
            && question.placement.is_some()
        {
            return marker.placement(question, selected);
        }
        let first_new = design.objects.len().saturating_sub(overlay.new_objects);
        for (object, rect, _) in design.primitives().filter(|&(object, ..)| object >= first_new) {
            marker.canvas.fill(marker.buffer, on_sheet(object, rect), theme.patch(Tone::Warning));
        }
    }
}

/// Puts marks, given in the World, on a plan.
struct Marker<'a> {
    canvas: Canvas,
    buffer: &'a mut Buffer,
    theme: Theme,
    /// From the World to the sheet, for the storey that is being built.
    shift: (f64, f64),
}

impl Marker<'_> {
    fn moved(&self, rect: Rect) -> Rect {
        let (x, y) = self.shift;
        Rect::between((rect.x0 + x, rect.y0 + y), (rect.x1 + x, rect.y1 + y))
    }

    /// Lettering that shows on a floor as well as outside.
    fn ink(&self, tone: Tone) -> Style {
        self.theme.ink(tone).add_modifier(Modifier::BOLD)
    }

    fn placement(&mut self, question: &Question, selected: usize) {
        let Some(placement) = &question.placement else { return };
        let (_, against) = &placement.against;
        let (_, inside) = &placement.inside;
        self.region(against, AGAINST, false);
        self.region(inside, INSIDE, true);
        placement.vectors.iter().for_each(|&vector| self.arrow(vector));
        question.offers.get(selected).into_iter().for_each(|offer| self.footprint(offer));
        let offers = question.offers.iter().enumerate().filter(|_| !question.is_numeric);
        let (last, others): (Vec<_>, Vec<_>) = offers.partition(|&(at, _)| at == selected);
        others
            .into_iter()
            .chain(last)
            .for_each(|(at, offer)| self.badge(offer, at, at == selected));
    }

    /// Fills a region's empty cells with a sign, so that it shows without colour too.
    fn region(&mut self, rects: &[Rect], (sign, tone): (char, Tone), is_tinted: bool) {
        let viewport = self.canvas.viewport();
        for &rect in rects {
            for (column, row) in viewport.clip(viewport.cover(self.moved(rect))).cells() {
                let Some(drawn) = self.canvas.plan.cell(column as usize, row as usize) else {
                    continue;
                };
                let Some(cell) = self.canvas.cell(self.buffer, (column, row)) else { continue };
                // The endless outside is marked thinly, so that the building stands out.
                let spacing = if is_tinted && drawn.role != Role::Outside { 2 } else { 4 };
                if drawn.glyph == " " && (column + row) % spacing == i64::from(is_tinted) {
                    cell.set_char(sign).set_style(self.theme.ink(tone));
                }
                if is_tinted
                    && self.theme.has_tints()
                    && !matches!(drawn.role, Role::Outside | Role::Wall)
                {
                    cell.set_style(self.theme.patch(tone));
                }
            }
        }
    }

    fn arrow(&mut self, vector: Vector) {
        let viewport = self.canvas.viewport();
        let line =
            viewport.clip(viewport.frame(self.moved(Rect::between(vector.start, vector.end))));
        let (head, shaft, spacing) = match vector.direction {
            Direction::East => ('→', '─', 4),
            Direction::North => ('↑', '│', 2),
            Direction::West => ('←', '─', 4),
            Direction::South => ('↓', '│', 2),
        };
        let style = self.ink(Tone::Accent);
        let length = line.width().max(line.height());
        for (place, at) in (0..).zip(line.cells()) {
            let sign = if (place - length / 2) % spacing == 0 { head } else { shaft };
            self.canvas.cell(self.buffer, at).map(|cell| cell.set_char(sign).set_style(style));
        }
    }

    /// What a candidate would cover, or the rectangle refused and the cell in its way.
    fn footprint(&mut self, offer: &Offer) {
        let blocker = offer.refusal.as_ref().and_then(|refusal| refusal.blocker.as_ref());
        if let Some(blocker) = blocker {
            self.canvas.fill(self.buffer, self.moved(blocker.rect), self.theme.patch(Tone::Bad));
        }
        let patch = self.theme.patch(if offer.fits() { Tone::Accent } else { Tone::Warning });
        let rects =
            offer.refusal.as_ref().map_or(offer.rects.clone(), |refusal| vec![refusal.rect]);
        for rect in rects.iter().map(|&rect| self.moved(rect)).collect::<Vec<_>>() {
            self.canvas.fill(self.buffer, rect, patch);
            self.canvas.outline(self.buffer, rect, patch);
        }
        let clash = blocker.and_then(|blocker| blocker.rect.intersection(*rects.first()?));
        let viewport = self.canvas.viewport();
        let style = self.theme.patch(Tone::Bad);
        for at in clash
            .into_iter()
            .flat_map(|it| viewport.clip(viewport.cover(self.moved(it))).cells())
            .collect::<Vec<_>>()
        {
            self.canvas.cell(self.buffer, at).map(|cell| cell.set_char('╳').set_style(style));
        }
    }

    /// A candidate's verdict, a little way along its vector, clear of the one that shares its corner.
    fn badge(&mut self, offer: &Offer, index: usize, is_selected: bool) {
        let Some(ocs) = offer.ocs else { return };
        let column = self.canvas.viewport().scale();
        let is_roomy = self.canvas.area.width >= ROOM_FOR_NUMBERS;
        let along = if ocs.direction.is_horizontal() && is_roomy { 3.0 } else { 2.0 };
        let (x, y) = ocs.point(along * column, 0.0);
        let (sign, tone) = if offer.fits() { ('✓', Tone::Good) } else { ('✗', Tone::Bad) };
        let text = if is_roomy { format!("{}{sign}", index + 1) } else { sign.to_string() };
        let style = if is_selected { self.theme.selection() } else { self.theme.patch(tone) };
        let (east, north) = self.shift;
        self.canvas.write(self.buffer, (x + east, y + north), &text, style);
    }
}
