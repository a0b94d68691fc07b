//! The cells and wires of a Unit Definition, before they have places.

use super::words::Word;
use crate::program::{Connective, Kind};
use crate::source::Span;

pub(in crate::graph) struct Graph {
    pub(in crate::graph) name: String,
    /// The whole definition.
    pub(super) span: Span,
    pub(super) connective: Connective,
    /// In the order in which they run: the Unit's inputs first, and its outputs last.
    pub(super) cells: Vec<Cell>,
    /// Wires are numbered from 0. Each starts at the terminals that have its number, and ends at the words that have it.
    pub(super) wire_count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Inputs,
    Properties,
    Reference(Kind),
    /// Takes an element from the list of a `G_ONE` or a `G_ALL`.
    Element,
    /// Makes lists of the outputs of a `G_ALL`.
    Collection,
    /// Stands for the references that are too many to draw.
    Remainder,
    Outputs,
}

pub(super) struct Cell {
    pub(super) role: Role,
    pub(super) span: Span,
    /// What the connective does with it, for the row above.
    pub(super) caption: String,
    pub(super) title: String,
    /// What it does, in a few words after the title.
    pub(super) gloss: String,
    pub(super) inputs: Vec<Input>,
    pub(super) terminals: Vec<Terminal>,
}

impl Cell {
    pub(super) fn new(role: Role, span: Span, title: &str) -> Cell {
        Cell {
            role,
            span,
            caption: String::new(),
            title: title.to_owned(),
            gloss: String::new(),
            inputs: Vec::new(),
            terminals: Vec::new(),
        }
    }

    /// Inputs and properties are bare terminals.
    pub(super) fn has_box(&self) -> bool {
        !matches!(self.role, Role::Inputs | Role::Properties)
    }
}

pub(super) struct Input {
    /// What the callee calls it.
    pub(super) parameter: String,
    pub(super) words: Vec<Word>,
}

/// Where a symbol gets a value.
pub(super) struct Terminal {
    pub(super) symbol: String,
    pub(super) wire: usize,
    /// The value of a property.
    pub(super) written: Vec<Word>,
    /// In a `G_REC`, the wire that brings the symbol its value for the next round.
    pub(super) feedback: Option<usize>,
}
