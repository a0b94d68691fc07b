//! One floor of a layout, built: its rooms and borders, and what is to be fitted into it.

use super::fixtures::Fixtures;
use super::walls;
use crate::design::fabric::{Fabric, Obstacle, Room, USUAL_PASSAGE};
use crate::fitout::{DoorOrder, DoorWidth, EntranceOrder, Order};
use crate::plan::local::model::{Problem, Shape};
use crate::space::LengthUnit;
use crate::space::polygon::{self, Polygon};

/// A space keeps so much of its area at its least width.
const CORE_SHARE: f64 = 0.8;
/// So many square metres of a space may be cut off from it and go unused, behind a column for
/// instance.
const LOST_AREA: f64 = 0.1;

pub(super) struct Storey {
    pub(super) fabric: Fabric,
    /// The slot of each of its rooms.
    pub(super) slots: Vec<usize>,
}

impl Storey {
    /// Builds the walls, and puts the true measures of the rooms into their shapes.
    pub(super) fn new(
        problem: &Problem,
        index: usize,
        unit: LengthUnit,
        shapes: &mut [Shape],
        fixtures: &Fixtures,
    ) -> Storey {
        let floor = &problem.floors[index];
        let partition = problem.partition * problem.lattice.tick;
        let mut regions = walls::regions(problem, floor, shapes);
        let mut slots = Vec::new();
        let mut numbers = Vec::new();
        for (region, &slot) in regions.iter_mut().zip(&floor.slots) {
            let is_room = problem.slots[slot].space.is_some();
            if is_room {
                // A room is its largest piece. If much is cut off from that, it is not whole.
                let whole = polygon::area(region);
                *region = vec![walls::largest(std::mem::take(region))];
                let lost = whole - region[0].area();
                shapes[slot].scatter +=
                    if lost > LOST_AREA { problem.ticks(lost.sqrt()) } else { 0.0 };
            }
            let is_built = is_room && !region[0].rings.is_empty();
            numbers.push(is_built.then_some(slots.len()));
            slots.extend(is_built.then_some(slot));
        }
        let is_open = |a: usize, b: usize| fixtures.is_open([floor.slots[a], floor.slots[b]]);
        let borders = walls::borders(&regions, &numbers, is_open);
        let partitions = walls::partitions(&borders, partition, floor);

        let mut rooms = Vec::new();
        for ((region, &slot), number) in regions.iter().zip(&floor.slots).zip(numbers) {
            let bounds =
                region.iter().filter_map(Polygon::bounds).reduce(crate::space::Rect::union);
            let is_near = |wall: &&Polygon| {
                wall.bounds().zip(bounds).is_some_and(|(a, b)| a.intersection(b).is_some())
            };
            let clear = polygon::difference(
                region,
                &partitions.iter().filter(is_near).cloned().collect::<Vec<_>>(),
            );
            let walled = borders.iter().filter(|it| !it.is_open && it.rooms.contains(&number));
            shapes[slot].border = problem.ticks(walled.map(|it| polygon::length(it.line)).sum());
            shapes[slot].area = polygon::area(&clear) * problem.ticks(1.0).powi(2);
            if let Some(space) = problem.slots[slot].space.filter(|_| number.is_some()) {
                let clear = walls::largest(clear);
                remeasure(problem, slot, &clear, &mut shapes[slot]);
                rooms.push(room(problem, space, region[0].clone(), clear, fixtures));
            }
        }
        let obstacle = |(name, shape): &(_, Polygon)| Obstacle {
            name: Clone::clone(name),
            shape: shape.clone(),
        };
        let fabric = Fabric {
            floor: problem.brief.floors()[index].name.clone(),
            unit,
            placement: problem.lattice.placement,
            outline: floor.outline.clone(),
            obstacles: floor.obstacles.iter().map(obstacle).collect(),
            partition,
            rooms,
            borders,
            openings: Vec::new(),
            pieces: Vec::new(),
        };
        Storey { fabric, slots }
    }

    pub(super) fn order(
        &self,
        problem: &Problem,
        index: usize,
        shapes: &[Shape],
        fixtures: &Fixtures,
    ) -> Order {
        let floor = &problem.floors[index];
        let needs = &problem.brief.needs;
        let room = |slot: usize| self.slots.iter().position(|&it| it == slot);
        let pair = |[a, b]: [usize; 2]| Some([room(a)?, room(b)?]);
        let doors = (fixtures.doors.iter()).filter_map(|&(slots, width)| {
            Some(DoorOrder { rooms: pair(slots)?, width, landing: None })
        });
        let walled = fixtures.landings.iter().filter(|it| !fixtures.is_open([it.stairs, it.host]));
        let landings = walled.filter_map(|landing| {
            let step = problem.lattice.rect(landing.step(shapes[landing.stairs].bounds));
            Some(DoorOrder {
                rooms: pair([landing.stairs, landing.host])?,
                width: DoorWidth::up_to(step.width().max(step.height()) - self.fabric.partition),
                landing: Some([(step.x0, step.y0), (step.x1, step.y1)]),
            })
        });
        let pieces = |&slot: &usize| {
            let traits = &needs.traits[problem.slots[slot].space?];
            let mut lists = needs.furnishing.iter().flat_map(|furnishing| &furnishing.lists);
            let of_use = lists.find(|(usage, _)| Some(usage) == traits.usage.as_ref());
            traits.pieces.clone().or_else(|| of_use.map(|(_, pieces)| pieces.clone()))
        };
        let entered = fixtures.entered.iter().find_map(|&slot| room(slot));
        Order {
            doors: doors.chain(landings).collect(),
            entrance: entered.map(|room| EntranceOrder { room, ends: floor.entrance }),
            facades: floor.facades.clone(),
            windows: fixtures.windows.iter().filter_map(|&slot| room(slot)).collect(),
            passage: (needs.furnishing.as_ref())
                .map_or(USUAL_PASSAGE, |it| it.passage * problem.lattice.metres_per_unit),
            pieces: self.slots.iter().map(pieces).collect(),
        }
    }
}

fn room(
    problem: &Problem,
    space: usize,
    gross: Polygon,
    clear: Polygon,
    fixtures: &Fixtures,
) -> Room {
    let landing = fixtures.landings.iter().find(|it| problem.slots[it.stairs].space == Some(space));
    let declared = &problem.brief.spaces()[space];
    let traits = &problem.brief.needs.traits[space];
    Room {
        name: declared.name.clone(),
        kind: declared.kind.name().into(),
        usage: traits.usage.clone(),
        department: traits.department.clone(),
        gross,
        clear,
        flight: landing.map(|landing| landing.toward),
        turns_left: landing.and_then(|landing| landing.turns_left),
    }
}

/// Replaces the search's estimates of a room by the measures of its clear floor.
fn remeasure(problem: &Problem, slot: usize, clear: &Polygon, shape: &mut Shape) {
    shape.area = clear.area() * problem.ticks(1.0).powi(2);
    shape.centre = problem.lattice.ticks(clear.centroid());
    if let Some(bounds) = clear.bounds() {
        shape.size = [bounds.width(), bounds.height()].map(|side| problem.ticks(side));
    }
    let width = problem.slots[slot].stated_width * problem.lattice.tick;
    if shape.narrowness == 0.0 && walls::share_at_width(clear, width) < CORE_SHARE {
        shape.narrowness = 1.0;
    }
}
