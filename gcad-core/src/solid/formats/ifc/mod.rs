//! IFC4: a project, a site and a building, with storeys that hold the elements.
//!
//! Besides the schema it follows buildingSMART's normative rules, which comments cite by their codes.

mod geometry;
mod properties;
mod relations;
mod types;

use rustc_hash::FxHashMap;

use self::types::Type;
use super::step::{Entities, Id, label, list, real};
use crate::drawing::Pose;
use crate::solid::model::Detail;
use crate::solid::{Element, ElementKind, Model};

struct Writer<'a> {
    model: &'a Model,
    out: Entities,
    metres: f64,
    context: Id,
    /// For each element, what its global ids are made from.
    keys: Vec<String>,
    /// For each element so far.
    products: FxHashMap<usize, Placed>,
    types: Vec<Type>,
    /// The position in `types` of each shape.
    type_of: FxHashMap<String, usize>,
}

/// A product that has been written.
#[derive(Clone, Copy)]
struct Placed {
    product: Id,
    placement: Id,
    frame: Frame,
}

/// A right-handed frame in plan, at a height in the model.
#[derive(Clone, Copy)]
struct Frame {
    pose: Pose,
    height: f64,
}

const GROUND: Frame = Frame { pose: Pose::WORLD, height: 0.0 };

pub(super) fn write(model: &Model) -> String {
    let mut out = Entities::new(model.identity);
    let context = context(&mut out, model);
    let mut writer = Writer {
        model,
        out,
        metres: model.metres_per_unit,
        context,
        keys: keys(model),
        products: FxHashMap::default(),
        types: Vec::new(),
        type_of: FxHashMap::default(),
    };
    writer.project();
    // Openings that are cut from their walls, and walls with an axis and layers, are beyond the Reference View.
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');\n\
         FILE_NAME({},'1970-01-01T00:00:00',(''),(''),'G-CAD','G-CAD - gcad - {}','');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\n\
         DATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        label(&model.title),
        env!("CARGO_PKG_VERSION"),
        writer.out.text
    )
}

/// The geometric context. A building at survey coordinates keeps its own, and gets a map conversion.
fn context(out: &mut Entities, model: &Model) -> Id {
    let origin = out.share("IFCCARTESIANPOINT((0.,0.,0.))".into());
    let world = out.share(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
    let Pose { origin: (east, north), axes: [along, across] } = model.placement;
    let true_north = if model.is_far() { [along.1, across.1] } else { [0.0, 1.0] };
    let true_north = out.add(format_args!("IFCDIRECTION({})", list(true_north.map(real))));
    let context = out.add(format_args!(
        "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{world},{true_north})"
    ));
    if model.is_far() {
        let metre = out.share("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)".into());
        let system = out.add(format_args!(
            "IFCPROJECTEDCRS('Unknown','The coordinates of the source',$,$,$,$,{metre})"
        ));
        let [east, north] = [east, north].map(|value| real(value * model.metres_per_unit));
        let [abscissa, ordinate] = [along.0, along.1].map(real);
        out.add(format_args!(
            "IFCMAPCONVERSION({context},{system},{east},{north},0.,{abscissa},{ordinate},1.)"
        ));
    }
    context
}

/// Each element is known by its storey, its kind and its own key, and by its place if that is shared.
fn keys(model: &Model) -> Vec<String> {
    let key = |element: &Element| {
        format!(
            "{}\n{}\n{}",
            model.levels[element.level].name,
            element.kind.name(),
            element.notes.key
        )
    };
    let keys: Vec<String> = model.elements.iter().map(key).collect();
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    keys.iter().for_each(|key| *counts.entry(key).or_default() += 1);
    let placed = |(key, element): (&String, &Element)| {
        // The odd offset keeps the edge between two centimetres away from round numbers.
        let [x, y] = <[f64; 2]>::from(element.notes.place)
            .map(|it| (it * model.metres_per_unit * 100.0 + 0.382).floor() as i64);
        if counts[key.as_str()] > 1 { format!("{key}\n{x} {y}") } else { key.clone() }
    };
    keys.iter().zip(&model.elements).map(placed).collect()
}

impl Writer<'_> {
    fn project(&mut self) {
        let model = self.model;
        let context = self.context;
        let title = label(&model.title);
        let units = [
            ("LENGTH", "METRE"),
            ("AREA", "SQUARE_METRE"),
            ("VOLUME", "CUBIC_METRE"),
            ("PLANEANGLE", "RADIAN"),
        ]
        .map(|(kind, unit)| self.out.share(format!("IFCSIUNIT(*,.{kind}UNIT.,$,.{unit}.)")));
        let units = self.out.add(format_args!("IFCUNITASSIGNMENT({})", list(units)));
        let project = self.out.add_rooted(
            "IFCPROJECT",
            "",
            format_args!("{title},$,$,$,$,({context}),{units}"),
        );
        let world = self.axes(GROUND);
        let ground = self.out.add(format_args!("IFCLOCALPLACEMENT($,{world})"));
        let site = self.out.add_rooted(
            "IFCSITE",
            "",
            format_args!("'Site',$,$,{ground},$,$,.ELEMENT.,$,$,$,$,$"),
        );
        let pose = if model.is_far() { Pose::WORLD } else { model.placement };
        let plot = self.placement(ground, GROUND, Frame { pose, height: 0.0 });
        let building = self.out.add_rooted(
            "IFCBUILDING",
            "",
            format_args!("{title},$,$,{plot},$,$,.ELEMENT.,$,$,$"),
        );
        self.describe_building(building);
        let storeys: Vec<_> =
            (0..model.levels.len()).map(|level| self.storey(level, plot)).collect();
        self.aggregate("project", project, &[site]);
        self.aggregate("site", site, &[building]);
        self.aggregate("building", building, &storeys);
        self.assign_types();
    }

    fn storey(&mut self, level: usize, plot: Id) -> Id {
        let model = self.model;
        let name = &model.levels[level].name;
        let height = model.levels[level].elevation;
        let frame = Frame { pose: Pose::WORLD, height };
        let placement = self.placement(plot, GROUND, frame);
        let attributes =
            format!("{},$,$,{placement},$,$,.ELEMENT.,{}", label(name), real(height * self.metres));
        let product = self.out.add_rooted("IFCBUILDINGSTOREY", name, attributes);
        self.describe_storey(level, product);
        let storey = Placed { product, placement, frame };
        let members: Vec<usize> = (0..model.elements.len())
            .filter(|&index| model.elements[index].level == level)
            .collect();
        let mut spaces = Vec::new();
        let mut contents = Vec::new();
        for &index in &members {
            let placed = self.product(index, storey);
            self.products.insert(index, placed);
            self.describe(index, placed.product);
            match model.elements[index].kind {
                ElementKind::Space => spaces.push(placed.product),
                ElementKind::Opening => {}
                ElementKind::Slab
                | ElementKind::Floor
                | ElementKind::Wall
                | ElementKind::Door
                | ElementKind::Window
                | ElementKind::Stair
                | ElementKind::Furniture
                | ElementKind::Solid
                | ElementKind::Column
                | ElementKind::Railing => contents.push(placed.product),
            }
        }
        self.relate(&members);
        self.aggregate(&format!("storey\n{name}"), product, &spaces);
        if !contents.is_empty() {
            self.out.add_rooted(
                "IFCRELCONTAINEDINSPATIALSTRUCTURE",
                name,
                format_args!("$,$,{},{product}", list(contents)),
            );
        }
        product
    }

    fn aggregate(&mut self, key: &str, whole: Id, parts: &[Id]) {
        if !parts.is_empty() {
            self.out.add_rooted(
                "IFCRELAGGREGATES",
                key,
                format_args!("$,$,{whole},{}", list(parts)),
            );
        }
    }

    fn product(&mut self, index: usize, storey: Placed) -> Placed {
        let element = &self.model.elements[index];
        let notes = &element.notes;
        let parent =
            element.host.and_then(|host| self.products.get(&host).copied()).unwrap_or(storey);
        let frame = Frame {
            pose: notes.pose.unwrap_or(Pose::WORLD),
            height: storey.frame.height + notes.lift,
        };
        let placement = self.placement(parent.placement, parent.frame, frame);
        let kind = self.type_of(element, frame);
        let shape = self.shape(element, frame, kind.and_then(|kind| self.types[kind].map));
        let name = label(&element.name);
        let type_name = label(&element.type_name);
        // What a type says, its occurrences leave out (OJT001, BLT001).
        let (class, rest) = match (element.kind, &notes.detail) {
            (ElementKind::Door | ElementKind::Window, &Detail::Filling { width, height, .. }) => {
                let class = if element.kind == ElementKind::Door { "IFCDOOR" } else { "IFCWINDOW" };
                (
                    class,
                    format!("$,{},{},$,$,$", real(height * self.metres), real(width * self.metres)),
                )
            }
            (ElementKind::Slab, _) => ("IFCSLAB", "$,.FLOOR.".into()),
            (ElementKind::Floor, _) => ("IFCCOVERING", "$,.FLOORING.".into()),
            (ElementKind::Wall, _) => ("IFCWALL", "$,$".into()),
            (ElementKind::Column, _) => ("IFCCOLUMN", "$,.COLUMN.".into()),
            (ElementKind::Railing, _) => ("IFCRAILING", "$,.GUARDRAIL.".into()),
            (ElementKind::Stair, Detail::Stair { turns_back: true, .. }) => {
                ("IFCSTAIR", "$,.HALF_TURN_STAIR.".into())
            }
            (ElementKind::Stair, _) => ("IFCSTAIR", "$,.STRAIGHT_RUN_STAIR.".into()),
            (ElementKind::Furniture, _) if types::sanitary(element).is_some() => {
                ("IFCSANITARYTERMINAL", "$,$".into())
            }
            (ElementKind::Furniture, _) => ("IFCFURNITURE", "$,$".into()),
            (ElementKind::Solid | ElementKind::Door | ElementKind::Window, _) => {
                ("IFCBUILDINGELEMENTPROXY", "$,$".into())
            }
            (ElementKind::Space, _) => (
                "IFCSPACE",
                format!(
                    "{name},.ELEMENT.,.{}TERNAL.,$",
                    if notes.is_external { "EX" } else { "IN" }
                ),
            ),
            (ElementKind::Opening, _) => ("IFCOPENINGELEMENT", "$,.OPENING.".into()),
        };
        let attributes = format!("{name},$,{type_name},{placement},{shape},{rest}");
        let product = self.out.add_rooted(class, &self.keys[index], attributes);
        if let Some(kind) = kind {
            self.types[kind].occurrences.push(product);
            self.lay_layers(index, kind, product);
        }
        Placed { product, placement, frame }
    }
}
