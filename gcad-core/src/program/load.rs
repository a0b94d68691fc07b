//! Following includes, and sorting each file's forms by kind.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Form, Include, KEYWORDS, Name, Program, StandardBody, forms};
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::limits;
use crate::source::{Encoding, FileId, Files, MemoryFiles, Span};
use crate::syntax::{self, Node};
use crate::text::printable;

impl Program {
    /// Reads a file and its includes. Only an unreadable main file fails; every other fault becomes a diagnostic.
    pub fn load(path: &Path, files: &dyn Files) -> io::Result<Program> {
        Ok(Loader::run(path, files.read_encoded(path)?, files))
    }

    /// A program whose main file has been read already. Its includes are relative to `path`.
    pub fn from_main(path: &Path, main: (Arc<str>, Encoding), files: &dyn Files) -> Program {
        Loader::run(path, main, files)
    }

    /// A program of one file, named `main.gcad`.
    pub fn from_text(text: &str) -> Program {
        Loader::run(Path::new("main.gcad"), (text.into(), Encoding::UTF_8), &MemoryFiles::default())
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
    fn run(path: &Path, text: (Arc<str>, Encoding), files: &dyn Files) -> Program {
        let mut loader =
            Loader { files, program: Program::default(), identities: Vec::new(), open: Vec::new() };
        loader.open_file(path.to_owned(), files.identity(path), text);
        while let Some((file, next)) = loader.open.last_mut() {
            match loader.program.trees[*file as usize].forms.get(*next).cloned() {
                Some(_) if loader.program.errors.len() > MOST_DIAGNOSTICS => {
                    loader.program.has_gaps = true;
                    break;
                }
                Some(form) => {
                    *next += 1;
                    loader.form(&form);
                }
                None => drop(loader.open.pop()),
            }
        }
        loader.program
    }

    fn open_file(
        &mut self,
        path: PathBuf,
        identity: PathBuf,
        (text, encoding): (Arc<str>, Encoding),
    ) -> FileId {
        let file = self.program.sources.add(path, text.clone());
        let tree = syntax::parse(file, &text);
        self.program.errors.extend(tree.errors.iter().cloned());
        if encoding.is_guessed() {
            self.program.errors.extend(guessed_encoding(file, &text, &tree.comments));
        }
        self.program.has_gaps |= tree.cut_short;
        self.program.trees.push(tree);
        self.identities.push(identity);
        self.open.push((file, 0));
        file
    }

    fn form(&mut self, form: &Node) {
        let rest = form.items().get(1..).unwrap_or_default();
        let errors = match Form::of(form) {
            Form::Definition => return self.definition(form),
            Form::ProblemList => return self.problem_list(form.items()),
            Form::Goal => return self.goal(form, rest),
            Form::StandardUnit => forms::standard_object(form)
                .map(|unit| self.program.standard_units.push(unit))
                .err(),
            Form::Include => {
                self.include(form, rest).inspect_err(|_| self.program.has_gaps = true).err()
            }
            Form::Drawing => {
                self.program.drawings.push(form.clone());
                None
            }
            Form::Plan => {
                self.program.plans.push((self.program.goals.len(), form.clone()));
                None
            }
            Form::Solid => {
                self.program.solids.push(form.clone());
                None
            }
            Form::Unknown => return self.unknown(form),
        };
        self.report(form.span, errors);
    }

    /// Notes the errors in one form, unless they follow from a syntax error. Says whether one is inside it.
    fn report(&mut self, form: Span, errors: impl IntoIterator<Item = Diagnostic>) -> bool {
        let doubts = &self.program.trees[form.file as usize].doubts;
        let damaged = doubts.iter().any(|&(place, _)| form.touches(place));
        if damaged {
            self.program.damaged.push(form);
        } else if !doubts.iter().any(|&(_, region)| form.touches(region))
            && self.program.errors.len() <= MOST_DIAGNOSTICS
        {
            self.program.errors.extend(errors);
        }
        damaged
    }

    fn unknown(&mut self, form: &Node) {
        let word = form.head().map(|_| form.descend(&[0]));
        let span = word.unwrap_or(form).span;
        // Stray words on one line, such as a comment that lacks its `;`, are one mistake.
        if let Some(last) =
            self.program.errors.last_mut().filter(|last| last.code == "unknown-form")
            && last.span.file == span.file
            && !self
                .program
                .sources
                .text(Span { start: last.span.end, ..span.before() })
                .contains(['\n', '\r'])
        {
            last.span.end = span.end;
            return;
        }
        let hint = match form.as_list() {
            Some(_) => {
                "expected a Unit Definition, or a list that starts with evolve, unit, include, drawing, plan or solid"
            }
            None => "every form is a list in parentheses, and a comment starts with `;`",
        };
        let error =
            Diagnostic::error("unknown-form", span, "this is not a form that a file can hold")
                .with_hint(hint);
        let error = error.with_spelling(form.head().unwrap_or_default(), KEYWORDS);
        self.program.has_gaps |= !error.fixes.is_empty();
        self.report(form.span, [error]);
    }

    fn problem_list(&mut self, parts: &[Node]) {
        let [world, goals, definitions, ..] = parts else { return };
        let error = match forms::standard_object(world).map(|object| object.body) {
            _ if world.items().is_empty() => None,
            Ok(StandardBody::Unit(children)) => {
                self.program.standard_units.extend(children);
                None
            }
            Ok(_) => {
                Some(Diagnostic::error("bad-standard-unit", world.span, "the World must be a Unit"))
            }
            Err(error) => Some(error),
        };
        self.report(world.span, error);
        for goal in self.elements(goals, "a list of goals") {
            self.goal(goal, goal.items());
        }
        for definition in self.elements(definitions, "a list of Unit Definitions") {
            self.definition(definition);
        }
    }

    fn elements<'n>(&mut self, node: &'n Node, wanted: &str) -> &'n [Node] {
        let stray = node.items().iter().find(|item| item.as_list().is_none());
        forms::list(stray.unwrap_or(node), "bad-problem-list", wanted).unwrap_or_else(|error| {
            self.program.has_gaps = true;
            self.report(node.span, [error]);
            &[]
        })
    }

    fn goal(&mut self, form: &Node, parts: &[Node]) {
        let error = forms::goal(form, parts).map(|goal| self.program.goals.push(goal)).err();
        self.report(form.span, error);
    }

    fn definition(&mut self, form: &Node) {
        let mut errors = Vec::new();
        let definition = forms::definition(form, &mut errors);
        if let [error] = errors.as_mut_slice()
            && let Some(late) = syntax::outdented(
                self.program.sources.files()[form.span.file as usize].text(),
                form,
            )
            && error.span.covers(late)
        {
            *error =
                error.clone().with_label(late, "by its indentation, a `)` belongs before this");
        }
        let damaged = self.report(form.span, errors);
        if let Some(mut definition) = definition {
            definition.damaged |= damaged;
            let index = self.program.definitions.len();
            self.program.by_name.entry(definition.name.text.clone()).or_insert(index);
            self.program.definitions.push(definition);
        }
    }

    fn include(&mut self, form: &Node, parts: &[Node]) -> Result<(), Diagnostic> {
        let [path] = parts else {
            return Err(Diagnostic::error("bad-include", form.span, "expected (include \"path\")"));
        };
        let path = forms::name(path, "bad-include", "a path in quotes")?;
        let file = self.follow(&path);
        self.program.includes.push(Include { path, file: file.as_ref().ok().copied() });
        file.map(drop)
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
        let so_far: usize = self.program.sources.files().iter().map(|file| file.text().len()).sum();
        match self.files.read_encoded(&path) {
            Ok((text, _)) if so_far + text.len() > limits::FILE_BYTES => {
                let most = limits::FILE_BYTES >> 20;
                let message =
                    format!("with \"{shown}\" the program is over the limit of {most} MiB");
                Err(Diagnostic::error("too-large", name.span, message))
            }
            Ok(text) => Ok(self.open_file(path, identity, text)),
            Err(cause) => Err(Diagnostic::error(
                "unreadable-include",
                name.span,
                format!("cannot read \"{shown}\": {cause}"),
            )),
        }
    }
}

/// Points at the first character that another code page would read differently, in code rather than a comment.
fn guessed_encoding(file: FileId, text: &str, comments: &[Span]) -> Option<Diagnostic> {
    let mut doubtful = (text.char_indices().filter(|(_, c)| !c.is_ascii()))
        .map(|(at, c)| (c, Span::new(file, at, at + c.len_utf8())));
    let in_code = |(_, span): &(char, Span)| {
        let next = comments.partition_point(|comment| comment.end < span.end);
        comments.get(next).is_none_or(|comment| !comment.covers(*span))
    };
    let (c, span) = doubtful.clone().find(in_code).or_else(|| doubtful.next())?;
    let shown = printable(&text[span.range()]);
    let message = format!(
        "the file is not UTF-8, so it was read as Windows-1252, where this is `{shown}` (U+{:04X})",
        u32::from(c)
    );
    Some(Diagnostic::warning("guessed-encoding", span, message).with_hint("save the file as UTF-8"))
}
