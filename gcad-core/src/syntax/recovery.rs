//! Where the indentation shows a parenthesis to be missing or extra.
//!
//! A *block* is a line with the lines that are indented under it, and its *excess* is the number of
//! `(` less the number of `)`. A block that is followed by another at the same indentation should
//! have no excess. The text is first cut where a new form clearly starts. The excess of each part
//! is then passed down to the blocks that should balance and do not, for as long as an inner block
//! explains it. The innermost such block gets the repair: `)` added at its end, or its last ones
//! left out.
//!
//! This runs only after a plain parse has failed, so indentation never changes the meaning of a
//! sound program. It finds the block; `check::parentheses` then looks for the exact token in it.

use super::lexer::{Token, ends_line, tokens};
use super::{CONNECTIVES, Node};
use crate::diagnostic::{Diagnostic, Edit};
use crate::limits;
use crate::limits::MOST_DIAGNOSTICS;
use crate::source::{FileId, Span};

/// The columns between tab stops. It matters only where tabs and spaces are mixed.
const TAB_WIDTH: u32 = 4;

/// A change to the parentheses that the parser is to assume.
pub(super) struct Repair {
    pub(super) token: Span,
    /// How many `)` to add after the token. With 0, the token is a `)` to leave out.
    pub(super) missing: usize,
    /// The block that is to blame.
    pub(super) region: Span,
}

/// One way in which parentheses can be wrong, at a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    MissingClose(Span, usize),
    MissingOpen(Span),
    ExtraClose(Span),
    ExtraOpen(Span),
}

impl Slip {
    pub(crate) fn moved(self, place: impl Fn(Span) -> Span) -> Slip {
        match self {
            Slip::MissingClose(token, count) => Slip::MissingClose(place(token), count),
            Slip::MissingOpen(token) => Slip::MissingOpen(place(token)),
            Slip::ExtraClose(token) => Slip::ExtraClose(place(token)),
            Slip::ExtraOpen(token) => Slip::ExtraOpen(place(token)),
        }
    }

    pub(crate) fn edit(self) -> Edit {
        match self {
            Slip::MissingClose(token, count) => Edit::replace(token.after(), ")".repeat(count)),
            Slip::MissingOpen(token) => Edit::replace(token.before(), "("),
            Slip::ExtraClose(token) | Slip::ExtraOpen(token) => Edit::replace(token, ""),
        }
    }

    pub(crate) fn error(self) -> Diagnostic {
        const MISSING: &str = "missing-parenthesis";
        const EXTRA: &str = "extra-parenthesis";
        let (code, span, message) = match self {
            Slip::MissingClose(span, 1) => (MISSING, span, "a `)` is missing after this".into()),
            Slip::MissingClose(span, count) => {
                (MISSING, span, format!("{count} `)` are missing after this"))
            }
            Slip::MissingOpen(span) => (MISSING, span, "a `(` is missing before this".into()),
            Slip::ExtraClose(span) => (EXTRA, span, "there are too many `)` here".into()),
            Slip::ExtraOpen(span) => (EXTRA, span, "there are too many `(` here".into()),
        };
        let title = if code == MISSING {
            "Add the missing parenthesis"
        } else {
            "Remove the extra parenthesis"
        };
        Diagnostic::error(code, span, message).with_fix(title, vec![self.edit()])
    }
}

/// Every single slip that would explain why a text does not balance, the likeliest first.
pub(crate) fn slips_in(text: &str, guess: Span) -> Vec<Slip> {
    let all: Vec<_> = tokens(text)
        .filter(|(token, ..)| !matches!(token, Token::Blank | Token::Comment))
        .collect();
    let excess: i32 = all.iter().map(|&(token, ..)| step(token)).sum();
    let mut slips = Vec::new();
    for (index, &(token, start, spelling)) in all.iter().enumerate() {
        let end = start + spelling.len();
        let span = Span::new(guess.file, start, end);
        let next = all.get(index + 1);
        let ends_run = next.is_none_or(|next| next.0 != Token::Close);
        let starts_run = index == 0 || all[index - 1].0 != Token::Open;
        let mid_line = u8::from(next.is_some_and(|next| !text[end..next.1].contains(ends_line)));
        // A wrong `)` at the end of a line is likeliest, then one within a line, then a wrong `(`.
        // Among equals, the nearest to the guess comes first. Within a run of like parentheses
        // every place gives the same text, so only one is offered.
        let mut offer = |rank: u8, slip| slips.push((rank, span.end.abs_diff(guess.end), slip));
        match (excess, token) {
            (1, Token::Open) if starts_run => offer(2, Slip::ExtraOpen(span)),
            (1, Token::Open) => {}
            (1, _) if ends_run => offer(mid_line, Slip::MissingClose(span, 1)),
            (-1, Token::Close) => {
                if ends_run {
                    offer(mid_line, Slip::ExtraClose(span));
                }
                if text[..start].ends_with(char::is_whitespace) {
                    offer(2, Slip::MissingOpen(span));
                }
            }
            (-1, _) if starts_run => offer(2, Slip::MissingOpen(span)),
            _ => {}
        }
    }
    slips.sort_by_key(|&(rank, distance, _)| (rank, distance));
    slips.into_iter().map(|(.., slip)| slip).collect()
}

/// In a balanced list, the first term that is indented as if the list around it had ended, as after a late `)`.
pub(crate) fn outdented(text: &str, list: &Node) -> Option<Span> {
    let indent = |node: &Node| {
        let before = &text[..node.span.range().start];
        let code = before.trim_end_matches([' ', '(']);
        code.ends_with(ends_line).then_some(before.len() - code.len())
    };
    let mut found: Option<Span> = None;
    list.each(&mut |holder| {
        let column = indent(holder);
        let is_outside =
            |item: &&Node| indent(item).zip(column).is_some_and(|(own, column)| own <= column);
        found = found
            .into_iter()
            .chain(holder.items().iter().find(is_outside).map(|item| item.span))
            .min();
    });
    found
}

/// Whether the text starts with a Unit Definition or a goal, which no short form holds.
pub(super) fn starts_form(text: &str) -> bool {
    let mut words = (tokens(text).filter(|(token, ..)| *token != Token::Blank))
        .map(|(.., spelling)| spelling.trim_matches('"'));
    match [words.next(), words.next(), words.next(), words.next()] {
        [Some("("), Some("evolve"), Some("("), Some("(")] => true,
        [Some("("), Some(name), Some("("), Some(word)] => {
            name != "(" && CONNECTIVES.contains(&word)
        }
        _ => false,
    }
}

/// The repairs that balance a text, in order of place.
pub(super) fn repairs(file: FileId, text: &str) -> Vec<Repair> {
    let lines = lines(text);
    let mut finder = RepairFinder { file, text, repairs: Vec::new() };
    let mut first = 0;
    let mut depth = 0;
    let mut in_short_form = false;
    for (index, line) in lines.iter().enumerate() {
        let is_form = || line.indent == 0 && starts_form(&text[line.start as usize..]);
        if (depth <= 0 || in_short_form) && is_form() {
            finder.forms(&lines[first..index]);
            first = index;
            depth = 0;
        }
        if depth <= 0 {
            in_short_form = line.last != Token::Open;
        }
        depth += line.excess;
    }
    finder.forms(&lines[first..]);
    finder.repairs.sort_by_key(|repair| repair.token);
    finder.repairs.dedup_by_key(|repair| repair.token);
    finder.repairs
}

/// The code on one line. Each `(` that only leads up to another counts as a line of its own.
struct Line {
    start: u32,
    end: u32,
    indent: u32,
    /// Opened less closed.
    excess: i32,
    first: Token,
    last: Token,
}

/// What a token adds to the excess.
fn step(token: Token) -> i32 {
    i32::from(token == Token::Open) - i32::from(token == Token::Close)
}

fn lines(text: &str) -> Vec<Line> {
    /// The most `(` at the start of a line that each count as a line.
    const MOST_LEADING: u32 = 4;
    let mut lines: Vec<Line> = Vec::new();
    let mut column = 0;
    // Whether the line has had no code yet.
    let mut fresh = true;
    // The `(` that start the line, counted until anything else comes.
    let mut leading = 0;
    for (token, start, spelling) in tokens(text) {
        let end = (start + spelling.len()) as u32;
        let start = start as u32;
        match (token, lines.last_mut()) {
            (Token::Comment, _) => {}
            (Token::Blank, _) => {
                for c in spelling.chars() {
                    column = if c == '\t' {
                        column / TAB_WIDTH * TAB_WIDTH + TAB_WIDTH
                    } else {
                        column + 1
                    };
                    if ends_line(c) {
                        column = 0;
                        fresh = true;
                        leading = 0;
                    }
                }
            }
            (_, Some(line))
                if !(fresh || token == Token::Open && (1..MOST_LEADING).contains(&leading)) =>
            {
                line.end = end;
                line.last = token;
                leading = 0;
                line.excess += step(token);
            }
            _ => {
                lines.push(Line {
                    start,
                    end,
                    indent: column,
                    excess: step(token),
                    first: token,
                    last: token,
                });
                column += 1;
                fresh = false;
                leading += u32::from(token == Token::Open);
            }
        }
    }
    lines
}

fn excess(lines: &[Line]) -> i32 {
    lines.iter().map(|line| line.excess).sum()
}

/// The outermost blocks. A line that starts with `)` belongs to the block that it lines up with.
fn blocks(mut lines: &[Line]) -> impl Iterator<Item = &[Line]> {
    std::iter::from_fn(move || {
        let (head, rest) = lines.split_first()?;
        let belongs = |line: &&Line| {
            line.indent > head.indent || line.indent == head.indent && line.first == Token::Close
        };
        let block;
        (block, lines) = lines.split_at(1 + rest.iter().take_while(belongs).count());
        Some(block)
    })
}

struct RepairFinder<'a> {
    file: FileId,
    text: &'a str,
    repairs: Vec<Repair>,
}

impl RepairFinder<'_> {
    fn forms(&mut self, lines: &[Line]) {
        let left = self.among(lines, excess(lines), 0);
        self.at_end(lines, left);
    }

    /// Explains as much of `left` as the blocks in `lines` can, and returns the rest.
    fn among(&mut self, lines: &[Line], mut left: i32, depth: usize) -> i32 {
        if left == 0 || depth > limits::NESTING {
            return left;
        }
        let mut suspects = Vec::new();
        let mut others = Vec::new();
        let mut blocks = blocks(lines).peekable();
        while let Some(block) = blocks.next() {
            // The last block of a list also holds the `)` of the lists around it, so it proves
            // nothing.
            let should_balance =
                depth == 0 || blocks.peek().is_some_and(|next| next[0].indent == block[0].indent);
            let only_opens = block.last().is_some_and(|line| line.last == Token::Open);
            match excess(block) {
                0 if should_balance => {}
                own if should_balance && !only_opens => suspects.push((block, own)),
                _ if block.len() > 1 => others.push(block),
                _ => {}
            }
        }
        let sign = left.signum();
        if suspects.iter().map(|suspect| suspect.1).filter(|own| own.signum() == sign).sum::<i32>()
            != left
        {
            cancel_pairs(&mut suspects);
        }
        for (block, own) in suspects.into_iter().filter(|(_, own)| own.signum() == sign) {
            let share = sign * own.abs().min(left.abs());
            let unexplained = self.among(&block[1..], share, depth + 1);
            self.at_end(block, unexplained);
            left -= share;
        }
        others.into_iter().fold(left, |left, block| self.among(&block[1..], left, depth + 1))
    }

    /// Repairs an excess at the end of a block.
    fn at_end(&mut self, block: &[Line], excess: i32) {
        let (Some(first), Some(last)) = (block.first(), block.last()) else { return };
        if excess == 0 || self.repairs.len() > 2 * MOST_DIAGNOSTICS {
            return;
        }
        let region = Span { file: self.file, start: first.start, end: last.end };
        // Any more are left for the parser to meet.
        let mut to_remove = (-excess).min(limits::NESTING as i32);
        for line in block.iter().rev() {
            let offset = line.start as usize;
            let spans =
                tokens(&self.text[offset..line.end as usize]).map(|(token, start, spelling)| {
                    (token, Span::new(self.file, offset + start, offset + start + spelling.len()))
                });
            if excess > 0 {
                let missing = excess as usize;
                return self.repairs.extend(spans.last().map(|(_, token)| Repair {
                    token,
                    missing,
                    region,
                }));
            }
            let closers: Vec<_> = spans.filter(|(token, _)| *token == Token::Close).collect();
            for &(_, token) in closers.iter().rev().take(to_remove as usize) {
                self.repairs.push(Repair { token, missing: 0, region });
                to_remove -= 1;
            }
            if to_remove == 0 {
                return;
            }
        }
    }
}

/// A block that opens what a later one closes is only oddly indented.
fn cancel_pairs(suspects: &mut [(&[Line], i32)]) {
    let mut opening: Vec<usize> = Vec::new();
    for index in 0..suspects.len() {
        while let Some(&earlier) = opening.last().filter(|_| suspects[index].1 < 0) {
            let shared = suspects[earlier].1.min(-suspects[index].1);
            suspects[earlier].1 -= shared;
            suspects[index].1 += shared;
            opening.pop_if(|_| suspects[earlier].1 == 0);
        }
        if suspects[index].1 > 0 {
            opening.push(index);
        }
    }
}
