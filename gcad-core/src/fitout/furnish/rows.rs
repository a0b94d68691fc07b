//! As many of one piece as fit, in rows along aisles.
//!
//! For each direction of the walls and each place of a cross aisle, dynamic programming across the
//! room finds the rows that hold the most: a row faces an aisle, and two may share one or stand
//! back to back. The fullest of these layouts are then made passable, by cutting through a row to
//! an aisle that is cut off, or by giving up what stands on it.

use std::cmp::Reverse;
use std::rc::Rc;

use super::arrangement::Arrangement;
use super::passable::{Stand, is_in_part};
use super::placed::Placed;
use super::poses::Obstacles;
use super::rails;
use super::setting::Setting;
use crate::fitout::catalogue::{Block, Model};
use crate::fitout::geometry::{Frame, OrientedRect, Span, TOUCH, without};
use crate::space::Rect;
use crate::space::polygon::length;

/// The grid of the rows, which is coarser in a room of more than [`MOST_LINES`] of it.
const GRID: f64 = 0.05;
const MOST_LINES: f64 = 3000.0;
/// These bound the time that one room takes: the directions of walls that are tried, the places of
/// a cross aisle in each, and those of them that are at doors.
const MOST_DIRECTIONS: usize = 3;
const MOST_CROSS_AISLES: usize = 24;
const MOST_AISLES_AT_DOORS: usize = 4;
/// So many layouts of each direction are made passable.
const MOST_TRIES: usize = 5;
/// The pieces in one room, and in one that has no cross aisle.
const MOST_PIECES: usize = 2000;
const MOST_WITHOUT_AISLE: usize = 300;

/// The lines that a row's back can lie on, in one direction.
struct Field<'a> {
    model: &'a Model,
    frame: Frame,
    room: Rect,
    grid: f64,
    /// From one piece of a row to the next, and from a row's line to their backs. Both leave room
    /// for the free floor there.
    pitch: f64,
    behind: f64,
    /// The depths of a piece and of an aisle, in lines.
    depth: usize,
    aisle: usize,
    /// For each line, where a piece can start that faces up from it, and one that faces down.
    free: Vec<[Vec<Span>; 2]>,
}

#[derive(Clone, Copy)]
struct Row {
    /// The line that its back lies on.
    line: usize,
    /// `UP` or `DOWN`.
    way: usize,
}

/// The ways that a row can face, as positions in [`Field::free`].
const UP: usize = 0;
const DOWN: usize = 1;

/// Rows that may not all be within reach.
struct Layout<'f, 'a> {
    count: usize,
    field: &'f Field<'a>,
    cross_aisle: Option<Span>,
    rows: Vec<Row>,
}

/// Adds as many as fit, and returns their number.
pub(super) fn fill<'a>(
    setting: &Setting<'_, 'a>,
    state: &mut Arrangement<'a>,
    model: &'a Model,
) -> usize {
    let fields: Vec<Field> =
        directions(setting).map(|it| Field::new(setting, state, model, it)).collect();
    let mut layouts = Vec::new();
    for field in &fields {
        let mut own = Vec::new();
        for cross_aisle in field.cross_aisles(setting, state) {
            let (count, rows) = field.best_rows(cross_aisle);
            own.push(Layout { count, field, cross_aisle, rows });
        }
        own.sort_by_key(|layout| Reverse(layout.count));
        layouts.extend(own.into_iter().take(MOST_TRIES));
    }
    // With no cross aisle every row needs a cut of its own, which pays only in a small room.
    layouts.retain(|layout| layout.cross_aisle.is_some() || layout.count <= MOST_WITHOUT_AISLE);
    layouts.sort_by_key(|layout| (layout.cross_aisle.is_none(), Reverse(layout.count)));
    let mut best = Vec::new();
    for Layout { count, field, cross_aisle, rows } in layouts {
        if count.min(MOST_PIECES) > best.len() {
            let pieces =
                made_passable(setting, state, field.pieces(&rows, cross_aisle), best.len());

            best = if pieces.len() > best.len() { pieces } else { best };
        }
    }
    let count = best.len();
    best.into_iter().for_each(|piece| state.add(piece));
    count
}

/// Frames along and across the longest walls that are not square to each other.
fn directions(setting: &Setting) -> impl Iterator<Item = Frame> {
    let mut frames: Vec<Frame> = Vec::new();
    for wall in rails::along_walls(setting) {
        if !frames.iter().any(|known| rails::are_square(known, &wall.frame)) {
            frames.push(wall.frame);
        }
    }
    let both = |it: Frame| [it, Frame { origin: it.origin, along: it.out, out: it.along }];
    frames.into_iter().take(MOST_DIRECTIONS).flat_map(both)
}

impl<'a> Field<'a> {
    fn new(setting: &Setting, state: &Arrangement, model: &'a Model, frame: Frame) -> Field<'a> {
        let room = rails::extent(setting, &frame);
        let grid = GRID * (room.height() / GRID / MOST_LINES).ceil().max(1.0);
        let lines = |length: f64| ((length - TOUCH / 4.0) / grid).ceil().max(1.0) as usize;
        let before = model.access.iter().map(|zone| zone.y1 - model.depth);
        let aisle = before.fold(setting.storey.passage, f64::max);
        let overhang = |it: &Rect| f64::max(-it.x0, it.x1 - model.width);
        let pitch = model.width + model.access.iter().map(overhang).fold(0.0, f64::max);
        let behind = model.access.iter().map(|zone| -zone.y0).fold(0.0, f64::max);
        let mut access = model.lapped_access.clone();
        access.push(Rect::between((0.0, model.depth), (model.width, model.depth + aisle)));
        let frames = [frame, frame.facing_back()];
        let obstacles = frames.map(|frame| Obstacles::along(&frame, setting, state));
        let free = |y: f64, way: usize| {
            let y = behind + if way == UP { y } else { -y };
            let raised = |it: Rect| Rect { y0: it.y0 + y, y1: it.y1 + y, ..it };
            let blocks: Vec<_> =
                model.blocks.iter().map(|&it| Block { rect: raised(it.rect), ..it }).collect();
            let access: Vec<_> = access.iter().copied().map(raised).collect();
            let (x, y) = blocks[0].rect.centre();
            let obstacles = &obstacles[way];
            let mut free = obstacles.free(Span::new(room.x0 - TOUCH, room.x1), &blocks, &access);
            free.retain(|it| setting.floor.contains(frames[way].point(it.middle() + x, y)));
            let taken = || obstacles.at_doors(&blocks).chain(obstacles.at_windows(&blocks));
            free.into_iter().flat_map(|span| without(span, taken())).collect()
        };
        let count = ((room.height() + TOUCH / 4.0) / grid) as usize + 1;
        let free = (0..count)
            .map(|it| [UP, DOWN].map(|way| free(room.y0 + it as f64 * grid, way)))
            .collect();
        let depth = lines(behind + model.depth);
        let aisle = lines(aisle);
        Field { model, frame, room, grid, pitch, behind, depth, aisle, free }
    }

    /// None at all; one at each door and beside each corner; and others a whole number of pieces
    /// from either end of the room.
    fn cross_aisles(&self, setting: &Setting, state: &Arrangement) -> Vec<Option<Span>> {
        let passage = setting.storey.passage;
        let pitch = self.pitch;
        let x_of = |point| self.frame.local(point).0;
        let entries = state.entries(setting);
        let at_doors = entries.iter().flat_map(|it| it.first()).map(|&it| x_of(it) - passage / 2.0);
        let half = (self.room.width() / pitch / 2.0) as i32;
        let from_middle = (0..MOST_CROSS_AISLES as i32 / 3)
            .map(|it| half + if it % 2 == 0 { -it / 2 } else { it / 2 + 1 });
        let in_step = from_middle
            .map(|it| f64::from(it) * pitch)
            .flat_map(|it| [self.room.x0 + it, self.room.x1 - it - passage]);
        let at_corners =
            setting.floor.sides().map(|[it, _]| x_of(it)).flat_map(|x| [x, x - passage]);
        let mut starts: Vec<f64> = Vec::new();
        for start in at_doors.take(MOST_AISLES_AT_DOORS).chain(in_step).chain(at_corners) {
            let is_inside = self.room.x0 - TOUCH < start && start + passage < self.room.x1 + TOUCH;
            if is_inside && starts.iter().all(|known| (known - start).abs() > GRID) {
                starts.push(start);
            }
        }
        let aisles =
            starts.into_iter().take(MOST_CROSS_AISLES).map(|it| Some(Span::new(it, it + passage)));
        aisles.chain([None]).collect()
    }

    /// Where the pieces of a row can start, clear of a cross aisle.
    fn stretches(
        &self,
        Row { line, way }: Row,
        cross_aisle: Option<Span>,
    ) -> impl Iterator<Item = Span> {
        let Span { from, to } = cross_aisle.unwrap_or(Span::new(f64::INFINITY, f64::INFINITY));
        let last = from - self.model.width + TOUCH / 4.0;
        let parts = move |it: &Span| {
            [Span::new(it.from, it.to.min(last)), Span::new(it.from.max(to - TOUCH / 4.0), it.to)]
        };
        self.free[line][way].iter().flat_map(parts).filter(|it| it.from <= it.to)
    }

    fn count_in(&self, Span { from, to }: Span) -> usize {
        ((to - from) / self.pitch) as usize + 1
    }

    /// The most pieces that fit beside a cross aisle, and their rows.
    fn best_rows(&self, cross_aisle: Option<Span>) -> (usize, Vec<Row>) {
        /// The most pieces below a line, and the last row of them.
        #[derive(Clone, Copy, Default)]
        struct Best {
            count: usize,
            last: Option<Row>,
        }
        let count =
            |row| self.stretches(row, cross_aisle).map(|it| self.count_in(it)).sum::<usize>();
        let better = |a: Best, b: Best| if b.count > a.count { b } else { a };
        // `solid` has no piece above a line, and `closed` needs no aisle above it either.
        let mut solid = vec![Best::default(); self.free.len()];
        let mut closed = solid.clone();
        let below = |solid: &[Best], closed: &[Best], Row { line, way }: Row| match way {
            UP => Some(closed[line]),
            _ => line.checked_sub(self.depth + self.aisle).map(|it| solid[it]),
        };
        for line in 1..self.free.len() {
            let with = |row: Row| {
                let before = below(&solid, &closed, row)?;
                Some(Best { count: before.count + count(row), last: Some(row) })
            };
            let up =
                line.checked_sub(self.depth).and_then(|back| with(Row { line: back, way: UP }));
            let down = with(Row { line, way: DOWN });
            let past_aisle = line.checked_sub(self.aisle).map(|it| solid[it]);
            closed[line] = [down, past_aisle].into_iter().flatten().fold(closed[line - 1], better);
            solid[line] =
                [Some(closed[line]), up].into_iter().flatten().fold(solid[line - 1], better);
        }
        let best = solid.last().copied().unwrap_or_default();
        let earlier = |&row: &Row| below(&solid, &closed, row)?.last;
        (best.count, std::iter::successors(best.last, earlier).collect())
    }

    /// Each stretch is packed away from the cross aisle, so that what is left over widens the way.
    fn pieces(&self, rows: &[Row], cross_aisle: Option<Span>) -> Vec<Rc<Placed<'a>>> {
        let width = self.model.width;
        let mut pieces = Vec::new();
        for &row @ Row { line, way } in rows {
            let back = self.frame.moved(0.0, self.room.y0 + line as f64 * self.grid);
            let back = if way == UP { back } else { back.facing_back() };
            for stretch in self.stretches(row, cross_aisle) {
                let is_beyond = cross_aisle.is_some_and(|aisle| stretch.from > aisle.from);
                let (start, step) =
                    if is_beyond { (stretch.to, -self.pitch) } else { (stretch.from, self.pitch) };
                let at = |it: usize| {
                    Placed::new(
                        self.model,
                        back.moved(start + it as f64 * step, self.behind),
                        width,
                    )
                };
                let count = self.count_in(stretch).min(MOST_PIECES - pieces.len());
                pieces.extend((0..count).map(at).map(Rc::new));
            }
        }
        pieces
    }
}

/// Takes pieces away until all others and all doors can be reached, or until no more than
/// `to_beat` are left.
fn made_passable<'a>(
    setting: &Setting<'_, 'a>,
    state: &Arrangement<'a>,
    mut pieces: Vec<Rc<Placed<'a>>>,
    to_beat: usize,
) -> Vec<Rc<Placed<'a>>> {
    let mut fixed = state.entries(setting);
    fixed.extend(state.targets.iter().map(|target| target.to_vec()));
    while pieces.len() > to_beat {
        let mut ground = state.ground.clone();
        pieces.iter().flat_map(|piece| &piece.blocks).for_each(|&block| ground.add(block));
        let own: Vec<_> =
            pieces.iter().map(|piece| ground.targets_at(&piece.access).remove(0)).collect();
        let stands = ground.stands(fixed.iter().chain(&own));
        let start = stands.iter().flatten().next().map_or(0, |stand| stand.part);
        // One part of the floor is mended at a time: by a cut to it, or by giving up its pieces.
        let Some(lost) = stands.iter().position(|it| !is_in_part(it, start)) else { break };
        let part = stands[lost].first().map(|stand| stand.part);
        let is_lost_too = |index: usize| {
            let at = &stands[fixed.len() + index];
            !is_in_part(at, start) && at.first().map(|stand| stand.part) == part
        };
        let given_up: Vec<usize> = (0..pieces.len()).filter(|&it| is_lost_too(it)).collect();
        let cut = part.and_then(|part| cheapest_cut(setting, &pieces, &stands, [start, part]));
        let gone = match cut {
            Some(cut) if lost < fixed.len() || cut.len() < given_up.len() => cut,
            _ if lost >= fixed.len() => given_up,
            // A door is shut in, and no straight way leads to it: clear the floor around it.
            _ => {
                let distance = |&it: &usize| length([pieces[it].centre(), fixed[lost][0]]);
                Vec::from_iter((0..pieces.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))))
            }
        };
        gone.into_iter().rev().for_each(|index| drop(pieces.remove(index)));
    }
    pieces
}

/// The fewest pieces whose removal opens a short, straight way between two parts of the floor.
fn cheapest_cut(
    setting: &Setting,
    pieces: &[Rc<Placed>],
    stands: &[Vec<Stand>],
    parts: [u64; 2],
) -> Option<Vec<usize>> {
    let [here, there] = parts.map(|part| {
        let firsts = stands.iter().filter_map(|at| at.iter().find(|stand| stand.part == part));
        firsts.map(|stand| stand.point).collect::<Vec<_>>()
    });
    let half = setting.storey.passage / 2.0;
    let cut = |&from| {
        let to = here.iter().min_by(|&&a, &&b| length([from, a]).total_cmp(&length([from, b])))?;
        let way: OrientedRect = Frame::of([from, *to])
            .rect(Span::new(0.0, length([from, *to])), Span::new(-half, half));
        let is_walled = setting.barriers.iter().any(|&wall| way.is_crossed_by(wall));
        let hit: Vec<usize> = (0..pieces.len()).filter(|&it| pieces[it].covers(&way)).collect();
        (!is_walled && !hit.is_empty()).then_some(hit)
    };
    there.iter().filter_map(cut).min_by_key(Vec::len)
}
