//! One piece of the catalogue, in metres. Its solid parts start at the origin, and it faces +Y.

use smol_str::SmolStr;

use super::library::catalogue_program;
use super::properties::{Reader, clauses, one_or_more, unit_of_file, value};
use crate::design::fabric::Part;
use crate::fitout::geometry::{Span, TOUCH};
use crate::program::{Program, StandardBody, StandardObject};
use crate::space::Rect;
use crate::space::polygon::{self, Point, Polygon, between};
use crate::syntax::Node;

/// The free floor before a piece that declares none.
const ACCESS: f64 = 0.6;
/// What a part with no height is taken to have.
const LOW: f64 = 0.75;
/// The numeric properties that say how to place a piece, and are no quantities.
const SETTINGS: [&str; 3] = ["FROM", "STRETCH", "HEIGHT"];

#[derive(Clone, Debug)]
pub(in crate::fitout) struct Model {
    pub(in crate::fitout) name: SmolStr,
    pub(in crate::fitout) kind: SmolStr,
    pub(in crate::fitout) parts: Vec<Part>,
    /// What the parts cover, in as few rectangles as is easy.
    pub(in crate::fitout) blocks: Vec<Block>,
    pub(in crate::fitout) access: Vec<Rect>,
    /// The free floor, lapped a little over the blocks, so that no wall fits between the two.
    pub(in crate::fitout) lapped_access: Vec<Rect>,
    /// The middles of the parts that keep off windows though they are low, as a hob does.
    pub(in crate::fitout) off_windows: Vec<Point>,
    pub(in crate::fitout) outline: Polygon,
    pub(in crate::fitout) width: f64,
    pub(in crate::fitout) depth: f64,
    /// The area of its blocks and its free floor.
    pub(in crate::fitout) size: f64,
    /// Whether its mirror image takes the same floor.
    pub(in crate::fitout) is_symmetric: bool,
    pub(in crate::fitout) preferences: Preferences,
}

/// A solid box that stands on the floor.
#[derive(Clone, Copy, Debug)]
pub(in crate::fitout) struct Block {
    pub(in crate::fitout) rect: Rect,
    pub(in crate::fitout) height: f64,
}

/// Where a piece should stand.
#[derive(Clone, Debug, Default)]
pub(in crate::fitout) struct Preferences {
    pub(in crate::fitout) stands: Stands,
    /// The least area of a room that gets it for its kind.
    pub(in crate::fitout) from: f64,
    /// How much wider it may become, to reach from wall to wall.
    pub(in crate::fitout) stretch: f64,
    /// `window`, `door`, kinds of pieces, and uses of rooms.
    pub(in crate::fitout) near: Vec<SmolStr>,
    pub(in crate::fitout) away: Vec<SmolStr>,
    /// How far a blank wall should be from its front.
    pub(in crate::fitout) view: Option<Span>,
    pub(in crate::fitout) partner: Option<Partner>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::fitout) enum Stands {
    #[default]
    Wall,
    Corner,
    Middle,
    Free,
}

/// The piece that another is turned to.
#[derive(Clone, Debug)]
pub(in crate::fitout) struct Partner {
    pub(in crate::fitout) kind: SmolStr,
    /// Whether it stands at one of the partner's ends, and not before it.
    pub(in crate::fitout) is_beside: bool,
    pub(in crate::fitout) gap: Span,
}

impl Model {
    pub(super) fn read(object: &StandardObject, reader: &mut Reader) -> Option<Model> {
        let declared = value(object, "PIECE").and_then(Node::as_text);
        let mut found = Primitives::default();
        collect(object, reader, &mut found);
        let Primitives { mut parts, mut access, off_windows } = found;
        let name = value(object, "ID").and_then(Node::as_text);
        let bounds = parts.iter().map(footprint).reduce(Rect::union);
        let Some((name, bounds)) = name.zip(bounds) else {
            if declared.is_some() {
                reader.fault(object.span, "a piece needs an ID, and a Primitive that is not FS");
            }
            return None;
        };
        let shifted = |point: Point| between((bounds.x0, bounds.y0), point);
        let width = bounds.width();
        let depth = bounds.height();
        parts.iter_mut().for_each(|part| part.origin = shifted(part.origin));
        for zone in &mut access {
            *zone = Rect::between(shifted((zone.x0, zone.y0)), shifted((zone.x1, zone.y1)));
        }
        if access.is_empty() {
            access.push(Rect::between((0.0, depth), (width, depth + ACCESS)));
        }
        if matches!(object.body, StandardBody::Unit(_)) {
            parts[0].attributes.extend(attributes(object));
        }
        let (blocks, outline) = solid_of(&parts, Rect::between((0.0, 0.0), (width, depth)));
        let solids: Vec<Rect> = blocks.iter().map(|block| block.rect).collect();
        Some(Model {
            name: name.into(),
            kind: declared.map_or_else(|| name.to_lowercase().into(), SmolStr::new),
            size: solids.iter().chain(&access).map(|rect| rect.area()).sum(),
            is_symmetric: off_windows.is_empty()
                && is_symmetric(&solids, width)
                && is_symmetric(&access, width),
            preferences: declared.map(|_| Preferences::read(object, reader)).unwrap_or_default(),
            lapped_access: access.iter().map(|&zone| lapped(zone, &solids)).collect(),
            off_windows: off_windows.into_iter().map(shifted).collect(),
            parts,
            blocks,
            access,
            outline,
            width,
            depth,
        })
    }
}

impl Preferences {
    fn read(object: &StandardObject, reader: &mut Reader) -> Preferences {
        const DEFAULT_GAP: Span = Span::new(0.4, 3.0);
        let get = |name| value(object, name);
        let stands = get("STANDS").and_then(|node| {
            let stands = match node.as_text() {
                Some("wall") => Some(Stands::Wall),
                Some("corner") => Some(Stands::Corner),
                Some("middle") => Some(Stands::Middle),
                Some("free") => Some(Stands::Free),
                _ => None,
            };
            reader.wanted(node, stands, "wall, corner, middle or free")
        });
        let [near, away] = ["NEAR", "AWAY"].map(|name| {
            let thing = |node: &Node| match node.as_text() {
                Some(word @ ("window" | "door")) => Some(word.into()),
                _ => reader.name(node),
            };
            get(name).map(one_or_more).unwrap_or_default().iter().filter_map(thing).collect()
        });
        let gap = get("GAP").and_then(|node| reader.range(node)).unwrap_or(DEFAULT_GAP);
        let partner = get("FACES").or(get("BESIDE")).and_then(|node| reader.name(node));
        Preferences {
            stands: stands.unwrap_or_default(),
            from: get("FROM").and_then(|node| reader.number(node)).unwrap_or_default(),
            stretch: get("STRETCH").and_then(|node| reader.length(node)).unwrap_or_default(),
            near,
            away,
            view: get("VIEW").and_then(|node| reader.range(node)),
            partner: partner.map(|kind| Partner { kind, is_beside: get("FACES").is_none(), gap }),
        }
    }
}

/// The Primitives of an object, sorted into solid parts and free floor.
#[derive(Default)]
struct Primitives {
    parts: Vec<Part>,
    access: Vec<Rect>,
    off_windows: Vec<Point>,
}

fn collect(object: &StandardObject, reader: &Reader, found: &mut Primitives) {
    let (ocs, width, depth) = match &object.body {
        StandardBody::Primitive { ocs, width, depth } => (ocs, width, depth),
        StandardBody::Unit(children) => {
            return children.iter().for_each(|child| collect(child, reader, found));
        }
    };
    let word = |name| value(object, name).and_then(Node::as_text);
    let symbol = word("PARAM").or(word("BLOCK"));
    let own_height = value(object, "HEIGHT").and_then(Node::as_number);
    let of_symbol = |program| height_of(program, symbol?, reader.metres);
    let part = Part {
        symbol: symbol.map(SmolStr::new),
        origin: (ocs.x * reader.metres, ocs.y * reader.metres),
        axes: [ocs.x_axis().unit(), ocs.y_axis().unit()],
        width: width * reader.metres,
        depth: depth * reader.metres,
        height: (own_height.map(|height| height * reader.metres))
            .or_else(|| of_symbol(reader.program))
            .or_else(|| of_symbol(catalogue_program())),
        attributes: attributes(object).collect(),
    };
    if matches!(word("USE"), Some("FS" | "DS")) || value(object, "CLEARANCE").is_some() {
        found.access.push(footprint(&part));
    } else if value(object, "OPENING").is_none() {
        found
            .off_windows
            .extend((word("AWAY") == Some("window")).then(|| footprint(&part).centre()));
        found.parts.push(part);
    }
}

/// The height of a symbol, which is in units of so many metres unless its file says otherwise.
fn height_of(program: &Program, symbol: &str, metres: f64) -> Option<f64> {
    let mut symbols = program.drawings.iter().flat_map(|form| clauses(form.items(), "symbol"));
    let found = symbols.find(|items| items.first().and_then(Node::as_text) == Some(symbol))?;
    let height = clauses(found, "height").next()?.first()?;
    let unit = unit_of_file(program, height.span.file);
    Some(height.as_number()? * unit.map_or(metres, |unit| unit.metres()))
}

fn attributes(object: &StandardObject) -> impl Iterator<Item = (SmolStr, f64)> {
    object.properties.iter().filter_map(|property| {
        let name = property.name.as_text().filter(|name| !SETTINGS.contains(name))?;
        Some((name.into(), property.value.as_number()?))
    })
}

fn footprint(part: &Part) -> Rect {
    let corner = polygon::along(part.origin, part.axes[0], part.width);
    Rect::between(part.origin, polygon::along(corner, part.axes[1], part.depth))
}

/// The blocks and the outline of parts. Parts that do not hang together take all of their bounds.
fn solid_of(parts: &[Part], bounds: Rect) -> (Vec<Block>, Polygon) {
    let mut blocks: Vec<Block> = Vec::new();
    for (rect, height) in parts.iter().map(|it| (footprint(it), it.height.unwrap_or(LOW))) {
        // A part that makes a rectangle with the last block, and is as high, joins it.
        match blocks.last_mut() {
            Some(Block { rect: last, height: last_height })
                if *last_height == height
                    && (last.union(rect).area() - last.area() - rect.area()).abs() < TOUCH =>
            {
                *last = last.union(rect);
            }
            _ => blocks.push(Block { rect, height }),
        }
    }
    let shapes: Vec<Polygon> = blocks.iter().map(|block| Polygon::of_rect(block.rect)).collect();
    match &polygon::union(&shapes)[..] {
        [whole] if whole.rings.len() == 1 => (blocks, whole.clone()),
        _ => {
            let height = blocks.iter().map(|block| block.height).fold(0.0, f64::max);
            (vec![Block { rect: bounds, height }], Polygon::of_rect(bounds))
        }
    }
}

fn lapped(zone: Rect, blocks: &[Rect]) -> Rect {
    const LAP: f64 = 2.0 * TOUCH;
    let sides = [
        Rect { x0: zone.x0 - LAP, ..zone },
        Rect { x1: zone.x1 + LAP, ..zone },
        Rect { y0: zone.y0 - LAP, ..zone },
        Rect { y1: zone.y1 + LAP, ..zone },
    ];
    let laps = |side: &Rect| {
        let mut shared = blocks.iter().filter_map(|block| block.intersection(*side));
        shared.any(|it| it.width().min(it.height()) > TOUCH)
    };
    sides.into_iter().filter(laps).fold(zone, Rect::union)
}

fn is_symmetric(rects: &[Rect], width: f64) -> bool {
    let mirrors = |a: &Rect, b: &Rect| {
        let offsets = [a.x0 + b.x1 - width, a.x1 + b.x0 - width, a.y0 - b.y0, a.y1 - b.y1];
        offsets.iter().all(|offset| offset.abs() < TOUCH)
    };
    rects.iter().all(|a| rects.iter().any(|b| mirrors(a, b)))
}
