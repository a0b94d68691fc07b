//! Why an execution was disconfirmed, as data.

use super::value::Value;
use crate::program::{Formula, Type};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reason {
    Wanted(Type, Value),
    BadMode(Value),
    EmptyList,
    ListNotEmpty(Value),
    Comparison(Formula, Value, Value),
    DivisionByZero,
    NotFinite,
    EmptyRange {
        low: f64,
        high: f64,
    },
    BadStep(f64),
    NotWhole(f64),
    NoProperty(Value),
    Unbounded,
    EmptyRegion(Value),
    NoElement {
        index: i64,
        count: usize,
    },
    NegativeRoot(f64),
    /// `G_FULL` or `G_NOROOM` found a place.
    StillFits,
    BadWidth(f64),
    Disconnected,
    /// So many things cannot be walked to.
    NoWay {
        missed: usize,
    },
    NoUnit(Value),
    NoOcs(u32),
    /// The Positioning List offers no frame.
    NoPlace,
    /// The object fits at none of the frames.
    NoFit,
    NoLayout,
    Undefined(Value),
    NoValue(Value),
    InputCount {
        given: usize,
        wanted: usize,
    },
    OutputCount {
        given: usize,
        wanted: usize,
    },
    /// The chooser asked for something that is not on offer.
    NotOffered,
    Over(Limit),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    CallDepth,
    Rounds,
    Steps,
    ValueSize,
    ValueDepth,
    Memory,
    MapCells,
    Objects,
    Places,
}

/// A disconfirmation. Its values belong to the machine that met it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Failure {
    /// The reference, or else the Unit's name or the goal.
    pub(crate) span: Span,
    pub(crate) reason: Reason,
}

impl Reason {
    pub(crate) fn is_limit(self) -> bool {
        matches!(self, Reason::Over(_))
    }

    /// A stable name for the kind of reason. Failures are summed by place and kind.
    pub(crate) fn kind(self) -> &'static str {
        match self {
            Reason::Wanted(..)
            | Reason::BadMode(_)
            | Reason::NotWhole(_)
            | Reason::BadStep(_)
            | Reason::BadWidth(_)
            | Reason::NoElement { .. }
            | Reason::NegativeRoot(_) => "wrong-value",
            Reason::EmptyRegion(_) => "no-region",
            Reason::EmptyList | Reason::EmptyRange { .. } | Reason::NoLayout => "no-option",
            Reason::ListNotEmpty(_) | Reason::Comparison(..) | Reason::StillFits => "condition",
            Reason::DivisionByZero | Reason::NotFinite | Reason::Unbounded => "not-finite",
            Reason::NoProperty(_) => "no-property",
            Reason::NoUnit(_) | Reason::NoOcs(_) => "no-unit",
            Reason::Disconnected | Reason::NoWay { .. } => "no-way",
            Reason::NoPlace => "no-place",
            Reason::NoFit => "no-fit",
            Reason::Undefined(_)
            | Reason::NoValue(_)
            | Reason::InputCount { .. }
            | Reason::OutputCount { .. } => "bad-reference",
            Reason::NotOffered => "not-offered",
            Reason::Over(_) => "over-limit",
        }
    }

    /// By how much a comparison of numbers, or a walk, missed. It lets a search climb towards a condition.
    pub(crate) fn miss(self) -> f64 {
        if let Reason::Comparison(_, a, b) = self {
            a.number().zip(b.number()).map_or(0.0, |(a, b)| (a - b).abs().min(f64::MAX))
        } else if let Reason::NoWay { missed } = self {
            missed as f64
        } else {
            0.0
        }
    }
}
