//! Sheets on a named paper at a true scale, and the booklet of a run's options.
//!
//! Pairs of paper and scale are tried in order, and the first on which the plan, its dimensions and
//! its title block fit is taken. Lettering has a fixed size on paper, so the sheet is laid out anew
//! for each pair. With neither given, the largest scale comes first, on A3 or Tabloid, and the next
//! two sizes of paper are allowed from about 1:100 on.

use super::{Sheet, label};
use crate::drawing::{Drawing, LengthUnit, RoomKind, TradeOff};
use crate::space::Rect;

/// The size on paper of one point of a sheet, in millimetres. A room's name is then 3 mm high.
const POINT_MILLIMETRES: f64 = 0.21;
/// What is left bare along each edge of the paper, in points of the sheet: 10 mm.
const MARGIN: f64 = 48.0;
/// Between two storeys, for the dimensions of both.
const STOREY_GAP: f64 = 170.0;
/// The scales of ISO 5455 that plans are drawn at, and the architects' scales in feet and inches.
const METRIC_SCALES: [f64; 10] = [20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 2e3, 5e3, 1e4, 1e5];
const IMPERIAL_SCALES: [f64; 10] =
    [24.0, 48.0, 96.0, 192.0, 384.0, 768.0, 1.2e3, 2.4e3, 1.2e4, 1.2e5];
/// At a smaller scale than this the names of rooms no longer fit, so a larger paper is tried first.
const LEGIBLE_SCALE: f64 = 100.0;

/// A size of paper. It is used either way up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paper {
    name: &'static str,
    /// Its longer and its shorter side, in millimetres.
    sides: (f64, f64),
}

impl Paper {
    /// The A series from the smallest up, then the American sizes.
    pub const ALL: &[Paper] = &[
        Paper { name: "A4", sides: (297.0, 210.0) },
        Paper { name: "A3", sides: (420.0, 297.0) },
        Paper { name: "A2", sides: (594.0, 420.0) },
        Paper { name: "A1", sides: (841.0, 594.0) },
        Paper { name: "A0", sides: (1189.0, 841.0) },
        Paper { name: "Letter", sides: (279.4, 215.9) },
        Paper { name: "Tabloid", sides: (431.8, 279.4) },
        Paper { name: "Arch-C", sides: (609.6, 457.2) },
        Paper { name: "Arch-D", sides: (914.4, 609.6) },
        Paper { name: "Arch-E", sides: (1219.2, 914.4) },
    ];

    /// Such as `A3`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The paper of this name, in either case.
    pub fn named(name: &str) -> Option<Paper> {
        Self::ALL.iter().copied().find(|paper| paper.name.eq_ignore_ascii_case(name))
    }
}

/// How a plan is to be printed. What is not given is chosen to fit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Printing {
    /// The 50 of 1:50.
    pub(crate) scale: Option<f64>,
    pub(crate) paper: Option<Paper>,
    pub(crate) clearances: bool,
    pub(crate) schedule: bool,
}

impl Printing {
    /// The papers and scales to try, the best first.
    fn choices(self, drawing: &Drawing) -> Vec<(Paper, f64)> {
        let is_imperial = drawing.unit.is_some_and(|unit| unit.display() == LengthUnit::Foot);
        let (scales, series) = if is_imperial {
            (IMPERIAL_SCALES, &Paper::ALL[5..])
        } else {
            (METRIC_SCALES, &Paper::ALL[..5])
        };
        match (self.paper, self.scale) {
            (Some(paper), Some(scale)) => vec![(paper, scale)],
            (Some(paper), None) => scales.map(|scale| (paper, scale)).into(),
            (None, Some(scale)) => series.iter().map(|&paper| (paper, scale)).collect(),
            (None, None) => {
                let papers = |scale: f64| {
                    // The margin lets 1:96 count as 1:100.
                    if scale < LEGIBLE_SCALE * 0.9 { &series[1..2] } else { &series[1..4] }
                };
                scales
                    .into_iter()
                    .flat_map(|scale| papers(scale).iter().map(move |&paper| (paper, scale)))
                    .collect()
            }
        }
    }

    /// The plan on the first paper and at the first scale that it fits, and which those are.
    pub(crate) fn sheet(
        self,
        drawing: &Drawing,
        caption: &str,
    ) -> Result<(Sheet, Printing), String> {
        let first_fit = |printing: Printing| {
            printing.choices(drawing).into_iter().find_map(|(paper, scale)| {
                let sheet = self.fitted(drawing, caption, paper, scale)?;
                Some((sheet, Printing { scale: Some(scale), paper: Some(paper), ..self }))
            })
        };
        first_fit(self).ok_or_else(|| {
            let on = self.paper.map_or("any paper", Paper::name);
            let at = self.scale.map(|scale| format!(" at 1:{scale}")).unwrap_or_default();
            let other = first_fit(Printing { scale: None, ..self })
                .and_then(|(_, fit)| fit.scale.zip(fit.paper));
            let advice =
                other.map(|(scale, paper)| format!("; it fits on {} at 1:{scale}", paper.name));
            format!("the plan does not fit on {on}{at}{}", advice.unwrap_or_default())
        })
    }

    fn fitted(self, drawing: &Drawing, caption: &str, paper: Paper, scale: f64) -> Option<Sheet> {
        let point = POINT_MILLIMETRES / 1000.0 * scale / drawing.metres_per_unit;
        let mut drawing = drawing.clone();
        drawing.set_side_by_side(STOREY_GAP * point);
        let plan = drawing.bounds()?;
        let (long, short) = paper.sides;
        let room = |(width, height): (f64, f64)| {
            [width, height].map(|side| (side / POINT_MILLIMETRES - 2.0 * MARGIN) * point)
        };
        let mut ways = vec![(long, short), (short, long)];
        ways.retain(|&way| plan.width() < room(way)[0] && plan.height() < room(way)[1]);
        ways.first()?;
        let mut sheet = Sheet::of_plan(&drawing, point, self.clearances);
        if self.schedule {
            sheet.schedule(&drawing);
        }
        let note = format!("1:{scale} on {}", paper.name);
        let caption = if caption.is_empty() { note } else { format!("{note}. {caption}") };
        let drawn = sheet.bounds;
        let (way, page, footer) = ways.into_iter().find_map(|way| {
            let [width, height] = room(way);
            // The title block is as wide as the page, and so its height depends on that.
            let mut trial = Sheet::blank(&drawing, point, Rect::between((0.0, 0.0), (width, 0.0)));
            trial.footer(&drawing, &caption);
            let footer = trial.bounds.height();
            let (x, y) = drawn.centre();
            let page = Rect::between(
                (x - width / 2.0, y - (height + footer) / 2.0),
                (x + width / 2.0, y + (height - footer) / 2.0),
            );
            let fits = drawn.width().max(trial.bounds.width()) <= width
                && drawn.height() + footer <= height;
            fits.then_some((way, page, footer))
        })?;
        sheet.bounds = Rect { y0: page.y0 + footer, ..page };
        sheet.footer(&drawing, &caption);
        let mut sheet = sheet.finished();
        sheet.bounds = crate::drawing::grown(page, MARGIN * point);
        sheet.paper = Some(way);
        Some(sheet)
    }
}

/// A page that compares the options, and then a page for each with its room schedule.
pub(crate) fn booklet(
    options: Vec<(String, Drawing)>,
    printing: Printing,
    trade_off: Option<&TradeOff>,
) -> Result<Vec<Sheet>, String> {
    let asked = Printing { schedule: true, ..printing };
    let mut pages = Vec::new();
    let mut usual = None;
    for (caption, drawing) in &options {
        // All are at the scale of the first, unless one does not fit at that.
        let caption = format!("Option {caption}");
        let (page, chosen) = usual
            .unwrap_or(asked)
            .sheet(drawing, &caption)
            .or_else(|_| asked.sheet(drawing, &caption))?;
        usual.get_or_insert(chosen);
        pages.push(page);
    }
    let captioned = options
        .into_iter()
        .map(|(caption, drawing)| (format!("{}\n{}", label(&caption), summary(&drawing)), drawing));
    let (Some(mut overview), Some(paper)) =
        (Sheet::contact(captioned), usual.and_then(|it| it.paper))
    else {
        return Err("there are no designs to draw".to_owned());
    };
    trade_off.into_iter().for_each(|trade_off| overview.chart(trade_off));
    let drawn = overview.bounds;
    let (long, short) = paper.sides;
    let (width, height) =
        if drawn.width() >= drawn.height() { (long, short) } else { (short, long) };
    let stretch = (drawn.width() / width).max(drawn.height() / height);
    let left = drawn.centre().0 - width * stretch / 2.0;
    overview.bounds =
        Rect::between((left, drawn.y1), (left + width * stretch, drawn.y1 - height * stretch));
    overview.paper = Some((width, height));
    pages.insert(0, overview);
    Ok(pages)
}

/// Such as `72.40 m², 9% corridor`.
fn summary(drawing: &Drawing) -> String {
    let totals = drawing.region_totals();
    let area = |is_counted: fn(RoomKind) -> bool| -> f64 {
        drawing
            .regions
            .iter()
            .zip(&totals)
            .filter(|it| is_counted(it.0.kind))
            .map(|(_, total)| total.1)
            .sum()
    };
    let indoors = area(|kind| kind != RoomKind::Outdoor);
    let corridor = area(|kind| kind == RoomKind::Corridor);
    let share = if corridor > 0.0 {
        format!(", {:.0}% corridor", 100.0 * corridor / indoors)
    } else {
        String::new()
    };
    format!("{}{share}", drawing.figure(indoors, 2))
}
