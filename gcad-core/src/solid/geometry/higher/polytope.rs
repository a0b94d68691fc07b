//! Convex polytopes of any dimension.
//!
//! One is kept as its vertices and, for each facet, the vertices on it. All smaller faces follow
//! from that, and an affine map has only to move the vertices. Cutting is one step of the double
//! description method: each edge that crosses the plane gives a new vertex.

use std::array::from_fn;

use crate::limits::solid::AXES;
use crate::solid::budget::{Budget, Made};
use crate::solid::geometry::FILM;

/// The axes that a shape does not have stay at 0.
pub(in crate::solid) type Point = [f64; AXES];

/// A component of a unit vector that is smaller than this comes from rounding.
const ROUNDING: f64 = 1e-9;

pub(in crate::solid) fn dot(a: Point, b: Point) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// A point moved by a multiple of a vector.
pub(in crate::solid) fn along(from: Point, vector: Point, times: f64) -> Point {
    from_fn(|axis| from[axis] + vector[axis] * times)
}

pub(in crate::solid) fn between(from: Point, to: Point) -> Point {
    along(to, from, -1.0)
}

pub(in crate::solid) fn norm(vector: Point) -> f64 {
    dot(vector, vector).sqrt()
}

pub(in crate::solid) fn padded(numbers: &[f64], rest: f64) -> Point {
    from_fn(|axis| numbers.get(axis).copied().unwrap_or(rest))
}

pub(super) fn unit_along(axis: usize) -> Point {
    from_fn(|other| f64::from(u8::from(other == axis)))
}

/// The points whose height along a unit `normal` is at most `level`.
#[derive(Clone, Copy)]
pub(super) struct HalfSpace {
    pub(super) normal: Point,
    pub(super) level: f64,
}

impl HalfSpace {
    /// How far a point is outside. It is 0 within a film of the plane.
    fn height(&self, point: Point) -> f64 {
        Some(dot(self.normal, point) - self.level).filter(|it| it.abs() > FILM).unwrap_or(0.0)
    }

    pub(super) fn opposite(self) -> HalfSpace {
        HalfSpace { normal: self.normal.map(|it| -it), level: -self.level }
    }
}

/// The point, line, plane or higher flat that some points span.
pub(super) struct Carrier {
    origin: Point,
    /// Orthonormal.
    pub(super) basis: Vec<Point>,
}

impl Carrier {
    /// Gram and Schmidt's process, always with the point that is farthest off. It ends early
    /// if the points span less than `rank`.
    fn of(points: &[Point], rank: usize) -> Carrier {
        let origin = points.first().copied().unwrap_or_default();
        let mut carrier = Carrier { origin, basis: Vec::new() };
        for _ in 0..rank {
            let offsets = points.iter().map(|&point| carrier.offset(point));
            match offsets.max_by(|&a, &b| dot(a, a).total_cmp(&dot(b, b))) {
                Some(far) if norm(far) > FILM => carrier.basis.push(far.map(|it| it / norm(far))),
                _ => break,
            }
        }
        carrier
    }

    fn across(&self, vector: Point) -> Point {
        self.basis.iter().fold(vector, |rest, &way| along(rest, way, -dot(rest, way)))
    }

    /// From the flat to a point, the shortest way.
    fn offset(&self, point: Point) -> Point {
        self.across(between(self.origin, point))
    }
}

#[derive(Clone, Debug)]
pub(in crate::solid) struct Polytope {
    /// Its dimension.
    pub(super) rank: usize,
    pub(in crate::solid) vertices: Vec<Point>,
    /// Positions in `vertices`, rising.
    facets: Vec<Vec<usize>>,
    /// The least and the greatest coordinates.
    pub(super) bounds: [Point; 2],
}

impl Polytope {
    fn new(rank: usize, vertices: Vec<Point>, facets: Vec<Vec<usize>>) -> Polytope {
        let extreme = |start, pick: fn(f64, f64) -> f64| {
            from_fn(|axis| vertices.iter().map(|vertex| vertex[axis]).fold(start, pick))
        };
        let bounds = [extreme(f64::INFINITY, f64::min), extreme(f64::NEG_INFINITY, f64::max)];
        Polytope { rank, vertices, facets, bounds }
    }

    pub(super) fn point(point: Point) -> Polytope {
        Polytope::new(0, vec![point], Vec::new())
    }

    pub(super) fn segment(ends: [Point; 2]) -> Polytope {
        Polytope::new(1, ends.into(), vec![vec![0], vec![1]])
    }

    /// The inside of a convex ring.
    pub(super) fn polygon(ring: Vec<Point>) -> Polytope {
        let sides = (1..ring.len()).map(|at| vec![at - 1, at]);
        let sides = sides.chain([vec![0, ring.len().saturating_sub(1)]]).collect();
        Polytope::new(2, ring, sides)
    }

    /// The box between two corners, with one dimension less for each side of no length.
    pub(super) fn cuboid([low, high]: [Point; 2]) -> Polytope {
        let sides = (0..AXES).filter(|&axis| high[axis] - low[axis] > FILM);
        sides.fold(Polytope::point(low), |so_far, axis| {
            let side = unit_along(axis).map(|it| it * (high[axis] - low[axis]));
            so_far.swept(&Polytope::segment([Point::default(), side]))
        })
    }

    /// All sums of a point of each. They must lie across each other.
    pub(super) fn swept(&self, other: &Polytope) -> Polytope {
        let count = other.vertices.len();
        let sums = |&a| other.vertices.iter().map(move |&b| along(a, b, 1.0));
        let pairs = |firsts: &[usize], seconds: &[usize]| {
            firsts.iter().flat_map(|a| seconds.iter().map(move |b| a * count + b)).collect()
        };
        let [own, others] = [self, other].map(|it| (0..it.vertices.len()).collect::<Vec<_>>());
        let facets = (self.facets.iter().map(|facet| pairs(facet, &others)))
            .chain(other.facets.iter().map(|facet| pairs(&own, facet)));
        let vertices = self.vertices.iter().flat_map(sums).collect();
        Polytope::new(self.rank + other.rank, vertices, facets.collect())
    }

    pub(super) fn mapped(&self, map: impl Fn(Point) -> Point) -> Polytope {
        let vertices = self.vertices.iter().map(|&vertex| map(vertex)).collect();
        Polytope::new(self.rank, vertices, self.facets.clone())
    }

    /// The work of going through it once.
    pub(super) fn weight(&self) -> usize {
        self.vertices.len() * (self.rank + 1)
    }

    pub(super) fn carrier(&self) -> Carrier {
        Carrier::of(&self.vertices, self.rank)
    }

    /// Whether it is thinner than a film in some direction.
    pub(super) fn is_flat(&self) -> bool {
        self.carrier().basis.len() < self.rank
    }

    pub(super) fn centre(&self) -> Point {
        let share = 1.0 / self.vertices.len() as f64;
        self.vertices.iter().fold(Point::default(), |sum, &vertex| along(sum, vertex, share))
    }

    /// Whether both lie in one flat of their own dimension, and their bounds meet.
    pub(super) fn may_meet(&self, other: &Polytope) -> bool {
        let is_before = |a: &Polytope, b: &Polytope| {
            (0..AXES).any(|axis| a.bounds[1][axis] + FILM < b.bounds[0][axis])
        };
        self.rank == other.rank && !is_before(self, other) && !is_before(other, self) && {
            let carrier = self.carrier();
            other.vertices.iter().all(|&vertex| norm(carrier.offset(vertex)) <= FILM)
        }
    }

    fn corners(&self, facet: &[usize]) -> Vec<Point> {
        facet.iter().map(|&at| self.vertices[at]).collect()
    }

    fn facet(&self, facet: &[usize]) -> Polytope {
        let shared = |other: &Vec<usize>| -> Vec<usize> {
            (0..facet.len()).filter(|&at| other.binary_search(&facet[at]).is_ok()).collect()
        };
        let ridges = self.facets.iter().map(shared).filter(|it| it.len() < facet.len());
        Polytope::new(self.rank.saturating_sub(1), self.corners(facet), maximal(ridges.collect()))
    }

    pub(super) fn facets(&self, budget: &mut Budget) -> Made<Vec<Polytope>> {
        budget.spend(self.weight() * self.facets.len())?;
        Ok(self.facets.iter().map(|facet| self.facet(facet)).collect())
    }

    /// One for each facet. Within its carrier, it is what they have in common.
    pub(super) fn half_spaces(&self) -> impl Iterator<Item = HalfSpace> {
        let centre = self.centre();
        self.facets.iter().map(move |facet| {
            let carrier = Carrier::of(&self.corners(facet), self.rank.saturating_sub(1));
            let inward = carrier.offset(centre);
            let normal = inward.map(|it| -it / norm(inward).max(f64::MIN_POSITIVE));
            HalfSpace { normal, level: dot(normal, carrier.origin) }
        })
    }

    /// Its length, area or volume, as a sum of pyramids from its first vertex. A point counts as 1.
    pub(super) fn measure(&self, budget: &mut Budget) -> Made<f64> {
        let mut sum = if self.rank == 0 { 1.0 } else { 0.0 };
        for facet in self.facets.iter().filter(|facet| facet.first() != Some(&0)) {
            budget.spend(self.weight())?;
            let base = self.facet(facet);
            let height = norm(base.carrier().offset(self.vertices[0]));
            sum += height * base.measure(budget)? / self.rank.max(1) as f64;
        }
        Ok(sum)
    }

    /// The part in a half-space, unless that is of a lower dimension.
    pub(super) fn clipped(&self, half: HalfSpace, budget: &mut Budget) -> Made<Option<Polytope>> {
        budget.spend(self.weight())?;
        let heights: Vec<_> = self.vertices.iter().map(|&vertex| half.height(vertex)).collect();
        let among = |is_it: fn(f64) -> bool| -> Vec<usize> {
            (0..heights.len()).filter(|&at| is_it(heights[at])).collect()
        };
        let inside = among(|it| it < 0.0);
        let outside = among(|it| it > 0.0);
        if outside.is_empty() || inside.is_empty() {
            return Ok(outside.is_empty().then(|| self.clone()));
        }
        budget.spend(inside.len() * outside.len())?;
        let mut facets_at = vec![Vec::new(); self.vertices.len()];
        for (index, facet) in self.facets.iter().enumerate() {
            facet.iter().for_each(|&vertex| facets_at[vertex].push(index));
        }
        let cut = self.facets.len();
        let mut vertices = Vec::new();
        let mut facets = vec![Vec::new(); cut + 1];
        let mut add = |vertex: Point, lies_on: &[usize], is_on_cut: bool| {
            for &facet in lies_on.iter().chain(is_on_cut.then_some(&cut)) {
                facets[facet].push(vertices.len());
            }
            vertices.push(vertex);
        };
        for at in among(|it| it <= 0.0) {
            add(self.vertices[at], &facets_at[at], heights[at] == 0.0);
        }
        for (&from, &to) in inside.iter().flat_map(|a| outside.iter().map(move |b| (a, b))) {
            let mut common = facets_at[from].clone();
            common.retain(|facet| facets_at[to].binary_search(facet).is_ok());
            // They make an edge if no third vertex is on all the facets that they share.
            let holders = || facets_at.iter().filter(|its| is_subset(&common, its)).count();
            if common.len() + 1 >= self.rank && holders() == 2 {
                let way = between(self.vertices[from], self.vertices[to]);
                let share = heights[from] / (heights[from] - heights[to]);
                add(along(self.vertices[from], way, share), &common, true);
            }
        }
        Ok(Some(Polytope::new(self.rank, vertices, maximal(facets))))
    }

    /// What lies in the half-space's plane: all of it, or else something of one dimension less.
    pub(super) fn section(&self, half: HalfSpace, budget: &mut Budget) -> Made<Option<Polytope>> {
        if self.vertices.iter().all(|&vertex| half.height(vertex) == 0.0) {
            return Ok(Some(self.clone()));
        }
        let clipped = self.clipped(half, budget)?;
        let part = clipped.as_ref().unwrap_or(self);
        let is_level = |&at: &usize| half.height(part.vertices[at]) == 0.0;
        Ok(part.facets.iter().find(|facet| facet.iter().all(is_level)).map(|it| part.facet(it)))
    }

    /// What is seen of it from far along an axis: the facets that face that way or, if it has no
    /// depth along that axis, all of it.
    pub(super) fn front(&self, axis: usize, budget: &mut Budget) -> Made<Vec<Polytope>> {
        if norm(self.carrier().across(unit_along(axis))) > ROUNDING {
            return Ok(vec![self.clone()]);
        }
        let facets = self.facets(budget)?.into_iter().zip(self.half_spaces());
        Ok(facets.filter(|(_, half)| half.normal[axis] > ROUNDING).map(|it| it.0).collect())
    }
}

/// Both are rising.
fn is_subset(part: &[usize], whole: &[usize]) -> bool {
    part.iter().all(|member| whole.binary_search(member).is_ok())
}

/// The sets that are not empty and lie in no other, each once.
fn maximal(mut sets: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    sets.sort_by_key(|set| std::cmp::Reverse(set.len()));
    let mut kept: Vec<Vec<usize>> = Vec::new();
    for set in sets {
        if !set.is_empty() && !kept.iter().any(|larger| is_subset(&set, larger)) {
            kept.push(set);
        }
    }
    kept
}
