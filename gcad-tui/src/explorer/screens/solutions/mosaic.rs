//! A plan too small for walls, as coloured rooms at two pixels to a cell.

use gcad_core::drawing::{Colour, Drawing, Point, Viewport};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::explorer::theme::rgb;

/// How far from its tint towards its ink a room's colour is. Neighbours of one region differ by these.
const DEPTHS: [f64; 4] = [0.35, 0.75, 0.1, 1.0];

pub(super) struct Mosaic {
    columns: usize,
    /// Row by row from the top.
    pixels: Vec<Option<Colour>>,
}

impl Mosaic {
    pub(super) fn new(drawing: &Drawing, viewport: Viewport) -> Mosaic {
        let columns = viewport.columns();
        let half = viewport.scale() / 2.0;
        let room_at = |point: Point| {
            let (storey, point) = drawing.to_world(point);
            Some((storey, drawing.storeys[storey].rooms.iter().position(|it| it.contains(point))?))
        };
        let pixel = |at: usize| {
            let (x, y) = viewport.point((at % columns) as i64, (at / columns / 2) as i64);
            room_at((
                x + half / 8.0,
                if (at / columns).is_multiple_of(2) { y + half } else { y - half },
            ))
        };
        let rooms: Vec<_> = (0..2 * columns * viewport.rows()).map(pixel).collect();
        let region = |(storey, room): (usize, usize)| drawing.storeys[storey].rooms[room].region;
        let pairs = |step: usize| rooms.iter().zip(rooms.iter().skip(step));
        let touching: Vec<_> = (pairs(1).chain(pairs(columns)))
            .filter_map(|(a, b)| a.zip(*b).filter(|&(a, b)| a != b && region(a) == region(b)))
            .flat_map(|(a, b)| [(a, b), (b, a)])
            .collect();
        // Greedy colouring: each room takes the first depth that no neighbour of its region has.
        let mut depths = std::collections::HashMap::new();
        let mut colour = |room: (usize, usize)| {
            if !depths.contains_key(&room) {
                let is_taken = |depth| {
                    touching
                        .iter()
                        .any(|(own, other)| *own == room && depths.get(other) == Some(&depth))
                };
                depths.insert(room, (0..DEPTHS.len()).find(|&depth| !is_taken(depth)).unwrap_or(0));
            }
            deepened(drawing.regions[region(room)].colour, DEPTHS[depths[&room]])
        };
        Mosaic { columns, pixels: rooms.iter().map(|room| room.map(&mut colour)).collect() }
    }

    pub(super) fn paint(&self, buffer: &mut Buffer, area: Rect) {
        for position in area.intersection(buffer.area).positions() {
            let column = usize::from(position.x - area.x);
            let row = usize::from(position.y - area.y);
            let pixel =
                |row: usize| self.pixels.get(row * self.columns + column).copied().flatten();
            let cell = &mut buffer[position];
            match (pixel(2 * row), pixel(2 * row + 1)) {
                (Some(top), Some(bottom)) if top == bottom => cell.set_bg(rgb(top)),
                (Some(top), Some(bottom)) => {
                    cell.set_char('▄').set_fg(rgb(bottom)).set_bg(rgb(top))
                }
                (Some(top), None) => cell.set_char('▀').set_fg(rgb(top)),
                (None, Some(bottom)) => cell.set_char('▄').set_fg(rgb(bottom)),
                (None, None) => cell,
            };
        }
    }
}

fn deepened(tint: Colour, depth: f64) -> Colour {
    let mix = |from: u8, to: u8| (f64::from(from) * (1.0 - depth) + f64::from(to) * depth) as u8;
    let Colour(red, green, blue) = tint;
    let Colour(ink_red, ink_green, ink_blue) = tint.ink();
    Colour(mix(red, ink_red), mix(green, ink_green), mix(blue, ink_blue))
}
