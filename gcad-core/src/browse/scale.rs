//! The stretch of values that an axis shows, and the round numbers to label it with.

/// A step between two ticks is one of these times a power of ten (Heckbert, "Nice Numbers for Graph Labels",
/// Graphics Gems, 1990).
const ROUND_STEPS: [f64; 4] = [1.0, 2.0, 5.0, 10.0];

/// A linear scale from the least of some values to the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Scale {
    /// The least value.
    pub low: f64,
    /// The greatest value.
    pub high: f64,
}

impl Scale {
    /// The scale that just holds these values, if there are any.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Option<Scale> {
        let points = values.into_iter().map(|value| Scale { low: value, high: value });
        points.reduce(|a, b| Scale { low: a.low.min(b.low), high: a.high.max(b.high) })
    }

    /// Where a value lies: 0 at the low end, 1 at the high end, and in the middle if those are the same.
    pub fn fraction(self, value: f64) -> f64 {
        if self.half_length() > 0.0 {
            (value / 2.0 - self.low / 2.0) / self.half_length()
        } else if value == self.low {
            0.5
        } else {
            f64::INFINITY.copysign(value - self.low)
        }
    }

    /// Evenly spaced round values on the scale, with at most so many gaps between them.
    /// Where it holds fewer than two, they are its ends.
    pub fn ticks(self, most_gaps: usize) -> Vec<f64> {
        let least_step = self.half_length() / most_gaps.max(1) as f64 * 2.0;
        let power = 10_f64.powf(least_step.log10().floor());
        let steps = ROUND_STEPS.map(|factor| factor * power);
        let step = steps.into_iter().find(|&step| step >= least_step).unwrap_or(least_step);
        let first = (self.low / step).ceil();
        let values = (0..=most_gaps).map(|count| (first + count as f64) * step);
        let mut ticks: Vec<f64> = values.take_while(|&value| value <= self.high).collect();
        ticks.dedup();
        if ticks.len() < 2 {
            ticks = vec![self.low, self.high];
            ticks.dedup();
        }
        ticks
    }

    /// The whole length could overflow.
    fn half_length(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }
}
