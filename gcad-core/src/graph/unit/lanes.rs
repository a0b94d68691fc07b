//! Routing wires beside a column of cells, with few crossings.
//!
//! A wire runs down one lane, on the left or on the right, and has a level branch on each row where it
//! meets a cell. A branch crosses every wire that passes its row in a lane nearer to the cells. So the
//! crossings depend only on each wire's side and on the order within each side, as in a drawing on the
//! two pages of a book. Wires are inserted shortest first, each where it crosses least, and then each is
//! taken out and put back in the same way (sifting), which never adds to the cost.
//!
//! Invariant: two wires in one lane have no row in common.

use crate::limits;

/// Rounds of sifting. Each costs as much as the first insertion, and later ones gain little.
const SIFTINGS: usize = 2;
/// The costs of a place. The left is better, since the symbols' names stand there, but not worth a crossing.
const CROSSING: usize = 2;
const ON_THE_RIGHT: usize = 1;
/// A side whose lanes are all taken would leave a wire without one.
const CROWDED: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// What is to be routed.
#[derive(Clone, Debug, Default)]
pub(super) struct Net {
    /// The rows on which it meets a cell, rising.
    pub(super) rows: Vec<i32>,
    /// The side that it must take, if it has no choice.
    pub(super) side: Option<Side>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lane {
    pub(super) side: Side,
    /// From 0, next to the cells.
    pub(super) number: usize,
}

impl Net {
    fn top(&self) -> i32 {
        self.rows.first().copied().unwrap_or_default()
    }

    fn bottom(&self) -> i32 {
        self.rows.last().copied().unwrap_or_default()
    }

    fn overlaps(&self, other: &Net) -> bool {
        self.top() <= other.bottom() && other.top() <= self.bottom()
    }

    /// How often its branches cross a wire that runs nearer to the cells.
    fn crossings(&self, inner: &Net) -> usize {
        let first = self.rows.partition_point(|&row| row <= inner.top());
        let passing = self.rows[first..].iter().take_while(|&&row| row < inner.bottom());
        passing.filter(|row| inner.rows.binary_search(row).is_err()).count()
    }
}

/// A lane for each net that has two ends and finds room in `most` lanes a side.
pub(super) fn route(nets: &[Net], most: usize) -> Vec<Option<Lane>> {
    let mut shortest: Vec<usize> =
        (0..nets.len()).filter(|&net| nets[net].rows.len() > 1).collect();
    shortest.sort_by_key(|&net| nets[net].bottom() - nets[net].top());
    shortest.truncate(limits::GRAPH_WIRES);
    let mut book = Book { nets, most, orders: Default::default() };
    for _ in 0..=SIFTINGS {
        shortest.iter().for_each(|&net| book.insert(net));
    }
    let mut lanes = vec![None; nets.len()];
    [Side::Left, Side::Right].into_iter().for_each(|side| book.number(side, &mut lanes));
    lanes
}

struct Book<'a> {
    nets: &'a [Net],
    most: usize,
    /// For each side, its nets from the cells outwards.
    orders: [Vec<usize>; 2],
}

/// A position in the order of a side, and what a net would cost there.
struct Place {
    side: Side,
    position: usize,
    cost: usize,
}

impl Book<'_> {
    /// Puts a net in its cheapest place, from wherever it was.
    fn insert(&mut self, net: usize) {
        self.orders.iter_mut().for_each(|order| order.retain(|&other| other != net));
        let wanted = self.nets[net].side;
        let sides = [Side::Left, Side::Right].into_iter();
        let sides = sides.filter(|&side| wanted.is_none_or(|wanted| wanted == side));
        let best = sides.map(|side| self.cheapest(net, side)).min_by_key(|place| place.cost);
        if let Some(Place { side, position, .. }) = best {
            self.orders[side as usize].insert(position, net);
        }
    }

    /// Of equally cheap places on a side, the outermost.
    fn cheapest(&self, net: usize, side: Side) -> Place {
        let net = &self.nets[net];
        let order = &self.orders[side as usize];
        let neighbours = order.iter().map(|&other| &self.nets[other]).enumerate();
        let neighbours: Vec<_> = neighbours.filter(|(_, other)| other.overlaps(net)).collect();
        let mut crossings: usize = neighbours.iter().map(|(_, other)| other.crossings(net)).sum();
        let mut least = crossings;
        let mut position = neighbours.first().map_or(order.len(), |&(position, _)| position);
        for &(passed, other) in &neighbours {
            crossings = crossings + net.crossings(other) - other.crossings(net);
            if crossings <= least {
                least = crossings;
                position = passed + 1;
            }
        }
        let passing = |&row: &i32| {
            neighbours.iter().filter(|(_, it)| (it.top()..=it.bottom()).contains(&row)).count()
        };
        let is_crowded = net.rows.iter().any(|row| passing(row) >= self.most);
        let cost = CROSSING * least
            + ON_THE_RIGHT * usize::from(side == Side::Right)
            + CROWDED * usize::from(is_crowded);
        Place { side, position, cost }
    }

    /// Packs the nets of a side into lanes. Only where their order saves a crossing is it kept.
    fn number(&self, side: Side, lanes: &mut [Option<Lane>]) {
        let order = &self.orders[side as usize];
        for (position, &index) in order.iter().enumerate() {
            let net = &self.nets[index];
            let mut is_taken = vec![false; self.most];
            let mut least = 0;
            for &earlier in &order[..position] {
                let other = &self.nets[earlier];
                let Some(lane) = lanes[earlier].filter(|_| other.overlaps(net)) else { continue };
                is_taken[lane.number] = true;
                if net.crossings(other) < other.crossings(net) {
                    least = least.max(lane.number + 1);
                }
            }
            // A few more crossings are better than no wire.
            let number = (least..self.most).chain((0..least).rev()).find(|&it| !is_taken[it]);
            lanes[index] = number.map(|number| Lane { side, number });
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn net(rows: &[i32]) -> Net {
        Net { rows: rows.to_vec(), side: None }
    }

    fn crossings(nets: &[Net], lanes: &[Option<Lane>]) -> usize {
        let routed = || nets.iter().zip(lanes).filter_map(|(net, lane)| Some((net, (*lane)?)));
        let of_one = |(outer, lane): (&Net, Lane)| {
            let inner = routed().filter(|(_, it)| it.side == lane.side && it.number < lane.number);
            inner.map(|(inner, _)| outer.crossings(inner)).sum::<usize>()
        };
        routed().map(of_one).sum()
    }

    #[test]
    fn wires_that_interleave_take_opposite_sides() {
        let nets = [net(&[0, 4]), net(&[2, 6]), net(&[5, 9]), net(&[1, 3])];
        let lanes = route(&nets, 4);
        assert!(lanes.iter().all(Option::is_some));
        assert_eq!(crossings(&nets, &lanes), 0);
        let nested = [net(&[0, 9]), net(&[1, 8]), net(&[2, 4]), net(&[3, 7])];
        assert_eq!(crossings(&nested, &route(&nested, 4)), 0);
    }

    #[test]
    fn no_two_wires_share_a_stretch_of_a_lane() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..50 {
            let mut any_net = |_| {
                let mut rows: Vec<i32> = (0..3).map(|_| random.random_range(0..60)).collect();
                rows.sort_unstable();
                rows.dedup();
                net(&rows)
            };
            let nets: Vec<Net> = (0..20).map(&mut any_net).collect();
            let lanes = route(&nets, 5);
            assert!(lanes.iter().flatten().count() >= 10);
            for (a, b) in (0..20).flat_map(|a| (0..a).map(move |b| (a, b))) {
                assert!(lanes[a].is_none() || lanes[a] != lanes[b] || !nets[a].overlaps(&nets[b]));
            }
        }
    }
}
