//! The plot around a storey.

use super::Context;
use crate::drawing::{Region, Room, RoomKind, Storey};
use crate::space::Rect;
use crate::space::polygon::{self, Polygon};

/// The site is shown if the picture is then at most so many times as long as the design. It was
/// chosen by eye.
const LARGEST_SITE: f64 = 5.0;

/// Sets the storey's bounds, and shows the site unless it would dwarf the design or is all built over.
pub(super) fn frame(storey: &mut Storey, site: &[Rect]) {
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
    if !is_built_over
        && storey.bounds.is_none_or(|bounds| longest(both) <= LARGEST_SITE * longest(bounds))
    {
        storey.site = site.to_vec();
        storey.bounds = Some(both);
    }
}

/// Gives the plot and the outdoor parts of a `site` their true edges, which the map follows in steps.
pub(super) fn follow_slants(context: &Context<'_>, regions: &[Region], storey: &mut Storey) {
    let ground = &context.goal.ground;
    let mut goals = context.program.goals.iter();
    let Some(goal) = goals.find(|goal| {
        goal.site.iter().any(|it| it.is_slanted)
            && (goal.map.xs(), goal.map.ys()) == (ground.xs(), ground.ys())
    }) else {
        return;
    };
    let outlines: Vec<Polygon> = goal.site.iter().map(|area| area.outline.clone()).collect();
    for (index, area) in goal.site.iter().enumerate().filter(|(_, area)| area.is_slanted) {
        let is_of_area = |room: &&mut Room| {
            regions[room.region].kind == RoomKind::Outdoor
                && room.object.is_none()
                && room.rects.iter().all(|rect| area.outline.contains(rect.centre()))
        };
        for room in storey.rooms.iter_mut().filter(is_of_area) {
            let steps: Vec<Polygon> = area.cells.iter().copied().map(Polygon::of_rect).collect();
            let margin = polygon::difference(
                &polygon::difference(&outlines[index..=index], &steps),
                &outlines[index + 1..],
            );
            let mut parts = polygon::union(&[margin, vec![room.gross()]].concat());
            parts.retain(|part| part.contains(room.rects[0].centre()));
            if let Some(whole) = parts.pop() {
                room.area = whole.area();
                room.bounds = whole.bounds().unwrap_or(room.bounds);
                room.rings = whole.rings;
            }
        }
    }
    if !storey.site.is_empty() || storey.rooms.iter().any(|room| room.object.is_none()) {
        storey.plot = polygon::union(&outlines);
        storey.bounds =
            storey.plot.iter().filter_map(Polygon::bounds).chain(storey.bounds).reduce(Rect::union);
    }
}
