//! The shapes of a graph that has been laid out, with how far an execution has come in it.

use rustc_hash::FxHashMap;

use super::graph::{Cell, Graph, Role, Terminal};
use super::layout::{Layout, PADDING, PlacedCell, PlacedWord};
use super::wires;
use crate::graph::figure::{Area, Group, Ink, Outline, Point, Shape, Weight, clipped, columns};
use crate::program::{Connective, Kind};
use crate::source::Span;

/// How far an execution has come in one Unit. The default is a Unit that is not running.
#[derive(Default)]
pub(in crate::graph) struct Progress {
    /// The cell that it is at.
    pub(in crate::graph) current: Option<usize>,
    /// The reference that it is at, or the brace in that.
    pub(in crate::graph) at: Span,
    /// The reference that it started last.
    pub(in crate::graph) latest: Span,
    pub(in crate::graph) has_failed: bool,
    /// Such as `round 3`.
    pub(in crate::graph) count: String,
    pub(in crate::graph) values: FxHashMap<String, Value>,
    /// The element that a quantifier has taken.
    pub(in crate::graph) element: Option<String>,
}

#[derive(Clone)]
pub(in crate::graph) struct Value {
    pub(in crate::graph) text: String,
    /// Whether the latest step gave it.
    pub(in crate::graph) is_fresh: bool,
}

impl Graph {
    /// The cell of a step that stands at this place in the definition.
    pub(in crate::graph) fn cell_at(&self, at: Span) -> usize {
        let find = |is_wanted: &dyn Fn(&Cell) -> bool| self.cells.iter().position(is_wanted);
        let is_step = |cell: &Cell| matches!(cell.role, Role::Reference(_) | Role::Remainder);
        // A choice of `G_OR` or `G_ONE` stands at the whole definition, or at its reference's helper.
        find(&|cell| cell.role == Role::Element && cell.span.covers(at))
            .or_else(|| find(&|cell| is_step(cell) && cell.span.covers(at)))
            .or_else(|| find(&|cell| cell.role == Role::Outputs && cell.span.covers(at)))
            .or_else(|| find(&|cell| cell.role == Role::Element))
            .unwrap_or(0)
    }
}

/// The groups of a graph whose upper left corner is at `origin`.
pub(in crate::graph) fn paint(
    graph: &Graph,
    layout: &Layout,
    progress: &Progress,
    origin: Point,
) -> Vec<Group> {
    let painter = Painter::new(graph, layout, progress);
    let mut groups = vec![wires::paint(layout, &painter.inks), painter.heading()];
    groups.extend((0..graph.cells.len()).map(|cell| painter.cell(cell)));
    let origin = Point { x: origin.x + layout.column.x, ..origin };
    groups.iter_mut().for_each(|group| group.origin = origin);
    groups
}

struct Painter<'a> {
    graph: &'a Graph,
    layout: &'a Layout,
    progress: &'a Progress,
    /// One for each wire.
    inks: Vec<Ink>,
    /// For each symbol, the cell that gave it the value that it has now.
    givers: FxHashMap<&'a str, usize>,
}

impl<'a> Painter<'a> {
    fn new(graph: &'a Graph, layout: &'a Layout, progress: &'a Progress) -> Painter<'a> {
        let mut painter = Painter {
            graph,
            layout,
            progress,
            inks: wires::inks(layout),
            givers: FxHashMap::default(),
        };
        for (index, cell) in graph.cells.iter().enumerate() {
            for terminal in &cell.terminals {
                if let Some(feedback) = terminal.feedback {
                    painter.inks[feedback] = painter.inks[terminal.wire];
                }
                if painter.has_run(index) {
                    painter.givers.insert(&terminal.symbol, index);
                }
            }
        }
        painter
    }

    /// Whether the symbols that a cell binds have its values now.
    fn has_run(&self, index: usize) -> bool {
        let cell = &self.graph.cells[index];
        let Some(current) = self.progress.current else { return false };
        match (cell.role, self.graph.connective) {
            (Role::Inputs | Role::Properties, _) => true,
            (Role::Element | Role::Collection | Role::Remainder | Role::Outputs, _) => false,
            (Role::Reference(_), Connective::And | Connective::One) => index < current,
            (Role::Reference(_), Connective::Or) => index < current && self.is_chosen(cell),
            // `G_ALL` binds nothing until it ends.
            (Role::Reference(_), Connective::All) => false,
            // A round's values stand at the terminals that they go back to, if there are any.
            (Role::Reference(_), Connective::Rec) => {
                cell.terminals.iter().all(|it| !self.givers.contains_key(it.symbol.as_str()))
            }
        }
    }

    fn is_chosen(&self, case: &Cell) -> bool {
        case.span.covers(self.progress.latest)
    }

    /// Whether it is a case of a `G_OR` that has taken another.
    fn is_passed_over(&self, cell: &Cell) -> bool {
        self.graph.connective == Connective::Or
            && matches!(cell.role, Role::Reference(_))
            && self.progress.current.is_some_and(|current| current > 0)
            && !self.is_chosen(cell)
    }

    /// The ink of what is current.
    fn light(&self) -> Ink {
        if self.progress.has_failed { Ink::Broken } else { Ink::Current }
    }

    fn heading(&self) -> Group {
        let graph = self.graph;
        let meaning = match graph.connective {
            Connective::And => "every cell, in order",
            Connective::Or => "one of the cases",
            Connective::One => "one element of a list",
            Connective::All => "every element of a list",
            Connective::Rec => "rounds until a test holds",
        };
        let is_current = self.progress.current == Some(0);
        let mut line = Line::new(PADDING - self.layout.column.x, 0, self.layout.area.width - 4);
        match is_current {
            true => {
                line.push(&format!("{}{} ", self.marker(), graph.name), self.light(), Weight::Lit)
            }
            false => line.push(&format!(" {} ", graph.name), Ink::Plain, Weight::Bold),
        }
        line.push(
            &format!(" {}: {meaning} ", graph.connective.word()),
            Ink::Faint,
            Weight::Regular,
        );
        if !self.progress.count.is_empty() {
            line.push(&format!("· {} ", self.progress.count), Ink::Plain, Weight::Bold);
        }
        let area = Area { x: -self.layout.column.x, height: 1, ..self.layout.area };
        Group { area, place: Some(graph.span), is_current, shapes: line.shapes, ..Group::default() }
    }

    /// What marks the current cell without colour.
    fn marker(&self) -> &'static str {
        if self.progress.has_failed { "✗ " } else { "▶ " }
    }

    fn cell(&self, index: usize) -> Group {
        let cell = &self.graph.cells[index];
        let placed = &self.layout.cells[index];
        let is_current = self.progress.current == Some(index) && cell.has_box();
        let mut shapes = Vec::new();
        if !cell.caption.is_empty() {
            let caption = clipped(&cell.caption, self.layout.column.width);
            let ink = if self.is_passed_over(cell) { Ink::Faint } else { Ink::Plain };
            shapes.push(Shape::text(0, placed.area.y, &caption, ink, Weight::Bold));
        }
        if cell.has_box() {
            self.frame(cell, placed, is_current, &mut shapes);
        }
        for PlacedWord { at, word } in &placed.parameters {
            shapes.push(Shape::text(at.x, at.y, &word.text, Ink::Faint, Weight::Regular));
        }
        for (terminal, &at) in cell.terminals.iter().zip(&placed.terminals) {
            self.terminal(index, terminal, at, &mut shapes);
        }
        self.words(cell, placed, is_current, &mut shapes);
        let area = Area { width: self.layout.column.width, ..placed.area };
        let tip = cell.gloss.clone();
        Group { area, place: Some(cell.span), tip, is_current, shapes, ..Group::default() }
    }

    fn frame(&self, cell: &Cell, placed: &PlacedCell, is_current: bool, shapes: &mut Vec<Shape>) {
        let outline = match cell.role {
            Role::Reference(Kind::Secondary | Kind::Apply) => Outline::Formula,
            Role::Reference(Kind::Unit) => Outline::Unit,
            Role::Reference(Kind::Primitive | Kind::Instance) => Outline::Object,
            Role::Inputs
            | Role::Properties
            | Role::Element
            | Role::Collection
            | Role::Remainder
            | Role::Outputs => Outline::Connective,
        };
        let area = placed.frame;
        let ink = if is_current { self.light() } else { Ink::Faint };
        shapes.push(Shape::Box { area, outline, ink, stem: cell.terminals.len() as i32 });
        // The marker takes the place of the edge before the title, so that the title holds still.
        let mut line = Line::new(PADDING - i32::from(is_current), area.y, area.width - PADDING - 1);
        line.end = area.right();
        if is_current {
            line.push(&format!("{}{} ", self.marker(), cell.title), ink, Weight::Lit);
        } else {
            let ink = if self.is_passed_over(cell) { Ink::Faint } else { Ink::Plain };
            line.push(&format!(" {} ", cell.title), ink, Weight::Bold);
        }
        if let Some(gloss) = whole_words(&cell.gloss, line.room() - 2) {
            line.push(&format!(" {gloss} "), Ink::Faint, Weight::Regular);
        }
        shapes.append(&mut line.shapes);
    }

    /// A symbol has the colour of its wire. The brace that is being worked out is lit.
    fn words(&self, cell: &Cell, placed: &PlacedCell, is_current: bool, shapes: &mut Vec<Shape>) {
        let at = self.progress.at;
        let is_in_brace = is_current && !at.covers(cell.span);
        let mut run_end = None;
        for PlacedWord { at: place, word } in &placed.words {
            let (ink, weight) = match word.wires.first() {
                _ if is_in_brace && at.covers(word.span) => (self.light(), Weight::Lit),
                _ if self.is_passed_over(cell) => (Ink::Faint, Weight::Regular),
                Some(&wire) => (self.inks[wire], Weight::Bold),
                None => (Ink::Plain, Weight::Regular),
            };
            // Neighbours that look alike become one text.
            let gap = run_end.filter(|end: &Point| end.y == place.y).map(|end| place.x - end.x);
            match (shapes.last_mut(), gap) {
                (Some(Shape::Text { text, ink: its, weight: as_heavy, .. }), Some(gap @ 0..=1))
                    if (*its, *as_heavy) == (ink, weight) =>
                {
                    text.push_str(&" ".repeat(gap as usize));
                    text.push_str(&word.text);
                }
                _ => shapes.push(Shape::text(place.x, place.y, &word.text, ink, weight)),
            }
            run_end = Some(Point { x: place.x + columns(&word.text), ..*place });
        }
    }

    /// The dot, the symbol and, on the wire, its value.
    fn terminal(&self, cell: usize, terminal: &Terminal, at: Point, shapes: &mut Vec<Shape>) {
        let ink = self.inks[terminal.wire];
        let right = self.layout.column.width - 1;
        // The wire that comes back has its arrow at the column's edge, where no value can move it.
        if let Some(feedback) = terminal.feedback.filter(|_| terminal.written.is_empty()) {
            let points = vec![Point { x: right, ..at }, at];
            shapes.push(Shape::Wire { points, ink: self.inks[feedback], port: None });
        }
        shapes.push(Shape::Terminal { at, ink });
        let mut line = Line::new(at.x + PADDING, at.y, right - at.x - PADDING - 1);
        let value = self.value(cell, terminal);
        if terminal.written.is_empty() {
            let name = clipped(&terminal.symbol, line.room() * 2 / 3);
            line.push(&name, ink, Weight::Bold);
        } else {
            let first = self.layout.cells[cell].words.first().map_or(right, |word| word.at.x);
            line.push(&clipped(&terminal.symbol, first - line.x - 3), ink, Weight::Bold);
            line.push(" =", Ink::Faint, Weight::Regular);
        }
        if let Some(Value { text, is_fresh }) = value.filter(|_| terminal.written.is_empty()) {
            line.push(" = ", Ink::Faint, Weight::Regular);
            match is_fresh {
                true => line.push(&text, Ink::Fresh, Weight::Bold),
                false => line.push(&text, Ink::Plain, Weight::Regular),
            }
        }
        let area = Area { x: at.x + 1, y: at.y, width: line.x - at.x, height: 1 };
        shapes.push(Shape::Label { area, ink });
        shapes.append(&mut line.shapes);
    }

    fn value(&self, cell: usize, terminal: &Terminal) -> Option<Value> {
        if self.graph.cells[cell].role == Role::Element {
            return self.progress.element.clone().map(|text| Value { text, is_fresh: false });
        }
        let is_live = self.givers.get(terminal.symbol.as_str()) == Some(&cell);
        self.progress.values.get(&terminal.symbol).filter(|_| is_live).cloned()
    }
}

/// As many words of a text as fit in so many columns. `None` if that is none.
fn whole_words(text: &str, most: i32) -> Option<String> {
    let cut = text.rmatch_indices(' ').map(|(end, _)| format!("{}…", &text[..end]));
    std::iter::once(text.to_owned()).chain(cut).find(|it| !it.is_empty() && columns(it) <= most)
}

/// Texts one after another on a row, cut off where it ends.
struct Line {
    x: i32,
    y: i32,
    /// The first column that is out of bounds.
    end: i32,
    shapes: Vec<Shape>,
}

impl Line {
    fn new(x: i32, y: i32, width: i32) -> Line {
        Line { x, y, end: x + width, shapes: Vec::new() }
    }

    fn room(&self) -> i32 {
        self.end - self.x
    }

    fn push(&mut self, text: &str, ink: Ink, weight: Weight) {
        let text = clipped(text, self.room());
        self.shapes.push(Shape::text(self.x, self.y, &text, ink, weight));
        self.x += columns(&text);
    }
}
