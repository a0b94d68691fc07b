//! The layer that shows what can be walked to.

use super::glyphs::Glyphs;
use super::{LegendEntry, Role, TextPlan};
use crate::drawing::shapes::crossings;
use crate::drawing::{Drawing, Reach};

impl TextPlan {
    /// Marks each cell of bare floor by whether it can be walked to. A cell counts as reached if
    /// part of it is, so that those along a wall do.
    #[doc(hidden)]
    pub fn shade_reach(&mut self, drawing: &Drawing, reach: &Reach) {
        let glyphs = Glyphs::new(self.is_ascii);
        let viewport = self.viewport;
        let slack = viewport.scale();
        for (index, (storey, floor)) in drawing.storeys.iter().zip(&reach.storeys).enumerate() {
            let Some(floor) = floor else { continue };
            for row in 0..viewport.rows() as i64 {
                let y = viewport.point(0, row).1 - storey.shift.1;
                let lines = floor
                    .iter()
                    .flat_map(|part| [y - slack, y, y + slack].map(|y| crossings(part, y)));
                let runs: Vec<(f64, f64)> = lines.flatten().collect();
                for column in 0..viewport.columns() as i64 {
                    let is_bare = self.at(column, row).is_some_and(|cell| {
                        matches!(cell.role, Role::Floor | Role::Clearance)
                            && cell.room.is_some_and(|room| room.0 == index)
                    });
                    if !is_bare {
                        continue;
                    }
                    let x = viewport.point(column, row).0 - storey.shift.0;
                    if runs.iter().any(|&(from, to)| (from - slack..=to + slack).contains(&x)) {
                        self.put(column, row, glyphs.dot, Role::Reached);
                    } else {
                        self.put(column, row, glyphs.times, Role::Unreached);
                    }
                }
            }
        }
        for (key, name, role) in [
            (glyphs.dot, "Reached", Role::Reached),
            (glyphs.times, "Out of reach", Role::Unreached),
        ] {
            if self.cells.iter().any(|cell| cell.role == role) {
                self.legend.push(LegendEntry {
                    key: key.into(),
                    name: name.into(),
                    detail: String::new(),
                    role,
                    colour: None,
                });
            }
        }
    }
}
