//! `gcad report`.

use std::io::IsTerminal;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gcad_core::report::{Report, Request, Section, parse_query};
use gcad_core::space::Query;
use gcad_core::text::printable;

use super::export::subject::Subject;
use super::{Exit, Failure, console};

/// The widest adjacency matrix in a file or a pipe.
const PAGE_COLUMNS: usize = 160;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gcad report hotel.gcadrun
  gcad report hotel.gcadrun --only parts --csv > parts.csv
  gcad report hotel.gcadrun --only clashes --clash '(log_eq (BLOCK SHOWER))' '(log_and ())'")]
pub(super) struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// Print JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print CSV: a single table as it is, or several as one list of figures
    #[arg(long)]
    csv: bool,
    /// Print these tables only
    #[arg(long, value_name = "TABLE", value_delimiter = ',', value_parser = sections())]
    only: Vec<Section>,
    /// List the overlaps of one Query's Primitives with another's; may be repeated
    #[arg(long, num_args = 2, value_names = ["QUERY", "QUERY"], value_parser = parse_query)]
    clash: Vec<Query>,
    /// Rule the tables with ASCII only [default: in a locale that is not UTF-8]
    #[arg(long)]
    ascii: bool,
}

fn sections() -> impl TypedValueParser<Value = Section> {
    let named = |name: String| {
        Section::NAMED
            .iter()
            .find(|known| known.0 == name)
            .map(|known| known.1)
            .ok_or("unknown table")
    };
    PossibleValuesParser::new(Section::NAMED.map(|known| known.0)).try_map(named)
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let run = arguments.subject.run()?;
    let goal = arguments.subject.goal(&run, arguments.subject.rank())?;
    let mut request = Request::default();
    request.sections = arguments.only;
    request.clashes =
        arguments.clash.chunks_exact(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
    let report = Report::new(&run.program, &goal, &request);
    for warning in report.warnings() {
        console::note(&format!("warning: {}", printable(warning)));
    }
    console::print(if arguments.json {
        format!("{}\n", report.to_json())
    } else if arguments.csv {
        report.to_csv()
    } else {
        let terminal = crossterm::terminal::size()
            .ok()
            .filter(|size| size.0 > 0 && std::io::stdout().is_terminal());
        report.to_text(
            terminal.map_or(PAGE_COLUMNS, |size| size.0.into()),
            arguments.ascii || !console::is_unicode(),
        )
    })?;
    Ok(Exit::Done)
}
