//! Places for the bubbles of a brief that has no plan.
//!
//! The method is stress majorization (Gansner, Koren and North, "Graph Drawing by Stress Majorization", 2004),
//! in the form that moves one bubble at a time: each goes to the weighted mean of the places at which it
//! would be as far from every other as the links between them count. Of a few fixed starts, the one
//! that ends with the fewest crossings wins. Nothing is random.

use std::collections::VecDeque;

use super::diagram::Bubbles;
use crate::graph::figure::Stroke;

/// Sweeps over all bubbles. The places need only be as exact as the grid that they go to.
const SWEEPS: usize = 60;
/// A floor of up to so many bubbles gets so many starts, and a larger one a single start.
const SMALL_FLOOR: usize = 40;
const STARTS: usize = 12;
/// Turning by this angle again and again spreads points evenly around a centre.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

type Place = [f64; 2];

pub(super) fn arrange(diagram: &mut Bubbles) {
    let mut first = 0;
    for floor in diagram.bubbles.chunk_by_mut(|a, b| a.floor == b.floor) {
        let own = first..first + floor.len();
        // A rule of distance is no reason for two bubbles to be neighbours.
        let contacts = diagram.links.iter().filter(|link| link.stroke != Stroke::Dotted);
        let contacts = contacts.filter(|link| link.bubbles.iter().all(|end| own.contains(end)));
        let edges: Vec<_> = contacts.map(|link| link.bubbles.map(|end| end - first)).collect();
        let distances = distances(floor.len(), &edges);
        let starts = if floor.len() <= SMALL_FLOOR { STARTS } else { 1 };
        let tries = (1..=starts).map(|start| settled(&distances, start));
        let best = tries.min_by_key(|places| crossings(places, &edges)).unwrap_or_default();
        floor.iter_mut().zip(best).for_each(|(bubble, place)| bubble.at = place);
        first = own.end;
    }
}

/// The least number of edges between each two. What is not connected counts as two apart.
fn distances(count: usize, edges: &[[usize; 2]]) -> Vec<Vec<f64>> {
    let mut neighbours = vec![Vec::new(); count];
    for &[a, b] in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let from = |start: usize| {
        let mut steps: Vec<Option<f64>> = vec![None; count];
        let mut waiting = VecDeque::from([(start, 0.0)]);
        while let Some((next, distance)) = waiting.pop_front() {
            if steps[next].is_none() {
                steps[next] = Some(distance);
                waiting.extend(neighbours[next].iter().map(|&other| (other, distance + 1.0)));
            }
        }
        steps.into_iter().map(|distance| distance.unwrap_or(2.0)).collect()
    };
    (0..count).map(from).collect()
}

fn settled(distances: &[Vec<f64>], start: usize) -> Vec<Place> {
    let on_spiral = |index: usize| {
        let (sine, cosine) = (GOLDEN_ANGLE * (index * start) as f64).sin_cos();
        [cosine, sine].map(|part| part * (index as f64 + 0.5).sqrt())
    };
    let mut places: Vec<Place> = (0..distances.len()).map(on_spiral).collect();
    for index in (0..SWEEPS).flat_map(|_| 0..distances.len()) {
        let own = places[index];
        let mut sum = [0.0; 2];
        let mut weights = 0.0;
        for (other, &wanted) in places.iter().zip(&distances[index]).filter(|(_, it)| **it > 0.0) {
            let weight = wanted.powi(-2);
            let stretch = wanted / (own[0] - other[0]).hypot(own[1] - other[1]).max(1e-9);
            for axis in 0..2 {
                sum[axis] += weight * (other[axis] + stretch * (own[axis] - other[axis]));
            }
            weights += weight;
        }
        if weights > 0.0 {
            places[index] = sum.map(|part| part / weights);
        }
    }
    places
}

fn crossings(places: &[Place], edges: &[[usize; 2]]) -> usize {
    let lines: Vec<_> = edges.iter().map(|edge| edge.map(|end| places[end])).collect();
    let later = |(index, line): (usize, &[Place; 2])| {
        lines[index + 1..].iter().filter(|other| cross(*line, **other)).count()
    };
    lines.iter().enumerate().map(later).sum()
}

/// Whether each of two segments has its ends strictly on both sides of the other.
pub(super) fn cross(first: [Place; 2], second: [Place; 2]) -> bool {
    let parts = |[a, b]: [Place; 2], ends: [Place; 2]| {
        let [p, q] = ends.map(|c| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
        p * q < 0.0
    };
    parts(first, second) && parts(second, first)
}
