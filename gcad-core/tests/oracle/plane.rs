//! The oracle's frames, Queries and Spatial Map.

use gcad_core::term::Term;

pub const EPSILON: f64 = 1e-6;
const AXES: [(f64, f64); 4] = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];

pub type Pairs = Vec<(Term, Term)>;
type Point = (f64, f64);

pub fn pairs(term: &Term) -> Option<Pairs> {
    term.as_list()?
        .iter()
        .map(|pair| {
            if let [name, value] = pair.as_list()? {
                Some((name.clone(), value.clone()))
            } else {
                None
            }
        })
        .collect()
}

pub fn get<'a>(pairs: &'a Pairs, name: &str) -> Option<&'a Term> {
    pairs.iter().find(|(key, _)| key.as_text() == Some(name)).map(|(_, value)| value)
}

pub fn numbers(term: &Term) -> Option<Vec<f64>> {
    term.as_list()?.iter().map(Term::as_number).collect()
}

pub fn confirms(query: &Term, properties: &Pairs) -> bool {
    let Some([head, rest @ ..]) = query.as_list() else { return false };
    let first = rest.first().and_then(Term::as_list).unwrap_or_default();
    let operands =
        if first.first().is_some_and(|item| item.as_text().is_some()) { rest } else { first };
    let mut values =
        properties.iter().filter(|(name, _)| name.same(&first[0])).map(|(_, value)| value);
    match head.as_text() {
        Some("log_eq") => values.any(|value| value.same(&first[1])),
        Some("log_ism") => values.any(|value| {
            value.as_list().is_some_and(|items| items.iter().any(|item| item.same(&first[1])))
        }),
        Some("log_and") => operands.iter().all(|operand| confirms(operand, properties)),
        Some("log_or") => operands.iter().any(|operand| confirms(operand, properties)),
        _ => !confirms(&operands[0], properties),
    }
}

/// An OCS as its origin and its two axes.
#[derive(Clone, Copy)]
pub struct Frame {
    origin: Point,
    x: Point,
    y: Point,
}

impl Frame {
    pub fn new(term: &Term) -> Option<Frame> {
        let [mirror, direction, x, y] = numbers(term)?[..] else { return None };
        Some(Frame::at(mirror, direction as usize, (x, y)))
    }

    pub fn at(mirror: f64, direction: usize, origin: Point) -> Frame {
        let along = AXES[direction - 1];
        Frame { origin, x: (mirror * along.0, mirror * along.1), y: AXES[direction % 4] }
    }

    pub fn numbers(self) -> [f64; 4] {
        let mirror = self.x.0 * self.y.1 - self.x.1 * self.y.0;
        let direction = AXES
            .iter()
            .position(|&axis| axis == (mirror * self.x.0, mirror * self.x.1))
            .unwrap_or(0)
            + 1;
        [mirror, direction as f64, self.origin.0, self.origin.1]
    }

    pub fn term(self) -> Term {
        Term::list(self.numbers().map(Term::Real))
    }

    fn outward(self, (x, y): Point) -> Point {
        (x * self.x.0 + y * self.y.0, x * self.x.1 + y * self.y.1)
    }

    fn inward(self, (x, y): Point) -> Point {
        (x * self.x.0 + y * self.x.1, x * self.y.0 + y * self.y.1)
    }

    /// This frame under the motion that takes `from` to `to`.
    pub fn moved(self, from: Frame, to: Frame) -> Frame {
        let turn = |vector| to.outward(from.inward(vector));
        let offset = turn((self.origin.0 - from.origin.0, self.origin.1 - from.origin.1));
        Frame {
            origin: (to.origin.0 + offset.0, to.origin.1 + offset.1),
            x: turn(self.x),
            y: turn(self.y),
        }
    }

    fn rect(self, size: Point) -> [f64; 4] {
        let (x, y) = self.origin;
        let (width, height) = self.outward(size);
        [x.min(x + width), y.min(y + height), x.max(x + width), y.max(y + height)]
    }
}

#[derive(Clone)]
pub struct Piece {
    pub properties: Pairs,
    pub frame: Frame,
    pub size: Point,
}

impl Piece {
    pub fn rect(&self) -> [f64; 4] {
        self.frame.rect(self.size)
    }
}

#[derive(Clone, Default)]
pub struct Map {
    xs: Vec<f64>,
    ys: Vec<f64>,
    rows: Vec<Vec<Pairs>>,
}

/// The lower edge of a strip.
fn edge(lines: &[f64], strip: usize) -> f64 {
    if strip == 0 {
        f64::NEG_INFINITY
    } else {
        lines.get(strip - 1).copied().unwrap_or(f64::INFINITY)
    }
}

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    a[2].min(b[2]) - a[0].max(b[0]) > EPSILON && a[3].min(b[3]) - a[1].max(b[1]) > EPSILON
}

impl Map {
    pub fn new(grid: &Term, lists: &Term) -> Option<Map> {
        let [rows, xs, ys] = grid.as_list()? else { return None };
        let row = |row: &Term| {
            numbers(row)?
                .into_iter()
                .map(|cell| pairs(&lists.as_list()?[cell as usize - 1]))
                .collect()
        };
        Some(Map {
            xs: numbers(xs)?,
            ys: numbers(ys)?,
            rows: rows.as_list()?.iter().map(row).collect::<Option<_>>()?,
        })
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize, [f64; 4])> {
        let rect = |column, row| {
            [
                edge(&self.xs, column),
                edge(&self.ys, row),
                edge(&self.xs, column + 1),
                edge(&self.ys, row + 1),
            ]
        };
        (0..=self.ys.len()).flat_map(move |row| {
            (0..=self.xs.len()).map(move |column| (column, row, rect(column, row)))
        })
    }

    /// Imprints some terminals, and then a list once on every cell that they cover.
    pub fn imprint(&mut self, pieces: &[Piece], list: &Pairs) {
        for piece in pieces {
            let [x0, y0, x1, y1] = piece.rect();
            for (x, y) in [(x0, y0), (x1, y1)] {
                if self.xs.iter().all(|line| (line - x).abs() > EPSILON) {
                    let column = self.xs.partition_point(|&line| line < x);
                    self.xs.insert(column, x);
                    self.rows.iter_mut().for_each(|row| row.insert(column, row[column].clone()));
                }
                if self.ys.iter().all(|line| (line - y).abs() > EPSILON) {
                    let row = self.ys.partition_point(|&line| line < y);
                    self.ys.insert(row, y);
                    self.rows.insert(row, self.rows[row].clone());
                }
            }
            self.revise(&[piece.rect()], &piece.properties);
        }
        if !list.is_empty() {
            self.revise(&pieces.iter().map(Piece::rect).collect::<Vec<_>>(), list);
        }
    }

    fn revise(&mut self, rects: &[[f64; 4]], properties: &Pairs) {
        let covered: Vec<_> = self
            .cells()
            .filter(|&(_, _, cell)| rects.iter().any(|&rect| overlap(cell, rect)))
            .collect();
        for (column, row, _) in covered {
            let cell = &mut self.rows[row][column];
            for (name, value) in properties.iter().filter(|(name, _)| name.as_text() != Some("APA"))
            {
                match cell.iter_mut().find(|(key, _)| key.same(name)) {
                    Some((_, Term::List(items))) => {
                        *items = items.iter().chain([value]).cloned().collect()
                    }
                    Some(_) => {}
                    None => cell.push((name.clone(), value.clone())),
                }
            }
        }
    }

    pub fn holds(&self, rect: [f64; 4], region: &Term) -> bool {
        self.cells().all(|(column, row, cell)| {
            !overlap(cell, rect) || confirms(region, &self.rows[row][column])
        })
    }

    pub fn area(&self, region: &Term) -> f64 {
        let cells =
            self.cells().filter(|&(column, row, _)| confirms(region, &self.rows[row][column]));
        cells.map(|(_, _, [x0, y0, x1, y1])| (x1 - x0) * (y1 - y0)).sum()
    }

    pub fn region(&self, region: &Term) -> Vec<[f64; 4]> {
        let cells =
            self.cells().filter(|&(column, row, _)| confirms(region, &self.rows[row][column]));
        cells.map(|(_, _, rect)| rect).collect()
    }

    /// The connected parts of a region, by flood fill.
    pub fn parts(&self, region: &Term) -> usize {
        let mut left: Vec<(usize, usize)> = (self.cells().map(|(column, row, _)| (column, row)))
            .filter(|&(column, row)| confirms(region, &self.rows[row][column]))
            .collect();
        let mut count = 0;
        while let Some(seed) = left.pop() {
            count += 1;
            let mut wet = vec![seed];
            while let Some((x, y)) = wet.pop() {
                wet.extend(left.extract_if(.., |it| it.0.abs_diff(x) + it.1.abs_diff(y) == 1));
            }
        }
        count
    }

    /// The direction, the start, the end and the length of each positioning vector.
    pub fn vectors(&self, left: &Term, right: &Term) -> Vec<(usize, Point, Point, f64)> {
        let sides: Vec<Vec<_>> = self
            .rows
            .iter()
            .map(|row| {
                row.iter().map(|cell| (confirms(left, cell), confirms(right, cell))).collect()
            })
            .collect();
        let mut vectors: Vec<(usize, Point, Point, f64)> = Vec::new();
        for (column, row, [x0, y0, x1, y1]) in self.cells() {
            // Each cell is on the left of its own edges when they are walked anticlockwise.
            let edges = [
                (1, (column, row.wrapping_sub(1)), (x0, y0), (x1, y0), x1 - x0),
                (2, (column + 1, row), (x1, y0), (x1, y1), y1 - y0),
                (3, (column, row + 1), (x1, y1), (x0, y1), x1 - x0),
                (4, (column.wrapping_sub(1), row), (x0, y1), (x0, y0), y1 - y0),
            ];
            for (direction, (other_column, other_row), start, end, length) in edges {
                let (ours, Some(&theirs)) = (
                    sides[row][column],
                    sides.get(other_row).and_then(|row| row.get(other_column)),
                ) else {
                    continue;
                };
                if ours.0 && theirs.1 && !(ours.1 && theirs.0) {
                    match vectors.iter_mut().find(|vector| {
                        vector.0 == direction && (vector.2 == start || vector.1 == end)
                    }) {
                        Some(vector) if vector.2 == start => {
                            (vector.2, vector.3) = (end, vector.3 + length)
                        }
                        Some(vector) => (vector.1, vector.3) = (start, vector.3 + length),
                        None => vectors.push((direction, start, end, length)),
                    }
                }
            }
        }
        vectors
    }

    /// The frames that a Positioning List offers to an object that starts and ends so along its X axis.
    pub fn frames(
        &self,
        positioning: &Term,
        [near, far, farthest]: [f64; 3],
    ) -> Option<Vec<Frame>> {
        let [left, right, directions, mirrors, least, rest @ ..] = positioning.as_list()? else {
            return None;
        };
        let directions = numbers(directions)?;
        let mirrors = numbers(mirrors)?;
        let least = least.as_number()?;
        let mut frames = Vec::new();
        for (direction, start, end, length) in self.vectors(left, right) {
            for (mirror, origin) in [(1.0, start), (-1.0, end)] {
                let is_allowed = directions.contains(&(direction as f64))
                    && mirrors.contains(&mirror)
                    && length >= least - EPSILON;
                if is_allowed && origin.0.is_finite() && origin.1.is_finite() {
                    let offsets = match rest.first().and_then(Term::as_list) {
                        Some([_]) if length.is_infinite() => Vec::new(),
                        Some([_]) => vec![(length - near - length.clamp(far, farthest)) / 2.0],
                        Some([_, step]) if length.is_finite() => {
                            let step = step.as_number()?;
                            let stays = |&at: &f64| at == 0.0 || at + far <= length + EPSILON;
                            (0..).map(|index| f64::from(index) * step).take_while(stays).collect()
                        }
                        _ => vec![0.0],
                    };
                    let (x, y) = AXES[direction - 1];
                    frames.extend(offsets.into_iter().map(|offset| {
                        let moved =
                            (origin.0 + mirror * offset * x, origin.1 + mirror * offset * y);
                        Frame::at(mirror, direction, moved)
                    }));
                }
            }
        }
        Some(frames)
    }

    /// The distances to the lines ahead of a frame, along X or, given the `width`, along Y; and the room to grow.
    pub fn ahead(&self, frame: Frame, width: Option<f64>, region: &Term) -> (Vec<f64>, f64) {
        let axis = if width.is_some() { frame.y } else { frame.x };
        let (lines, origin, sign) = if axis.1 == 0.0 {
            (&self.xs, frame.origin.0, axis.0)
        } else {
            (&self.ys, frame.origin.1, axis.1)
        };
        let mut distances: Vec<f64> = lines
            .iter()
            .map(|line| (line - origin) * sign)
            .filter(|&distance| distance > EPSILON)
            .collect();
        distances.sort_by(f64::total_cmp);
        let fits = |length: &f64| {
            self.holds(
                frame.rect(width.map_or((*length, 10.0 * EPSILON), |width| (width, *length))),
                region,
            )
        };
        let room = distances.iter().copied().chain([1e12]).take_while(fits).last().unwrap_or(0.0);
        (distances, room)
    }
}
