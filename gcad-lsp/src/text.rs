//! A text that converts between bytes and the editor's lines and columns.

use gcad_core::source::Span;
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

/// What the editor counts columns in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Columns {
    Utf8,
    #[default]
    Utf16,
}

#[derive(Clone)]
pub(crate) struct Text {
    rope: Rope,
    columns: Columns,
}

impl Text {
    pub(crate) fn new(text: &str, columns: Columns) -> Text {
        Text { rope: Rope::from_str(text), columns }
    }

    pub(crate) fn contents(&self) -> String {
        String::from(&self.rope)
    }

    pub(crate) fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else { return self.rope = Rope::from_str(&change.text) };
        let start = self.char_at(range.start);
        let end = self.char_at(range.end);
        self.rope.remove(start.min(end)..start.max(end));
        self.rope.insert(start.min(end), &change.text);
    }

    pub(crate) fn offset(&self, position: Position) -> u32 {
        self.rope.char_to_byte(self.char_at(position)) as u32
    }

    /// A position past the end of its line or of the text, or inside a character, moves back.
    fn char_at(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else {
            return self.rope.len_chars();
        };
        let ending = line
            .chars_at(line.len_chars())
            .reversed()
            .take_while(|c| matches!(c, '\n' | '\r'))
            .count();
        let line = line.slice(..line.len_chars() - ending);
        let column = position.character as usize;
        self.rope.line_to_char(position.line as usize)
            + match self.columns {
                Columns::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
                Columns::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
            }
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let offset = (offset as usize).min(self.rope.len_bytes());
        let line = self.rope.byte_to_line(offset);
        let start = self.rope.line_to_byte(line);
        let units = |byte| self.rope.char_to_utf16_cu(self.rope.byte_to_char(byte));
        let counts_bytes =
            self.columns == Columns::Utf8 || self.rope.len_bytes() == self.rope.len_chars();
        Position::new(
            line as u32,
            if counts_bytes { offset - start } else { units(offset) - units(start) } as u32,
        )
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}
