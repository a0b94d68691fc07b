//! The options of a choice and the candidates of a placement.

use super::limits;
use super::names::{place_name, range_name, subject};
use crate::engine::{Candidate, Machine, Options, Pick, Reason, Sizing, Status};
use crate::source::Span;
use crate::space::{Ocs, Query, Rect, Vector};
use crate::term::{Properties, TOLERANCE};
use crate::text::{counted, number};

/// A choice, or a placement that has failed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// What is decided and among what, such as `BED: 3 of 8 places fit`.
    pub title: String,
    /// Every candidate of a placement. Of a long list or a range, a part.
    pub offers: Vec<Offer>,
    /// The offer that this execution takes, or else the one that came nearest to fitting.
    pub preferred: usize,
    /// Whether the options are numbers.
    pub is_numeric: bool,
    /// Where an object may stand.
    pub placement: Option<Placement>,
}

/// One option or candidate.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// Its name.
    pub label: String,
    /// Whether this execution takes it.
    pub is_taken: bool,
    /// The object's frame.
    pub ocs: Option<Ocs>,
    /// What the object would cover.
    pub rects: Vec<Rect>,
    /// Why it does not fit.
    pub refusal: Option<Refusal>,
    pub(super) pick: Option<Pick>,
}

/// Why a candidate does not fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Refusal {
    /// The rectangle that was refused.
    pub rect: Rect,
    /// What it needs and what it has.
    pub reason: String,
    /// `None` if its Sizing List alone rules it out.
    pub blocker: Option<Blocker>,
}

/// The cell in the way.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blocker {
    /// The cell. It may be unbounded.
    pub rect: Rect,
    /// What is imprinted on it.
    pub properties: Properties,
    /// The part of the Query that it breaks.
    pub broken: Query,
}

/// A Positioning List on the map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// `Q1` and its region.
    pub inside: (Query, Vec<Rect>),
    /// `Q2` and its region.
    pub against: (Query, Vec<Rect>),
    /// The positioning vectors in the directions allowed.
    pub vectors: Vec<Vector>,
    /// Where the Unit of an Instance is defined.
    pub source: Option<Span>,
}

impl Offer {
    /// Whether it can be taken.
    pub fn fits(&self) -> bool {
        self.pick.is_some()
    }
}

impl Question {
    /// What the machine waits at or has failed at. A choice of one option needs no `taken`.
    pub(super) fn of(machine: &mut Machine, taken: Option<Pick>) -> Question {
        let survey = machine.survey();
        let options = machine.choice().map(|choice| choice.options);
        let taken = options.and_then(|it| taken.map_or(Some(it.nth(0)), |pick| it.nearest(pick)));
        let mut question = Question {
            title: subject(machine),
            offers: Vec::new(),
            preferred: 0,
            is_numeric: options
                .is_some_and(|it| it.bounds().is_some() || machine.member_numbers().is_some()),
            placement: survey.as_ref().map(|survey| {
                let region = |query: &Query| (query.clone(), machine.region(query));
                Placement {
                    inside: region(&survey.positioning.inside),
                    against: region(&survey.positioning.against),
                    vectors: survey.vectors.clone(),
                    source: machine.instanced().map(|unit| unit.span),
                }
            }),
        };
        let candidates = survey.map(|survey| survey.candidates).unwrap_or_default();
        match options {
            Some(Options::Places(_)) | None => {
                question.preferred = nearest_to_fitting(&candidates);
                question.offers = candidates.into_iter().map(place_offer).collect();
                let fitting = question.offers.iter().filter(|offer| offer.fits()).count();
                let places = counted(question.offers.len(), "place");
                question.title += &format!(": fits at {fitting} of {places}");
            }
            Some(options) => {
                let least = candidates.first().and_then(|candidate| candidate.rects.first());
                let offer = |pick| offer(machine, pick, least.copied());
                question.offers = listed(options, taken).into_iter().map(offer).collect();
                question.title += &format!(": {}", range_name(options));
            }
        }
        let is_taken = |offer: &Offer| taken.is_some() && offer.pick == taken;
        if let Some(index) = question.offers.iter().position(is_taken) {
            question.offers[index].is_taken = true;
            question.preferred = index;
        }
        question
    }
}

/// The position of the first candidate among those that came nearest.
fn nearest_to_fitting(candidates: &[Candidate]) -> usize {
    let nearness =
        |index: &usize| candidates[*index].refusal.as_ref().map_or(0.0, |it| it.nearness);
    // Of equals, `max_by` gives the last.
    (0..candidates.len()).rev().max_by(|a, b| nearness(a).total_cmp(&nearness(b))).unwrap_or(0)
}

fn place_offer(candidate: Candidate) -> Offer {
    Offer {
        label: place_name(candidate.ocs),
        is_taken: false,
        ocs: Some(candidate.ocs),
        rects: candidate.rects,
        pick: candidate.refusal.is_none().then_some(Pick::Place(candidate.ocs)),
        refusal: candidate.refusal.map(|refusal| Refusal {
            rect: refusal.rect,
            reason: refusal.explain(),
            blocker: refusal.blocker.map(|it| Blocker {
                rect: it.rect,
                properties: it.properties,
                broken: it.broken,
            }),
        }),
    }
}

/// An option that is no place. If it is a length, `least` is the Primitive at its least size.
fn offer(machine: &Machine, pick: Pick, least: Option<Rect>) -> Offer {
    let mut offer = Offer { pick: Some(pick), ..Offer::default() };
    match pick {
        Pick::Index(index) => offer.label = machine.option_name(index as usize),
        Pick::Place(ocs) => offer.label = place_name(ocs),
        Pick::Number(length) => {
            offer.label = number(length);
            if let Some((Sizing { ocs, width }, least)) = machine.sizing().zip(least) {
                let depth = ocs.inverse().rect(least).height();
                let (width, depth) = width.map_or((length, depth), |width| (width, length));
                offer.ocs = Some(ocs);
                offer.rects = vec![ocs.footprint(width, depth)];
            }
        }
    }
    offer
}

/// All options if they are few. Of many, those around the one taken, or for numbers an even spread.
fn listed(options: Options<'_>, taken: Option<Pick>) -> Vec<Pick> {
    match (options, options.count()) {
        (Options::Count(_), Some(count)) | (_, Some(count @ ..=limits::LISTED_OPTIONS)) => {
            let middle = taken.and_then(|pick| options.position(pick)).unwrap_or(0);
            let last = (middle + limits::LISTED_OPTIONS / 2).max(limits::LISTED_OPTIONS).min(count);
            (last.saturating_sub(limits::LISTED_OPTIONS)..last).map(|it| options.nth(it)).collect()
        }
        _ => {
            let mut values = spread(options, limits::REAL_SAMPLES);
            if let Some(Pick::Number(taken)) = taken {
                values.retain(|value| (value - taken).abs() > TOLERANCE);
                values.insert(values.partition_point(|&value| value < taken), taken);
            }
            values.into_iter().map(Pick::Number).collect()
        }
    }
}

/// At most `most` of the options, if they are numbers: rising, evenly spaced, and with both ends.
pub(super) fn spread(options: Options<'_>, most: u64) -> Vec<f64> {
    let Some((low, high)) = options.bounds() else { return Vec::new() };
    let samples = options.count().map_or(most, |count| count.min(most));
    let value = |sample: u64| {
        let share = sample as f64 / (samples.max(2) - 1) as f64;
        match options.count().map(|count| options.nth((share * (count - 1) as f64).round() as u64))
        {
            Some(Pick::Number(value)) => value,
            Some(Pick::Index(_) | Pick::Place(_)) | None => (low + share * (high - low)).min(high),
        }
    };
    (0..samples).map(value).collect()
}

/// The rectangle that came nearest to fitting, if the machine has failed at a placement.
pub(super) fn refused_rect(machine: &mut Machine) -> Option<Rect> {
    let Status::Disconfirmed(failure) = machine.status() else { return None };
    let survey = (failure.reason == Reason::NoFit).then(|| machine.survey())??;
    Some(survey.nearest_miss()?.rect)
}
