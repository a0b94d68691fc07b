//! A layout as a goal's Unit, and back.

use super::brief::Brief;
use super::layout::{Block, Layout, X, Y};
use crate::design::{GoalDesign, Object, ObjectKind};
use crate::space::{Ocs, Rect};
use crate::term::{Properties, Term};

pub(super) const ROOM: &str = "ROOM";
pub(super) const FLOOR: &str = "FLOOR";
/// The Unit's property that gives the size of the contour, which gaps may hide.
const CONTOUR: &str = "CONTOUR";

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
        let properties = [
            ("ID", Term::Text(self.name.clone())),
            (CONTOUR, Term::list([contour.x1, contour.y1].map(Term::Real))),
            ("UCS", Term::list(Ocs::WORLD.numbers().map(Term::Real))),
        ];
        let unit = Object {
            kind: ObjectKind::Unit(self.name.clone()),
            parent: None,
            ocs: Some(Ocs::WORLD),
            properties: properties
                .into_iter()
                .map(|(name, value)| (Term::text(name), value))
                .collect(),
            span: self.span,
        };
        let primitives =
            self.primitives().zip(self.properties()).map(|((_, space), properties)| {
                let rect = self.rect(layout.blocks[space]);
                let climb = self
                    .climbs
                    .iter()
                    .find(|it| it.stairs == space && it.formula.holds(&layout.blocks));
                let up = climb.map(|climb| (Term::text("UP"), Term::Real(climb.toward.number())));
                Object {
                    kind: ObjectKind::Primitive { rect, visible: true },
                    parent: Some(0),
                    ocs: Some(Ocs { x: rect.x0, y: rect.y0, ..Ocs::WORLD }),
                    properties: properties.pairs().iter().cloned().chain(up).collect(),
                    span: self.spaces[space].span,
                }
            });
        GoalDesign {
            name: self.name.clone(),
            objects: std::iter::once(unit).chain(primitives).collect(),
            outputs: self.outputs(layout),
            ..GoalDesign::default()
        }
    }

    /// The layout of a goal, if that is this brief's.
    pub fn layout_of(&self, goal: &GoalDesign) -> Option<Layout> {
        (goal.name == self.name && goal.primitives().count() == self.primitives().count())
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
                blocks.iter().map(|block| block.high(axis)).fold(self.extent[axis].0, i32::max);
            stated.get(axis).and_then(Term::as_number).map_or(least as i16, modules)
        });
        Some(Layout { blocks: blocks.into() })
    }
}
