//! A run's solutions as points on two or more axes, with their Pareto front.
//!
//! The front is taken among the solutions that pass the filter. In a run with several objectives it is the front
//! of those objectives, whatever the axes show. In any other run it is the front of the first two axes.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{self, AtomicBool};

use rayon::prelude::*;

use super::axis::Axis;
use super::listing::Listing;
use super::measure::Unpacked;
use super::scale::Scale;
use crate::search::{Objective, Run, Solution, pareto};

/// The solutions that have a number on every axis. Making one is slow if an axis is; asking it is quick.
#[derive(Clone, Debug, Default)]
pub struct Plot {
    axes: Vec<Axis>,
    /// In the order of rank.
    points: Vec<PlotPoint>,
    /// The figures that decide the front.
    criteria: Vec<Objective>,
}

/// One solution of a plot.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlotPoint {
    /// The solution.
    pub solution: Arc<Solution>,
    /// Its rank in the run, from 1.
    pub rank: usize,
    /// Its value on each axis. All are finite.
    pub values: Vec<f64>,
    /// Where it stands among the others.
    pub standing: Standing,
}

/// Where a solution stands, from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// It does not pass the filter.
    FilteredOut,
    /// Another that passes is as good in every figure of the front, and better in one.
    Dominated,
    /// It is on the Pareto front.
    Front,
}

impl Plot {
    /// Plots a listing of a run. Once cancelled it returns something useless.
    pub fn new(run: &Run, listing: &Listing, axes: Vec<Axis>, cancel: &AtomicBool) -> Plot {
        let point = |(position, solution): (usize, &Arc<Solution>)| {
            if cancel.load(atomic::Ordering::Relaxed) {
                return None;
            }
            let unpacked = Unpacked::new(&run.program, solution);
            let rank = position + 1;
            let values = axes.iter().map(|it| it.value(&unpacked, rank)).collect::<Option<_>>()?;
            let standing =
                if listing.passes(position) { Standing::Dominated } else { Standing::FilteredOut };
            Some(PlotPoint { solution: solution.clone(), rank, values, standing })
        };
        let points = if axes.iter().any(Axis::is_slow) {
            listing.solutions().par_iter().enumerate().filter_map(point).collect()
        } else {
            listing.solutions().iter().enumerate().filter_map(point).collect()
        };
        let mut plot = Plot { axes, points, criteria: run.objectives() };
        if plot.criteria.len() > 1 {
            plot.mark_front(|point| point.solution.objectives());
        } else {
            let criterion =
                |it: &Axis| Objective { name: it.name().to_owned(), is_minimized: it.is_minimized };
            plot.criteria = plot.axes.iter().take(2).map(criterion).collect();
            plot.mark_front(|point| point.values.clone());
        }
        plot
    }

    /// `values` gives a point's value in each of the criteria.
    fn mark_front(&mut self, values: impl Fn(&PlotPoint) -> Vec<f64>) {
        let scores = |point: &PlotPoint| -> Vec<f64> {
            self.criteria.iter().zip(values(point)).map(|(it, value)| it.signed(value)).collect()
        };
        let passing: Vec<_> = self.points.iter_mut().filter(|it| it.passes()).collect();
        let scores: Vec<_> = passing.iter().map(|point| scores(point)).collect();
        let fronts = pareto::fronts(&scores.iter().map(Vec::as_slice).collect::<Vec<_>>());
        for (point, front) in passing.into_iter().zip(fronts) {
            if front == 1 {
                point.standing = Standing::Front;
            }
        }
    }

    /// Its axes. A scatter plot shows the first two.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// Its points, in the order of rank.
    pub fn points(&self) -> &[PlotPoint] {
        &self.points
    }

    /// The point of a solution.
    pub fn point_of(&self, solution: &Solution) -> Option<&PlotPoint> {
        self.points.iter().find(|point| point.solution.id() == solution.id())
    }

    /// Whether the first two axes alone decide the front, which then is a staircase in their plane.
    pub fn has_plane_front(&self) -> bool {
        let is_shown = |criterion: &Objective| {
            self.axes
                .iter()
                .take(2)
                .any(|it| it.name().trim_matches('"') == criterion.name.trim_matches('"'))
        };
        self.criteria.len() == 2 && self.criteria.iter().all(is_shown)
    }

    /// The scale of an axis, around the points of at least this standing.
    pub fn scale(&self, axis: usize, least: Standing) -> Scale {
        let values = self.among(least).map(|point| point.values[axis]);
        Scale::around(values).unwrap_or_default()
    }

    /// The points of at least this standing.
    pub fn among(&self, least: Standing) -> impl Iterator<Item = &PlotPoint> {
        self.points.iter().filter(move |point| point.standing >= least)
    }

    /// The points of at least this standing, from the low end of an axis to its high end.
    ///
    /// On the front, the best rank stands for all solutions with the same figures, so that each step moves.
    pub fn along(&self, axis: usize, least: Standing) -> Vec<&PlotPoint> {
        let mut points: Vec<_> = self.among(least).collect();
        points.sort_by(|a, b| a.order_on(axis, b));
        if least == Standing::Front {
            points.dedup_by(|a, b| a.values == b.values);
        }
        points
    }

    /// The next of the points [along](Plot::along) an axis, towards greater or towards lesser values.
    pub fn step(
        &self,
        from: &PlotPoint,
        axis: usize,
        towards: Ordering,
        least: Standing,
    ) -> Option<&PlotPoint> {
        let is_ahead = |point: &&PlotPoint| {
            let order = point.order_on(axis, from);
            let by_rank = || point.rank.cmp(&from.rank);
            towards == if least == Standing::Front { order } else { order.then_with(by_rank) }
        };
        let mut ahead = self.along(axis, least).into_iter().filter(is_ahead);
        if towards == Ordering::Greater { ahead.next() } else { ahead.next_back() }
    }

    /// The point of the front that lies nearest to some values, with all axes scaled to one length.
    pub fn nearest_on_front(&self, values: &[f64]) -> Option<&PlotPoint> {
        let scales: Vec<_> =
            (0..self.axes.len()).map(|axis| self.scale(axis, Standing::FilteredOut)).collect();
        let distance = |point: &PlotPoint| -> f64 {
            let pairs = scales.iter().zip(point.values.iter().zip(values));
            pairs.map(|(scale, (&a, &b))| (scale.fraction(a) - scale.fraction(b)).powi(2)).sum()
        };
        self.among(Standing::Front).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

impl PlotPoint {
    /// Whether it passes the filter.
    pub fn passes(&self) -> bool {
        self.standing != Standing::FilteredOut
    }

    /// By one axis, and where that ties by the others in turn.
    fn order_on(&self, axis: usize, other: &PlotPoint) -> Ordering {
        let key = (self.values[axis], &self.values);
        key.partial_cmp(&(other.values[axis], &other.values)).unwrap_or(Ordering::Equal)
    }
}
