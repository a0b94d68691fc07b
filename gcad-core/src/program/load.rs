//! Following includes, and sorting each file's forms by kind.
//!
//! Loading has four steps. Every file is parsed, depth first and once each, however often it is
//! included. The constants are then worked out, after any overrides. Each form is read into its
//! typed view. Last, `lower` rewrites the second edition as plain references.
//!
//! No step stops at an error, so there is always a program to check and to edit. An error that may
//! only follow from a syntax error is not reported.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::expect;
use super::{Form, Include, KEYWORDS, Name, Overrides, Program, StandardBody, forms, lower};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::limits::MOST_DIAGNOSTICS;
use crate::source::{Encoding, FileId, Files, MemoryFiles, OVERRIDES_PATH, Span, StrayByte};
use crate::syntax::{self, Edition, Node};
use crate::text::printable;

impl Program {
    /// Reads a file and its includes. Only an unreadable main file fails; every other fault becomes a diagnostic.
    pub fn load(path: &Path, files: &dyn Files) -> io::Result<Program> {
        Ok(Program::from_main(path, files.read_encoded(path)?, files))
    }

    /// Reads a program, with other values for some of its constants.
    pub fn load_with(path: &Path, files: &dyn Files, overrides: &Overrides) -> io::Result<Program> {
        Ok(Loader::run(path, files.read_encoded(path)?, files, overrides.source.clone()))
    }

    /// A program whose main file has been read already. Its includes are relative to `path`.
    pub fn from_main(path: &Path, main: (Arc<str>, Encoding), files: &dyn Files) -> Program {
        Loader::run(path, main, files, files.recorded_overrides())
    }

    /// A program of one file, named `main.gcad`.
    pub fn from_text(text: &str) -> Program {
        Program::from_main(
            Path::new("main.gcad"),
            (text.into(), Encoding::UTF_8),
            &MemoryFiles::default(),
        )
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
    fn run(
        path: &Path,
        text: (Arc<str>, Encoding),
        files: &dyn Files,
        overrides: Option<Arc<str>>,
    ) -> Program {
        let mut loader =
            Loader { files, program: Program::default(), identities: Vec::new(), open: Vec::new() };
        loader.open_file(path.to_owned(), files.identity(path), text);
        // A constant may be used before it is defined, and in another file, so those come first.
        let forms = loader.follow_includes();
        if let Some(overrides) = overrides {
            loader.overrides(overrides);
        }
        for (form, error) in loader.program.constants.resolve() {
            loader.report(form, [error]);
        }
        for form in &forms {
            if !loader.has_too_many_errors() {
                loader.form(form);
            }
        }
        lower::lower(&mut loader.program);
        loader.program
    }

    fn has_too_many_errors(&mut self) -> bool {
        let is_over_limit = self.program.errors.len() > MOST_DIAGNOSTICS;
        self.program.has_gaps |= is_over_limit;
        is_over_limit
    }

    /// Reads every file and notes its constants. Gives all forms, each include followed by its file's.
    fn follow_includes(&mut self) -> Vec<Node> {
        let mut forms = Vec::new();
        while let Some((file, next)) = self.open.last_mut() {
            let Some(form) = self.program.trees[*file as usize].forms.get(*next).cloned() else {
                self.open.pop();
                continue;
            };
            *next += 1;
            if self.has_too_many_errors() {
                break;
            }
            let error = match Form::of(&form) {
                Form::Include => self.include(&form).err(),
                Form::Constant => constant(&form)
                    .and_then(|(name, value)| {
                        self.program.constants.declare(form.span, name, value)
                    })
                    .err(),
                Form::Definition
                | Form::StandardUnit
                | Form::ProblemList
                | Form::Goal
                | Form::Drawing
                | Form::Plan
                | Form::Solid
                | Form::Edition
                | Form::Objectives
                | Form::Unknown => None,
            };
            if let Some(error) = error {
                self.program.has_gaps |= error.code != "duplicate-constant";
                self.report(form.span, [error]);
            }
            forms.push(form);
        }
        forms
    }

    fn overrides(&mut self, text: Arc<str>) {
        let path = PathBuf::from(OVERRIDES_PATH);
        let file = self.open_file(path.clone(), path, (text, Encoding::UTF_8));
        for form in self.program.trees[file as usize].forms.clone() {
            let set = constant(&form)
                .and_then(|(name, value)| self.program.constants.replace(&name, value));
            self.report(form.span, set.err().filter(|_| !self.program.has_gaps));
        }
    }

    fn edition(&self, form: &Node) -> Edition {
        self.program.trees[form.span.file as usize].edition
    }

    /// A term with a value for each brace, where those are needed before a run. `None` after an error.
    fn folded(&mut self, node: &Node) -> Option<Node> {
        if self.edition(node) == Edition::First {
            return Some(node.clone());
        }
        let folded = self.program.constants.fold(node, &|_| false);
        folded
            .map_err(|error| {
                self.program.has_gaps = true;
                self.report(node.span, error)
            })
            .ok()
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
        self.program.errors.extend(encoding.stray_byte().map(|stray| stray_byte(file, stray)));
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
        match Form::of(form) {
            Form::Definition => self.definition(form),
            Form::ProblemList => self.problem_list(form.items()),
            Form::Goal => self.goal(form, &form.items()[1..]),
            Form::StandardUnit => match self.folded(form).as_ref().map(forms::standard_object) {
                Some(Ok(unit)) => self.program.standard_units.push(unit),
                Some(Err(error)) => drop(self.report(form.span, [error])),
                None => {}
            },
            Form::Drawing => {
                let drawing = self.folded(form);
                self.program.drawings.extend(drawing);
            }
            Form::Plan => {
                let plan = self.folded(form).map(|plan| (self.program.goals.len(), plan));
                self.program.plans.extend(plan);
            }
            Form::Solid => {
                let solid = self.folded(form);
                self.program.solids.extend(solid);
            }
            Form::Objectives => self.program.objectives.push(form.clone()),
            Form::Edition => drop(self.report(form.span, bad_edition(form, self.edition(form)))),
            Form::Include | Form::Constant => {}
            Form::Unknown => self.unknown(form),
        }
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
                "expected a Unit Definition, or a list that starts with evolve, unit, include, const, edition, objectives, drawing, plan or solid"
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
        let Some(world) = &self.folded(world) else { return };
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
        expect::list(stray.unwrap_or(node), "bad-problem-list", wanted).unwrap_or_else(|error| {
            self.program.has_gaps = true;
            self.report(node.span, [error]);
            &[]
        })
    }

    fn goal(&mut self, form: &Node, parts: &[Node]) {
        // The values may wait for the run, but the map and the Unit cannot.
        let (fixed, values) = parts.split_at(parts.len().saturating_sub(1));
        let fixed: Option<Vec<Node>> = fixed.iter().map(|part| self.folded(part)).collect();
        let Some(parts) = fixed.map(|fixed| [&fixed, values].concat()) else { return };
        let error = forms::goal(form, &parts).map(|goal| self.program.goals.push(goal)).err();
        self.report(form.span, error);
    }

    fn definition(&mut self, form: &Node) {
        let mut errors = Vec::new();
        let definition = forms::definition(form, self.edition(form), &mut errors);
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

    fn include(&mut self, form: &Node) -> Result<(), Diagnostic> {
        let [_, path] = form.items() else {
            return Err(Diagnostic::error("bad-include", form.span, "expected (include \"path\")"));
        };
        let mut path = expect::name(path, "bad-include", "a path in quotes")?;
        // A file system may tell a composed accent from a separate one, so the bytes stay as written.
        let written = self.program.sources.text(path.span).trim_matches('"');
        if syntax::composed(written) == path.text {
            path.text = written.into();
        }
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

fn constant(form: &Node) -> Result<(Name, &Node), Diagnostic> {
    let [_, name, value] = expect::exactly(form, "bad-constant", "(const NAME value)")?;
    Ok((expect::name(name, "bad-constant", "the constant's name")?, value))
}

fn bad_edition(form: &Node, edition: Edition) -> Option<Diagnostic> {
    let message = match form.items() {
        [_, number] if number.as_number() == Some(2.0) => return None,
        [_, number] if number.as_number() == Some(1.0) => match edition {
            Edition::First => return None,
            Edition::Second => "this file also says (edition 2)",
        },
        _ => "expected (edition 1) or (edition 2)",
    };
    Some(Diagnostic::error("bad-edition", form.span, message))
}

fn stray_byte(file: FileId, StrayByte { offset, value }: StrayByte) -> Diagnostic {
    let span = Span::new(file, offset, offset + char::REPLACEMENT_CHARACTER.len_utf8());
    let message = format!("the byte 0x{value:02X} here is not UTF-8, as the rest of the file is");
    Diagnostic::error("stray-byte", span, message).with_hint(
        "it may have been pasted from a file in another encoding; type the character again",
    )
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
