//! From a [`Drawing`] to a [`Model`].
//!
//! Storeys are built from the bottom up, since the stairs of one cut their wells in the slab of the
//! next. Within a storey the floors come first, so that each wall can record the spaces that it
//! bounds. All storeys share one budget of geometric work.

mod boundaries;
mod calls;
mod floors;
mod furniture;
mod joinery;
mod stairs;
mod walls;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use self::calls::Calls;
use super::budget::{BOOLEAN_COST, Budget};
use super::geometry::Operation;
use super::geometry::{Affine, Bounds, Face, Plane, Vector};
use super::language::Library;
use super::model::FAR_METRES;
use super::{Element, ElementKind, Error, Level, Model};
use crate::diagnostic::quoted;
use crate::drawing::{Drawing, Pose, Storey};
use crate::limits::solid as limits;
use crate::program::Program;
use crate::space::Rect;
use crate::space::polygon::Polygon;
use crate::text::grouped;

/// The thickness of a floor's covering: enough to show its colour on the slab.
const COVERING_METRES: f64 = 0.01;

impl Model {
    /// Lifts a drawing of one of the program's solutions into a building.
    pub fn building(program: &Program, drawing: &Drawing) -> Result<Model, Error> {
        let corner = drawing
            .storeys
            .iter()
            .find_map(|storey| storey.bounds)
            .map(|it| (it.x0.round(), it.y0.round()));
        let origin =
            corner.filter(|(x, y)| x.abs().max(y.abs()) * drawing.metres_per_unit > FAR_METRES);
        let moved = origin.map(|origin| drawing.measured_from(origin));
        let drawing = moved.as_ref().unwrap_or(drawing);
        let (x, y) = origin.unwrap_or_default();
        let library = Library::new(program);
        let borrows = drawing.symbols.len() > drawing.own_symbols;
        let catalogue = borrows.then(|| Library::new(crate::fitout::catalogue_program()));
        let mut builder = Builder {
            drawing,
            calls: Calls::new(&library),
            catalogue: catalogue.as_ref().map(Calls::new),
            spaces: Vec::new(),
            budget: Budget(limits::MODEL_WORK),
            elements: Vec::new(),
            level: 0,
        };
        let mut levels = Vec::new();
        let mut wells = Vec::new();
        for (index, storey) in drawing.storeys.iter().enumerate() {
            let name = if storey.name.is_empty() {
                format_smolstr!("Storey {}", index + 1)
            } else {
                storey.name.clone()
            };
            levels.push(Level { name, elevation: storey.level });
            builder.level = index;
            builder.floors(storey, &wells)?;
            builder.walls(storey)?;
            builder.columns(storey)?;
            wells = builder.stairs(storey, &wells)?;
            builder.furniture(storey)?;
        }
        let mut elements = builder.elements;
        number(&mut elements);
        Ok(Model {
            title: drawing.title.clone(),
            metres_per_unit: drawing.metres_per_unit,
            levels,
            elements,
            origin: Vector([x, y, 0.0]),
            placement: drawing.placement,
            identity: drawing.identity,
        })
    }
}

struct Builder<'a> {
    drawing: &'a Drawing,
    calls: Calls<'a>,
    /// The solids of the built-in catalogue, if the drawing has symbols from it.
    catalogue: Option<Calls<'a>>,
    /// For each room of the storey being built, its space and its clear floor.
    spaces: Vec<(Option<usize>, Vec<Polygon>)>,
    budget: Budget,
    elements: Vec<Element>,
    /// The storey being built.
    level: usize,
}

impl Builder<'_> {
    /// Adds an element to the storey, and gives its position.
    fn add(&mut self, element: Element) -> Result<usize, Error> {
        let bounds = element.bounds();
        if !element.cells.is_empty()
            && bounds.low.0.iter().chain(&bounds.high.0).any(|value| value.abs() > limits::REACH)
        {
            let name = quoted(&element.name);
            let limit = grouped(limits::REACH);
            return Err(Error::Request(format!(
                "{name} reaches over the limit of {limit} from the origin"
            )));
        }
        // What is kept costs memory, and so more than what is only computed.
        let vertices: usize = element.cells.iter().map(|cell| cell.form.weight()).sum();
        self.budget.spend(vertices * BOOLEAN_COST)?;
        self.elements.push(Element { level: self.level, ..element });
        Ok(self.elements.len() - 1)
    }

    /// A length in metres, in the drawing's unit.
    fn metres(&self, length: f64) -> f64 {
        length / self.drawing.metres_per_unit
    }

    /// The thickness of a floor's covering, which lies on the slab.
    fn covering(&self, storey: &Storey) -> f64 {
        self.metres(COVERING_METRES).min(storey.height / 100.0)
    }
}

/// Gives each element a name of its own. Spaces keep their rooms' names, which are unique on a storey.
fn number(elements: &mut [Element]) {
    let mut named: Vec<_> =
        elements.iter_mut().filter(|element| element.kind != ElementKind::Space).collect();
    let mut counts: FxHashMap<SmolStr, (usize, usize)> = FxHashMap::default();
    named.iter().for_each(|element| counts.entry(element.name.clone()).or_default().0 += 1);
    let mut taken: FxHashSet<_> = counts.keys().cloned().collect();
    for element in &mut named {
        let Some((2.., last)) = counts.get_mut(&element.name) else { continue };
        let stem = element.name.clone();
        while !taken.insert(element.name.clone()) {
            *last += 1;
            element.name = format_smolstr!("{stem} {last}");
        }
    }
}

/// A frame of the plan, at a height.
fn placing(frame: impl Into<Pose>, height: f64) -> Affine {
    let Pose { origin, axes } = frame.into();
    let [x, y] = axes.map(|(x, y)| Vector([x, y, 0.0]));
    Affine { axes: [x, y, Vector::UP], origin: Vector([origin.0, origin.1, height]) }
}

fn standing(rect: Rect, bottom: f64, top: f64) -> Bounds {
    Bounds { low: Vector([rect.x0, rect.y0, bottom]), high: Vector([rect.x1, rect.y1, top]) }
}

/// A polygon of the plan, at a height.
fn face(polygon: &Polygon, height: f64) -> Face {
    let ring = |ring: &Vec<(f64, f64)>| ring.iter().map(|&(x, y)| Vector([x, y, height])).collect();
    Face { rings: polygon.rings.iter().map(ring).collect() }
}

/// What some polygons of the plan cover and others do not, at a height.
fn outline(covered: &[Polygon], holes: &[Polygon], height: f64) -> Vec<Face> {
    let faces = |polygons: &[Polygon]| polygons.iter().map(|it| face(it, 0.0)).collect::<Vec<_>>();
    let plane = Plane { normal: Vector::UP, level: height };
    Face::overlay(&plane, &faces(covered), &faces(holes), Operation::Difference)
}
