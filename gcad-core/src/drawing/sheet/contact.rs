//! Many solutions on one page, all at one scale.

use super::{Layer, Sheet, Text, label, text_width};
use crate::drawing::{Drawing, Pose};
use crate::space::Rect;

/// In points: the longer side of the largest plan, the space between plans, and the lettering under each.
const PLAN: f64 = 360.0;
const GAP: f64 = 44.0;
const CAPTION: f64 = 12.0;
/// With more plans than this, they are drawn smaller and without furniture.
const MOST_FURNISHED: usize = 100;
/// The page's width over its height that the number of columns aims at: about that of paper.
const PAGE_ASPECT: f64 = 1.3;
/// From one line of a caption to the next, as a share of the lettering's size.
const LEADING: f64 = 1.4;

impl Sheet {
    /// The drawings in reading order, each above the lines of its caption. `None` if there are none.
    pub(crate) fn contact(
        plans: impl ExactSizeIterator<Item = (String, Drawing)>,
    ) -> Option<Sheet> {
        let count = plans.len();
        let is_furnished = plans.len() <= MOST_FURNISHED;
        let plans: Vec<(Vec<String>, Drawing)> = plans
            .map(|(caption, drawing)| {
                (
                    caption.lines().map(label).collect(),
                    if is_furnished { drawing } else { bare(drawing) },
                )
            })
            .collect();
        let first = &plans.first()?.1;
        let longest = |side: fn(Rect) -> f64| {
            plans.iter().filter_map(|plan| plan.1.bounds()).map(side).fold(0.0, f64::max)
        };
        let width = longest(Rect::width);
        let height = longest(Rect::height);
        let point = Some(width.max(height)).filter(|&side| side > 0.0).unwrap_or(1.0)
            / if is_furnished { PLAN } else { PLAN / 2.0 };
        let width = plans
            .iter()
            .flat_map(|plan| &plan.0)
            .map(|line| text_width(line) * CAPTION * point)
            .fold(width, f64::max);
        let lines = plans.iter().map(|plan| plan.0.len()).fold(1, usize::max) as f64;
        let cell =
            (width + GAP * point, height + (GAP + (0.6 + LEADING * lines) * CAPTION) * point);
        let columns = ((count as f64 * PAGE_ASPECT * cell.1 / cell.0).sqrt().round() as usize)
            .clamp(1, count);

        let title = label(&first.title);
        let right = (columns as f64 * cell.0 - GAP * point)
            .max((text_width(&title) * 24.0 + 260.0) * point);
        let bounds = Rect::between(
            (0.0, 70.0 * point),
            (right, (GAP - 4.0) * point - count.div_ceil(columns) as f64 * cell.1),
        );
        let mut sheet =
            Sheet { weight: 0.45, placement: Pose::WORLD, ..Sheet::blank(first, point, bounds) };
        sheet.text(Layer::Notes, Text::new(title, (0.0, 48.0 * point), 24.0));
        sheet.scale_bar(first, (right - 20.0 * point, 58.0 * point), 200.0);
        sheet.stroke(Layer::Notes, &[(0.0, 30.0 * point), (right, 30.0 * point)]);
        for (index, (caption, drawing)) in plans.iter().enumerate() {
            let x = (index % columns) as f64 * cell.0 + width / 2.0;
            let y = -((index / columns) as f64) * cell.1 - height / 2.0;
            let middle = drawing.bounds().map_or((0.0, 0.0), Rect::centre);
            for storey in &drawing.storeys {
                sheet.plan(
                    drawing,
                    storey,
                    (storey.shift.0 + x - middle.0, storey.shift.1 + y - middle.1),
                    false,
                );
            }
            for (line, row) in caption.iter().zip(0..) {
                let drop = (2.0 + LEADING * f64::from(row)) * CAPTION * point;
                sheet.text(
                    Layer::Notes,
                    Text::new(line, (x, y - height / 2.0 - drop), CAPTION).centred(),
                );
            }
        }
        Some(sheet.finished())
    }
}

fn bare(mut drawing: Drawing) -> Drawing {
    drawing.symbols = Vec::new();
    for storey in &mut drawing.storeys {
        storey.groups.clear();
        (storey.items, storey.openings, storey.clearances, storey.objects) = Default::default();
    }
    drawing
}
