//! The solutions plotted by their figures, beside the selected one's plan.
//!
//! `gcad_core::browse::Plot` knows the points and their front. This screen chooses the axes, draws the plot as a
//! scatter plot or in parallel coordinates, and turns ranges on the axes into the list's filter.

mod axes;
mod front_table;
mod keys;
mod layout;
mod lines;
mod mouse;
mod parallel;
mod scatter;
mod scene;

use std::cmp::Ordering;

use crossterm::event::{MouseEvent, MouseEventKind};
use gcad_core::browse::{Axis, Plot, PlotPoint, Range, Standing};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::{draw_nothing, filter_words, mark_or_compare};
use crate::explorer::context::Context;
use crate::explorer::keymap::Binding;
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::widgets::ListView;
use axes::Axes;
use keys::Action;
use mouse::{Gesture, Pointer};
use scatter::{HORIZONTAL, VERTICAL};

#[derive(Default)]
pub(in crate::explorer) struct TradeOffs {
    axes: Axes,
    /// The view that the user chose, if any.
    view: Option<View>,
    /// Whether the run has more objectives than a scatter plot can show.
    has_many_objectives: bool,
    /// Whether the scales hold only the front.
    is_zoomed: bool,
    /// The figures of the last point that was selected, in case the search drops its solution.
    last_values: Vec<f64>,
    pointer: Pointer,
    table: ListView,
}

#[derive(Clone, Copy, PartialEq)]
enum View {
    Scatter,
    Parallel,
}

impl Screen for TradeOffs {
    type Action = Action;
    const TAB: Tab = Tab::TradeOffs;
    const KEYS: &'static [Binding<Action>] = keys::KEYS;

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        // A prompt may outlast the solutions that it was opened on.
        if !Screen::is_enabled(self, action, cx) {
            return Ok(());
        }
        match action {
            Action::Across(towards, least) => self.walk(HORIZONTAL, towards, least, cx),
            Action::Upwards(towards, least) => self.walk_upwards(towards, least, cx),
            Action::End(end) => {
                let front = self.axes.plot().along(self.axes.current, Standing::Front);
                select(
                    if end == Ordering::Less { front.first() } else { front.last() }.copied(),
                    cx,
                );
            }
            Action::NextAxis => {
                self.axes.current =
                    if self.axes.current == VERTICAL { HORIZONTAL } else { VERTICAL };
            }
            Action::Beside(step) => {
                self.axes.current =
                    self.axes.current.saturating_add_signed(step).min(self.axes.len() - 1);
            }
            Action::AtLeast => {
                self.set_range(Range { low: Some(self.value(cx)?), ..self.range(cx) }, cx)?
            }
            Action::AtMost => {
                self.set_range(Range { high: Some(self.value(cx)?), ..self.range(cx) }, cx)?
            }
            Action::Range => self.set_range(Range::parse(text)?, cx)?,
            Action::Filter => cx.set_filter(text)?,
            Action::ClearFilter => cx.set_filter("")?,
            Action::Figure if text.is_empty() => {
                self.offer_figures("Show on the axis", "figure", cx)
            }
            Action::Figure => self.axes.replace(Axis::parse(text, cx.run())?),
            Action::AddAxis if text.is_empty() => self.offer_figures("Add an axis", "add-axis", cx),
            Action::AddAxis => {
                self.axes.add(Axis::parse(text, cx.run())?);
                self.view = Some(View::Parallel);
            }
            Action::RemoveAxis => self.axes.remove(),
            Action::Swap => self.axes.swap(self.axes_in_view()),
            Action::Invert => self.axes.invert()?,
            Action::View => {
                self.view = Some(match self.view() {
                    View::Scatter => View::Parallel,
                    View::Parallel => View::Scatter,
                });
            }
            Action::Zoom => self.is_zoomed ^= true,
            Action::Show => cx.go(Tab::Map),
            Action::Compare => mark_or_compare(cx),
        }
        Ok(())
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        let has_axes = cx.selected().is_some() && self.axes.current_axis().is_some();
        let is_scatter = self.view() == View::Scatter;
        match action {
            Action::ClearFilter => !cx.list.filter_text().is_empty(),
            Action::Across(..) | Action::NextAxis => has_axes && is_scatter,
            Action::Beside(_) => has_axes && !is_scatter,
            Action::RemoveAxis => has_axes && self.axes.can_remove(),
            Action::Upwards(..)
            | Action::End(_)
            | Action::AtLeast
            | Action::AtMost
            | Action::Range
            | Action::Filter
            | Action::Figure
            | Action::AddAxis
            | Action::Swap
            | Action::Invert
            | Action::View
            | Action::Zoom
            | Action::Show
            | Action::Compare => has_axes,
        }
    }

    fn prefill(&self, action: Action, cx: &Context) -> String {
        if matches!(action, Action::Range) {
            self.range(cx).to_string()
        } else if matches!(action, Action::Filter) {
            cx.list.filter_text().to_owned()
        } else {
            String::new()
        }
    }

    fn words(&self, action: Action, text: &str, cx: &Context) -> Vec<String> {
        let takes_figure = matches!(action, Action::Filter | Action::Figure | Action::AddAxis);
        if takes_figure { filter_words(text, cx) } else { Vec::new() }
    }

    fn update(&mut self, cx: &mut Context) {
        cx.update_list();
        self.has_many_objectives = cx.run().objectives().len() > 2;
        self.axes.update(cx);
        self.axes.current = self.axes.current.min(self.axes_in_view().saturating_sub(1));
        self.keep_selection_in_plot(cx);
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let plot = self.axes.plot();
        if event.kind == MouseEventKind::ScrollUp
            || event.kind == MouseEventKind::ScrollDown
            || !self.axes.are_plotted()
        {
            return false;
        }
        let front = front_in_order(plot, self.view(), self.axes.current);
        if self.table.click(event, front.len()) {
            select(front.get(self.table.selected).copied(), cx);
        }
        match self.pointer.follow(event, plot) {
            Some(Gesture::Click { point, axis }) => {
                select(Some(point), cx);
                self.axes.current = axis.unwrap_or(self.axes.current);
            }
            Some(Gesture::Drag(ranges)) => {
                let mut filter = cx.list.filter_text().to_owned();
                for (axis, range) in ranges {
                    filter = plot.axes()[axis].restrict(&filter, range);
                }
                if let Err(error) = cx.set_filter(&filter) {
                    cx.warn(error);
                }
            }
            None => {}
        }
        true
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        match cx.selected() {
            Some(shown) => self.draw_panes(buffer, area, &shown, cx),
            None => draw_nothing(buffer, area, cx),
        }
    }
}

impl TradeOffs {
    fn view(&self) -> View {
        self.view.unwrap_or(if self.has_many_objectives { View::Parallel } else { View::Scatter })
    }

    fn axes_in_view(&self) -> usize {
        match self.view() {
            View::Scatter => self.axes.len().min(VERTICAL + 1),
            View::Parallel => self.axes.len(),
        }
    }

    /// The selected solution's point, once the plot has the axes that the keys mean.
    fn selected_point(&self, cx: &Context) -> Option<&PlotPoint> {
        self.axes.plot().point_of(&cx.selected()?.solution).filter(|_| self.axes.are_plotted())
    }

    /// The selected solution's value on the current axis.
    fn value(&self, cx: &Context) -> Result<f64, String> {
        let point = self.selected_point(cx).ok_or("The selected solution is not on the plot")?;
        Ok(point.values[self.axes.current])
    }

    /// The range that the filter sets on the current axis.
    fn range(&self, cx: &Context) -> Range {
        let range = self.axes.current_axis().map(|axis| axis.range_in(cx.list.filter_text()));
        range.unwrap_or_default()
    }

    fn set_range(&self, range: Range, cx: &mut Context) -> Outcome {
        let Some(axis) = self.axes.current_axis() else { return Ok(()) };
        cx.set_filter(&axis.restrict(cx.list.filter_text(), range))
    }

    fn walk(&self, axis: usize, towards: Ordering, least: Standing, cx: &mut Context) {
        let plot = self.axes.plot();
        let Some(from) = self.selected_point(cx) else {
            return select(plot.nearest_on_front(&self.last_values), cx);
        };
        // A solution behind the front may lie beyond its end, and must still find the way back.
        let back = || plot.nearest_on_front(&from.values).filter(|_| from.standing < least);
        select(plot.step(from, axis, towards, least).or_else(back), cx);
    }

    fn walk_upwards(&self, towards: Ordering, least: Standing, cx: &mut Context) {
        match (self.view(), self.axes.current_axis()) {
            (View::Parallel, Some(axis)) => {
                let towards = if axis.is_minimized { towards.reverse() } else { towards };
                self.walk(self.axes.current, towards, least, cx);
            }
            (View::Scatter, _) | (View::Parallel, None) => self.walk(VERTICAL, towards, least, cx),
        }
    }

    fn offer_figures(&self, title: &str, command: &str, cx: &mut Context) {
        let mut names = Axis::offered(cx.run());
        // Those that have an axis come last, since choosing one only moves it.
        names.sort_by_key(|name| {
            self.axes.position(name).is_some_and(|at| at < self.axes_in_view())
        });
        cx.menu(
            title,
            names.into_iter().map(|name| (name.clone(), format!("{command} {name}"))).collect(),
        );
    }

    /// Moves to the nearest point of the front when the filter or the search takes the selected solution away.
    fn keep_selection_in_plot(&mut self, cx: &mut Context) {
        if self.axes.is_pending() || cx.list.is_pending() {
            return;
        }
        if let Some(point) = self.selected_point(cx) {
            let passes = point.passes();
            self.last_values = point.values.clone();
            if passes {
                return;
            }
        }
        select(self.axes.plot().nearest_on_front(&self.last_values), cx);
    }
}

/// The points of the front, from left to right in the scatter plot, and from the top of a parallel axis.
fn front_in_order(plot: &Plot, view: View, current_axis: usize) -> Vec<&PlotPoint> {
    let position = if view == View::Scatter { HORIZONTAL } else { current_axis };
    let Some(axis) = plot.axes().get(position) else { return Vec::new() };
    let mut front = plot.along(position, Standing::Front);
    if view == View::Parallel && !axis.is_minimized {
        front.reverse();
    }
    front
}

/// The plot may still be that of the run before, whose solutions cannot be selected.
fn select(point: Option<&PlotPoint>, cx: &mut Context) {
    if let Some(point) = point.filter(|point| cx.rank(&point.solution).is_some()) {
        cx.select(&point.solution);
    }
}
