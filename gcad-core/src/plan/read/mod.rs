//! From a `plan` form to a [`Brief`]: first its floors and spaces, then what is said about them.

mod parts;
mod rules;

use super::brief::{Brief, Clause, Floor, Role, Space, SpaceKind, Weights};
use super::formula::{Formula, Stretch};
use super::layout::{X, Y};
use super::limits;
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS, quoted};
use crate::source::Span;
use crate::syntax::Node;

pub(super) use parts::CONTRADICTION;
use parts::{BAD_PLAN, OVER_LIMIT, Parts, Read};

struct Reader {
    brief: Brief,
    errors: Vec<Diagnostic>,
    rules_read: usize,
    /// Where `module` and `minimize` were given.
    given: Vec<(&'static str, Span)>,
}

/// What stands in one `floor` or space besides names.
struct Sizing<'a> {
    /// `None` for the contour, which has no number until all spaces are known.
    space: Option<usize>,
    parts: Vec<Parts<'a>>,
}

/// The brief, or all that is wrong with its text.
pub(super) fn brief(form: &Node) -> Result<Brief, Vec<Diagnostic>> {
    let mut parts = Parts { node: form, word: "plan", rest: form.items().get(1..).unwrap_or(&[]) };
    let (name, name_node) = parts.name("the plan's name").map_err(|error| vec![error])?;
    let mut reader = Reader::new(Brief {
        name: name.into(),
        span: name_node.span,
        module: 1.0,
        spaces: Vec::new(),
        floors: Vec::new(),
        extent: [(1, i32::MAX); 2],
        clauses: Vec::new(),
        contacts: Vec::new(),
        climbs: Vec::new(),
        weights: Weights::default(),
        criteria: String::new(),
        pairs: Vec::new(),
    });
    let (floors, others): (Vec<_>, Vec<_>) =
        reader.clauses(parts.rest, "plan").into_iter().partition(|clause| clause.word == "floor");
    let mut sizings = Vec::new();
    for floor in floors {
        reader.attempt(|reader| reader.floor(floor, &mut sizings));
    }
    // With a space unread, every rule about it would be blamed as well.
    if reader.errors.is_empty() {
        reader.brief.forget_weights();
        reader.brief.pair_up();
        sizings.into_iter().for_each(|sizing| reader.sizing(sizing));
        if reader.errors.is_empty() {
            reader.attempt(Reader::check_outline);
        }
        others.into_iter().for_each(|clause| reader.attempt(|reader| reader.statement(clause)));
    }
    reader.finish()
}

/// The brief with more rules, or with another `minimize`.
pub(super) fn amended(brief: &Brief, forms: &[Node]) -> Result<Brief, Vec<Diagnostic>> {
    let mut reader = Reader::new(brief.clone());
    for clause in reader.clauses(forms, "plan") {
        reader.attempt(|reader| match clause.word {
            "floor" | "module" => {
                let message = format!("`{}` can only be changed in the file", clause.word);
                Err(Diagnostic::error(BAD_PLAN, clause.node.span, message))
            }
            _ => reader.statement(clause),
        });
    }
    reader.finish()
}

impl Reader {
    fn new(brief: Brief) -> Reader {
        Reader { brief, errors: Vec::new(), rules_read: 0, given: Vec::new() }
    }

    fn finish(self) -> Result<Brief, Vec<Diagnostic>> {
        if self.errors.is_empty() { Ok(self.brief) } else { Err(self.errors) }
    }

    /// Notes what goes wrong in one step, so that the next can still be read.
    fn attempt(&mut self, step: impl FnOnce(&mut Reader) -> Read<()>) {
        let is_over_limit = self.errors.last().is_some_and(|error| error.code == OVER_LIMIT);
        if self.errors.len() <= MOST_DIAGNOSTICS && !is_over_limit {
            let error = step(self).err();
            self.errors.extend(error);
        }
    }

    fn clauses<'a>(&mut self, nodes: &'a [Node], parent: &str) -> Vec<Parts<'a>> {
        let mut clauses = Vec::new();
        for node in nodes {
            self.attempt(|_| Parts::open(node, parent).map(|parts| clauses.push(parts)));
        }
        clauses
    }

    fn floor<'a>(&mut self, mut parts: Parts<'a>, sizings: &mut Vec<Sizing<'a>>) -> Read<()> {
        let (name, node) = parts.name("the floor's name")?;
        if let Some(first) = self.brief.floors.iter().find(|floor| floor.name == name) {
            return Err(twice(format!("the floor {}", quoted(name)), node.span, first.span));
        }
        within_limit(self.brief.floors.len(), limits::FLOORS, "floors", node.span)?;
        let mut floor = Floor { name: name.into(), span: node.span, spaces: 0, has_gaps: false };
        let mut contour = Sizing { space: None, parts: Vec::new() };
        for clause in self.clauses(parts.rest, "floor") {
            match SpaceKind::ALL.into_iter().find(|kind| kind.name() == clause.word) {
                Some(kind) => self.attempt(|reader| {
                    reader.space(clause, kind, &mut floor).map(|sizing| sizings.push(sizing))
                }),
                None if clause.word == "gaps" => {
                    floor.has_gaps = true;
                    self.attempt(|_| clause.end(()));
                }
                None => contour.parts.push(clause),
            }
        }
        if floor.spaces == 0 && self.errors.is_empty() {
            let message = format!("the floor {} has no spaces", quoted(name));
            let hint = "add a `(room NAME ...)` to it";
            return Err(Diagnostic::error(BAD_PLAN, node.span, message).with_hint(hint));
        }
        sizings.push(contour);
        self.brief.floors.push(floor);
        Ok(())
    }

    fn space<'a>(
        &mut self,
        mut parts: Parts<'a>,
        kind: SpaceKind,
        floor: &mut Floor,
    ) -> Read<Sizing<'a>> {
        let (name, node) = parts.name("the space's name")?;
        let spaces = &mut self.brief.spaces;
        let index = spaces.iter().position(|space| space.name == name).unwrap_or(spaces.len());
        match spaces.get(index) {
            Some(first) if floor.spaces >> index & 1 == 1 => {
                return Err(twice(
                    format!("{} on this floor", quoted(name)),
                    node.span,
                    first.span,
                ));
            }
            Some(first) if first.kind != kind => {
                let (name, kind) = (quoted(name), first.kind.name());
                let message = format!("{name} is declared with `{kind}` on another floor");
                return Err(Diagnostic::error(BAD_PLAN, node.span, message)
                    .with_label(first.span, "declared here")
                    .with_hint("a name repeated on another floor is the same rectangle there"));
            }
            Some(_) => {}
            None => {
                within_limit(index, limits::SPACES, "spaces", node.span)?;
                spaces.push(Space { name: name.into(), kind, span: node.span });
            }
        }
        floor.spaces |= 1 << index;
        Ok(Sizing { space: Some(index), parts: self.clauses(parts.rest, parts.word) })
    }

    fn sizing(&mut self, Sizing { space, parts }: Sizing) {
        let block = space.unwrap_or(self.brief.contour());
        let rotate = parts.iter().find(|parts| parts.word == "rotate").map(|parts| parts.node.span);
        // The `x` and the `y` of a space that may rotate are one limit: as given, or else swapped.
        let (mut either_way, mut span) = ([Vec::new(), Vec::new()], rotate);
        for mut parts in parts {
            self.attempt(|reader| {
                reader.count_rule(parts.node)?;
                let axis = if parts.word == "x" { X } else { Y };
                match (parts.word, &mut span) {
                    ("rotate", _) => {}
                    ("x" | "y", _) if space.is_none() => reader.narrow_contour(axis, &mut parts)?,
                    ("x" | "y", Some(span)) => {
                        let (least, most) = parts.range(limits::SIDE)?;
                        either_way[0].push(Stretch::across(block, axis).within(least, most));
                        either_way[1].push(Stretch::across(block, 1 - axis).within(least, most));
                        span.start = span.start.min(parts.node.span.start);
                        span.end = span.end.max(parts.node.span.end);
                    }
                    _ => {
                        let formula = rules::limit(block, &mut parts)?;
                        reader.add(parts.node.span, formula, Role::Limit(block));
                    }
                }
                parts.end(())
            });
        }
        if let Some(span) = span.filter(|_| !either_way[0].is_empty()) {
            self.add(span, Formula::any(either_way.map(Formula::all)), Role::Limit(block));
        }
    }

    fn narrow_contour(&mut self, axis: usize, parts: &mut Parts) -> Read<()> {
        let ((least, most), known) = (parts.range(limits::SIDE)?, &mut self.brief.extent[axis]);
        let shared = (known.0.max(least), known.1.min(most));
        if shared.0 > shared.1 {
            let message = match most {
                0 => "a floor is at least 1 module long",
                _ => "floors share one contour, and this length differs from an earlier one",
            };
            return Err(Diagnostic::error(CONTRADICTION, parts.node.span, message));
        }
        *known = shared;
        Ok(())
    }

    fn check_outline(&mut self) -> Read<()> {
        let hint = "write (floor NAME (x least most) (y least most) space...)";
        let lacks =
            |span, message: &str| Err(Diagnostic::error(BAD_PLAN, span, message).with_hint(hint));
        match (self.brief.floors.first(), self.brief.extent) {
            (None, _) => lacks(self.brief.span, "this plan has no floor"),
            (Some(floor), [(_, i32::MAX), _]) => {
                lacks(floor.span, "no floor gives the contour's `x`")
            }
            (Some(floor), [_, (_, i32::MAX)]) => {
                lacks(floor.span, "no floor gives the contour's `y`")
            }
            _ => Ok(()),
        }
    }

    fn add(&mut self, span: Span, formula: Formula, role: Role) {
        self.brief.clauses.push(Clause { span, formula, role });
    }

    fn count_rule(&mut self, node: &Node) -> Read<()> {
        self.rules_read += 1;
        within_limit(self.rules_read - 1, limits::RULES, "rules and limits", node.span)
    }

    fn once(&mut self, word: &'static str, span: Span) -> Read<()> {
        match self.given.iter().find(|given| given.0 == word) {
            Some(&(_, first)) => Err(twice(format!("`{word}`"), span, first)),
            None => {
                self.given.push((word, span));
                Ok(())
            }
        }
    }

    /// Any clause of the plan but a floor.
    fn statement(&mut self, mut parts: Parts) -> Read<()> {
        let span = parts.node.span;
        match parts.word {
            "module" => {
                self.once("module", span)?;
                // A shorter module would bring edges within the tolerance of each other.
                let is_length = |length: &f64| (1e-4..=limits::FACTOR).contains(length);
                let wanted = "a length from 0.0001 to 1e9";
                self.brief.module =
                    parts.take(wanted, |node| node.as_number().filter(is_length))?;
            }
            "minimize" => {
                self.once("minimize", span)?;
                self.brief.forget_weights();
                let texts: Vec<_> = parts.rest.iter().map(|it| it.to_term().to_string()).collect();
                self.brief.criteria = texts.join(" ");
                while let Some(criterion) = parts.inner()? {
                    self.criterion(criterion)?;
                }
            }
            "interchangeable" => {
                self.count_rule(parts.node)?;
                let mut spaces = Vec::new();
                while spaces.len() < 2 || !parts.rest.is_empty() {
                    spaces.push(self.space_besides(&mut parts, &spaces)?);
                }
                self.add(span, super::relations::rising(&spaces), Role::Order(spaces));
            }
            _ => return self.rule(parts, true).map(|formula| self.add(span, formula, Role::Rule)),
        }
        parts.end(())
    }

    fn criterion(&mut self, mut parts: Parts) -> Read<()> {
        let space =
            (parts.word == "room-area").then(|| self.space_besides(&mut parts, &[])).transpose()?;
        let is_weight = |weight: &f64| (0.0..=limits::FACTOR).contains(weight);
        let weight = match parts.rest {
            [] => 1.0,
            _ => parts.take("a weight from 0 to 1e9", |node| node.as_number().filter(is_weight))?,
        };
        let Brief { weights, spaces, .. } = &mut self.brief;
        let share = |words: &[&str]| if words.contains(&parts.word) { weight } else { 0.0 };
        weights.gap_area += share(&["gap-area"]);
        weights.inner_wall += share(&["wall-length", "inner-wall"]);
        weights.outer_wall += share(&["wall-length", "outer-wall"]);
        for (index, area) in weights.areas.iter_mut().enumerate() {
            let is_corridor = spaces[index].kind == SpaceKind::Corridor;
            if space == Some(index) || (is_corridor && parts.word == "corridor-area") {
                *area += weight;
            }
        }
        parts.end(())
    }
}

fn twice(what: String, span: Span, first: Span) -> Diagnostic {
    Diagnostic::error(BAD_PLAN, span, format!("{what} is given twice"))
        .with_label(first, "first given here")
}

/// Whether there is room for one more after `count`.
fn within_limit(count: usize, limit: usize, things: &str, span: Span) -> Read<()> {
    let error =
        || Diagnostic::error(OVER_LIMIT, span, format!("a plan has at most {limit} {things}"));
    (count < limit).then_some(()).ok_or_else(error)
}
