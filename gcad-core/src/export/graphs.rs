//! The files of a graph.

use super::error::Error;
use super::format::Format;
use super::options::Options;
use crate::drawing::write;
use crate::graph::{Topic, USUAL_WIDTH};
use crate::limits;
use crate::program::Program;
use crate::search::Run;

pub(super) fn file(
    program: &Program,
    topic: &Topic,
    run: Option<(&Run, usize)>,
    format: Format,
    options: &Options,
) -> Result<Vec<u8>, Error> {
    let svg = || topic.figure(program, run, USUAL_WIDTH).svg(program.sources());
    match format {
        Format::Svg => Ok(svg().into_bytes()),
        Format::Png => write::png(&svg(), options.width).map_err(Error::Request),
        Format::Text => {
            let width = options.width.map_or(USUAL_WIDTH, |it| it.min(limits::TEXT_COLUMNS) as i32);
            Ok(topic.figure(program, run, width).text().into_bytes())
        }
        Format::Pdf | Format::Dxf | Format::Json | Format::Unit | Format::Model(_) => {
            Err(Error::Request("a graph goes to .svg, .png or .txt".to_owned()))
        }
    }
}
