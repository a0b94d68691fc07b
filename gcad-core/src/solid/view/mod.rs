//! Pictures of a [`Model`], with what is hidden left out.

mod camera;
mod hidden;
mod raster;
mod surfaces;
mod svg;

use self::camera::Camera;
use super::budget::Budget;
use super::geometry::Vector;
use super::{Error, Model};
use crate::limits::solid as limits;

pub use raster::{Pixel, Scene};

/// Where a model is seen from, and how.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// Whether things shrink with distance.
    pub projection: Projection,
    /// The compass bearing of the eye, in degrees: 0 is north (+Y) and 90 is east (+X).
    pub bearing: f64,
    /// How far the eye is above the horizon, in degrees.
    pub tilt: f64,
    /// What is taken away first.
    pub cuts: Vec<Cut>,
    /// Whether the sun casts shadows.
    pub shadows: bool,
}

/// How space becomes a picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Projection {
    /// Along parallel lines, as in an elevation or an axonometric.
    Parallel,
    /// Towards an eye.
    Perspective {
        /// The angle across the picture, in degrees.
        cone: f64,
        /// The eye's place, which overrides bearing and tilt. Without one it stands back until all is in view.
        eye: Option<[f64; 3]>,
        /// The point in the middle of the picture. Without one it is the middle of the model.
        target: Option<[f64; 3]>,
    },
}

/// A plane that cuts part of a model away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    /// All above this height goes.
    Above(f64),
    /// All on the eye's side of an upright plane goes. The plane lies across X or Y, whichever the eye looks along most,
    /// at this coordinate or else through the middle.
    InFront(Option<f64>),
}

impl View {
    /// A parallel view of the whole, with shadows.
    pub fn new(bearing: f64, tilt: f64) -> View {
        View { projection: Projection::Parallel, bearing, tilt, cuts: Vec::new(), shadows: true }
    }

    fn measured_from(&self, origin: Vector) -> View {
        let mut view = self.clone();
        if let Projection::Perspective { eye, target, .. } = &mut view.projection {
            eye.iter_mut().chain(target).for_each(|point| *point = (Vector(*point) - origin).0);
        }
        let (east, north) = self.bearing.to_radians().sin_cos();
        for cut in &mut view.cuts {
            if let Cut::InFront(Some(at)) = cut {
                *at -= origin[usize::from(north.abs() >= east.abs())];
            }
        }
        view
    }
}

impl Model {
    /// A picture that holds only the visible parts of faces and edges.
    pub fn svg(&self, view: &View) -> Result<String, Error> {
        let view = &view.measured_from(self.origin);
        let budget = &mut Budget(limits::MODEL_WORK);
        let surfaces = surfaces::gather(self, view, budget)?;
        let camera = Camera::framing(view, &surfaces.points())?;
        let picture = hidden::visible(surfaces, &camera, view.shadows, budget)?;
        Ok(svg::write(&self.title, &picture, camera.size))
    }

    /// The same picture as a PNG file, so many pixels wide or else of its usual size.
    pub fn png(&self, view: &View, width: Option<u32>) -> Result<Vec<u8>, Error> {
        crate::drawing::write::png(&self.svg(view)?, width).map_err(Error::Request)
    }
}
