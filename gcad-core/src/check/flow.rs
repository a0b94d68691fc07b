//! Which written values reach which inputs.
//!
//! What a formula wants of an input is passed back, through the inputs of Units, to the literals, the
//! properties and the goals' values that feed it. A computed value ends the trail, so a template for
//! `G_SBS` is only ever wanted as a list. A list with braces is wanted as if it were written whole.
//!
//! It is a backward analysis with a work list. One pass records what feeds each input of each Unit,
//! and the wants are then passed from input to input. An input takes each kind of want once, so
//! recursive Units end. Unlike `values`, it does not tell one caller from another.

use rustc_hash::FxHashSet;

use super::calls::{Side, miscounted};
use crate::program::{
    APPLY, Builtin, Connective, Definition, Formula, INSTANCE, Kind, Origin, PRIMITIVE, Parameter,
    Program, Reference, Scope, Spelling, StandardBody, StandardObject, Type,
};
use crate::source::Span;
use crate::syntax::{Node, NodeKind};
use crate::term::is_hole;

/// What the program does with its written values.
#[derive(Default)]
pub(crate) struct Flow<'a> {
    /// Each value once for each way in which it is used.
    pub(crate) uses: Vec<(&'a Node, Want)>,
    /// A symbol among a reference's inputs, the type that a formula gave it, and its use.
    pub(super) computed: Vec<(&'a Node, Type, Want)>,
    /// A call of a built-in, with those of its short form's inputs that are known.
    pub(super) calls: Vec<(Formula, [Option<&'a Node>; 2])>,
    /// The mode of each `G_REC` condition: the input, and its value.
    pub(super) condition_modes: Vec<(Span, &'a Node)>,
}

/// One use of a value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Want {
    pub(crate) purpose: Purpose,
    /// The input that uses it.
    pub(crate) at: Span,
    /// Inside how many lists the wanted values lie, on the way through `G_ALL` and `G_ONE`.
    wrapped: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Purpose {
    Is(Type),
    /// `"call"` or `"at"`.
    Mode,
    /// The Query that finds the Unit to instance.
    UnitQuery,
    /// A Primitive's properties, among which `APA` is a Query.
    Imprint,
    /// A Positioning List that `G_AMUCS` turns, and `G_SBS` may still fill in.
    Turned,
}

impl Purpose {
    pub(crate) fn ty(self) -> Type {
        match self {
            Purpose::Is(ty) => ty,
            Purpose::Mode => Type::Atom,
            Purpose::UnitQuery => Type::Query,
            Purpose::Imprint => Type::Properties,
            Purpose::Turned => Type::Positioning,
        }
    }

    /// Whether a program may pass the wrong type on purpose, to tell numbers from lists by what fails.
    fn may_be_a_test(self) -> bool {
        matches!(self, Purpose::Is(Type::Atom | Type::Number | Type::List | Type::Properties))
    }
}

/// Whether a term stands where the source has a brace.
pub(crate) fn is_filled_later(node: &Node) -> bool {
    node.is_brace() || matches!(node.kind, NodeKind::Int(number) if is_hole(number))
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Written(&'a Node),
    /// An input of a Unit, by its position among those of all Units.
    Slot(usize),
    Computed(&'a Node, Type),
}

/// A source that is handed to an input.
#[derive(Clone, Copy)]
struct Feed<'a> {
    source: Source<'a>,
    /// Whether its elements are handed over one at a time.
    by_element: bool,
    /// Whether the reference may fail without failing its Unit for good.
    optional: bool,
}

impl<'a> Flow<'a> {
    pub(crate) fn of(program: &'a Program) -> Flow<'a> {
        let mut first_slots = vec![0];
        for definition in &program.definitions {
            first_slots.push(first_slots[first_slots.len() - 1] + definition.inputs.len());
        }
        let feeds = vec![Vec::new(); first_slots[first_slots.len() - 1]];
        let mut tracer = Tracer {
            program,
            first_slots,
            feeds,
            flow: Flow::default(),
            pending: Vec::new(),
            seen: FxHashSet::default(),
            reached: FxHashSet::default(),
        };
        for (index, definition) in
            program.definitions.iter().enumerate().filter(|(_, it)| !it.damaged)
        {
            tracer.definition(definition, tracer.first_slots[index]);
        }
        for goal in &program.goals {
            let fits =
                |&&unit: &&usize| program.definitions[unit].inputs.len() == goal.values.len();
            if let Some(&unit) = program.by_name.get(&goal.unit.text).filter(fits) {
                for (value, slot) in goal.values.iter().zip(tracer.first_slots[unit]..) {
                    tracer.feeds[slot].push(Feed::plain(Source::Written(value)));
                }
            }
        }
        program.standard_units.iter().for_each(|unit| tracer.standard(unit));
        while let Some((slot, want)) = tracer.pending.pop() {
            for index in 0..tracer.feeds[slot].len() {
                tracer.demand(tracer.feeds[slot][index], want);
            }
        }
        tracer.flow
    }
}

impl<'a> Feed<'a> {
    fn plain(source: Source<'a>) -> Feed<'a> {
        Feed { source, by_element: false, optional: false }
    }

    fn written(self) -> Option<&'a Node> {
        if let (Source::Written(node), false) = (self.source, self.by_element) {
            Some(node)
        } else {
            None
        }
    }
}

struct Tracer<'a> {
    program: &'a Program,
    first_slots: Vec<usize>,
    /// For each slot, all that is handed to it.
    feeds: Vec<Vec<Feed<'a>>>,
    pending: Vec<(usize, Want)>,
    seen: FxHashSet<(Span, Purpose, u8)>,
    reached: FxHashSet<(usize, Purpose, u8)>,
    flow: Flow<'a>,
}

impl<'a> Tracer<'a> {
    fn definition(&mut self, definition: &'a Definition, first_slot: usize) {
        let mut scope = Scope::new(definition);
        // The types that each reference so far is sure to give.
        let mut results: Vec<&[Parameter]> = Vec::new();
        let source = |origin: Origin, symbol: &'a Node, results: &[&[Parameter]]| match origin {
            Origin::Input(index) => Some(Source::Slot(first_slot + index)),
            Origin::Property(index) => Some(Source::Written(&definition.properties[index].value)),
            Origin::Output(reference, index) => match &definition.references[reference].template {
                Some(template) => Some(Source::Written(template)),
                None => Some(Source::Computed(symbol, results[reference].get(index)?.1)),
            },
        };
        for origin in ["FLT", "ID_OCS", "ID_UCS"].into_iter().filter_map(|name| scope.get(name)) {
            let source = match origin {
                Origin::Property(index) => Source::Written(&definition.properties[index].value),
                Origin::Input(index) => Source::Slot(first_slot + index),
                Origin::Output(..) => continue,
            };
            self.want(Feed::plain(source), Purpose::Is(Type::Query), origin.span(definition));
        }
        let connective = definition.connective;
        let mut feeds = Vec::new();
        let is_quantifier = matches!(connective, Connective::One | Connective::All)
            && definition.references.len() == 1;
        for (index, reference) in definition.references.iter().enumerate() {
            let is_condition = connective == Connective::Rec && index == 0;
            feeds.clear();
            for (position, input) in reference.inputs.iter().enumerate() {
                let by_element = is_quantifier && position + 1 == reference.inputs.len();
                let source = match input.as_text() {
                    Some(symbol) => {
                        scope.get(symbol).and_then(|origin| source(origin, input, &results))
                    }
                    None => Some(Source::Written(input)),
                };
                let varies = matches!(source, Some(Source::Slot(_)));
                let optional = is_condition && input.as_text().is_some()
                    || varies && connective == Connective::Or && definition.references.len() > 1
                    || by_element && connective == Connective::One;
                if let Some(source) = source.filter(|_| by_element) {
                    self.want(Feed::plain(source), Purpose::Is(Type::List), input.span);
                }
                feeds.push(source.map(|source| Feed { source, by_element, optional }));
            }
            let fits = miscounted(self.program, reference) != Some(Side::Inputs);
            results.push(if fits { self.reference(reference, &feeds, is_condition) } else { &[] });
            scope.pass(index);
        }
    }

    /// Notes what a reference wants of its inputs, and returns the outputs that it is sure to give.
    fn reference(
        &mut self,
        reference: &'a Reference,
        feeds: &[Option<Feed<'a>>],
        is_condition: bool,
    ) -> &'static [Parameter] {
        let name = reference.callee.as_ref().map_or("", |callee| &callee.text);
        let mut skipped = 0;
        let mut formula = None;
        let (inputs, outputs) = match reference.kind {
            Kind::Primitive => PRIMITIVE,
            Kind::Instance => INSTANCE,
            Kind::Apply => (APPLY, &[][..]),
            Kind::Unit => {
                let unit = self
                    .program
                    .by_name
                    .get(name)
                    .filter(|&&unit| !self.program.definitions[unit].damaged);
                if let Some(&unit) = unit {
                    (feeds.iter().zip(self.first_slots[unit]..))
                        .for_each(|(feed, slot)| self.feeds[slot].extend(*feed));
                }
                return &[];
            }
            Kind::Secondary => {
                let Some(builtin) = Builtin::named(name) else { return &[] };
                let is_long = builtin.spelling(feeds.len()) == Some(Spelling::Long);
                skipped = usize::from(is_long);
                formula = Some(builtin.formula);
                let known =
                    |index: usize| feeds.get(index).copied().flatten().and_then(Feed::written);
                self.flow.calls.push((builtin.formula, [known(skipped), known(skipped + 1)]));
                if is_long {
                    let at = reference.inputs[0].span;
                    feeds[0].into_iter().for_each(|feed| self.want(feed, Purpose::Mode, at));
                    self.flow
                        .condition_modes
                        .extend(known(0).filter(|_| is_condition).map(|mode| (at, mode)));
                    // Under "at" a wrong input is allowed, and gives ().
                    if known(0).and_then(Node::as_text) != Some("call") {
                        return &[];
                    }
                }
                (builtin.inputs, builtin.outputs)
            }
        };
        for ((feed, input), &(name, ty)) in
            feeds.iter().zip(&reference.inputs).skip(skipped).zip(inputs)
        {
            let purpose = match (reference.kind, ty) {
                (_, Type::Any | Type::Unit) => continue,
                (Kind::Primitive, Type::Properties) => Purpose::Imprint,
                (_, Type::Query) if name == "unit" => Purpose::UnitQuery,
                (_, Type::Positioning) if formula == Some(Formula::Reorient) => Purpose::Turned,
                _ => Purpose::Is(ty),
            };
            feed.iter().for_each(|&feed| self.want(feed, purpose, input.span));
        }
        outputs
    }

    fn standard(&mut self, object: &'a StandardObject) {
        let queries: &[&str] = match &object.body {
            StandardBody::Unit(children) => {
                children.iter().for_each(|child| self.standard(child));
                &["FLT", "ID_OCS", "ID_UCS"]
            }
            StandardBody::Primitive { .. } => &["APA"],
        };
        for property in object
            .properties
            .iter()
            .filter(|it| it.name.as_text().is_some_and(|name| queries.contains(&name)))
        {
            self.want(
                Feed::plain(Source::Written(&property.value)),
                Purpose::Is(Type::Query),
                property.name.span,
            );
        }
    }

    fn want(&mut self, feed: Feed<'a>, purpose: Purpose, at: Span) {
        self.demand(feed, Want { purpose, at, wrapped: 0 });
    }

    fn demand(&mut self, feed: Feed<'a>, mut want: Want) {
        /// A Unit that recurses through `G_ALL` would wrap a want without end.
        const MOST_WRAPPED: u8 = 4;
        want.wrapped += u8::from(feed.by_element);
        if want.wrapped > MOST_WRAPPED || feed.optional && want.purpose.may_be_a_test() {
            return;
        }
        match feed.source {
            Source::Slot(slot) if self.reached.insert((slot, want.purpose, want.wrapped)) => {
                self.pending.push((slot, want))
            }
            Source::Written(node) if self.seen.insert((node.span, want.purpose, want.wrapped)) => {
                self.unwrap(node, want)
            }
            Source::Computed(symbol, ty) if want.wrapped == 0 => {
                self.flow.computed.push((symbol, ty, want))
            }
            Source::Written(_) | Source::Slot(_) | Source::Computed(..) => {}
        }
    }

    fn unwrap(&mut self, node: &'a Node, want: Want) {
        match want.wrapped.checked_sub(1) {
            _ if is_filled_later(node) => {}
            Some(wrapped) => {
                node.items().iter().for_each(|item| self.unwrap(item, Want { wrapped, ..want }))
            }
            None => self.flow.uses.push((node, want)),
        }
    }
}
