//! What a cell can say of the thing that its reference calls.

use crate::program::{
    APPLY, Builtin, Definition, INSTANCE, Kind, PRIMITIVE, Parameter, Program, Reference, Spelling,
};

pub(super) struct Callee {
    pub(super) title: String,
    pub(super) gloss: String,
    pub(super) parameters: Vec<String>,
    /// Whether it is a secondary formula in the long form.
    pub(super) is_long: bool,
}

impl Callee {
    pub(super) fn of(program: &Program, caller: &Definition, reference: &Reference) -> Callee {
        let name = reference.callee.as_ref().map_or("", |callee| callee.text.as_str());
        let kind = reference.kind.word();
        match reference.kind {
            Kind::Primitive => Callee::new(kind, "places a rectangle", PRIMITIVE.0),
            Kind::Instance => Callee::new(kind, "places a copy of a Unit", INSTANCE.0),
            Kind::Apply => Callee::new(kind, "runs a reference that is a value", APPLY),
            Kind::Unit => Callee::unit(name, program.written_named(name), caller),
            Kind::Secondary => match Builtin::named(name) {
                Some(builtin) => Callee::formula(builtin, reference.inputs.len()),
                None => Callee::new(name, "is no built-in", &[]),
            },
        }
    }

    fn new(title: &str, gloss: &str, parameters: &[Parameter]) -> Callee {
        let parameters = parameters.iter().map(|&(name, _)| name.to_owned()).collect();
        Callee { title: title.to_owned(), gloss: gloss.to_owned(), parameters, is_long: false }
    }

    fn unit(name: &str, definition: Option<&Definition>, caller: &Definition) -> Callee {
        let gloss = match definition {
            None => "is not defined",
            Some(definition) if definition.span == caller.span => "calls itself",
            Some(_) => "",
        };
        let inputs = definition.iter().flat_map(|definition| &definition.inputs);
        let parameters = inputs.map(|input| input.text.to_string()).collect();
        Callee { parameters, ..Callee::new(&format!("unit {name}"), gloss, &[]) }
    }

    fn formula(builtin: &Builtin, input_count: usize) -> Callee {
        let sentence = builtin.doc.split(". ").next().unwrap_or_default().trim_end_matches('.');
        // There is no room for the tolerance of a comparison.
        let gist = sentence.split(", ").next().filter(|_| sentence.contains("1e-6"));
        let mut gloss = gist.unwrap_or(sentence).replace('`', "");
        gloss.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
        let mut callee = Callee::new(builtin.name, &gloss, builtin.inputs);
        callee.is_long = builtin.spelling(input_count) == Some(Spelling::Long);
        if callee.is_long {
            callee.parameters.insert(0, "mode".to_owned());
        }
        callee
    }
}
