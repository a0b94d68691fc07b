//! Furniture: its symbol's solid, or else its symbol's outline raised to its height.

use std::rc::Rc;

use super::{Builder, outline, placing};
use crate::drawing::{Item, SolidName, Storey};
use crate::solid::geometry::{Affine, Cell, Shape, Vector};
use crate::solid::language::Value;
use crate::solid::model::{Detail, Notes};
use crate::solid::{Element, ElementKind, Error};
use crate::space::polygon::{Polygon, between};

impl Builder<'_> {
    pub(super) fn furniture(&mut self, storey: &Storey) -> Result<(), Error> {
        for item in &storey.items {
            let floor =
                storey.level + if item.room.is_some() { self.covering(storey) } else { 0.0 };
            let cells = match self.solid_of(item)? {
                Some((shape, stretch)) => {
                    shape.transformed(&stretch.then(placing(item.pose, floor))).cells
                }
                None => self.raised_outline(item, floor),
            };
            let cells = cells
                .into_iter()
                .map(|cell| Cell { colour: cell.colour.or(Some(item.colour)), ..cell });
            let mut element = Element::new(ElementKind::Furniture, &item.name, cells.collect());
            let room = item.room.map(|room| &storey.rooms[room]);
            let symbol =
                item.symbol.map_or(&item.name, |symbol| &self.drawing.symbols[symbol].name);
            element.notes = Notes {
                key: format!("{}\n{symbol}", room.map_or("", |room| &room.name)),
                place: between(
                    room.map_or((0.0, 0.0), |it| (it.bounds.x0, it.bounds.y0)),
                    item.rect.centre(),
                ),
                pose: Some(item.pose.right_handed(item.width)),
                lift: floor - storey.level,
                is_external: false,
                detail: Detail::Furniture {
                    size: [item.width, item.depth, element.bounds().size()[2]],
                    is_mirrored: item.pose.is_mirrored(),
                    symbol: symbol.clone(),
                },
                attributes: item.attributes.clone(),
            };
            self.add(Element { object: Some(item.object), ..element })?;
        }
        Ok(())
    }

    /// The item's solid, and the stretch along each axis for which that has no parameter.
    fn solid_of(&mut self, item: &Item) -> Result<Option<(Rc<Shape>, Affine)>, Error> {
        let symbol = item.symbol.map(|symbol| &self.drawing.symbols[symbol]);
        // The catalogue's solids are in centimetres.
        let is_borrowed = item.symbol.is_some_and(|symbol| symbol >= self.drawing.own_symbols);
        let (calls, unit) = match &mut self.catalogue {
            Some(catalogue) if is_borrowed => (catalogue, 0.01 / self.drawing.metres_per_unit),
            _ => (&mut self.calls, 1.0),
        };
        let namesake = || {
            let solid = calls.library.find(symbol.map_or(&item.name, |symbol| &symbol.name))?;
            Some(SolidName { name: solid.name.text.clone(), span: solid.name.span })
        };
        let Some(name) = symbol.and_then(|symbol| symbol.solid.clone()).or_else(namesake) else {
            return Ok(None);
        };
        let solid = calls.find(&name)?;
        let (width, depth) = symbol
            .filter(|_| !item.stretched)
            .map_or((item.width / unit, item.depth / unit), |symbol| symbol.size);
        let mut offered = vec![("width", Value::Number(width)), ("depth", Value::Number(depth))];
        // The solid's own default is better than the drawing's guess.
        if symbol.is_some_and(|symbol| symbol.height.is_some()) || !solid.has_default("height") {
            offered.push(("height", Value::Number(item.height / unit)));
        }
        // Properties are usually in capitals, and parameters are not.
        for parameter in &solid.parameters {
            let name = &*parameter.name.text;
            let property = item.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
            offered.extend(property.map(|&(_, value)| (name, Value::Number(value))));
        }
        let shape = calls.shape(&name, offered, &mut self.budget)?;

        let size = symbol.map(|symbol| symbol.size);
        let high = shape.bounds().high;
        let (drawn_width, drawn_depth) = size.unwrap_or((high[0], high[1]));
        let factor = |parameter, wanted: f64, drawn: f64| match item.stretched
            && !solid.takes(parameter)
            && drawn > 0.0
        {
            true => wanted / drawn,
            false => 1.0,
        };
        let factors =
            Vector([factor("width", width, drawn_width), factor("depth", depth, drawn_depth), 1.0]);
        Ok(Some((shape, Affine::scaling(factors * unit))))
    }

    fn raised_outline(&self, item: &Item, floor: f64) -> Vec<Cell> {
        let closed = self.drawing.strokes(item).into_iter().filter(|stroke| stroke.1);
        let closed: Vec<_> = closed.map(|stroke| Polygon::inside(stroke.0)).collect();
        let mut base = outline(&closed, &[], floor);
        if base.is_empty() {
            base = outline(&[item.footprint()], &[], floor);
        }
        base.iter().map(|face| Cell::new(face.swept(Vector::UP * item.height))).collect()
    }
}
