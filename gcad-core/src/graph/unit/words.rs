//! A term as it is written, and how it breaks into rows.

use crate::graph::figure::{clipped, columns};
use crate::source::{Sources, Span};
use crate::syntax::Node;

/// A value that needs more rows than this ends in an ellipsis.
const MOST_ROWS: usize = 12;
/// A row that goes on is indented by its nesting, but no further than this.
const DEEPEST_INDENT: i32 = 4;

/// An atom or a bracket.
#[derive(Clone, Debug, Default)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) span: Span,
    /// The wires that end at it.
    pub(super) wires: Vec<usize>,
    /// If a space stands before it, the number of lists that are open there.
    pub(super) gap: Option<i32>,
}

impl Word {
    /// A word that stands nowhere in the source.
    pub(super) fn spaced(text: &str, wires: Vec<usize>) -> Word {
        Word { text: text.to_owned(), span: Span::default(), wires, gap: Some(0) }
    }
}

/// The words of a term, with no wires yet.
pub(super) fn words_of(node: &Node, sources: &Sources) -> Vec<Word> {
    let mut words = Vec::new();
    spell(node, sources, Some(0), 0, &mut words);
    words
}

fn spell(node: &Node, sources: &Sources, gap: Option<i32>, depth: i32, words: &mut Vec<Word>) {
    let word = |text: &str, span, gap| Word { text: text.to_owned(), span, wires: Vec::new(), gap };
    let Some(items) = node.as_list() else {
        // An atom keeps its spelling, but a string loses the quotes that it does not need.
        let written = sources.text(node.span);
        let text =
            if written.starts_with('"') { node.to_term().to_string() } else { written.to_owned() };
        return words.push(word(&text, node.span, gap));
    };
    let [open, close] = if node.is_brace() { ["{", "}"] } else { ["(", ")"] };
    words.push(word(open, node.span, gap));
    for (position, item) in items.iter().enumerate() {
        spell(item, sources, (position > 0).then_some(depth + 1), depth + 1, words);
    }
    words.push(word(close, node.span, None));
}

/// Words on one row.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    pub(super) indent: i32,
    pub(super) words: Vec<Word>,
}

impl Row {
    pub(super) fn width(&self) -> i32 {
        self.indent + self.words.iter().enumerate().map(advance).sum::<i32>()
    }
}

/// The columns that the word at a position of its row takes, with the space before it.
fn advance((position, word): (usize, &Word)) -> i32 {
    columns(&word.text) + i32::from(position > 0 && word.gap.is_some())
}

/// Breaks words into rows of at most `width` columns. No wire is lost, though its word may be.
pub(super) fn wrapped(mut words: &[Word], width: i32) -> Vec<Row> {
    let mut rows = Vec::new();
    while let Some(first) = words.first() {
        let indent = first.gap.unwrap_or(DEEPEST_INDENT).min(DEEPEST_INDENT);
        let room = width - indent;
        let is_cut_short = rows.len() + 1 == MOST_ROWS && fitting(words, room) < words.len();
        let count = if is_cut_short { fitting(words, room - 2) } else { row_length(words, room) };
        let (taken, rest) = words.split_at(count);
        let fitted = |word: &Word| Word { text: clipped(&word.text, room), ..word.clone() };
        let mut row = Row { indent, words: taken.iter().map(fitted).collect() };
        words = rest;
        if is_cut_short {
            let wires = std::mem::take(&mut words).iter().flat_map(|word| word.wires.clone());
            row.words.push(Word::spaced("…", wires.collect()));
        }
        rows.push(row);
    }
    rows
}

/// How many of the first words fit in so many columns.
fn fitting(words: &[Word], room: i32) -> usize {
    let mut used = 0;
    let fits = |word: &(usize, &Word)| {
        used += advance(*word);
        used <= room
    };
    words.iter().enumerate().take_while(fits).count()
}

/// How many words the next row takes: it ends at the outermost space that leaves it a third full.
fn row_length(words: &[Word], room: i32) -> usize {
    let most = fitting(words, room);
    // A list that had to be broken has its last row to itself, or what follows would seem a part of it.
    let is_outside = |count: &usize| words[*count].gap.is_some_and(|gap| Some(gap) < words[0].gap);
    if let Some(count) = (1..words.len().min(most + 1)).find(is_outside) {
        return count;
    }
    if most == words.len() {
        return most;
    }
    let least = fitting(words, room / 3);
    let spaces = (1..=most).filter_map(|count| Some((count, words[count].gap?)));
    let best = spaces.max_by_key(|&(count, depth)| (count >= least, -depth, count));
    best.map_or(most.max(1), |(count, _)| count)
}
