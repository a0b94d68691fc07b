//! Comparing solutions that have several scores, of each of which more is better.
//!
//! Fronts are found by efficient non-dominated sorting with binary search (Zhang and others, 2015).
//! A front is thinned by farthest-point sampling, after the best point in each score has been taken.
//! Scores are compared as objectives are, so rounding noise neither dominates nor is dominated.

use std::cmp::Ordering;

use super::objective::cost;

/// Whether `a` is at least as good as `b` in every score.
pub(super) fn covers(a: &[f64], b: &[f64]) -> bool {
    a.len() >= b.len() && a.iter().zip(b).all(|(&a, &b)| cost(Some(a)) <= cost(Some(b)))
}

pub(super) fn are_equal(a: &[f64], b: &[f64]) -> bool {
    by_first_score(a, b).is_eq()
}

/// The better first score comes first, then the better second, and so on. No scores at all come last.
pub(super) fn by_first_score(a: &[f64], b: &[f64]) -> Ordering {
    let cost = |&score: &f64| cost(Some(score));
    b.len().cmp(&a.len()).then_with(|| a.iter().map(cost).cmp(b.iter().map(cost)))
}

/// The front of each point: 1 if no other dominates it, 2 if only those of front 1 do, and so on.
///
/// Points are taken in lexicographic order, in which none is dominated by a later one. Each joins the
/// first front that does not dominate it, which a binary search finds.
pub(crate) fn fronts(points: &[&[f64]]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| by_first_score(points[a], points[b]));
    let mut numbers = vec![0; points.len()];
    let mut fronts: Vec<Vec<&[f64]>> = Vec::new();
    for equals in order.chunk_by(|&a, &b| are_equal(points[a], points[b])) {
        let point = points[equals[0]];
        let index =
            fronts.partition_point(|front| front.iter().rev().any(|other| covers(other, point)));
        if index == fronts.len() {
            fronts.push(Vec::new());
        }
        fronts[index].push(point);
        equals.iter().for_each(|&equal| numbers[equal] = index + 1);
    }
    numbers
}

/// For each score, how far the points range in it, or 1 if they all agree.
pub(super) fn ranges(points: &[&[f64]]) -> Vec<f64> {
    let range = |score: usize| {
        let values = || points.iter().map(|point| point[score]);
        let range = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
        if range.is_normal() { range } else { 1.0 }
    };
    (0..points.first().map_or(0, |point| point.len())).map(range).collect()
}

/// The positions of up to `count` points that lie far apart: the best in each score, and then again
/// and again the one that is farthest from all those taken.
pub(super) fn spread(points: &[&[f64]], count: usize) -> Vec<usize> {
    let ranges = ranges(points);
    let apart = |a: &[f64], b: &[f64]| -> f64 {
        a.iter().zip(b).zip(&ranges).map(|((a, b), range)| ((a - b) / range).powi(2)).sum()
    };
    let mut left: Vec<(usize, f64)> =
        (0..points.len()).map(|index| (index, f64::INFINITY)).collect();
    let mut taken = Vec::new();
    while taken.len() < count {
        // The first picks go by one score each, and the later ones by distance.
        let priority = |&(index, distance): &(usize, f64)| {
            points[index].get(taken.len()).copied().unwrap_or(distance)
        };
        let Some(next) =
            (0..left.len()).min_by(|&a, &b| priority(&left[b]).total_cmp(&priority(&left[a])))
        else {
            break;
        };
        let (next, _) = left.remove(next);
        taken.push(next);
        for (index, distance) in &mut left {
            *distance = distance.min(apart(points[*index], points[next]));
        }
    }
    taken
}

/// The positions of up to `count` points, front by front, and in each those that lie far apart first.
/// Of equal points only the first counts.
pub(super) fn survivors(points: &[&[f64]], count: usize) -> Vec<usize> {
    let fronts = fronts(points);
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| {
        fronts[a].cmp(&fronts[b]).then_with(|| by_first_score(points[a], points[b]))
    });
    order.dedup_by(|a, b| are_equal(points[*a], points[*b]));
    let mut survivors = Vec::new();
    for front in order.chunk_by(|&a, &b| fronts[a] == fronts[b]) {
        let members: Vec<&[f64]> = front.iter().map(|&index| points[index]).collect();
        survivors.extend(spread(&members, count - survivors.len()).into_iter().map(|at| front[at]));
    }
    survivors
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::search::rng::for_evaluation;

    #[test]
    fn a_point_is_one_front_behind_the_last_that_dominates_it() {
        let mut rng = for_evaluation(1, 0);
        let scores: Vec<f64> = (0..240).map(|_| f64::from(rng.random_range(-3..4))).collect();
        let points: Vec<&[f64]> = scores.chunks(3).collect();
        let fronts = fronts(&points);
        for (point, front) in points.iter().zip(&fronts) {
            let dominates = |other: &[f64]| {
                other != *point && other.iter().zip(*point).all(|(theirs, own)| theirs >= own)
            };
            let ahead = (0..points.len()).filter(|&other| dominates(points[other]));
            assert_eq!(*front, 1 + ahead.map(|other| fronts[other]).max().unwrap_or(0));
        }
    }

    #[test]
    fn survivors_are_the_ends_and_then_the_middle_each_once() {
        let points: [&[f64]; 6] =
            [&[1.0, 9.0], &[0.0, 10.0], &[5.0, 5.0], &[10.0, 0.0], &[5.0, 5.0], &[4.0, 4.0]];
        assert_eq!(survivors(&points, 3), [3, 1, 2]);
        assert_eq!(survivors(&points, 9), [3, 1, 2, 0, 5]);
    }
}
