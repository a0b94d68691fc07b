//! Numbers and users' text, made fit to show.

use std::borrow::Cow;

/// A number as people write it: at most six decimals, no trailing zeros.
pub fn number(value: f64) -> String {
    if value != 0.0 && !(1e-6..1e15).contains(&value.abs()) {
        return format!("{value:e}");
    }
    let fixed = format!("{:.6}", value + 0.0);
    fixed.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A [`number`] with commas between its thousands.
pub fn grouped(value: f64) -> String {
    let mut text = number(value);
    let first_digit = usize::from(text.starts_with('-'));
    let mut at = text.find(['.', 'e']).unwrap_or(text.len());
    while at > first_digit + 3 {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

/// `1 input` or `2 inputs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as f64), if count == 1 { "" } else { "s" })
}

/// The text with everything that a terminal would obey spelled out, such as `\t` and `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    let obeyed =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(obeyed) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        if obeyed(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    Cow::Owned(safe)
}

/// The text cut to `most` characters, ending in `...` if anything was cut.
pub fn shortened(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        return text.to_owned();
    }
    text.chars().take(most.saturating_sub(3)).chain("...".chars()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_naturally() {
        assert_eq!([0.1 + 0.2, -0.0, 200.0, 1e20].map(number), ["0.3", "0", "200", "1e20"]);
        assert_eq!([1724600.0, -123456.5, 999.0].map(grouped), ["1,724,600", "-123,456.5", "999"]);
    }

    #[test]
    fn control_codes_are_spelled_out() {
        assert_eq!(printable("a\t\u{1b}[2JΔ"), "a\\t\\u{1b}[2JΔ");
    }
}
