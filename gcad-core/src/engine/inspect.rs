//! Reading where an execution stands, for the debugger. Nothing here changes its course.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Machine;
use super::connectives::Next;
use super::goal_map::Terminal;
use super::state::{Placing, Question, Status};
use crate::hash::{self, mix};
use crate::program::Connective;
use crate::source::Span;
use crate::space::{Ocs, Query, Rect, Region};
use crate::syntax::QueryWord;
use crate::term::Term;

/// What an execution is about to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Activity {
    Goal,
    Call,
    Choose,
    Leave,
    End,
}

/// Differs from one step to the next whenever the map does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MapMark {
    goals: usize,
    shown: usize,
}

/// A Unit that is being built.
pub(crate) struct OpenUnit<'a> {
    pub(crate) name: &'a str,
    pub(crate) connective: Connective,
    /// The reference that it last started.
    pub(crate) span: Span,
    /// How many references it has finished.
    pub(crate) done: u32,
}

/// The Unit that an Instance places.
pub(crate) struct Instanced {
    pub(crate) name: SmolStr,
    /// Where it is defined.
    pub(crate) span: Span,
}

/// A Primitive whose size is being chosen.
#[derive(Clone, Copy)]
pub(crate) struct Sizing {
    pub(crate) ocs: Ocs,
    /// `None` while it is the width that is being chosen.
    pub(crate) width: Option<f64>,
}

impl Machine {
    /// Whether the next step only asks a connective's question or confirms the execution, and so has nothing to show.
    pub(crate) fn is_in_passing(&self) -> bool {
        self.state.status == Status::Running
            && match self.state.next(&self.code, &self.heap) {
                Next::Select => true,
                Next::Goal => self.state.goal_outputs.len() == self.code.goals.len(),
                Next::Call { .. } | Next::Refuse { .. } | Next::Leave => false,
            }
    }

    /// What comes next, and its place in the source.
    pub(crate) fn activity(&self) -> (Activity, Span) {
        let goal = |index: usize| self.code.goals.get(index).map_or(Span::default(), |it| it.span);
        let finished = self.state.goal_outputs.len();
        match self.state.status {
            Status::Choosing => (Activity::Choose, self.state.call.span),
            Status::Confirmed => (Activity::End, goal(finished.saturating_sub(1))),
            Status::Disconfirmed(failure) => (Activity::End, failure.span),
            Status::Running => match self.state.next(&self.code, &self.heap) {
                Next::Goal => (Activity::Goal, goal(finished)),
                Next::Call { site, .. } | Next::Refuse { site, .. } => {
                    (Activity::Call, self.code.sites[site as usize].span)
                }
                Next::Leave | Next::Select => {
                    let unit = self.definition().map(|unit| &self.code.units[unit]);
                    (Activity::Leave, unit.map_or(Span::default(), |unit| unit.span))
                }
            },
        }
    }

    /// How many Units are open.
    pub(crate) fn depth(&self) -> usize {
        self.state.frames.len()
    }

    /// The innermost open Unit, as a position among the program's definitions.
    pub(crate) fn definition(&self) -> Option<usize> {
        self.state.frames.last().map(|frame| frame.code as usize)
    }

    /// The open Units, outermost first.
    pub(crate) fn stack(&self) -> impl Iterator<Item = OpenUnit<'_>> {
        self.state.frames.iter().map(|frame| {
            let unit = &self.code.units[frame.code as usize];
            let site = self.code.sites.get(frame.site as usize).filter(|_| !unit.sites.is_empty());
            let span = site.map_or(unit.span, |site| site.span);
            OpenUnit { name: &unit.name, connective: unit.connective, span, done: frame.done }
        })
    }

    /// Where the goal that is under way stands in the source.
    pub(crate) fn goal_span(&self) -> Option<Span> {
        self.code.goals.get(self.state.goal_outputs.len()).map(|goal| goal.span)
    }

    /// The latest goal that has a Unit.
    pub(crate) fn latest_goal(&self) -> Option<usize> {
        self.state.goal_units.len().checked_sub(1)
    }

    /// The objects made so far, counting what each Instance holds, as a design does.
    pub(crate) fn object_count(&self) -> usize {
        self.state.world.weight
    }

    pub(crate) fn map_mark(&self) -> MapMark {
        MapMark { goals: self.state.goal_units.len(), shown: self.state.map.terminals.len() }
    }

    fn shown_since(&self, mark: MapMark) -> &[Terminal] {
        let first = if mark.goals == self.state.goal_units.len() { mark.shown } else { 0 };
        self.state.map.terminals.get(first..).unwrap_or_default()
    }

    /// The rectangles that came onto the map in the step since `mark`.
    pub(crate) fn rects_since(&self, mark: MapMark) -> impl Iterator<Item = Rect> {
        self.shown_since(mark).iter().map(|shown| shown.rect)
    }

    /// A rectangle around the lines of the map, if it has any across both axes.
    pub(crate) fn map_extent(&self) -> Option<Rect> {
        let xs = self.state.map.grid.xs();
        let ys = self.state.map.grid.ys();
        Some(Rect::between((*xs.first()?, *ys.first()?), (*xs.last()?, *ys.last()?)))
    }

    /// A hash of what the step since `mark` did. Two programs give the same hashes for as long as they do the same.
    pub(crate) fn fingerprint(&self, mark: MapMark) -> u64 {
        let state = &self.state;
        let scope = state.frames.last().map_or(0, |frame| frame.slots as usize);
        let values = state.slots[scope..].iter().chain(&state.inputs);
        let classes = &self.heap.caches.classes;
        let placed = self.shown_since(mark).iter().flat_map(|shown| {
            let sides = shown.rect.numbers().map(hash::of_real);
            sides.into_iter().chain([classes[shown.class as usize].identity])
        });
        let (activity, _) = self.activity();
        let course = [activity as u64, self.depth() as u64, state.map.grid.cell_count() as u64];
        values.map(|&value| self.heap.summary(value).hash).chain(placed).chain(course).fold(0, mix)
    }

    /// About how much memory a checkpoint takes.
    pub(crate) fn state_bytes(&self) -> usize {
        self.state.bytes()
    }

    /// The cells of a Query's region, those of one row joined where they touch.
    pub(crate) fn region(&self, query: &Query) -> Vec<Rect> {
        let grid = &self.state.map.grid;
        let mut answers = FxHashMap::default();
        let inside = |class| {
            *answers.entry(class).or_insert_with(|| query.confirms(&self.class_properties(class)))
        };
        Region::of(grid, Rect::PLANE, inside).rects().to_vec()
    }

    /// A hash of the outline of a Query's region. Lines that only cut through the region leave it alone.
    pub(crate) fn outline_hash(&mut self, query: &Term) -> Option<u64> {
        let inside = self.heap.value(query);
        let outside =
            self.heap.value(&Term::list([Term::text(QueryWord::Not.spelling()), query.clone()]));
        let inside = self.heap.query(inside).ok()?;
        let outside = self.heap.query(outside).ok()?;
        if self.state.goal_units.is_empty() {
            return Some(0);
        }
        let canvas = &mut self.state.map;
        let mut sum = u64::from(self.heap.confirms(inside, canvas.grid.class(0, 0)));
        canvas.vectors(inside, outside, [true; 4], &mut self.heap, |vector| {
            let ends = [vector.start.0, vector.start.1, vector.end.0, vector.end.1];
            sum = sum.wrapping_add(ends.map(hash::of_real).into_iter().fold(0, mix));
        });
        canvas.take_steps();
        Some(sum)
    }

    pub(crate) fn instanced(&self) -> Option<Instanced> {
        let Placing::Instance(unit) = self.state.call.placing? else { return None };
        let code = &self.code.units[self.state.world.units[unit as usize].code as usize];
        Some(Instanced { name: code.name.clone(), span: code.span })
    }

    /// The properties of the Primitive that is being placed.
    pub(crate) fn placed_properties(&self) -> Option<Term> {
        let Placing::Primitive(_) = self.state.call.placing? else { return None };
        Some(self.heap.term(*self.state.inputs.first()?))
    }

    pub(crate) fn sizing(&self) -> Option<Sizing> {
        let Placing::Primitive(Some(place)) = self.state.call.placing? else { return None };
        let is_depth = matches!(self.state.question, Question::Depth { .. });
        Some(Sizing { ocs: place.ocs, width: is_depth.then_some(place.width) })
    }
}
