//! The map at one step as SVG: the plan so far, with a placement's regions, vectors and candidates on top.
//!
//! The plan is the sheet that `gcad export` draws. The marks follow it in one group, each with a `class` that names it.

use std::fmt::Write;
use std::sync::Arc;

use super::Timeline;
use super::offers::{Offer, Placement, Question};
use crate::design::GoalDesign;
use crate::drawing::{Drawing, Point, Sheet, write};
use crate::program::Program;
use crate::space::{Rect, Vector};

const GREEN: &str = "#1a7f37";
const RED: &str = "#cf222e";
const ORANGE: &str = "#e16f24";
const BLUE: &str = "#0969da";
const PURPLE: &str = "#8250df";
const YELLOW: &str = "#eac54f";
const WHITE: &str = "#ffffff";

/// The radius of a candidate's badge and the length of an arrowhead, in points.
const BADGE: f64 = 11.0;
const ARROWHEAD: f64 = 8.0;
/// More badges than this would hide the plan. The selected candidate always has one.
const MOST_BADGES: usize = 60;

/// All that the map at one step shows. It holds no timeline, so another thread can draw it.
pub struct Scene {
    program: Arc<Program>,
    design: GoalDesign,
    bounds: Option<Rect>,
    new_objects: usize,
    question: Option<Question>,
    /// The position among the question's offers of the one whose rectangles show.
    selected: usize,
}

impl Timeline {
    /// The map at this step. At a placement it shows the offer at `selected`, or else the preferred one.
    #[doc(hidden)]
    pub fn scene(&mut self, selected: Option<usize>) -> Scene {
        let moment = self.moment();
        let question = moment.event.question().filter(|it| it.placement.is_some()).cloned();
        Scene {
            program: self.program().clone(),
            design: self.design(),
            bounds: self.bounds(),
            new_objects: moment.new_objects,
            selected: selected.or(question.as_ref().map(|it| it.preferred)).unwrap_or(0),
            question,
        }
    }
}

impl Scene {
    /// `None` if no goal has started, or if the goal never covers any area.
    pub fn svg(&self) -> Option<String> {
        if self.design.objects.is_empty() {
            return None;
        }
        let latest = self.design.primitives().last().map_or(0, |(object, ..)| object);
        let drawing = Drawing::new(&self.program, &self.design);
        let shift_of = |object| drawing.storey_of(object).map_or((0.0, 0.0), |it| it.shift);
        // Storeys stand side by side, beyond any bounds in the World.
        let frame =
            self.bounds.into_iter().chain(drawing.bounds().filter(|_| drawing.storeys.len() > 1));
        let frame = frame.reduce(Rect::union).filter(|frame| frame.area() > 0.0)?;
        let sheet = Sheet::in_frame(&drawing, frame);
        let mut overlay = Overlay { sheet: &sheet, shift: shift_of(latest), svg: String::new() };
        if let Some(question) = &self.question {
            overlay.question(question, self.selected);
        } else {
            let first_new = self.design.objects.len().saturating_sub(self.new_objects);
            for (object, rect, _) in self.design.primitives().skip_while(|(at, ..)| *at < first_new)
            {
                overlay.shift = shift_of(object);
                overlay.rect("new", rect, YELLOW, 0.45, 1.5);
            }
        }
        let plan = write::svg(&sheet);
        let plan = plan.trim_end().strip_suffix("</svg>")?;
        Some(format!("{plan}<g id=\"step\">\n{}</g>\n</svg>\n", overlay.svg))
    }
}

/// Puts marks, given in the World, on a sheet.
struct Overlay<'a> {
    sheet: &'a Sheet,
    /// From the World to the drawing, for the storey that is being built.
    shift: Point,
    svg: String,
}

impl Overlay<'_> {
    fn question(&mut self, question: &Question, selected: usize) {
        question.placement.iter().for_each(|placement| self.placement(placement));
        question.offers.get(selected).into_iter().for_each(|offer| self.footprint(offer));
        if question.is_numeric {
            return;
        }
        let offers = question.offers.iter().enumerate();
        let others = offers.clone().take(MOST_BADGES).filter(|&(index, _)| index != selected);
        // The selected badge comes last, to lie on top.
        for (index, offer) in others.chain(offers.skip(selected).take(1)) {
            self.badge(offer, index + 1, index == selected);
        }
    }

    fn placement(&mut self, placement: &Placement) {
        let (_, against) = &placement.against;
        let (_, inside) = &placement.inside;
        // The plan is paled, or its black walls would hide the marks, which mostly lie along them.
        self.rect("veil", Rect::PLANE, WHITE, 0.6, 0.0);
        against.iter().for_each(|&rect| self.rect("against", rect, PURPLE, 0.08, 0.0));
        inside.iter().for_each(|&rect| self.rect("inside", rect, GREEN, 0.14, 0.0));
        placement.vectors.iter().for_each(|&vector| self.arrow(vector));
    }

    /// What a candidate would cover, or the rectangle refused and the cell in its way.
    fn footprint(&mut self, offer: &Offer) {
        let Some(refusal) = &offer.refusal else {
            return offer.rects.iter().for_each(|&it| self.rect("candidate", it, BLUE, 0.2, 2.0));
        };
        let blocker = refusal.blocker.as_ref().map(|blocker| blocker.rect);
        blocker.into_iter().for_each(|rect| self.rect("blocker", rect, RED, 0.25, 1.0));
        self.rect("refused", refusal.rect, ORANGE, 0.3, 2.5);
        let clash = blocker.and_then(|rect| rect.intersection(refusal.rect));
        clash.into_iter().for_each(|rect| self.rect("clash", rect, RED, 0.85, 1.0));
    }

    fn point(&self, (x, y): Point) -> Point {
        let (right, up) = self.shift;
        // Cells and vectors may be endless, so they are cut at the paper's edge.
        let paper = self.sheet.paper_bounds();
        let x = (x + right).max(paper.x0).min(paper.x1);
        let y = (y + up).max(paper.y0).min(paper.y1);
        self.sheet.on_paper((x, y))
    }

    fn rect(&mut self, class: &str, rect: Rect, colour: &str, opacity: f64, weight: f64) {
        let (left, top) = self.point((rect.x0, rect.y1));
        let (right, bottom) = self.point((rect.x1, rect.y0));
        let width = right - left;
        let height = bottom - top;
        // Writing to a string cannot fail.
        let _ = writeln!(
            self.svg,
            r#"<rect class="{class}" x="{left:.2}" y="{top:.2}" width="{width:.2}" height="{height:.2}" fill="{colour}" fill-opacity="{opacity}" stroke="{colour}" stroke-width="{weight}"/>"#
        );
    }

    /// A vector, with its head in the middle, clear of the badges at its ends.
    fn arrow(&mut self, vector: Vector) {
        let (x0, y0) = self.point(vector.start);
        let (x1, y1) = self.point(vector.end);
        let x = x0.midpoint(x1);
        let y = y0.midpoint(y1);
        let degrees = (y1 - y0).atan2(x1 - x0).to_degrees();
        let _ = writeln!(
            self.svg,
            r#"<g class="vector"><path d="M{x0:.2} {y0:.2}L{x1:.2} {y1:.2}" stroke="{BLUE}" stroke-width="2"/><path d="M1 0L-1 .8V-.8Z" fill="{BLUE}" transform="translate({x:.2} {y:.2}) rotate({degrees:.0}) scale({ARROWHEAD})"/></g>"#
        );
    }

    /// A candidate's number, a little way along its vector and outside it, clear of the one that shares its corner.
    fn badge(&mut self, offer: &Offer, number: usize, is_selected: bool) {
        let Some(ocs) = offer.ocs else { return };
        let radius = BADGE * self.sheet.point_length();
        let (x, y) = self.point(ocs.point(2.0 * radius, -1.4 * radius));
        let colour = if offer.fits() { GREEN } else { RED };
        let (fill, ink) = if is_selected { (colour, WHITE) } else { (WHITE, colour) };
        let _ = writeln!(
            self.svg,
            r#"<g class="badge" data-option="{number}"><circle cx="{x:.2}" cy="{y:.2}" r="{BADGE}" fill="{fill}" stroke="{colour}" stroke-width="1.5"/><text x="{x:.2}" y="{y:.2}" dy=".35em" font-size="14" text-anchor="middle" fill="{ink}">{number}</text></g>"#
        );
    }
}
