//! Diagnostics as text, with their source lines and carets.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use gcad_core::check::TOO_MANY_ERRORS;
use gcad_core::diagnostic::{Diagnostic, Severity};
use gcad_core::source::{SourceFile, Sources, Span};
use gcad_core::text::{counted, printable};

/// Errors shown from a flood. Such a file is not G-CAD, or has one cause for them all.
const FLOOD_SAMPLE: usize = 3;

/// Warnings of one code that are shown with their source. The rest are only listed.
const SHOWN_IN_FULL: usize = 3;
/// The places in such a list.
const MOST_LISTED: usize = 8;

/// Diagnostics for a terminal. The errors are to be printed last, where the eye lands.
pub(crate) struct Report {
    pub(crate) warnings: String,
    pub(crate) errors: String,
}

impl Report {
    pub(crate) fn of(sources: &Sources, diagnostics: &[Diagnostic], colour: bool) -> Report {
        let (errors, mut others): (Vec<_>, Vec<_>) =
            diagnostics.iter().cloned().partition(Diagnostic::is_error);
        if errors.last().is_some_and(|last| last.code == TOO_MANY_ERRORS) {
            others.clear();
        }
        let mut warnings = String::new();
        while let Some(code) = others.first().map(|first| first.code) {
            let alike: Vec<_> = others.extract_if(.., |it| it.code == code).collect();
            warnings += &folded(sources, alike, colour);
        }
        Report { warnings, errors: render(sources, &errors, colour) }
    }
}

/// Warnings of one code: a few different ones in full, and then where the rest are.
fn folded(sources: &Sources, alike: Vec<Diagnostic>, colour: bool) -> String {
    let mut shown: Vec<Diagnostic> = Vec::new();
    let mut rest = Vec::new();
    for warning in alike {
        let is_new =
            shown.len() < SHOWN_IN_FULL && shown.iter().all(|it| it.message != warning.message);
        if is_new { shown.push(warning) } else { rest.push(warning) }
    }
    let mut text = render(sources, &shown, colour);
    let Some(first) = rest.first() else { return text };
    text += &format!(
        "{} [{}]:\n",
        counted(rest.len(), &format!("more {}", first.severity.name())),
        first.code
    );
    for warning in rest.iter().take(MOST_LISTED) {
        let place = sources.locate(warning.span).map(|place| place.to_string()).unwrap_or_default();
        text += &match shown.as_slice() {
            [only] if only.message == warning.message => format!("  {place}\n"),
            _ => format!("  {place}: {}\n", printable(&warning.message)),
        };
    }
    if rest.len() > MOST_LISTED {
        text +=
            &format!("  and {} more, which `gcad check --json` lists\n", rest.len() - MOST_LISTED);
    }
    text + "\n"
}

/// Each diagnostic with its source lines and a caret, and a blank line after it. Without `colour` it is plain text.
pub(crate) fn render(sources: &Sources, diagnostics: &[Diagnostic], colour: bool) -> String {
    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let shown = |diagnostic| render_one(sources, diagnostic, &renderer) + "\n\n";
    match diagnostics.split_last() {
        Some((last, rest)) if last.code == TOO_MANY_ERRORS => {
            let sample: String =
                rest.iter().filter(|it| it.is_error()).take(FLOOD_SAMPLE).map(shown).collect();
            let title = Level::ERROR.primary_title(&last.message).id(last.code);
            sample + &renderer.render(&[annotate_snippets::Group::with_title(title)]) + "\n\n"
        }
        _ => diagnostics.iter().map(shown).collect(),
    }
}

fn render_one(sources: &Sources, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::NOTE.with_name("hint"),
    };
    let labels = diagnostic.labels.iter().map(|label| (label.span, Some(label.message.as_str())));
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for (span, label) in std::iter::once((diagnostic.span, None)).chain(labels) {
        let Some(file) = sources.file(span.file) else { continue };
        if !excerpts.iter_mut().any(|excerpt| excerpt.take_in(span, label)) {
            excerpts.push(Excerpt::new(file, span, label));
        }
    }
    let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code);
    let hint = diagnostic.hint.iter().map(|hint| Level::HELP.message(printable(hint)));
    let group = annotate_snippets::Group::with_title(title)
        .elements(excerpts.iter().map(Excerpt::snippet))
        .elements(hint);
    renderer.render(&[group])
}

/// A few lines of one file, with the places to mark in them.
struct Excerpt<'a> {
    file: &'a SourceFile,
    marks: Vec<(Span, Option<&'a str>)>,
}

impl<'a> Excerpt<'a> {
    /// Bytes between two marks of one excerpt, and bytes shown on each side of them.
    const REACH: u32 = 2_000;

    fn new(file: &'a SourceFile, span: Span, label: Option<&'a str>) -> Excerpt<'a> {
        Excerpt { file, marks: vec![(span, label)] }
    }

    fn take_in(&mut self, span: Span, label: Option<&'a str>) -> bool {
        let (first, _) = self.marks[0];
        let is_near = first.file == span.file && first.start.abs_diff(span.start) < Self::REACH;
        self.marks.extend(is_near.then_some((span, label)));
        is_near
    }

    /// A mark stops at the end of its first line, which is enough to find a long term by.
    fn marked(&self, span: Span) -> Range<usize> {
        let text = self.file.text();
        let start = text.floor_char_boundary(span.start as usize);
        let end = text.floor_char_boundary(span.end.min(span.start + Self::REACH) as usize);
        start..text[start..end].find(['\n', '\r']).map_or(end, |length| start + length)
    }

    fn snippet(&self) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let text = self.file.text();
        let marks = || self.marks.iter().map(|&(span, _)| self.marked(span));
        let first = marks().map(|mark| mark.start).min().unwrap_or(0);
        let last = marks().map(|mark| mark.end).max().unwrap_or(0);
        let (line, _) = self.file.line_and_column(first);
        let line_start = self.file.line_starts()[line - 1];
        let start =
            text.floor_char_boundary(line_start.max(first.saturating_sub(Self::REACH as usize)));
        let reach = text.floor_char_boundary(last + Self::REACH as usize);
        let end = text[last..reach].find(['\n', '\r']).map_or(reach, |length| last + length);
        let mut path = printable(&self.file.path().to_string_lossy()).into_owned();
        if start > line_start {
            // The renderer counts columns from the start of what it is given.
            let (_, column) = self.file.line_and_column(start);
            path = format!("{path} (from column {column})");
        }
        let annotations = self.marks.iter().map(|&(span, label)| {
            let mark = self.marked(span);
            let kind =
                if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
            kind.span(mark.start - start..mark.end - start).label(label.map(printable))
        });
        Snippet::source(harmless(&text[start..end]))
            .path(path)
            .line_start(line)
            .annotations(annotations)
    }
}

/// The text with the same bytes in each line, but a lone CR as LF and nothing else that a terminal obeys.
fn harmless(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        safe.push(match c {
            '\r' if !text[at + 1..].starts_with('\n') => '\n',
            '\u{80}'..='\u{9f}' => '¤',
            '\u{2028}' | '\u{2029}' => '\u{fffd}',
            _ => c,
        });
    }
    safe
}
