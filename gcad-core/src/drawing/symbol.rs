//! Symbols: the line drawings that stand for furniture.

use smol_str::SmolStr;

use super::{Colour, Point, Pose, corners};
use crate::source::Span;
use crate::space::Rect;

/// A `(symbol ...)` clause. It is drawn in the frame of a Primitive.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Symbol {
    /// What `BLOCK` and `PARAM` call it.
    pub name: SmolStr,
    /// What legends and parts lists call it.
    pub label: SmolStr,
    /// The width and the depth that `PARAM` stretches to the Primitive's.
    pub size: (f64, f64),
    /// Each hides those before it.
    pub shapes: Vec<Shape>,
    /// The fill of its closed shapes.
    pub colour: Colour,
    /// From the floor up, if it is given.
    pub height: Option<f64>,
    /// Its shape in three dimensions.
    pub solid: Option<SolidName>,
}

/// One stroke of a [`Symbol`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// An open line through the points.
    Line(Vec<Point>),
    /// A closed line through the points.
    Polygon(Vec<Point>),
    /// A rectangle, and the radius of its corners.
    Rect(Rect, f64),
    /// A centre, and the radii along X and Y.
    Ellipse(Point, (f64, f64)),
    /// A centre, a radius, and the angles in degrees that it runs between, anticlockwise.
    Arc(Point, f64, (f64, f64)),
}

/// Curves become chords of at most this many degrees, which stray by a thousandth of the radius.
const CHORD_DEGREES: f64 = 5.0;

impl Shape {
    /// Whether it encloses an area.
    pub(crate) fn is_closed(&self) -> bool {
        !matches!(self, Shape::Line(_) | Shape::Arc(..))
    }

    /// Its [`points`](Shape::points), stretched and then set in a frame.
    pub(crate) fn placed(&self, frame: Pose, scale: (f64, f64)) -> Vec<Point> {
        self.points().into_iter().map(|(x, y)| frame.point((x * scale.0, y * scale.1))).collect()
    }

    /// Its course, with curves as short chords. A closed one does not repeat its first point.
    pub fn points(&self) -> Vec<Point> {
        match *self {
            Shape::Line(ref points) | Shape::Polygon(ref points) => points.clone(),
            Shape::Rect(rect, radius) if radius <= 0.0 => corners(rect).to_vec(),
            Shape::Rect(rect, radius) => {
                let centres = corners(super::grown(rect, -radius));
                let starts = [180.0, 270.0, 0.0, 90.0];
                let corner =
                    |(centre, start)| curve(centre, (radius, radius), (start, start + 90.0));
                centres.into_iter().zip(starts).flat_map(corner).collect()
            }
            Shape::Ellipse(centre, radii) => curve(centre, radii, (0.0, 360.0)).skip(1).collect(),
            Shape::Arc(centre, radius, angles) => curve(centre, (radius, radius), angles).collect(),
        }
    }
}

fn curve((x, y): Point, radii: (f64, f64), (from, to): (f64, f64)) -> impl Iterator<Item = Point> {
    let steps = ((to - from) / CHORD_DEGREES).ceil().max(1.0);
    (0..=steps as u32).map(move |step| {
        let (sin, cos) = (from + (to - from) * f64::from(step) / steps).to_radians().sin_cos();
        (x + radii.0 * cos, y + radii.1 * sin)
    })
}

/// A `solid` form that a drawing refers to.
#[derive(Clone, Debug, PartialEq)]
pub struct SolidName {
    /// The solid's name.
    pub name: SmolStr,
    /// Where the drawing names it.
    pub span: Span,
}
