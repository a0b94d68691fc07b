//! Reading a value that must have a certain shape.

use crate::term::{Properties, Term};

/// Why a value is not the Query, list or map that was wanted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ShapeError {
    /// The list positions that lead to the part at fault.
    pub path: Vec<usize>,
    /// What is wrong with that part.
    pub message: String,
}

impl ShapeError {
    pub(crate) fn new(message: impl Into<String>) -> ShapeError {
        ShapeError { path: Vec::new(), message: message.into() }
    }

    pub(crate) fn expected(wanted: &str, found: &Term) -> ShapeError {
        ShapeError::new(format!("expected {wanted}, found {}", found.brief()))
    }

    /// The same fault, seen from the list that holds the value at `index`.
    pub(crate) fn at(mut self, index: usize) -> ShapeError {
        self.path.insert(0, index);
        self
    }

    /// Reads a property list, or says which element is no pair.
    pub(crate) fn properties(term: &Term) -> Result<Properties, ShapeError> {
        let pair = |item: &Term| {
            exactly(item, "a (name value) pair").map(|[name, value]| (name.clone(), value.clone()))
        };
        Ok(each(term, "a property list", pair)?.into_iter().collect())
    }
}

/// The elements of a list of `N`.
pub(super) fn exactly<'a, const N: usize>(
    term: &'a Term,
    wanted: &str,
) -> Result<&'a [Term; N], ShapeError> {
    term.as_list()
        .and_then(|items| items.try_into().ok())
        .ok_or_else(|| ShapeError::expected(wanted, term))
}

/// Reads every element of a list.
pub(super) fn each<T>(
    term: &Term,
    wanted: &str,
    read: impl Fn(&Term) -> Result<T, ShapeError>,
) -> Result<Vec<T>, ShapeError> {
    let items = term.as_list().ok_or_else(|| ShapeError::expected(wanted, term))?;
    items
        .iter()
        .enumerate()
        .map(|(index, item)| read(item).map_err(|error| error.at(index)))
        .collect()
}

pub(super) fn number(term: &Term) -> Result<f64, ShapeError> {
    term.as_number().ok_or_else(|| ShapeError::expected("a number", term))
}
