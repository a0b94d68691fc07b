//! The open Units of an execution, each drawn where its cell was opened.
//!
//! A Unit that is stepped into opens beside its cell if there is room, and otherwise over it, from the
//! cell's own corner. Nothing makes way for it. So where a Unit is drawn depends only on the cells that
//! lead to it, and what was in sight before stays where it was.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::figure::{Area, Figure, Group, Ink, Outline, Point, Port, Shape};
use super::unit::{Graph, Layout, Progress, Value, paint, read};
use crate::debug::{Event, Frame, Moment, Timeline};
use crate::program::{Connective, Definition, Program};
use crate::source::Span;
use crate::text::printable;

/// An opened Unit gets at least so many columns, if there are as many.
const LEAST_OPENED_WIDTH: i32 = 60;
/// Between a Unit and one that opens beside it.
const GAP: i32 = 2;
/// Only the innermost Units are drawn, which are enough to fill a tall pane. The others lie far above.
const MOST_DRAWN: usize = 12;

/// The layouts that have been made for one program, so that a step only has to paint.
#[derive(Default)]
pub struct Layouts {
    program: Option<Arc<Program>>,
    /// By the place of the definition, and the width that it was given.
    known: FxHashMap<(Span, i32), Arc<LaidOut>>,
}

struct LaidOut {
    graph: Graph,
    layout: Layout,
}

/// The graph at one step.
#[non_exhaustive]
pub struct Step {
    pub figure: Figure,
    /// The innermost Unit that is drawn, and its current cell.
    pub unit: Area,
    pub cell: Area,
    /// How many Units lie around that one.
    pub depth: usize,
}

/// A Unit as the user wrote it, with the frames of the stack that execute it: its own, then its helpers'.
struct Open<'a> {
    definition: &'a Definition,
    levels: std::ops::Range<usize>,
}

/// An open Unit with its place in the figure.
struct Placed {
    laid_out: Arc<LaidOut>,
    /// What it covers, which may be more than its layout needs.
    area: Area,
    /// The cell that it is at.
    cell: usize,
    is_beside: bool,
}

impl Layouts {
    /// The graph at the timeline's step, of which `moment` tells, in so many columns. The Unit at `level`
    /// of the stack is the innermost that is opened. `None` at a goal that is no Unit Definition.
    pub fn step(
        &mut self,
        timeline: &Timeline,
        moment: &Moment,
        level: usize,
        width: i32,
    ) -> Option<Step> {
        let program = timeline.program();
        if !self.program.as_ref().is_some_and(|known| Arc::ptr_eq(known, program)) {
            *self = Layouts { program: Some(program.clone()), known: FxHashMap::default() };
        }
        let mut opens = open_units(program, &moment.stack);
        opens.retain(|open| open.levels.start <= level);
        if opens.is_empty() {
            return self.goal(program, moment.span, width);
        }
        let mut placed: Vec<Placed> = Vec::new();
        for open in &opens {
            let at = moment.stack[open.levels.end - 1].span;
            placed.push(self.place(program, open.definition, at, placed.last(), width));
        }
        let mut groups = Vec::new();
        for (depth, (open, unit)) in opens.iter().zip(&placed).enumerate() {
            if depth + MOST_DRAWN >= opens.len() {
                groups.extend(depth.checked_sub(1).map(|caller| unit.frame(&placed[caller])));
                let progress = progress(timeline, moment, open, unit.cell);
                let is_covered = placed.get(depth + 1).is_some_and(|callee| !callee.is_beside);
                groups.extend(unit.groups(&progress, depth + 1 == opens.len(), is_covered));
            }
        }
        let innermost = placed.pop()?;
        Some(Step {
            figure: Figure { title: title(&innermost.laid_out.graph), groups },
            unit: innermost.area,
            cell: innermost.laid_out.layout.area_of(innermost.cell).moved(innermost.origin()),
            depth: placed.len(),
        })
    }

    /// Before a goal and after the last, its Unit with nothing lit.
    fn goal(&mut self, program: &Program, at: Span, width: i32) -> Option<Step> {
        let goal = program.goals.iter().find(|goal| goal.span.covers(at))?;
        let laid_out =
            self.laid_out(program, program.written_named(&goal.as_written().0.text)?, width);
        let unit = laid_out.layout.area;
        Some(Step { figure: laid_out.figure(), unit, cell: Area { height: 1, ..unit }, depth: 0 })
    }

    fn laid_out(&mut self, program: &Program, definition: &Definition, width: i32) -> Arc<LaidOut> {
        let known = self.known.entry((definition.span, width));
        known.or_insert_with(|| Arc::new(LaidOut::of(program, definition, width))).clone()
    }

    fn place(
        &mut self,
        program: &Program,
        definition: &Definition,
        at: Span,
        caller: Option<&Placed>,
        width: i32,
    ) -> Placed {
        let mut origin = Point::default();
        let mut is_beside = false;
        let mut covered_width = 0;
        if let Some(caller) = caller {
            let cell = caller.cell_frame();
            let beside = caller.area.right() + GAP;
            is_beside = beside + LEAST_OPENED_WIDTH <= width;
            let x = if is_beside { beside } else { cell.x.min(width - LEAST_OPENED_WIDTH).max(0) };
            origin = Point { x, y: cell.y };
            // It hides its caller's rows to their ends, since scraps of them would read as its own.
            covered_width = caller.area.right() + 1 - x;
        }
        let laid_out = self.laid_out(program, definition, width - origin.x);
        let own = laid_out.layout.area;
        let area = Area { width: own.width.max(covered_width), ..own.moved(origin) };
        Placed { cell: laid_out.graph.cell_at(at), laid_out, area, is_beside }
    }
}

impl LaidOut {
    fn of(program: &Program, definition: &Definition, width: i32) -> LaidOut {
        let graph = read(program, definition);
        LaidOut { layout: Layout::of(&graph, width), graph }
    }

    fn figure(&self) -> Figure {
        let groups = paint(&self.graph, &self.layout, &Progress::default(), Point::default());
        Figure { title: title(&self.graph), groups }
    }
}

/// The graph of a definition that is not running.
pub(super) fn at_rest(program: &Program, definition: &Definition, width: i32) -> Figure {
    LaidOut::of(program, definition, width).figure()
}

fn title(graph: &Graph) -> String {
    format!("Graph of {}", printable(&graph.name))
}

impl Placed {
    fn origin(&self) -> Point {
        Point { x: self.area.x, y: self.area.y }
    }

    fn cell_frame(&self) -> Area {
        self.laid_out.layout.frame_of(self.cell).moved(self.origin())
    }

    /// The frame around an opened Unit, and the arrow from its cell if that is not under it.
    fn frame(&self, caller: &Placed) -> Group {
        let mut area = self.area;
        let mut shapes =
            vec![Shape::Box { area, outline: Outline::Opened, ink: Ink::Current, stem: 0 }];
        if self.is_beside {
            let cell = caller.cell_frame();
            let points = vec![Point { x: cell.right() + 1, y: cell.y }, self.origin()];
            shapes.push(Shape::Wire { points, ink: Ink::Current, port: Some(Port::ALONE) });
            area = area.union(Area { x: cell.right() + 1, width: 1, height: 1, ..cell });
        }
        Group { area, shapes, ..Group::default() }
    }

    fn groups(&self, progress: &Progress, is_innermost: bool, is_covered: bool) -> Vec<Group> {
        let LaidOut { graph, layout } = &*self.laid_out;
        let mut groups = paint(graph, layout, progress, self.origin());
        for group in &mut groups {
            group.is_current &= is_innermost;
            group.shapes.iter_mut().filter(|_| is_covered).for_each(Shape::fade);
        }
        groups
    }
}

/// Gathers the frames of a stack into the Units that the user wrote.
fn open_units<'a>(program: &'a Program, stack: &[Frame]) -> Vec<Open<'a>> {
    let mut opens: Vec<Open> = Vec::new();
    for (level, frame) in stack.iter().enumerate() {
        let is_own = |definition: &&Definition| {
            definition.span.covers(frame.span) && printable(&definition.name.text) == frame.name
        };
        let named = program.written_named(&frame.name).filter(is_own);
        match (named.or_else(|| program.written().find(is_own)), opens.last_mut()) {
            (Some(definition), _) => opens.push(Open { definition, levels: level..level + 1 }),
            (None, Some(owner)) => owner.levels.end = level + 1,
            // The helper that works out a goal's braces belongs to no Unit.
            (None, None) => {}
        }
    }
    opens
}

fn progress(timeline: &Timeline, moment: &Moment, open: &Open, cell: usize) -> Progress {
    let frames = &moment.stack[open.levels.clone()];
    let mut values = FxHashMap::default();
    for level in open.levels.clone() {
        for symbol in timeline.symbols(level) {
            // A helper has its owner's symbols in braces, and in a `G_REC` their latest values.
            let is_helper = level > open.levels.start;
            let bare = symbol.name.strip_prefix('{').and_then(|name| name.strip_suffix('}'));
            let name = bare.filter(|_| is_helper).unwrap_or(&symbol.name).to_owned();
            let is_known = values.get(&name).is_some_and(|it: &Value| it.text == symbol.value);
            values.insert(name, Value { text: symbol.value, is_fresh: symbol.is_new && !is_known });
        }
    }
    let counts = frames.iter().filter_map(|frame| frame.progress.split_once(' '));
    let innermost = &frames[frames.len() - 1];
    Progress {
        current: Some(cell),
        at: innermost.span,
        latest: frames[0].latest,
        has_failed: matches!(moment.event, Event::Failure(_)),
        count: counts.map(|(_, count)| count.to_owned()).next_back().unwrap_or_default(),
        element: element(timeline, moment, open, &values),
        values,
    }
}

/// The element that a quantifier has taken. It is the last input of the reference, and has no symbol.
fn element(
    timeline: &Timeline,
    moment: &Moment,
    open: &Open,
    values: &FxHashMap<String, Value>,
) -> Option<String> {
    if !matches!(open.definition.connective, Connective::One | Connective::All) {
        return None;
    }
    if let Some(in_helper) = values.get("element").filter(|_| open.levels.len() > 1) {
        return Some(in_helper.text.clone());
    }
    let reference = open.definition.references.first()?;
    let callee = open.levels.end;
    match &moment.event {
        _ if callee < moment.stack.len() => {
            let position = reference.inputs.len().checked_sub(1)?;
            timeline.symbols(callee).into_iter().nth(position).map(|symbol| symbol.value)
        }
        Event::Call(_, inputs) if moment.span == reference.span => {
            inputs.last().map(|(_, value)| value.clone())
        }
        Event::Call(..)
        | Event::Goal(_)
        | Event::Choice(_)
        | Event::Leave(_)
        | Event::Solution(_)
        | Event::Failure(_)
        | Event::TooLong(_) => None,
    }
}
