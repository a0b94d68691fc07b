//! A first definition for a Unit that is called but not defined yet.

use crate::diagnostic::spelled;
use crate::engine::{Failure, Machine, Reason};
use crate::program::{Kind, Program};
use crate::source::{FileId, Span};

/// A first definition for a Unit that is called but not defined.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stub {
    /// The Unit's name.
    pub name: String,
    /// The file that calls it.
    pub file: FileId,
    /// What to add at the end of that file. It has the inputs and the outputs of the call, and checks clean.
    pub text: String,
}

impl Stub {
    pub(super) fn of(program: &Program, machine: &Machine, failure: Failure) -> Option<Stub> {
        let Reason::Undefined(name) = failure.reason else { return None };
        let name = machine.term(name).as_text().filter(|name| !name.is_empty())?.to_owned();
        let call = machine.latest_call();
        let given =
            given_inputs(program, failure.span).unwrap_or_else(|| vec![None; call.input_count]);
        let mut inputs: Vec<String> = Vec::new();
        for (position, symbol) in given.into_iter().enumerate() {
            let symbol =
                symbol.map(|symbol| spelled(symbol, false)).filter(|it| !inputs.contains(it));
            inputs.push(symbol.unwrap_or_else(|| format!("INPUT_{}", position + 1)));
        }
        let output = |name: &String| match spelled(name, false) {
            taken if inputs.contains(&taken) => spelled(&format!("NEXT_{name}"), false),
            free => free,
        };
        let outputs: Vec<String> = call.output_names.iter().map(output).collect();
        let properties: Vec<String> = outputs.iter().map(|name| format!("({name} 0)")).collect();
        let source = program.sources().file(failure.span.file)?.text();
        let text = format!(
            "{}\n({} (G_AND ({})\n  ({})\n  ()\n  ({})))\n",
            if source.ends_with('\n') { "" } else { "\n" },
            spelled(&name, false),
            inputs.join(" "),
            properties.join(" "),
            outputs.join(" "),
        );
        let text = if source.contains("\r\n") { text.replace('\n', "\r\n") } else { text };
        Some(Stub { name, file: failure.span.file, text })
    }
}

/// The inputs of the goal or the Unit reference at a place, each with its symbol if it is one.
fn given_inputs(program: &Program, span: Span) -> Option<Vec<Option<&str>>> {
    if let Some(goal) = program.goals.iter().find(|goal| goal.span == span) {
        return Some(vec![None; goal.values.len()]);
    }
    let mut references = program.definitions.iter().flat_map(|definition| &definition.references);
    let reference = references.find(|it| it.span == span && it.kind == Kind::Unit)?;
    Some(reference.inputs.iter().map(|input| input.as_text()).collect())
}
