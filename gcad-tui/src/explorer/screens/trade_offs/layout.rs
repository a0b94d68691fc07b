//! The panes of the Trade-offs screen: the plot, the table of the front, and the selected plan.

use gcad_core::browse::{PlotPoint, Standing};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Modifier;
use ratatui::text::Line;

use super::scene::{Scene, legend};
use super::{TradeOffs, View, front_in_order, front_table, parallel, scatter};
use crate::explorer::context::Context;
use crate::explorer::screens::inspector::draw_preview;
use crate::explorer::screens::{filter_summary, solution_title};
use crate::explorer::shown::Shown;
use crate::explorer::widgets::{ListView, footer, message, pane, span};

/// From this many columns the plan stands beside the plot. With fewer it goes below, if there are these rows.
const SIDE_BY_SIDE_COLUMNS: u16 = 72;
const STACKED_ROWS: u16 = 21;
/// The plot's share of the screen, in percent.
const PLOT_SHARE: u16 = 55;
/// A plot with more rows than this gives up to a third of them to the table of the front.
const TALL_PLOT_ROWS: u16 = 30;

impl TradeOffs {
    pub(super) fn draw_panes(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        shown: &Shown,
        cx: &Context,
    ) {
        let shares = [Constraint::Percentage(PLOT_SHARE), Constraint::Fill(1)];
        let [mut plot_area, plan_area] = if area.width >= SIDE_BY_SIDE_COLUMNS {
            Layout::horizontal(shares).areas(area)
        } else if area.height >= STACKED_ROWS {
            Layout::vertical(shares).areas(area)
        } else {
            [area, Rect::default()]
        };
        let plot = self.axes.plot();
        let front = front_in_order(plot, self.view(), self.axes.current);
        let selected = plot.point_of(&shown.solution);
        let has_its_figures = |point: &&PlotPoint| {
            selected.is_some_and(|it| it.standing == Standing::Front && it.values == point.values)
        };
        let place = front.iter().position(has_its_figures);
        let title = solution_title(shown, cx);
        draw_preview(buffer, plan_area, &title, shown, cx.list.columns(), cx);
        let standing = match (place, selected) {
            _ if !self.axes.are_plotted() => "measuring…".to_owned(),
            (Some(place), _) => format!("{} of {} on the front", place + 1, front.len()),
            (None, Some(point)) if point.passes() => "behind the front".to_owned(),
            (None, Some(_) | None) => String::new(),
        };
        if plot_area.height > TALL_PLOT_ROWS && !front.is_empty() {
            let wanted = front.len().saturating_add(front_table::EXTRA_ROWS.into());
            let rows = wanted.min((plot_area.height / 3).into()) as u16;
            plot_area.height -= rows;
            let table_area = Rect { y: plot_area.bottom(), height: rows, ..plot_area };
            front_table::draw(buffer, table_area, plot, &front, place, &mut self.table, cx.theme);
        } else {
            self.table = ListView::default();
        }
        self.draw_plot(buffer, plot_area, &standing, shown, cx);
    }

    fn draw_plot(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        standing: &str,
        shown: &Shown,
        cx: &Context,
    ) {
        let theme = cx.theme;
        let plot = self.axes.plot();
        let view = self.view();
        let title = match view {
            View::Scatter => "Trade-offs",
            View::Parallel => "Better is up",
        };
        let title =
            if standing.is_empty() { title.to_owned() } else { format!("{title} · {standing}") };
        let inner = pane(buffer, area, &title, theme).inner(Margin::new(1, 0));
        self.pointer.area = inner;
        self.pointer.spots.clear();
        if plot.points().is_empty() {
            let is_pending = self.axes.is_pending() || cx.list.is_pending();
            let text =
                if is_pending { "Measuring…" } else { "No solution has a number on every axis" };
            return message(buffer, inner, vec![span(text, theme.dim()).into()]);
        }
        let has_front = plot.among(Standing::Front).next().is_some();
        let fitted =
            if self.is_zoomed && has_front { Standing::Front } else { Standing::FilteredOut };
        let scene = Scene {
            plot,
            scales: (0..plot.axes().len()).map(|axis| plot.scale(axis, fitted)).collect(),
            ranges: plot.axes().iter().map(|axis| axis.range_in(cx.list.filter_text())).collect(),
            current_axis: self.axes.current,
            selected: plot.point_of(&shown.solution),
            theme,
        };
        self.pointer.spots = match view {
            View::Scatter => scatter::draw(buffer, inner, &scene),
            View::Parallel => parallel::draw(buffer, inner, &scene),
        };
        if let Some(dragged) = self.pointer.dragged() {
            buffer.set_style(dragged, Modifier::REVERSED);
        }
        // The filter matters more than the legend, where there is no room for both.
        let filter = filter_summary(cx).map(Line::from).unwrap_or_default();
        let legend = legend(plot, theme);
        if filter.width() + legend.width() + 4 <= inner.width.into() {
            footer(buffer, area, legend.right_aligned());
        }
        footer(buffer, area, filter);
    }
}
