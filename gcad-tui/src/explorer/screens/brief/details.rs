//! What the details say of a topology: its sizes, its differences from another, and its shared walls.

use gcad_core::drawing::rounded;
use gcad_core::plan::{self, Difference, Layout, Link};
use gcad_core::text::counted;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::study::{Pictured, Study};
use super::what_if::WhatIf;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{padded, plain, span};

/// The table of sizes, which together fit the pane of the details.
const LEAST_NAME_COLUMNS: usize = 5;
const MOST_NAME_COLUMNS: usize = 12;
const SIZE_COLUMNS: [usize; 4] = [8, 8, 8, 10];

pub(super) fn why_fallen(what_if: &WhatIf, theme: Theme) -> Vec<Line<'static>> {
    let (headline, clauses) = match what_if.conflict() {
        None => ("No layout of this topology meets the what-if.", &[][..]),
        Some(None) => {
            ("No listed topology meets the what-if, though another may. A lists them all.", &[][..])
        }
        Some(Some(clauses)) => ("No layout at all meets these together:", clauses),
    };
    let clauses = clauses.iter().map(|clause| plain(clause).into());
    [span(headline, theme.ink(Tone::Bad)).into()].into_iter().chain(clauses).collect()
}

/// A few spaces whose moving explains all the differences.
pub(super) fn moved(differences: &[Difference]) -> Vec<usize> {
    let mut left: Vec<_> = differences.iter().map(|it| <[_; 2]>::from(it.spaces)).collect();
    let mut moved = Vec::new();
    let part_in =
        |left: &[[usize; 2]], space| left.iter().filter(|pair| pair.contains(&space)).count();
    while let Some(&space) = left.as_flattened().iter().max_by_key(|&&space| part_in(&left, space))
    {
        left.retain(|pair| !pair.contains(&space));
        moved.push(space);
    }
    moved
}

pub(super) fn sizes(
    brief: &plan::Brief,
    shown: &Pictured,
    study: &Study,
    theme: Theme,
) -> (String, Vec<Line<'static>>) {
    let layout = &shown.layout;
    let module = gcad_core::browse::module_as_shown(brief, &shown.drawing);
    let size = |modules: i32, power: i32| rounded(f64::from(modules) * module.powi(power));
    let names = brief
        .spaces()
        .iter()
        .map(|space| space.name.width())
        .max()
        .unwrap_or(0)
        .clamp(LEAST_NAME_COLUMNS, MOST_NAME_COLUMNS);
    let row = |name: &str, cells: [String; 4]| {
        let widths = cells.iter().zip(SIZE_COLUMNS);
        widths.fold(padded(name, names), |text, (cell, width)| {
            format!("{text} {cell:>0$}", width - 1)
        })
    };
    let range = |((least, most), power): ((i32, i32), i32)| match least == most {
        true => size(least, power),
        false => format!("{}–{}", size(least, power), size(most, power)),
    };
    let spaces =
        brief.spaces().iter().zip(layout.spaces()).enumerate().map(|(index, (space, block))| {
            let play = study.play.as_ref().and_then(|play| play.value.get(index));
            let [x, y, area] = play.map_or(["…"; 3].map(str::to_owned), |it| {
                [(it.width, 1), (it.depth, 1), (it.area, 2)].map(range)
            });
            Line::from(plain(row(
                &space.name,
                [format!("{}×{}", size(block.width(), 1), size(block.depth(), 1)), x, y, area],
            )))
        });
    let head = span(row("", ["now", "x", "y", "area"].map(str::to_owned)), theme.dim());
    let doubt =
        if study.play.as_ref().is_some_and(|play| !play.is_proved) { ", at least" } else { "" };
    (
        format!(
            "Sizes in this topology, in {}{doubt}",
            if module == 1.0 { "modules" } else { "the plan's units" }
        ),
        std::iter::once(head.into()).chain(spaces).collect(),
    )
}

pub(super) fn difference_lines(
    brief: &plan::Brief,
    differences: &[Difference],
    other: Option<String>,
    theme: Theme,
) -> (String, Vec<Line<'static>>) {
    let Some(other) = other else {
        return (
            "Differences".to_owned(),
            vec![plain("There is no other topology to compare with.").into()],
        );
    };
    let name = |space: usize| &brief.spaces()[space].name;
    let moved = moved(differences);
    let mut sorted: Vec<_> = (differences.iter())
        .map(|&Difference { spaces: (a, b), bearings, .. }| {
            let order = |space| moved.iter().position(|&it| it == space).unwrap_or(usize::MAX);
            if order(b) <= order(a) {
                (order(b), b, a, bearings)
            } else {
                (order(a), a, b, bearings.map(|it| it.turned(2)))
            }
        })
        .collect();
    sorted.sort();
    let lines = sorted.into_iter().map(|(_, space, from, [here, there])| {
        Line::from(vec![
            span(name(space), theme.ink(Tone::Bad)),
            plain(format!(" is {} of {}", here.name(), name(from))),
            span(format!(", not {}", there.name()), theme.dim()),
        ])
    });
    (format!("{} from {other}", counted(differences.len(), "difference")), lines.collect())
}

pub(super) fn link_lines(
    brief: &plan::Brief,
    layout: &Layout,
    theme: Theme,
) -> (String, Vec<Line<'static>>) {
    let mut links = brief.links(layout);
    links.retain(|link| link.shared > 0);
    links.sort_by_key(|link| !link.is_met());
    let line = |link: &Link| {
        let [a, b] = <[usize; 2]>::from(link.spaces).map(|space| &brief.spaces()[space].name);
        let text = format!("{a} – {b}: {}", link.shared);
        match link.asked.filter(|_| link.is_met()) {
            Some(asked) => Line::from(vec![
                span("✓ ", theme.ink(Tone::Good)),
                plain(format!("{text}, asked {asked}")),
            ]),
            None => span(format!("  {text}"), theme.dim()).into(),
        }
    };
    ("Shared walls, in modules".to_owned(), links.iter().map(line).collect())
}
