//! The `:` line.

use super::{Explorer, Target};
use crate::explorer::screen::Outcome;

impl Explorer {
    /// Every command: this screen's, the global ones, then those of other screens with their positions.
    fn commands(&self) -> impl Iterator<Item = (Option<usize>, Target)> {
        let tabs = self.tabs();
        let others = (self.screens.iter().enumerate())
            .filter(move |(_, screen)| tabs.contains(&screen.tab()))
            .flat_map(|(at, it)| {
                it.keys().into_iter().map(move |row| (Some(at), Target::Screen(row)))
            });
        self.targets().into_iter().map(|target| (None, target)).chain(others)
    }

    pub(super) fn command_named(&self, name: &str) -> Option<(Option<usize>, Target)> {
        let name = if matches!(name, "q" | "q!" | "wq") { "quit" } else { name };
        self.commands().find(|(_, target)| target.binding().command == name)
    }

    pub(super) fn command_names(&self) -> Vec<String> {
        let mut names: Vec<_> =
            self.commands().map(|it| it.1.binding().command.to_owned()).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Runs a `:` line. A command of another screen goes there first.
    pub(super) fn run_command(&mut self, line: &str) -> Outcome {
        let (name, text) = line.split_once(' ').map_or((line, None), |it| (it.0, Some(it.1)));
        if let Ok(rank) = name.parse() {
            return self.select_rank(rank);
        }
        // The tests of the terminal need a panic.
        debug_assert!(line != "panic!", "asked to panic");
        match self.command_named(name) {
            _ if name.is_empty() => Ok(()),
            None => Err(format!("There is no command {name}; Tab lists them")),
            Some((screen, target)) => {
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
