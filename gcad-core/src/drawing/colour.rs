//! Colours, by name or by number.

use std::fmt;

/// Red, green and blue. It prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colour(pub u8, pub u8, pub u8);

/// Tints that take black lettering. The first ten go to regions that name no colour.
const NAMED: [(&str, u32); 13] = [
    ("sand", 0xf5e9d0),
    ("blue", 0xd3e5f2),
    ("green", 0xd9ead0),
    ("red", 0xf4d5d0),
    ("purple", 0xe2d9ee),
    ("yellow", 0xf8f1bd),
    ("teal", 0xcdeae4),
    ("orange", 0xf9dcbc),
    ("pink", 0xf6dbe9),
    ("brown", 0xe0cfbb),
    ("grey", 0xe9e8e4),
    ("white", 0xffffff),
    ("black", 0x000000),
];

impl Colour {
    pub(crate) const WHITE: Colour = Colour::hex(0xffffff);
    pub(super) const GREEN: Colour = Colour::hex(NAMED[2].1);
    pub(super) const STONE: Colour = Colour::hex(0xdcd9d2);
    pub(super) const GREY: Colour = Colour::hex(NAMED[10].1);
    pub(crate) const NAMES: [&str; NAMED.len()] = {
        let mut names = [""; NAMED.len()];
        let mut index = 0;
        while index < names.len() {
            names[index] = NAMED[index].0;
            index += 1;
        }
        names
    };

    pub(crate) const fn hex(value: u32) -> Colour {
        Colour((value >> 16) as u8, (value >> 8) as u8, value as u8)
    }

    /// Reads a name, `#rgb` or `#rrggbb`.
    pub(crate) fn parse(text: &str) -> Option<Colour> {
        let Some(digits) = text.strip_prefix('#') else {
            let name = if text == "gray" { "grey" } else { text };
            return NAMED.iter().find(|named| named.0 == name).map(|named| Colour::hex(named.1));
        };
        let digits: Vec<u8> =
            digits.chars().map(|c| Some(c.to_digit(16)? as u8)).collect::<Option<_>>()?;
        match digits[..] {
            [r, g, b] => Some(Colour(r * 17, g * 17, b * 17)),
            [r, rr, g, gg, b, bb] => Some(Colour(r * 16 + rr, g * 16 + gg, b * 16 + bb)),
            _ => None,
        }
    }

    /// The tint for the region at this position.
    pub(super) fn automatic(index: usize) -> Colour {
        Colour::hex(NAMED[index % 10].1)
    }

    /// A third of the way to white.
    pub(super) fn paler(self) -> Colour {
        let [r, g, b] = [self.0, self.1, self.2].map(|value| value + (255 - value) / 3);
        Colour(r, g, b)
    }

    /// Whether black lettering would be lost on it.
    pub fn is_dark(self) -> bool {
        // The luma of ITU-R BT.601, in thousandths. The threshold, 110 of 255, was chosen by eye.
        299 * u32::from(self.0) + 587 * u32::from(self.1) + 114 * u32::from(self.2) < 110_000
    }

    /// The same hue at middle strength, which shows as ink on a light or a dark ground.
    pub fn ink(self) -> Colour {
        let channels = [self.0, self.1, self.2].map(u32::from);
        let low = self.0.min(self.1).min(self.2);
        let high = self.0.max(self.1).max(self.2);
        // A near grey has no hue to keep. Any other has its channels stretched over 70 to 195.
        if high - low < 10 {
            return Colour(138, 138, 138);
        }
        let [r, g, b] = channels
            .map(|value| (70 + (value - u32::from(low)) * 125 / u32::from(high - low)) as u8);
        Colour(r, g, b)
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.0, self.1, self.2)
    }
}
