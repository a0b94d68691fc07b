//! Which closed shape of a drawing is the outline, and which are its holes.
//!
//! Each layer's lines are traced into closed shapes. Thin bands, duplicates and the shapes on
//! layers of furniture or notes are set aside. The largest that is left is the outline, unless
//! another on its layer lies a wall's thickness inside it, which is then the inner face of that
//! wall. If a *rival* could be meant as well, such as a second plan or the building inside a
//! sheet's frame, nothing is guessed: the user gets a numbered list. Shapes inside the outline
//! become holes, unless they cover so much that they must be rooms.
//!
//! The drawing's unit is not known yet, so every test is a ratio. The ratios were chosen by eye.

use std::collections::BTreeSet;

use super::dxf::{Drawing, Stroke};
use super::linework;
use crate::import::words::Words;
use crate::import::{Notes, Options, Refusal, figure, some_of};
use crate::limits::import as limits;
use crate::space::polygon::{self, Point, Polygon};
use crate::text::counted;

/// Words in the names of layers, in a few languages. `*` stands for more letters.
const OUTLINE_LAYERS: &str = "outline boundary footprint perimeter envelope umriss kontur contour*";
const OBSTACLE_LAYERS: &str = "obstacle column col pillar core shaft court* atrium void hole patio \
    lift elevator riser *stutze* *schacht* kern poteau* pilar*";
const FRAME_LAYERS: &str = "frame border sheet title* ttlb paper *rahmen *rand cartouche cadre \
    viewport site plot parcel property lot";
/// Layers whose shapes are neither outline nor obstacle, unless the user names them.
const CONTENT_LAYERS: &str = "furn* *mobel* mobilier fixture equip* sanit* text dim dimension anno* \
    note hatch* grid axis axes door *turen window *fenster defpoints legend* symbol entrance";

/// A shape apart from the largest could be meant from this share of its area on.
const RIVAL_APART: f64 = 0.1;
/// The same for one inside it on another layer, and for any on a layer that the user named.
const RIVAL_INSIDE: f64 = 0.4;
/// A rectangle may be the frame of a sheet, if a shape of this share floats in it.
const RIVAL_IN_FRAME: f64 = 0.03;
/// Shapes that cover more of the floor than this are its rooms, and no obstacles.
const MOST_COVERED: f64 = 0.6;
/// A band whose width is under this share of its extent is a wall, and no floor.
const WALL_WIDTH: f64 = 0.06;
/// Areas and places that differ by less than this share are the same.
const ALIKE: f64 = 1e-3;
/// The most shapes that a refusal lists.
const LISTED: usize = 12;

#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub(super) layer: String,
    pub(super) polygon: Polygon,
    area: f64,
}

pub(super) struct Chosen {
    pub(super) outline: Shape,
    pub(super) holes: Vec<Shape>,
}

pub(super) fn is_obstacle_layer(layer: &str) -> bool {
    Words::of(layer).has(OBSTACLE_LAYERS)
}

fn is_content_layer(layer: &str) -> bool {
    let words = Words::of(layer);
    words.has(CONTENT_LAYERS) && !words.has(OUTLINE_LAYERS) && !words.has(OBSTACLE_LAYERS)
}

/// The extent along X and along Y.
pub(super) fn size(polygon: &Polygon) -> [f64; 2] {
    polygon.bounds().map_or([0.0; 2], |it| [it.x1 - it.x0, it.y1 - it.y0])
}

pub(super) fn choose(
    drawing: &Drawing,
    options: &Options,
    notes: &mut Notes,
) -> Result<Chosen, Refusal> {
    let is_named = !options.layers.is_empty();
    let layers = layers_to_read(drawing, &options.layers)?;
    let (shapes, loose_ends) = shapes_on(drawing, &layers, notes);
    let floors = floors_among(&shapes, is_named);
    let Some(&largest) = floors.first() else { return Err(nothing_closes(&layers, &loose_ends)) };
    let outline = match options.outline {
        Some(number) => *floors
            .get(number.wrapping_sub(1))
            .ok_or_else(|| listing(format!("there is no outline {number}"), &floors))?,
        None if is_stray(largest, drawing) => return Err(nothing_closes(&layers, &loose_ends)),
        None => without_rival(largest, &floors, is_named, notes)
            .ok_or_else(|| listing("several outlines could be meant".into(), &floors))?,
    };
    notes.warnings.extend(loose_shape_warning(outline, &loose_ends));
    let may_be_hole = |shape: &Shape| {
        is_named
            || shape.layer == outline.layer
            || is_obstacle_layer(&shape.layer)
            || options.outline.is_none() && !is_content_layer(&shape.layer)
    };
    let holes = holes_in(outline, &shapes, may_be_hole, notes);
    let unread =
        drawing.layers.keys().filter(|it| is_obstacle_layer(it) && !layers.contains(&it.as_str()));
    for layer in unread.filter(|_| is_named) {
        notes
            .facts
            .push(format!("layer {layer} was not read; a further --layer makes obstacles of it"));
    }
    Ok(Chosen { outline: outline.clone(), holes })
}

/// Whether a shape is only some detail that closes, on a layer whose walls do not.
fn is_stray(shape: &Shape, drawing: &Drawing) -> bool {
    let strokes = drawing.layers.get(&shape.layer).into_iter().flatten();
    let reach = shape.area.sqrt() / 2.0;
    let is_far = |point: Point| {
        !shape.polygon.contains(point)
            && shape.polygon.sides().all(|side| polygon::distance_to(side, point) > reach)
    };
    let lines = strokes.flat_map(|stroke| stroke.points.windows(2)).map(|pair| [pair[0], pair[1]]);
    let far: Vec<_> =
        lines.filter(|&line| is_far(polygon::middle(line))).map(polygon::length).collect();
    // Three long lines well away from it, and twice its own length in all, look like walls.
    let longer = far.iter().filter(|&&length| length > 2.0 * shape.area.sqrt()).count();
    longer >= 3 && far.iter().sum::<f64>() > 2.0 * shape.polygon.perimeter()
}

/// The largest floor or the inner face of its wall, unless another could be meant as well.
fn without_rival<'a>(
    largest: &'a Shape,
    floors: &[&'a Shape],
    is_named: bool,
    notes: &mut Notes,
) -> Option<&'a Shape> {
    let inner = floors.iter().find(|it| it.layer == largest.layer && is_inner_face(it, largest));
    let outline = *inner.unwrap_or(&largest);
    let mut others = floors[1..].iter().filter(|&&other| !std::ptr::eq(other, outline));
    if others.any(|other| is_rival(other, outline, floors, is_named)) {
        return None;
    }
    if inner.is_some() {
        notes.facts.push("the outer wall has two faces, and the inner one was taken".into());
    }
    Some(outline)
}

fn layers_to_read<'a>(drawing: &'a Drawing, named: &[String]) -> Result<Vec<&'a str>, Refusal> {
    let all = || drawing.layers.keys().map(String::as_str);
    if named.is_empty() {
        let shown: Vec<_> = all().filter(|&layer| !drawing.hidden.contains(layer)).collect();
        return Ok(if shown.is_empty() { all().collect() } else { shown });
    }
    let find = |name: &String| {
        let lower = name.to_lowercase();
        let found = all().find(|layer| layer == name);
        // A layer of a bound reference has that file's name before its own.
        let is_own_name =
            |layer: &&str| layer.to_lowercase().rsplit(['$', '|']).next() == Some(&lower);
        let found = found.or_else(|| all().find(|layer| layer.to_lowercase() == lower));
        found.or_else(|| all().find(is_own_name)).ok_or_else(|| {
            Refusal::new(format!("no layer named {name} has any lines"))
                .with(format!("These have: {}", all().collect::<Vec<_>>().join(", ")))
        })
    };
    Ok(named.iter().map(find).collect::<Result<BTreeSet<_>, _>>()?.into_iter().collect())
}

/// The closed shapes, the largest first, and the ends that meet nothing.
fn shapes_on(drawing: &Drawing, layers: &[&str], notes: &mut Notes) -> (Vec<Shape>, Vec<Point>) {
    let mut trace = |name: &str, layers: &[&str]| {
        let strokes: Vec<&Stroke> = layers.iter().flat_map(|&it| &drawing.layers[it]).collect();
        let lines = linework::trace(&strokes).unwrap_or_else(|| {
            notes.warnings.push(format!("the lines of layer {name} cross too often to follow"));
            Default::default()
        });
        let shape = |ring| {
            let polygon = Polygon::inside(ring);
            Shape { layer: name.to_owned(), area: polygon.area(), polygon }
        };
        (lines.shapes.into_iter().map(shape).collect::<Vec<_>>(), lines.loose_ends)
    };
    let mut shapes = Vec::new();
    let mut loose_ends = Vec::new();
    for &layer in layers {
        let (closed, loose) = trace(layer, &[layer]);
        shapes.extend(closed);
        if layers.len() == 1 || !is_content_layer(layer) {
            loose_ends.extend(loose);
        }
    }
    // Walls may close only together with the windows and doors of other layers.
    let largest = shapes.iter().map(|shape| shape.area).fold(0.0, f64::max);
    let building = layers
        .iter()
        .filter(|it| !Words::of(it).has("dim dimension anno* grid axis axes text note"));
    let building: Vec<_> = building.copied().collect();
    if building.len() > 1 && !loose_ends.is_empty() {
        let (together, loose) = trace(&building.join(" + "), &building);
        let count = shapes.len();
        shapes.extend(together.into_iter().filter(|shape| shape.area > 2.0 * largest));
        if shapes.len() > count {
            loose_ends = loose;
        }
    }
    shapes.sort_by(|a, b| b.area.total_cmp(&a.area));
    (shapes, loose_ends)
}

/// The shapes that could bound a floor, each once.
fn floors_among(shapes: &[Shape], is_named: bool) -> Vec<&Shape> {
    let is_wall = |shape: &Shape| {
        let [width, depth] = size(&shape.polygon);
        // Twice the area over the perimeter is the width of a long band.
        2.0 * shape.area / shape.polygon.perimeter() < WALL_WIDTH * width.min(depth)
    };
    let mut floors: Vec<_> = shapes.iter().filter(|shape| !is_wall(shape)).collect();
    if !is_named && floors.first().is_some_and(|it| !is_content_layer(&it.layer)) {
        floors.retain(|shape| !is_content_layer(&shape.layer));
    }
    let least = floors.first().map_or(0.0, |largest| largest.area * ALIKE);
    floors.retain(|shape| shape.area > least);
    floors.dedup_by(|later, earlier| {
        let apart = polygon::length([later.polygon.centroid(), earlier.polygon.centroid()]);
        later.area > earlier.area * (1.0 - ALIKE) && apart < ALIKE * earlier.area.sqrt()
    });
    floors
}

/// How far a shape keeps from the sides of another. `None` unless it lies inside.
fn clearance(inner: &Shape, outer: &Shape) -> Option<f64> {
    let slack = ALIKE * outer.area.sqrt();
    let mut least = f64::INFINITY;
    for &corner in &inner.polygon.rings[0] {
        let distances = outer.polygon.sides().map(|side| polygon::distance_to(side, corner));
        let distance = distances.fold(f64::INFINITY, f64::min);
        if distance > slack && !outer.polygon.contains(corner) {
            return None;
        }
        least = least.min(if distance > slack { distance } else { 0.0 });
    }
    let is_within = least > 0.0 || outer.polygon.contains(inner.polygon.centroid());
    (is_within && inner.area < outer.area).then_some(least)
}

fn floats_in(inner: &Shape, outer: &Shape) -> bool {
    clearance(inner, outer).is_some_and(|distance| distance > 0.0)
}

/// Whether only the thickness of a wall lies between the two.
fn is_inner_face(inner: &Shape, outer: &Shape) -> bool {
    let thickness = (outer.area - inner.area) / outer.polygon.perimeter();
    thickness < WALL_WIDTH * outer.area.sqrt() && floats_in(inner, outer)
}

/// Whether the user could mean `other` as well as `outline`.
fn is_rival(other: &Shape, outline: &Shape, floors: &[&Shape], is_named: bool) -> bool {
    let share = other.area / outline.area;
    let Some(clearance) = clearance(other, outline) else {
        return share >= if is_named { RIVAL_INSIDE } else { RIVAL_APART };
    };
    let words = Words::of(&outline.layer);
    let is_elsewhere = other.layer != outline.layer;
    if is_named || is_obstacle_layer(&other.layer) {
        return false;
    }
    if is_elsewhere && (words.has(FRAME_LAYERS) || Words::of(&other.layer).has(OUTLINE_LAYERS)) {
        return true;
    }
    if words.has(OUTLINE_LAYERS) {
        return false;
    }
    let [width, depth] = size(&outline.polygon);
    let is_rectangle = outline.area > width * depth * (1.0 - ALIKE);
    let holds_more = || floors.iter().any(|third| floats_in(third, other));
    let may_be_framed = clearance > 0.0
        && share >= RIVAL_IN_FRAME
        && (is_rectangle && is_elsewhere || holds_more());
    may_be_framed || is_elsewhere && share >= RIVAL_INSIDE
}

fn holes_in(
    outline: &Shape,
    shapes: &[Shape],
    may_be_hole: impl Fn(&Shape) -> bool,
    notes: &mut Notes,
) -> Vec<Shape> {
    let mut holes: Vec<Shape> = Vec::new();
    let mut left_out = BTreeSet::new();
    for shape in shapes.iter().filter(|shape| shape.area < outline.area * (1.0 - ALIKE)) {
        let Some(distance) = clearance(shape, outline) else { continue };
        let is_clear = distance > 0.0 || is_obstacle_layer(&shape.layer);
        if !(may_be_hole(shape) && is_clear) || is_inner_face(shape, outline) {
            left_out.insert(shape.layer.clone());
        } else if holes.len() > limits::OBSTACLES {
            break;
        } else if !holes.iter().any(|hole| hole.polygon.contains(shape.polygon.centroid())) {
            holes.push(shape.clone());
        }
    }
    let covered: f64 = holes.iter().map(|hole| hole.area).sum();
    if covered > MOST_COVERED * outline.area || holes.len() > limits::OBSTACLES {
        notes.warnings.push(
            "the shapes inside the outline look like rooms or furniture, so they are no obstacles"
                .into(),
        );
        holes.retain(|hole| is_obstacle_layer(&hole.layer));
    }
    if !left_out.is_empty() {
        let layers: Vec<_> = left_out.into_iter().collect();
        notes
            .facts
            .push(format!("shapes inside the outline were left out, on {}", some_of(&layers)));
    }
    holes
}

/// A small shape may be all that closes, while the outline that is meant has a gap.
fn loose_shape_warning(outline: &Shape, loose_ends: &[Point]) -> Option<String> {
    let reach = outline.area.sqrt() / 2.0;
    let is_far_outside = |&&end: &&Point| {
        !outline.polygon.contains(end)
            && outline.polygon.sides().all(|side| polygon::distance_to(side, end) > reach)
    };
    let &end = loose_ends.iter().find(is_far_outside)?;
    Some(format!(
        "lines outside the outline do not close, as at {}; if they were meant, close their gaps",
        place(end)
    ))
}

fn place((x, y): Point) -> String {
    format!("({} {})", figure(x), figure(y))
}

fn nothing_closes(layers: &[&str], loose_ends: &[Point]) -> Refusal {
    if layers.is_empty() {
        return Refusal::new("its model space has no lines, arcs or polylines");
    }
    let names: Vec<_> = layers.iter().map(|&layer| layer.to_owned()).collect();
    let mut refusal =
        Refusal::new(format!("no lines close up to an outline, on {}", some_of(&names)));
    if !loose_ends.is_empty() {
        let places: Vec<_> = loose_ends.iter().copied().map(place).collect();
        refusal = refusal.with(format!("There are loose ends at {}.", some_of(&places)));
    }
    refusal.with("Close the gaps, try another --layer, or draw a closed polyline along the inner face of the outer walls.")
}

fn listing(message: String, floors: &[&Shape]) -> Refusal {
    let mut rows = vec![["", "layer", "size as drawn", "area", "corners"].map(str::to_owned)];
    for (index, shape) in floors.iter().enumerate().take(LISTED) {
        let [width, depth] = size(&shape.polygon).map(figure);
        let corners =
            polygon::straightened(shape.polygon.rings[0].clone(), 1e-6 * shape.area.sqrt());
        rows.push([
            (index + 1).to_string(),
            shape.layer.clone(),
            format!("{width} by {depth}"),
            figure(shape.area),
            corners.len().to_string(),
        ]);
    }
    let widths =
        [0, 1, 2, 3].map(|at| rows.iter().map(|row| row[at].chars().count()).max().unwrap_or(0));
    let [a, b, c, d] = widths;
    let mut refusal = Refusal::new(message);
    for [number, layer, size, area, corners] in rows {
        refusal =
            refusal.with(format!("  {number:>a$}  {layer:b$}  {size:c$}  {area:>d$}  {corners}"));
    }
    if floors.len() > LISTED {
        refusal = refusal.with(format!("  and {}", counted(floors.len() - LISTED, "smaller one")));
    }
    refusal.with("Pick one by its layer with --layer NAME, or by its number with --outline NUMBER.")
}
