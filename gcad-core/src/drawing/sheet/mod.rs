//! A drawing laid out on paper: fills, strokes, lettering and placed blocks, for SVG, PNG and DXF to share.

pub(super) mod chart;
mod contact;
pub(super) mod dimensions;
mod fixed;
mod footer;
mod labels;
pub(super) mod paper;
mod plan;
mod schedule;
mod stairs;

use smol_str::SmolStr;
use unicode_width::UnicodeWidthChar;

use super::{Colour, Drawing, LengthUnit, Point, Pose, Shape, grown};
use crate::space::Rect;
use crate::text::{printable, shortened};

/// The longer side of a plan, in points, unless its rooms would get too small for their labels.
const PLAN_POINTS: f64 = 1100.0;
const LARGEST_PLAN_POINTS: f64 = 4000.0;
/// With a storey this large, the gap beside it holds the dimensions of both neighbours.
const STOREY_POINTS: f64 = 600.0;
const ROOM_POINTS: f64 = 70.0;
const MARGIN_POINTS: f64 = 40.0;

pub(super) const INK: Colour = Colour::hex(0x24272b);
pub(super) const SOFT_INK: Colour = Colour::hex(0x5d636b);

/// Coordinates are the drawing's, with Y upwards. Line weights and lettering are in points.
pub(crate) struct Sheet {
    pub(super) title: String,
    pub(super) unit: Option<LengthUnit>,
    /// The paper.
    pub(super) bounds: Rect,
    /// The width and the height that it is printed at, in millimetres, if it is to scale.
    pub(super) paper: Option<(f64, f64)>,
    /// The length of one point.
    pub(super) point: f64,
    /// A factor on the weight of every line.
    pub(super) weight: f64,
    /// Where its coordinates lie in those of a CAD file.
    pub(super) placement: Pose,
    pub(super) blocks: Vec<Block>,
    /// Sorted by layer, and each hides those before it.
    pub(super) marks: Vec<(Layer, Mark)>,
}

/// From the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    Site,
    Floors,
    Rooms,
    Clearances,
    Stairs,
    Furniture,
    Doors,
    Windows,
    Rails,
    Walls,
    Labels,
    Dimensions,
    Notes,
}

/// Shapes that are drawn once and placed many times.
#[derive(PartialEq)]
pub(super) struct Block {
    pub(super) name: SmolStr,
    pub(super) shapes: Vec<Shape>,
    pub(super) fill: Colour,
}

pub(super) enum Mark {
    /// An outer ring and its holes.
    Fill(Vec<Vec<Point>>, Colour),
    /// A line, and whether it closes.
    Stroke(Vec<Point>, bool),
    /// A block's position, its frame, and its scale along X and Y.
    Insert(usize, Pose, (f64, f64)),
    Text(Text),
    Dimension(Dimension),
}

#[derive(Clone)]
pub(super) struct Text {
    /// Printable.
    pub(super) text: String,
    /// A point of the baseline.
    pub(super) at: Point,
    pub(super) size: f64,
    pub(super) is_centred: bool,
    /// Whether it reads upwards.
    pub(super) is_turned: bool,
    pub(super) ink: Colour,
}

pub(super) struct Dimension {
    /// The ends of its line.
    pub(super) ends: [Point; 2],
    /// The points of the building that it measures between.
    pub(super) origins: [Point; 2],
    pub(super) strokes: Vec<[Point; 2]>,
    pub(super) text: Text,
}

impl Sheet {
    /// The plan with its labels and dimensions, above a title, a legend and a scale bar.
    pub(crate) fn new(drawing: &Drawing, caption: &str, clearances: bool) -> Sheet {
        let plan = drawing.bounds().unwrap_or(Rect::between((0.0, 0.0), (1.0, 1.0)));
        let mut sheet = Sheet::of_plan(drawing, point_length(drawing, plan), clearances);
        sheet.footer(drawing, caption);
        sheet.finished()
    }

    fn blank(drawing: &Drawing, point: f64, bounds: Rect) -> Sheet {
        Sheet {
            title: label(&drawing.title),
            unit: drawing.unit,
            bounds,
            paper: None,
            point,
            weight: 1.0,
            placement: drawing.placement,
            blocks: Vec::new(),
            marks: Vec::new(),
        }
    }

    fn of_plan(drawing: &Drawing, point: f64, clearances: bool) -> Sheet {
        let plan = drawing.bounds().unwrap_or(Rect::between((0.0, 0.0), (1.0, 1.0)));
        let mut sheet = Sheet::blank(drawing, point, plan);
        for storey in &drawing.storeys {
            sheet.plan(drawing, storey, storey.shift, clearances);
            sheet.labels(drawing, storey);
            sheet.dimensions(drawing, storey);
        }
        sheet
    }

    /// All its lettering, from the bottom layer up.
    pub(super) fn texts(&self) -> impl Iterator<Item = &Text> {
        self.marks.iter().filter_map(|(_, mark)| match mark {
            Mark::Text(text) | Mark::Dimension(Dimension { text, .. }) => Some(text),
            Mark::Fill(..) | Mark::Stroke(..) | Mark::Insert(..) => None,
        })
    }

    fn finished(mut self) -> Sheet {
        self.bounds = grown(self.bounds, MARGIN_POINTS * self.point);
        self.marks.sort_by_key(|mark| mark.0);
        self
    }

    fn text(&mut self, layer: Layer, text: Text) {
        self.marks.push((layer, Mark::Text(text)));
    }

    fn stroke(&mut self, layer: Layer, points: &[Point]) {
        self.marks.push((layer, Mark::Stroke(points.to_vec(), false)));
    }

    fn outline(&mut self, layer: Layer, ring: &[Point]) {
        self.marks.push((layer, Mark::Stroke(ring.to_vec(), true)));
    }

    fn fill(&mut self, layer: Layer, ring: &[Point], colour: Colour) {
        self.marks.push((layer, Mark::Fill(vec![ring.to_vec()], colour)));
    }
}

fn point_length(drawing: &Drawing, plan: Rect) -> f64 {
    let longest = plan.width().max(plan.height());
    let mut sides: Vec<f64> = drawing
        .storeys
        .iter()
        .flat_map(|storey| &storey.rooms)
        .map(|room| room.area.sqrt())
        .collect();
    sides.sort_by(f64::total_cmp);
    let usual = sides.get(sides.len() / 2).copied().unwrap_or(longest);
    let storeys = drawing
        .storeys
        .iter()
        .filter_map(|storey| storey.bounds)
        .reduce(Rect::union)
        .unwrap_or(plan);
    let for_gaps = storeys.width().max(storeys.height()) / STOREY_POINTS;
    (usual / ROOM_POINTS)
        .min(for_gaps)
        .min(longest / PLAN_POINTS)
        .max(longest / LARGEST_PLAN_POINTS)
}

impl Layer {
    pub(super) const ALL: [Layer; 13] = [
        Self::Site,
        Self::Floors,
        Self::Rooms,
        Self::Clearances,
        Self::Stairs,
        Self::Furniture,
        Self::Doors,
        Self::Windows,
        Self::Rails,
        Self::Walls,
        Self::Labels,
        Self::Dimensions,
        Self::Notes,
    ];

    pub(super) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// The weight of its lines, in points.
    pub(super) fn weight(self) -> f64 {
        match self {
            Layer::Site | Layer::Walls | Layer::Windows => 1.0,
            Layer::Furniture | Layer::Doors | Layer::Stairs | Layer::Rails | Layer::Notes => 0.8,
            Layer::Floors
            | Layer::Rooms
            | Layer::Clearances
            | Layer::Labels
            | Layer::Dimensions => 0.6,
        }
    }

    pub(super) fn ink(self) -> Colour {
        match self {
            Layer::Walls | Layer::Windows | Layer::Rails | Layer::Labels | Layer::Notes => INK,
            Layer::Rooms => Colour::hex(0xb4b6b8),
            Layer::Site
            | Layer::Floors
            | Layer::Clearances
            | Layer::Stairs
            | Layer::Furniture
            | Layer::Doors
            | Layer::Dimensions => SOFT_INK,
        }
    }

    pub(super) fn is_dashed(self) -> bool {
        matches!(self, Layer::Site | Layer::Clearances)
    }
}

impl Text {
    fn new(text: impl Into<String>, at: Point, size: f64) -> Text {
        Text { text: text.into(), at, size, is_centred: false, is_turned: false, ink: INK }
    }

    fn centred(self) -> Text {
        Text { is_centred: true, ..self }
    }

    fn soft(self) -> Text {
        Text { ink: SOFT_INK, ..self }
    }
}

/// A user's name, fit for lettering.
fn label(name: &str) -> String {
    printable(&shortened(name, 60)).into_owned()
}

/// How wide lettering of size 1 is. It errs on the wide side, since a viewer may bring another font.
pub(super) fn text_width(text: &str) -> f64 {
    let advance = |character: char| match character {
        ' ' | '.' | ',' | ':' | '\'' | 'i' | 'j' | 'l' | 'I' => 0.33,
        'f' | 'r' | 't' | '-' | '²' => 0.42,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | 'ж' | 'ш' | 'щ' | 'ю' | 'ф' | 'ы' | 'ω' | 'Ж' | 'Ш'
        | 'Щ' | 'Ю' => 1.05,
        _ if character.width() != Some(1) => character.width().unwrap_or(0) as f64 * 0.55,
        _ if character.is_lowercase() || character.is_ascii_digit() => 0.66,
        _ => 0.84,
    };
    text.chars().map(advance).sum()
}
