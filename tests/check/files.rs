//! Files as people save them.

use serde_json::Value;

use crate::support::Sandbox;

const CLEAN: &str = "; Größe
(evolve (((1)) () ()) (()) MAIN (-2.5))
(MAIN (G_AND (X)
  ((NAME \"Küche\"))
  ((secondary G_MLT (X X) (Y))
   (secondary G_MLT (Y 2) (Z)))
  (NAME Z)))
";

/// A way to store a text.
type Encode = fn(&str) -> Vec<u8>;

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const WINDOWS_1252: Encode = |text| text.chars().map(|c| u8::try_from(c).unwrap()).collect();

const ENCODINGS: [Encode; 8] = [
    |text| text.into(),
    |text| format!("\u{feff}{text}").into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| utf_16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes),
    |text| utf_16(&format!("\u{feff}{text}"), u16::to_be_bytes),
    |text| utf_16(text, u16::to_le_bytes),
    WINDOWS_1252,
];

#[test]
fn every_encoding_and_blank_gives_the_same_result_and_survives_formatting() {
    let sandbox = Sandbox::new();
    let name = "τα σχέδια/my plan.gcad";
    let untidy = CLEAN.replace("  (", "\t(").replace(") (", ")\u{a0}(");
    for encode in ENCODINGS {
        sandbox.write(name, encode(untidy.trim_end()));
        let run = sandbox.gcad(&["run", name, "--no-save", "--json"]).exits(0).json();
        assert_eq!(run["solutions"][0]["outputs"], serde_json::json!([["Küche", 12.5]]));
        sandbox.gcad(&["fmt", name]).exits(0);
        assert_eq!(sandbox.read(name), encode(CLEAN));
    }
}

#[test]
fn what_is_ambiguous_is_named_once() {
    let sandbox = Sandbox::new();
    let cases = [
        (WINDOWS_1252(CLEAN), "guessed-encoding", 4),
        (
            CLEAN.replace("\"Küche\"", "„die Küche“").replace("MAIN (G", "“MAIN” (G").into(),
            "curly-quotes",
            3,
        ),
        (format!("{CLEAN}\0").into(), "invisible-character", 8),
        (CLEAN.replace("-2.5", "−2.5").into(), "long-minus", 2),
        (CLEAN.replace("2.5", "2,5").into(), "decimal-comma", 2),
        (CLEAN.replace("G_AND", "g_and").into(), "unknown-connective", 3),
        (CLEAN.replace("(X X)", "(X\u{200b} X)").into(), "invisible-character", 5),
    ];
    for (bytes, code, line) in cases {
        let found = sandbox.write("a.gcad", bytes).gcad(&["check", "--json", "a.gcad"]).json();
        let found: Vec<_> = found["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| (it["code"].clone(), it["line"].clone()))
            .collect();
        assert_eq!(found, [(Value::from(code), Value::from(line))]);
    }
}

#[test]
fn a_stray_byte_in_utf_8_is_an_error_at_that_byte() {
    let sandbox = Sandbox::new();
    let (before, after) = CLEAN.split_once("(Y))").unwrap();
    for mark in ["", "\u{feff}"] {
        let bytes =
            [mark.as_bytes(), before.as_bytes(), b"(Y)) ; caf\xe9", after.as_bytes()].concat();
        let found =
            sandbox.write("a.gcad", &bytes).gcad(&["check", "--json", "a.gcad"]).exits(1).json();
        let [only] = found["diagnostics"].as_array().unwrap().as_slice() else { panic!("{found}") };
        assert_eq!(
            (&only["code"], &only["line"], &only["column"]),
            (&"stray-byte".into(), &5.into(), &37.into())
        );
        assert!(sandbox.gcad(&["fmt", "a.gcad"]).exits(1).stderr.contains("0xE9"));
        assert_eq!(sandbox.read("a.gcad"), bytes);
    }
}

#[test]
fn an_accent_is_the_same_however_it_was_typed() {
    let sandbox = Sandbox::new();
    let main = "(include \"de\u{301}cor.gcad\")
(evolve (((1 1 1) (1 2 1) (1 1 1)) (0 7) (0 6)) (() ((ROOM Se\u{301}jour))) \"E\u{301}T\u{c9}\" ())
";
    let unit = "(\u{c9}TE\u{301} (G_AND () () ((secondary G_AREA ((log_eq (ROOM S\u{e9}jour))) (A))) (A)))";
    sandbox.write("a.gcad", main).write("de\u{301}cor.gcad", unit);
    assert_eq!(crate::edition::outputs_with(&sandbox, "a.gcad", &[]), serde_json::json!([[42.0]]));
    sandbox.write("a.gcad", main.replace(") (", ")  (")).gcad(&["fmt", "a.gcad"]).exits(0);
    assert_eq!(sandbox.read("a.gcad"), main.as_bytes());
}
