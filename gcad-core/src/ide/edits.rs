//! Trying edits before they are offered.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Found, View, Workspace};
use crate::diagnostic::{Diagnostic, Edit, Fix};

impl Workspace {
    /// The fixes of one of a view's diagnostics, but for those that would add an error.
    #[doc(hidden)]
    pub fn fixes<'d>(&self, view: &View, diagnostic: &'d Diagnostic) -> Vec<&'d Fix> {
        let program = view.program();
        // Text that could not be read hides the errors in it, and mending it only shows them.
        let is_in_text =
            diagnostic.code.ends_with("-parenthesis") || program.errors.contains(diagnostic);
        if is_in_text || diagnostic.fixes.is_empty() {
            return diagnostic.fixes.iter().collect();
        }
        let mut programs = vec![view.clone()];
        if !program.has_goal() {
            programs.extend(self.includers(&self.key(view.source().path())));
        }
        let is_harmless = |fix: &&Fix| {
            let found =
                |edit: &Edit| Found { view: view.of_file(edit.span.file), item: edit.clone() };
            let edited = self.edited(&fix.edits.iter().map(found).collect::<Vec<_>>());
            let identity = |error: &Diagnostic| format!("{} {}", error.code, error.message);
            programs.iter().all(|before| {
                let after = edited.reloaded(before);
                after.is_none_or(|after| {
                    new_fault(before, &after, Diagnostic::is_error, identity).is_none()
                })
            })
        };
        diagnostic.fixes.iter().filter(is_harmless).collect()
    }

    /// A copy in which the edits have been made.
    pub(super) fn edited(&self, edits: &[Found<Edit>]) -> Workspace {
        let mut by_file: BTreeMap<_, (&View, Vec<Edit>)> = BTreeMap::new();
        for Found { view, item } in edits {
            by_file
                .entry(self.key(view.source().path()))
                .or_insert((view, Vec::new()))
                .1
                .push(item.clone());
        }
        let mut copy = self.clone();
        for (view, edits) in by_file.into_values() {
            copy.overwrite(view.source().path(), applied(view.source().text(), edits).into());
        }
        copy
    }
}

/// The text after edits that do not overlap.
pub(super) fn applied(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|edit| edit.span);
    let mut new = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits {
        new.push_str(text.get(done..edit.span.range().start).unwrap_or_default());
        new.push_str(&edit.text);
        done = done.max(edit.span.range().end);
    }
    new + text.get(done..).unwrap_or_default()
}

/// A diagnostic that matters and of whose `identity` a program now has more than it had.
pub(super) fn new_fault<'a>(
    before: &View,
    after: &'a View,
    matters: impl Fn(&Diagnostic) -> bool,
    identity: impl Fn(&Diagnostic) -> String,
) -> Option<&'a Diagnostic> {
    let mut known: FxHashMap<String, usize> = FxHashMap::default();
    before.diagnostics().iter().for_each(|it| *known.entry(identity(it)).or_default() += 1);
    after.diagnostics().iter().filter(|it| matters(it)).find(|it| {
        let left = known.entry(identity(it)).or_default();
        left.checked_sub(1).map(|fewer| *left = fewer).is_none()
    })
}
