//! Room labels: the fullest wording that fits on bare floor.
//!
//! The wordings are tried in a fixed order, from the name with the area down to the legend's key.
//! For each, one scan of the room's cells finds every free block of its size, and the one nearest
//! to the middle of the room's largest visible rectangle is taken.

use super::painter::Painter;
use super::{CellBox, Role, fitted, width};
use crate::drawing::{ObstacleKind, Room};

/// No label is wider than this.
const WIDEST: usize = 40;

impl Painter<'_> {
    pub(super) fn labels(&mut self) {
        for (index, room) in self.storey.rooms.iter().enumerate() {
            if !self.viewport.clip(self.frame(room.bounds)).is_empty() {
                self.label(index, room);
            }
        }
        for obstacle in self.storey.obstacles.iter().filter(|it| it.kind != ObstacleKind::Solid) {
            let Some(inside) = obstacle.shape.bounds().map(|it| self.frame(it).inner()) else {
                continue;
            };
            let name = fitted(&obstacle.name, WIDEST);
            let (column, row) = self.cell(obstacle.shape.centroid());
            let left = column - width(&name) as i64 / 2;
            let is_bare =
                |column| self.plan.at(column, row).is_some_and(|it| it.role == Role::Outside);
            if !inside.is_empty() && (left..left + width(&name) as i64).all(is_bare) {
                self.plan.write(left, row, &name, Role::Caption);
            }
        }
    }

    fn label(&mut self, index: usize, room: &Room) {
        let name = fitted(&room.name, WIDEST);
        // A brief names each of its rooms, where a map's rooms are only numbered.
        let region = fitted(
            if room.clear.is_some() { &room.name } else { &self.drawing.regions[room.region].name },
            WIDEST,
        );
        let area = super::legend::area_text(self.drawing, room.stated_area(), self.style.ascii);
        let key = self.keys.region(room.region);
        let wrapped: Vec<&str> = region.splitn(2, [' ', '_', '-']).collect();
        let inside = self.frame(room.well()).inner().width() as usize;
        let folded = if room.clear.is_some() { folded(&region, inside) } else { Vec::new() };
        let folded: Vec<&str> = folded.iter().map(String::as_str).collect();
        let folded_with_area = [&folded[..], &[&area]].concat();
        // Each wording, the blank columns that it wants on either side, and whether it may hide furniture.
        let wordings: [(&[&str], i64, bool); 14] = [
            (&[&name, &area], 1, false),
            (if folded.is_empty() { &[] } else { &folded_with_area }, 0, false),
            (&[&name], 1, false),
            (&[&region], 1, false),
            (&[&region], 0, false),
            (&wrapped, 0, false),
            (&[&region], 0, true),
            (&folded, 0, false),
            (&folded, 0, true),
            (&folded[..folded.len().min(2)], 0, true),
            (&folded[..folded.len().min(1)], 0, true),
            (&[key], 0, false),
            (&wrapped, 0, true),
            (&[key], 0, true),
        ];
        for (lines, margin, may_hide) in
            wordings.into_iter().filter(|wording| !wording.0.is_empty())
        {
            let columns = lines.iter().map(|line| width(line)).max().unwrap_or(0) as i64;
            let Some((left, top)) =
                self.spot(index, room, (columns + 2 * margin, lines.len() as i64), may_hide)
            else {
                continue;
            };
            for (line, row) in lines.iter().zip(top..) {
                let padding = " ".repeat(margin as usize);
                self.plan.write(
                    left + (columns - width(line) as i64) / 2,
                    row,
                    &format!("{padding}{line}{padding}"),
                    Role::Label,
                );
            }
            if lines == [key] && key != region {
                self.painted.keyed_regions.insert(room.region);
            }
            return;
        }
    }

    /// The top left cell of the free block of this size that is nearest to the middle of the room.
    fn spot(
        &self,
        index: usize,
        room: &Room,
        (columns, rows): (i64, i64),
        may_hide: bool,
    ) -> Option<(i64, i64)> {
        let area = self.viewport.clip(self.frame(room.bounds));
        let seen = room.rects.iter().map(|rect| self.viewport.clip(self.frame(*rect)));
        let main: CellBox = seen.max_by_key(|block| block.width() * block.height())?;
        let is_free = |column, row| {
            self.plan.at(column, row).is_some_and(|cell| {
                cell.room == Some((self.storey_index, index))
                    && (matches!(cell.role, Role::Floor | Role::Clearance | Role::Stairs)
                        || (may_hide && matches!(cell.role, Role::Furniture | Role::Door)))
            })
        };
        // For each column, how many rows in a row have had a wide enough stretch ending there.
        let mut depths = vec![0; area.width() as usize];
        let mut best: Option<(i64, (i64, i64))> = None;
        for row in area.top..=area.bottom {
            let mut stretch = 0;
            for (column, depth) in (area.left..).zip(&mut depths) {
                stretch = if is_free(column, row) { stretch + 1 } else { 0 };
                *depth = if stretch >= columns.max(1) { *depth + 1 } else { 0 };
                if *depth >= rows {
                    let left = column + 1 - columns;
                    let top = row + 1 - rows;
                    // A cell is twice as high as it is wide, so a squared row counts four times.
                    let distance = (left + column - main.left - main.right).pow(2)
                        + 4 * (top + row - main.top - main.bottom).pow(2);
                    best = best.filter(|best| best.0 <= distance).or(Some((distance, (left, top))));
                }
            }
        }
        best.map(|best| best.1)
    }
}

/// A name in lines of so many columns, broken between words, with any longer word cut short.
/// It is empty if too little of the name would be left.
fn folded(name: &str, columns: usize) -> Vec<String> {
    /// In fewer columns, a word that is cut short can no longer be read.
    const LEAST_COLUMNS: usize = 5;
    let mut lines: Vec<String> = Vec::new();
    for word in
        name.split([' ', '_', '-']).filter(|word| !word.is_empty() && columns >= LEAST_COLUMNS)
    {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= columns => *line += &format!(" {word}"),
            _ if width(word) <= columns => lines.push(word.to_owned()),
            _ => lines.push(fitted(word, columns + 1).replace("..", ".")),
        }
    }
    lines
}
