//! What the global keys do.

use std::path::Path;

use gcad_core::diagnostic::Diagnostic;
use gcad_core::text::counted;

use super::Explorer;
use super::keys::Action;
use crate::explorer::context::Request;
use crate::explorer::problems::problems_popup;
use crate::explorer::screen::{Outcome, Subject, Tab};

pub(super) const NO_SOLUTION: &str = "There is no solution yet";

impl Explorer {
    pub(super) fn act(&mut self, action: Action, text: &str) -> Outcome {
        match action {
            Action::Go(tab) if self.is_offered(tab) => self.cx.go(tab),
            // A brief in real units has no topologies to list.
            Action::Go(Tab::Brief) if self.is_offered(Tab::Rooms) => self.cx.go(Tab::Rooms),
            Action::Go(tab) => return Err(format!("There is no {} screen here", tab.title())),
            Action::Cycle(step) => {
                let tabs = self.tabs();
                let at = tabs.iter().position(|&tab| tab == self.cx.tab).unwrap_or(0) as isize;
                let next = (at + step).rem_euclid(tabs.len().max(1) as isize);
                self.cx.go(tabs.get(next as usize).copied().unwrap_or(self.cx.tab));
            }
            Action::Back if self.cx.has_file() => self.cx.go(Tab::Solutions),
            Action::Back => {}
            Action::Neighbour(step) => self.select_neighbour(step),
            Action::Rank => {
                self.select_rank(text.parse().map_err(|_| "A rank is a whole number")?)?
            }
            Action::Bookmark => self.bookmark()?,
            Action::Mark => self.mark()?,
            Action::Pin => self.pin(text)?,
            Action::Undo => {
                self.cx.back_to_earlier_run()?;
                self.cx.say("Back at the earlier run");
            }
            Action::Pause => self.pause()?,
            Action::Longer => self.search_longer(text)?,
            Action::NewSeed => self.reseed(self.cx.run().settings.seed.wrapping_add(1))?,
            Action::Seed => self.reseed(text.parse().map_err(|_| "A seed is a whole number")?)?,
            Action::Debug => {
                let selected = || Some(Subject::Solution(self.cx.selected()?.solution.clone()));
                let subject = self.screen().subject(&self.cx).or_else(selected);
                self.cx.debug(subject.unwrap_or(Subject::Fresh));
            }
            Action::DebugFresh => self.cx.debug(Subject::Fresh),
            Action::Edit => self.edit()?,
            Action::Problems => self.cx.popup = Some(problems_popup(&self.cx)),
            Action::Export | Action::ExportAs => self.export(text, false)?,
            Action::Overwrite => self.export(text, true)?,
            Action::ExportAll => self.export_all(text)?,
            Action::CopyPlan => self.copy_plan()?,
            Action::CopyReplay => self.copy_replay()?,
            Action::Open => self.cx.open(text.into()),
            Action::Mouse => {
                self.has_mouse ^= true;
                self.cx.requests.push(Request::Mouse(self.has_mouse));
                self.cx.say(if self.has_mouse { "The mouse is on" } else { "The mouse is off" });
            }
            Action::Ascii => self.cx.theme.ascii ^= true,
            Action::Command => self.run_command(text)?,
            Action::Help => self.cx.popup = Some(self.help()),
            Action::Redraw => self.cx.requests.push(Request::Redraw),
            Action::Suspend => self.cx.requests.push(Request::Suspend),
            Action::Quit => self.cx.requests.push(Request::Quit),
        }
        Ok(())
    }

    pub(super) fn is_global_enabled(&self, action: Action) -> bool {
        match action {
            Action::Undo => self.cx.has_earlier_run(),
            Action::Problems => {
                self.cx.source.diagnostics().iter().any(is_problem)
                    || self.cx.selected().is_some_and(|shown| !shown.findings().is_empty())
            }
            Action::Pin | Action::Export | Action::CopyPlan => self.cx.selected().is_some(),
            Action::Edit | Action::Debug | Action::DebugFresh => self.cx.has_file(),
            Action::Go(_)
            | Action::Cycle(_)
            | Action::Back
            | Action::Neighbour(_)
            | Action::Rank
            | Action::Bookmark
            | Action::Mark
            | Action::Pause
            | Action::Longer
            | Action::NewSeed
            | Action::Seed
            | Action::ExportAs
            | Action::Overwrite
            | Action::ExportAll
            | Action::CopyReplay
            | Action::Open
            | Action::Mouse
            | Action::Ascii
            | Action::Command
            | Action::Help
            | Action::Redraw
            | Action::Suspend
            | Action::Quit => true,
        }
    }

    pub(super) fn global_prefill(&self, action: Action) -> String {
        if action == Action::ExportAs { format!("{}.", self.export_stem()) } else { String::new() }
    }

    pub(super) fn global_words(&self, action: Action, text: &str) -> Vec<String> {
        if action == Action::Command {
            self.command_words(text)
        } else if matches!(action, Action::Export | Action::ExportAs | Action::Overwrite) {
            self.export_names(text)
        } else if action == Action::Open {
            paths_like(text)
        } else if let Some(shown) = self.cx.selected().filter(|_| action == Action::Pin) {
            shown.rooms().iter().map(|room| room.name.to_string()).collect()
        } else {
            Vec::new()
        }
    }

    fn is_offered(&self, tab: Tab) -> bool {
        tab == Tab::Files || self.tabs().contains(&tab)
    }

    /// The screens that have a tab now.
    pub(super) fn tabs(&self) -> Vec<Tab> {
        let offered =
            self.screens.iter().filter(|it| self.cx.has_file() && it.is_offered(&self.cx));
        offered.map(|screen| screen.tab()).filter(|&tab| tab != Tab::Files).collect()
    }

    pub(super) fn select_rank(&mut self, rank: usize) -> Outcome {
        let solutions = &self.cx.run().solutions;
        let solution = solutions.get(rank.wrapping_sub(1)).cloned().ok_or_else(|| {
            format!(
                "There is no solution {rank}: the run has {}",
                counted(solutions.len(), "solution")
            )
        })?;
        self.cx.select(&solution);
        Ok(())
    }

    fn select_neighbour(&mut self, step: isize) {
        let order = self.cx.listed();
        let id = self.cx.selected().map(|shown| shown.solution.id());
        let at = order.iter().position(|solution| Some(solution.id()) == id);
        if let Some(next) = order.get(at.map_or(0, |at| at.saturating_add_signed(step))).cloned() {
            self.cx.select(&next);
        }
    }

    fn bookmark(&mut self) -> Outcome {
        let solution = self.cx.selected().ok_or(NO_SOLUTION)?.solution.clone();
        let on = !self.cx.run().bookmarks.contains(&solution.id());
        self.cx.session.bookmark(&solution, on);
        self.cx.select(&solution);
        self.cx.say(if on { "Bookmarked" } else { "The bookmark is cleared" });
        Ok(())
    }

    fn mark(&mut self) -> Outcome {
        let shown = self.cx.selected().ok_or(NO_SOLUTION)?;
        if self.cx.marked.take().is_none_or(|old| old.solution.id() != shown.solution.id()) {
            self.cx.say("Marked. Select another solution, and press 4 to compare them");
            self.cx.marked = Some(shown);
        }
        Ok(())
    }

    /// An error in the source comes first, since nothing else can be edited with effect.
    fn edit(&mut self) -> Outcome {
        if let Some(error) = self.cx.source.diagnostics().iter().find(|it| it.is_error()) {
            let program = self.cx.source.program().clone();
            let span = error.span;
            return self.cx.edit(&program, span);
        }
        let object = || {
            let shown = self.cx.selected()?;
            Some(shown.goal(self.cx.goal).objects.get(self.cx.object.unwrap_or(0))?.span)
        };
        let span = self.screen().place(&self.cx).or_else(object).unwrap_or_default();
        self.cx.edit(&self.cx.run().program.clone(), span)
    }
}

pub(super) fn is_problem(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity != gcad_core::diagnostic::Severity::Hint
}

/// The folders, programs and runs that a half-typed path could lead to.
fn paths_like(text: &str) -> Vec<String> {
    let folder = &text[..text.rfind('/').map_or(0, |at| at + 1)];
    let entries = crate::explorer::screens::offered_in(Path::new(folder));
    entries.iter().map(|entry| format!("{folder}{}", entry.name)).collect()
}
