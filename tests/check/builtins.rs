//! `docs/builtins.md` is written from the table of built-ins, with the results of running each example.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::check::check;
use gcad_core::program::{BUILTINS, Builtin, Parameter, Program};
use gcad_core::search::{Budget, Keep, Search, Settings, Strategy};

use crate::support::repo;

const HEAD: &str = "\
# Built-in formulae

<!-- Written from gcad-core/src/program/builtins.rs by `GCAD_BLESS=1 cargo test --test check builtins`. -->

A secondary formula computes, tests or chooses. It builds nothing. A value of the wrong type disconfirms it.
Arithmetic gives reals.

This page shows the short form. In the long form a mode comes first, `\"call\"` or `\"at\"`, and a few formulae end in
constants that are ignored. Under `\"at\"` a call that would be disconfirmed is confirmed, with `()` for each output.
A mode is a string, so it has to come from an input or a property:

```gcad
(FIRST_OR_NOTHING (G_AND (LIST) ((MODE \"at\")) ((4.0 \"G_FI\" (MODE LIST) (FIRST))) (FIRST)))
```

The examples run on a map with a room `MAIN` of 4 by 3 and a `WC` of 2 by 3 beside it. `UNIT` points to a Unit with the
property `(COST 25)`, and `NAME` is `COST`.
";

fn results(builtin: &Builtin) -> String {
    let outputs = &builtin.example[builtin.example.rfind('(').unwrap()..builtin.example.len() - 1];
    let program = Program::from_text(&format!(
        "(evolve (((1 1 1 1) (1 2 3 1) (1 1 1 1)) (0 4 6) (0 3)) (() ((ROOM MAIN)) ((ROOM WC))) EXAMPLE ())
         (unit ((COST 25)) (primitive () (1 1 0 0) (1 1)))
         (EXAMPLE (G_AND () ((NAME COST))
           ((instance () (((log_eq (ROOM WC)) (log_eq (ROOM MAIN)) (4) (1) 0) (log_and) (log_and) ()) (UNIT AT)) {})
           {outputs}))",
        builtin.example
    ));
    assert!(!check(&program).iter().any(|it| it.is_error()), "{}", builtin.example);
    let mut settings = Settings::default();
    (settings.strategy, settings.keep) = (Strategy::Exhaustive, Keep::All);
    let run = Search::new(Arc::new(program), settings, 1)
        .finish(&Budget::of_evaluations(200), &AtomicBool::new(false));
    let mut values: Vec<_> = run
        .solutions
        .iter()
        .flat_map(|it| it.outputs()[0].iter().map(|value| format!("`{value}`")))
        .collect();
    values.sort();
    match run.solutions.len() {
        0 => panic!("{} is disconfirmed", builtin.example),
        _ if !run.is_complete() => "chooses among reals".into(),
        1 if values.is_empty() => "is confirmed".into(),
        1..4 => format!("gives {}", values.join(" or ")),
        count => {
            format!("gives one of {count} values, from {} to {}", values[0], values[count - 1])
        }
    }
}

fn parameters(list: &[Parameter]) -> String {
    let groups = list.chunk_by(|a, b| a.1 == b.1).map(|group| {
        let names: Vec<_> = group.iter().map(|(name, _)| format!("`{name}`")).collect();
        format!(
            "{}: {}{}",
            names.join(", "),
            if group.len() > 1 { "each " } else { "" },
            group[0].1.phrase()
        )
    });
    if list.is_empty() { "none".into() } else { groups.collect::<Vec<_>>().join("; ") }
}

#[test]
fn the_reference_page_is_up_to_date() {
    let mut page = HEAD.to_owned();
    for builtin in &BUILTINS {
        write!(page, "\n## {}\n\n{}\n\n", builtin.name, builtin.doc).unwrap();
        write!(
            page,
            "- Inputs: {}.\n- Outputs: {}.\n",
            parameters(builtin.inputs),
            parameters(builtin.outputs)
        )
        .unwrap();
        if builtin.trailing_constants() > 0 {
            let constants = gcad_core::text::counted(builtin.trailing_constants(), "constant");
            writeln!(page, "- The long form ends in {constants}.").unwrap();
        }
        writeln!(page, "- `{}` {}.", builtin.example, results(builtin)).unwrap();
    }
    if std::env::var_os("GCAD_BLESS").is_some() {
        std::fs::write(repo("docs/builtins.md"), &page).unwrap();
    }
    assert_eq!(
        crate::read(repo("docs/builtins.md")).replace("\r\n", "\n"),
        page,
        "set GCAD_BLESS=1 to write the page again"
    );
}
