//! The common property sets, the base quantities, and the user's own attributes.

use std::collections::BTreeMap;

use super::{Writer, types};
use crate::solid::formats::step::{Id, label, list, real};
use crate::solid::geometry::Face;
use crate::solid::model::Detail;
use crate::solid::{Element, ElementKind};

fn property(name: &str, kind: &str, value: &str) -> String {
    format!("IFCPROPERTYSINGLEVALUE({},$,IFC{kind}({value}),$)", label(name))
}

fn truth(name: &str, value: bool) -> String {
    property(name, "BOOLEAN", if value { ".T." } else { ".F." })
}

impl Writer<'_> {
    pub(super) fn describe_building(&mut self, product: Id) {
        let storeys = property("NumberOfStoreys", "INTEGER", &self.model.levels.len().to_string());
        self.define("", product, "Pset_BuildingCommon", vec![storeys]);
    }

    pub(super) fn describe_storey(&mut self, level: usize, product: Id) {
        let name = &self.model.levels[level].name;
        self.define(
            name,
            product,
            "Pset_BuildingStoreyCommon",
            vec![property("Reference", "IDENTIFIER", &label(name))],
        );
    }

    pub(super) fn describe(&mut self, index: usize, product: Id) {
        let element = &self.model.elements[index];
        let key = self.keys[index].clone();
        let class = match element.kind {
            ElementKind::Slab => Some("Slab"),
            ElementKind::Floor => Some("Covering"),
            ElementKind::Wall => Some("Wall"),
            ElementKind::Door => Some("Door"),
            ElementKind::Window => Some("Window"),
            ElementKind::Stair => Some("Stair"),
            ElementKind::Space => Some("Space"),
            ElementKind::Column => Some("Column"),
            ElementKind::Railing => Some("Railing"),
            ElementKind::Furniture if types::sanitary(element).is_some() => {
                Some("SanitaryTerminalType")
            }
            ElementKind::Furniture => Some("FurnitureType"),
            ElementKind::Solid | ElementKind::Opening => None,
        };
        if let Some(class) = class {
            self.define(&key, product, &format!("Pset_{class}Common"), self.common(element));
            self.define(
                &key,
                product,
                &format!("Qto_{class}BaseQuantities"),
                self.quantities(element),
            );
        }
        let by_name: BTreeMap<_, _> = element.notes.attributes.iter().rev().cloned().collect();
        let values = by_name.iter().map(|(name, value)| property(name, "REAL", &real(*value)));
        self.define(&key, product, "GCAD_Attributes", values.collect());
    }

    fn common(&self, element: &Element) -> Vec<String> {
        let length =
            |name, value: f64| property(name, "POSITIVELENGTHMEASURE", &real(value * self.metres));
        let count = |name, value: u32| property(name, "COUNTMEASURE", &format!("{value}."));
        let mut properties = vec![property("Reference", "IDENTIFIER", &label(&element.type_name))];
        if element.kind != ElementKind::Furniture {
            properties.push(truth("IsExternal", element.notes.is_external));
        }
        match element.notes.detail {
            Detail::Wall { height, .. } if element.kind == ElementKind::Railing => {
                properties.push(length("Height", height))
            }
            Detail::Stair { risers, riser, going, .. } => {
                properties.extend([
                    count("NumberOfRiser", risers),
                    length("RiserHeight", riser),
                    length("TreadLength", going),
                ]);
            }
            Detail::Furniture { size, .. } if types::sanitary(element).is_none() => {
                let sides =
                    ["NominalLength", "NominalDepth", "NominalHeight"].into_iter().zip(size);
                properties.extend(
                    sides
                        .filter(|side| side.1 * self.metres > 1e-6)
                        .map(|(name, side)| length(name, side)),
                );
            }
            Detail::None
            | Detail::Wall { .. }
            | Detail::Filling { .. }
            | Detail::Furniture { .. }
            | Detail::Space { .. } => {}
        }
        properties
    }

    fn quantities(&self, element: &Element) -> Vec<String> {
        let quantity = |power: usize, name: &str, value: f64| {
            let kind = ["LENGTH", "AREA", "VOLUME"][power - 1];
            format!(
                "IFCQUANTITY{kind}('{name}',$,$,{},$)",
                real(value * self.metres.powi(power as i32))
            )
        };
        let base = || element.prism.iter().flat_map(|prism| &prism.base);
        let area = base().map(Face::area).sum();
        let rise = element.prism.as_ref().map_or(0.0, |prism| prism.height);
        let volume = || quantity(3, "NetVolume", element.volume());
        match (element.kind, &element.notes.detail) {
            (ElementKind::Railing, &Detail::Wall { length, .. }) => {
                vec![quantity(1, "Length", length)]
            }
            (_, &Detail::Wall { length, height, faces, .. }) => vec![
                quantity(1, "Length", length),
                quantity(1, "Width", faces.1 - faces.0),
                quantity(1, "Height", height),
                volume(),
            ],
            (_, &Detail::Filling { width, height, .. }) => {
                vec![
                    quantity(1, "Width", width),
                    quantity(1, "Height", height),
                    quantity(2, "Area", width * height),
                ]
            }
            (_, &Detail::Space { gross_area, .. }) => vec![
                quantity(1, "Height", rise),
                quantity(1, "NetPerimeter", base().map(Face::perimeter).sum()),
                quantity(2, "GrossFloorArea", gross_area),
                quantity(2, "NetFloorArea", area),
                volume(),
            ],
            (ElementKind::Slab, _) => {
                vec![quantity(1, "Width", rise), quantity(2, "NetArea", area), volume()]
            }
            (ElementKind::Floor, _) => {
                vec![quantity(1, "Width", rise), quantity(2, "NetArea", area)]
            }
            (ElementKind::Column, _) => {
                vec![quantity(1, "Length", rise), quantity(2, "CrossSectionArea", area), volume()]
            }
            _ => Vec::new(),
        }
    }

    /// Gives a product a set of properties or of quantities, unless that is empty.
    fn define(&mut self, key: &str, product: Id, name: &str, members: Vec<String>) {
        if members.is_empty() {
            return;
        }
        let members = list(members.iter().map(|member| self.out.add(member)));
        let key = format!("{key}\n{name}");
        let set = if name.starts_with("Qto") {
            // QTY001 fixes the method of measurement.
            self.out.add_rooted(
                "IFCELEMENTQUANTITY",
                &key,
                format_args!("'{name}',$,'BaseQuantities',{members}"),
            )
        } else {
            self.out.add_rooted("IFCPROPERTYSET", &key, format_args!("'{name}',$,{members}"))
        };
        self.out.add_rooted(
            "IFCRELDEFINESBYPROPERTIES",
            &key,
            format_args!("$,$,({product}),{set}"),
        );
    }
}
