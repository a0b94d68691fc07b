//! Solutions, cells and objects in words.

use gcad_core::browse::{Column, Probe};
use gcad_core::design::{Object, ObjectKind};
use gcad_core::drawing::{Drawing, rounded};
use gcad_core::space;
use gcad_core::term::Properties;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect, Size};
use ratatui::text::{Line, Span};

use super::captions::{excerpt, place};
use crate::explorer::context::{Context, LAST_GOAL};
use crate::explorer::shown::Shown;
use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{Canvas, MapPane, footer, message, pane, plain, put, span, wrapped};

/// The least pane in which a plan can spare the rows of a legend.
const LEGEND_PANE: Size = Size::new(70, 26);
const LEGEND_ROWS: u16 = 3;
/// Where a cell is wider than this, a chair is less than a cell and only litters the room.
const COARSEST_METRES: f64 = 0.45;
/// The characters of a property's value that are shown.
const LONGEST_VALUE: usize = 200;
/// How many of the Units around an object are named.
const HOLDERS_SHOWN: usize = 3;

/// A pane with a solution's whole plan, under its figures and, where there is room, above its legend.
pub(in crate::explorer::screens) fn draw_preview(
    buffer: &mut Buffer,
    area: Rect,
    title: &str,
    shown: &Shown,
    columns: &[Column],
    cx: &Context,
) {
    let theme = cx.theme;
    let inner = pane(buffer, area, title, theme).inner(Margin::new(1, 0));
    let figure = |column: &Column| {
        vec![
            span(format!("{} ", column.name()), theme.dim()),
            span(column.text(&shown.solution, 0), theme.strong()),
        ]
    };
    let wishes = shown.wishes();
    let met = wishes.iter().filter(|(_, is_met)| *is_met).count();
    let tally = vec![
        span("wishes ", theme.dim()),
        span(format!("{met} of {}", wishes.len()), theme.strong()),
    ];
    let figures = columns.iter().skip(1).map(figure).chain((!wishes.is_empty()).then_some(tally));
    let mut lines = flowed(figures, inner.width);
    lines.truncate(usize::from(inner.height / 4));
    let legend_rows = if inner.width >= LEGEND_PANE.width && inner.height >= LEGEND_PANE.height {
        LEGEND_ROWS
    } else {
        0
    };
    let heights = [
        Constraint::Length(lines.len() as u16),
        Constraint::Fill(1),
        Constraint::Length(legend_rows),
    ];
    let [figures, plan, legend] = Layout::vertical(heights).areas(inner);
    write(buffer, figures, lines);
    let drawing = shown.drawing(LAST_GOAL);
    if drawing.bounds().is_none() {
        return message(
            buffer,
            plan,
            vec![span("It has no Primitives to draw", theme.dim()).into()],
        );
    }
    let plan = plan.inner(Margin::new(0, legend_rows.min(1)));
    let canvas = sketch(&mut MapPane::default(), buffer, plan, drawing, theme);
    write(buffer, legend, flowed(canvas.legend().into_iter().map(|line| line.spans), legend.width));
    footer(buffer, area, canvas.scale_bar(drawing));
}

/// Draws a plan, without its furniture if the scale is too small for that to be read.
pub(in crate::explorer::screens) fn sketch(
    map: &mut MapPane,
    buffer: &mut Buffer,
    area: Rect,
    drawing: &Drawing,
    theme: Theme,
) -> Canvas {
    map.layers.furniture =
        map.lay_out(area, drawing).scale() * drawing.metres_per_unit <= COARSEST_METRES;
    map.draw(buffer, area, drawing, theme)
}

/// Items side by side, on as few lines as they fit.
pub(in crate::explorer::screens) fn flowed(
    items: impl Iterator<Item = Vec<Span<'static>>>,
    columns: u16,
) -> Vec<Line<'static>> {
    let mut lines: Vec<Line> = Vec::new();
    for item in items.map(Line::from) {
        match lines.last_mut().filter(|line| line.width() + 3 + item.width() <= columns.into()) {
            Some(line) => line.extend([plain("   ")].into_iter().chain(item)),
            None => lines.push(item),
        }
    }
    lines
}

/// Writes lines from the top of an area, wrapped.
pub(in crate::explorer::screens) fn write(
    buffer: &mut Buffer,
    area: Rect,
    lines: Vec<Line<'static>>,
) {
    let lines = lines.iter().flat_map(|line| wrapped(line, area.width.into(), 2));
    lines.take(area.height.into()).enumerate().for_each(|(row, line)| put(buffer, area, row, line));
}

/// Each property as its name and its value.
pub(in crate::explorer::screens) fn pairs(
    properties: &Properties,
    theme: Theme,
) -> impl Iterator<Item = Vec<Span<'static>>> {
    // A storey's true geometry is for the drawing, and no reading matter.
    let readable = properties.pairs().iter().filter(|(name, _)| name.as_text() != Some("FABRIC"));
    readable.map(move |(name, value)| {
        let value = gcad_core::text::shortened(&value.to_string(), LONGEST_VALUE);
        vec![span(format!("{} ", name.brief()), theme.ink(Tone::Accent)), plain(value)]
    })
}

/// `90 × 200`, in the program's own unit.
pub(in crate::explorer::screens) fn size(rect: space::Rect) -> String {
    let side =
        |length: f64| if length.is_finite() { rounded(length) } else { "endless".to_owned() };
    format!("{} × {}", side(rect.width()), side(rect.height()))
}

/// A cell's size and area, and where the cursor is in it.
pub(in crate::explorer::screens) fn cell_line(
    probe: &Probe,
    drawing: &Drawing,
    theme: Theme,
) -> Vec<Span<'static>> {
    let unit = drawing.unit.map(|unit| format!(" {}", unit.name())).unwrap_or_default();
    let extent = if probe.cell.is_bounded() {
        format!("{}{unit} = {}", size(probe.cell), drawing.area_text(probe.cell.area()))
    } else {
        size(probe.cell)
    };
    let (x, y) = probe.point;
    vec![plain(extent), span(format!(" at ({} {})", rounded(x), rounded(y)), theme.dim())]
}

/// What an object is called: a Unit's name or what it placed, or a Primitive's first properties.
pub(in crate::explorer::screens) fn label(
    shown: &Shown,
    goal: usize,
    index: usize,
    theme: Theme,
) -> Vec<Span<'static>> {
    let object = &shown.goal(goal).objects[index];
    match &object.kind {
        ObjectKind::Unit(name) if let Some(placed) = shown.placed_by(goal, index) => {
            vec![span(placed, theme.strong()), span(format!(" by {name}"), theme.dim())]
        }
        ObjectKind::Unit(name) => vec![span(name, theme.strong())],
        ObjectKind::Instance(name) => {
            vec![
                span(name, theme.strong().patch(theme.ink(Tone::Special))),
                span(" instance", theme.dim()),
            ]
        }
        ObjectKind::Primitive { rect, .. } => {
            let words = object.properties.imprinted().filter_map(|(_, value)| value.as_text());
            let mut words: Vec<_> = words.take(2).collect();
            words.dedup();
            let name = words.join(" ");
            let name = if name.is_empty() { "primitive" } else { &name };
            vec![plain(name), span(format!(" {}", size(*rect)), theme.dim())]
        }
    }
}

/// The Unit that holds an object, and the line that made it.
pub(in crate::explorer::screens) fn origin(
    shown: &Shown,
    goal: usize,
    object: &Object,
    theme: Theme,
) -> Vec<Span<'static>> {
    let holder =
        object.parent.and_then(|parent| match &shown.goal(goal).objects.get(parent)?.kind {
            ObjectKind::Unit(name) | ObjectKind::Instance(name) => Some(format!("in {name} ")),
            ObjectKind::Primitive { .. } => None,
        });
    let place = span(place(&shown.program, object.span), theme.ink(Tone::Good));
    vec![span(format!("{}at ", holder.unwrap_or_default()), theme.dim()), place]
}

/// All that is known of an object.
pub(in crate::explorer::screens) fn object_lines(
    shown: &Shown,
    goal: usize,
    index: usize,
    theme: Theme,
) -> Vec<Line<'static>> {
    let Some(object) = shown.goal(goal).objects.get(index) else { return Vec::new() };
    let mut first = Line::from(label(shown, goal, index, theme));
    first.extend([plain(" ")].into_iter().chain(origin(shown, goal, object, theme)));
    let mut lines = vec![first];
    lines.extend(pairs(&object.properties, theme).map(Line::from));
    lines.extend(object.ocs.map(|ocs| {
        Line::from(vec![span("frame ", theme.dim()), plain(ocs.to_term().to_string())])
    }));
    if matches!(object.kind, ObjectKind::Primitive { visible: false, .. }) {
        lines.push(span("A filter hides it from the goal's own map", theme.dim()).into());
    }
    lines.push(span(excerpt(&shown.program, object.span), theme.dim()).into());
    let objects = &shown.goal(goal).objects;
    let holders = std::iter::successors(object.parent, |&it| objects.get(it)?.parent);
    let holders = holders.filter_map(|it| Some((it, objects.get(it)?)));
    for (index, holder) in holders.filter(|(_, it)| it.parent.is_some()).take(HOLDERS_SHOWN) {
        let name = label(shown, goal, index, theme).swap_remove(0).style(theme.dim());
        lines.push(Line::from(vec![
            name,
            span(format!(" is placed at {}", place(&shown.program, holder.span)), theme.dim()),
        ]));
    }
    lines
}
