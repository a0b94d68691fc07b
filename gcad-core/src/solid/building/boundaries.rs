//! Which rooms a wall bounds, and what a wall is known by.

use super::Builder;
use crate::drawing::{Storey, Wall, grown};
use crate::solid::model::{Boundary, Detail};
use crate::space::polygon::Polygon;

/// A room this near to a wall's face lies along it, and a shorter contact is none. It is more than
/// half of the sheet that stands for a partition of no thickness.
const CONTACT_METRES: f64 = 0.002;

/// A stretch of one face of a wall that a room lies along.
pub(super) struct Contact {
    /// Its position in the storey.
    room: usize,
    /// Where the face lies across the wall's own frame.
    face: f64,
    is_far_face: bool,
    span: (f64, f64),
}

impl Builder<'_> {
    /// A wall's contacts, in their order along it.
    pub(super) fn contacts(&self, storey: &Storey, wall: &Wall) -> Vec<Contact> {
        let pose = wall.pose();
        let body = wall.body();
        let near = self.metres(CONTACT_METRES).min(body.height());
        let reach = grown(wall.rect, near);
        let mut contacts = Vec::new();
        for (room, (_, floor)) in self.spaces.iter().enumerate() {
            if storey.rooms[room].bounds.intersection(reach).is_none() {
                continue;
            }
            for [a, b] in
                floor.iter().flat_map(Polygon::sides).map(|side| side.map(|end| pose.local(end)))
            {
                // The room is on the left of its side.
                let is_far_face = (a.0 < b.0) != pose.is_mirrored();
                let face = if is_far_face { body.y1 } else { body.y0 };
                let span = (a.0.min(b.0).max(body.x0), a.0.max(b.0).min(body.x1));
                if (a.1 - face).abs().max((b.1 - face).abs()) <= near && span.1 - span.0 > near {
                    contacts.push(Contact { room, face, is_far_face, span });
                }
            }
        }
        contacts.sort_by(|a, b| a.span.0.total_cmp(&b.span.0));
        contacts
    }

    /// Records that an element in a wall bounds the rooms beside a stretch of it.
    pub(super) fn bound(
        &mut self,
        element: usize,
        wall: &Wall,
        contacts: &[Contact],
        span: (f64, f64),
        heights: (f64, f64),
    ) {
        for contact in contacts {
            let from = contact.span.0.max(span.0);
            let to = contact.span.1.min(span.1);
            if let Some(space) =
                self.spaces[contact.room].0.filter(|_| to - from > self.metres(CONTACT_METRES))
                && let Detail::Space { boundaries, .. } = &mut self.elements[space].notes.detail
            {
                let line = [from, to].map(|x| wall.pose().point((x, contact.face)));
                boundaries.push(Boundary { element, line, heights });
            }
        }
    }
}

/// The axis that a wall follows, and the first room on each of its sides.
pub(super) fn wall_key(storey: &Storey, wall: &Wall, contacts: &[Contact]) -> String {
    let first = |is_far_face: bool| {
        let contact = contacts.iter().find(|contact| contact.is_far_face == is_far_face);
        contact.map_or("", |contact| &storey.rooms[contact.room].name)
    };
    format!("{}\n{}\n{}", if wall.horizontal { "x" } else { "y" }, first(false), first(true))
}
