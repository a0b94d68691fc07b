//! `gcad export`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gcad_core::diagnostic::Diagnostic;
use gcad_core::drawing::{Drawing, Paper, TradeOff};
use gcad_core::export::{self, Content, Format, Options};
use gcad_core::graph::Topic;
use gcad_core::program::Program;
use gcad_core::search::{Run, Solution};
use gcad_core::source::Disk;
use gcad_core::store;
use gcad_core::text::{grouped, printable};

use super::{Exit, Failure, console, diagnostics, saved};
use crate::paths::is_source;

mod solid;
pub(super) mod subject;

use subject::Subject;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gcad export hotel.gcadrun --out plan.svg
  gcad export hotel.gcadrun --solution 3 --out plan.dxf
  gcad export hotel.gcadrun --scale 1:100 --paper A3 --out plan.pdf
  gcad export hotel.gcadrun --all --out solutions.png
  gcad export hotel.gcad --format txt --out -
  gcad export hotel.gcad --graph JOIN --out join.svg
  gcad export hotel.gcadrun --out hotel.ifc
  gcad export hotel.gcadrun --view perspective --cut 150 --out view.png
  gcad export shapes.gcad --solid Stair --set n=14 --out stair.glb")]
pub(super) struct Arguments {
    #[command(flatten)]
    subject: Subject,
    /// The file to write, in the format of its extension; `-` is standard output
    #[arg(long, short, value_name = "PATH")]
    out: PathBuf,
    /// The format, whatever the extension says
    #[arg(long, short, ignore_case = true, value_parser = formats())]
    format: Option<Format>,
    /// Draw all kept solutions on one page (svg, png or dxf), or as a booklet (pdf)
    #[arg(long, visible_alias = "contact-sheet", conflicts_with = "solution")]
    all: bool,
    /// Draw the plan to this scale, such as 1:50 [default for pdf: the largest usual one that fits]
    #[arg(long, value_name = "1:N", value_parser = scale)]
    scale: Option<f64>,
    /// Draw the plan on this paper [default for pdf: A3, or a larger one if that is needed]
    #[arg(long, ignore_case = true, value_parser = papers())]
    paper: Option<Paper>,
    /// The pixels of a PNG, or the columns of a text plan or graph
    #[arg(long, value_name = "SIZE", value_parser = clap::value_parser!(u32).range(10..=100_000))]
    width: Option<u32>,
    /// Draw a text plan with ASCII only
    #[arg(long)]
    ascii: bool,
    /// Show the space that is kept free
    #[arg(long)]
    clearances: bool,
    /// Draw a Unit Definition as cells and wires, or a brief as bubbles (svg, png or txt) [default: the last goal's]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["all", "goal", "scale", "paper", "ascii", "clearances", "model"])]
    graph: Option<Option<String>>,
    #[command(flatten)]
    model: solid::Options,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|&(name, _)| name))
        .try_map(|name| Format::named(&name).ok_or("unknown format"))
}

fn papers() -> impl TypedValueParser<Value = Paper> {
    PossibleValuesParser::new(Paper::ALL.iter().map(|paper| paper.name()))
        .try_map(|name| Paper::named(&name).ok_or("unknown paper"))
}

/// Reads `1:50`, `1/50` or `50`.
fn scale(text: &str) -> Result<f64, String> {
    let (drawn, real) = text.split_once([':', '/']).unwrap_or(("1", text));
    let number =
        |text: &str| text.trim().parse::<f64>().ok().filter(|it| it.is_normal() && *it > 0.0);
    number(real)
        .zip(number(drawn))
        .map(|(real, drawn)| real / drawn)
        .ok_or_else(|| "expected a scale such as 1:50".to_owned())
}

/// Shows what is wrong with a design at its source lines.
pub(super) fn warn(program: &Program, findings: &[Diagnostic]) {
    if !findings.is_empty() {
        let colour = console::wants_colour(&std::io::stderr());
        console::note(crate::diagnostics::render(program.sources(), findings, colour).trim_end());
    }
}

pub(super) fn run(arguments: Arguments) -> Result<Exit, Failure> {
    let format = arguments.format()?;
    let Arguments { model, subject, .. } = &arguments;
    if let Some(name) = &arguments.graph {
        return arguments.graph(name.as_deref(), format);
    }
    if arguments.all && model.wants_building(format) {
        return Err(Failure::usage("--all draws plans, not models or views of them"));
    }
    if model.wants_building(format) && (arguments.scale.is_some() || arguments.paper.is_some()) {
        return Err(Failure::usage(
            "--scale and --paper are for plans, not models or views of them",
        ));
    }
    // `--set` is for a solid's parameters or a program's constants, and only the program can tell which.
    let file = &subject.file;
    if is_source(file) {
        let unset =
            Program::load(file, &Disk).map_err(|error| diagnostics::unreadable(file, &error))?;
        if model.wants_solid(&unset) {
            return arguments.solid(&diagnostics::load_checked(file)?, format);
        }
    } else if model.names_solid() {
        return arguments.solid(&store::load(file)?.program, format);
    }
    arguments.solution(&subject.run()?, format)
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.width = self.width;
        options.ascii = self.ascii;
        options.clearances = self.clearances;
        options.scale = self.scale;
        options.paper = self.paper;
        options
    }

    fn solution(&self, run: &Run, format: Format) -> Result<Exit, Failure> {
        let mut options = self.options();
        let goal = self.subject.goal(run, self.subject.rank())?;
        let drawing = Drawing::new(&run.program, &goal);
        warn(&run.program, &drawing.findings(&goal));
        for caution in export::cautions(&drawing, format, &options) {
            console::note(&format!("warning: {}", printable(&caution)));
        }
        if self.model.wants_building(format) {
            let view = self.model.view(format, solid::BUILDING_TILT)?;
            let building = Content::Building { drawing: &drawing, view: view.as_ref() };
            return self.write(&run.program, building, format, &options);
        }
        if self.all {
            options.trade_off = trade_off(run);
            let design =
                |rank| (caption(run, rank), self.subject.goal(run, rank).unwrap_or_default());
            let designs = (0..run.solutions.len()).map(|index| design(index + 1));
            let sheet = export::contact_sheet(&run.program, designs, format, &options);
            return self.deliver(&sheet.map_err(Failure::usage)?);
        }
        options.caption = format!("Solution {}", caption(run, self.subject.rank()));
        self.write(&run.program, Content::Design(&goal), format, &options)
    }

    fn solid(&self, program: &Program, format: Format) -> Result<Exit, Failure> {
        let name = self.model.solid_name(program)?;
        let settings = solid::settings(&self.subject.constants.assignments)?;
        let view = self.model.view(format, solid::SOLID_TILT)?;
        let solid = Content::Solid { name: &name, settings: &settings, view: view.as_ref() };
        self.write(program, solid, format, &self.options())
    }

    /// Only a brief is searched, and one that has no plan is drawn all the same, to show why.
    fn graph(&self, name: Option<&str>, format: Format) -> Result<Exit, Failure> {
        let (program, saved_run) = self.subject.open()?;
        let topic = Topic::named(&program, name).map_err(Failure::usage)?;
        let run = topic
            .shows_a_plan()
            .then(|| saved_run.unwrap_or_else(|| self.subject.search(&program)));
        if let Some(run) = run.as_ref().filter(|run| !run.solutions.is_empty()) {
            saved::solution(run, self.subject.rank())?;
        }
        let run = run.as_ref().map(|run| (run, self.subject.rank().saturating_sub(1)));
        self.write(&program, Content::Graph { topic: &topic, run }, format, &self.options())
    }

    fn write(
        &self,
        program: &Program,
        content: Content<'_>,
        format: Format,
        options: &Options,
    ) -> Result<Exit, Failure> {
        match export::file(program, content, format, options) {
            Ok(file) => {
                file.note.iter().for_each(|note| console::note(note));
                self.deliver(&file.bytes)
            }
            Err(export::Error::Program(error)) => {
                warn(program, &[*error]);
                Err(Failure { exit: Exit::BrokenProgram, message: String::new() })
            }
            Err(error) => Err(Failure::usage(error)),
        }
    }

    fn is_piped(&self) -> bool {
        self.out == Path::new("-")
    }

    /// It is settled first, so that a slip costs no search.
    fn format(&self) -> Result<Format, Failure> {
        match self.format {
            Some(format)
                if self.is_piped() && format.is_binary() && std::io::stdout().is_terminal() =>
            {
                Err(Failure::usage(
                    "this format would garble the terminal; redirect the output, or name a file",
                ))
            }
            Some(format) => Ok(format),
            None if self.is_piped() => {
                Err(Failure::usage("`--out -` needs a format, such as `--format svg`"))
            }
            None => Format::of_path(&self.out).map_err(Failure::usage),
        }
    }

    fn deliver(&self, bytes: &[u8]) -> Result<Exit, Failure> {
        if self.is_piped() {
            console::print(bytes)?;
        } else {
            export::save(&self.out, bytes).map_err(Failure::usage)?;
            console::note(&printable(&format!("Wrote {}", self.out.display())));
        }
        Ok(Exit::Done)
    }
}

/// The solutions by their first two objectives, if the program has as many.
fn trade_off(run: &Run) -> Option<TradeOff> {
    let objectives = run.objectives();
    let names = objectives.first_chunk::<2>()?.each_ref().map(|objective| objective.name.clone());
    let plotted = |(solution, front): (&Arc<Solution>, usize)| {
        let [x, y] = solution.objectives().first_chunk().copied().unwrap_or([f64::NAN; 2]);
        ((x, y), front == 1)
    };
    Some(TradeOff {
        names,
        solutions: run.solutions.iter().zip(run.fronts()).map(plotted).collect(),
    })
}

/// Such as `3 of 20, objective 2.71503`.
fn caption(run: &Run, rank: usize) -> String {
    let named = run.objectives().into_iter().zip(run.solutions[rank - 1].objectives());
    let named: String = named
        .map(|(objective, value)| format!(", {} {}", objective.name, grouped(value)))
        .collect();
    let objective = run.solutions[rank - 1]
        .objective()
        .map(|objective| format!(", objective {}", grouped(objective)));
    let figures = if named.is_empty() { objective.unwrap_or_default() } else { named };
    format!("{rank} of {}{figures}", run.solutions.len())
}
