//! Complexes of points, segments, faces or bodies, in one to three dimensions, and in
//! [`higher`] ones. Nothing here knows G-CAD's text.

pub(super) mod combine;
pub(super) mod euler;
mod face;
mod facets;
pub(super) mod higher;
pub(super) mod incidence;
mod mesh;
pub(super) mod offset;
mod operation;
pub(super) mod planar;
pub(super) mod polyhedron;
mod shape;
pub(super) mod skeleton;
pub(super) mod spatial;
mod tree;
mod vector;

pub(super) use face::{Face, Plane};
pub(super) use mesh::Mesh;
pub(super) use operation::Operation;
pub(super) use shape::{Cell, Form, NamedEdge, Shape};
pub(super) use tree::BoxTree;
pub(super) use vector::{Affine, Bounds, Vector, sin_cos};

use crate::term::TOLERANCE;

/// How far a cutter's slanted sides reach past their place, where rounding would leave a film.
const OVERSHOOT: f64 = 2.0 * TOLERANCE;
/// Anything thinner than this is the residue of an operation, not a shape.
pub(super) const FILM: f64 = 10.0 * TOLERANCE;
