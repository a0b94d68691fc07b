//! Choosing what to draw: by name, or by a place in the source.

use super::bubbles::Bubbles;
use super::figure::Figure;
use super::stack;
use crate::diagnostic::quoted;
use crate::plan::Brief;
use crate::program::Program;
use crate::search::Run;
use crate::source::Span;
use crate::text::{printable, shortened};

/// The characters of the list of names in an error.
const LONGEST_LIST: usize = 300;

/// What a graph can be drawn of.
#[derive(Clone, Debug)]
pub struct Topic(Drawn);

#[derive(Clone, Debug)]
enum Drawn {
    /// By its position among the program's definitions.
    Unit(usize),
    Brief(Box<Brief>),
}

impl Topic {
    /// The Unit Definition or the brief with this name, or else that of the last goal.
    pub fn named(program: &Program, name: Option<&str>) -> Result<Topic, String> {
        let found = match name.map(crate::syntax::composed) {
            Some(name) => Topic::unit(program, &name).or_else(|| {
                let briefs = Brief::all(program).into_iter();
                briefs.filter(|brief| brief.name() == name).map(Topic::brief).next()
            }),
            None => Topic::last_goal(program),
        };
        found.ok_or_else(|| {
            let briefs = Brief::all(program);
            // The main file's come first, since the list may be cut short.
            let mut units: Vec<_> = program.written().map(|it| &it.name).collect();
            units.sort_by_key(|name| name.span);
            let units = units.into_iter().map(|name| name.text.as_str());
            let names: Vec<&str> = briefs.iter().map(Brief::name).chain(units).collect();
            let list = shortened(&printable(&names.join(", ")), LONGEST_LIST);
            match name {
                _ if names.is_empty() => "there is no Unit Definition or brief to draw".to_owned(),
                Some(name) => {
                    format!("there is no Unit or brief {}: there are {list}", quoted(name))
                }
                None => format!("this file has no goal, so name the Unit to draw: {list}"),
            }
        })
    }

    /// The definition, the brief or the goal's Unit at a place. Between forms it is the last goal's,
    /// and in a library the nearest definition of that file.
    pub fn at(program: &Program, place: Span) -> Option<Topic> {
        let definitions = || program.definitions.iter().enumerate().filter(|(_, it)| !it.is_helper);
        let around = definitions().find(|(_, definition)| definition.span.covers(place));
        let goal = || program.goals.iter().find(|goal| goal.span.covers(place));
        let brief = || {
            let (_, form) = program.plans.iter().find(|(_, form)| form.span.covers(place))?;
            Brief::all(program).into_iter().find(|brief| form.span.covers(brief.span))
        };
        let nearest = || {
            let own = definitions().filter(|(_, definition)| definition.span.file == place.file);
            own.min_by_key(|(_, definition)| definition.span.start.abs_diff(place.start))
        };
        let of_position = |(position, _)| Topic(Drawn::Unit(position));
        (around.map(of_position))
            .or_else(|| Topic::unit(program, &goal()?.as_written().0.text))
            .or_else(|| brief().map(Topic::brief))
            .or_else(|| Topic::last_goal(program).filter(|_| place.file == 0))
            .or_else(|| nearest().map(of_position))
    }

    fn unit(program: &Program, name: &str) -> Option<Topic> {
        let position = *program.by_name.get(name)?;
        (!program.definitions[position].is_helper).then_some(Topic(Drawn::Unit(position)))
    }

    fn brief(brief: Brief) -> Topic {
        Topic(Drawn::Brief(Box::new(brief)))
    }

    fn last_goal(program: &Program) -> Option<Topic> {
        match program.plans.last() {
            Some(&(goals_before, _)) if goals_before == program.goals.len() => {
                Brief::all(program).pop().map(Topic::brief)
            }
            Some(_) | None => Topic::unit(program, &program.goals.last()?.as_written().0.text),
        }
    }

    /// Whether a search adds to its graph, as it does to a brief's.
    pub fn shows_a_plan(&self) -> bool {
        matches!(self.0, Drawn::Brief(_))
    }

    /// Its graph. A Unit's fits in `width` columns. A brief's shows the solution of a run that has
    /// this position, or what the run found instead of one.
    pub fn figure(&self, program: &Program, run: Option<(&Run, usize)>, width: i32) -> Figure {
        match (&self.0, run) {
            (Drawn::Unit(position), _) => {
                stack::at_rest(program, program.definitions[*position].as_written(), width)
            }
            (Drawn::Brief(brief), None) => Bubbles::new(program, brief, None).page(),
            (Drawn::Brief(brief), Some((run, position))) => {
                Bubbles::of_run(run, brief, run.solutions.get(position).map(|it| &**it)).page()
            }
        }
    }
}
