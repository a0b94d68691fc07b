//! Primitives that overlap in plan.
//!
//! The method is a sweep along X: the rectangles are sorted by their left sides, and each is
//! compared only with those that start before it ends. Rectangles that merely touch do not clash,
//! nor do those on different storeys.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Section;
use super::table::Measure::{Area, Length, Name, Text};
use super::table::{Table, row};
use crate::design::GoalDesign;
use crate::drawing::{Drawing, Intruder, Storey, name_of};
use crate::limits;
use crate::program::Program;
use crate::space::{Query, Rect};
use crate::term::Properties;
use crate::text::counted;

/// Reads a Query as a user types it.
pub fn parse_query(text: &str) -> Result<Query, String> {
    let tree = crate::syntax::parse(0, text);
    match (&tree.errors[..], &tree.forms[..]) {
        ([error, ..], _) => Err(error.message.clone()),
        (_, [form]) => Query::from_term(&form.to_term()).map_err(|error| error.message),
        _ => Err("expected one Query, such as (log_eq (BLOCK BED))".to_owned()),
    }
}

struct Candidate<'a> {
    object: usize,
    rect: Rect,
    properties: &'a Properties,
    storey: Option<&'a Storey>,
}

/// With no pair of Queries, it compares furniture with furniture.
pub(super) fn table(
    program: &Program,
    goal: &GoalDesign,
    drawing: &Drawing,
    pairs: &[(Query, Query)],
    warnings: &mut Vec<String>,
) -> Table {
    let items = drawing.storeys.iter().flat_map(|storey| {
        &storey.items[storey.groups.last().map_or(0, |group| group.items.end)..]
    });
    // The Primitives of a brief's pieces are only the rectangles around them, and the pieces never overlap.
    let furniture: FxHashMap<usize, &SmolStr> =
        items.map(|item| (item.object, &item.name)).collect();
    let takes_part = |object: usize, properties: &Properties| match pairs {
        [] => furniture.contains_key(&object),
        _ => pairs
            .iter()
            .any(|(first, second)| first.confirms(properties) || second.confirms(properties)),
    };
    let candidates = (goal
        .primitives()
        .filter(|&(object, _, primitive)| takes_part(object, &primitive.properties)))
    .map(|(object, rect, primitive)| Candidate {
        object,
        rect,
        properties: &primitive.properties,
        storey: drawing.storey_of(object),
    })
    .collect::<Vec<_>>();
    let mut found = overlaps(&candidates, pairs);
    if found.len() > limits::CLASHES {
        found.truncate(limits::CLASHES);
        warnings.push(format!(
            "the list of clashes stops at its limit of {}",
            counted(limits::CLASHES, "pair")
        ));
    }
    found.sort_by_key(|(first, second, _)| (first.object, second.object));

    let columns = [
        Name.column("storey"),
        Name.column("first"),
        Name.column("second"),
        Text.column("room"),
        Length.column("x"),
        Length.column("y"),
        Area.total("area"),
        Text.column("first_source"),
        Text.column("second_source"),
    ];
    let mut table = Table::new(Section::Clashes, "Clashes", columns);
    let name = |candidate: &Candidate<'_>| {
        furniture
            .get(&candidate.object)
            .map(|&name| name.clone())
            .or_else(|| name_of(candidate.properties))
            .unwrap_or_else(|| "Object".into())
    };
    let source = |candidate: &Candidate<'_>| {
        program
            .sources()
            .locate(goal.objects[candidate.object].span)
            .map(|place| place.to_string())
            .unwrap_or_default()
    };
    for (first, second, common) in found {
        let storey = first.storey.or(second.storey);
        let (x, y) = common.centre();
        let room = storey
            .and_then(|storey| storey.rooms.iter().find(|room| room.contains((x, y))))
            .map_or("", |room| &room.name);
        let storey = storey.map_or("", |storey| &storey.name);
        let (x, y) = drawing.placement.point((x, y));
        table.rows.push(row![
            storey,
            &name(first),
            &name(second),
            room,
            x,
            y,
            common.area(),
            source(first).as_str(),
            source(second).as_str()
        ]);
    }
    table
}

/// Adds the furniture that stands in a wall, and the doors that swing through one.
pub(super) fn add_walls(
    table: &mut Table,
    program: &Program,
    goal: &GoalDesign,
    drawing: &Drawing,
) {
    for clash in drawing.wall_clashes().into_iter().take(limits::CLASHES) {
        let (name, object, room) = match clash.intruder {
            Intruder::Furniture(item) => (&item.name, item.object, item.room),
            Intruder::Swing(door) => (&door.name, door.object, clash.storey.rooms_at(door)[0]),
        };
        let source =
            program.sources().locate(goal.objects[object].span).map(|place| place.to_string());
        let (x, y) = drawing.placement.point(clash.centre);
        table.rows.push(row![
            &clash.storey.name,
            name,
            drawing.wall_name(clash.wall).as_str(),
            room.map_or("", |room| &clash.storey.rooms[room].name),
            x,
            y,
            clash.area,
            source.unwrap_or_default().as_str(),
            ""
        ]);
    }
}

/// Each overlapping pair once, in the order of the Queries that it confirms. It stops just past the limit.
fn overlaps<'a, 'b>(
    candidates: &'a [Candidate<'b>],
    pairs: &[(Query, Query)],
) -> Vec<(&'a Candidate<'b>, &'a Candidate<'b>, Rect)> {
    let mut order: Vec<_> = candidates.iter().collect();
    order.sort_by(|a, b| a.rect.x0.total_cmp(&b.rect.x0));
    let is_named = |a: &Candidate<'_>, b: &Candidate<'_>| {
        pairs.is_empty()
            || pairs.iter().any(|(first, second)| {
                first.confirms(a.properties) && second.confirms(b.properties)
            })
    };
    let share_a_storey = |a: &Candidate<'_>, b: &Candidate<'_>| {
        a.storey.zip(b.storey).is_none_or(|(a, b)| std::ptr::eq(a, b))
    };
    let neighbours = order.iter().enumerate().flat_map(|(index, &a)| {
        order[index + 1..].iter().take_while(move |b| b.rect.x0 < a.rect.x1).map(move |&b| (a, b))
    });
    let clashes = neighbours.filter_map(|(a, b)| {
        let common = a.rect.intersection(b.rect).filter(|_| share_a_storey(a, b))?;
        let (a, b) = if a.object < b.object { (a, b) } else { (b, a) };
        [(a, b, common), (b, a, common)]
            .into_iter()
            .find(|(first, second, _)| is_named(first, second))
    });
    clashes.take(limits::CLASHES + 1).collect()
}
