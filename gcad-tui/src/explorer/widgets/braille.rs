//! Braille patterns as pixels: a cell has two dots across and four down, which makes them square.

pub(in crate::explorer) const ACROSS: usize = 2;
pub(in crate::explorer) const DOWN: usize = 4;

/// The pattern with no dots. The others follow it in the order of their bits.
const BLANK: u32 = 0x2800;
/// The bit of each dot, by its row and its column.
const BITS: [[u8; ACROSS]; DOWN] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// The dots of one cell.
#[derive(Clone, Copy, Default)]
pub(in crate::explorer) struct Pattern {
    bits: u8,
}

impl Pattern {
    pub(in crate::explorer) fn set(&mut self, column: usize, row: usize) {
        self.bits |= BITS[row][column];
    }

    /// None if it has no dots.
    pub(in crate::explorer) fn sign(self) -> Option<char> {
        char::from_u32(BLANK + u32::from(self.bits)).filter(|_| self.bits != 0)
    }
}
