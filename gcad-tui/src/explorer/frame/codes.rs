//! The escape codes that turn one frame into the next.
//!
//! Crossterm's own spell even the basic colours as places in the palette of 256, which a terminal of 16 misreads.

use std::fmt::Write;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

const MODIFIERS: [(Modifier, u8); 6] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
    (Modifier::CROSSED_OUT, 9),
];

/// The codes of the first foreground and of the first background colour.
const FOREGROUND: u8 = 30;
const BACKGROUND: u8 = 40;
/// What is added to those for a colour that the next numbers spell, for the default, and for the first bright one.
const EXTENDED: u8 = 8;
const DEFAULT: u8 = 9;
const BRIGHT: u8 = 60;

/// The colours and attributes that the terminal writes with.
#[derive(Clone, Copy, Default, PartialEq)]
struct Pen {
    foreground: Color,
    background: Color,
    modifier: Modifier,
}

/// What to send to a terminal that shows `old`, so that it shows `new`. Nothing, if they are the same.
pub fn escape_codes(old: &Buffer, new: &Buffer) -> String {
    let mut codes = String::new();
    let mut pen = Pen::default();
    let mut cursor = None;
    for (x, y, cell) in old.diff(new) {
        let _ = match cursor {
            Some(at) if at == (x, y) => Ok(()),
            Some((from, row)) if row == y && from < x => write!(codes, "\x1b[{}C", x - from),
            _ => write!(codes, "\x1b[{};{}H", y + 1, x + 1),
        };
        let modifier =
            cell.modifier - Modifier::SLOW_BLINK - Modifier::RAPID_BLINK - Modifier::HIDDEN;
        let wanted = Pen { foreground: cell.fg, background: cell.bg, modifier };
        if pen != wanted {
            change_pen(&mut codes, pen, wanted);
            pen = wanted;
        }
        codes += cell.symbol();
        // Terminals disagree about the width of wide and joined characters.
        cursor = (cell.symbol().width() == 1 && cell.symbol().chars().count() == 1)
            .then_some((x + 1, y));
    }
    if pen == Pen::default() { codes } else { codes + "\x1b[0m" }
}

fn change_pen(codes: &mut String, mut old: Pen, new: Pen) {
    *codes += "\x1b[";
    // Not every terminal can switch one attribute off.
    if !new.modifier.contains(old.modifier) {
        *codes += "0;";
        old = Pen::default();
    }
    let added = new.modifier - old.modifier;
    for (_, code) in MODIFIERS.into_iter().filter(|&(modifier, _)| added.contains(modifier)) {
        let _ = write!(codes, "{code};");
    }
    if old.foreground != new.foreground {
        write_colour(codes, new.foreground, FOREGROUND);
    }
    if old.background != new.background {
        write_colour(codes, new.background, BACKGROUND);
    }
    // The last code has no semicolon after it.
    codes.pop();
    codes.push('m');
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "the terminal has many events and colours, and the others are all alike here"
)]
fn write_colour(codes: &mut String, colour: Color, base: u8) {
    use Color::*;
    let normal = [Black, Red, Green, Yellow, Blue, Magenta, Cyan, Gray];
    let bright =
        [DarkGray, LightRed, LightGreen, LightYellow, LightBlue, LightMagenta, LightCyan, White];
    let mut named = normal.into_iter().zip(0..).chain(bright.into_iter().zip(BRIGHT..));
    let _ = match colour {
        Rgb(red, green, blue) => write!(codes, "{};2;{red};{green};{blue};", base + EXTENDED),
        Indexed(index) => write!(codes, "{};5;{index};", base + EXTENDED),
        _ => write!(
            codes,
            "{};",
            base + named.find(|&(named, _)| named == colour).map_or(DEFAULT, |(_, code)| code)
        ),
    };
}
