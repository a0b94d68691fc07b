//! The one table of operators, which feeds the checker, the evaluator and the editor.

use std::ops::RangeInclusive;

use super::arguments::Arguments;
use super::numbers::{self, compare, fold, map};
use super::placing::{self, extent, total};
use super::{Value, assembling, building_blocks as blocks};
use crate::solid::geometry::{Bounds, Form, sin_cos};
use crate::solid::limits::Made;

pub(super) struct Operator {
    pub(super) name: &'static str,
    pub(super) usage: &'static str,
    pub(super) doc: &'static str,
    pub(super) arity: RangeInclusive<usize>,
    /// How the first arguments are read. The rest are expressions.
    pub(super) slots: &'static [Slot],
    pub(super) action: Action,
}

/// How an argument is read.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Expression,
    Axis,
    /// A word that stands for itself.
    Name,
    Colour,
    /// `(axis END END)`, or else an expression.
    Rule,
}

impl Slot {
    pub(super) const fn words(self) -> &'static [&'static str] {
        match self {
            Slot::Axis => &["x", "y", "z"],
            Slot::Rule => &["low", "middle", "high"],
            _ => &[],
        }
    }
}

pub(super) enum Action {
    /// A function of the values of all arguments.
    Apply(fn(&mut Arguments) -> Made<Value>),
    If,
    /// Tries conditions until one has this value.
    Until(bool),
    Require,
    Let,
    For,
}

impl Operator {
    pub(super) fn named(name: &str) -> Option<&'static Operator> {
        OPERATORS.iter().find(|operator| operator.name == name)
    }

    pub(super) fn slot(&self, position: usize) -> Slot {
        self.slots.get(position).copied().unwrap_or(Slot::Expression)
    }

    const fn reading(mut self, slots: &'static [Slot]) -> Operator {
        self.slots = slots;
        self
    }
}

const MANY: usize = usize::MAX;

const fn control(
    name: &'static str,
    usage: &'static str,
    arity: RangeInclusive<usize>,
    action: Action,
    doc: &'static str,
) -> Operator {
    Operator { name, usage, doc, arity, slots: &[], action }
}

const fn operator(
    name: &'static str,
    usage: &'static str,
    arity: RangeInclusive<usize>,
    function: fn(&mut Arguments) -> Made<Value>,
    doc: &'static str,
) -> Operator {
    control(name, usage, arity, Action::Apply(function), doc)
}

#[rustfmt::skip]
pub(super) const OPERATORS: &[Operator] = {
    use Slot::{Axis, Colour, Expression, Name, Rule};
    &[
    operator("box", "(box x [y [z]])", 1..=3, blocks::cuboid,
        "An interval, a rectangle or a cuboid, with a corner at the origin."),
    operator("intervals", "(intervals length...)", 1..=MANY, blocks::intervals,
        "Intervals end to end along x. A negative length is a gap."),
    operator("points", "(points point...)", 1..=MANY, blocks::points,
        "Separate points."),
    operator("polyline", "(polyline point...)", 1..=MANY, blocks::polyline,
        "Segments from each point to the next."),
    operator("polygon", "(polygon point...)", 1..=MANY, blocks::polygon,
        "A flat face. It must not cross itself."),
    operator("prism", "(prism height point...)", 2..=MANY, blocks::prism,
        "A polygon raised along z."),
    operator("cylinder", "(cylinder radius height [sides])", 2..=3, blocks::cylinder,
        "A regular prism around the z axis, with 24 sides unless told."),
    operator("polyhedron", "(polyhedron vertices faces)", 2..=2, blocks::polyhedron,
        "A body from points, and faces that count into them from 1. It must be closed, with flat faces."),

    operator("translate", "(translate x [y [z]] shape...)", 2..=MANY, placing::translate,
        "Moves a shape."),
    operator("rotate", "(rotate axis degrees shape...)", 3..=MANY, placing::rotate,
        "Turns a shape about an axis, anticlockwise as seen from its positive end.").reading(&[Axis]),
    operator("scale", "(scale x [y [z]] shape...)", 2..=MANY, placing::scale,
        "Stretches a shape from the origin. A lone factor applies to all axes."),
    operator("shear", "(shear axis by-axis factor shape...)", 4..=MANY, placing::shear,
        "Moves each point along the first axis, by the factor times its coordinate on the second.").reading(&[Axis, Axis]),
    operator("mirror", "(mirror axis shape...)", 2..=MANY, placing::mirror,
        "Changes the sign of one coordinate.").reading(&[Axis]),
    operator("centre", "(centre shape...)", 1..=MANY, placing::centre,
        "Moves the middle of a shape's bounds to the origin."),
    operator("fit", "(fit shape target)", 2..=2, placing::fit,
        "Stretches and moves a shape into the bounds of another."),
    operator("align", "(align (axis END END)... shape...)", 2..=MANY, placing::align,
        "Moves each shape so that its second END meets the first END of the shape before. An END is low, middle or high.").reading(&[Rule; 3]),
    operator("repeat", "(repeat count x [y [z]] shape...)", 3..=MANY, placing::repeat,
        "Copies of a shape, each one step on from the last."),
    operator("lattice", "(lattice grid shape [mask])", 2..=3, placing::lattice,
        "A copy of a shape at each vertex of another. A mask has a 1 or a 0 for each vertex, x running fastest."),

    operator("structure", "(structure shape...)", 0..=MANY, assembling::structure,
        "Shapes side by side. Their cells stay separate, and earlier ones cut later ones."),
    operator("union", "(union shape...)", 1..=MANY, assembling::union,
        "Fuses shapes into one cell for each connected piece."),
    operator("intersection", "(intersection shape shape...)", 2..=MANY, assembling::intersection,
        "What all the shapes have in common, cell by cell."),
    operator("difference", "(difference shape cutter...)", 2..=MANY, assembling::difference,
        "The first shape without the others."),
    operator("edge", "(edge NAME from to shape [outward])", 4..=5, assembling::edge,
        "Names an edge for join. Seen from above, the shape is on its left, unless a direction says which way is out.").reading(&[Name]),
    operator("join", "(join shape EDGE other EDGE [scaled])", 4..=5, assembling::join,
        "Turns and moves the other shape until the two edges meet. With scaled, it is also resized to make them equal.").reading(&[Expression, Name, Expression, Name, Name]),
    operator("part", "(part NAME shape...)", 2..=MANY, assembling::part,
        "Puts each cell that has no name yet into the parts list under this one.").reading(&[Name]),
    operator("colour", "(colour COLOUR shape...)", 2..=MANY, assembling::colour,
        "Paints each cell that has no colour yet, by a name or #rrggbb.").reading(&[Colour]),

    operator("product", "(product shape shape...)", 2..=3, blocks::product,
        "Each cell of a shape swept over each cell of the next, on further axes. Points in place of intervals give copies."),
    operator("extrude", "(extrude length shape...)", 2..=MANY, blocks::extrude,
        "A shape drawn out along the next axis."),
    operator("extrusions", "(extrusions axis section axis section [axis section])", 4..=6, blocks::extrusions,
        "The intersection of sections, each drawn on the other axes and extruded without end along its own.").reading(&[Axis, Expression, Axis, Expression, Axis]),
    operator("boundary", "(boundary shape...)", 1..=MANY, blocks::boundary,
        "The faces, segments or points between a shape and the outside."),
    operator("skeleton", "(skeleton dimension shape...)", 2..=MANY, blocks::skeleton,
        "All vertices (0), edges (1) or faces (2) of a shape's cells, each once."),
    operator("offset", "(offset width [left-width] shape...)", 2..=MANY, blocks::offset,
        "Gives a thin shape a width, centred or to its right and left, with mitred corners. A shape that fills its space grows by the width, or shrinks."),

    operator("bounds", "(bounds shape...)", 1..=MANY, placing::bounds,
        "The least box around a shape."),
    operator("size", "(size axis shape)", 2..=2, |given| extent(given, Bounds::size),
        "A shape's extent along an axis.").reading(&[Axis]),
    operator("low", "(low axis shape)", 2..=2, |given| extent(given, |bounds| bounds.low),
        "A shape's least coordinate.").reading(&[Axis]),
    operator("middle", "(middle axis shape)", 2..=2, |given| extent(given, Bounds::centre),
        "The coordinate halfway between low and high.").reading(&[Axis]),
    operator("high", "(high axis shape)", 2..=2, |given| extent(given, |bounds| bounds.high),
        "A shape's greatest coordinate.").reading(&[Axis]),
    operator("measure", "(measure shape)", 1..=1, |given| total(given, Form::measure),
        "The total length, area or volume of a shape's cells."),
    operator("surface", "(surface shape)", 1..=1, |given| total(given, Form::area),
        "The total surface area of a shape's cells."),
    operator("cells", "(cells shape)", 1..=1, assembling::cells,
        "A list with one shape for each cell."),

    control("let", "(let ((NAME value)...) expression)", 2..=2, Action::Let,
        "Names values. Each may use those before it."),
    control("for", "(for NAME list expression)", 3..=3, Action::For,
        "A list of the expression's values, one for each element."),
    control("if", "(if condition then [else])", 2..=3, Action::If,
        "One of two values. A missing else is the empty list, which adds nothing to a shape."),
    control("require", "(require condition... expression)", 2..=MANY, Action::Require,
        "The expression's value, or an error at the first condition that does not hold."),
    operator("list", "(list value...)", 0..=MANY, numbers::list,
        "A list. The word is needed only if the first element is the bare name of a solid."),
    operator("range", "(range first last [step])", 2..=3, numbers::range,
        "The numbers from first up to last."),
    operator("copies", "(copies count value...)", 2..=MANY, numbers::copies,
        "A list of the values, so many times over."),
    operator("item", "(item position list)", 2..=2, numbers::item,
        "One element, counting from 1."),
    operator("count", "(count list-or-shape)", 1..=1, numbers::count,
        "The number of elements or cells."),

    operator("+", "(+ number...)", 1..=MANY, |given| fold(given, None, |a, b| a + b), "The sum."),
    operator("-", "(- number...)", 1..=MANY, |given| fold(given, Some(0.0), |a, b| a - b), "The first less the others. A lone number changes sign."),
    operator("*", "(* number...)", 1..=MANY, |given| fold(given, None, |a, b| a * b), "The product."),
    operator("/", "(/ number number...)", 2..=MANY, |given| fold(given, None, |a, b| a / b), "The first divided by the others."),
    operator("mod", "(mod number divisor)", 2..=2, |given| fold(given, None, f64::rem_euclid), "The remainder, never negative."),
    operator("pow", "(pow number exponent)", 2..=2, |given| fold(given, None, f64::powf), "The power."),
    operator("min", "(min number...)", 1..=MANY, |given| fold(given, None, f64::min), "The least."),
    operator("max", "(max number...)", 1..=MANY, |given| fold(given, None, f64::max), "The greatest."),
    operator("abs", "(abs number)", 1..=1, |given| map(given, f64::abs), "The number without its sign."),
    operator("sqrt", "(sqrt number)", 1..=1, |given| map(given, f64::sqrt), "The square root."),
    operator("floor", "(floor number)", 1..=1, |given| map(given, |a| (a + 1e-9).floor()), "Rounds down."),
    operator("ceil", "(ceil number)", 1..=1, |given| map(given, |a| (a - 1e-9).ceil()), "Rounds up."),
    operator("round", "(round number)", 1..=1, |given| map(given, f64::round), "The nearest whole number."),
    operator("sin", "(sin degrees)", 1..=1, |given| map(given, |a| sin_cos(a).0), "The sine."),
    operator("cos", "(cos degrees)", 1..=1, |given| map(given, |a| sin_cos(a).1), "The cosine."),
    operator("=", "(= number number...)", 2..=MANY, |given| compare(given, |gap| gap == 0.0), "Whether all are equal, within 1e-6."),
    operator("<", "(< number number...)", 2..=MANY, |given| compare(given, |gap| gap < 0.0), "Whether they rise."),
    operator("<=", "(<= number number...)", 2..=MANY, |given| compare(given, |gap| gap <= 0.0), "Whether they never fall."),
    operator(">", "(> number number...)", 2..=MANY, |given| compare(given, |gap| gap > 0.0), "Whether they fall."),
    operator(">=", "(>= number number...)", 2..=MANY, |given| compare(given, |gap| gap >= 0.0), "Whether they never rise."),
    control("and", "(and condition...)", 0..=MANY, Action::Until(false), "Whether all hold."),
    control("or", "(or condition...)", 0..=MANY, Action::Until(true), "Whether one holds."),
    operator("not", "(not condition)", 1..=1, numbers::not, "Whether it fails."),
    ]
};

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_lists_every_operator() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/solid-operators.md");
        let manual = std::fs::read_to_string(path).unwrap();
        for operator in super::OPERATORS {
            let row = format!("| `{}` | {} |", operator.usage, operator.doc);
            assert!(manual.contains(&row), "missing: {row}");
        }
    }
}
