//! The outline of a floor, from a DXF file.
//!
//! `dxf` flattens the file into lines, `linework` finds the shapes that they close, `choice` picks
//! the outline and its holes, and `scale` decides the unit. The rings are then put into metres and
//! simplified.

mod choice;
mod curves;
mod dxf;
mod linework;
mod scale;

use smol_str::SmolStr;

use super::words::Words;
use super::{Notes, Options, Refusal, area_text, figure, names};
use crate::space::LengthUnit;
use crate::space::polygon::{self, Point, Polygon, Ring, Segment};
use crate::text::counted;

/// Points within this many metres of a straight side are dropped, which thins out small curves.
const FLATNESS: f64 = 0.003;
/// A cut into the outline that is narrower than this, in metres, and longer than three times that, is a
/// partition that was drawn in one line with the outer wall.
const SLOT_WIDTH: f64 = 0.3;
/// A line this near to the outline, in metres, may mark the entrance: it is drawn within the wall.
const ENTRANCE_REACH: f64 = 0.6;
/// In metres, from a narrow door to a wide pair. A line of another length marks something else.
const ENTRANCE_WIDTHS: std::ops::RangeInclusive<f64> = 0.7..=4.0;

/// What is given of a floor, in metres.
#[derive(Clone, Debug)]
pub(super) struct Site {
    /// The unit that the brief is to be written in.
    pub(super) unit: LengthUnit,
    pub(super) outline: Polygon,
    pub(super) obstacles: Vec<(SmolStr, Polygon)>,
    pub(super) entrance: Option<Segment>,
}

impl Site {
    /// The area that rooms and partitions can take.
    pub(super) fn area(&self) -> f64 {
        self.outline.area() - self.obstacles.iter().map(|(_, it)| it.area()).sum::<f64>()
    }
}

/// Reads a drawing. `wanted` is the area of the rooms that are to go into it, in square metres.
pub(super) fn read(
    bytes: &[u8],
    options: &Options,
    wanted: Option<f64>,
    notes: &mut Notes,
) -> Result<Site, Refusal> {
    let drawing = dxf::read(bytes, notes)?;
    let chosen = choice::choose(&drawing, options, notes)?;
    let scale = scale::decide(&chosen.outline.polygon, drawing.unit, options.units, wanted, notes)?;
    let in_metres = |(x, y): Point| (x * scale.metres, y * scale.metres);
    let converted = |shape: &choice::Shape| {
        Polygon::inside(simplified(&shape.polygon.mapped(in_metres).rings[0]))
    };

    let outline = without_slots(converted(&chosen.outline), notes);
    if outline.rings[0].len() < 3 {
        return Err(Refusal::new(format!("the outline has no area in {}", scale.name))
            .with("Say what one unit of the drawing is, with --units mm, cm, m, in or ft."));
    }
    let mut obstacles = Vec::new();
    for hole in &chosen.holes {
        let name = if choice::is_obstacle_layer(&hole.layer) { &hole.layer } else { "hole" };
        obstacles.push((names::symbol(name, "hole").into(), converted(hole)));
    }
    obstacles.retain(|(_, obstacle): &(_, Polygon)| obstacle.rings[0].len() > 2);
    let marks =
        drawing.layers.iter().filter(|(name, _)| Words::of(name).has("entrance entry eingang"));
    let entrance = (marks.flat_map(|(_, strokes)| strokes))
        .filter_map(|stroke| Segment::try_from(&stroke.points[..]).ok())
        .find_map(|line| on_outline(line.map(in_metres), &outline));

    let site = Site { unit: scale.shown, outline, obstacles, entrance };
    notes.facts.push(describe(&site, &chosen.outline.layer, scale.name));
    Ok(site)
}

fn describe(site: &Site, layer: &str, drawn_in: &str) -> String {
    let [width, depth] = choice::size(&site.outline).map(|side| figure(side / site.unit.metres()));
    let mut text = format!(
        "the outline is on layer {layer}, with the unit {drawn_in}: {width} by {depth} {}, {}, {}",
        site.unit.name(),
        area_text(site.outline.area(), site.unit),
        counted(site.outline.rings[0].len(), "corner"),
    );
    if !site.obstacles.is_empty() {
        text += &format!(", {}", counted(site.obstacles.len(), "obstacle"));
    }
    if site.entrance.is_some() {
        text += ", an entrance";
    }
    text
}

/// The outline with the partitions that stand in it taken out: grown and shrunk back, it has no slots.
fn without_slots(outline: Polygon, notes: &mut Notes) -> Polygon {
    let mut pieces = vec![outline.clone()];
    let closed = polygon::grown(&polygon::grown(&pieces, SLOT_WIDTH / 2.0), -SLOT_WIDTH / 2.0);
    let mut slots = polygon::difference(&closed, &pieces);
    slots.retain(|slot| {
        // A slot is long, and thicker than the slivers that growing and shrinking leave.
        slot.perimeter() > 6.0 * SLOT_WIDTH && slot.area() > 5.0 * FLATNESS * slot.perimeter()
    });
    let count = slots.len();
    pieces.extend(slots);
    match &polygon::union(&pieces)[..] {
        [whole] if count > 0 => {
            notes.facts.push(format!(
                "left out {} that cut into the outline",
                counted(count, "partition")
            ));
            Polygon::inside(simplified(&whole.rings[0]))
        }
        _ => outline,
    }
}

/// A line moved onto the side of the outline that it runs along.
fn on_outline(line: Segment, outline: &Polygon) -> Option<Segment> {
    let distance = |side: &Segment| {
        line.iter().map(|&end| polygon::distance_to(*side, end)).fold(0.0, f64::max)
    };
    let side = outline.sides().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let moved = line.map(|end| polygon::nearest_on(side, end));
    (distance(&side) <= ENTRANCE_REACH && ENTRANCE_WIDTHS.contains(&polygon::length(moved)))
        .then_some(moved)
}

/// A ring from its lowest corner on, thinned by the method of Douglas and Peucker: a stretch is
/// split at its point furthest from the chord, until none is further than [`FLATNESS`].
fn simplified(ring: &[Point]) -> Ring {
    let mut points = ring.to_vec();
    let rank = |(x, y): Point| [y, x].map(|value| (value / FLATNESS).round() as i64);
    let lowest = (0..points.len()).min_by_key(|&index| rank(points[index]));
    points.rotate_left(lowest.unwrap_or(0));
    points.extend(points.first().copied());
    let mut kept = Ring::new();
    let mut stretches = vec![(0, points.len().saturating_sub(1))];
    while let Some((from, to)) = stretches.pop() {
        let offset = |index: usize| polygon::distance_to([points[from], points[to]], points[index]);
        match (from + 1..to).max_by(|&a, &b| offset(a).total_cmp(&offset(b))) {
            Some(furthest) if offset(furthest) > FLATNESS => {
                stretches.extend([(furthest, to), (from, furthest)]);
            }
            Some(_) | None => kept.extend(points.get(from)),
        }
    }
    // A split may fall in the middle of a side that is parallel to the chord.
    polygon::straightened(kept, FLATNESS / 10.0)
}
