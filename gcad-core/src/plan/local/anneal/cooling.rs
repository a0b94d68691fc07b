//! One run of simulated annealing, from a starting temperature down to zero.
//!
//! A move is accepted by the Metropolis criterion. Its threshold is drawn first, so that measuring
//! can stop as soon as the move is known to exceed it.
//!
//! Rules are not enforced but paid for. The weight of one that stays broken rises (Morris's
//! breakout method, 1993), which pulls the search out of layouts that are nearly right for good.
//! The best layout is chosen without those weights.

use serde::{Deserialize, Serialize};

use super::balance::Balance;
use super::moves::Mover;
use super::random::Random;
use super::score::{Acceptance, Rank, Score};
use super::tabu::Tabu;
use super::tree::Tree;
use crate::plan::local::model::Problem;

/// The moves of one evaluation.
const MOVES: u32 = 100;
/// The temperature is this power of the part of the cooling that is left,
const EXPONENT: f64 = 1.5;
/// plus so much, in metres of shortfall, times that part.
const LINEAR_TEMPERATURE: f64 = 0.01;
/// What a flaw weighs against a metre of shortfall.
const TERM_WEIGHT: f64 = 0.35;
/// After each evaluation a broken rule's weight rises by this, and all weights sink back by this
/// part.
const WEIGHT_GAIN: f64 = 0.2;
const WEIGHT_DECAY: f64 = 0.01;
/// With more slots than this, weights change more slowly, as each part of the layout does.
const USUAL_SLOTS: f64 = 10.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Cooling {
    tree: Tree,
    /// One for each rule.
    weights: Vec<f32>,
    /// Cuts lie on its multiples.
    pub(super) stride: i32,
    start_temperature: f64,
    /// Its evaluations in all, and so far.
    pub(super) length: u32,
    pub(super) done: u32,
    pub(super) best: Record,
    pub(super) tabu: Option<Tabu>,
    /// Whether `best` has changed since it was last reported.
    pub(super) is_unreported: bool,
}

/// A layout, and how good it is.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) rank: Rank,
    pub(super) tree: Tree,
}

impl Cooling {
    pub(super) fn new(
        problem: &Problem,
        tree: Tree,
        stride: i32,
        start_temperature: f64,
        length: u32,
    ) -> Cooling {
        Cooling {
            best: Record::of(problem, &tree),
            tree,
            weights: vec![1.0; problem.rules.len()],
            stride,
            start_temperature,
            length,
            done: 0,
            tabu: None,
            is_unreported: true,
        }
    }

    /// It falls slowly at first, since rooms find their places while it is hot, and to nothing at
    /// the end.
    fn temperature(&self) -> f64 {
        let left = 1.0 - f64::from(self.done) / f64::from(self.length.max(1));
        LINEAR_TEMPERATURE * left + self.start_temperature * left.powf(EXPONENT)
    }

    /// Raises the weights of the rules that are broken, and lists those.
    fn reweigh(&mut self, problem: &Problem, score: &Score, broken: &mut Vec<usize>) {
        broken.clear();
        let pace = (USUAL_SLOTS / problem.slots.len() as f64).min(1.0);
        for (rule, weight) in self.weights.iter_mut().enumerate() {
            *weight -= (*weight - 1.0) * (pace * WEIGHT_DECAY) as f32;
            if score.violations[rule] > 0 {
                *weight += (pace * WEIGHT_GAIN) as f32;
                broken.push(rule);
            }
        }
    }
}

impl Record {
    pub(super) fn of(problem: &Problem, tree: &Tree) -> Record {
        Record { rank: Score::of(problem, tree).rank(), tree: tree.clone() }
    }
}

/// The working memory of a cooling. All of it can be made again, so none is saved.
pub(super) struct Workspace<'a> {
    problem: &'a Problem,
    /// That of the cooling's tree.
    score: Option<Score>,
    /// The tree that a move is tried on.
    moved: Tree,
    balance: Balance,
    broken: Vec<usize>,
    divisible: Vec<usize>,
}

impl<'a> Workspace<'a> {
    pub(super) fn new(problem: &'a Problem) -> Workspace<'a> {
        let divisible = (0..problem.slots.len()).filter(|&slot| problem.slots[slot].most_cells > 1);
        Workspace {
            problem,
            score: None,
            moved: Tree::default(),
            balance: Balance::default(),
            broken: Vec::new(),
            divisible: divisible.collect(),
        }
    }

    /// Makes it ready for another cooling.
    pub(super) fn forget(&mut self) {
        self.score = None;
    }

    /// Makes the moves of one evaluation, at one temperature.
    pub(super) fn evaluate(&mut self, cooling: &mut Cooling, random: &mut Random) {
        let problem = self.problem;
        let score = self.score.get_or_insert_with(|| Score::of(problem, &cooling.tree));
        cooling.reweigh(problem, score, &mut self.broken);
        let temperature = cooling.temperature();
        let tabu = cooling.tabu;
        let is_tabu = |tree: &Tree| tabu.is_some_and(|it| it.is_broken(problem, tree));
        for _ in 0..MOVES {
            self.moved.copy(&cooling.tree);
            let mut mover = Mover {
                problem,
                tree: &mut self.moved,
                score,
                balance: &mut self.balance,
                random,
                broken: &self.broken,
                divisible: &self.divisible,
                stride: cooling.stride,
            };
            // A start that breaks the tabu may go on doing so until it first keeps it.
            if mover.make().is_none() || (is_tabu(&self.moved) && !is_tabu(&cooling.tree)) {
                continue;
            }
            // A rise of d is accepted with the probability exp(-d / temperature).
            let threshold = -temperature * (1.0 - random.unit()).ln();
            let acceptance =
                Acceptance { weights: &cooling.weights, terms: TERM_WEIGHT, threshold };
            if score.consider(problem, &cooling.tree, &self.moved, acceptance) {
                std::mem::swap(&mut cooling.tree, &mut self.moved);
                if score.rank() < cooling.best.rank && !is_tabu(&cooling.tree) {
                    cooling.best.rank = score.rank();
                    cooling.best.tree.copy(&cooling.tree);
                    cooling.is_unreported = true;
                }
            }
        }
        cooling.done += 1;
        debug_assert!(cooling.tree.is_valid(), "a move has damaged the tree");
        debug_assert_eq!(score.rank(), Score::of(problem, &cooling.tree).rank());
    }
}
