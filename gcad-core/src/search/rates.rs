//! Every rate and threshold of `evolve`, `random` and `exhaustive`, of what they keep, and of when they give up.
//!
//! Each group says how its numbers were chosen. `cargo bench --bench search` shows what a change does.

use super::patience::Effort;
use crate::limits;

// ---- The population. Set by hand, and checked on the hotel, packing, dormitory and high-street examples.
// ---- On two dormitories of other sizes, 16 seeds each, a pressure of 1 or 12, a population of 256, a family radius of
// ---- 0.2 and earlier restarts did no better. ----

/// The families of designs that live at once.
pub(super) const POPULATION: usize = 48;
/// The same with several objectives, where it has to span a front. Not tuned.
pub(super) const TRADE_OFF_POPULATION: usize = 128;
/// The failed executions that live until there is a solution.
pub(super) const INFEASIBLE_POPULATION: usize = 12;
/// A parent's rank is a uniform share of the list to this power, so the best of 48 has over a third of the children.
pub(super) const PRESSURE: i32 = 4;
/// The same with several objectives, where no member of the front is the best. Not tuned.
pub(super) const TRADE_OFF_PRESSURE: i32 = 2;
/// The least and the greatest number of children in a generation.
pub(super) const SMALLEST_GENERATION: u64 = 2;
pub(super) const LARGEST_GENERATION: u64 = 256;
/// A generation grows by one for so many evaluations since the search started over. Small ones learn
/// sooner, and large ones keep more threads busy.
pub(super) const GENERATION_GROWTH: u64 = 24;
/// And by one for so many evaluations in all.
pub(super) const LIFELONG_GROWTH: u64 = 192;
/// The evaluations without a gain before the search may start over, with solutions and without.
pub(super) const LEAST_WAIT: u64 = 800;
pub(super) const LEAST_WAIT_FOR_A_SOLUTION: u64 = 100;
/// That wait grows by one for so many evaluations in all.
pub(super) const WAIT_GROWTH: u64 = 32;
/// It also waits this many times as long as it took to reach the best so far.
pub(super) const WAIT_FACTOR: u64 = 2;
/// The recent children that are remembered, so that they are not bred again.
pub(super) const TABU_SLOTS: usize = 1 << 13;
/// A run without a saved population starts from up to so many of its solutions.
pub(super) const MOST_SEED_SOLUTIONS: usize = 192;
/// Two solutions are one family if less than this share of their marks differ.
pub(super) const FAMILY_RADIUS: f64 = 0.09;
/// The same, for two that differ only in their numbers.
pub(super) const RESIZED_RADIUS: f64 = 0.3;
/// Families nearer than this are listed only where there are too few others. Chosen by looking at the hotel's list.
pub(super) const NEAR_RADIUS: f64 = 0.25;
/// So many families are remembered for each place in that list.
pub(super) const LEADERS_FOR_A_PLACE: usize = 3;
/// Beyond this many families, the rest of the list is filled by objective alone. Each newcomer is compared with all.
pub(super) const MOST_LEADERS: usize = 256;
/// A Pareto front is remembered in full up to this size, however few solutions are listed. Not tuned.
pub(super) const REMEMBERED_FRONT: usize = 1_000;
/// A longer front is thinned by one point in so many, so that thinning is rare. Not tuned.
pub(super) const FRONT_THINNING: usize = 8;

// ---- Learning what pays. Set by hand, and checked on the same four examples. ----

/// What is left of a count after each new trial.
pub(super) const DECAY: f64 = 0.995;
/// What a change that fails weighs as a trial, against 1 for one that is confirmed.
pub(super) const FAILED_TRIAL: f64 = 0.25;
/// The share of a gene's changes that are taken to move the objective, before any is tried.
pub(super) const PRIOR_IMPORTANCE: f64 = 0.8;
/// A gene matters if at least this share of its changes do.
pub(super) const LEAST_IMPORTANCE: f64 = 0.2;
/// What genes that seem not to matter weigh, so that they still get their turn.
pub(super) const IDLE_WEIGHT: f64 = 0.04;
/// An operator's successes move its share at most to these multiples of the usual.
pub(super) const LEAST_BOOST: f64 = 0.25;
pub(super) const MOST_BOOST: f64 = 3.0;

// ---- Learning within the first hundred evaluations. Chosen on the hotel, from at most three values each, by the
// ---- evaluations to its published area on 400 or 500 seeds from 2001. They were then checked on its seeds from
// ---- 5001, and on high-street, packing and two dormitories of other sizes with seeds from 1001. ----

/// A gene's prior importance counts as so many trials. The values 0.15 and 1 did as well.
pub(super) const PRIOR_TRIALS: f64 = 0.4;
/// The even chances of a number's two directions count as so many trials.
pub(super) const SLOPE_PRIOR_TRIALS: f64 = 1.0;
/// What a number weighs against other genes, inside its range and at a bound. 3 and 0.3 did as well.
pub(super) const INSIDE_WEIGHT: f64 = 2.0;
pub(super) const AT_BOUND_WEIGHT: f64 = 0.5;
/// The chance that a child avoids a goal's decisions that were tried while other goals had others.
pub(super) const HEED_GOAL_TABU: f64 = 0.9;
/// An effect is put down to a site if up to so many of its genes changed: one, or the two of an exchange. Not tuned.
pub(super) const MOST_EDITS_OBSERVED: usize = 2;

// ---- The operators. Set by hand, and checked on the same four examples. On 400 seeds of the hotel, no change to
// ---- one of the shares, to `TO_BOUND` or to `RETRIES` made a difference beyond the noise. ----

/// The usual shares of the children.
pub(super) const POINT: f64 = 0.42;
pub(super) const EXCHANGE: f64 = 0.25;
pub(super) const SUBTREE: f64 = 0.08;
pub(super) const TAIL: f64 = 0.1;
pub(super) const CROSSOVER: f64 = 0.14;
pub(super) const FRESH: f64 = 0.01;
/// The usual chance that a failed child is repaired. At most one child in so many is a repair.
pub(super) const REPAIR: f64 = 0.2;
pub(super) const CHILDREN_FOR_A_REPAIR: usize = 3;
/// How many times a promising child that fails may be repaired without coming further.
pub(super) const REPAIRS: u8 = 3;
/// Before the first solution, the chance that a child is a repair and not a fresh start.
pub(super) const REPAIR_INFEASIBLE: f64 = 0.9;
/// The chances that a repair stays in the goal that failed, and that it decides the rest of its goal afresh.
pub(super) const REPAIR_IN_GOAL: f64 = 0.9;
pub(super) const REPAIR_TAIL: f64 = 0.3;
/// How often a child is bred anew when it turns out to be one that was tried before.
pub(super) const RETRIES: usize = 5;
/// The chance that a point change goes on to one more gene: at first, more for each retry, and at most.
pub(super) const ONE_MORE: f64 = 0.2;
pub(super) const ONE_MORE_FOR_A_RETRY: f64 = 0.15;
pub(super) const ONE_MORE_AT_MOST: f64 = 0.7;
pub(super) const MOST_POINTS: usize = 8;
/// The chance of a second exchange in one child.
pub(super) const SECOND_EXCHANGE: f64 = 0.3;
/// The chance that two numbers of one site keep their sum, and do not swap.
pub(super) const KEEP_SUM: f64 = 0.8;
/// In a list longer than this, neighbours tend to be alike, and this is the chance of moving to one.
pub(super) const LONG_LIST: u32 = 8;
pub(super) const NEIGHBOUR: f64 = 0.3;
/// The chances that a number jumps to a bound, from inside its range and from the other bound.
pub(super) const TO_BOUND: f64 = 0.4;
pub(super) const ACROSS: f64 = 0.1;
/// The chance that one at a bound jumps to anywhere.
pub(super) const ANYWHERE: f64 = 0.1;
/// The coarsest Gaussian step as a share of the range, and the finest as a share of that.
pub(super) const COARSEST_STEP: f64 = 0.4;
pub(super) const FINEST_STEP: f64 = 1e-5;

// ---- Long chains of placements. Set by hand, from a stand-alone model of the rebuild on seven of Hopper and
// ---- Turton's strip-packing problems, and left as they were for the office, restaurant and car park. ----

/// One reference that chooses a place this often in one execution makes a chain.
pub(super) const LONG_CHAIN: usize = 10;
/// A site is a part of the chain if it chooses so many places, and the busiest site at most so many times more.
pub(super) const LEAST_PLACES_OF_A_SITE: usize = 5;
pub(super) const CHAIN_SITE_RATIO: usize = 3;
/// The usual share of children that rebuild a chain: for each of its placements, and at most.
pub(super) const REBUILD_FOR_A_PLACE: f64 = 0.12;
pub(super) const MOST_REBUILD: f64 = 8.0;
/// The chance that a failed execution with a chain is rebuilt, and not repaired.
pub(super) const REBUILD_FAILED: f64 = 0.5;
/// The chance that a rebuild starts from a change to a decision that is no part of the chain, if there is one.
pub(super) const UPSTREAM: f64 = 0.6;
/// Otherwise, the chances that it takes the whole chain, and that it takes two regions. The rest take a tail.
pub(super) const WHOLE_CHAIN: f64 = 0.15;
pub(super) const REGIONS: f64 = 0.5;
/// A region holds up to so many placements.
pub(super) const LARGEST_REGION: usize = 12;
/// The chances that a rebuild of the whole chain gets a new heuristic, and that any other mutates its parent's.
pub(super) const NEW_HEURISTIC: f64 = 0.25;
pub(super) const MUTATE_HEURISTIC: f64 = 0.3;
/// The chance that a new heuristic pulls towards what the chain's objects stand against.
pub(super) const PULL_BACK: f64 = 0.7;
/// A new heuristic's weight for contact, and the spread of its other weights.
pub(super) const CONTACT_WEIGHT: f64 = 4.0;
pub(super) const WEIGHT_SPREAD: f64 = 0.5;
/// Across the direction of its pull, its weights are scaled by this, so that they only break ties.
pub(super) const CROSSWISE_WEIGHT: f64 = 0.05;
/// The chance that one weight changes when a heuristic is mutated, and by what share of its size plus [`WEIGHT_SPREAD`].
pub(super) const MUTATE_WEIGHT: f64 = 0.4;
pub(super) const WEIGHT_STEP: f64 = 0.3;
/// The most noise in a place's rating, where the distance of one typical object counts about as much as 0.5.
pub(super) const MOST_NOISE: f64 = 0.6;
/// A choice among more branches than this is not looked ahead from.
pub(super) const MOST_PREVIEWS: u64 = 16;
/// A longer list is not put in order of size.
pub(super) const LONGEST_SORTED: u64 = 2_000;
/// In a list longer than this, such as the places along a vector, steps of every scale are taken, with this chance.
pub(super) const VERY_LONG_LIST: u32 = 64;
pub(super) const ANY_SCALE: f64 = 0.6;

// ---- Checkpoints. They change the speed of a run, and never its course. The spacing under `evolve` took the
// ---- fewest instructions of four that were tried on the hotel, with seed 1001. The rest are not tuned. ----

/// The checkpoints that each thread keeps under `evolve`, and the bytes that they may take in all.
pub(super) const CHECKPOINTS: usize = 64;
pub(super) const CHECKPOINT_MEMORY: usize = 4 << 20;
/// Two checkpoints of one execution are at least so many steps apart, and one step for so many bytes of state.
pub(super) const CHECKPOINT_STEPS: u64 = 100;
pub(super) const CHECKPOINT_BYTES_FOR_A_STEP: usize = 100;
/// Under `exhaustive`, so many of the deepest choices keep a checkpoint, if they come within so many steps.
pub(super) const PATH_CHECKPOINTS: usize = 24;
pub(super) const LATEST_PATH_CHECKPOINT: u64 = 50_000;

// ---- Sharing work among threads. Not tuned: a batch is to take a few hundredths of a second at most. ----

/// A batch of attempts takes about so many steps at most, but has at least so many attempts.
pub(super) const STEPS_IN_A_BATCH: u64 = 2_000_000;
pub(super) const SMALLEST_BATCH: u64 = 2;
/// The most attempts in a batch of `random`.
pub(super) const RANDOM_BATCH: u64 = 1024;
/// The branches that `exhaustive` cuts the tree into, and so the most threads that it can use.
pub(super) const BRANCHES: usize = 32;
/// The work of one branch in one round: at most so many steps, and one for so many that the run has taken.
pub(super) const STEPS_IN_A_ROUND: u64 = 60_000;
pub(super) const ROUND_GROWTH: u64 = 8;
/// The points that `exhaustive` tries in an interval of reals, as shares of it. Optima like the bounds.
pub(super) const REAL_SAMPLES: [f64; 5] = [0.0, 1.0, 0.5, 0.25, 0.75];

// ---- Giving up, for a run with no budget. Set by hand, and checked on the hotel. ----

/// The least wait for a gain. The steps bound it when each execution is long.
pub(super) const PATIENCE: Effort = Effort { evaluations: 5_000, steps: 60_000_000 };
/// The same before the first solution, or short of a target.
pub(super) const UNSATISFIED_PATIENCE: Effort = Effort { evaluations: 50_000, steps: 120_000_000 };
/// The same under `exhaustive`, which is asked for in order to reach the end.
pub(super) const BACKTRACKING_PATIENCE: Effort =
    Effort { evaluations: 5_000_000, steps: 6_000_000_000 };
/// A run with no solution gives up after so many steps in executions that passed a limit.
pub(super) const PATIENCE_OVER_LIMIT: u64 = 4 * limits::STEPS;
/// An objective has to rise by this share to count as a gain.
pub(super) const LEAST_GAIN: f64 = 1e-6;
