//! Text made safe to show, and cut, filled or wrapped to a number of columns.

use gcad_core::text::printable;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Text that may be a user's, with anything that a terminal would obey spelled out.
pub(in crate::explorer) fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(printable(text.as_ref()).into_owned(), style)
}

/// A [`span`] in the terminal's own colours.
pub(in crate::explorer) fn plain(text: impl AsRef<str>) -> Span<'static> {
    span(text, Style::new())
}

/// The text cut to so many columns, ending in an ellipsis if anything was cut.
pub(in crate::explorer) fn cut(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < columns
    };
    text.chars().take_while(fits).chain((columns > 0).then_some('…')).collect()
}

/// The text cut or filled on the right to exactly so many columns.
pub(in crate::explorer) fn padded(text: &str, columns: usize) -> String {
    let text = cut(&printable(text), columns);
    format!("{text}{}", " ".repeat(columns.saturating_sub(text.width())))
}

/// The text cut or filled on the left to exactly so many columns.
pub(in crate::explorer) fn right_aligned(text: &str, columns: usize) -> String {
    let text = cut(&printable(text), columns);
    format!("{}{text}", " ".repeat(columns.saturating_sub(text.width())))
}

/// A line broken at spaces into lines of at most so many columns, the later ones indented.
pub(in crate::explorer) fn wrapped(
    line: &Line<'_>,
    columns: usize,
    indent: usize,
) -> Vec<Line<'static>> {
    let (columns, indent) = (columns.max(2), indent.min(columns / 2));
    let mut lines = Vec::new();
    let mut current = Line::default();
    let mut used = 0;
    for part in &line.spans {
        for word in part.content.split_inclusive(' ') {
            let mut rest = word;
            while !rest.is_empty() {
                let mut width = used;
                let overflow = rest.trim_end().char_indices().find(|(_, character)| {
                    width += character.width().unwrap_or(0);
                    width > columns
                });
                let end = match overflow {
                    None => rest.len(),
                    Some(_) if used > indent && rest.trim_end().width() + indent <= columns => 0,
                    Some((0, character)) if used <= indent => character.len_utf8(),
                    Some((at, _)) => at,
                };
                current
                    .push_span(Span::styled(rest[..end].to_owned(), line.style.patch(part.style)));
                used += rest[..end].width();
                rest = &rest[end..];
                if !rest.is_empty() {
                    // In highlighted source a parenthesis is a span of its own, and goes with its word.
                    let mut next = Line::from(" ".repeat(indent));
                    if end == 0 {
                        current.spans.pop();
                        next.extend(
                            current.spans.pop_if(|last| last.content == "(" && used > indent + 1),
                        );
                    }
                    used = next.width();
                    lines.push(std::mem::replace(&mut current, next));
                }
            }
        }
    }
    lines.push(current);
    for line in &mut lines {
        if let Some(last) = line.spans.iter_mut().rfind(|part| !part.content.is_empty()) {
            last.content = last.content.trim_end().to_owned().into();
        }
    }
    lines
}
