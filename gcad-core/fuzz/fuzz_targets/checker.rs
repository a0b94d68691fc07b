//! The checker and the editor's features answer for any text, with spans that lie in it.
#![no_main]

use gcad_core::ide::View;
use gcad_core::program::Program;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let view = View::new(Program::from_text(text));
    for diagnostic in view.diagnostics() {
        let labels = diagnostic.labels.iter().map(|label| label.span);
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits).map(|edit| edit.span);
        assert!(
            labels
                .chain(edits)
                .chain([diagnostic.span])
                .all(|span| text.get(span.range()).is_some())
        );
    }
    assert!(view.symbols().iter().all(|symbol| symbol.span.covers(symbol.selection)));
    assert!(
        view.tokens(view.whole()).windows(2).all(|pair| pair[0].span.end <= pair[1].span.start)
    );
    drop((view.hints(view.whole()), view.folds()));
    for (offset, _) in text.char_indices().step_by(text.len() / 8 + 1) {
        drop((
            view.hover(offset as u32),
            view.definitions(offset as u32),
            view.callees(offset as u32),
        ));
    }
});
