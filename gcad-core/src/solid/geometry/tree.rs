//! Finding the boxes that meet a box, without trying them all. The index is rstar's R*-tree.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Bounds;

/// A fixed set of boxes, each with its position.
pub(crate) struct BoxTree(RTree<Item>);

type Item = GeomWithData<Rectangle<[f64; 3]>, (Bounds, usize)>;

impl BoxTree {
    pub(crate) fn new(boxes: impl IntoIterator<Item = Bounds>) -> BoxTree {
        let items = boxes.into_iter().zip(0..).filter_map(|(bounds, position)| {
            Some(GeomWithData::new(envelope(bounds)?.into(), (bounds, position)))
        });
        BoxTree(RTree::bulk_load(items.collect()))
    }

    /// The positions of the boxes that share a point with this one, in rising order.
    pub(crate) fn meeting(&self, wanted: Bounds) -> Vec<usize> {
        let Some(envelope) = envelope(wanted) else { return Vec::new() };
        let near = self.0.locate_in_envelope_intersecting(envelope).map(|item| item.data);
        // A box that was shrunk past its middle has a larger envelope than it covers.
        let meeting = near.filter(|(bounds, _)| bounds.meets(&wanted));
        let mut found: Vec<usize> = meeting.map(|(_, position)| position).collect();
        found.sort_unstable();
        found
    }
}

/// [`Bounds::EMPTY`] has none.
fn envelope(bounds: Bounds) -> Option<AABB<[f64; 3]>> {
    let is_finite = bounds.low.0.iter().chain(&bounds.high.0).all(|value| value.is_finite());
    is_finite.then(|| AABB::from_corners(bounds.low.0, bounds.high.0))
}
