//! The names that `plan` forms declare and use, for the editor.

use rustc_hash::FxHashMap;

use super::read;
use super::vocabulary::{GRAMMAR, SPACE};
use crate::program::Program;
use crate::program::vocabulary::Mention;
use crate::source::Span;

pub(super) fn mentions(program: &Program) -> Vec<Mention> {
    let mut all = Vec::new();
    for (_, form) in &program.plans {
        let mut found = GRAMMAR.mentions_in(form, Some(form.span));
        let spaces = read::declared_spaces(form);
        let stems: FxHashMap<_, _> =
            spaces.iter().filter_map(|it| Some((&it.name, it.counted.as_ref()?))).collect();
        // `bedroom2` mentions the counted `bedroom`, so that renaming that keeps the number.
        for Mention { name, .. } in found.iter_mut().filter(|it| it.kind == SPACE) {
            if let Some(&stem) = stems.get(&name.text) {
                let is_quoted = name.span.range().len() > name.text.len();
                let start = name.span.start + u32::from(is_quoted);
                name.span = Span { start, end: start + stem.len() as u32, ..name.span };
                name.text = stem.clone();
            }
        }
        all.extend(found);
    }
    all
}
