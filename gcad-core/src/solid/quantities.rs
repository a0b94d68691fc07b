//! What a report takes from a model: its parts list and its clashes.
//!
//! To find clashes, a box tree gives the pairs of elements whose boxes overlap, and the bodies of
//! each pair are intersected. Twice the volume over the surface is the mean thickness of a thin
//! common part, which tells furniture that only touches from furniture that is in the way.

use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::budget::Budget;
use super::geometry::{Bounds, BoxTree, Cell, FILM, combine};
use super::model::Detail;
use super::{Element, ElementKind, Error, Model};
use crate::limits::solid as limits;

/// Furniture that overlaps something by less than this, on average, only touches it.
const SNUG_METRES: f64 = 0.0005;
/// The sides of parts are rounded to so many steps in a unit, so that like parts share a line.
const SIZE_STEPS: f64 = 1e4;

/// The pieces of one name and size that a solid marks with `part`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PartLine {
    /// Their name.
    pub name: SmolStr,
    /// The type of the elements that they belong to.
    pub owner: SmolStr,
    /// The box that one is cut from, the longest side first.
    pub size: [f64; 3],
    /// How many there are.
    pub count: usize,
    /// Of them all.
    pub volume: f64,
}

/// Two elements that are in the same place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clash<'a> {
    /// The earlier one first.
    pub elements: [&'a Element; 2],
    /// The volume that they share.
    pub volume: f64,
    /// The middle of it.
    pub at: [f64; 3],
}

impl Model {
    /// By owner, then by name, then from the largest down.
    pub fn parts(&self) -> Vec<PartLine> {
        let mut lines = BTreeMap::new();
        for element in self.built() {
            for (name, cell) in
                element.cells.iter().filter_map(|cell| Some((cell.part.clone()?, cell)))
            {
                let mut steps =
                    cell.bounds.size().0.map(|side| -(side * SIZE_STEPS).round() as i64);
                steps.sort_unstable();
                let owner = element.type_name.clone();
                let size = steps.map(|side| -side as f64 / SIZE_STEPS);
                let key = (owner.clone(), name.clone(), steps);
                let line = lines.entry(key).or_insert(PartLine {
                    name,
                    owner,
                    size,
                    count: 0,
                    volume: 0.0,
                });
                line.count += 1;
                line.volume += if cell.form.rank() == 3 { cell.form.measure() } else { 0.0 };
            }
        }
        lines.into_values().collect()
    }

    /// Every pair of built elements whose bodies overlap.
    pub fn clashes(&self) -> Result<Vec<Clash<'_>>, Error> {
        let built: Vec<_> = self.built().collect();
        let tree = BoxTree::new(built.iter().map(|element| element.bounds()));
        let budget = &mut Budget(limits::MODEL_WORK);
        let bodies = |element: &Element| -> Vec<Cell> {
            element.cells.iter().filter(|cell| cell.form.rank() == 3).cloned().collect()
        };
        let mut clashes = Vec::new();
        for (index, &first) in built.iter().enumerate() {
            let later = tree
                .meeting(first.bounds().grown(-FILM))
                .into_iter()
                .filter(|&other| other > index);
            for second in
                later.map(|other| built[other]).filter(|second| !stands_against(second, first))
            {
                let common = combine::intersection(&bodies(first), &bodies(second), budget)?;
                let volume: f64 = common.iter().map(|cell| cell.form.measure()).sum();
                let surface: f64 = common.iter().map(|cell| cell.form.area()).sum();
                let is_snug = second.kind == ElementKind::Furniture
                    && 2.0 * volume * self.metres_per_unit < SNUG_METRES * surface;
                if !common.is_empty() && !is_snug {
                    clashes.push(Clash {
                        elements: [first, second],
                        volume,
                        at: (Bounds::of_all(common.iter().map(|cell| cell.bounds)).centre()
                            + self.origin)
                            .0,
                    });
                }
            }
        }
        Ok(clashes)
    }
}

/// A partition of no thickness is built as a thin sheet, so all that stands against one is partly inside it.
fn stands_against(item: &Element, wall: &Element) -> bool {
    item.kind == ElementKind::Furniture
        && matches!(wall.notes.detail, Detail::Wall { is_sheet: true, .. })
}
