//! The clauses of `(plan ...)`. The reader, the checker, the editor and the reference page all go
//! by this table.

use std::collections::BTreeSet;

use super::brief::Brief;
use super::uses::USES;
use crate::diagnostic::spelled;
use crate::program::vocabulary::{Clause, Vocabulary, clause, clause_table};
use crate::space::{Direction, LengthUnit};

/// The code of an error in the shape of a clause.
pub(super) const BAD_PLAN: &str = "bad-plan";

/// The clauses alone, which is all that the reader needs. The checker and the editor get
/// [`VOCABULARY`](super::VOCABULARY), whose functions are built on the reader.
pub(super) static GRAMMAR: Vocabulary = Vocabulary {
    keyword: "plan",
    clauses: CLAUSES,
    misshapen: BAD_PLAN,
    unknown: BAD_PLAN,
    check: |_| Vec::new(),
    mentions: |_| Vec::new(),
    explain: |_, _, _| None,
};

/// Obstacles count as spaces here, since rules name both and no two may share a name.
pub(super) const SPACE: &str = "space";
const SIDE_NAMES: &[&str] = &["north", "south", "east", "west"];
pub(super) const SIDES: [Direction; 4] =
    [Direction::North, Direction::South, Direction::East, Direction::West];

/// A clause whose first arguments name so many spaces.
const fn about(count: usize, usage: &'static str, doc: &'static str) -> Clause {
    clause(usage, doc).naming(SPACE, count)
}

/// A clause of real buildings.
const fn real(clause: Clause) -> Clause {
    clause.requiring("units")
}

clause_table! {
    pub(super) const CLAUSES = clause("(plan NAME floor... rule...)",
        "A room brief: the floors and spaces of a building, and the rules among them. Its solutions are ways to arrange the spaces.");

    enum Setting in &["plan"] => {
        Units: clause("(units m)",
            "Makes every number a real length or area in mm, cm, m, in or ft, measured clear between the faces of the walls. The drawing takes this unit too.")
            .with_words(&LengthUnit::NAMES),
        Module: clause("(module length)",
            "With `units`, the grid of the partitions, 5 cm by default. Without, the length of one module, 1 by default, and every size is a whole number of them."),
        Partition: real(clause("(partition thickness)", "The thickness of inner walls: 10 cm by default, and it may be 0.")),
        Floor: clause("(floor NAME outline space...)",
            "A storey, lowest first, which its spaces cover exactly. One that gives no outline has that of the floor below.").declaring("floor"),
        Furnish: real(clause("(furnish option...)", "Furnishes every room by its use, and rejects a layout that cannot be furnished.")),
    }

    enum Statement in &["plan"] => {
        Prefer: clause("(prefer rule weight)", "A wish. Breaking it costs the weight, 1 by default."),
        Interchangeable: about(usize::MAX, "(interchangeable A B...)",
            "Keeps only the layouts in which these stand in order from west to east, and then from south to north, so that swapping them gives no new solution."),
        Minimize: clause("(minimize criterion...)", "The cost of a layout, as a weighted sum. The objective is minus the cost."),
    }

    enum InFloor in &["floor"] => {
        Outline: real(clause("(outline (x y) (x y) (x y)...)", "The inner face of the outer walls, in either winding, anywhere and at any angle.")),
        X: clause("(x least most)",
            "The length of a rectangular floor from west to east. One number fixes it. Only a plan without `units` takes a range."),
        Y: clause("(y least most)", "The same from south to north."),
        Area: clause("(area least most)", "In a plan without `units`, the area of the contour."),
        MinSide: clause("(min-side least)", "In a plan without `units`, the least length of both sides of the contour."),
        Aspect: clause("(aspect a b)", "In a plan without `units`, the contour's longer side is at most `a : b` of the shorter."),
        Obstacle: real(clause("(obstacle NAME (x y) (x y) (x y)...)",
            "A column, shaft, core or courtyard. No room covers it, a room may wrap around it, and rules may name it. Several may have one name.")
            .declaring(SPACE)),
        Facade: real(clause("(facade (x y) (x y)...)",
            "A stretch of the outline, or of an obstacle, that may have windows, from corner to corner. With none given, all of the outline may.")),
        Entrance: real(clause("(entrance (x y) (x y))",
            "The two ends of the front door, on the outline or on an obstacle. Without it the solver picks the place.")),
        Gaps: clause("(gaps)", "Lets the spaces leave part of this floor uncovered."),
        Room: clause("(room NAME option...)", "A space to place. A name repeated on another floor has the same place there.").declaring(SPACE),
        Corridor: clause("(corridor NAME option...)", "A space for passing through, whose area `corridor-area` counts.").declaring(SPACE),
        Stairs: clause("(stairs NAME option...)", "A staircase. Repeat its name on each floor that it serves.").declaring(SPACE),
    }

    enum InSpace in &["room", "corridor", "stairs"] => {
        Area: clause("(area least most)", "Its area. One number fixes it."),
        X: clause("(x least most)", "Its length from west to east, or along the outline's main direction. One number fixes it."),
        Y: clause("(y least most)", "Its length across that."),
        Rotate: clause("(rotate)", "Lets its `x` and `y` ranges swap."),
        MinSide: clause("(min-side least)", "Its least width. A corridor is that wide all the way between its doors."),
        Aspect: clause("(aspect a b)", "Its longer side is at most `a : b` of the shorter. `b` is 1 by default."),
        Parts: real(clause("(parts n)",
            "It is a connected union of at most so many rectangles, or of `any` number, cut to the outline. The default is 1.").with_words(&["any"])),
        Window: real(clause("(window)", "It lies on a facade, and gets a window there.")),
        At: real(clause("(at (x y) (x y))", "Fixes it at a place, by two opposite corners of its clear floor.")),
        Inside: real(clause("(inside (x y) (x y)...)", "Holds it inside a zone: a polygon, or two opposite corners of a rectangle.")),
        Count: clause("(count n)", "Makes n spaces of one kind, NAME1 to NAMEn. A rule on NAME holds for each."),
        Use: clause("(use WORD)", "What it is for, which chooses its colour and its furniture. By default its name tells, if that is a known use.")
            .with_words(USES),
        Department: clause("(department NAME)", "The spaces of one department are kept together."),
        Pieces: real(clause("(pieces NAME...)", "The furniture that it gets in place of that of its use.")),
    }

    enum RuleWord in &["plan", "prefer", "any", "all", "not"] => {
        Enter: real(about(1, "(enter A)", "The front door leads into A, and every space can be walked to from there.")),
        Door: real(about(2, "(door A B width)", "A and B share enough wall for a door, and get one: 0.8 m wide by default, and never under 0.7 m.")),
        Open: real(about(2, "(open A B)", "A and B meet along at least a door's width, with no wall between.")),
        Adjacent: about(2, "(adjacent A B least most side (distance least most))",
            "A and B share so much wall: by default at least 1 module, or 0.5 m, and 0 admits a corner. All after B is optional. With a side, B lies on that side of A. One may be an obstacle.")
            .with_words(SIDE_NAMES),
        Joined: about(2, "(joined A B least)",
            "A and B are adjacent parts of one space. Where they make a plain rectangle, only the cut that leaves A shortest counts."),
        Apart: about(2, "(apart A B gap)",
            "A gap of at least this, by default 1 module or 1 m, lies between A and B along X or along Y. One may be an obstacle, or on another floor."),
        Near: about(2, "(near A B gap)",
            "The gap between A and B is at most this, by default 1 module or 1 m, along both X and Y. One may be an obstacle, or on another floor."),
        On: about(1, "(on A side)", "A lies on the `north`, `south`, `east` or `west` of the outline or, with no side, on any.").with_words(SIDE_NAMES),
        Window: real(about(1, "(window A)", "A lies on a facade, and gets a window there.")),
        At: real(about(1, "(at A (x y) (x y))", "These are two opposite corners of A's clear floor.")),
        Inside: real(about(1, "(inside A (x y) (x y)...)", "A lies inside this polygon, or inside the rectangle between two corners.")),
        Area: about(1, "(area A least most)", "The area of A. One number fixes it."),
        X: about(1, "(x A least most)", "The length of A from west to east, or along the outline's main direction."),
        Y: about(1, "(y A least most)", "The length of A across that."),
        MinSide: about(1, "(min-side A least)", "The least width of A."),
        Aspect: about(1, "(aspect A a b)", "The longer side of A is at most `a : b` of the shorter."),
        Ratio: clause("(ratio (area A) (area B) a b c d)",
            "The first quantity is from `a : b` to `c : d` of the second. One pair fixes it. Each is an `area`, an `x` or a `y`."),
        Flight: about(3, "(flight STAIRS FOOT HEAD side (turn left))",
            "The stairs climb toward this side, or any. FOOT lies along the whole first step and HEAD along the whole last. Without `turn` they run straight.")
            .with_words(SIDE_NAMES),
        Any: clause("(any rule...)", "At least one of the rules holds."),
        All: clause("(all rule...)", "Every one of the rules holds."),
        Not: clause("(not rule)", "The rule does not hold."),
    }

    enum InAdjacent in &["adjacent"] => {
        Distance: clause("(distance least most)", "The two face each other across a gap of this width instead of touching."),
    }

    enum InRatio in &["ratio"] => {
        Area: about(1, "(area A)", "The area of A."),
        X: about(1, "(x A)", "The length of A along X."),
        Y: about(1, "(y A)", "The length of A along Y."),
    }

    enum InFlight in &["flight"] => {
        Turn: clause("(turn left)",
            "The stairs turn back at a landing, to the `left`, to the `right` or, with no word, either way. The first and the last step each take half of the side where they start.")
            .with_words(&["left", "right"]),
    }

    enum InMinimize in &["minimize"] => {
        CorridorArea: clause("(corridor-area weight)", "The area of all corridors."),
        WallLength: clause("(wall-length weight)", "The length of all walls, each counted once, the outer ones too."),
        InnerWall: clause("(inner-wall weight)", "The length of the inner walls."),
        OuterWall: clause("(outer-wall weight)", "The length of the outer walls, on each floor."),
        GapArea: clause("(gap-area weight)", "The area that no space covers."),
        RoomArea: about(1, "(room-area A weight)", "The area of one space."),
        Travel: about(2, "(travel A B weight)", "The distance between the centres of A and B, along X plus along Y."),
    }

    enum InFurnish in &["furnish"] => {
        Passage: clause("(passage width)", "The least width of a way through, 0.6 m by default."),
        Use: clause("(use WORD NAME...)", "The pieces that every room of this use gets, in place of the catalogue's list.").with_words(USES),
    }
}

impl Brief {
    /// The words that can be typed inside the clause `parent`, such as `any` or `minimize`.
    pub fn words(&self, parent: &str) -> Vec<String> {
        let clauses = GRAMMAR.inside(parent).filter(|it| it.requires.is_none() || self.is_real());
        let fixed = clauses.flat_map(|clause| clause.words.iter().chain([&clause.name]));
        let spaces = self.spaces.iter().flat_map(|it| it.counted.iter().chain([&it.name]));
        let obstacles = self.needs.sites.iter().flat_map(|it| &it.obstacles).map(|(name, _)| name);
        let names = spaces.chain(obstacles).map(|name| spelled(name, false));
        let words: BTreeSet<_> = fixed.map(|&word| word.to_owned()).chain(names).collect();
        words.into_iter().collect()
    }
}
