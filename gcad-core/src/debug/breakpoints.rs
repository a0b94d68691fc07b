//! The places and the events that a breakpoint can be set on, and reading them from text.

use std::path::Path;

use smol_str::SmolStr;

use super::Timeline;
use super::expression::read_term;
use crate::diagnostic::{closest, quoted};
use crate::program::Program;
use crate::source::{FileId, Span};
use crate::space::Query;
use crate::term::Term;
use crate::text::printable;

/// A reason to stop.
#[derive(Clone, Debug, PartialEq)]
pub enum Breakpoint {
    /// Before a reference or a goal that starts on this line of this file, counted from 1.
    Line(FileId, usize),
    /// On entering a Unit.
    Unit(SmolStr),
    /// After any disconfirmation, also one that `"at"` or a `G_REC` condition takes as an answer.
    Disconfirmation,
    /// After a step that changes the region of this Query.
    Region(Term),
}

impl Breakpoint {
    /// The breakpoint that a line stands for: on the reference or goal that it is part of, or else on its Unit.
    pub fn on_line(program: &Program, file: FileId, line: usize) -> Result<Breakpoint, String> {
        let whole = line_span(program, file, line).ok_or(format!("There is no line {line}"))?;
        let meets =
            |span: &Span| span.file == file && span.start < whole.end && whole.start < span.end;
        let references = program.definitions.iter().flat_map(|it| &it.references).map(|it| it.span);
        let stops = references.chain(program.goals.iter().map(|goal| goal.span));
        let latest = stops.filter(meets).max().and_then(|span| program.sources().locate(span));
        let unit = || program.definitions.iter().find(|definition| meets(&definition.span));
        (latest.map(|place| Breakpoint::Line(file, place.line)))
            .or_else(|| unit().map(|unit| Breakpoint::Unit(unit.name.text.clone())))
            .ok_or(format!("Nothing is executed on line {line}"))
    }

    /// The file and the line to mark in the source.
    pub fn line(&self, program: &Program) -> Option<(FileId, usize)> {
        match self {
            Breakpoint::Line(file, line) => Some((*file, *line)),
            Breakpoint::Unit(name) => {
                let span = program.definition_named(name)?.name.span;
                Some((span.file, program.sources().locate(span)?.line))
            }
            Breakpoint::Disconfirmation | Breakpoint::Region(_) => None,
        }
    }

    /// A phrase for people.
    pub fn describe(&self, program: &Program) -> String {
        match self {
            Breakpoint::Line(file, line) => {
                let name = program.sources().file(*file).and_then(|file| file.path().file_name());
                format!("{}:{line}", printable(&name.unwrap_or_default().to_string_lossy()))
            }
            Breakpoint::Unit(name) => format!("Unit {}", printable(name)),
            Breakpoint::Disconfirmation => "any disconfirmation".to_owned(),
            Breakpoint::Region(query) => {
                let english = Query::from_term(query).map(|query| query.in_english());
                format!("a change of where {}", english.unwrap_or_default())
            }
        }
    }
}

/// A line with its ending.
pub(super) fn line_span(program: &Program, file: FileId, line: usize) -> Option<Span> {
    let source = program.sources().file(file)?;
    let starts = source.line_starts();
    let end = starts.get(line).copied().unwrap_or(source.text().len());
    Some(Span::new(file, *starts.get(line.checked_sub(1)?)?, end))
}

impl Timeline {
    /// Reads `12`, `file.gcad:12`, a Unit's name, `fail`, a Query, or a symbol that holds a Query.
    /// A bare line is in `file`, and a symbol is of the Unit at `level` of the stack.
    pub fn read_breakpoint(
        &self,
        text: &str,
        file: FileId,
        level: usize,
    ) -> Result<Breakpoint, String> {
        let program = self.program();
        if let Ok(line) = text.parse() {
            return Breakpoint::on_line(program, file, line);
        } else if program.definition_named(text).is_some() {
            return Ok(Breakpoint::Unit(text.into()));
        } else if text == "fail" {
            return Ok(Breakpoint::Disconfirmation);
        } else if let Some((name, line)) = text.rsplit_once(':')
            && let Ok(line) = line.parse()
        {
            let files = program.sources().files();
            let file = files.iter().position(|file| file.path().ends_with(Path::new(name)));
            let file = file.ok_or(format!("The program has no file {}", quoted(name)))?;
            return Breakpoint::on_line(program, file as FileId, line);
        }
        let query = match read_term(text)? {
            Term::Text(name) => {
                let value =
                    self.trace.machine.look_up_outwards(level, &name).value().ok_or_else(|| {
                        let meant = closest(&name, self.unit_names());
                        let hint = meant.map(|meant| format!("; did you mean {}?", quoted(meant)));
                        format!("No Unit is named {}{}", quoted(&name), hint.unwrap_or_default())
                    })?;
                self.trace.machine.term(value)
            }
            term @ (Term::Int(_) | Term::Real(_) | Term::List(_)) => term,
        };
        Query::from_term(&query).map_err(|error| format!("Not a Query: {}", error.message))?;
        Ok(Breakpoint::Region(query))
    }

    /// The names of the program's definitions.
    pub fn unit_names(&self) -> impl Iterator<Item = &str> {
        self.program().definitions.iter().map(|definition| definition.name.text.as_str())
    }
}
