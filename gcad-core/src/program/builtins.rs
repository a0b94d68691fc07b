//! The one table of secondary formulae. The checker, the engine, the editor and the reference page all read it.

/// A secondary formula.
#[derive(Debug)]
#[non_exhaustive]
pub struct Builtin {
    /// Its name in source.
    pub name: &'static str,
    /// The inputs of its short form.
    pub inputs: &'static [Parameter],
    /// Its outputs.
    pub outputs: &'static [Parameter],
    /// What it does.
    pub doc: &'static str,
    /// A reference to it.
    pub example: &'static str,
    pub(crate) formula: Formula,
    /// How many ignored constants may end its long form.
    pub(crate) constants: &'static [usize],
}

/// The name and the type of an input or an output.
pub type Parameter = (&'static str, Type);

/// What a formula wants or gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Type {
    /// Any term.
    Any,
    /// A number or a string.
    Atom,
    /// An integer or a real.
    Number,
    /// Any list.
    List,
    /// A property list.
    Properties,
    /// A Query.
    Query,
    /// A Positioning List.
    Positioning,
    /// A Sizing List.
    Sizing,
    /// An OCS.
    Ocs,
    /// A pointer to a Unit.
    Unit,
    /// A formula reference.
    Reference,
}

impl Type {
    /// Its name in a sentence, such as `a Query`.
    pub fn phrase(self) -> &'static str {
        match self {
            Type::Any => "any term",
            Type::Atom => "a number or a string",
            Type::Number => "a number",
            Type::List => "a list",
            Type::Properties => "a property list",
            Type::Query => "a Query",
            Type::Positioning => "a Positioning List",
            Type::Sizing => "a Sizing List",
            Type::Ocs => "an OCS",
            Type::Unit => "a pointer to a Unit",
            Type::Reference => "a reference",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Formula {
    Append,
    AddProperty,
    Reorient,
    Area,
    ButFirst,
    ButLast,
    Contact,
    Divide,
    Empty,
    Equal,
    First,
    HotelType,
    Between,
    UnitProperty,
    Join,
    Last,
    AtMost,
    Length,
    Less,
    Greater,
    Member,
    Lesser,
    Multiply,
    Subtract,
    Property,
    Add,
    Range,
    Substitute,
    Absolute,
    Root,
    Round,
    Floor,
    Ceiling,
    Sum,
    Least,
    Greatest,
    Element,
    Order,
    Count,
    Parts,
    Bounds,
    Perimeter,
    Distance,
    Full,
    NoRoom,
    Connected,
    Reach,
    Walk,
}

/// How a reference spells its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spelling {
    Short,
    /// A mode comes first, and constants may follow.
    Long,
}

impl Builtin {
    /// The formula with this name.
    pub fn named(name: &str) -> Option<&'static Builtin> {
        BUILTINS
            .binary_search_by_key(&name, |builtin| builtin.name)
            .ok()
            .map(|index| &BUILTINS[index])
    }

    /// How many ignored constants end its long form in the original.
    pub fn trailing_constants(&self) -> usize {
        self.constants.last().copied().unwrap_or(0)
    }

    /// Whether it looks at the map or at the objects of a goal.
    pub(crate) fn reads_map(&self) -> bool {
        let places = self.formula == Formula::Full || self.formula == Formula::NoRoom;
        places || self.inputs.iter().any(|&(_, wanted)| wanted == Type::Query)
    }

    /// The form that has this many inputs, if any.
    pub(crate) fn spelling(&self, input_count: usize) -> Option<Spelling> {
        match input_count.checked_sub(self.inputs.len())? {
            0 => Some(Spelling::Short),
            extra => self.constants.contains(&(extra - 1)).then_some(Spelling::Long),
        }
    }

    const fn ending_in(mut self, constants: &'static [usize]) -> Builtin {
        self.constants = constants;
        self
    }
}

const fn builtin(
    name: &'static str,
    formula: Formula,
    inputs: &'static [Parameter],
    outputs: &'static [Parameter],
    doc: &'static str,
    example: &'static str,
) -> Builtin {
    Builtin { name, inputs, outputs, doc, example, formula, constants: &[0] }
}

use crate::syntax::QueryWord;
use Formula as F;
use Type::{Any, Atom, List, Number};

const TWO_NUMBERS: &[Parameter] = &[("a", Number), ("b", Number)];
const ONE_NUMBER: &[Parameter] = &[("a", Number)];
const ONE_REGION: &[Parameter] = &[("region", Type::Query)];
const WALK: &[Parameter] =
    &[("floor", Type::Query), ("from", Type::Query), ("to", Type::Query), ("width", Number)];
const ONE_LIST: &[Parameter] = &[("list", List)];

/// The inputs and the outputs of a reference to a Primitive.
pub(crate) const PRIMITIVE: (&[Parameter], &[Parameter]) = (
    &[
        ("properties", Type::Properties),
        ("positioning", Type::Positioning),
        ("sizing", Type::Sizing),
    ],
    &[("x", Number), ("y", Number), ("ocs", Type::Ocs)],
);

/// The inputs and the outputs of a reference to an Instance.
pub(crate) const INSTANCE: (&[Parameter], &[Parameter]) = (
    &[
        ("positioning", Type::Positioning),
        ("unit", Type::Query),
        ("filter", Type::Query),
        ("instance_list", Type::Properties),
    ],
    &[("unit", Type::Unit), ("ocs", Type::Ocs)],
);

/// The input of `apply`.
pub(crate) const APPLY: &[Parameter] = &[("reference", Type::Reference)];

/// The words that start a Query: each with its operands and its meaning.
pub(crate) const QUERY_WORDS: [(&str, &str, &str); 5] = [
    (
        QueryWord::Equals.spelling(),
        "(name value)",
        "True if a property of this name has this value.",
    ),
    (
        QueryWord::Includes.spelling(),
        "(name value)",
        "True if a property of this name is a list that holds this value.",
    ),
    (QueryWord::Not.spelling(), "query", "True if the Query is false."),
    (
        QueryWord::And.spelling(),
        "query...",
        "True if all the Queries are. `(log_and ())` is always true.",
    ),
    (QueryWord::Or.spelling(), "query...", "True if at least one of the Queries is."),
];

/// The sizing formulae: each with its arguments and the length that it gives.
#[rustfmt::skip]
pub(crate) const SIZING_FORMULAE: [(&str, &[&str], &str); 5] = [
    ("plc_ddx_std", &["length", "max"], "Exactly `length`, if that fits and is at most `max`."),
    ("plc_ddx_max", &["min", "max"], "As long as fits, up to `max`, and at least `min`."),
    ("plc_dd_in_G", &["min", "max"],
        "A choice among the map's lines from `min` to `max` that fit. With no such line, any length in that range."),
    ("plc_A_std", &["area", "max"], "For Y only: `area` divided by X, if that fits and is at most `max`."),
    ("plc_A_in_G", &["min_area", "max_area", "min", "max"],
        "For Y only: like `plc_dd_in_G`, among the lengths that give an area from `min_area` to `max_area`."),
];

/// Every secondary formula, sorted by name.
#[rustfmt::skip]
pub static BUILTINS: [Builtin; 48] = [
    builtin("G_ABS", F::Absolute, ONE_NUMBER, &[("absolute", Number)],
        "The number without its sign.", "(secondary G_ABS (-3) (SIZE))"),
    builtin("G_ADD", F::Append, &[("list", List), ("element", Any)], &[("longer", List)],
        "The list with the element added at its end.", "(secondary G_ADD ((1 2) 3) (LONGER))"),
    builtin("G_ADDPR", F::AddProperty, &[("name", Any), ("value", Any)], &[],
        "Adds a property to the Unit whose reference this is.", "(secondary G_ADDPR (1 580.0) ())").ending_in(&[0, 1]),
    builtin("G_AMUCS", F::Reorient, &[("positioning", Type::Positioning), ("ocs", Type::Ocs)], &[("turned", Type::Positioning)],
        "Reads a Positioning List's directions and mirrors in the given OCS, and gives them in the World's.",
        "(secondary G_AMUCS (((log_and ()) (log_eq (ROOM WC)) (1) (1) 0) (-1 2 0 0)) (TURNED))").ending_in(&[3]),
    builtin("G_AREA", F::Area, &[("region", Type::Query)], &[("area", Number)],
        "The area of the Query's region on the map. Disconfirmed if it is unbounded.",
        "(secondary G_AREA ((log_eq (ROOM WC))) (AREA))").ending_in(&[4]),
    builtin("G_BF", F::ButFirst, ONE_LIST, &[("rest", List)],
        "The list without its first element. Disconfirmed if it is empty.", "(secondary G_BF ((1 2 3)) (REST))"),
    builtin("G_BL", F::ButLast, ONE_LIST, &[("rest", List)],
        "The list without its last element. Disconfirmed if it is empty.", "(secondary G_BL ((1 2 3)) (REST))"),
    builtin("G_BOUNDS", F::Bounds, ONE_REGION, &[("bounds", List)],
        "The least rectangle around the region, as `(left bottom right top)`. Disconfirmed if it is empty or unbounded.",
        "(secondary G_BOUNDS ((log_eq (ROOM WC))) (BOUNDS))"),
    builtin("G_CEIL", F::Ceiling, ONE_NUMBER, &[("whole", Number)],
        "The least whole number that is at least `a`, within 1e-6.", "(secondary G_CEIL (2.1) (WHOLE))"),
    builtin("G_CONNECTED", F::Connected, &[("region", Type::Query), ("width", Number)], &[],
        "Confirmed if the region is in one piece, and a disc of this width can get from any place in it where it fits to \
         any other. A failure names the narrowest place.",
        "(secondary G_CONNECTED ((log_or (log_eq (ROOM MAIN)) (log_eq (ROOM WC))) 0.9) ())"),
    builtin("G_CONTACT", F::Contact, &[("left", Type::Query), ("right", Type::Query)], &[("length", Number)],
        "The total length of the positioning vectors between two regions. Disconfirmed if it is unbounded.",
        "(secondary G_CONTACT ((log_eq (ROOM WC)) (log_eq (ROOM MAIN))) (LENGTH))"),
    builtin("G_COUNT", F::Count, &[("objects", Type::Query)], &[("count", Number)],
        "How many objects of the current goal confirm the Query, as an integer: Primitives, finished Units and Instances, \
         also hidden ones and those inside Instances. An Instance has the properties of its Unit and of its Instance List.",
        "(secondary G_COUNT ((log_eq (COST 25))) (COUNT))"),
    builtin("G_DISTANCE", F::Distance, &[("from", Type::Query), ("to", Type::Query)], &[("distance", Number)],
        "The shortest straight line between two regions, which is 0 if they touch. Disconfirmed if either is empty.",
        "(secondary G_DISTANCE ((log_eq (ROOM WC)) (log_eq (ROOM MAIN))) (DISTANCE))"),
    builtin("G_DVS", F::Divide, TWO_NUMBERS, &[("quotient", Number)],
        "`a / b`. Disconfirmed if `b` is zero.", "(secondary G_DVS (7 2) (QUOTIENT))"),
    builtin("G_EMPTY", F::Empty, ONE_LIST, &[("empty", List)],
        "Confirmed if the list is empty. It gives the empty list.", "(secondary G_EMPTY (()) (NOTHING))"),
    builtin("G_EQ", F::Equal, &[("a", Any), ("b", Any)], &[],
        "Confirmed if two terms are equal. Numbers compare by value, within 1e-6.", "(secondary G_EQ (1 1.0) ())"),
    builtin("G_FI", F::First, ONE_LIST, &[("first", Any)],
        "The first element. Disconfirmed if the list is empty.", "(secondary G_FI ((1 2 3)) (FIRST))"),
    builtin("G_FLOOR", F::Floor, ONE_NUMBER, &[("whole", Number)],
        "The greatest whole number that is at most `a`, within 1e-6.", "(secondary G_FLOOR (2.7) (WHOLE))"),
    builtin("G_FULL", F::Full, &[("positioning", Type::Positioning), ("unit", Type::Query)], &[],
        "Confirmed if an Instance of the Unit fits at none of the places on offer. As the condition of a `G_REC` that \
         places one each round, it gives as many as fit.",
        "(secondary G_FULL (((log_eq (ROOM WC)) (log_eq (ROOM MAIN)) (4) (1) 5) (log_eq (COST 25))) ())"),
    builtin("G_GREATEST", F::Greatest, ONE_LIST, &[("greatest", Number)],
        "The greatest of a list of numbers. Disconfirmed if it is empty.", "(secondary G_GREATEST ((2 3 1)) (GREATEST))"),
    builtin("G_HTYPE1", F::HotelType,
        &[("formula", List), ("r_min", Number), ("r_max", Number), ("c", Number),
          ("w_min", Number), ("w_max", Number), ("a_min", Number), ("a_max", Number)],
        &[("main", Type::Sizing), ("wc", Type::Sizing)],
        "Sizes a room and its annex. It chooses a real width `Rx` and a real annex area `A`. The annex's width `Wx` falls from \
         `w_max` to `w_min` as `Rx` rises. The room is `Rx` by `Rx + Wx - c`, and the annex `A / Wx` by `Wx`.",
        "(secondary G_HTYPE1 ((plc_ddx_std) 350 390 130 170 230 35000 40000) (MAIN WC))"),
    builtin("G_IN", F::Between, &[("low", Number), ("high", Number), ("step", Number)], &[("number", Number)],
        "A choice among the multiples of `step` from `low` to `high`, both rounded towards zero to a multiple.",
        "(secondary G_IN (350 390 0.5) (WIDTH))"),
    builtin("G_IUPR", F::UnitProperty, &[("unit", Type::Unit), ("name", Any)], &[("value", Any)],
        "A property of the Unit that an Instance reference pointed to. Disconfirmed if it has none of that name.",
        "(secondary G_IUPR (UNIT NAME) (VALUE))"),
    builtin("G_JO", F::Join, &[("front", List), ("back", List)], &[("joined", List)],
        "One list followed by the other.", "(secondary G_JO ((1 2) (3 4)) (JOINED))"),
    builtin("G_LA", F::Last, ONE_LIST, &[("last", Any)],
        "The last element. Disconfirmed if the list is empty.", "(secondary G_LA ((1 2 3)) (LAST))"),
    builtin("G_LE", F::AtMost, TWO_NUMBERS, &[],
        "Confirmed if `a <= b`, within 1e-6.", "(secondary G_LE (2 2.0) ())"),
    builtin("G_LEAST", F::Least, ONE_LIST, &[("least", Number)],
        "The least of a list of numbers. Disconfirmed if it is empty.", "(secondary G_LEAST ((2 1 3)) (LEAST))"),
    builtin("G_LEN", F::Length, ONE_LIST, &[("length", Number)],
        "The number of elements, as an integer.", "(secondary G_LEN ((1 2 3)) (LENGTH))"),
    builtin("G_LT", F::Less, TWO_NUMBERS, &[],
        "Confirmed if `a < b`, by more than 1e-6.", "(secondary G_LT (1 2) ())"),
    builtin("G_MAX", F::Greater, TWO_NUMBERS, &[("greater", Number)],
        "The greater of two numbers.", "(secondary G_MAX (1 2) (GREATER))"),
    builtin("G_MEM", F::Member, ONE_LIST, &[("element", Any)],
        "A choice among the elements. Disconfirmed if the list is empty.", "(secondary G_MEM ((OAK ASH)) (WOOD))"),
    builtin("G_MIN", F::Lesser, TWO_NUMBERS, &[("lesser", Number)],
        "The lesser of two numbers.", "(secondary G_MIN (1 2) (LESSER))"),
    builtin("G_MLT", F::Multiply, TWO_NUMBERS, &[("product", Number)],
        "`a * b`.", "(secondary G_MLT (3 4) (PRODUCT))"),
    builtin("G_MNS", F::Subtract, TWO_NUMBERS, &[("difference", Number)],
        "`a - b`.", "(secondary G_MNS (7 2) (DIFFERENCE))"),
    builtin("G_NOROOM", F::NoRoom, &[("positioning", Type::Positioning), ("sizing", Type::Sizing)], &[],
        "Like `G_FULL`, for a Primitive. If its X is a choice, only the room along X is tested.",
        "(secondary G_NOROOM (((log_eq (ROOM WC)) (log_eq (ROOM MAIN)) (4) (1) 0) ((plc_ddx_std) (3 3) (plc_ddx_std) (3 3))) ())"),
    builtin("G_NTH", F::Element, &[("list", List), ("index", Number)], &[("element", Any)],
        "The element at an index, counted from 1. Disconfirmed if there is none.", "(secondary G_NTH ((OAK ASH ELM) 2) (WOOD))"),
    builtin("G_ORDER", F::Order, ONE_LIST, &[("ordered", List)],
        "A choice among all orders of the elements. A search tries the given order early, so write a good one.",
        "(secondary G_ORDER ((OAK ASH)) (WOODS))"),
    builtin("G_PARTS", F::Parts, ONE_REGION, &[("count", Number)],
        "How many connected parts the region has, as an integer. Cells that meet only at a corner are not connected.",
        "(secondary G_PARTS ((log_or (log_eq (ROOM MAIN)) (log_eq (ROOM WC)))) (PARTS))"),
    builtin("G_PERIMETER", F::Perimeter, ONE_REGION, &[("length", Number)],
        "The length of the region's outline, with that of its holes. Disconfirmed if the region is unbounded.",
        "(secondary G_PERIMETER ((log_eq (ROOM WC))) (LENGTH))"),
    builtin("G_PL", F::Property, &[("properties", Type::Properties), ("name", Any)], &[("value", Any)],
        "The first value under a name in a property list. Disconfirmed if there is none.",
        "(secondary G_PL (((1 OAK) (2 ASH)) 2) (WOOD))"),
    builtin("G_PLS", F::Add, TWO_NUMBERS, &[("sum", Number)],
        "`a + b`.", "(secondary G_PLS (3 4) (SUM))"),
    builtin("G_RANGE", F::Range, &[("first", Number), ("last", Number)], &[("integers", List)],
        "The integers from `first` to `last`, both included.", "(secondary G_RANGE (1 8) (TURNS))"),
    builtin("G_REACH", F::Reach, WALK, &[],
        "Confirmed if a disc of this width, which starts at the region `from` and stays on `floor`, can touch every \
         Primitive on the map that confirms `to`. If none does, it must touch every part of that Query's region. \
         A failure names the narrowest place, as in `the way to BED narrows to 41 between WARDROBE and the wall`.",
        "(secondary G_REACH ((log_eq (ROOM MAIN)) (log_eq (ROOM WC)) (log_eq (ROOM MAIN)) 0.9) ())"),
    builtin("G_ROUND", F::Round, ONE_NUMBER, &[("whole", Number)],
        "The nearest whole number. A half, within 1e-6, rounds away from zero.", "(secondary G_ROUND (2.5) (WHOLE))"),
    builtin("G_SBS", F::Substitute, &[("template", List), ("old", Atom), ("new", Any)], &[("filled", List)],
        "The list with every atom that equals `old`, at any depth, replaced by `new`.",
        "(secondary G_SBS (((plc_ddx_std) (0 0) (plc_ddx_std) (2 2)) 0 4.5) (SIZE))"),
    builtin("G_SQRT", F::Root, ONE_NUMBER, &[("root", Number)],
        "The square root. Disconfirmed if the number is negative.", "(secondary G_SQRT (6.25) (SIDE))"),
    builtin("G_SUM", F::Sum, ONE_LIST, &[("sum", Number)],
        "The sum of a list of numbers. It is 0 if the list is empty.", "(secondary G_SUM ((1 2 3)) (SUM))"),
    builtin("G_WALK", F::Walk, WALK, &[("length", Number)],
        "The length of the shortest walk between two regions, for the centre of a disc of this width that stays on \
         `floor`. It starts and ends where the centre is in the region or, if it cannot be, where the disc touches it. \
         Disconfirmed like `G_REACH` if there is no way.",
        "(secondary G_WALK ((log_eq (ROOM MAIN)) (log_eq (ROOM MAIN)) (log_eq (ROOM WC)) 0.9) (LENGTH))"),
];
