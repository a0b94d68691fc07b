//! Text with parts to fill in.

use super::Completion;
use crate::program::Connective;

impl Completion {
    /// The snippet for an editor that has no placeholders.
    pub fn plain(&self) -> String {
        let mut plain = String::new();
        let mut rest = self.snippet.chars();
        while let Some(c) = rest.next() {
            match c {
                '\\' => plain.extend(rest.next()),
                '$' => drop(rest.find(|&c| c == ':' || c == '}')),
                '}' => {}
                _ => plain.push(c),
            }
        }
        plain
    }
}

pub(super) const QUERY: &str = "(log_eq (${1:NAME} ${2:VALUE}))";
pub(super) const POSITIONING: &str = "((log_eq (${1:NAME} ${2:INSIDE})) (log_eq (${1:NAME} ${3:AGAINST})) (${4:1 2 3 4}) (${5:1 -1}) ${6:0})";
pub(super) const SIZING: &str =
    "((plc_ddx_std) (${1:100} ${1:100}) (plc_ddx_std) (${2:100} ${2:100}))";
pub(super) const GOAL: &str = "evolve (site () (area ((SITE 1)) (0 0) (${1:1000} 0) (${1:1000} ${2:600}) (0 ${2:600}))) ${3:UNIT} (${4})";
pub(super) const STANDARD_PRIMITIVE: &str =
    "primitive (${2}) (1 1 ${3:0} ${4:0}) (${5:100} ${6:100})";

pub(super) fn skeleton(connective: Connective) -> &'static str {
    match connective {
        Connective::And => "G_AND (${2})\n  (${3})\n  (${4})\n  (${5})",
        Connective::Or => {
            "G_OR (${2}) ()\n  ((unit ${3:FIRST} (${2}) (${5}))\n   (unit ${4:SECOND} (${2}) (${5})))\n  (${5})"
        }
        Connective::One => "G_ONE (${2:LIST}) () ((unit ${3:ONE} (${2:LIST}) (${4}))) (${4})",
        Connective::All => "G_ALL (${2:LIST}) () ((unit ${3:EACH} (${2:LIST}) (${4}))) (${4})",
        Connective::Rec => {
            "G_REC (${2:REST}) ()\n  ((secondary G_EMPTY (${2:REST}) (DONE))\n   (unit ${3:STEP} (${2:REST}) (${2:REST})))\n  (${4})"
        }
    }
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}")
}
