//! Copying a solution: as a plan in text, or as a command that makes it again.

use std::path::Path;
use std::sync::Arc;

use gcad_core::drawing::{TextPlan, TextStyle};
use gcad_core::search::{Run, Solution, Strategy};

use super::Explorer;
use super::global::NO_SOLUTION;
use crate::explorer::screen::Outcome;
use crate::explorer::session::Activity;

/// The size of a copied plan, which is that of `gcad run` into a pipe.
const COPIED_COLUMNS: usize = 100;
const COPIED_ROWS: usize = 50;

impl Explorer {
    pub(super) fn copy_plan(&mut self) -> Outcome {
        let shown = self.cx.selected().ok_or(NO_SOLUTION)?;
        let style = TextStyle { ascii: self.cx.theme.ascii, ..TextStyle::default() };
        let page =
            TextPlan::page(shown.drawing(self.goal_on_show()), COPIED_COLUMNS, COPIED_ROWS, style);
        self.cx.copy(page.lines().into_iter().map(|line| line + "\n").collect());
        self.cx.say("Copied the plan, if the terminal allows OSC 52");
        Ok(())
    }

    /// A search that can be made again from the source is. Any other solution is read from the run file.
    pub(super) fn copy_replay(&mut self) -> Outcome {
        let solution = self.cx.selected().ok_or(NO_SOLUTION)?.solution.clone();
        let id = solution.id();
        let is_current = Arc::ptr_eq(&self.cx.run().program, self.cx.source.program());
        let command =
            match self.cx.source.path().filter(|_| is_current && self.cx.session.can_repeat(id)) {
                Some(source) => run_command(source, self.cx.run(), id)?,
                None => self.show_command(&solution)?,
            };
        self.cx.say(format!("Copied: {command}"));
        self.cx.copy(command);
        Ok(())
    }

    /// The command that reads a solution from the run file.
    fn show_command(&mut self, solution: &Arc<Solution>) -> Result<String, String> {
        let path =
            self.cx.session.path().ok_or("Only a run file could replay this, and there is none")?;
        let command = format!("gcad show {} --id {:016x}", quoted(path)?, solution.id());
        // A search that goes on may drop the solution from the file.
        if self.cx.session.activity() != Activity::Idle || self.cx.rank(solution).is_none() {
            self.cx.session.bookmark(solution, true);
        }
        Ok(command)
    }
}

/// The command that repeats a run from its source, and prints the solution with this id.
fn run_command(source: &Path, run: &Run, id: u64) -> Result<String, String> {
    let settings = &run.settings;
    let mut command = format!("gcad run {} --no-save", quoted(source)?);
    if settings.strategy != Strategy::Evolve {
        command += &format!(" --strategy {}", settings.strategy);
    }
    command += &format!(" --seed {} --keep {}", settings.seed, settings.keep);
    Ok(format!("{command} --evals {} --id {id:016x}", run.tally.evaluations))
}

/// A path as one word that works in any folder, and that no shell will expand or take for an option.
fn quoted(path: &Path) -> Result<String, String> {
    let path = std::path::absolute(path).map_err(|error| error.to_string())?;
    let is_awkward = |c: char| c.is_control() || (cfg!(unix) && c == '\\');
    let text = path.to_str().filter(|text| !text.contains(is_awkward));
    let text = text.ok_or("The file's name cannot be put safely in a command")?;
    if text.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c)) {
        return Ok(text.to_owned());
    }
    Ok(format!("'{}'", text.replace('\'', r"'\''")))
}
