//! Stairs: one straight flight in a narrow well, two around a landing in a wide one.

use super::{Builder, placing, standing, walls_in};
use crate::drawing::{Colour, RoomKind, Storey};
use crate::solid::geometry::{FILM, Face, Mesh, Vector};
use crate::solid::model::painted;
use crate::solid::{Element, ElementKind, Error};
use crate::space::{Direction, Ocs, Rect};

const STONE: Colour = Colour::hex(0xd8d2c6);
const RISER_METRES: f64 = 0.18;
/// The least width of a well with two flights.
const TWO_FLIGHTS_METRES: f64 = 1.8;

impl Builder<'_> {
    /// Builds the flights that start on a storey, and gives the wells that they need in the next slab.
    /// On the top storey, those that come up from `below` end.
    pub(super) fn stairs(&mut self, storey: &Storey, below: &[Rect]) -> Result<Vec<Rect>, Error> {
        let drawing = self.drawing;
        let is_top = self.level + 1 == drawing.storeys.len();
        let mut wells = Vec::new();
        for room in
            storey.rooms.iter().filter(|room| drawing.regions[room.region].kind == RoomKind::Stairs)
        {
            let Some(well) = room.rects.first().map(|&rect| between_walls(storey, rect)) else {
                continue;
            };
            let has_ended = is_top && below.iter().any(|other| other.intersection(well).is_some());
            if has_ended || well.width().min(well.height()) <= 100.0 * FILM {
                continue;
            }
            // In this frame the first flight climbs along X.
            let frame = Ocs { direction: room.flight.unwrap_or(Direction::North), ..Ocs::WORLD };
            let bodies = self.flights(frame.inverse().rect(well), storey.height);
            let cells = bodies
                .into_iter()
                .map(|body| painted(body, STONE).transformed(&placing(frame, storey.level)));
            self.add(Element {
                object: room.object,
                ..Element::new(ElementKind::Stair, "stair", cells.collect())
            })?;
            wells.push(well);
        }
        Ok(wells)
    }

    fn flights(&self, well: Rect, rise: f64) -> Vec<Mesh> {
        let risers = (rise / self.metres(RISER_METRES)).ceil().clamp(4.0, 200.0) as u32;
        let riser = rise / f64::from(risers);
        // A flight from one point of its foot, with a soffit that starts on the floor or under a landing.
        let flight = |foot: Vector, run: f64, width: f64, steps: u32| {
            let going = run / f64::from(steps);
            let at =
                |along: u32, up: f64| foot + Vector([going * f64::from(along), 0.0, riser * up]);
            let mut profile = vec![at(0, if foot[2] > 0.0 { -1.0 } else { 0.0 })];
            profile.extend(
                (0..steps)
                    .flat_map(|step| [step, step + 1].map(|along| at(along, f64::from(step + 1)))),
            );
            profile.push(at(steps, f64::from(steps - 1)));
            profile.extend((foot[2] == 0.0).then(|| at(1, 0.0)));
            Face::of(profile).swept(Vector::axis(1) * width)
        };
        let start = Vector([well.x0, well.y0, 0.0]);
        if well.height() < self.metres(TWO_FLIGHTS_METRES) {
            return vec![flight(start, well.width(), well.height(), risers)];
        }
        let (width, first) = (well.height() * 0.48, risers.div_ceil(2));
        let (turn, landing) = (well.x1 - width.min(well.width() / 3.0), riser * f64::from(first));
        vec![
            flight(start, turn - well.x0, width, first),
            Mesh::cuboid(standing(Rect { x0: turn, ..well }, landing - riser, landing)),
            flight(Vector([turn, well.y1 - width, landing]), well.x0 - turn, width, risers - first),
        ]
    }
}

/// A room's rectangle, drawn back from each wall that reaches into it.
fn between_walls(storey: &Storey, room: Rect) -> Rect {
    walls_in(storey, room).fold(room, |clear, wall| {
        let choices = [
            Rect { x0: wall.x1.max(clear.x0), ..clear },
            Rect { x1: wall.x0.min(clear.x1), ..clear },
            Rect { y0: wall.y1.max(clear.y0), ..clear },
            Rect { y1: wall.y0.min(clear.y1), ..clear },
        ];
        choices.into_iter().max_by(|a, b| a.area().total_cmp(&b.area())).unwrap_or(clear)
    })
}
