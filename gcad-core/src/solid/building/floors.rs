//! A storey's slab, and each room's floor and air.

use super::{Builder, flat, outline, walls_in};
use crate::drawing::{Colour, RoomKind, Storey};
use crate::solid::geometry::{Face, Vector};
use crate::solid::model::Prism;
use crate::solid::{Element, ElementKind, Error};
use crate::space::Rect;

const CONCRETE: Colour = Colour::hex(0xc4c2bc);

impl Builder<'_> {
    /// `wells` are where stairs come up from the storey below.
    pub(super) fn floors(&mut self, storey: &Storey, wells: &[Rect]) -> Result<(), Error> {
        let rooms = storey.rooms.iter().flat_map(|room| room.rects.iter().copied());
        let covered: Vec<_> =
            rooms.chain(storey.walls.iter().map(|wall| wall.rect)).map(flat).collect();
        let base = outline(&covered, wells.iter().copied(), storey.level - storey.slab);
        if !base.is_empty() && storey.slab > 0.0 {
            self.add(Element::raised(
                ElementKind::Slab,
                "slab",
                Prism { base, height: storey.slab },
                CONCRETE,
            ))?;
        }
        for room in &storey.rooms {
            self.budget.spend(storey.walls.len() / 10)?;
            let region = &self.drawing.regions[room.region];
            let rings = room
                .rings
                .iter()
                .map(|ring| ring.iter().map(|&(x, y)| Vector([x, y, 0.0])).collect());
            let gross = [Face { rings: rings.collect() }];
            let net = outline(&gross, walls_in(storey, room.bounds), storey.level);
            if net.is_empty() {
                continue;
            }
            if region.kind != RoomKind::Stairs {
                let covering = Prism { base: net.clone(), height: self.covering(storey) };
                let floor =
                    Element::raised(ElementKind::Floor, &region.name, covering, region.colour);
                self.add(Element { name: format!("{} floor", room.name).into(), ..floor })?;
            }
            let air = Prism { base: net, height: storey.height - storey.slab };
            let mut space =
                Element::raised(ElementKind::Space, region.kind.name(), air, region.colour);
            space.notes.gross_area = room.area;
            self.add(Element { name: room.name.clone(), object: room.object, ..space })?;
        }
        Ok(())
    }
}
