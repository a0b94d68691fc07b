//! Lettering in rooms. A label lies wholly within its room, so no two can collide.
//!
//! Placement is greedy. The wordings and sizes are tried in a fixed order: first on bare floor,
//! then over door swings, then over furniture, and last in tiny letters. For each, the label's box
//! is tried on a grid of places in each of the room's rectangles, until one of those has a free
//! place. The best place has most space around it, up to a limit, and is near the middle. A room
//! that fits no wording has no label.
//!
//! The sizes and weights were chosen by eye.

use super::{INK, Layer, SOFT_INK, Sheet, Text, label, stairs, text_width};
use crate::drawing::{Colour, Drawing, ObstacleKind, Point, Room, Storey, around, corners, grown};
use crate::space::Rect;
use crate::space::polygon::{Polygon, along, between};

/// Sizes of a room's name, in points.
const SIZES: [f64; 5] = [14.0, 12.5, 11.0, 9.5, 8.0];
/// The last resort, for a room that no other size fits.
const TINY_SIZES: [f64; 2] = [6.5, 5.0];
/// The size of the area's figure, as a share of the name's.
const AREA_SIZE: f64 = 0.85;
/// From one line to the next, as a share of the size.
const LEADING: f64 = 1.25;
/// Sizes of the name on furniture that has no symbol.
const ITEM_SIZES: [f64; 3] = [10.0, 8.0, 6.5];
/// Places tried along each side of a rectangle.
const SAMPLES: u32 = 24;
/// More space than this around a label, in points, makes its place no better.
const ENOUGH_SPACE: f64 = 22.0;
/// The space that a label gives up to be one unit nearer to the middle.
const OFF_CENTRE_WEIGHT: f64 = 0.1;
/// A slanted side is followed in steps of about so many points.
const EDGE_STEP: f64 = 6.0;
/// Keeps a long slanted side from making thousands of obstacles.
const MOST_EDGE_STEPS: f64 = 64.0;

/// What a label may cover.
#[derive(Clone, Copy, PartialEq)]
enum Covers {
    Floor,
    Swings,
    Anything,
}

/// Where a label may go.
struct Place<'a> {
    /// The rectangles to try, in order.
    rects: Vec<Rect>,
    /// What it must lie in, if they do not.
    shape: Option<&'a Polygon>,
}

impl Sheet {
    pub(super) fn labels(&mut self, drawing: &Drawing, storey: &Storey) {
        let extent = |item| around(drawing.strokes(item).into_iter().flat_map(|stroke| stroke.0));
        let furniture: Vec<Rect> = storey
            .items
            .iter()
            .filter_map(extent)
            .chain(storey.rooms.iter().filter_map(stairs::steps))
            .collect();
        let swings: Vec<Rect> =
            storey.openings.iter().filter_map(|door| around(door.swing())).collect();
        let walls: Vec<Rect> = storey.walls.iter().map(|wall| wall.rect).collect();
        let mut lettered = Vec::new();
        for room in &storey.rooms {
            let near = |rects: &[Rect]| {
                rects
                    .iter()
                    .copied()
                    .filter(|rect| rect.intersection(room.bounds).is_some())
                    .collect()
            };
            lettered.extend(self.room_label(
                drawing,
                storey,
                room,
                [
                    room.clear.as_ref().map_or_else(|| near(&walls), |clear| self.edges(clear)),
                    near(&furniture),
                    near(&swings),
                ],
            ));
        }
        for obstacle in storey.obstacles.iter().filter(|it| it.kind != ObstacleKind::Solid) {
            let name = label(&obstacle.name);
            let place = Place {
                rects: obstacle.shape.bounds().into_iter().collect(),
                shape: Some(&obstacle.shape),
            };
            let edges = self.edges(&obstacle.shape);
            let mut ways = SIZES.into_iter().flat_map(|size| [(size, false), (size, true)]);
            let found = ways.find_map(|(size, is_turned)| {
                let lines = [(name.as_str(), size, SOFT_INK)];
                Some((
                    self.spot(&place, &edges, self.box_size(&lines, is_turned))?,
                    lines,
                    is_turned,
                ))
            });
            if let Some((spot, lines, is_turned)) = found {
                self.letter(storey.on_sheet(spot), &lines, is_turned);
            }
        }
        for item in storey.items.iter().filter(|item| drawing.symbol_of(item).is_none()) {
            let name = label(&item.name);
            let on_top = storey.items.iter().filter(|other| {
                !std::ptr::eq(*other, item) && other.rect.area() <= item.rect.area()
            });
            let obstacles: Vec<Rect> = on_top
                .map(|other| other.rect)
                .chain(lettered.iter().copied())
                .filter(|rect| rect.intersection(item.rect).is_some())
                .collect();
            let place = Place { rects: vec![item.rect], shape: None };
            let ways = ITEM_SIZES.into_iter().flat_map(|size| [(size, false), (size, true)]);
            let mut found = ways.filter_map(|(size, is_turned)| {
                let lines = [(name.as_str(), size, SOFT_INK)];
                Some((
                    self.spot(&place, &obstacles, self.box_size(&lines, is_turned))?,
                    lines,
                    is_turned,
                ))
            });
            if let Some((spot, lines, is_turned)) = found.next() {
                self.letter(storey.on_sheet(spot), &lines, is_turned);
                lettered.push(spot);
            }
        }
    }

    /// Letters a room in the best way that fits, and returns what that covers.
    fn room_label(
        &mut self,
        drawing: &Drawing,
        storey: &Storey,
        room: &Room,
        [walls, furniture, swings]: [Vec<Rect>; 3],
    ) -> Option<Rect> {
        let name = label(&room.name);
        let area = drawing.figure(room.stated_area(), 2);
        let floor = drawing.regions[room.region].colour;
        let inks = if floor.is_dark() { [Colour::WHITE; 2] } else { [INK, SOFT_INK] };
        let place = Place::of(room);
        let halves = halves(&name);
        // Whether the name is on two lines, and whether the area is given.
        let whole = (false, true);
        let wrapped = (true, true);
        let bare = (false, false);
        let wrapped_bare = (true, false);
        let attempts: [(Covers, &[f64], (bool, bool)); 9] = [
            (Covers::Floor, &SIZES[..4], whole),
            (Covers::Floor, &SIZES[2..], wrapped),
            (Covers::Swings, &SIZES, whole),
            (Covers::Swings, &SIZES[3..], wrapped),
            (Covers::Anything, &SIZES[2..], whole),
            (Covers::Anything, &SIZES[3..], bare),
            (Covers::Anything, &TINY_SIZES, wrapped),
            (Covers::Anything, &TINY_SIZES, bare),
            (Covers::Anything, &TINY_SIZES, wrapped_bare),
        ];
        for (covers, sizes, (is_wrapped, has_area)) in attempts {
            let names = match (is_wrapped, halves) {
                (false, _) => vec![name.as_str()],
                (true, Some(halves)) => halves.to_vec(),
                (true, None) => continue,
            };
            let obstacles = [
                &walls[..],
                if covers == Covers::Anything { &[] } else { &furniture },
                if covers == Covers::Floor { &swings } else { &[] },
            ]
            .concat();
            // A name is wrapped before it is turned.
            let may_turn = covers != Covers::Floor || is_wrapped || halves.is_none();
            for (is_turned, &size) in [false, true]
                .into_iter()
                .filter(|&is_turned| may_turn || !is_turned)
                .flat_map(|is_turned| sizes.iter().map(move |size| (is_turned, size)))
            {
                let names = names.iter().map(|&name| (name, size, inks[0]));
                let area = has_area.then_some((area.as_str(), size * AREA_SIZE, inks[1]));
                let lines = &names.chain(area).collect::<Vec<_>>();
                let Some(spot) = self.spot(&place, &obstacles, self.box_size(lines, is_turned))
                else {
                    continue;
                };
                // A patch of the floor's colour keeps the lines beneath out of the letters.
                if covers != Covers::Floor {
                    self.fill(
                        Layer::Labels,
                        &corners(grown(storey.on_sheet(spot), -self.point)),
                        floor,
                    );
                }
                self.letter(storey.on_sheet(spot), lines, is_turned);
                return Some(spot);
            }
        }
        None
    }

    /// The sides of a polygon as rectangles to keep off, a slanted one in short steps.
    fn edges(&self, shape: &Polygon) -> Vec<Rect> {
        let steps = |[from, to]: [Point; 2]| {
            let way = between(from, to);
            let count = (way.0.abs().min(way.1.abs()) / (EDGE_STEP * self.point))
                .ceil()
                .clamp(1.0, MOST_EDGE_STEPS);
            let at = move |step: u32| along(from, way, f64::from(step) / count);
            (0..count as u32).map(move |step| Rect::between(at(step), at(step + 1)))
        };
        shape.sides().flat_map(steps).collect()
    }

    /// The width and the height that lines of lettering need, with a little air.
    fn box_size(&self, lines: &[(&str, f64, Colour)], is_turned: bool) -> (f64, f64) {
        let long =
            (lines.iter().map(|&(text, size, _)| text_width(text) * size).fold(0.0, f64::max)
                + 4.0)
                * self.point;
        let short =
            (lines.iter().map(|&(_, size, _)| size * LEADING).sum::<f64>() + 2.0) * self.point;
        if is_turned { (short, long) } else { (long, short) }
    }

    /// A box of this size on the floor and off the obstacles: with space around it, and then near the middle.
    fn spot(
        &self,
        place: &Place<'_>,
        obstacles: &[Rect],
        (width, height): (f64, f64),
    ) -> Option<Rect> {
        let around = |(x, y): Point| {
            Rect::between((x - width / 2.0, y - height / 2.0), (x + width / 2.0, y + height / 2.0))
        };
        // It is negative if they overlap.
        let gap =
            |a: Rect, b: Rect| (a.x0 - b.x1).max(b.x0 - a.x1).max(a.y0 - b.y1).max(b.y0 - a.y1);
        let enough = ENOUGH_SPACE * self.point;
        place.rects.iter().filter(|rect| rect.width() >= width && rect.height() >= height).find_map(
            |&rect| {
                let middle = rect.centre();
                let slack = (rect.width() - width, rect.height() - height);
                let share = |step: u32| f64::from(step) / f64::from(SAMPLES) - 0.5;
                let offsets = (0..=SAMPLES).flat_map(|row| {
                    (0..=SAMPLES).map(move |column| (share(column) * slack.0, share(row) * slack.1))
                });
                let scored = offsets.filter_map(|(dx, dy)| {
                    let spot = around((middle.0 + dx, middle.1 + dy));
                    let to_edge = (slack.0 / 2.0 - dx.abs()).min(slack.1 / 2.0 - dy.abs());
                    let air =
                        obstacles.iter().try_fold(to_edge.min(enough), |air, &obstacle| {
                            Some(air.min(gap(spot, obstacle))).filter(|&air| air >= 0.0)
                        })?;
                    let is_inside = place.shape.is_none_or(|shape| shape.contains(spot.centre()));
                    is_inside.then_some((air - OFF_CENTRE_WEIGHT * dx.hypot(dy), spot))
                });
                scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, spot)| spot)
            },
        )
    }

    fn letter(&mut self, spot: Rect, lines: &[(&str, f64, Colour)], is_turned: bool) {
        let mut top = 1.0;
        for &(text, size, ink) in lines {
            let baseline = (top + size * 0.98) * self.point;
            let at = if is_turned {
                (spot.x0 + baseline, spot.centre().1)
            } else {
                (spot.centre().0, spot.y1 - baseline)
            };
            self.text(
                Layer::Labels,
                Text { is_turned, ink, ..Text::new(text, at, size).centred() },
            );
            top += size * LEADING;
        }
    }
}

impl Place<'_> {
    fn of(room: &Room) -> Place<'_> {
        let mut rects = room.rects.clone();
        if room.clear.is_some() {
            // The rectangles of a room with slants and jogs are thin strips.
            let is_compact =
                rects[0].area() < room.area / 2.0 && room.area > room.bounds.area() / 2.0;
            rects.insert(usize::from(!is_compact), room.bounds);
        }
        Place { rects, shape: room.clear.as_ref() }
    }
}

/// A name parted at the joint between words that is nearest to its middle.
fn halves(name: &str) -> Option<[&str; 2]> {
    let joints = name.match_indices([' ', '-', '_']).map(|(at, _)| at + 1);
    let at = joints
        .filter(|at| (3..name.len().saturating_sub(2)).contains(at))
        .min_by_key(|at| at.abs_diff(name.len() - at))?;
    Some([name[..at].trim_end(), &name[at..]])
}
