//! Pixels as terminal cells: shaded half blocks, or edges in Braille dots or ASCII.

use gcad_core::drawing::Colour;
use gcad_core::solid::Pixel;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;

use crate::explorer::theme::{Colours, Theme, rgb};

/// A cell is rendered as this many pixels across and down, which makes them square.
const ACROSS: usize = 2;
const DOWN: usize = 4;

pub(super) fn can_shade(theme: Theme) -> bool {
    theme.has_tints() && !theme.ascii
}

/// Fills an area with the picture that `render` makes for a size in pixels.
pub(super) fn paint(
    buffer: &mut Buffer,
    area: Rect,
    theme: Theme,
    prefers_lines: bool,
    render: impl Fn((usize, usize)) -> Vec<Option<Pixel>>,
) {
    let (width, height) = (usize::from(area.width) * ACROSS, usize::from(area.height) * DOWN);
    let pixels = render((width, height));
    let surface = |index: usize| pixels.get(index).copied().flatten().map(|pixel| pixel.surface);
    let dot = |x: usize, y: usize| {
        let index = y * width + x;
        let differs = |other| surface(other) != surface(index);
        Dot {
            colour: pixels[index].map(|pixel| pixel.colour),
            is_edge: (x + 1 < width && differs(index + 1))
                || (y + 1 < height && differs(index + width)),
        }
    };
    for position in area.positions() {
        let (left, top) =
            (usize::from(position.x - area.x) * ACROSS, usize::from(position.y - area.y) * DOWN);
        let dots: [Dot; ACROSS * DOWN] =
            std::array::from_fn(|at| dot(left + at % ACROSS, top + at / ACROSS));
        let Some(cell) = buffer.cell_mut(position) else { continue };
        if can_shade(theme) && !prefers_lines {
            shade(cell, &dots, theme);
        } else {
            cell.set_char(if theme.ascii { stroke(&dots) } else { braille(&dots) });
        }
    }
}

#[derive(Clone, Copy)]
struct Dot {
    colour: Option<Colour>,
    is_edge: bool,
}

fn shade(cell: &mut Cell, dots: &[Dot], theme: Theme) {
    let (upper, lower) = dots.split_at(dots.len() / 2);
    match [upper, lower].map(|half| blend(half, theme).map(rgb)) {
        [Some(upper), Some(lower)] => cell.set_char('▀').set_fg(upper).set_bg(lower),
        [Some(upper), None] => cell.set_char('▀').set_fg(upper),
        [None, Some(lower)] => cell.set_char('▄').set_fg(lower),
        [None, None] => cell,
    };
}

/// The colour of half a cell, if the building covers half of that. Edges are darker, so that white shows on white.
fn blend(dots: &[Dot], theme: Theme) -> Option<Colour> {
    let covered = || dots.iter().filter_map(|dot| Some((dot.colour?, dot.is_edge)));
    let count = covered().count() as u32;
    if 2 * count < dots.len() as u32 {
        return None;
    }
    // Mixtures turn into speckle in a small palette.
    if theme.colours < Colours::True {
        return covered().map(|dot| dot.0).min_by_key(|colour| colour.1);
    }
    let mean = |channel: fn(Colour) -> u8| {
        let sum: u32 = covered()
            .map(|(colour, is_edge)| u32::from(channel(colour)) * if is_edge { 78 } else { 100 })
            .sum();
        (sum / (100 * count)) as u8
    };
    Some(Colour(mean(|colour| colour.0), mean(|colour| colour.1), mean(|colour| colour.2)))
}

fn braille(dots: &[Dot]) -> char {
    const BITS: [u32; ACROSS * DOWN] = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
    let bits: u32 = dots.iter().zip(BITS).filter(|(dot, _)| dot.is_edge).map(|(_, bit)| bit).sum();
    char::from_u32(0x2800 + bits).filter(|_| bits > 0).unwrap_or(' ')
}

/// The sign that runs most like the edges in a cell.
fn stroke(dots: &[Dot]) -> char {
    let edges = || {
        dots.iter()
            .enumerate()
            .filter(|(_, dot)| dot.is_edge)
            .map(|(at, _)| (at % ACROSS, at / ACROSS))
    };
    let (Some(first), Some(last)) = (edges().next(), edges().next_back()) else { return ' ' };
    match (edges().count(), last.1 - first.1) {
        (1, _) => ' ',
        (6.., _) => '#',
        (_, 0 | 1) if first.1 >= 2 => '_',
        (_, 0 | 1) => '-',
        _ if edges().all(|edge| edge.0 == first.0) => '|',
        (5, _) => '+',
        _ if first.0 > last.0 => '/',
        _ if first.0 < last.0 => '\\',
        _ => '|',
    }
}
