//! Where a drawing should put doors: on the walls that a brief asks two spaces to share.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::brief::{Brief, Contact, SpaceKind};
use super::unit::{FLOOR, ROOM};
use crate::design::{GoalDesign, ObjectKind};
use crate::program::Program;
use crate::space::Rect;
use crate::term::TOLERANCE;

/// A wall that needs a way through.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Doorway {
    pub(crate) floor: SmolStr,
    /// The two Primitives. A door swings into the second.
    pub(crate) objects: [usize; 2],
    /// All that they share, with no thickness.
    pub(crate) wall: Rect,
    /// The length of contact that was asked for.
    pub(crate) least: f64,
    /// Whether both are for passing through, so that no leaf is needed.
    pub(crate) is_open: bool,
}

/// The doorways of every brief that a goal is, or has an Instance of.
pub(crate) fn doorways(program: &Program, goal: &GoalDesign) -> Vec<Doorway> {
    let mut found = Vec::new();
    for brief in Brief::all(program) {
        for (index, object) in goal.objects.iter().enumerate() {
            if let ObjectKind::Unit(name) | ObjectKind::Instance(name) = &object.kind
                && *name == brief.name
            {
                add_doorways(&brief, goal, index, &mut found);
            }
        }
    }
    found
}

fn add_doorways(brief: &Brief, goal: &GoalDesign, unit: usize, found: &mut Vec<Doorway>) {
    let place = |index: usize| {
        let object = Some(&goal.objects[index]).filter(|object| object.parent == Some(unit))?;
        let text = |name| object.properties.get(name)?.as_text();
        Some(((text(FLOOR)?, text(ROOM)?), (index, object.rect()?)))
    };
    let places: FxHashMap<_, _> = goal.subtree(unit).filter_map(place).collect();
    let doorway = |floor: &SmolStr, contact: &Contact| {
        let mut spaces = contact.spaces.map(|space| &brief.spaces[space]);
        spaces.sort_by_key(|space| space.kind == SpaceKind::Room);
        let [from, into] = spaces.map(|it| places.get(&(floor.as_str(), it.name.as_str())));
        let (&(from, a), &(into, b)) = from.zip(into)?;
        let x0 = a.x0.max(b.x0);
        let y0 = a.y0.max(b.y0);
        let x1 = a.x1.min(b.x1);
        let y1 = a.y1.min(b.y1);
        let least = f64::from(contact.length) * brief.module;
        let is_met =
            (x1 - x0).min(y1 - y0) > -TOLERANCE && (x1 - x0).max(y1 - y0) > least - TOLERANCE;
        is_met.then(|| Doorway {
            floor: floor.clone(),
            objects: [from, into],
            wall: Rect { x0, y0, x1: x1.max(x0), y1: y1.max(y0) },
            least,
            is_open: spaces[1].kind != SpaceKind::Room || contact.is_seam,
        })
    };
    let mut needs: Vec<_> =
        brief.contacts.chunk_by(|a, b| a.choice.is_some() && a.choice == b.choice).collect();
    // A door that must be there anyway may also serve a choice.
    needs.sort_by_key(|options| options.len());
    let mut joined = FxHashSet::default();
    let pair = |it: &Doorway| (it.objects[0].min(it.objects[1]), it.objects[0].max(it.objects[1]));
    for (floor, options) in brief.floors.iter().flat_map(|it| needs.iter().map(move |of| (it, of)))
    {
        let met: Vec<_> = options.iter().filter_map(|it| doorway(&floor.name, it)).collect();
        if !met.iter().any(|it| joined.contains(&pair(it)))
            && let Some(first) = met.into_iter().next()
        {
            joined.insert(pair(&first));
            found.push(first);
        }
    }
}
