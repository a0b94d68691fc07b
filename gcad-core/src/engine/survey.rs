//! A slow, full look at a placement: every candidate, and what stops those that do not fit.

use super::Machine;
use super::placing::Shape;
use super::state::Placing;
use super::value::{ClassId, QueryId, Value};
use crate::limits;
use crate::space::{Extent, Ocs, Positioning, Query, Rect, Sizing, Vector};
use crate::term::{Properties, TOLERANCE};
use crate::text::{number, shortened};

/// Just past the tolerance: a probe that reaches this far beyond the room meets the cell that ends it.
const PROBE_MARGIN: f64 = 3.0 * TOLERANCE;

/// A Query in a message is cut to this many characters.
const LONGEST_QUERY: usize = 160;

#[derive(Clone, Debug)]
pub(crate) struct Survey {
    pub(crate) positioning: Positioning,
    /// The vectors in the directions allowed, too short ones included.
    pub(crate) vectors: Vec<Vector>,
    pub(crate) candidates: Vec<Candidate>,
}

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub(crate) ocs: Ocs,
    /// What the object would cover, at its least size if that is still open.
    pub(crate) rects: Vec<Rect>,
    pub(crate) refusal: Option<Refusal>,
}

#[derive(Clone, Debug)]
pub(crate) struct Refusal {
    pub(crate) rect: Rect,
    /// `X` or `Y` of the object's frame.
    pub(crate) axis: char,
    pub(crate) needs: f64,
    pub(crate) has: f64,
    /// `None` if the Sizing List itself allows no length.
    pub(crate) blocker: Option<Blocker>,
    /// Rises with how much of the object did fit.
    pub(crate) nearness: f64,
}

/// The cell in the way.
#[derive(Clone, Debug)]
pub(crate) struct Blocker {
    pub(crate) rect: Rect,
    pub(crate) properties: Properties,
    /// The part of the Query that the cell breaks.
    pub(crate) broken: Query,
}

impl Survey {
    /// The refusal that came nearest to fitting.
    pub(crate) fn nearest_miss(&self) -> Option<&Refusal> {
        self.candidates
            .iter()
            .rev()
            .filter_map(|candidate| candidate.refusal.as_ref())
            .max_by(|a, b| a.nearness.total_cmp(&b.nearness))
    }

    /// The Queries that the map fails to meet, the first that stands in the way first.
    pub(super) fn demands(&self) -> Vec<&Query> {
        match self.nearest_miss() {
            Some(refusal) => refusal.blocker.iter().map(|blocker| &blocker.broken).collect(),
            None => vec![&self.positioning.against, &self.positioning.inside],
        }
    }

    /// Why nothing fits.
    pub(crate) fn explain(&self) -> String {
        if let Some(refusal) = self.nearest_miss() {
            return refusal.explain();
        }
        let Positioning { inside, against, least_length, directions, .. } = &self.positioning;
        match self.vectors.iter().map(|vector| vector.length()).reduce(f64::max) {
            Some(longest) if longest < least_length - TOLERANCE => {
                format!(
                    "needs {}, has {} of boundary to stand against",
                    number(*least_length),
                    number(longest)
                )
            }
            Some(_) => "the boundary has no end to stand at with the mirrors allowed".to_owned(),
            None => {
                let ways: Vec<&str> = directions.iter().map(|direction| direction.name()).collect();
                let running = if ways.len() < 4 {
                    format!(" running {}", ways.join(" or "))
                } else {
                    String::new()
                };
                format!(
                    "there is no boundary{running} between where {} and where {}",
                    english(inside),
                    english(against)
                )
            }
        }
    }
}

impl Refusal {
    pub(crate) fn explain(&self) -> String {
        let needs = number(self.needs);
        let has = number(self.has);
        let axis = self.axis;
        match &self.blocker {
            Some(blocker) => {
                format!("needs {needs}, has {has} along {axis} where {}", english(&blocker.broken))
            }
            None if self.needs <= 0.0 => {
                format!("its length along {axis} is {needs}, and must be above 0")
            }
            None => format!("needs {needs} along {axis}, but its Sizing List allows {has} at most"),
        }
    }
}

fn english(query: &Query) -> String {
    shortened(&query.in_english(), LONGEST_QUERY)
}

/// A region, as the engine tests it and as people read it.
struct Region {
    id: QueryId,
    query: Query,
}

impl Machine {
    /// Surveys the placement that it waits at or has failed at.
    pub(crate) fn survey(&mut self) -> Option<Survey> {
        let placing = self.state.call.placing?;
        let value =
            *self.state.inputs.get(usize::from(matches!(placing, Placing::Primitive(_))))?;
        let placement = self.heap.placement(value).ok()?;
        let positioning = Positioning::from_term(&self.heap.term(value)).ok()?;
        let mut vectors = Vec::new();
        self.state.map.vectors(
            placement.inside,
            placement.against,
            placement.turns.directions,
            &mut self.heap,
            |vector| vectors.push(vector),
        );
        // Looking must not count as the execution's own work.
        self.state.map.take_steps();
        let shape = match placing {
            Placing::Instance(unit) => {
                Shape::Parts(self.state.world.parts(unit, &mut self.heap).ok()?)
            }
            Placing::Primitive(_) => {
                Shape::Primitive(self.heap.sizing(*self.state.inputs.get(2)?).ok()?)
            }
        };
        let breadth = shape.breadth(&self.state.world);
        let mut frames = Vec::new();
        for &vector in &vectors {
            let most = limits::PLACES.saturating_sub(frames.len());
            placement.turns.frames(vector, breadth, most, |ocs| frames.push(ocs));
        }
        let frames = frames.into_iter();
        let candidates = match placing {
            Placing::Instance(unit) => {
                frames.map(|ocs| self.try_instance(unit, ocs)).collect::<Option<_>>()?
            }
            Placing::Primitive(chosen) => {
                let sizing = self.heap.sizing(*self.state.inputs.get(2)?).ok()?;
                let region = Region { id: placement.inside, query: positioning.inside.clone() };
                match chosen {
                    Some(place) => {
                        vec![self.try_primitive(place.ocs, sizing, Some(place.width), &region)]
                    }
                    None => {
                        frames.map(|ocs| self.try_primitive(ocs, sizing, None, &region)).collect()
                    }
                }
            }
        };
        Some(Survey { positioning, vectors, candidates })
    }

    fn try_primitive(
        &mut self,
        ocs: Ocs,
        sizing: Sizing,
        chosen_width: Option<f64>,
        region: &Region,
    ) -> Candidate {
        let across = sizing.across();
        let widest = self.measure(ocs, None, across, region);
        let width = chosen_width.unwrap_or(if across.chosen {
            across.least
        } else {
            widest.unwrap_or(across.least)
        });
        let along = sizing.y.extent(width);
        let deepest = self.measure(ocs, Some(width), along, region);
        let depth = if along.chosen { along.least } else { deepest.unwrap_or(along.least) };
        let rect = ocs.footprint(width, if depth.is_finite() { depth } else { 0.0 });
        let refusal = match (widest, deepest) {
            (Err(has), _) => Some(self.refuse(
                rect,
                'X',
                across,
                has,
                ocs.footprint(has + PROBE_MARGIN, PROBE_MARGIN),
                region,
            )),
            (_, Err(has)) if chosen_width.is_some() || !across.chosen => Some(self.refuse(
                rect,
                'Y',
                along,
                has,
                ocs.footprint(width, has + PROBE_MARGIN),
                region,
            )),
            (Ok(_), _) => None,
        };
        Candidate { ocs, rects: vec![rect], refusal }
    }

    fn try_instance(&mut self, unit: u32, ocs: Ocs) -> Option<Candidate> {
        let parts = self.state.world.parts(unit, &mut self.heap).ok()?;
        let parts = self.state.world.parts[parts].to_vec();
        let mut candidate = Candidate {
            ocs,
            rects: parts.iter().map(|part| ocs.rect(part.rect)).collect(),
            refusal: None,
        };
        for (index, (part, &rect)) in parts.iter().zip(&candidate.rects).enumerate() {
            if self
                .state
                .map
                .grid
                .obstacle(rect, |class| self.heap.confirms(part.acceptable, class))
                .is_none()
            {
                continue;
            }
            let (_, query) =
                self.heap.class_pairs(part.class).find(|&(name, _)| name == Value::APA)?;
            let region = Region {
                id: part.acceptable,
                query: Query::from_term(&self.heap.term(query)).ok()?,
            };
            let corner = ocs.compose(Ocs { x: part.rect.x0, y: part.rect.y0, ..Ocs::WORLD });
            let refusal = self
                .try_primitive(
                    corner,
                    Sizing::fixed(part.rect.width(), part.rect.height()),
                    None,
                    &region,
                )
                .refusal;
            candidate.refusal = refusal.map(|refusal| Refusal {
                nearness: refusal.nearness + 2.0 * index as f64,
                ..refusal
            });
            break;
        }
        Some(candidate)
    }

    /// The greatest length allowed, or else the most that there is.
    fn measure(
        &mut self,
        ocs: Ocs,
        width: Option<f64>,
        extent: Extent,
        region: &Region,
    ) -> Result<f64, f64> {
        if !extent.is_possible() {
            return Err(extent.most);
        }
        let room = self
            .state
            .map
            .grid
            .room(ocs, width, extent.most, |class| self.heap.confirms(region.id, class));
        extent.longest(room).ok_or(room)
    }

    fn refuse(
        &mut self,
        rect: Rect,
        axis: char,
        extent: Extent,
        has: f64,
        probe: Rect,
        region: &Region,
    ) -> Refusal {
        let obstacle =
            self.state.map.grid.obstacle(probe, |class| self.heap.confirms(region.id, class));
        let blocker = obstacle.filter(|_| extent.is_possible()).map(|obstacle| {
            let properties = self.class_properties(obstacle.class);
            let broken =
                region.query.broken_part(&properties).unwrap_or_else(|| region.query.clone());
            Blocker { rect: obstacle.rect, properties, broken }
        });
        let nearness = f64::from(u8::from(axis == 'Y')) + (has / extent.least).clamp(0.0, 1.0);
        Refusal { rect, axis, needs: extent.least, has, blocker, nearness }
    }

    pub(super) fn class_properties(&self, class: ClassId) -> Properties {
        self.heap
            .class_pairs(class)
            .map(|(name, value)| (self.heap.term(name), self.heap.term(value)))
            .collect()
    }
}
