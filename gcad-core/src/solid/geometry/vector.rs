//! Points, boxes and affine maps. Shapes of fewer dimensions leave the later coordinates at 0.

use std::array::from_fn;
use std::ops::{Add, Index, Mul, Neg, Sub};

/// Added to the diagonal of a least-squares system of unit normals, so that it is never singular.
const REGULARISATION: f64 = 1e-7;
/// A component of a unit vector that is no greater than this comes from rounding.
const AXIS_ROUNDING: f64 = 1e-12;

/// A point or a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Vector(pub(crate) [f64; 3]);

impl Vector {
    pub(crate) const ZERO: Vector = Vector([0.0; 3]);
    pub(crate) const UP: Vector = Vector([0.0, 0.0, 1.0]);

    pub(crate) fn axis(axis: usize) -> Vector {
        Vector::ZERO.with(axis, 1.0)
    }

    /// Up to three coordinates, with `rest` for those left out.
    pub(crate) fn padded(numbers: &[f64], rest: f64) -> Vector {
        Vector(from_fn(|axis| numbers.get(axis).copied().unwrap_or(rest)))
    }

    pub(crate) fn with(mut self, axis: usize, value: f64) -> Vector {
        self.0[axis] = value;
        self
    }

    pub(crate) fn dot(self, other: Vector) -> f64 {
        self[0] * other[0] + self[1] * other[1] + self[2] * other[2]
    }

    pub(crate) fn cross(self, other: Vector) -> Vector {
        let [a, b, c] = self.0;
        let [d, e, f] = other.0;
        Vector([b * f - c * e, c * d - a * f, a * e - b * d])
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1. Zero stays zero.
    pub(crate) fn unit(self) -> Vector {
        let length = self.length();
        if length > 0.0 { Vector(self.0.map(|value| value / length)) } else { self }
    }

    /// The axis that it runs along most.
    pub(crate) fn main_axis(self) -> usize {
        (0..3).max_by(|&a, &b| self[a].abs().total_cmp(&self[b].abs())).unwrap_or(2)
    }

    /// Whether a direction of length 1 runs along no axis.
    pub(crate) fn is_slanted(self) -> bool {
        self.0.iter().filter(|value| value.abs() > AXIS_ROUNDING).count() > 1
    }

    /// The shortest move that goes each given distance along each given normal, or the nearest to one.
    pub(crate) fn meeting(moves: &[(Vector, f64)]) -> Vector {
        // Least squares. The small diagonal picks the shortest answer where there are many.
        let mut rows: [Vector; 3] = from_fn(|axis| Vector::axis(axis) * REGULARISATION);
        let mut wanted = Vector::ZERO;
        for &(normal, distance) in moves {
            rows = from_fn(|axis| rows[axis] + normal * normal[axis]);
            wanted = wanted + normal * distance;
        }
        let [a, b, c] = rows;
        let solve = |right: Vector| {
            (b.cross(c) * right[0] + c.cross(a) * right[1] + a.cross(b) * right[2])
                * (1.0 / a.dot(b.cross(c)))
        };
        // Solving again takes out the error that the diagonal put in.
        solve(wanted + solve(wanted) * REGULARISATION)
    }
}

impl Index<usize> for Vector {
    type Output = f64;
    fn index(&self, axis: usize) -> &f64 {
        &self.0[axis]
    }
}

impl Add for Vector {
    type Output = Vector;
    fn add(self, other: Vector) -> Vector {
        Vector([self[0] + other[0], self[1] + other[1], self[2] + other[2]])
    }
}

impl Sub for Vector {
    type Output = Vector;
    fn sub(self, other: Vector) -> Vector {
        Vector([self[0] - other[0], self[1] - other[1], self[2] - other[2]])
    }
}

impl Mul<f64> for Vector {
    type Output = Vector;
    fn mul(self, factor: f64) -> Vector {
        Vector([self[0] * factor, self[1] * factor, self[2] * factor])
    }
}

impl Neg for Vector {
    type Output = Vector;
    fn neg(self) -> Vector {
        self * -1.0
    }
}

/// The sine and cosine of an angle in degrees, exact at quarter turns.
pub(crate) fn sin_cos(degrees: f64) -> (f64, f64) {
    let (sin, cos) = (degrees % 360.0).to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) }
}

/// A box along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub(crate) low: Vector,
    pub(crate) high: Vector,
}

impl Bounds {
    /// Around no point. It meets nothing, and adds nothing to a union.
    pub(crate) const EMPTY: Bounds =
        Bounds { low: Vector([f64::INFINITY; 3]), high: Vector([f64::NEG_INFINITY; 3]) };

    pub(crate) fn around(points: impl IntoIterator<Item = Vector>) -> Bounds {
        Bounds::of_all(points.into_iter().map(|point| Bounds { low: point, high: point }))
    }

    pub(crate) fn of_all(boxes: impl IntoIterator<Item = Bounds>) -> Bounds {
        let mut all = Bounds::EMPTY;
        for next in boxes {
            for axis in 0..3 {
                all.low.0[axis] = all.low[axis].min(next.low[axis]);
                all.high.0[axis] = all.high[axis].max(next.high[axis]);
            }
        }
        all
    }

    pub(crate) fn size(self) -> Vector {
        self.high - self.low
    }

    pub(crate) fn centre(self) -> Vector {
        (self.high + self.low) * 0.5
    }

    pub(crate) fn grown(self, margin: f64) -> Bounds {
        Bounds { low: self.low - Vector([margin; 3]), high: self.high + Vector([margin; 3]) }
    }

    /// Whether they share a point.
    pub(crate) fn meets(&self, other: &Bounds) -> bool {
        (0..3).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    /// The corners, numbered so that bit `n` says which end of axis `n`.
    pub(crate) fn corners(self) -> [Vector; 8] {
        let ends = [self.low, self.high];
        from_fn(|corner| Vector(from_fn(|axis| ends[corner >> axis & 1][axis])))
    }
}

/// A linear map followed by a move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Affine {
    /// Where the three unit vectors go.
    pub(crate) axes: [Vector; 3],
    pub(crate) origin: Vector,
}

impl Affine {
    pub(crate) fn translation(origin: Vector) -> Affine {
        Affine { axes: from_fn(Vector::axis), origin }
    }

    pub(crate) fn linear(axes: [Vector; 3]) -> Affine {
        Affine { axes, origin: Vector::ZERO }
    }

    pub(crate) fn scaling(factors: Vector) -> Affine {
        Affine::linear(from_fn(|axis| Vector::axis(axis) * factors[axis]))
    }

    /// Anticlockwise, seen from the axis's positive end.
    pub(crate) fn rotation(axis: usize, degrees: f64) -> Affine {
        let (sin, cos) = sin_cos(degrees);
        let first = (axis + 1) % 3;
        let second = (axis + 2) % 3;
        let mut axes = from_fn(Vector::axis);
        axes[first] = Vector::ZERO.with(first, cos).with(second, sin);
        axes[second] = Vector::ZERO.with(first, -sin).with(second, cos);
        Affine::linear(axes)
    }

    /// The map that takes one box onto another. Where `from` is flat it only moves.
    pub(crate) fn fitting(from: Bounds, to: Bounds) -> Affine {
        let old = from.size();
        let new = to.size();
        let factor = |axis| if old[axis] > super::FILM { new[axis] / old[axis] } else { 1.0 };
        Affine::translation(-from.low)
            .then(Affine::scaling(Vector(from_fn(factor))))
            .then(Affine::translation(to.low))
    }

    pub(crate) fn direction(&self, vector: Vector) -> Vector {
        self.axes[0] * vector[0] + self.axes[1] * vector[1] + self.axes[2] * vector[2]
    }

    pub(crate) fn point(&self, point: Vector) -> Vector {
        self.direction(point) + self.origin
    }

    pub(crate) fn then(self, next: Affine) -> Affine {
        Affine { axes: self.axes.map(|axis| next.direction(axis)), origin: next.point(self.origin) }
    }

    /// The inverse of a map that keeps lengths.
    pub(crate) fn rigid_inverse(self) -> Affine {
        let turn = Affine::linear(from_fn(|row| Vector(self.axes.map(|axis| axis[row]))));
        Affine::translation(-self.origin).then(turn)
    }

    pub(crate) fn mirrors(&self) -> bool {
        self.axes[0].dot(self.axes[1].cross(self.axes[2])) < 0.0
    }
}

/// Each vertex of a ring with the next.
pub(super) fn sides(ring: &[Vector]) -> impl Iterator<Item = [Vector; 2]> {
    (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
}
