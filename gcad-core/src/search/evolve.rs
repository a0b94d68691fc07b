//! Evolution: who lives, and what the search has learnt. `breeding` makes the children.
//!
//! The population holds the best execution of each family of designs, so it cannot collapse into one.
//! With several objectives it holds the best fronts instead, one execution for each point.
//! Until there is a solution, it holds the failed executions that came furthest.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::breeding::{self, Operator};
use super::genome::{self, Gene, dice};
use super::kept::{is_gain, shortfall};
use super::ledger::{Attempt, Ledger};
use super::likeness::Likeness;
use super::plan::{Guide, Plan};
use super::rates::{self, LARGEST_GENERATION, MEMORY_SLOTS, POPULATION};
use super::taste::Taste;
use super::workers::{Context, Workers};
use super::{Driver, Ending, Run, pareto};
use crate::engine::{Interrupted, Machine, Progress, Status};

/// Starts the saved state. Its last byte rises whenever that state changes its shape.
const STATE_TAG: [u8; 2] = [0xff, 2];

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Evolve {
    /// Confirmed, the best first.
    pub(super) population: Vec<Member>,
    /// Failed, the furthest first.
    pub(super) strivers: Vec<Striver>,
    /// The evaluations when the search last started over, and when it last came further or higher.
    striving: (u64, u64),
    /// Failed children of the last generation that deserve another try.
    pub(super) patients: Vec<Striver>,
    /// What came of changing the genes of each site and each goal.
    pub(super) sites: BTreeMap<u64, Record>,
    pub(super) goals: BTreeMap<u32, Record>,
    /// How often each operator's child was better than its parent, and lived.
    pub(super) operators: BTreeMap<Operator, Record>,
    /// Signatures of recent children, so that they are not bred again.
    memory: Vec<u32>,
    /// The generation under way: its size, and its children so far. Nothing above changes until it is whole.
    generation_size: u64,
    generation: Vec<Child>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Member {
    pub(super) genes: Vec<Gene>,
    pub(super) objective: Option<f64>,
    /// Empty unless there are several objectives.
    pub(super) scores: Vec<f64>,
    pub(super) taste: Option<Taste>,
    likeness: Likeness,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Striver {
    /// Those that it used, and then those that it inherited and never reached.
    pub(super) genes: Vec<Gene>,
    pub(super) used: usize,
    pub(super) progress: Progress,
    miss: f64,
    /// The objective of its last confirmed ancestor.
    pub(super) objective: Option<f64>,
    /// How many more repairs it may get.
    pub(super) credit: u8,
    pub(super) taste: Option<Taste>,
}

/// Some changes: how many were tried, and how many had an effect. Old ones fade.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) tried: f64,
    pub(super) mattered: f64,
}

#[derive(Serialize, Deserialize)]
struct Child {
    fate: Fate,
    operator: Operator,
    has_gained: bool,
    signatures: [u64; 2],
    /// The site and the goal of the one gene that was changed, with what that taught.
    lesson: Option<(u64, u32, Record)>,
}

#[derive(Serialize, Deserialize)]
enum Fate {
    Lives(Box<Member>),
    Failed(Striver),
    Dies,
}

impl Evolve {
    /// Goes on from saved state, or else starts from the run's solutions, if it has any.
    pub(super) fn restore(saved: &[u8], run: &Run, workers: &Workers) -> Evolve {
        let saved =
            saved.strip_prefix(&STATE_TAG).and_then(|bytes| postcard::from_bytes(bytes).ok());
        saved.unwrap_or_else(|| {
            let mut evolve = Evolve::default();
            let pins = &run.settings.pins;
            let known =
                run.solutions.iter().map(|solution| &solution.entry.picks).take(4 * POPULATION);
            for picks in known.chain([&pins.origin]).filter(|picks| !picks.is_empty()) {
                workers.with_machine(|machine| {
                    if let Some(genes) = genome::replay(machine, pins, picks) {
                        evolve.admit(Member::of(machine, genes));
                    }
                });
            }
            evolve.cull();
            evolve
        })
    }

    pub(super) fn remembers(&self, signature: u64) -> bool {
        self.memory.get(signature as usize % MEMORY_SLOTS) == Some(&((signature >> 32) as u32))
    }

    /// How strongly the first of the population are preferred as parents.
    pub(super) fn favour(&self) -> i32 {
        if self.is_trading_off() { rates::TRADE_OFF_FAVOUR } else { rates::FAVOUR }
    }

    fn is_trading_off(&self) -> bool {
        self.population.first().is_some_and(|member| !member.scores.is_empty())
    }

    /// Executes a plan. Also says whether the execution met no choice at all.
    fn raise(
        &self,
        machine: &mut Machine,
        plan: &Plan<'_>,
        dice: &mut genome::Dice,
        ledger: &Ledger,
        context: &Context<'_>,
    ) -> Result<(Attempt, Child, bool), Interrupted> {
        let mut guide = Guide::new(plan, dice);
        let mut genes =
            genome::execute(machine, &context.settings.pins, context.interrupted, |it| {
                guide.decide(it)
            })?;
        let had_no_choice = genes.is_empty();
        let mut child = Child {
            fate: Fate::Dies,
            operator: plan.operator,
            has_gained: false,
            signatures: [plan.signature, breeding::signature(self, &genes, &[])],
            lesson: None,
        };
        let lesson = |tried, mattered| {
            plan.changed.map(|gene| (gene.site, gene.goal, Record { tried, mattered }))
        };
        let mut attempt;
        if let Status::Disconfirmed(failure) = machine.status() {
            attempt = ledger.judge(machine, || genome::picks(&genes), |_| Likeness::default());
            child.lesson = lesson(rates::FAILED_LESSON, 0.0);
            let used = genes.len();
            let progress = machine.progress();
            let is_stuck = plan.progress.is_some_and(|before| progress <= before);
            let credit = plan.credit.saturating_sub(is_stuck.into());
            if credit > 0 || self.population.is_empty() {
                genes.extend_from_slice(guide.own.unread());
                let miss = failure.reason.miss();
                let objective = plan.objective;
                let taste = plan.taste;
                child.fate =
                    Fate::Failed(Striver { genes, used, progress, miss, objective, credit, taste });
            }
        } else {
            let objective = machine.objective();
            let scores = several_scores(machine);
            let has_moved = shortfall(objective) != shortfall(plan.objective)
                || !pareto::are_equal(&scores, plan.scores);
            child.lesson = lesson(1.0, f64::from(u8::from(has_moved)));
            let may_live = !scores.is_empty()
                || (self.population.get(POPULATION - 1))
                    .is_none_or(|worst| shortfall(objective) <= shortfall(worst.objective));
            let likeness = may_live.then(|| genome::likeness(machine, &genes));
            attempt = ledger.judge(
                machine,
                || genome::picks(&genes),
                |machine| genome::look(machine, &genes),
            );
            let member = likeness.map(|likeness| Member {
                genes,
                objective,
                scores,
                taste: plan.taste,
                likeness,
            });
            if let Some(member) = member.filter(|it| !it.scores.is_empty() || !self.is_outdone(it))
            {
                child.has_gained = if member.scores.is_empty() {
                    shortfall(objective) < shortfall(plan.objective)
                } else {
                    self.is_advanced_by(&member)
                };
                child.fate = Fate::Lives(Box::new(member));
            }
        }
        attempt.steps += guide.steps;
        Ok((attempt, child, had_no_choice))
    }

    /// Whether a newcomer is better than the best, or a new point of the front.
    fn is_advanced_by(&self, member: &Member) -> bool {
        if member.scores.is_empty() {
            self.population.first().is_none_or(|best| is_gain(member.objective, best.objective))
        } else {
            !self.population.iter().any(|other| pareto::covers(&other.scores, &member.scores))
        }
    }

    /// With several objectives, ranks the population by fronts and cuts it to size.
    fn cull(&mut self) {
        if self.is_trading_off() {
            let points: Vec<&[f64]> = self.population.iter().map(|it| &it.scores[..]).collect();
            let survivors = pareto::survivors(&points, rates::TRADE_OFF_POPULATION);
            let mut members: Vec<_> = self.population.drain(..).map(Some).collect();
            self.population.extend(survivors.into_iter().filter_map(|index| members[index].take()));
        }
    }

    fn betters(&self, member: &Member) -> usize {
        self.population
            .partition_point(|other| shortfall(other.objective) < shortfall(member.objective))
    }

    fn is_outdone(&self, member: &Member) -> bool {
        self.population[..self.betters(member)]
            .iter()
            .any(|better| better.likeness.resembles(&member.likeness))
    }

    /// A newcomer replaces its equals, so that the population drifts across level ground.
    fn admit(&mut self, member: Member) {
        if !member.scores.is_empty() {
            return self.population.insert(0, member);
        } else if self.is_trading_off() {
            return;
        }
        let position = self.betters(&member);
        if position < POPULATION && !self.is_outdone(&member) {
            let mut index = 0;
            self.population.retain(|other| {
                index += 1;
                index <= position || !other.likeness.resembles(&member.likeness)
            });
            self.population.insert(position, member);
            self.population.truncate(POPULATION);
        }
    }

    fn admit_striver(&mut self, striver: Striver, evaluations: u64) {
        let position = self.strivers.partition_point(|other| other.is_ahead_of(&striver));
        if self.strivers.first().is_none_or(|furthest| striver.is_ahead_of(furthest)) {
            self.striving.1 = evaluations;
        }
        self.strivers.insert(position, striver);
        self.strivers.truncate(rates::STRIVERS);
    }

    fn end_generation(&mut self, evaluations: u64) {
        self.memory.resize(MEMORY_SLOTS, 0);
        self.patients.clear();
        for child in std::mem::take(&mut self.generation) {
            for signature in child.signatures {
                self.memory[signature as usize % MEMORY_SLOTS] = (signature >> 32) as u32;
            }
            if let Some((site, goal, lesson)) = child.lesson {
                self.sites.entry(site).or_default().add(lesson);
                self.goals.entry(goal).or_default().add(lesson);
            }
            if !self.population.is_empty() {
                self.operators
                    .entry(child.operator)
                    .or_default()
                    .add(Record { tried: 1.0, mattered: f64::from(u8::from(child.has_gained)) });
            }
            match child.fate {
                Fate::Lives(member) => {
                    if self.is_advanced_by(&member) {
                        self.striving.1 = evaluations;
                    }
                    self.admit(*member);
                }
                Fate::Failed(striver) if self.population.is_empty() => {
                    self.admit_striver(striver, evaluations)
                }
                Fate::Failed(striver) => self.patients.push(striver),
                Fate::Dies => {}
            }
        }
        self.cull();
        self.patients.sort_by_key(|patient| std::cmp::Reverse(patient.progress));
        // The best so far may be a dead end. Start over once it has had longer than it took to reach.
        // The ledger keeps the solutions, and the records keep what was learnt.
        let (started, gained) = self.striving;
        let least_wait = if self.population.is_empty() {
            rates::LEAST_WAIT_FOR_A_SOLUTION
        } else {
            rates::LEAST_WAIT
        } + evaluations / rates::WAIT_GROWTH;
        if evaluations.saturating_sub(gained)
            > (rates::WAIT_FACTOR * gained.saturating_sub(started)).max(least_wait)
        {
            self.population.clear();
            self.patients.clear();
            self.strivers.clear();
            self.striving = (evaluations, evaluations);
        }
    }
}

impl Driver for Evolve {
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending> {
        if self.generation.len() as u64 >= self.generation_size {
            self.end_generation(ledger.tally.evaluations);
            let age = ledger.tally.evaluations.saturating_sub(self.striving.0);
            let wanted = 2
                + age / rates::GENERATION_GROWTH
                + ledger.tally.evaluations / rates::LIFELONG_GROWTH;
            self.generation_size = ledger.affordable(wanted.min(LARGEST_GENERATION));
        }
        let born = self.generation.len() as u64;
        let count = (self.generation_size - born)
            .min(LARGEST_GENERATION)
            .min(ledger.evaluations_left(context.budget));
        let children = context.attempt(count, |machine, index| {
            let mut dice =
                dice(context.settings.seed, ledger.tally.evaluations.wrapping_add(index));
            let plan = breeding::plan(
                self,
                (born + index) as usize,
                self.generation_size as usize,
                &mut dice,
            );
            self.raise(machine, &plan, &mut dice, ledger, context)
        });
        children.into_iter().find_map(|(attempt, child, had_no_choice)| {
            self.generation.push(child);
            let ending = ledger.enter(attempt, context.budget);
            if had_no_choice { Some(ledger.exhausted(false)) } else { ending }
        })
    }

    fn save(&self) -> Vec<u8> {
        postcard::to_extend(self, STATE_TAG.to_vec()).unwrap_or_default()
    }
}

fn several_scores(machine: &Machine) -> Vec<f64> {
    Some(machine.scores()).filter(|scores| scores.len() > 1).unwrap_or_default()
}

impl Member {
    fn of(machine: &mut Machine, genes: Vec<Gene>) -> Member {
        Member {
            objective: machine.objective(),
            scores: several_scores(machine),
            taste: None,
            likeness: genome::likeness(machine, &genes),
            genes,
        }
    }
}

impl Striver {
    fn is_ahead_of(&self, other: &Striver) -> bool {
        self.progress.cmp(&other.progress).then(other.miss.total_cmp(&self.miss)).is_gt()
    }
}

impl Record {
    fn add(&mut self, lesson: Record) {
        *self = Record {
            tried: self.tried * rates::FADE + lesson.tried,
            mattered: self.mattered * rates::FADE + lesson.mattered,
        };
    }
}
