//! `gcad import`.

use std::path::{Path, PathBuf};

use gcad_core::import::{self, Options, Role};
use gcad_core::output::write_atomically;
use gcad_core::space::LengthUnit;
use gcad_core::text::printable;

use super::{Exit, Failure, console};
use crate::paths::is_source;

#[derive(clap::Args)]
#[command(after_help = "What was taken for what is said on standard error.

Examples:
  gcad import floor.dxf rooms.xlsx --out clinic.gcad
  gcad import floor.dxf --units cm --layer OUTLINE
  gcad import rooms.csv --units ft --column area=NSF")]
pub(super) struct Arguments {
    /// A DXF file with the outline, a room schedule (CSV or a workbook), or one of each
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What one unit of the drawing is: mm, cm, m, in or ft. With no drawing, the unit of the schedule [default: as the files say]
    #[arg(long, value_name = "U", value_parser = unit)]
    units: Option<LengthUnit>,
    /// Where to write the brief. One that is there already moves to a numbered name [default: print it]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Read only this layer. Give it again for a layer with obstacles
    #[arg(long, value_name = "L", help_heading = "Drawing")]
    layer: Vec<String>,
    /// Take the outline with this number, where several are listed
    #[arg(long, value_name = "NUMBER", help_heading = "Drawing")]
    outline: Option<usize>,
    /// The sheet of a workbook [default: the one that looks most like a schedule]
    #[arg(long, value_name = "NAME", help_heading = "Schedule")]
    sheet: Option<String>,
    /// Take a column, by heading or number, as the name, area, count, department, neighbours, id or use
    #[arg(long, value_name = "ROLE=COLUMN", value_parser = column, help_heading = "Schedule")]
    column: Vec<(Role, String)>,
    /// The unit of areas that name none: m2 or ft2 [default: by their sizes]
    #[arg(long, value_name = "U", value_parser = unit, help_heading = "Schedule")]
    area_units: Option<LengthUnit>,
}

fn unit(text: &str) -> Result<LengthUnit, &'static str> {
    import::unit_named(text).ok_or("the units are mm, cm, m, in and ft")
}

fn column(text: &str) -> Result<(Role, String), String> {
    let (role, column) = text.split_once('=').ok_or("write it as in area=Size or area=3")?;
    Ok((role.parse()?, column.to_owned()))
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let mut options = Options::default();
    options.units = arguments.units;
    options.area_units = arguments.area_units;
    options.layers = arguments.layer;
    options.outline = arguments.outline;
    options.sheet = arguments.sheet;
    options.columns = arguments.column;
    let imported = import::import(&arguments.files, &options).map_err(|refusal| {
        console::note(&format!("error: {}", printable(&refusal.message)));
        refusal.details.iter().for_each(|line| console::note(&printable(line)));
        Failure::usage("")
    })?;
    for fact in &imported.notes.facts {
        console::note(&printable(fact));
    }
    for warning in &imported.notes.warnings {
        console::note(&format!("warning: {}", printable(warning)));
    }
    let Some(path) = arguments.out else {
        return console::print(imported.brief).map(|()| Exit::Done);
    };
    write(&path, &imported.brief)
        .map_err(|error| Failure::usage(format!("cannot write {}: {error}", path.display())))?;
    let word = crate::paths::shell_word(&path);
    console::note(&format!("Wrote {word}. Edit it, and lay it out with: gcad run {word}"));
    Ok(Exit::Done)
}

/// Writes the brief. One that is there may hold the user's edits, so it is kept under another name.
fn write(path: &Path, brief: &str) -> std::io::Result<()> {
    let held = if path.is_file() { std::fs::read(path)? } else { Vec::new() };
    if !held.is_empty() && held != brief.as_bytes() {
        if !is_source(path) {
            return Err(std::io::Error::other("it is there already, and is no .gcad file"));
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut names = (2..).map(|number| path.with_file_name(format!("{stem}-{number}.gcad")));
        let kept = names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
        write_atomically(&kept, &held)?;
        console::note(&printable(&format!(
            "The earlier {} is now {}",
            path.display(),
            kept.display()
        )));
    }
    write_atomically(path, brief.as_bytes())
}
