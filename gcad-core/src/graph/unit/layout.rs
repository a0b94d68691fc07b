//! Where each cell and each wire of a graph goes.
//!
//! The cells stand in one column, in the order in which they run: that order matters in G-CAD even
//! between references that share no symbol, since each sees the map that the earlier ones left. Every
//! input has rows of its own, where its wires arrive, and every output a terminal under its cell. So
//! a graph grows only downwards, and fits any width. The layout depends on the graph and the width alone.

use super::graph::{Cell, Graph, Input, Role};
use super::lanes::{Lane, Net, Side, route};
use super::words::{Row, Word, wrapped};
use crate::graph::figure::{Area, Point, STEM_COLUMN, clipped, columns};

/// The widths of the column of cells. Longer rows than the greatest are hard to read.
const NARROWEST_COLUMN: i32 = 22;
const WIDEST_COLUMN: i32 = 72;
/// The column leaves at least this much room for a symbol and its value, if there is as much.
const ROOM_FOR_VALUES: i32 = 44;
const NARROWEST_CELL: i32 = 18;
/// From the edge of a box to its text.
pub(super) const PADDING: i32 = 2;
/// From the edge of the graph to its outermost lane. It holds the frame of an opened Unit.
const MARGIN: i32 = 2;
/// From one lane to the next, and from the innermost to the cells.
const LANE_PITCH: i32 = 2;
const PORT_LENGTH: i32 = 3;
/// Each side has at most one lane for so many columns, which leaves the cells more than half.
const COLUMNS_FOR_A_LANE: i32 = 11;
/// Between two inputs that share a row.
const INPUT_GAP: i32 = 3;

pub(in crate::graph) struct Layout {
    /// One for each cell.
    pub(super) cells: Vec<PlacedCell>,
    /// One for each wire.
    pub(super) wires: Vec<PlacedWire>,
    /// The column of cells. All else that has an `x` counts from its left edge.
    pub(super) column: Area,
    /// The whole graph, from `(0, 0)`, with its heading in the first row and room for a frame.
    pub(in crate::graph) area: Area,
}

pub(super) struct PlacedCell {
    /// With its caption and its terminals.
    pub(super) area: Area,
    /// Its box. Without one, this has no height.
    pub(super) frame: Area,
    pub(super) parameters: Vec<PlacedWord>,
    pub(super) words: Vec<PlacedWord>,
    /// One for each terminal.
    pub(super) terminals: Vec<Point>,
}

pub(super) struct PlacedWord {
    pub(super) at: Point,
    pub(super) word: Word,
}

#[derive(Default)]
pub(super) struct PlacedWire {
    pub(super) sources: Vec<Point>,
    /// The rows that it enters, each with the width of its cell.
    pub(super) targets: Vec<Target>,
    /// `None` if it leads nowhere, or if there was no room for it.
    pub(super) lane: Option<Lane>,
    side: Option<Side>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Target {
    pub(super) row: i32,
    /// Where a wire from the right ends.
    pub(super) right: i32,
}

impl Layout {
    /// Lays a graph out in so many columns, or in the fewest that can be read.
    pub(in crate::graph) fn of(graph: &Graph, width: i32) -> Layout {
        let most_lanes = (width / COLUMNS_FOR_A_LANE).max(1) as usize;
        // The lanes take room from the cells, whose rows then break elsewhere and may need more lanes.
        // The room that is set aside for them only grows, so this ends.
        let mut gutters = 0;
        loop {
            let room = (width - 2 * MARGIN - gutters).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);
            let layout = Layout::within(graph, room, most_lanes);
            let needed = layout.area.width - 2 * MARGIN - layout.column.width;
            if layout.area.width <= width || needed <= gutters {
                return layout;
            }
            gutters = needed;
        }
    }

    fn within(graph: &Graph, room: i32, most_lanes: usize) -> Layout {
        let mut next_row = 1;
        let place = |cell| {
            let placed = PlacedCell::of(cell, next_row, room);
            next_row += placed.area.height;
            placed
        };
        let cells: Vec<PlacedCell> = graph.cells.iter().map(place).collect();
        let widest = cells.iter().map(|cell| cell.area.width).max().unwrap_or(0);
        let width = widest.max(ROOM_FOR_VALUES.min(room));
        let mut wires = connect(graph, &cells, width);
        let nets: Vec<Net> = wires.iter().map(PlacedWire::net).collect();
        for (wire, lane) in wires.iter_mut().zip(route(&nets, most_lanes)) {
            wire.lane = lane;
        }
        let gutter = |side| {
            let lanes = wires.iter().filter_map(|wire| wire.lane).filter(|it| it.side == side);
            lanes.map(|lane| lane_distance(lane.number)).max().unwrap_or(0)
        };
        let column = Area { x: MARGIN + gutter(Side::Left), y: 0, width, height: next_row };
        let width = column.x + width + gutter(Side::Right) + MARGIN;
        Layout { cells, wires, column, area: Area { x: 0, y: 0, width, height: next_row + 1 } }
    }

    pub(super) fn lane_x(&self, lane: Lane) -> i32 {
        match lane.side {
            Side::Left => -lane_distance(lane.number),
            Side::Right => self.column.width - 1 + lane_distance(lane.number),
        }
    }

    /// A cell with its caption and its terminals, from the graph's own corner.
    pub(in crate::graph) fn area_of(&self, cell: usize) -> Area {
        self.cells[cell].area.moved(Point { x: self.column.x, y: 0 })
    }

    /// The same for its box alone.
    pub(in crate::graph) fn frame_of(&self, cell: usize) -> Area {
        self.cells[cell].frame.moved(Point { x: self.column.x, y: 0 })
    }
}

fn lane_distance(number: usize) -> i32 {
    PORT_LENGTH + LANE_PITCH * number as i32
}

/// Finds the ends of every wire.
fn connect(graph: &Graph, cells: &[PlacedCell], column_width: i32) -> Vec<PlacedWire> {
    let mut wires: Vec<PlacedWire> = (0..graph.wire_count).map(|_| PlacedWire::default()).collect();
    for (cell, placed) in graph.cells.iter().zip(cells) {
        for PlacedWord { at, word } in &placed.words {
            let target = Target { row: at.y, right: placed.frame.right() };
            word.wires.iter().for_each(|&wire| wires[wire].targets.push(target));
        }
        for (terminal, &at) in cell.terminals.iter().zip(&placed.terminals) {
            wires[terminal.wire].sources.push(at);
            // The right of these terminals is taken: by the property's value, or by the wire that comes back.
            if cell.role == Role::Properties || terminal.feedback.is_some() {
                wires[terminal.wire].side = Some(Side::Left);
            }
            if let Some(feedback) = terminal.feedback {
                wires[feedback].side = Some(Side::Right);
                wires[feedback].targets.push(Target { row: at.y, right: column_width - 1 });
            }
        }
    }
    wires.iter_mut().for_each(|wire| wire.targets.dedup());
    wires
}

impl PlacedWire {
    fn net(&self) -> Net {
        if self.targets.is_empty() {
            return Net::default();
        }
        let sources = self.sources.iter().map(|source| source.y);
        let mut rows: Vec<i32> = sources.chain(self.targets.iter().map(|it| it.row)).collect();
        rows.sort_unstable();
        Net { rows, side: self.side }
    }
}

impl PlacedCell {
    fn of(cell: &Cell, top: i32, room: i32) -> PlacedCell {
        let frame =
            Area { x: 0, y: top + i32::from(!cell.caption.is_empty()), width: 0, height: 0 };
        let mut placed = PlacedCell {
            area: frame,
            frame,
            parameters: Vec::new(),
            words: Vec::new(),
            terminals: Vec::new(),
        };
        if cell.has_box() {
            placed.place_box(cell, room);
        }
        let mut y = placed.frame.y + placed.frame.height;
        for terminal in &cell.terminals {
            placed.terminals.push(Point { x: STEM_COLUMN, y });
            // A property's value follows its name and ` = `.
            let name = columns(&terminal.symbol).min(room / 3);
            let x = STEM_COLUMN + PADDING + name + 3;
            y += placed.place_rows(wrapped(&terminal.written, room - x - 1), x, y).max(1);
        }
        let width = placed.frame.width.max(placed.text_width() + 1);
        placed.area = Area { x: 0, y: top, width, height: y - top };
        placed
    }

    fn place_box(&mut self, cell: &Cell, room: i32) {
        let rows = self.place_inputs(&cell.inputs, self.frame.y + 1, room - PADDING);
        let least = (columns(&cell.title) + 2 * PADDING + 2).max(self.text_width() + PADDING);
        // A long gloss is cut, and does not widen its cell by much.
        let glossed = columns(&cell.title) + columns(&cell.gloss) + 2 * PADDING + 4;
        let width = least.max(glossed.min(ROOM_FOR_VALUES + PADDING));
        self.frame.width = width.clamp(NARROWEST_CELL, room);
        self.frame.height = rows + 2;
    }

    /// Puts each input beside its parameter, and returns how many rows they take.
    fn place_inputs(&mut self, inputs: &[Input], top: i32, right: i32) -> i32 {
        let longest = inputs.iter().map(|input| columns(&input.parameter)).max().unwrap_or(0);
        let names = longest.min(right / 3);
        let indent = PADDING + if names == 0 { 0 } else { names + 2 };
        let mut y = top;
        // Where the row above ends, if it has no wire and is all of an input. Another such input may join it.
        let mut free_from: Option<i32> = None;
        for input in inputs {
            let name = clipped(&input.parameter, names);
            let rows = wrapped(&input.words, right - indent);
            let is_short = rows.len() == 1 && input.words.iter().all(|word| word.wires.is_empty());
            let width = rows.first().map_or(0, Row::width);
            let joins = |x: &i32| is_short && x + columns(&name) + 1 + width <= right;
            let (name_x, x) = match free_from.filter(joins) {
                Some(x) => {
                    y -= 1;
                    (x, x + columns(&name) + 1)
                }
                None => (PADDING, indent),
            };
            let word = Word::spaced(&name, Vec::new());
            self.parameters.push(PlacedWord { at: Point { x: name_x, y }, word });
            y += self.place_rows(rows, x, y);
            free_from = is_short.then_some(x + width + INPUT_GAP);
        }
        y - top
    }

    /// Returns how many rows they are.
    fn place_rows(&mut self, rows: Vec<Row>, left: i32, top: i32) -> i32 {
        let count = rows.len() as i32;
        for (row, y) in rows.into_iter().zip(top..) {
            let mut x = left + row.indent;
            for (position, word) in row.words.into_iter().enumerate() {
                x += i32::from(position > 0 && word.gap.is_some());
                let at = Point { x, y };
                x += columns(&word.text);
                self.words.push(PlacedWord { at, word });
            }
        }
        count
    }

    fn text_width(&self) -> i32 {
        self.words.iter().map(|it| it.at.x + columns(&it.word.text)).max().unwrap_or(0)
    }
}
