//! The text of a STEP file (ISO 10303-21), which is how IFC is stored.

use std::fmt::{self, Display, Write};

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
    seed: u64,
}

impl Entities {
    /// Global ids follow from the seed, so that writing a model again gives the same file.
    pub(super) fn new(seed: u64) -> Entities {
        Entities { text: String::new(), count: 0, seed }
    }

    pub(super) fn add(&mut self, entity: impl Display) -> Id {
        self.count += 1;
        let _ = writeln!(self.text, "#{}={entity};", self.count);
        Id(self.count)
    }

    /// An entity that starts with a global id and an empty history.
    pub(super) fn add_rooted(&mut self, class: &str, rest: impl Display) -> Id {
        const DIGITS: &[u8; 64] =
            b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
        // An odd factor maps distinct numbers to distinct ids.
        let bits = (u128::from(self.seed) << 64 | (self.count as u128 + 1))
            .wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645);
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
    format!("{:.9}", value + 0.0).trim_end_matches('0').to_owned()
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
