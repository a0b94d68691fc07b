//! The frame around the screens: keys, commands, prompts, pop-ups and bars.

mod bars;
mod commands;
mod event_loop;
mod global;
mod help;
mod input;
mod prompt;
mod sharing;
mod steering;
mod terminal;

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use gcad_core::search::{Budget, Settings};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::context::{Context, Request};
use super::job::{Job, Message, Waker};
use super::keymap::{self, Binding};
use super::screen::{AnyScreen, Outcome, Subject, Tab};
use super::session::{Activity, Opened};
use super::theme::{Theme, Tone};
use super::widgets::{self, Reply};
pub(crate) use event_loop::run;
use prompt::{Answer, Prompt};

/// The least terminal that has room for a screen.
const SMALLEST: (u16, u16) = (30, 10);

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
}

impl Start {
    /// Says what is wrong with its file, if anything, and starts nothing.
    pub(crate) fn verify(&self) -> Result<(), String> {
        let file = self.path.as_deref().filter(|path| !path.is_dir());
        file.map_or(Ok(()), |path| Opened::read(path).map(drop))
    }
}

/// The whole explorer but for its terminal, so that tests and benchmarks can drive it too.
pub struct Explorer {
    cx: Context,
    screens: Vec<Box<dyn AnyScreen>>,
    messages: Receiver<Message>,
    prompt: Option<Prompt>,
    /// Earlier answers, with the command that each was for.
    history: Vec<(&'static str, String)>,
    /// The rank to select, and whether to debug it, once the search has ended.
    awaited: Option<(usize, bool)>,
    exporting: Job<Result<String, String>>,
    /// Where each tab was drawn.
    tab_places: Vec<(Rect, Tab)>,
    has_mouse: bool,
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
        let mut cx = Context::new(theme, Waker::new(sender), start.jobs);
        let mut awaited = start.solution.map(|rank| (rank, start.debug));
        match start.path.as_deref().filter(|path| !path.is_dir()) {
            Some(path) => {
                let wants_search = !start.debug || start.solution.is_some();
                cx.adopt(Opened::read(path)?, start.settings, wants_search.then_some(start.budget));
                let count = cx.run().solutions.len();
                if cx.session.path().is_some()
                    && let Some((rank, _)) = awaited.filter(|it| !(1..=count).contains(&it.0))
                {
                    let count = gcad_core::text::counted(count, "solution");
                    return Err(format!("there is no solution {rank}: the run has {count}"));
                }
                if start.debug && awaited.is_none() {
                    let best = cx.run().solutions.first().cloned();
                    cx.debug(best.map_or(Subject::Fresh, Subject::Solution));
                }
            }
            None => {
                (cx.folder, awaited) = (start.path.unwrap_or_default(), None);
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
            let _ = self.messages.recv_timeout(Duration::from_millis(2));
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
            std::thread::sleep(Duration::from_millis(5));
        }
        cx.close()
    }

    /// Takes one event from the terminal.
    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => return,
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

    fn screen(&self) -> &dyn AnyScreen {
        &*self.screens[self.position()]
    }

    fn position(&self) -> usize {
        self.screens.iter().position(|screen| screen.tab() == self.cx.tab).unwrap_or(0)
    }

    /// The rows of the keymap that apply here, the screen's first.
    fn targets(&self) -> Vec<Target> {
        let global =
            global::KEYS.iter().enumerate().map(|(row, it)| Target::Global(it.numbered(row)));
        self.screen().keys().into_iter().map(Target::Screen).chain(global).collect()
    }

    fn is_enabled(&self, target: Target) -> bool {
        match target {
            Target::Screen(row) => self.screen().is_enabled(row.action, &self.cx),
            Target::Global(row) => self.is_global_enabled(global::KEYS[row.action].action),
        }
    }

    fn target_of(&self, key: &str) -> Option<Target> {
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
        let (words, command) = (self.words(&prompt), prompt.target.binding().command);
        let earlier = self.history.iter().filter(|it| it.0 == command).map(|it| it.1.as_str());
        match prompt.press(key, &words, &earlier.collect::<Vec<_>>()) {
            Answer::Pending => self.prompt = Some(prompt),
            Answer::Cancelled => {}
            Answer::Given(text) => {
                self.history.retain(|it| (it.0, &it.1) != (command, &text));
                self.history.push((command, text.clone()));
                if let Err(error) = self.invoke(prompt.target, Some(&text)) {
                    self.report(Err(error));
                    self.prompt = Some(prompt);
                }
            }
        }
    }

    fn words(&self, prompt: &Prompt) -> Vec<String> {
        self.words_for(prompt.target, prompt.typed())
    }

    fn words_for(&self, target: Target, text: &str) -> Vec<String> {
        match target {
            Target::Screen(row) => self.screen().words(row.action, text, &self.cx),
            Target::Global(row) => self.global_words(global::KEYS[row.action].action, text),
        }
    }

    /// Does a row's action, or first asks for the text that it needs.
    fn invoke(&mut self, target: Target, text: Option<&str>) -> Outcome {
        if text.is_none() && !target.binding().asks.is_empty() {
            let text = match target {
                Target::Screen(row) => self.screen().prefill(row.action, &self.cx),
                Target::Global(row) => self.global_prefill(global::KEYS[row.action].action),
            };
            self.prompt = Some(Prompt::new(target, text));
            return Ok(());
        }
        let (text, position) = (text.unwrap_or_default().trim(), self.position());
        match target {
            Target::Screen(row) => self.screens[position].act(row.action, text, &mut self.cx),
            Target::Global(row) => self.act(global::KEYS[row.action].action, text),
        }
    }

    fn report(&mut self, outcome: Outcome) {
        if let Err(error) = outcome {
            self.cx.notice = Some((Tone::Bad, error));
        }
    }

    fn mouse(&mut self, event: MouseEvent) {
        let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
        let (here, position) = (Position::new(event.column, event.row), self.position());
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

    /// Takes in all news, and lets the screen do so.
    fn update(&mut self) {
        self.cx.deadline = None;
        self.cx.follow_files();
        self.cx.follow_run();
        match self.exporting.take() {
            Some(Ok(news)) => self.cx.say(news),
            Some(Err(error)) => self.report(Err(error)),
            None => {}
        }
        let is_searching = matches!(self.cx.session.activity(), Activity::Searching(_));
        if let Some((rank, debug)) = self.awaited.take_if(|_| !is_searching) {
            let outcome = self.select_rank(rank);
            if let Some(shown) = self.cx.selected().filter(|_| debug && outcome.is_ok()) {
                self.cx.debug(Subject::Solution(shown.solution.clone()));
            }
            self.report(outcome);
        }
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
            let (tab, position) = (self.cx.tab, self.position());
            self.screens[position].update(&mut self.cx);
            if self.cx.tab == tab && !self.cx.requests.iter_mut().any(is_command) {
                break;
            }
        }
        // A prompt belongs to the screen that opened it.
        if self.prompt.as_ref().is_some_and(|prompt| match prompt.target {
            Target::Screen(row) => {
                self.screen().keys().get(row.action).is_none_or(|it| it.help != row.help)
            }
            Target::Global(_) => false,
        }) {
            self.prompt = None;
        }
    }

    /// Draws a frame, and returns where the terminal's cursor goes.
    fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let (area, theme) = (buffer.area, self.cx.theme);
        let mut cursor = None;
        if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
            let need = format!("Needs {}x{}", SMALLEST.0, SMALLEST.1);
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
