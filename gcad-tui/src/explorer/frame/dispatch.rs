//! From a key or a click to the prompt, the pop-up, the screen or the global action that it is for.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::keys::GLOBAL_KEYS;
use super::prompt::{Answer, Prompt};
use super::{Explorer, HistoryEntry, Target};
use crate::explorer::keymap;
use crate::explorer::screen::{AnyScreen, Outcome};
use crate::explorer::theme::Tone;
use crate::explorer::widgets::Reply;

impl Explorer {
    /// Takes one event from the terminal.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the terminal has many events and colours, and the others are all alike here"
    )]
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return,
            // Windows reports AltGr as Ctrl and Alt, with the character that it made.
            Event::Key(KeyEvent { code: code @ KeyCode::Char(character), modifiers, .. })
                if modifiers.contains(KeyModifiers::CONTROL | KeyModifiers::ALT)
                    && !character.is_ascii_alphabetic() =>
            {
                self.key(code.into());
            }
            // Over a slow link Esc and the next key arrive together, which reads as Alt.
            Event::Key(key) if key.modifiers.contains(KeyModifiers::ALT) => {
                self.key(KeyCode::Esc.into());
                self.update();
                self.key(KeyEvent { modifiers: key.modifiers - KeyModifiers::ALT, ..key });
            }
            Event::Key(key) => self.key(key),
            Event::Mouse(event) => self.mouse(event),
            Event::Paste(text) => self.prompt.iter_mut().for_each(|prompt| prompt.insert(&text)),
            _ => {}
        }
        self.update();
    }

    pub(super) fn screen(&self) -> &dyn AnyScreen {
        &*self.screens[self.position()]
    }

    pub(super) fn position(&self) -> usize {
        self.screens.iter().position(|screen| screen.tab() == self.cx.tab).unwrap_or(0)
    }

    /// The rows of the keymap that apply here, the screen's first.
    pub(super) fn targets(&self) -> Vec<Target> {
        let global =
            GLOBAL_KEYS.iter().enumerate().map(|(row, it)| Target::Global(it.numbered(row)));
        self.screen().keys().into_iter().map(Target::Screen).chain(global).collect()
    }

    pub(super) fn is_enabled(&self, target: Target) -> bool {
        match target {
            Target::Screen(row) => self.screen().is_enabled(row.action, &self.cx),
            Target::Global(row) => self.is_global_enabled(GLOBAL_KEYS[row.action].action),
        }
    }

    pub(super) fn target_of(&self, key: &str) -> Option<Target> {
        self.targets().into_iter().find(|&it| it.binding().has_key(key) && self.is_enabled(it))
    }

    fn key(&mut self, key: KeyEvent) {
        let name = keymap::name_of(key);
        if name.is_empty() {
            return;
        }
        self.cx.notice = None;
        let is_urgent = matches!(&*name, "ctrl-c" | "ctrl-z" | "ctrl-l");
        if self.prompt.is_some() && !is_urgent {
            return self.prompt_key(&name);
        }
        if let Some(popup) = self.cx.popup.as_mut().filter(|_| !is_urgent) {
            let reply = popup.press(&name);
            if !self.obey(reply) {
                return;
            }
        }
        if let Some(target) = self.target_of(&name) {
            let outcome = self.invoke(target, None);
            self.report(outcome);
        }
    }

    /// Does what a pop-up replied. Says whether the key is for the screen.
    fn obey(&mut self, reply: Reply) -> bool {
        if !matches!(reply, Reply::Stay) {
            self.cx.popup = None;
        }
        if let Reply::Run(command) = &reply {
            self.cx.command(command);
        }
        matches!(reply, Reply::Pass)
    }

    fn prompt_key(&mut self, key: &str) {
        let Some(mut prompt) = self.prompt.take() else { return };
        let words = self.words(&prompt);
        let command = prompt.target.binding().command;
        let earlier =
            self.history.iter().filter(|it| it.command == command).map(|it| it.text.as_str());
        match prompt.press(key, &words, &earlier.collect::<Vec<_>>()) {
            Answer::Pending => self.prompt = Some(prompt),
            Answer::Cancelled => {}
            Answer::Given(text) => {
                let entry = HistoryEntry { command, text: text.clone() };
                self.history.retain(|earlier| *earlier != entry);
                self.history.push(entry);
                if let Err(error) = self.invoke(prompt.target, Some(&text)) {
                    self.report(Err(error));
                    self.prompt = Some(prompt);
                }
            }
        }
    }

    pub(super) fn words(&self, prompt: &Prompt) -> Vec<String> {
        self.words_for(prompt.target, prompt.typed())
    }

    pub(super) fn words_for(&self, target: Target, text: &str) -> Vec<String> {
        match target {
            Target::Screen(row) => self.screen().words(row.action, text, &self.cx),
            Target::Global(row) => self.global_words(GLOBAL_KEYS[row.action].action, text),
        }
    }

    /// Does a row's action, or first asks for the text that it needs.
    pub(super) fn invoke(&mut self, target: Target, text: Option<&str>) -> Outcome {
        if text.is_none() && !target.binding().asks.is_empty() {
            let text = match target {
                Target::Screen(row) => self.screen().prefill(row.action, &self.cx),
                Target::Global(row) => self.global_prefill(GLOBAL_KEYS[row.action].action),
            };
            self.prompt = Some(Prompt::new(target, text));
            return Ok(());
        }
        let text = text.unwrap_or_default().trim();
        let position = self.position();
        match target {
            Target::Screen(row) => self.screens[position].act(row.action, text, &mut self.cx),
            Target::Global(row) => self.act(GLOBAL_KEYS[row.action].action, text),
        }
    }

    pub(super) fn report(&mut self, outcome: Outcome) {
        if let Err(error) = outcome {
            self.cx.notice = Some((Tone::Bad, error));
        }
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the terminal has many events and colours, and the others are all alike here"
    )]
    fn mouse(&mut self, event: MouseEvent) {
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        let here = Position::new(event.column, event.row);
        let position = self.position();
        let tab = self.tab_places.iter().find(|(place, _)| is_click && place.contains(here));
        if self.prompt.is_some() {
            return;
        } else if let Some(popup) = self.cx.popup.as_mut().filter(|_| is_click) {
            let reply = popup.click(event);
            self.obey(reply);
        } else if let Some(&(_, tab)) = tab {
            self.cx.go(tab);
        } else if self.cx.popup.is_none() && self.screens[position].mouse(event, &mut self.cx) {
            return;
        }
        match event.kind {
            MouseEventKind::ScrollDown => self.key(KeyCode::Down.into()),
            MouseEventKind::ScrollUp => self.key(KeyCode::Up.into()),
            _ => {}
        }
    }
}
