//! A sheet as DXF (R2018) at full size: layers, blocks and inserts, hatches and dimensions.

use acadrust::entities::hatch::{BoundaryEdge, BoundaryPath, Hatch, PolylineEdge};
use acadrust::entities::text::TextHorizontalAlignment;
use acadrust::entities::{Dimension as AnyDimension, DimensionLinear, Insert};
use acadrust::{
    Arc, BlockRecord, CadDocument, Circle, Color, DxfError, DxfVersion, DxfWriter, Ellipse,
    EntityType, Handle, LineType, LineWeight, LwPolyline, Vector2, Vector3,
};
use rustc_hash::FxHashSet;

use crate::drawing::sheet::dimensions::{GAP, OFFSET, SIZE, SPACING, TICK};
use crate::drawing::sheet::{Dimension, Layer, Mark, Sheet, Text};
use crate::drawing::{Colour, LengthUnit, Point, Pose, Shape, corners};
use crate::space::Rect;
use crate::space::polygon::along;

/// CAD measures lettering by its capitals, which are this share of a font's size.
const CAP_HEIGHT: f64 = 0.72;

pub(crate) fn dxf(sheet: &Sheet) -> Result<Vec<u8>, String> {
    let mut writer =
        Writer { document: CadDocument::with_version(DxfVersion::AC1032), sheet, dimensions: 0 };
    writer
        .write()
        .and_then(|()| DxfWriter::new(&writer.document).write_to_vec())
        .map_err(|error| format!("cannot build the DXF: {error}"))
}

struct Writer<'a> {
    document: CadDocument,
    sheet: &'a Sheet,
    dimensions: usize,
}

impl Writer<'_> {
    fn write(&mut self) -> Result<(), DxfError> {
        let sheet = self.sheet;
        self.settings();
        self.layers()?;
        let names = block_names(sheet);
        for (block, name) in sheet.blocks.iter().zip(&names) {
            let owner = self.block(name)?;
            for shape in &block.shapes {
                self.add(shape_entity(shape), "0", owner)?;
            }
        }
        let placement = sheet.placement;
        for (layer, mark) in &sheet.marks {
            let entity = match mark {
                // A patch behind a label would blot out the furniture on a black screen.
                Mark::Fill(..) if *layer == Layer::Labels => continue,
                Mark::Fill(rings, colour) => hatch(
                    &placement.rings(rings),
                    Some(*colour).filter(|&colour| colour != layer.ink()),
                ),
                Mark::Stroke(points, is_closed) => polyline(&placement.points(points), *is_closed),
                Mark::Insert(block, frame, scale) => {
                    let frame = placement.compose(*frame);
                    let across = if frame.is_mirrored() { -scale.0 } else { scale.0 };
                    let insert = Insert::new(&names[*block], vector(frame.origin))
                        .with_scale(across, scale.1, 1.0)
                        .with_rotation(angle((frame.axes[1].1, -frame.axes[1].0)));
                    EntityType::Insert(insert)
                }
                Mark::Text(text) => self.text(text),
                Mark::Dimension(dimension) => self.dimension(dimension)?,
            };
            self.add(entity, &layer.name().to_uppercase(), Handle::NULL)?;
        }
        Ok(())
    }

    /// The values of `$INSUNITS`.
    fn unit_code(&self) -> i16 {
        match self.sheet.unit {
            None => 0,
            Some(LengthUnit::Inch) => 1,
            Some(LengthUnit::Foot) => 2,
            Some(LengthUnit::Millimetre) => 4,
            Some(LengthUnit::Centimetre) => 5,
            Some(LengthUnit::Metre) => 6,
        }
    }

    fn settings(&mut self) {
        let Sheet { point, placement, .. } = *self.sheet;
        let bounds = placement.bounds(self.sheet.bounds);
        self.document.header.insertion_units = self.unit_code();
        let header = &mut self.document.header;
        header.measurement =
            i16::from(self.sheet.unit.is_none_or(|unit| unit.display() == LengthUnit::Metre));
        (header.model_space_extents_min, header.model_space_extents_max) =
            (vector((bounds.x0, bounds.y0)), vector((bounds.x1, bounds.y1)));
        header.linetype_scale = 12.0 * point;
        for view in self.document.vports.iter_mut() {
            (view.view_center, view.view_height, view.aspect_ratio) =
                (flat(bounds.centre()), bounds.height(), bounds.width() / bounds.height());
        }
        // The usual stroke font has no Greek or Cyrillic.
        self.document.text_styles.iter_mut().for_each(|style| style.font_file = "arial.ttf".into());
        self.dimension_style();
    }

    /// A dimension that is edited is drawn anew from its style, and one that is added from the
    /// header's variables. Both should look like ours.
    fn dimension_style(&mut self) {
        /// The values of `DIMZIN`.
        const KEEP_ZEROS: i16 = 0;
        const DROP_TRAILING_ZEROS: i16 = 8;
        let Sheet { point, unit, .. } = *self.sheet;
        let factor = unit.map_or(1.0, LengthUnit::in_display_units);
        let suffix = unit.map(|unit| format!("<> {}", unit.display().name())).unwrap_or_default();
        let zeros = if unit.is_some() { KEEP_ZEROS } else { DROP_TRAILING_ZEROS };
        let decimals = self.sheet.decimals() as i16;
        let header = &mut self.document.header;
        for style in self.document.dim_styles.iter_mut() {
            for (of_style, of_header, value) in [
                (&mut style.dimscale, &mut header.dim_scale, point),
                (&mut style.dimtxt, &mut header.dim_text_height, SIZE * CAP_HEIGHT),
                (&mut style.dimtsz, &mut header.dim_tick_size, TICK),
                (&mut style.dimasz, &mut header.dim_arrow_size, 2.0 * TICK),
                (&mut style.dimexe, &mut header.dim_ext_line_extension, OFFSET),
                (&mut style.dimexo, &mut header.dim_ext_line_offset, OFFSET),
                (&mut style.dimdli, &mut header.dim_line_increment, SPACING),
                (&mut style.dimcen, &mut header.dim_center_mark, TICK),
                (&mut style.dimgap, &mut header.dim_line_gap, GAP),
                (&mut style.dimrnd, &mut header.dim_rounding, 0.1_f64.powi(decimals.into())),
                (&mut style.dimlfac, &mut header.dim_linear_scale, factor),
            ] {
                (*of_style, *of_header) = (value, value);
            }
            for (of_style, of_header, value) in [
                (&mut style.dimtad, &mut header.dim_text_above, 1),
                (&mut style.dimdec, &mut header.dim_decimal_places, decimals),
                (&mut style.dimzin, &mut header.dim_zero_suppression, zeros),
            ] {
                (*of_style, *of_header) = (value, value);
            }
            (style.dimtih, header.dim_text_inside_horizontal) = (false, false);
            (style.dimtoh, header.dim_text_outside_horizontal) = (false, false);
            (style.dimdsep, header.dim_decimal_separator) = (i16::from(b'.'), '.');
            (style.dimpost, header.dim_post) = (suffix.clone(), suffix.clone());
        }
    }

    fn layers(&mut self) -> Result<(), DxfError> {
        let mut dashed = LineType::dashed();
        dashed.handle = self.document.allocate_handle();
        let dashed_name = dashed.name.clone();
        self.document.line_types.add_or_replace(dashed);
        for layer in Layer::ALL {
            // Colour 7 is black on paper and white on a black screen.
            let (colour, weight) = match layer {
                Layer::Walls => (7, 35),
                Layer::Doors => (30, 18),
                Layer::Windows | Layer::Rails => (150, 18),
                Layer::Site => (94, 25),
                Layer::Labels | Layer::Notes => (7, 18),
                Layer::Floors
                | Layer::Rooms
                | Layer::Clearances
                | Layer::Stairs
                | Layer::Furniture
                | Layer::Dimensions => (8, 13),
            };
            let mut entry =
                acadrust::Layer::with_color(layer.name().to_uppercase(), Color::Index(colour));
            (entry.handle, entry.line_weight) =
                (self.document.allocate_handle(), LineWeight::Value(weight));
            // Pale floors would drown white lettering on a black screen, so they wait to be switched on.
            entry.flags.off = layer == Layer::Floors;
            if layer.is_dashed() {
                entry.line_type.clone_from(&dashed_name);
            }
            self.document.layers.add(entry)?;
        }
        Ok(())
    }

    fn block(&mut self, name: &str) -> Result<Handle, DxfError> {
        let mut record = BlockRecord::new(name);
        let handles = [(); 3].map(|()| self.document.allocate_handle());
        [record.handle, record.block_entity_handle, record.block_end_handle] = handles;
        (record.flags.anonymous, record.units) = (name.starts_with('*'), self.unit_code());
        self.document.block_records.add(record)?;
        Ok(handles[0])
    }

    fn add(&mut self, mut entity: EntityType, layer: &str, owner: Handle) -> Result<(), DxfError> {
        let common = entity.common_mut();
        (common.layer, common.owner_handle) = (layer.to_owned(), owner);
        self.document.add_entity(entity).map(drop)
    }

    /// `TEXT`, which unlike `MTEXT` takes a backslash as it is.
    fn text(&self, text: &Text) -> EntityType {
        let at = vector(self.sheet.placement.point(text.at));
        let mut entity = acadrust::Text::with_value(plain(&text.text), at)
            .with_height(text.size * self.sheet.point * CAP_HEIGHT)
            .with_rotation(reading_angle(self.sheet.placement, text));
        if text.is_centred {
            (entity.horizontal_alignment, entity.alignment_point) =
                (TextHorizontalAlignment::Center, Some(at));
        }
        EntityType::Text(entity)
    }

    /// A real dimension, with its picture in a nameless block for the viewers that draw none themselves.
    fn dimension(&mut self, dimension: &Dimension) -> Result<EntityType, DxfError> {
        self.dimensions += 1;
        let name = format!("*D{}", self.dimensions);
        let owner = self.block(&name)?;
        for stroke in &dimension.strokes {
            self.add(polyline(&self.sheet.placement.points(stroke), false), "0", owner)?;
        }
        self.add(self.text(&dimension.text), "0", owner)?;
        let placement = self.sheet.placement;
        let placed = |point| vector(placement.point(point));
        let [from, to] = dimension.origins.map(placed);
        let mut linear = DimensionLinear::horizontal(from, to);
        linear.rotation = reading_angle(placement, &dimension.text);
        linear.definition_point = placed(dimension.ends[1]);
        linear.base.definition_point = linear.definition_point;
        linear.base.text_middle_point = {
            let upwards = if dimension.text.is_turned { (-1.0, 0.0) } else { (0.0, 1.0) };
            placed(along(dimension.text.at, upwards, SIZE * CAP_HEIGHT * self.sheet.point / 2.0))
        };
        linear.base.block_name = name;
        Ok(EntityType::Dimension(AnyDimension::Linear(linear).into()))
    }
}

/// Anticlockwise from +X, from 0 up to a whole turn.
fn angle((x, y): Point) -> f64 {
    y.atan2(x).rem_euclid(std::f64::consts::TAU) + 0.0
}

fn reading_angle(placement: Pose, text: &Text) -> f64 {
    angle(placement.axes[usize::from(text.is_turned)])
}

/// Breaks up the codes that `TEXT` obeys, `%%c` and `\U+00D8`, with a space of no width.
fn plain(text: &str) -> String {
    let mut safe = String::new();
    for (index, character) in text.char_indices() {
        safe.push(character);
        match text.as_bytes()[index..] {
            [b'%', b'%' | b'<', ..] | [b'\\', b'U' | b'u' | b'M' | b'm', b'+', ..] => {
                safe.push('\u{200b}')
            }
            // The file spells a caret as a caret and a space, which the library adds only if there is none.
            [b'^', b' ', ..] => safe.push(' '),
            _ => {}
        }
    }
    safe
}

/// Names that DXF allows, and that differ whatever their case.
fn block_names(sheet: &Sheet) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let allowed = |character: char| {
        if character.is_alphanumeric() || character == '-' { character } else { '_' }
    };
    let unique = |block: &crate::drawing::sheet::Block| {
        let stem: String = block.name.chars().take(60).map(allowed).collect();
        let mut names =
            std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
        names
            .find(|name| !name.is_empty() && taken.insert(name.to_uppercase().to_lowercase()))
            .unwrap_or_default()
    };
    sheet.blocks.iter().map(unique).collect()
}

fn shape_entity(shape: &Shape) -> EntityType {
    match *shape {
        Shape::Rect(rect, radius) if radius > 0.0 => rounded_rect(rect, radius),
        Shape::Ellipse(centre, (along, across)) if along == across => {
            EntityType::Circle(Circle::from_center_radius(vector(centre), along))
        }
        Shape::Ellipse(centre, (along, across)) => {
            let major = if along > across { (along, 0.0) } else { (0.0, across) };
            EntityType::Ellipse(Ellipse::from_center_axes(
                vector(centre),
                vector(major),
                along.min(across) / along.max(across),
            ))
        }
        Shape::Arc(centre, radius, (from, to)) if to - from < 360.0 => {
            EntityType::Arc(Arc::from_center_radius_angles(
                vector(centre),
                radius,
                from.to_radians(),
                (to % 360.0).to_radians(),
            ))
        }
        Shape::Line(_) | Shape::Polygon(_) | Shape::Rect(..) | Shape::Arc(..) => {
            polyline(&shape.points(), shape.is_closed())
        }
    }
}

fn rounded_rect(rect: Rect, radius: f64) -> EntityType {
    let quarter = std::f64::consts::FRAC_PI_8.tan();
    let mut line = LwPolyline::new();
    let steps = [(0.0, -radius), (radius, 0.0), (0.0, radius), (-radius, 0.0), (0.0, -radius)];
    for ((x, y), turn) in corners(rect).into_iter().zip(steps.windows(2)) {
        line.add_point_with_bulge(flat((x - turn[0].0, y - turn[0].1)), quarter);
        line.add_point(flat((x + turn[1].0, y + turn[1].1)));
    }
    line.close();
    EntityType::LwPolyline(line)
}

fn polyline(points: &[Point], is_closed: bool) -> EntityType {
    let mut line = LwPolyline::from_points(points.iter().copied().map(flat).collect());
    line.is_closed = is_closed;
    EntityType::LwPolyline(line)
}

/// With no colour, it takes its layer's.
fn hatch(rings: &[Vec<Point>], colour: Option<Colour>) -> EntityType {
    let mut hatch = Hatch::solid();
    for (index, ring) in rings.iter().enumerate() {
        let mut path = if index == 0 { BoundaryPath::external() } else { BoundaryPath::new() };
        path.flags.set_polyline(true);
        path.add_edge(BoundaryEdge::Polyline(PolylineEdge::new(
            ring.iter().copied().map(flat).collect(),
            true,
        )));
        hatch.paths.push(path);
    }
    hatch.common.color = colour.map_or(Color::ByLayer, |Colour(r, g, b)| Color::Rgb { r, g, b });
    EntityType::Hatch(hatch.into())
}

fn flat((x, y): Point) -> Vector2 {
    Vector2::new(x, y)
}

fn vector((x, y): Point) -> Vector3 {
    Vector3::new(x, y, 0.0)
}
