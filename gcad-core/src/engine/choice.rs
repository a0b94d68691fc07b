//! The one interface through which every choice is made.

use serde::{Deserialize, Serialize};

use crate::space::Ocs;

/// A decision that the execution waits for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<'a> {
    /// Where it arises: a hash of the goal, the call path and the rounds. Other decisions do not shift it.
    pub(crate) address: u64,
    /// The same for every choice that one place in the source makes.
    pub(crate) site: u64,
    pub(crate) goal: usize,
    pub(crate) role: Role,
    pub(crate) options: Options<'a>,
}

/// The part that a decision plays, as far as a search cares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Role {
    Place,
    /// That of a `G_OR`, a `G_ONE` or a `G_MEM`.
    Branch,
    /// Which of the elements that are left comes next in a `G_ORDER`.
    Order,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Options<'a> {
    /// The references of a `G_OR`, the elements of a list or the layouts of a brief.
    Count(usize),
    /// `index * step` for each whole index from `first` to `last`.
    Steps {
        first: f64,
        last: f64,
        step: f64,
    },
    Reals {
        low: f64,
        high: f64,
    },
    /// Rising distances to the map's lines.
    Lengths(&'a [f64]),
    /// The frames where the object fits.
    Places(&'a [Place]),
}

/// A frame on offer, with the greatest size that a Primitive can have there as far as that is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) ocs: Ocs,
    pub(super) width: f64,
    pub(super) depth: f64,
}

/// What was decided. It keeps its sense when the options change a little.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Pick {
    Index(u32),
    Number(f64),
    Place(Ocs),
}

impl Options<'_> {
    /// How many there are. `None` for an interval of reals.
    #[inline]
    pub(crate) fn count(self) -> Option<u64> {
        match self {
            Options::Count(count) => Some(count as u64),
            Options::Steps { first, last, .. } => Some((last - first + 1.0) as u64),
            Options::Reals { low, high } => (high - low <= crate::term::TOLERANCE).then_some(1),
            Options::Lengths(lengths) => Some(lengths.len() as u64),
            Options::Places(places) => Some(places.len() as u64),
        }
    }

    /// One of the [`count`](Options::count) options. For reals, the lowest.
    #[inline]
    pub(crate) fn nth(self, index: u64) -> Pick {
        match self {
            Options::Count(_) => Pick::Index(index as u32),
            Options::Steps { first, step, .. } => Pick::Number((first + index as f64) * step),
            Options::Reals { low, .. } => Pick::Number(low),
            Options::Lengths(lengths) => Pick::Number(lengths[index as usize]),
            Options::Places(places) => Pick::Place(places[index as usize].ocs),
        }
    }

    /// The least and the greatest option, if they are numbers.
    pub(crate) fn bounds(self) -> Option<(f64, f64)> {
        match self {
            Options::Steps { first, last, step } => Some((first * step, last * step)),
            Options::Reals { low, high } => Some((low, high)),
            Options::Lengths(lengths) => Some((*lengths.first()?, *lengths.last()?)),
            Options::Count(_) | Options::Places(_) => None,
        }
    }

    /// The position of the option that is most like `pick`: the nearest number, or the nearest place that faces the same way.
    pub(crate) fn position(self, pick: Pick) -> Option<u64> {
        match (self, pick) {
            (Options::Count(count), Pick::Index(index)) => {
                ((index as usize) < count).then_some(index.into())
            }
            (Options::Steps { first, last, step }, Pick::Number(value)) => {
                Some(((value / step).round().min(last) - first) as u64)
            }
            (Options::Reals { .. }, Pick::Number(_)) => Some(0),
            (Options::Lengths(lengths), Pick::Number(value)) => {
                nearest(lengths.iter().map(|length| Some((length - value).abs())))
            }
            (Options::Places(places), Pick::Place(wanted)) => nearest(places.iter().map(|place| {
                let Ocs { mirrored, direction, x, y } = place.ocs;
                let faces_so = mirrored == wanted.mirrored && direction == wanted.direction;
                faces_so.then(|| (x - wanted.x).abs() + (y - wanted.y).abs())
            })),
            (Options::Count(_), Pick::Number(_) | Pick::Place(_))
            | (
                Options::Steps { .. } | Options::Reals { .. } | Options::Lengths(_),
                Pick::Index(_) | Pick::Place(_),
            )
            | (Options::Places(_), Pick::Index(_) | Pick::Number(_)) => None,
        }
    }

    /// The option that is most like `pick`.
    pub(crate) fn nearest(self, pick: Pick) -> Option<Pick> {
        self.locate(pick).map(|(_, option)| option)
    }

    /// The same, after its position.
    #[inline]
    pub(super) fn locate(self, pick: Pick) -> Option<(u64, Pick)> {
        if let (Options::Reals { low, high }, Pick::Number(value)) = (self, pick) {
            return Some((0, Pick::Number(value.min(high).max(low))));
        }
        self.position(pick).map(|index| (index, self.nth(index)))
    }
}

/// The position of the first of the least distances.
fn nearest(distances: impl Iterator<Item = Option<f64>>) -> Option<u64> {
    let mut best: Option<(u64, f64)> = None;
    for (index, distance) in (0..).zip(distances) {
        match distance {
            // A decision is mostly taken over as it is, and nothing is nearer than that.
            Some(0.0) => return Some(index),
            Some(distance) if best.is_none_or(|(_, least)| distance.total_cmp(&least).is_lt()) => {
                best = Some((index, distance));
            }
            Some(_) | None => {}
        }
    }
    best.map(|(index, _)| index)
}
