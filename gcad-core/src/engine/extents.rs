//! For each class on a map, a rectangle around all its cells.
//!
//! It is a sparse set (Briggs and Torczon, 1993): the entries stand close together, and an index by
//! class says where. An index counts only if its entry agrees, so clearing and copying cost time
//! only for the classes on the map, and not for all those of the heap.
//!
//! A rectangle never shrinks. It is a bound, so undoing an imprint need not mend it.

use super::heap::Tester;
use super::value::ClassId;
use crate::space::Rect;

#[derive(Debug, Default)]
pub(super) struct Extents {
    /// In the order in which they came onto the map.
    classes: Vec<ClassId>,
    rects: Vec<Rect>,
    /// By class: its position, or anything if it has none.
    positions: Vec<u32>,
}

impl Extents {
    pub(super) fn len(&self) -> usize {
        self.classes.len()
    }

    /// About how much memory a copy takes.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rects[..]) + size_of_val(&self.positions[..])
    }

    pub(super) fn clear(&mut self) {
        self.classes.clear();
        self.rects.clear();
    }

    #[inline]
    fn position(&self, class: ClassId) -> Option<usize> {
        let position = *self.positions.get(class as usize)? as usize;
        (self.classes.get(position) == Some(&class)).then_some(position)
    }

    /// Notes that some cells of a class lie in a rectangle.
    #[inline(always)]
    pub(super) fn include(&mut self, class: ClassId, rect: Rect) {
        match self.position(class) {
            Some(position) => self.rects[position] = around(self.rects[position], rect),
            None => self.push(class, rect),
        }
    }

    #[inline(always)]
    fn push(&mut self, class: ClassId, rect: Rect) {
        if self.positions.len() <= class as usize {
            self.positions.resize(class as usize + 1, 0);
        }
        self.positions[class as usize] = self.classes.len() as u32;
        self.classes.push(class);
        self.rects.push(rect);
    }

    /// A rectangle around the cells of these classes, if any is on the map.
    pub(super) fn of_classes(&self, classes: &[ClassId]) -> Option<Rect> {
        classes.iter().filter_map(|&class| Some(self.rects[self.position(class)?])).reduce(around)
    }

    /// A rectangle around the cells that confirm a Query, if any class on the map does.
    #[inline]
    pub(super) fn of_region(&self, query: Tester<'_>) -> Option<Rect> {
        let first = self.classes.iter().position(|&class| query.confirms(class))?;
        let mut all = self.rects[first];
        for (&class, &rect) in self.classes[first + 1..].iter().zip(&self.rects[first + 1..]) {
            if query.confirms(class) {
                all = around(all, rect);
                if all == Rect::PLANE {
                    break;
                }
            }
        }
        Some(all)
    }
}

impl Clone for Extents {
    fn clone(&self) -> Extents {
        let mut copy = Extents::default();
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, source: &Extents) {
        self.clear();
        source.classes.iter().zip(&source.rects).for_each(|(&class, &rect)| self.push(class, rect));
    }
}

/// [`Rect::union`] without its care for NaN, which no side here can be.
#[inline]
fn around(a: Rect, b: Rect) -> Rect {
    let min = |a: f64, b: f64| if a < b { a } else { b };
    let max = |a: f64, b: f64| if a > b { a } else { b };
    Rect { x0: min(a.x0, b.x0), y0: min(a.y0, b.y0), x1: max(a.x1, b.x1), y1: max(a.y1, b.y1) }
}
