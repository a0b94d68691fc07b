//! The 3D view: the selected solution as a building that turns.

mod paint;

use std::time::Duration;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::solid::{self, Cut, Scene, View};
use gcad_core::source::Span;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::ZOOM;
use crate::explorer::context::Context;
use crate::explorer::job::Job;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::shown::{Shown, ShownGoal};
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{WHEEL_ZOOM, footer, message, pane, plain, span};

/// How far above its floor a storey is cut open.
const CUT_METRES: f64 = 1.2;
const SPIN_FRAME: Duration = Duration::from_millis(80);
/// In degrees: how far the building turns in a frame of spinning, for a key, and for each column of a drag.
const SPIN_STEP: f64 = -2.5;
const TURN_STEP: f64 = 15.0;
const TILT_STEP: f64 = 10.0;
const DRAG_STEP: f64 = 2.0;
/// How far a key pans, in half widths of the picture.
const PAN_STEP: f64 = 0.3;
/// From half the size that fits, to where a door fills the screen of a large building.
const LEAST_ZOOM: f64 = 0.5;
const MOST_ZOOM: f64 = 60.0;

#[derive(Default)]
pub(in crate::explorer) struct View3d {
    /// The solution and the goal that were last sent to be built.
    wanted: Option<ShownGoal>,
    job: Job<Result<Building, Problem>>,
    built: Option<Result<Building, Problem>>,
    camera: Camera,
    /// How many storeys are cut open or away, from the top.
    cuts: usize,
    prefers_lines: bool,
    is_spinning: bool,
    /// Where the picture was last drawn.
    area: Rect,
    dragged_from: Option<Position>,
}

struct Building {
    scene: Scene,
    /// From the top.
    cuts: Vec<StoreyCut>,
}

struct StoreyCut {
    height: f64,
    caption: String,
}

struct Problem {
    text: String,
    place: Option<Span>,
}

struct Camera {
    bearing: f64,
    tilt: f64,
    zoom: f64,
    pan: (f64, f64),
}

impl Default for Camera {
    fn default() -> Camera {
        // From a little east of south, so that the view is much like the plan and still shows two sides.
        Camera { bearing: 165.0, tilt: 50.0, zoom: 1.0, pan: (0.0, 0.0) }
    }
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Turn(f64),
    Tilt(f64),
    Zoom(f64),
    Pan(f64, f64),
    Reset,
    Cut,
    Lines,
    Spin,
}

impl Screen for View3d {
    type Action = Action;
    const TAB: Tab = Tab::View3d;
    const KEYS: &'static [Binding<Action>] = &[
        bind("h left", "turn-left", Action::Turn(-TURN_STEP), "Turn the building to the left")
            .hint("turn"),
        bind("l right", "turn-right", Action::Turn(TURN_STEP), "Turn the building to the right")
            .hint("turn"),
        bind("j down", "tilt-down", Action::Tilt(-TILT_STEP), "Look from lower down").hint("tilt"),
        bind("k up", "tilt-up", Action::Tilt(TILT_STEP), "Look from higher up").hint("tilt"),
        bind("+ =", "zoom-in", Action::Zoom(ZOOM), "Zoom in").hint("zoom"),
        bind("-", "zoom-out", Action::Zoom(1.0 / ZOOM), "Zoom out").hint("zoom"),
        bind("c", "cut", Action::Cut, "Cut the next storey open, from the top down").hint("cut"),
        bind("w", "lines", Action::Lines, "Switch between shading and lines").hint("lines"),
        bind("t", "spin", Action::Spin, "Start or stop turning").hint("spin"),
        bind("0", "fit", Action::Reset, "Go back to the first view").hint("fit"),
        bind("H shift-left", "pan-left", Action::Pan(1.0, 0.0), "Pan left"),
        bind("L shift-right", "pan-right", Action::Pan(-1.0, 0.0), "Pan right"),
        bind("J shift-down", "pan-down", Action::Pan(0.0, 1.0), "Pan down"),
        bind("K shift-up", "pan-up", Action::Pan(0.0, -1.0), "Pan up"),
    ];

    fn act(&mut self, action: Action, _text: &str, _cx: &mut Context) -> Outcome {
        match action {
            Action::Turn(degrees) => self.camera.orbit(degrees, 0.0),
            Action::Tilt(degrees) => self.camera.orbit(0.0, degrees),
            Action::Zoom(factor) => self.camera.magnify(factor),
            Action::Pan(right, up) => {
                let step =
                    |from: f64, by: f64| (from + by * PAN_STEP / self.camera.zoom).clamp(-1.0, 1.0);
                let (x, y) = self.camera.pan;
                self.camera.pan = (step(x, right), step(y, up));
            }
            Action::Reset => {
                self.camera = Camera::default();
                self.is_spinning = false;
            }
            Action::Cut => {
                self.cuts = (self.cuts + 1)
                    % (self.building().map_or(0, |building| building.cuts.len()) + 1)
            }
            Action::Lines => self.prefers_lines = !self.prefers_lines,
            Action::Spin => self.is_spinning = !self.is_spinning,
        }
        Ok(())
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        !matches!(action, Action::Lines) || paint::can_shade(cx.theme)
    }

    fn update(&mut self, cx: &mut Context) {
        let Some(current) = cx.selected_goal() else {
            self.job.cancel();
            self.wanted = None;
            self.built = None;
            return;
        };
        if self.wanted.as_ref() != Some(&current) {
            self.wanted = Some(current.clone());
            self.job.start(&cx.waker, move |_| build(&current.shown, current.goal));
        }
        // The last building stays until the next is ready, so that stepping through solutions does not flicker.
        self.built = self.job.take().or(self.built.take());
        if self.is_spinning && self.building().is_some() {
            self.camera.orbit(SPIN_STEP, 0.0);
            cx.wake_in(SPIN_FRAME);
        }
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let rank = cx.selected().and_then(|shown| cx.rank(&shown.solution));
        let title = rank.map_or("3D".into(), |rank| {
            format!("Solution {rank} of {} in 3D", cx.run().solutions.len())
        });
        self.area = pane(buffer, area, &title, cx.theme);
        let building = match &self.built {
            Some(Ok(building)) => building,
            Some(Err(problem)) => {
                let advice = problem.place.map(|_| plain("Press e to edit it.").into());
                let lines =
                    [span(&problem.text, cx.theme.ink(Tone::Bad)).into()].into_iter().chain(advice);
                return message(buffer, self.area, lines.collect());
            }
            None => {
                let text = if self.wanted.is_some() {
                    "Building…"
                } else {
                    "There is no solution to show yet."
                };
                return message(buffer, self.area, vec![plain(text).into()]);
            }
        };
        let Camera { bearing, tilt, zoom, pan } = self.camera;
        let cut = self.cuts.checked_sub(1).and_then(|index| building.cuts.get(index));
        let mut view = View::new(bearing, tilt);
        view.cuts.extend(cut.map(|cut| Cut::Above(cut.height)));
        let render = |size| building.scene.render(&view, zoom, pan, size);
        paint::paint(buffer, self.area, cx.theme, self.prefers_lines, render);
        let cut = cut.map_or("", |cut| &cut.caption);
        let caption = format!("from {bearing:.0}°, {tilt:.0}° up{cut}");
        footer(buffer, area, Line::from(span(caption, cx.theme.dim())));
    }

    fn mouse(&mut self, event: MouseEvent, _cx: &mut Context) -> bool {
        let at = Position::new(event.column, event.row);
        match (event.kind, self.dragged_from) {
            (MouseEventKind::Drag(MouseButton::Left), Some(from)) => {
                self.camera.orbit(
                    DRAG_STEP * (f64::from(at.x) - f64::from(from.x)),
                    // A row is as high as two columns are wide.
                    2.0 * DRAG_STEP * (f64::from(at.y) - f64::from(from.y)),
                );
                self.dragged_from = Some(at);
            }
            (MouseEventKind::Up(_), _) => self.dragged_from = None,
            _ if !self.area.contains(at) => return false,
            (MouseEventKind::Down(MouseButton::Left), _) => self.dragged_from = Some(at),
            (MouseEventKind::ScrollUp, _) => self.camera.magnify(WHEEL_ZOOM),
            (MouseEventKind::ScrollDown, _) => self.camera.magnify(1.0 / WHEEL_ZOOM),
            _ => return false,
        }
        true
    }

    fn place(&self, _cx: &Context) -> Option<Span> {
        self.built.as_ref()?.as_ref().err()?.place
    }

    fn export_format(&self) -> &'static str {
        "glb"
    }
}

impl View3d {
    fn building(&self) -> Option<&Building> {
        self.built.as_ref()?.as_ref().ok()
    }
}

impl Camera {
    fn orbit(&mut self, round: f64, up: f64) {
        self.bearing = (self.bearing + round).rem_euclid(360.0);
        self.tilt = (self.tilt + up).clamp(0.0, 90.0);
    }

    fn magnify(&mut self, factor: f64) {
        self.zoom = (self.zoom * factor).clamp(LEAST_ZOOM, MOST_ZOOM);
    }
}

fn build(shown: &Shown, goal: usize) -> Result<Building, Problem> {
    let drawing = shown.drawing(goal);
    let model = solid::Model::building(&shown.program, drawing).map_err(|error| Problem {
        text: error.located(&shown.program),
        place: if let solid::Error::Program(fault) = error { Some(fault.span) } else { None },
    })?;
    if model.extent().is_none() {
        return Err(Problem { text: "This design has nothing to build.".into(), place: None });
    }
    let cuts = drawing.storeys.iter().zip(&model.levels).rev().map(|(storey, level)| {
        let height = (CUT_METRES / drawing.metres_per_unit).min(storey.height / 2.0);
        let name = if model.levels.len() > 1 { format!("{} ", level.name) } else { String::new() };
        let caption = format!(", {name}cut at {}", drawing.length_text(height));
        StoreyCut { height: storey.level + height, caption }
    });
    Ok(Building { cuts: cuts.collect(), scene: Scene::new(&model) })
}
