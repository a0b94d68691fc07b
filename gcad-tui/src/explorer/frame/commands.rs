//! The `:` line.

use super::{Explorer, Target};
use crate::explorer::screen::Outcome;

/// A row of the keymap, as the `:` line finds it.
#[derive(Clone, Copy)]
pub(super) struct Command {
    /// The position of the screen to go to first, if the command is another's.
    screen: Option<usize>,
    pub(super) target: Target,
}

impl Explorer {
    /// Every command: this screen's, the global ones, and then those of other screens.
    fn commands(&self) -> Vec<Command> {
        let tabs = self.tabs();
        let mut commands: Vec<_> =
            self.targets().into_iter().map(|target| Command { screen: None, target }).collect();
        for (at, screen) in
            self.screens.iter().enumerate().filter(|(_, it)| tabs.contains(&it.tab()))
        {
            let targets = screen.keys().into_iter().map(Target::Screen);
            commands.extend(targets.map(|target| Command { screen: Some(at), target }));
        }
        commands
    }

    pub(super) fn command_named(&self, name: &str) -> Option<Command> {
        let name = if matches!(name, "q" | "q!" | "wq") { "quit" } else { name };
        self.commands().into_iter().find(|command| command.target.binding().command == name)
    }

    /// The words that could come next on the `:` line: the name of a command, and then its own words.
    pub(super) fn command_words(&self, line: &str) -> Vec<String> {
        let Some((name, rest)) = line.trim_start().split_once(' ') else {
            return self.command_names();
        };
        match self.command_named(name) {
            Some(Command { screen: Some(at), target }) => {
                self.screens[at].words(target.binding().action, rest, &self.cx)
            }
            // `:command` itself would lead back here.
            Some(Command { screen: None, target }) if target.binding().asks != ":" => {
                self.words_for(target, rest)
            }
            Some(_) | None => Vec::new(),
        }
    }

    fn command_names(&self) -> Vec<String> {
        let mut names: Vec<_> =
            self.commands().iter().map(|it| it.target.binding().command.to_owned()).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Runs a `:` line. A command of another screen goes there first.
    pub(super) fn run_command(&mut self, line: &str) -> Outcome {
        let (name, text) =
            line.split_once(' ').map_or((line, None), |(name, text)| (name, Some(text)));
        if let Ok(rank) = name.parse() {
            return self.select_rank(rank);
        }
        // The tests of the terminal need a panic.
        debug_assert!(line != "panic!", "asked to panic");
        match self.command_named(name) {
            _ if name.is_empty() => Ok(()),
            None => Err(format!("There is no command {name}; Tab lists them")),
            Some(Command { screen, target }) => {
                if let Some(at) = screen {
                    self.cx.go(self.screens[at].tab());
                    self.screens[at].update(&mut self.cx);
                }
                if matches!(target, Target::Screen(_)) && !self.is_enabled(target) {
                    return Err(format!("There is nothing for {name} to do now"));
                }
                self.invoke(target, text)
            }
        }
    }
}
