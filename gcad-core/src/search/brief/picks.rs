//! A layout as the decisions that a run file holds for it.

use crate::engine::Pick;
use crate::plan::{Block, Brief, Cell, Layout, Tile};
use crate::search::Pins;

/// Bits for one coordinate of a block. Four of them fit exactly in a real.
const BITS: u32 = 13;

/// One number for each block.
pub(super) fn of_layout(layout: &Layout) -> Vec<Pick> {
    let packed =
        |block: &Block| block.numbers().iter().fold(0, |word, &at| word << BITS | at as u64);
    layout.blocks.iter().map(|block| Pick::Number(packed(block) as f64)).collect()
}

pub(super) fn layout(brief: &Brief, picks: &[Pick]) -> Option<Layout> {
    let block = |pick: &Pick| {
        let &Pick::Number(packed) = pick else { return None };
        let [x0, y0, x1, y1] =
            [3, 2, 1, 0].map(|place| (packed as u64 >> (place * BITS) & ((1 << BITS) - 1)) as i16);
        (x0 < x1 && y0 < y1).then(|| Block::new(x0, y0, x1, y1))
    };
    let blocks: Box<[Block]> = picks.iter().map(block).collect::<Option<_>>()?;
    (blocks.len() == brief.spaces().len() + 1).then_some(Layout { blocks })
}

/// Five numbers for each cell: its slot, and its corners.
pub(super) fn of_cells(cells: &[Cell]) -> Vec<Pick> {
    let numbers =
        |cell: &Cell| [cell.slot as i32].into_iter().chain(cell.tile.low).chain(cell.tile.high);
    cells.iter().flat_map(numbers).map(|number| Pick::Number(number.into())).collect()
}

pub(super) fn cells(picks: &[Pick]) -> Option<Vec<Cell>> {
    // No lattice is nearly this large, and sums of such coordinates cannot overflow.
    const BOUND: f64 = 1e8;
    let number = |pick: &Pick| {
        let &Pick::Number(number) = pick else { return None };
        (number.abs() < BOUND).then_some(number as i32)
    };
    let cell = |five: &[Pick]| {
        let [slot, x0, y0, x1, y1] =
            five.iter().map(number).collect::<Option<Vec<_>>>()?.try_into().ok()?;
        Some(Cell {
            slot: usize::try_from(slot).ok()?,
            tile: Tile { low: [x0, y0], high: [x1, y1] },
        })
    };
    picks.chunks(5).map(cell).collect()
}

/// The cells that pins hold in place.
pub(super) fn pinned_cells(pins: &Pins) -> Vec<Cell> {
    cells(&pins.picks().collect::<Vec<_>>()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_layout_comes_back_and_other_picks_are_no_layout() {
        let brief = Brief::from_text("(plan p (floor f (x 8000) (y 8000) (gaps) (room a)))");
        let blocks = [Block::new(7999, 1, 8000, 8000), Block::new(0, 0, 8000, 8000)];
        let largest = Layout { blocks: blocks.into() };
        let picks = of_layout(&largest);
        assert_eq!(layout(&brief, &picks), Some(largest));
        assert_eq!(layout(&brief, &picks[1..]), None);
        assert_eq!(layout(&brief, &[Pick::Number(0.0); 2]), None);
    }

    #[test]
    fn cells_come_back_unless_a_number_is_missing() {
        let all = vec![Cell { slot: 3, tile: Tile { low: [-20, 0], high: [40, 900] } }; 2];
        let picks = of_cells(&all);
        assert_eq!(cells(&picks), Some(all));
        assert_eq!(cells(&picks[..9]), None);
    }
}
