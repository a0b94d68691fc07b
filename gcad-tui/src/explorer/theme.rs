//! Styles and signs that the terminal at hand can show.

use gcad_core::drawing::Colour;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::{locale, palette};

/// How many colours a terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Colours {
    /// Only bold, underline and reverse video.
    None,
    /// The terminal's own palette.
    Sixteen,
    /// The xterm palette.
    Indexed,
    /// Any red, green and blue.
    True,
}

/// The look of the explorer. Its inks are of middle strength, so they show on a light or a dark ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    /// The colours to use.
    pub colours: Colours,
    /// Whether to draw with ASCII alone. Users' names stay as they are.
    pub ascii: bool,
}

/// What a colour means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Accent,
    Good,
    Bad,
    Warning,
    Special,
}

/// The lettering on a tint.
const DARK: Color = Color::Indexed(234);
/// The lettering on a dark colour.
const LIGHT: Color = Color::Indexed(palette::WHITE);
/// A colour whose red, green and blue differ by less is a grey.
const GREY_SPREAD: u8 = 10;
/// A lighter grey is nearer to white than to the palette's last grey.
const LIGHTEST_GREY: u8 = 246;
/// A colour with more than this of red, green and blue alike is a tint.
const DARKEST_TINT: u8 = 175;

impl Theme {
    /// What the environment says about the terminal.
    pub(crate) fn detect() -> Theme {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let term = variable("TERM");
        let colours =
            if !variable("NO_COLOR").is_empty() || term == "dumb" || term.starts_with("vt") {
                Colours::None
            } else if matches!(&*variable("COLORTERM"), "truecolor" | "24bit") || cfg!(windows) {
                Colours::True
            } else if ["256", "direct", "kitty", "alacritty", "ghostty", "foot", "wezterm"]
                .iter()
                .any(|sign| term.contains(sign))
            {
                Colours::Indexed
            } else {
                Colours::Sixteen
            };
        Theme { colours, ascii: !locale::is_unicode() }
    }

    /// Whether floors and marks can have a pale colour behind them.
    pub(super) fn has_tints(self) -> bool {
        self.colours >= Colours::Indexed
    }

    /// Lettering in a tone.
    pub(super) fn ink(self, tone: Tone) -> Style {
        let (indexed, basic) = match tone {
            Tone::Accent => (32, Color::Cyan),
            Tone::Good => (35, Color::Green),
            Tone::Bad => (167, Color::Red),
            Tone::Warning => (172, Color::Yellow),
            Tone::Special => (134, Color::Magenta),
        };
        Style::new().fg(if self.has_tints() { Color::Indexed(indexed) } else { basic })
    }

    /// A patch of a tone, as over a part of a plan. Without colours it is reverse video.
    pub(super) fn patch(self, tone: Tone) -> Style {
        if !self.has_tints() {
            return self.ink(tone).add_modifier(Modifier::REVERSED);
        }
        let tint = match tone {
            Tone::Accent => 75,
            Tone::Good => 114,
            Tone::Bad => 210,
            Tone::Warning => 221,
            Tone::Special => 177,
        };
        Style::new().fg(DARK).bg(Color::Indexed(tint))
    }

    /// Borders, units and whatever else matters least.
    pub(super) fn dim(self) -> Style {
        if self.has_tints() { Style::new().fg(Color::Indexed(244)) } else { Style::new() }
    }

    /// Lines that must stay behind others. Without tints they cannot be told apart.
    pub(super) fn faint(self) -> Style {
        if self.has_tints() { Style::new().fg(Color::Indexed(241)) } else { Style::new() }
    }

    pub(super) fn strong(self) -> Style {
        Style::new().add_modifier(Modifier::BOLD)
    }

    /// The title of a pane, or a key in a hint.
    pub(super) fn heading(self) -> Style {
        self.ink(Tone::Accent).add_modifier(Modifier::BOLD)
    }

    /// The selected row. Set it over the whole row, after the text.
    pub(super) fn selection(self) -> Style {
        if self.has_tints() {
            self.strong().fg(LIGHT).bg(Color::Indexed(25))
        } else {
            self.strong().fg(Color::Reset).add_modifier(Modifier::REVERSED)
        }
    }

    /// A floor of a drawing's colour with lettering that shows on it, or with few colours just its ink.
    pub(super) fn floor(self, colour: Colour) -> Style {
        if !self.has_tints() {
            return Style::new().fg(rgb(colour.ink()));
        }
        let lettering = if colour.is_dark() { LIGHT } else { DARK };
        Style::new().fg(lettering).bg(rgb(colour))
    }

    /// Brings a finished frame down to what the terminal can show, so that screens may draw with any sign and
    /// any [`Color::Rgb`].
    pub(super) fn adapt(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            cell.fg = self.reduced(cell.fg);
            cell.bg = self.reduced(cell.bg);
            if self.ascii
                && let Some(plain) = cell.symbol().chars().next().and_then(ascii_for)
            {
                cell.set_char(plain);
            }
        }
    }

    fn reduced(self, colour: Color) -> Color {
        match (self.colours, colour) {
            (Colours::None, _) | (Colours::Sixteen, Color::Indexed(_)) => Color::Reset,
            (Colours::Sixteen, Color::Rgb(red, green, blue)) => basic([red, green, blue]),
            (Colours::Indexed, Color::Rgb(red, green, blue)) => indexed([red, green, blue]),
            (Colours::Sixteen | Colours::Indexed | Colours::True, _) => colour,
        }
    }
}

pub(super) fn rgb(Colour(red, green, blue): Colour) -> Color {
    Color::Rgb(red, green, blue)
}

fn range(channels: [u8; 3]) -> (u8, u8) {
    (channels.into_iter().fold(255, u8::min), channels.into_iter().fold(0, u8::max))
}

/// The palette has few pale colours, so a tint is deepened until it keeps its hue.
fn indexed(channels: [u8; 3]) -> Color {
    let (low, high) = range(channels);
    if high - low < GREY_SPREAD {
        return Color::Indexed(if low > LIGHTEST_GREY {
            palette::WHITE
        } else {
            palette::nearest_grey(low)
        });
    }
    // A tint is spread over the three lightest levels of the cube.
    let deepened =
        |value: u8| 3 + (f32::from(value - low) / f32::from(high - low) * 2.0).round() as u8;
    let levels = channels
        .map(|value| if low > DARKEST_TINT { deepened(value) } else { palette::cube_level(value) });
    Color::Indexed(palette::in_cube(levels))
}

/// Greys become the terminal's own lettering, the only one sure to show on its ground.
fn basic(channels: [u8; 3]) -> Color {
    use Color::{Blue, Cyan, Green, Magenta, Red, Reset, Yellow};
    let (low, high) = range(channels);
    let [red, green, blue] =
        channels.map(|value| usize::from(high - low >= GREY_SPREAD && value > low.midpoint(high)));
    [Reset, Red, Green, Yellow, Blue, Magenta, Cyan, Reset][red + 2 * green + 4 * blue]
}

fn ascii_for(sign: char) -> Option<char> {
    Some(match sign {
        '─' | '━' | '┈' | '╌' | '┄' | '–' | '—' | '−' | '╴' | '╶' => '-',
        '│' | '┃' | '┊' | '╎' | '┆' | '║' | '▏' | '▕' => '|',
        '═' | '≈' | '≡' => '=',
        '╱' => '/',
        '╲' => '\\',
        '·' | '…' | '░' | '▁' | '▂' => '.',
        '▒' | '▃' | '▄' => ':',
        '→' | '▶' | '▸' | '►' | '›' | '»' | '≥' | '▷' => '>',
        '←' | '◀' | '◂' | '◄' | '‹' | '«' | '≤' | '◁' => '<',
        '↑' | '▲' | '▴' | '△' => '^',
        '↓' | '▼' | '▾' | '▽' => 'v',
        '×' | '✗' | '✘' | '╳' => 'x',
        '✓' | '✔' | '±' => '+',
        '○' | '◇' | '□' | '°' => 'o',
        '²' => '2',
        '³' => '3',
        '\u{2800}' => ' ',
        '\u{2500}'..='\u{257f}' => '+',
        '\u{2580}'..='\u{259f}' => '#',
        '•' | '\u{2190}'..='\u{23ff}' | '\u{25a0}'..='\u{2606}' | '\u{2801}'..='\u{28ff}' => '*',
        _ => return None,
    })
}
