//! The short keys that stand for names where those do not fit, and the legend that explains them.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::glyphs::Glyphs;
use super::{Role, TextStyle, fitted};
use crate::drawing::{Colour, Drawing};

/// No name in a legend is wider than this.
const WIDEST: usize = 20;

/// One line of a legend. Its texts are printable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LegendEntry {
    /// The letters or the sign in the plan. It is empty for a region whose labels spell its name.
    pub key: String,
    /// What that stands for.
    pub name: String,
    /// For a region, how many rooms it has and their whole area.
    pub detail: String,
    /// The role of the key in the plan.
    pub role: Role,
    /// A region's colour.
    pub colour: Option<Colour>,
}

/// What the painter has used that needs explaining.
#[derive(Default)]
pub(super) struct Painted {
    pub(super) keyed_regions: BTreeSet<usize>,
    pub(super) keyed_items: BTreeSet<usize>,
    pub(super) has_windows: bool,
    pub(super) has_outer_doors: bool,
}

/// Capitals for regions and small letters for furniture, all different.
pub(super) struct Keys {
    regions: Vec<String>,
    /// Names and keys, sorted by name.
    items: Vec<(SmolStr, String)>,
}

impl Keys {
    pub(super) fn new(drawing: &Drawing) -> Keys {
        let mut taken = FxHashSet::default();
        let regions = drawing
            .regions
            .iter()
            .map(|region| key(&region.name.to_uppercase(), 'A'..='Z', &mut taken))
            .collect();
        let mut items: Vec<_> = drawing
            .storeys
            .iter()
            .flat_map(|storey| &storey.items)
            .map(|item| (&item.name, item.rect.area()))
            .collect();
        items.sort_by(|a, b| a.0.cmp(b.0).then(b.1.total_cmp(&a.1)));
        items.dedup_by_key(|item| item.0);
        // The largest pieces choose first.
        items.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut items: Vec<_> = items
            .into_iter()
            .map(|(name, _)| (name.clone(), key(&name.to_lowercase(), 'a'..='z', &mut taken)))
            .collect();
        items.sort();
        Keys { regions, items }
    }

    pub(super) fn region(&self, region: usize) -> &str {
        &self.regions[region]
    }

    /// The number of an item's kind, and its key.
    pub(super) fn item(&self, name: &str) -> (usize, &str) {
        let kind = self.items.partition_point(|item| item.0.as_str() < name);
        (kind, &self.items[kind].1)
    }
}

/// A key that is not taken yet: the initial with the number that ends the name, or another of its letters, or any.
fn key(
    name: &str,
    alphabet: std::ops::RangeInclusive<char>,
    taken: &mut FxHashSet<String>,
) -> String {
    let number = &name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
    let letters =
        name.chars().filter(|&c| c.is_alphabetic() && super::width(c.encode_utf8(&mut [0; 4])) > 0);
    let numbered = letters
        .clone()
        .take(1)
        .filter(|_| number.len() <= 2)
        .map(|initial| format!("{initial}{number}"));
    let first = *alphabet.start();
    let mut candidates = numbered
        .chain(letters.chain(alphabet).map(String::from))
        .chain((taken.len()..).map(|number| format!("{first}{number}")));
    let key = candidates.find(|key| !taken.contains(key)).unwrap_or_default();
    taken.insert(key.clone());
    key
}

pub(super) fn area_text(drawing: &Drawing, area: f64, ascii: bool) -> String {
    let text = drawing.area_text(area);
    if ascii { text.replace('²', "2") } else { text }
}

pub(super) fn entries(
    drawing: &Drawing,
    keys: &Keys,
    painted: &Painted,
    style: TextStyle,
) -> Vec<LegendEntry> {
    let glyphs = Glyphs::new(style.ascii);
    let totals = drawing.region_totals();
    let regions =
        drawing.regions.iter().zip(totals).enumerate().map(|(index, (region, (count, area)))| {
            LegendEntry {
                key: if painted.keyed_regions.contains(&index) {
                    keys.region(index).to_owned()
                } else {
                    String::new()
                },
                name: fitted(&region.name, WIDEST)
                    + &if count > 1 { format!(" {}{count}", glyphs.times) } else { String::new() },
                detail: area_text(drawing, area, style.ascii),
                role: Role::Label,
                colour: style.layers.rooms.then_some(region.colour),
            }
        });
    let sign = |key: String, name: &str, role| LegendEntry {
        key,
        name: fitted(name, WIDEST),
        detail: String::new(),
        role,
        colour: None,
    };
    let items = painted
        .keyed_items
        .iter()
        .map(|&kind| sign(keys.items[kind].1.clone(), &keys.items[kind].0, Role::Furniture));
    let windows =
        painted.has_windows.then(|| sign(glyphs.window[0].into(), "Window", Role::Window));
    let doors =
        painted.has_outer_doors.then(|| sign(glyphs.dashes[0].into(), "Outer door", Role::Door));
    regions.chain(items).chain(windows).chain(doors).collect()
}
