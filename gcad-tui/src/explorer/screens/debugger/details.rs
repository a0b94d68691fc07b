//! What happens at this step, in words: the call, the options, or why it failed.

use gcad_core::debug::{Event, Fault, Offer, Question};
use gcad_core::space;
use gcad_core::text::grouped;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use super::map::{AGAINST, INSIDE};
use super::panes::{hints, symbol_line};
use super::session::Session;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{footer, pane, plain, put, span, wrapped};

/// The rows that the words about one candidate get, before a list of all candidates gets any.
const EXPLANATION_ROWS: u16 = 7;

type Keys = &'static [(&'static str, &'static str)];

impl Session {
    pub(super) fn draw_details(&mut self, buffer: &mut Buffer, area: Rect, theme: Theme) {
        let (title, mut lines, keys) = self.describe(theme);
        let inner = pane(buffer, area, &title, theme);
        footer(buffer, area, hints(keys, theme));
        let mut rest = inner;
        if let Some(question) = self.moment.event.question().filter(|it| !it.offers.is_empty()) {
            let is_spatial = question.placement.is_some() && !question.is_numeric;
            let rows = if is_spatial {
                inner.height.saturating_sub(EXPLANATION_ROWS)
            } else {
                inner.height
            };
            let list;
            [list, rest] = Layout::vertical([Constraint::Length(rows.max(1)), Constraint::Fill(1)])
                .areas(inner);
            if is_spatial && rows < 3 {
                put(buffer, list, 0, strip(question, self.offers.selected, list.width, theme));
            } else {
                let line =
                    |row| offer_line(&question.offers[row], is_spatial.then_some(row + 1), theme);
                self.offers.draw(buffer, list, question.offers.len(), theme, line);
            }
        }
        if let Some(forgiven) = &self.moment.forgiven {
            lines.insert(0, span(forgiven, theme.ink(Tone::Warning)).into());
        }
        draw_lines(buffer, rest.inner(Margin::new(1, 0)), lines);
    }

    fn describe(&self, theme: Theme) -> (String, Vec<Line<'static>>, Keys) {
        match &self.moment.event {
            Event::Goal(number) => {
                let words = format!("Goal {number} is about to start, on its own map.");
                (
                    format!("Goal {number}"),
                    vec![plain(words).into()],
                    &[("s", "step in"), ("n", "over"), (".", "choice")],
                )
            }
            Event::Call(callee, inputs) => {
                let input = |(symbol, value): &(String, String)| match symbol.as_str() {
                    "" => plain(value).into(),
                    _ => Line::from(vec![span(format!("{symbol} "), theme.strong()), plain(value)]),
                };
                let mut lines: Vec<Line> = inputs.iter().map(input).collect();
                lines.extend(inputs.is_empty().then(|| span("No inputs", theme.dim()).into()));
                (format!("Next: {callee}"), lines, &[])
            }
            Event::Choice(question) => {
                let keys: Keys = match question.offers.len() {
                    0 | 1 => &[],
                    _ if question.is_numeric => {
                        &[("j/k", "option"), ("enter", "take"), ("V", "type"), ("z", "sweep")]
                    }
                    _ => &[("j/k", "option"), ("enter", "take")],
                };
                (question.title.clone(), self.explain(question, theme), keys)
            }
            Event::Leave(outputs) => {
                let name = self.moment.stack.last().map_or("", |frame| &frame.name);
                let mut lines: Vec<Line> =
                    outputs.iter().map(|it| symbol_line(it, it.name.len(), theme)).collect();
                lines.extend(outputs.is_empty().then(|| span("No outputs", theme.dim()).into()));
                (format!("Next: {name} ends"), lines, &[])
            }
            Event::Solution(objective) => {
                let mut lines =
                    vec![span("Every goal is confirmed.", theme.ink(Tone::Good)).into()];
                lines.extend(
                    objective.map(|it| plain(format!("The objective is {}.", grouped(it))).into()),
                );
                (
                    "✓ Solution".to_owned(),
                    lines,
                    &[("*", "save"), ("a", "next solution"), ("r", "rewind")],
                )
            }
            Event::Failure(fault) => self.describe_fault(fault, theme),
            Event::TooLong(words) => ("Too long".to_owned(), vec![plain(words).into()], &[]),
        }
    }

    fn describe_fault(&self, fault: &Fault, theme: Theme) -> (String, Vec<Line<'static>>, Keys) {
        let mut lines = Vec::new();
        if fault.question.as_ref().is_none_or(|question| question.offers.is_empty()) {
            lines.push(
                span(capitalised(&fault.reason), theme.ink(Tone::Bad).patch(theme.strong())).into(),
            );
        }
        lines.extend(fault.question.iter().flat_map(|question| self.explain(question, theme)));
        let keys: Keys = match (&fault.stub, &fault.question) {
            (Some(stub), _) => {
                let offer = format!("Press enter to write the Unit {} now, and go on.", stub.name);
                lines.push(plain(offer).into());
                &[("enter", "write it")]
            }
            (_, Some(_)) => &[("j/k", "candidate"), (",", "last choice"), ("e", "edit")],
            _ => &[("S", "step back"), (",", "last choice"), ("e", "edit")],
        };
        (format!("✗ {}", fault.title), lines, keys)
    }

    /// Why the selected candidate does not fit, and then what the placement asks for.
    fn explain(&self, question: &Question, theme: Theme) -> Vec<Line<'static>> {
        let row =
            |label: &str, text: String| Line::from(vec![span(label, theme.strong()), plain(text)]);
        let mut lines = Vec::new();
        if let Some(refusal) =
            question.offers.get(self.offers.selected).and_then(|it| it.refusal.as_ref())
        {
            lines.push(Line::from(vec![
                span("Refused ", theme.strong()),
                plain(format!("{}: ", refusal.size())),
                span(refusal.shortfall(), theme.ink(Tone::Bad).patch(theme.strong())),
            ]));
            let facts = refusal.facts().into_iter();
            lines.extend(facts.map(|fact| row(&format!("{}: ", fact.label), fact.text)));
        }
        if let Some(placement) = &question.placement {
            let region = |(sign, tone): (char, Tone), label: &str, query: &space::Query| {
                let mut line = row(label, query.in_english());
                line.spans
                    .insert(0, span(format!("{sign} "), theme.ink(tone).patch(theme.strong())));
                line
            };
            let source = placement.source.map(|place| row("Defined at ", self.place_name(place)));
            lines.extend(source);
            let (inside, _) = &placement.inside;
            let (against, _) = &placement.against;
            lines.push(region(INSIDE, "In: ", inside));
            lines.push(region(AGAINST, "Against: ", against));
        }
        lines
    }
}

/// Wraps lines from the top down, for as long as that leaves a row for each of the rest.
fn draw_lines(buffer: &mut Buffer, area: Rect, lines: Vec<Line<'static>>) {
    let mut row = 0;
    let count = lines.len();
    for (index, line) in lines.into_iter().enumerate() {
        let room = usize::from(area.height).saturating_sub(row + count - index - 1).max(1);
        let mut parts = wrapped(&line, area.width.into(), 2);
        let overflow = parts.split_off(room.min(parts.len()));
        if let Some(last) = parts.last_mut() {
            last.extend(
                overflow.into_iter().flat_map(|part| part.spans.into_iter().skip(1)).map(spaced),
            );
        }
        for part in parts {
            put(buffer, area, row, part);
            row += 1;
        }
    }
}

fn spaced(part: Span<'static>) -> Span<'static> {
    Span::styled(format!(" {}", part.content.trim()), part.style)
}

fn verdict(offer: &Offer, theme: Theme) -> Span<'static> {
    if offer.fits() {
        span("✓", theme.ink(Tone::Good))
    } else {
        span("✗", theme.ink(Tone::Bad))
    }
}

/// One option. The candidates of a placement have the numbers that they have on the map.
fn offer_line(offer: &Offer, candidate: Option<usize>, theme: Theme) -> Line<'static> {
    let mut line = Line::from(span(if offer.is_taken { "▸" } else { " " }, theme.heading()));
    if let Some(candidate) = candidate {
        line.extend([plain(format!("{candidate:>2}")), verdict(offer, theme)]);
    }
    line.push_span(plain(format!(" {}", offer.label)));
    line.extend(offer.is_taken.then(|| span("  taken", theme.dim())));
    line.extend(offer.refusal.iter().map(|it| span(format!("  {}", it.reason), theme.dim())));
    line
}

/// The candidates on one line: a sign for each, and then the selected one.
fn strip(question: &Question, selected: usize, width: u16, theme: Theme) -> Line<'static> {
    let room = usize::from(width / 4).max(1);
    let signs = question.offers.iter().enumerate().skip(selected / room * room).take(room);
    let signs = signs.map(|(at, offer)| match verdict(offer, theme) {
        sign if at == selected => sign.style(theme.selection()),
        sign => sign,
    });
    let mut line: Line = [plain(" ")].into_iter().chain(signs).collect();
    if let Some(offer) = question.offers.get(selected) {
        line.push_span(span(format!(" {}", selected + 1), theme.strong()));
        line.push_span(span(if offer.is_taken { " taken" } else { "" }, theme.heading()));
        line.push_span(plain(format!(" {}", offer.label)));
    }
    line
}

fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
