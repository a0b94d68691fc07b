//! Checking the solids of a program, and explaining one in an editor.

use super::Evaluator;
use super::resolve::{Resolved, resolve};
use crate::diagnostic::Diagnostic;
use crate::limits::solid as limits;
use crate::program::Program;

/// The smallest sets of parameters of a solid that has equations.
pub(super) fn explain(program: &Program, kind: &str, name: &str) -> Option<String> {
    let library = (kind == "solid").then(|| resolve(program).library)?;
    let solid = library.find(name)?;
    Some(Evaluator::new(&library, 0).ties(solid)?.describe(solid))
}

/// Resolves every solid, then tries those that need no arguments, for as long as a keystroke can wait.
pub(super) fn check(program: &Program) -> Vec<Diagnostic> {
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
