//! Types: of walls with their layers, and of doors, windows and furniture with their shapes.

use super::{Frame, Writer};
use crate::solid::formats::step::{Id, label, list, real};
use crate::solid::model::{Detail, Operation};
use crate::solid::{Element, ElementKind};

/// The last word of a symbol's name, and the type of sanitary terminal that it makes.
const SANITARY: [(&str, &str); 10] = [
    ("toilet", "TOILETPAN"),
    ("wc", "TOILETPAN"),
    ("basin", "WASHHANDBASIN"),
    ("washbasin", "WASHHANDBASIN"),
    ("shower", "SHOWER"),
    ("bath", "BATH"),
    ("bathtub", "BATH"),
    ("sink", "SINK"),
    ("bidet", "BIDET"),
    ("urinal", "URINAL"),
];
/// Likewise for furniture.
const FURNITURE: [(&str, &str); 10] = [
    ("bed", "BED"),
    ("chair", "CHAIR"),
    ("armchair", "CHAIR"),
    ("table", "TABLE"),
    ("desk", "DESK"),
    ("workstation", "DESK"),
    ("sofa", "SOFA"),
    ("couch", "SOFA"),
    ("bookcase", "SHELF"),
    ("shelf", "SHELF"),
];

pub(super) struct Type {
    entity: Id,
    key: String,
    /// The shape that its occurrences share.
    pub(super) map: Option<Id>,
    layers: Option<Id>,
    pub(super) occurrences: Vec<Id>,
}

/// A type before it is written.
struct Draft {
    class: &'static str,
    name: String,
    /// What else its occurrences must have in common. It is no part of the type's identity.
    variant: String,
    /// The attributes that its class adds.
    rest: String,
}

pub(super) fn sanitary(element: &Element) -> Option<&'static str> {
    predefined(element, &SANITARY)
}

fn predefined(element: &Element, table: &[(&str, &'static str)]) -> Option<&'static str> {
    let Detail::Furniture { symbol, .. } = &element.notes.detail else { return None };
    [symbol, &element.type_name].into_iter().find_map(|name| {
        let last = name.rsplit(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty())?;
        table.iter().find(|(word, _)| word.eq_ignore_ascii_case(last)).map(|&(_, kind)| kind)
    })
}

impl Writer<'_> {
    /// The position of an element's type, which is written if it is new.
    pub(super) fn type_of(&mut self, element: &Element, frame: Frame) -> Option<usize> {
        let Draft { class, name, variant, rest } = self.draft(element)?;
        let likeness = format!("{class}\n{name}\n{variant}");
        if let Some(&known) = self.type_of.get(&likeness) {
            return Some(known);
        }
        let (map, layers) = match element.notes.detail {
            Detail::Wall { faces, .. } => {
                (None, Some(self.layer_set(&element.type_name, faces.1 - faces.0)))
            }
            Detail::None
            | Detail::Filling { .. }
            | Detail::Furniture { .. }
            | Detail::Stair { .. }
            | Detail::Space { .. } => (self.map(element, frame), None),
        };
        let maps = map.map_or("$".to_owned(), |map| list([map]));
        let attributes =
            format!("{},$,$,$,{maps},$,{},{rest}", label(&name), label(&element.type_name));
        let entity = self.out.add_rooted(class, &name, attributes);
        self.types.push(Type {
            entity,
            key: format!("{class}\n{name}"),
            map,
            layers,
            occurrences: Vec::new(),
        });
        self.type_of.insert(likeness, self.types.len() - 1);
        Some(self.types.len() - 1)
    }

    fn draft(&self, element: &Element) -> Option<Draft> {
        let millimetres = |length: f64| (length * self.metres * 1000.0).round();
        let stem = &element.type_name;
        match element.notes.detail {
            Detail::Wall { faces, .. } if element.kind == ElementKind::Wall => Some(Draft {
                class: "IFCWALLTYPE",
                name: format!("{stem} {}", millimetres(faces.1 - faces.0)),
                variant: String::new(),
                rest: if element.notes.is_external { ".SOLIDWALL." } else { ".PARTITIONING." }
                    .into(),
            }),
            Detail::Filling { width, height, depth, operation } => {
                let (hand, operation) = match operation {
                    Operation::Fixed => ("", None),
                    Operation::HingedLeft => (" left", Some("SINGLE_SWING_LEFT")),
                    Operation::HingedRight => (" right", Some("SINGLE_SWING_RIGHT")),
                    Operation::Double => (" double", Some("DOUBLE_DOOR_SINGLE_SWING")),
                    Operation::SlidesLeft => (" to the left", Some("SLIDING_TO_LEFT")),
                    Operation::SlidesRight => (" to the right", Some("SLIDING_TO_RIGHT")),
                };
                let [wide, high, deep] = [width, height, depth].map(millimetres);
                Some(Draft {
                    class: if operation.is_some() { "IFCDOORTYPE" } else { "IFCWINDOWTYPE" },
                    name: format!("{stem} {wide} x {high} x {deep}{hand}"),
                    variant: format!("{:.5?}", [width, height, depth].map(|it| it * self.metres)),
                    rest: operation.map_or(".WINDOW.,.SINGLE_PANEL.,.F.,$".into(), |it| {
                        format!(".DOOR.,.{it}.,.F.,$")
                    }),
                })
            }
            Detail::Furniture { size, is_mirrored, ref symbol } => {
                let hand = if is_mirrored { " mirrored" } else { "" };
                let (class, rest) = match (sanitary(element), predefined(element, &FURNITURE)) {
                    (Some(kind), _) => ("IFCSANITARYTERMINALTYPE", format!(".{kind}.")),
                    (None, kind) => (
                        "IFCFURNITURETYPE",
                        format!(".NOTDEFINED.,.{}.", kind.unwrap_or("USERDEFINED")),
                    ),
                };
                let volume = element.volume() * self.metres.powi(3);
                Some(Draft {
                    class,
                    name: format!(
                        "{stem} {} x {}{hand}",
                        millimetres(size[0]),
                        millimetres(size[1])
                    ),
                    variant: format!(
                        "{symbol} {:.5?} {volume:.5e}",
                        size.map(|it| it * self.metres)
                    ),
                    rest,
                })
            }
            Detail::Wall { .. } | Detail::Stair { .. } | Detail::Space { .. } | Detail::None => {
                None
            }
        }
    }

    /// One layer, of a material that is named for the type of wall.
    fn layer_set(&mut self, name: &str, thickness: f64) -> Id {
        let name = label(name);
        let material = self.out.share(format!("IFCMATERIAL({name},$,$)"));
        let layer = self.out.add(format_args!(
            "IFCMATERIALLAYER({material},{},$,{name},$,$,$)",
            real(thickness * self.metres)
        ));
        self.out.add(format_args!("IFCMATERIALLAYERSET(({layer}),{name},$)"))
    }

    /// Says where the layers of a wall's type lie beside its axis.
    pub(super) fn lay_layers(&mut self, index: usize, kind: usize, product: Id) {
        if let (Some(layers), Detail::Wall { faces, .. }) =
            (self.types[kind].layers, &self.model.elements[index].notes.detail)
        {
            let offset = real(faces.0 * self.metres);
            let usage = self.out.add(format_args!(
                "IFCMATERIALLAYERSETUSAGE({layers},.AXIS2.,.POSITIVE.,{offset},$)"
            ));
            self.out.add_rooted(
                "IFCRELASSOCIATESMATERIAL",
                &self.keys[index],
                format_args!("$,$,({product}),{usage}"),
            );
        }
    }

    pub(super) fn assign_types(&mut self) {
        for Type { entity, key, layers, occurrences, .. } in &self.types {
            self.out.add_rooted(
                "IFCRELDEFINESBYTYPE",
                key,
                format_args!("$,$,{},{entity}", list(occurrences)),
            );
            if let Some(layers) = layers {
                self.out.add_rooted(
                    "IFCRELASSOCIATESMATERIAL",
                    key,
                    format_args!("$,$,({entity}),{layers}"),
                );
            }
        }
    }
}
