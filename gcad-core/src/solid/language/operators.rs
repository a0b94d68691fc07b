//! The one table of operators, which feeds the checker, the evaluator and the editor.

use std::ops::RangeInclusive;

use super::arguments::Arguments;
use super::numbers::{self, NEARLY_WHOLE, compare, fold, map};
use super::placing::{self, extent, total};
use super::{Value, assembling, building_blocks as blocks, many_axes, topology};
use crate::limits::solid::AXES;
use crate::program::vocabulary::{Clause, clause};
use crate::solid::budget::Made;
use crate::solid::geometry::{Bounds, Form, sin_cos};

pub(super) struct Operator {
    pub(super) clause: Clause,
    pub(super) arity: RangeInclusive<usize>,
    /// How the first arguments are read. The rest are expressions.
    pub(super) slots: &'static [Slot],
    pub(super) action: Action,
    /// What takes over when the action meets a fourth axis.
    pub(super) on_many_axes: Option<Function>,
    /// Whether no solid may have its name. Any other is hidden by a solid of that name, so that
    /// adding an operator breaks no program.
    pub(super) is_reserved: bool,
}

type Function = fn(&mut Arguments) -> Made<Value>;

/// How an argument is read.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Expression,
    /// `x`, `y` or `z`, or a number that counts from 1.
    Axis,
    /// `vertex`, `edge` or `face`.
    Element,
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
            Slot::Element => &["vertex", "edge", "face", "vertices", "edges", "faces"],
            Slot::Expression | Slot::Name | Slot::Colour => &[],
        }
    }
}

pub(super) enum Action {
    /// A function of the values of all arguments.
    Apply(Function),
    If,
    /// Tries conditions until one has this value.
    Until(bool),
    Require,
    Let,
    For,
}

impl Operator {
    pub(super) fn named(name: &str) -> Option<&'static Operator> {
        OPERATORS.iter().find(|operator| operator.clause.name == name)
    }

    pub(super) fn slot(&self, position: usize) -> Slot {
        self.slots.get(position).copied().unwrap_or(Slot::Expression)
    }

    const fn reading(mut self, slots: &'static [Slot]) -> Operator {
        self.slots = slots;
        self
    }

    const fn on_many_axes(mut self, function: Function) -> Operator {
        self.on_many_axes = Some(function);
        self
    }

    const fn unreserved(mut self) -> Operator {
        self.is_reserved = false;
        self
    }
}

const MANY: usize = usize::MAX;

const fn control(
    usage: &'static str,
    arity: RangeInclusive<usize>,
    action: Action,
    doc: &'static str,
) -> Operator {
    Operator {
        clause: clause(usage, doc),
        arity,
        slots: &[],
        action,
        on_many_axes: None,
        is_reserved: true,
    }
}

const fn operator(
    usage: &'static str,
    arity: RangeInclusive<usize>,
    function: Function,
    doc: &'static str,
) -> Operator {
    control(usage, arity, Action::Apply(function), doc)
}

#[rustfmt::skip]
pub(super) const OPERATORS: &[Operator] = {
    use Slot::{Axis, Colour, Element, Expression, Name, Rule};
    &[
    operator("(box x [y [z...]])", 1..=AXES, blocks::cuboid,
        "An interval, a rectangle, a cuboid or a box on more axes, with a corner at the origin.").on_many_axes(many_axes::cuboid),
    operator("(intervals length...)", 1..=MANY, blocks::intervals,
        "Intervals end to end along x. A negative length is a gap."),
    operator("(points point...)", 1..=MANY, blocks::points,
        "Separate points."),
    operator("(polyline point...)", 1..=MANY, blocks::polyline,
        "Segments from each point to the next."),
    operator("(polygon point...)", 1..=MANY, blocks::polygon,
        "A flat face. It must not cross itself."),
    operator("(prism height point...)", 2..=MANY, blocks::prism,
        "A polygon raised along z."),
    operator("(cylinder radius height [sides])", 2..=3, blocks::cylinder,
        "A regular prism around the z axis, with 24 sides unless told."),
    operator("(polyhedron vertices faces)", 2..=2, blocks::polyhedron,
        "A body from points, and faces that count into them from 1 or a topology. It must be closed, with flat faces."),

    operator("(translate x [y [z...]] shape...)", 2..=MANY, placing::translate,
        "Moves a shape.").on_many_axes(many_axes::translate),
    operator("(rotate axis degrees shape...)", 3..=MANY, placing::rotate,
        "Turns a shape about an axis, anticlockwise as seen from its positive end.").reading(&[Axis]).on_many_axes(many_axes::rotate),
    operator("(turn axis toward-axis degrees shape...)", 4..=MANY, many_axes::turn,
        "Turns a shape in the plane of any two axes, from the first toward the second.").reading(&[Axis, Axis]).unreserved(),
    operator("(scale x [y [z...]] shape...)", 2..=MANY, placing::scale,
        "Stretches a shape from the origin. A lone factor applies to all axes.").on_many_axes(many_axes::scale),
    operator("(shear axis by-axis factor shape...)", 4..=MANY, placing::shear,
        "Moves each point along the first axis, by the factor times its coordinate on the second.").reading(&[Axis, Axis]).on_many_axes(many_axes::shear),
    operator("(mirror axis shape...)", 2..=MANY, placing::mirror,
        "Changes the sign of one coordinate.").reading(&[Axis]).on_many_axes(many_axes::mirror),
    operator("(centre shape...)", 1..=MANY, placing::centre,
        "Moves the middle of a shape's bounds to the origin.").on_many_axes(many_axes::centre),
    operator("(fit shape target)", 2..=2, placing::fit,
        "Stretches and moves a shape into the bounds of another."),
    operator("(align (axis END END)... shape...)", 2..=MANY, placing::align,
        "Moves each shape so that its second END meets the first END of the shape before. An END is low, middle or high.").reading(&[Rule; 3]),
    operator("(repeat count x [y [z...]] shape...)", 3..=MANY, placing::repeat,
        "Copies of a shape, each one step on from the last.").on_many_axes(many_axes::repeat),
    operator("(lattice grid shape [mask])", 2..=3, placing::lattice,
        "A copy of a shape at each vertex of another. A mask has a 1 or a 0 for each vertex, x running fastest."),

    operator("(structure shape...)", 0..=MANY, assembling::structure,
        "Shapes side by side. Their cells stay separate, and earlier ones cut later ones.").on_many_axes(many_axes::structure),
    operator("(union shape...)", 1..=MANY, assembling::union,
        "Fuses shapes into one cell for each connected piece.").on_many_axes(many_axes::union),
    operator("(intersection shape shape...)", 2..=MANY, assembling::intersection,
        "What all the shapes have in common, cell by cell.").on_many_axes(many_axes::intersection),
    operator("(difference shape cutter...)", 2..=MANY, assembling::difference,
        "The first shape without the others.").on_many_axes(many_axes::difference),
    operator("(edge NAME from to shape [outward])", 4..=5, assembling::edge,
        "Names an edge for join. Seen from above, the shape is on its left, unless a direction says which way is out.").reading(&[Name]),
    operator("(join shape EDGE other EDGE [scaled])", 4..=5, assembling::join,
        "Turns and moves the other shape until the two edges meet. With scaled, it is also resized to make them equal.").reading(&[Expression, Name, Expression, Name, Name]),
    operator("(part NAME shape...)", 2..=MANY, assembling::part,
        "Puts each cell that has no name yet into the parts list under this one.").reading(&[Name]).on_many_axes(many_axes::part),
    operator("(colour COLOUR shape...)", 2..=MANY, assembling::colour,
        "Paints each cell that has no colour yet, by a name or #rrggbb.").reading(&[Colour]).on_many_axes(many_axes::colour),

    operator("(product shape shape...)", 2..=AXES, blocks::product,
        "Each cell of a shape swept over each cell of the next, on further axes. Points in place of intervals give copies.").on_many_axes(many_axes::product),
    operator("(extrude length shape...)", 2..=MANY, blocks::extrude,
        "A shape drawn out along the next axis.").on_many_axes(many_axes::extrude),
    operator("(extrusions axis section axis section [axis section])", 4..=6, blocks::extrusions,
        "The intersection of sections, each drawn on the other axes and extruded without end along its own.").reading(&[Axis, Expression, Axis, Expression, Axis]),
    operator("(slice axis value shape...)", 3..=MANY, many_axes::slice,
        "What a shape has at this value of an axis. That axis is dropped, and the later ones move up.").reading(&[Axis]).unreserved(),
    operator("(project axis shape...)", 2..=MANY, many_axes::project,
        "A shape's shadow along an axis, which is dropped. Earlier cells hide later ones.").reading(&[Axis]).unreserved(),
    operator("(boundary shape...)", 1..=MANY, blocks::boundary,
        "The faces, segments or points between a shape and the outside.").on_many_axes(many_axes::boundary),
    operator("(skeleton dimension shape...)", 2..=MANY, blocks::skeleton,
        "All vertices (0), edges (1), faces (2) or bodies (3) of a shape's cells, each once.").on_many_axes(many_axes::skeleton),
    operator("(offset width [left-width] shape...)", 2..=MANY, blocks::offset,
        "Gives a thin shape a width, centred or to its right and left, with mitred corners. A shape that fills its space grows by the width, or shrinks."),

    operator("(topology [topology] step...)", 0..=MANY, topology::topology,
        "A closed surface without coordinates, made by Euler operators from one vertex on one face, or from a copy of another.").unreserved(),
    operator("(make-vertex from [face])", 1..=2, topology::make_vertex,
        "A step that adds a vertex, with an edge to it from an old one.").unreserved(),
    operator("(make-chain count from [face])", 2..=3, topology::make_chain,
        "A step that adds so many vertices in a row.").unreserved(),
    operator("(make-face vertex vertex [face])", 2..=3, topology::make_face,
        "A step that adds an edge between two vertices of one face, and so parts a new face from it.").unreserved(),
    operator("(vertices shape)", 1..=1, topology::vertices,
        "The points at a shape's vertices, in the order of their numbers. Of a topology, the numbers.").unreserved(),
    operator("(edges shape)", 1..=1, topology::edges,
        "For each edge of a shape or a topology, the numbers of its two vertices.").unreserved(),
    operator("(faces shape)", 1..=1, topology::faces,
        "For each face, the numbers of its vertices in order around it, and then around any holes.").unreserved(),
    operator("(neighbours face number edges shape)", 4..=4, topology::neighbours,
        "The numbers of the vertices, edges or faces next to one vertex, edge or face.").reading(&[Element, Expression, Element]).unreserved(),

    operator("(bounds shape...)", 1..=MANY, placing::bounds,
        "The least box around a shape.").on_many_axes(many_axes::bounds),
    operator("(size axis shape)", 2..=2, |given| extent(given, Bounds::size),
        "A shape's extent along an axis.").reading(&[Axis]).on_many_axes(|given| many_axes::extent(given, |low, high| high - low)),
    operator("(low axis shape)", 2..=2, |given| extent(given, |bounds| bounds.low),
        "A shape's least coordinate.").reading(&[Axis]).on_many_axes(|given| many_axes::extent(given, |low, _| low)),
    operator("(middle axis shape)", 2..=2, |given| extent(given, Bounds::centre),
        "The coordinate halfway between low and high.").reading(&[Axis]).on_many_axes(|given| many_axes::extent(given, f64::midpoint)),
    operator("(high axis shape)", 2..=2, |given| extent(given, |bounds| bounds.high),
        "A shape's greatest coordinate.").reading(&[Axis]).on_many_axes(|given| many_axes::extent(given, |_, high| high)),
    operator("(measure shape)", 1..=1, |given| total(given, Form::measure),
        "The total length, area or volume of a shape's cells.").on_many_axes(many_axes::measure),
    operator("(surface shape)", 1..=1, |given| total(given, Form::area),
        "The total surface area of a shape's cells."),
    operator("(cells shape)", 1..=1, assembling::cells,
        "A list with one shape for each cell.").on_many_axes(many_axes::cells),

    control("(let ((NAME value)...) expression)", 2..=2, Action::Let,
        "Names values. Each may use those before it."),
    control("(for NAME list expression)", 3..=3, Action::For,
        "A list of the expression's values, one for each element."),
    control("(if condition then [else])", 2..=3, Action::If,
        "One of two values. A missing else is the empty list, which adds nothing to a shape."),
    control("(require condition... expression)", 2..=MANY, Action::Require,
        "The expression's value, or an error at the first condition that does not hold."),
    operator("(list value...)", 0..=MANY, numbers::list,
        "A list. The word is needed only if the first element is the bare name of a solid."),
    operator("(range first last [step])", 2..=3, numbers::range,
        "The numbers from first up to last."),
    operator("(copies count value...)", 2..=MANY, numbers::copies,
        "A list of the values, so many times over."),
    operator("(item position list)", 2..=2, numbers::item,
        "One element, counting from 1."),
    operator("(count list-or-shape)", 1..=1, numbers::count,
        "The number of elements or cells."),

    operator("(+ number...)", 1..=MANY, |given| fold(given, None, |a, b| a + b), "The sum."),
    operator("(- number...)", 1..=MANY, |given| fold(given, Some(0.0), |a, b| a - b), "The first less the others. A lone number changes sign."),
    operator("(* number...)", 1..=MANY, |given| fold(given, None, |a, b| a * b), "The product."),
    operator("(/ number number...)", 2..=MANY, |given| fold(given, None, |a, b| a / b), "The first divided by the others."),
    operator("(mod number divisor)", 2..=2, |given| fold(given, None, numbers::remainder), "The remainder, never negative. It agrees with floor, so (mod 2.4 0.8) is 0."),
    operator("(pow number exponent)", 2..=2, |given| fold(given, None, f64::powf), "The power."),
    operator("(min number...)", 1..=MANY, |given| fold(given, None, f64::min), "The least."),
    operator("(max number...)", 1..=MANY, |given| fold(given, None, f64::max), "The greatest."),
    operator("(abs number)", 1..=1, |given| map(given, f64::abs), "The number without its sign."),
    operator("(sqrt number)", 1..=1, |given| map(given, f64::sqrt), "The square root."),
    operator("(floor number)", 1..=1, |given| map(given, |a| (a + NEARLY_WHOLE).floor()), "Rounds down."),
    operator("(ceil number)", 1..=1, |given| map(given, |a| (a - NEARLY_WHOLE).ceil()), "Rounds up."),
    operator("(round number)", 1..=1, |given| map(given, f64::round), "The nearest whole number."),
    operator("(sin degrees)", 1..=1, |given| map(given, |a| sin_cos(a).0), "The sine."),
    operator("(cos degrees)", 1..=1, |given| map(given, |a| sin_cos(a).1), "The cosine."),
    operator("(= number number...)", 2..=MANY, |given| compare(given, |gap| gap == 0.0), "Whether all are equal, within 1e-6."),
    operator("(< number number...)", 2..=MANY, |given| compare(given, |gap| gap < 0.0), "Whether they rise."),
    operator("(<= number number...)", 2..=MANY, |given| compare(given, |gap| gap <= 0.0), "Whether they never fall."),
    operator("(> number number...)", 2..=MANY, |given| compare(given, |gap| gap > 0.0), "Whether they fall."),
    operator("(>= number number...)", 2..=MANY, |given| compare(given, |gap| gap >= 0.0), "Whether they never rise."),
    control("(and condition...)", 0..=MANY, Action::Until(false), "Whether all hold."),
    control("(or condition...)", 0..=MANY, Action::Until(true), "Whether one holds."),
    operator("(not condition)", 1..=1, numbers::not, "Whether it fails."),
    ]
};

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_lists_every_operator() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/solid-operators.md");
        let manual = std::fs::read_to_string(path).unwrap();
        for operator in super::OPERATORS {
            let row = format!("| `{}` | {} |", operator.clause.usage, operator.clause.doc);
            assert!(manual.contains(&row), "missing: {row}");
        }
    }
}
