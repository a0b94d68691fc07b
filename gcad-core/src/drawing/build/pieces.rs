//! A design's Primitives, sorted by storey and by the part that their properties give them.

use smol_str::{SmolStr, ToSmolStr, format_smolstr};

use super::Context;
use crate::design::ObjectKind;
use crate::drawing::OpeningKind;
use crate::space::{Ocs, Query, Rect};
use crate::term::{Properties, Term};

/// A Primitive that only mentions a door or a window is taken for one if it is so many times as
/// long as it is wide. That leaves out the floor before a door. It was chosen by eye.
const SLIM_RATIO: f64 = 3.0;

/// A Primitive on its way into the drawing.
#[derive(Clone)]
pub(super) struct Piece<'a> {
    pub(super) object: usize,
    pub(super) rect: Rect,
    pub(super) frame: Ocs,
    pub(super) properties: &'a Properties,
    /// The innermost Instance that holds it.
    pub(super) instance: Option<usize>,
    /// The outermost one, whose Instance List is imprinted.
    pub(super) outermost: Option<usize>,
    pub(super) part: Part,
}

/// What a Primitive is in a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// Its size and place must tell.
    Undecided,
    Space,
    Item,
    Clearance,
    /// It stands for a part of a fabric, which is drawn in its place.
    Proxy,
    /// With no kind, the wall that it cuts must tell.
    Opening(Option<OpeningKind>),
}

/// Each storey's name and Primitives, the first met first. There is always one.
pub(super) fn by_floor<'a>(context: &Context<'a>) -> Vec<(SmolStr, Vec<Piece<'a>>)> {
    let pieces = collect(context);
    let named: Vec<Option<&Term>> = pieces.iter().map(|piece| floor_of(context, piece)).collect();
    let mut names: Vec<&Term> = Vec::new();
    let floors: Vec<Option<usize>> = (named.iter())
        .map(|name| {
            let name = (*name)?;
            names.iter().position(|known| known.same(name)).or_else(|| {
                names.push(name);
                Some(names.len() - 1)
            })
        })
        .collect();
    let placed =
        || pieces.iter().zip(&floors).filter_map(|(piece, floor)| Some((piece.rect, (*floor)?)));
    // `FLOOR` may just as well name a covering, and coverings do not lie on top of each other.
    let are_stacked = || {
        placed()
            .filter(|a| a.1 == 0)
            .any(|a| placed().any(|b| b.1 != 0 && a.0.intersection(b.0).is_some()))
    };
    if names.len() < 2 || (context.program.plans.is_empty() && !are_stacked()) {
        let name = if let [only] = names[..] { plain(only) } else { SmolStr::default() };
        return vec![(name, pieces)];
    }
    let mut storeys: Vec<_> = names.iter().map(|name| (plain(name), Vec::new())).collect();
    for (piece, floor) in pieces.iter().zip(&floors) {
        let (x, y) = piece.rect.centre();
        let beneath = || placed().find(|(rect, _)| rect.contains(x, y)).map(|(_, floor)| floor);
        storeys[floor.or_else(beneath).unwrap_or(0)].1.push(piece.clone());
    }
    if let Some(levels) = names.iter().map(|name| name.as_number()).collect::<Option<Vec<f64>>>() {
        let mut numbered: Vec<_> = levels.into_iter().zip(storeys).collect();
        numbered.sort_by(|a, b| a.0.total_cmp(&b.0));
        return numbered
            .into_iter()
            .map(|(_, (name, pieces))| (format_smolstr!("Floor {name}"), pieces))
            .collect();
    }
    storeys
}

/// A Primitive's own `FLOOR`, or that of its Instance List.
fn floor_of<'a>(context: &Context<'a>, piece: &Piece<'a>) -> Option<&'a Term> {
    piece
        .properties
        .get("FLOOR")
        .or_else(|| context.goal.objects[piece.outermost?].properties.get("FLOOR"))
}

fn collect<'a>(context: &Context<'a>) -> Vec<Piece<'a>> {
    // For each object, the innermost and the outermost Instance that it is or lies in.
    let mut holders: Vec<(Option<usize>, Option<usize>)> =
        Vec::with_capacity(context.goal.objects.len());
    let mut pieces = Vec::new();
    for (index, object) in context.goal.objects.iter().enumerate() {
        let (instance, outermost) =
            object.parent.and_then(|parent| holders.get(parent).copied()).unwrap_or_default();
        let is_instance = matches!(object.kind, ObjectKind::Instance(_));
        holders.push(if is_instance {
            (Some(index), outermost.or(Some(index)))
        } else {
            (instance, outermost)
        });
        let properties = &object.properties;
        if let Some(rect) = object
            .rect()
            .filter(|rect| rect.is_bounded() && !any_confirms(&context.style.hidden, properties))
        {
            let frame = object.ocs.unwrap_or(Ocs { x: rect.x0, y: rect.y0, ..Ocs::WORLD });
            let is_proxy = context.fabrics.iter().any(|built| built.stands_for(object));
            pieces.push(Piece {
                object: index,
                rect,
                frame,
                properties,
                instance,
                outermost,
                part: if is_proxy { Part::Proxy } else { part(context, properties, rect) },
            });
        }
    }
    pieces
}

fn any_confirms(queries: &[Query], properties: &Properties) -> bool {
    queries.iter().any(|query| query.confirms(properties))
}

/// What a Primitive's properties make it. The tests run from the most explicit to the least.
fn part(context: &Context<'_>, properties: &Properties, rect: Rect) -> Part {
    let style = &context.style;
    if let Some(rule) = style
        .openings
        .iter()
        .find(|rule| rule.query.as_ref().is_some_and(|query| query.confirms(properties)))
    {
        return Part::Opening(Some(rule.kind));
    }
    if properties.get("OPENING").is_some() {
        let is_gap = has_word(properties, &["gap"]).then_some(OpeningKind::Gap);
        return Part::Opening(opening_word(properties).or(is_gap));
    }
    if properties
        .get("BLOCK")
        .or(properties.get("PARAM"))
        .is_some_and(|name| name.as_text().is_some())
        && properties.get("ROOM").is_none()
    {
        return Part::Item;
    }
    if any_confirms(&style.clearances, properties) || properties.get("CLEARANCE").is_some() {
        return Part::Clearance;
    }
    if room_name(properties).is_some() {
        return Part::Undecided;
    }
    let is_slim = rect.width().max(rect.height()) >= SLIM_RATIO * rect.width().min(rect.height());
    let guesses_openings = style.openings.iter().all(|rule| rule.query.is_none());
    match opening_word(properties) {
        _ if style.clearances.is_empty() && has_word(properties, &["FS", "DS", "clearance"]) => {
            Part::Clearance
        }
        Some(kind) if guesses_openings && is_slim => Part::Opening(Some(kind)),
        None if guesses_openings && is_slim && has_word(properties, &["opening"]) => {
            Part::Opening(None)
        }
        _ => Part::Undecided,
    }
}

fn opening_word(properties: &Properties) -> Option<OpeningKind> {
    [OpeningKind::Door, OpeningKind::Window]
        .into_iter()
        .find(|kind| has_word(properties, &[kind.name()]))
}

/// Whether a name or a value holds one of the words, in any case, as `BALCONY_DOOR` holds `door`.
fn has_word(properties: &Properties, words: &[&str]) -> bool {
    let texts =
        properties.imprinted().flat_map(|(name, value)| [name, value]).filter_map(Term::as_text);
    texts
        .flat_map(|text| text.split(['_', '-', ' ']))
        .any(|found| words.iter().any(|word| found.eq_ignore_ascii_case(word)))
}

/// The name that a `ROOM` property gives.
pub(super) fn room_name(properties: &Properties) -> Option<SmolStr> {
    match properties.get("ROOM").or_else(|| properties.get("room"))? {
        Term::List(items) => items.first().map(plain),
        Term::Text(name) => Some(name.clone()),
        number @ (Term::Int(_) | Term::Real(_)) => Some(format_smolstr!("Room {number}")),
    }
}

/// What to call something with these properties, if they say anything at all.
pub(crate) fn name_of(properties: &Properties) -> Option<SmolStr> {
    let named = ["NAME", "BLOCK", "PARAM", "ID"]
        .into_iter()
        .find_map(|name| properties.get(name)?.as_text());
    let pairs = || {
        properties
            .imprinted()
            .filter(|(name, value)| value.as_list().is_none() && name.as_text() != Some("FLOOR"))
    };
    let flag = |(name, value): &(Term, Term)| {
        if value.as_number() == Some(1.0) {
            plain(name)
        } else {
            format_smolstr!("{} {}", plain(name), plain(value))
        }
    };
    (named.map(SmolStr::from).or_else(|| room_name(properties)))
        .or_else(|| {
            pairs()
                .filter_map(|(_, value)| value.as_text())
                .min_by_key(|text| text.len() <= 2)
                .map(SmolStr::from)
        })
        .or_else(|| pairs().next().map(flag))
}

/// A value as a label: a string without its quotes.
fn plain(term: &Term) -> SmolStr {
    term.as_text().map_or_else(|| term.to_smolstr(), SmolStr::from)
}
