//! From a design to a [`Drawing`].
//!
//! A design is only rectangles with properties, so the drawing is inferred from it in steps:
//!
//! 1. `pieces` sorts the Primitives into storeys, and reads from their properties what they are.
//! 2. `spaces` settles the rest by size and place. The size of the rooms suggests a unit, if none
//!    is declared.
//! 3. `cells` imprints a storey on a map, from which `walls` and `rooms` are read.
//! 4. `fabric` adds the storeys that a brief built, whose true geometry is known.
//! 5. `fittings` and `doorways` add openings and furniture, and `site` adds the plot.
//!
//! A rule of a `drawing` form always wins over a guess.

mod cells;
mod doorways;
mod fabric;
mod fittings;
mod pieces;
mod rooms;
mod site;
mod spaces;
mod walls;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use self::cells::Cells;
use self::fabric::Built;
use self::pieces::{Part, Piece};
use self::spaces::Space;
use super::form::Style;
use super::{Colour, Drawing, Pose, Region, RoomKind, Storey, WallType};
use crate::design::GoalDesign;
use crate::design::fabric::Fabric;
use crate::hash;
use crate::program::Program;
use crate::space::Rect;

pub(crate) use self::pieces::name_of;

/// The usual sizes in a dwelling, for a program that gives none.
const STOREY_METRES: f64 = 3.0;
const SLAB_METRES: f64 = 0.2;
const OUTER_WALL_METRES: f64 = 0.25;
/// With no unit declared, a usual room this wide is taken to be in centimetres, not in metres.
const CENTIMETRES_FROM: f64 = 30.0;
/// One this wide is taken to be in millimetres: few rooms are 12 m across.
const MILLIMETRES_FROM: f64 = 1200.0;
/// The thickness of a guessed inner wall, as a share of an outer one's: 10 cm to 25.
const INNER_WALL_SHARE: f64 = 0.4;
/// The gap between storeys on a sheet, as a share of their longer side. It was chosen by eye.
const STOREY_GAP_SHARE: f64 = 0.25;
/// Added to centimetres before they are rounded down. It is no round fraction, so that noise in a
/// round coordinate cannot change the result. Changing it would change projects' identities.
const ROUNDING_OFFSET: f64 = 0.382;

/// What every step of building reads.
struct Context<'a> {
    program: &'a Program,
    goal: &'a GoalDesign,
    style: Style,
    fabrics: Vec<Built>,
}

/// The Primitives of one storey, and the spaces among them.
struct Floor<'a> {
    name: SmolStr,
    pieces: Vec<Piece<'a>>,
    spaces: Vec<Space>,
}

impl Drawing {
    /// Draws a goal's Unit, finished or not, by the program's `drawing` forms. What they leave unsaid is guessed.
    pub fn new(program: &Program, goal: &GoalDesign) -> Drawing {
        let context =
            Context { program, goal, style: Style::of(program), fabrics: Built::all_in(goal) };
        let site = spaces::site(&goal.ground);
        let floors: Vec<Floor<'_>> = pieces::by_floor(&context)
            .into_iter()
            .map(|(name, mut pieces)| {
                fabric::settle_contents(&context, &mut pieces);
                let spaces = spaces::find(&context, &site, &mut pieces);
                Floor { name, pieces, spaces }
            })
            .collect();

        let side = typical_side(&floors);
        let first = context.fabrics.first().map(|built| &built.fabric);
        let unit = first.map(|fabric| fabric.unit).or(context.style.unit);
        let metres_per_unit = unit.map_or_else(|| guess_metres(side), |unit| unit.metres());
        let height = context.style.storey.unwrap_or(STOREY_METRES / metres_per_unit);
        let slab = context.style.slab.unwrap_or(SLAB_METRES / metres_per_unit).min(height / 2.0);
        let mut drawing = Drawing {
            title: context.style.title.clone().unwrap_or_else(|| goal.name.clone()),
            unit,
            metres_per_unit,
            regions: regions(&context.style, &floors),
            wall_types: wall_types(&context.style, side, metres_per_unit, height - slab),
            symbols: context.style.symbols.clone(),
            storeys: Vec::new(),
            is_cut_short: false,
            placement: first.map_or(Pose::WORLD, |fabric| fabric.placement.into()),
            identity: identity(&context),
            own_symbols: context.style.symbols.len(),
        };

        for (index, floor) in floors.iter().enumerate() {
            let mut storey = Storey {
                name: floor.name.clone(),
                level: index as f64 * height,
                height,
                slab,
                objects: floor.pieces.iter().map(|piece| piece.object).collect(),
                ..Storey::default()
            };
            let cells = Cells::new(&context, floor, &drawing.regions);
            drawing.is_cut_short |= cells.is_cut_short;
            storey.walls = walls::find(&cells, &drawing.wall_types);
            let rooms = rooms::find(&cells, floor, &drawing.regions, !program.plans.is_empty());
            storey.rooms = rooms.list;
            let on_map = storey.rooms.len();
            fabric::add(&context, &mut drawing, floor, &mut storey);
            let of_fabric = storey.rooms[on_map..].to_vec();
            let room_at = |point| {
                let of_cell = rooms.of_cell[cells.locate(point)].checked_sub(1);
                let built = || Some(on_map + of_fabric.iter().position(|it| it.contains(point))?);
                of_cell.map(|room| room as usize).or_else(built)
            };
            fittings::add(&context, &drawing, floor, &room_at, &mut storey);
            doorways::add(&context, &drawing, &mut storey);
            rooms::aim_stairs(&mut storey, &drawing.regions);
            storey.rooms.iter_mut().for_each(|room| room.steps.climb(height, metres_per_unit));
            site::frame(&mut storey, &site);
            site::follow_slants(&context, &drawing.regions, &mut storey);
            drawing.storeys.push(storey);
        }
        drawing.storeys.iter_mut().for_each(number_rooms);
        drop_unused_regions(&mut drawing);
        if first.is_some() {
            drop_unused_wall_types(&mut drawing);
        }
        drawing.set_side_by_side(0.0);
        drawing
    }
}

/// The shorter side of a usual room: the median by area, so that cupboards and scraps of corridor count for little.
fn typical_side(floors: &[Floor<'_>]) -> f64 {
    let mut rects: Vec<Rect> =
        floors.iter().flat_map(|floor| &floor.spaces).map(|space| space.rect).collect();
    if rects.is_empty() {
        rects = floors.iter().flat_map(|floor| &floor.pieces).map(|piece| piece.rect).collect();
    }
    let side = |rect: &Rect| rect.width().min(rect.height());
    rects.sort_by(|a, b| side(a).total_cmp(&side(b)));
    let mut left = rects.iter().map(|rect| rect.area()).sum::<f64>() / 2.0;
    let median = rects.iter().find(|rect| {
        left -= rect.area();
        left <= 0.0
    });
    median.map_or(1.0, side)
}

/// The metres in a unit, from the shorter side of a usual room.
fn guess_metres(side: f64) -> f64 {
    match side {
        ..CENTIMETRES_FROM => 1.0,
        CENTIMETRES_FROM..MILLIMETRES_FROM => 0.01,
        _ => 0.001,
    }
}

/// The form's regions, then the guessed ones by name, so that colours stay the same from one solution to the next.
fn regions(style: &Style, floors: &[Floor<'_>]) -> Vec<Region> {
    let mut guessed: Vec<_> = floors
        .iter()
        .flat_map(|floor| &floor.spaces)
        .map(|space| (&space.name, None, space.kind))
        .collect();
    guessed.sort_by_key(|region| region.0);
    guessed.dedup_by_key(|region| region.0);
    guessed.retain(|region| style.regions.iter().all(|rule| rule.name != *region.0));
    let all = style.regions.iter().map(|rule| (&rule.name, rule.colour, rule.kind)).chain(guessed);
    let region = |(index, (name, colour, kind)): (usize, (&SmolStr, Option<Colour>, RoomKind))| {
        let usual = match kind {
            RoomKind::Room => Colour::automatic(index),
            RoomKind::Corridor => Colour::GREY,
            RoomKind::Stairs => Colour::STONE,
            RoomKind::Outdoor => Colour::GREEN,
        };
        Region { name: name.clone(), colour: colour.unwrap_or(usual), kind }
    };
    all.enumerate().map(region).collect()
}

fn wall_types(style: &Style, side: f64, metres_per_unit: f64, height: f64) -> Vec<WallType> {
    if style.walls.is_empty() {
        // The unit may be a wrong guess, so the wall is kept in proportion to the rooms.
        let outer = (OUTER_WALL_METRES / metres_per_unit).min(side / 10.0).max(side / 60.0);
        let plain = |(name, thickness): (&str, f64)| WallType {
            name: name.into(),
            thickness,
            height,
            detail: None,
        };
        return [("outer", outer), ("inner", outer * INNER_WALL_SHARE)].map(plain).to_vec();
    }
    (style.walls.iter())
        .map(|rule| WallType {
            name: rule.name.clone(),
            thickness: rule.thickness,
            height: rule.height.unwrap_or(height),
            detail: rule.detail.clone(),
        })
        .collect()
}

/// Numbers the rooms that share a name.
fn number_rooms(storey: &mut Storey) {
    let mut counts: FxHashMap<SmolStr, (usize, usize)> = FxHashMap::default();
    storey.rooms.iter().for_each(|room| counts.entry(room.name.clone()).or_default().1 += 1);
    for room in &mut storey.rooms {
        if let Some((number, 2..)) = counts.get_mut(&room.name) {
            *number += 1;
            let joint = if room.name.ends_with(|c: char| c.is_ascii_digit()) { "." } else { " " };
            room.name = format_smolstr!("{}{joint}{number}", room.name);
        }
    }
}

fn drop_unused_regions(drawing: &mut Drawing) {
    let rooms = drawing.storeys.iter_mut().flat_map(|storey| &mut storey.rooms);
    drop_unused(&mut drawing.regions, rooms.map(|room| &mut room.region).collect());
}

fn drop_unused_wall_types(drawing: &mut Drawing) {
    let walls = drawing.storeys.iter_mut().flat_map(|storey| &mut storey.walls);
    drop_unused(&mut drawing.wall_types, walls.map(|wall| &mut wall.kind).collect());
}

/// Drops the entries that no position refers to, and mends the positions.
fn drop_unused<T>(entries: &mut Vec<T>, references: Vec<&mut usize>) {
    let mut used = vec![false; entries.len()];
    references.iter().for_each(|position| used[**position] = true);
    let positions: Vec<usize> = used
        .iter()
        .scan(0, |kept, &used| Some(std::mem::replace(kept, *kept + usize::from(used))))
        .collect();
    references.into_iter().for_each(|position| *position = positions[*position]);
    let mut used = used.into_iter();
    entries.retain(|_| used.next() == Some(true));
}

impl Drawing {
    /// Shifts the storeys apart, by no less than a gap.
    pub(super) fn set_side_by_side(&mut self, least_gap: f64) {
        let storeys = &mut self.storeys;
        let Some(all) = storeys.iter().filter_map(|storey| storey.bounds).reduce(Rect::union)
        else {
            return;
        };
        let gap = (all.width().max(all.height()) * STOREY_GAP_SHARE).max(least_gap);
        let across =
            if storeys.len() <= 3 { 3 } else { (storeys.len() as f64).sqrt().ceil() as usize };
        for (index, storey) in storeys.iter_mut().enumerate() {
            storey.shift = (
                (index % across) as f64 * (all.width() + gap),
                0.0 - (index / across) as f64 * (all.height() + gap),
            );
        }
    }
}

/// A project is known by its title. One with none is known by its goal and its outline, since many
/// briefs are called `flat`.
fn identity(context: &Context<'_>) -> u64 {
    if let Some(title) = &context.style.title {
        return hash::of_text(title);
    }
    let corners = context.fabrics.iter().take(1).flat_map(|built| {
        let Fabric { outline, placement, unit, .. } = &built.fabric;
        let centimetres =
            |length: f64| (length * unit.metres() * 100.0 + ROUNDING_OFFSET).floor() as i64 as u64;
        let placed = outline.sides().map(|[corner, _]| placement.point(corner));
        placed.map(move |(x, y)| hash::mix(hash::mix(1, centimetres(x)), centimetres(y)))
    });
    hash::mix(hash::of_text(&context.goal.name), corners.fold(0, u64::wrapping_add))
}

impl Floor<'_> {
    fn pieces_that_are(&self, part: Part) -> impl Iterator<Item = &Piece<'_>> {
        self.pieces.iter().filter(move |piece| piece.part == part)
    }
}
