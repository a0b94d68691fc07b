//! The life of a debug session, and which request is answered where and when.
//!
//! After `initialize` a client may send `launch`, its breakpoints and `configurationDone` in any order. The execution
//! starts once both the first and the last have come.

use std::sync::atomic::AtomicBool;
use std::thread::JoinHandle;

use gcad_core::debug::{Motion, Way};
use serde_json::{Value, json};

use super::breakpoints::{self, Breakpoints, Group};
use super::launch::Launch;
use super::places::Conventions;
use super::protocol::{Event, Fields, Reply, Request, THREAD, echoed};
use super::session::{Phase, Session};
use super::wire::Output;

pub(super) struct Adapter {
    output: Output,
    /// `None` before `initialize`.
    conventions: Option<Conventions>,
    /// Those that come before there is a session, which then takes them over.
    early_breakpoints: Breakpoints,
    /// A launch that waits for its search, with the request that is still to be answered.
    launch: Option<(Request, Launch)>,
    session: Option<Session>,
    is_configured: bool,
    is_disconnected: bool,
    /// These follow the response to the current request.
    events: Vec<Event>,
    /// The thread that draws the latest map.
    drawing: Option<JoinHandle<()>>,
}

/// The body of a response. `None` if the response is sent later.
type Handled = Result<Option<Value>, String>;

impl Adapter {
    pub(super) fn new(output: Output) -> Adapter {
        Adapter {
            output,
            conventions: None,
            early_breakpoints: Breakpoints::new(),
            launch: None,
            session: None,
            is_configured: false,
            is_disconnected: false,
            events: Vec::new(),
            drawing: None,
        }
    }

    pub(super) fn is_disconnected(&self) -> bool {
        self.is_disconnected
    }

    pub(super) fn has_work(&self) -> bool {
        self.launch.is_some() || self.session.as_ref().is_some_and(Session::is_running)
    }

    /// Does a slice of the search or of the backtracking that is under way.
    pub(super) fn work(&mut self, interrupt: &AtomicBool) {
        if self.launch.as_mut().is_some_and(|(_, launch)| launch.advance()) {
            self.finish_launch();
        } else if let Some(session) = &mut self.session {
            session.work(interrupt);
        }
        self.send_events();
    }

    pub(super) fn receive(&mut self, message: Value) {
        match Request::read(message) {
            Some(request) => {
                if let Some(reply) = self.handle(&request).transpose() {
                    self.output.respond(&request, reply);
                }
            }
            None => self.events.push(Event::note("gcad dap ignored a message that is no request")),
        }
        self.send_events();
    }

    fn send_events(&mut self) {
        if let Some(session) = &mut self.session {
            if self.is_configured && session.phase == Phase::Configuring {
                session.begin();
            }
            self.events.append(&mut session.events);
        }
        self.events.drain(..).for_each(|event| self.output.announce(event));
    }

    fn handle(&mut self, request: &Request) -> Handled {
        let arguments = request.arguments()?;
        let body = match (request.command.as_str(), self.conventions) {
            ("disconnect", _) => {
                self.abandon();
                self.is_disconnected = true;
                Value::Null
            }
            ("initialize", None) => {
                self.conventions = Some(Conventions::read(arguments)?);
                self.events.push(Event::bare("initialized"));
                capabilities()
            }
            ("initialize", Some(_)) => return Err("`initialize` may come only once".to_owned()),
            (_, None) => return Err("The first request must be `initialize`".to_owned()),
            ("launch", Some(conventions)) => return self.start_launch(request, conventions),
            ("gcad/map", Some(_)) => return self.start_drawing(request),
            (command, Some(conventions)) => self.configure(command, arguments, conventions)?,
        };
        Ok(Some(body))
    }

    /// Answers the requests that need no stopped execution, and passes the others on.
    fn configure(
        &mut self,
        command: &str,
        arguments: Fields<'_>,
        conventions: Conventions,
    ) -> Reply {
        match command {
            "attach" => return Err("There is nothing to attach to: use `launch`".to_owned()),
            "threads" => return Ok(json!({"threads": [{"id": THREAD, "name": "execution"}]})),
            "setBreakpoints" => return self.set(|all| all.set_lines(arguments, conventions)),
            "setFunctionBreakpoints" => return self.set(|all| all.set_functions(arguments)),
            "setDataBreakpoints" => return self.set(|all| all.set_data(arguments)),
            "setExceptionBreakpoints" => return self.set(|all| all.set_filters(arguments)),
            "source" => return self.session()?.places.text(arguments),
            "configurationDone" => self.is_configured = true,
            "pause" => {
                self.finish_launch();
                self.session()?.pause();
            }
            "terminate" => {
                self.abandon();
                self.events.push(Event::bare("terminated"));
            }
            _ => {
                let answer = answer_to(command)
                    .ok_or_else(|| format!("There is no request {}", echoed(command)))?;
                return answer(self.stopped_session(arguments)?, arguments);
            }
        }
        Ok(Value::Null)
    }

    fn session(&mut self) -> Result<&mut Session, String> {
        self.session.as_mut().ok_or_else(|| "No program has been launched".to_owned())
    }

    fn stopped_session(&mut self, arguments: Fields<'_>) -> Result<&mut Session, String> {
        if arguments.count("threadId")?.is_some_and(|id| id as u64 != THREAD) {
            return Err(format!("The only thread is {THREAD}"));
        }
        let session = self.session()?;
        match session.phase {
            Phase::Stopped => Ok(session),
            Phase::Configuring => Err("The execution waits for `configurationDone`".to_owned()),
            Phase::Retrying | Phase::Seeking(..) => Err("The execution is running".to_owned()),
            Phase::Ended => Err("The execution has ended".to_owned()),
        }
    }

    /// Replaces one group of breakpoints, and reports on it.
    fn set(&mut self, replace: impl FnOnce(&mut Breakpoints) -> Result<Group, String>) -> Reply {
        let Some(Session { breakpoints, timeline, places, options, .. }) = &mut self.session else {
            let group = replace(&mut self.early_breakpoints)?;
            return Ok(self.early_breakpoints.reports(&group));
        };
        let group = replace(breakpoints)?;
        if !options.only_runs {
            // The response says all that the events would.
            breakpoints.apply(Some(&group), timeline, places);
        }
        Ok(breakpoints.reports(&group))
    }

    fn start_launch(&mut self, request: &Request, conventions: Conventions) -> Handled {
        if self.launch.is_some() || self.session.is_some() {
            return Err("A program has been launched already".to_owned());
        }
        let launch = Launch::read(request.arguments()?, conventions)?;
        let needs_search = launch.needs_search();
        self.launch = Some((request.clone(), launch));
        if needs_search {
            self.events
                .push(Event::note("Searching the program. Pause to take what it has found."));
        } else {
            self.finish_launch();
        }
        Ok(None)
    }

    fn finish_launch(&mut self) {
        let Some((request, launch)) = self.launch.take() else { return };
        let reply = launch.finish().map(|launched| {
            let breakpoints = std::mem::replace(&mut self.early_breakpoints, Breakpoints::new());
            self.session = Some(Session::new(launched, breakpoints));
            Value::Null
        });
        self.output.respond(&request, reply);
    }

    /// Ends whatever is under way, and leaves no request without its response.
    fn abandon(&mut self) {
        if let Some((request, _)) = self.launch.take() {
            self.output.respond(&request, Err("cancelled".to_owned()));
        }
        self.session.iter_mut().for_each(|session| session.phase = Phase::Ended);
        self.finish_drawing();
    }

    /// A large design takes long to draw, and the next step must not wait for that.
    fn start_drawing(&mut self, request: &Request) -> Handled {
        let arguments = request.arguments()?;
        let map = self.stopped_session(arguments)?.map(arguments)?;
        self.finish_drawing();
        let output = self.output.clone();
        let request = request.clone();
        let draw = move || output.respond(&request, Ok(map.drawn()));
        let thread = std::thread::Builder::new().spawn(draw);
        self.drawing = Some(thread.map_err(|error| format!("Cannot draw the map: {error}"))?);
        Ok(None)
    }

    fn finish_drawing(&mut self) {
        let _ = self.drawing.take().map(JoinHandle::join);
    }
}

/// How to answer a request that needs a stopped execution.
fn answer_to(command: &str) -> Option<fn(&mut Session, Fields<'_>) -> Reply> {
    Some(match command {
        "continue" => |it, _| it.resume(),
        "reverseContinue" => |it, fields| it.step(Motion::Continue, Way::Backwards, fields),
        "next" => |it, fields| it.step(Motion::Over, Way::Forwards, fields),
        "stepBack" => |it, fields| it.step(Motion::Over, Way::Backwards, fields),
        "stepOut" => |it, fields| it.step(Motion::Out, Way::Forwards, fields),
        "stepIn" => |it, fields| match fields.count("targetId")? {
            Some(id) => it.step_into_target(id),
            None => it.step(Motion::Into, Way::Forwards, fields),
        },
        "stepInTargets" => Session::step_in_targets,
        "restartFrame" => Session::restart_frame,
        "stackTrace" => |it, fields| it.stack_trace(fields),
        "scopes" => Session::scopes,
        "variables" => Session::variables,
        "evaluate" => Session::evaluate,
        "completions" => |it, fields| it.completions(fields),
        "exceptionInfo" => |it, _| it.exception_info(),
        "dataBreakpointInfo" => |it, fields| it.data_breakpoint_info(fields),
        "gcad/options" => |it, _| it.list_options(),
        "gcad/graph" => Session::graph,
        "gcad/take" => Session::take_option,
        _ => return None,
    })
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsStepBack": true,
        "supportsSteppingGranularity": true,
        "supportsStepInTargetsRequest": true,
        "supportsRestartFrame": true,
        "supportsConditionalBreakpoints": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsFunctionBreakpoints": true,
        "supportsDataBreakpoints": true,
        "supportsEvaluateForHovers": true,
        "supportsCompletionsRequest": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsExceptionInfoRequest": true,
        "supportsExceptionFilterOptions": true,
        "supportsTerminateRequest": true,
        "exceptionBreakpointFilters": breakpoints::filters(),
    })
}
