//! The clauses of `(plan ...)`. The reader, the checker and the editor all go by this table.

use std::collections::BTreeSet;

use crate::diagnostic::spelled;
use crate::program::vocabulary::{Clause, Mention, Vocabulary};
use crate::program::{Name, Program};
use crate::source::Span;
use crate::syntax::Node;

pub(crate) static VOCABULARY: Vocabulary =
    Vocabulary { keyword: "plan", clauses: CLAUSES, check: super::check::check, mentions };

const SPACE: &str = "space";
const SIDES: &[&str] = &["north", "south", "east", "west"];
const IN_RULES: &[&str] = &["plan", "any", "all", "not"];
const IN_SIZES: &[&str] = &["floor", "room", "corridor", "stairs", "plan", "any", "all", "not"];
const IN_MEASURES: &[&str] =
    &["floor", "room", "corridor", "stairs", "plan", "any", "all", "not", "ratio"];

const fn clause(
    usage: &'static str,
    parents: &'static [&'static str],
    doc: &'static str,
) -> Clause {
    let (after_parenthesis, mut length) = (usage.split_at(1).1, 0);
    while !matches!(after_parenthesis.as_bytes()[length], b' ' | b')') {
        length += 1;
    }
    Clause {
        name: after_parenthesis.split_at(length).0,
        parents,
        usage,
        doc,
        words: &[],
        names: None,
    }
}

/// A clause that takes the names of spaces.
const fn about(usage: &'static str, parents: &'static [&'static str], doc: &'static str) -> Clause {
    Clause { names: Some(SPACE), ..clause(usage, parents, doc) }
}

const fn with_sides(clause: Clause) -> Clause {
    Clause { words: SIDES, ..clause }
}

#[rustfmt::skip]
pub(super) const CLAUSES: &[Clause] = &[
    clause("(plan NAME floor... rule...)", &[],
        "A room brief. Its solutions are all the ways to arrange its spaces, each with its cheapest dimensions."),
    clause("(module length)", &["plan"], "The length of one module, 1 by default. Every size in the brief is a whole number of modules."),
    clause("(floor NAME (x least most) (y least most) space...)", &["plan"],
        "A storey, which its spaces cover exactly. All floors share one contour."),
    clause("(gaps)", &["floor"], "Lets the spaces leave part of this floor uncovered."),
    clause("(room NAME limit...)", &["floor"], "A rectangle to place. A name repeated on another floor is the same rectangle there."),
    clause("(corridor NAME limit...)", &["floor"], "A rectangle to place, whose area `corridor-area` counts."),
    clause("(stairs NAME limit...)", &["floor"], "A staircase. Repeat its name on each floor that it serves."),
    about("(area least most)", IN_MEASURES, "The area, in square modules. One number fixes it. As a rule, it names the space first."),
    about("(x least most)", IN_MEASURES, "The length from west to east. One number fixes it. As a rule, it names the space first."),
    about("(y least most)", IN_MEASURES, "The length from south to north. One number fixes it. As a rule, it names the space first."),
    about("(min-side least)", IN_SIZES, "The least length of both sides. As a rule, it names the space first."),
    about("(aspect a b)", IN_SIZES, "The longer side is at most `a : b` of the shorter. As a rule, it names the space first."),
    clause("(rotate)", &["room", "corridor", "stairs"], "Lets the space's `x` and `y` ranges swap."),
    with_sides(about("(adjacent A B least most side (distance least most))", IN_RULES,
        "A and B share at least so much wall: 1 by default, and 0 admits a corner. All after B is optional. With a side, B lies on that side of A.")),
    clause("(distance least most)", &["adjacent"], "The two face each other across a gap of this width instead of touching."),
    about("(joined A B least)", IN_RULES,
        "A and B are adjacent parts of one space. Where they make a plain rectangle, only the cut that leaves A shortest counts."),
    about("(apart A B gap)", IN_RULES, "A gap of at least this lies between A and B, along X or along Y."),
    about("(near A B gap)", IN_RULES, "The gap between A and B is at most this, along both X and Y."),
    with_sides(about("(on A side)", IN_RULES, "A lies on this side of the contour or, with no side, on any.")),
    clause("(ratio (area A) (area B) a b c d)", IN_RULES,
        "The first quantity is from `a : b` to `c : d` of the second. One pair fixes it. Each is an `area`, an `x` or a `y`."),
    with_sides(about("(flight STAIRS FOOT HEAD side (turn left))", IN_RULES,
        "The stairs climb toward this side, or any. FOOT lies along the whole first step and HEAD along the whole last. Without `turn` they run straight.")),
    Clause { words: &["left", "right"], ..clause("(turn left)", &["flight"],
        "The stairs turn back at a landing, to the `left`, to the `right` or, with no word, either way.") },
    clause("(any rule...)", IN_RULES, "At least one of the rules holds."),
    clause("(all rule...)", IN_RULES, "Every one of the rules holds."),
    clause("(not rule)", IN_RULES, "The rule does not hold."),
    about("(interchangeable A B...)", &["plan"], "Keeps only the layouts in which these rise by `(x0, y0)`, so that swapping them gives no new solution."),
    clause("(minimize criterion...)", &["plan"], "The cost of a layout, as a weighted sum in modules. The objective is minus the cost."),
    clause("(corridor-area weight)", &["minimize"], "The area of all corridors."),
    clause("(wall-length weight)", &["minimize"], "The length of all walls, each counted once, the contour too."),
    clause("(inner-wall weight)", &["minimize"], "The length of the walls inside the contour."),
    clause("(outer-wall weight)", &["minimize"], "The length of the contour, on each floor."),
    clause("(gap-area weight)", &["minimize"], "The area that no space covers."),
    about("(room-area A weight)", &["minimize"], "The area of one space."),
];

impl super::Brief {
    /// The words that can be typed inside the clause `parent`, such as `any` or `minimize`.
    pub fn words(&self, parent: &str) -> Vec<String> {
        let clauses = CLAUSES.iter().filter(|clause| clause.parents.contains(&parent));
        let fixed = clauses.flat_map(|clause| clause.words.iter().chain([&clause.name]));
        let names = self.spaces.iter().map(|space| spelled(&space.name, false));
        let words: BTreeSet<_> = fixed.map(|&word| word.to_owned()).chain(names).collect();
        words.into_iter().collect()
    }
}

fn mentions(program: &Program) -> Vec<Mention> {
    let mut found = Vec::new();
    for (_, form) in &program.plans {
        form.each(&mut |node| mentions_in(node, form.span, &mut found));
    }
    found
}

fn mentions_in(node: &Node, plan: Span, found: &mut Vec<Mention>) {
    let Some((word, rest)) = node.as_clause() else { return };
    // Names go by their position, since a room may well be called `north`.
    let (kind, count, declares) = match word {
        "floor" => ("floor", 1, true),
        "room" | "corridor" | "stairs" => (SPACE, 1, true),
        "area" | "x" | "y" | "min-side" | "aspect" | "on" | "room-area" => (SPACE, 1, false),
        "adjacent" | "joined" | "apart" | "near" => (SPACE, 2, false),
        "flight" => (SPACE, 3, false),
        "interchangeable" => (SPACE, rest.len(), false),
        _ => return,
    };
    found.extend(rest.iter().take(count).filter_map(|node| {
        let name = Name { text: node.as_text()?.into(), span: node.span };
        Some(Mention { name, kind, scope: Some(plan), declares })
    }));
}
