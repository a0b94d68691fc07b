//! SVG as PNG.

use resvg::tiny_skia::{Pixmap, Transform};

use crate::drawing::Sheet;
use crate::limits;

/// Pixels to a user unit, unless a width is asked for.
const DENSITY: f32 = 1.5;

/// Our own SVG as PNG, so many pixels wide.
pub(crate) fn png(svg: &str, width: Option<u32>) -> Result<Vec<u8>, String> {
    raster(svg, width, None)
}

pub(crate) fn sheet_png(sheet: &Sheet, width: Option<u32>) -> Result<Vec<u8>, String> {
    raster(&super::svg(sheet), width, Some(super::svg::size(sheet).0 as f32))
}

/// `units` is the width in user units, if those are not pixels.
fn raster(svg: &str, width: Option<u32>, units: Option<f32>) -> Result<Vec<u8>, String> {
    let tree = super::fonts::parse(svg)?;
    let size = tree.size();
    let most = (limits::PIXELS / (size.width() * size.height())).sqrt();
    let usual = DENSITY * units.map_or(1.0, |units| units / size.width());
    let scale = width.map_or(usual.min(most), |width| width as f32 / size.width());
    if scale > most {
        return Err(format!(
            "this picture can be at most {} pixels wide",
            (most * size.width()).floor()
        ));
    }
    let pixels = |side: f32| ((side * scale).round() as u32).max(1);
    let mut pixmap = Pixmap::new(pixels(size.width()), pixels(size.height()))
        .ok_or("the picture is too large")?;
    let stretch = Transform::from_scale(
        pixmap.width() as f32 / size.width(),
        pixmap.height() as f32 / size.height(),
    );
    resvg::render(&tree, stretch, &mut pixmap.as_mut());
    pixmap.encode_png().map_err(|error| format!("cannot encode the picture: {error}"))
}
