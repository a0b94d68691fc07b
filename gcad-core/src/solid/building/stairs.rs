//! Stairs: one straight flight, or two around a landing, where the plan draws them.

use super::{Builder, placing, standing};
use crate::drawing::{Colour, Pose, Stairwell, Storey};
use crate::solid::geometry::{FILM, Face, Mesh, Vector};
use crate::solid::model::{Detail, painted};
use crate::solid::{Element, ElementKind, Error};
use crate::space::Rect;

const STONE: Colour = Colour::hex(0xd8d2c6);
/// Each of two flights takes this share of the well's width, as it does in the plan.
const FLIGHT_SHARE: f64 = 0.47;
/// The thickness of a landing, in risers. It was chosen by eye.
const LANDING_RISERS: f64 = 1.5;

impl Builder<'_> {
    /// Builds the flights that start on a storey, and gives the wells that they need in the next slab.
    /// On the top storey, those that come up from `below` end.
    pub(super) fn stairs(&mut self, storey: &Storey, below: &[Rect]) -> Result<Vec<Rect>, Error> {
        let is_top = self.level + 1 == self.drawing.storeys.len();
        let mut wells = Vec::new();
        for room in &storey.rooms {
            let Some(stairwell) = room.stairwell() else { continue };
            let Stairwell { frame, flight: (foot, head), risers, .. } = stairwell;
            // In the stairwell's frame the first flight climbs along Y.
            let clear = frame.inverse().rect(between_walls(storey, room.well()));
            let well = Rect {
                y0: foot.max(clear.y0),
                y1: if room.turns_back { clear.y1 } else { head.min(clear.y1) },
                ..clear
            };
            let has_ended =
                is_top && below.iter().any(|other| other.intersection(room.bounds).is_some());
            if has_ended || well.width().min(head.min(well.y1) - well.y0) <= 100.0 * FILM {
                continue;
            }
            let turn = (room.turns_back && well.y1 - head > FILM).then_some(head);
            let bodies = flights(well, turn, storey.height, risers);
            let cells = bodies
                .into_iter()
                .map(|body| painted(body, STONE).transformed(&placing(frame, storey.level)));
            let mut stair = Element::new(ElementKind::Stair, "stair", cells.collect());
            stair.notes.key = room.name.to_string();
            stair.notes.pose = Some(Pose::from(frame).right_handed(stairwell.width));
            let riser = storey.height / f64::from(risers);
            stair.notes.detail = Detail::Stair {
                risers,
                riser,
                going: stairwell.going(),
                turns_back: turn.is_some(),
            };
            self.add(Element { object: room.object, ..stair })?;
            wells.push(frame.rect(well));
        }
        Ok(wells)
    }
}

/// `turn` is where a landing starts, if there is one.
fn flights(well: Rect, turn: Option<f64>, rise: f64, risers: u32) -> Vec<Mesh> {
    let riser = rise / f64::from(risers);
    // A flight from one point of its foot, with a soffit that starts on the floor or under a landing.
    // Its last riser is the edge of what it arrives at.
    let flight = |foot: Vector, run: f64, width: f64, risers: u32| {
        let treads = risers - 1;
        let at = |along: u32, up: f64| {
            foot + Vector([0.0, run * f64::from(along) / f64::from(treads), riser * up])
        };
        let mut profile = vec![at(0, if foot[2] > 0.0 { -1.0 } else { 0.0 })];
        profile.extend(
            (0..treads)
                .flat_map(|step| [step, step + 1].map(|along| at(along, f64::from(step + 1)))),
        );
        profile.push(at(treads, f64::from(treads - 1)));
        profile.extend((foot[2] == 0.0).then(|| at(1, 0.0)));
        Face::of(profile).swept(Vector::axis(0) * width)
    };
    let Some(turn) = turn else {
        return vec![flight(Vector([well.x0, well.y0, 0.0]), well.height(), well.width(), risers)];
    };
    let width = well.width() * FLIGHT_SHARE;
    let first = risers.div_ceil(2);
    let landing = riser * f64::from(first);
    vec![
        flight(Vector([well.x1 - width, well.y0, 0.0]), turn - well.y0, width, first),
        Mesh::cuboid(standing(
            Rect { y0: turn, ..well },
            landing - LANDING_RISERS * riser,
            landing,
        )),
        flight(Vector([well.x0, turn, landing]), well.y0 - turn, width, risers - first),
    ]
}

/// A room's rectangle, drawn back from each wall that reaches into it.
fn between_walls(storey: &Storey, room: Rect) -> Rect {
    let upright = storey.walls.iter().filter(|wall| wall.is_upright()).map(|wall| wall.rect);
    upright.filter(|wall| wall.intersection(room).is_some()).fold(room, |clear, wall| {
        let choices = [
            Rect { x0: wall.x1.clamp(clear.x0, clear.x1), ..clear },
            Rect { x1: wall.x0.clamp(clear.x0, clear.x1), ..clear },
            Rect { y0: wall.y1.clamp(clear.y0, clear.y1), ..clear },
            Rect { y1: wall.y0.clamp(clear.y0, clear.y1), ..clear },
        ];
        choices.into_iter().max_by(|a, b| a.area().total_cmp(&b.area())).unwrap_or(clear)
    })
}
