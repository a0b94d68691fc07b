//! A piece of the catalogue at a place.

use crate::design::fabric::{Part, Piece};
use crate::fitout::catalogue::Model;
use crate::fitout::geometry::{Frame, OrientedRect, Span};
use crate::space::Rect;
use crate::space::polygon::{Point, along};

#[derive(Clone, Debug)]
pub(super) struct Placed<'a> {
    pub(super) model: &'a Model,
    /// Where the model's own axes lie.
    pub(super) frame: Frame,
    /// The model's, or a little more if it is stretched.
    pub(super) width: f64,
    /// In the order of the model's.
    pub(super) blocks: Vec<OrientedRect>,
    pub(super) access: Vec<OrientedRect>,
    /// The floor between it and the wall that it looks at.
    pub(super) sight: Option<OrientedRect>,
}

impl<'a> Placed<'a> {
    pub(super) fn new(model: &'a Model, frame: Frame, width: f64) -> Placed<'a> {
        let scale = width / model.width;
        let oriented = |it: &Rect| {
            frame.rect(Span::new(it.x0 * scale, it.x1 * scale), Span::new(it.y0, it.y1))
        };
        Placed {
            model,
            frame,
            width,
            blocks: model.blocks.iter().map(|block| oriented(&block.rect)).collect(),
            access: model.access.iter().map(oriented).collect(),
            sight: None,
        }
    }

    /// The rectangle around its blocks.
    pub(super) fn bounds(&self) -> OrientedRect {
        self.frame.rect(Span::new(0.0, self.width), Span::new(0.0, self.model.depth))
    }

    /// Where a point of the model lies.
    pub(super) fn place(&self, (x, y): Point) -> Point {
        self.frame.point(x * self.width / self.model.width, y)
    }

    pub(super) fn centre(&self) -> Point {
        self.frame.point(self.width / 2.0, self.model.depth / 2.0)
    }

    pub(super) fn covers(&self, oriented: &OrientedRect) -> bool {
        self.blocks.iter().any(|block| block.overlaps(oriented))
    }

    pub(super) fn piece(&self, room: usize) -> Piece {
        let scale = self.width / self.model.width;

        let turn = |(x, y): Point| along(along((0.0, 0.0), self.frame.along, x), self.frame.out, y);
        let stretch = |axis: Point| axis.0.abs() * scale + axis.1.abs();
        let part = |part: &Part| Part {
            origin: self.place(part.origin),
            axes: part.axes.map(turn),
            width: part.width * stretch(part.axes[0]),
            depth: part.depth * stretch(part.axes[1]),
            ..part.clone()
        };
        Piece {
            name: self.model.name.clone(),
            kind: self.model.kind.clone(),
            room,
            outline: self.model.outline.mapped(|point| self.place(point)),
            access: self.access.iter().map(OrientedRect::polygon).collect(),
            parts: self.model.parts.iter().map(part).collect(),
        }
    }
}
