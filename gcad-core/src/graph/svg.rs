//! A figure as SVG.
//!
//! It has no script, style sheet or link, so that an editor can put it in a page as it is. Whatever
//! has a place in the source is a group with `data-file`, `data-line` and `data-column`.

use std::fmt::Write;

use super::figure::{
    Area, Figure, Group, Ink, Outline, Point, Port, STEM_COLUMN, Shape, Stroke, WIRE_INKS, Weight,
    columns,
};
use crate::drawing::xml_escape;
use crate::source::Sources;

/// The size of a grid cell in pixels. A letter of a usual fixed-width font is 0.6 of its size wide.
const COLUMN: f64 = 7.8;
const ROW: f64 = 20.0;
const FONT_SIZE: f64 = 13.0;
const FONTS: &str = "DejaVu Sans Mono, Menlo, Consolas, monospace";
/// From the middle of a row down to the baseline of its text.
const BASELINE: f64 = 4.5;
const MARGIN: f64 = 16.0;
const WIRE_RADIUS: f64 = 7.0;
const ARROW_LENGTH: f64 = 7.0;
/// Wires that enter one row run side by side, this far apart at most, and within this much of the row.
const PORT_PITCH: f64 = 6.0;
const PORT_SPREAD: f64 = 15.0;

const PAPER: &str = "#ffffff";
/// None of them is red, which is kept for what is broken.
const WIRE_COLOURS: [&str; WIRE_INKS] =
    ["#1f6feb", "#1a7f37", "#8250df", "#b35900", "#0b7f86", "#b5359c"];

fn colour(ink: Ink) -> &'static str {
    match ink {
        Ink::Plain => "#24292f",
        Ink::Faint => "#737b85",
        Ink::Current => "#0550ae",
        Ink::Fresh => "#9a6700",
        Ink::Met => "#1a7f37",
        Ink::Broken => "#cf222e",
        Ink::Wire(number) => WIRE_COLOURS[number % WIRE_INKS],
    }
}

fn tint(outline: Outline, ink: Ink) -> &'static str {
    match outline {
        _ if ink == Ink::Broken => "#ffebe9",
        Outline::Formula | Outline::Passage => "#eef0f3",
        Outline::Unit | Outline::Opened => "#dcebfb",
        Outline::Object | Outline::Room => "#fbeed3",
        Outline::Connective => "#ece5fb",
    }
}

fn x_of(column: i32) -> f64 {
    (f64::from(column) + 0.5) * COLUMN
}

fn y_of(row: i32) -> f64 {
    (f64::from(row) + 0.5) * ROW
}

impl Figure {
    /// The figure as an SVG document. `sources` are those of the program that it shows.
    pub fn svg(&self, sources: &Sources) -> String {
        let extent = self.extent();
        let x = f64::from(extent.x) * COLUMN - MARGIN;
        let y = f64::from(extent.y) * ROW - MARGIN;
        let width = (f64::from(extent.width) * COLUMN + 2.0 * MARGIN).ceil();
        let height = f64::from(extent.height) * ROW + 2.0 * MARGIN;
        let mut writer = Writer { sources, out: String::new() };
        writer.line(format_args!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="{x:.1} {y} {width} {height}" font-family="{FONTS}" font-size="{FONT_SIZE}" fill="none" stroke-linecap="round">"#
        ));
        writer.line(format_args!("<title>{}</title>", xml_escape(&self.title)));
        writer.line(format_args!(
            r#"<rect x="{x:.1}" y="{y}" width="{width}" height="{height}" fill="{PAPER}"/>"#
        ));
        self.groups.iter().for_each(|group| writer.group(group));
        writer.out + "</svg>\n"
    }
}

/// A rectangle in pixels.
#[derive(Clone, Copy)]
struct Edges {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Edges {
    /// Through the middles of an area's outermost cells.
    fn through(area: Area) -> Edges {
        Edges {
            left: x_of(area.x),
            top: y_of(area.y),
            right: x_of(area.right()),
            bottom: y_of(area.bottom()),
        }
    }

    /// Around an area's rows, with a little room between it and the next.
    fn around(area: Area) -> Edges {
        let edges = Edges::through(area);
        let half = ROW / 2.0 - 1.5;
        Edges { top: edges.top - half, bottom: edges.bottom + half, ..edges }
    }
}

struct Writer<'a> {
    sources: &'a Sources,
    out: String,
}

impl Writer<'_> {
    fn line(&mut self, text: std::fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.out, "{text}");
    }

    fn group(&mut self, group: &Group) {
        let mut attributes = String::new();
        if let Some(span) = group.place
            && let Some(place) = self.sources.locate(span)
        {
            let class = if group.is_current { "cell current" } else { "cell" };
            attributes = format!(
                r#" class="{class}" data-file="{}" data-line="{}" data-column="{}""#,
                span.file, place.line, place.column
            );
        }
        if group.origin != Point::default() {
            let x = f64::from(group.origin.x) * COLUMN;
            let y = f64::from(group.origin.y) * ROW;
            attributes += &format!(r#" transform="translate({x:.1} {y})""#);
        }
        self.line(format_args!("<g{attributes}>"));
        if !group.tip.is_empty() {
            self.line(format_args!("<title>{}</title>", xml_escape(&group.tip)));
        }
        group.shapes.iter().for_each(|shape| self.shape(shape));
        self.line(format_args!("</g>"));
    }

    fn shape(&mut self, shape: &Shape) {
        match *shape {
            Shape::Box {
                area, outline: outline @ (Outline::Room | Outline::Passage), ink, ..
            } => {
                self.bubble(area, outline, ink);
            }
            Shape::Box { area, outline, ink, stem } => self.cell(area, outline, ink, stem),
            Shape::Wire { ref points, ink, port } => self.wire(points, ink, port),
            Shape::Link { ends, stroke, ink } => self.link(ends, stroke, ink),
            Shape::Terminal { at, ink } => self.line(format_args!(
                r#"<circle cx="{:.1}" cy="{}" r="4" fill="{}"/>"#,
                x_of(at.x),
                y_of(at.y),
                colour(ink)
            )),
            Shape::Label { area, ink } => {
                let edges = Edges::around(area);
                let wash = format!(r#"fill="{}" fill-opacity="0.1""#, colour(ink));
                self.rect(edges, ROW / 4.0, &format!(r#"fill="{PAPER}""#));
                self.rect(edges, ROW / 4.0, &wash);
            }
            Shape::Text { at, ref text, ink, weight } => self.text(at, text, ink, weight),
        }
    }

    fn rect(&mut self, edges: Edges, radius: f64, paint: &str) {
        let Edges { left, top, right, bottom } = edges;
        self.line(format_args!(
            r#"<rect x="{left:.1}" y="{top:.1}" width="{:.1}" height="{:.1}" rx="{radius}" {paint}/>"#,
            right - left,
            bottom - top
        ));
    }

    fn cell(&mut self, area: Area, outline: Outline, ink: Ink, stem: i32) {
        // In box drawing the title stands on the upper edge. Here it has a strip inside the box.
        let strip = Edges::around(Area { height: 1, ..area });
        let edges = Edges { top: strip.top, ..Edges::through(area) };
        let radius = if matches!(outline, Outline::Unit | Outline::Object) { 2.0 } else { 7.0 };
        if stem > 0 {
            self.line(format_args!(
                r#"<path d="M{:.1} {}V{}" stroke="{}"/>"#,
                x_of(area.x + STEM_COLUMN),
                edges.bottom,
                y_of(area.bottom() + stem),
                colour(Ink::Faint)
            ));
        }
        let is_lit = ink == Ink::Current && outline != Outline::Opened;
        let ground = if is_lit { "#fffbdd" } else { PAPER };
        self.rect(edges, radius, &format!(r#"fill="{ground}""#));
        self.rect(strip, radius, &format!(r#"fill="{}""#, tint(outline, ink)));
        self.rect(edges, radius, &border(outline, ink));
    }

    fn bubble(&mut self, area: Area, outline: Outline, ink: Ink) {
        let edges = if area.height == 1 { Edges::around(area) } else { Edges::through(area) };
        let radius = ((edges.bottom - edges.top) / 2.0).min(1.2 * ROW);
        let paint = format!(r#"fill="{}" {}"#, tint(outline, ink), border(outline, ink));
        self.rect(edges, radius, &paint);
    }

    fn wire(&mut self, points: &[Point], ink: Ink, port: Option<Port>) {
        let mut corners: Vec<[f64; 2]> = points.iter().map(|at| [x_of(at.x), y_of(at.y)]).collect();
        let colour = colour(ink);
        if let (Some(port), [.., turn, end]) = (port, &mut corners[..]) {
            let pitch = PORT_PITCH.min(PORT_SPREAD / port.count as f64);
            let shift = pitch * (port.rank as f64 - (port.count - 1) as f64 / 2.0);
            turn[1] += shift;
            end[1] += shift;
            let back = ARROW_LENGTH.copysign(turn[0] - end[0]);
            let half = if port.count == 1 { 4.0 } else { pitch / 2.0 + 0.5 };
            self.line(format_args!(
                r#"<path d="M{:.1} {:.1}l{back} {half:.1}v{:.1}z" fill="{colour}"/>"#,
                end[0],
                end[1],
                -2.0 * half
            ));
            end[0] += back;
        }
        let data = rounded_path(&corners);
        self.line(format_args!(r#"<path d="{data}" stroke="{colour}" stroke-width="1.6"/>"#));
    }

    fn link(&mut self, [from, to]: [Point; 2], stroke: Stroke, ink: Ink) {
        let dashes = match stroke {
            Stroke::Solid => "",
            Stroke::Dashed => r#" stroke-dasharray="8 7""#,
            Stroke::Dotted => r#" stroke-dasharray="1 6""#,
        };
        self.line(format_args!(
            r#"<path d="M{:.1} {}L{:.1} {}" stroke="{}" stroke-width="2.2"{dashes}/>"#,
            x_of(from.x),
            y_of(from.y),
            x_of(to.x),
            y_of(to.y),
            colour(ink)
        ));
    }

    fn text(&mut self, at: Point, text: &str, ink: Ink, weight: Weight) {
        // SVG drops the spaces at the ends of a text, so the rest is placed by itself.
        let words = text.trim_matches(' ');
        if words.is_empty() {
            return;
        }
        let indent = text.len() - text.trim_start_matches(' ').len();
        let left = (f64::from(at.x) + indent as f64) * COLUMN;
        let length = f64::from(columns(words)) * COLUMN;
        let mut fill = colour(ink);
        if weight == Weight::Lit {
            let row = Edges::around(Area { x: at.x, y: at.y, width: 1, height: 1 });
            let patch = Edges { left: left - 2.0, right: left + length + 2.0, ..row };
            self.rect(patch, 3.0, &format!(r#"fill="{fill}""#));
            fill = PAPER;
        }
        let bold = if weight == Weight::Regular { "" } else { r#" font-weight="bold""# };
        // The length keeps the text in its cell, whichever font the reader has.
        self.line(format_args!(
            r#"<text x="{left:.1}" y="{}" textLength="{length:.1}" lengthAdjust="spacingAndGlyphs" fill="{fill}"{bold}>{}</text>"#,
            y_of(at.y) + BASELINE,
            xml_escape(words)
        ));
    }
}

/// The attributes of a box's outline.
fn border(outline: Outline, ink: Ink) -> String {
    let width = if matches!(ink, Ink::Current | Ink::Broken) { 2.5 } else { 1.0 };
    let dashes = if outline == Outline::Connective { r#" stroke-dasharray="4 4""# } else { "" };
    format!(r#"stroke="{}" stroke-width="{width}"{dashes}"#, colour(ink))
}

/// Path data through some corners, each rounded.
fn rounded_path(corners: &[[f64; 2]]) -> String {
    let spelled = |[x, y]: [f64; 2]| format!("{x:.1} {y:.1}");
    let towards = |from: [f64; 2], to: [f64; 2]| {
        let distance = (to[0] - from[0]).hypot(to[1] - from[1]);
        let share = (WIRE_RADIUS / distance).min(0.5);
        spelled([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    };
    let [first, .., last] = corners else { return String::new() };
    let bend = |it: &[[f64; 2]]| {
        format!("L{}Q{} {}", towards(it[1], it[0]), spelled(it[1]), towards(it[1], it[2]))
    };
    let bends: String = corners.windows(3).map(bend).collect();
    format!("M{}{bends}L{}", spelled(*first), spelled(*last))
}
