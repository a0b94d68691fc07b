//! The text of a STEP file (ISO 10303-21), which is how IFC is stored.

use std::fmt::{self, Display, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::hash;

/// A numbered entity. It prints as a reference.
#[derive(Clone, Copy)]
pub(super) struct Id(usize);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The entities of a file's data section.
pub(super) struct Entities {
    pub(super) text: String,
    count: usize,
    project: u64,
    shared: FxHashMap<String, Id>,
    global_ids: FxHashSet<u128>,
}

impl Entities {
    pub(super) fn new(project: u64) -> Entities {
        Entities {
            text: String::new(),
            count: 0,
            project,
            shared: FxHashMap::default(),
            global_ids: FxHashSet::default(),
        }
    }

    pub(super) fn add(&mut self, entity: impl Display) -> Id {
        self.count += 1;
        let _ = writeln!(self.text, "#{}={entity};", self.count);
        Id(self.count)
    }

    /// An entity that is written once, however often it is asked for.
    pub(super) fn share(&mut self, entity: String) -> Id {
        if let Some(&known) = self.shared.get(&entity) {
            return known;
        }
        let id = self.add(&entity);
        self.shared.insert(entity, id);
        id
    }

    /// An entity that starts with a global id and an empty history. The id follows from the
    /// project, the class and the key alone, so it is the same after an edit and on any machine.
    pub(super) fn add_rooted(&mut self, class: &str, key: &str, rest: impl Display) -> Id {
        const DIGITS: &[u8; 64] =
            b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
        /// The bits of a UUID that hold its version and its variant.
        const VERSION_MASK: u128 = 0xf000_c000 << 48;
        /// Their values in version 8, whose other bits are its maker's to choose.
        const VERSION_8: u128 = 0x8000_8000 << 48;
        let half = |salt: u64| {
            let bytes = class.bytes().chain([0]).chain(key.bytes());
            u128::from(
                bytes
                    .fold(hash::mix(self.project, salt), |hash, byte| hash::mix(hash, byte.into())),
            )
        };
        let mut candidates = (0..)
            .map(|round| (half(2 * round) << 64 | half(2 * round + 1)) & !VERSION_MASK | VERSION_8);
        let bits = candidates.find(|bits| !self.global_ids.contains(bits)).unwrap_or_default();
        self.global_ids.insert(bits);
        // IFC spells the 128 bits as 22 digits of base 64.
        let id: String = (0..22)
            .rev()
            .map(|digit| char::from(DIGITS[(bits >> (6 * digit)) as usize & 63]))
            .collect();
        self.add(format_args!("{class}('{id}',$,{rest})"))
    }
}

pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("({})", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

/// A real must have its point.
pub(super) fn real(value: f64) -> String {
    format!("{:.9}", (value * 1e9).round() / 1e9 + 0.0).trim_end_matches('0').to_owned()
}

/// A string in quotes, cut to the 255 characters of a label. All but printable ASCII is escaped.
pub(super) fn label(text: &str) -> String {
    let mut quoted = String::from("'");
    for c in text.chars().take(255) {
        let _ = match c {
            '\'' | '\\' => write!(quoted, "{c}{c}"),
            ' '..='~' => write!(quoted, "{c}"),
            '\0'..='\u{ffff}' => write!(quoted, "\\X2\\{:04X}\\X0\\", u32::from(c)),
            _ => write!(quoted, "\\X4\\{:08X}\\X0\\", u32::from(c)),
        };
    }
    quoted + "'"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_string() {
        assert_eq!(label("a');\\PΔ🛏"), r"'a'');\\P\X2\0394\X0\\X4\0001F6CF\X0\'");
    }

    #[test]
    fn reals_keep_their_point() {
        assert_eq!([200.0, 0.25, -0.0].map(real), ["200.", "0.25", "0."]);
    }
}
