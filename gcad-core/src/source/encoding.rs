//! Bytes to text and back, for files as people save them.
//!
//! A byte-order mark decides, if there is one. Otherwise many zero bytes mean UTF-16 or UTF-32.
//! What is left is UTF-8 if it is valid or only a little damaged, and else Windows-1252. The
//! encoding is kept, so that a file can be written back as it was saved.

use encoding_rs::WINDOWS_1252;

/// How a file's text is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    scheme: Scheme,
    has_mark: bool,
    stray: Option<StrayByte>,
}

/// The first byte that does not belong in a file which is otherwise UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StrayByte {
    /// Where U+FFFD stands for it in the text.
    pub(crate) offset: usize,
    pub(crate) value: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a code unit.
    Wide {
        unit: usize,
        big_endian: bool,
    },
    Windows1252,
}

const MARK: &str = "\u{feff}";

/// UTF-32 comes first, because its little-endian mark starts like that of UTF-16.
const WIDE: [Scheme; 4] = [
    Scheme::Wide { unit: 4, big_endian: false },
    Scheme::Wide { unit: 4, big_endian: true },
    Scheme::Wide { unit: 2, big_endian: false },
    Scheme::Wide { unit: 2, big_endian: true },
];

impl Encoding {
    /// UTF-8 without a byte-order mark.
    pub const UTF_8: Encoding = Encoding { scheme: Scheme::Utf8, has_mark: false, stray: None };

    /// The text without its byte-order mark, or why the bytes are no text.
    pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), &'static str> {
        for scheme in WIDE.into_iter().chain([Scheme::Utf8]) {
            if let Some(rest) = bytes.strip_prefix(scheme.encode(MARK).as_slice()) {
                let encoding = Encoding { scheme, has_mark: true, stray: None };
                return match scheme.decode(rest) {
                    Some(text) => Ok((text, encoding)),
                    None if scheme == Scheme::Utf8 => Ok(encoding.decode_damaged(rest)),
                    None => Err("its bytes do not fit the encoding that its byte-order mark names"),
                };
            }
        }
        // The wide encodings are full of zero bytes, and only the right one shows a `(` or a `;`.
        let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
        let is_wide = 16 * zeros > bytes.len();
        if zeros == 0 && is_damaged_utf_8(bytes) {
            return Ok(Encoding::UTF_8.decode_damaged(bytes));
        }
        let schemes: &[Scheme] = match zeros {
            0 => &[Scheme::Utf8, Scheme::Windows1252],
            _ if is_wide => &WIDE,
            _ => &[Scheme::Utf8],
        };
        let is_source =
            |text: &String| !is_wide || text.contains(['(', ';']) && !text.contains('\0');
        (schemes.iter())
            .find_map(|&scheme| {
                Some((
                    scheme.decode(bytes).filter(is_source)?,
                    Encoding { scheme, has_mark: false, stray: None },
                ))
            })
            .ok_or("it is not a text file")
    }

    fn decode_damaged(self, bytes: &[u8]) -> (String, Encoding) {
        let offset = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
        let stray = bytes.get(offset).map(|&value| StrayByte { offset, value });
        (String::from_utf8_lossy(bytes).into(), Encoding { stray, ..self })
    }

    /// Whether [`encode`](Encoding::encode) gives back the bytes that were decoded. A stray byte is lost.
    #[doc(hidden)]
    pub fn is_lossless(self) -> bool {
        self.stray.is_none()
    }

    pub(crate) fn stray_byte(self) -> Option<StrayByte> {
        self.stray
    }

    /// The bytes of text that was decoded from this encoding.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = self.scheme.encode(if self.has_mark { MARK } else { "" });
        bytes.extend(self.scheme.encode(text));
        bytes
    }

    /// Whether the file is in some code page, and Windows-1252 is only the likeliest.
    pub(crate) fn is_guessed(self) -> bool {
        self.scheme == Scheme::Windows1252
    }
}

/// Whether some bytes are no UTF-8, though others are. Text in a code page hardly ever forms a valid
/// sequence, so one for every few faults is proof enough.
fn is_damaged_utf_8(bytes: &[u8]) -> bool {
    const FAULTS_FOR_EACH_PROOF: usize = 3;
    if str::from_utf8(bytes).is_ok() {
        return false;
    }
    let mut proofs = 0;
    let mut faults = 0;
    for chunk in bytes.utf8_chunks() {
        proofs += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    faults <= FAULTS_FOR_EACH_PROOF * proofs
}

impl Scheme {
    fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Scheme::Utf8 => str::from_utf8(bytes).ok().map(str::to_owned),
            Scheme::Windows1252 => Some(WINDOWS_1252.decode_without_bom_handling(bytes).0.into()),
            Scheme::Wide { unit, .. } if !bytes.len().is_multiple_of(unit) => None,
            Scheme::Wide { unit, big_endian } => {
                let push = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
                let codes = bytes.chunks(unit).map(|bytes| match big_endian {
                    true => bytes.iter().fold(0, push),
                    false => bytes.iter().rfold(0, push),
                });
                match unit {
                    2 => {
                        char::decode_utf16(codes.map(|code| code as u16)).map(Result::ok).collect()
                    }
                    _ => codes.map(char::from_u32).collect(),
                }
            }
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Scheme::Utf8 => text.into(),
            Scheme::Windows1252 => WINDOWS_1252.encode(text).0.into(),
            Scheme::Wide { unit: 2, big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                text.encode_utf16().flat_map(bytes).collect()
            }
            Scheme::Wide { big_endian, .. } => {
                let bytes = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
                text.chars().map(u32::from).flat_map(bytes).collect()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_is_recognised_with_or_without_its_mark() {
        let text = "(ROOM \"Δωμάτιο 🛏\")\r\n";
        for scheme in WIDE.into_iter().chain([Scheme::Utf8]) {
            for has_mark in [false, true] {
                let encoding = Encoding { scheme, has_mark, stray: None };
                assert_eq!(Encoding::decode(&encoding.encode(text)), Ok((text.into(), encoding)));
            }
        }
    }

    #[test]
    fn any_code_page_survives_a_round_trip() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = Encoding::decode(&bytes).unwrap();
        assert!(encoding.is_guessed());
        assert_eq!(encoding.encode(&text), bytes);
    }

    #[test]
    fn binary_data_is_refused() {
        assert_eq!(Encoding::decode(b"SQLite format 3\0\x10\0\0\0"), Err("it is not a text file"));
    }
}
