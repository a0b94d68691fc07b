//! The shapes of a bubble diagram.

use super::diagram::{Bubble, Bubbles, Link, Standing};
use super::grid::{Edge, Piece, place};
use crate::graph::figure::{
    Area, Figure, Group, Ink, Outline, Point, Shape, Stroke, Weight, clipped, columns,
};
use crate::plan::SpaceKind;
use crate::text::printable;

/// The columns of a name in a bubble.
const LONGEST_NAME: i32 = 22;
/// Bubbles may cover this part of a panel. The rest is for the lines.
const FULLEST: f64 = 0.24;
const FULLEST_ON_A_PAGE: f64 = 0.18;
/// Floors stand side by side if each gets so many columns, with this gap between them.
const NARROWEST_PANEL: i32 = 24;
const PANEL_GAP: i32 = 5;
/// On a page, a panel is at least this large, and has this many columns for each row.
const LEAST_PAGE_PANEL: i32 = 60;
const COLUMNS_FOR_A_ROW: f64 = 3.4;
const FLOORS_ACROSS_A_PAGE: usize = 2;

/// How much a bubble tells, by its rows.
#[derive(Clone, Copy, PartialEq)]
enum Size {
    Detailed = 4,
    Boxed = 3,
    Bare = 1,
}

impl Bubble {
    fn heading(&self) -> String {
        let words = self.marks.iter().cloned().chain([clipped(&self.name, LONGEST_NAME)]);
        words.collect::<Vec<_>>().join(" ")
    }

    fn rows(&self, size: Size) -> Vec<String> {
        let details = self.details.join(" · ");
        let details = (size == Size::Detailed && !details.is_empty()).then_some(details);
        [self.heading()].into_iter().chain(details).collect()
    }

    fn piece(&self, size: Size) -> Piece {
        let rows = self.rows(size);
        let text = rows.iter().map(|row| columns(row)).max().unwrap_or(0);
        match size {
            Size::Bare => Piece { at: self.at, width: text + 2, height: 1 },
            Size::Boxed | Size::Detailed => {
                Piece { at: self.at, width: text + 4, height: rows.len() as i32 + 2 }
            }
        }
    }

    fn group(&self, area: Area, size: Size) -> Group {
        let outline = match self.kind {
            SpaceKind::Room => Outline::Room,
            SpaceKind::Corridor | SpaceKind::Stairs => Outline::Passage,
        };
        let is_broken = !self.marks.is_empty();
        let ink = if is_broken { Ink::Broken } else { Ink::Faint };
        let mut shapes = vec![Shape::Box { area, outline, ink, stem: 0 }];
        let looks = [
            (if is_broken { Ink::Broken } else { Ink::Plain }, Weight::Bold),
            (Ink::Faint, Weight::Regular),
        ];
        let rows = self.rows(size).into_iter().zip(area.y + i32::from(size != Size::Bare)..);
        for ((row, y), (ink, weight)) in rows.zip(looks) {
            shapes.push(Shape::text(
                area.x + (area.width - columns(&row)) / 2,
                y,
                &row,
                ink,
                weight,
            ));
        }
        Group { area, place: Some(self.span), shapes, ..Group::default() }
    }
}

impl Bubbles {
    /// The diagram alone, in a pane of this size. It runs on below that if it needs more room.
    pub fn figure(&self, width: i32, height: i32) -> Figure {
        let across = ((width + PANEL_GAP) / (NARROWEST_PANEL + PANEL_GAP)).max(1) as usize;
        let across = across.min(self.floors.len().max(1)) as i32;
        let width = ((width + PANEL_GAP) / across - PANEL_GAP).max(1);
        let room = FULLEST * f64::from(width) * f64::from(height);
        let size = [Size::Detailed, Size::Boxed].into_iter().find(|&it| self.cover(it) <= room);
        let size = size.unwrap_or(Size::Bare);
        // Bare names may stand twice as close before the diagram has to be scrolled.
        let fits = self.cover(size) <= 2.0 * room;
        let height =
            if fits { height } else { (self.cover(size) / (FULLEST * f64::from(width))) as i32 };
        self.painted(Area { x: 0, y: 0, width, height }, across, size)
    }

    /// The diagram in the room that it needs, with its caption, its breaches and a legend.
    pub fn page(&self) -> Figure {
        let room = self.cover(Size::Detailed) / FULLEST_ON_A_PAGE;
        let width = ((room * COLUMNS_FOR_A_ROW).sqrt() as i32).max(LEAST_PAGE_PANEL);
        let panel = Area { x: 0, y: 2, width, height: (room / f64::from(width)).ceil() as i32 + 2 };
        let across = self.floors.len().clamp(1, FLOORS_ACROSS_A_PAGE) as i32;
        let mut figure = self.painted(panel, across, Size::Detailed);
        let extent = figure.extent();
        let heading = format!("{} · {}", self.name, self.caption);
        let heading = line_of_text(0, &heading, Ink::Plain, Weight::Bold);
        figure.groups.push(Group { place: Some(self.span), ..heading });
        let mut y = extent.bottom() + 2;
        for breach in &self.breaches {
            let text = format!("{} {}", breach.mark, breach.text);
            for row in broken_into_rows(&text, extent.width.max(LEAST_PAGE_PANEL)) {
                let row = line_of_text(y, &row, Ink::Broken, Weight::Regular);
                figure.groups.push(Group { place: breach.span, ..row });
                y += 1;
            }
        }
        figure.groups.extend(self.legend(y + i32::from(!self.breaches.is_empty())));
        figure
    }

    /// The grid cells that the bubbles of the fullest floor cover.
    fn cover(&self, size: Size) -> f64 {
        let of_floor = |floor: &[Bubble]| {
            floor.iter().map(|it| it.piece(size)).map(|it| it.width * it.height).sum::<i32>()
        };
        self.bubbles.chunk_by(|a, b| a.floor == b.floor).map(of_floor).max().unwrap_or(0).into()
    }

    /// `first` is the panel of the lowest floor. The others follow it, so many to a row.
    fn painted(&self, first: Area, across: i32, size: Size) -> Figure {
        let mut groups = Vec::new();
        let mut areas: Vec<Area> = Vec::new();
        let mut top = first.y;
        for (floor, number) in self.bubbles.chunk_by(|a, b| a.floor == b.floor).zip(0..) {
            if number % across == 0 {
                top = areas.iter().map(|area| area.bottom() + 2).max().unwrap_or(top);
            }
            let mut panel =
                Area { x: number % across * (first.width + PANEL_GAP), y: top, ..first };
            if self.floors.len() > 1 {
                let name = clipped(&self.floors[floor[0].floor], panel.width);
                let name = line_of_text(0, &name, Ink::Plain, Weight::Bold);
                groups.push(Group { origin: Point { x: panel.x, y: top }, ..name });
                panel = Area { y: top + 1, height: panel.height - 1, ..panel };
            }
            groups.extend((panel.x > 0).then(|| divider(panel)));
            let pieces: Vec<Piece> = floor.iter().map(|bubble| bubble.piece(size)).collect();
            let edges = self.edges(areas.len()..areas.len() + floor.len());
            areas.extend(place(&pieces, &edges, panel));
        }
        // What is broken lies over the other lines, and every label over all of them.
        let mut links: Vec<&Link> = self.links.iter().collect();
        links.sort_by_key(|link| link.standing);
        groups.extend(links.iter().map(|link| link.line(&areas)));
        groups.extend(self.bubbles.iter().zip(&areas).map(|(bubble, &it)| bubble.group(it, size)));
        let mut taken = areas.clone();
        for label in links.iter().rev().filter_map(|link| link.label(&areas, &mut taken)) {
            groups.push(label);
        }
        Figure { title: format!("Bubble diagram of {}", printable(&self.name)), groups }
    }

    /// The links among some bubbles, which they count from the first.
    fn edges(&self, bubbles: std::ops::Range<usize>) -> Vec<Edge> {
        let own = self.links.iter().filter(|it| it.bubbles.iter().all(|end| bubbles.contains(end)));
        let edge = |link: &Link| Edge {
            ends: link.bubbles.map(|end| end - bubbles.start),
            label: columns(&link.label),
        };
        own.map(edge).collect()
    }

    /// A row for each kind of line that the diagram has, but for those that carry a label.
    fn legend(&self, top: i32) -> Vec<Group> {
        let kinds = [
            (Standing::Met, Stroke::Solid, "asked for, and met"),
            (Standing::Met, Stroke::Dashed, "a wish or an alternative that is met"),
            (Standing::Asked, Stroke::Solid, "asked for"),
            (Standing::Asked, Stroke::Dashed, "a wish, or one of several alternatives"),
            (Standing::Unasked, Stroke::Solid, "in the plan, though no rule asks for it"),
        ];
        let used = kinds.into_iter().filter(|&(standing, stroke, _)| {
            self.links.iter().any(|link| (link.standing, link.stroke) == (standing, stroke))
        });
        let row = |((standing, stroke, meaning), y): ((Standing, Stroke, &str), i32)| {
            let mut row =
                line_of_text(y, &format!("{:7}{meaning}", ""), Ink::Faint, Weight::Regular);
            let ends = [0, 5].map(|x| Point { x, y });
            row.shapes.push(Shape::Link { ends, stroke, ink: standing.ink() });
            row
        };
        used.zip(top..).map(row).collect()
    }
}

impl Link {
    fn ends(&self, areas: &[Area]) -> [Point; 2] {
        self.bubbles.map(|bubble| areas[bubble].centre())
    }

    fn line(&self, areas: &[Area]) -> Group {
        let ink = self.standing.ink();
        let shapes = vec![Shape::Link { ends: self.ends(areas), stroke: self.stroke, ink }];
        let [first, second] = self.bubbles.map(|bubble| areas[bubble]);
        Group { area: first.union(second), shapes, ..Group::default() }
    }

    /// On its line, as near to the middle as is free. Only the mark of a breach shows where nothing is.
    fn label(&self, areas: &[Area], taken: &mut Vec<Area>) -> Option<Group> {
        let width = Some(columns(&self.label)).filter(|&width| width > 0)? + 2;
        let [from, to] = self.ends(areas);
        let at_share = |sixteenths: i32| {
            let along =
                |start: i32, end: i32| start + ((end - start) * sixteenths + 8).div_euclid(16);
            Area {
                x: (along(from.x, to.x) - width / 2).max(0),
                y: along(from.y, to.y),
                width,
                height: 1,
            }
        };
        let mut places = [8, 7, 9, 6, 10, 5, 11, 4, 12].map(at_share).into_iter();
        let free = places.find(|&area| taken.iter().all(|other| !other.overlaps(area)));
        let area = free.or((self.standing == Standing::Broken).then(|| at_share(8)))?;
        taken.push(area);
        let ink = self.standing.ink();
        let weight = if self.standing == Standing::Broken { Weight::Bold } else { Weight::Regular };
        let text = Shape::text(area.x + 1, area.y, &self.label, ink, weight);
        let shapes = vec![Shape::Label { area, ink }, text];
        Some(Group { area, place: self.span, shapes, ..Group::default() })
    }
}

/// A rule in the gap to the left of a floor's panel.
fn divider(panel: Area) -> Group {
    let area = Area { x: panel.x - PANEL_GAP / 2, width: 1, ..panel };
    let points = [area.y, area.bottom() + 1].map(|y| Point { x: area.x, y }).to_vec();
    Group {
        area,
        shapes: vec![Shape::Wire { points, ink: Ink::Faint, port: None }],
        ..Group::default()
    }
}

fn line_of_text(y: i32, text: &str, ink: Ink, weight: Weight) -> Group {
    let area = Area { x: 0, y, width: columns(text), height: 1 };
    Group { area, shapes: vec![Shape::text(0, y, text, ink, weight)], ..Group::default() }
}

/// A sentence in rows of about `width` columns, the later ones indented.
fn broken_into_rows(text: &str, width: i32) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match rows.last_mut() {
            Some(row) if columns(row) + 1 + columns(word) <= width => *row += &format!(" {word}"),
            Some(_) => rows.push(format!("   {}", clipped(word, width))),
            None => rows.push(word.to_owned()),
        }
    }
    rows
}
