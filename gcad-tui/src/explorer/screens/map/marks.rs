//! What the map shows besides the plan: the grid, the lit region, the cursor, and what lies under it.

use gcad_core::drawing::Role;
use gcad_core::space;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::text::Line;

use super::{Map, TypedQuery};
use crate::explorer::context::Context;
use crate::explorer::screens::inspector::{
    cell_line, flowed, label, object_lines, origin, pairs, size,
};
use crate::explorer::shown::Shown;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{Canvas, plain, put, span};

impl Map {
    pub(super) fn mark(&self, buffer: &mut Buffer, canvas: &Canvas, shown: &Shown, cx: &Context) {
        let theme = cx.theme;
        let atlas = shown.atlas(cx.goal);
        if self.has_grid {
            draw_grid(buffer, canvas, atlas.lines(), theme);
        }
        for &rect in self.lit.iter().flat_map(|lit| &lit.rects) {
            canvas.shade(buffer, rect, theme.patch(Tone::Warning));
        }
        let at = canvas.viewport().cell(self.cursor);
        let (column, row) = at;
        let under = usize::try_from(column).ok().zip(usize::try_from(row).ok());
        let is_furniture = under
            .and_then(|(column, row)| canvas.plan.cell(column, row))
            .is_some_and(|cell| cell.role == Role::Furniture && cell.object == cx.object);
        if let Some(object) = cx
            .object
            .filter(|_| self.is_picked || (is_furniture && !self.has_grid && theme.has_tints()))
        {
            for rect in atlas.rects(shown.goal(cx.goal).subtree(object)) {
                canvas.shade(buffer, rect, theme.patch(Tone::Accent));
            }
        } else if let Some(cell) =
            self.has_grid.then(|| self.probe(shown, cx).cell).filter(|it| it.is_bounded())
        {
            canvas.shade(buffer, cell, theme.patch(Tone::Accent));
        }
        if let Some(cell) = canvas.cell(buffer, at) {
            if !cell.symbol().starts_with(char::is_alphanumeric) {
                cell.set_char('+');
            }
            cell.set_style(theme.selection());
        }
    }

    pub(super) fn query_line(&self, shown: &Shown, cx: &Context) -> Line<'static> {
        let Some((TypedQuery { text, .. }, lit)) = self.query.as_ref().zip(self.lit.as_ref())
        else {
            return Line::default();
        };
        let area = match lit.area {
            0.0 => "nowhere".to_owned(),
            area if area.is_finite() => shown.drawing(cx.goal).area_text(area),
            _ => "unbounded".to_owned(),
        };
        Line::from(vec![
            span(format!(" {area} "), cx.theme.patch(Tone::Warning)),
            plain(format!(" {text}")),
        ])
    }

    pub(super) fn details(&self, shown: &Shown, cx: &Context) -> Vec<Line<'static>> {
        let theme = cx.theme;
        let probe = self.probe(shown, cx);
        let heading = |text: &str| Line::from(span(text, theme.heading()));
        let mut lines = vec![heading("Cell")];
        lines.extend(cell_line(&probe, shown.drawing(cx.goal), theme).into_iter().map(
            |mut part| {
                part.content = part.content.trim_start().to_owned().into();
                Line::from(part)
            },
        ));
        lines.extend(pairs(&probe.properties, theme).map(Line::from));
        if let Some(object) = cx.object {
            let stacked = probe
                .objects
                .iter()
                .position(|&it| it == object)
                .filter(|_| probe.objects.len() > 1);
            let title = stacked.map_or("Object".to_owned(), |at| {
                format!("Object {} of {}", at + 1, probe.objects.len())
            });
            lines.extend([Line::default(), heading(&title)]);
            lines.extend(object_lines(shown, cx.goal, object, theme));
        }
        if !self.legend.is_empty() {
            lines.extend(
                [Line::default(), heading("Legend")].into_iter().chain(self.legend.clone()),
            );
        }
        lines
    }

    pub(super) fn draw_summary(
        &self,
        buffer: &mut Buffer,
        area: Rect,
        shown: &Shown,
        cx: &Context,
    ) {
        let theme = cx.theme;
        let probe = self.probe(shown, cx);
        let mut first = Line::from(span("Object ", theme.heading()));
        match cx.object.and_then(|index| Some((index, shown.goal(cx.goal).objects.get(index)?))) {
            Some((index, object)) => {
                first.extend(label(shown, cx.goal, index, theme));
                first.extend([plain(" ")].into_iter().chain(origin(shown, cx.goal, object, theme)));
            }
            None => first.push_span(span("none here", theme.dim())),
        }
        put(buffer, area, 0, first);
        let cell = vec![span("Cell ", theme.heading()), plain(size(probe.cell))];
        let width = if area.height > 2 { area.width } else { u16::MAX };
        let lines = flowed([cell].into_iter().chain(pairs(&probe.properties, theme)), width);
        lines.into_iter().zip(1..).for_each(|(line, row)| put(buffer, area, row, line));
    }
}

/// The lines go on bare floor and open ground, and leave the rest of the plan alone.
fn draw_grid(
    buffer: &mut Buffer,
    canvas: &Canvas,
    lines: impl Iterator<Item = space::Rect>,
    theme: Theme,
) {
    let viewport = canvas.viewport();
    // For each cell, 1 if an upright line crosses it, plus 2 if a level one does.
    let mut arms = vec![0_usize; viewport.columns() * viewport.rows()];
    for line in lines {
        for (column, row) in viewport.clip(viewport.frame(line)).cells() {
            arms[row as usize * viewport.columns() + column as usize] |=
                if line.x0 == line.x1 { 1 } else { 2 };
        }
    }
    for (at, &arms) in arms.iter().enumerate().filter(|&(_, &arms)| arms != 0) {
        let column = at % viewport.columns();
        let row = at / viewport.columns();
        let is_bare = canvas
            .plan
            .cell(column, row)
            .is_some_and(|it| matches!(it.role, Role::Floor | Role::Outside | Role::Site));
        if let Some(cell) = canvas.cell(buffer, (column as i64, row as i64)).filter(|_| is_bare) {
            cell.set_char([' ', '┊', '┈', '┼'][arms]);
            cell.set_fg(if theme.has_tints() { Color::Indexed(103) } else { Color::Blue });
        }
    }
}
