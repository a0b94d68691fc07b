//! What the checker and the editor know about solids.

use super::Evaluator;
use super::operators::OPERATORS;
use super::resolve::{Resolved, resolve};
use crate::diagnostic::Diagnostic;
use crate::limits::solid as limits;
use crate::program::Program;
use crate::program::vocabulary::{Clause, Vocabulary, clause};

pub(crate) static VOCABULARY: Vocabulary = Vocabulary {
    keyword: "solid",
    clauses: &CLAUSES,
    misshapen: "bad-solid",
    unknown: "unknown-solid-name",
    check,
    mentions: |program| resolve(program).mentions,
    explain,
};

const COUNT: usize = OPERATORS.len() + 1;

/// An expression may stand in the form itself, and in any other.
static PARENTS: [&str; COUNT] = {
    let mut names = ["solid"; COUNT];
    let mut at = 1;
    while at < COUNT {
        names[at] = OPERATORS[at - 1].clause.name;
        at += 1;
    }
    names
};

static CLAUSES: [Clause; COUNT] = {
    // Any argument may call a solid, so the resolver and not the table says which words are names.
    const FORM: Clause = clause(
        "(solid NAME (parameter...) expression)",
        "A shape with parameters. Each is a NAME, or (NAME default guard...). \
         Call it as (NAME value...) or (NAME :parameter value).",
    );
    let mut clauses = [FORM.naming("solid", 0); COUNT];
    let mut at = 1;
    while at < COUNT {
        let operator = &OPERATORS[at - 1];
        let words = if let [first, ..] = operator.slots { first.words() } else { &[] };
        clauses[at] = operator.clause.within(&PARENTS).with_words(words).naming("solid", 0);
        at += 1;
    }
    clauses
};

/// The smallest sets of parameters of a solid that has equations.
fn explain(program: &Program, kind: &str, name: &str) -> Option<String> {
    let library = (kind == "solid").then(|| resolve(program).library)?;
    let solid = library.find(name)?;
    Some(Evaluator::new(&library, 0).ties(solid)?.describe(solid))
}

/// Resolves every solid, then tries those that need no arguments, for as long as a keystroke can wait.
fn check(program: &Program) -> Vec<Diagnostic> {
    let Resolved { library, mut errors, partial_calls, .. } = resolve(program);
    let evaluator = Evaluator::new(&library, 0);
    errors.extend(partial_calls.iter().filter_map(|call| {
        let solid = &library.solids[call.solid];
        let ties = evaluator.ties(solid).filter(|ties| !ties.is_enough(call.given))?;
        Some(ties.too_few(solid, call.given, call.span))
    }));
    if !errors.is_empty() {
        return errors;
    }
    let mut work = limits::TRIAL_WORK;
    let mut steps = 0;
    for solid in
        library.solids.iter().filter(|solid| solid.parameters.iter().all(|p| p.default.is_some()))
    {
        // One heavy solid must leave something for those after it.
        let share = work / 2;
        let mut trial = Evaluator::new(&library, share);
        if let Err(error) = trial.value(solid, &[])
            && !trial.is_spent
            && errors.iter().all(|known| known.span != error.span)
        {
            errors.push(error);
        }
        work -= share - trial.budget.0;
        steps += trial.steps;
        if steps > limits::STEPS {
            break;
        }
    }
    errors
}

#[cfg(test)]
mod tests {
    use crate::program::Program;

    #[test]
    fn the_arm_has_the_reduced_sets_of_the_thesis() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/solids/tied.gcad");
        let program = Program::from_text(&std::fs::read_to_string(path).unwrap());
        let text = super::explain(&program, "solid", "Arm").unwrap();
        let sets: Vec<_> = text.split_once(": ").unwrap().1.split('`').skip(1).step_by(2).collect();
        assert_eq!(sets.len(), 98);
        for set in ["b r a f g", "b c r a d", "b c a f g"] {
            assert!(sets.contains(&set), "{set}");
        }
    }
}
