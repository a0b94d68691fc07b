//! The flags that say how a solution is printed, and its plan as text.

use std::fmt::Write;
use std::ops::RangeInclusive;

use crossterm::style::{Color, Stylize};
use gcad_core::drawing::{Colour, Drawing, Role, TextPlan, TextStyle};

use crate::cli::console;
use crate::palette;

/// The page when standard output is no terminal.
const PLAIN_COLUMNS: usize = 100;
const PLAIN_ROWS: usize = 50;
/// The lines that the figures and the next prompt take from a terminal.
const FIGURE_LINES: usize = 5;
/// What those leave of a 24-line terminal. On less, a plan would rather scroll than shrink.
const FEWEST_ROWS: usize = 19;
/// The sizes of a page that may be asked for.
const WIDTHS: RangeInclusive<i64> = 10..=2000;
const HEIGHTS: RangeInclusive<i64> = 5..=2000;

/// How results are printed.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub(in crate::cli) struct OutputOptions {
    /// Print JSON instead of a plan
    #[arg(long)]
    pub(in crate::cli) json: bool,
    /// Print the solution with this id, whatever its rank
    #[arg(long, value_name = "HEX", value_parser = |text: &str| u64::from_str_radix(text, 16))]
    pub(super) id: Option<u64>,
    /// Draw with ASCII only [default: in a locale that is not UTF-8]
    #[arg(long)]
    ascii: bool,
    /// The columns that the plan may take [default: the terminal's]
    #[arg(long, value_name = "COLUMNS", value_parser = clap::value_parser!(u16).range(WIDTHS))]
    width: Option<u16>,
    /// The rows that the plan may take [default: the terminal's]
    #[arg(long, value_name = "ROWS", value_parser = clap::value_parser!(u16).range(HEIGHTS))]
    height: Option<u16>,
}

impl OutputOptions {
    fn is_ascii(&self) -> bool {
        self.ascii || !crate::locale::is_unicode()
    }

    /// A plan on the page, above figures that take so many lines more than usual.
    pub(super) fn plan(&self, drawing: &Drawing, extra_lines: usize) -> String {
        let style = TextStyle { ascii: self.is_ascii(), ..TextStyle::default() };
        plan_text(&TextPlan::page(drawing, self.columns(), self.rows(extra_lines), style))
    }

    pub(super) fn columns(&self) -> usize {
        let variable = || std::env::var("COLUMNS").ok()?.parse::<u16>().ok();
        let stated = || variable().filter(|&size| WIDTHS.contains(&size.into())).map(usize::from);
        let terminal = console::terminal_size().map(|(columns, _)| columns);
        self.width.map(usize::from).or(terminal).or_else(stated).unwrap_or(PLAIN_COLUMNS)
    }

    fn rows(&self, extra_lines: usize) -> usize {
        let left = |(_, rows): (usize, usize)| {
            rows.saturating_sub(FIGURE_LINES + extra_lines).max(FEWEST_ROWS)
        };
        self.height.map(usize::from).or(console::terminal_size().map(left)).unwrap_or(PLAIN_ROWS)
    }
}

fn plan_text(plan: &TextPlan) -> String {
    let lines = plan.lines();
    if !console::wants_colour(&std::io::stdout()) {
        return lines.iter().map(|line| format!("{line}\n")).collect();
    }
    let mut text = String::new();
    for row in 0..lines.len() {
        for (run, role, colour) in plan.runs(row) {
            let _ = match colour.map(|colour| colour.ink()) {
                _ if role == Role::Wall || run.trim().is_empty() => write!(text, "{run}"),
                Some(Colour(red, green, blue)) => {
                    let ink = Color::AnsiValue(palette::nearest_in_cube([red, green, blue]));
                    write!(text, "{}", run.as_str().with(ink))
                }
                None => write!(text, "{run}"),
            };
        }
        text.push('\n');
    }
    text
}
