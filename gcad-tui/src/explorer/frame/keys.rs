//! The keys and commands that work on every screen.

use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::Tab;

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

pub(super) const GLOBAL_KEYS: &[Binding<Action>] = &[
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
