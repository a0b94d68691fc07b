//! Opening a program or a run, and starting again when the program is saved.

use std::path::PathBuf;

use gcad_core::program::Overrides;
use gcad_core::search::{Budget, Run, Settings};
use gcad_core::text::counted;

use super::{Context, LAST_GOAL};
use crate::explorer::session::{Opened, Session, Source};
use crate::explorer::tab::Tab;

impl Context {
    /// Reads a file in the background, and then shows it.
    pub(in crate::explorer) fn open(&mut self, path: PathBuf) {
        self.opening.start(&self.waker, move |_| Opened::read(&path, &Overrides::default()));
    }

    /// Shows a file. A program is searched if there is a budget.
    pub(in crate::explorer) fn adopt(
        &mut self,
        opened: Opened,
        settings: Settings,
        budget: Option<Budget>,
    ) {
        self.shared_file = self.shared_file.next();
        match opened {
            Opened::Program(path, checked) => {
                self.source = Source::of_program(path, checked, &self.waker);
                let run = Run::empty(self.source.program().clone(), settings);
                let mut session = self.new_session(run);
                if let Some(budget) = budget.filter(|_| self.can_search()) {
                    session.search(budget);
                }
                self.replace_session(session);
            }
            Opened::Run(path, run) => {
                self.source = Source::of_run(&path, run.program.clone(), &self.waker);
                self.replace_session(Session::saved(*run, path, self.jobs, &self.waker));
            }
        }
        self.forget_earlier_runs();
        self.goal = LAST_GOAL;
        self.tab = Tab::Solutions;
    }

    /// Whether any file is open.
    pub(in crate::explorer) fn has_file(&self) -> bool {
        !self.source.program().sources().files().is_empty()
    }

    /// Whether the latest reading of the sources can be searched.
    pub(in crate::explorer) fn can_search(&self) -> bool {
        !self.source.is_broken() && self.source.program().has_goal()
    }

    /// Takes in files that were opened or saved.
    pub(in crate::explorer) fn follow_files(&mut self) {
        match self.opening.take() {
            Some(Ok(opened)) => self.adopt(opened, Settings::default(), Some(Budget::default())),
            Some(Err(error)) => self.warn(error),
            None => {}
        }
        match self.source.update(&self.waker) {
            Ok(true) => self.reloaded(),
            Ok(false) => {}
            Err(error) => self.warn(format!("Cannot read the source again: {error}")),
        }
    }

    fn reloaded(&mut self) {
        // The debugger has its own way with a changed program, and wants no search beside it.
        let is_debugging = self.tab == Tab::Debug;
        if self.source.is_broken() {
            let errors = self.source.diagnostics().iter().filter(|it| it.is_error()).count();
            if self.session.has_begun() && !is_debugging {
                self.command("problems");
            }
            return self.warn(format!("The saved source has {}", counted(errors, "error")));
        }
        self.popup = None;
        let texts = |program: &gcad_core::program::Program| -> Vec<String> {
            program.sources().files().iter().map(|file| file.text().to_owned()).collect()
        };
        if !self.can_search() {
            self.warn("The saved source has no goal");
        } else if self.session.has_begun()
            && texts(self.source.program()) == texts(&self.run().program)
        {
            self.say("The source is that of this run again");
        } else {
            let run = Run::empty(self.source.program().clone(), self.fresh_settings());
            self.begin(run, (!is_debugging).then_some(self.session.first_budget()));
            self.say("Reloaded");
        }
    }
}
