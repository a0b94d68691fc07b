//! Walls, plain or detailed, and the holes in them.

use super::{Builder, flat, joinery, outline, standing};
use crate::drawing::{Colour, Opening, SolidName, Storey, Wall, along, oriented};
use crate::solid::geometry::{Affine, BoxTree, Cell, Mesh, Vector, combine};
use crate::solid::language::{Value, diagnose};
use crate::solid::model::{Prism, painted};
use crate::solid::{Element, ElementKind, Error};
use crate::space::Rect;

const PLASTER: Colour = Colour::hex(0xf6f3ec);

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
                .collect();
            let base = outline(&[flat(wall.rect)], crossings.iter().copied(), storey.level);
            let openings: Vec<_> =
                storey.openings_in(wall).filter(|opening| opening.sill < kind.height).collect();
            let holes: Vec<_> =
                openings.iter().map(|opening| hole(storey, wall, opening)).collect();
            let mut cutters: Vec<_> = holes.iter().flat_map(|hole| hole.cells.clone()).collect();

            let mut element = Element::raised(
                ElementKind::Wall,
                &kind.name,
                Prism { base, height: kind.height },
                PLASTER,
            );
            if let Some(detail) = &kind.detail {
                element.cells = self.detailed(detail, storey, wall, &openings)?;
                element.prism = None;
                let (bottom, top) = (storey.level - kind.height, storey.level + 2.0 * kind.height);
                cutters.extend(
                    crossings
                        .iter()
                        .map(|&rect| Cell::new(Mesh::cuboid(standing(rect, bottom, top)))),
                );
            }
            element.cells = combine::difference(&element.cells, &cutters, &mut self.budget)?;
            if !kind.name.to_lowercase().contains("wall") {
                element.name = format!("{} wall", kind.name).into();
            }
            element.notes.is_external = wall.external;
            let core = Some(standing(Rect::between(wall.start, wall.end), f64::MIN, f64::MAX));
            element.notes.core = core;
            let host = self.add(element)?;

            for (opening, hole) in openings.into_iter().zip(holes) {
                let hole = self.add(Element { host: Some(host), ..hole })?;
                if opening.wall == index
                    && let Some(mut filling) =
                        joinery::filling(opening, storey.level, kind.height, self.metres(0.05))
                {
                    filling.notes.core = core;
                    self.add(Element { host: Some(hole), ..filling })?;
                }
            }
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
        let ((start, end), (near, far)) =
            (along(wall.rect, wall.horizontal), along(wall.rect, !wall.horizontal));
        let height = self.drawing.wall_types[wall.kind].height;
        let figures = |opening: &&Opening| {
            let (left, right) = along(opening.rect, wall.horizontal);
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
        let axes = if wall.horizontal { [0, 1, 2] } else { [1, 0, 2] };
        let placing = Affine {
            axes: axes.map(Vector::axis),
            origin: Vector([wall.rect.x0, wall.rect.y0, storey.level]),
        };
        let cells = shape.transformed(&placing).cells;
        Ok(cells
            .into_iter()
            .map(|cell| Cell { colour: cell.colour.or(Some(PLASTER)), ..cell })
            .collect())
    }
}

/// The void of an opening. It overshoots both faces of the wall, and its foot if it starts there.
fn hole(storey: &Storey, wall: &Wall, opening: &Opening) -> Element {
    let (near, far) = along(wall.rect, !wall.horizontal);
    let margin = (far - near) / 4.0;
    let rect = oriented(
        wall.horizontal,
        along(opening.rect, wall.horizontal),
        (near - margin, far + margin),
    );
    let (bottom, top) = (storey.level + opening.sill, storey.level + opening.sill + opening.height);
    let bottom = if opening.sill > 0.0 { bottom } else { bottom - margin };
    let prism = Prism {
        base: vec![flat(rect).mapped(|point| point.with(2, bottom))],
        height: top - bottom,
    };
    let cells = vec![painted(Mesh::cuboid(standing(rect, bottom, top)), PLASTER)];
    Element {
        prism: Some(prism),
        object: Some(opening.object),
        ..Element::new(ElementKind::Opening, "opening", cells)
    }
}
