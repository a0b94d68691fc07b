//! Finding the boxes that meet a box, without trying them all.

use super::Bounds;

const LEAF: usize = 8;

/// A fixed set of boxes, halved again and again along its longest side.
pub(crate) struct BoxTree {
    items: Vec<(Bounds, usize)>,
    /// The box around each range of `items`. The halves of node `n` are `2n + 1` and `2n + 2`.
    nodes: Vec<Bounds>,
}

impl BoxTree {
    pub(crate) fn new(boxes: impl IntoIterator<Item = Bounds>) -> BoxTree {
        let mut items: Vec<_> = boxes.into_iter().zip(0..).collect();
        let mut nodes = vec![Bounds::EMPTY; 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        split(&mut items, &mut nodes, 0);
        BoxTree { items, nodes }
    }

    /// The positions of the boxes that share a point with this one, in rising order.
    pub(crate) fn meeting(&self, wanted: Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        self.collect(&self.items, 0, &wanted, &mut found);
        found.sort_unstable();
        found
    }

    fn collect(
        &self,
        items: &[(Bounds, usize)],
        node: usize,
        wanted: &Bounds,
        found: &mut Vec<usize>,
    ) {
        if !self.nodes[node].meets(wanted) {
            return;
        }
        if items.len() <= LEAF {
            found.extend(items.iter().filter(|item| item.0.meets(wanted)).map(|item| item.1));
        } else {
            let (first, second) = items.split_at(items.len() / 2);
            self.collect(first, 2 * node + 1, wanted, found);
            self.collect(second, 2 * node + 2, wanted, found);
        }
    }
}

fn split(items: &mut [(Bounds, usize)], nodes: &mut [Bounds], node: usize) {
    nodes[node] = Bounds::of_all(items.iter().map(|item| item.0));
    if items.len() > LEAF {
        let axis = Bounds::around(items.iter().map(|item| item.0.centre())).size().main_axis();
        let middle = |item: &(Bounds, usize)| item.0.low[axis] + item.0.high[axis];
        let half = items.len() / 2;
        items.select_nth_unstable_by(half, |a, b| middle(a).total_cmp(&middle(b)));
        let (first, second) = items.split_at_mut(half);
        split(first, nodes, 2 * node + 1);
        split(second, nodes, 2 * node + 2);
    }
}
