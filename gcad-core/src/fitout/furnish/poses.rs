//! Where on a rail a piece fits. Each thing in its way forbids one stretch of the rail.

use super::arrangement::Arrangement;
use super::placed::Placed;
use super::rails::{MOST_STEPS, Rail, STEP};
use super::setting::Setting;
use crate::fitout::catalogue::{Block, Model, Stands};
use crate::fitout::geometry::{Frame, OrientedRect, Span, TOUCH, without};
use crate::space::Rect;
use crate::space::polygon::{Point, Segment};

/// Places that are nearer to each other count as one.
const ALIKE: f64 = 0.02;
/// A window may be this much lower than what stands before it.
pub(super) const OVER_THE_SILL: f64 = 0.1;

/// A piece that overlaps no wall and no other piece. Doors may be in its way.
pub(super) struct Pose<'a> {
    pub(super) placed: Placed<'a>,
    pub(super) rail: Rail,
    /// How far it is from the middle of the free stretch that it stands in.
    pub(super) off_centre: f64,
}

/// A convex thing in the frame of a rail.
struct Shape {
    corners: [Point; 4],
    low: f64,
    high: f64,
}

impl Shape {
    fn of(frame: &Frame, corners: [Point; 4]) -> Shape {
        let corners = corners.map(|corner| frame.local(corner));
        let [a, b, c, d] = corners.map(|(_, y)| y);
        Shape { corners, low: a.min(b).min(c).min(d), high: a.max(b).max(c).max(d) }
    }

    /// The shifts along the rail at which a rectangle overlaps it.
    fn forbids(&self, rect: &Rect) -> Option<Span> {
        let band = Span::new(rect.y0 + TOUCH / 2.0, rect.y1 - TOUCH / 2.0);
        if self.high <= band.from || self.low >= band.to {
            return None;
        }
        let side =
            |it: usize| Frame::PLAIN.shadow([self.corners[it], self.corners[(it + 1) % 4]], band);
        let Span { from, to } =
            (0..4).filter_map(side).reduce(|a, b| Span::new(a.from.min(b.from), a.to.max(b.to)))?;
        Some(Span::new(from - rect.x1 + TOUCH / 4.0, to - rect.x0 - TOUCH / 4.0))
    }
}

/// What is in the way along one rail.
pub(super) struct Obstacles {
    /// Of a block: the room's own sides, and other pieces with their free floor.
    of_blocks: Vec<Shape>,
    /// Of free floor, which may reach through an open side: walls and other pieces.
    of_access: Vec<Shape>,
    windows: Vec<(Shape, f64)>,
    doors: Vec<Shape>,
}

impl Obstacles {
    pub(super) fn along(frame: &Frame, setting: &Setting, state: &Arrangement) -> Obstacles {
        let line = |[a, b]: Segment| Shape::of(frame, [a, b, b, a]);
        let oriented = |oriented: &OrientedRect| Shape::of(frame, oriented.corners());
        let pieces = || setting.beyond.iter().chain(&state.pieces);
        let blocks = || pieces().flat_map(|piece| &piece.blocks).map(oriented);
        let zones = pieces().flat_map(|piece| &piece.access).map(oriented);
        Obstacles {
            of_blocks: setting.floor.sides().map(line).chain(blocks()).chain(zones).collect(),
            of_access: setting.barriers.iter().copied().map(line).chain(blocks()).collect(),
            windows: setting.windows.iter().map(|it| (oriented(&it.before), it.sill)).collect(),
            doors: state.sites(setting).map(|site| oriented(&setting.kept_free_by(site))).collect(),
        }
    }

    /// The stretches in which blocks and their free floor can start.
    pub(super) fn free(&self, span: Span, blocks: &[Block], access: &[Rect]) -> Vec<Span> {
        let of_blocks =
            blocks.iter().flat_map(|Block { rect, .. }| forbidden(&self.of_blocks, rect));
        let of_access = access.iter().flat_map(|rect| forbidden(&self.of_access, rect));
        without(span, of_blocks.chain(of_access))
    }

    /// The parts of a free stretch that are clear of the windows: between the doors, then whole.
    fn stretches_of(&self, whole: Span, blocks: &[Block], may_darken: bool) -> Vec<Span> {
        let mut stretches = without(whole, self.at_windows(blocks));
        stretches.extend(may_darken.then_some(whole));
        let between_doors = stretches.iter().flat_map(|&free| without(free, self.at_doors(blocks)));
        between_doors.chain(stretches.iter().copied()).collect()
    }

    /// Where blocks would be before a door.
    pub(super) fn at_doors(&self, blocks: &[Block]) -> impl Iterator<Item = Span> {
        blocks.iter().flat_map(|Block { rect, .. }| forbidden(&self.doors, rect))
    }

    /// Where blocks would darken a window.
    pub(super) fn at_windows(&self, blocks: &[Block]) -> impl Iterator<Item = Span> {
        blocks.iter().flat_map(|Block { rect, height }| {
            let darkened =
                self.windows.iter().filter(move |(_, sill)| *height > sill + OVER_THE_SILL);
            darkened.filter_map(|(window, _)| window.forbids(rect))
        })
    }
}

fn forbidden(shapes: &[Shape], rect: &Rect) -> impl Iterator<Item = Span> {
    shapes.iter().filter_map(|shape| shape.forbids(rect))
}

/// The places of a model on a rail: at the ends and in the middle of each free stretch, with the
/// doors where they are and without them.
pub(super) fn poses<'a>(
    setting: &Setting,
    state: &Arrangement,
    rail: Rail,
    model: &'a Model,
    may_darken: bool,
) -> Vec<Pose<'a>> {
    let obstacles = Obstacles::along(&rail.frame, setting, state);
    let span = Span::new(rail.span.from - model.width / 2.0, rail.span.to - model.width / 2.0);
    let mut poses = Vec::new();
    for is_mirrored in [false, true].into_iter().take(if model.is_symmetric { 1 } else { 2 }) {
        let mirrored = |it: Rect| Rect { x0: model.width - it.x1, x1: model.width - it.x0, ..it };
        let turned = |it: Rect| if is_mirrored { mirrored(it) } else { it };
        let blocks: Vec<_> =
            model.blocks.iter().map(|&it| Block { rect: turned(it.rect), ..it }).collect();
        let access: Vec<_> = model.lapped_access.iter().copied().map(turned).collect();
        let mut add = |start: f64, width: f64, off_centre: f64| {
            let frame = rail.frame.moved(start, 0.0);
            let frame = if is_mirrored { frame.moved(width, 0.0).mirrored() } else { frame };
            poses.push(Pose { placed: Placed::new(model, frame, width), rail, off_centre });
        };
        for whole in obstacles.free(span, &blocks, &access) {
            // A stretch that crosses no side of the room may still lie wholly outside it.
            let (x, y) = blocks[0].rect.centre();
            if !setting.floor.contains(rail.frame.point(whole.middle() + x, y)) {
                continue;
            }
            let slack = whole.length();
            // A piece that can stretch fills a niche from wall to wall.
            let is_niche =
                span.from < whole.from && whole.to < span.to && slack <= model.preferences.stretch;
            let mut starts: Vec<f64> = Vec::new();
            for free in obstacles.stretches_of(whole, &blocks, may_darken) {
                if is_niche && free == whole && blocks.len() == 1 {
                    add(whole.from, model.width + slack, 0.0);
                    break;
                }
                for start in places(free, span, model) {
                    if starts.iter().all(|known| (known - start).abs() > ALIKE) {
                        starts.push(start);
                        add(start, model.width, (start - free.middle()).abs());
                    }
                }
            }
        }
    }
    poses
}

fn places(free: Span, rail: Span, model: &Model) -> impl Iterator<Item = f64> {
    let slack = free.length();
    let steps = match model.preferences.stands {
        Stands::Corner => 1.0,
        Stands::Wall | Stands::Middle | Stands::Free => {
            // An even number, so that one place is in the middle.
            2.0 * (slack / STEP / 3.0).ceil().clamp(1.0, MOST_STEPS / 2.0)
        }
    };
    let centred = rail.middle().max(free.from).min(free.to);
    let spread = (0..=steps as u32).map(move |step| free.from + slack * f64::from(step) / steps);
    spread.chain([centred])
}
