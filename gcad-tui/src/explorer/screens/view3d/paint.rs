//! Pixels as terminal cells: shaded half blocks, edges in Braille dots, or tones in ASCII.

use gcad_core::drawing::Colour;
use gcad_core::solid::Pixel;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Color;

use crate::explorer::theme::{Colours, Theme, rgb};
use crate::explorer::widgets::braille::{ACROSS, DOWN, Pattern};
use crate::palette;

/// Edges are darker, so that white shows on white.
const EDGE_PERCENT: u32 = 82;
/// A colour whose red, green and blue differ by less has no match in the colour cube.
const DULL_SPREAD: u8 = 30;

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
    let width = usize::from(area.width) * ACROSS;
    let height = usize::from(area.height) * DOWN;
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
        let left = usize::from(position.x - area.x) * ACROSS;
        let top = usize::from(position.y - area.y) * DOWN;
        let dots: [Dot; ACROSS * DOWN] =
            std::array::from_fn(|at| dot(left + at % ACROSS, top + at / ACROSS));
        let Some(cell) = buffer.cell_mut(position) else { continue };
        if can_shade(theme) && !prefers_lines {
            shade(cell, &dots, theme);
        } else {
            cell.set_char(if theme.ascii { tone(&dots) } else { braille(&dots) });
        }
    }
}

#[derive(Clone, Copy)]
struct Dot {
    colour: Option<Colour>,
    is_edge: bool,
}

fn shade(cell: &mut Cell, dots: &[Dot], theme: Theme) {
    let ink = if theme.colours == Colours::True { rgb } else { nearest_indexed };
    let (upper, lower) = dots.split_at(dots.len() / 2);
    match [upper, lower].map(|half| mean(half, EDGE_PERCENT).map(ink)) {
        [Some(upper), Some(lower)] => cell.set_char('▀').set_fg(upper).set_bg(lower),
        [Some(upper), None] => cell.set_char('▀').set_fg(upper),
        [None, Some(lower)] => cell.set_char('▄').set_fg(lower),
        [None, None] => cell,
    };
}

/// The colour of some dots, if the building covers half of them. Edges keep only a share of their light.
fn mean(dots: &[Dot], edge_percent: u32) -> Option<Colour> {
    let mut sums = [0; 3];
    let mut count = 0;
    for dot in dots {
        let Some(Colour(red, green, blue)) = dot.colour else { continue };
        let share = if dot.is_edge { edge_percent } else { 100 };
        sums = [(0, red), (1, green), (2, blue)]
            .map(|(at, value)| sums[at] + u32::from(value) * share);
        count += 1;
    }
    let [red, green, blue] = sums.map(|sum| (sum / (100 * count.max(1))) as u8);
    (2 * count >= dots.len() as u32).then_some(Colour(red, green, blue))
}

/// The theme deepens pale colours to keep their hue. Shading needs its brightness kept instead, so dull colours become greys.
fn nearest_indexed(Colour(red, green, blue): Colour) -> Color {
    let is_dull = red.max(green).max(blue) - red.min(green).min(blue) < DULL_SPREAD;
    Color::Indexed(if is_dull {
        palette::nearest_grey(green)
    } else {
        palette::nearest_in_cube([red, green, blue])
    })
}

fn braille(dots: &[Dot]) -> char {
    let mut pattern = Pattern::default();
    for (at, _) in dots.iter().enumerate().filter(|(_, dot)| dot.is_edge) {
        pattern.set(at % ACROSS, at / ACROSS);
    }
    pattern.sign().unwrap_or(' ')
}

/// A heavier sign for a darker cell, as ink on paper. Lines of ASCII are too coarse for a furnished plan.
fn tone(dots: &[Dot]) -> char {
    // The eye takes most of its light from green, and least from blue.
    let brightness = mean(dots, 100).map(|Colour(red, green, blue)| {
        (3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue)) / 10
    });
    match brightness {
        None => ' ',
        Some(212..) => '.',
        Some(185..) => ':',
        Some(150..) => '+',
        Some(_) => '#',
    }
}
