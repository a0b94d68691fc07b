//! The secondary formulae that ask where a person can walk.

use smol_str::SmolStr;

use super::failure::{Limit, Reason};
use super::goal_map::Terminal;
use super::value::Value;
use super::world::Body;
use super::{Execution, Machine};
use crate::limits;
use crate::program::Type;
use crate::space::Rect;
use crate::space::polygon::{self, Point, Polygon};
use crate::space::walking::{Floor, Pinch};
use crate::term::TOLERANCE;
use crate::text::{number, printable};

/// The polygon operations on one rectangle of a region take about as long as this many steps.
const STEPS_FOR_A_RECT: u64 = 400;
/// The same for each pair of a floor's rectangles, between whose corners a shortest walk may run.
const STEPS_FOR_A_PAIR: u64 = 20;
/// Testing a target against this many sides counts as one step.
const SIDES_IN_A_STEP: u64 = 8;
/// The share of its width by which a walker may miss what it touches, since circles are polygons here.
const SLACK: f64 = 0.01;
/// Polygon operations are exact to this distance from the origin.
const FARTHEST: f64 = 1e9;

/// The inputs of `G_REACH` and `G_WALK`.
struct Route {
    floor: Floor,
    /// How many rectangles the floor has.
    size: u64,
    from: Vec<Polygon>,
    width: f64,
}

/// One thing to be reached.
struct Target {
    shape: Polygon,
    name: Option<SmolStr>,
}

impl Execution<'_> {
    /// `G_CONNECTED`.
    pub(super) fn confirm_connected(&mut self) -> Result<(), Reason> {
        let [region, width] = self.inputs()?;
        let width = clear_width(width)?;
        let floor = Floor::new(&self.polygons(region)?, &[]);
        if floor.ways(width).is_connected() { self.finish(&[]) } else { Err(Reason::Disconnected) }
    }

    /// `G_REACH`.
    pub(super) fn confirm_reached(&mut self) -> Result<(), Reason> {
        match self.unreached()?.len() {
            0 => self.finish(&[]),
            missed => Err(Reason::NoWay { missed }),
        }
    }

    /// `G_WALK`.
    pub(super) fn walk(&mut self) -> Result<f64, Reason> {
        let route = self.route()?;
        let to = self.polygons(self.state.inputs[2])?;
        self.spend(route.size * route.size * STEPS_FOR_A_PAIR)?;
        let walk = route.floor.ways(route.width).walks_from(&route.from).to(&to);
        walk.map(|walk| walk.length).ok_or(Reason::NoWay { missed: 1 })
    }

    fn route(&mut self) -> Result<Route, Reason> {
        let [floor, from, _, width] = self.inputs()?;
        let floor = self.polygons(floor)?;
        Ok(Route {
            size: floor.len() as u64,
            floor: Floor::new(&floor, &[]),
            from: self.polygons(from)?,
            width: clear_width(width)?,
        })
    }

    fn unreached(&mut self) -> Result<Vec<Target>, Reason> {
        let route = self.route()?;
        let mut targets = self.targets(self.state.inputs[2])?;
        let reach = route.floor.ways(route.width).starting_at(&route.from).reach();
        let slack = SLACK * route.width;
        let sides = reach.iter().flat_map(Polygon::sides).count();
        self.spend((targets.len() * sides) as u64 / SIDES_IN_A_STEP)?;
        targets.retain(|target| !touches(&target.shape, &reach, slack));
        Ok(targets)
    }

    /// The Primitives on the map that confirm a Query or, if there are none, the parts of its region.
    fn targets(&mut self, to: Value) -> Result<Vec<Target>, Reason> {
        let query = self.heap.query(to)?;
        let mut targets = Vec::new();
        for terminal in &self.state.map.terminals {
            if self.heap.confirms(query, terminal.class) {
                targets.push(Target {
                    shape: Polygon::of_rect(terminal.rect),
                    name: self.name(terminal),
                });
            }
        }
        if targets.is_empty() && self.region(to)?.bounds().is_some() {
            let parts = polygon::union(&self.polygons(to)?);
            targets.extend(parts.into_iter().map(|shape| Target { shape, name: None }));
        }
        Ok(targets)
    }

    fn polygons(&mut self, query: Value) -> Result<Vec<Polygon>, Reason> {
        let region = self.some_region(query)?;
        let is_near = |bounds: Rect| bounds.numbers().iter().all(|side| side.abs() <= FARTHEST);
        if !region.bounds().is_some_and(is_near) {
            return Err(Reason::Unbounded);
        }
        let rects = region.stacked();
        self.spend(rects.len() as u64 * STEPS_FOR_A_RECT)?;
        Ok(rects.into_iter().map(Polygon::of_rect).collect())
    }

    /// Counts work before it is done, so that too much of it never starts.
    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Reason> {
        self.state.steps = self.state.steps.saturating_add(steps.min(limits::STEPS));
        if self.state.steps > limits::STEPS { Err(Reason::Over(Limit::Steps)) } else { Ok(()) }
    }

    /// The name of the Instance that brought a terminal, or else its own.
    fn name(&self, terminal: &Terminal) -> Option<SmolStr> {
        let world = &self.state.world;
        let own = self.heap.class_name(terminal.class);
        match world.objects[terminal.object as usize].body {
            Body::Instance { unit, .. } => {
                let code = &self.code.units[world.units[unit as usize].code as usize];
                // A Unit that was built, such as a whole flat, is too large to name a spot.
                if code.sites.is_empty() { Some(code.name.clone()) } else { own.cloned() }
            }
            Body::Primitive { .. } | Body::Unit(_) => own.cloned(),
        }
    }

    fn why_no_way(&mut self) -> Option<String> {
        let route = self.route().ok()?;
        let missed = self.unreached().ok()?;
        let target = missed.first()?;
        let name = target
            .name
            .as_ref()
            .map_or_else(|| spot(target.shape.centroid()), |name| printable(name).into_owned());
        let pinch =
            route.floor.pinch(&route.from, std::slice::from_ref(&target.shape), route.width);
        Some(self.narrowing(&name, pinch, route.width))
    }

    fn why_disconnected(&mut self) -> Option<String> {
        let [region, width] = self.inputs().ok()?;
        let width = clear_width(width).ok()?;
        let polygons = self.polygons(region).ok()?;
        let parts = polygon::union(&polygons).len();
        if parts > 1 {
            return Some(format!("the region is in {parts} parts"));
        }
        let floor = Floor::new(&polygons, &[]);
        let mut ways = floor.ways(width).centres().to_vec();
        ways.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let [_, cut_off, ..] = &ways[..] else {
            return Some(format!("the region is nowhere {} wide", number(width)));
        };
        let pinch = floor.pinch(&ways[..1], &ways[1..2], width);
        Some(self.narrowing(&spot(cut_off.centroid()), pinch, width))
    }

    fn narrowing(&self, goal: &str, pinch: Option<Pinch>, width: f64) -> String {
        match pinch.filter(|pinch| pinch.width > TOLERANCE && pinch.width < width) {
            Some(Pinch { width, ends }) => {
                let middle = polygon::middle(ends);
                let [first, second] = ends.map(|end| self.thing_at(end, middle));
                let things = match (first, second) {
                    (None, None) => "the walls".to_owned(),
                    (Some(thing), None) | (None, Some(thing)) => format!("{thing} and the wall"),
                    (Some(first), Some(second)) => format!("{first} and {second}"),
                };
                format!("the way to {goal} narrows to {} between {things}", roughly(width))
            }
            None => format!("there is no way {} wide to {goal}", number(width)),
        }
    }

    /// The name of the latest terminal that has `end` on its outline, and is not the floor under `gap`.
    fn thing_at(&self, end: Point, gap: Point) -> Option<String> {
        let holds = |rect: Rect, (x, y): Point, margin: f64| {
            rect.x0 - margin <= x
                && x <= rect.x1 + margin
                && rect.y0 - margin <= y
                && y <= rect.y1 + margin
        };
        let mut things = (self.state.map.terminals.iter().rev()).filter(|terminal| {
            holds(terminal.rect, end, TOLERANCE) && !holds(terminal.rect, gap, 0.0)
        });
        things.find_map(|terminal| Some(printable(&self.name(terminal)?).into_owned()))
    }
}

impl Machine {
    /// Names the pinch behind a failure to walk. The machine must still be where it failed.
    pub(super) fn explain_walk(&mut self, reason: Reason) -> String {
        // Looking must not count as the execution's own work.
        let steps = std::mem::take(&mut self.state.steps);
        let mut execution = self.execution();
        let words = if reason == Reason::Disconnected {
            execution.why_disconnected()
        } else {
            execution.why_no_way()
        };
        self.state.map.take_steps();
        self.state.steps = steps;
        words.unwrap_or_else(|| "there is no way that is wide enough".to_owned())
    }
}

/// Whether a shape overlaps a region, or comes within `slack` of it.
fn touches(shape: &Polygon, region: &[Polygon], slack: f64) -> bool {
    let Some(bounds) = shape.bounds() else { return false };
    let is_near = |&[a, b]: &[Point; 2]| {
        let side = Rect::between(a, b);
        side.x0 <= bounds.x1 + slack
            && bounds.x0 <= side.x1 + slack
            && side.y0 <= bounds.y1 + slack
            && bounds.y0 <= side.y1 + slack
    };
    let meets = |near: [Point; 2]| {
        shape.contains(near[0]) || shape.sides().any(|own| gap(own, near) <= slack)
    };
    region.iter().flat_map(Polygon::sides).filter(is_near).any(meets)
        || shape.sides().take(1).any(|[corner, _]| region.iter().any(|part| part.contains(corner)))
}

/// The distance between two segments.
fn gap(first: [Point; 2], second: [Point; 2]) -> f64 {
    let parts = |[a, b]: [Point; 2], ends: [Point; 2]| {
        let [left, right] =
            ends.map(|end| polygon::cross(polygon::between(a, b), polygon::between(a, end)));
        left * right < 0.0
    };
    if parts(first, second) && parts(second, first) {
        return 0.0;
    }
    let from_first = first.map(|end| polygon::distance_to(second, end));
    let from_second = second.map(|end| polygon::distance_to(first, end));
    from_first.into_iter().chain(from_second).fold(f64::INFINITY, f64::min)
}

fn clear_width(width: Value) -> Result<f64, Reason> {
    match width.number() {
        Some(width) if width > 0.0 && width <= FARTHEST => Ok(width),
        Some(width) => Err(Reason::BadWidth(width)),
        None => Err(Reason::Wanted(Type::Number, width)),
    }
}

fn spot((x, y): Point) -> String {
    format!("({}, {})", roughly(x), roughly(y))
}

/// To two decimals, which is a centimetre in the largest unit of length.
fn roughly(length: f64) -> String {
    number((length * 100.0).round() / 100.0)
}
