//! A small depth-buffer renderer, quick enough to turn a building as a key is held.
//!
//! Triangles are projected in parallel and filled row by row. The three barycentric weights are
//! linear functions of the pixel's position, so their zeros give each row's first and last pixel,
//! and depth and height are interpolated with them. A pixel belongs to a triangle if its middle
//! does, and it keeps the nearest triangle, which is the one of greatest depth.
//!
//! A horizontal cut makes no new geometry. Pixels above it are left out, and the back faces that
//! then show are painted as the face of the cut.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::surfaces::is_fabric;
use super::{Cut, View, camera};
use crate::drawing::Colour;
use crate::solid::geometry::{Affine, Bounds, FILM, Form, Vector};
use crate::solid::model::colour_of;
use crate::solid::{ElementKind, Model};

/// Cuts and the tops of walls, which give a small picture its outline. It shows on a light or a dark ground.
const SLATE: Colour = Colour::hex(0x59616c);
/// Parallel faces are one surface if their planes round to the same one of so many steps along the
/// model's diagonal.
const PLANE_STEPS: f64 = 1e4;
/// The share of the picture that the model fills at a zoom of 1. The margin was chosen by eye.
const FIT: f64 = 0.96;
/// How far the face of a cut is brought towards the eye, in pixels.
const CUT_BIAS: f64 = 1e-3;
/// An area or a barycentric weight this near to 0 is taken as 0.
const ROUNDING: f64 = 1e-9;

/// A model's triangles, ready to be drawn many times.
#[derive(Clone, Debug)]
pub struct Scene {
    triangles: Vec<Triangle>,
    /// The corners of each element's box, which a picture is fitted to.
    corners: Vec<Vector>,
    bounds: Bounds,
}

#[derive(Clone, Debug)]
struct Triangle {
    corners: [Vector; 3],
    normal: Vector,
    colour: Colour,
    /// The colour of a cut through its body. A sheet has none.
    inside: Option<Colour>,
    /// The height of the top of its body.
    top: f64,
    surface: u32,
}

/// What is seen at one place of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pixel {
    /// Shaded.
    pub colour: Colour,
    /// Differs between two pixels when there is an edge between them.
    pub surface: u32,
}

impl Scene {
    /// Takes the faces and bodies of all that is built.
    pub fn new(model: &Model) -> Scene {
        let mut triangles = Vec::new();
        let bounds = model.bounds();
        let grain = bounds.size().length() / PLANE_STEPS;
        for element in model.built() {
            let top = element.bounds().high[2] - FILM;
            for cell in &element.cells {
                let colour = colour_of(cell);
                let (corners, inside): (Vec<_>, _) = match &cell.form {
                    Form::Body(mesh) => (
                        mesh.corners().collect(),
                        Some(if is_fabric(element.kind) { SLATE } else { colour }),
                    ),
                    Form::Face(face) => (face.triangulated().corners().collect(), None),
                    Form::Point(_) | Form::Segment(_) => continue,
                };
                for corners @ [a, b, c] in corners {
                    let normal = (b - a).cross(c - a).unit();
                    let is_wall_top =
                        element.kind == ElementKind::Wall && normal[2] > 0.5 && a[2] >= top;
                    let colour = if is_wall_top { SLATE } else { colour };
                    // The facets of a curve count as one surface.
                    let plane = (!normal.is_slanted()).then(|| {
                        (
                            normal.0.map(|part| part.round() as i8),
                            (normal.dot(a) / grain).round() as i64,
                        )
                    });
                    let surface = FxBuildHasher.hash_one((plane, colour)) as u32;
                    triangles.push(Triangle {
                        corners,
                        normal,
                        colour,
                        inside,
                        top: cell.bounds.high[2],
                        surface,
                    });
                }
            }
        }
        let boxes = model
            .built()
            .filter(|element| !element.cells.is_empty())
            .map(|element| element.bounds());
        Scene { triangles, corners: boxes.flat_map(Bounds::corners).collect(), bounds }
    }

    /// The rows of a picture from the top, in square pixels, with `None` where nothing is.
    ///
    /// It is a parallel view without shadows, and only [`Cut::Above`] applies. At a `zoom` of 1 the model just fits.
    /// `pan` moves it right and up, in halves of the picture at that zoom.
    pub fn render(
        &self,
        view: &View,
        zoom: f64,
        pan: (f64, f64),
        (width, height): (usize, usize),
    ) -> Vec<Option<Pixel>> {
        let mut canvas = Canvas {
            width,
            height,
            pixels: vec![None; width * height],
            depths: vec![f64::MIN; width * height],
        };
        let cuts = view
            .cuts
            .iter()
            .filter_map(|cut| if let Cut::Above(height) = cut { Some(*height) } else { None });
        let ceiling = cuts.fold(f64::INFINITY, f64::min);
        let axes = camera::axes(view.bearing, view.tilt);
        let sun = camera::sun(view.bearing);
        let turn = Affine { axes, origin: self.bounds.centre() }.rigid_inverse();
        let seen = Bounds::around(
            self.corners.iter().map(|corner| turn.point(corner.with(2, corner[2].min(ceiling)))),
        );
        let across = width as f64;
        let down = height as f64;
        let scale = FIT * zoom * (across / seen.size()[0]).min(down / seen.size()[1]);
        if !scale.is_finite() {
            return canvas.pixels;
        }
        let middle =
            Vector([across * (1.0 + pan.0 * zoom), down * (1.0 - pan.1 * zoom), 0.0]) * 0.5;
        let onto_canvas = (turn.then(Affine::translation(-seen.centre())))
            .then(Affine::scaling(Vector([scale, -scale, scale])))
            .then(Affine::translation(middle));
        for triangle in &self.triangles {
            let corners = triangle.corners.map(|corner| onto_canvas.point(corner));
            let heights = triangle.corners.map(|corner| corner[2]);
            let pixel = |colour, normal, surface| Pixel {
                colour: camera::lit(colour, normal, sun, true),
                surface,
            };
            let facing = triangle.normal.dot(axes[2]);
            match triangle.inside {
                // Through the opening that a cut makes, the inside of a body stands for the face of the cut.
                // It is brought forward a little, to show in front of what the body stands on.
                Some(colour) if facing < 0.0 && triangle.top > ceiling => {
                    let cap = pixel(colour, Vector::UP, FxBuildHasher.hash_one(colour) as u32);
                    canvas.fill(
                        corners.map(|corner| corner + Vector::UP * CUT_BIAS),
                        heights,
                        ceiling,
                        cap,
                    );
                }
                // The back of a closed body is always hidden by its front.
                Some(_) if facing < 0.0 => {}
                _ => canvas.fill(
                    corners,
                    heights,
                    ceiling,
                    pixel(triangle.colour, triangle.normal * facing.signum(), triangle.surface),
                ),
            }
        }
        canvas.pixels
    }
}

struct Canvas {
    width: usize,
    height: usize,
    pixels: Vec<Option<Pixel>>,
    depths: Vec<f64>,
}

impl Canvas {
    /// Paints the pixels whose middles a triangle covers, where it is the nearest so far and not above the ceiling.
    fn fill(&mut self, [a, b, c]: [Vector; 3], heights: [f64; 3], ceiling: f64, pixel: Pixel) {
        let area = (b - a).cross(c - a)[2];
        if area.abs() < ROUNDING || heights.iter().all(|&height| height > ceiling) {
            return;
        }
        // The weight of each corner is linear in x and y, and so are depth and height.
        let weight = |p: Vector, q: Vector| {
            [p[1] - q[1], q[0] - p[0], p[0] * q[1] - p[1] * q[0]].map(|term| term / area)
        };
        let weights = [weight(b, c), weight(c, a), weight(a, b)];
        let blend = |values: [f64; 3]| {
            [0, 1, 2].map(|term| {
                (0..3).map(|corner| weights[corner][term] * values[corner]).sum::<f64>()
            })
        };
        let depth = blend([a[2], b[2], c[2]]);
        let height = blend(heights);
        let top = a[1].min(b[1]).min(c[1]);
        let bottom = a[1].max(b[1]).max(c[1]);
        for row in (top - 0.5).ceil() as usize..((bottom + 0.5) as usize).min(self.height) {
            let y = row as f64 + 0.5;
            let mut left = 0.0;
            let mut right = self.width as f64;
            for [by_x, by_y, constant] in weights {
                // The weight changes sign here. The slack leaves no crack between neighbours.
                let zero = -(by_y * y + constant + ROUNDING) / by_x;
                if by_x > 0.0 {
                    left = zero.max(left);
                } else if by_x < 0.0 {
                    right = zero.min(right);
                }
            }
            for column in (left - 0.5).ceil() as usize..(right + 0.5) as usize {
                let at = |[by_x, by_y, constant]: [f64; 3]| {
                    by_x * (column as f64 + 0.5) + by_y * y + constant
                };
                let index = row * self.width + column;
                if at(depth) > self.depths[index] && at(height) <= ceiling {
                    (self.depths[index], self.pixels[index]) = (at(depth), Some(pixel));
                }
            }
        }
    }
}
