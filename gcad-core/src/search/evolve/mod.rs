//! `evolve`: an elitist evolutionary algorithm whose genome is the decisions of one execution.
//!
//! Each generation breeds its children from the population as it stood when the generation began.
//! They are executed side by side, and then join the population in their order. Generations start
//! small, to learn soon, and grow, to keep more threads busy.
//!
//! | module | job |
//! |---|---|
//! | `population` | survivor selection, niches and restarts |
//! | `statistics`, `tabu` | which genes and operators pay, and which children need no trying |
//! | `breeding`, `mutation` | parent selection and the operators, which make an `offspring` |
//! | `chain`, `heuristic` | ruin and recreate, for long chains of placements |
//! | `decoder`, `checkpoints` | executing a child, from where it first differs from its parent |
//!
//! Invariant: the population and what is learnt change only between generations, and a generation's
//! size does not depend on the number of threads. So neither threads nor a pause can change a run.

mod breeding;
mod chain;
mod checkpoints;
mod decoder;
mod heuristic;
mod mutation;
mod offspring;
mod operator;
mod population;
mod statistics;
mod tabu;

use serde::{Deserialize, Serialize};

use super::driver::Driver;
use super::genome::{self, Gene};
use super::ledger::{Attempt, Ledger};
use super::objective::cost;
use super::rng::{self, Rng};
use super::run::{Ending, Run};
use super::workers::{Context, PerThread, Workers};
use super::{pareto, rates};
use crate::engine::{Failure, Interrupted, Machine, Status};
use breeding::Breeder;
use checkpoints::Checkpoints;
use decoder::Decoder;
use offspring::Offspring;
use operator::Operator;
use population::{Individual, Infeasible, Population};
use statistics::{Observation, Statistics};
use tabu::TabuList;

/// Starts the saved state. Its last byte rises whenever that state changes its shape.
const STATE_TAG: [u8; 2] = [0xff, 3];

pub(super) struct Evolve {
    state: State,
    checkpoints: PerThread<Checkpoints>,
}

/// All that a run file holds of this strategy.
#[derive(Default, Serialize, Deserialize)]
struct State {
    population: Population,
    statistics: Statistics,
    tabu: TabuList,
    /// The generation under way: its size, and its children so far.
    generation_size: u64,
    generation: Vec<Child>,
}

/// A child that has been executed, and waits for the end of its generation.
#[derive(Serialize, Deserialize)]
struct Child {
    outcome: Outcome,
    operator: Operator,
    /// Whether it is better than its parent or, with several objectives, a new point of the front.
    has_gained: bool,
    /// For the tabu list: its signature as it was bred and as it was executed, and its nogood or goal signature.
    hashes: [Option<u64>; 3],
    observation: Option<Observation>,
}

#[derive(Serialize, Deserialize)]
enum Outcome {
    Feasible(Box<Individual>),
    Infeasible(Infeasible),
    /// It can neither join the population nor be repaired.
    Discarded,
}

/// One evaluation, for the ledger and for the population.
struct Evaluation {
    attempt: Attempt,
    child: Child,
    /// Whether the program has no choice at all, so that there is nothing to search.
    had_no_choice: bool,
}

impl Evolve {
    /// Goes on from saved state, or else starts from the run's solutions, if it has any.
    pub(super) fn restore(saved: &[u8], run: &Run, workers: &Workers) -> Evolve {
        let saved =
            saved.strip_prefix(&STATE_TAG).and_then(|bytes| postcard::from_bytes(bytes).ok());
        let state = saved.unwrap_or_else(|| State {
            population: workers.with_machine(|machine| initial_population(run, machine)),
            ..State::default()
        });
        Evolve { state, checkpoints: workers.per_thread() }
    }

    /// Executes a child, and judges it against its parent and the population.
    fn evaluate(
        &self,
        machine: &mut Machine,
        offspring: &Offspring<'_>,
        rng: &mut Rng,
        ledger: &Ledger,
        context: &Context<'_>,
    ) -> Result<Evaluation, Interrupted> {
        let mut checkpoints = self.checkpoints.lock();
        let trace = checkpoints.start(machine, offspring.inherited_prefix());
        let mut decoder = Decoder::new(offspring, trace.genes.len(), rng);
        let pins = &context.settings.pins;
        let genes = trace.finish(machine, pins, context.interrupted, |machine, trace| {
            checkpoints.consider(machine, trace);
            decoder.decide(machine)
        })?;
        let mut attempt = genome::judge(ledger, machine, &genes);
        attempt.steps += decoder.lookahead_steps;
        let had_no_choice = genes.is_empty();
        let mut child = Child {
            outcome: Outcome::Discarded,
            operator: offspring.operator,
            has_gained: false,
            hashes: self.state.tabu_hashes(machine, offspring, &genes),
            observation: None,
        };
        let population = &self.state.population;
        if let Status::Disconfirmed(failure) = machine.status() {
            child.observation =
                offspring.focus.filter(|_| offspring.changes_one_site).map(Observation::of_failure);
            let failed = infeasible(machine, failure, offspring, genes, decoder.unread());
            if failed.repairs_left > 0 || population.feasible.is_empty() {
                child.outcome = Outcome::Infeasible(failed);
            }
        } else {
            child.judge_solution(machine, offspring, genes, population);
        }
        Ok(Evaluation { attempt, child, had_no_choice })
    }
}

impl Driver for Evolve {
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending> {
        let evaluations = ledger.tally.evaluations;
        if self.state.generation.len() as u64 >= self.state.generation_size {
            self.state.end_generation(evaluations);
            self.state.generation_size = ledger.affordable(self.state.next_size(evaluations));
        }
        let State { population, statistics, tabu, generation_size, generation } = &self.state;
        let breeder =
            Breeder { population, statistics, tabu, generation_size: *generation_size as usize };
        let born = generation.len() as u64;
        // The size may come from a damaged run file, so it is bounded again.
        let count = (generation_size - born)
            .min(rates::LARGEST_GENERATION)
            .min(ledger.evaluations_left(context.budget));
        let results = context.attempt(count, |machine, index| {
            let mut rng =
                rng::for_evaluation(context.settings.seed, evaluations.wrapping_add(index));
            let offspring = breeder.breed((born + index) as usize, &mut rng);
            self.evaluate(machine, &offspring, &mut rng, ledger, context)
        });
        results.into_iter().find_map(|Evaluation { attempt, child, had_no_choice }| {
            self.state.generation.push(child);
            let ending = ledger.enter(attempt, context.budget);
            if had_no_choice { Some(ledger.exhausted(false)) } else { ending }
        })
    }

    fn save(&self) -> Vec<u8> {
        postcard::to_extend(&self.state, STATE_TAG.to_vec()).unwrap_or_default()
    }
}

impl State {
    /// What the tabu list is to learn from the execution that these genes have just made.
    fn tabu_hashes(
        &self,
        machine: &Machine,
        offspring: &Offspring<'_>,
        genes: &[Gene],
    ) -> [Option<u64>; 3] {
        let of_goal = if machine.status() == Status::Confirmed {
            tabu::last_goal_signature(genes, &self.statistics)
        } else {
            tabu::nogood(genes, machine.progress().goal)
        };
        [offspring.signature, Some(tabu::signature(genes, &[], &self.statistics)), of_goal]
    }

    fn end_generation(&mut self, evaluations: u64) {
        let State { population, statistics, tabu, .. } = self;
        population.repair_queue.clear();
        for child in self.generation.drain(..) {
            child.hashes.into_iter().flatten().for_each(|hash| tabu.insert(hash));
            if let Some(observation) = child.observation {
                statistics.observe(observation);
            }
            // Before the first solution no child can gain, which is not its operator's fault.
            if !population.feasible.is_empty() {
                statistics.credit(child.operator, child.has_gained);
            }
            match child.outcome {
                Outcome::Feasible(individual) => population.add(*individual, evaluations),
                Outcome::Infeasible(failed) => population.add_infeasible(failed, evaluations),
                Outcome::Discarded => {}
            }
        }
        population.select_survivors();
        population.restart_if_stagnant(evaluations);
    }

    fn next_size(&self, evaluations: u64) -> u64 {
        let size = rates::SMALLEST_GENERATION
            + self.population.age(evaluations) / rates::GENERATION_GROWTH
            + evaluations / rates::LIFELONG_GROWTH;
        size.min(rates::LARGEST_GENERATION)
    }
}

impl Child {
    /// Notes what the solution that the machine has reached means for the population.
    fn judge_solution(
        &mut self,
        machine: &mut Machine,
        offspring: &Offspring<'_>,
        genes: Vec<Gene>,
        population: &Population,
    ) {
        let parent = &offspring.parent;
        let objective = machine.objective();
        let scores = several_scores(machine);
        self.observation = observe_solution(offspring, objective, &scores);
        let has_one_objective = scores.is_empty();
        // A likeness is costly, so it is sampled only for a child that could survive.
        if has_one_objective && !population.has_room_for(objective) {
            return;
        }
        let likeness = genome::likeness(machine, &genes);
        let individual =
            Individual { genes, objective, scores, heuristic: offspring.heuristic, likeness };
        if has_one_objective && population.is_niche_taken(&individual) {
            return;
        }
        self.has_gained = if has_one_objective {
            cost(objective) < cost(parent.objective)
        } else {
            population.is_improved_by(&individual)
        };
        self.outcome = Outcome::Feasible(Box::new(individual));
    }
}

/// What a confirmed child shows about the gene that was changed.
fn observe_solution(
    offspring: &Offspring<'_>,
    objective: Option<f64>,
    scores: &[f64],
) -> Option<Observation> {
    let parent = &offspring.parent;
    let has_moved =
        cost(objective) != cost(parent.objective) || !pareto::are_equal(scores, parent.scores);
    // If nothing moved, the focus had no effect, whatever else changed with it.
    let focus = offspring.focus.filter(|_| offspring.changes_one_site || !has_moved)?;
    let mut observation = Observation::of_solution(focus, has_moved);
    observation.is_censored = !offspring.changes_one_site;
    // With several objectives, neither direction is the better one.
    if has_moved && scores.is_empty() {
        let has_gained = cost(objective) < cost(parent.objective);
        observation.is_greater_better =
            offspring.has_risen.map(|has_risen| has_risen == has_gained);
    }
    Some(observation)
}

/// The failure that the machine has reached by these genes, with those that it left `unread`.
fn infeasible(
    machine: &Machine,
    failure: Failure,
    offspring: &Offspring<'_>,
    mut genes: Vec<Gene>,
    unread: &[Gene],
) -> Infeasible {
    let used = genes.len();
    genes.extend_from_slice(unread);
    let progress = machine.progress();
    let is_stuck = offspring.parent.progress.is_some_and(|before| progress <= before);
    Infeasible {
        genes,
        used,
        progress,
        violation: failure.reason.miss(),
        objective: offspring.parent.objective,
        repairs_left: offspring.repairs_left.saturating_sub(is_stuck.into()),
        heuristic: offspring.heuristic,
    }
}

/// The solutions that a run has, and the one that its pins were taken from.
fn initial_population(run: &Run, machine: &mut Machine) -> Population {
    let mut population = Population::default();
    let pins = &run.settings.pins;
    let known = run.solutions.iter().map(|it| &it.entry.picks).take(rates::MOST_SEED_SOLUTIONS);
    for picks in known.chain([&pins.origin]).filter(|picks| !picks.is_empty()) {
        if let Some(genes) = genome::replay(machine, pins, picks) {
            let individual = Individual {
                objective: machine.objective(),
                scores: several_scores(machine),
                heuristic: None,
                likeness: genome::likeness(machine, &genes),
                genes,
            };
            population.add(individual, 0);
        }
    }
    population.select_survivors();
    population
}

fn several_scores(machine: &Machine) -> Vec<f64> {
    Some(machine.scores()).filter(|scores| scores.len() > 1).unwrap_or_default()
}
