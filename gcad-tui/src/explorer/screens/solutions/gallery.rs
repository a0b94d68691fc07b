//! Solutions as a grid of thumbnails.

use std::collections::HashMap;
use std::sync::Arc;

use crossterm::event::MouseEvent;
use gcad_core::browse::{Row, short_number};
use gcad_core::drawing::{Layers, Role, TextPlan, TextStyle, Viewport};
use gcad_core::search::Solution;
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect, Size};
use ratatui::style::Color;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Widget};

use super::mosaic::Mosaic;
use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::job::Job;
use crate::explorer::shown::Shown;
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{Canvas, footer, put, span};

/// The least size of a tile, and the same on a screen that is at least as large as the third.
const SMALL_TILE: Size = Size::new(26, 10);
const LARGE_TILE: Size = Size::new(38, 13);
const LARGE_SCREEN: Size = Size::new(120, 30);
/// The cache starts afresh when it has more thumbnails than this, and than four pages hold.
const MOST_CACHED: usize = 600;

/// What a thumbnail depends on besides its solution.
#[derive(Clone, Copy, Default, PartialEq)]
struct CacheKey {
    /// The address of the program.
    program: usize,
    size: Size,
    style: TextStyle,
}

enum Thumbnail {
    Plan(TextPlan),
    Mosaic(Mosaic),
}

#[derive(Default)]
pub(super) struct Gallery {
    thumbnails: HashMap<u64, Thumbnail>,
    key: CacheKey,
    painting: Job<(CacheKey, Vec<(u64, Thumbnail)>)>,
    /// Each tile in view, with its position in the list.
    tiles: Vec<(Rect, usize)>,
    /// Tiles across, and in all.
    pub(super) across: usize,
    pub(super) page: usize,
}

impl Gallery {
    pub(super) fn tile_at(&self, event: MouseEvent) -> Option<usize> {
        let here = Position::new(event.column, event.row);
        self.tiles.iter().find(|(tile, _)| tile.contains(here)).map(|&(_, row)| row)
    }

    /// Draws the page that holds the selected row. Thumbnails that are missing follow in a later frame.
    pub(super) fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        rows: &[Row],
        selected: usize,
        cx: &Context,
    ) {
        let is_large = area.width >= LARGE_SCREEN.width && area.height >= LARGE_SCREEN.height;
        let least = if is_large { LARGE_TILE } else { SMALL_TILE };
        let across = (area.width / least.width).max(1);
        let down = (area.height / least.height).max(1);
        let width = area.width / across;
        let height = area.height / down;
        self.across = across.into();
        self.page = self.across * usize::from(down);
        let first = selected / self.page * self.page;
        let solution = |row: &Row| cx.list.solution(row);
        let size = Size::new(width.saturating_sub(4), height.saturating_sub(2));
        // This page is painted first, then the next, and then the one before.
        let near = first.saturating_sub(self.page)..(first + 2 * self.page).min(rows.len());
        let (before, from_here) = rows[near.clone()].split_at(first - near.start);
        self.request(from_here.iter().chain(before).map(solution), size, cx);

        self.tiles.clear();
        for (slot, (index, row)) in rows.iter().enumerate().skip(first).take(self.page).enumerate()
        {
            let x = (slot % self.across) as u16;
            let y = (slot / self.across) as u16;
            let tile = Rect::new(area.x + x * width, area.y + y * height, width, height);
            self.tiles.push((tile, index));
            frame(buffer, tile, solution(row), *row, index == selected, cx);
            let inner = tile.inner(Margin::new(2, 1));
            match self.thumbnails.get(&solution(row).id()) {
                Some(Thumbnail::Plan(plan)) => {
                    _ = Canvas::paint(buffer, inner, plan.clone(), cx.theme)
                }
                Some(Thumbnail::Mosaic(mosaic)) => mosaic.paint(buffer, inner),
                None => {}
            }
        }
    }

    fn request<'s>(
        &mut self,
        wanted: impl Iterator<Item = &'s Arc<Solution>>,
        size: Size,
        cx: &Context,
    ) {
        let layers = Layers { labels: true, ..Layers::OUTLINE };
        let has_pixels = cx.theme.has_tints() && !cx.theme.ascii;
        let program = cx.run().program.clone();
        let style = TextStyle { ascii: cx.theme.ascii, layers };
        let key = CacheKey { program: Arc::as_ptr(&program).addr(), size, style };
        if key != self.key || self.thumbnails.len() > MOST_CACHED.max(4 * self.page) {
            self.key = key;
            self.thumbnails.clear();
        }
        if let Some((_, painted)) =
            self.painting.take().filter(|(painted_for, _)| *painted_for == key)
        {
            self.thumbnails.extend(painted);
        }
        let missing = wanted.filter(|solution| !self.thumbnails.contains_key(&solution.id()));
        let missing: Vec<_> = missing.take(self.page).cloned().collect();
        if !missing.is_empty() && !self.painting.is_running() {
            self.painting.queue(&cx.waker, move |_| {
                let paint = |solution: &Arc<Solution>| {
                    let shown = Shown::new(&program, solution);
                    let drawing = shown.drawing(LAST_GOAL);
                    let viewport = Viewport::fit(drawing, size.width.into(), size.height.into());
                    let plan = TextPlan::new(drawing, viewport, style);
                    let thumbnail = if has_pixels && is_mostly_wall(&plan) {
                        Thumbnail::Mosaic(Mosaic::new(drawing, viewport))
                    } else {
                        Thumbnail::Plan(plan)
                    };
                    (solution.id(), thumbnail)
                };
                (key, missing.iter().map(paint).collect())
            });
        }
    }
}

fn is_mostly_wall(plan: &TextPlan) -> bool {
    let cells = || (0..plan.viewport().rows()).flat_map(|row| plan.row(row));
    cells().filter(|it| it.role == Role::Wall).count()
        > cells().filter(|it| it.room.is_some() && it.role != Role::Wall).count()
}

fn frame(
    buffer: &mut Buffer,
    tile: Rect,
    solution: &Solution,
    row: Row,
    is_selected: bool,
    cx: &Context,
) {
    let theme = cx.theme;
    let (border, ink, title) = if is_selected {
        (BorderType::Double, theme.heading(), theme.selection())
    } else {
        (BorderType::Rounded, theme.dim(), theme.strong().fg(Color::Reset))
    };
    Block::bordered().border_type(border).border_style(ink).render(tile, buffer);
    let star = if cx.run().bookmarks.contains(&solution.id()) { "★ " } else { "" };
    let is_marked = cx.marked.as_ref().is_some_and(|it| it.solution.id() == solution.id());
    let mut objectives = solution.objectives();
    if objectives.is_empty() {
        objectives.extend(solution.objective());
    }
    let objective: String =
        objectives.into_iter().map(|it| format!("· {} ", short_number(it))).collect();
    let text =
        format!(" {star}{}#{} {objective}", if is_marked { "○ " } else { "" }, row.position + 1);
    put(buffer, tile.inner(Margin::new(1, 0)), 0, span(text, title));
    let note = match row.relatives {
        0 if row.is_relative => "alike".to_owned(),
        0 => String::new(),
        more => format!("+{more} alike"),
    };
    footer(buffer, tile, Line::from(span(note, theme.ink(Tone::Accent))).right_aligned());
}
