//! Placing Primitives and Instances. Only the places where the object fits are offered.

use std::ops::Range;

use super::Execution;
use super::choice::Place;
use super::failure::{Limit, Reason};
use super::goal_map::Terminal;
use super::heap::Placement;
use super::state::{Placing, Question};
use super::value::{ALWAYS, QueryId, Value};
use super::world::{Body, Object, World};
use crate::limits;
use crate::space::{Breadth, Extent, Ocs, Rect, Sizing, Stations};

/// Testing this many Units against a Query counts as one step.
const UNITS_IN_A_STEP: u64 = 4;
/// Instancing this many objects counts as one step.
const OBJECTS_IN_A_STEP: u64 = 32;

/// What is to be placed.
#[derive(Clone, Debug)]
pub(super) enum Shape {
    Primitive(Sizing),
    /// An Instance, by its range of the World's parts.
    Parts(Range<usize>),
}

impl Shape {
    pub(super) fn breadth(&self, world: &World) -> Breadth {
        match self {
            Shape::Primitive(sizing) => {
                let across = sizing.across();
                Breadth { start: 0.0, least_end: across.least, most_end: across.most }
            }
            Shape::Parts(parts) => {
                let rects = world.parts[parts.clone()].iter().map(|part| part.rect);
                rects.reduce(Rect::union).map_or_else(Breadth::default, |all| Breadth {
                    start: all.x0,
                    least_end: all.x1,
                    most_end: all.x1,
                })
            }
        }
    }
}

impl Execution<'_> {
    pub(super) fn start_primitive(&mut self) -> Result<(), Reason> {
        let [properties, positioning, sizing] = self.inputs()?;
        self.heap.class(properties)?;
        let placement = self.heap.placement(positioning)?;
        let sizing = self.heap.sizing(sizing)?;
        self.state.call.placing = Some(Placing::Primitive(None));
        self.offer(placement, &Shape::Primitive(sizing))
    }

    pub(super) fn start_instance(&mut self) -> Result<(), Reason> {
        let [positioning, wanted, filter, list] = self.inputs()?;
        let placement = self.heap.placement(positioning)?;
        self.heap.query(filter)?;
        self.heap.class(list)?;
        let (unit, shape) = self.find_unit(wanted)?;
        self.state.call.placing = Some(Placing::Instance(unit));
        self.offer(placement, &shape)
    }

    /// The Unit that an Instance with this Query copies.
    pub(super) fn find_unit(&mut self, wanted: Value) -> Result<(u32, Shape), Reason> {
        let query = self.heap.query(wanted)?;
        let (unit, examined) = self.state.world.find_unit(query, &self.code.units, self.heap);
        self.state.steps += examined as u64 / UNITS_IN_A_STEP;
        let unit = unit.ok_or(Reason::NoUnit(wanted))?;
        let parts = self.state.world.parts(unit, self.heap)?;
        self.state.steps += self.state.world.units[unit as usize].weight as u64 / OBJECTS_IN_A_STEP;
        Ok((unit, Shape::Parts(parts)))
    }

    /// Asks for a choice among the frames of a Positioning List at which the shape fits.
    fn offer(&mut self, placement: Placement, shape: &Shape) -> Result<(), Reason> {
        let mut places = std::mem::take(&mut self.state.places);
        self.list_frames(placement, shape, &mut places)?;
        let reason = if places.is_empty() { Reason::NoPlace } else { Reason::NoFit };
        let mut count = 0;
        for index in 0..places.len() {
            if let Some(place) = self.fit(shape, places[index].ocs, placement.inside) {
                places[count] = place;
                count += 1;
            }
        }
        places.truncate(count);
        self.state.places = places;
        if count == 0 {
            return Err(reason);
        }
        self.state.ask(Question::Place);
        Ok(())
    }

    /// `G_FULL` and `G_NOROOM`: confirmed if a placement would have nothing to offer.
    pub(super) fn confirm_full(&mut self, positioning: Value, shape: &Shape) -> Result<(), Reason> {
        let placement = self.heap.placement(positioning)?;
        let mut places = Vec::new();
        self.list_frames(placement, shape, &mut places)?;
        if places.iter().any(|place| self.fit(shape, place.ocs, placement.inside).is_some()) {
            return Err(Reason::StillFits);
        }
        self.finish(&[])
    }

    /// Fills `places` with the frames of a Positioning List, whether the shape fits there or not.
    fn list_frames(
        &mut self,
        Placement { inside, against, turns }: Placement,
        shape: &Shape,
        places: &mut Vec<Place>,
    ) -> Result<(), Reason> {
        let breadth = match turns.stations {
            Stations::Ends => Breadth::default(),
            Stations::Middle | Stations::Every(_) => shape.breadth(&self.state.world),
        };
        places.clear();
        self.state.map.vectors(inside, against, turns.directions, self.heap, |vector| {
            let most = limits::PLACES.saturating_sub(places.len());
            turns.frames(vector, breadth, most, |ocs| {
                places.push(Place { ocs, width: 0.0, depth: 0.0 })
            });
        });
        self.state.steps += places.len() as u64;
        if places.len() > limits::PLACES { Err(Reason::Over(Limit::Places)) } else { Ok(()) }
    }

    #[inline(always)]
    fn fit(&mut self, shape: &Shape, ocs: Ocs, inside: QueryId) -> Option<Place> {
        match shape {
            Shape::Primitive(sizing) => {
                let across = sizing.across();
                let width = self.longest(ocs, None, across, inside)?;
                // A width that is still to be chosen leaves the depth open.
                let depth = if across.chosen {
                    0.0
                } else {
                    self.longest(ocs, Some(width), sizing.y.extent(width), inside)?
                };
                Some(Place { ocs, width, depth })
            }
            Shape::Parts(parts) => {
                let state = &mut *self.state;
                let mut cells = 0;
                let mut fits = true;
                for part in &state.world.parts[parts.clone()] {
                    if part.acceptable == ALWAYS {
                        continue;
                    }
                    let acceptable = self.heap.tester(part.acceptable);
                    let inside = |class| {
                        cells += 1;
                        acceptable.confirms(class)
                    };
                    if state.map.grid.obstacle(ocs.rect(part.rect), inside).is_some() {
                        fits = false;
                        break;
                    }
                }
                state.map.charge(cells + parts.len());
                fits.then_some(Place { ocs, width: 0.0, depth: 0.0 })
            }
        }
    }

    /// The greatest length that an extent can have at a frame: along X, or along Y if the `width` is given.
    #[inline(always)]
    fn longest(
        &mut self,
        ocs: Ocs,
        width: Option<f64>,
        extent: Extent,
        inside: QueryId,
    ) -> Option<f64> {
        if !extent.is_possible() {
            return None;
        }
        let mut cells = 0;
        let inside = self.heap.tester(inside);
        let room = self.state.map.grid.room(ocs, width, extent.most, |class| {
            cells += 1;
            inside.confirms(class)
        });
        self.state.map.charge(cells);
        extent.longest(room)
    }

    pub(super) fn place_at(&mut self, index: usize) -> Result<(), Reason> {
        let place = self.state.places[index];
        if let Some(Placing::Instance(unit)) = self.state.call.placing {
            return self.add_instance(unit, place.ocs);
        }
        self.state.call.placing = Some(Placing::Primitive(Some(place)));
        let sizing = self.heap.sizing(self.state.inputs[2])?;
        if !sizing.x.is_chosen() && !sizing.y.is_chosen() {
            return self.add_primitive(place);
        }
        let across = sizing.across();
        let along = sizing.y.extent(place.width);
        if across.chosen {
            self.ask_length(place.ocs, false, across.least, place.width);
        } else {
            self.ask_length(place.ocs, true, along.least, place.depth);
        }
        Ok(())
    }

    fn ask_length(&mut self, ocs: Ocs, is_depth: bool, low: f64, high: f64) {
        let state = &mut *self.state;
        state.lengths.clear();
        state.map.grid.lines_ahead(
            ocs,
            if is_depth { ocs.y_axis() } else { ocs.x_axis() },
            low,
            high,
            &mut state.lengths,
        );
        state.ask(if is_depth {
            Question::Depth { low, high }
        } else {
            Question::Width { low, high }
        });
    }

    fn chosen_place(&self) -> Result<Place, Reason> {
        if let Some(Placing::Primitive(Some(place))) = self.state.call.placing {
            Ok(place)
        } else {
            Err(Reason::NotOffered)
        }
    }

    pub(super) fn size_width(&mut self, width: f64) -> Result<(), Reason> {
        let place = Place { width, ..self.chosen_place()? };
        self.state.call.placing = Some(Placing::Primitive(Some(place)));
        let inside = self.heap.placement(self.state.inputs[1])?.inside;
        let along = self.heap.sizing(self.state.inputs[2])?.y.extent(width);
        let depth = self.longest(place.ocs, Some(width), along, inside).ok_or(Reason::NoFit)?;
        if along.chosen {
            self.ask_length(place.ocs, true, along.least, depth);
            return Ok(());
        }
        self.add_primitive(Place { depth, ..place })
    }

    pub(super) fn size_depth(&mut self, depth: f64) -> Result<(), Reason> {
        self.add_primitive(Place { depth, ..self.chosen_place()? })
    }

    fn add_primitive(&mut self, Place { ocs, width, depth }: Place) -> Result<(), Reason> {
        let class = self.heap.class(self.state.inputs[0])?;
        let first = self.state.map.terminals.len();
        let object = self.state.world.objects.len() as u32;
        self.state.map.terminals.push(Terminal {
            rect: ocs.footprint(width, depth),
            class,
            object,
            stamp: None,
        });
        self.add_object(ocs, Body::Primitive { class, width, depth }, 1, first)?;
        let frame = self.frame_output(ocs, 2);
        self.finish(&[Value::real(width), Value::real(depth), frame])
    }

    fn add_instance(&mut self, unit: u32, ocs: Ocs) -> Result<(), Reason> {
        let [_, Value::List(query), filter, list] = self.inputs()? else {
            return Err(Reason::NotOffered);
        };
        let filter = self.heap.query(filter)?;
        let class = self.heap.class(list)?;
        let state = &mut *self.state;
        let first = state.map.terminals.len();
        let object = state.world.objects.len() as u32;
        let stamp = (list != Value::EMPTY).then_some(class);
        let parts = state.world.parts(unit, self.heap)?;
        for part in &state.world.parts[parts] {
            if filter == ALWAYS || self.heap.confirms(filter, part.class) {
                state.map.terminals.push(Terminal {
                    rect: ocs.rect(part.rect),
                    class: part.class,
                    object,
                    stamp,
                });
            }
        }
        let weight = state.world.units[unit as usize].weight;
        self.add_object(ocs, Body::Instance { unit, query, filter, list: class }, weight, first)?;
        let frame = self.frame_output(ocs, 1);
        self.finish(&[Value::Unit(unit as usize), frame])
    }

    /// A frame as the output at this position. Storing it is costly, so it is left out if nobody can read it.
    fn frame_output(&mut self, ocs: Ocs, position: usize) -> Value {
        let site = self.state.frames.last().map(|frame| &self.code.sites[frame.site as usize]);
        let is_read = site.is_none_or(|site| {
            position < site.outputs.len() && (self.is_watched || !site.is_last_output_unused)
        });
        if is_read { self.heap.ocs_value(ocs) } else { Value::EMPTY }
    }

    /// Adds an object to the World, and imprints its terminals, which are shown from `first` on.
    #[inline]
    fn add_object(
        &mut self,
        ocs: Ocs,
        body: Body,
        weight: usize,
        first: usize,
    ) -> Result<(), Reason> {
        let state = &mut *self.state;
        if state.world.weight + weight > limits::OBJECTS {
            return Err(Reason::Over(Limit::Objects));
        }
        state.map.imprint_from(first, self.heap)?;
        state.world.add(Object { span: state.call.span, ocs: Some(ocs), body }, weight);
        state.placed += 1;
        Ok(())
    }
}
