//! The 256 colours of xterm, which nearly every terminal has: 16 of its own, a 6 by 6 by 6 cube, and 24 greys.

const FIRST_OF_CUBE: u8 = 16;
const CUBE_SIDE: u8 = 6;
const FIRST_GREY: u8 = 232;
/// The last colour of the cube, which is lighter than any grey.
pub(crate) const WHITE: u8 = 231;

/// The level of the cube that is nearest to a red, a green or a blue. The levels are 0, 95, 135, 175, 215 and 255.
pub(crate) fn cube_level(value: u8) -> u8 {
    if value < 115 { u8::from(value >= 48) } else { (value - 35) / 40 }
}

/// The colour with these levels of red, green and blue.
pub(crate) fn in_cube([red, green, blue]: [u8; 3]) -> u8 {
    FIRST_OF_CUBE + (red * CUBE_SIDE + green) * CUBE_SIDE + blue
}

pub(crate) fn nearest_in_cube(channels: [u8; 3]) -> u8 {
    in_cube(channels.map(cube_level))
}

/// The greys go from 8 to 238 in steps of 10.
pub(crate) fn nearest_grey(value: u8) -> u8 {
    FIRST_GREY + (value.clamp(3, 242) - 3) / 10
}
