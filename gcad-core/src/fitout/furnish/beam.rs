//! A beam search over the pieces of one room.
//!
//! The pieces are placed one after another, and after each only the best few arrangements go on.
//! Those are found best first, and the dear steps are put off: a size is tried only when its bound
//! comes up, then the doors make room, and last the ways are checked. An arrangement ranks lower
//! for each like it that was kept, so that the beam holds different sizes on different walls.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::arrangement::Arrangement;
use super::penalties::Scorer;
use super::placed::Placed;
use super::poses::poses;
use super::rails::{self, Rail};
use super::setting::Setting;
use crate::fitout::catalogue::{Demand, Model, Request};
use crate::space::polygon::{dot, length};

/// What it costs to go without a piece that is wanted.
const COST_MISSING: f64 = 1.3;
/// What a piece costs that is smaller than the largest by a factor of e.
const COST_SMALLER: f64 = 0.9;
/// So much more if it is needed: a double bed is not given up to make room for a desk.
const COST_NEEDED_SMALLER: f64 = 1.8;
/// The ways are checked for at most so many arrangements for each that is kept.
const CHECKS: usize = 12;

/// How hard to look.
#[derive(Clone, Copy)]
struct Effort {
    /// The arrangements that go on while a needed piece is still to come,
    width: usize,
    /// and afterwards.
    late_width: usize,
    /// How much lower an arrangement ranks for each one kept that has the same size of the piece.
    same_size: f64,
    /// Whether a tall piece that is needed may stand before a window.
    may_darken: bool,
}

/// How much lower an arrangement ranks for each one kept that has the piece in much the same place.
const SAME_PLACE: f64 = 0.2;
/// Two pieces face the same way if the cosine between them is more than this.
const SAME_WAY: f64 = 0.9;
/// A room is searched narrowly first, and widely only if that fails. The widths were chosen by
/// trial.
const FIRST: Effort = Effort { width: 10, late_width: 5, same_size: 0.08, may_darken: false };
const SECOND: Effort = Effort { width: 40, late_width: 4, same_size: 0.2, may_darken: true };

/// One step from an arrangement of the beam.
struct Step<'a> {
    from: usize,
    /// Of the whole arrangement, or a bound on that.
    cost: f64,
    /// For being like those that are kept.
    crowding: f64,
    stage: Stage<'a>,
}

/// How far a step has been worked out.
enum Stage<'a> {
    /// The piece is left out.
    Without,
    Size(&'a Model),
    Place(Rc<Placed<'a>>),
    /// With the sites of the doors.
    Settled(Rc<Placed<'a>>, Vec<usize>),
}

/// The best arrangement, or the needed piece that found no place.
pub(super) fn arrange<'w, 'a>(
    setting: &Setting<'_, 'a>,
    requests: &'w [Request<'a>],
) -> Result<Arrangement<'a>, &'w Request<'a>> {
    let mut order: Vec<&Request> = requests.iter().filter(|it| it.demand != Demand::Fill).collect();
    search(setting, &order, FIRST).or_else(|failed| {
        // Now the needed pieces choose first, and before them the one that came too late.
        order.sort_by_key(|request| {
            (request.demand != Demand::Need, !std::ptr::eq(*request, failed))
        });
        search(setting, &order, SECOND).map_err(|_| failed)
    })
}

fn search<'w, 'a>(
    setting: &Setting<'_, 'a>,
    requests: &[&'w Request<'a>],
    effort: Effort,
) -> Result<Arrangement<'a>, &'w Request<'a>> {
    let walls = rails::along_walls(setting);
    let mut beam = vec![Arrangement::empty(setting)];
    for (index, &request) in requests.iter().enumerate() {
        let is_need_ahead = requests[index + 1..].iter().any(|it| it.demand == Demand::Need);
        let width = match requests.len() - index {
            1 => 1,
            _ if is_need_ahead => effort.width,
            _ => effort.late_width,
        };
        beam = Level { setting, walls: &walls, beam: &beam, request, effort }.best(width);
        if beam.is_empty() {
            return Err(request);
        }
    }
    let best = beam.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
    Ok(best.unwrap_or_else(|| Arrangement::empty(setting)))
}

/// The placing of one piece.
struct Level<'l, 's, 'a> {
    setting: &'l Setting<'s, 'a>,
    walls: &'l [Rail],
    beam: &'l [Arrangement<'a>],
    request: &'l Request<'a>,
    effort: Effort,
}

impl<'a> Level<'_, '_, 'a> {
    fn best(&self, width: usize) -> Vec<Arrangement<'a>> {
        let mut steps = self.first_steps();
        let mut kept: Vec<Arrangement> = Vec::new();
        let mut added: Vec<Option<Rc<Placed>>> = Vec::new();
        let mut checks = CHECKS * self.effort.width;
        while let Some(mut step) = steps.pop().filter(|_| kept.len() < width) {
            let state = &self.beam[step.from];
            let crowding = self.crowding(&step.stage, &added);
            // Its rank has sunk since it was queued, so another step may now come first.
            if crowding > step.crowding {
                steps.push(Step { crowding, ..step });
                continue;
            }
            match step.stage {
                Stage::Without => {
                    kept.push(Arrangement { cost: step.cost, ..state.clone() });
                    added.push(None);
                }
                Stage::Size(model) => steps.extend(self.places(&step, model)),
                Stage::Place(_) | Stage::Settled(..) if checks == 0 => {}
                Stage::Place(piece) => {
                    if let Some((chosen, extra)) = state.doors_with(self.setting, &piece) {
                        step.cost += extra;
                        steps.push(Step { stage: Stage::Settled(piece, chosen), ..step });
                    }
                }
                Stage::Settled(piece, chosen) => {
                    checks -= 1;
                    let mut next = Arrangement { chosen, cost: step.cost, ..state.clone() };
                    next.add(piece.clone());
                    if next.is_passable(self.setting) {
                        kept.push(next);
                        added.push(Some(piece));
                    }
                }
            }
        }
        kept
    }

    fn first_steps(&self) -> BinaryHeap<Step<'a>> {
        let largest = self.request.models.first().map_or(1.0, |model| model.size);
        let is_needed = self.request.demand == Demand::Need;
        let smaller = if is_needed { COST_NEEDED_SMALLER } else { COST_SMALLER };
        let mut steps = BinaryHeap::new();
        for (from, state) in self.beam.iter().enumerate() {
            let step = |cost, stage| Step { from, cost: state.cost + cost, crowding: 0.0, stage };
            for &model in &self.request.models {
                steps.push(step(smaller * (largest / model.size).ln(), Stage::Size(model)));
            }
            if self.request.demand == Demand::Want {
                // Any size at a fair place is better than none.
                let smallest = self.request.models.last().map_or(largest, |model| model.size);
                let cost = COST_MISSING + COST_SMALLER * (largest / smallest).ln() / 2.0;
                steps.push(step(cost, Stage::Without));
            }
        }
        steps
    }

    fn places(&self, step: &Step, model: &'a Model) -> Vec<Step<'a>> {
        let state = &self.beam[step.from];
        let is_needed = self.request.demand == Demand::Need;
        let wanted = model.preferences.partner.as_ref();
        let partner =
            wanted.and_then(|it| state.pieces.iter().find(|piece| piece.model.kind == it.kind));
        if wanted.is_some() && partner.is_none() && !is_needed {
            return Vec::new();
        }
        let scorer = Scorer::new(self.setting, state);
        let may_darken = is_needed && self.effort.may_darken;
        let mut steps = Vec::new();
        for rail in rails::for_model(self.setting, self.walls, model, partner.map(Rc::as_ref)) {
            for mut pose in poses(self.setting, state, rail, model, may_darken) {
                if let Some(cost) = scorer.cost(&mut pose) {
                    let stage = Stage::Place(Rc::new(pose.placed));
                    steps.push(Step { cost: step.cost + cost, stage, ..*step });
                }
            }
        }
        steps
    }

    fn crowding(&self, stage: &Stage, added: &[Option<Rc<Placed>>]) -> f64 {
        let (model, piece) = match stage {
            Stage::Without => {
                return SAME_PLACE * added.iter().filter(|it| it.is_none()).count() as f64;
            }
            Stage::Size(model) => (*model, None),
            Stage::Place(piece) | Stage::Settled(piece, _) => (piece.model, Some(piece)),
        };
        let likeness = |other: &Rc<Placed>| {
            let is_at_same_place = piece.is_some_and(|piece| {
                dot(piece.frame.out, other.frame.out) > SAME_WAY
                    && length([piece.centre(), other.centre()]) < model.width / 2.0
            });
            self.effort.same_size * f64::from(std::ptr::eq(other.model, model))
                + SAME_PLACE * f64::from(is_at_same_place)
        };
        added.iter().flatten().map(likeness).sum()
    }
}

/// The cheapest step is the greatest, so that a heap gives it first.
impl Ord for Step<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.cost + other.crowding).total_cmp(&(self.cost + self.crowding))
    }
}

impl PartialOrd for Step<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Step<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Step<'_> {}
