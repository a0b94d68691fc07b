//! The programs and runs in a folder, to pick from.

mod facts;

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use crossterm::event::MouseEvent;
use gcad_core::browse::Column;
use gcad_core::store;
use gcad_core::text::counted;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;

use unicode_width::UnicodeWidthStr;

use self::facts::RunFacts;
use super::inspector::draw_preview;
use crate::explorer::context::Context;
use crate::explorer::job::Job;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::shown::Shown;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{ListView, Step, footer, message, padded, pane, plain, put, span};
use crate::paths::{has_extension, is_source};

/// More of a program than any screen can show.
const PREVIEW_BYTES: u64 = 16_000;
/// The columns of a row: the word after a name, the longest name or origin, and a date with its age.
const KIND_COLUMNS: usize = 10;
const WIDEST_NAME: usize = 32;
const DATE_COLUMNS: usize = 24;
/// The width of the list with the facts about runs, and its greatest without them.
const RUN_LIST_COLUMNS: u16 = 84;
const PROGRAM_LIST_COLUMNS: u16 = 48;
/// A narrower screen has no preview. The preview stands beside the list if it gets the other columns there.
const PREVIEW_SCREEN_COLUMNS: u16 = 72;
const PREVIEW_COLUMNS: u16 = 44;

#[derive(Default)]
pub(in crate::explorer) struct Files {
    /// The folder that was read, and the revision of the run on show then.
    read: Option<(PathBuf, u64)>,
    entries: Vec<Entry>,
    list: ListView,
    previewed: PathBuf,
    preview: Option<Preview>,
    previewing: Job<Preview>,
    facts: HashMap<PathBuf, RunFacts>,
    finding_facts: Job<HashMap<PathBuf, RunFacts>>,
}

/// A program, a run, or a folder, whose name ends in a slash.
pub(in crate::explorer) struct Entry {
    pub(in crate::explorer) name: String,
    path: PathBuf,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Program,
    Run,
    Folder,
}

enum Preview {
    Text(Vec<String>),
    Best(String, Box<Shown>, Vec<Column>),
    Note(String),
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Move(Step),
    Open,
    Parent,
}

impl Screen for Files {
    type Action = Action;
    const TAB: Tab = Tab::Files;
    const KEYS: &'static [Binding<Action>] = &[
        bind("j down", "down", Action::Move(Step::Down), "Select the file below").hint("move"),
        bind("k up", "up", Action::Move(Step::Up), "Select the file above").hint("move"),
        bind(
            "enter l right",
            "choose",
            Action::Open,
            "Search the program, or open the run or the folder",
        )
        .hint("open"),
        bind("h left backspace", "parent", Action::Parent, "Go to the folder above")
            .hint("folder above"),
        bind("ctrl-d pgdn", "page-down", Action::Move(Step::PageDown), "A page down"),
        bind("ctrl-u pgup", "page-up", Action::Move(Step::PageUp), "A page up"),
        bind("g home", "first", Action::Move(Step::First), "The first file"),
        bind("G end", "last", Action::Move(Step::Last), "The last file"),
    ];

    fn act(&mut self, action: Action, _: &str, cx: &mut Context) -> Outcome {
        match (action, self.entries.get(self.list.selected)) {
            (Action::Move(step), _) => self.list.step(step, self.entries.len()),
            (Action::Open, Some(entry)) if entry.kind == Kind::Folder => {
                cx.folder = entry.path.clone()
            }
            (Action::Open, Some(entry)) => cx.open(entry.path.clone()),
            (Action::Open, None) => {}
            (Action::Parent, _) if cx.folder.file_name().is_some() => _ = cx.folder.pop(),
            (Action::Parent, _) if whole(&cx.folder).parent().is_some() => cx.folder.push(".."),
            (Action::Parent, _) => {}
        }
        Ok(())
    }

    fn update(&mut self, cx: &mut Context) {
        let wanted = (cx.folder.clone(), cx.session.revision());
        if self.read.as_ref() != Some(&wanted) {
            self.entries = offered_in(&cx.folder);
            let runs = self.entries.iter().filter(|entry| entry.kind == Kind::Run);
            let runs: Vec<_> = runs.map(|entry| entry.path.clone()).collect();
            self.finding_facts.start(&cx.waker, move |cancel| {
                let wanted = runs.into_iter().take_while(|_| !cancel.load(Ordering::Relaxed));
                wanted.map(|path| (path.clone(), RunFacts::of(&path))).collect()
            });
            let was_in = self.read.replace(wanted).map(|(folder, _)| folder);
            let is_known =
                |it: &Entry| it.path == self.previewed || Some(&it.path) == was_in.as_ref();
            self.list.selected = self.entries.iter().position(is_known).unwrap_or(0);
        }
        if let Some(entry) =
            self.entries.get(self.list.selected).filter(|it| it.path != self.previewed)
        {
            let path = entry.path.clone();
            let kind = entry.kind;
            self.previewed = path.clone();
            self.preview = None;
            self.previewing
                .start(&cx.waker, move |_| preview(&path, kind).unwrap_or_else(Preview::Note));
        }
        self.preview = self.previewing.take().or(self.preview.take());
        self.facts.extend(self.finding_facts.take().into_iter().flatten());
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let before = self.list.selected;
        let is_hit = self.list.click(event, self.entries.len());
        is_hit && (self.list.selected != before || self.act(Action::Open, "", cx).is_ok())
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let theme = cx.theme;
        let [list, side] = self.panes(area);
        let inner = pane(buffer, list, "Open a program or a run", theme);
        let names = self.entries.iter().map(|entry| entry.name.width()).max().unwrap_or(0);
        let names =
            names.min(usize::from(inner.width).saturating_sub(KIND_COLUMNS)).min(WIDEST_NAME);
        let origins = self
            .facts
            .values()
            .map(|facts| facts.origin.width())
            .max()
            .unwrap_or(0)
            .min(WIDEST_NAME);
        self.list.draw(buffer, inner, self.entries.len(), theme, |row| {
            let entry = &self.entries[row];
            let (kind, style) = match entry.kind {
                Kind::Program => ("program", theme.strong()),
                Kind::Run => ("run", theme.ink(Tone::Good)),
                Kind::Folder => ("", theme.ink(Tone::Accent)),
            };
            let mut line = Line::from(span(format!(" {}  ", padded(&entry.name, names)), style));
            match self.facts.get(&entry.path) {
                Some(facts) => line.extend([
                    span(padded(&facts.date(), DATE_COLUMNS), theme.dim()),
                    plain(padded(&facts.origin, origins + 2)),
                    span(&facts.best, theme.strong()),
                ]),
                None => line.push_span(span(kind, theme.dim())),
            }
            line
        });
        footer(buffer, list, span(cx.folder.to_string_lossy(), theme.dim()));
        let Some(entry) = self.entries.get(self.list.selected) else {
            let advice =
                "A program ends in .gcad and a run in .gcadrun. h goes to the folder above.";
            return message(
                buffer,
                inner,
                vec![span("There is nothing to open here", theme.strong()).into(), advice.into()],
            );
        };
        self.draw_side(buffer, side, entry, cx);
    }
}

impl Files {
    fn draw_side(&self, buffer: &mut Buffer, side: Rect, entry: &Entry, cx: &Context) {
        let theme = cx.theme;
        if let Some(Preview::Best(title, shown, columns)) = &self.preview {
            return draw_preview(buffer, side, title, shown, columns, cx);
        }
        let inner = pane(buffer, side, &entry.name, theme).inner(Margin::new(1, 0));
        match &self.preview {
            Some(Preview::Text(lines)) => lines.iter().enumerate().for_each(|(row, line)| {
                let is_comment = line.trim_start().starts_with(';');
                put(
                    buffer,
                    inner,
                    row,
                    if is_comment { span(line, theme.dim()) } else { plain(line) },
                );
            }),
            Some(Preview::Note(note)) => message(buffer, inner, vec![plain(note).into()]),
            Some(Preview::Best(..)) | None => {}
        }
    }

    /// The list and the preview. The facts about runs need a wide list.
    fn panes(&self, area: Rect) -> [Rect; 2] {
        let has_runs = self.entries.iter().any(|entry| entry.kind == Kind::Run);
        let width = if has_runs {
            RUN_LIST_COLUMNS
        } else {
            (area.width * 2 / 5).min(PROGRAM_LIST_COLUMNS)
        };
        if area.width < PREVIEW_SCREEN_COLUMNS || self.entries.is_empty() {
            [area, Rect::ZERO]
        } else if area.width >= width + PREVIEW_COLUMNS {
            Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)]).areas(area)
        } else {
            let rows = (self.entries.len() + 2).min(usize::from(area.height / 2)) as u16;
            Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(area)
        }
    }
}

fn whole(folder: &Path) -> PathBuf {
    Path::new(".").join(folder).canonicalize().unwrap_or_default()
}

/// The programs in a folder, then its runs, then its folders. Hidden ones are left out.
pub(in crate::explorer) fn offered_in(folder: &Path) -> Vec<Entry> {
    let entry = |found: std::fs::DirEntry| {
        let path = folder.join(found.file_name());
        let mut name = found.file_name().to_string_lossy().into_owned();
        let kind = match path.metadata().ok()? {
            _ if name.starts_with('.') => return None,
            found if found.is_dir() => Kind::Folder,
            found if found.is_file() && is_source(&path) => Kind::Program,
            found if found.is_file() && has_extension(&path, store::EXTENSION) => Kind::Run,
            _ => return None,
        };
        name.extend((kind == Kind::Folder).then_some('/'));
        Some(Entry { name, path, kind })
    };
    let found = std::fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut entries: Vec<_> = found.filter_map(entry).collect();
    entries.sort_by_cached_key(|entry| (entry.kind, entry.path.with_extension("")));
    entries
}

fn preview(path: &Path, kind: Kind) -> Result<Preview, String> {
    match kind {
        Kind::Folder => {
            Ok(Preview::Text(offered_in(path).into_iter().map(|entry| entry.name).collect()))
        }
        Kind::Program => {
            let mut start = Vec::new();
            let read = std::fs::File::open(path)
                .and_then(|file| file.take(PREVIEW_BYTES).read_to_end(&mut start));
            read.map_err(|error| error.to_string())?;
            let text = gcad_core::source::read_text(&start[..])
                .map_or_else(|_| String::from_utf8_lossy(&start).into(), |(text, _)| text);
            Ok(Preview::Text(text.lines().map(|line| line.replace('\t', "  ")).collect()))
        }
        Kind::Run => {
            let run = store::load(path).map_err(|error| error.to_string())?;
            let best = run.solutions.first().ok_or("This run has no solution")?;
            let title = format!("The best of {}", counted(run.solutions.len(), "solution"));
            Ok(Preview::Best(
                title,
                Box::new(Shown::new(&run.program, best)),
                Column::distinct(&run),
            ))
        }
    }
}
