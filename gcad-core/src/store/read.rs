//! Tables to a run. Nothing in them is trusted, and no path in them is opened.

use std::sync::Arc;

use rusqlite::{Connection, Row};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::de::DeserializeOwned;

use super::Fault;
use super::schema::{Place, checksum, solution_checksum};
use super::sources::{self, Source};
use crate::program::Program;
use crate::search::{
    Entry, FailureCount, Objective, Run, Sample, Settings, Solution, Tally, arrange,
};
use crate::term::Term;

pub(super) fn run(database: &mut Connection, earlier: Option<&Run>) -> Result<Run, Fault> {
    // One transaction, so that a writer cannot slip in between two tables.
    let database = &*database.transaction()?;
    let program = program(database, earlier)?;
    let earlier = earlier.filter(|earlier| Arc::ptr_eq(&earlier.program, &program));
    let mut runs = rows(database, "SELECT * FROM run", |row| {
        let settings = Settings {
            strategy: row
                .get::<_, String>("strategy")?
                .parse()
                .map_err(|_| Fault::damaged("its strategy is unknown"))?,
            seed: unsigned(row, "seed")?,
            keep: row
                .get::<_, String>("keep")?
                .parse()
                .map_err(|_| Fault::damaged("its settings cannot be read"))?,
            pins: json(row, "pins")?,
        };
        let state: Vec<u8> = row.get("state")?;
        verify(row, checksum(&[&state]), "the state of its search")?;
        let ending = row
            .get::<_, Option<String>>("ending")?
            .and_then(|name| serde_json::from_value(name.into()).ok());
        Ok(Run { tally: tally(row)?, ending, state, ..Run::empty(program.clone(), settings) })
    })?;
    let mut run = runs.pop().ok_or_else(|| Fault::damaged("it has no settings"))?;

    let known: FxHashMap<_, _> = earlier
        .iter()
        .flat_map(|run| &run.solutions)
        .map(|solution| ((solution.id(), solution.found_at()), solution))
        .collect();
    let objectives = run.objectives();
    run.solutions = rows(database, "SELECT * FROM solutions", |row| {
        let id = unsigned(row, "id")?;
        if row.get("bookmarked")? {
            run.bookmarks.insert(id);
        }
        known
            .get(&(id, unsigned(row, "found_at")?))
            .map_or_else(|| solution(row, &objectives).map(Arc::new), |&known| Ok(known.clone()))
    })?;
    arrange(&mut run.solutions);
    run.history = rows(database, "SELECT * FROM progress ORDER BY rowid", |row| {
        Ok(Sample { tally: tally(row)?, median: finite(row, "median")? })
    })?;
    run.failures = rows(database, "SELECT * FROM failures ORDER BY rowid", failure)?;
    Ok(run)
}

/// The id of each solution that the search keeps, and when it was found.
pub(super) fn kept(database: &Connection) -> Result<FxHashSet<(u64, u64)>, Fault> {
    let kept = rows(database, "SELECT id, found_at FROM solutions WHERE kept", |row| {
        Ok((unsigned(row, "id")?, unsigned(row, "found_at")?))
    })?;
    Ok(kept.into_iter().collect())
}

fn program(database: &Connection, earlier: Option<&Run>) -> Result<Arc<Program>, Fault> {
    let sources = rows(database, "SELECT * FROM sources ORDER BY position", |row| {
        let path: String = row.get("path")?;
        let text: String = row.get("text")?;
        verify(row, checksum(&[path.as_bytes(), text.as_bytes()]), "a source file")?;
        Ok(Source { position: unsigned(row, "position")? as usize, path, text })
    })?;
    let texts = || sources.iter().filter(|it| !it.is_alias()).map(|it| it.text.as_str());
    if let Some(earlier) = earlier
        .filter(|run| run.program.sources().files().iter().map(|file| file.text()).eq(texts()))
    {
        return Ok(earlier.program.clone());
    }
    sources::program(&sources).map(Arc::new)
}

fn solution(row: &Row<'_>, objectives: &[Objective]) -> Result<Solution, Fault> {
    let id = unsigned(row, "id")?;
    let objective = finite(row, "objective")?;
    let found_at = unsigned(row, "found_at")?;
    let text: String = row.get("outputs")?;
    let choices: Vec<u8> = row.get("choices")?;
    let geometry: Vec<u8> = row.get("geometry")?;
    verify(
        row,
        solution_checksum(id, objective, found_at, &text, &choices, &geometry),
        "a solution",
    )?;
    let ((picks, likeness), rest) =
        postcard::take_from_bytes(&choices).map_err(unreadable_choices)?;
    let scores: Vec<f64> = if rest.is_empty() { Vec::new() } else { binary(rest)? };
    if !scores.is_empty()
        && (scores.len() != objectives.len() || !scores.iter().all(|it| it.is_finite()))
    {
        return Err(Fault::damaged("a solution's objectives are not those of its program"));
    }
    let outputs: Vec<Vec<serde_json::Value>> = json(row, "outputs")?;
    let outputs =
        outputs.iter().map(|outputs| outputs.iter().map(term).collect()).collect::<Option<_>>();
    let outputs = outputs.ok_or_else(|| Fault::damaged("a solution's outputs cannot be read"))?;
    Ok(Solution::from_parts(
        Entry { id, objective, found_at, picks, likeness, scores },
        objectives.iter(),
        outputs,
        geometry.into(),
    ))
}

fn failure(row: &Row<'_>) -> Result<FailureCount, Fault> {
    let Place { span, subject, calls } = json(row, "place")?;
    Ok(FailureCount {
        span,
        subject,
        calls,
        related: json(row, "related")?,
        unit: row.get("unit")?,
        kind: row.get("kind")?,
        reason: row.get("reason")?,
        count: unsigned(row, "count")?,
        picks: binary(&row.get::<_, Vec<u8>>("choices")?)?,
    })
}

fn tally(row: &Row<'_>) -> Result<Tally, Fault> {
    let seconds = finite(row, "seconds")?.unwrap_or_default().max(0.0);
    Ok(Tally {
        evaluations: unsigned(row, "evaluations")?,
        confirmed: unsigned(row, "confirmed")?,
        seconds,
        best: finite(row, "best")?,
    })
}

fn term(value: &serde_json::Value) -> Option<Term> {
    match value {
        serde_json::Value::Number(number) => {
            number.as_i64().map(Term::Int).or(number.as_f64().map(Term::Real))
        }
        serde_json::Value::String(text) => Some(Term::text(text)),
        serde_json::Value::Array(items) => {
            items.iter().map(term).collect::<Option<_>>().map(Term::List)
        }
        serde_json::Value::Null | serde_json::Value::Bool(_) | serde_json::Value::Object(_) => None,
    }
}

fn rows<T>(
    database: &Connection,
    sql: &str,
    read: impl FnMut(&Row<'_>) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    database.prepare(sql)?.query_and_then([], read)?.collect()
}

fn verify(row: &Row<'_>, sum: i64, what: &str) -> Result<(), Fault> {
    // Anyone can forge a checksum, but a fuzzer cannot, and it has to reach what lies behind.
    if cfg!(fuzzing) || row.get::<_, i64>("checksum")? == sum {
        Ok(())
    } else {
        Err(Fault::Damaged(format!("{what} has been altered")))
    }
}

fn unsigned(row: &Row<'_>, column: &str) -> Result<u64, Fault> {
    Ok(row.get::<_, i64>(column)? as u64)
}

fn finite(row: &Row<'_>, column: &str) -> Result<Option<f64>, Fault> {
    Ok(row.get::<_, Option<f64>>(column)?.filter(|value| value.is_finite()))
}

fn json<T: DeserializeOwned>(row: &Row<'_>, column: &str) -> Result<T, Fault> {
    serde_json::from_str(&row.get::<_, String>(column)?)
        .map_err(|_| Fault::Damaged(format!("its column {column} cannot be read")))
}

fn binary<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Fault> {
    postcard::from_bytes(bytes).map_err(unreadable_choices)
}

fn unreadable_choices(_: postcard::Error) -> Fault {
    Fault::damaged("the choices of an execution cannot be read")
}
