//! A figure in box drawing.
//!
//! Each grid cell gathers the directions in which wires leave it, and its glyph follows from those. Wires
//! that only pass each other are no junction: the upright one is drawn unbroken. Slanted lines are Braille dots.

use smol_str::{SmolStr, format_smolstr};
use unicode_width::UnicodeWidthChar;

use super::figure::{Area, Figure, Ink, Outline, Point, STEM_COLUMN, Shape, Stroke, Weight};

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;
/// The glyph for each set of directions.
const JUNCTIONS: [char; 16] =
    [' ', '│', '│', '│', '─', '╯', '╮', '┤', '─', '╰', '╭', '├', '─', '┴', '┬', '┼'];

/// The bit of each dot of a Braille pattern, by row and column.
const BRAILLE_DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
const BRAILLE_BLANK: u32 = 0x2800;

/// What one cell of the grid shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Glyph {
    /// Empty for the second half of a wide character.
    pub text: SmolStr,
    pub ink: Ink,
    pub weight: Weight,
    directions: u8,
    /// Whether a wire turns or ends here, so that all which meet here are joined.
    is_junction: bool,
    dots: u8,
}

impl Glyph {
    fn of(character: char, ink: Ink, weight: Weight) -> Glyph {
        let text = SmolStr::from_iter([character]);
        Glyph { text, ink, weight, directions: 0, is_junction: false, dots: 0 }
    }

    fn blank() -> Glyph {
        Glyph::of(' ', Ink::Plain, Weight::Regular)
    }

    fn add_wire(&mut self, directions: u8, ink: Ink) {
        let is_upright = directions & (UP | DOWN) != 0;
        if is_upright || self.directions == 0 {
            self.ink = ink;
        }
        self.is_junction |= directions != UP | DOWN && directions != LEFT | RIGHT;
        self.directions |= directions;
        let is_crossing = !self.is_junction && self.directions == UP | DOWN | LEFT | RIGHT;
        let shown = if is_crossing { UP | DOWN } else { self.directions };
        self.text = SmolStr::from_iter([JUNCTIONS[usize::from(shown)]]);
    }

    fn add_dot(&mut self, dot: u8, ink: Ink) {
        self.dots |= dot;
        self.ink = ink;
        self.text = char::from_u32(BRAILLE_BLANK + u32::from(self.dots)).into_iter().collect();
    }
}

impl Figure {
    /// The rows of a part of the figure.
    pub fn glyphs(&self, window: Area) -> Vec<Vec<Glyph>> {
        let row = vec![Glyph::blank(); window.width.max(0) as usize];
        let mut grid = Grid { rows: vec![row; window.height.max(0) as usize], window };
        for group in self.groups.iter().filter(|group| group.extent().overlaps(window)) {
            grid.window = window.moved(Point { x: -group.origin.x, y: -group.origin.y });
            group.shapes.iter().for_each(|shape| grid.shape(shape));
        }
        grid.rows
    }

    /// The whole figure as lines of text.
    pub fn text(&self) -> String {
        let line = |row: Vec<Glyph>| {
            let line: String = row.iter().map(|glyph| glyph.text.as_str()).collect();
            format!("{}\n", line.trim_end())
        };
        self.glyphs(self.extent()).into_iter().map(line).collect()
    }
}

/// The characters of a box.
struct Border {
    /// Clockwise from the upper left.
    corners: [char; 4],
    level: char,
    upright: char,
    stem: char,
}

impl Border {
    fn of(outline: Outline, ink: Ink) -> Border {
        let (corners, level, upright, stem) = match outline {
            Outline::Opened => (['╔', '╗', '╝', '╚'], '═', '║', '╤'),
            _ if matches!(ink, Ink::Current | Ink::Broken) => (['┏', '┓', '┛', '┗'], '━', '┃', '┯'),
            Outline::Formula | Outline::Room => (['╭', '╮', '╯', '╰'], '─', '│', '┬'),
            Outline::Unit | Outline::Object => (['┌', '┐', '┘', '└'], '─', '│', '┬'),
            Outline::Connective | Outline::Passage => (['╭', '╮', '╯', '╰'], '╌', '╎', '┬'),
        };
        Border { corners, level, upright, stem }
    }
}

struct Grid {
    rows: Vec<Vec<Glyph>>,
    /// What the rows show, in the coordinates of the group that is being drawn.
    window: Area,
}

impl Grid {
    fn at(&mut self, x: i32, y: i32) -> Option<&mut Glyph> {
        let row = self.rows.get_mut(usize::try_from(y - self.window.y).ok()?)?;
        row.get_mut(usize::try_from(x - self.window.x).ok()?)
    }

    /// Replaces a glyph. What is left of a wide character that it cuts in two is cleared.
    fn put(&mut self, x: i32, y: i32, glyph: Glyph) {
        let Some(slot) = self.at(x, y) else { return };
        let was_second_half = std::mem::replace(slot, glyph).text.is_empty();
        if was_second_half && let Some(first) = self.at(x - 1, y) {
            *first = Glyph::blank();
        }
        if let Some(second) = self.at(x + 1, y).filter(|next| next.text.is_empty()) {
            *second = Glyph::blank();
        }
    }

    fn sign(&mut self, x: i32, y: i32, character: char, ink: Ink) {
        self.put(x, y, Glyph::of(character, ink, Weight::Regular));
    }

    fn shape(&mut self, shape: &Shape) {
        match *shape {
            Shape::Box { area, outline, ink, stem } => self.frame(area, outline, ink, stem),
            Shape::Wire { ref points, ink, port } => self.wire(points, ink, port.is_some()),
            Shape::Link { ends, stroke, ink } => self.link(ends, stroke, ink),
            Shape::Terminal { at, ink } => self.sign(at.x, at.y, '●', ink),
            Shape::Label { area, .. } => self.clear(area),
            Shape::Text { at, ref text, ink, weight } => self.text(at, text, ink, weight),
        }
    }

    fn visible_rows(&self, area: Area) -> std::ops::RangeInclusive<i32> {
        area.y.max(self.window.y)..=area.bottom().min(self.window.bottom())
    }

    fn clear(&mut self, area: Area) {
        for y in self.visible_rows(area) {
            (area.x..=area.right()).for_each(|x| self.put(x, y, Glyph::blank()));
        }
    }

    fn frame(&mut self, area: Area, outline: Outline, ink: Ink, stem: i32) {
        self.clear(area);
        let right = area.right();
        if area.height == 1 {
            let [open, close] = if outline == Outline::Passage { ['[', ']'] } else { ['(', ')'] };
            self.sign(area.x, area.y, open, ink);
            return self.sign(right, area.y, close, ink);
        }
        let border = Border::of(outline, ink);
        for y in self.visible_rows(area) {
            [area.x, right].into_iter().for_each(|x| self.sign(x, y, border.upright, ink));
        }
        let [upper_left, upper_right, lower_right, lower_left] = border.corners;
        for (y, first, last) in
            [(area.y, upper_left, upper_right), (area.bottom(), lower_left, lower_right)]
        {
            (area.x..right).for_each(|x| self.sign(x, y, border.level, ink));
            self.sign(area.x, y, first, ink);
            self.sign(right, y, last, ink);
        }
        if stem > 0 {
            self.sign(area.x + STEM_COLUMN, area.bottom(), border.stem, ink);
        }
    }

    fn wire(&mut self, points: &[Point], ink: Ink, has_arrow: bool) {
        let mut came_from = 0;
        for stretch in points.windows(2) {
            let mut at = stretch[0];
            let end = stretch[1];
            let step = Point { x: (end.x - at.x).signum(), y: (end.y - at.y).signum() };
            let (onward, back) = match (step.x, step.y) {
                (1, _) => (RIGHT, LEFT),
                (-1, _) => (LEFT, RIGHT),
                (_, 1) => (DOWN, UP),
                _ => (UP, DOWN),
            };
            for _ in 0..(end.x - at.x).abs().max((end.y - at.y).abs()) {
                if let Some(glyph) = self.at(at.x, at.y) {
                    glyph.add_wire(came_from | onward, ink);
                }
                came_from = back;
                at = Point { x: at.x + step.x, y: at.y + step.y };
            }
        }
        // The last point belongs to what the wire enters, so the arrow stands just before it.
        if let Some(end) = points.last().filter(|_| has_arrow) {
            let (x, head) = if came_from == LEFT { (end.x - 1, '▶') } else { (end.x + 1, '◀') };
            self.sign(x, end.y, head, ink);
        }
    }

    fn link(&mut self, ends: [Point; 2], stroke: Stroke, ink: Ink) {
        // In dots, of which a grid cell has two across and four down.
        let [from, to] = ends.map(|end| Point { x: 2 * end.x + 1, y: 4 * end.y + 2 });
        let length = (to.x - from.x).abs().max((to.y - from.y).abs()).max(1);
        let is_inked = |dot: &i32| match stroke {
            Stroke::Solid => true,
            Stroke::Dashed => dot % 5 < 3,
            Stroke::Dotted => dot % 3 == 0,
        };
        for dot in (0..=length).filter(is_inked) {
            let along = |start: i32, end: i32| {
                start + (f64::from((end - start) * dot) / f64::from(length)).round() as i32
            };
            let x = along(from.x, to.x);
            let y = along(from.y, to.y);
            let bit = BRAILLE_DOTS[y.rem_euclid(4) as usize][x.rem_euclid(2) as usize];
            if let Some(glyph) = self.at(x.div_euclid(2), y.div_euclid(4)) {
                glyph.add_dot(bit, ink);
            }
        }
    }

    fn text(&mut self, at: Point, text: &str, ink: Ink, weight: Weight) {
        let mut x = at.x;
        let mut latest = x;
        for character in text.chars() {
            let width = character.width().unwrap_or(0) as i32;
            if width == 0 {
                // An accent joins the letter before it.
                if let Some(glyph) = self.at(latest, at.y) {
                    glyph.text = format_smolstr!("{}{character}", glyph.text);
                }
                continue;
            }
            if x >= self.window.x && x + width - 1 <= self.window.right() {
                (x..x + width).for_each(|x| self.put(x, at.y, Glyph::blank()));
                self.put(x, at.y, Glyph::of(character, ink, weight));
                for rest in x + 1..x + width {
                    self.at(rest, at.y).into_iter().for_each(|it| it.text = SmolStr::default());
                }
            }
            latest = x;
            x += width;
        }
    }
}
