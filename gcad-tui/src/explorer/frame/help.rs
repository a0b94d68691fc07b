//! The keymap as help and as the manual's tables.

use std::fmt::Write;

use ratatui::text::Line;

use super::Explorer;
use super::keys::GLOBAL_KEYS;
use crate::explorer::keymap::Binding;
use crate::explorer::widgets::{Popup, padded, plain, span};

const KEY_COLUMNS: usize = 14;

impl Explorer {
    pub(super) fn help(&self) -> Popup {
        let theme = self.cx.theme;
        let own = self.screen().keys();
        let is_free = |key: &&str| {
            !own.iter()
                .any(|row| row.has_key(key) && self.screen().is_enabled(row.action, &self.cx))
        };
        let line = |keys: &str, command: &str, help: &str| {
            let keys = if keys.is_empty() { format!(":{command}") } else { keys.to_owned() };
            let keys = padded(&keys, KEY_COLUMNS.max(keys.len() + 1));
            Line::from(vec![span(keys, theme.heading()), plain(help.replace('`', ""))])
        };
        let mut lines = vec![Line::from(span(self.cx.tab.title(), theme.strong()))];
        lines.extend(own.iter().map(|row| line(row.keys, row.command, row.help)));
        lines.extend([Line::default(), span("Everywhere", theme.strong()).into()]);
        lines.extend(GLOBAL_KEYS.iter().map(|row| {
            line(
                &row.keys.split(' ').filter(is_free).collect::<Vec<_>>().join(" "),
                row.command,
                row.help,
            )
        }));
        Popup::text("Keys", lines).indented(KEY_COLUMNS)
    }

    /// The whole keymap as the Markdown tables of the manual.
    pub fn key_tables() -> String {
        let global = GLOBAL_KEYS.iter().map(|row| row.numbered(0)).collect();
        let screens = crate::explorer::all_screens();
        let tables = screens.iter().map(|screen| (screen.tab().title(), screen.keys()));
        let mut text = String::new();
        for (title, rows) in std::iter::once(("Everywhere", global)).chain(tables) {
            let _ = write!(text, "\n### {title}\n\n| keys | command | action |\n|---|---|---|\n");
            for Binding { keys, command, help, .. } in rows {
                let keys: Vec<_> = keys.split_whitespace().map(|key| format!("`{key}`")).collect();
                let _ = writeln!(
                    text,
                    "| {} | `:{command}` | {help} |",
                    keys.join(" ").replace('|', "\\|")
                );
            }
        }
        text
    }
}
