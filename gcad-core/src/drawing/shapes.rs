//! What rooms, walls, openings and furniture cover, whether or not they are upright.

use std::f64::consts::FRAC_PI_2;

use super::{Item, Opening, OpeningKind, Point, Pose, Room, Storey, Wall};
use crate::space::Rect;
use crate::space::polygon::{self, Polygon, cross, heading, left_of};
use crate::term::TOLERANCE;

/// Two runs of wall that turn by less than this sine can share an opening.
const KINK: f64 = 0.1;
/// The chords of a door's swing.
const SWING_CHORDS: u32 = 12;

impl Room {
    /// The area that its label gives: between the faces of its walls for a brief in real units, and
    /// otherwise to the map's lines.
    pub fn stated_area(&self) -> f64 {
        self.clear.as_ref().map_or(self.area, Polygon::area)
    }

    /// Whether a point is in it.
    pub fn contains(&self, (x, y): Point) -> bool {
        if self.clear.is_some() {
            self.bounds.contains(x, y) && self.gross().contains((x, y))
        } else {
            self.rects.iter().any(|rect| rect.contains(x, y))
        }
    }

    pub(crate) fn gross(&self) -> Polygon {
        Polygon { rings: self.rings.clone() }
    }
}

impl Wall {
    /// Its length along its line.
    pub fn length(&self) -> f64 {
        polygon::length([self.start, self.end])
    }

    /// The coordinate of the map's line that it stands on, if it is upright.
    pub(crate) fn line(&self) -> f64 {
        if self.horizontal { self.start.1 } else { self.start.0 }
    }

    /// Where it starts and ends along the axis that it follows.
    pub(crate) fn reach(&self) -> (f64, f64) {
        if self.horizontal { (self.start.0, self.end.0) } else { (self.start.1, self.end.1) }
    }

    pub(crate) fn is_upright(&self) -> bool {
        self.pose().slant() * self.length() <= TOLERANCE
    }

    /// X runs from its start to its end, and Y across it, up or to the right.
    pub(crate) fn pose(&self) -> Pose {
        let way = heading([self.start, self.end]);
        let across = if self.horizontal { left_of(way) } else { (way.1, -way.0) };
        Pose { origin: self.start, axes: [way, across] }
    }

    /// What it fills, not cut at openings.
    pub(crate) fn footprint(&self) -> Vec<Polygon> {
        self.shape.clone().unwrap_or_else(|| vec![Polygon::of_rect(self.rect)])
    }

    /// The least rectangle of its own frame around its footprint.
    pub(crate) fn body(&self) -> Rect {
        let pose = self.pose();
        let points = self.footprint().into_iter().flat_map(|polygon| polygon.rings).flatten();
        around(points.map(|point| pose.local(point)))
            .unwrap_or(Rect::between((0.0, 0.0), (self.length(), 0.0)))
    }

    /// Where the jambs of an opening lie along it.
    pub(crate) fn span_of(&self, opening: &Opening) -> (f64, f64) {
        let [a, b] = opening.ends().map(|end| self.pose().local(end).0);
        (a.min(b), a.max(b))
    }

    /// The hole that an opening makes, reaching so far beyond both faces.
    pub(crate) fn hole(&self, opening: &Opening, margin: f64) -> Polygon {
        let body = self.body();
        let (x0, x1) = self.span_of(opening);
        self.pose().polygon(Rect { x0, y0: body.y0 - margin, x1, y1: body.y1 + margin })
    }
}

impl Opening {
    /// Its jambs in the middle of the wall, the hinge first.
    pub(crate) fn ends(&self) -> [Point; 2] {
        [0.0, self.width].map(|x| self.pose.point((x, -self.depth / 2.0)))
    }

    /// What it takes out of the wall, in its own frame.
    pub(crate) fn reveal(&self) -> Rect {
        Rect { x0: 0.0, y0: -self.depth, x1: self.width, y1: 0.0 }
    }

    pub(crate) fn swings(&self) -> bool {
        self.kind == OpeningKind::Door && !self.slides
    }

    /// The ring that its leaves sweep. It is empty if they do not swing.
    pub(crate) fn swing(&self) -> Vec<Point> {
        if let Some(ring) = &self.sweep {
            return ring.clone();
        }
        if !self.swings() {
            return Vec::new();
        }
        let leaf = self.width / f64::from(self.leaves);
        let arc = (0..=SWING_CHORDS).map(|chord| {
            let (sin, cos) = (FRAC_PI_2 * f64::from(chord) / f64::from(SWING_CHORDS)).sin_cos();
            (leaf * cos, leaf * sin)
        });
        let mut ring = vec![(0.0, 0.0)];
        if self.leaves == 1 {
            ring.extend(arc);
        } else {
            // The arcs stop a chord short of the wall, or the ring would touch itself there.
            ring.push((self.width, 0.0));
            ring.extend(arc.clone().rev().map(|(x, y)| (self.width - x, y)));
            ring.pop();
            ring.extend(arc.filter(|point| point.1 > 0.0));
        }
        self.pose.points(&ring)
    }
}

impl Item {
    /// What its rectangle covers.
    pub(crate) fn footprint(&self) -> Polygon {
        self.pose.polygon(Rect::between((0.0, 0.0), (self.width, self.depth)))
    }
}

impl Storey {
    /// The openings that cut a wall. One that straddles two runs cuts both.
    pub(crate) fn openings_in<'a>(&'a self, wall: &'a Wall) -> impl Iterator<Item = &'a Opening> {
        self.openings.iter().filter(move |opening| {
            let host = &self.walls[opening.wall];
            let is_in_line = || {
                let pose = wall.pose();
                let (low, high) = wall.span_of(opening);
                let body = wall.body();
                let middle = host.pose().local(polygon::middle(opening.ends())).0;
                let offset = pose.local(host.pose().point((middle, 0.0))).1;
                cross(pose.axes[0], host.pose().axes[0]).abs() < KINK
                    && offset.abs() <= opening.depth / 4.0
                    && high.min(body.x1) - low.max(body.x0) > TOLERANCE
            };
            std::ptr::eq(host, wall)
                || (opening.rect.intersection(wall.rect).is_some() && is_in_line())
        })
    }

    /// What is left of a wall between its openings.
    pub(crate) fn wall_pieces(&self, wall: &Wall) -> Vec<Polygon> {
        let holes: Vec<Polygon> =
            self.openings_in(wall).map(|opening| wall.hole(opening, opening.depth)).collect();
        if holes.is_empty() {
            return wall.footprint();
        }
        polygon::difference(&wall.footprint(), &holes)
    }

    /// All walls but rails, and the solid obstacles: cut at the openings and joined at the corners.
    pub(crate) fn wall_outlines(&self) -> Vec<Polygon> {
        let walls = self.walls.iter().filter(|wall| !wall.is_rail);
        let mut pieces: Vec<Polygon> = walls.flat_map(|wall| self.wall_pieces(wall)).collect();
        pieces.extend(self.solid_obstacles().cloned());
        polygon::union(&pieces)
    }

    pub(crate) fn solid_obstacles(&self) -> impl Iterator<Item = &Polygon> {
        let solid = self.obstacles.iter().filter(|it| it.kind == super::ObstacleKind::Solid);
        solid.map(|obstacle| &obstacle.shape)
    }

    /// What the walls that reach into a rectangle fill.
    pub(crate) fn walls_in(&self, rect: Rect) -> Vec<Polygon> {
        let near = self.walls.iter().filter(|wall| wall.rect.intersection(rect).is_some());
        near.flat_map(Wall::footprint).collect()
    }

    /// A room's floor between the faces of its walls, the largest piece first.
    pub(crate) fn clear_floor(&self, room: &Room) -> Vec<Polygon> {
        if let Some(clear) = &room.clear {
            return vec![clear.clone()];
        }
        let mut pieces = polygon::difference(&[room.gross()], &self.walls_in(room.bounds));
        pieces.sort_by(|a, b| b.area().total_cmp(&a.area()));
        pieces
    }

    /// The rings of each part of the plot.
    pub(crate) fn plot_edges(&self) -> Vec<Vec<Vec<Point>>> {
        if self.plot.is_empty() {
            return super::outline(&self.site);
        }
        self.plot.iter().map(|part| part.rings.clone()).collect()
    }

    /// The room that a point is in.
    pub(crate) fn room_at(&self, point: Point) -> Option<usize> {
        self.rooms.iter().position(|room| room.contains(point))
    }

    /// The room that an opening's leaves move in, and the one on its other side.
    pub(crate) fn rooms_at(&self, opening: &Opening) -> [Option<usize>; 2] {
        let margin = opening.width / 100.0;
        [margin, -opening.depth - margin]
            .map(|y| self.room_at(opening.pose.point((opening.width / 2.0, y))))
    }

    /// The items in the order of drawing. The small go on top, where they can still be seen.
    pub(crate) fn items_from_below(&self) -> Vec<&Item> {
        let mut items: Vec<&Item> = self.items.iter().collect();
        items.sort_by(|a, b| (b.width * b.depth).total_cmp(&(a.width * a.depth)));
        items
    }

    /// The floor that is kept free, each part with the position of its Primitive.
    pub(crate) fn free_floor(&self) -> impl Iterator<Item = (usize, Polygon)> {
        let of_groups = self.groups.iter().flat_map(|group| {
            let object = self.items[group.items.start].object;
            group.access.iter().map(move |zone| (object, zone.clone()))
        });
        let own = self.clearances.iter().map(|&(object, rect)| (object, Polygon::of_rect(rect)));
        own.chain(of_groups)
    }
}

/// The least rectangle around some points.
pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points.into_iter().map(|point| Rect::between(point, point)).reduce(Rect::union)
}

/// Where a polygon crosses the line at a height, as intervals from left to right.
pub(super) fn crossings(polygon: &Polygon, y: f64) -> Vec<(f64, f64)> {
    let crossed = polygon.sides().filter(|[a, b]| (a.1 > y) != (b.1 > y));
    let mut stops: Vec<f64> =
        crossed.map(|[a, b]| a.0 + (y - a.1) * (b.0 - a.0) / (b.1 - a.1)).collect();
    stops.sort_by(f64::total_cmp);
    stops.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect()
}

/// A polygon as rectangles that do not overlap, the largest first. A slanted side becomes steps
/// that stray from it by less than `step`.
pub(super) fn as_rects(polygon: &Polygon, step: f64) -> Vec<Rect> {
    /// Keeps a long slanted side from making thousands.
    const MOST_STEPS: f64 = 32.0;
    let stops = polygon.sides().flat_map(|[a, b]| {
        let steps = ((b.0 - a.0).abs().min((b.1 - a.1).abs()) / step).ceil().clamp(1.0, MOST_STEPS);
        (0..steps as u32).map(move |index| a.1 + (b.1 - a.1) * f64::from(index) / steps)
    });
    let mut rects: Vec<Rect> = Vec::new();
    for band in super::outline::lines(stops).windows(2) {
        for (x0, x1) in crossings(polygon, band[0].midpoint(band[1])) {
            let is_beneath = |rect: &&mut Rect| {
                rect.y1 == band[0] && (rect.x0 - x0).abs().max((rect.x1 - x1).abs()) <= TOLERANCE
            };
            match rects.iter_mut().rev().find(is_beneath) {
                Some(beneath) => beneath.y1 = band[1],
                None => rects.push(Rect { x0, y0: band[0], x1, y1: band[1] }),
            }
        }
    }
    rects.sort_by(|a, b| b.area().total_cmp(&a.area()));
    rects
}
