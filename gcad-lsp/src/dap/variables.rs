//! Scopes, and the tree of variables under each.

use gcad_core::debug::{Event, Question, Variable};
use gcad_core::text::{counted, grouped};
use serde_json::{Value, json};

use super::breakpoints::data_id;
use super::protocol::{Fields, Reply};
use super::session::{Container, Session};

/// The rows of one response. A client that wants more of a list asks for them by pages.
const MOST_ROWS: usize = 10_000;

impl Session {
    /// Answers `scopes`.
    pub(super) fn scopes(&mut self, arguments: Fields<'_>) -> Reply {
        let level = self.level(arguments)?;
        let depth = self.moment.stack.len();
        let mut scopes = Vec::new();
        match level {
            Some(level) => scopes.push(("Symbols", Container::Symbols(level))),
            None if depth == 0 && self.timeline.step() > 0 => {
                scopes.push(("Outputs of the latest goal", Container::Symbols(0)));
            }
            None => {}
        }
        scopes.push(("This step", Container::Step));
        if !self.timeline.constants().is_empty() {
            scopes.push(("Constants", Container::Constants));
        }
        let scope = |(name, container): (&str, Container)| {
            let mut scope = json!({"name": name, "expensive": false});
            if matches!(container, Container::Symbols(_)) {
                scope["presentationHint"] = "locals".into();
            }
            scope["variablesReference"] = self.references.add(container).into();
            scope
        };
        Ok(json!({"scopes": scopes.into_iter().map(scope).collect::<Vec<_>>()}))
    }

    /// Answers `variables`.
    pub(super) fn variables(&mut self, arguments: Fields<'_>) -> Reply {
        let container = self.references.get(arguments.required_count("variablesReference")?)?;
        let first = arguments.count("start")?.unwrap_or(0);
        let count =
            arguments.count("count")?.filter(|&it| it > 0).unwrap_or(MOST_ROWS).min(MOST_ROWS);
        let is_list = matches!(container, Container::List(..));
        if arguments.text("filter")? == Some(if is_list { "named" } else { "indexed" }) {
            return Ok(json!({"variables": []}));
        }
        let page = |rows: Vec<Value>| rows.into_iter().skip(first).take(count).collect();
        let by_name = |variable: &Variable| Some(variable.name.clone());
        let rows: Vec<Value> = match container {
            Container::List(list, expression) => {
                let elements = self.timeline.elements(list, first, count);
                self.rows(elements, |it| {
                    expression.as_ref().map(|list| list.clone() + &it.selector)
                })
            }
            Container::Symbols(level) => page(self.rows(self.timeline.variables(level), by_name)),
            Container::Constants => {
                let constants = self.timeline.constants();
                page(self.rows(constants, by_name))
            }
            Container::Step => page(self.step_rows()),
            Container::Options => {
                let options = self.moment.event.question().into_iter().flat_map(option_rows);
                options.skip(first).take(count).collect()
            }
        };
        Ok(json!({"variables": rows}))
    }

    /// Answers `dataBreakpointInfo`.
    pub(super) fn data_breakpoint_info(&self, arguments: Fields<'_>) -> Reply {
        let name = arguments.required_text("name")?;
        let refusal = |reason: &str| Ok(json!({"dataId": null, "description": reason}));
        let container = arguments.count("variablesReference")?.filter(|&reference| reference > 0);
        let unit = match container.map(|it| self.references.get(it)).transpose()? {
            Some(Container::Symbols(level)) => {
                self.moment.stack.get(level).map(|it| it.name.as_str())
            }
            None => None,
            Some(
                Container::Constants | Container::Step | Container::Options | Container::List(..),
            ) => {
                return refusal("Only a symbol can change");
            }
        };
        match self.timeline.change_of(name, unit) {
            Err(error) => refusal(&error),
            Ok(_) => Ok(json!({
                "dataId": data_id(name, unit),
                "description": unit.map_or(name.to_owned(), |unit| format!("{name} in {unit}")),
                "accessTypes": ["write"],
                "canPersist": true,
            })),
        }
    }

    /// The fields that a variable and the result of `evaluate` share. `expression` gives the value again.
    pub(super) fn expandable(&mut self, variable: &Variable, expression: Option<String>) -> Value {
        let mut fields = json!({"type": variable.kind, "variablesReference": 0});
        if variable.count > 0 {
            let container = Container::List(variable.handle, expression);
            fields["variablesReference"] = self.references.add(container).into();
            fields["indexedVariables"] = variable.count.into();
        }
        fields
    }

    fn rows(
        &mut self,
        variables: Vec<Variable>,
        expression_of: impl Fn(&Variable) -> Option<String>,
    ) -> Vec<Value> {
        let row = |variable: Variable| {
            let expression = expression_of(&variable);
            let mut row = self.expandable(&variable, expression.clone());
            row["name"] = variable.name.into();
            row["value"] = variable.text.into();
            expression.into_iter().for_each(|expression| row["evaluateName"] = expression.into());
            row
        };
        variables.into_iter().map(row).collect()
    }

    /// Where the timeline stands, and what happens there.
    fn step_rows(&mut self) -> Vec<Value> {
        let step = grouped(self.timeline.step() as f64);
        let last = grouped(self.timeline.last_step() as f64);
        let mut rows = vec![plain_row("step", &format!("{step} of {last}"))];
        rows.extend(self.moment.forgiven.iter().map(|reason| plain_row("before", reason)));
        let label = match &self.moment.event {
            Event::Goal(_) | Event::Call(..) | Event::Leave(_) => "next",
            Event::Choice(_) => "choice",
            Event::Solution(_) | Event::Failure(_) | Event::TooLong(_) => "end",
        };
        rows.push(plain_row(label, &self.moment.headline()));
        if let Event::Failure(fault) = &self.moment.event {
            rows.push(plain_row("reason", &fault.reason));
        }
        if let Some(count) = self.moment.event.question().map(|question| question.offers.len()) {
            let mut row = plain_row("options", &counted(count, "option"));
            row["variablesReference"] = self.references.add(Container::Options).into();
            rows.push(row);
        }
        if matches!(self.moment.event, Event::Call(..)) {
            rows.extend(self.rows(self.timeline.inputs(), |_| None));
        }
        rows
    }
}

fn option_rows(question: &Question) -> impl Iterator<Item = Value> {
    let offers = question.offers.iter().zip(1_usize..);
    offers.map(|(offer, number)| plain_row(&number.to_string(), &offer.describe()))
}

fn plain_row(name: &str, value: &str) -> Value {
    json!({"name": name, "value": value, "variablesReference": 0})
}
