//! Pinning a part of a solution, and searching again for the rest.

use std::sync::Arc;

use gcad_core::browse::ListedRoom;
use gcad_core::design::GoalDesign;
use gcad_core::plan::Brief;
use gcad_core::search::{Pins, Run};
use gcad_core::text::counted;

use super::Explorer;
use super::global::NO_SOLUTION;
use crate::explorer::screen::{Outcome, Tab};
use crate::explorer::shown::Shown;

/// Pins that have been worked out, the solution that they are from, and the rooms that they hold.
pub(super) struct Pinning {
    pins: Pins,
    shown: Arc<Shown>,
    rooms: Vec<String>,
}

impl Explorer {
    /// Pins the rooms that `text` names, or the selected one.
    fn pin_rooms(&mut self, shown: Arc<Shown>, text: &str) -> Outcome {
        let named = |name: &str| shown.rooms().iter().find(|room| room.name == name);
        let names =
            if named(text).is_some() { vec![text] } else { text.split_whitespace().collect() };
        let rooms =
            names.into_iter().map(|name| named(name).ok_or(format!("There is no room {name}")));
        let mut rooms = rooms.collect::<Result<Vec<_>, _>>()?;
        if rooms.is_empty() {
            let object = self.cx.object.filter(|_| matches!(self.cx.tab, Tab::Map | Tab::Objects));
            let place =
                object.and_then(|it| shown.atlas(0).rects(it..it + 1).next()).map(|it| it.centre());
            let holds = |room: &&ListedRoom| {
                place.is_some_and(|(x, y)| room.rects.iter().any(|it| it.contains(x, y)))
            };
            rooms.extend(shown.rooms().iter().find(holds));
        }
        if rooms.is_empty() {
            self.cx.go(Tab::Rooms);
            self.cx.say("Select a room and press p, or tick several with space first");
            return Ok(());
        }
        let objects: Vec<_> = rooms.iter().map(|room| room.object).collect();
        let rooms = rooms.iter().map(|room| room.name.to_string()).collect();
        self.pinning.start(&self.cx.waker, move |_| {
            let each = objects.iter().map(|&it| Pins::of(&shown.program, &shown.solution, 0, it));
            Pinning { pins: each.fold(Pins::default(), Pins::and), shown, rooms }
        });
        self.cx.say("Pinning…");
        Ok(())
    }

    /// Pins the goal that `text` numbers, or the selected object; or else asks which goal.
    pub(super) fn pin(&mut self, text: &str) -> Outcome {
        let shown = self.cx.selected().ok_or(NO_SOLUTION)?;
        let goals = &shown.design.goals;
        self.can_run()?;
        if Brief::is_alone(&shown.program) {
            return self.pin_rooms(shown, text);
        }
        let object = self.cx.object.filter(|_| matches!(self.cx.tab, Tab::Map | Tab::Objects));
        let (goal, object) = match object {
            _ if !text.is_empty() => {
                let is_meant = |&at: &usize| goals[at].name == text || text.parse() == Ok(at + 1);
                ((0..goals.len()).find(is_meant).ok_or(format!("There is no goal {text}"))?, 0)
            }
            Some(object) => (self.cx.goal.min(shown.last_goal()), object),
            None if goals.len() == 1 => {
                return Err("Select a Unit to pin first, in 3 Objects".into());
            }
            None => {
                let choice = |(at, goal): (usize, &GoalDesign)| {
                    (format!("Goal {}: {}", at + 1, goal.name), format!("pin {}", at + 1))
                };
                let unit = ("One Unit, from the tree of objects".to_owned(), "objects".to_owned());
                let choices = goals.iter().enumerate().map(choice).chain([unit]).collect();
                self.cx.menu("Pin, and search again for the rest", choices);
                return Ok(());
            }
        };
        // The replay that finds the choices may first have to solve a brief.
        self.pinning.start(&self.cx.waker, move |_| {
            let pins = Pins::of(&shown.program, &shown.solution, goal, object);
            Pinning { pins, shown, rooms: Vec::new() }
        });
        self.cx.say("Pinning…");
        Ok(())
    }

    pub(super) fn search_pinned(&mut self, pinning: Pinning) -> Outcome {
        let Pinning { pins, shown, mut rooms } = pinning;
        if !Arc::ptr_eq(&shown.program, &self.cx.run().program) {
            return Err("The program has changed, so nothing was pinned".into());
        }
        let mut settings = self.cx.run().settings.clone();
        if pins.is_empty() {
            return Err("No choice of its own made this, so there is nothing to pin".into());
        }
        settings.pins = settings.pins.and(pins);
        rooms.extend(self.cx.session.pinned_rooms.iter().cloned());
        rooms.sort();
        rooms.dedup();
        let pinned = match &rooms[..] {
            [] => counted(settings.pins.len(), "choice"),
            [only] => only.clone(),
            _ => counted(rooms.len(), "room"),
        };
        let budget = self.cx.session.first_budget();
        self.cx.begin(Run::empty(shown.program.clone(), settings), Some(budget));
        self.cx.session.pinned_rooms = rooms;
        self.cx.marked = Some(shown);
        if self.cx.tab != Tab::Rooms {
            self.cx.go(Tab::Solutions);
        }
        self.cx.say(format!("Pinned {pinned}. 4 compares with the original, and u goes back"));
        Ok(())
    }
}
