//! The chart of a sweep: the objective over a choice's range, and where it fails.

use gcad_core::debug::{Outcome, Trial};
use gcad_core::text::{grouped, number};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use super::panes::{hints, outcome_span};
use super::sweep::SweepView;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{footer, pane, plain, put, span};

/// A cell filled to each number of eighths.
const BARS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
/// The rows of words around the chart.
const WORDS: usize = 3;

impl SweepView {
    pub(super) fn draw(&self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        let trials = &self.sweep.trials;
        let name = &self.sweep.name;
        let trial = &trials[self.trial];
        let low = trials[0].value;
        let high = trials[trials.len() - 1].value;
        let title = format!("Sweep of {name} from {} to {}", number(low), number(high));
        let inner = pane(buffer, area, &title, theme).inner(Margin::new(1, 0));
        let keys = [("←/→", "value"), ("space", "play"), ("enter", "take"), ("esc", "close")];
        footer(buffer, area, hints(&keys, theme));
        let value = span(format!("{name} = {}  ", number(trial.value)), theme.strong());
        put(buffer, inner, 0, Line::from(vec![value, outcome_span(&trial.outcome, theme)]));

        let columns = usize::from(inner.width);
        let rows = usize::from(inner.height).saturating_sub(WORDS);
        let width = (high - low) / (columns.max(2) - 1) as f64;
        let cursor = ((trial.value - low) / width).round() as usize;
        // Each column shows the trial nearest to its value, but the cursor's column shows the selected one.
        let nearest = |column: usize| {
            let distance = |trial: &&Trial| (trial.value - low - column as f64 * width).abs();
            let nearest = trials.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
            nearest.filter(|_| column != cursor).unwrap_or(trial)
        };
        let shown: Vec<&Trial> = (0..columns).map(nearest).collect();
        let objectives = || trials.iter().filter_map(objective);
        let range = objectives().reduce(f64::min).zip(objectives().reduce(f64::max));
        for row in 0..rows {
            let bar = |(column, trial): (usize, &&Trial)| {
                let share = match objective(trial).zip(range) {
                    _ if trial.fails() => {
                        return span(if row + 1 == rows { "✗" } else { " " }, theme.ink(Tone::Bad));
                    }
                    Some((value, (least, most))) if most > least => {
                        (value - least) / (most - least)
                    }
                    _ => 0.5,
                };
                // Even the least objective gets an eighth, so that it differs from a failure.
                let eighths = 1 + (share * (8 * rows - 1) as f64).round() as usize;
                let tone = if column == cursor { Tone::Warning } else { Tone::Accent };
                span(BARS[eighths.saturating_sub(8 * (rows - 1 - row)).min(8)], theme.ink(tone))
            };
            put(buffer, inner, 1 + row, shown.iter().enumerate().map(bar).collect::<Line>());
        }
        let axis = |column| {
            if column == cursor { span("▲", theme.strong()) } else { span("─", theme.dim()) }
        };
        put(buffer, inner, 1 + rows, (0..columns).map(axis).collect::<Line>());
        put(buffer, inner, 2 + rows, self.summary(range, theme));
    }

    fn summary(&self, objectives: Option<(f64, f64)>, theme: Theme) -> Line<'static> {
        let stretches = self.sweep.failing().into_iter().map(|it| match it.into_inner() {
            (low, high) if low == high => format!("at {}", number(low)),
            (low, high) => format!("from {} to {}", number(low), number(high)),
        });
        let failing = match stretches.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => plain("No value fails."),
            some => span(format!("Fails {some}."), theme.ink(Tone::Bad)),
        };
        let range = objectives
            .map(|(least, most)| format!(" Objective {} to {}.", grouped(least), grouped(most)));
        Line::from(vec![failing, span(range.unwrap_or_default(), theme.dim())])
    }
}

fn objective(trial: &Trial) -> Option<f64> {
    if let Outcome::Solution(objective) = trial.outcome { objective } else { None }
}
