//! An outline from a DXF file and a room schedule from a spreadsheet, as a brief.
//!
//! `site` reads the drawing and `schedule` the spreadsheet, both into metres. `sizing` gives the rooms
//! ranges that can fill the floor, and `writing` spells the brief. Whatever is guessed on the way is
//! noted, and where a wrong guess would go unnoticed, the import is refused with the flag that decides.

mod names;
mod schedule;
mod site;
mod sizing;
mod uses;
mod words;
mod writing;

use std::io::Read;
use std::path::{Path, PathBuf};

pub use schedule::Role;

use crate::limits::import as limits;
use crate::space::LengthUnit;
use crate::text::grouped;

/// What the user decides where the files leave a doubt.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The unit of the drawing, or with no drawing that of the schedule.
    pub units: Option<LengthUnit>,
    /// The unit whose square the schedule's areas count.
    pub area_units: Option<LengthUnit>,
    /// The only layers to read.
    pub layers: Vec<String>,
    /// The number of an outline in the list that a refusal gave, from 1.
    pub outline: Option<usize>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// Columns by their heading, or their number from 1.
    pub columns: Vec<(Role, String)>,
}

/// A brief, and how the files were read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Formatted source text.
    pub brief: String,
    /// What was taken for what.
    pub notes: Notes,
}

/// Sentences for the user. They quote the files, so they are not yet safe for a terminal.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Notes {
    /// What was read.
    pub facts: Vec<String>,
    /// What was guessed, changed or left out.
    pub warnings: Vec<String>,
}

impl Notes {
    fn add_about(&mut self, file: &str, other: Notes) {
        self.facts.extend(other.facts.iter().map(|fact| format!("{file}: {fact}")));
        self.warnings.extend(other.warnings.iter().map(|warning| format!("{file}: {warning}")));
    }
}

/// Why nothing was imported.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// The place and the cause.
    pub message: String,
    /// Further lines: what there is to choose from, and how to choose.
    pub details: Vec<String>,
}

impl Refusal {
    fn new(message: impl Into<String>) -> Refusal {
        Refusal { message: message.into(), details: Vec::new() }
    }

    fn with(mut self, detail: impl Into<String>) -> Refusal {
        self.details.push(detail.into());
        self
    }

    fn about(mut self, file: &str) -> Refusal {
        self.message = format!("{file}: {}", self.message);
        self
    }
}

/// The unit with this symbol or name, or whose square has it.
pub fn unit_named(text: &str) -> Option<LengthUnit> {
    schedule::length_unit(text).or_else(|| schedule::area_unit(text))
}

/// Makes a brief from a drawing, a schedule, or one of each.
pub fn import(paths: &[PathBuf], options: &Options) -> Result<Imported, Refusal> {
    let inputs = paths.iter().map(|path| Input::read(path)).collect::<Result<Vec<_>, _>>()?;
    let (drawings, tables): (Vec<_>, Vec<_>) = inputs.iter().partition(|input| input.is_drawing());
    let drawing = only_one(&drawings, "drawings")?;
    let table = only_one(&tables, "schedules")?;
    if drawing.is_none() && (!options.layers.is_empty() || options.outline.is_some()) {
        return Err(Refusal::new(
            "--layer and --outline choose from a DXF file, and none is given",
        ));
    }
    if table.is_none() && (!options.columns.is_empty() || options.sheet.is_some()) {
        return Err(Refusal::new("--column and --sheet choose from a schedule, and none is given"));
    }

    let mut notes = Notes::default();
    let schedule = table.map(|input| {
        input.noting(&mut notes, |notes| {
            schedule::read(&input.bytes, options, drawing.is_some(), notes)
        })
    });
    let schedule = schedule.transpose()?;
    let site = drawing.map(|input| {
        let wanted = schedule.as_ref().map(schedule::Schedule::area);
        input.noting(&mut notes, |notes| site::read(&input.bytes, options, wanted, notes))
    });
    let layout = sizing::fit(site.transpose()?, schedule.as_ref(), &mut notes)?;

    let named_after = drawing.or(table).ok_or(Refusal::new("name a DXF file or a schedule"))?;
    let sources: Vec<_> = inputs.iter().map(|input| input.path.as_path()).collect();
    let text = writing::brief(&layout, &named_after.path, &sources);
    Ok(Imported { brief: crate::syntax::format(&text).unwrap_or(text), notes })
}

fn only_one<'a>(inputs: &[&'a Input], kind: &str) -> Result<Option<&'a Input>, Refusal> {
    match inputs {
        [first, second, ..] => Err(Refusal::new(format!(
            "{} and {} are both {kind}; a brief is made from one drawing and one schedule",
            first.path.display(),
            second.path.display()
        ))),
        [] | [_] => Ok(inputs.first().copied()),
    }
}

struct Input {
    path: PathBuf,
    bytes: Vec<u8>,
}

impl Input {
    fn read(path: &Path) -> Result<Input, Refusal> {
        let refused =
            |cause: &str| Refusal::new(format!("cannot read {}: {cause}", path.display()));
        if path.is_dir() {
            return Err(refused("it is a folder"));
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| refused(&error.to_string()))?;
        if bytes.len() as u64 > limits::FILE_BYTES {
            return Err(refused(&format!(
                "it is over the limit of {} MiB",
                limits::FILE_BYTES >> 20
            )));
        }
        if bytes.trim_ascii().is_empty() {
            return Err(refused("it is empty"));
        }
        if bytes.starts_with(b"AC10") && bytes.contains(&0) {
            return Err(refused("it is a DWG file; save it as DXF"));
        }
        Ok(Input { path: path.to_owned(), bytes })
    }

    fn is_drawing(&self) -> bool {
        let start = String::from_utf8_lossy(&self.bytes[..self.bytes.len().min(1024)]);
        self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dxf"))
            || start.starts_with("AutoCAD Binary DXF")
            || start
                .lines()
                .zip(start.lines().skip(1))
                .any(|(code, value)| code.trim() == "0" && value.trim() == "SECTION")
    }

    /// Reads the file, and puts its name before all that is said about it.
    fn noting<T>(
        &self,
        notes: &mut Notes,
        read: impl FnOnce(&mut Notes) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let file = self.path.to_string_lossy();
        let mut own = Notes::default();
        let result = read(&mut own).map_err(|refusal| refusal.about(&file));
        notes.add_about(&file, own);
        result
    }
}

/// A measure to two decimals, or to three significant digits if it is small.
fn figure(value: f64) -> String {
    let decimals = (2.0 - value.abs().log10().floor()).clamp(2.0, 12.0);
    let scale = 10f64.powf(decimals);
    grouped((value * scale).round() / scale)
}

/// Square metres as text, in the square of the unit that people read rooms in.
fn area_text(square_metres: f64, unit: LengthUnit) -> String {
    let unit = unit.display();
    format!("{} {}²", figure(square_metres / unit.metres().powi(2)), unit.name())
}

/// The first few of a list, and how many more there are.
fn some_of(items: &[String]) -> String {
    const SHOWN: usize = 6;
    match items.len().checked_sub(SHOWN + 1) {
        Some(1..) => format!("{} and {} more", items[..SHOWN].join(", "), items.len() - SHOWN),
        Some(0) | None => items.join(", "),
    }
}
