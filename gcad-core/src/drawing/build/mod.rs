//! From a design to a [`Drawing`].

mod cells;
mod doorways;
mod fittings;
mod pieces;
mod rooms;
mod spaces;
mod walls;

use smol_str::{SmolStr, format_smolstr};

use self::cells::Cells;
use self::pieces::{Part, Piece};
use self::spaces::Space;
use super::form::Style;
use super::{Colour, Drawing, Region, RoomKind, Storey, WallType};
use crate::design::GoalDesign;
use crate::program::Program;
use crate::space::Rect;

pub(crate) use self::pieces::name_of;

const STOREY_METRES: f64 = 3.0;
const SLAB_METRES: f64 = 0.2;
const OUTER_WALL_METRES: f64 = 0.25;

/// What every step of building reads.
struct Context<'a> {
    program: &'a Program,
    goal: &'a GoalDesign,
    style: Style,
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
        let context = Context { program, goal, style: Style::of(program) };
        let site = spaces::site(&goal.ground);
        let floors: Vec<Floor<'_>> = pieces::by_floor(&context)
            .into_iter()
            .map(|(name, mut pieces)| {
                let spaces = spaces::find(&context, &site, &mut pieces);
                Floor { name, pieces, spaces }
            })
            .collect();

        let side = typical_side(&floors);
        let metres_per_unit =
            context.style.unit.map_or_else(|| guess_metres(side), |unit| unit.metres());
        let height = context.style.storey.unwrap_or(STOREY_METRES / metres_per_unit);
        let slab = context.style.slab.unwrap_or(SLAB_METRES / metres_per_unit).min(height / 2.0);
        let mut drawing = Drawing {
            title: context.style.title.clone().unwrap_or_else(|| goal.name.clone()),
            unit: context.style.unit,
            metres_per_unit,
            regions: regions(&context.style, &floors),
            wall_types: wall_types(&context.style, side, metres_per_unit, height - slab),
            symbols: context.style.symbols.clone(),
            storeys: Vec::new(),
            is_cut_short: false,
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
            let rooms = rooms::find(&cells, floor, &drawing.regions);
            storey.rooms = rooms.list;
            fittings::add(
                &context,
                &drawing,
                floor,
                &|point| {
                    rooms.of_cell[cells.locate(point)].checked_sub(1).map(|room| room as usize)
                },
                &mut storey,
            );
            doorways::add(&context, &drawing, &mut storey);
            rooms::aim_stairs(&mut storey, &drawing.regions);
            frame(&mut storey, &site);
            drawing.storeys.push(storey);
        }
        number_rooms(&mut drawing);
        set_side_by_side(&mut drawing.storeys);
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

fn guess_metres(side: f64) -> f64 {
    match side {
        ..30.0 => 1.0,
        30.0..1200.0 => 0.01,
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
        let outer = (OUTER_WALL_METRES / metres_per_unit).min(side / 10.0).max(side / 60.0);
        let plain = |(name, thickness): (&str, f64)| WallType {
            name: name.into(),
            thickness,
            height,
            detail: None,
        };
        return [("outer", outer), ("inner", outer * 0.4)].map(plain).to_vec();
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

/// Sets the storey's bounds, and shows the site unless it would dwarf the design or is all built over.
fn frame(storey: &mut Storey, site: &[Rect]) {
    let rooms = storey.rooms.iter().map(|room| room.bounds);
    let walls = storey.walls.iter().map(|wall| Rect::between(wall.start, wall.end));
    let built =
        rooms.chain(walls).chain(storey.items.iter().map(|item| item.rect)).reduce(Rect::union);
    storey.bounds =
        built.or_else(|| storey.clearances.iter().map(|clearance| clearance.1).reduce(Rect::union));
    let Some(plot) = site.iter().copied().reduce(Rect::union) else { return };
    let both = storey.bounds.map_or(plot, |bounds| bounds.union(plot));
    let longest = |rect: Rect| rect.width().max(rect.height());
    let is_built_over = site.iter().all(|cell| {
        let built = storey
            .rooms
            .iter()
            .flat_map(|room| &room.rects)
            .filter_map(|rect| rect.intersection(*cell));
        built.map(Rect::area).sum::<f64>() >= cell.area() * (1.0 - 1e-9)
    });
    if !is_built_over && storey.bounds.is_none_or(|bounds| longest(both) <= 5.0 * longest(bounds)) {
        storey.site = site.to_vec();
        storey.bounds = Some(both);
    }
}

/// Numbers the rooms that share a name on their storey, and drops the regions that have no room.
fn number_rooms(drawing: &mut Drawing) {
    let mut used = vec![false; drawing.regions.len()];
    for storey in &mut drawing.storeys {
        let mut counts = vec![(0, 0); used.len()];
        storey.rooms.iter().for_each(|room| counts[room.region].1 += 1);
        for room in &mut storey.rooms {
            used[room.region] = true;
            let (number, count) = &mut counts[room.region];
            *number += 1;
            if *count > 1 {
                let joint =
                    if room.name.ends_with(|c: char| c.is_ascii_digit()) { "." } else { " " };
                room.name = format_smolstr!("{}{joint}{number}", room.name);
            }
        }
    }
    let positions: Vec<usize> = used
        .iter()
        .scan(0, |kept, &used| Some(std::mem::replace(kept, *kept + usize::from(used))))
        .collect();
    drawing
        .storeys
        .iter_mut()
        .flat_map(|storey| &mut storey.rooms)
        .for_each(|room| room.region = positions[room.region]);
    let mut used = used.into_iter();
    drawing.regions.retain(|_| used.next() == Some(true));
}

fn set_side_by_side(storeys: &mut [Storey]) {
    let Some(all) = storeys.iter().filter_map(|storey| storey.bounds).reduce(Rect::union) else {
        return;
    };
    let gap = all.width().max(all.height()) * 0.25;
    let across = if storeys.len() <= 3 { 3 } else { (storeys.len() as f64).sqrt().ceil() as usize };
    for (index, storey) in storeys.iter_mut().enumerate() {
        storey.shift = (
            (index % across) as f64 * (all.width() + gap),
            0.0 - (index / across) as f64 * (all.height() + gap),
        );
    }
}

impl Floor<'_> {
    fn pieces_that_are(&self, part: Part) -> impl Iterator<Item = &Piece<'_>> {
        self.pieces.iter().filter(move |piece| piece.part == part)
    }
}
