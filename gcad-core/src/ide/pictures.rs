//! Pictures for an editor: small text plans for hovers, and the graph for the preview.

use std::fmt::Write;

use super::View;
use crate::design::{GoalDesign, Object, ObjectKind};
use crate::drawing::{Drawing, Layers, TextPlan, TextStyle};
use crate::graph::{Picture, Topic, USUAL_WIDTH};
use crate::program::{Goal, StandardBody, StandardObject};
use crate::text::{number, printable};

/// What a hover shows without scrolling.
const COLUMNS: usize = 56;
const ROWS: usize = 16;
/// More would be a smudge at this size, and slow to draw.
const MOST_OBJECTS: usize = 2_000;
/// A design of fewer objects is a single piece, and has room to show the space that it keeps free.
const FEW_OBJECTS: usize = 10;

impl View {
    /// The graph of the Unit Definition or the brief at an offset. A brief's shows what a
    /// [`search`](View::search) has found.
    #[doc(hidden)]
    pub fn graph(&self, offset: u32) -> Option<Picture> {
        let topic = Topic::at(self.program(), self.point(offset))?;
        let best = self.trial().map(|trial| (&trial.run, 0));
        Some(Picture::of(&topic.figure(self.program(), best, USUAL_WIDTH), self.program()))
    }

    /// Whether a search would add to the [`graph`](View::graph) at an offset.
    #[doc(hidden)]
    pub fn graph_wants_search(&self, offset: u32) -> bool {
        Topic::at(self.program(), self.point(offset)).is_some_and(|topic| topic.shows_a_plan())
    }

    pub(super) fn standard_picture(&self, object: &StandardObject) -> Option<String> {
        let mut objects = Vec::new();
        flatten(object, None, &mut objects);
        self.picture(&GoalDesign { objects, ..GoalDesign::default() })
    }

    /// What the first call of a Unit that built anything came to, in the short search.
    pub(super) fn sample_picture(&self, unit: &str) -> Option<String> {
        self.trial()?.design.goals.iter().find_map(|goal| {
            let calls = goal.objects.iter().enumerate().filter(
                |(_, object)| matches!(&object.kind, ObjectKind::Unit(name) if name == unit),
            );
            let mut parts = calls.take(MOST_OBJECTS).map(|(index, _)| goal.subtree(index));
            let part = parts.find(|part| {
                goal.objects[part.clone()].iter().any(|object| object.rect().is_some())
            })?;
            let moved = |object: &Object| Object {
                parent: object.parent.and_then(|it| it.checked_sub(part.start)),
                ..object.clone()
            };
            let objects = goal.objects[part.clone()].iter().map(moved).collect();
            let ground = if part.start == 0 { goal.ground.clone() } else { Default::default() };
            self.picture(&GoalDesign { name: unit.into(), objects, ground, outputs: Vec::new() })
        })
    }

    fn picture(&self, design: &GoalDesign) -> Option<String> {
        let bounds = design.bounds().filter(|_| design.objects.len() <= MOST_OBJECTS)?;
        let drawing = Drawing::new(self.program(), design);
        let layers = Layers { clearances: design.objects.len() < FEW_OBJECTS, ..Layers::default() };
        let lines =
            TextPlan::page(&drawing, COLUMNS, ROWS, TextStyle { layers, ..TextStyle::default() })
                .lines();
        let size = format!("{} by {}", number(bounds.width()), number(bounds.height()));
        Some(
            lines
                .iter()
                .map(|line| line.trim_end())
                .chain([size.as_str()])
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }

    /// The cells with their numbers, north at the top, and what each number stands for.
    pub(super) fn map_picture(&self, goal: &Goal) -> Option<String> {
        let xs = goal.map.xs();
        let ys = goal.map.ys();
        if xs.len() >= ROWS || ys.len() >= ROWS {
            return Some(format!("A map of {} by {} cells", xs.len() + 1, ys.len() + 1));
        }
        let rows =
            self.program().node_at(goal.span)?.items().iter().nth_back(3)?.descend(&[0]).items();
        let widest =
            |lines: &[f64]| lines.iter().map(|&line| number(line).len()).max().unwrap_or(0);
        let margin = widest(ys);
        let cell = widest(xs).max(3);
        let mut picture = String::new();
        for (index, row) in rows.iter().enumerate().rev() {
            let cells: Vec<_> = row
                .items()
                .iter()
                .map(|it| format!("{:^cell$}", it.to_term().to_string()))
                .collect();
            writeln!(picture, "{:margin$} {}", "", cells.join("│").trim_end()).ok()?;
            if let Some(&y) = index.checked_sub(1).and_then(|line| ys.get(line)) {
                writeln!(
                    picture,
                    "{:>margin$} {}",
                    number(y),
                    vec!["─".repeat(cell); cells.len()].join("┼")
                )
                .ok()?;
            }
        }
        let labels: String = xs.iter().map(|&x| format!("{:<1$}", number(x), cell + 1)).collect();
        writeln!(picture, "{}", format!("{:1$}{labels}", "", margin + 1 + cell).trim_end()).ok()?;
        for (list, number) in goal.property_lists.items().iter().zip(1..=ROWS) {
            let says = if list.items().is_empty() {
                "no properties".into()
            } else {
                list.to_term().brief()
            };
            write!(picture, "\n{number}: {}", printable(&says)).ok()?;
        }
        Some(picture)
    }
}

fn flatten(object: &StandardObject, parent: Option<usize>, objects: &mut Vec<Object>) {
    let properties =
        object.properties.iter().map(|pair| (pair.name.to_term(), pair.value.to_term())).collect();
    let mut own = Object {
        kind: ObjectKind::Unit(Default::default()),
        parent,
        ocs: None,
        properties,
        span: object.span,
    };
    match &object.body {
        &StandardBody::Primitive { ocs, width, depth } => {
            let kind = ObjectKind::Primitive { rect: ocs.footprint(width, depth), visible: true };
            objects.push(Object { kind, ocs: Some(ocs), ..own });
        }
        StandardBody::Unit(children) => {
            own.kind = ObjectKind::Unit(
                own.properties.get("ID").and_then(|id| id.as_text()).unwrap_or_default().into(),
            );
            let index = objects.len();
            objects.push(own);
            children.iter().for_each(|child| flatten(child, Some(index), objects));
        }
    }
}
