//! The pieces that can be placed and what each use gets, read from standard Units.

mod library;
mod lists;
mod model;
mod properties;

use std::sync::LazyLock;

use smol_str::SmolStr;

pub(crate) use self::library::catalogue_program;
pub(super) use self::lists::Demand;
pub(super) use self::model::{Block, Model, Stands};
use crate::design::fabric::Room;
use crate::diagnostic::Diagnostic;
use crate::program::Program;
use crate::space::LengthUnit;
use lists::{Entry, List};
use properties::{Reader, unit_of_file};

/// A room counts as having an area that it misses by less than this.
const AREA_SLACK: f64 = 0.01;

static BUILT_IN: LazyLock<Catalogue> = LazyLock::new(|| {
    let mut catalogue = Catalogue::default();
    catalogue.extend(catalogue_program(), LengthUnit::Centimetre);
    catalogue
});

/// The pieces that can be placed, and what each use gets.
#[derive(Clone, Debug, Default)]
pub(crate) struct Catalogue {
    models: Vec<Model>,
    /// Standard Units with no `PIECE`. They are placed only where their `ID` is asked for.
    others: Vec<Model>,
    lists: Vec<List>,
}

/// One piece for one room.
#[derive(Clone, Debug)]
pub(super) struct Request<'a> {
    /// As a fault names it.
    pub(super) name: String,
    pub(super) demand: Demand,
    /// Any one of these, the largest first.
    pub(super) models: Vec<&'a Model>,
}

/// Every name by which a brief can ask for pieces, in alphabetical order.
pub(crate) fn piece_names(program: &Program) -> Vec<SmolStr> {
    Catalogue::of(program, LengthUnit::Metre).names()
}

/// What is wrong with the pieces and the lists that a program brings.
pub(crate) fn catalogue_faults(program: &Program) -> Vec<Diagnostic> {
    let mut catalogue = BUILT_IN.clone();
    catalogue.extend(program, LengthUnit::Metre)
}

impl Catalogue {
    /// The built-in catalogue, extended by the standard Units of a program whose brief has this
    /// unit.
    pub(crate) fn of(program: &Program, unit: LengthUnit) -> Catalogue {
        let mut catalogue = BUILT_IN.clone();
        catalogue.extend(program, unit);
        catalogue
    }

    /// Those of the main file come last, so that they replace those of a library.
    fn extend(&mut self, program: &Program, unit: LengthUnit) -> Vec<Diagnostic> {
        let mut units: Vec<_> = program.standard_units.iter().collect();
        units.sort_by_key(|object| object.span.file == 0);
        let mut reader = Reader::new(program);
        for object in units {
            reader.metres = unit_of_file(program, object.span.file).unwrap_or(unit).metres();
            if let Some(list) = List::read(object, &mut reader) {
                self.lists.retain(|known| known.usage != list.usage);
                self.lists.push(list);
            } else if let Some(model) = Model::read(object, &mut reader) {
                let is_piece = properties::value(object, "PIECE").is_some();
                let shelf = if is_piece { &mut self.models } else { &mut self.others };
                shelf.retain(|known| known.name != model.name);
                shelf.push(model);
            }
        }
        reader.finish(&self.names())
    }

    fn names(&self) -> Vec<SmolStr> {
        let of_models = self.models.iter().flat_map(|model| [&model.name, &model.kind]);
        let of_others = self.others.iter().map(|model| &model.name);
        let of_lists = self.lists.iter().map(|list| &list.usage);
        let mut names: Vec<SmolStr> = of_models.chain(of_others).chain(of_lists).cloned().collect();
        names.sort();
        names.dedup();
        names
    }

    /// What a room gets: the pieces that the brief names, or else those of its use.
    pub(super) fn requests(&self, room: &Room, named: Option<&[SmolStr]>) -> Vec<Request<'_>> {
        let area = room.clear.area() + AREA_SLACK;
        let of_use = |usage: &str| {
            let list = self.lists.iter().find(|list| list.usage == usage)?;
            Some(
                list.entries
                    .iter()
                    .filter_map(|entry| self.request(entry, area))
                    .collect::<Vec<_>>(),
            )
        };
        let of_name = |name: &SmolStr| {
            let is_piece = self.models.iter().any(|model| model.kind == *name);
            let list = if is_piece { None } else { of_use(name) };
            list.unwrap_or_else(|| Vec::from_iter(self.request(&Entry::needing(name), area)))
        };
        match (named, &room.usage) {
            (Some(names), _) => names.iter().flat_map(of_name).collect(),
            (None, Some(usage)) => of_use(usage).unwrap_or_default(),
            (None, None) => Vec::new(),
        }
    }

    fn request(&self, entry: &Entry, area: f64) -> Option<Request<'_>> {
        let demand = entry.demand_in(area)?;
        let mut models: Vec<&Model> = Vec::new();
        for name in &entry.names {
            let by_id = self.others.iter().chain(&self.models).find(|model| model.name == *name);
            let of_kind = || self.models.iter().filter(|model| model.kind == *name);
            let least = of_kind().map(|model| model.preferences.from).fold(f64::INFINITY, f64::min);
            // A kind with no alternative gets its smallest model, even in a room too small for
            // that.
            let area = if entry.names.len() == 1 { area.max(least) } else { area };
            models.extend(
                by_id.into_iter().chain(of_kind().filter(|it| it.preferences.from <= area)),
            );
        }
        models.sort_by(|a, b| b.size.total_cmp(&a.size).then_with(|| a.name.cmp(&b.name)));
        models.dedup_by(|a, b| a.name == b.name);
        let is_kind = |name: &&SmolStr| self.models.iter().any(|model| model.kind == **name);
        let kinds: Vec<&str> = entry.names.iter().filter(is_kind).map(SmolStr::as_str).collect();
        let name = match &kinds[..] {
            [] => entry.names.join(" or "),
            kinds => format!("its {}", kinds.join(" or ")),
        };
        Some(Request { name, demand, models })
    }
}
