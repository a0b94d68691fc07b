//! What is wrong with a design as a building: the one place that every front end asks.
//!
//! A clash with a wall is the intersection of the wall's footprint with a piece's footprint or a
//! door's swing. Sizes are compared with a person's only if the program declares its unit, since a
//! guessed unit would give false warnings.

use super::{Drawing, Item, Opening, OpeningKind, Room, Storey, Wall, around};
use crate::design::GoalDesign;
use crate::diagnostic::Diagnostic;
use crate::limits::MOST_DIAGNOSTICS;
use crate::space::polygon::{self, Point, Polygon};
use crate::text::printable;

/// Narrower than this, a person has to turn sideways.
const DOOR_METRES: f64 = 0.6;
/// Shallower than this, a tread does not hold a foot.
const TREAD_METRES: f64 = 0.2;
/// Furniture that stands on the map's line is in a usual partition by this much.
const HALF_PARTITION_METRES: f64 = 0.05;
/// A leaf may brush a wall with this share of what it sweeps.
const BRUSHING: f64 = 0.01;
/// Lengths that differ by less than this are the same to a builder.
const PLAY_METRES: f64 = 0.002;

/// Furniture or the swing of a door, where a wall stands.
pub(crate) struct WallClash<'a> {
    pub(crate) storey: &'a Storey,
    pub(crate) intruder: Intruder<'a>,
    pub(crate) wall: &'a Wall,
    pub(crate) area: f64,
    pub(crate) centre: Point,
    /// How far it reaches into the wall.
    depth: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Intruder<'a> {
    Furniture(&'a Item),
    Swing(&'a Opening),
}

struct Finding {
    code: &'static str,
    object: usize,
    message: String,
}

impl Drawing {
    /// Warnings about the design that was drawn, such as a door that is too narrow. Each points at
    /// the source of the Primitive, and those of one kind from one place are folded into the first.
    pub fn findings(&self, goal: &GoalDesign) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for storey in &self.storeys {
            found.extend(storey.openings.iter().flat_map(|it| self.of_opening(storey, it)));
            found.extend(storey.rooms.iter().filter_map(|room| self.of_stairs(room)));
            found.extend(storey.strays.iter().map(|&object| Finding {
                code: "opening-off-wall",
                object,
                message: "this opening touches no wall, so it is drawn as furniture".to_owned(),
            }));
        }
        found.extend(self.wall_clashes().iter().filter_map(|clash| self.of_clash(clash)));

        let mut folded: Vec<(Diagnostic, usize)> = Vec::new();
        for warning in found.into_iter().filter_map(|finding| located(goal, finding)) {
            let is_alike =
                |known: &Diagnostic| (known.code, known.span) == (warning.code, warning.span);
            match folded.iter().position(|(known, _)| is_alike(known)) {
                Some(known) => folded[known].1 += 1,
                None if folded.len() < MOST_DIAGNOSTICS => folded.push((warning, 0)),
                None => {}
            }
        }
        let counted = |(mut warning, others): (Diagnostic, usize)| {
            if others > 0 {
                warning.message += &format!(" (and {others} more like it)");
            }
            warning
        };
        folded.into_iter().map(counted).collect()
    }

    fn of_opening(&self, storey: &Storey, opening: &Opening) -> Vec<Finding> {
        let mut found = Vec::new();
        let mut note = |code, fault: String| {
            let message = format!("{} {fault}", opening_text(storey, opening));
            found.push(Finding { code, object: opening.object, message });
        };
        let metres = self.metres_per_unit;
        if self.unit.is_some()
            && opening.kind != OpeningKind::Window
            && opening.width * metres < DOOR_METRES - PLAY_METRES
        {
            let [width, least] =
                [opening.width, DOOR_METRES / metres].map(|it| self.length_text(it));
            note("narrow-door", format!("is {width} wide, and a person needs {least}"));
        }
        let hanging = opening.width - length_in_walls(storey, opening);
        if hanging * metres > PLAY_METRES {
            note(
                "opening-off-wall",
                format!("reaches {} past the end of its wall", self.length_text(hanging)),
            );
        }
        let headroom = self.wall_types[storey.walls[opening.wall].kind].height;
        let top = opening.sill + opening.height;
        if (top - headroom) * metres > PLAY_METRES && !storey.walls[opening.wall].is_rail {
            let [top, headroom] = [top, headroom].map(|height| self.length_text(height));
            note("opening-too-high", format!("has its top at {top}, in a wall {headroom} high"));
        }
        found
    }

    fn of_stairs(&self, room: &Room) -> Option<Finding> {
        let going = room.stairwell().filter(|_| self.unit.is_some())?.going();
        let [depth, least] =
            [going, TREAD_METRES / self.metres_per_unit].map(|it| self.length_text(it));
        (going * self.metres_per_unit < TREAD_METRES - PLAY_METRES).then_some(Finding {
            code: "steep-stairs",
            object: room.object.unwrap_or(0),
            message: format!(
                "the stairs in {} have treads of {depth}, and a foot needs {least}",
                printable(&room.name)
            ),
        })
    }

    fn of_clash(&self, clash: &WallClash<'_>) -> Option<Finding> {
        match clash.intruder {
            Intruder::Swing(door) => Some(Finding {
                code: "blocked-swing",
                object: door.object,
                message: format!("{} swings through a wall", opening_text(clash.storey, door)),
            }),
            Intruder::Furniture(item) => {
                let is_deep =
                    clash.depth * self.metres_per_unit > HALF_PARTITION_METRES + PLAY_METRES;
                (is_deep && self.unit.is_some()).then(|| Finding {
                    code: "furniture-in-wall",
                    object: item.object,
                    message: format!(
                        "{} stands {} deep in a wall",
                        printable(&item.name),
                        self.length_text(clash.depth)
                    ),
                })
            }
        }
    }

    pub(crate) fn wall_clashes(&self) -> Vec<WallClash<'_>> {
        let mut clashes = Vec::new();
        for storey in &self.storeys {
            let furniture =
                storey.items.iter().filter(|item| !storey.strays.contains(&item.object));
            let furniture = furniture.map(|item| (Intruder::Furniture(item), item.footprint()));
            let doors = storey.openings.iter().filter(|door| door.swings());
            let swings = doors.map(|door| (Intruder::Swing(door), Polygon::inside(door.swing())));
            for (intruder, shape) in furniture.chain(swings) {
                let Some(bounds) = shape.bounds() else { continue };
                let near =
                    storey.walls.iter().filter(|wall| wall.rect.intersection(bounds).is_some());
                clashes.extend(near.filter_map(|wall| self.clash(storey, intruder, &shape, wall)));
            }
        }
        clashes
    }

    fn clash<'a>(
        &self,
        storey: &'a Storey,
        intruder: Intruder<'a>,
        shape: &Polygon,
        wall: &'a Wall,
    ) -> Option<WallClash<'a>> {
        let common = polygon::intersection(std::slice::from_ref(shape), &wall.footprint());
        let corners =
            common.iter().flat_map(Polygon::sides).map(|[corner, _]| wall.pose().local(corner));
        let extent = around(corners)?;
        let area = polygon::area(&common);
        let depth = extent.width().min(extent.height());
        let counts = match intruder {
            Intruder::Furniture(_) => depth * self.metres_per_unit > PLAY_METRES,
            // A leaf that is hinged on the map's line only stops short, at the face of the wall beside it.
            Intruder::Swing(door) => {
                let reach = around(
                    common.iter().flat_map(Polygon::sides).map(|it| door.pose.local(it[0])),
                )?;
                let is_beside = reach.x1.min(door.width - reach.x0)
                    <= self.wall_types[wall.kind].thickness / 2.0
                        + PLAY_METRES / self.metres_per_unit;
                area > BRUSHING * shape.area() && !is_beside
            }
        };
        counts.then(|| WallClash {
            storey,
            intruder,
            wall,
            area,
            centre: wall.pose().point(extent.centre()),
            depth,
        })
    }
}

/// How much of an opening's width has wall around it.
fn length_in_walls(storey: &Storey, opening: &Opening) -> f64 {
    let cuts = |wall: &&Wall| {
        wall.rect.intersection(opening.rect).is_some()
            && storey.openings_in(wall).any(|it| std::ptr::eq(it, opening))
    };
    let host = &storey.walls[opening.wall];
    let corners =
        storey.walls.iter().filter(cuts).chain([host]).flat_map(|wall| [wall.start, wall.end]);
    around(corners.map(|corner| opening.pose.local(corner)))
        .map_or(0.0, |it| it.x1.min(opening.width) - it.x0.max(0.0))
}

/// Such as `the door between hall and bath`.
fn opening_text(storey: &Storey, opening: &Opening) -> String {
    let kind = opening.kind.name();
    match storey.rooms_at(opening).map(|room| room.map(|room| printable(&storey.rooms[room].name)))
    {
        [Some(first), Some(second)] => format!("the {kind} between {second} and {first}"),
        [Some(room), None] | [None, Some(room)] => format!("the {kind} of {room}"),
        [None, None] => format!("this {kind}"),
    }
}

/// A warning at the innermost place in the main file that led to the Primitive.
fn located(goal: &GoalDesign, finding: Finding) -> Option<Diagnostic> {
    let primitive = goal.objects.get(finding.object)?;
    let holders = std::iter::successors(Some(primitive), |object| goal.objects.get(object.parent?));
    let own =
        holders.take(goal.objects.len()).map(|object| object.span).find(|span| span.file == 0);
    let warning = Diagnostic::warning(finding.code, own.unwrap_or(primitive.span), finding.message);
    Some(if warning.span == primitive.span {
        warning
    } else {
        warning.with_label(primitive.span, "this is the Primitive")
    })
}
