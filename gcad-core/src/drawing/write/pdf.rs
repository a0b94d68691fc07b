//! Sheets as the pages of a PDF, all in vectors.
//!
//! Lettering is drawn as outlines, so that it needs no font and any script is shaped as in the PNG.
//! Invisible text lies over it, to be searched and copied.

use pdf_writer::types::{LineJoinStyle, TextRenderingMode};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use resvg::tiny_skia::{PathSegment, Point, Transform};
use resvg::usvg::{Group, LineJoin, Node, Paint, Path};

use crate::drawing::Sheet;
use crate::drawing::sheet::text_width;

const POINTS_IN_A_MILLIMETRE: f64 = 72.0 / 25.4;
const FONT: Name<'_> = Name(b"F");
/// Fast, and within a tenth of the smallest.
const COMPRESSION: u8 = 3;

pub(crate) fn pdf(sheets: &[Sheet]) -> Result<Vec<u8>, String> {
    let [catalog, tree, font, info] = [1, 2, 3, 4].map(Ref::new);
    let page_of = |index: usize| Ref::new(5 + 2 * index as i32);
    let mut pdf = Pdf::new();
    // Viewers would otherwise shrink the page to the printer's margins, and the scale with it.
    pdf.catalog(catalog)
        .pages(tree)
        .viewer_preferences()
        .pair(Name(b"PrintScaling"), Name(b"None"));
    pdf.pages(tree).kids((0..sheets.len()).map(page_of)).count(sheets.len() as i32);
    pdf.type1_font(font)
        .base_font(Name(b"Helvetica"))
        .encoding_predefined(Name(b"WinAnsiEncoding"));
    pdf.document_info(info)
        .title(TextStr(sheets.first().map_or("", |sheet| &sheet.title)))
        .producer(TextStr("G-CAD"));
    for (index, sheet) in sheets.iter().enumerate() {
        let size = match sheet.paper {
            Some((width, height)) => {
                (width * POINTS_IN_A_MILLIMETRE, height * POINTS_IN_A_MILLIMETRE)
            }
            None => super::svg::size(sheet),
        };
        let stream = Ref::new(page_of(index).get() + 1);
        let mut page = pdf.page(page_of(index));
        page.parent(tree)
            .media_box(Rect::new(0.0, 0.0, size.0 as f32, size.1 as f32))
            .contents(stream);
        page.resources().fonts().pair(FONT, font);
        page.finish();
        let packed =
            miniz_oxide::deflate::compress_to_vec_zlib(&content(sheet, size)?, COMPRESSION);
        pdf.stream(stream, &packed).filter(Filter::FlateDecode);
    }
    Ok(pdf.finish())
}

fn content(sheet: &Sheet, (width, height): (f64, f64)) -> Result<Vec<u8>, String> {
    let tree = super::fonts::parse(&super::svg(sheet))?;
    let scale = width as f32 / tree.size().width();
    let mut content = Content::new();
    paint(
        &mut content,
        tree.root(),
        Transform::from_row(scale, 0.0, 0.0, -scale, 0.0, height as f32),
    );
    hide_text(&mut content, sheet, width / sheet.bounds.width());
    Ok(content.finish().to_vec())
}

fn paint(content: &mut Content, group: &Group, outer: Transform) {
    let transform = outer.pre_concat(group.transform());
    for node in group.children() {
        match node {
            Node::Group(inner) => paint(content, inner, transform),
            Node::Text(text) => paint(content, text.flattened(), transform),
            Node::Path(path) => paint_path(content, path, transform),
            Node::Image(_) => {}
        }
    }
}

fn paint_path(content: &mut Content, path: &Path, transform: Transform) {
    let channels = |paint: &Paint| match paint {
        Paint::Color(colour) => {
            [colour.red, colour.green, colour.blue].map(|value| rounded(f32::from(value) / 255.0))
        }
        Paint::LinearGradient(_) | Paint::RadialGradient(_) | Paint::Pattern(_) => [0.0; 3],
    };
    if let Some(fill) = path.fill() {
        let [red, green, blue] = channels(fill.paint());
        content.set_fill_rgb(red, green, blue);
    }
    if let Some(stroke) = path.stroke() {
        let [red, green, blue] = channels(stroke.paint());
        let scale = transform.get_scale().0;
        let is_round = stroke.linejoin() == LineJoin::Round;
        content
            .set_stroke_rgb(red, green, blue)
            .set_line_width(rounded(stroke.width().get() * scale))
            .set_line_join(if is_round {
                LineJoinStyle::RoundJoin
            } else {
                LineJoinStyle::MiterJoin
            })
            .set_dash_pattern(
                stroke.dasharray().unwrap_or_default().iter().map(|dash| dash * scale),
                0.0,
            );
    }
    trace(content, path, transform);
    let is_even_odd = path.fill().map(|fill| fill.rule() == resvg::usvg::FillRule::EvenOdd);
    match (is_even_odd, path.stroke().is_some()) {
        (Some(true), true) => content.fill_even_odd_and_stroke(),
        (Some(true), false) => content.fill_even_odd(),
        (Some(false), true) => content.fill_nonzero_and_stroke(),
        (Some(false), false) => content.fill_nonzero(),
        (None, true) => content.stroke(),
        (None, false) => content.end_path(),
    };
}

fn trace(content: &mut Content, path: &Path, transform: Transform) {
    let placed = |mut point: Point| {
        transform.map_point(&mut point);
        Point::from_xy(rounded(point.x), rounded(point.y))
    };
    let mut last = Point::zero();
    for segment in path.data().segments() {
        let [first, second, end] = match segment {
            PathSegment::Close => {
                content.close_path();
                continue;
            }
            PathSegment::MoveTo(to) | PathSegment::LineTo(to) => {
                let Point { x, y } = placed(to);
                if matches!(segment, PathSegment::MoveTo(_)) {
                    content.move_to(x, y)
                } else {
                    content.line_to(x, y)
                };
                last = to;
                continue;
            }
            // The cubic that is the same curve has its controls two thirds of the way to the quadratic's.
            PathSegment::QuadTo(control, to) => {
                let towards = |end: Point| {
                    Point::from_xy((end.x + 2.0 * control.x) / 3.0, (end.y + 2.0 * control.y) / 3.0)
                };
                [towards(last), towards(to), to]
            }
            PathSegment::CubicTo(first, second, to) => [first, second, to],
        };
        last = end;
        let [first, second, end] = [first, second, end].map(placed);
        content.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
    }
}

/// `scale` is the points of the page in one unit of the drawing.
fn hide_text(content: &mut Content, sheet: &Sheet, scale: f64) {
    content.begin_text().set_text_rendering_mode(TextRenderingMode::Invisible).set_font(FONT, 1.0);
    for text in sheet.texts() {
        let size = text.size * sheet.point * scale;
        let (cos, sin) = if text.is_turned { (0.0, size) } else { (size, 0.0) };
        let back = if text.is_centred { text_width(&text.text) * 0.42 } else { 0.0 };
        let x = (text.at.0 - sheet.bounds.x0) * scale - back * cos;
        let y = (text.at.1 - sheet.bounds.y0) * scale - back * sin;
        content.set_text_matrix([cos, sin, -sin, cos, x, y].map(|value| rounded(value as f32)));
        let latin: Vec<u8> =
            text.text.chars().map(|letter| u8::try_from(letter).unwrap_or(b'?')).collect();
        let is_latin = text.text.chars().all(|letter| u8::try_from(letter).is_ok());
        if !is_latin {
            content
                .begin_marked_content_with_properties(Name(b"Span"))
                .properties()
                .actual_text(TextStr(&text.text));
        }
        content.show(Str(&latin));
        if !is_latin {
            content.end_marked_content();
        }
    }
    content.end_text();
}

fn rounded(value: f32) -> f32 {
    (value * 100.0).round() / 100.0
}
