//! A fabric's outer walls, rails, partitions and obstacles.
//!
//! Each wall starts as a strip along its line. Of two walls that meet at an outer corner, the
//! longer one's strip includes the corner. The strips are then placed from the longest down, rails
//! last, and each loses what earlier walls already fill. So no two walls overlap, at any angle.
//!
//! Outer walls lie outside the floor, a core's walls lie inside the core, and partitions are
//! centred on the borders between rooms.

use smol_str::SmolStr;

use crate::design::fabric::{Fabric, OpeningKind};
use crate::drawing::form::Style;
use crate::drawing::{
    Drawing, Obstacle, ObstacleKind, Point, Pose, RoomKind, Storey, Wall, WallType, around, grown,
};
use crate::space::Rect;
use crate::space::polygon::{
    self, Polygon, Segment, along, cross, distance_to, dot, heading, left_of, length, middle,
};

/// Usual sizes, which a `drawing` form's wall of the same name overrides.
const OUTER_METRES: f64 = 0.3;
const CORE_METRES: f64 = 0.2;
const RAIL_METRES: f64 = 0.05;
const RAIL_HEIGHT_METRES: f64 = 1.1;
/// A partition of no thickness is drawn as a sheet this thick, since a body must have some.
const SHEET_METRES: f64 = 0.002;
/// An obstacle that is nowhere this wide has no room in it.
const SOLID_METRES: f64 = 1.5;
/// Points this near each other are the same.
const NEAR_METRES: f64 = 1e-4;
/// The mitre of a sharp corner is cut off at so many times the thickness.
const MITRE_LIMIT: f64 = 3.0;
/// An obstacle with one of these in its name is open to the sky.
const COURTYARD_WORDS: [&str; 7] = ["court", "yard", "patio", "atrium", "garden", "void", "light"];
/// Partitions meet in line or at about a right angle, and a cosine of 60 degrees tells which.
const SAME_WAY_COSINE: f64 = 0.5;
/// A partition runs so many half thicknesses past the edge of the floor before it is trimmed.
const SLANT_OVERHANG: f64 = 8.0;

/// A wall that has not got its shape yet.
#[derive(Clone, Copy)]
struct Run {
    line: Segment,
    kind: usize,
    external: bool,
    is_rail: bool,
}

struct WallBuilder<'a> {
    style: &'a Style,
    types: &'a mut Vec<WallType>,
    fabric: &'a Fabric,
    storey: &'a mut Storey,
    /// For each room of the fabric.
    is_outdoor: Vec<bool>,
    metre: f64,
}

pub(super) fn add(
    style: &Style,
    drawing: &mut Drawing,
    fabric: &Fabric,
    rooms: &[Option<usize>],
    storey: &mut Storey,
) {
    let is_outdoor = |room: &Option<usize>| {
        room.is_some_and(|it| drawing.regions[storey.rooms[it].region].kind == RoomKind::Outdoor)
    };
    let is_outdoor = rooms.iter().map(is_outdoor).collect();
    let metre = 1.0 / drawing.metres_per_unit;
    let mut builder =
        WallBuilder { style, types: &mut drawing.wall_types, fabric, storey, is_outdoor, metre };
    let obstacles = builder.obstacles();
    let shapes = |wanted: fn(ObstacleKind) -> bool| -> Vec<Polygon> {
        obstacles.iter().filter(|it| wanted(it.kind)).map(|it| it.shape.clone()).collect()
    };
    let outline = [fabric.outline.clone()];
    builder.envelope(&polygon::difference(&outline, &shapes(|it| it == ObstacleKind::Courtyard)));
    shapes(|kind| kind == ObstacleKind::Core).iter().for_each(|core| builder.core(core));
    builder.partitions(&polygon::difference(&outline, &shapes(|_| true)));
    storey.obstacles.extend(obstacles);
}

impl WallBuilder<'_> {
    fn obstacles(&self) -> Vec<Obstacle> {
        let outline = [self.fabric.outline.clone()];
        let mut found = Vec::new();
        for obstacle in &self.fabric.obstacles {
            for shape in polygon::intersection(std::slice::from_ref(&obstacle.shape), &outline) {
                let name = obstacle.name.clone();
                let kind = self.kind_of(&obstacle.name, &shape);
                found.push(Obstacle { name, shape, kind });
            }
        }
        found
    }

    fn kind_of(&self, name: &str, shape: &Polygon) -> ObstacleKind {
        let has = |wanted: fn(OpeningKind) -> bool| {
            (self.fabric.openings.iter())
                .any(|it| wanted(it.kind) && self.is_on(shape, middle(it.ends)))
        };
        let inside = polygon::grown(std::slice::from_ref(shape), -SOLID_METRES * self.metre / 2.0);
        let name = name.to_lowercase();
        if inside.is_empty() && !has(|_| true) {
            ObstacleKind::Solid
        } else if has(|kind| kind == OpeningKind::Window)
            || COURTYARD_WORDS.iter().any(|word| name.contains(word))
        {
            ObstacleKind::Courtyard
        } else {
            ObstacleKind::Core
        }
    }

    fn is_on(&self, shape: &Polygon, point: Point) -> bool {
        shape.sides().any(|side| distance_to(side, point) < NEAR_METRES * self.metre)
    }

    /// The position of a type of wall, which is added if it is new.
    fn kind(&mut self, name: &str, thickness: f64, height: Option<f64>) -> usize {
        let rule = self.style.walls.iter().find(|rule| rule.name == name);
        let usual_height = height.unwrap_or(self.storey.height - self.storey.slab);
        let kind = WallType {
            name: SmolStr::new(name),
            // The brief says how thick its partitions are, and its areas depend on that.
            thickness: rule.filter(|_| name != "partition").map_or(thickness, |it| it.thickness),
            height: rule.and_then(|rule| rule.height).unwrap_or(usual_height),
            detail: rule.and_then(|rule| rule.detail.clone()),
        };
        self.types.iter().position(|known| *known == kind).unwrap_or_else(|| {
            self.types.push(kind);
            self.types.len() - 1
        })
    }

    /// The outer walls and the rails, all outside the floor.
    fn envelope(&mut self, floor: &[Polygon]) {
        let outer = self.kind("outer", OUTER_METRES * self.metre, None);
        let rail =
            self.kind("rail", RAIL_METRES * self.metre, Some(RAIL_HEIGHT_METRES * self.metre));
        let mut strips = Vec::new();
        for ring in floor.iter().flat_map(|polygon| &polygon.rings) {
            let run = |(line, is_rail)| Run {
                line,
                kind: if is_rail { rail } else { outer },
                external: true,
                is_rail,
            };
            let runs: Vec<Run> =
                polygon::sides(ring).flat_map(|side| self.stretches(side)).map(run).collect();
            strips.extend(self.strips(&runs));
        }
        self.build(strips, |strip, _| polygon::difference(&[strip], floor));
    }

    /// A side of the floor in stretches, each with whether an outdoor room lies along it.
    fn stretches(&self, side: Segment) -> Vec<(Segment, bool)> {
        let way = heading(side);
        let whole = length(side);
        let near = NEAR_METRES * self.metre;
        let pose = Pose { origin: side[0], axes: [way, left_of(way)] };
        let rooms = self.fabric.rooms.iter().zip(&self.is_outdoor).filter(|room| *room.1);
        let mut rails: Vec<(f64, f64)> = (rooms.flat_map(|room| room.0.clear.sides()))
            .map(|ends| ends.map(|end| pose.local(end)))
            .filter(|[a, b]| a.1.abs().max(b.1.abs()) < near)
            .map(|[a, b]| (a.0.max(0.0), b.0.min(whole)))
            .filter(|(from, to)| to - from > near)
            .collect();
        rails.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A rail goes on past the screen between two balconies.
        rails.dedup_by(|next, kept| {
            let joins = next.0 - kept.1 < self.fabric.partition + near;
            kept.1 = if joins { next.1 } else { kept.1 };
            joins
        });
        let at = |x: f64| if x > whole - near { side[1] } else { pose.point((x, 0.0)) };
        let mut stretches = Vec::new();
        let mut reached = 0.0;
        for (from, to) in rails.into_iter().chain([(whole, whole)]) {
            for (end, is_rail) in [(from, false), (to, true)] {
                if end - reached > near {
                    stretches.push(([at(reached), at(end)], is_rail));
                    reached = end;
                }
            }
        }
        stretches
    }

    /// The walls of a core, inside it, where the outline does not give it one.
    fn core(&mut self, core: &Polygon) {
        let kind = self.kind("core", CORE_METRES * self.metre, None);
        let mut strips = Vec::new();
        for ring in &core.rings {
            let backwards: Vec<Point> = ring.iter().rev().copied().collect();
            let run = |line| Run { line, kind, external: false, is_rail: false };
            strips.extend(self.strips(&polygon::sides(&backwards).map(run).collect::<Vec<_>>()));
        }
        strips.retain(|(run, _)| !self.is_on(&self.fabric.outline, middle(run.line)));
        self.build(strips, |strip, _| polygon::intersection(&[strip], std::slice::from_ref(core)));
    }

    /// The strip of each run of a ring, on its right.
    fn strips(&self, runs: &[Run]) -> Vec<(Run, Polygon)> {
        let strip = |(index, run): (usize, &Run)| {
            let [before, after] =
                [runs.len() - 1, 1].map(|step| &runs[(index + step) % runs.len()]);
            let way = heading(run.line);
            let thickness = self.types[run.kind].thickness;
            let pose = Pose { origin: run.line[0], axes: [way, (way.1, -way.0)] };
            // The points that lead from this wall's outer face round the corner to its neighbour's.
            let corner = |neighbour: &Run, at: Point, onwards: f64| {
                let other = heading(neighbour.line);
                let sin = cross(way, other) * onwards;
                let cos = dot(way, other);
                let rank = |run: &Run| (!run.is_rail, length(run.line), run.line[0]);
                let face = along(at, pose.axes[1], thickness);
                if sin <= 1e-9 || rank(run) < rank(neighbour) || run.is_rail != neighbour.is_rail {
                    return vec![face, at];
                }
                // sin / (1 + cos) is the tangent of half the turn.
                let reach = thickness * (sin / (1.0 + cos)).min(MITRE_LIMIT) * onwards;
                let far_face = along(at, left_of(other), -thickness);
                vec![along(face, way, reach), along(far_face, other, -reach), far_face, at]
            };
            let mut ring = corner(before, run.line[0], -1.0);
            ring.reverse();
            ring.extend(corner(after, run.line[1], 1.0));
            (*run, Polygon::inside(ring))
        };
        runs.iter().enumerate().map(strip).collect()
    }

    fn partitions(&mut self, floor: &[Polygon]) {
        let runs = self.partition_runs();
        let fabric = self.fabric;
        let near = NEAR_METRES * self.metre;
        let half = fabric.partition.max(SHEET_METRES * self.metre) / 2.0;
        let strip = |run: &Run| {
            let way = heading(run.line);
            let overhang = |end: Point| {
                let goes_through = |other: &Run| {
                    dot(way, heading(other.line)).abs() < SAME_WAY_COSINE
                        && distance_to(other.line, end) < near
                        && other.line.iter().all(|&tip| length([tip, end]) > near)
                };
                // At a T it stops at the other wall's face, and at a corner it goes through.
                if runs.iter().any(goes_through) {
                    -half
                } else if floor.iter().any(|floor| self.is_on(floor, end)) {
                    // Far enough for both faces to reach a slanted wall.
                    SLANT_OVERHANG * half
                } else {
                    half
                }
            };
            let [back, on] = run.line.map(overhang);
            let pose = Pose { origin: run.line[0], axes: [way, left_of(way)] };
            (*run, pose.polygon(Rect::between((-back, -half), (length(run.line) + on, half))))
        };
        let strips = runs.iter().map(strip).collect();
        let rooms = fabric.rooms.iter().filter(|_| fabric.partition > 0.0);
        let rooms: Vec<_> = rooms.filter_map(|it| Some((it.clear.bounds()?, &it.clear))).collect();
        self.build(strips, |strip, bounds| {
            let beside = rooms.iter().filter(|room| room.0.intersection(bounds).is_some());
            let beside: Vec<Polygon> = beside.map(|room| room.1.clone()).collect();
            polygon::difference(&polygon::intersection(&[strip], floor), &beside)
        });
    }

    /// The borders that have a wall, joined where they go straight on.
    fn partition_runs(&mut self) -> Vec<Run> {
        let kind = self.kind("partition", self.fabric.partition, None);
        let near = NEAR_METRES * self.metre;
        let mut runs: Vec<Run> = Vec::new();
        for border in self.fabric.borders.iter().filter(|border| !border.is_open) {
            let [left, right] = border.rooms.map(|room| room.is_some_and(|it| self.is_outdoor[it]));
            let mut run =
                Run { line: rising(border.line), kind, external: left != right, is_rail: false };
            runs.retain(|other| {
                let is_in_line = other.external == run.external
                    && dot(heading(other.line), heading(run.line)) > SAME_WAY_COSINE;
                if is_in_line && length([other.line[1], run.line[0]]) < near {
                    run.line[0] = other.line[0];
                } else if is_in_line && length([run.line[1], other.line[0]]) < near {
                    run.line[1] = other.line[1];
                } else {
                    return true;
                }
                false
            });
            runs.push(run);
        }
        runs.retain(|run| length(run.line) > near);
        runs
    }

    /// Adds the walls. `trim` cuts a strip with these bounds back to where it may stand.
    fn build(
        &mut self,
        mut strips: Vec<(Run, Polygon)>,
        trim: impl Fn(Polygon, Rect) -> Vec<Polygon>,
    ) {
        strips.sort_by(|(a, _), (b, _)| {
            a.is_rail.cmp(&b.is_rail).then(length(b.line).total_cmp(&length(a.line)))
        });
        for (run, strip) in strips {
            let [start, end] = rising(run.line);
            let line = Rect::between(start, end);
            let bounds = strip.bounds().unwrap_or(line);
            let taken = self.storey.walls_in(grown(bounds, NEAR_METRES * self.metre));
            let shape = polygon::difference(&trim(strip, bounds), &taken);
            self.storey.walls.push(Wall {
                kind: run.kind,
                horizontal: line.width() >= line.height(),
                start,
                end,
                rect: around(shape.iter().flat_map(Polygon::sides).flatten()).unwrap_or(line),
                external: run.external,
                shape: Some(shape),
                is_rail: run.is_rail,
            });
        }
    }
}

/// The ends in the order in which they rise along the axis that the line follows most.
fn rising([a, b]: Segment) -> Segment {
    let (run, rise) = polygon::between(a, b);
    if (if run.abs() >= rise.abs() { run } else { rise }) < 0.0 { [b, a] } else { [a, b] }
}
