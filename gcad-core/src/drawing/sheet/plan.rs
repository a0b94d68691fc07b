//! The building itself: floors, furniture, doors, windows and walls.
//!
//! The proportions of the symbols for doors and windows were chosen by eye.

use smol_str::format_smolstr;

use super::{Block, INK, Layer, Mark, Sheet};
use crate::drawing::{
    Colour, Drawing, ObstacleKind, Opening, OpeningKind, Point, Pose, Shape, Storey,
};
use crate::space::{Ocs, Rect, polygon};
use crate::text::number;

const CORE: Colour = Colour::hex(0xe3e2df);

impl Sheet {
    /// Draws a storey, moved by `shift`.
    pub(super) fn plan(
        &mut self,
        drawing: &Drawing,
        storey: &Storey,
        shift: Point,
        clearances: bool,
    ) {
        let origin = Pose::at(shift);
        let moved = |rings: &[Vec<Point>]| origin.rings(rings);
        for polygon in storey.plot_edges() {
            moved(&polygon).iter().for_each(|ring| self.outline(Layer::Site, ring));
        }
        for room in &storey.rooms {
            let rings = moved(&room.rings);
            rings.iter().for_each(|ring| self.outline(Layer::Rooms, ring));
            self.marks
                .push((Layer::Floors, Mark::Fill(rings, drawing.regions[room.region].colour)));
            self.stairs(room, Ocs { x: shift.0, y: shift.1, ..Ocs::WORLD });
        }
        for core in storey.obstacles.iter().filter(|it| it.kind == ObstacleKind::Core) {
            self.marks.push((Layer::Floors, Mark::Fill(moved(&core.shape.rings), CORE)));
        }
        for (_, zone) in storey.free_floor().filter(|_| clearances) {
            self.bounds =
                zone.bounds().map_or(self.bounds, |it| self.bounds.union(origin.bounds(it)));
            moved(&zone.rings).iter().for_each(|ring| self.outline(Layer::Clearances, ring));
        }
        let items = storey.items_from_below();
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
            self.insert(Layer::Furniture, block, origin.compose(item.pose), scale);
        }
        for opening in &storey.openings {
            let wall = &storey.walls[opening.wall];
            let (layer, block) = match opening.kind {
                OpeningKind::Gap => continue,
                OpeningKind::Door if opening.slides => (Layer::Doors, sliding_door(opening)),
                OpeningKind::Door => {
                    (Layer::Doors, door(opening, wall.external.then_some(opening.depth)))
                }
                OpeningKind::Window => (Layer::Windows, window(opening.width, opening.depth)),
            };
            self.insert(layer, block, origin.compose(opening.pose), (1.0, 1.0));
        }
        let rails = storey.walls.iter().filter(|wall| wall.is_rail);
        let rails: Vec<_> = rails.flat_map(|rail| storey.wall_pieces(rail)).collect();
        for rail in polygon::union(&rails) {
            moved(&rail.rings).iter().for_each(|ring| self.outline(Layer::Rails, ring));
        }
        for polygon in storey.wall_outlines() {
            let rings = moved(&polygon.rings);
            self.marks.push((Layer::Walls, Mark::Fill(rings.clone(), INK)));
            rings.iter().for_each(|ring| self.outline(Layer::Walls, ring));
        }
    }

    fn insert(&mut self, layer: Layer, block: Block, frame: Pose, scale: (f64, f64)) {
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

/// A leaf that stands a third open, with an arrow on the side of its room.
fn sliding_door(opening: &Opening) -> Block {
    let width = tidy(opening.width);
    let middle = -tidy(opening.depth) / 2.0;
    let leaf = width / 44.0;
    let barb = width / 14.0;
    let tip = width * 0.3;
    let shaft = 2.0 * barb;
    let shapes = vec![
        Shape::Line(vec![(0.0, middle), (width, middle)]),
        Shape::Rect(Rect::between((0.0, middle - leaf), (width * 2.0 / 3.0, middle + leaf)), 0.0),
        Shape::Line(vec![(width - tip, shaft), (tip, shaft)]),
        Shape::Line(vec![
            (tip + barb, shaft + barb / 2.0),
            (tip, shaft),
            (tip + barb, shaft - barb / 2.0),
        ]),
    ];
    Block { name: format_smolstr!("SLIDING-DOOR-{}", number(width)), shapes, fill: Colour::WHITE }
}

/// The sill, with two panes in the middle of the wall.
fn window(width: f64, depth: f64) -> Block {
    let width = tidy(width);
    let depth = tidy(depth);
    let pane = |share: f64| Shape::Line(vec![(0.0, -depth * share), (width, -depth * share)]);
    let shapes =
        vec![Shape::Rect(Rect::between((0.0, -depth), (width, 0.0)), 0.0), pane(0.4), pane(0.6)];
    Block { name: format_smolstr!("WINDOW-{}", number(width)), shapes, fill: Colour::WHITE }
}
