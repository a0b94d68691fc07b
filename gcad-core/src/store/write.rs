//! A run to its tables. Unsigned numbers keep their bits as SQLite's signed ones.

use rusqlite::{Connection, Transaction, TransactionBehavior, params};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Fault;
use super::schema::{Place, checksum, solution_checksum};
use super::sources::{self, Source};
use crate::search::{Run, Solution};
use crate::term::Term;

type Saved = FxHashSet<(u64, u64)>;

pub(super) fn first(database: &mut Connection, run: &Run, saved: &mut Saved) -> Result<(), Fault> {
    let transaction = database.transaction()?;
    for Source { position, path, text } in sources::of(&run.program) {
        let sum = checksum(&[path.as_bytes(), text.as_bytes()]);
        transaction.execute(
            "INSERT INTO sources VALUES (?, ?, ?, ?)",
            params![position as i64, path, text, sum],
        )?;
    }
    for solution in run.solutions.iter().filter(|solution| run.bookmarks.contains(&solution.id())) {
        put_solution(&transaction, solution, false, true)?;
    }
    commit(transaction, run, saved)
}

pub(super) fn update(database: &mut Connection, run: &Run, saved: &mut Saved) -> Result<(), Fault> {
    commit(database.transaction_with_behavior(TransactionBehavior::Immediate)?, run, saved)
}

pub(super) fn bookmark(
    database: &mut Connection,
    solution: &Solution,
    on: bool,
) -> Result<(), Fault> {
    let transaction = database.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let id = solution.id() as i64;
    if transaction.execute("UPDATE solutions SET bookmarked = ? WHERE id = ?", params![on, id])?
        == 0
        && on
    {
        put_solution(&transaction, solution, false, true)?;
    }
    Ok(transaction.commit()?)
}

fn commit(transaction: Transaction<'_>, run: &Run, saved: &mut Saved) -> Result<(), Fault> {
    let key = |solution: &Solution| (solution.id(), solution.found_at());
    let kept: Saved = run.solutions.iter().map(|solution| key(solution)).collect();
    for &(id, _) in saved.difference(&kept) {
        transaction
            .prepare_cached("DELETE FROM solutions WHERE id = ? AND NOT bookmarked")?
            .execute([id as i64])?;
        transaction
            .prepare_cached("UPDATE solutions SET kept = 0 WHERE id = ?")?
            .execute([id as i64])?;
    }
    for solution in run.solutions.iter().filter(|solution| !saved.contains(&key(solution))) {
        put_solution(&transaction, solution, true, false)?;
    }

    transaction.execute_batch("DELETE FROM run; DELETE FROM progress; DELETE FROM failures;")?;
    let settings = &run.settings;
    let tally = &run.tally;
    transaction.execute(
        "INSERT INTO run VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        params![
            settings.strategy.to_string(),
            settings.seed as i64,
            settings.keep.to_string(),
            json(&settings.pins),
            tally.evaluations as i64,
            tally.confirmed as i64,
            tally.seconds,
            tally.best,
            run.ending.map(|ending| json(&ending).replace('"', "")),
            run.state,
            checksum(&[&run.state]),
        ],
    )?;
    for sample in &run.history {
        let tally = &sample.tally;
        let row = params![
            tally.evaluations as i64,
            tally.confirmed as i64,
            tally.seconds,
            tally.best,
            sample.median
        ];
        transaction.prepare_cached("INSERT INTO progress VALUES (?, ?, ?, ?, ?)")?.execute(row)?;
    }
    for failure in &run.failures {
        let place = Place {
            span: failure.span,
            subject: failure.subject.clone(),
            calls: failure.calls.clone(),
        };
        let row = params![
            json(&place),
            json(&failure.related),
            failure.unit,
            failure.kind,
            failure.reason,
            failure.count as i64,
            binary(&failure.picks)
        ];
        transaction
            .prepare_cached("INSERT INTO failures VALUES (?, ?, ?, ?, ?, ?, ?)")?
            .execute(row)?;
    }
    transaction.commit()?;
    *saved = kept;
    Ok(())
}

/// Writes a solution. A bookmark that it has already stays.
fn put_solution(
    transaction: &Transaction<'_>,
    solution: &Solution,
    kept: bool,
    bookmarked: bool,
) -> Result<(), Fault> {
    let entry = &solution.entry;
    let outputs = json(
        &solution
            .outputs()
            .iter()
            .map(|outputs| outputs.iter().map(Term::to_json).collect())
            .collect::<Vec<Vec<_>>>(),
    );
    let mut choices = binary(&(&entry.picks, &entry.likeness));
    if !entry.scores.is_empty() {
        choices.extend(binary(&entry.scores));
    }
    let sum = solution_checksum(
        entry.id,
        entry.objective,
        entry.found_at,
        &outputs,
        &choices,
        &solution.packed,
    );
    let sql = "INSERT OR REPLACE INTO solutions VALUES (?1, ?2, ?3 OR EXISTS (SELECT 1 FROM solutions WHERE id = ?1 AND bookmarked), ?4, ?5, ?6, ?7, ?8, ?9)";
    let row = params![
        entry.id as i64,
        kept,
        bookmarked,
        entry.objective,
        entry.found_at as i64,
        outputs,
        choices,
        &solution.packed[..],
        sum
    ];
    transaction.prepare_cached(sql)?.execute(row)?;
    Ok(())
}

// Neither encoder can fail on these plain types.
fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

fn binary(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).unwrap_or_default()
}
