//! What an editor asks about a program, answered in byte offsets and plain labels.
//!
//! A [`Workspace`] holds the open buffers and gives out a [`View`] of each file. Features read the
//! syntax tree through `role`, so they keep working on a form that is half typed.

mod completion;
mod edits;
mod english;
mod hints;
mod hover;
mod names;
mod navigation;
mod outline;
mod pictures;
mod rename;
mod role;
mod signature;
mod signature_help;
mod tokens;
mod trial;
mod upgrade;
mod words;
mod workspace;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::check::flow::Flow;
use crate::check::values::Values;
use crate::check::{VOCABULARIES, check};
use crate::diagnostic::{Diagnostic, Edit};
use crate::program::vocabulary::Mention;
use crate::program::{Definition, Program, Type};
use crate::source::{FileId, SourceFile, Sources, Span};
use crate::syntax::{self, Tree};

pub use completion::Completion;
pub use hints::{Hint, HintKind};
pub use navigation::{Call, Found};
pub use outline::{Fold, Symbol};
pub use signature::SignatureHelp;
pub use tokens::Token;
pub use trial::Verdict;
pub use upgrade::upgrade;
pub use workspace::Workspace;

/// What a name or a word is, for an icon or a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Category {
    Keyword,
    Unit,
    Builtin,
    Input,
    Variable,
    Property,
    Value,
    Operator,
    Number,
    String,
    Comment,
    /// A standard Unit, or a name in a plan, a drawing or a solid.
    Object,
    Goal,
    File,
    Skeleton,
}

/// One file, as a part of one program. Cloning is cheap, and it never changes.
#[derive(Clone)]
pub struct View {
    analysis: Arc<Analysis>,
    file: FileId,
}

/// A program with what has been worked out about it so far.
#[derive(Default)]
struct Analysis {
    program: Arc<Program>,
    trial: OnceLock<trial::Trial>,
    diagnostics: OnceLock<Vec<Diagnostic>>,
    /// The type that each written value is used as.
    uses: OnceLock<FxHashMap<Span, Type>>,
    values: OnceLock<Values>,
    /// In order of place.
    mentions: OnceLock<Vec<Mention>>,
}

impl View {
    /// The main file of a program.
    pub fn new(program: Program) -> View {
        View {
            analysis: Arc::new(Analysis { program: program.into(), ..Analysis::default() }),
            file: 0,
        }
    }

    /// Another file of the same program.
    pub fn of_file(&self, file: FileId) -> View {
        View { analysis: self.analysis.clone(), file }
    }

    /// Whether both look at the same state of the same program.
    pub fn is_same_as(&self, other: &View) -> bool {
        Arc::ptr_eq(&self.analysis, &other.analysis)
    }

    /// This file's number among the [`sources`](View::sources).
    pub fn file(&self) -> FileId {
        self.file
    }

    /// This file's path and text.
    pub fn source(&self) -> &SourceFile {
        &self.sources().files()[self.file as usize]
    }

    /// All files of the program.
    pub fn sources(&self) -> &Sources {
        self.program().sources()
    }

    /// The diagnostics of the whole program.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.analysis.diagnostics.get_or_init(|| check(self.program()))
    }

    /// The edits that format this file: one for each stretch of blanks that changes. `None` if it is broken.
    pub fn formatting(&self) -> Option<Vec<Edit>> {
        let old = self.source().text();
        let new = syntax::format(old).ok()?;
        let changed = syntax::gaps(old)
            .zip(syntax::gaps(&new))
            .filter(|(was, is)| old[was.clone()] != new[is.clone()]);
        Some(
            changed
                .map(|(was, is)| Edit::replace(Span::new(self.file, was.start, was.end), &new[is]))
                .collect(),
        )
    }

    fn program(&self) -> &Program {
        &self.analysis.program
    }

    fn tree(&self) -> &Tree {
        &self.program().trees[self.file as usize]
    }

    fn point(&self, offset: u32) -> Span {
        Span { file: self.file, start: offset, end: offset }
    }

    /// All of this file.
    pub fn whole(&self) -> Span {
        Span::new(self.file, 0, self.source().text().len())
    }

    fn used_as(&self, value: Span) -> Option<Type> {
        let uses = self.analysis.uses.get_or_init(|| {
            let uses = Flow::of(self.program())
                .uses
                .into_iter()
                .map(|(node, want)| (node.span, want.purpose.ty()));
            uses.filter(|(_, ty)| !matches!(ty, Type::List | Type::Atom | Type::Number)).collect()
        });
        uses.get(&value).copied()
    }

    fn mentions(&self) -> &[Mention] {
        self.analysis.mentions.get_or_init(|| {
            let mut all: Vec<_> =
                VOCABULARIES.iter().flat_map(|it| (it.mentions)(self.program())).collect();
            all.sort_by_key(|mention| (mention.name.span, !mention.declares));
            all.dedup_by_key(|mention| mention.name.span);
            all
        })
    }

    /// The mention that is a word or a part of it, as `h` is of `:h` and `bed` of `bed2`.
    fn mention_at(&self, word: Span) -> Option<&Mention> {
        let mentions = self.mentions();
        let next = mentions.partition_point(|mention| mention.name.span < word.before());
        mentions.get(next).filter(|mention| word.covers(mention.name.span))
    }

    fn definition_around(&self, span: Span) -> Option<&Definition> {
        self.program().written().find(|definition| definition.span.covers(span))
    }

    /// The comment lines directly above a form, without their `;`.
    fn comment_above(&self, form: Span) -> String {
        let sources = self.sources();
        let comments = &self.program().trees[form.file as usize].comments;
        let mut lines = Vec::new();
        let mut next = form.start;
        for &comment in
            comments[..comments.partition_point(|comment| comment.end <= form.start)].iter().rev()
        {
            let gap = sources.text(Span { start: comment.end, end: next, ..form });
            let before =
                sources.text(Span { start: 0, ..comment.before() }).trim_end_matches([' ', '\t']);
            let is_adjacent =
                matches!(gap.trim_end_matches([' ', '\t', '(']), "\n" | "\r\n" | "\r");
            if !is_adjacent || !(before.is_empty() || before.ends_with(['\n', '\r'])) {
                break;
            }
            lines.push(sources.text(comment).trim_start_matches(';').trim());
            next = comment.start;
        }
        lines.reverse();
        lines.join("\n")
    }
}
