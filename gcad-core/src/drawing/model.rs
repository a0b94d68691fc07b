//! The drawing itself: what stands where, in no file format.

use smol_str::SmolStr;

use super::{Colour, LengthUnit, Point, Pose, SolidName, Steps, Symbol};
use crate::space::polygon::Polygon;
use crate::space::{Direction, Ocs, Rect};
use crate::text::grouped;

/// A design as rooms, walls, openings and furniture. Every length is in the program's own unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Drawing {
    /// The `title`, or else the name of the goal's Unit.
    pub title: SmolStr,
    /// The unit that the program declares.
    pub unit: Option<LengthUnit>,
    /// The length of one unit, guessed from the rooms' sizes if none is declared.
    pub metres_per_unit: f64,
    /// The kinds of room.
    pub regions: Vec<Region>,
    /// The kinds of wall.
    pub wall_types: Vec<WallType>,
    /// Every symbol of the program.
    pub symbols: Vec<Symbol>,
    /// At least one, the lowest first.
    pub storeys: Vec<Storey>,
    /// Whether rooms and walls are missing, because their map would pass the limit on cells.
    pub is_cut_short: bool,
    /// Where the World lies in the coordinates of a brief's outline.
    pub(crate) placement: Pose,
    /// What tells this project from others, and stays the same while its program is edited.
    pub(crate) identity: u64,
    /// How many of the symbols are the program's. The rest come from the built-in catalogue.
    pub(crate) own_symbols: usize,
}

/// A name and a colour that rooms share.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// Its label.
    pub name: SmolStr,
    /// The colour of its floor.
    pub colour: Colour,
    /// Its use.
    pub kind: RoomKind,
}

/// What a room is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoomKind {
    /// A place to stay in.
    Room,
    /// A place to pass through.
    Corridor,
    /// A stairwell, drawn with its steps.
    Stairs,
    /// A garden or a terrace, which gets no walls unless a rule asks for them.
    Outdoor,
}

impl RoomKind {
    pub(super) const ALL: [RoomKind; 4] = [Self::Room, Self::Corridor, Self::Stairs, Self::Outdoor];
    pub(super) const NAMES: [&str; 4] = ["room", "corridor", "stairs", "outdoor"];

    /// The word for it in a `drawing` form.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// A kind of wall.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WallType {
    /// Its name.
    pub name: SmolStr,
    /// From face to face.
    pub thickness: f64,
    /// From the floor up.
    pub height: f64,
    /// The solid that details it.
    pub detail: Option<SolidName>,
}

/// One floor, in World coordinates.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Storey {
    /// Its `FLOOR`. Empty if the design names none.
    pub name: SmolStr,
    /// The height of its floor above the lowest one.
    pub level: f64,
    /// From its floor to the next, the slab included.
    pub height: f64,
    /// The thickness of its slab.
    pub slab: f64,
    /// What a sheet adds to its coordinates, so that storeys stand side by side.
    pub shift: Point,
    /// The least rectangle around its rooms, furniture and site, and the lines of its walls.
    pub bounds: Option<Rect>,
    /// The positions of its Primitives, rising.
    pub objects: Vec<usize>,
    /// The cells of the plot that the goal's map marks out.
    pub site: Vec<Rect>,
    /// In the order in which they were built.
    pub rooms: Vec<Room>,
    /// Sorted by direction, then by line.
    pub walls: Vec<Wall>,
    /// Doors, windows and gaps.
    pub openings: Vec<Opening>,
    /// Furniture and whatever else stands in a room.
    pub items: Vec<Item>,
    /// Space that is kept free, each with the position of its Primitive.
    pub clearances: Vec<(usize, Rect)>,
    pub(crate) obstacles: Vec<Obstacle>,
    pub(crate) groups: Vec<Group>,
    /// The Primitives that should be openings, but touch no wall.
    pub(crate) strays: Vec<usize>,
    /// The true edges of the plot, where `site` can only follow them in steps.
    pub(crate) plot: Vec<Polygon>,
}

/// A part of a brief's outline that no room covers.
#[derive(Clone, Debug)]
pub(crate) struct Obstacle {
    pub(crate) name: SmolStr,
    pub(crate) shape: Polygon,
    pub(crate) kind: ObstacleKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ObstacleKind {
    /// A column or a shaft.
    Solid,
    /// Walled, and indoors.
    Core,
    /// Walled, and open to the sky.
    Courtyard,
}

/// Items that belong together, such as a table and its chairs.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    /// Such as `bed` or `table`.
    pub(crate) kind: SmolStr,
    /// Positions in [`Storey::items`], the main one first. There is at least one.
    pub(crate) items: std::ops::Range<usize>,
    pub(crate) outline: Polygon,
    /// The free floor that it is used from.
    pub(crate) access: Vec<Polygon>,
}

/// A connected part of a [`Region`] that no wall divides. It is measured to the map's lines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Room {
    /// Its region's name, numbered if that region has several rooms on the storey.
    pub name: SmolStr,
    /// Its position in [`Drawing::regions`].
    pub region: usize,
    /// Rectangles that cover it and do not overlap, the largest first. They follow a slanted side in steps.
    pub rects: Vec<Rect>,
    /// Its outline anticlockwise, then any holes clockwise.
    pub rings: Vec<Vec<Point>>,
    /// The least rectangle around it.
    pub bounds: Rect,
    /// Its area.
    pub area: f64,
    /// For stairs, the way that the first flight climbs.
    pub flight: Option<Direction>,
    /// Whether its stairs turn back at a landing, in two flights side by side.
    pub turns_back: bool,
    /// The first Primitive that made it. A room of the goal's map has none.
    pub object: Option<usize>,
    pub(crate) steps: Steps,
    /// Its floor between the faces of its walls, if a brief in real units built it.
    pub(crate) clear: Option<Polygon>,
}

/// A straight run of one type of wall.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wall {
    /// Its position in [`Drawing::wall_types`].
    pub kind: usize,
    /// Whether it runs more along X than along Y.
    pub horizontal: bool,
    /// Its lower end, on the map's line.
    pub start: Point,
    /// Its upper end, on the map's line.
    pub end: Point,
    /// What it fills, with its share of the corners, not cut at openings. For a slanted wall, the least
    /// rectangle around that.
    pub rect: Rect,
    /// Whether it has a room on one side only.
    pub external: bool,
    /// What it fills, where that is not `rect`. It is empty for a jog that its neighbours fill.
    pub(crate) shape: Option<Vec<Polygon>>,
    /// Whether it is the rail of a balcony.
    pub(crate) is_rail: bool,
}

/// A hole in a wall.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Opening {
    /// What fills it.
    pub kind: OpeningKind,
    /// Its name in a parts list.
    pub name: SmolStr,
    /// Its host's position in [`Storey::walls`].
    pub wall: usize,
    /// What it takes out of the wall, from face to face. In a slanted wall, the least rectangle around that.
    pub rect: Rect,
    /// The origin is the hinge, on the face of the wall. X crosses the opening, and a door swings to +Y.
    /// In a slanted wall it is the nearest upright frame.
    pub frame: Ocs,
    /// From jamb to jamb.
    pub width: f64,
    /// A door has one leaf or two.
    pub leaves: u8,
    /// From the floor to its bottom.
    pub sill: f64,
    /// From its bottom to its top.
    pub height: f64,
    /// The position of its Primitive. For the door of a brief, that of the room that it opens into.
    pub object: usize,
    /// Its numeric properties, such as a cost.
    pub attributes: Vec<(SmolStr, f64)>,
    /// Its frame, at its true angle.
    pub(crate) pose: Pose,
    /// The thickness of its wall.
    pub(crate) depth: f64,
    /// Whether it is a sliding door.
    pub(crate) slides: bool,
    /// The ring that a brief kept free for its leaves.
    pub(crate) sweep: Option<Vec<Point>>,
}

/// What fills an [`Opening`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpeningKind {
    /// A leaf that swings or slides.
    Door,
    /// Glass.
    Window,
    /// Nothing.
    Gap,
}

impl OpeningKind {
    pub(super) const ALL: [OpeningKind; 3] = [Self::Door, Self::Window, Self::Gap];
    pub(super) const NAMES: [&str; 3] = ["door", "window", "gap"];

    /// The word for it in a `drawing` form.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// A piece of furniture: a Primitive with its symbol.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Item {
    /// Its name in a legend or a parts list.
    pub name: SmolStr,
    /// Its position in [`Drawing::symbols`]. Without one it is a plain rectangle.
    pub symbol: Option<usize>,
    /// Whether the symbol stretches to the Primitive (`PARAM`) or keeps its size (`BLOCK`).
    pub stretched: bool,
    /// The Primitive's frame. For a piece at a slant, the nearest upright one.
    pub frame: Ocs,
    /// The Primitive's size along its X axis.
    pub width: f64,
    /// The Primitive's size along its Y axis.
    pub depth: f64,
    /// What the Primitive covers. For a piece at a slant, the least rectangle around it.
    pub rect: Rect,
    /// From the floor up.
    pub height: f64,
    /// Its fill.
    pub colour: Colour,
    /// The position of its Primitive.
    pub object: usize,
    /// The room that its middle is in, as a position in [`Storey::rooms`].
    pub room: Option<usize>,
    /// Its numeric properties, such as a cost.
    pub attributes: Vec<(SmolStr, f64)>,
    /// Its frame, at its true angle.
    pub(crate) pose: Pose,
}

impl Drawing {
    /// Why the drawing is not whole, if it is not.
    pub(crate) fn shortfall(&self) -> Option<String> {
        let limit = grouped(crate::limits::MAP_CELLS as f64);
        self.is_cut_short.then(|| {
            format!("rooms and walls are missing: their map is over the limit of {limit} cells")
        })
    }

    /// The least rectangle around all storeys, as they stand side by side.
    pub fn bounds(&self) -> Option<Rect> {
        self.storeys
            .iter()
            .filter_map(|storey| Some(storey.on_sheet(storey.bounds?)))
            .reduce(Rect::union)
    }

    /// The storey nearest to a point of the sheet, and that point in the World.
    pub fn to_world(&self, (x, y): Point) -> (usize, Point) {
        let distance = |storey: &Storey| {
            storey.bounds.map_or(f64::INFINITY, |bounds| {
                let rect = storey.on_sheet(bounds);
                (rect.x0 - x).max(x - rect.x1).max(rect.y0 - y).max(y - rect.y1)
            })
        };
        let nearest =
            self.storeys.iter().enumerate().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
        nearest.map_or((0, (x, y)), |(index, storey)| {
            (index, (x - storey.shift.0, y - storey.shift.1))
        })
    }

    /// The storey of the Primitive at this position, unless the drawing hides it.
    pub fn storey_of(&self, object: usize) -> Option<&Storey> {
        self.storeys.iter().find(|storey| storey.objects.binary_search(&object).is_ok())
    }

    /// The symbol that draws an item, with its scale along the item's X and Y.
    pub(crate) fn symbol_of(&self, item: &Item) -> Option<(&Symbol, (f64, f64))> {
        let symbol = &self.symbols[item.symbol?];
        let scale = if item.stretched {
            (item.width / symbol.size.0, item.depth / symbol.size.1)
        } else {
            (1.0, 1.0)
        };
        (!symbol.shapes.is_empty()).then_some((symbol, scale))
    }

    /// An item's strokes in the World, each with whether it is closed.
    pub(crate) fn strokes(&self, item: &Item) -> Vec<(Vec<Point>, bool)> {
        match self.symbol_of(item) {
            Some((symbol, scale)) => symbol
                .shapes
                .iter()
                .map(|shape| (shape.placed(item.pose, scale), shape.is_closed()))
                .collect(),
            None => item.footprint().rings.into_iter().map(|ring| (ring, true)).collect(),
        }
    }

    /// Such as `outer wall`.
    pub(crate) fn wall_name(&self, wall: &Wall) -> String {
        let name = &self.wall_types[wall.kind].name;
        if wall.is_rail || name.to_lowercase().contains("wall") {
            name.to_string()
        } else {
            format!("{name} wall")
        }
    }

    /// How many rooms each region has, and their whole area.
    pub(crate) fn region_totals(&self) -> Vec<(usize, f64)> {
        let mut totals = vec![(0, 0.0); self.regions.len()];
        for room in self.storeys.iter().flat_map(|storey| &storey.rooms) {
            totals[room.region].0 += 1;
            totals[room.region].1 += room.stated_area();
        }
        totals
    }
}

impl Storey {
    /// Where a rectangle of this storey lies on the sheet.
    pub fn on_sheet(&self, rect: Rect) -> Rect {
        let (x, y) = self.shift;
        Rect { x0: rect.x0 + x, y0: rect.y0 + y, x1: rect.x1 + x, y1: rect.y1 + y }
    }
}
