//! Programs that would never end, or would eat all memory, are stopped by name.

use crate::enumerate;

const GOAL: &str = "(evolve (((1)) () ()) (()) MAIN ())";

/// A program that applies `step` to the list `L` for so many rounds.
fn rounds(count: u32, step: &str) -> String {
    format!(
        "{GOAL} (MAIN (G_AND () () ((unit LOOP (0 (1)) (L)) (secondary G_LEN (L) (N))) (N)))
         (LOOP (G_REC (N L) () ((secondary G_EQ (N {count}) ()) (unit STEP (N L) (N L))) (L)))
         (STEP (G_AND (N L) () ((secondary G_PLS (N 1) (M)) {step}) (M K)))"
    )
}

#[track_caller]
fn stops(text: &str, limit: &str) {
    let run = enumerate(text);
    assert!(run.solutions.is_empty() && !run.is_complete());
    assert_eq!(
        (run.failures[0].kind.as_str(), run.failures[0].reason.as_str()),
        ("over-limit", &*format!("over the limit of {limit}"))
    );
}

#[test]
fn rounds_are_allowed_up_to_the_limit() {
    let run = enumerate(&rounds(10_000, "(secondary G_ADD (L N) (K))"));
    assert_eq!(run.solutions[0].objective(), Some(10_001.0));
    stops(&rounds(10_001, "(secondary G_JO (L ()) (K))"), "10,000 G_REC rounds");
}

#[test]
fn calls_cannot_nest_for_ever() {
    stops(&format!("{GOAL} (MAIN (G_AND () () ((unit MAIN () ())) ()))"), "1,000 nested calls");
    stops(
        &format!(
            "{GOAL} (MAIN (G_AND () ((SELF (apply () (SELF) ()))) ((apply () (SELF) ())) ()))"
        ),
        "1,000 nested calls",
    );
}

#[test]
fn values_cannot_grow_for_ever() {
    stops(&rounds(100, "(secondary G_JO (L L) (K))"), "1,000,000 terms in one value");
    stops(&rounds(100, "(secondary G_SBS ((0 0) 0 L) (K))"), "1,000,000 terms in one value");
    stops(&rounds(1_000, "(secondary G_ADD (() L) (K))"), "100 nested lists in one value");
    stops(&rounds(1, "(secondary G_RANGE (1 5000000000000) (K))"), "1,000,000 terms in one value");
    stops(
        &rounds(100, "(secondary G_RANGE (M 900000) (K))"),
        "8,000,000 list elements in one execution",
    );
}

#[test]
fn a_limit_is_not_forgiven_under_at() {
    stops(
        &format!("{GOAL} (MAIN (G_AND () ((AT at)) ((secondary G_RANGE (AT 1 1e12) (L))) (L)))"),
        "1,000,000 terms in one value",
    );
}

#[test]
fn work_and_objects_are_bounded() {
    let nested = |inner: &str| {
        format!(
            "{GOAL} (MAIN (G_AND () () ((secondary G_RANGE (1 9000) (L)) (unit OUTER (L L) ())) ()))
             (OUTER (G_ALL (L M) () ((unit INNER (L M) ())) ())) (INNER (G_AND (L I) () ((unit EACH (L) ())) ()))
             (EACH (G_ALL (L) () ({inner}) ())) (IDLE (G_AND (I) () () ()))"
        )
    };
    stops(&nested("(secondary G_LE (0 L) ())"), "20,000,000 steps in one execution");
    stops(&nested("(unit IDLE (L) ())"), "1,000,000 objects");
}
