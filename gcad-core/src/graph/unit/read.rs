//! From a definition, as it is written, to its cells and wires.
//!
//! Braces stay inside the input that they are written in, so nothing that lowering makes shows here.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::callee::Callee;
use super::graph::{Cell, Graph, Input, Role, Terminal};
use super::words::{Word, words_of};
use crate::limits;
use crate::program::{Connective, Definition, Kind, Name, Program, Reference, each_symbol};
use crate::source::Span;
use crate::syntax::Node;
use crate::text::counted;

/// The name of the wire that carries an element of a quantifier's list.
const ELEMENT: &str = "element";
/// The bytes of a property that is spelled out in the cell that reads it. So many fit on one row.
const LONGEST_IN_PLACE: usize = 40;

pub(in crate::graph) fn read(program: &Program, definition: &Definition) -> Graph {
    let mut reader = Reader::new(program, definition);
    reader.inputs();
    match (definition.connective, &definition.references[..]) {
        (Connective::Or, _) => reader.cases(),
        (Connective::One | Connective::All, [only]) if !only.inputs.is_empty() => {
            reader.quantifier(only);
        }
        (Connective::Rec, [condition, round]) => reader.recursion(condition, round),
        // A quantifier or a `G_REC` of the wrong shape has an error, and shows its references in a row.
        (Connective::And | Connective::One | Connective::All | Connective::Rec, _) => {
            reader.sequence();
        }
    }
    reader.outputs();
    Graph {
        name: definition.name.text.to_string(),
        span: definition.span,
        connective: definition.connective,
        cells: reader.cells,
        wire_count: reader.carried.len(),
    }
}

struct Reader<'a> {
    program: &'a Program,
    definition: &'a Definition,
    cells: Vec<Cell>,
    /// The wires that may give each symbol its value. There are several after the cases of a `G_OR`.
    scope: FxHashMap<&'a str, Vec<usize>>,
    /// The properties that have no terminal yet. Each gets one just before the first cell that reads it.
    waiting: FxHashMap<&'a str, &'a Node>,
    /// How often each symbol is read.
    readings: FxHashMap<&'a str, usize>,
    /// For each wire, the symbols that the references in its value read, which `apply` would look up.
    carried: Vec<BTreeSet<&'a str>>,
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program, definition: &'a Definition) -> Reader<'a> {
        let mut waiting = FxHashMap::default();
        let mut readings: FxHashMap<&str, usize> = FxHashMap::default();
        let mut count = |symbol: &'a str| *readings.entry(symbol).or_default() += 1;
        for property in &definition.properties {
            waiting.entry(property.name.as_text().unwrap_or_default()).or_insert(&property.value);
            applied_symbols(&property.value).into_iter().for_each(&mut count);
        }
        for reference in &definition.references {
            each_symbol(&reference.inputs, &mut |symbol, _| count(symbol));
            reference.inputs.iter().flat_map(applied_symbols).for_each(&mut count);
        }
        definition.outputs.iter().for_each(|output| count(&output.text));
        let scope = FxHashMap::default();
        Reader { program, definition, cells: Vec::new(), scope, waiting, readings, carried: vec![] }
    }

    fn terminal(&mut self, symbol: &str, carried: BTreeSet<&'a str>) -> Terminal {
        self.carried.push(carried);
        let wire = self.carried.len() - 1;
        Terminal { symbol: symbol.to_owned(), wire, written: Vec::new(), feedback: None }
    }

    /// Gives a symbol a new value, from a terminal that is added to `cell`.
    fn bind(&mut self, symbol: &'a str, carried: BTreeSet<&'a str>, cell: &mut Cell) {
        let terminal = self.terminal(symbol, carried);
        self.waiting.remove(symbol);
        self.scope.insert(symbol, vec![terminal.wire]);
        cell.terminals.push(terminal);
    }

    fn inputs(&mut self) {
        let definition = self.definition;
        let mut cell = Cell::new(Role::Inputs, definition.name.span, "");
        for input in &definition.inputs {
            if !self.scope.contains_key(input.text.as_str()) {
                self.bind(&input.text, BTreeSet::new(), &mut cell);
            }
        }
        self.cells.push(cell);
        // No wire leads from a property such as `FLT`, but it is a part of the Unit all the same.
        for name in definition.properties.iter().filter_map(|property| property.name.as_text()) {
            if !self.readings.contains_key(name) {
                self.wires_of(name);
            }
        }
    }

    /// The wires that bring a symbol its value. A constant has none.
    fn wires_of(&mut self, symbol: &'a str) -> Vec<usize> {
        if let Some(&value) = self.waiting.get(symbol) {
            let mut cell = Cell::new(Role::Properties, value.span, "");
            self.bind(symbol, applied_symbols(value), &mut cell);
            cell.terminals[0].written = words_of(value, self.program.sources());
            self.cells.push(cell);
        }
        self.scope.get(symbol).cloned().unwrap_or_default()
    }

    /// An input's words with their wires. A short property that nothing else reads is spelled out in place.
    fn words(&mut self, input: &'a Node) -> Vec<Word> {
        let sources = self.program.sources();
        let mut words = words_of(input, sources);
        if let Some(symbol) = input.as_text()
            && let Some(value) = self.waiting.get(symbol)
            && self.readings.get(symbol) == Some(&1)
            && value.span.range().len() <= LONGEST_IN_PLACE
            && applied_symbols(value).is_empty()
            && self.definition.connective != Connective::Rec
        {
            words.push(Word::spaced("=", Vec::new()));
            words.extend(words_of(value, sources));
            return words;
        }
        let mut wires = FxHashMap::default();
        each_symbol(std::slice::from_ref(input), &mut |symbol, span| {
            wires.insert(span, self.wires_of(symbol));
        });
        words.iter_mut().for_each(|word| word.wires = wires.remove(&word.span).unwrap_or_default());
        words
    }

    fn sequence(&mut self) {
        let references = &self.definition.references;
        for (reference, number) in references.iter().zip(1..=limits::GRAPH_CELLS) {
            let mut cell = self.reference(reference, None);
            cell.title = format!("{number} {}", cell.title);
            self.add(cell, reference);
        }
        self.remainder();
    }

    /// Every case sees only the Unit's own symbols. Outputs of one name share a wire, as only one case runs.
    fn cases(&mut self) {
        let references = &self.definition.references;
        let mut results: FxHashMap<&str, usize> = FxHashMap::default();
        for (reference, number) in references.iter().zip(1..=limits::GRAPH_CELLS) {
            let mut cell = self.reference(reference, None);
            cell.caption = format!("{} case {number}", if number == 1 { "either" } else { "or" });
            for output in reference.named_outputs() {
                let mut terminal = self.terminal(&output.text, BTreeSet::new());
                terminal.wire = *results.entry(&output.text).or_insert(terminal.wire);
                cell.terminals.push(terminal);
            }
            self.cells.push(cell);
        }
        self.remainder();
        for output in &self.definition.outputs {
            let Some(wire) = results.remove(output.text.as_str()) else { continue };
            let binds = |case: &Reference| case.named_outputs().any(|it| it.text == output.text);
            let mut wires =
                if references.iter().all(binds) { Vec::new() } else { self.wires_of(&output.text) };
            wires.push(wire);
            self.waiting.remove(output.text.as_str());
            self.scope.insert(&output.text, wires);
        }
    }

    fn quantifier(&mut self, reference: &'a Reference) {
        let Some(list) = reference.inputs.last() else { return };
        let takes_all = self.definition.connective == Connective::All;
        let title = if takes_all { "for each element" } else { "choose one element" };
        let mut gate = Cell::new(Role::Element, list.span, title);
        gate.inputs.push(Input { parameter: "of".to_owned(), words: self.words(list) });
        let element = self.terminal(ELEMENT, self.carried_by(&gate, std::slice::from_ref(list)));
        let wire = element.wire;
        gate.terminals.push(element);
        self.cells.push(gate);

        let mut cell = self.reference(reference, Some(wire));
        cell.caption = if takes_all { "once for each" } else { "once, with that one" }.to_owned();
        self.add(cell, reference);
        if takes_all && reference.named_outputs().next().is_some() {
            let mut lists = Cell::new(Role::Collection, reference.span.after(), "collect");
            lists.caption = "after the last".to_owned();
            for output in reference.named_outputs() {
                let words = vec![Word::spaced(&output.text, self.wires_of(&output.text))];
                lists.inputs.push(Input { parameter: "a list of every".to_owned(), words });
            }
            self.add(lists, reference);
        }
    }

    /// The outputs of a round go back to the terminals of their symbols, from where the next test reads them.
    fn recursion(&mut self, condition: &'a Reference, round: &'a Reference) {
        for output in round.named_outputs() {
            self.wires_of(&output.text);
        }
        let mut test = self.reference(condition, None);
        test.caption = "stop when this is confirmed".to_owned();
        let before = self.scope.clone();
        self.add(test, condition);
        // The condition's outputs are bound only when it ends the Unit, so a round never sees them.
        let names = condition.named_outputs().map(|output| output.text.as_str());
        let endings: Vec<_> = names.map(|name| (name, self.wires_of(name))).collect();
        self.scope = before;

        let mut body = self.reference(round, None);
        body.caption = "else do this, and test again".to_owned();
        for output in round.named_outputs() {
            let Some(start) = self.wires_of(&output.text).pop() else {
                self.bind(&output.text, BTreeSet::new(), &mut body);
                continue;
            };
            let feedback = self.terminal(&output.text, BTreeSet::new());
            let terminals = self.cells.iter_mut().flat_map(|cell| &mut cell.terminals);
            terminals
                .filter(|it| it.wire == start)
                .for_each(|it| it.feedback = Some(feedback.wire));
            body.terminals.push(feedback);
        }
        self.cells.push(body);
        self.scope.extend(endings);
    }

    fn remainder(&mut self) {
        let rest = self.definition.references.get(limits::GRAPH_CELLS..).unwrap_or_default();
        let Some((first, last)) = rest.first().zip(rest.last()) else { return };
        let title = format!("and {}", counted(rest.len(), "more reference"));
        self.cells.push(Cell::new(
            Role::Remainder,
            Span { end: last.span.end, ..first.span },
            &title,
        ));
        for output in rest.iter().flat_map(Reference::named_outputs) {
            self.scope.remove(output.text.as_str());
        }
    }

    fn outputs(&mut self) {
        let definition = self.definition;
        let body = self.program.node_at(definition.span).and_then(|form| form.items().last());
        let section = body.and_then(|body| body.items().last());
        let span = section.map_or(definition.span.after(), |section| section.span);
        let title = if definition.outputs.is_empty() { "no outputs" } else { "outputs" };
        let mut cell = Cell::new(Role::Outputs, span, title);
        for Name { text, .. } in &definition.outputs {
            let words = vec![Word::spaced(text, self.wires_of(text))];
            cell.inputs.push(Input { parameter: String::new(), words });
        }
        self.cells.push(cell);
    }

    /// Adds a cell, with a terminal for each output of a reference.
    fn add(&mut self, mut cell: Cell, reference: &'a Reference) {
        // Only a built-in is known to hand on what it is given, as `G_PL` and `G_SBS` do.
        let carried = match reference.kind {
            Kind::Secondary => self.carried_by(&cell, &reference.inputs),
            Kind::Primitive | Kind::Unit | Kind::Instance | Kind::Apply => BTreeSet::new(),
        };
        for output in reference.named_outputs() {
            self.bind(&output.text, carried.clone(), &mut cell);
        }
        self.cells.push(cell);
    }

    /// The symbols that the references among a cell's inputs read.
    fn carried_by(&self, cell: &Cell, inputs: &'a [Node]) -> BTreeSet<&'a str> {
        let words = cell.inputs.iter().flat_map(|input| &input.words);
        let by_wire = words.flat_map(|word| &word.wires).flat_map(|&wire| &self.carried[wire]);
        by_wire.copied().chain(inputs.iter().flat_map(applied_symbols)).collect()
    }

    /// The cell of a reference, without its outputs. The wire of an `element` replaces its last input.
    fn reference(&mut self, reference: &'a Reference, element: Option<usize>) -> Cell {
        let callee = Callee::of(self.program, self.definition, reference);
        let mut cell = Cell::new(Role::Reference(reference.kind), reference.span, &callee.title);
        cell.gloss = callee.gloss;
        for (position, input) in reference.inputs.iter().enumerate() {
            let parameter = callee.parameters.get(position).cloned();
            let words = match element {
                Some(wire) if position + 1 == reference.inputs.len() => {
                    vec![Word::spaced(ELEMENT, vec![wire])]
                }
                // The original's long form has a mode, which is nearly always `call`, and constants that mean nothing.
                _ if callee.is_long && (parameter.is_none() || self.is_call(position, input)) => {
                    continue;
                }
                _ => self.words(input),
            };
            cell.inputs.push(Input { parameter: parameter.unwrap_or_default(), words });
        }
        // A call that only hands its own symbols on would say each name twice.
        let is_repeated = |it: &Input| matches!(&it.words[..], [word] if word.text == it.parameter);
        if cell.inputs.iter().all(is_repeated) {
            cell.inputs.iter_mut().for_each(|input| input.parameter.clear());
        }
        if reference.kind == Kind::Apply {
            let symbols = self.carried_by(&cell, &reference.inputs).into_iter();
            let words = symbols.map(|symbol| Word::spaced(symbol, self.wires_of(symbol)));
            let words: Vec<_> = words.filter(|word| !word.wires.is_empty()).collect();
            let parameter = "may read".to_owned();
            cell.inputs.extend((!words.is_empty()).then_some(Input { parameter, words }));
        }
        cell
    }

    fn is_call(&self, position: usize, input: &Node) -> bool {
        let value = input.as_text().and_then(|symbol| self.waiting.get(symbol));
        position == 0 && value.and_then(|value| value.as_text()) == Some("call")
    }
}

/// The symbols that are read by the references which a value holds as data.
fn applied_symbols(value: &Node) -> BTreeSet<&str> {
    let mut symbols = BTreeSet::new();
    value.each(&mut |node| {
        if let [kind, _, inputs, outputs] = node.items()
            && Kind::of(kind).is_some()
            && outputs.as_list().is_some()
        {
            symbols.extend(inputs.items().iter().filter_map(Node::as_text));
        }
    });
    symbols
}
