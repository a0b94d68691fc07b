//! Ranges, widths and windows for the rooms, such that they and a hall can fill the floor.
//! Everything here is in metres.
//!
//! Nothing is searched here. The area for a hall and for partitions is estimated from the rooms,
//! and the rest of the floor, over the rooms' listed area, is their *growth*. Each room's range
//! runs from its listed area, or less on a tight floor, to somewhat more than the growth. The
//! hall's range takes what the rooms may leave. Windows go to the rooms that need them most, until
//! the facade is used up.
//!
//! The factors are rules of thumb, and come from no standard.

use super::names::{Names, symbol};
use super::schedule::{Room, Schedule};
use super::site::Site;
use super::{Notes, Refusal, area_text, some_of, uses};
use crate::space::polygon::Polygon;
use crate::space::{LengthUnit, Rect};

/// The usual thickness of a partition.
const PARTITION: f64 = 0.1;
/// A room may grow by this factor and [`SPARE_AREA`], which lets its walls line up with its neighbours'.
const GROWTH: f64 = 1.25;
const SPARE_AREA: f64 = 1.5;
/// Rooms that would have to grow by more than this factor leave part of the floor empty instead.
const MOST_GROWTH: f64 = 1.7;
/// Rooms that would have to shrink below this factor belong to another outline, or another unit.
const MOST_SHRINKING: f64 = 0.7;
/// A room is at least this share as wide as a square of its area, within [`SIDES`].
const SQUARENESS: f64 = 0.62;
/// The narrowest room still takes a door.
const SIDES: [f64; 2] = [0.9, 4.0];
/// Rooms with windows may take this share of the outline's length. Corners and the entrance take the rest.
const GLAZED_SHARE: f64 = 0.65;
/// A floor of our own making is no deeper than this, unless it would get longer than [`LONGEST_FLOOR`] times that.
const DEEPEST_FLOOR: f64 = 18.0;
const LONGEST_FLOOR: f64 = 2.5;
/// Placeholders fill a floor of up to so many square metres. On a larger one they keep a usual size.
const LARGEST_FILLED: f64 = 600.0;
/// Up to so many rooms make a dwelling, whose hall is narrower.
const DWELLING_ROOMS: usize = 10;
/// The least width of a dwelling's hall.
const DWELLING_HALL_WIDTH: f64 = 1.0;
/// The least width of any other corridor.
const CORRIDOR_WIDTH: f64 = 1.2;
/// The most corridor that one room needs along it. A larger room is deeper instead.
const LONGEST_FRONTAGE: f64 = 6.0;
/// The length of a dwelling's hall, as a share of the rooms' frontage.
const DWELLING_HALL_SHARE: f64 = 0.33;
/// The same for any other corridor: a half for its two sides, and some for its turns.
const CORRIDOR_SHARE: f64 = 0.6;
/// Even one room gets a hall to stand in.
const LEAST_HALL_AREA: f64 = 2.0;
/// On a tight floor, rooms may be this factor smaller than they must. The warning in
/// `judge_fit` has the same factor, as a percentage.
const SHRINKING_SLACK: f64 = 0.95;
/// On a loose floor, rooms may be this factor larger than they must.
const GROWTH_SLACK: f64 = 1.15;
/// A room of more square metres may be made of two rectangles.
const LARGEST_PLAIN_ROOM: f64 = 100.0;
/// The length over the depth of a floor that is made up for a schedule.
const FLOOR_ASPECT: f64 = 1.4;
/// A smaller room gets a window only if the schedule asks for one.
const LEAST_DAYLIT_AREA: f64 = 6.0;

/// All that the brief will say.
pub(super) struct Layout {
    pub(super) site: Site,
    pub(super) is_site_invented: bool,
    pub(super) are_rooms_invented: bool,
    pub(super) has_gaps: bool,
    pub(super) spaces: Vec<Space>,
    /// The space that the front door leads into.
    pub(super) hall: usize,
    pub(super) neighbours: Vec<[usize; 2]>,
}

pub(super) struct Space {
    pub(super) name: String,
    pub(super) count: usize,
    pub(super) is_corridor: bool,
    pub(super) area: [f64; 2],
    pub(super) min_side: f64,
    pub(super) parts: usize,
    pub(super) has_window: bool,
    pub(super) usage: Option<&'static str>,
    pub(super) department: Option<String>,
}

/// What the rooms need of a floor.
struct Demand {
    rooms: f64,
    /// The corridors that the schedule lists.
    listed_corridors: f64,
    hall_width: f64,
    /// A hall that runs past every door.
    hall: f64,
    partitions: f64,
}

impl Demand {
    fn of(rooms: &[Room]) -> Demand {
        let sum = |measure: &dyn Fn(&Room) -> f64| -> f64 {
            rooms.iter().map(|room| measure(room) * room.count as f64).sum()
        };
        let own_area = |room: &Room| if is_corridor(room) { 0.0 } else { built_area(room) };
        let is_dwelling = sum(&|_| 1.0) <= DWELLING_ROOMS as f64;
        let hall_width = if is_dwelling { DWELLING_HALL_WIDTH } else { CORRIDOR_WIDTH };
        // A room lies along a corridor for about the side of a square of its area. In a dwelling
        // most rooms touch the hall only at a corner.
        let frontage = sum(&|room| own_area(room).sqrt().min(LONGEST_FRONTAGE));
        let listed_corridors = sum(&|room| if is_corridor(room) { room.area } else { 0.0 });
        let hall =
            hall_width * frontage * if is_dwelling { DWELLING_HALL_SHARE } else { CORRIDOR_SHARE };
        Demand {
            rooms: sum(&own_area),
            listed_corridors,
            hall_width,
            hall: hall.max(listed_corridors).max(LEAST_HALL_AREA),
            // Each room pays for half of the walls around it.
            partitions: PARTITION * sum(&|room| 2.0 * own_area(room).sqrt()),
        }
    }
}

fn is_corridor(room: &Room) -> bool {
    uses::is_circulation(&room.name, room.area)
}

/// A room cannot be smaller than a door makes it.
fn built_area(room: &Room) -> f64 {
    room.area.max(1.0)
}

pub(super) fn fit(
    site: Option<Site>,
    schedule: Option<&Schedule>,
    notes: &mut Notes,
) -> Result<Layout, Refusal> {
    let (rooms, neighbours) = match (schedule, &site) {
        (Some(schedule), _) => with_copies_joined(schedule),
        (None, Some(site)) => (vec![placeholder(site)], Vec::new()),
        (None, None) => return Err(Refusal::new("name a DXF file or a schedule")),
    };
    let demand = Demand::of(&rooms);
    let is_site_invented = site.is_none();
    let site = site.unwrap_or_else(|| {
        invented_site(&demand, schedule.map_or(LengthUnit::Metre, |it| it.unit))
    });
    let free = site.area() - demand.partitions;
    // The ranges of placeholders are made for their floor.
    let growth = if schedule.is_some() { (free - demand.hall) / demand.rooms } else { 1.0 };
    let has_gaps = growth > MOST_GROWTH || schedule.is_none() && site.area() > LARGEST_FILLED;
    if schedule.is_some() {
        judge_fit(growth, &demand, &site, notes)?;
    }

    // Where the floor is tight, the rooms give way a little more than they must, to leave the search some play.
    let least_factor = if growth < 1.0 { growth * SHRINKING_SLACK } else { 1.0 };
    let most_factor = if has_gaps { GROWTH } else { GROWTH.max(growth * GROWTH_SLACK) };
    let mut names = Names::default();
    for (name, _) in &site.obstacles {
        names.claim(name, 1);
    }
    let space = |room: &Room| {
        let least = room.area * least_factor;
        let usage = room.kind.and_then(|kind| kind.usage);
        let most = room.most_area.unwrap_or(room.area * most_factor + SPARE_AREA);
        Space {
            name: names.claim(&symbol(&room.name, "room"), room.count),
            count: room.count,
            is_corridor: is_corridor(room),
            area: [least, most],
            min_side: if is_corridor(room) {
                demand.hall_width
            } else {
                (SQUARENESS * least.sqrt()).clamp(SIDES[0], SIDES[1])
            },
            parts: if matches!(usage, Some("living" | "open-office")) || least > LARGEST_PLAIN_ROOM
            {
                2
            } else {
                1
            },
            has_window: false,
            usage,
            department: room.department.as_deref().map(|name| symbol(name, "department")),
        }
    };
    let mut spaces: Vec<_> = rooms.iter().map(space).collect();
    give_windows(&mut spaces, &rooms, &site, notes);

    let listed = (0..spaces.len()).filter(|&at| spaces[at].is_corridor && spaces[at].count == 1);
    let hall =
        listed.max_by(|&a, &b| rooms[a].area.total_cmp(&rooms[b].area)).unwrap_or(spaces.len());
    if hall == spaces.len() {
        spaces.push(Space {
            name: names.claim("hall", 1),
            count: 1,
            is_corridor: true,
            area: [1.0, 0.0],
            min_side: demand.hall_width,
            parts: 1,
            has_window: false,
            usage: None,
            department: None,
        });
    }
    // The hall takes what the rooms leave.
    let left = free + demand.partitions / 2.0 - demand.rooms * least_factor;
    let most = if has_gaps { 2.0 * demand.hall } else { left.max(demand.hall) };
    spaces[hall].area[1] = most.max(demand.listed_corridors * GROWTH).max(spaces[hall].area[1]);
    Ok(Layout {
        site,
        is_site_invented,
        are_rooms_invented: schedule.is_none(),
        has_gaps,
        spaces,
        hall,
        neighbours,
    })
}

/// Refuses a floor that is far too small for the rooms, and warns of a tight or a loose one.
fn judge_fit(growth: f64, demand: &Demand, site: &Site, notes: &mut Notes) -> Result<(), Refusal> {
    let needed = area_text(demand.rooms + demand.hall + demand.partitions, site.unit);
    let floor = area_text(site.area(), site.unit);
    let balance = format!(
        "with a hall and partitions the rooms need about {needed}, and the floor has {floor}"
    );
    if growth < MOST_SHRINKING {
        return Err(Refusal::new(balance)
            .with("Check the outline and the units (--layer, --units, --area-units), or import one storey's rooms at a time."));
    }
    if growth < 1.0 {
        notes.warnings.push(format!(
            "{balance}, so each room may be up to {:.0}% smaller than listed",
            100.0 - growth * 95.0
        ));
    } else if growth > MOST_GROWTH {
        notes.warnings.push(format!("{balance}, so (gaps) lets the rest stay empty"));
    }
    Ok(())
}

/// The rooms, with rows that say the same joined into one with a count, and their neighbours.
fn with_copies_joined(schedule: &Schedule) -> (Vec<Room>, Vec<[usize; 2]>) {
    let is_related = |row: usize| schedule.neighbours.as_flattened().contains(&row);
    let mut rooms: Vec<Room> = Vec::new();
    let mut places: Vec<usize> = Vec::new();
    for (row, room) in schedule.rooms.iter().enumerate() {
        let is_copy = |&earlier: &usize| {
            let other = &schedule.rooms[earlier];
            (&other.name, other.area, other.most_area, &other.department, other.window)
                == (&room.name, room.area, room.most_area, &room.department, room.window)
                && !is_related(earlier)
                && !is_related(row)
        };
        if let Some(earlier) = (0..row).find(is_copy) {
            rooms[places[earlier]].count += room.count;
            places.push(places[earlier]);
        } else {
            places.push(rooms.len());
            rooms.push(room.clone());
        }
    }
    (rooms, schedule.neighbours.iter().map(|pair| pair.map(|row| places[row])).collect())
}

/// A few equal rooms, for the user to replace.
fn placeholder(site: &Site) -> Room {
    /// About the size of a living room, in square metres.
    const USUAL_AREA: f64 = 22.0;
    /// They take this share of the floor at least, which leaves much play for an odd outline.
    const SHARE: f64 = 0.55;
    let count = (site.area() / USUAL_AREA).clamp(1.0, 6.0) as usize;
    let share = (SHARE * (site.area() - 2.0) / count as f64).floor().max(1.0);
    let is_filled = site.area() <= LARGEST_FILLED;
    let area = if is_filled { share } else { USUAL_AREA };
    Room {
        name: "room".into(),
        count,
        area,
        most_area: Some(2.0 * area),
        department: None,
        kind: None,
        window: Some(is_filled),
    }
}

/// A rectangle in which the rooms lie in the middle of their ranges.
fn invented_site(demand: &Demand, unit: LengthUnit) -> Site {
    let area = demand.rooms * GROWTH.sqrt() + demand.hall + demand.partitions;
    let depth = (area / FLOOR_ASPECT).sqrt().min(DEEPEST_FLOOR).max((area / LONGEST_FLOOR).sqrt());
    let step = if unit == LengthUnit::Foot { unit.metres() } else { 0.1 };
    let [width, depth] = [area / depth, depth].map(|side| (side / step).ceil() * step);
    let outline = Polygon::of_rect(Rect::between((0.0, 0.0), (width, depth)));
    Site { unit, outline, obstacles: Vec::new(), entrance: None }
}

/// Gives windows to those that need them most, for as long as the outline has room.
fn give_windows(spaces: &mut [Space], rooms: &[Room], site: &Site, notes: &mut Notes) {
    let need = |room: &Room| match room.window {
        Some(wanted) => {
            if wanted {
                u8::MAX
            } else {
                0
            }
        }
        // A cubicle or an alcove is no room to work in, whatever it is called.
        None => {
            room.kind.filter(|_| room.area >= LEAST_DAYLIT_AREA).map_or(0, |kind| kind.daylight)
        }
    };
    let mut order: Vec<_> = (0..rooms.len()).filter(|&at| need(&rooms[at]) > 0).collect();
    order.sort_by_key(|&at| std::cmp::Reverse(need(&rooms[at])));
    let mut facade = GLAZED_SHARE * site.outline.perimeter();
    let mut dark = Vec::new();
    for at in order {
        let taken = (spaces[at].min_side + PARTITION) * spaces[at].count as f64;
        if taken <= facade || rooms[at].window == Some(true) {
            facade -= taken;
            spaces[at].has_window = true;
        } else {
            dark.push(spaces[at].name.clone());
        }
    }
    if !dark.is_empty() {
        notes.warnings.push(format!(
            "the outline is too short for every window, so these ask for none: {}",
            some_of(&dark)
        ));
    }
    let tiny = spaces.iter().zip(rooms).filter(|(_, room)| room.area < built_area(room));
    let tiny: Vec<_> = tiny.map(|(space, _)| space.name.clone()).collect();
    if !tiny.is_empty() {
        notes.warnings.push(format!(
            "these are too small for a door, and will come out larger: {}",
            some_of(&tiny)
        ));
    }
}
