//! The stack of Units, on top of a frame for the goal.

use gcad_core::debug::Event;
use serde_json::{Value, json};

use super::protocol::{Fields, Reply};
use super::session::{GOAL_FRAME, Session};

impl Session {
    /// Answers `stackTrace`.
    pub(super) fn stack_trace(&self, arguments: Fields<'_>) -> Reply {
        let first = arguments.count("startFrame")?.unwrap_or(0);
        let most = arguments.count("levels")?.filter(|&levels| levels > 0).unwrap_or(usize::MAX);
        let total = self.moment.stack.len() + 1;
        let ids = (GOAL_FRAME..GOAL_FRAME + total).rev().skip(first).take(most);
        let frames: Vec<Value> = ids.map(|id| self.frame(id)).collect();
        Ok(json!({"stackFrames": frames, "totalFrames": total}))
    }

    fn frame(&self, id: usize) -> Value {
        let moment = &self.moment;
        let level = id.checked_sub(GOAL_FRAME + 1);
        let (name, span) = match level.map(|level| &moment.stack[level]) {
            Some(unit) => (format!("{} ({})", unit.name, unit.progress), unit.span),
            None if moment.stack.is_empty() => ("goal".to_owned(), moment.span),
            None => ("goal".to_owned(), self.timeline.goal_span().unwrap_or(moment.span)),
        };
        let mut frame = self.places.located(span);
        frame["id"] = id.into();
        frame["name"] = name.into();
        // An editor then shows a failure inside a library at the user's own line.
        if let Event::Failure(fault) = &moment.event
            && level.is_some_and(|level| level > fault.own_level)
        {
            frame["presentationHint"] = "subtle".into();
        }
        frame
    }
}
