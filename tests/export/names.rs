//! Users' names stay plain text in every format.

use crate::support::Sandbox;
use crate::{printed, program, saved_run};

const NAMES: [&str; 6] = ["Δωμάτιο", "<b>&'", "=1+1", "\\P", "%%c ^J \\U+0041", "Кухня, 2"];

#[test]
fn svg_escapes_its_markup() {
    let svg = printed(&saved_run(&program("names"), "1"), "svg");
    for text in [
        ">Δωμάτιο<",
        ">&lt;b&gt;&amp;&#39;<",
        ">=1+1<",
        ">\\P<",
        "<title>&lt;/title&gt;&lt;script&gt;</title>",
    ] {
        assert!(svg.contains(text), "{text}");
    }
}

#[test]
fn text_json_units_and_tables_keep_them_as_they_are() {
    let sandbox = saved_run(&program("names"), "1");
    let table = sandbox.gcad(&["report", "a.gcadrun"]).exits(0).stdout;
    for text in [printed(&sandbox, "txt"), printed(&sandbox, "gcad"), table] {
        assert!(NAMES.iter().all(|name| text.contains(name)), "{text}");
    }
    let drawing: serde_json::Value = serde_json::from_str(&printed(&sandbox, "json")).unwrap();
    let report = sandbox.gcad(&["report", "a.gcadrun", "--json"]).json();
    for (index, name) in NAMES.iter().enumerate() {
        assert_eq!(
            [&drawing["storeys"][0]["rooms"][index]["name"], &report["rooms"][index]["name"]],
            [name; 2]
        );
    }
    assert_eq!(
        (&report["parts"][1]["count"], &report["parts"][1]["attributes"]["count"]),
        (&1.into(), &7.0.into())
    );
}

#[test]
fn dxf_breaks_up_its_codes() {
    let dxf = printed(&saved_run(&program("names"), "1"), "dxf");
    for text in ["Δωμάτιο", "\\P", "%\u{200b}%c ^ J \\\u{200b}U+0041", "a_b_", "A_B_-2"] {
        assert!(dxf.contains(&format!("\r\n{text}\r\n")), "{text}");
    }
    assert!(!dxf.contains("\r\nMTEXT\r\n"));
}

#[test]
fn csv_disarms_formulae_and_quotes_the_rest() {
    let sandbox = Sandbox::new();
    for name in ["names", "place"] {
        sandbox.write(&format!("<b>&\"/{name}.gcad"), std::fs::read(program(name)).unwrap());
    }
    let csv = sandbox.gcad(&["report", "<b>&\"/names.gcad", "--csv"]).exits(0).stdout;
    for field in [
        ",'=1+1,",
        ",'@wall,",
        ",'-2+3,",
        ",'+cost,",
        ",\"Кухня, 2\",",
        ",\\P,",
        ",\"<b>&\"\"/names.gcad:",
    ] {
        assert!(csv.contains(field), "{field} in {csv}");
    }
    assert!(!csv.contains(",=") && !csv.contains(",@") && !csv.contains(",+"), "{csv}");
}

#[test]
fn control_codes_are_spelled_out_and_each_script_has_its_letters() {
    let sandbox = Sandbox::new();
    sandbox.write("place.gcad", std::fs::read(program("place")).unwrap());
    let export = |name: &str, format: &str| {
        sandbox.write("a.gcad", format!("(include \"place.gcad\") (unit ((ID PLAN)) (primitive ((ROOM \"{name}\")) (1 1 0 0) (9 2)))"));
        sandbox
            .gcad(&["export", "a.gcad", "--format", format, "--out", "out", "--width", "300"])
            .exits(0);
        sandbox.read("out")
    };
    for format in ["svg", "dxf", "txt"] {
        assert!(
            String::from_utf8(export("a\u{1b}[2Jb", format)).unwrap().contains("a\\u{1b}[2Jb"),
            "{format}"
        );
    }
    // Letters that the font lacked would all be the same box, or nothing.
    let pictures = ["Δ", "Ω", "Ж", "Ш", "Ł", "Š"].map(|letter| export(letter, "png"));
    assert!(pictures.chunks(2).all(|pair| pair[0] != pair[1]));
}
