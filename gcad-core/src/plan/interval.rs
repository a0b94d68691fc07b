//! A closed range of numbers.

/// From `least` to `most`, both included. It is empty if `least` is the greater.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval<T> {
    pub(super) least: T,
    pub(super) most: T,
}

impl<T: Copy + PartialOrd> Interval<T> {
    pub(super) const fn new(least: T, most: T) -> Interval<T> {
        Interval { least, most }
    }

    /// Whether it holds one number only.
    pub(super) fn is_fixed(self) -> bool {
        self.least == self.most
    }

    pub(super) fn is_empty(self) -> bool {
        self.least > self.most
    }

    /// What both hold.
    pub(super) fn intersection(self, other: Interval<T>) -> Interval<T> {
        Interval {
            least: if other.least > self.least { other.least } else { self.least },
            most: if other.most < self.most { other.most } else { self.most },
        }
    }

    pub(super) fn map<U>(self, convert: impl Fn(T) -> U) -> Interval<U> {
        Interval { least: convert(self.least), most: convert(self.most) }
    }
}

/// The range of a sum whose terms have these ranges.
impl std::iter::Sum for Interval<i64> {
    fn sum<I: Iterator<Item = Interval<i64>>>(terms: I) -> Interval<i64> {
        let add =
            |sum: Self, term: Self| Interval::new(sum.least + term.least, sum.most + term.most);
        terms.fold(Interval::new(0, 0), add)
    }
}
