//! Boolean operations on convex pieces of one dimension. Two overlap only within a common carrier.
//!
//! Everything is done by clipping with half-spaces. The common part of two pieces is one of them
//! clipped by each side of the other. A difference is the parts that those clips remove, which are
//! convex and do not overlap. Pieces are never merged again, so a cell may have more than it needs.

use super::polytope::Polytope;
use crate::solid::budget::{Budget, Made};

/// What two pieces have in common, unless that is of a lower dimension.
pub(super) fn common(a: &Polytope, b: &Polytope, budget: &mut Budget) -> Made<Option<Polytope>> {
    budget.spend(1)?;
    if !a.may_meet(b) {
        return Ok(None);
    }
    let mut rest = a.clone();
    for half in b.half_spaces() {
        let Some(inside) = rest.clipped(half, budget)? else { return Ok(None) };
        rest = inside;
    }
    Ok(Some(rest))
}

/// What is left of a piece outside the cutters.
pub(super) fn without<'a>(
    piece: &Polytope,
    cutters: impl IntoIterator<Item = &'a Polytope>,
    budget: &mut Budget,
) -> Made<Vec<Polytope>> {
    let mut left = vec![piece.clone()];
    for cutter in cutters {
        for part in std::mem::take(&mut left) {
            if common(&part, cutter, budget)?.is_none() {
                left.push(part);
                continue;
            }
            // Each side of the cutter splits off what lies beyond it.
            let mut rest = part;
            for half in cutter.half_spaces() {
                left.extend(rest.clipped(half.opposite(), budget)?);
                let Some(inside) = rest.clipped(half, budget)? else { break };
                rest = inside;
            }
        }
        if left.is_empty() {
            break;
        }
    }
    Ok(left)
}

/// The parts of the pieces' facets that no other piece has too.
pub(super) fn boundary(pieces: &[Polytope], budget: &mut Budget) -> Made<Vec<Polytope>> {
    let facets = facets_of(pieces, budget)?;
    let mut free = Vec::new();
    for (index, own) in facets.iter().enumerate() {
        for facet in own {
            let others = facets[..index].iter().chain(&facets[index + 1..]).flatten();
            free.extend(without(facet, others, budget)?);
        }
    }
    Ok(free)
}

fn facets_of(pieces: &[Polytope], budget: &mut Budget) -> Made<Vec<Vec<Polytope>>> {
    pieces.iter().map(|piece| piece.facets(budget)).collect()
}

/// The positions of the pieces, in groups that hang together by their facets within one carrier.
pub(super) fn connected(pieces: &[Polytope], budget: &mut Budget) -> Made<Vec<Vec<usize>>> {
    let mut waiting: Vec<usize> = (0..pieces.len()).rev().collect();
    let mut groups = Vec::new();
    while let Some(first) = waiting.pop() {
        let mut group = vec![first];
        let mut next = 0;
        while let Some(&member) = group.get(next) {
            budget.spend(waiting.len())?;
            for other in std::mem::take(&mut waiting) {
                let is_joined = touch(&pieces[member], &pieces[other], budget)?;
                (if is_joined { &mut group } else { &mut waiting }).push(other);
            }
            next += 1;
        }
        groups.push(group);
    }
    Ok(groups)
}

fn touch(a: &Polytope, b: &Polytope, budget: &mut Budget) -> Made<bool> {
    if !a.may_meet(b) {
        return Ok(false);
    }
    let others = b.facets(budget)?;
    for facet in a.facets(budget)? {
        for other in &others {
            if common(&facet, other, budget)?.is_some() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
