//! Which move is made, and how the cuts are set after it.

use super::mover::Mover;
use crate::plan::local::anneal::balance::CutPolicy;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    /// Two spaces or subtrees change places.
    Swap,
    /// One moves beside another.
    Regraft,
    /// One moves up or down the tree, on the side where it is: a corridor grows or shrinks so.
    Promote,
    /// A cut turns, or its two sides change places.
    Turn,
    /// The tree changes and the walls stay, which opens other moves.
    Regroup,
    /// A cut moves.
    Slide,
    /// A leaf asks for another area.
    Resize,
    AddPart,
    RemovePart,
    /// The contour of a brief that leaves it open gets another size.
    Contour,
}

/// How often each move is made, out of their sum, where it can be made at all.
const MOVES: [(Move, f64); 10] = [
    (Move::Swap, 22.0),
    (Move::Regraft, 22.0),
    (Move::Promote, 8.0),
    (Move::Turn, 6.0),
    (Move::Regroup, 8.0),
    (Move::Slide, 20.0),
    (Move::Resize, 4.0),
    (Move::AddPart, 7.0),
    (Move::RemovePart, 3.0),
    (Move::Contour, 4.0),
];
/// While cuts are free of the grid, exact areas leave a single cut nowhere to go, so slides are so
/// many times rarer.
const RELAXED_SLIDE_DIVISOR: f64 = 10.0;
/// How often rooms get their usual areas back after a move: in general, and where areas are exact.
const EVEN: f64 = 0.3;
const EVEN_IF_RELAXED: f64 = 0.9;
/// How often a space on several floors keeps its place. Otherwise the other floors follow it.
const STACKED: f64 = 0.7;
/// The furthest that a cut jumps to meet an outer wall, in metres.
const SNAP: f64 = 0.8;

impl Mover<'_> {
    /// Returns `None` if the move came to nothing. The tree is then of no use.
    pub(in crate::plan::local::anneal) fn make(&mut self) -> Option<()> {
        let policy = self.policy();
        let (leaf, partner) = self.subject()?;
        let floor = self.tree.nodes[leaf].floor();
        match self.choose() {
            Move::Swap => self.swap(leaf, partner, policy),
            Move::Regraft => self.regraft(leaf, partner, policy),
            Move::Promote => self.promote(leaf, policy),
            Move::Turn => self.turn(leaf, policy),
            Move::Regroup => self.regroup(leaf, policy),
            Move::Slide => self.slide(leaf, policy),
            Move::Resize => self.resize(leaf, policy),
            Move::AddPart => self.add_part(policy),
            Move::RemovePart => self.remove_part(policy),
            Move::Contour => self.resize_contour(policy),
        }?;
        self.restack(floor, policy)
    }

    fn choose(&mut self) -> Move {
        let is_possible = |kind: Move| match kind {
            Move::AddPart | Move::RemovePart => !self.divisible.is_empty(),
            Move::Contour => {
                !self.problem.brief.is_real()
                    && self.problem.brief.extent.iter().any(|it| !it.is_fixed())
            }
            Move::Swap
            | Move::Regraft
            | Move::Promote
            | Move::Turn
            | Move::Regroup
            | Move::Slide
            | Move::Resize => true,
        };
        let share = |&(kind, share): &(Move, f64)| {
            if kind == Move::Slide && self.is_relaxed() {
                share / RELAXED_SLIDE_DIVISOR
            } else if is_possible(kind) {
                share
            } else {
                0.0
            }
        };
        let shares = MOVES.each_ref().map(share);
        let mut left = self.random.unit() * shares.iter().sum::<f64>();
        let chosen = MOVES.iter().zip(shares).find(|(_, share)| {
            left -= share;
            left < 0.0
        });
        chosen.map_or(Move::Slide, |(&(kind, _), _)| kind)
    }

    fn policy(&mut self) -> CutPolicy {
        let is_relaxed = self.is_relaxed();
        CutPolicy {
            is_even: self.random.chance(if is_relaxed { EVEN_IF_RELAXED } else { EVEN }),
            snap: if is_relaxed {
                0
            } else {
                (SNAP * self.problem.metre * self.random.unit()) as i32
            },
            stride: self.stride,
            is_stacked: self.problem.floors.len() > 1 && self.random.chance(STACKED),
        }
    }
}
