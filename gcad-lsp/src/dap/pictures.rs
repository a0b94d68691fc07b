//! The pictures of the current step, which an editor asks for with requests that are this adapter's own.

use gcad_core::debug::{Event, Scene};
use gcad_core::graph::step_svg;
use serde_json::{Value, json};

use super::choices::options;
use super::protocol::{Fields, Reply};
use super::session::Session;

/// The answer to `gcad/map`, but for the drawing, which is slow for a large design and needs no session.
pub(super) struct Map {
    scene: Scene,
    body: Value,
}

impl Map {
    pub(super) fn drawn(mut self) -> Value {
        self.body["svg"] = self.scene.svg().into();
        self.body
    }
}

impl Session {
    /// Answers `gcad/graph`. A cell's `data-file` counts into `sources`.
    pub(super) fn graph(&mut self, arguments: Fields<'_>) -> Reply {
        // The goal's frame has no graph of its own, so it shows that of its Unit.
        let level = self.level(arguments)?.unwrap_or(0);
        let picture = step_svg(&mut self.timeline, Some(level));
        let sources: Vec<Value> = self.places.files().map(|it| self.places.source(it)).collect();
        let (title, svg) = picture.map(|picture| (picture.title, picture.svg)).unzip();
        Ok(json!({"title": title, "svg": svg, "sources": sources}))
    }

    /// Takes in `gcad/map`. Its `option`, from 1, is the candidate to show in place of the preferred one.
    pub(super) fn map(&mut self, arguments: Fields<'_>) -> Result<Map, String> {
        let question = self.moment.event.question();
        let wanted = arguments.count("option")?.and_then(|number| number.checked_sub(1));
        let selected = wanted.or(question.map(|question| question.preferred));
        let offer = question.zip(selected).and_then(|(question, index)| question.offers.get(index));
        let fact = |label: &str, text: &str| json!({"label": label, "text": text});
        let mut facts = Vec::new();
        match (offer.and_then(|offer| offer.refusal.as_ref()), &self.moment.event) {
            (Some(refusal), _) => {
                facts
                    .push(fact("Refused", &format!("{}: {}", refusal.size(), refusal.shortfall())));
                facts.extend(refusal.facts().iter().map(|it| fact(it.label, &it.text)));
            }
            (None, Event::Failure(fault)) => facts.push(fact("Reason", &fault.reason)),
            (None, _) => {}
        }
        let body = json!({
            "step": self.timeline.step(),
            "lastStep": self.timeline.last_step(),
            "title": self.moment.headline(),
            "hasFailed": matches!(self.moment.event, Event::Failure(_)),
            "facts": facts,
            "options": question.map(options).unwrap_or_default(),
            "selected": selected.filter(|_| offer.is_some()).map(|index| index + 1),
        });
        Ok(Map { scene: self.timeline.scene(selected), body })
    }
}
