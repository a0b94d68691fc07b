//! Walls, plain or detailed, and the holes in them.
//!
//! A wall is its footprint raised to its height, or else the cells of its detailing solid. Each
//! opening is subtracted as a prism, and is also kept as an element of its own, whose host is the
//! wall. A door or a window has the opening as its host, as in IFC.

use super::boundaries::wall_key;
use super::{Builder, face, joinery, outline, placing, standing};
use crate::drawing::{Colour, ObstacleKind, Opening, Pose, SolidName, Storey, Wall, WallType};
use crate::solid::geometry::{BoxTree, Cell, Vector, combine};
use crate::solid::language::{Value, diagnose};
use crate::solid::model::{Detail, GLASS, Notes, Prism};
use crate::solid::{Element, ElementKind, Error};
use crate::space::Rect;
use crate::space::polygon::{Polygon, between, left_of};

const PLASTER: Colour = Colour::hex(0xf6f3ec);
/// The width of the frame of a door or a window. It was chosen by eye.
const FRAME_METRES: f64 = 0.05;

impl Builder<'_> {
    pub(super) fn walls(&mut self, storey: &Storey) -> Result<(), Error> {
        let tree = BoxTree::new(storey.walls.iter().map(|wall| standing(wall.rect, 0.0, 0.0)));
        for (index, wall) in storey.walls.iter().enumerate() {
            let kind = &self.drawing.wall_types[wall.kind];
            // Where two walls cross, the earlier one goes through.
            let earlier = tree
                .meeting(standing(wall.rect, 0.0, 0.0))
                .into_iter()
                .filter(|&other| other < index);
            let crossings: Vec<_> = earlier
                .filter_map(|other| storey.walls[other].rect.intersection(wall.rect))
                .filter(|_| wall.shape.is_none())
                .map(Polygon::of_rect)
                .collect();
            let base = outline(&wall.footprint(), &crossings, storey.level);
            if base.is_empty() && wall.shape.is_some() {
                continue;
            }
            let openings: Vec<_> =
                storey.openings_in(wall).filter(|opening| opening.sill < kind.height).collect();
            let holes: Vec<_> =
                openings.iter().map(|opening| hole(storey, wall, opening)).collect();
            let mut cutters: Vec<_> = holes.iter().flat_map(|hole| hole.cells.clone()).collect();

            let (class, colour) = if wall.is_rail {
                (ElementKind::Railing, GLASS)
            } else {
                (ElementKind::Wall, PLASTER)
            };
            let mut element =
                Element::raised(class, &kind.name, Prism { base, height: kind.height }, colour);
            if let Some(detail) = &kind.detail {
                element.cells = self.detailed(detail, storey, wall, &openings)?;
                element.prism = None;
                let column = |crossing| {
                    face(crossing, storey.level - kind.height)
                        .swept(Vector::UP * (3.0 * kind.height))
                };
                cutters.extend(crossings.iter().map(column).map(Cell::new));
            }
            element.cells = combine::difference(&element.cells, &cutters, &mut self.budget)?;
            element.name = self.drawing.wall_name(wall).into();
            let contacts = self.contacts(storey, wall);
            element.notes = Notes { key: wall_key(storey, wall, &contacts), ..notes(wall, kind) };
            let host = self.add(element)?;
            self.bound(host, wall, &contacts, (f64::MIN, f64::MAX), (0.0, kind.height));

            for (opening, mut hole) in openings.into_iter().zip(holes) {
                hole.notes = opening_notes(storey, opening);
                let notes = hole.notes.clone();
                if opening.wall != index {
                    hole.notes.key += &self.elements[host].notes.key;
                }
                let mut bounding = self.add(Element { host: Some(host), ..hole })?;
                if opening.wall == index
                    && let Some(filling) = joinery::filling(
                        opening,
                        notes,
                        storey.level,
                        kind.height,
                        self.metres(FRAME_METRES),
                    )
                {
                    bounding = self.add(Element { host: Some(bounding), ..filling })?;
                }
                let heights = (opening.sill, (opening.sill + opening.height).min(kind.height));
                self.bound(bounding, wall, &contacts, wall.span_of(opening), heights);
            }
        }
        Ok(())
    }

    pub(super) fn columns(&mut self, storey: &Storey) -> Result<(), Error> {
        for obstacle in storey.obstacles.iter().filter(|it| it.kind == ObstacleKind::Solid) {
            let base = vec![face(&obstacle.shape, storey.level)];
            let prism = Prism { base, height: storey.height - storey.slab };
            let mut column = Element::raised(ElementKind::Column, &obstacle.name, prism, PLASTER);
            column.notes.key = obstacle.name.to_string();
            column.notes.place = obstacle.shape.centroid();
            column.notes.pose = Some(Pose::at(column.notes.place));
            self.add(column)?;
        }
        Ok(())
    }

    /// The cells of a detailing solid, which is drawn along X from the origin.
    fn detailed(
        &mut self,
        detail: &SolidName,
        storey: &Storey,
        wall: &Wall,
        openings: &[&Opening],
    ) -> Result<Vec<Cell>, Error> {
        let Rect { x0: start, y0: near, x1: end, y1: far } = wall.body();
        let height = self.drawing.wall_types[wall.kind].height;
        let figures = |opening: &&Opening| {
            let (left, right) = wall.span_of(opening);
            let top = (opening.sill + opening.height).min(height);
            Value::list(
                [left.max(start) - start, opening.sill, right.min(end) - start, top]
                    .map(Value::Number),
            )
        };
        let openings =
            openings.iter().map(figures).collect::<Result<Vec<_>, _>>().and_then(Value::list);
        let offered = vec![
            ("length", Value::Number(end - start)),
            ("thickness", Value::Number(far - near)),
            ("height", Value::Number(height)),
            ("openings", openings.map_err(|fault| diagnose(fault, detail.span))?),
        ];
        let shape = self.calls.shape(detail, offered, &mut self.budget)?;
        let corner = wall.pose().compose(Pose::at((start, near)));
        let cells = shape.transformed(&placing(corner, storey.level)).cells;
        Ok(cells
            .into_iter()
            .map(|cell| Cell { colour: cell.colour.or(Some(PLASTER)), ..cell })
            .collect())
    }
}

fn notes(wall: &Wall, kind: &WallType) -> Notes {
    let pose = wall.pose();
    let body = wall.body();
    let faces = if pose.is_mirrored() { (-body.y1, -body.y0) } else { (body.y0, body.y1) };
    Notes {
        place: wall.start,
        pose: Some(Pose { origin: wall.start, axes: [pose.axes[0], left_of(pose.axes[0])] }),
        is_external: wall.external,
        detail: Detail::Wall {
            length: wall.length(),
            height: kind.height,
            faces,
            is_sheet: kind.thickness == 0.0,
        },
        ..Notes::default()
    }
}

/// An opening is known by its kind and the rooms that it joins, whichever way it swings.
fn opening_notes(storey: &Storey, opening: &Opening) -> Notes {
    let rooms = storey.rooms_at(opening);
    let mut names = rooms.map(|room| room.map_or("", |room| &storey.rooms[room].name));
    names.sort_unstable();
    let corner = rooms.into_iter().flatten().min().map(|room| storey.rooms[room].bounds);
    Notes {
        key: format!("{}\n{}", opening.kind.name(), names.join("\n")),
        place: between(corner.map_or((0.0, 0.0), |it| (it.x0, it.y0)), opening.rect.centre()),
        pose: Some(opening.pose.right_handed(opening.width)),
        lift: opening.sill,
        is_external: storey.walls[opening.wall].external,
        ..Notes::default()
    }
}

/// The void of an opening. It overshoots both faces of the wall, and its foot if it starts there.
fn hole(storey: &Storey, wall: &Wall, opening: &Opening) -> Element {
    let margin = opening.depth / 4.0;
    let bottom = storey.level + opening.sill;
    let top = storey.level + opening.sill + opening.height;
    let bottom = if opening.sill > 0.0 { bottom } else { bottom - margin };
    let prism =
        Prism { base: vec![face(&wall.hole(opening, margin), bottom)], height: top - bottom };
    Element {
        object: Some(opening.object),
        ..Element::raised(ElementKind::Opening, "opening", prism, PLASTER)
    }
}
