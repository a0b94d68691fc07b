//! The order in which the layers of a plan are painted. A later one covers an earlier one.

use super::furniture::is_outlined;
use super::glyphs::{Glyphs, Lines};
use super::legend::{Keys, Painted};
use super::painter::Painter;
use super::{TextPlan, TextStyle};
use crate::drawing::Drawing;

pub(super) fn paint(
    plan: &mut TextPlan,
    drawing: &Drawing,
    keys: &Keys,
    style: TextStyle,
) -> Painted {
    let viewport = plan.viewport;
    let layers = style.layers;
    let mut painted = Painted::default();
    let mut lines = Lines::new(viewport);
    let is_outlined = layers.furniture && is_outlined(drawing, viewport);
    for (storey_index, storey) in drawing.storeys.iter().enumerate() {
        let glyphs = Glyphs::new(style.ascii);
        let mut painter = Painter {
            plan,
            drawing,
            storey,
            storey_index,
            viewport,
            keys,
            style,
            glyphs,
            painted: &mut painted,
            lines: &mut lines,
        };
        painter.floors();
        if layers.clearances {
            painter.clearances();
        }
        if layers.walls {
            painter.walls(is_outlined);
        }
        let mut placed = Vec::new();
        if layers.furniture {
            painter.stairs();
            placed = painter.furniture(is_outlined);
        }
        if layers.openings {
            storey
                .openings
                .iter()
                .filter(|opening| opening.swings())
                .for_each(|door| painter.swing(door));
        }
        if layers.labels {
            painter.labels();
            placed.into_iter().for_each(|placed| painter.name(placed));
            painter.caption();
        }
    }
    painted
}
