//! The keys and commands that work on every screen.

use std::path::Path;

use gcad_core::diagnostic::Diagnostic;
use gcad_core::text::counted;

use super::{Explorer, help};
use crate::explorer::context::Request;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Subject, Tab};

pub(super) const NO_SOLUTION: &str = "There is no solution yet";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Go(Tab),
    Cycle(isize),
    Back,
    Neighbour(isize),
    Rank,
    Bookmark,
    Mark,
    Pin,
    Undo,
    Pause,
    Longer,
    NewSeed,
    Seed,
    Debug,
    DebugFresh,
    Edit,
    Problems,
    Export,
    ExportAs,
    Overwrite,
    ExportAll,
    CopyPlan,
    CopyReplay,
    Open,
    Mouse,
    Ascii,
    Command,
    Help,
    Redraw,
    Suspend,
    Quit,
}

/// The row that opens a screen.
const fn go_to(tab: Tab, command: &'static str, help: &'static str) -> Binding<Action> {
    bind(tab.key(), command, Action::Go(tab), help)
}

pub(super) const KEYS: &[Binding<Action>] = &[
    go_to(Tab::Solutions, "solutions", "The list of solutions"),
    go_to(Tab::Map, "map", "The map of the selected solution"),
    go_to(Tab::Objects, "objects", "Its tree of objects"),
    go_to(Tab::Compare, "compare", "Two solutions side by side"),
    go_to(Tab::Run, "run", "The search's progress and failures"),
    go_to(Tab::Debug, "debugger", "The debugger, as it was left"),
    go_to(Tab::View3d, "3d", "The 3D view"),
    go_to(Tab::Brief, "brief", "The topologies of a room brief"),
    go_to(Tab::Rooms, "rooms", "The rooms and the wishes of a brief"),
    go_to(Tab::TradeOffs, "trade-offs", "The solutions plotted by their figures, with the front"),
    go_to(Tab::Files, "files", "The programs and runs in the folder"),
    bind("tab", "next-screen", Action::Cycle(1), "The next screen"),
    bind("shift-tab", "previous-screen", Action::Cycle(-1), "The previous screen"),
    bind("esc", "back", Action::Back, "Back to the list of solutions"),
    bind(
        "!",
        "problems",
        Action::Problems,
        "Show the errors and warnings of the source and the design",
    )
    .hint("problems"),
    bind("u", "undo", Action::Undo, "Back to the run before a pin, a new seed or a reload")
        .hint("undo"),
    bind("[", "previous", Action::Neighbour(-1), "Select the previous solution"),
    bind("]", "next", Action::Neighbour(1), "Select the next solution"),
    bind("#", "rank", Action::Rank, "Select the solution of a rank").asks("Rank"),
    bind("b", "bookmark", Action::Bookmark, "Set or clear a bookmark, saved in the run file"),
    bind("m", "mark", Action::Mark, "Mark the solution as the one to compare with"),
    bind(
        "p",
        "pin",
        Action::Pin,
        "Pin the selected object, a goal or rooms; search the rest again",
    )
    .hint("pin"),
    bind("space", "pause", Action::Pause, "Pause or resume the search"),
    bind("r", "longer", Action::Longer, "Search as long again, or `:longer SECONDS`"),
    bind("R", "reseed", Action::NewSeed, "Search afresh with the next seed"),
    bind("", "seed", Action::Seed, "Search afresh with this seed").asks("Seed"),
    bind("d", "debug", Action::Debug, "Debug the selected solution or failure").hint("debug"),
    bind("D", "debug-fresh", Action::DebugFresh, "Debug a fresh execution"),
    bind("e", "edit", Action::Edit, "Open your editor at the selected line").hint("edit"),
    bind("x", "export", Action::Export, "Export here as SVG, or from the 3D view as GLB")
        .hint("export"),
    bind("X", "export-as", Action::ExportAs, "Export in the format of a file's extension")
        .asks("Export to"),
    bind("", "export!", Action::Overwrite, "Export to a file, and replace it if it is there")
        .asks("Replace"),
    bind("", "export-all", Action::ExportAll, "Export the listed solutions as a contact sheet"),
    bind("y", "copy", Action::CopyPlan, "Copy the plan as text").hint("copy"),
    bind("Y", "copy-replay", Action::CopyReplay, "Copy a command that reproduces the solution"),
    bind("", "open", Action::Open, "Open a program or a run").asks("Open"),
    bind("", "mouse", Action::Mouse, "Leave the mouse to the terminal, or take it again"),
    bind("", "ascii", Action::Ascii, "Draw with ASCII only, or not"),
    bind(":", "command", Action::Command, "Type a command; Tab completes").asks(":"),
    bind("? f1", "help", Action::Help, "Show the keys"),
    bind("ctrl-l", "redraw", Action::Redraw, "Draw the screen again"),
    bind("ctrl-z", "suspend", Action::Suspend, "Suspend to the shell"),
    bind("q ctrl-c", "quit", Action::Quit, "Save and quit"),
];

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
            Action::Problems => self.cx.popup = Some(help::problems(&self.cx)),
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
            _ => true,
        }
    }

    pub(super) fn global_prefill(&self, action: Action) -> String {
        if action == Action::ExportAs { format!("{}.", self.export_stem()) } else { String::new() }
    }

    pub(super) fn global_words(&self, action: Action, text: &str) -> Vec<String> {
        match (action, text.trim_start().split_once(' ')) {
            (Action::Command, Some((name, rest))) => match self.command_named(name) {
                Some((None, target)) if target.binding().asks != ":" => {
                    self.words_for(target, rest)
                }
                Some((Some(at), target)) => {
                    self.screens[at].words(target.binding().action, rest, &self.cx)
                }
                _ => Vec::new(),
            },
            (Action::Command, None) => self.command_names(),
            (Action::Export | Action::ExportAs | Action::Overwrite, _) => self.export_names(text),
            (Action::Open, _) => paths_like(text),
            (Action::Pin, _) => self
                .cx
                .selected()
                .iter()
                .flat_map(|it| it.rooms())
                .map(|it| it.name.to_string())
                .collect(),
            _ => Vec::new(),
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
