//! A second, naive reading of a brief: try every rectangle for every space, and count cells and edges.

use std::collections::{BTreeMap, BTreeSet};

/// `[x0, y0, x1, y1]`
pub(crate) type Rect = [i32; 4];
/// Whether a rule holds, given the spaces and the contour.
pub(crate) type Test = Box<dyn Fn(&[Rect], Rect) -> bool>;

pub(crate) struct Problem {
    pub(crate) spaces: usize,
    pub(crate) extent: [(i32, i32); 2],
    /// The spaces of each floor, and whether it may have gaps.
    pub(crate) floors: Vec<(Vec<usize>, bool)>,
    pub(crate) tests: Vec<Test>,
    /// For the area of space 0, which is the one corridor; for wall length; and for the area of gaps.
    pub(crate) weights: [f64; 3],
}

pub(crate) fn cells([x0, y0, x1, y1]: Rect) -> impl Iterator<Item = (i32, i32)> {
    (x0..x1).flat_map(move |x| (y0..y1).map(move |y| (x, y)))
}

/// The unit edges around a rectangle, each by twice its midpoint.
pub(crate) fn edges([x0, y0, x1, y1]: Rect) -> impl Iterator<Item = (i32, i32)> {
    let level = (x0..x1).flat_map(move |x| [(2 * x + 1, 2 * y0), (2 * x + 1, 2 * y1)]);
    level.chain((y0..y1).flat_map(move |y| [(2 * x0, 2 * y + 1), (2 * x1, 2 * y + 1)]))
}

impl Problem {
    /// Every layout, with the contour last.
    pub(crate) fn layouts(&self) -> BTreeSet<Vec<Rect>> {
        let [xs, ys] = self.extent;
        let mut all = BTreeSet::new();
        for (width, depth) in cells([xs.0, ys.0, xs.1 + 1, ys.1 + 1]) {
            self.extend(&mut Vec::new(), [0, 0, width, depth], &mut all);
        }
        all
    }

    fn extend(&self, placed: &mut Vec<Rect>, contour: Rect, all: &mut BTreeSet<Vec<Rect>>) {
        if placed.len() == self.spaces {
            let is_covered = |(spaces, gaps): &(Vec<usize>, bool)| {
                *gaps || spaces.iter().map(|&it| area(placed[it])).sum::<i32>() == area(contour)
            };
            if self.floors.iter().all(is_covered)
                && self.tests.iter().all(|test| test(placed, contour))
            {
                all.insert([placed.as_slice(), &[contour]].concat());
            }
            return;
        }
        let floors = self.floors.iter().filter(|(spaces, _)| spaces.contains(&placed.len()));
        let others: Vec<_> = floors
            .flat_map(|(spaces, _)| spaces)
            .filter_map(|&it| placed.get(it).copied())
            .collect();
        for (x0, y0) in cells(contour) {
            for (x1, y1) in cells([x0 + 1, y0 + 1, contour[2] + 1, contour[3] + 1]) {
                if others.iter().all(|it| it[0] >= x1 || it[2] <= x0 || it[1] >= y1 || it[3] <= y0)
                {
                    placed.push([x0, y0, x1, y1]);
                    self.extend(placed, contour, all);
                    placed.pop();
                }
            }
        }
    }

    pub(crate) fn topology(&self, layout: &[Rect]) -> String {
        let pairs = self
            .floors
            .iter()
            .flat_map(|(all, _)| all.iter().flat_map(move |&a| all.iter().map(move |&b| (a, b))));
        let letter = |(a, b): (usize, usize)| match (layout[a], layout[b]) {
            (a, b) if b[1] >= a[3] => 'N',
            (a, b) if b[3] <= a[1] => 'S',
            (a, b) if b[0] >= a[2] => 'E',
            _ => 'W',
        };
        pairs.map(letter).collect()
    }

    pub(crate) fn cost(&self, layout: &[Rect]) -> f64 {
        let contour = layout[self.spaces];
        let on_floor = |(spaces, _): &(Vec<usize>, bool)| {
            let rects = || spaces.iter().map(|&it| layout[it]);
            let walls: BTreeSet<_> = rects().chain([contour]).flat_map(edges).collect();
            let corridor = if spaces.contains(&0) { area(layout[0]) } else { 0 };
            let figures =
                [corridor, walls.len() as i32, area(contour) - rects().map(area).sum::<i32>()];
            self.weights
                .iter()
                .zip(figures)
                .map(|(weight, figure)| weight * f64::from(figure))
                .sum::<f64>()
        };
        self.floors.iter().map(on_floor).sum()
    }

    /// The least cost of each topology among some layouts.
    pub(crate) fn optima<'a>(
        &self,
        layouts: impl IntoIterator<Item = &'a Vec<Rect>>,
    ) -> BTreeMap<String, f64> {
        let mut optima = BTreeMap::new();
        for layout in layouts {
            let least = optima.entry(self.topology(layout)).or_insert(f64::INFINITY);
            *least = self.cost(layout).min(*least);
        }
        optima
    }
}

pub(crate) fn area([x0, y0, x1, y1]: Rect) -> i32 {
    (x1 - x0) * (y1 - y0)
}
