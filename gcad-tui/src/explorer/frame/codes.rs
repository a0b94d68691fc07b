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

/// What to send to a terminal that shows `old`, so that it shows `new`. Nothing, if they are the same.
pub fn escape_codes(old: &Buffer, new: &Buffer) -> String {
    let plain = (Color::Reset, Color::Reset, Modifier::empty());
    let mut codes = String::new();
    let mut pen = plain;
    let mut cursor = None;
    for (x, y, cell) in old.diff(new) {
        let _ = match cursor {
            Some(at) if at == (x, y) => Ok(()),
            Some((from, row)) if row == y && from < x => write!(codes, "\x1b[{}C", x - from),
            _ => write!(codes, "\x1b[{};{}H", y + 1, x + 1),
        };
        let modifier =
            cell.modifier - Modifier::SLOW_BLINK - Modifier::RAPID_BLINK - Modifier::HIDDEN;
        if pen != (cell.fg, cell.bg, modifier) {
            codes += "\x1b[";
            // Not every terminal can switch one attribute off.
            if !modifier.contains(pen.2) {
                (pen, codes) = (plain, codes + "0;");
            }
            for (_, code) in MODIFIERS.iter().filter(|it| (modifier - pen.2).contains(it.0)) {
                let _ = write!(codes, "{code};");
            }
            for (old, new, base) in [(pen.0, cell.fg, 30), (pen.1, cell.bg, 40)] {
                if old != new {
                    write_colour(&mut codes, new, base);
                }
            }
            codes.pop();
            codes.push('m');
            pen = (cell.fg, cell.bg, modifier);
        }
        codes += cell.symbol();
        // Terminals disagree about the width of wide and joined characters.
        cursor = (cell.symbol().width() == 1 && cell.symbol().chars().count() == 1)
            .then_some((x + 1, y));
    }
    if pen == plain { codes } else { codes + "\x1b[0m" }
}

fn write_colour(codes: &mut String, colour: Color, base: u8) {
    use Color::*;
    let normal = [Black, Red, Green, Yellow, Blue, Magenta, Cyan, Gray];
    let bright =
        [DarkGray, LightRed, LightGreen, LightYellow, LightBlue, LightMagenta, LightCyan, White];
    let mut named = normal.into_iter().zip(0..).chain(bright.into_iter().zip(60..));
    let _ = match colour {
        Rgb(red, green, blue) => write!(codes, "{};2;{red};{green};{blue};", base + 8),
        Indexed(index) => write!(codes, "{};5;{index};", base + 8),
        _ => write!(codes, "{};", base + named.find(|it| it.0 == colour).map_or(9, |it| it.1)),
    };
}
