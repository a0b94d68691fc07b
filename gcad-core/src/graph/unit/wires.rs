//! The colours and the shapes of a graph's wires.

use rustc_hash::FxHashMap;

use super::lanes::Side;
use super::layout::{Layout, PlacedWire};
use crate::graph::figure::{Area, Group, Ink, Point, Port, Shape, WIRE_INKS};

/// Each wire takes the colour that has been free longest, so that those in sight together mostly differ.
pub(super) fn inks(layout: &Layout) -> Vec<Ink> {
    let mut last_rows = [0; WIRE_INKS];
    let ink = |wire: &PlacedWire| {
        let Some(last) = wire.targets.last() else { return Ink::Faint };
        let number = (0..WIRE_INKS).min_by_key(|&number| last_rows[number]).unwrap_or(0);
        last_rows[number] = last_rows[number].max(last.row);
        Ink::Wire(number)
    };
    layout.wires.iter().map(ink).collect()
}

/// `inks` has one for each wire.
pub(super) fn paint(layout: &Layout, inks: &[Ink]) -> Group {
    // Inner lanes come first, so that wires which enter one row side by side do not cross there.
    let mut order: Vec<_> = layout.wires.iter().zip(inks).collect();
    order.sort_by_key(|(wire, _)| wire.lane.map(|lane| lane.number));
    let mut ports: FxHashMap<(i32, bool), Port> = FxHashMap::default();
    for (wire, lane) in order.iter().filter_map(|(wire, _)| Some((wire, wire.lane?))) {
        for target in &wire.targets {
            let port = ports.entry((target.row, lane.side == Side::Left));
            port.or_insert(Port { rank: 0, count: 0 }).count += 1;
        }
    }
    let mut shapes = Vec::new();
    for (wire, &ink) in order {
        let Some((lane, first)) = wire.lane.zip(wire.sources.first()) else { continue };
        let x = layout.lane_x(lane);
        // Each stretch of the lane is drawn once, however many rows the wire enters.
        let mut start = vec![*first, Point { x, y: first.y }];
        for target in &wire.targets {
            let is_left = lane.side == Side::Left;
            let port = ports.entry((target.row, is_left)).or_insert(Port::ALONE);
            let end = Point { x: if is_left { 0 } else { target.right }, y: target.row };
            let mut points = std::mem::replace(&mut start, vec![Point { x, y: end.y - 1 }]);
            points.extend([Point { x, ..end }, end]);
            shapes.push(Shape::Wire { points, ink, port: Some(*port) });
            port.rank += 1;
        }
        for &source in &wire.sources[1..] {
            let points = vec![source, Point { x, ..source }, Point { x, y: source.y + 1 }];
            shapes.push(Shape::Wire { points, ink, port: None });
        }
    }
    Group { area: Area { x: -layout.column.x, ..layout.area }, shapes, ..Group::default() }
}
