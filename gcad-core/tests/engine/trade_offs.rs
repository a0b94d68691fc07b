//! Several objectives: the front that a search keeps, held against brute force.

use std::collections::BTreeSet;
use std::sync::Arc;

use gcad_core::program::Program;
use gcad_core::search::{Budget, Ending, Keep, Run, Search, Strategy, merge};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::{finish, settings};

/// A choice of one row in each table. The figures of the rows add up; the first is a cost, and the others gains.
struct Problem {
    tables: Vec<Vec<Vec<i64>>>,
    figures: usize,
}

impl Problem {
    fn new(seed: u64, tables: usize, figures: usize) -> Problem {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut row = |_| (0..figures).map(|_| rng.random_range(0..30)).collect();
        Problem { tables: (0..tables).map(|_| (0..4).map(&mut row).collect()).collect(), figures }
    }

    fn program(&self) -> Arc<Program> {
        let tables =
            format!("{:?}", self.tables).replace('[', "(").replace(']', ")").replace(',', "");
        let each = |text: &dyn Fn(usize) -> String| {
            (1..=self.figures).map(text).collect::<Vec<_>>().join(" ")
        };
        let [totals, parts] = ["T", "P"].map(|letter| each(&|n| format!("{letter}{n}")));
        Arc::new(Program::from_text(&format!(
            "(objectives {}) (evolve (((1)) () ()) (()) M ({tables}))
             (M (G_AND (TABLES) () ((unit EACH (TABLES) ({parts})) {}) ({totals} P1)))
             (EACH (G_ALL (TABLES) () ((unit ROW (TABLES) ({parts}))) ({parts})))
             (ROW (G_AND (TABLE) () ((secondary G_MEM (TABLE) (R)) {}) ({parts})))",
            each(&|n| format!("({} T{n})", if n == 1 { "minimize" } else { "maximize" })),
            each(&|n| format!("(secondary G_SUM (P{n}) (T{n}))")),
            each(&|n| format!("(secondary G_NTH (R {n}) (P{n}))")),
        )))
    }

    fn true_front(&self) -> BTreeSet<Vec<i64>> {
        let mut totals = BTreeSet::from([vec![0; self.figures]]);
        for table in &self.tables {
            let add = |total: &Vec<i64>, row: &Vec<i64>| {
                total.iter().zip(row).map(|(a, b)| a + b).collect()
            };
            totals = totals
                .iter()
                .flat_map(|total| table.iter().map(move |row| add(total, row)))
                .collect();
        }
        let beats = |a: &Vec<i64>, b: &Vec<i64>| {
            a != b && a[0] <= b[0] && (1..a.len()).all(|n| a[n] >= b[n])
        };
        totals
            .iter()
            .filter(|total| !totals.iter().any(|other| beats(other, total)))
            .cloned()
            .collect()
    }

    fn search(&self, strategy: Strategy, seed: u64, keep: Keep, budget: Budget) -> Run {
        finish(Search::new(self.program(), settings(strategy, seed, keep), 2), budget)
    }
}

fn front(run: &Run) -> BTreeSet<Vec<i64>> {
    let on_front = run.solutions.iter().zip(run.fronts()).filter(|&(_, front)| front == 1);
    on_front
        .map(|(it, _)| it.objectives().into_iter().map(|value| value as i64).collect())
        .collect()
}

#[test]
fn exhaustive_finds_exactly_the_true_front() {
    for (seed, figures, keep) in
        [(1, 2, Keep::Best(200)), (2, 3, Keep::Best(200)), (3, 2, Keep::All)]
    {
        let problem = Problem::new(seed, 5, figures);
        let run = problem.search(Strategy::Exhaustive, 1, keep, Budget::default());
        assert_eq!(front(&run), problem.true_front());
        assert!(run.fronts().is_sorted() && run.fronts().last() > Some(&1));
        assert_eq!(run.solutions[0].objective(), Some(-run.solutions[0].objectives()[0]));
    }
}

#[test]
fn evolution_finds_nine_tenths_of_the_front() {
    for (seed, tables, figures) in [(1, 9, 2), (2, 9, 2), (3, 6, 3)] {
        let problem = Problem::new(seed, tables, figures);
        let run =
            problem.search(Strategy::Evolve, seed, Keep::Best(300), Budget::of_evaluations(5000));
        let wanted = problem.true_front();
        let found = front(&run).intersection(&wanted).count();
        assert!(10 * found >= 9 * wanted.len(), "{found} of {}", wanted.len());
    }
}

#[test]
fn a_short_list_is_spread_from_end_to_end() {
    let program = Program::from_text(
        "(objectives (maximize A) (minimize B)) (evolve (((1)) () ()) (()) M ())
         (M (G_AND () () ((secondary G_IN (0 100 1) (A)) (secondary G_IN (0 3 1) (C)) (secondary G_PLS (A C) (B))) (A B)))",
    );
    let search =
        Search::new(Arc::new(program), settings(Strategy::Exhaustive, 1, Keep::Best(5)), 1);
    let run = finish(search, Budget::default());
    let listed: Vec<_> = run.solutions.iter().map(|solution| solution.objectives()).collect();
    assert_eq!(listed, [100.0, 75.0, 50.0, 25.0, 0.0].map(|value| vec![value; 2]));
    assert_eq!(run.ending, Some(Ending::BestKept));
}

#[test]
fn pauses_run_files_and_merging_carry_the_front() {
    let problem = Problem::new(4, 9, 2);
    let ids =
        |run: &Run| run.solutions.iter().map(|it| (it.id(), it.objectives())).collect::<Vec<_>>();
    let folder = tempfile::tempdir().unwrap();
    for keep in [Keep::Best(6), Keep::Best(60), Keep::All] {
        let search = |seed, evaluations| {
            problem.search(Strategy::Evolve, seed, keep, Budget::of_evaluations(evaluations))
        };
        let paused = search(1, 333);
        let path = folder.path().join("a.gcadrun");
        gcad_core::store::RunFile::create_at(&path, &paused).unwrap();
        let loaded = gcad_core::store::load(&path).unwrap();
        assert_eq!(ids(&loaded), ids(&paused));
        let resumed = finish(Search::resume(&loaded, 1), Budget::of_evaluations(900));
        assert_eq!(ids(&resumed), ids(&search(1, 900)), "{keep}");

        let other = search(2, 333);
        let merged = merge(&paused, std::slice::from_ref(&other), Some(Keep::Best(200))).unwrap();
        let is_covered = |point: &Vec<i64>| {
            front(&merged).iter().any(|it| it[0] <= point[0] && it[1] >= point[1])
        };
        assert!(front(&paused).union(&front(&other)).all(is_covered));
    }
}

#[test]
fn one_objective_replaces_a_negated_cost() {
    let run = crate::enumerate(
        "(objectives (minimize COST)) (evolve (((1)) () ()) (()) M ())
         (M (G_AND () () ((secondary G_MEM ((7 3 5)) (COST)) (secondary G_MLT (COST 2) (LAST))) (COST LAST)))",
    );
    let mut json = Vec::new();
    run.write_json(None, &mut json).unwrap();
    let solutions = &serde_json::from_slice::<serde_json::Value>(&json).unwrap()["solutions"];
    assert!(
        solutions[0]["objective"] == -3.0 && solutions[0]["objectives"][0] == 3.0,
        "{solutions}"
    );
    assert!(solutions[0]["front"] == 1 && solutions[2]["front"] == 3, "{solutions}");
}
