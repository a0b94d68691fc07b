//! A plain interpreter that follows the language reference word for word: the engine's oracle, and the
//! baseline of its benchmarks.
//!
//! It shares only the parser and the type of terms with the engine. It walks terms, looks symbols up by name,
//! copies the map for each Unit, and tries a place only after choosing it.
#![allow(dead_code, unreachable_pub, reason = "tests and benchmarks each use their own share")]

mod formulae;
mod plane;

use std::collections::HashMap;
use std::rc::Rc;

use gcad_core::program::Program;
use gcad_core::term::Term;

use plane::{Frame, Map, Pairs, Piece, confirms, get, pairs};

/// Makes the decisions.
pub trait Chooser {
    fn among(&mut self, count: usize) -> usize;
    fn between(&mut self, low: f64, high: f64) -> f64;
}

pub struct Oracle {
    standard: Vec<Term>,
    goals: Vec<Vec<Term>>,
    definitions: HashMap<String, Vec<Term>>,
}

pub struct Outcome {
    pub outputs: Vec<Vec<Term>>,
    /// The rectangle, the OCS and the properties of each terminal of the last goal.
    pub primitives: Vec<([f64; 4], [f64; 4], Pairs)>,
}

enum Object {
    Primitive(Piece),
    Unit(Rc<Unit>),
    Instance { unit: Rc<Unit>, properties: Pairs, frame: Frame, filter: Term, list: Pairs },
}

struct Unit {
    /// Its place in the order in which Units were started, which is also the value of a pointer to it.
    number: usize,
    properties: Pairs,
    frame: Option<Frame>,
    children: Vec<Object>,
}

/// A Unit being built.
struct Target {
    properties: Pairs,
    children: Vec<Object>,
    symbols: HashMap<String, Term>,
}

struct Execution<'a> {
    oracle: &'a Oracle,
    chooser: &'a mut dyn Chooser,
    map: Map,
    /// Every Unit started, each before those that it holds. `None` until it is finished.
    world: Vec<Option<Rc<Unit>>>,
    /// The properties of each finished object of the current goal.
    made: Vec<Pairs>,
}

fn kind(term: &Term) -> Option<usize> {
    let by_name = ["primitive", "unit", "instance", "secondary", "apply"]
        .iter()
        .position(|name| term.as_text() == Some(name));
    by_name.map(|index| index + 1).or(term.as_number().map(|number| number as usize))
}

fn pointer(number: usize) -> Term {
    Term::text(&format!("<unit {number}>"))
}

impl Oracle {
    /// Reads the forms of a program's files. Includes count as if they came last.
    pub fn new(program: &Program) -> Option<Oracle> {
        let mut oracle =
            Oracle { standard: Vec::new(), goals: Vec::new(), definitions: HashMap::new() };
        let mut definitions = Vec::new();
        for form in program
            .sources()
            .files()
            .iter()
            .flat_map(|file| gcad_core::syntax::parse(0, file.text()).forms)
        {
            let form = form.to_term();
            match form.as_list()? {
                [Term::List(world), goals, program, ..] => {
                    oracle.standard.extend_from_slice(&world[2..]);
                    oracle.goals.extend(
                        goals.as_list()?.iter().filter_map(|goal| Some(goal.as_list()?.to_vec())),
                    );
                    definitions.extend_from_slice(program.as_list()?);
                }
                [head, ..] if kind(head) == Some(2) => oracle.standard.push(form.clone()),
                [head, goal @ ..] if head.as_text() == Some("evolve") => {
                    oracle.goals.push(goal.to_vec())
                }
                [head, ..] if matches!(head.as_text(), Some("include" | "drawing" | "solid")) => {}
                _ => definitions.push(form.clone()),
            }
        }
        for definition in definitions {
            let [name, body] = definition.as_list()? else { return None };
            oracle.definitions.insert(name.as_text()?.to_owned(), body.as_list()?.to_vec());
        }
        Some(oracle)
    }

    /// One execution. `None` if it is disconfirmed.
    pub fn execute(&self, chooser: &mut dyn Chooser) -> Option<Outcome> {
        let mut execution = Execution {
            oracle: self,
            chooser,
            map: Map::default(),
            world: Vec::new(),
            made: Vec::new(),
        };
        for standard in &self.standard {
            execution.standard(standard)?;
        }
        let mut outputs = Vec::new();
        let mut last = None;
        for goal in &self.goals {
            execution.map = Map::new(&goal[0], &goal[1])?;
            execution.made.clear();
            let (unit, values) = execution.unit(goal[2].as_text()?, goal[3].as_list()?)?;
            outputs.push(values);
            last = Some(unit);
        }
        let terminals = last?.groups(false).into_iter().flat_map(|(pieces, _)| pieces);
        Some(Outcome {
            outputs,
            primitives: terminals
                .map(|piece| (piece.rect(), piece.frame.numbers(), piece.properties))
                .collect(),
        })
    }
}

impl Unit {
    /// Its terminals in order, each Primitive alone and each Instance's together with its list.
    fn groups(&self, only_visible: bool) -> Vec<(Vec<Piece>, Pairs)> {
        let passes = |filter: Option<&Term>, piece: &Piece| {
            !only_visible || filter.is_none_or(|filter| confirms(filter, &piece.properties))
        };
        let mut groups = Vec::new();
        for child in &self.children {
            match child {
                Object::Primitive(piece) => groups.push((vec![piece.clone()], Pairs::new())),
                Object::Unit(unit) => groups.extend(unit.groups(only_visible)),
                Object::Instance { unit, frame, filter, list, .. } => {
                    let pieces = unit
                        .moved(*frame, only_visible)
                        .into_iter()
                        .filter(|piece| passes(Some(filter), piece));
                    groups.push((pieces.collect(), list.clone()));
                }
            }
        }
        for (pieces, _) in &mut groups {
            pieces.retain(|piece| passes(get(&self.properties, "FLT"), piece));
        }
        groups
    }

    /// Where its visible terminals start and end along its own X axis.
    fn breadth(&self) -> [f64; 3] {
        let pieces = self.moved(Frame::at(1.0, 1, (0.0, 0.0)), true);
        let near = pieces.iter().map(|piece| piece.rect()[0]).reduce(f64::min).unwrap_or(0.0);
        let far = pieces.iter().map(|piece| piece.rect()[2]).reduce(f64::max).unwrap_or(0.0);
        [near, far, far]
    }

    /// Lists the properties of a copy of it with this Instance List, and of all that it holds.
    fn list_objects(&self, list: &Pairs, objects: &mut Vec<Pairs>) {
        objects.push([&self.properties[..], list].concat());
        for child in &self.children {
            match child {
                Object::Primitive(piece) => objects.push(piece.properties.clone()),
                Object::Unit(unit) => unit.list_objects(&Pairs::new(), objects),
                Object::Instance { unit, list, .. } => unit.list_objects(list, objects),
            }
        }
    }

    fn moved(&self, to: Frame, only_visible: bool) -> Vec<Piece> {
        let pieces = self.groups(only_visible).into_iter().flat_map(|(pieces, _)| pieces);
        pieces
            .filter_map(|piece| Some(Piece { frame: piece.frame.moved(self.frame?, to), ..piece }))
            .collect()
    }
}

/// The OCS of the first of these objects, or of what they hold, that has one and confirms the Query.
fn first_frame(objects: &[Object], query: Option<&Term>) -> Option<Frame> {
    let wanted = |properties: &Pairs| query.is_none_or(|query| confirms(query, properties));
    objects.iter().find_map(|object| match object {
        Object::Primitive(piece) => wanted(&piece.properties).then_some(piece.frame),
        Object::Instance { properties, frame, .. } => wanted(properties).then_some(*frame),
        Object::Unit(unit) => unit
            .frame
            .filter(|_| wanted(&unit.properties))
            .or_else(|| first_frame(&unit.children, query)),
    })
}

impl Execution<'_> {
    fn standard(&mut self, term: &Term) -> Option<Object> {
        let parts = term.as_list()?;
        if kind(&parts[0]) == Some(1) {
            let [width, depth] = parts[3].as_list()? else { return None };
            let size = (width.as_number()?, depth.as_number()?);
            return Some(Object::Primitive(Piece {
                properties: pairs(&parts[1])?,
                frame: Frame::new(&parts[2])?,
                size,
            }));
        }
        let number = self.start_unit();
        let children =
            parts[2..].iter().map(|child| self.standard(child)).collect::<Option<_>>()?;
        Some(Object::Unit(self.finish_unit(number, pairs(&parts[1])?, children)))
    }

    fn start_unit(&mut self) -> usize {
        self.world.push(None);
        self.world.len() - 1
    }

    fn finish_unit(
        &mut self,
        number: usize,
        mut properties: Pairs,
        children: Vec<Object>,
    ) -> Rc<Unit> {
        let frame = match get(&properties, "UCS") {
            Some(own) => Frame::new(own),
            None => {
                first_frame(&children, get(&properties, "ID_UCS").or(get(&properties, "ID_OCS")))
            }
        };
        properties.extend(frame.map(|frame| (Term::text("UCS"), frame.term())));
        let unit = Rc::new(Unit { number, properties, frame, children });
        self.world[number] = Some(unit.clone());
        unit
    }

    fn unit(&mut self, name: &str, values: &[Term]) -> Option<(Rc<Unit>, Vec<Term>)> {
        let [connective, inputs, properties, references, outputs] =
            &self.oracle.definitions.get(name)?[..]
        else {
            return None;
        };
        let properties: Pairs = inputs
            .as_list()?
            .iter()
            .cloned()
            .zip(values.iter().cloned())
            .chain(pairs(properties)?)
            .collect();
        let symbols = properties
            .iter()
            .rev()
            .filter_map(|(name, value)| Some((name.as_text()?.to_owned(), value.clone())))
            .collect();
        let mut target = Target { properties, children: Vec::new(), symbols };
        let number = self.start_unit();
        let input_map = self.map.clone();
        self.connective(connective.as_text()?, references.as_list()?, &mut target)?;

        let unit = self.finish_unit(number, target.properties, target.children);
        self.made.push(unit.properties.clone());
        self.map = input_map;
        for (pieces, list) in unit.groups(true) {
            self.map.imprint(&pieces, &list);
        }
        let output = |symbol: &Term| {
            Some(target.symbols.get(symbol.as_text()?).cloned().unwrap_or(Term::list([])))
        };
        Some((unit, outputs.as_list()?.iter().map(output).collect::<Option<_>>()?))
    }

    fn connective(
        &mut self,
        connective: &str,
        references: &[Term],
        target: &mut Target,
    ) -> Option<()> {
        let quantified =
            |target: &Target| Some(target.inputs(&references[0])?.pop()?.as_list()?.to_vec());
        match connective {
            "G_AND" => {
                references.iter().try_for_each(|reference| self.execute(reference, None, target))
            }
            "G_OR" => {
                let reference = &references[self.chooser.among(references.len())];
                self.execute(reference, None, target)
            }
            "G_ONE" => {
                let element = self.pick(&quantified(target)?)?;
                self.execute(&references[0], Some(element), target)
            }
            "G_ALL" => {
                let rounds = quantified(target)?
                    .into_iter()
                    .map(|element| self.call(&references[0], Some(element), target))
                    .collect::<Option<Vec<_>>>()?;
                let count = references[0].as_list()?[3].as_list()?.len();
                target.bind(
                    &references[0],
                    (0..count)
                        .map(|index| Term::list(rounds.iter().map(|round| round[index].clone())))
                        .collect(),
                )
            }
            _ => {
                while self.execute(&references[0], None, target).is_none() {
                    self.execute(&references[1], None, target)?;
                }
                Some(())
            }
        }
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| options[self.chooser.among(options.len())].clone())
    }

    fn execute(
        &mut self,
        reference: &Term,
        last_input: Option<Term>,
        target: &mut Target,
    ) -> Option<()> {
        let outputs = self.call(reference, last_input, target)?;
        target.bind(reference, outputs)
    }

    fn call(
        &mut self,
        reference: &Term,
        last_input: Option<Term>,
        target: &mut Target,
    ) -> Option<Vec<Term>> {
        let mut inputs = target.inputs(reference)?;
        if let Some(element) = last_input {
            *inputs.last_mut()? = element;
        }
        let parts = reference.as_list()?;
        match kind(&parts[0])? {
            1 => self.primitive(&inputs, target),
            2 => {
                let (unit, outputs) = self.unit(parts[1].as_text()?, &inputs)?;
                target.children.push(Object::Unit(unit));
                Some(outputs)
            }
            3 => self.instance(&inputs, target),
            4 => self.secondary(parts[1].as_text()?, &inputs, parts[3].as_list()?.len(), target),
            _ => self.call(&inputs[0], None, target),
        }
    }

    fn primitive(&mut self, inputs: &[Term], target: &mut Target) -> Option<Vec<Term>> {
        let region = &inputs[1].as_list()?[0];
        let sizing = inputs[2].as_list()?;
        let frame = self.pick(&self.map.frames(&inputs[1], formulae::breadth(sizing)?)?)?;
        let width = self.dimension(&sizing[0], &sizing[1], frame, None, region)?;
        let depth = self.dimension(&sizing[2], &sizing[3], frame, Some(width), region)?;
        let piece = Piece { properties: pairs(&inputs[0])?, frame, size: (width, depth) };
        self.map.imprint(std::slice::from_ref(&piece), &Pairs::new());
        self.made.push(piece.properties.clone());
        target.children.push(Object::Primitive(piece));
        Some(vec![Term::Real(width), Term::Real(depth), frame.term()])
    }

    fn find_unit(&self, query: &Term) -> Option<Rc<Unit>> {
        let unit = self.world.iter().flatten().find(|unit| confirms(query, &unit.properties))?;
        unit.frame.map(|_| unit.clone())
    }

    fn accepts(&self, pieces: &[Piece]) -> bool {
        pieces.iter().all(|piece| {
            get(&piece.properties, "APA").is_none_or(|area| self.map.holds(piece.rect(), area))
        })
    }

    fn instance(&mut self, inputs: &[Term], target: &mut Target) -> Option<Vec<Term>> {
        let unit = self.find_unit(&inputs[1])?;
        let frame = self.pick(&self.map.frames(&inputs[0], unit.breadth())?)?;
        let mut pieces = unit.moved(frame, true);
        if !self.accepts(&pieces) {
            return None;
        }
        pieces.retain(|piece| confirms(&inputs[2], &piece.properties));
        let list = pairs(&inputs[3])?;
        let pointer = pointer(unit.number);
        self.map.imprint(&pieces, &list);
        unit.list_objects(&list, &mut self.made);
        let values = [inputs[1].clone(), frame.term(), pointer.clone(), inputs[3].clone()];
        let properties =
            ["IUS", "UCS", "IUP", "I"].map(Term::text).into_iter().zip(values).collect();
        target.children.push(Object::Instance {
            unit,
            properties,
            frame,
            filter: inputs[2].clone(),
            list,
        });
        Some(vec![pointer, frame.term()])
    }
}

impl Target {
    fn inputs(&self, reference: &Term) -> Option<Vec<Term>> {
        let value = |input: &Term| {
            input.as_text().map_or(Some(input.clone()), |symbol| self.symbols.get(symbol).cloned())
        };
        reference.as_list()?[2].as_list()?.iter().map(value).collect()
    }

    fn bind(&mut self, reference: &Term, values: Vec<Term>) -> Option<()> {
        let symbols =
            reference.as_list()?[3].as_list().filter(|symbols| symbols.len() <= values.len())?;
        for (symbol, value) in symbols.iter().zip(values) {
            self.symbols.insert(symbol.as_text()?.to_owned(), value);
        }
        Some(())
    }
}
