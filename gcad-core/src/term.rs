//! G-CAD's values.

use std::fmt;
use std::sync::Arc;

use smol_str::SmolStr;

/// Numbers closer than this are the same.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// In a list that was written with braces, integers from here down mark the places to fill in. No
/// formula gives one so large, so a value that is put in never holds a later hole.
pub(crate) const FIRST_HOLE: i64 = i64::MIN + (1 << 32);

pub(crate) fn is_hole(number: i64) -> bool {
    (FIRST_HOLE - (1 << 31)..=FIRST_HOLE).contains(&number)
}

/// A value. Cloning is cheap, and it prints as G-CAD source.
#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// `4`
    Int(i64),
    /// `4.0`; always finite.
    Real(f64),
    /// `"WC"` or `WC`
    Text(SmolStr),
    /// `(1 2 3)`
    List(Arc<[Term]>),
}

impl Term {
    /// A string.
    pub fn text(text: &str) -> Term {
        Term::Text(text.into())
    }

    /// A list.
    pub fn list(items: impl IntoIterator<Item = Term>) -> Term {
        Term::List(items.into_iter().collect())
    }

    /// The value of an integer or a real.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Term::Int(value) => Some(value as f64),
            Term::Real(value) => Some(value),
            Term::Text(_) | Term::List(_) => None,
        }
    }

    /// The characters of a string.
    pub fn as_text(&self) -> Option<&str> {
        if let Term::Text(text) = self { Some(text) } else { None }
    }

    /// The elements of a list.
    pub fn as_list(&self) -> Option<&[Term]> {
        if let Term::List(items) = self { Some(items) } else { None }
    }

    /// Equality as Queries see it: reals within 1e-6, and `1` is not `1.0`.
    pub fn same(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Real(a), Term::Real(b)) => (a - b).abs() <= TOLERANCE,
            (Term::List(a), Term::List(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| a.same(b))
            }
            (Term::Int(_) | Term::Real(_) | Term::Text(_) | Term::List(_), _) => self == other,
        }
    }

    /// A number, a string or an array.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Term::Int(value) => (*value).into(),
            Term::Real(value) => (*value).into(),
            Term::Text(text) => text.as_str().into(),
            Term::List(items) => items.iter().map(Term::to_json).collect(),
        }
    }

    /// The source form, cut short and safe to put in a message.
    pub fn brief(&self) -> String {
        crate::text::shortened(&crate::text::printable(&self.to_string()), 60)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Term::Int(value) if is_hole(*value) => f.write_str("?"),
            Term::Int(value) => write!(f, "{value}"),
            Term::Real(value) => {
                // Twelve digits hide the noise of arithmetic and stay far inside the tolerance.
                let tidy = format!("{value:.11e}")
                    .parse()
                    .ok()
                    .filter(|tidy: &f64| (tidy - value).abs() < 1e-9);
                write!(f, "{:?}", tidy.unwrap_or(*value))
            }
            Term::Text(text) if is_plain_word(text) => f.write_str(text),
            Term::Text(text) => write!(f, "\"{text}\""),
            Term::List(items) => {
                f.write_str("(")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", if index == 0 { "" } else { " " })?;
                }
                f.write_str(")")
            }
        }
    }
}

fn is_plain_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
}

/// A property list: pairs of a name and a value, in order. A name may occur twice.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Properties(Arc<[(Term, Term)]>);

impl Properties {
    /// Reads `((name value)...)`.
    pub(crate) fn from_term(term: &Term) -> Option<Properties> {
        let pair = |item: &Term| match item.as_list()? {
            [name, value] => Some((name.clone(), value.clone())),
            _ => None,
        };
        term.as_list()?.iter().map(pair).collect()
    }

    /// The list as a value.
    pub fn to_term(&self) -> Term {
        Term::list(self.0.iter().map(|(name, value)| Term::list([name.clone(), value.clone()])))
    }

    /// The pairs.
    pub fn pairs(&self) -> &[(Term, Term)] {
        &self.0
    }

    /// The first value under `name`.
    pub fn get(&self, name: &str) -> Option<&Term> {
        self.0.iter().find(|(key, _)| key.as_text() == Some(name)).map(|(_, value)| value)
    }

    /// The pairs that get imprinted: all but `APA` and `FABRIC`, a built storey's walls.
    pub fn imprinted(&self) -> impl Iterator<Item = &(Term, Term)> {
        self.0.iter().filter(|(name, _)| !matches!(name.as_text(), Some("APA" | "FABRIC")))
    }

    /// What a cell with these properties holds once `other` is imprinted on it.
    pub(crate) fn after_imprinting(&self, other: &Properties) -> Properties {
        let mut pairs = self.0.to_vec();
        for (name, value) in other.imprinted() {
            match pairs.iter_mut().find(|(key, _)| key.same(name)) {
                Some((_, Term::List(items))) => {
                    *items = items.iter().chain([value]).cloned().collect()
                }
                Some(_) => {}
                None => pairs.push((name.clone(), value.clone())),
            }
        }
        Properties(pairs.into())
    }
}

impl FromIterator<(Term, Term)> for Properties {
    fn from_iter<I: IntoIterator<Item = (Term, Term)>>(pairs: I) -> Properties {
        Properties(pairs.into_iter().collect())
    }
}

impl fmt::Display for Properties {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_term().fmt(f)
    }
}
