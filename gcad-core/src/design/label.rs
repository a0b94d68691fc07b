//! Calling objects by what they are.

use smol_str::SmolStr;

use super::{GoalDesign, Object, ObjectKind};
use crate::term::{Properties, Term};

/// The properties that name a Primitive, the most telling first.
const NAMING: [&str; 4] = ["NAME", "BLOCK", "ID", "ROOM"];
/// A value this short, such as `OS`, is a code for a use rather than a name.
const LONGEST_CODE: usize = 2;
/// A label lists at most so many things.
const MOST_NAMES: usize = 4;
/// A search for a name looks at no more terms than this in one Unit's properties.
const MOST_TERMS: usize = 2_000;

/// How well a property with a string value names its Primitive. Less is better.
pub(crate) fn naming_rank(name: &str, value: &str) -> usize {
    let known = NAMING.iter().position(|&naming| naming == name);
    known.unwrap_or(NAMING.len() + usize::from(value.len() <= LONGEST_CODE))
}

impl GoalDesign {
    /// For each object that is a helper Unit, the names of what it placed, such as `WC` or `BED, DESK`.
    ///
    /// A helper is a Unit without an `ID` that was told the name of everything that it placed.
    #[doc(hidden)]
    pub fn helper_labels(&self) -> Vec<Option<String>> {
        let mut held: Vec<Vec<SmolStr>> = vec![Vec::new(); self.objects.len()];
        let mut labels = vec![None; self.objects.len()];
        for (index, object) in self.objects.iter().enumerate().skip(1).rev() {
            let inside = std::mem::take(&mut held[index]);
            let names = match &object.kind {
                ObjectKind::Primitive { .. } => Vec::from_iter(name_in(&object.properties)),
                ObjectKind::Instance(name) => vec![name.clone()],
                ObjectKind::Unit(_) if inside.is_empty() => inside,
                ObjectKind::Unit(_) if is_helper(object, &inside) => {
                    labels[index] = Some(listed(&inside));
                    inside
                }
                ObjectKind::Unit(name) => vec![name.clone()],
            };
            if let Some(parent) = object.parent {
                // Objects are met last first, and one name beyond the most shows that there are more.
                let siblings = &mut held[parent];
                siblings.retain(|name| !names.contains(name));
                siblings.splice(..0, names);
                siblings.truncate(MOST_NAMES + 1);
            }
        }
        labels
    }
}

fn name_in(properties: &Properties) -> Option<SmolStr> {
    let words =
        properties.imprinted().filter_map(|(name, value)| name.as_text().zip(value.as_text()));
    words.min_by_key(|&(name, value)| naming_rank(name, value)).map(|(_, value)| value.into())
}

fn is_helper(unit: &Object, names: &[SmolStr]) -> bool {
    let mut words = Vec::new();
    let mut open: Vec<&Term> = unit.properties.pairs().iter().map(|(_, value)| value).collect();
    for _ in 0..MOST_TERMS {
        match open.pop() {
            Some(Term::Text(word)) => words.push(word),
            Some(Term::List(items)) => open.extend(items.iter().take(MOST_TERMS)),
            Some(Term::Int(_) | Term::Real(_)) => {}
            None => break,
        }
    }
    unit.properties.get("ID").is_none() && names.iter().all(|name| words.contains(&name))
}

fn listed(names: &[SmolStr]) -> String {
    let shown = names[..names.len().min(MOST_NAMES)].join(", ");
    if names.len() > MOST_NAMES { shown + ", ..." } else { shown }
}
