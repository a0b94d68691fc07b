//! Numbers and units as people type them: `12,5 m²`, `1,200 sq ft`, `ca. 10-12`.
//!
//! The hard case is `1.200`, whose mark may part decimals or thousands. Most numerals prove which
//! it is: a mark that occurs twice parts thousands, and one that is not followed by exactly three
//! digits parts decimals. A numeral that proves nothing takes the mark of the others in the
//! schedule. If that is not known either, it is an error.

use unicode_normalization::UnicodeNormalization;

use super::table::Cell;
use crate::import::words::Words;
use crate::space::LengthUnit;

const AREA_UNITS: [(LengthUnit, &str); 5] = [
    (LengthUnit::Millimetre, "mm2 mm_2 sq_mm sqmm square_millimet*"),
    (LengthUnit::Centimetre, "cm2 cm_2 sq_cm sqcm square_centimet*"),
    (LengthUnit::Inch, "in2 sq_in sqin square_inch*"),
    (
        LengthUnit::Foot,
        "ft2 ft_2 sq_ft sq_f* sqft sqf sf s_f nsf gsf usf rsf nasf asf dgsf square_f* pi2",
    ),
    (
        LengthUnit::Metre,
        "m2 m_2 sq_m sq_met* sqm sm nsm qm mq kvm square_met* м2 кв_м *平方米* *平米*",
    ),
];
const LENGTH_UNITS: [(LengthUnit, &str); 5] = [
    (LengthUnit::Millimetre, "mm millimet*"),
    (LengthUnit::Centimetre, "cm centimet*"),
    (LengthUnit::Foot, "ft feet foot"),
    (LengthUnit::Metre, "m metre meter"),
    (LengthUnit::Inch, "in inch inches"),
];
/// Words around a number that do not change it.
const HEDGES: &str = "ca c circa approx* about min minimum each ea x no nr pcs stk off room";

/// The unit whose square a text names.
pub(in crate::import) fn area_unit(text: &str) -> Option<LengthUnit> {
    let words = Words::of(text);
    AREA_UNITS.iter().find(|(_, spellings)| words.has(spellings)).map(|&(unit, _)| unit)
}

pub(in crate::import) fn length_unit(text: &str) -> Option<LengthUnit> {
    let words = Words::of(text);
    LENGTH_UNITS.iter().find(|(_, spellings)| words.has(spellings)).map(|&(unit, _)| unit)
}

/// A number, or a range of two, with the unit that stands beside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Quantity {
    pub(super) least: f64,
    pub(super) most: Option<f64>,
    pub(super) unit: Option<LengthUnit>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unreadable {
    NoNumber,
    /// As `1.200`, where nothing tells whether the mark parts thousands or decimals.
    Ambiguous,
}

/// A cell's text, cut into its numerals and its unit.
struct Spelling {
    numerals: Vec<String>,
    unit: Option<LengthUnit>,
}

impl Spelling {
    fn of(text: &str) -> Option<Spelling> {
        let text: String = text.nfkc().collect::<String>().replace(['−', '–', '—'], "-");
        let start = text.find(|it: char| it.is_ascii_digit())?;
        let (before, rest) = text.split_at(start);
        let is_bare_decimal = matches!(before, "." | ",");
        let is_negative = before.trim_end().ends_with(['-', '(']);
        let (first, mut rest) = numeral(rest);
        let lead =
            if is_bare_decimal { format!("0{before}") } else { "-".repeat(is_negative.into()) };
        let mut numerals = vec![lead + &first];
        let joints = ["-", "to", "bis", "...", ".."];
        if let Some(after) = joints.iter().find_map(|it| rest.trim_start().strip_prefix(it))
            && after.trim_start().starts_with(|it: char| it.is_ascii_digit())
        {
            let (second, after) = numeral(after.trim_start());
            numerals.push(second);
            rest = after;
        }
        let unit = area_unit(rest).or_else(|| length_unit(rest));
        let is_idle =
            |text: &str| Words::of(text).all().is_empty() || Words::of(text).is_only(HEDGES);
        // The only digit that may follow is the 2 of a square.
        let digits: String = rest.chars().filter(char::is_ascii_digit).collect();
        let is_unit =
            unit.is_some() && (digits.is_empty() || digits == "2" && area_unit(rest).is_some());
        (is_idle(before) && (is_unit || is_idle(rest))).then_some(Spelling { numerals, unit })
    }
}

/// The numeral that a text starts with, without blanks or apostrophes between thousands, and the rest.
fn numeral(text: &str) -> (String, &str) {
    let mut digits = String::new();
    for (at, letter) in text.char_indices() {
        let after = &text[at + letter.len_utf8()..];
        let following = after.bytes().take_while(u8::is_ascii_digit).count();
        let is_exponent =
            after.trim_start_matches(['+', '-']).starts_with(|it: char| it.is_ascii_digit());
        match letter {
            '0'..='9' => digits.push(letter),
            '.' | ',' if following > 0 => digits.push(letter),
            ' ' | '\'' | '’' if following == 3 => {}
            'e' | 'E' if is_exponent => digits.push('e'),
            '+' | '-' if digits.ends_with('e') => digits.push(letter),
            _ => return (digits, &text[at..]),
        }
    }
    (digits, "")
}

/// The decimal mark that a numeral proves.
fn proven_mark(numeral: &str) -> Option<char> {
    let at = numeral.rfind(['.', ','])?;
    let last = char::from(numeral.as_bytes()[at]);
    let other = if last == '.' { ',' } else { '.' };
    let whole = numeral[..at].trim_start_matches('-');
    if whole.contains(last) {
        return Some(other);
    }
    let could_be_thousands = numeral.len() - at == 4 && whole.len() <= 3 && !whole.starts_with('0');
    (!could_be_thousands || numeral.contains('e')).then_some(last)
}

/// The decimal mark of a column: the one that its numerals prove, or that all of them have.
pub(super) fn decimal_mark<'a>(cells: impl Iterator<Item = &'a Cell>) -> Option<char> {
    let typed = cells.filter(|cell| cell.number.is_none());
    let numerals: Vec<_> =
        typed.filter_map(|it| Spelling::of(&it.text)).flat_map(|it| it.numerals).collect();
    let proven: Vec<_> = numerals.iter().filter_map(|it| proven_mark(it)).collect();
    let is_everywhere =
        |&mark: &char| numerals.len() > 2 && numerals.iter().all(|it| it.contains(mark));
    match proven.first() {
        Some(&mark) => proven.iter().all(|&it| it == mark).then_some(mark),
        None => ['.', ','].into_iter().find(is_everywhere),
    }
}

pub(super) fn is_numeric(cell: &Cell) -> bool {
    cell.number.is_some() || Spelling::of(&cell.text).is_some()
}

/// Reads a cell. `mark` is the decimal mark for numerals that prove none themselves.
pub(super) fn read(cell: &Cell, mark: Option<char>) -> Result<Quantity, Unreadable> {
    if let Some(least) = cell.number {
        return Ok(Quantity { least, most: None, unit: None });
    }
    let Spelling { numerals, unit } = Spelling::of(&cell.text).ok_or(Unreadable::NoNumber)?;
    let value = |numeral: &String| {
        let plain = (!numeral.contains(['.', ','])).then_some('.');
        let mark = proven_mark(numeral).or(mark).or(plain).ok_or(Unreadable::Ambiguous)?;
        let (whole, decimals) = numeral.split_once(mark).unwrap_or((numeral, ""));
        let groups: Vec<_> = whole.split(['.', ',']).collect();
        if groups.len() > 1 && groups.last().is_some_and(|last| last.len() != 3) {
            return Err(Unreadable::NoNumber);
        }
        let point = if decimals.is_empty() { "" } else { "." };
        let number = format!("{}{point}{decimals}", groups.concat()).parse().ok();
        number.filter(|it: &f64| it.is_finite()).ok_or(Unreadable::NoNumber)
    };
    Ok(Quantity {
        least: value(&numerals[0])?,
        most: numerals.get(1).map(value).transpose()?,
        unit,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn least(text: &str, mark: Option<char>) -> Result<f64, Unreadable> {
        read(&Cell { text: text.into(), number: None }, mark).map(|it| it.least)
    }

    #[test]
    fn numbers_are_read_as_people_type_them() {
        for text in
            ["1200.5", "1,200.5", "1.200,5", "1 200,5 m²", "1'200.5", "ca. 1200,50qm", "1.2005E+3"]
        {
            assert_eq!(least(text, None), Ok(1200.5), "{text}");
        }
        assert_eq!(least("0,125", None), Ok(0.125));
        assert_eq!(least("−3", None), Ok(-3.0));
    }

    #[test]
    fn doubtful_numbers_are_not_guessed() {
        assert_eq!(least("1.200", None), Err(Unreadable::Ambiguous));
        assert_eq!(least("1.200", Some(',')), Ok(1200.0));
        assert_eq!(least("1.200", Some('.')), Ok(1.2));
        for text in ["3 x 4", "3m x 4m", "12.5.2024", "30%", "tbd", "12 acres", "Room A 12", "1/2"]
        {
            assert_eq!(least(text, Some('.')), Err(Unreadable::NoNumber), "{text}");
        }
    }
}
