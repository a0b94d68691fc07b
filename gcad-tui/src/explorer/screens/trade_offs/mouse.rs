//! Clicking on a point to select it, and dragging over points to keep only those.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::browse::{Plot, PlotPoint, Range, Scale};
use ratatui::layout::{Position, Rect};

use super::scatter::{HORIZONTAL, VERTICAL};
use super::scene::Spot;

/// A click selects a point that is no more columns away. A row counts as two.
const REACH: u16 = 6;

/// What the last frame drew, and a drag over it that has not ended.
#[derive(Default)]
pub(super) struct Pointer {
    pub(super) area: Rect,
    pub(super) spots: Vec<Spot>,
    drag: Option<Drag>,
}

#[derive(Clone, Copy)]
struct Drag {
    from: Position,
    to: Position,
}

pub(super) enum Gesture<'p> {
    /// On a point, and among parallel axes on one of those.
    Click { point: &'p PlotPoint, axis: Option<usize> },
    /// The range that the points under a drag have on each axis that it crossed.
    Drag(Vec<(usize, Range)>),
}

impl Pointer {
    /// The cells that the drag in progress covers.
    pub(super) fn dragged(&self) -> Option<Rect> {
        let cell = |place: Position| Rect::new(place.x, place.y, 1, 1);
        let drag = self.drag.filter(|drag| drag.from != drag.to)?;
        Some(cell(drag.from).union(cell(drag.to)).intersection(self.area))
    }

    /// Takes in an event, and says what the user did if that ends a gesture.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the terminal has many events and colours, and the others are all alike here"
    )]
    pub(super) fn follow<'p>(&mut self, event: MouseEvent, plot: &'p Plot) -> Option<Gesture<'p>> {
        let here = Position::new(event.column, event.row);
        match event.kind {
            MouseEventKind::Down(MouseButton::Left) if self.area.contains(here) => {
                self.drag = Some(Drag { from: here, to: here });
                self.clicked(here, plot)
            }
            MouseEventKind::Drag(MouseButton::Left) => {
                self.drag.as_mut()?.to = here;
                None
            }
            MouseEventKind::Up(MouseButton::Left) => {
                let dragged = self.dragged();
                self.drag = None;
                Some(Gesture::Drag(self.ranges_under(dragged?, plot)))
            }
            _ => None,
        }
    }

    fn clicked<'p>(&self, here: Position, plot: &'p Plot) -> Option<Gesture<'p>> {
        let distance = |spot: &Spot| {
            spot.place
                .x
                .abs_diff(here.x)
                .saturating_add(spot.place.y.abs_diff(here.y).saturating_mul(2))
        };
        // Of the points in one cell, the one drawn last is the one in sight.
        let near = self.spots.iter().rev().filter(|spot| distance(spot) <= REACH);
        let passing =
            near.filter(|spot| plot.points().get(spot.point).is_some_and(PlotPoint::passes));
        let spot = passing.min_by_key(|spot| distance(spot))?;
        Some(Gesture::Click { point: plot.points().get(spot.point)?, axis: spot.axis })
    }

    fn ranges_under(&self, dragged: Rect, plot: &Plot) -> Vec<(usize, Range)> {
        let range = |axis: usize| {
            let is_on_axis = |spot: &&Spot| match spot.axis {
                Some(own) => own == axis,
                None => axis == HORIZONTAL || axis == VERTICAL,
            };
            let spots =
                self.spots.iter().filter(is_on_axis).filter(|it| dragged.contains(it.place));
            let scale = Scale::around(
                spots.filter_map(|it| Some(plot.points().get(it.point)?.values[axis])),
            )?;
            Some((axis, Range { low: Some(scale.low), high: Some(scale.high) }))
        };
        (0..plot.axes().len()).filter_map(range).collect()
    }
}
