//! A run as the JSON of `gcad run --json`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::{Run, Solution};
use crate::term::Term;

#[derive(Serialize)]
struct SolutionJson {
    rank: usize,
    id: String,
    objective: Option<f64>,
    found_at: u64,
    outputs: Vec<Vec<Value>>,
    primitives: Vec<PrimitiveJson>,
}

#[derive(Serialize)]
struct PrimitiveJson {
    rect: [f64; 4],
    ocs: Option<[f64; 4]>,
    properties: Vec<[Value; 2]>,
}

impl Run {
    /// Writes the run with all its solutions, or only the one of this rank, from 1. Each is on a line of its own.
    pub fn write_json(&self, rank: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
        let failure = |failure: &super::FailureCount| {
            let place = self.program.sources().locate(failure.span);
            json!({
                "file": place.map(|place| place.path.to_string_lossy()),
                "line": place.map(|place| place.line),
                "column": place.map(|place| place.column),
                "unit": failure.unit, "kind": failure.kind, "reason": failure.reason, "count": failure.count,
                "related": failure.related.iter().filter_map(|&span| self.program.sources().locate(span)).map(|place| {
                    json!({"file": place.path.to_string_lossy(), "line": place.line, "column": place.column})
                }).collect::<Value>(),
            })
        };
        let head = json!({
            "format": 1,
            "seed": self.settings.seed,
            "strategy": self.settings.strategy.to_string(),
            "complete": self.is_complete(),
            "ending": self.ending,
            "evaluations": self.tally.evaluations,
            "confirmed": self.tally.confirmed,
            "seconds": (self.tally.seconds * 1e6).round() / 1e6,
            "failures": self.failures.iter().map(failure).collect::<Value>(),
        })
        .to_string();
        // Solutions are written one by one, because there may be more than fit in memory unpacked.
        write!(out, "{},\"solutions\":[", head.strip_suffix('}').unwrap_or_default())?;
        let wanted = self
            .solutions
            .iter()
            .zip(1..)
            .filter(|&(_, its_rank)| rank.is_none_or(|rank| rank == its_rank));
        for (index, (solution, rank)) in wanted.enumerate() {
            out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            out.write_all(&serde_json::to_vec(&solution_json(solution, rank))?)?;
        }
        out.write_all(b"]}\n")
    }
}

fn solution_json(solution: &Solution, rank: usize) -> SolutionJson {
    let design = solution.design();
    let primitives =
        design.last().into_iter().flat_map(|goal| goal.primitives()).map(|(_, rect, object)| {
            PrimitiveJson {
                rect: rect.numbers(),
                ocs: object.ocs.map(|ocs| ocs.numbers()),
                properties: object
                    .properties
                    .imprinted()
                    .map(|(name, value)| [name.to_json(), value.to_json()])
                    .collect(),
            }
        });
    SolutionJson {
        rank,
        id: format!("{:016x}", solution.id()),
        objective: solution.objective(),
        found_at: solution.found_at(),
        outputs: solution
            .outputs()
            .iter()
            .map(|outputs| outputs.iter().map(Term::to_json).collect())
            .collect(),
        primitives: primitives.collect(),
    }
}
