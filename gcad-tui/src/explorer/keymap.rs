//! The rows of the one table that feeds input, `:` commands, hints, help and the manual.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// One action with its keys and its command.
///
/// Neighbours with the same hint share one entry of the hint bar, as in `j/k move`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Binding<A> {
    /// Key names with spaces between, such as `j down ctrl-n`. It may be empty.
    pub(super) keys: &'static str,
    /// Its name on the `:` line.
    pub(super) command: &'static str,
    pub(super) action: A,
    pub(super) help: &'static str,
    /// A word or two for the hint bar, which shows as many rows as fit, in order.
    pub(super) hint: &'static str,
    /// The label of the prompt for its argument, if it takes one.
    pub(super) asks: &'static str,
}

/// A row of the table. Keys are characters, or `up down left right enter esc tab shift-tab space backspace
/// delete home end pgup pgdn f1`, with `ctrl-` or, on arrows, `shift-` in front.
pub(super) const fn bind<A>(
    keys: &'static str,
    command: &'static str,
    action: A,
    help: &'static str,
) -> Binding<A> {
    Binding { keys, command, action, help, hint: "", asks: "" }
}

impl<A: Copy> Binding<A> {
    pub(super) const fn hint(self, hint: &'static str) -> Self {
        Binding { hint, ..self }
    }

    pub(super) const fn asks(self, asks: &'static str) -> Self {
        Binding { asks, ..self }
    }

    pub(super) fn has_key(&self, name: &str) -> bool {
        self.keys.split(' ').any(|key| key == name)
    }

    /// The same row, with its position in place of its action.
    pub(super) fn numbered(&self, action: usize) -> Binding<usize> {
        let Binding { keys, command, help, hint, asks, .. } = *self;
        Binding { keys, command, action, help, hint, asks }
    }
}

const NAMED: [(&str, KeyCode); 15] = [
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("left", KeyCode::Left),
    ("right", KeyCode::Right),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("shift-tab", KeyCode::BackTab),
    ("space", KeyCode::Char(' ')),
    ("backspace", KeyCode::Backspace),
    ("delete", KeyCode::Delete),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pgup", KeyCode::PageUp),
    ("pgdn", KeyCode::PageDown),
];

/// A key as the table spells it. Empty if it has no name.
pub(super) fn name_of(key: KeyEvent) -> String {
    let name = match (NAMED.into_iter().find(|&(_, code)| code == key.code), key.code) {
        (Some((name, _)), _) => name.to_owned(),
        (_, KeyCode::Char(character)) => character.to_string(),
        (_, KeyCode::F(number)) => format!("f{number}"),
        _ => return String::new(),
    };
    let is_arrow = matches!(key.code, KeyCode::Up | KeyCode::Down | KeyCode::Left | KeyCode::Right);
    if key.modifiers.contains(KeyModifiers::CONTROL) {
        format!("ctrl-{name}")
    } else if is_arrow && key.modifiers.contains(KeyModifiers::SHIFT) {
        format!("shift-{name}")
    } else {
        name
    }
}

/// The key that has this name.
pub(super) fn key_named(name: &str) -> Option<KeyEvent> {
    if let Some((_, code)) = NAMED.into_iter().find(|&(known, _)| known == name) {
        return Some(code.into());
    }
    for (prefix, modifiers) in [("ctrl-", KeyModifiers::CONTROL), ("shift-", KeyModifiers::SHIFT)] {
        if let Some(rest) = name.strip_prefix(prefix) {
            return Some(KeyEvent { modifiers, ..key_named(rest)? });
        }
    }
    let function = || name.strip_prefix('f')?.parse().ok().map(KeyCode::F);
    name.parse().ok().map(KeyCode::Char).or_else(function).map(KeyEvent::from)
}
