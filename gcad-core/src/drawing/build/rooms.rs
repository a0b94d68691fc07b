//! Rooms: the connected parts of regions.
//!
//! Each room is a flood fill over the cells of the map, which stops at a wall or at another region.
//! A part that reaches an unbounded cell is the open air, and no room. A cell is in at most one
//! room, and the rooms are listed in the order of their Primitives.

use super::Floor;
use super::cells::Cells;
use crate::drawing::{Point, Region, Room, RoomKind, Steps, Storey, grown, outline};
use crate::space::{Direction, Rect};
use crate::term::TOLERANCE;

/// Stairs turn back if their well's width is at least this share of its length.
const BROAD_WELL: f64 = 0.5;

pub(super) struct Rooms {
    pub(super) list: Vec<Room>,
    /// For each cell, by [`Cells::index`], 1 more than the position of its room, or 0.
    pub(super) of_cell: Vec<u32>,
}

type Cell = (usize, usize);

pub(super) fn find(
    cells: &Cells<'_>,
    floor: &Floor<'_>,
    regions: &[Region],
    is_brief: bool,
) -> Rooms {
    let columns = cells.lines().0.len() + 1;
    let rows = cells.lines().1.len() + 1;
    let mut seen = vec![false; columns * rows];
    let mut found: Vec<(Room, Vec<Cell>)> = Vec::new();
    for first in (0..rows).flat_map(|row| (0..columns).map(move |column| (column, row))) {
        let Some(region) = cells.use_of(first).region.filter(|_| !seen[cells.index(first)]) else {
            continue;
        };
        let mut members = flood(cells, first, (columns, rows), &mut seen);
        if !members.iter().all(|&cell| cells.rect(cell).is_bounded()) {
            continue;
        }
        members.sort_by_key(|&(column, row)| (row, column));
        let rects = merged(cells, &members);
        let pieces =
            members.iter().filter_map(|&cell| floor.spaces[cells.use_of(cell).space?].piece);
        let piece = pieces.min().map(|piece| &floor.pieces[piece]);
        let flight = piece.and_then(|piece| {
            Some(piece.frame.turn(Direction::from_term(piece.properties.get("UP")?).ok()?))
        });
        let turn = piece.and_then(|piece| {
            let side = piece.properties.get("TURN")?.as_text()?;
            Some(side.eq_ignore_ascii_case("right") != piece.frame.mirrored)
        });
        // The `flight` of a brief has its landings in other rooms.
        let fill_the_well = is_brief && flight.is_some();
        let steps = Steps { turns_right: turn == Some(true), fill_the_well, ..Steps::default() };
        let room = Room {
            name: regions[region].name.clone(),
            region,
            rings: outline(&rects).into_iter().flatten().collect(),
            bounds: rects.iter().copied().fold(rects[0], Rect::union),
            area: rects.iter().map(|rect| rect.area()).sum(),
            rects,
            flight: flight.filter(|_| regions[region].kind == RoomKind::Stairs),
            turns_back: turn.is_some() && flight.is_some(),
            steps,
            clear: None,
            object: piece.map(|piece| piece.object),
        };
        found.push((room, members));
    }
    found.sort_by_key(|(room, _)| room.object);
    let mut of_cell = vec![0; seen.len()];
    for (index, (_, members)) in found.iter().enumerate() {
        members.iter().for_each(|&cell| of_cell[cells.index(cell)] = index as u32 + 1);
    }
    Rooms { list: found.into_iter().map(|(room, _)| room).collect(), of_cell }
}

/// The cells of one room, by a breadth-first search from the first. It marks them as seen.
fn flood(
    cells: &Cells<'_>,
    first: Cell,
    (columns, rows): (usize, usize),
    seen: &mut [bool],
) -> Vec<Cell> {
    let mut members = vec![first];
    seen[cells.index(first)] = true;
    let mut next = 0;
    while let Some(&cell) = members.get(next) {
        next += 1;
        let (column, row) = cell;
        for neighbour in [
            (column + 1, row),
            (column, row + 1),
            (column.wrapping_sub(1), row),
            (column, row.wrapping_sub(1)),
        ] {
            if neighbour.0 < columns
                && neighbour.1 < rows
                && !seen[cells.index(neighbour)]
                && cells.joins(cell.min(neighbour), cell.max(neighbour))
            {
                seen[cells.index(neighbour)] = true;
                members.push(neighbour);
            }
        }
    }
    members
}

/// Cells, sorted by row, as few rectangles: runs along each row, stacked where they line up.
fn merged(cells: &Cells<'_>, members: &[Cell]) -> Vec<Rect> {
    let mut rects: Vec<Rect> = Vec::new();
    for run in members.chunk_by(|a, b| (a.0 + 1, a.1) == *b) {
        let strip = cells.rect(run[0]).union(cells.rect(run[run.len() - 1]));
        match rects
            .iter_mut()
            .rev()
            .find(|rect| (rect.x0, rect.x1, rect.y1) == (strip.x0, strip.x1, strip.y0))
        {
            Some(beneath) => beneath.y1 = strip.y1,
            None => rects.push(strip),
        }
    }
    rects.sort_by(|a, b| b.area().total_cmp(&a.area()));
    rects
}

/// Lets stairs with no `UP` climb along their length, away from where one comes in,
/// and turn back if the well is broad.
pub(super) fn aim_stairs(storey: &mut Storey, regions: &[Region]) {
    for index in 0..storey.rooms.len() {
        let room = &storey.rooms[index];
        if regions[room.region].kind != RoomKind::Stairs || room.flight.is_some() {
            continue;
        }
        let well = room.rects[0];
        let centre = room.rects[0].centre();
        let entry = entrance(storey, regions, well).unwrap_or(centre);
        storey.rooms[index].turns_back =
            well.width().min(well.height()) >= BROAD_WELL * well.width().max(well.height());
        storey.rooms[index].flight =
            Some(match (well.width() > well.height(), entry.0 <= centre.0, entry.1 <= centre.1) {
                (true, true, _) => Direction::East,
                (true, false, _) => Direction::West,
                (false, _, true) => Direction::North,
                (false, _, false) => Direction::South,
            });
    }
}

/// The middle of the longest contact with a corridor, or else of a door.
fn entrance(storey: &Storey, regions: &[Region], well: Rect) -> Option<Point> {
    let reach = grown(well, (well.width() * 1e-3).max(10.0 * TOLERANCE));
    let corridors =
        storey.rooms.iter().filter(|room| regions[room.region].kind == RoomKind::Corridor);
    let contacts =
        corridors.flat_map(|room| &room.rects).filter_map(|rect| rect.intersection(reach));
    let door = || storey.openings.iter().find_map(|opening| opening.rect.intersection(reach));
    contacts.max_by(|a, b| a.area().total_cmp(&b.area())).or_else(door).map(Rect::centre)
}
