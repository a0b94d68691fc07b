//! The briefs of a program.

use super::brief::Brief;
use super::read;
use crate::program::Program;

/// Each brief that reads without error, with the number of `evolve` goals before it.
pub(crate) fn goals(program: &Program) -> impl Iterator<Item = (usize, Brief)> {
    program.plans.iter().filter_map(|(position, form)| Some((*position, read::brief(form).ok()?)))
}

impl Brief {
    /// The program's briefs, in order. One with an error in its text is left out.
    pub fn all(program: &Program) -> Vec<Brief> {
        goals(program).map(|(_, brief)| brief).collect()
    }

    /// Whether a program has a brief.
    pub fn is_in(program: &Program) -> bool {
        !program.plans.is_empty()
    }

    /// Whether a brief is the program's only goal.
    pub fn is_alone(program: &Program) -> bool {
        program.goals.is_empty() && program.plans.len() == 1
    }

    /// The brief of a program that has no other goal.
    pub fn alone(program: &Program) -> Option<Brief> {
        let mut brief = Brief::is_alone(program).then(|| Brief::all(program).pop())??;
        brief.adopt_objectives(program);
        Some(brief)
    }
}

#[cfg(test)]
impl Brief {
    /// The brief of a text that has no other goal and no error.
    #[track_caller]
    pub(crate) fn from_text(text: &str) -> std::sync::Arc<Brief> {
        Brief::alone(&Program::from_text(text)).expect("the text is a brief").into()
    }
}
