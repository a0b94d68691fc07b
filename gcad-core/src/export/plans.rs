//! The files of a design: its plan as a sheet, as text or as data, and its building.

use super::error::Error;
use super::format::{Format, SheetFormat};
use super::options::Options;
use crate::design::GoalDesign;
use crate::drawing::{Drawing, Layers, Printing, Sheet, TextPlan, TextStyle, booklet, write};
use crate::limits;
use crate::program::Program;
use crate::solid::Model;

/// A text plan of this width fits a usual terminal or page.
const USUAL_COLUMNS: u32 = 120;

pub(super) fn file(
    program: &Program,
    goal: &GoalDesign,
    format: Format,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let drawing = || whole_drawing(program, goal);
    let printing = options.printing(format)?;
    let sheet = |format| sheet_file(sheet(&drawing()?, printing, options)?, format, options);
    match format {
        Format::Svg => sheet(SheetFormat::Svg),
        Format::Png => sheet(SheetFormat::Png),
        Format::Dxf => sheet(SheetFormat::Dxf),
        Format::Pdf => sheet(SheetFormat::Pdf),
        Format::Text => Ok(text(&drawing()?, options).into_bytes()),
        Format::Json => Ok(write::json(&drawing()?).into_bytes()),
        Format::Unit => Ok(write::standard_unit(goal).into_bytes()),
        Format::Model(format) => Model::building(program, &drawing()?)
            .and_then(|model| model.write(format))
            .map_err(|error| Error::Request(error.located(program))),
    }
}

fn whole_drawing(program: &Program, goal: &GoalDesign) -> Result<Drawing, Error> {
    let drawing = Drawing::new(program, goal);
    drawing.shortfall().map_or(Ok(drawing), |reason| Err(Error::Request(reason)))
}

fn sheet(drawing: &Drawing, printing: Option<Printing>, options: &Options) -> Result<Sheet, Error> {
    if drawing.bounds().is_none() {
        let reason = "there is nothing to draw: this design has no Primitives";
        return Err(Error::Request(reason.to_owned()));
    }
    let Some(printing) = printing else {
        return Ok(Sheet::new(drawing, &options.caption, options.clearances));
    };
    let (sheet, ..) = printing.sheet(drawing, &options.caption).map_err(Error::Request)?;
    Ok(sheet)
}

/// Many designs on one page and at one scale, each above its caption. A PDF goes on with a page for each.
pub fn contact_sheet(
    program: &Program,
    designs: impl ExactSizeIterator<Item = (String, GoalDesign)>,
    format: Format,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let Some(sheet_format) = format.of_sheet() else {
        return Err(Error::Request("a contact sheet can be .svg, .png, .dxf or .pdf".to_owned()));
    };
    let drawings = designs.map(|(caption, goal)| (caption, Drawing::new(program, &goal)));
    match options.printing(format)? {
        Some(printing) if format == Format::Pdf => {
            booklet(drawings.collect(), printing, options.trade_off.as_ref())
                .and_then(|pages| write::pdf(&pages))
                .map_err(Error::Request)
        }
        Some(_) => {
            Err(Error::Request("only the pages of a .pdf show all solutions to scale".to_owned()))
        }
        None => {
            let none = || Error::Request("there are no designs to draw".to_owned());
            let mut sheet = Sheet::contact(drawings).ok_or_else(none)?;
            options.trade_off.iter().for_each(|trade_off| sheet.chart(trade_off));
            sheet_file(sheet, sheet_format, options)
        }
    }
}

fn sheet_file(sheet: Sheet, format: SheetFormat, options: &Options) -> Result<Vec<u8>, Error> {
    let bytes = match format {
        SheetFormat::Svg => Ok(write::svg(&sheet).into_bytes()),
        SheetFormat::Png => write::sheet_png(&sheet, options.width),
        SheetFormat::Dxf => write::dxf(&sheet),
        SheetFormat::Pdf => write::pdf(&[sheet]),
    };
    bytes.map_err(Error::Request)
}

fn text(drawing: &Drawing, options: &Options) -> String {
    let columns = options.width.unwrap_or(USUAL_COLUMNS).min(limits::TEXT_COLUMNS) as usize;
    let style = TextStyle {
        ascii: options.ascii,
        layers: Layers { clearances: options.clearances, ..Layers::default() },
    };
    let heading =
        [drawing.title.as_str(), &options.caption].into_iter().filter(|line| !line.is_empty());
    let heading = heading.chain([""]).map(|line| crate::text::printable(line).into_owned());
    heading
        .chain(TextPlan::page(drawing, columns, columns * 2 / 3, style).lines())
        .map(|line| line + "\n")
        .collect()
}
