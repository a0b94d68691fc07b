//! Hidden-surface and hidden-line removal, with polygons and segments as the result.
//!
//! The method works on the geometry and has no pixels. Faces that turn away from the eye are
//! dropped, and the rest are projected and put in a box tree.
//!
//! - A face: each face that overlaps it on the page is clipped to the part in front of its plane.
//!   Those parts are projected and subtracted from it.
//! - A line: each face hides the interval in which the line is both behind the face's plane and
//!   inside its outline on the page. The gaps between those intervals are drawn.
//! - A shadow: the faces that stop the sun are projected along its rays onto the plane of a face,
//!   and intersected with what can be seen of that face.
//!
//! The visible parts of two faces never overlap, so they can be painted in any order, and faces
//! that hide each other in a cycle need no special case.

use rustc_hash::FxHashSet;

use super::camera::{Camera, lit};
use super::surfaces::{Surface, Surfaces};
use crate::drawing::Colour;
use crate::solid::budget::{Budget, Made};
use crate::solid::geometry::Operation;
use crate::solid::geometry::planar::{Ring, overlay};
use crate::solid::geometry::{Bounds, BoxTree, FILM, Plane, Vector};
use crate::solid::model::GLASS;

/// Anything narrower on the page is left out.
const HAIR: f64 = 0.02;
/// A face is edge on to a direction if the cosine between that and its normal is no greater.
const EDGE_ON: f64 = 1e-6;
/// A face gets no shadows if the cosine between its normal and the sun is less. They would be over
/// a hundred times as long as their casters are far from it.
const GRAZING_SUN: f64 = 0.01;

/// What can be seen, on the page.
#[derive(Default)]
pub(super) struct Picture {
    pub(super) fills: Vec<(Colour, Vec<Ring>)>,
    /// Each lies on a fill.
    pub(super) shadows: Vec<(Colour, Vec<Ring>)>,
    pub(super) edges: Vec<[Vector; 2]>,
    pub(super) wires: Vec<[Vector; 2]>,
}

/// The parts of the surfaces that the camera sees. Running out of budget is the only failure.
pub(super) fn visible(
    mut surfaces: Surfaces,
    camera: &Camera,
    shadows: bool,
    budget: &mut Budget,
) -> Made<Picture> {
    let faces_eye = |normal: Vector, point: Vector| normal.dot(camera.towards_eye(point)) > EDGE_ON;
    let is_front = |surface: &Surface| {
        surface.face.points().next().is_some_and(|point| faces_eye(surface.plane.normal, point))
    };
    let mut picture = Picture::default();
    // A sheet can be seen from both sides, so it is turned to the eye instead of being dropped.
    for sheet in surfaces.faces.iter_mut().filter(|surface| surface.is_sheet && !is_front(surface))
    {
        sheet.face = sheet.face.clone().reversed();
        sheet.plane = sheet.face.plane();
    }
    let fronts = surfaces.faces.iter().filter(|surface| is_front(surface));
    let fronts: Vec<_> =
        fronts.map(|surface| (surface, on_page(&surface.face.rings, camera))).collect();
    let screen = Screen {
        tree: BoxTree::new(fronts.iter().map(|front| page_bounds(&front.1))),
        fronts,
        camera,
    };
    let sunlight = Sunlight::new(if shadows { &surfaces.faces } else { &[] }, camera);

    let mut edges = Vec::new();
    let mut known = FxHashSet::default();
    for (index, (surface, rings)) in screen.fronts.iter().enumerate() {
        let seen =
            overlay(rings, &screen.covers(index, budget)?, Operation::Difference, HAIR).concat();
        if seen.is_empty() {
            continue;
        }
        let paint = |is_sunlit| lit(surface.colour, surface.plane.normal, camera.sun, is_sunlit);
        let cast = sunlight.shadows_on(surface, budget)?;
        if !cast.is_empty() {
            picture.shadows.push((
                paint(false),
                overlay(&seen, &cast, Operation::Intersection, HAIR).concat(),
            ));
        }
        picture.fills.push((paint(true), seen));
        for (at, ends) in surface.face.edges().enumerate() {
            // An edge between two facets of a curve is drawn only where it is the silhouette.
            let curves_on = surface
                .smooth
                .get(at)
                .copied()
                .flatten()
                .is_some_and(|next| faces_eye(next, ends[0]));
            // Two faces share an edge, and it is drawn once.
            let mut key = ends.map(|end| end.0.map(f64::to_bits));
            key.sort_unstable();
            edges.extend((!curves_on && known.insert(key)).then_some(ends));
        }
    }
    // A sheet that is seen edge on is still a line.
    edges.extend(
        surfaces
            .faces
            .iter()
            .filter(|sheet| sheet.is_sheet && !is_front(sheet))
            .flat_map(|sheet| sheet.face.edges()),
    );
    for (lines, seen) in [(&edges, &mut picture.edges), (&surfaces.wires, &mut picture.wires)] {
        for &line in lines {
            seen.extend(screen.uncovered(line, budget)?);
        }
    }
    Ok(picture)
}

fn on_page(rings: &[Vec<Vector>], camera: &Camera) -> Vec<Ring> {
    rings.iter().map(|ring| camera.ring(ring)).filter(|ring| ring.len() > 2).collect()
}

fn page_bounds(rings: &[Ring]) -> Bounds {
    Bounds::around(rings.iter().flatten().map(|&[x, y]| Vector([x, y, 0.0])))
}

/// The rings of the part of a surface that is in front of a plane.
fn in_front(surface: &Surface, plane: &Plane, budget: &mut Budget) -> Made<Vec<Vec<Vector>>> {
    budget.spend(1)?;
    if surface.face.points().all(|point| plane.height(point) <= FILM) {
        return Ok(Vec::new());
    }
    budget.spend(4 * surface.face.points().count())?;
    Ok(surface.face.rings.iter().map(|ring| plane.clip(ring)).collect())
}

/// The surfaces that face the eye, each with its rings on the page.
struct Screen<'a> {
    fronts: Vec<(&'a Surface, Vec<Ring>)>,
    tree: BoxTree,
    camera: &'a Camera,
}

impl Screen<'_> {
    /// The rings of all that hides a surface. Of two in one plane, the earlier shows.
    fn covers(&self, index: usize, budget: &mut Budget) -> Made<Vec<Ring>> {
        let (surface, rings) = &self.fronts[index];
        let mut covers = Vec::new();
        for at in self.tree.meeting(page_bounds(rings)) {
            let (other, other_rings) = &self.fronts[at];
            if at < index && other.face.lies_in(&surface.plane) {
                covers.extend_from_slice(other_rings);
            } else if surface.face.points().any(|point| other.plane.height(point) < -FILM) {
                covers.extend(on_page(&in_front(other, &surface.plane, budget)?, self.camera));
            }
        }
        Ok(covers)
    }

    /// The visible stretches of a line, on the page.
    fn uncovered(&self, line: [Vector; 2], budget: &mut Budget) -> Made<Vec<[Vector; 2]>> {
        let Some(line) = self.camera.in_view(line) else { return Ok(Vec::new()) };
        let [from, to] = line.map(|end| self.camera.project(end));
        // A point is drawn as a very short line.
        let is_dot = line[0] == line[1];
        let (along, length) = if is_dot {
            (Vector::axis(0), 3.0 * HAIR)
        } else {
            ((to - from).unit(), (to - from).length())
        };
        // The empty interval at the far end closes the last visible stretch.
        let mut hidden = vec![(length, length)];
        for (surface, rings) in
            self.tree.meeting(Bounds::around([from, to])).into_iter().map(|at| &self.fronts[at])
        {
            budget.spend(1)?;
            let behind = Plane { normal: -surface.plane.normal, level: FILM - surface.plane.level };
            let Some(part) = behind.clip_segment(line) else { continue };
            let [start, end] = if is_dot {
                [0.0, length]
            } else {
                part.map(|end| (self.camera.project(end) - from).dot(along))
            };
            // Where the face's edges cross the line, it goes in and out by turns.
            let mut crossings = Vec::new();
            for ring in rings {
                budget.spend(ring.len() / 4)?;
                let points = ring.iter().map(|&[x, y]| Vector([x, y, 0.0]) - from);
                // Each corner as its distance along the line and to its left. The small shift keeps
                // corners off the line, so that an edge which lies along it falls on one side.
                let placed =
                    points.map(|point| (point.dot(along), along.cross(point)[2] + HAIR / 100.0));
                for (a, b) in placed
                    .clone()
                    .zip(placed.cycle().skip(1))
                    .filter(|(a, b)| (a.1 > 0.0) != (b.1 > 0.0))
                {
                    crossings.push(a.0 + (b.0 - a.0) * a.1 / (a.1 - b.1));
                }
            }
            crossings.sort_by(f64::total_cmp);
            let inside = crossings
                .as_chunks()
                .0
                .iter()
                .map(|&[enter, leave]| (enter.max(start), leave.min(end)));
            hidden.extend(inside.filter(|(enter, leave)| enter < leave));
        }
        hidden.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut reached = 0.0;
        let mut stretches = Vec::new();
        for (enter, leave) in hidden {
            if enter - reached > 2.0 * HAIR {
                stretches.push([reached, enter].map(|distance| from + along * distance));
            }
            reached = leave.max(reached);
        }
        Ok(stretches)
    }
}

/// The surfaces that stop the sun, found by where the sun sees them.
struct Sunlight<'a> {
    casters: Vec<&'a Surface>,
    tree: BoxTree,
    camera: &'a Camera,
}

impl<'a> Sunlight<'a> {
    fn new(surfaces: &'a [Surface], camera: &'a Camera) -> Sunlight<'a> {
        let stops_sun = |surface: &&Surface| {
            surface.colour != GLASS
                && (surface.is_sheet || surface.plane.normal.dot(camera.sun) > EDGE_ON)
        };
        let casters: Vec<_> = surfaces.iter().filter(stops_sun).collect();
        Sunlight {
            tree: BoxTree::new(casters.iter().map(|caster| on_ground(caster, camera.sun))),
            casters,
            camera,
        }
    }

    /// The rings, on the page, of the shadows that fall in a surface's plane.
    fn shadows_on(&self, surface: &Surface, budget: &mut Budget) -> Made<Vec<Ring>> {
        let sun = self.camera.sun;
        let plane = surface.plane;
        let steepness = plane.normal.dot(sun);
        if steepness < GRAZING_SUN {
            return Ok(Vec::new());
        }
        // Far from the surface a shadow could pass behind the eye.
        let near = surface.face.bounds().grown(100.0 * FILM);
        let fences = [0, 1, 2].map(|axis| {
            [
                Plane { normal: Vector::axis(axis), level: near.low[axis] },
                Plane { normal: -Vector::axis(axis), level: -near.high[axis] },
            ]
        });
        let mut shadows = Vec::new();
        for caster in
            self.tree.meeting(on_ground(surface, sun)).into_iter().map(|at| self.casters[at])
        {
            for mut ring in in_front(caster, &plane, budget)? {
                ring.iter_mut()
                    .for_each(|point| *point = *point - sun * (plane.height(*point) / steepness));
                if caster.plane.normal.dot(sun) < 0.0 {
                    ring.reverse();
                }
                shadows
                    .push(fences.as_flattened().iter().fold(ring, |ring, fence| fence.clip(&ring)));
            }
        }
        Ok(on_page(&shadows, self.camera))
    }
}

/// The box around a surface's shadow at the height 0.
fn on_ground(surface: &Surface, sun: Vector) -> Bounds {
    Bounds::around(
        surface.face.points().map(|point| (point - sun * (point[2] / sun[2])).with(2, 0.0)),
    )
}
