//! From a brief, a plan and the failures of a run to bubbles, links and breaches.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::diagram::{Breach, Bubble, Bubbles, Link, Standing};
use super::stress;
use crate::design::GoalDesign;
use crate::design::fabric::Fabric;
use crate::drawing::Drawing;
use crate::graph::figure::Stroke;
use crate::plan::{Brief, Demand, Pairing, Relation};
use crate::program::Program;
use crate::search::{FailureCount, Run, Solution};
use crate::source::Span;
use crate::space::Rect;
use crate::text::{counted, shortened};

/// The characters of a clause that a breach quotes.
const LONGEST_QUOTATION: usize = 200;

impl Bubbles {
    /// The diagram of a brief, with the rooms where a plan has them.
    pub fn new(program: &Program, brief: &Brief, plan: Option<&GoalDesign>) -> Bubbles {
        Reader::new(program, brief, plan).finish(&[])
    }

    /// The same for a solution of a run. While the run has none, it shows the layout that came
    /// nearest with what that breaks, or else the clauses that conflict.
    pub fn of_run(run: &Run, brief: &Brief, solution: Option<&Solution>) -> Bubbles {
        let design = solution.map(Solution::design).or_else(|| run.nearest_miss());
        let plan = design.iter().flat_map(|it| &it.goals).find(|goal| goal.name == brief.name());
        let failures = if solution.is_some() { &[] } else { &run.failures[..] };
        Reader::new(&run.program, brief, plan).finish(failures)
    }
}

struct Reader<'a> {
    program: &'a Program,
    brief: &'a Brief,
    plan: Option<&'a GoalDesign>,
    bubbles: Vec<Bubble>,
    /// For each space, its bubbles.
    of_space: Vec<Vec<usize>>,
    links: BTreeMap<[usize; 2], Link>,
    breaches: Vec<Breach>,
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program, brief: &'a Brief, plan: Option<&'a GoalDesign>) -> Reader<'a> {
        let mut bubbles = Vec::new();
        let mut of_space = vec![Vec::new(); brief.spaces().len()];
        for (floor, spaces) in brief.floors().iter().map(|floor| floor.spaces()).enumerate() {
            for space in spaces {
                let declared = &brief.spaces()[space];
                of_space[space].push(bubbles.len());
                bubbles.push(Bubble {
                    floor,
                    name: declared.name.to_string(),
                    kind: declared.kind,
                    span: declared.place(),
                    details: Vec::new(),
                    marks: Vec::new(),
                    at: [0.0; 2],
                });
            }
        }
        Reader { program, brief, plan, bubbles, of_space, links: BTreeMap::new(), breaches: vec![] }
    }

    fn finish(mut self, failures: &[FailureCount]) -> Bubbles {
        self.plan.into_iter().for_each(|plan| self.measure(plan));
        let demands = self.brief.demands(self.plan);
        let faults = self.faults(&demands, failures);
        // Rules of distance between copies relate every pair, and would hide all else.
        let pairings = demands.iter().flat_map(|demand| &demand.pairings);
        let shows_distances = pairings.filter(|it| is_distance(it)).count() <= self.bubbles.len();
        for (index, demand) in demands.iter().enumerate() {
            let mark = match faults.get(&index) {
                None if demand.is_met == Some(false) => Some(self.breach_of(demand)),
                known => known.cloned(),
            };
            self.add_demand(demand, mark.as_deref(), shows_distances);
        }
        self.plan.into_iter().for_each(|plan| self.add_unasked(plan));
        let caption = self.caption(failures);
        let mut diagram = Bubbles {
            name: self.brief.name().to_owned(),
            span: self.brief.span,
            caption,
            floors: self.brief.floors().iter().map(|floor| floor.name.to_string()).collect(),
            bubbles: self.bubbles,
            links: self.links.into_values().collect(),
            breaches: self.breaches,
        };
        if self.plan.is_none() {
            stress::arrange(&mut diagram);
        }
        diagram
    }

    fn caption(&self, failures: &[FailureCount]) -> String {
        let count = counted(self.breaches.len(), "clause");
        match (self.plan, self.breaches.len()) {
            (Some(_), 0) => "The plan meets every clause".to_owned(),
            (Some(_), _) if failures.is_empty() => format!("The plan breaks {count}"),
            (Some(_), _) => format!("No plan was found, and the nearest miss breaks {count}"),
            (None, 0) => "What the brief asks for, with no plan".to_owned(),
            (None, _) => format!("No plan can meet the {count} together"),
        }
    }

    fn bubble_named(&self, floor: &str, name: &str) -> Option<usize> {
        let is_it = |it: &Bubble| it.name == name && self.brief.floors()[it.floor].name == floor;
        self.bubbles.iter().position(is_it)
    }

    /// Puts each bubble in the middle of its room's largest part, and gives it the room's area.
    fn measure(&mut self, plan: &GoalDesign) {
        let mut parts: Vec<Vec<Rect>> = vec![Vec::new(); self.bubbles.len()];
        for (_, rect, object) in plan.primitives() {
            let word = |name| object.properties.get(name)?.as_text();
            let names = word("FLOOR").zip(word("ROOM"));
            let bubble = names.and_then(|(floor, room)| self.bubble_named(floor, room));
            bubble.into_iter().for_each(|bubble| parts[bubble].push(rect));
        }
        let area = |parts: &Vec<Rect>| parts.iter().map(|part| part.area()).sum();
        let mut areas: Vec<f64> = parts.iter().map(area).collect();
        // Rectangles follow a slanted wall only in steps.
        for (_, fabric) in Fabric::all_in(plan) {
            for room in &fabric.rooms {
                let bubble = self.bubble_named(&fabric.floor, &room.name);
                bubble.into_iter().for_each(|bubble| areas[bubble] = room.clear.area());
            }
        }
        let drawing = Drawing::new(self.program, plan);
        for ((bubble, parts), area) in self.bubbles.iter_mut().zip(parts).zip(areas) {
            let body = parts.into_iter().max_by(|a, b| a.area().total_cmp(&b.area()));
            bubble.at = body.map_or([0.0; 2], |body| body.centre().into());
            bubble.details.push(drawing.area_text(area));
        }
    }

    fn add_breach(&mut self, text: String, span: Option<Span>) -> String {
        let mark = format!("✗{}", self.breaches.len() + 1);
        self.breaches.push(Breach { mark: mark.clone(), text, span });
        mark
    }

    fn breach_of(&mut self, demand: &Demand) -> String {
        let text = demand.text.clone().or_else(|| Some(self.quotation(demand.span?)));
        self.add_breach(text.unwrap_or_default(), demand.span)
    }

    fn quotation(&self, clause: Span) -> String {
        let text = shortened(self.program.sources().text(clause), 4 * LONGEST_QUOTATION);
        shortened(&text.split_whitespace().collect::<Vec<_>>().join(" "), LONGEST_QUOTATION)
    }

    /// Makes breaches of a run's failures, and returns the mark of each demand that they blame.
    fn faults(
        &mut self,
        demands: &[Demand],
        failures: &[FailureCount],
    ) -> FxHashMap<usize, String> {
        let mut marks = FxHashMap::default();
        for failure in failures.iter().filter(|failure| failure.unit == self.brief.name()) {
            let clauses: Vec<(Span, String)> = match self.plan {
                Some(_) => vec![(failure.span, failure.reason.clone())],
                None => failure.related.iter().map(|&span| (span, self.quotation(span))).collect(),
            };
            for (span, text) in clauses {
                let named = self.spaces_named_in(&text);
                let mark = self.add_breach(text, Some(span));
                let stated = demands.iter().enumerate().filter(|(_, it)| it.span == Some(span));
                let mut blamed: Vec<_> = stated.filter(|(_, it)| !it.is_wish).collect();
                // A clause on a counted name stands for several, and the reason names those that it means.
                let is_named = |demand: &Demand| demand.spaces.iter().all(|it| named.contains(it));
                if blamed.iter().any(|(_, demand)| is_named(demand)) {
                    blamed.retain(|(_, demand)| is_named(demand));
                }
                // What every plan must have, such as room for the furniture, is no clause of the brief.
                if blamed.is_empty() {
                    self.mark_spaces(&named, &mark);
                }
                marks.extend(blamed.into_iter().map(|(index, _)| (index, mark.clone())));
            }
        }
        marks
    }

    fn spaces_named_in(&self, text: &str) -> Vec<usize> {
        let spaces = self.brief.spaces().iter().enumerate();
        spaces.filter(|(_, space)| has_word(text, &space.name)).map(|(index, _)| index).collect()
    }

    fn mark_spaces(&mut self, spaces: &[usize], mark: &str) {
        for &bubble in spaces.iter().flat_map(|&space| &self.of_space[space]) {
            let marks = &mut self.bubbles[bubble].marks;
            if !marks.iter().any(|known| known == mark) {
                marks.push(mark.to_owned());
            }
        }
    }

    /// `mark` is that of its breach, if it is broken.
    fn add_demand(&mut self, demand: &Demand, mark: Option<&str>, shows_distances: bool) {
        for &(space, word) in demand.traits.iter().filter(|_| !demand.is_wish) {
            for &bubble in &self.of_space[space] {
                self.bubbles[bubble].details.push(word.to_owned());
            }
        }
        let mut has_red_line = false;
        for pairing in &demand.pairings {
            let standing = match (mark, pairing.is_met) {
                (Some(_), None | Some(false)) => Standing::Broken,
                // An alternative that the plan did not take.
                (None, Some(false)) => continue,
                (None, None) if self.plan.is_none() || pairing.is_alternative => Standing::Asked,
                (None, None) | (_, Some(true)) => Standing::Met,
            };
            has_red_line |= standing == Standing::Broken;
            if standing == Standing::Broken || shows_distances || !is_distance(pairing) {
                self.add_pairing(demand, pairing, standing, mark.unwrap_or_default());
            }
        }
        if let Some(mark) = mark.filter(|_| !has_red_line) {
            self.mark_spaces(&demand.spaces, mark);
        }
    }

    fn add_pairing(&mut self, demand: &Demand, pairing: &Pairing, standing: Standing, mark: &str) {
        let (word, stroke) = match pairing.relation {
            Relation::Contact => ("", Stroke::Solid),
            Relation::Open => ("open", Stroke::Solid),
            Relation::Near => ("near", Stroke::Dotted),
            Relation::Apart => ("apart", Stroke::Dotted),
        };
        let is_optional = demand.is_wish || pairing.is_alternative;
        let stroke = if is_optional && stroke == Stroke::Solid { Stroke::Dashed } else { stroke };
        let mark = if standing == Standing::Broken { mark } else { "" };
        let label = format!("{mark} {word}").trim().to_owned();
        for bubbles in self.ends(pairing.spaces) {
            self.link(Link { bubbles, standing, stroke, label: label.clone(), span: demand.span });
        }
    }

    /// The bubbles of two spaces on each floor that has both, or else their first ones.
    fn ends(&self, [first, second]: [usize; 2]) -> Vec<[usize; 2]> {
        let pairs = self.of_space[first].iter();
        let pairs = pairs.flat_map(|&a| self.of_space[second].iter().map(move |&b| [a, b]));
        let is_level = |[a, b]: &[usize; 2]| self.bubbles[*a].floor == self.bubbles[*b].floor;
        let level: Vec<_> = pairs.clone().filter(is_level).collect();
        if level.is_empty() { pairs.take(1).collect() } else { level }
    }

    fn link(&mut self, mut link: Link) {
        link.bubbles.sort_unstable();
        let known = self.links.entry(link.bubbles).or_insert_with(|| link.clone());
        if known.standing == Standing::Broken && link.standing == Standing::Broken {
            if known.label != link.label {
                known.label = format!("{} {}", known.label, link.label);
            }
        } else if (link.standing, link.stroke == Stroke::Solid)
            > (known.standing, known.stroke == Stroke::Solid)
        {
            *known = link;
        }
    }

    /// A real plan's other doors. Where a brief in modules asks for no contact, what happens to touch.
    fn add_unasked(&mut self, plan: &GoalDesign) {
        let mut pairs = Vec::new();
        for (_, fabric) in Fabric::all_in(plan) {
            let doors = fabric.openings.iter().map(|door| [Some(door.room), door.other]);
            let open = fabric.borders.iter().filter(|it| it.is_open).map(|border| border.rooms);
            let bubble =
                |room: Option<usize>| self.bubble_named(&fabric.floor, &fabric.rooms[room?].name);
            pairs.extend(doors.chain(open).filter_map(|[a, b]| Some([bubble(a)?, bubble(b)?])));
        }
        if let Some(layout) = self.brief.layout_of(plan).filter(|_| self.links.is_empty()) {
            let touching = self.brief.links(&layout).into_iter().filter(|link| link.shared > 0);
            pairs.extend(touching.flat_map(|link| self.ends(link.spaces.into())));
        }
        for bubbles in pairs {
            let label = String::new();
            let stroke = Stroke::Solid;
            self.link(Link { bubbles, standing: Standing::Unasked, stroke, label, span: None });
        }
    }
}

fn is_distance(pairing: &Pairing) -> bool {
    matches!(pairing.relation, Relation::Near | Relation::Apart)
}

/// Whether a name stands in a sentence by itself, and not as a part of a longer one.
fn has_word(sentence: &str, name: &str) -> bool {
    let is_edge = |next: Option<char>| next.is_none_or(|it| " ,;:()\"".contains(it));
    sentence.match_indices(name).any(|(start, _)| {
        is_edge(sentence[..start].chars().next_back())
            && is_edge(sentence[start + name.len()..].chars().next())
    })
}
