//! Writing solutions to files.

use std::path::{Path, PathBuf};

use gcad_core::drawing::rounded;
use gcad_core::export::{self, Format, Options};
use gcad_core::search::Solution;

use super::Explorer;
use super::global::NO_SOLUTION;
use crate::explorer::context::LAST_GOAL;
use crate::explorer::screen::{Outcome, Tab};

impl Explorer {
    /// Exports to the file that `text` names. With no text or a bare extension, to a new file here.
    pub(super) fn export(&mut self, text: &str, may_replace: bool) -> Outcome {
        let shown = self.cx.selected().ok_or(NO_SOLUTION)?;
        let goal = self.goal_on_show();
        let path = target(text, &self.export_stem(), self.screen().export_format())?;
        if !may_replace && path.symlink_metadata().is_ok() {
            let choices = [("Keep it", String::new()), ("Replace it", format!("export! {text}"))];
            let choices = choices.map(|(label, command)| (label.to_owned(), command));
            self.cx.menu(&format!("{text} is there already"), choices.into());
            return Ok(());
        }
        let mut options = Options::default();
        options.caption = format!("Solution {}", self.caption(&shown.solution));
        self.cx.say(format!("Writing {}…", path.display()));
        self.exporting.queue(&self.cx.waker, move |_| {
            written(&path, export::export(&shown.program, shown.goal(goal), &path, &options))
        });
        Ok(())
    }

    pub(super) fn export_all(&mut self, text: &str) -> Outcome {
        let path = target(text, &format!("{}-solutions", self.run_name()), "svg")?;
        if path.symlink_metadata().is_ok() {
            return Err(format!("{text} is there already"));
        }
        let listed = self.cx.listed();
        let listed: Vec<_> = listed.iter().map(|it| (self.caption(it), it.clone())).collect();
        let program = self.cx.run().program.clone();
        self.cx.say(format!("Writing {}…", path.display()));
        self.exporting.queue(&self.cx.waker, move |_| {
            let designs = (listed.into_iter())
                .map(|(caption, it)| (caption, it.design().goals.pop().unwrap_or_default()));
            let sheet = Format::of_path(&path).and_then(|format| {
                export::contact_sheet(&program, designs, format, &Options::default())
            });
            written(&path, sheet.and_then(|bytes| export::save(&path, &bytes)))
        });
        Ok(())
    }

    pub(super) fn goal_on_show(&self) -> usize {
        if matches!(self.cx.tab, Tab::Map | Tab::Objects) { self.cx.goal } else { LAST_GOAL }
    }

    fn caption(&self, solution: &Solution) -> String {
        let count = self.cx.run().solutions.len();
        let rank =
            self.cx.rank(solution).map_or("not kept".to_owned(), |it| format!("{it} of {count}"));
        rank + &solution
            .objective()
            .map(|it| format!(", objective {}", rounded(it)))
            .unwrap_or_default()
    }

    /// From a file that the user named, never from a path inside a run file.
    fn run_name(&self) -> String {
        let stem = self.cx.session.path().or(self.cx.source.path()).and_then(Path::file_stem);
        stem.map_or("plan".into(), |stem| stem.to_string_lossy().into_owned())
    }

    pub(super) fn export_stem(&self) -> String {
        let rank = self.cx.selected().and_then(|shown| self.cx.rank(&shown.solution));
        format!(
            "{}-solution{}",
            self.run_name(),
            rank.map(|it| format!("-{it}")).unwrap_or_default()
        )
    }

    pub(super) fn export_names(&self, typed: &str) -> Vec<String> {
        let word = typed.rsplit(' ').next().unwrap_or_default();
        let stem = word.rfind('.').map_or("", |dot| &word[..=dot]);
        Format::ALL.iter().map(|(extension, ..)| format!("{stem}{extension}")).collect()
    }
}

fn target(text: &str, stem: &str, usual: &str) -> Result<PathBuf, String> {
    let extension = if text.is_empty() { usual } else { text.trim_start_matches('.') };
    let path = if text.is_empty() || Format::named(extension).is_some() {
        let numbered = (2..).map(|number| format!("{stem}-{number}.{extension}"));
        let names = std::iter::once(format!("{stem}.{extension}")).chain(numbered);
        names.map(PathBuf::from).find(|path| path.symlink_metadata().is_err()).unwrap_or_default()
    } else {
        match text.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, home)) => home.join(rest),
            None => text.into(),
        }
    };
    Format::of_path(&path).map(|_| path.clone()).map_err(|error| error.to_string())
}

fn written(path: &Path, outcome: Result<(), export::Error>) -> Result<String, String> {
    outcome.map(|()| format!("Wrote {}", path.display())).map_err(|error| error.to_string())
}
