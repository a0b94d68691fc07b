//! The client's breakpoints, of all kinds, and the timeline's triggers that stand for them.
//!
//! They are kept as the client gave them, since they may come before the program is loaded and outlive an edit.

use gcad_core::browse::read_trigger;
use gcad_core::debug::{Breakpoint, Timeline, Trigger};
use serde_json::{Value, json};

use super::places::{Conventions, Places, SourceName};
use super::protocol::{Event, Fields, echoed};

/// The names of the exception filters.
const FAILURES: &str = "failure";
const DISCONFIRMATIONS: &str = "disconfirmation";

/// The breakpoints that one request replaces together.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Group {
    Lines(SourceName),
    Functions,
    Data,
    Filters,
}

#[derive(Clone)]
enum Site {
    /// From 1.
    Line(SourceName, usize),
    /// Anything that the explorer's debugger can break at.
    Typed(String),
    /// A [`data_id`].
    Data(String),
    /// An exception filter.
    Filter(String),
}

struct Entry {
    id: usize,
    group: Group,
    site: Site,
    condition: Option<String>,
    hit_count: Option<String>,
    trigger: Option<Trigger>,
    /// The protocol's `Breakpoint`, as the client last heard of it.
    report: Value,
}

pub(super) struct Breakpoints {
    entries: Vec<Entry>,
    last_id: usize,
    /// Those that were set at the console, of which the client knows nothing.
    typed: Vec<Trigger>,
    stops_at_failures: bool,
}

/// The protocol's `exceptionBreakpointFilters`.
pub(super) fn filters() -> Value {
    json!([
        {
            "filter": FAILURES,
            "label": "Failures",
            "description": "Stop where an execution fails. Without this, it backtracks by itself.",
            "default": true,
        },
        {
            "filter": DISCONFIRMATIONS,
            "label": "All disconfirmations",
            "description": "Stop also at those that \"at\" or the test of a G_REC takes as an answer.",
            "default": false,
            "supportsCondition": true,
            "conditionDescription": "A condition such as N > 7",
        },
    ])
}

/// Names a symbol of the Units of one name, or of any. No name can hold a line break.
pub(super) fn data_id(symbol: &str, unit: Option<&str>) -> String {
    unit.map_or(symbol.to_owned(), |unit| format!("{symbol}\n{unit}"))
}

impl Breakpoints {
    pub(super) fn new() -> Breakpoints {
        Breakpoints { entries: Vec::new(), last_id: 0, typed: Vec::new(), stops_at_failures: true }
    }

    /// Takes in `setBreakpoints`.
    pub(super) fn set_lines(
        &mut self,
        arguments: Fields<'_>,
        conventions: Conventions,
    ) -> Result<Group, String> {
        let source = SourceName::read(arguments.object("source")?, conventions)?;
        self.replace(Group::Lines(source.clone()), arguments, |fields| {
            Ok(Site::Line(source.clone(), conventions.own_line(fields.required_count("line")?)))
        })
    }

    /// Takes in `setFunctionBreakpoints`.
    pub(super) fn set_functions(&mut self, arguments: Fields<'_>) -> Result<Group, String> {
        let site = |fields: Fields<'_>| Ok(Site::Typed(fields.required_text("name")?.to_owned()));
        self.replace(Group::Functions, arguments, site)
    }

    /// Takes in `setDataBreakpoints`.
    pub(super) fn set_data(&mut self, arguments: Fields<'_>) -> Result<Group, String> {
        let site = |fields: Fields<'_>| Ok(Site::Data(fields.required_text("dataId")?.to_owned()));
        self.replace(Group::Data, arguments, site)
    }

    /// Takes in `setExceptionBreakpoints`.
    pub(super) fn set_filters(&mut self, arguments: Fields<'_>) -> Result<Group, String> {
        let mut wanted = Vec::new();
        for name in arguments.list("filters")? {
            wanted.push((name.as_str().ok_or("`filters` must be a list of strings")?, None));
        }
        for options in arguments.objects("filterOptions")? {
            wanted.push((options.required_text("filterId")?, options.text("condition")?));
        }
        self.stops_at_failures = wanted.iter().any(|&(name, _)| name == FAILURES);
        self.entries.retain(|entry| entry.group != Group::Filters);
        for (name, condition) in wanted {
            self.add(Group::Filters, Site::Filter(name.to_owned()), condition, None);
        }
        Ok(Group::Filters)
    }

    /// A malformed request changes nothing.
    fn replace(
        &mut self,
        group: Group,
        arguments: Fields<'_>,
        site: impl Fn(Fields<'_>) -> Result<Site, String>,
    ) -> Result<Group, String> {
        let mut wanted = Vec::new();
        for fields in arguments.objects("breakpoints")? {
            wanted.push((site(fields)?, fields.text("condition")?, fields.text("hitCondition")?));
        }
        self.entries.retain(|entry| entry.group != group);
        for (site, condition, hit_count) in wanted {
            self.add(group.clone(), site, condition, hit_count);
        }
        Ok(group)
    }

    fn add(&mut self, group: Group, site: Site, condition: Option<&str>, hit_count: Option<&str>) {
        self.last_id += 1;
        let id = self.last_id;
        self.entries.push(Entry {
            id,
            group,
            site,
            condition: condition.map(str::to_owned),
            hit_count: hit_count.map(str::to_owned),
            trigger: None,
            report: json!({
                "id": id,
                "verified": false,
                "reason": "pending",
                "message": "The program is not loaded yet",
            }),
        });
    }

    /// The body of the response to the request that set a group.
    pub(super) fn reports(&self, group: &Group) -> Value {
        let entries = self.entries.iter().filter(|entry| entry.group == *group);
        json!({"breakpoints": entries.map(|entry| &entry.report).collect::<Vec<_>>()})
    }

    /// Puts one group, or all, on the timeline. Returns the events that tell the client what has changed.
    pub(super) fn apply(
        &mut self,
        group: Option<&Group>,
        timeline: &mut Timeline,
        places: &Places,
    ) -> Vec<Event> {
        let is_due = |entry: &Entry| group.is_none_or(|group| entry.group == *group);
        let mut refusals = Vec::new();
        for entry in self.entries.iter_mut().filter(|entry| is_due(entry)) {
            let resolved = entry.resolve(timeline, places);
            refusals.push(resolved.as_ref().err().cloned());
            entry.trigger = resolved.unwrap_or_default();
        }
        self.arm(timeline);
        let mut events = Vec::new();
        for (entry, refusal) in self.entries.iter_mut().filter(|it| is_due(it)).zip(refusals) {
            let report = entry.report(refusal, timeline, places);
            if report != entry.report {
                let body = json!({"reason": "changed", "breakpoint": report});
                events.push(Event { name: "breakpoint", body });
                entry.report = report;
            }
        }
        events
    }

    /// Sets or clears a breakpoint from the console. Returns whether it is set now.
    pub(super) fn toggle_typed(&mut self, trigger: &Trigger, timeline: &mut Timeline) -> bool {
        let is_new = !self.typed.contains(trigger);
        self.typed.retain(|known| known != trigger);
        self.typed.extend(is_new.then(|| trigger.clone()));
        self.arm(timeline);
        is_new
    }

    fn arm(&self, timeline: &mut Timeline) {
        let known = self.entries.iter().filter_map(|entry| entry.trigger.as_ref());
        timeline.set_triggers(&known.chain(&self.typed).cloned().collect::<Vec<_>>());
    }

    pub(super) fn stops_at_failures(&self) -> bool {
        self.stops_at_failures
    }

    /// The id and the group of each of the client's breakpoints that stops at the timeline's step.
    pub(super) fn hit(&self, timeline: &Timeline) -> Vec<(usize, &Group)> {
        let stops =
            |entry: &&Entry| timeline.triggers_here().any(|it| entry.trigger.as_ref() == Some(it));
        self.entries.iter().filter(stops).map(|entry| (entry.id, &entry.group)).collect()
    }
}

impl Entry {
    /// `None` for the filter of failures, which needs no trigger: every execution stops at its end.
    fn resolve(&self, timeline: &Timeline, places: &Places) -> Result<Option<Trigger>, String> {
        let trigger = match &self.site {
            Site::Line(source, line) => {
                let file = places.file_named(source).ok_or(
                    "This file is not part of the program, or has changed since the run was made",
                )?;
                Breakpoint::on_line(timeline.program(), file, *line)?.into()
            }
            Site::Typed(text) => read_trigger(timeline, text, 0, usize::MAX)?,
            Site::Data(id) => match id.split_once('\n') {
                Some((symbol, unit)) => timeline.change_of(symbol, Some(unit))?,
                None => timeline.change_of(id, None)?,
            },
            Site::Filter(name) if name == FAILURES => return Ok(None),
            Site::Filter(name) if name == DISCONFIRMATIONS => Breakpoint::Disconfirmation.into(),
            Site::Filter(name) => return Err(format!("There is no filter {}", echoed(name))),
        };
        timeline.narrowed(trigger, self.condition.as_deref(), self.hit_count.as_deref()).map(Some)
    }

    fn report(&self, refusal: Option<String>, timeline: &Timeline, places: &Places) -> Value {
        let mut report = json!({"id": self.id, "verified": refusal.is_none()});
        if let Some(refusal) = refusal {
            report["reason"] = "failed".into();
            report["message"] = refusal.into();
        }
        let Some(trigger) = &self.trigger else { return report };
        if let Some((file, line)) = trigger.breakpoint().and_then(|it| it.line(timeline.program()))
        {
            report["source"] = places.source(file);
            report["line"] = places.conventions.client_line(line).into();
        }
        if let Some(problem) = timeline.problem_of(trigger) {
            report["message"] = format!("This execution never stops here: {problem}").into();
        }
        report
    }
}
