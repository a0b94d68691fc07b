//! The flags of `gcad export` that choose a model and a view of it.

use gcad_core::export::Format;
use gcad_core::program::Program;
use gcad_core::solid::{Cut, Projection, Setting, Solids, View};
use gcad_core::text::{printable, shortened};

use crate::cli::Failure;

/// How far the eye is above the horizon, in degrees. For a building it is steep enough to look over
/// the walls into the rooms.
pub(super) const SOLID_TILT: f64 = 30.0;
pub(super) const BUILDING_TILT: f64 = 55.0;
/// Elevations and sections look north. Other views are turned from that, so that two sides show.
const FRONT_BEARING: f64 = 180.0;
const OBLIQUE_BEARING: f64 = 150.0;
/// A perspective's cone of vision, in degrees. An eye that the user places is mostly indoors, and needs a wide one.
const USUAL_CONE: f64 = 40.0;
const CLOSE_CONE: f64 = 75.0;
/// The characters of the list of solids in an error.
const LONGEST_LIST: usize = 300;
/// Beyond this, a number no longer holds every whole value.
const GREATEST_NUMBER: f64 = 1e15;

#[derive(clap::Args)]
#[command(next_help_heading = "Three dimensions")]
#[group(id = "model")]
pub(super) struct Options {
    /// Export this solid of the program instead of a solution; --set then gives its parameters
    #[arg(long, value_name = "NAME")]
    solid: Option<String>,
    /// Draw the model instead of the plan, to .svg or .png
    #[arg(long, value_enum)]
    view: Option<Kind>,
    /// Where the view is from: a compass point such as south or north-east, or a bearing in degrees
    #[arg(long, value_name = "SIDE", value_parser = bearing, allow_negative_numbers = true)]
    from: Option<f64>,
    /// How far the eye is above the horizon
    #[arg(long, value_name = "DEGREES", value_parser = tilt, allow_negative_numbers = true)]
    tilt: Option<f64>,
    /// Take away all above this height
    #[arg(long, value_name = "HEIGHT", value_parser = finite, allow_negative_numbers = true)]
    cut: Option<f64>,
    /// The X or Y of a section's plane [default: the middle]
    #[arg(long, value_name = "COORDINATE", value_parser = finite, allow_negative_numbers = true)]
    at: Option<f64>,
    /// Where the eye of a perspective stands
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true, conflicts_with_all = ["from", "tilt"])]
    eye: Option<[f64; 3]>,
    /// The point that a perspective looks at [default: the middle]
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    look_at: Option<[f64; 3]>,
    /// A perspective's cone of vision [default: 40, or 75 with --eye]
    #[arg(long, value_name = "DEGREES", value_parser = finite)]
    cone: Option<f64>,
    /// Leave the shadows out of a view
    #[arg(long)]
    no_shadows: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    Elevation,
    Section,
    #[value(alias = "axon")]
    Axonometric,
    Perspective,
}

impl Options {
    /// Whether the export is of one solid, and so needs no solution.
    pub(super) fn wants_solid(&self, program: &Program) -> bool {
        self.solid.is_some()
            || (!program.has_goal() && Solids::of(program).names().any(|(_, is_own)| is_own))
    }

    pub(super) fn names_solid(&self) -> bool {
        self.solid.is_some()
    }

    /// Whether the export is of the building, not of the plan.
    pub(super) fn wants_building(&self, format: Format) -> bool {
        matches!(format, Format::Model(_)) || self.has_view()
    }

    /// The named solid, or the only one that the main file defines.
    pub(super) fn solid_name(&self, program: &Program) -> Result<String, Failure> {
        let solids = Solids::of(program);
        let own: Vec<_> =
            solids.names().filter(|&(_, is_own)| is_own).map(|(name, _)| name).collect();
        match (&self.solid, &own[..]) {
            (Some(name), _) => Ok(name.clone()),
            (None, &[only]) if !program.has_goal() => Ok(only.to_owned()),
            (None, _) => {
                let names = shortened(&own.join(", "), LONGEST_LIST);
                Err(Failure::usage(format!(
                    "this file has no goal, and several solids; say which with --solid: {names}"
                )))
            }
        }
    }

    fn has_perspective(&self) -> bool {
        self.eye.is_some() || self.look_at.is_some() || self.cone.is_some()
    }

    fn has_view(&self) -> bool {
        let numbers = [self.from, self.tilt, self.cut, self.at];
        self.view.is_some()
            || self.no_shadows
            || self.has_perspective()
            || numbers.iter().any(Option::is_some)
    }

    /// The view that the flags describe. With none of them, only a picture needs one.
    pub(super) fn view(&self, format: Format, usual_tilt: f64) -> Result<Option<View>, Failure> {
        if !self.has_view() && !matches!(format, Format::Svg | Format::Png) {
            return Ok(None);
        }
        let kind = match (self.view, self.has_perspective()) {
            (None | Some(Kind::Perspective), true) => Kind::Perspective,
            (Some(_), true) => {
                return Err(Failure::usage(
                    "--eye, --look-at and --cone are for --view perspective",
                ));
            }
            (kind, false) => {
                kind.unwrap_or(if self.at.is_some() { Kind::Section } else { Kind::Axonometric })
            }
        };
        let is_frontal = matches!(kind, Kind::Elevation | Kind::Section);
        let bearing = if is_frontal { FRONT_BEARING } else { OBLIQUE_BEARING };
        let tilt = if is_frontal { 0.0 } else { usual_tilt };
        let mut view = View::new(self.from.unwrap_or(bearing), self.tilt.unwrap_or(tilt));
        view.shadows = !self.no_shadows && kind != Kind::Section;
        view.cuts.extend(self.cut.map(Cut::Above));
        view.cuts
            .extend((kind == Kind::Section || self.at.is_some()).then_some(Cut::InFront(self.at)));
        if kind == Kind::Perspective {
            let cone =
                self.cone.unwrap_or(if self.eye.is_some() { CLOSE_CONE } else { USUAL_CONE });
            view.projection = Projection::Perspective { cone, eye: self.eye, target: self.look_at };
        }
        Ok(Some(view))
    }
}

/// The values that `--set` gives to a solid's parameters.
pub(super) fn settings(assignments: &[String]) -> Result<Vec<Setting>, Failure> {
    let read = |text: &String| {
        setting(text)
            .map_err(|why| Failure::usage(format!("cannot set `{}`: {why}", printable(text))))
    };
    assignments.iter().map(read).collect()
}

fn finite(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.abs() < GREATEST_NUMBER)
        .ok_or_else(|| "expected a number".into())
}

fn setting(text: &str) -> Result<Setting, String> {
    let (name, value) = text.rsplit_once('=').ok_or("expected NAME=NUMBER")?;
    Ok((name.into(), finite(value)?))
}

fn point(text: &str) -> Result<[f64; 3], String> {
    let numbers: Vec<_> = text.split(',').map(finite).collect::<Result<_, _>>()?;
    numbers.try_into().map_err(|_| "expected three numbers, such as 0,-500,160".into())
}

fn tilt(text: &str) -> Result<f64, String> {
    finite(text)
        .ok()
        .filter(|degrees| degrees.abs() <= 90.0)
        .ok_or_else(|| "expected -90 to 90".into())
}

fn bearing(text: &str) -> Result<f64, String> {
    const POINTS: [&str; 8] =
        ["north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest"];
    match POINTS.iter().position(|point| point.eq_ignore_ascii_case(&text.replace('-', ""))) {
        Some(eighths) => Ok(eighths as f64 * 45.0),
        None => finite(text)
            .map_err(|_| "expected north, north-east, east and so on, or degrees".into()),
    }
}
