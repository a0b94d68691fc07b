//! `gcad report`.

use std::path::PathBuf;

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
  gcad report hotel.gcadrun --only parts --out parts.csv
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
    /// Write to a file, as CSV or JSON if it ends in .csv or .json. The CSV is marked as UTF-8, for Excel
    #[arg(long, short, value_name = "PATH")]
    out: Option<PathBuf>,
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
        Section::ALL
            .iter()
            .find(|&&(known, _)| known == name)
            .map(|&(_, section)| section)
            .ok_or("unknown table")
    };
    PossibleValuesParser::new(Section::ALL.iter().map(|&(name, _)| name)).try_map(named)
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
    super::export::warn(&run.program, &report.findings());
    let out = arguments.out.filter(|path| path.as_os_str() != "-");
    let ends_in = |wanted: &str| {
        let extension = out.as_ref().and_then(|path| path.extension());
        !arguments.json
            && !arguments.csv
            && extension.is_some_and(|it| it.eq_ignore_ascii_case(wanted))
    };
    let text = if arguments.json || ends_in("json") {
        format!("{}\n", report.to_json())
    } else if arguments.csv || ends_in("csv") {
        let csv = report.to_csv();
        // Without the mark Excel reads a file in the system's old code page. A pipe never gets it.
        let is_marked = out.is_some() || (!csv.is_ascii() && prints_to_new_file());
        if is_marked { format!("\u{feff}{csv}") } else { csv }
    } else {
        let terminal = console::terminal_size().filter(|_| out.is_none());
        report.to_text(
            terminal.map_or(PAGE_COLUMNS, |(columns, _)| columns),
            arguments.ascii || !crate::locale::is_unicode(),
        )
    };
    match out {
        Some(path) => {
            gcad_core::export::save(&path, text.as_bytes()).map_err(Failure::usage)?;
            console::note(&printable(&format!("Wrote {}", path.display())));
        }
        None => console::print(text)?,
    }
    Ok(Exit::Done)
}

/// Whether standard output is the start of a file.
fn prints_to_new_file() -> bool {
    #[cfg(unix)]
    let output = std::os::fd::AsFd::as_fd(&std::io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let output = std::os::windows::io::AsHandle::as_handle(&std::io::stdout()).try_clone_to_owned();
    output
        .and_then(|output| std::fs::File::from(output).metadata())
        .is_ok_and(|it| it.is_file() && it.len() == 0)
}
