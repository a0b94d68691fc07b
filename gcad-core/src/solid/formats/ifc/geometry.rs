//! Placements and shapes. Each shape is written in its element's own frame.

use super::{Frame, GROUND, Writer};
use crate::drawing::{Colour, Point, Pose};
use crate::solid::formats::mesh_of;
use crate::solid::formats::step::{Id, list, real};
use crate::solid::geometry::{Cell, Face, Vector};
use crate::solid::model::{Detail, GLASS, colour_of};
use crate::solid::{Element, ElementKind};

impl Writer<'_> {
    pub(super) fn point(&mut self, coordinates: &[f64]) -> Id {
        let coordinates = list(coordinates.iter().map(|value| real(value * self.metres)));
        self.out.share(format!("IFCCARTESIANPOINT({coordinates})"))
    }

    pub(super) fn up(&mut self) -> Id {
        self.out.share("IFCDIRECTION((0.,0.,1.))".into())
    }

    pub(super) fn axes(&mut self, Frame { pose, height }: Frame) -> Id {
        let origin = self.point(&[pose.origin.0, pose.origin.1, height]);
        let along = list([pose.axes[0].0, pose.axes[0].1, 0.0].map(real));
        if along == "(1.,0.,0.)" {
            return self.out.share(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
        }
        let up = self.up();
        let along = self.out.share(format!("IFCDIRECTION({along})"));
        self.out.share(format!("IFCAXIS2PLACEMENT3D({origin},{up},{along})"))
    }

    /// The placement of a frame, relative to that of another.
    pub(super) fn placement(&mut self, parent: Id, outer: Frame, inner: Frame) -> Id {
        let axes = self.axes(Frame {
            pose: outer.pose.relative(inner.pose),
            height: inner.height - outer.height,
        });
        self.out.add(format_args!("IFCLOCALPLACEMENT({parent},{axes})"))
    }

    pub(super) fn polyline(&mut self, points: impl IntoIterator<Item = Point>) -> Id {
        let points: Vec<Id> = points.into_iter().map(|(x, y)| self.point(&[x, y])).collect();
        self.out.add(format_args!("IFCPOLYLINE({})", list(points)))
    }

    fn representation(&mut self, name: &str, kind: &str, items: &[Id]) -> Id {
        let view = if name == "Axis" { "GRAPH" } else { "MODEL" };
        let context = self.context;
        let context = self.out.share(format!("IFCGEOMETRICREPRESENTATIONSUBCONTEXT('{name}','Model',*,*,*,*,{context},$,.{view}_VIEW.,$)"));
        self.out.add(format_args!(
            "IFCSHAPEREPRESENTATION({context},'{name}','{kind}',{})",
            list(items)
        ))
    }

    /// A reference to an element's shape, or `$` if it has none. `map` is the shape of its type.
    pub(super) fn shape(&mut self, element: &Element, frame: Frame, map: Option<Id>) -> String {
        let body = match map {
            Some(map) => {
                let origin = self.point(&[0.0; 3]);
                let unmoved = self
                    .out
                    .share(format!("IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{origin},$,$)"));
                let item = self.out.add(format_args!("IFCMAPPEDITEM({map},{unmoved})"));
                Some(self.representation("Body", "MappedRepresentation", &[item]))
            }
            None => self.body(element, frame),
        };
        let Some(body) = body else { return "$".into() };
        let mut shapes = vec![body];
        if let (ElementKind::Wall, &Detail::Wall { length, .. }) =
            (element.kind, &element.notes.detail)
        {
            let axis = self.polyline([(0.0, 0.0), (length, 0.0)]);
            shapes.push(self.representation("Axis", "Curve2D", &[axis]));
        }
        self.out.add(format_args!("IFCPRODUCTDEFINITIONSHAPE($,$,{})", list(shapes))).to_string()
    }

    /// An element's body as a shape that others can share.
    pub(super) fn map(&mut self, element: &Element, frame: Frame) -> Option<Id> {
        let body = self.body(element, frame)?;
        let origin = self.axes(GROUND);
        Some(self.out.add(format_args!("IFCREPRESENTATIONMAP({origin},{body})")))
    }

    fn body(&mut self, element: &Element, frame: Frame) -> Option<Id> {
        let is_void = matches!(element.kind, ElementKind::Space | ElementKind::Opening);
        let colour = element.cells.first().map(colour_of).filter(|_| !is_void);
        let (kind, items): (_, Vec<_>) = match &element.prism {
            Some(prism) => (
                "SweptSolid",
                prism
                    .base
                    .iter()
                    .map(|base| self.extrusion(base, prism.height, frame, colour))
                    .collect(),
            ),
            None => {
                let cells = element.cells.iter().filter(|cell| cell.form.rank() > 1);
                ("Tessellation", cells.map(|cell| self.triangles(cell, frame)).collect())
            }
        };
        (!items.is_empty()).then(|| self.representation("Body", kind, &items))
    }

    fn extrusion(&mut self, base: &Face, height: f64, frame: Frame, colour: Option<Colour>) -> Id {
        let closed = |ring: &Vec<Vector>| {
            self.polyline(
                ring.iter().chain(ring.first()).map(|point| frame.pose.local((point[0], point[1]))),
            )
        };
        let curves: Vec<Id> = base.rings.iter().map(closed).collect();
        let profile = self.out.add(match &curves[..] {
            [outline, holes @ ..] if !holes.is_empty() => {
                format!("IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{outline},{})", list(holes))
            }
            _ => format!("IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{})", curves[0]),
        });
        let axes =
            self.axes(Frame { pose: Pose::WORLD, height: base.bounds().low[2] - frame.height });
        let up = self.up();
        let solid = self.out.add(format_args!(
            "IFCEXTRUDEDAREASOLID({profile},{axes},{up},{})",
            real(height * self.metres)
        ));
        colour.map_or(solid, |colour| self.painted(solid, colour))
    }

    fn triangles(&mut self, cell: &Cell, frame: Frame) -> Id {
        let mesh = mesh_of(&cell.form);
        let points = mesh.vertices.iter().map(|&Vector([x, y, z])| {
            let (x, y) = frame.pose.local((x, y));
            list([x, y, z - frame.height].map(|value| real(value * self.metres)))
        });
        let points = self.out.add(format_args!("IFCCARTESIANPOINTLIST3D({})", list(points)));
        let triangles = list(mesh.triangles.iter().map(|corners| list(corners.map(|at| at + 1))));
        let closed = if cell.form.rank() == 3 { ".T." } else { ".F." };
        let item =
            self.out.add(format_args!("IFCTRIANGULATEDFACESET({points},$,{closed},{triangles},$)"));
        self.painted(item, colour_of(cell))
    }

    fn painted(&mut self, item: Id, colour: Colour) -> Id {
        let channels = [colour.0, colour.1, colour.2].map(|value| real(f64::from(value) / 255.0));
        let rgb = self.out.share(format!("IFCCOLOURRGB($,{})", channels.join(",")));
        let transparency = if colour == GLASS { "0.6" } else { "0." };
        let shading = self.out.share(format!("IFCSURFACESTYLESHADING({rgb},{transparency})"));
        let style = self.out.share(format!("IFCSURFACESTYLE('{colour}',.BOTH.,({shading}))"));
        self.out.add(format_args!("IFCSTYLEDITEM({item},({style}),$)"));
        item
    }
}
