//! `evaluate` for watches, hovers and the console, and the console's commands, which start with a colon.

use gcad_core::browse::{for_console, read_trigger};
use gcad_core::debug::{Motion, Stop, Wanted, Way};
use gcad_core::program::BUILTINS;
use gcad_core::text::grouped;
use serde_json::{Value, json};

use super::choices::{MOST_OPTIONS, Selection};
use super::launch;
use super::protocol::{Event, Fields, Reply, THREAD, echoed};
use super::session::{Phase, Session};

/// Each command as it is typed, with what it does.
const COMMANDS: [(&str, &str); 8] = [
    (":options", "list the options of the choice that comes next, or else of the latest"),
    (
        ":take N",
        "take one of them: by its value if they are numbers, and otherwise by its position",
    ),
    (":next WHAT", "go to the next choice, or backtrack to the next solution or failure"),
    (":previous WHAT", "the same, backwards"),
    (":go STEP", "jump to a step, or to a share such as 50%"),
    (":break WHERE", "set or clear a breakpoint: `when N > 7`, `N changes`, `ROOM hit 3`"),
    (":reload", "read the changed sources, and go on with the same decisions"),
    (":help", "this list. Any other line is evaluated, such as `N + 1 > 7` or `USE has BED`"),
];

impl Session {
    /// Answers `evaluate`.
    pub(super) fn evaluate(&mut self, arguments: Fields<'_>) -> Reply {
        let text = arguments.required_text("expression")?.trim();
        let level = self.level(arguments)?.unwrap_or(0);
        // A watch or a hover is evaluated unasked, so it must never move the execution.
        let is_typed = arguments.text("context")?.is_none_or(|context| context == "repl");
        if let Some(command) = text.strip_prefix(':').filter(|_| is_typed) {
            return Ok(json!({"result": self.obey(command, level)?, "variablesReference": 0}));
        }
        let expression = for_console(&self.timeline, text, level)?;
        let answer = self.timeline.evaluate(&expression, level)?;
        let Some(variable) = answer.variable else {
            return Ok(json!({"result": answer.text, "variablesReference": 0}));
        };
        let is_word = !expression.contains(char::is_whitespace);
        let mut body = self.expandable(&variable, is_word.then_some(expression));
        body["result"] = match variable.kind {
            "Query" => format!("{}: {}", variable.text, answer.text).into(),
            _ => variable.text.into(),
        };
        Ok(body)
    }

    /// Answers `completions`. The client keeps those that match the word at its cursor.
    pub(super) fn completions(&self, arguments: Fields<'_>) -> Reply {
        let target = |label: &str, kind: &str| json!({"label": label, "type": kind});
        let text = arguments.text("text")?.unwrap_or_default().trim_start();
        let targets: Vec<Value> = if text.starts_with(':') && !text.contains(' ') {
            let words = COMMANDS.iter().filter_map(|(usage, _)| usage[1..].split(' ').next());
            words.map(|word| target(word, "keyword")).collect()
        } else {
            let symbols = self.timeline.symbols(self.level(arguments)?.unwrap_or(0));
            let symbols = symbols.iter().map(|symbol| target(&symbol.name, "variable"));
            symbols.chain(BUILTINS.iter().map(|builtin| target(builtin.name, "function"))).collect()
        };
        Ok(json!({"targets": targets}))
    }

    fn obey(&mut self, command: &str, level: usize) -> Result<String, String> {
        let (word, rest) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
        match (word, rest.trim()) {
            ("help", _) => {
                Ok(COMMANDS.map(|(usage, help)| format!("{usage:<16}{help}")).join("\n"))
            }
            ("options", _) => self.describe_options(),
            ("take", value) => {
                let value = value.parse().map_err(|_| "Expected a number, as in `:take 2`")?;
                self.take(Selection::Typed(value))
            }
            ("next", what) => self.seek(what, Way::Forwards),
            ("previous", what) => self.seek(what, Way::Backwards),
            ("go", step) => {
                self.timeline.go_to(self.timeline.read_step(step)?);
                self.stop("goto");
                Ok(self.moment.headline())
            }
            ("break", place) => self.toggle_breakpoint(place, level),
            ("reload", _) => self.reload(),
            _ => Err(format!("There is no command {}; `:help` lists them", echoed(word))),
        }
    }

    fn describe_options(&mut self) -> Result<String, String> {
        let (step, question) = self.nearest_choice()?;
        let mut text = format!("{}, at step {}", question.title, grouped(step as f64));
        for (offer, position) in question.offers.iter().zip(1_usize..).take(MOST_OPTIONS) {
            // Numbers are taken by their values, and positions beside them would only mislead.
            let position = if question.is_numeric { String::new() } else { format!("{position}:") };
            text += &format!("\n{position:>4} {}", offer.describe());
        }
        Ok(text)
    }

    fn seek(&mut self, what: &str, way: Way) -> Result<String, String> {
        let wanted = match what {
            "solution" => Wanted::Solution,
            "failure" => Wanted::Failure,
            "choice" => return self.go_to_choice(way),
            _ => return Err("Expected `choice`, `solution` or `failure`".to_owned()),
        };
        self.phase = Phase::Seeking(wanted, way);
        let body = json!({"threadId": THREAD, "allThreadsContinued": true});
        self.events.push(Event { name: "continued", body });
        Ok(format!("Looking for a {what}"))
    }

    fn go_to_choice(&mut self, way: Way) -> Result<String, String> {
        let home = self.timeline.step();
        if self.timeline.go(Motion::Choice, way) == Stop::Edge {
            self.timeline.go_to(home);
            return Err("There is no other choice in that direction".to_owned());
        }
        self.stop("step");
        Ok(self.moment.headline())
    }

    fn toggle_breakpoint(&mut self, place: &str, level: usize) -> Result<String, String> {
        let file = self.moment.stack.get(level).map_or(self.moment.span, |unit| unit.span).file;
        let trigger = read_trigger(&self.timeline, place, file, level)?;
        let is_set = self.breakpoints.toggle_typed(&trigger, &mut self.timeline);
        Ok(self.timeline.describe_toggle(&trigger, is_set))
    }

    fn reload(&mut self) -> Result<String, String> {
        let path = self.places.path(0).ok_or("The run's main file is not here to be read again")?;
        let overrides = self.timeline.program().overrides();
        let (program, places) = launch::load(path, &overrides, self.places.conventions, true)?;
        let resumed = self.timeline.resume(program);
        self.places = places;
        let changes = self.breakpoints.apply(None, &mut self.timeline, &self.places);
        self.events.extend(changes);
        self.stop("restart");
        Ok(resumed.describe())
    }
}
