//! Reading a `(symbol ...)` clause.

use super::reader::{Clause, Read, Reader, bounded, colour, positive, text};
use crate::diagnostic::{Diagnostic, quoted};
use crate::drawing::{Colour, Point, Shape, Symbol};
use crate::program::Name;
use crate::space::Rect;
use crate::syntax::Node;

impl Reader {
    pub(super) fn symbol(&mut self, clause: Clause<'_>) -> Read<()> {
        let [title, parts @ ..] = clause.parts else { return Err(clause.misused()) };
        let name = text(title)?;
        let namesakes = || self.symbol_names.iter().filter(|other| other.text == name);
        let is_hidden = namesakes().next().is_some();
        if let Some(first) = namesakes().find(|other| other.span.file == title.span.file) {
            let message = format!("this file draws the symbol {} twice", quoted(&name));
            return Err(Diagnostic::error("duplicate-block", title.span, message)
                .with_label(first.span, "first drawn here"));
        }
        self.symbol_names.push(Name { text: name.clone(), span: title.span });

        let mut symbol = Symbol {
            label: name.clone(),
            name,
            size: (1.0, 1.0),
            shapes: Vec::new(),
            colour: Colour::WHITE,
            height: None,
            solid: None,
        };
        let mut size = None;
        self.each("symbol", parts, |reader, part| {
            match (part.name, part.parts) {
                ("size", [width, depth]) => size = Some((positive(width)?, positive(depth)?)),
                ("label", [label]) => symbol.label = text(label)?,
                ("colour", [fill]) => symbol.colour = colour(fill)?,
                ("height", [height]) => symbol.height = Some(positive(height)?),
                ("solid", [solid]) => symbol.solid = Some(reader.solid(solid)?),
                _ => symbol.shapes.push(shape(part)?),
            }
            Ok(())
        });
        symbol.size = size.unwrap_or_else(|| reach(&symbol.shapes));
        if !is_hidden {
            self.style.symbols.push(symbol);
        }
        Ok(())
    }
}

fn shape(clause: Clause<'_>) -> Read<Shape> {
    let points =
        || clause.parts.chunks_exact(2).map(|pair| point(&pair[0], &pair[1])).collect::<Read<_>>();
    let is_paired = clause.parts.len().is_multiple_of(2);
    Ok(match (clause.name, clause.parts) {
        ("line", [_, _, _, _, ..]) if is_paired => Shape::Line(points()?),
        ("polygon", [_, _, _, _, _, _, ..]) if is_paired => Shape::Polygon(points()?),
        ("rect", [x, y, width, depth, radius @ ..]) if radius.len() <= 1 => {
            let ((x, y), width, depth) = (point(x, y)?, positive(width)?, positive(depth)?);
            let radius = radius
                .first()
                .map(|radius| bounded(radius, "a radius of 0 or more", |radius| radius >= 0.0));
            let radius = radius.transpose()?.unwrap_or(0.0).min(width.min(depth) / 2.0);
            Shape::Rect(Rect::between((x, y), (x + width, y + depth)), radius)
        }
        ("circle", [x, y, radius]) => {
            Shape::Ellipse(point(x, y)?, (positive(radius)?, positive(radius)?))
        }
        ("ellipse", [x, y, along, across]) => {
            Shape::Ellipse(point(x, y)?, (positive(along)?, positive(across)?))
        }
        ("arc", [x, y, radius, from, to]) => {
            let (from, to) = point(from, to)?;
            let (start, sweep) = (from.rem_euclid(360.0), 360.0 - (from - to).rem_euclid(360.0));
            Shape::Arc(point(x, y)?, positive(radius)?, (start, start + sweep))
        }
        _ => return Err(clause.misused()),
    })
}

fn point(x: &Node, y: &Node) -> Read<Point> {
    Ok((bounded(x, "a number", |_| true)?, bounded(y, "a number", |_| true)?))
}

/// How far the shapes reach from the origin.
fn reach(shapes: &[Shape]) -> (f64, f64) {
    let (x, y) = shapes
        .iter()
        .flat_map(Shape::points)
        .fold((0.0, 0.0), |far: Point, (x, y)| (far.0.max(x), far.1.max(y)));
    let usable = |length: f64| if length > crate::term::TOLERANCE { length } else { 1.0 };
    (usable(x), usable(y))
}
