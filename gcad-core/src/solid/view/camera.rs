//! From space to the page, and the light that falls on a face.
//!
//! Shading is flat: light from the sky, which depends only on a face's normal, plus light from the
//! sun. All the numbers for light were chosen by eye.

use super::{Projection, View};
use crate::drawing::Colour;
use crate::solid::Error;
use crate::solid::geometry::{Affine, Bounds, FILM, Plane, Vector, sin_cos};

/// The longer side of a picture, and the blank around what it shows.
const PAGE: f64 = 1600.0;
const MARGIN: f64 = 40.0;
/// The height of a picture from a given eye, as a share of its width: 16 by 10.
const PAGE_ASPECT: f64 = 0.625;
/// How far the sun's bearing is from the eye's, in degrees.
const SUN_BEARING: f64 = 60.0;
/// The sun's height above the horizon, in degrees.
const SUN_TILT: f64 = 58.0;
/// The light that every face gets, where 1 leaves its colour as it is.
const AMBIENT_LIGHT: f64 = 0.76;
/// What a face gains for looking up, and again for looking to the sun's side of the sky.
const SKY_LIGHT: f64 = 0.07;
/// What a face gains in full sun.
const SUN_LIGHT: f64 = 0.19;
/// The eye stands so many times as far back as it must to see the sphere around the model.
const STAND_BACK: f64 = 1.01;
/// What is nearer to the eye than this share of the model's radius is clipped, since a perspective
/// divides by the distance.
const NEAR_PLANE: f64 = 1e-4;

/// The directions to the right, upwards and towards an eye at a bearing and a tilt.
pub(super) fn axes(bearing: f64, tilt: f64) -> [Vector; 3] {
    let (east, north) = sin_cos(bearing);
    let (rise, level) = sin_cos(tilt);
    let right = Vector([-north, east, 0.0]);
    let back = Vector([east * level, north * level, rise]);
    [right, back.cross(right), back]
}

/// The direction of a sun that stands high over the left shoulder.
pub(super) fn sun(bearing: f64) -> Vector {
    axes(bearing + SUN_BEARING, SUN_TILT)[2]
}

/// A colour on a face with this normal. Without a sun it is in shadow.
pub(super) fn lit(colour: Colour, normal: Vector, sun: Vector, is_sunlit: bool) -> Colour {
    let sky =
        AMBIENT_LIGHT + SKY_LIGHT * normal[2] + SKY_LIGHT * normal.dot(sun.with(2, 0.0).unit());
    let light = sky + if is_sunlit { SUN_LIGHT * normal.dot(sun).max(0.0).sqrt() } else { 0.0 };
    // Shade is a little blue, as it is under a sky.
    let channel =
        |value: u8, warmth: f64| (f64::from(value) * (1.0 - (1.0 - light) * warmth)).round() as u8;
    Colour(channel(colour.0, 1.06), channel(colour.1, 1.0), channel(colour.2, 0.86))
}

pub(super) struct Camera {
    /// Into a frame whose X is to the right and whose Z is towards the eye.
    frame: Affine,
    /// In a perspective.
    eye: Option<Vector>,
    back: Vector,
    pub(super) sun: Vector,
    /// What is behind one of these is out of the picture.
    limits: Vec<Plane>,
    scale: f64,
    /// The point of the projection that lands in the middle of the page.
    middle: Vector,
    pub(super) size: [f64; 2],
}

impl Camera {
    /// The camera of a view that shows these points.
    pub(super) fn framing(view: &View, points: &[Vector]) -> Result<Camera, Error> {
        if points.is_empty() {
            return Err(Error::Request(
                "there is nothing to see: the model is empty, or all of it is cut away".into(),
            ));
        }
        let bounds = Bounds::around(points.iter().copied());
        let radius = (bounds.size().length() / 2.0).max(FILM);
        let mut bearing = view.bearing;
        let mut tilt = view.tilt;
        let mut eye = None;
        let mut fixed_cone = None;
        if let Projection::Perspective { cone, eye: given, target } = view.projection {
            if !(1.0..=170.0).contains(&cone) {
                return Err(Error::Request(
                    "the cone of vision must be from 1 to 170 degrees".into(),
                ));
            }
            let target = target.map_or(bounds.centre(), Vector);
            let distance =
                (radius + (target - bounds.centre()).length()) / sin_cos(cone / 2.0).0 * STAND_BACK;
            let place = given.map_or(target + axes(bearing, tilt)[2] * distance, Vector);
            if given.is_some() {
                let back = place - target;
                if back.length() <= FILM {
                    return Err(Error::Request(
                        "the eye and the point that it looks at are the same".into(),
                    ));
                }
                (bearing, tilt) =
                    (back[0].atan2(back[1]).to_degrees(), back.unit()[2].asin().to_degrees());
                fixed_cone = Some(cone);
            }
            eye = Some(place);
        }
        let [right, up, back] = axes(bearing, tilt);
        let frame = Affine { axes: [right, up, back], origin: eye.unwrap_or(bounds.centre()) }
            .rigid_inverse();
        let limits = Vec::new();
        let size = [PAGE, PAGE_ASPECT * PAGE];
        let mut camera = Camera {
            frame,
            eye,
            back,
            sun: sun(bearing),
            limits,
            scale: 1.0,
            middle: Vector::ZERO,
            size,
        };
        // A given eye may stand inside the model, so the cone fixes the scale and the model is
        // clipped to it. Any other view is scaled to fit.
        if let Some((cone, eye)) = fixed_cone.zip(eye) {
            camera.scale = PAGE / 2.0 / (cone / 2.0).to_radians().tan();
            let sides = [(right, size[0]), (-right, size[0]), (up, size[1]), (-up, size[1])];
            let normals = sides
                .map(|(inward, side)| (inward * camera.scale - back * (side / 2.0 + 2.0)).unit());
            camera.limits =
                normals.iter().map(|&normal| Plane { normal, level: normal.dot(eye) }).collect();
            camera.limits.push(Plane { normal: -back, level: radius * NEAR_PLANE - back.dot(eye) });
        } else {
            let seen = Bounds::around(points.iter().map(|&point| camera.flat(point)));
            camera.scale = (PAGE - 2.0 * MARGIN) / seen.size()[0].max(seen.size()[1]).max(1e-9);
            camera.middle = seen.centre();
            camera.size =
                [0, 1].map(|axis| (seen.size()[axis] * camera.scale + 2.0 * MARGIN).round());
        }
        Ok(camera)
    }

    fn flat(&self, point: Vector) -> Vector {
        let seen = self.frame.point(point);
        (if self.eye.is_some() { seen * (-1.0 / seen[2]) } else { seen }).with(2, 0.0)
    }

    /// Where a point in view is on the page, from its middle, with Y up.
    pub(super) fn project(&self, point: Vector) -> Vector {
        (self.flat(point) - self.middle) * self.scale
    }

    /// The part of a ring that is in view, on the page.
    pub(super) fn ring(&self, ring: &[Vector]) -> Vec<[f64; 2]> {
        let in_view = self.limits.iter().fold(ring.to_vec(), |ring, limit| limit.clip(&ring));
        in_view
            .into_iter()
            .map(|point| self.project(point))
            .map(|Vector([x, y, _])| [x, y])
            .collect()
    }

    /// The part of a segment that is in view.
    pub(super) fn in_view(&self, segment: [Vector; 2]) -> Option<[Vector; 2]> {
        self.limits.iter().try_fold(segment, |segment, limit| limit.clip_segment(segment))
    }

    /// The direction from a point to the eye.
    pub(super) fn towards_eye(&self, point: Vector) -> Vector {
        self.eye.map_or(self.back, |eye| (eye - point).unit())
    }
}
