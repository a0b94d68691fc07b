//! A room as its furniture meets it: walls, windows, open sides, and what lies beyond those.

use std::rc::Rc;

use smol_str::SmolStr;

use super::passable::{Ground, Target, is_in_part};
use super::placed::Placed;
use crate::design::fabric::{Fabric, Opening};
use crate::fitout::doors::{Doors, Site};
use crate::fitout::geometry::{Frame, OrientedRect, Span, TOUCH, run_along, without};
use crate::space::polygon::{Point, Polygon, Segment, length};

/// How far beyond a room's open sides the ways are followed.
const HORIZON: f64 = 6.0;
/// What stands within this distance of a window is before it.
const BEFORE_A_WINDOW: f64 = 0.5;
/// The least floor that stays free before a door.
const BEFORE_A_DOOR: f64 = 0.55;
/// The places inside a door are tried again so much further in, for a wall that is a little off its
/// line.
const OFF_THE_DOOR_LINE: f64 = 0.03;

/// The sides of a room.
#[derive(Clone, Debug, Default)]
pub(super) struct Shell {
    /// The faces of its walls, with the room on their left.
    pub(super) walls: Vec<Segment>,
    pub(super) open: Vec<OpenSide>,
}

/// A stretch where a room has no wall.
#[derive(Clone, Copy, Debug)]
pub(super) struct OpenSide {
    pub(super) line: Segment,
    /// The room on the other side.
    pub(super) beyond: usize,
}

/// A storey while it is being furnished.
pub(super) struct Storey<'a> {
    pub(super) fabric: &'a Fabric,
    pub(super) passage: f64,
    pub(super) windows: &'a [Opening],
    pub(super) shells: Vec<Shell>,
    /// Those of each room.
    pub(super) pieces: Vec<Vec<Rc<Placed<'a>>>>,
}

pub(super) struct Window {
    pub(super) before: OrientedRect,
    pub(super) sill: f64,
}

/// All that stays the same while one room is furnished.
pub(super) struct Setting<'s, 'a> {
    pub(super) storey: &'s Storey<'a>,
    pub(super) doors: &'s Doors,
    pub(super) room: usize,
    pub(super) floor: &'a Polygon,
    pub(super) shell: &'s Shell,
    pub(super) windows: Vec<Window>,
    /// The walls of this room and of those that it is open to.
    pub(super) barriers: Vec<Segment>,
    /// The pieces of those other rooms.
    pub(super) beyond: Vec<Rc<Placed<'a>>>,
    pub(super) ground: Ground,
    /// What must stay within reach, besides this room's own doors and pieces.
    pub(super) targets: Vec<Target>,
}

pub(super) fn shells(fabric: &Fabric) -> Vec<Shell> {
    let mut shells = vec![Shell::default(); fabric.rooms.len()];
    for border in fabric.borders.iter().filter(|border| border.is_open) {
        if let [Some(left), Some(right)] = border.rooms {
            shells[left].open.push(OpenSide { line: border.line, beyond: right });
            shells[right]
                .open
                .push(OpenSide { line: [border.line[1], border.line[0]], beyond: left });
        }
    }
    for (shell, room) in shells.iter_mut().zip(&fabric.rooms) {
        for side in room.clear.sides() {
            let frame = Frame::of(side);
            let open = shell.open.iter().filter_map(|side| run_along(&frame, side.line, TOUCH));
            let walls = without(Span::new(0.0, length(side)), open).into_iter();
            let walls = walls.filter(|Span { from, to }| to - from > TOUCH);
            shell
                .walls
                .extend(walls.map(|Span { from, to }| [from, to].map(|x| frame.point(x, 0.0))));
        }
    }
    shells
}

impl<'s, 'a> Setting<'s, 'a> {
    pub(super) fn of(storey: &'s Storey<'a>, doors: &'s Doors, room: usize) -> Setting<'s, 'a> {
        let floor = &storey.fabric.rooms[room].clear;
        let window = |opening: &Opening| {
            let frame = Frame { out: opening.inward, ..Frame::of(opening.ends) };
            let before =
                frame.rect(Span::new(0.0, length(opening.ends)), Span::new(0.0, BEFORE_A_WINDOW));
            Window { before, sill: opening.sill }
        };
        let mut setting = Setting {
            storey,
            doors,
            room,
            floor,
            shell: &storey.shells[room],
            windows: storey.windows.iter().filter(|it| it.room == room).map(window).collect(),
            barriers: Vec::new(),
            beyond: Vec::new(),
            ground: Ground::new(storey.passage),
            targets: Vec::new(),
        };
        setting.look_around();
        setting
    }

    /// Gathers the walls, pieces and doors of the rooms that no wall parts from this one.
    fn look_around(&mut self) {
        let storey = self.storey;
        let doors = self.doors;
        let Some(bounds) = self.floor.bounds() else { return };
        let horizon =
            Frame::PLAIN.rect(Span::new(bounds.x0, bounds.x1), Span::new(bounds.y0, bounds.y1));
        let is_near = |oriented: &OrientedRect| horizon.separation(oriented) < HORIZON;
        let mut rooms = vec![self.room];
        let mut next = 0;
        while let Some(&room) = rooms.get(next) {
            next += 1;
            let shell = &storey.shells[room];
            self.barriers
                .extend(shell.walls.iter().filter(|&&wall| is_near(&OrientedRect::line(wall))));
            for &OpenSide { line, beyond: other } in
                shell.open.iter().filter(|it| is_near(&OrientedRect::line(it.line)))
            {
                if !rooms.contains(&other) {
                    rooms.push(other);
                    self.targets.push(across(line, storey.passage));
                }
            }
            if room != self.room {
                let pieces = storey.pieces[room].iter().filter(|piece| is_near(&piece.bounds()));
                self.beyond.extend(pieces.cloned());
                let sites = doors.of_room[room].iter().map(|&door| doors.all[door].site());
                let sites = sites.filter(|site| is_near(&OrientedRect::line(site.ends())));
                self.targets.extend(sites.map(|site| door_target(site, room, storey.passage)));
            }
        }
        let walls = self.barriers.iter().map(|&wall| OrientedRect::line(wall));
        let blocks = self.beyond.iter().flat_map(|piece| piece.blocks.iter().copied());
        walls.chain(blocks).for_each(|thing| self.ground.add(thing));
        self.targets.extend(self.beyond.iter().flat_map(|it| self.ground.targets_at(&it.access)));
        // What is out of reach already is not this room's fault.
        let stands = self.ground.stands(self.targets.iter());
        let part = stands.iter().flatten().next().map_or(0, |stand| stand.part);
        let mut is_reached = stands.iter().map(|stands| is_in_part(stands, part));
        self.targets.retain(|_| is_reached.next().unwrap_or(false));
    }

    /// The positions of this room's doors.
    pub(super) fn own_doors(&self) -> &'s [usize] {
        &self.doors.of_room[self.room]
    }

    /// The floor that a door keeps free in this room.
    pub(super) fn kept_free_by(&self, site: &Site) -> OrientedRect {
        let swings_here = site.room == self.room && site.sweep().is_some();
        let depth = if swings_here { site.width } else { BEFORE_A_DOOR };
        site.floor_in(self.room, depth.max(self.storey.passage / 2.0))
    }

    /// The use of the room that a door leads to.
    pub(super) fn usage_behind(&self, site: &Site) -> Option<&SmolStr> {
        self.usage_of(site.rooms().find(|&room| room != self.room)?)
    }

    pub(super) fn usage_of(&self, room: usize) -> Option<&SmolStr> {
        self.storey.fabric.rooms[room].usage.as_ref()
    }
}

/// The places just inside a door.
pub(super) fn door_target(site: &Site, room: usize, passage: f64) -> Target {
    let floor = site.floor_in(room, passage + 2.0 * TOUCH);
    let aside = ((site.width - passage) / 2.0).max(0.0);
    let at_depth = |y: f64| [0.0, aside, -aside].map(|x| floor.frame.point(x, y));
    [0.0, OFF_THE_DOOR_LINE].into_iter().flat_map(at_depth).collect()
}

/// Places along an open side, from its middle outwards.
fn across(line: Segment, passage: f64) -> Target {
    const SHARES: [f64; 7] = [0.5, 0.25, 0.75, 0.375, 0.625, 0.0, 1.0];
    let frame = Frame::of(line);
    let free = (length(line) - passage).max(0.0);
    let at = |share: f64| -> Point { frame.point((length(line) - free) / 2.0 + free * share, 0.0) };
    SHARES.map(at).to_vec()
}
