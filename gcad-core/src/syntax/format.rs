//! The formatter. It changes only the blanks between terms and comments.
//!
//! It prints the tree from the top down in one pass, and never undoes a choice. A list goes on one
//! line if it fits there along with the parentheses that will close after it. Otherwise it is
//! broken, and each item either stays on the current line or starts a new one, by what kind of list
//! holds it. The references of a Unit always get a line each, and closing parentheses stay at the
//! end of the last line unless a comment is in the way.
//!
//! Atoms keep their spelling, and comments keep their order and their place beside or above the
//! code. A run of blank lines becomes one. A text with syntax errors is refused, since its tree is
//! only a guess.

use unicode_width::UnicodeWidthStr;

use super::QueryWord;
use super::lexer::ends_line;
use super::parser::parse_in;
use super::{CONNECTIVES, Edition, Node, NodeKind};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// The columns that a line should not pass. A long atom or a comment may.
const WIDTH: usize = 100;
/// Deeper lists stop moving right, so that the output stays in proportion to the input.
const DEEPEST_INDENT: usize = 60;
/// Flat lists up to this width share lines, as atoms do.
const SMALL_LIST: usize = 28;
/// A value may start beside a name up to this width.
const SHORT_NAME: usize = 16;

/// The text in the standard layout, or the errors that make it unsafe to touch.
pub fn format(text: &str) -> Result<String, Vec<Diagnostic>> {
    format_in(text, Edition::of(text))
}

/// Formats a piece of a file whose edition is known.
pub(crate) fn format_in(text: &str, edition: Edition) -> Result<String, Vec<Diagnostic>> {
    let tree = parse_in(0, text, edition);
    if !tree.errors.is_empty() {
        return Err(tree.errors);
    }
    let out = String::from(if text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
    let mut printer = Printer {
        text,
        comments: &tree.comments,
        ending: line_ending(text),
        out,
        column: 0,
        done: 0,
    };
    for form in &tree.forms {
        printer.comments_before(form.span.start, 0);
        printer.new_line(form.span.start, 0);
        printer.node(form, Place::Form, 0);
    }
    printer.comments_before(u32::MAX, 0);
    if printer.column > 0 {
        printer.out.push_str(printer.ending);
    }
    Ok(printer.out)
}

/// The line ending that most lines of the text have.
pub(crate) fn line_ending(text: &str) -> &'static str {
    let both = text.matches("\r\n").count();
    let counts = [
        (text.matches('\r').count() - both, "\r"),
        (both, "\r\n"),
        (text.matches('\n').count() - both, "\n"),
    ];
    counts.into_iter().max_by_key(|&(count, _)| count).map_or("\n", |(_, ending)| ending)
}

/// What the holder of a list knows about it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Form,
    /// The body of the Unit Definition that starts at this column.
    Body(usize),
    References,
    /// Inside a plan, a drawing or a solid.
    Clause,
    Data,
}

struct Printer<'a> {
    text: &'a str,
    /// Those not printed yet.
    comments: &'a [Span],
    ending: &'static str,
    out: String,
    column: usize,
    /// The end of the last token printed, in `text`.
    done: u32,
}

impl Printer<'_> {
    /// Prints a term that `closers` parentheses will follow.
    fn node(&mut self, node: &Node, place: Place, closers: usize) {
        if node.as_list().is_none() || self.fits(node, place, self.column + closers) {
            return self.flat(node);
        }
        let items = node.items();
        let start = self.column;
        let leading_words = items.iter().take_while(|item| item.as_list().is_none()).count();
        let has_clauses = place == Place::Clause || place == Place::Form && is_keyword_form(node);
        // Under a head word, items go one column further in than under a bare `(`.
        let hangs = is_reference(node)
            || is_standard(node)
            || node.head().is_some() && leading_words < items.len();
        let indent = match place {
            Place::Body(column) => column + 2,
            Place::Form | Place::References | Place::Clause | Place::Data => {
                start + 1 + usize::from(hangs)
            }
        };
        let indent = indent.min(DEEPEST_INDENT);
        let [open, close] = brackets(node);
        self.push(open, node.span.start + 1);
        let mut on_first_line = true;
        for (index, item) in items.iter().enumerate() {
            let inner = match place {
                _ if index == 1 && is_definition(node) => Place::Body(start),
                Place::Body(_) if index == 3 => Place::References,
                _ if has_clauses
                    && item.head().is_some_and(|head| !QueryWord::is_meant_by(head)) =>
                {
                    Place::Clause
                }
                Place::Form | Place::Body(_) | Place::References | Place::Clause | Place::Data => {
                    Place::Data
                }
            };
            let closers = if index + 1 == items.len() { closers + 1 } else { 0 };
            let interrupted = self.comments_before(item.span.start, indent);
            // Whether the item stays on the current line. The first arm that applies decides.
            let stays = !interrupted
                && (index == 0
                    || !self.blank_line_before(item.span.start) && {
                        let fits = self.fits(item, inner, self.column + 1 + closers);
                        let both_small = self.is_small(&items[index - 1]) && self.is_small(item);
                        let is_only_list = index == leading_words && index + 1 == items.len();
                        match place {
                            _ if matches!(inner, Place::Body(_)) => true,
                            Place::Body(_) => {
                                index == 1 || index == 2 && on_first_line && item.items().is_empty()
                            }
                            Place::References => false,
                            _ if is_rows(node) => false,
                            _ if index < leading_words => fits,
                            Place::Form if has_clauses => fits && item.as_list().is_none(),
                            Place::Clause if fills_lines(node) => {
                                fits && (both_small || item.as_list().is_none())
                            }
                            Place::Clause => {
                                let is_size = item
                                    .items()
                                    .iter()
                                    .skip(1)
                                    .all(|part| part.as_number().is_some());
                                fits && (both_small && on_first_line && is_size
                                    || item.as_list().is_none())
                            }
                            _ if is_reference(node) => {
                                fits && (index == 1
                                    || index == 3 && !self.spans_lines(&items[2], indent))
                            }
                            _ if index == 1
                                && (is_standard(node) || node.head() == Some("evolve")) =>
                            {
                                fits || !is_standard(node)
                            }
                            _ if is_only_list => {
                                fits || self.column <= start + SHORT_NAME
                                    && !self.fits(item, inner, indent + closers)
                            }
                            Place::Form | Place::Data => fits && both_small,
                        }
                    });
            if !stays {
                on_first_line = false;
                self.new_line(item.span.start, indent);
            } else if index > 0 {
                self.push(" ", self.done);
            }
            self.node(item, inner, closers);
        }
        if self.comments_before(node.span.end, indent) {
            self.new_line(self.done, indent);
        }
        self.push(close, node.span.end);
    }

    fn spans_lines(&self, node: &Node, column: usize) -> bool {
        self.room_after(node, WIDTH.saturating_sub(column)).is_none()
    }

    /// Whether the term may go on one line, of which `used` columns are taken.
    fn fits(&self, node: &Node, place: Place, used: usize) -> bool {
        let lists = || node.items().iter().filter(|item| item.as_list().is_some()).count();
        let has_comment =
            self.comments.first().is_some_and(|comment| comment.start < node.span.end);
        !has_comment
            && !self.spans_lines(node, used)
            && match place {
                Place::Form if is_keyword_form(node) => lists() <= 2,
                Place::Body(_) => {
                    node.items().get(3).is_none_or(|references| references.items().len() <= 1)
                }
                Place::References => node.items().len() <= 1,
                Place::Form | Place::Clause | Place::Data => true,
            }
    }

    /// What is left of `room` after the term on one line. `None` if it does not fit, or must break.
    fn room_after(&self, node: &Node, room: usize) -> Option<usize> {
        let Some(items) = node.as_list() else {
            let spelling = &self.text[node.span.range()];
            // A huge atom is too wide without being measured, which each list around it would
            // repeat.
            return room.checked_sub(if spelling.len() > 16 * WIDTH {
                usize::MAX
            } else {
                spelling.width()
            });
        };
        // Two brackets, and a blank between each pair of items.
        let room = room.checked_sub(items.len().max(1) + 1)?;
        let has_steps = is_definition(node) && node.descend(&[1, 3]).items().len() > 1;
        let has_parts =
            is_standard(node) && items.iter().filter(|item| is_standard(item)).count() > 1;
        // Rows that the author put on separate lines are a picture of the map.
        let is_laid_out_map = is_rows(node)
            && items
                .windows(2)
                .all(|pair| self.between(pair[0].span.end, pair[1].span.start).contains(ends_line));
        if has_steps || has_parts || is_laid_out_map {
            return None;
        }
        items.iter().try_fold(room, |room, item| self.room_after(item, room))
    }

    /// Whether it may share a line with its neighbours: an atom, or a short brace or flat list.
    fn is_small(&self, node: &Node) -> bool {
        node.as_list().is_none()
            || self.room_after(node, SMALL_LIST).is_some()
                && (node.is_brace()
                    || node.items().iter().all(|item| item.items().is_empty() || item.is_brace()))
    }

    /// Prints a term on one line.
    fn flat(&mut self, node: &Node) {
        let Some(items) = node.as_list() else {
            return self.push(&self.text[node.span.range()], node.span.end);
        };
        let [open, close] = brackets(node);
        self.push(open, node.span.start);
        for (index, item) in items.iter().enumerate() {
            self.push(if index == 0 { "" } else { " " }, self.done);
            self.flat(item);
        }
        self.push(close, node.span.end);
    }

    /// Prints the comments before a byte, each beside its code or on its own line as it was. Says if there were any.
    fn comments_before(&mut self, offset: u32, indent: usize) -> bool {
        let now;
        (now, self.comments) =
            self.comments.split_at(self.comments.partition_point(|comment| comment.start < offset));
        for comment in now {
            if self.column == 0 || self.between(self.done, comment.start).contains(ends_line) {
                self.new_line(comment.start, indent);
            } else {
                self.push(" ", self.done);
            }
            self.push(self.text[comment.range()].trim_end_matches([' ', '\t']), comment.end);
        }
        !now.is_empty()
    }

    /// Starts a line for what stands at `offset`, and keeps one blank line before it.
    fn new_line(&mut self, offset: u32, indent: usize) {
        if self.column > 0 {
            let count = 1 + usize::from(self.blank_line_before(offset));
            self.out.extend(std::iter::repeat_n(self.ending, count));
        }
        self.out.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }

    fn blank_line_before(&self, offset: u32) -> bool {
        let gap = self.between(self.done, offset);
        gap.matches(ends_line).count() - gap.matches("\r\n").count() > 1
    }

    fn between(&self, start: u32, end: u32) -> &str {
        &self.text[start as usize..end as usize]
    }

    fn push(&mut self, text: &str, done: u32) {
        self.out.push_str(text);
        self.column += text.width().max(usize::from(!text.is_empty()));
        self.done = done;
    }
}

fn brackets(node: &Node) -> [&'static str; 2] {
    if node.is_brace() { ["{", "}"] } else { ["(", ")"] }
}

fn is_definition(node: &Node) -> bool {
    matches!(node.items(), [name, body]
        if name.as_text().is_some() && body.head().is_some_and(|head| CONNECTIVES.contains(&head)))
}

fn is_keyword_form(node: &Node) -> bool {
    matches!(node.head(), Some("plan" | "drawing" | "solid")) && !is_definition(node)
}

/// Whether a clause is a run of points or of short options, which would waste a line each.
fn fills_lines(clause: &Node) -> bool {
    matches!(clause.head(), Some("outline" | "obstacle" | "facade" | "zone" | "room" | "corridor"))
}

fn has_kind(node: &Node) -> bool {
    node.items().first().is_some_and(|kind| {
        matches!(kind.as_text(), Some("primitive" | "unit" | "instance" | "secondary" | "apply"))
            || kind.as_number().is_some_and(|number| (1.0..=5.0).contains(&number))
    })
}

/// The formatter sees only syntax, so references and standard objects are told by their shapes.
fn is_reference(node: &Node) -> bool {
    matches!(node.items(), [_, name, inputs, _] if name.items().is_empty() && inputs.as_list().is_some())
        && has_kind(node)
        && !has_kind_and_properties(&node.items()[2])
}

fn has_kind_and_properties(node: &Node) -> bool {
    has_kind(node) && node.items().get(1).is_some_and(|properties| properties.as_list().is_some())
}

fn is_standard(node: &Node) -> bool {
    has_kind_and_properties(node) && !is_reference(node)
}

/// Whether the list is a map's rows: several lists of integers, all of one length.
fn is_rows(node: &Node) -> bool {
    let is_row = |row: &Node| {
        row.items().len() == node.items()[0].items().len()
            && row.items().iter().all(|cell| matches!(cell.kind, NodeKind::Int(_)))
    };
    (2..=WIDTH).contains(&node.items().len())
        && (1..=WIDTH).contains(&node.items()[0].items().len())
        && node.items().iter().all(is_row)
}
