//! The clauses of `(drawing ...)`. The reader, the checker, the editor and the reference page all go
//! by this table.

use crate::drawing::{Colour, LengthUnit, OpeningKind, RoomKind};
use crate::program::vocabulary::{clause, clause_table};

clause_table! {
    pub(super) const CLAUSES = clause("(drawing clause...)",
            "How designs are drawn. Several forms add up, so a library can bring its own symbols.");

    enum InDrawing in &["drawing"] => {
        Title: clause("(title \"text\")", "The heading of a sheet."),
        Units: clause("(units cm)", "The unit of every length: mm, cm, m, in or ft.").with_words(&LengthUnit::NAMES),
        Storey: clause("(storey height)", "The height from one floor to the next, the slab included."),
        Slab: clause("(slab thickness)", "The thickness of a floor slab."),
        Region: clause("(region NAME Query option...)",
            "Names and colours the cells that confirm the Query. Each connected part that no wall divides is a room. The first region that fits a cell takes it."),
        Wall: clause("(wall NAME thickness place... option...)",
            "A type of wall, and where it stands. The first type that fits a line takes it."),
        Opening: clause("(opening door Query option...)",
            "Primitives that confirm the Query cut a door, a window or a gap in the wall that they touch. With no Query, the options are for Primitives with that OPENING property.")
            .with_words(&OpeningKind::NAMES),
        Clearance: clause("(clearance Query)", "Primitives that confirm the Query are space kept free, and not furniture."),
        Hide: clause("(hide Query)", "Primitives that confirm the Query are not drawn."),
        Clash: clause("(clash Query Query)",
            "The report lists each overlap of a Primitive of one Query with a Primitive of the other."),
        Symbol: clause("(symbol NAME shape... option...)",
            "The drawing of a Primitive with (BLOCK NAME), at its own size, or with (PARAM NAME), stretched to fit. It turns and mirrors with the Primitive.")
            .naming("symbol", 1).declaring("symbol"),
    }

    enum InRegion in &["region"] => {
        Kind: clause("(kind corridor)",
            "What a region is used for: room, corridor, stairs or outdoor.")
            .with_words(&RoomKind::NAMES),
        Colour: clause("(colour \"#rrggbb\")", "A fill, by number or by name.").with_words(&Colour::NAMES),
    }

    enum InWall in &["wall"] => {
        Between: clause("(between Query Query)", "The wall stands where the two regions meet."),
        Changes: clause("(changes PROPERTY...)", "The wall stands wherever one of these properties changes its value, or ends."),
        Around: clause("(around Query)",
            "The wall stands around each Primitive that confirms the Query, even between two that are alike."),
        Outside: clause("(outside)", "The wall stands beside its line, away from the room, and is not centred on it."),
        Detail: clause("(detail SOLID)", "The solid that builds this type of wall in three dimensions.").naming("solid", 1),
        Height: clause("(height length)", "The height in three dimensions."),
    }

    enum InOpening in &["opening"] => {
        Height: clause("(height length)", "The height in three dimensions."),
        Sill: clause("(sill length)", "The height from the floor to the bottom of an opening."),
        Leaves: clause("(leaves 2)", "Whether a door has one leaf or two."),
        Label: clause("(label \"text\")", "The name in legends and parts lists."),
    }

    enum InSymbol in &["symbol"] => {
        Rect: clause("(rect x y width depth [radius])", "A filled rectangle, with round corners if a radius is given."),
        Circle: clause("(circle x y radius)", "A filled circle."),
        Ellipse: clause("(ellipse x y x-radius y-radius)", "A filled ellipse."),
        Polygon: clause("(polygon x y x y x y...)", "A filled polygon."),
        Line: clause("(line x y x y...)", "A line through two points or more."),
        Arc: clause("(arc x y radius from to)", "An arc, anticlockwise between two angles in degrees."),
        Size: clause("(size width depth)",
            "The box that PARAM stretches to the Primitive. By default it reaches as far as the shapes do."),
        Colour: clause("(colour \"#rrggbb\")", "A fill, by number or by name.").with_words(&Colour::NAMES),
        Label: clause("(label \"text\")", "The name in legends and parts lists."),
        Height: clause("(height length)", "The height in three dimensions."),
        Solid: clause("(solid SOLID)", "The symbol's shape in three dimensions.").naming("solid", 1),
    }
}

#[cfg(test)]
mod tests {
    use crate::program::vocabulary::Vocabulary;

    #[test]
    fn the_reference_page_follows_the_tables() {
        Vocabulary::assert_documented(&[&crate::plan::VOCABULARY, &crate::drawing::VOCABULARY]);
    }
}
