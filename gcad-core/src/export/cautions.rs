//! Warnings about a file that is written all the same.

use super::format::Format;
use super::options::Options;
use crate::drawing::{Drawing, write};

/// Enough missing letters to tell which script they are of.
const MOST_LETTERS: usize = 20;

/// What the reader of a file should know: letters that no font has, or a scale that rests on a guess.
pub fn cautions(drawing: &Drawing, format: Format, options: &Options) -> Vec<String> {
    let mut cautions = Vec::new();
    if drawing.unit.is_none() && matches!(options.printing(format), Ok(Some(_))) {
        let unit = crate::text::number(drawing.metres_per_unit);
        cautions.push(format!("the program declares no unit, so the scale takes one unit for {unit} m; `(drawing (units m))` declares it"));
    }
    if matches!(format, Format::Png | Format::Pdf) {
        let of_storeys = drawing.storeys.iter().flat_map(|storey| {
            let rooms = storey.rooms.iter().map(|room| &room.name);
            let plain =
                storey.items.iter().filter(|item| item.symbol.is_none()).map(|item| &item.name);
            rooms
                .chain(plain)
                .chain(storey.obstacles.iter().map(|it| &it.name))
                .chain([&storey.name])
        });
        let names =
            of_storeys.chain(drawing.regions.iter().map(|it| &it.name)).chain([&drawing.title]);
        let missing = write::missing_letters(names.map(|name| name.as_str()));
        if !missing.is_empty() {
            let missing = crate::text::shortened(&missing, MOST_LETTERS);
            cautions.push(format!("no font on this system has the letters {missing}, so they show as boxes; install one, such as Noto Sans"));
        }
    }
    cautions
}
