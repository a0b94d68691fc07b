//! A layout as a goal's Unit, and back.

use super::brief::Brief;
use super::formula::{Formula, Stretch, high, low};
use super::layout::{Block, Layout, X, Y};
use super::needs::Wish;
use crate::design::{GoalDesign, Object, ObjectKind};
use crate::fitout::Catalogue;
use crate::program::Program;
use crate::space::{Ocs, Rect};
use crate::term::{Properties, Term};

pub(super) const ROOM: &str = "ROOM";
pub(super) const FLOOR: &str = "FLOOR";
/// The Unit's property that gives the size of the contour, which gaps may hide.
const CONTOUR: &str = "CONTOUR";
/// The Unit's property that lists the wishes, each with 1 if it is met and 0 if not.
const WISHES: &str = "WISHES";

impl Brief {
    /// Each floor's name with each of its spaces, in the order of the Primitives.
    fn primitives(&self) -> impl Iterator<Item = (&str, usize)> {
        self.floors
            .iter()
            .flat_map(|floor| floor.spaces().map(|space| (floor.name.as_str(), space)))
    }

    /// The properties of each Primitive.
    pub(crate) fn properties(&self) -> impl Iterator<Item = Properties> {
        self.primitives().map(|(floor, space)| {
            let space = &self.spaces[space];
            let pairs = [(ROOM, space.name.as_str()), ("KIND", space.kind.name()), (FLOOR, floor)];
            pairs.into_iter().map(|(name, value)| (Term::text(name), Term::text(value))).collect()
        })
    }

    /// What each Primitive covers.
    pub(crate) fn rects(&self, layout: &Layout) -> impl Iterator<Item = Rect> {
        self.primitives().map(|(_, space)| self.rect(layout.blocks[space]))
    }

    /// A block in World coordinates.
    pub fn rect(&self, block: Block) -> Rect {
        let [x0, y0, x1, y1] = block.numbers().map(|at| f64::from(at) * self.module);
        Rect { x0, y0, x1, y1 }
    }

    /// The goal's one output, which is its objective.
    pub(crate) fn outputs(&self, layout: &Layout) -> Vec<Term> {
        vec![Term::Real(0.0 - self.cost(layout))]
    }

    /// The Unit that a layout stands for.
    pub fn design(&self, layout: &Layout) -> GoalDesign {
        let contour = self.rect(layout.contour());
        let primitives =
            self.primitives().zip(self.properties()).map(|((_, space), properties)| {
                let rect = self.rect(layout.blocks[space]);
                let climb = self
                    .climbs
                    .iter()
                    .find(|it| it.stairs == space && it.formula.holds(&layout.blocks));
                let up = climb.map(|climb| (Term::text("UP"), Term::Real(climb.toward.number())));
                let turn = climb.and_then(|climb| climb.turns_left).map(|is_left| {
                    (Term::text("TURN"), Term::text(if is_left { "left" } else { "right" }))
                });
                Object {
                    kind: ObjectKind::Primitive { rect, visible: true },
                    parent: Some(0),
                    ocs: Some(Ocs { x: rect.x0, y: rect.y0, ..Ocs::WORLD }),
                    properties: properties.pairs().iter().cloned().chain(up).chain(turn).collect(),
                    span: self.spaces[space].span,
                }
            });
        let wishes = self.weights.wishes.iter().map(|(wish, _)| wish.holds(&layout.blocks));
        self.unit_of(primitives.collect(), Some(contour), wishes, self.cost(layout))
    }

    /// The goal that holds these Primitives. `wishes` says of each whether it is met.
    pub(super) fn unit_of(
        &self,
        primitives: Vec<Object>,
        contour: Option<Rect>,
        wishes: impl Iterator<Item = bool>,
        cost: f64,
    ) -> GoalDesign {
        let verdict = |(wish, is_met): (&Wish, bool)| {
            Term::list([Term::text(&wish.text), Term::Int(is_met.into())])
        };
        let wishes: Vec<_> = self.needs.wishes.iter().zip(wishes).map(verdict).collect();
        let properties = [
            ("ID", Some(Term::Text(self.name.clone()))),
            (CONTOUR, contour.map(|it| Term::list([it.x1, it.y1].map(Term::Real)))),
            ("UCS", Some(Term::list(Ocs::WORLD.numbers().map(Term::Real)))),
            (WISHES, (!wishes.is_empty()).then(|| Term::list(wishes))),
        ];
        let unit = Object {
            kind: ObjectKind::Unit(self.name.clone()),
            parent: None,
            ocs: Some(Ocs::WORLD),
            properties: (properties.into_iter())
                .filter_map(|(name, value)| Some((Term::text(name), value?)))
                .collect(),
            span: self.span,
        };
        GoalDesign {
            name: self.name.clone(),
            objects: std::iter::once(unit).chain(primitives).collect(),
            outputs: vec![Term::Real(0.0 - cost)],
            ..GoalDesign::default()
        }
    }

    /// Each wish of the brief that a goal is a solution of, as it is written, and whether it is
    /// met.
    #[doc(hidden)]
    pub fn wishes(goal: &GoalDesign) -> Vec<(String, bool)> {
        let wishes = goal.objects.first().and_then(|unit| unit.properties.get(WISHES)?.as_list());
        let read = |wish: &Term| match wish.as_list()? {
            [text, Term::Int(is_met)] => Some((text.as_text()?.to_owned(), *is_met != 0)),
            _ => None,
        };
        wishes.unwrap_or_default().iter().filter_map(read).collect()
    }

    /// The space that a Primitive of this brief's goal is a part of, or stands in.
    pub(crate) fn space_of(&self, goal: &GoalDesign, object: usize) -> Option<usize> {
        let object = goal.objects.get(object)?;
        let host = || {
            let rect = object.rect()?;
            let rooms = goal
                .primitives()
                .filter(|(_, _, it)| it.properties.get(FLOOR) == object.properties.get(FLOOR));
            let mut around = rooms.filter(|(_, its, _)| {
                its.contains(rect.x0.midpoint(rect.x1), rect.y0.midpoint(rect.y1))
            });
            around.find_map(|(_, _, room)| room.properties.get(ROOM))
        };
        let name = object.properties.get(ROOM).or_else(host)?.as_text()?;
        self.spaces.iter().position(|space| space.name == name)
    }

    /// The brief in which some spaces have given corners.
    pub(crate) fn with_fixed(&self, spaces: impl Iterator<Item = (usize, [[i32; 2]; 2])>) -> Brief {
        let mut brief = self.clone();
        for (space, corners) in spaces {
            for (edge, corner) in [low(space), high(space)].into_iter().zip(corners) {
                let from_origin = |axis| Stretch::new(axis, low(self.contour()), edge);
                brief.require(Formula::on_both_axes(|axis| {
                    from_origin(axis).within(corner[axis], corner[axis])
                }));
            }
        }
        brief
    }

    /// The furniture that a program offers this brief, if it is to be furnished.
    pub(crate) fn catalogue(&self, program: &Program) -> Option<Catalogue> {
        self.needs.furnishing.as_ref().and(self.needs.unit).map(|unit| Catalogue::of(program, unit))
    }

    /// The layout of a goal, if that is this brief's.
    pub fn layout_of(&self, goal: &GoalDesign) -> Option<Layout> {
        (!self.is_real()
            && goal.name == self.name
            && goal.primitives().count() == self.primitives().count())
        .then_some(())?;
        let modules = |length: f64| {
            (length / self.module).round().clamp(0.0, super::limits::SIDE.into()) as i16
        };
        let mut blocks = vec![Block::default(); self.contour() + 1];
        for ((_, space), (_, rect, _)) in self.primitives().zip(goal.primitives()) {
            blocks[space].corners =
                [[rect.x0, rect.y0], [rect.x1, rect.y1]].map(|corner| corner.map(modules));
        }
        let stated = goal
            .objects
            .first()?
            .properties
            .get(CONTOUR)
            .and_then(Term::as_list)
            .unwrap_or_default();
        blocks[self.contour()].corners[1] = [X, Y].map(|axis| {
            let least =
                blocks.iter().map(|block| block.high(axis)).fold(self.extent[axis].least, i32::max);
            stated.get(axis).and_then(Term::as_number).map_or(least as i16, modules)
        });
        Some(Layout { blocks: blocks.into() })
    }
}
