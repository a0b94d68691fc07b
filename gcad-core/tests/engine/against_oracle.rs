//! The engine's shortcuts may never change a set of solutions.

use std::cell::Cell;
use std::collections::BTreeSet;

use gcad_core::program::Program;
use gcad_core::search::Run;
use gcad_core::term::Term;
use proptest::prelude::*;
use proptest::test_runner::Config;

use crate::generator::Generator;
use crate::oracle::{Chooser, Oracle};
use crate::{enumerate, seeded};

const MOST_EXECUTIONS: usize = 600;

/// Counts through every sequence of decisions.
#[derive(Default)]
struct Odometer {
    wheels: Vec<(usize, usize)>,
    next: usize,
    met_reals: bool,
}

impl Chooser for Odometer {
    fn among(&mut self, count: usize) -> usize {
        if self.next == self.wheels.len() {
            self.wheels.push((0, count));
        }
        self.next += 1;
        self.wheels[self.next - 1].0
    }

    fn between(&mut self, low: f64, _: f64) -> f64 {
        self.met_reals = true;
        low
    }
}

fn rounded(term: &Term) -> Term {
    match term {
        Term::Real(value) => Term::Real((value * 1e5 + 0.123).round() / 1e5 + 0.0),
        Term::List(items) => Term::list(items.iter().map(rounded)),
        other @ (Term::Int(_) | Term::Text(_)) => other.clone(),
    }
}

fn canonical(
    outputs: &[Vec<Term>],
    primitives: impl Iterator<Item = ([f64; 4], [f64; 4], Vec<(Term, Term)>)>,
) -> String {
    let primitive = |(rect, ocs, pairs): ([f64; 4], [f64; 4], Vec<(Term, Term)>)| {
        let pairs = pairs
            .into_iter()
            .filter(|(name, _)| name.as_text() != Some("APA"))
            .flat_map(<[Term; 2]>::from);
        rounded(&Term::list([rect, ocs].concat().into_iter().map(Term::Real).chain(pairs)))
            .to_string()
    };
    let mut primitives: Vec<String> = primitives.map(primitive).collect();
    primitives.sort();
    format!(
        "{} {}",
        rounded(&Term::list(outputs.iter().cloned().map(Term::list))),
        primitives.concat()
    )
}

/// `None` if there are too many executions, or a choice among reals.
pub(crate) fn by_oracle(text: &str) -> Option<BTreeSet<String>> {
    let oracle = Oracle::new(&Program::from_text(text)).unwrap();
    let mut odometer = Odometer::default();
    let mut solutions = BTreeSet::new();
    for _ in 0..MOST_EXECUTIONS {
        odometer.next = 0;
        solutions.extend(
            oracle
                .execute(&mut odometer)
                .map(|outcome| canonical(&outcome.outputs, outcome.primitives.into_iter())),
        );
        while odometer.wheels.pop_if(|(position, count)| *position + 1 == *count).is_some() {}
        match odometer.wheels.last_mut() {
            _ if odometer.met_reals => break,
            Some((position, _)) => *position += 1,
            None => return Some(solutions),
        }
    }
    None
}

pub(crate) fn by_engine(run: &Run) -> BTreeSet<String> {
    let solutions = run.solutions.iter().map(|solution| {
        let design = solution.design();
        let primitives = design.last().unwrap().primitives();
        canonical(
            solution.outputs(),
            primitives.map(|(_, rect, object)| {
                (rect.numbers(), object.ocs.unwrap().numbers(), object.properties.pairs().to_vec())
            }),
        )
    });
    solutions.collect()
}

#[test]
fn generated_programs_have_the_oracles_solutions() {
    let cases = std::env::var("GCAD_ORACLE_CASES").map_or(300, |cases| cases.parse().unwrap());
    let solvable = Cell::new(0);
    proptest!(Config { max_shrink_iters: 0, ..seeded(cases) }, |(seed: u64)| {
        let text = Generator::program(seed);
        if let Some(wanted) = by_oracle(&text) {
            let run = enumerate(&text);
            prop_assert_eq!(by_engine(&run), wanted.clone(), "{}", text);
            prop_assert_eq!(run.solutions.len(), wanted.len(), "{}", text);
            prop_assert!(run.is_complete(), "{}", text);
            solvable.set(solvable.get() + u32::from(!wanted.is_empty()));
        }
    });
    assert!(
        solvable.get() > cases / 4,
        "only {} programs had solutions to compare",
        solvable.get()
    );
}
