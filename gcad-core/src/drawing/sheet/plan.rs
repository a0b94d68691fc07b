//! The building itself: floors, furniture, doors, windows and walls.

use smol_str::format_smolstr;

use super::{Block, INK, Layer, Mark, Sheet};
use crate::drawing::{
    Colour, Drawing, Item, Opening, OpeningKind, Point, Shape, Storey, along, corners, outline,
};
use crate::space::{Ocs, Rect};
use crate::text::number;

impl Sheet {
    /// Draws a storey, moved by `shift`.
    pub(super) fn plan(
        &mut self,
        drawing: &Drawing,
        storey: &Storey,
        shift: Point,
        clearances: bool,
    ) {
        let origin = Ocs { x: shift.0, y: shift.1, ..Ocs::WORLD };
        let moved = |rings: &[Vec<Point>]| -> Vec<Vec<Point>> {
            rings
                .iter()
                .map(|ring| ring.iter().map(|&(x, y)| origin.point(x, y)).collect())
                .collect()
        };
        for polygon in outline(&storey.site) {
            moved(&polygon).iter().for_each(|ring| self.outline(Layer::Site, ring));
        }
        for room in &storey.rooms {
            let rings = moved(&room.rings);
            rings.iter().for_each(|ring| self.outline(Layer::Rooms, ring));
            self.marks
                .push((Layer::Floors, Mark::Fill(rings, drawing.regions[room.region].colour)));
            self.stairs(room, origin, drawing.metres_per_unit);
        }
        for &(_, rect) in storey.clearances.iter().filter(|_| clearances) {
            self.bounds = self.bounds.union(origin.rect(rect));
            self.outline(Layer::Clearances, &corners(origin.rect(rect)));
        }
        // The small go on top, where they can still be seen.
        let mut items: Vec<&Item> = storey.items.iter().collect();
        items.sort_by(|a, b| b.rect.area().total_cmp(&a.rect.area()));
        for item in items {
            let (block, scale) = match drawing.symbol_of(item) {
                Some((symbol, scale)) => (
                    Block {
                        name: symbol.name.clone(),
                        shapes: symbol.shapes.clone(),
                        fill: symbol.colour,
                    },
                    scale,
                ),
                None => {
                    let square = Shape::Rect(Rect::between((0.0, 0.0), (1.0, 1.0)), 0.0);
                    (
                        Block { name: item.name.clone(), shapes: vec![square], fill: item.colour },
                        (item.width, item.depth),
                    )
                }
            };
            self.insert(Layer::Furniture, block, origin.compose(item.frame), scale);
        }
        for opening in storey.openings.iter().filter(|opening| opening.kind != OpeningKind::Gap) {
            let wall = &storey.walls[opening.wall];
            let (near, far) = along(opening.rect, !wall.horizontal);
            let (layer, block) = match opening.kind {
                OpeningKind::Door => {
                    (Layer::Doors, door(opening, wall.external.then_some(far - near)))
                }
                _ => (Layer::Windows, window(opening.width, far - near)),
            };
            self.insert(layer, block, origin.compose(opening.frame), (1.0, 1.0));
        }
        for polygon in storey.wall_outlines() {
            let rings = moved(&polygon);
            self.marks.push((Layer::Walls, Mark::Fill(rings.clone(), INK)));
            rings.iter().for_each(|ring| self.outline(Layer::Walls, ring));
        }
    }

    fn insert(&mut self, layer: Layer, block: Block, frame: Ocs, scale: (f64, f64)) {
        let index = self.blocks.iter().position(|known| *known == block).unwrap_or_else(|| {
            self.blocks.push(block);
            self.blocks.len() - 1
        });
        self.marks.push((layer, Mark::Insert(index, frame, scale)));
    }
}

/// Without the noise of arithmetic, so that like openings share a block.
fn tidy(length: f64) -> f64 {
    (length * 1e6).round() / 1e6
}

/// The leaves standing open with their swings, and a threshold through the wall if one is given.
fn door(opening: &Opening, threshold: Option<f64>) -> Block {
    let width = tidy(opening.width);
    let leaf = width / f64::from(opening.leaves);
    let thickness = leaf / 22.0;
    let rect = |from, to| Shape::Rect(Rect::between(from, to), 0.0);
    let mut shapes =
        vec![Shape::Arc((0.0, 0.0), leaf, (0.0, 90.0)), rect((0.0, 0.0), (thickness, leaf))];
    if opening.leaves == 2 {
        shapes.extend([
            Shape::Arc((width, 0.0), leaf, (90.0, 180.0)),
            rect((width - thickness, 0.0), (width, leaf)),
        ]);
    }
    shapes.extend(threshold.map(|depth| rect((0.0, -tidy(depth)), (width, 0.0))));
    Block { name: format_smolstr!("DOOR-{}", number(width)), shapes, fill: Colour::WHITE }
}

/// The sill, with two panes in the middle of the wall.
fn window(width: f64, depth: f64) -> Block {
    let (width, depth) = (tidy(width), tidy(depth));
    let pane = |share: f64| Shape::Line(vec![(0.0, -depth * share), (width, -depth * share)]);
    let shapes =
        vec![Shape::Rect(Rect::between((0.0, -depth), (width, 0.0)), 0.0), pane(0.4), pane(0.6)];
    Block { name: format_smolstr!("WINDOW-{}", number(width)), shapes, fill: Colour::WHITE }
}
