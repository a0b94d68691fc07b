//! The tables that need the building in three dimensions.

use std::collections::BTreeMap;

use super::table::Measure::{Area, Count, Length, Name, Text, Volume};
use super::table::{Value, row};
use super::{Section, Table};
use crate::drawing::Drawing;
use crate::program::Program;
use crate::solid::{Clash, ElementKind, Model};

/// Adds them, and adds the parts of solids to the parts list. What cannot be built or measured becomes a warning.
pub(super) fn add(
    tables: &mut Vec<Table>,
    program: &Program,
    drawing: &Drawing,
    is_wanted: impl Fn(Section) -> bool,
    warnings: &mut Vec<String>,
) {
    use Section::{Clashes3d, Details, Parts, Solids, Volumes};
    if ![Parts, Volumes, Details, Clashes3d, Solids].into_iter().any(&is_wanted) {
        return;
    }
    let model = match Model::building(program, drawing) {
        Ok(model) => model,
        Err(error) => {
            return warnings.push(format!("there are no volumes: {}", error.located(program)));
        }
    };
    if let Some(parts) = tables.iter_mut().find(|table| table.section == Parts) {
        list_details(parts, &model);
    }
    tables.extend([volumes(&model), details(&model)]);
    match is_wanted(Clashes3d).then(|| model.clashes()) {
        Some(Ok(found)) => tables.push(clashes(&found, drawing)),
        Some(Err(error)) => warnings.push(format!("clashes in 3D are not listed: {error}")),
        None => {}
    }
    tables.push(solids(&model));
}

fn list_details(parts: &mut Table, model: &Model) {
    let mut counts: BTreeMap<_, usize> = BTreeMap::new();
    model.parts().into_iter().for_each(|line| *counts.entry(line.name).or_default() += line.count);
    for (name, count) in &counts {
        let mut row = row![name, "detail", *count];
        row.resize(parts.columns.len(), Value::Missing);
        parts.rows.push(row);
    }
}

/// The air in the rooms is listed too, so there is no total.
fn volumes(model: &Model) -> Table {
    let mut sums: BTreeMap<_, (usize, f64, f64)> = BTreeMap::new();
    for element in model.elements.iter().filter(|element| element.kind != ElementKind::Opening) {
        let sum = sums.entry((element.kind, &element.type_name)).or_default();
        *sum = (sum.0 + 1, sum.1 + element.volume(), sum.2 + element.area());
    }
    let columns = [
        Name.column("kind"),
        Name.column("type"),
        Count.column("count"),
        Volume.column("volume"),
        Area.column("surface_area"),
    ];
    let rows = sums
        .into_iter()
        .map(|((kind, name), (count, volume, area))| row![kind.name(), name, count, volume, area]);
    Table { rows: rows.collect(), ..Table::new(Section::Volumes, "Volumes", columns) }
}

fn details(model: &Model) -> Table {
    let columns = [
        Name.column("of"),
        Name.column("part"),
        Length.column("length"),
        Length.column("width"),
        Length.column("thickness"),
        Count.total("count"),
        Volume.total("volume"),
    ];
    let rows = model.parts().into_iter().map(|line| {
        let [length, width, thickness] = line.size;
        row![&line.owner, &line.name, length, width, thickness, line.count, line.volume]
    });
    Table { rows: rows.collect(), ..Table::new(Section::Details, "Details", columns) }
}

fn clashes(found: &[Clash<'_>], drawing: &Drawing) -> Table {
    let columns = [
        Name.column("first"),
        Name.column("second"),
        Length.column("x"),
        Length.column("y"),
        Length.column("z"),
        Volume.total("volume"),
    ];
    let rows = found.iter().map(|clash| {
        let [first, second] = clash.elements;
        let [x, y, z] = clash.at;
        let (x, y) = drawing.placement.point((x, y));
        row![&first.name, &second.name, x, y, z, clash.volume]
    });
    Table { rows: rows.collect(), ..Table::new(Section::Clashes3d, "Clashes in 3D", columns) }
}

fn solids(model: &Model) -> Table {
    let columns = [
        Name.column("name"),
        Text.column("kind"),
        Text.column("storey"),
        Volume.total("volume"),
        Area.total("surface_area"),
    ];
    let rows = model.built().map(|element| {
        row![
            &element.name,
            element.kind.name(),
            &model.levels[element.level].name,
            element.volume(),
            element.area()
        ]
    });
    Table { rows: rows.collect(), ..Table::new(Section::Solids, "Solids", columns) }
}
