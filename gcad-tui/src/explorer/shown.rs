//! A solution unpacked for looking at.

use std::sync::{Arc, OnceLock};

use gcad_core::browse::{self, Atlas, ListedRoom};
use gcad_core::design::{Design, GoalDesign};
use gcad_core::diagnostic::Diagnostic;
use gcad_core::drawing::Drawing;
use gcad_core::plan::Brief;
use gcad_core::program::Program;
use gcad_core::search::Solution;

/// A solution with its design, and each goal's drawing and atlas once they are asked for.
pub(super) struct Shown {
    pub(super) program: Arc<Program>,
    pub(super) solution: Arc<Solution>,
    /// It has at least one goal.
    pub(super) design: Design,
    views: Vec<Views>,
    rooms: OnceLock<Vec<ListedRoom>>,
    findings: OnceLock<Vec<Diagnostic>>,
}

/// One goal of a solution on show. A screen keeps the last one that it saw, to notice when another comes.
#[derive(Clone)]
pub(super) struct ShownGoal {
    pub(super) shown: Arc<Shown>,
    pub(super) goal: usize,
}

impl PartialEq for ShownGoal {
    fn eq(&self, other: &ShownGoal) -> bool {
        Arc::ptr_eq(&self.shown, &other.shown) && self.goal == other.goal
    }
}

#[derive(Default)]
struct Views {
    drawing: OnceLock<Drawing>,
    atlas: OnceLock<Atlas>,
    labels: OnceLock<Vec<Option<String>>>,
}

impl Shown {
    pub(super) fn new(program: &Arc<Program>, solution: &Arc<Solution>) -> Shown {
        let mut design = solution.design();
        if design.goals.is_empty() {
            design.goals.push(GoalDesign::default());
        }
        let views = design.goals.iter().map(|_| Default::default()).collect();
        Shown {
            program: program.clone(),
            solution: solution.clone(),
            design,
            views,
            rooms: OnceLock::new(),
            findings: OnceLock::new(),
        }
    }

    /// The position of the last goal. Any greater number means that goal too.
    pub(super) fn last_goal(&self) -> usize {
        self.design.goals.len() - 1
    }

    pub(super) fn goal(&self, goal: usize) -> &GoalDesign {
        &self.design.goals[goal.min(self.last_goal())]
    }

    pub(super) fn drawing(&self, goal: usize) -> &Drawing {
        let drawing = &self.views[goal.min(self.last_goal())].drawing;
        drawing.get_or_init(|| Drawing::new(&self.program, self.goal(goal)))
    }

    /// The rooms, if the program is a brief alone.
    pub(super) fn rooms(&self) -> &[ListedRoom] {
        self.rooms.get_or_init(|| match Brief::is_alone(&self.program) {
            true => browse::rooms(&self.program, self.goal(0), self.drawing(0)),
            false => Vec::new(),
        })
    }

    /// What is wrong with the design itself, such as a door that is too narrow.
    pub(super) fn findings(&self) -> &[Diagnostic] {
        let last = self.last_goal();
        self.findings.get_or_init(|| self.drawing(last).findings(self.goal(last)))
    }

    /// The wishes of its briefs, each with whether it is met.
    pub(super) fn wishes(&self) -> Vec<(String, bool)> {
        self.design.goals.iter().flat_map(Brief::wishes).collect()
    }

    /// What a helper Unit placed, which says more than its own name.
    pub(super) fn placed_by(&self, goal: usize, object: usize) -> Option<&str> {
        let labels = &self.views[goal.min(self.last_goal())].labels;
        labels.get_or_init(|| self.goal(goal).helper_labels()).get(object)?.as_deref()
    }

    /// The goal's Spatial Map and objects, as they lie on its drawing.
    pub(super) fn atlas(&self, goal: usize) -> &Atlas {
        let atlas = &self.views[goal.min(self.last_goal())].atlas;
        atlas.get_or_init(|| Atlas::new(self.goal(goal), self.drawing(goal)))
    }
}
