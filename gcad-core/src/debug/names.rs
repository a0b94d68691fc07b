//! What choices, places and placed objects are called.

use crate::drawing::name_of;
use crate::engine::{Machine, Options, Sizing};
use crate::space::Ocs;
use crate::term::Properties;
use crate::text::{counted, number, printable};

/// Such as `601 options from 2 to 8`.
pub(super) fn range_name(options: Options<'_>) -> String {
    let count = options.count().map(|count| counted(count as usize, "option"));
    match (count, options.bounds().map(|(low, high)| (number(low), number(high)))) {
        (Some(count), Some((low, high))) if low != high => format!("{count} from {low} to {high}"),
        (None, Some((low, high))) => format!("any real from {low} to {high}"),
        (count, _) => count.unwrap_or_default(),
    }
}

pub(super) fn place_name(ocs: Ocs) -> String {
    let x = number(ocs.x);
    let y = number(ocs.y);
    let facing = ocs.y_axis().name();
    format!("at ({x}, {y}) facing {facing}{}", if ocs.mirrored { ", mirrored" } else { "" })
}

/// What is being placed.
pub(super) fn object_name(machine: &Machine) -> String {
    let of_primitive = || name_of(&Properties::from_term(&machine.placed_properties()?)?);
    let name = machine.instanced().map(|unit| unit.name).or_else(of_primitive);
    name.map_or("The Primitive".to_owned(), |name| printable(&name).into_owned())
}

/// What the awaited choice decides.
pub(super) fn subject(machine: &Machine) -> String {
    match (machine.choice().map(|choice| choice.options), machine.sizing()) {
        (Some(Options::Places(_)) | None, _) => object_name(machine),
        (_, Some(Sizing { width: None, .. })) => format!("{} along X", object_name(machine)),
        (_, Some(Sizing { width: Some(_), .. })) => format!("{} along Y", object_name(machine)),
        (_, None) => machine.question_name(),
    }
}
