//! A small program with its run, and an explorer on them that needs no terminal.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock, Once};

use gcad_core::program::Program;
use gcad_core::search::{Budget, Keep, Run, Search, Settings, Strategy};
use gcad_core::source::{Encoding, MemoryFiles};
use gcad_core::store::RunFile;
use gcad_tui::explorer::{Colours, Explorer, Start, Theme};

use crate::pty::Pty;
use crate::support::Sandbox;

pub(crate) const FLAT: &str = include_str!("flat.gcad");
pub(crate) const HALL: &str = include_str!("hall.gcad");
pub(crate) const THEME: Theme = Theme { colours: Colours::Indexed, ascii: false };

/// Every solution of a program that claims to be at `path`, with a clock that never varies.
pub(crate) fn run_of(path: &Path, text: &str) -> Run {
    let program = Program::from_main(path, (text.into(), Encoding::UTF_8), &MemoryFiles::default());
    let mut settings = Settings::default();
    (settings.strategy, settings.keep) = (Strategy::Exhaustive, Keep::All);
    let search = Search::new(Arc::new(program), settings, 1);
    let mut run = search.finish(&Budget::default(), &AtomicBool::new(false));
    for tally in run.history.iter_mut().map(|sample| &mut sample.tally).chain([&mut run.tally]) {
        tally.seconds = tally.evaluations as f64 / 100.0;
    }
    run
}

/// A folder with `flat.gcad` and `flat.gcadrun`.
pub(crate) fn flat() -> Sandbox {
    static RUN: LazyLock<Run> = LazyLock::new(|| run_of(Path::new("flat.gcad"), FLAT));
    let sandbox = Sandbox::new();
    sandbox.write("flat.gcad", FLAT);
    RunFile::create_at(&sandbox.path("flat.gcadrun"), &RUN).unwrap();
    sandbox
}

/// The real binary on the flat's run, once it has drawn.
pub(crate) fn on_terminal(sandbox: &Sandbox, variables: &[(&str, &str)]) -> Pty {
    let mut command = Pty::command(sandbox, crate::support::GCAD, &["flat.gcadrun"]);
    variables.iter().for_each(|(name, value)| command.env(name, value));
    let mut pty = Pty::spawn(command, 80, 24);
    pty.wait_for("q quit");
    pty
}

pub(crate) fn open(path: PathBuf) -> Explorer {
    // New runs and exports go to the current folder. It lies deep, so that random keys cannot climb out.
    static MOVE: Once = Once::new();
    MOVE.call_once(|| {
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("explorer");
        let _ = std::fs::remove_dir_all(&scratch);
        std::fs::create_dir_all(scratch.join("a/b/c/d/e/f/g/h")).unwrap();
        std::env::set_current_dir(scratch.join("a/b/c/d/e/f/g/h")).unwrap();
    });
    let mut start = Start { path: Some(path), jobs: 1, ..Start::default() };
    start.budget.evaluations = Some(100);
    start.saves_in = Some(PathBuf::new());
    let mut explorer = Explorer::open(start, THEME).unwrap();
    text(&mut explorer, 80, 24);
    explorer
}

/// The frame, once all that it asks for in the background has arrived.
pub(crate) fn text(explorer: &mut Explorer, columns: u16, rows: u16) -> String {
    let mut frame = explorer.render(columns, rows);
    loop {
        explorer.settle();
        if std::mem::replace(&mut frame, explorer.render(columns, rows)) == frame {
            break;
        }
    }
    let row = |cells: &[ratatui::buffer::Cell]| {
        cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
    };
    frame.content.chunks(columns.into()).map(row).collect()
}
