//! Steps, with the line of walking and its arrow.

use super::{Layer, Sheet};
use crate::drawing::{Point, Room, Stairwell, corners};
use crate::space::{Ocs, Rect};

/// The part of a stairwell that a label should keep off.
pub(super) fn steps(room: &Room) -> Option<Rect> {
    let well = room.stairwell()?;
    Some(well.frame.rect(Rect::between((0.0, well.flight.0), (well.width, well.length))))
}

impl Sheet {
    pub(super) fn stairs(&mut self, room: &Room, origin: Ocs) {
        let Some(Stairwell { frame, width, length, flight: (foot, head), treads, .. }) =
            room.stairwell()
        else {
            return;
        };
        let frame = origin.compose(frame);
        let placed =
            |points: &[Point]| points.iter().map(|&(x, y)| frame.point(x, y)).collect::<Vec<_>>();
        let eye = (width * 0.47, width * 0.53);
        let lanes =
            if room.turns_back { vec![(0.0, eye.0), (eye.1, width)] } else { vec![(0.0, width)] };
        let treads = f64::from(treads);
        for step in 0..=treads as u32 {
            let y = foot + (head - foot) * f64::from(step) / treads;
            lanes
                .iter()
                .for_each(|lane| self.stroke(Layer::Stairs, &placed(&[(lane.0, y), (lane.1, y)])));
        }
        let (walk, back) = if room.turns_back {
            self.outline(
                Layer::Stairs,
                &placed(&corners(Rect::between((eye.0, foot), (eye.1, head)))),
            );
            let right = eye.1.midpoint(width);
            let left = eye.0 / 2.0;
            let landing = head.midpoint(length);
            (vec![(right, foot), (right, landing), (left, landing), (left, foot)], 1.0)
        } else {
            (vec![(width / 2.0, foot), (width / 2.0, head)], -1.0)
        };
        self.stroke(Layer::Stairs, &placed(&walk));
        let (x, y) = walk[walk.len() - 1];
        let barb = ((head - foot) / treads * 0.6).min(width / 8.0);
        self.fill(
            Layer::Stairs,
            &placed(&[
                (x, y),
                (x - barb * 0.4, y + back * barb),
                (x + barb * 0.4, y + back * barb),
            ]),
            Layer::Stairs.ink(),
        );
    }
}
