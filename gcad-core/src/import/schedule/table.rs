//! The cells of a workbook, or of delimited text in any encoding.
//!
//! A text is not asked which separator it uses. It is parted with each in turn, and the caller
//! takes the table whose columns make most sense.

use std::io::Cursor;

use calamine::{Data, Reader, SheetVisible};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use unicode_normalization::UnicodeNormalization;

use crate::import::{Notes, Refusal};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// A sheet of a workbook, or a text as one separator would part it.
#[derive(Debug)]
pub(super) struct Table {
    pub(super) origin: Origin,
    /// Those that hold anything.
    pub(super) rows: Vec<Row>,
}

#[derive(Debug, PartialEq)]
pub(super) enum Origin {
    Sheet(String),
    Text { separator: u8 },
}

#[derive(Debug)]
pub(super) struct Row {
    /// As a spreadsheet or an editor counts, from 1.
    pub(super) number: usize,
    pub(super) cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub(super) text: String,
    /// What a workbook stores as a number needs no guess about its decimal mark.
    pub(super) number: Option<f64>,
}

impl Row {
    pub(super) fn cell(&self, column: usize) -> Option<&Cell> {
        self.cells.get(column).filter(|cell| !cell.text.is_empty())
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.text.is_empty())
    }
}

impl Cell {
    fn of(text: &str) -> Cell {
        let visible: String =
            text.nfc().filter(|it| !matches!(it, '\u{200b}' | '\u{feff}' | '\u{1a}')).collect();
        // Spreadsheets write `="12"` and `'12` to keep a value as text.
        let bare = visible.trim();
        let bare = bare.strip_prefix("=\"").and_then(|it| it.strip_suffix('"')).unwrap_or(bare);
        let bare = bare.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(bare);
        Cell { text: bare.trim_start_matches('\'').trim().to_owned(), number: None }
    }
}

/// Each table that the file could hold.
pub(super) fn read(
    bytes: &[u8],
    sheet: Option<&str>,
    notes: &mut Notes,
) -> Result<Vec<Table>, Refusal> {
    // The signatures of a ZIP archive and of the container of older Excel files.
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
    let mut tables = match (is_workbook, sheet) {
        (true, _) => sheets(bytes, sheet)?,
        (false, None) => delimited(&decode(bytes, notes)?),
        (false, Some(_)) => {
            return Err(Refusal::new("it is no workbook, so --sheet does not apply"));
        }
    };
    for table in &mut tables {
        table.rows.retain(|row| row.filled().next().is_some());
    }
    Ok(tables)
}

fn sheets(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Table>, Refusal> {
    let damaged = |error| {
        Refusal::new(format!("it is damaged, locked by a password, or no workbook: {error}"))
    };
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let is_read = |sheet: &&calamine::Sheet| match wanted {
        Some(name) => sheet.name.to_lowercase() == name.to_lowercase(),
        None => {
            sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
        }
    };
    let names: Vec<_> =
        workbook.sheets_metadata().iter().filter(is_read).map(|it| it.name.clone()).collect();
    if let (Some(name), true) = (wanted, names.is_empty()) {
        return Err(Refusal::new(format!("it has no sheet named {name}"))
            .with(format!("Its sheets are: {}", workbook.sheet_names().join(", "))));
    }
    let mut tables = Vec::new();
    for name in names {
        let range = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        let row = |(index, cells): (usize, &[Data])| Row {
            number: top as usize + index + 1,
            cells: std::iter::repeat_n(Cell::default(), left as usize)
                .chain(cells.iter().map(cell))
                .collect(),
        };
        let used =
            range.rows().enumerate().filter(|(_, cells)| cells.iter().any(|it| *it != Data::Empty));
        tables.push(Table { origin: Origin::Sheet(name), rows: used.map(row).collect() });
    }
    Ok(tables)
}

fn cell(data: &Data) -> Cell {
    match data {
        Data::Int(number) => Cell { text: number.to_string(), number: Some(*number as f64) },
        Data::Float(number) => Cell { text: number.to_string(), number: Some(*number) },
        // A spreadsheet turns `12.5` into the twelfth of May in some locales. Its serial number is no area.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => Cell::of("a date"),
        Data::String(_) | Data::Bool(_) | Data::Error(_) | Data::Empty => {
            Cell::of(&data.to_string())
        }
    }
}

fn decode(bytes: &[u8], notes: &mut Notes) -> Result<String, Refusal> {
    let unmarked = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let end = unmarked.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    let text = if unmarked[..end].contains(&0) {
        wide(bytes)
    } else if let Ok(text) = str::from_utf8(&unmarked[..end]) {
        Some(text.to_owned())
    } else if is_damaged_utf8(&unmarked[..end]) {
        notes.warnings.push("a few of its bytes are not UTF-8, and were left out of names".into());
        Some(String::from_utf8_lossy(&unmarked[..end]).into_owned())
    } else {
        let encoding = code_page(&unmarked[..end]);
        notes.warnings.push(format!(
            "it is not in UTF-8, and was read as {}; if names look wrong, save it as UTF-8",
            encoding.name()
        ));
        Some(encoding.decode_without_bom_handling(&unmarked[..end]).0.into_owned())
    };
    let is_binary = |letter: char| letter < '\u{8}';
    text.filter(|text| !text.contains(is_binary))
        .ok_or(Refusal::new("it is neither a DXF file, a workbook nor a text"))
}

/// Text in a code page hardly ever holds more valid UTF-8 letters than stray bytes.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let letters = bytes.utf8_chunks().flat_map(|it| it.valid().chars()).filter(|it| !it.is_ascii());
    letters.count() > bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum()
}

/// The likeliest legacy encoding. A few bytes tell the detector little, so `m²` settles it where it occurs.
fn code_page(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let foreign = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let squares = bytes.windows(2).filter(|pair| matches!(pair, [b'm' | b't', 0xb2])).count();
    let letters = bytes.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    if squares > 0 && foreign - squares < letters / 4 {
        return encoding_rs::WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// UTF-32 or UTF-16, in the byte order that shows the most digits and separators.
fn wide(bytes: &[u8]) -> Option<String> {
    let push = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
    let decoded = |unit: usize, is_big_endian: bool| {
        let codes = bytes.chunks_exact(unit).map(|bytes| {
            if is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
        });
        let text: Option<String> = if unit == 2 {
            char::decode_utf16(codes.map(|code| code as u16)).map(Result::ok).collect()
        } else {
            codes.map(char::from_u32).collect()
        };
        text.filter(|text| !text.contains('\0'))
    };
    [decoded(4, false), decoded(4, true), decoded(2, false), decoded(2, true)]
        .into_iter()
        .flatten()
        .max_by_key(|text| text.chars().filter(char::is_ascii).count())
}

fn delimited(text: &str) -> Vec<Table> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let parted = |separator: u8| {
        let text = without_padding(&text, char::from(separator));
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).flexible(true).delimiter(separator);
        let mut reader = reader.from_reader(text.as_bytes());
        let row = |record: csv::StringRecord| {
            // The reader's position is that of the empty lines before a record.
            let (line, byte) = record.position().map_or((1, 0), |it| (it.line(), it.byte()));
            let empty = text.bytes().skip(byte as usize).take_while(|&it| it == b'\n').count();
            Row { number: line as usize + empty, cells: record.iter().map(Cell::of).collect() }
        };
        Table {
            origin: Origin::Text { separator },
            rows: reader.records().flatten().map(row).collect(),
        }
    };
    SEPARATORS.map(parted).into()
}

/// The text without blanks between a separator and a quote, which would make the quote a letter.
fn without_padding(text: &str, separator: char) -> String {
    let mut pieces: Vec<_> = text.split('"').collect();
    for outside in pieces.iter_mut().step_by(2) {
        let trimmed = outside.trim_end_matches(' ');
        if trimmed.is_empty() || trimmed.ends_with([separator, '\n']) {
            *outside = trimmed;
        }
    }
    pieces.join("\"")
}
