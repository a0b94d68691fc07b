//! A solid as a model of its own.

use smol_str::SmolStr;

use super::geometry::Vector;
use super::language::{Evaluator, Library, Value};
use super::{Element, ElementKind, Error, Level, Model};
use crate::design::GoalDesign;
use crate::diagnostic::{Diagnostic, closest, quoted};
use crate::drawing::{Drawing, LengthUnit, Pose};
use crate::limits::solid as limits;
use crate::program::Program;

/// A parameter's name, and the number to give it.
pub type Setting = (String, f64);

/// The `(solid ...)` forms of a program.
pub struct Solids {
    library: Library,
    unit: LengthUnit,
}

// Its only cells are caches that are filled once, and a panic leaves them empty. Callers could rely on this trait
// before there were any.
impl std::panic::RefUnwindSafe for Solids {}

impl Solids {
    /// Reads them. They are in centimetres unless a `drawing` form gives a unit.
    pub fn of(program: &Program) -> Solids {
        let unit =
            Drawing::new(program, &GoalDesign::default()).unit.unwrap_or(LengthUnit::Centimetre);
        Solids { library: Library::new(program), unit }
    }

    /// Their names, each with whether the main file defines it.
    pub fn names(&self) -> impl Iterator<Item = (&str, bool)> {
        self.library.solids.iter().map(|solid| (&*solid.name.text, solid.name.span.file == 0))
    }

    /// One of them, with its defaults for the parameters that are not set.
    pub fn model(&self, name: &str, settings: &[Setting]) -> Result<Model, Error> {
        let names = self.names().map(|(name, _)| name).collect();
        let solid = self.library.find(name).ok_or_else(|| unknown("solid", name, names))?;
        if let Some((stray, _)) = settings.iter().find(|(name, _)| !solid.takes(name)) {
            let known = solid.parameters.iter().map(|parameter| &*parameter.name.text);
            return Err(unknown("parameter", stray, known.collect()));
        }
        let named: Vec<_> =
            settings.iter().map(|(name, value)| (&**name, Value::Number(*value))).collect();
        let shape = Evaluator::new(&self.library, limits::WORK).shape(solid, &named)?;
        if shape.cells.is_empty() {
            let message = format!("nothing is left of {}", quoted(name));
            return Err(Diagnostic::error("degenerate-solid", solid.name.span, message).into());
        }
        Ok(Model {
            title: name.into(),
            metres_per_unit: self.unit.metres(),
            levels: vec![Level { name: SmolStr::new_static("Ground"), elevation: 0.0 }],
            elements: vec![Element::new(ElementKind::Solid, name, shape.cells.clone())],
            origin: Vector::ZERO,
            placement: Pose::WORLD,
            identity: crate::hash::of_text(name),
        })
    }
}

fn unknown(kind: &str, name: &str, known: Vec<&str>) -> Error {
    let advice = match closest(name, known.iter().copied()) {
        Some(meant) => format!("did you mean {}?", quoted(meant)),
        None if known.is_empty() => "there are none".into(),
        None => format!(
            "there are {}",
            known.iter().take(30).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
        ),
    };
    Error::Request(format!("there is no {kind} {}; {advice}", quoted(name)))
}
