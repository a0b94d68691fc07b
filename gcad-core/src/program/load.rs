//! Following includes, and sorting each file's forms by kind.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Include, Kind, Name, Program, forms};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{FileId, Files, MemoryFiles};
use crate::syntax::{self, Node};
use crate::text::printable;

impl Program {
    /// Reads a file and its includes. Only an unreadable main file fails; every other fault becomes a diagnostic.
    pub fn load(path: &Path, files: &dyn Files) -> io::Result<Program> {
        Ok(Loader::run(path, files.read(path)?, files))
    }

    /// A program of one file, named `main.gcad`.
    pub fn from_text(text: &str) -> Program {
        Loader::run(Path::new("main.gcad"), text.into(), &MemoryFiles::default())
    }
}

struct Loader<'a> {
    files: &'a dyn Files,
    program: Program,
    identities: Vec<PathBuf>,
    /// The files being read, outermost first, each with its next form.
    open: Vec<(FileId, usize)>,
}

impl Loader<'_> {
    fn run(path: &Path, text: Arc<str>, files: &dyn Files) -> Program {
        let mut loader =
            Loader { files, program: Program::default(), identities: Vec::new(), open: Vec::new() };
        loader.open_file(path.to_owned(), files.identity(path), text);
        while let Some((file, next)) = loader.open.last_mut() {
            match loader.program.trees[*file as usize].forms.get(*next).cloned() {
                Some(form) => {
                    *next += 1;
                    loader.form(&form);
                }
                None => drop(loader.open.pop()),
            }
        }
        loader.program
    }

    fn open_file(&mut self, path: PathBuf, identity: PathBuf, text: Arc<str>) -> FileId {
        let file = self.program.sources.add(path, text.clone());
        let tree = syntax::parse(file, &text);
        self.program.errors.extend(tree.errors.iter().cloned());
        self.program.trees.push(tree);
        self.identities.push(identity);
        self.open.push((file, 0));
        file
    }

    fn form(&mut self, form: &Node) {
        match form.as_list().unwrap_or_default() {
            // A Unit may be named like any keyword, so its shape is tried first.
            [name, body] if name.as_text().is_some() && forms::is_definition_body(body) => self.definition(form),
            [head, ..] if Kind::of(head) == Some(Kind::Unit) => self.standard_unit(form),
            [world, goals, definitions, ..] if world.as_list().is_some() => self.problem_list(world, goals, definitions),
            [head, rest @ ..] if head.as_text().is_some() => match (head.as_text(), rest) {
                (Some("evolve"), _) => self.goal(form, rest),
                (Some("include"), _) => self.include(form, rest),
                (Some("drawing"), _) => self.program.drawings.push(form.clone()),
                (Some("plan"), _) => self.program.plans.push((self.program.goals.len(), form.clone())),
                (Some("solid"), _) => self.program.solids.push(form.clone()),
                _ => self.definition(form),
            },
            _ => self.program.errors.push(
                Diagnostic::error("unknown-form", form.span, "this is not a form that a file can hold")
                    .with_hint("expected a Unit Definition, or a list that starts with evolve, unit, include, drawing, plan or solid"),
            ),
        }
    }

    fn problem_list(&mut self, world: &Node, goals: &Node, definitions: &Node) {
        match world.as_list() {
            Some([]) => {}
            _ => match forms::standard_object(world) {
                Ok(super::StandardObject { body: super::StandardBody::Unit(children), .. }) => {
                    self.program.standard_units.extend(children)
                }
                Ok(_) => self.program.errors.push(Diagnostic::error(
                    "bad-standard-unit",
                    world.span,
                    "the World must be a Unit",
                )),
                Err(error) => self.program.errors.push(error),
            },
        }
        for goal in self.elements(goals, "a list of goals") {
            self.goal(goal, goal.as_list().unwrap_or_default());
        }
        for definition in self.elements(definitions, "a list of Unit Definitions") {
            self.definition(definition);
        }
    }

    fn elements<'n>(&mut self, node: &'n Node, wanted: &str) -> &'n [Node] {
        forms::list(node, "bad-problem-list", wanted).unwrap_or_else(|error| {
            self.program.errors.push(error);
            &[]
        })
    }

    fn standard_unit(&mut self, form: &Node) {
        match forms::standard_object(form) {
            Ok(unit) => self.program.standard_units.push(unit),
            Err(error) => self.program.errors.push(error),
        }
    }

    fn goal(&mut self, form: &Node, parts: &[Node]) {
        match forms::goal(form, parts) {
            Ok(goal) => self.program.goals.push(goal),
            Err(error) => self.program.errors.push(error),
        }
    }

    fn definition(&mut self, form: &Node) {
        match forms::definition(form) {
            Ok(definition) => {
                self.program
                    .by_name
                    .entry(definition.name.text.clone())
                    .or_insert(self.program.definitions.len());
                self.program.definitions.push(definition);
            }
            Err(error) => self.program.errors.push(error),
        }
    }

    fn include(&mut self, form: &Node, parts: &[Node]) {
        let path = match parts {
            [path] => forms::name(path, "bad-include", "a path in quotes"),
            _ => Err(Diagnostic::error("bad-include", form.span, "expected (include \"path\")")),
        };
        match path {
            Ok(path) => {
                let file = self.follow(&path).map_err(|error| self.program.errors.push(error)).ok();
                self.program.includes.push(Include { path, file });
            }
            Err(error) => self.program.errors.push(error),
        }
    }

    fn follow(&mut self, name: &Name) -> Result<FileId, Diagnostic> {
        let includer = self.program.sources.files()[name.span.file as usize].path();
        let path = includer.parent().unwrap_or(Path::new("")).join(name.text.as_str());
        let identity = self.files.identity(&path);
        let shown = printable(&name.text);
        if let Some(known) = self.identities.iter().position(|other| *other == identity) {
            if self.open.iter().any(|&(file, _)| file as usize == known) {
                return Err(Diagnostic::error(
                    "include-cycle",
                    name.span,
                    format!("\"{shown}\" ends up including itself"),
                ));
            }
            return Ok(known as FileId);
        }
        if self.identities.len() == limits::FILES {
            return Err(Diagnostic::error(
                "too-many-files",
                name.span,
                format!("the program is over the limit of {} files", limits::FILES),
            ));
        }
        match self.files.read(&path) {
            Ok(text) => Ok(self.open_file(path, identity, text)),
            Err(cause) => Err(Diagnostic::error(
                "unreadable-include",
                name.span,
                format!("cannot read \"{shown}\": {cause}"),
            )),
        }
    }
}
