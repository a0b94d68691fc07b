//! Reading the properties of a standard Unit, and saying what is wrong with them.

use smol_str::SmolStr;

use crate::diagnostic::{Diagnostic, quoted};
use crate::fitout::geometry;
use crate::program::{Program, StandardObject};
use crate::source::{FileId, Span};
use crate::space::LengthUnit;
use crate::syntax::Node;

const CODE: &str = "bad-standard-unit";

/// Reads the Units of one program.
pub(super) struct Reader<'a> {
    pub(super) program: &'a Program,
    /// The length of the unit of the Unit at hand.
    pub(super) metres: f64,
    faults: Vec<Diagnostic>,
    /// The names of pieces that were used, which may be defined further on.
    mentions: Vec<(Span, SmolStr)>,
}

pub(super) fn value<'a>(object: &'a StandardObject, name: &str) -> Option<&'a Node> {
    let property = object.properties.iter().find(|it| it.name.as_text() == Some(name));
    property.map(|property| &property.value)
}

/// The items of a list, or an atom by itself.
pub(super) fn one_or_more(node: &Node) -> &[Node] {
    node.as_list().unwrap_or(std::slice::from_ref(node))
}

/// The arguments of the clauses with this head.
pub(super) fn clauses<'a>(items: &'a [Node], head: &'a str) -> impl Iterator<Item = &'a [Node]> {
    items
        .iter()
        .filter_map(Node::as_clause)
        .filter_map(move |(its, arguments)| (its == head).then_some(arguments))
}

/// The unit that a file's `drawing` form declares. A library that declares none has that of the
/// files that it includes.
pub(super) fn unit_of_file(program: &Program, file: FileId) -> Option<LengthUnit> {
    let declared = |file: FileId| {
        let forms = program.drawings.iter().filter(|form| form.span.file == file);
        let name = forms.flat_map(|form| clauses(form.items(), "units")).next()?.first()?;
        LengthUnit::ALL.into_iter().find(|unit| name.as_text() == Some(unit.name()))
    };
    let mut files = vec![file];
    let mut next = 0;
    while let Some(&at) = files.get(next) {
        if let Some(unit) = declared(at) {
            return Some(unit);
        }
        let includes = program.includes.iter().filter(|it| at != 0 && it.path.span.file == at);
        for included in includes.filter_map(|include| include.file) {
            if !files.contains(&included) {
                files.push(included);
            }
        }
        next += 1;
    }
    None
}

impl<'a> Reader<'a> {
    pub(super) fn new(program: &'a Program) -> Reader<'a> {
        Reader { program, metres: 1.0, faults: Vec::new(), mentions: Vec::new() }
    }

    pub(super) fn fault(&mut self, span: Span, message: impl Into<String>) {
        self.faults.push(Diagnostic::error(CODE, span, message));
    }

    /// Passes on what was read from a node, and notes a fault if that is nothing.
    pub(super) fn wanted<T>(&mut self, node: &Node, read: Option<T>, what: &str) -> Option<T> {
        if read.is_none() {
            self.fault(node.span, format!("expected {what}"));
        }
        read
    }

    pub(super) fn number(&mut self, node: &Node) -> Option<f64> {
        self.wanted(node, node.as_number().filter(|&it| it >= 0.0), "a number that is not negative")
    }

    pub(super) fn length(&mut self, node: &Node) -> Option<f64> {
        Some(self.number(node)? * self.metres)
    }

    pub(super) fn range(&mut self, node: &Node) -> Option<geometry::Span> {
        let ends = match node.items() {
            [least, most] => least.as_number().zip(most.as_number()),
            _ => None,
        };
        let ends = ends.filter(|&(least, most)| 0.0 <= least && least <= most);
        let (least, most) = self.wanted(node, ends, "two lengths, as (least most)")?;
        Some(geometry::Span::new(least * self.metres, most * self.metres))
    }

    /// The name of a piece, of a kind of piece, or of a use.
    pub(super) fn name(&mut self, node: &Node) -> Option<SmolStr> {
        let name = SmolStr::new(self.wanted(node, node.as_text(), "the name of a piece")?);
        self.mentions.push((node.span, name.clone()));
        Some(name)
    }

    /// All faults, among them the names that are not among the known ones.
    pub(super) fn finish(mut self, known: &[SmolStr]) -> Vec<Diagnostic> {
        for (span, name) in self.mentions.iter().filter(|(_, name)| !known.contains(name)) {
            let message = format!("no piece is named {}", quoted(name));
            let fault = Diagnostic::error(CODE, *span, message);
            self.faults.push(fault.with_spelling(name, known.iter().map(SmolStr::as_str)));
        }
        self.faults
    }
}
