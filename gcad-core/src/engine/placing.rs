//! Placing Primitives and Instances. Only the places where the object fits are offered.

use super::Execution;
use super::canvas::Shown;
use super::choice::Place;
use super::failure::{Limit, Reason};
use super::heap::Value;
use super::meaning::{ALWAYS, Placement, QueryId};
use super::state::{Placing, Question};
use super::world::{Body, Object};
use crate::limits;
use crate::space::{Extent, Ocs};

impl Execution<'_> {
    pub(super) fn start_primitive(&mut self) -> Result<(), Reason> {
        let [properties, positioning, sizing] = self.inputs()?;
        self.heap.class(properties)?;
        let (placement, sizing) = (self.heap.placement(positioning)?, self.heap.sizing(sizing)?);
        self.state.call.placing = Some(Placing::Primitive(None));
        let across = sizing.x.extent(0.0);
        self.offer(placement, |this, ocs| {
            let width = this.longest(ocs, None, across, placement.inside)?;
            // A width that is still to be chosen leaves the depth open.
            let depth = if across.chosen {
                0.0
            } else {
                this.longest(ocs, Some(width), sizing.y.extent(width), placement.inside)?
            };
            Some(Place { ocs, width, depth })
        })
    }

    pub(super) fn start_instance(&mut self) -> Result<(), Reason> {
        let [positioning, wanted, filter, list] = self.inputs()?;
        let (placement, query) = (self.heap.placement(positioning)?, self.heap.query(wanted)?);
        self.heap.query(filter)?;
        self.heap.class(list)?;
        let (unit, examined) = self.state.world.find_unit(query, &self.code.units, self.heap);
        self.state.steps += examined as u64 / 4;
        let unit = unit.ok_or(Reason::NoUnit(wanted))?;
        let parts = self.state.world.parts(unit, self.heap)?;
        self.state.steps += self.state.world.units[unit as usize].weight as u64 / 32;
        self.state.call.placing = Some(Placing::Instance(unit));
        self.offer(placement, |this, ocs| {
            let state = &mut *this.state;
            let mut cells = 0;
            let fits = state.world.parts[parts.clone()].iter().all(|part| {
                let inside = |class| {
                    cells += 1;
                    this.heap.confirms(part.acceptable, class)
                };
                part.acceptable == ALWAYS
                    || state.canvas.grid.obstacle(ocs.rect(part.rect), inside).is_none()
            });
            state.canvas.charge(cells + parts.len());
            fits.then_some(Place { ocs, width: 0.0, depth: 0.0 })
        })
    }

    /// Asks for a choice among the frames of a Positioning List that `fit` accepts.
    fn offer(
        &mut self,
        placement: Placement,
        mut fit: impl FnMut(&mut Self, Ocs) -> Option<Place>,
    ) -> Result<(), Reason> {
        let mut places = std::mem::take(&mut self.state.places);
        places.clear();
        let Placement { inside, against, turns } = placement;
        self.state.canvas.vectors(inside, against, turns.directions, self.heap, |vector| {
            turns.frames(vector).for_each(|ocs| places.push(Place { ocs, width: 0.0, depth: 0.0 }));
        });
        let reason = if places.is_empty() { Reason::NoPlace } else { Reason::NoFit };
        self.state.steps += places.len() as u64;
        places.retain_mut(|place| fit(self, place.ocs).map(|fitted| *place = fitted).is_some());
        self.state.places = places;
        if self.state.places.is_empty() {
            return Err(reason);
        }
        self.state.ask(Question::Place);
        Ok(())
    }

    /// The greatest length that an extent can have at a frame: along X, or along Y if the `width` is given.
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
        let room = self.state.canvas.grid.room(ocs, width, extent.most, |class| {
            cells += 1;
            self.heap.confirms(inside, class)
        });
        self.state.canvas.charge(cells);
        extent.longest(room)
    }

    pub(super) fn place_at(&mut self, index: usize) -> Result<(), Reason> {
        let place = self.state.places[index];
        if let Some(Placing::Instance(unit)) = self.state.call.placing {
            return self.add_instance(unit, place.ocs);
        }
        self.state.call.placing = Some(Placing::Primitive(Some(place)));
        let sizing = self.heap.sizing(self.state.inputs[2])?;
        let (across, along) = (sizing.x.extent(0.0), sizing.y.extent(place.width));
        if across.chosen {
            self.ask_length(place.ocs, false, across.least, place.width);
        } else if along.chosen {
            self.ask_length(place.ocs, true, along.least, place.depth);
        } else {
            return self.add_primitive(place);
        }
        Ok(())
    }

    fn ask_length(&mut self, ocs: Ocs, is_depth: bool, low: f64, high: f64) {
        let state = &mut *self.state;
        state.lengths.clear();
        state.canvas.grid.lines_ahead(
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
        let (first, object) =
            (self.state.canvas.shown.len(), self.state.world.objects.len() as u32);
        self.state.canvas.shown.push(Shown {
            rect: ocs.footprint(width, depth),
            class,
            object,
            stamp: None,
        });
        self.add_object(ocs, Body::Primitive { class, width, depth }, 1, first)?;
        let frame = self.heap.ocs_value(ocs);
        self.finish(&[Value::real(width), Value::real(depth), frame])
    }

    fn add_instance(&mut self, unit: u32, ocs: Ocs) -> Result<(), Reason> {
        let [_, Value::List(query), filter, list] = self.inputs()? else {
            return Err(Reason::NotOffered);
        };
        let (filter, class) = (self.heap.query(filter)?, self.heap.class(list)?);
        let state = &mut *self.state;
        let (first, object) = (state.canvas.shown.len(), state.world.objects.len() as u32);
        let stamp = (list != Value::EMPTY).then_some(class);
        let parts = state.world.parts(unit, self.heap)?;
        for part in &state.world.parts[parts] {
            if filter == ALWAYS || self.heap.confirms(filter, part.class) {
                state.canvas.shown.push(Shown {
                    rect: ocs.rect(part.rect),
                    class: part.class,
                    object,
                    stamp,
                });
            }
        }
        let weight = state.world.units[unit as usize].weight;
        self.add_object(ocs, Body::Instance { unit, query, filter, list: class }, weight, first)?;
        let frame = self.heap.ocs_value(ocs);
        self.finish(&[Value::Unit(unit as usize), frame])
    }

    /// Adds an object to the World, and imprints its terminals, which are shown from `first` on.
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
        state.canvas.imprint_from(first, self.heap)?;
        state.world.add(Object { span: state.call.span, ocs: Some(ocs), body }, weight);
        state.placed += 1;
        Ok(())
    }
}
