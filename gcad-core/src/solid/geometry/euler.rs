//! The topology of a closed surface, built by Euler operators as in section 3.8.1 of Eastman and
//! Henrion's report on GLIDE.
//!
//! It starts as one vertex on one face. Each step adds an edge along with either a vertex or a
//! face, so V - E + F stays 2.
//!
//! A step that fits in several places takes the first, and the others are kept on a stack. When a
//! later step fits nowhere, the search backtracks to the latest of them. If all fail, the error is
//! that of the attempt that came furthest.

use crate::solid::budget::{Budget, Made};

/// The readings of steps that are tried after one has failed, before that failure stands.
const MOST_RETRIES: usize = 1_000;
/// Looking at so many corners costs one unit of geometric work.
const CORNERS_IN_A_UNIT: usize = 16;

/// Vertices and faces count from 0 here, and from 1 in messages.
#[derive(Clone, Debug)]
pub(in crate::solid) struct Topology {
    pub(in crate::solid) vertices: usize,
    /// The vertices met on the way round each face. A loose edge is walked both ways.
    pub(in crate::solid) faces: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::solid) enum Step {
    /// So many new vertices in a row.
    Chain { count: usize, from: usize, face: Option<usize> },
    /// An edge across a face, which parts a new face from it.
    Split { ends: [usize; 2], face: Option<usize> },
}

/// Why no surface can be built: the position of a step, and what is wrong with it.
pub(in crate::solid) type Refusal = (usize, String);

/// Where a step is taken: a face, and the positions in it of the step's vertices.
#[derive(Clone, Copy)]
struct Place {
    face: usize,
    corners: [usize; 2],
}

impl Default for Topology {
    fn default() -> Topology {
        Topology { vertices: 1, faces: vec![vec![0]] }
    }
}

impl Topology {
    /// A copy with more steps taken. A step may fit several faces, or several corners of one.
    /// Then the first place is taken with which all later steps fit too.
    pub(in crate::solid) fn extended(
        &self,
        steps: &[Step],
        budget: &mut Budget,
    ) -> Made<Result<Topology, Refusal>> {
        let mut topology = self.clone();
        let mut next = 0;
        let mut untried: Vec<(usize, Topology, Vec<Place>)> = Vec::new();
        let mut furthest = Refusal::default();
        let mut retries = 0;
        while let Some(&step) = steps.get(next) {
            let mut places = match topology.places(step, budget)? {
                Ok(places) => places,
                Err(reason) => {
                    if retries == 0 || next > furthest.0 {
                        furthest = (next, reason);
                    }
                    retries += 1;
                    let Some((earlier, state, places)) =
                        untried.pop().filter(|_| retries <= MOST_RETRIES)
                    else {
                        return Ok(Err(furthest));
                    };
                    next = earlier;
                    topology = state;
                    places
                }
            };
            let place = places.remove(0);
            if !places.is_empty() {
                budget.spend(topology.corners())?;
                untried.push((next, topology.clone(), places));
            }
            topology.take(steps[next], place, budget)?;
            next += 1;
        }
        Ok(Ok(topology))
    }

    fn corners(&self) -> usize {
        self.faces.iter().map(Vec::len).sum()
    }

    /// At least one place, or the reason why there is none.
    fn places(&self, step: Step, budget: &mut Budget) -> Made<Result<Vec<Place>, String>> {
        budget.spend(1 + self.corners() / CORNERS_IN_A_UNIT)?;
        let (ends, wanted) = match step {
            Step::Chain { from, face, .. } => ([from, from], face),
            Step::Split { ends, face } => (ends, face),
        };
        if let Some(reason) = self.fault(step, ends, wanted) {
            return Ok(Err(reason));
        }
        let mut places = Vec::new();
        for (face, ring) in self.faces.iter().enumerate() {
            let [firsts, seconds] =
                ends.map(|end| (0..ring.len()).filter(move |&corner| ring[corner] == end));
            for first in firsts.filter(|_| wanted.is_none_or(|wanted| wanted == face)) {
                let fitting = seconds.clone().filter(|&it| ends[0] != ends[1] || it == first);
                places.extend(fitting.map(|second| Place { face, corners: [first, second] }));
            }
        }
        let [a, b] = ends.map(|end| end + 1);
        Ok(match wanted.map(|face| face + 1) {
            _ if !places.is_empty() => Ok(places),
            Some(face) if a == b => Err(format!("vertex {a} is not on face {face}")),
            Some(face) => Err(format!("vertices {a} and {b} are not both on face {face}")),
            None => Err(format!(
                "vertices {a} and {b} share no face, so an edge between them would break the surface"
            )),
        })
    }

    /// What is wrong with a step wherever it is taken.
    fn fault(&self, step: Step, ends: [usize; 2], face: Option<usize>) -> Option<String> {
        if let Some(end) = ends.into_iter().find(|&end| end >= self.vertices) {
            return Some(format!(
                "there is no vertex {} yet; the last is {}",
                end + 1,
                self.vertices
            ));
        }
        if let Some(face) = face.filter(|&face| face >= self.faces.len()) {
            return Some(format!(
                "there is no face {} yet; the last is {}",
                face + 1,
                self.faces.len()
            ));
        }
        let has_edge = |ring: &Vec<usize>| {
            ring.iter().zip(ring.iter().cycle().skip(1)).any(|(&from, &to)| [from, to] == ends)
        };
        let [a, b] = ends.map(|end| end + 1);
        match step {
            Step::Chain { .. } => None,
            Step::Split { .. } if a == b => {
                Some(format!("an edge cannot join vertex {a} to itself"))
            }
            Step::Split { .. } => (self.faces.iter().any(has_edge))
                .then(|| format!("vertices {a} and {b} have an edge between them already")),
        }
    }

    fn take(
        &mut self,
        step: Step,
        Place { face, corners }: Place,
        budget: &mut Budget,
    ) -> Made<()> {
        let ring = &mut self.faces[face];
        let [first, second] = corners;
        match step {
            Step::Chain { count, from, .. } => {
                budget.spend(count.saturating_mul(2))?;
                let outward = self.vertices..self.vertices + count;
                // The first vertex of all is met once, until it has two edges.
                let home = (ring.len() > 1 && count > 0).then_some(from);
                let detour = outward.clone().chain(outward.rev().skip(1)).chain(home);
                ring.splice(first + 1..first + 1, detour);
                self.vertices += count;
            }
            Step::Split { .. } => {
                let reach = (second + ring.len() - first) % ring.len();
                ring.rotate_left(first);
                let parted = ring[..=reach].to_vec();
                ring.drain(1..reach);
                self.faces.push(parted);
            }
        }
        Ok(())
    }

    /// A vertex that some face meets twice, and so cannot be a corner of a body.
    pub(in crate::solid) fn loose_vertex(&self) -> Option<usize> {
        self.faces.iter().find_map(|ring| {
            let mut sorted = ring.clone();
            sorted.sort_unstable();
            sorted.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
        })
    }
}
