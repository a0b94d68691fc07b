//! Diagnostics with their source lines, in a pane that may be narrower than those.

use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::text::{cut, wrapped};

/// The columns of source that stay in view before a caret.
const LEAD: usize = 16;

/// Rendered diagnostics in so many columns. A line of a snippet is two spans: its gutter, and the rest.
///
/// Sentences wrap. A source line must not, since its carets would
/// then point at other text: it is cut to the part that they are under.
pub(in crate::explorer) fn fitted_problems(
    lines: &[Line<'static>],
    columns: usize,
) -> Vec<Line<'static>> {
    let is_marks =
        |line: &Line| matches!(&line.spans[..], [gutter, _] if gutter.content.trim() == "|");
    let mut fitted = Vec::new();
    for group in lines.chunk_by(|_, next| is_marks(next)) {
        let [gutter, source] = &group[0].spans[..] else {
            fitted.extend(group.iter().flat_map(|line| wrapped(line, columns, 2)));
            continue;
        };
        let room = columns.saturating_sub(gutter.width());
        let marks = group.get(1).map_or("", |line| &line.spans[1].content);
        let caret = marks.find('^').or(marks.find('-')).unwrap_or(0);
        // The ellipsis at the end must not take the last marked column.
        let needed = (marks.width() + 2).min(caret + room.saturating_sub(LEAD));
        let skipped = needed.saturating_sub(room);
        let mut shown = from_column(&source.content, skipped + usize::from(skipped > 0));
        shown.insert_str(0, if skipped > 0 { "…" } else { "" });
        fitted
            .push(Line::from(vec![gutter.clone(), Span::styled(cut(&shown, room), source.style)]));
        for line in &group[1..] {
            let rest = &line.spans[1];
            let rest = Span::styled(from_column(&rest.content, skipped), rest.style);
            let line = Line::from(vec![line.spans[0].clone(), rest]);
            fitted.extend(wrapped(&line, columns, gutter.width() + 1));
        }
    }
    fitted
}

fn from_column(text: &str, column: usize) -> String {
    let mut passed = 0;
    let mut letters = text.chars();
    while passed < column
        && let Some(letter) = letters.next()
    {
        passed += letter.width().unwrap_or(0);
    }
    // Half of a wide letter leaves a blank.
    " ".repeat(passed.saturating_sub(column)) + letters.as_str()
}
