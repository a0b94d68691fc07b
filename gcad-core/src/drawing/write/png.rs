//! SVG as PNG, lettered in a font that is built in, so that it looks the same everywhere.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Font, FontData, FontKey, FontResolver, Options, Resolvers, Tree};

static FONT: &[u8] = include_bytes!("../../../fonts/DejaVuSans-subset.ttf");

/// Pixels to a point, unless a width is asked for.
const DENSITY: f32 = 1.5;
/// A picture takes four bytes a pixel while it is made.
const MOST_PIXELS: f32 = 64e6;

/// Our own SVG as PNG, so many pixels wide.
pub(crate) fn png(svg: &str, width: Option<u32>) -> Result<Vec<u8>, String> {
    let resolvers = Resolvers { font: &BuiltIn, ..Resolvers::default() };
    let tree = Tree::from_str(svg, &Options::default(), &resolvers)
        .map_err(|error| format!("cannot draw the picture: {error}"))?;
    let size = tree.size();
    let most = (MOST_PIXELS / (size.width() * size.height())).sqrt();
    let scale = width.map_or(DENSITY.min(most), |width| width as f32 / size.width());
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

/// Answers every request with the one font, since text without a font would vanish in silence.
struct BuiltIn;

impl FontResolver for BuiltIn {
    fn select_font(&self, _: &Font) -> Option<FontKey> {
        Some(FontKey(0))
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, _: FontKey) -> Option<FontData> {
        Some(FontData::new(FONT, 0))
    }
}
