//! The lines of a DXF file's model space, flat and layer by layer, with its blocks put in place.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;
use std::io::Cursor;

use acadrust::entities::{EntityType, Insert, Spline, VertexFlags};
use acadrust::types::{Matrix3, Vector3};
use acadrust::{CadDocument, DxfReader};

use super::curves;
use crate::import::{Notes, Refusal, some_of};
use crate::limits::import as limits;
use crate::space::polygon::{Point, along, left_of};
use crate::text::grouped;

/// Blocks inside blocks. A block that holds itself would pass any depth.
const BLOCK_DEPTH: usize = 32;
/// A coordinate beyond this is damage: the Earth is 4e10 mm round.
const FURTHEST: f64 = 1e12;

pub(super) struct Drawing {
    /// The header's `$INSUNITS`.
    pub(super) unit: i16,
    pub(super) layers: BTreeMap<String, Vec<Stroke>>,
    /// The layers that are frozen or switched off.
    pub(super) hidden: BTreeSet<String>,
}

/// One entity as a chain of points. A closed one ends with its first point.
#[derive(Clone, Debug)]
pub(super) struct Stroke {
    pub(super) points: Vec<Point>,
    /// The centre of an open circular arc, which may be the swing of a door.
    pub(super) centre: Option<Point>,
}

pub(super) fn read(bytes: &[u8], notes: &mut Notes) -> Result<Drawing, Refusal> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let document = (DxfReader::from_reader(Cursor::new(bytes.to_vec())).and_then(DxfReader::read))
        .map_err(|error| Refusal::new(format!("it is damaged, or is no DXF file: {error}")))?;
    let mut reader =
        Reader { document: &document, layers: BTreeMap::new(), missing: BTreeSet::new(), work: 0 };
    for entity in document.model_space_entities() {
        reader.add(entity, Placement::IDENTITY, "0", 0)?;
    }
    if !reader.missing.is_empty() {
        let names: Vec<_> = reader.missing.into_iter().collect();
        notes.warnings.push(format!(
            "these blocks are empty or lie in other files, and were not read: {}",
            some_of(&names)
        ));
    }
    let hidden = document.layers.iter().filter(|layer| layer.flags.frozen || layer.flags.off);
    Ok(Drawing {
        unit: document.header.insertion_units,
        layers: reader.layers,
        hidden: hidden.map(|layer| layer.name.clone()).collect(),
    })
}

/// An affine map of the plane.
#[derive(Clone, Copy)]
struct Placement {
    origin: Point,
    axes: [Point; 2],
}

impl Placement {
    const IDENTITY: Placement = Placement { origin: (0.0, 0.0), axes: [(1.0, 0.0), (0.0, 1.0)] };

    /// An entity's own coordinate system, seen from above. Mirroring in CAD turns its normal down.
    fn of_normal(normal: Vector3) -> Placement {
        if normal.length() == 0.0 {
            return Placement::IDENTITY;
        }
        let frame = Matrix3::arbitrary_axis(normal);
        let axes = [Vector3::UNIT_X, Vector3::UNIT_Y].map(|it| flat(frame.transform_point(it)));
        Placement { origin: (0.0, 0.0), axes }
    }

    fn apply(self, (x, y): Point) -> Point {
        along(along(self.origin, self.axes[0], x), self.axes[1], y)
    }

    /// `inner`, and then this.
    fn around(self, inner: Placement) -> Placement {
        let turn = Placement { origin: (0.0, 0.0), ..self };
        Placement { origin: self.apply(inner.origin), axes: inner.axes.map(|it| turn.apply(it)) }
    }
}

struct Reader<'a> {
    document: &'a CadDocument,
    layers: BTreeMap<String, Vec<Stroke>>,
    missing: BTreeSet<String>,
    work: usize,
}

impl Reader<'_> {
    /// Adds an entity. Inside a block, layer 0 stands for the layer that the block is placed on.
    fn add(
        &mut self,
        entity: &EntityType,
        placement: Placement,
        holder_layer: &str,
        depth: usize,
    ) -> Result<(), Refusal> {
        self.spend(1)?;
        let common = entity.common();
        let layer = if matches!(&*common.layer, "0" | "") { holder_layer } else { &common.layer };
        if common.invisible {
            return Ok(());
        }
        if let EntityType::Insert(insert) = entity {
            return self.add_block(insert, placement, layer, depth);
        }
        let Some((mut stroke, normal)) = stroke_of(entity) else { return Ok(()) };
        self.spend(stroke.points.len())?;
        let placement = placement.around(Placement::of_normal(normal));
        for point in stroke.points.iter_mut().chain(&mut stroke.centre) {
            *point = placement.apply(*point);
            if !(point.0.abs() < FURTHEST && point.1.abs() < FURTHEST) {
                let message = format!("a line on layer {layer} has a coordinate out of all range");
                return Err(Refusal::new(message));
            }
        }
        stroke.points.dedup();
        if stroke.points.len() > 1 {
            self.layers.entry(layer.to_owned()).or_default().push(stroke);
        }
        Ok(())
    }

    fn add_block(
        &mut self,
        insert: &Insert,
        placement: Placement,
        layer: &str,
        depth: usize,
    ) -> Result<(), Refusal> {
        let document = self.document;
        let name = &insert.block_name;
        if depth > BLOCK_DEPTH {
            return Err(Refusal::new(format!("the block {name} holds itself")));
        }
        let Some(block) =
            document.block_records.get(name).filter(|it| !it.entity_handles.is_empty())
        else {
            self.missing.insert(name.clone());
            return Ok(());
        };
        let (sine, cosine) = insert.rotation.sin_cos();
        let turned = Placement {
            origin: flat(insert.insert_point),
            axes: [(cosine, sine), (-sine, cosine)],
        };
        let outer = placement.around(Placement::of_normal(insert.normal)).around(turned);
        let axes = [(insert.x_scale(), 0.0), (0.0, insert.y_scale())];
        for row in 0..insert.row_count.max(1) {
            for column in 0..insert.column_count.max(1) {
                let origin = (
                    f64::from(column) * insert.column_spacing - block.base_point.x * axes[0].0,
                    f64::from(row) * insert.row_spacing - block.base_point.y * axes[1].1,
                );
                self.spend(1)?;
                for entity in document.entities_in_block(name) {
                    self.add(entity, outer.around(Placement { origin, axes }), layer, depth + 1)?;
                }
            }
        }
        Ok(())
    }

    fn spend(&mut self, work: usize) -> Result<(), Refusal> {
        self.work += work;
        if self.work > limits::POINTS {
            let most = grouped(limits::POINTS as f64);
            return Err(Refusal::new(format!("it is over the limit of {most} points"))
                .with("Copy the outline into a drawing of its own."));
        }
        Ok(())
    }
}

fn flat(point: Vector3) -> Point {
    (point.x, point.y)
}

/// An entity that is a line, with the normal of the coordinate system that its points are in.
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "the enum is not ours, and its other cases are all alike here"
)]
fn stroke_of(entity: &EntityType) -> Option<(Stroke, Vector3)> {
    let round = |radius: f64| [(radius, 0.0), (0.0, radius)];
    let straight = |points: Vec<Vector3>, is_closed: bool| {
        let vertices: Vec<_> = points.into_iter().map(|point| (flat(point), 0.0)).collect();
        (curves::bulged(&vertices, is_closed), Vector3::UNIT_Z)
    };
    let mut centre = None;
    let (points, normal) = match entity {
        EntityType::Line(line) => straight(vec![line.start, line.end], false),
        EntityType::Circle(circle) => {
            (curves::arc(flat(circle.center), round(circle.radius), 0.0, TAU), circle.normal)
        }
        EntityType::Arc(arc) => {
            let sweep = curves::sweep(arc.start_angle, arc.end_angle);
            centre = Some(flat(arc.center));
            (curves::arc(flat(arc.center), round(arc.radius), arc.start_angle, sweep), arc.normal)
        }
        EntityType::Ellipse(ellipse) => {
            let major = flat(ellipse.major_axis);
            let ratio = ellipse.minor_axis_ratio.copysign(ellipse.normal.z);
            let axes = [major, along((0.0, 0.0), left_of(major), ratio)];
            let start = ellipse.start_parameter;
            let sweep = curves::sweep(start, ellipse.end_parameter);
            (curves::arc(flat(ellipse.center), axes, start, sweep), Vector3::UNIT_Z)
        }
        EntityType::LwPolyline(line) => {
            let vertices =
                line.vertices.iter().map(|it| ((it.location.x, it.location.y), it.bulge));
            (curves::bulged(&vertices.collect::<Vec<_>>(), line.is_closed), line.normal)
        }
        EntityType::Polyline2D(line) => {
            let vertices = (line.vertices.iter())
                .filter(|it| it.flags.bits() & VertexFlags::SPLINE_CONTROL.bits() == 0)
                .map(|it| (flat(it.location), it.bulge));
            (curves::bulged(&vertices.collect::<Vec<_>>(), line.is_closed()), line.normal)
        }
        EntityType::Polyline(line) => {
            straight(line.vertices.iter().map(|it| it.location).collect(), line.is_closed())
        }
        EntityType::Polyline3D(line) => straight(line.positions(), line.is_closed()),
        EntityType::Spline(spline) => (spline_points(spline), Vector3::UNIT_Z),
        // Text, dimensions, hatches and bodies bound no floor.
        _ => return None,
    };
    Some((Stroke { points, centre }, normal))
}

fn spline_points(spline: &Spline) -> Vec<Point> {
    let flattened = |points: &[Vector3]| points.iter().copied().map(flat).collect::<Vec<_>>();
    let degree = usize::try_from(spline.degree).unwrap_or(0);
    curves::spline(degree, &flattened(&spline.control_points), &spline.weights, &spline.knots)
        .unwrap_or_else(|| curves::through(&flattened(&spline.fit_points), spline.flags.closed))
}
