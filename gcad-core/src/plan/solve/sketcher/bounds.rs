//! All that is known of a layout in the making: how far each edge can be from each other, and each area.
//!
//! The distances form a difference-bound matrix for each axis, kept closed. So every consequence of
//! the inequalities among edges is known at once, however long the contour is.

use super::super::tree::Work;
use crate::plan::formula::{Edge, Formula, Measure, Stretch, high, low};
use crate::plan::layout::{AXES, Block, X, Y};

/// Rows are padded to a whole number of these, which compile to vector instructions.
const LANES: usize = 8;

/// The bounds admit no layout.
pub(super) struct Conflict;
pub(super) type Outcome<T = ()> = Result<T, Conflict>;

pub(in crate::plan) struct Bounds {
    edges: usize,
    stride: usize,
    /// For each axis, each `from` and each `to`, the greatest length of that stretch.
    most: Vec<i16>,
    areas: Vec<(i64, i64)>,
    /// Whether anything was narrowed since this was last cleared.
    pub(super) has_changed: bool,
    pub(super) work: Work,
}

impl Clone for Bounds {
    fn clone(&self) -> Bounds {
        Bounds { most: self.most.clone(), areas: self.areas.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Bounds) {
        self.most.copy_from_slice(&other.most);
        self.areas.copy_from_slice(&other.areas);
        self.work = self.most.len() as Work / 64;
    }
}

impl Bounds {
    /// For so many spaces inside a contour with these ranges of length.
    pub(super) fn new(spaces: usize, extent: [(i32, i32); 2]) -> Bounds {
        let (edges, contour) = (2 * spaces + 2, spaces);
        let stride = edges.next_multiple_of(LANES);
        let mut most = vec![0; 2 * edges * stride];
        for (row, bounds) in most.chunks_mut(stride).enumerate() {
            let (from, (shortest, longest)) = (row % edges, extent[row / edges]);
            let latest = |edge| match edge {
                _ if edge == low(contour) => 0,
                _ => longest - i32::from(edge % 2 == 0),
            };
            let earliest = if from == high(contour) { shortest } else { from as i32 % 2 };
            for (to, bound) in bounds[..edges].iter_mut().enumerate() {
                let is_behind = from == to || from == high(contour) || from == high(to / 2);
                let behind = -i32::from(from != to && to % 2 == 0);
                let loose = latest(to) - earliest;
                *bound = if is_behind { loose.min(behind) } else { loose } as i16;
            }
        }
        let areas = vec![(1, i64::from(extent[X].1) * i64::from(extent[Y].1)); spaces + 1];
        Bounds { edges, stride, most, areas, has_changed: true, work: 0 }
    }

    pub(in crate::plan) fn most(&self, stretch: Stretch) -> i32 {
        let (axis, from, to) = stretch.parts();
        self.most[(axis * self.edges + from) * self.stride + to].into()
    }

    pub(in crate::plan) fn least(&self, stretch: Stretch) -> i32 {
        -self.most(stretch.reversed())
    }

    pub(in crate::plan) fn range(&self, measure: Measure) -> (i64, i64) {
        match measure {
            Measure::Length(stretch) => (self.least(stretch).into(), self.most(stretch).into()),
            Measure::Area(block) => self.areas[block],
        }
    }

    pub(super) fn side(&self, block: usize, axis: usize) -> (i64, i64) {
        self.range(Measure::Length(Stretch::across(block, axis)))
    }

    /// The layout in which every edge is as low as it can be. It meets every bound on a distance.
    pub(super) fn lowest_layout(&self) -> Box<[Block]> {
        let at =
            |edge| AXES.map(|axis| self.least(Stretch::new(axis, self.edges - 2, edge)) as i16);
        (0..self.edges / 2)
            .map(|block| Block { corners: [at(low(block)), at(high(block))] })
            .collect()
    }

    #[inline]
    pub(super) fn at_most(&mut self, stretch: Stretch, most: i32) -> Outcome {
        if most < self.most(stretch) { self.shorten(stretch, most) } else { Ok(()) }
    }

    pub(super) fn at_least(&mut self, stretch: Stretch, least: i32) -> Outcome {
        self.at_most(stretch.reversed(), -least)
    }

    pub(super) fn level(&mut self, stretch: Stretch) -> Outcome {
        self.at_most(stretch, 0)?;
        self.at_least(stretch, 0)
    }

    fn shorten(&mut self, stretch: Stretch, most: i32) -> Outcome {
        let (axis, from, to) = stretch.parts();
        self.shorten_toward(axis, to, &[(from, most)])
    }

    /// Bounds the stretches from several edges to one, in a single pass. Each must be a narrowing.
    #[inline(always)]
    pub(super) fn shorten_toward(
        &mut self,
        axis: usize,
        to: Edge,
        froms: &[(Edge, i32)],
    ) -> Outcome {
        let (edges, stride) = (self.edges, self.stride);
        let matrix = &mut self.most[axis * edges * stride..][..edges * stride];
        let (before, rest) = matrix.split_at_mut(to * stride);
        let (onward, after) = rest.split_at_mut(stride);
        if froms.iter().any(|&(from, most)| most + i32::from(onward[from]) < 0) {
            return Err(Conflict);
        }
        let mut narrowed = 0;
        for mut rows in [before, after] {
            while let Some(row) = rows.split_off_mut(..stride) {
                let reach = froms
                    .iter()
                    .fold(i16::MAX, |reach, &(from, most)| reach.min(row[from] + most as i16));
                if reach < row[to] {
                    for (bounds, onward) in
                        row.as_chunks_mut::<LANES>().0.iter_mut().zip(onward.as_chunks::<LANES>().0)
                    {
                        *bounds = std::array::from_fn(|lane| {
                            bounds[lane].min(reach.wrapping_add(onward[lane]))
                        });
                    }
                    narrowed += 1;
                }
            }
        }
        self.work += (edges * froms.len() + narrowed * (stride / LANES)) as Work / 2;
        self.has_changed |= narrowed > 0;
        Ok(())
    }

    pub(super) fn confine(&mut self, measure: Measure, least: i64, most: i64) -> Outcome {
        let known = self.range(measure);
        let narrowed = (known.0.max(least), known.1.min(most));
        match measure {
            _ if narrowed == known => {}
            _ if narrowed.0 > narrowed.1 => return Err(Conflict),
            Measure::Area(block) => (self.areas[block], self.has_changed) = (narrowed, true),
            Measure::Length(stretch) => {
                self.at_least(stretch, narrowed.0 as i32)?;
                self.at_most(stretch, narrowed.1 as i32)?;
            }
        }
        Ok(())
    }

    /// Brings a block's sides and its area into line: each side's two extremes must give a whole other side.
    pub(super) fn multiply(&mut self, block: usize) -> Outcome {
        let ([x, y], area) = (AXES.map(|axis| self.side(block, axis)), Measure::Area(block));
        self.confine(area, x.0 * y.0, x.1 * y.1)?;
        let (least, most) = self.areas[block];
        self.work += 3;
        for axis in AXES {
            let ((mut short, mut long), other) =
                (self.side(block, axis), self.side(block, 1 - axis));
            let fits = |side: i64| {
                side * other.0 <= most
                    && side * other.1 >= least
                    && (most - least + 1 >= side || most % side <= most - least)
            };
            if fits(short) && fits(long) {
                continue;
            }
            (short, long) = (short.max((least + other.1 - 1) / other.1), long.min(most / other.0));
            short = (short..=long).find(|&side| fits(side)).ok_or(Conflict)?;
            long = (short..=long).rfind(|&side| fits(side)).ok_or(Conflict)?;
            self.confine(Measure::Length(Stretch::across(block, axis)), short, long)?;
        }
        Ok(())
    }

    /// The least and the greatest value of a sum of measures.
    fn sum(&self, terms: &[(i64, Measure)]) -> (i64, i64) {
        terms.iter().fold((0, 0), |sum, &(factor, measure)| {
            let (least, most) = self.range(measure);
            let (a, b) = (factor * least, factor * most);
            (sum.0 + a.min(b), sum.1 + a.max(b))
        })
    }

    /// Whether a formula holds, if that is the same in every layout within the bounds.
    #[inline]
    pub(super) fn decide(&self, formula: &Formula) -> Option<bool> {
        match *formula {
            Formula::AtMost(stretch, most) if self.most(stretch) <= most => Some(true),
            Formula::AtMost(stretch, most) => (self.least(stretch) > most).then_some(false),
            _ => self.decide_compound(formula),
        }
    }

    fn decide_compound(&self, formula: &Formula) -> Option<bool> {
        let (parts, decisive) = match formula {
            Formula::AtMost(..) => return self.decide(formula),
            Formula::Sum(terms, most) => {
                let sum = self.sum(terms);
                return if sum.1 <= *most { Some(true) } else { (sum.0 > *most).then_some(false) };
            }
            Formula::All(parts) => (parts, false),
            Formula::Any(parts) => (parts, true),
        };
        let mut verdict = Some(!decisive);
        for part in parts {
            match self.decide(part) {
                Some(answer) if answer == decisive => return Some(decisive),
                Some(_) => {}
                None => verdict = None,
            }
        }
        verdict
    }

    /// Narrows the bounds by a formula. Returns whether it now holds for certain.
    pub(super) fn enforce(&mut self, formula: &Formula) -> Outcome<bool> {
        self.work += 2;
        match formula {
            Formula::AtMost(stretch, most) => self.at_most(*stretch, *most).map(|()| true),
            Formula::Sum(terms, most) => {
                let (least_sum, greatest_sum) = self.sum(terms);
                let slack = most - least_sum;
                self.work += terms.len() as Work;
                if slack < 0 {
                    return Err(Conflict);
                }
                for &(factor, measure) in terms {
                    let (least, most) = self.range(measure);
                    if factor.abs() * (most - least) > slack {
                        // Narrowing one term may move another's bound, which only makes this more lenient.
                        match slack / factor.abs() {
                            reach if factor > 0 => self.confine(measure, least, least + reach)?,
                            reach => self.confine(measure, most - reach, most)?,
                        }
                    }
                }
                Ok(greatest_sum <= *most)
            }
            Formula::All(parts) => {
                parts.iter().try_fold(true, |holds, part| Ok(self.enforce(part)? && holds))
            }
            Formula::Any(parts) => {
                let (mut open, mut count) = (None, 0);
                self.work += 2 * parts.len() as Work;
                for part in parts {
                    match self.decide(part) {
                        Some(true) => return Ok(true),
                        Some(false) => {}
                        None => (open, count) = (Some(part), count + 1),
                    }
                }
                if count > 1 { Ok(false) } else { self.enforce(open.ok_or(Conflict)?) }
            }
        }
    }
}
