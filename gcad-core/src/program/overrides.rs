//! Values for a program's constants that come from outside it.
//!
//! They are kept as one more source, of `const` forms. So a run file records them with the other
//! sources, and a diagnostic can point at one.

use std::sync::Arc;

use super::Program;
use crate::diagnostic::{closest, quoted, spelled};
use crate::syntax::{self, composed};
use crate::text::printable;

/// Constants with the values that replace their own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Overrides {
    /// `None` if there are none.
    pub(super) source: Option<Arc<str>>,
}

impl Overrides {
    /// Reads assignments such as `WIDTH=450` and `PIECES=(BED SOFA)`. Several bare words are one string.
    /// Of two for one name the later wins.
    pub fn parse<'a>(assignments: impl IntoIterator<Item = &'a str>) -> Result<Overrides, String> {
        // Sorted by name, so that the order on a command line does not make another problem.
        let mut values = std::collections::BTreeMap::new();
        for assignment in assignments {
            let wrong = |why: &str| format!("cannot set `{}`: {why}", printable(assignment));
            let (name, value) = (assignment.split_once('='))
                .map(|(name, value)| (name.trim(), value.trim()))
                .filter(|(name, value)| !name.is_empty() && !value.is_empty())
                .filter(|(name, _)| !name.contains(|c: char| c == '"' || c.is_control()))
                .ok_or_else(|| wrong("expected NAME=VALUE"))?;
            values.insert(composed(name), one_term(value).map_err(|why| wrong(&why))?);
        }
        let forms = values
            .iter()
            .map(|(name, value)| format!("(const {} {value})\n", spelled(name, false)));
        Ok(Overrides { source: (!values.is_empty()).then(|| forms.collect::<String>().into()) })
    }

    /// Whether no constant is set.
    pub fn is_empty(&self) -> bool {
        self.source.is_none()
    }

    /// Says which name is no constant of a program, if one is not.
    #[doc(hidden)]
    pub fn stranger_to(&self, program: &Program) -> Option<String> {
        let tree = syntax::parse(0, self.source.as_deref()?);
        let mut names = tree.forms.iter().filter_map(|form| form.descend(&[1]).as_text());
        let name =
            names.find(|name| !program.has_gaps && program.constants.named(name).is_none())?;
        let known: Vec<&str> = program.constants.names().collect();
        let advice = match closest(name, known.iter().copied()) {
            Some(meant) => format!("did you mean {}?", quoted(meant)),
            None if known.is_empty() => "it has no (const NAME value) form".into(),
            None => {
                format!("it has {}", printable(&crate::text::shortened(&known.join(", "), 200)))
            }
        };
        Some(format!("the program has no constant {}; {advice}", quoted(name)))
    }
}

/// The source of the one term that a value spells.
fn one_term(value: &str) -> Result<String, String> {
    let tree = syntax::parse(0, value);
    if let Some(error) = tree.errors.first() {
        return Err(error.message.clone());
    }
    let is_phrase = tree.forms.iter().any(|word| word.as_text().is_some())
        && !value.contains(|c: char| "()\"".contains(c) || c.is_control());
    match tree.forms.as_slice() {
        [only] if tree.comments.is_empty() => Ok(value[only.span.range()].into()),
        _ if is_phrase => Ok(spelled(value, true)),
        _ => Err("expected one number, word or list in parentheses".into()),
    }
}

impl Program {
    /// The constants that were set when it was loaded.
    pub fn overrides(&self) -> Overrides {
        let file = self.sources.files().iter().find(|file| !file.is_on_disk());
        Overrides { source: file.map(|file| file.text().into()) }
    }
}
