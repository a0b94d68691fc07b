//! The uses that a space can have, and the words and names that tell them.

use smol_str::SmolStr;

use super::brief::Brief;

/// The uses that have a colour and furniture of their own.
pub(super) const USES: &[&str] = &[
    "living",
    "dining",
    "kitchen",
    "bedroom",
    "bathroom",
    "wc",
    "office",
    "open-office",
    "store",
    "balcony",
    "terrace",
    "hall",
    "utility",
    "meeting",
    "waiting",
    "restaurant",
];

/// Other words for them.
const ALIASES: &[(&str, &[&str])] = &[
    ("living", &["lounge", "living-room", "livingroom", "sitting-room"]),
    ("dining", &["dining-room"]),
    ("kitchen", &["kitchenette"]),
    ("bedroom", &["bed", "master-bedroom", "guest-room"]),
    ("bathroom", &["bath", "ensuite", "en-suite", "shower-room"]),
    ("wc", &["toilet", "lavatory", "restroom"]),
    ("office", &["study"]),
    ("store", &["storage", "storeroom", "closet", "pantry"]),
    ("balcony", &["loggia"]),
    ("terrace", &["patio"]),
    ("hall", &["hallway", "corridor", "landing", "lobby", "entry"]),
    ("utility", &["laundry"]),
    ("meeting", &["meeting-room", "conference"]),
    ("waiting", &["waiting-room"]),
    ("restaurant", &["cafe", "canteen"]),
];

pub(super) fn known(word: &str) -> Option<&'static str> {
    let word = word.to_lowercase().replace(['_', ' '], "-");
    let alias = || ALIASES.iter().find(|(_, others)| others.contains(&word.as_str()));
    USES.iter().copied().find(|&usage| usage == word).or_else(|| alias().map(|&(usage, _)| usage))
}

/// The known use that a word means, or else the word itself.
pub(super) fn canonical(word: &str) -> SmolStr {
    known(word).unwrap_or(word).into()
}

/// A name without the number at its end.
pub(super) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches(['-', '_', ' '])
}

impl Brief {
    /// The known use that a space of this name has if it is given none.
    pub(crate) fn use_told_by(name: &str) -> Option<&'static str> {
        known(stem(name))
    }
}
