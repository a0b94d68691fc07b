//! What the debugger shows of a room brief, which has no steps: its bubble diagram.

use gcad_core::debug::Obstacle;
use gcad_core::graph::Bubbles;
use gcad_core::plan::Brief;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};

use crate::explorer::context::Context;
use crate::explorer::job::Job;
use crate::explorer::screens::brief::Diagram;
use crate::explorer::screens::solution_title;
use crate::explorer::widgets::{footer, pane, put, span, wrapped};

#[derive(Default)]
pub(super) struct BriefView {
    pub(super) diagram: Diagram,
    /// The revision of the run and the solution that were last sent to be drawn.
    asked: Option<(u64, Option<u64>)>,
    job: Job<Option<Bubbles>>,
}

impl BriefView {
    /// Follows the selected solution or, while there is none, the nearest miss.
    pub(super) fn update(&mut self, cx: &Context) {
        let solution = cx.selected().map(|shown| shown.solution.clone());
        let now = Some((cx.session.revision(), solution.as_ref().map(|it| it.id())));
        if std::mem::replace(&mut self.asked, now) != now {
            let run = cx.run().clone();
            self.job.queue(&cx.waker, move |_| {
                Some(Bubbles::of_run(&run, &Brief::alone(&run.program)?, solution.as_deref()))
            });
        }
        self.job.take().flatten().into_iter().for_each(|bubbles| self.diagram.show(bubbles));
    }

    pub(super) fn draw(&mut self, buffer: &mut Buffer, area: Rect, cx: &Context) {
        let theme = cx.theme;
        let width = usize::from(area.width.saturating_sub(4));
        let lines = self.diagram.breach_lines(theme);
        let lines: Vec<_> = lines.iter().flat_map(|line| wrapped(line, width, 3)).collect();
        let rows =
            if lines.is_empty() { 0 } else { (lines.len() + 2).min((area.height / 3).into()) };
        let [note, diagram, list] = Layout::vertical([
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(rows as u16),
        ])
        .areas(area);
        let text = format!(" {}", Obstacle::Brief.describe());
        put(buffer, note, 0, span(text, theme.dim()));
        let solution = cx.selected().map(|shown| format!(" · {}", solution_title(&shown, cx)));
        let title = format!("Bubble diagram{}", solution.unwrap_or_default());
        self.diagram.draw(buffer, diagram, &title, theme);

        let inner = pane(buffer, list, "Broken", theme).inner(Margin::new(1, 0));
        if lines.len() > inner.height.into() {
            footer(buffer, list, span("`gcad export --graph` lists them all", theme.dim()));
        }
        lines.into_iter().enumerate().for_each(|(row, line)| put(buffer, inner, row, line));
    }
}
