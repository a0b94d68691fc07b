//! The frame around the screens: keys, commands, prompts, pop-ups and bars.

mod bars;
mod clipboard;
mod codes;
mod commands;
mod dispatch;
mod editor;
mod event_loop;
mod export;
mod global;
mod help;
mod input;
mod keys;
mod pins;
mod prompt;
mod search;
mod terminal;

use std::path::PathBuf;

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{Event, KeyCode};
use gcad_core::program::Overrides;
use gcad_core::search::{Budget, Settings};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::context::{Context, Request};
use super::job::{Job, Message, Waker};
use super::keymap::{self, Binding};
use super::screen::{AnyScreen, Subject, Tab};
use super::session::{Activity, Opened};

use super::theme::Theme;
use super::widgets;
pub use codes::escape_codes;
pub(crate) use event_loop::run;
use prompt::Prompt;

/// The least terminal that has room for a screen.
const FEWEST_COLUMNS: u16 = 30;
const FEWEST_ROWS: u16 = 10;
/// How often a wait for other threads looks whether they are done.
const WAIT_POLL: Duration = Duration::from_millis(2);

/// What the explorer opens on.
#[derive(Default)]
pub struct Start {
    /// A program or a run. With none, or with a folder, it offers the files there.
    pub path: Option<PathBuf>,
    /// The rank to select. For a program, once its search has ended.
    pub solution: Option<usize>,
    /// Whether to open the debugger: on that solution or a run's best, or else on a fresh execution.
    pub debug: bool,
    /// How a program is searched.
    pub settings: Settings,
    /// When that search stops.
    pub budget: Budget,
    /// Its threads. 0 means one for each core.
    pub jobs: usize,
    /// The folder that new runs are saved in. With none they are not saved.
    pub saves_in: Option<PathBuf>,
    /// Other values for the program's constants.
    pub overrides: Overrides,
}

impl Start {
    /// Says what is wrong with its file, if anything, and starts nothing.
    pub(crate) fn verify(&self) -> Result<(), String> {
        let file = self.path.as_deref().filter(|path| !path.is_dir());
        file.map_or(Ok(()), |path| Opened::read(path, &self.overrides).map(drop))
    }
}

/// The whole explorer but for its terminal, so that tests and benchmarks can drive it too.
pub struct Explorer {
    cx: Context,
    screens: Vec<Box<dyn AnyScreen>>,
    messages: Receiver<Message>,
    prompt: Option<Prompt>,
    history: Vec<HistoryEntry>,
    awaited: Option<AwaitedSolution>,
    exporting: Job<Result<String, String>>,
    pinning: Job<pins::Pinning>,
    /// Where each tab was drawn.
    tab_places: Vec<(Rect, Tab)>,
    has_mouse: bool,
}

/// An earlier answer to the prompt of a command.
#[derive(PartialEq)]
struct HistoryEntry {
    command: &'static str,
    text: String,
}

/// The solution to select once the search has ended.
#[derive(Clone, Copy)]
struct AwaitedSolution {
    rank: usize,
    /// Whether to open the debugger on it.
    debug: bool,
}

/// A row of the keymap: the current screen's or a global one.
#[derive(Clone, Copy, Debug)]
enum Target {
    Screen(Binding<usize>),
    Global(Binding<usize>),
}

impl Target {
    fn binding(self) -> Binding<usize> {
        let (Target::Screen(binding) | Target::Global(binding)) = self;
        binding
    }
}

impl Explorer {
    /// Reads the file, and starts its search if it is a program.
    pub fn open(start: Start, theme: Theme) -> Result<Explorer, String> {
        let (sender, messages) = mpsc::channel();
        let mut cx = Context::new(theme, Waker::new(sender), start.jobs, start.saves_in);
        let mut awaited = start.solution.map(|rank| AwaitedSolution { rank, debug: start.debug });
        match start.path.as_deref().filter(|path| !path.is_dir()) {
            Some(path) => {
                let wants_search = !start.debug || start.solution.is_some();
                cx.adopt(
                    Opened::read(path, &start.overrides)?,
                    start.settings,
                    wants_search.then_some(start.budget),
                );
                let count = cx.run().solutions.len();
                if cx.session.path().is_some()
                    && let Some(rank) = start.solution.filter(|rank| !(1..=count).contains(rank))
                {
                    let count = gcad_core::text::counted(count, "solution");
                    return Err(format!("there is no solution {rank}: the run has {count}"));
                }
                if start.debug && awaited.is_none() {
                    let best = cx.run().solutions.first().cloned();
                    cx.debug(best.map_or(Subject::Fresh, Subject::Solution));
                }
            }
            None if start.overrides != Overrides::default() => {
                return Err("--set needs a program".into());
            }
            None => {
                cx.folder = start.path.unwrap_or_default();
                awaited = None;
                cx.go(Tab::Files);
            }
        }
        let mut explorer = Explorer {
            cx,
            screens: super::all_screens(),
            messages,
            prompt: None,
            history: Vec::new(),
            awaited,
            exporting: Job::default(),
            pinning: Job::default(),
            tab_places: Vec::new(),
            has_mouse: true,
        };
        explorer.update();
        Ok(explorer)
    }

    /// Presses keys, named as in the keymap with spaces between: `j j enter`.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ').filter_map(keymap::key_named) {
            self.handle(Event::Key(key));
        }
    }

    /// Types text, with `\n` for Enter.
    pub fn type_text(&mut self, text: &str) {
        for character in text.chars() {
            let code = if character == '\n' { KeyCode::Enter } else { KeyCode::Char(character) };
            self.handle(Event::Key(code.into()));
        }
    }

    /// Waits until every search and job has ended.
    pub fn settle(&mut self) {
        loop {
            let was_idle = self.cx.waker.is_idle();
            self.messages.try_iter().for_each(drop);
            self.update();
            if was_idle && self.cx.waker.is_idle() && self.messages.try_recv().is_err() {
                return;
            }
            let _ = self.messages.recv_timeout(WAIT_POLL);
        }
    }

    /// One frame.
    pub fn render(&mut self, columns: u16, rows: u16) -> Buffer {
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        self.draw(&mut buffer);
        buffer
    }

    /// Stops any search and waits for its last save. Returns why that failed, if it did.
    pub fn close(self) -> Option<String> {
        let Explorer { cx, screens, exporting, .. } = self;
        drop(screens);
        while exporting.is_running() {
            std::thread::sleep(WAIT_POLL);
        }
        cx.close()
    }

    /// Takes in all news, and lets the screen do so.
    fn update(&mut self) {
        self.cx.deadline = None;
        self.cx.follow_files();
        self.cx.follow_run();
        self.take_finished_work();
        self.update_screen();
        // A prompt belongs to the screen that opened it.
        if self.prompt.as_ref().is_some_and(|prompt| !self.is_of_this_screen(prompt.target)) {
            self.prompt = None;
        }
    }

    fn take_finished_work(&mut self) {
        match self.exporting.take() {
            Some(Ok(news)) => self.cx.say(news),
            Some(Err(error)) => self.report(Err(error)),
            None => {}
        }
        if let Some(pinning) = self.pinning.take() {
            let outcome = self.search_pinned(pinning);
            self.report(outcome);
        }
        let is_searching = matches!(self.cx.session.activity(), Activity::Searching(_));
        if let Some(AwaitedSolution { rank, debug }) = self.awaited.take_if(|_| !is_searching) {
            let outcome = self.select_rank(rank);
            if let Some(shown) = self.cx.selected().filter(|_| debug && outcome.is_ok()) {
                self.cx.debug(Subject::Solution(shown.solution.clone()));
            }
            self.report(outcome);
        }
    }

    /// A command may lead to another screen, whose update may ask for another command.
    fn update_screen(&mut self) {
        loop {
            let is_command = |request: &mut Request| matches!(request, Request::Command(_));
            for request in self.cx.requests.extract_if(.., is_command).collect::<Vec<_>>() {
                if let Request::Command(line) = request {
                    let outcome = self.run_command(&line);
                    self.report(outcome);
                }
            }
            if !self.screen().is_offered(&self.cx) {
                self.cx.go(Tab::Solutions);
            }
            let tab = self.cx.tab;
            let position = self.position();
            self.screens[position].update(&mut self.cx);
            if self.cx.tab == tab && !self.cx.requests.iter_mut().any(is_command) {
                break;
            }
        }
    }

    fn is_of_this_screen(&self, target: Target) -> bool {
        match target {
            Target::Screen(row) => {
                self.screen().keys().get(row.action).is_some_and(|it| it.help == row.help)
            }
            Target::Global(_) => true,
        }
    }

    /// Draws a frame, and returns where the terminal's cursor goes.
    fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let area = buffer.area;
        let theme = self.cx.theme;
        let mut cursor = None;
        if area.width < FEWEST_COLUMNS || area.height < FEWEST_ROWS {
            let need = format!("Needs {FEWEST_COLUMNS}x{FEWEST_ROWS}");
            widgets::message(buffer, area, vec!["Too small".into(), need.into()]);
        } else {
            let line = Constraint::Length(1);
            let [tabs, body, status, hints] =
                Layout::vertical([line, Constraint::Fill(1), line, line]).areas(area);
            let position = self.position();
            self.screens[position].draw(body, buffer, &self.cx);
            self.cx.popup.iter_mut().for_each(|popup| popup.draw(buffer, body, theme));
            self.draw_tabs(buffer, tabs);
            self.draw_status(buffer, body, status);
            match &self.prompt {
                Some(prompt) => cursor = Some(prompt.draw(buffer, hints, theme)),
                None => self.draw_hints(buffer, hints),
            }
        }
        theme.adapt(buffer);
        cursor
    }
}
