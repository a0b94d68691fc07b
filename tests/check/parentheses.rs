//! Every single parenthesis of some real programs, left out or doubled in turn.

use gcad_core::check::check;
use gcad_core::diagnostic::Diagnostic;
use gcad_core::program::Program;

use crate::read;
use crate::support::repo;

fn errors(text: &str) -> Vec<Diagnostic> {
    check(&Program::from_text(text)).into_iter().filter(Diagnostic::is_error).collect()
}

#[test]
fn one_slip_gives_one_error_on_its_own_line() {
    let long_form = read(repo("tests/conformance/standard-form.gcad"));
    let programs = [
        ("tour", read(repo("tests/lsp/tour.gcad")), 99),
        ("connectives", read(repo("tests/conformance/connectives.gcad")), 99),
        ("long form", long_form, 95),
    ];
    for (name, text, least_percent) in programs {
        let line = |text: &str, at: usize| text[..at].matches('\n').count();
        let in_code =
            |&(at, _): &(usize, &str)| !text[..at].rsplit('\n').next().unwrap().contains(';');
        let mut slips = 0;
        let mut exact = 0;
        for (at, parenthesis) in text.match_indices(['(', ')']).filter(in_code) {
            for replacement in [String::new(), parenthesis.repeat(2)] {
                let broken = [&text[..at], &replacement, &text[at + 1..]].concat();
                let found = errors(&broken);
                assert!(found.iter().any(|it| it.code.ends_with("-parenthesis")), "{broken}");
                let is_exact = found.len() == 1
                    && line(&broken, found[0].span.start as usize) == line(&text, at);
                (slips, exact) = (slips + 1, exact + usize::from(is_exact));
            }
        }
        assert!(100 * exact >= least_percent * slips, "{name}: {exact} of {slips}");
    }
}

#[test]
fn the_other_definitions_are_still_checked() {
    let definitions = "(A (G_AND (X) ()
  ((secondary G_PLS (X 1) (Y))
   (secondary G_PLS (Y 1 (Z))
   (secondary G_PLS (Z 1) (W)))
  (W)))
(B (G_AND () ()
  ((unit A (1) (Y)))
  (NOPE)))
(C (G_AND () ()
  ((unit B () (Y))))
  (Y)))";
    let long_form =
        format!("(()\n ()\n ({}))", definitions.replace('\n', "\n  ").replace("(Y))))", "(Y)))"));
    let places = |text: &str| -> Vec<_> {
        errors(text)
            .iter()
            .map(|it| {
                (
                    it.code,
                    text[..it.span.end as usize].rsplit('\n').next().unwrap().trim().to_owned(),
                )
            })
            .collect()
    };
    let expected = [
        ("missing-parenthesis", "(secondary G_PLS (Y 1".to_owned()),
        ("undefined-output", "(NOPE".into()),
        ("extra-parenthesis", "((unit B () (Y))))".into()),
    ];
    assert_eq!(places(definitions), expected);
    assert_eq!(places(&long_form), expected[..2]);
}

#[test]
fn indentation_means_nothing_while_the_parentheses_match() {
    let odd = "(A (G_AND\n(X)\n()\n((secondary G_PLS\n(X 1) (Y)))\n(Y)))\n";
    assert_eq!(errors(odd), []);
    let found = errors(&format!("{odd}(B (G_AND () () () ())\n{}", odd.replace("(A", "(C")));
    assert_eq!(found.iter().map(|it| it.span.end as usize).collect::<Vec<_>>(), [odd.len() + 22]);
}
