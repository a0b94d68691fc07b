//! A [`Picture`] as SVG.
//!
//! The widths of lines are in pixels, and were chosen by eye.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::hidden::Picture;
use crate::drawing::xml_escape;

pub(super) fn write(title: &str, picture: &Picture, [width, height]: [f64; 2]) -> String {
    let place = |x: f64, y: f64| format!("{:.2} {:.2}", width / 2.0 + x, height / 2.0 - y);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         stroke-linejoin=\"round\" stroke-linecap=\"round\">\n<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        xml_escape(title)
    );
    // A face is outlined in its own colour, or the paper would show between it and its neighbour.
    for (name, areas, bleed) in [("faces", &picture.fills, 0.6), ("shadows", &picture.shadows, 0.0)]
    {
        let mut paths: BTreeMap<String, String> = BTreeMap::new();
        for (colour, rings) in areas.iter().filter(|(_, rings)| !rings.is_empty()) {
            let path = paths.entry(colour.to_string()).or_default();
            for ring in rings {
                let _ = write!(
                    path,
                    "M{}Z",
                    ring.iter().map(|&[x, y]| place(x, y)).collect::<Vec<_>>().join(" ")
                );
            }
        }
        let _ = writeln!(svg, "<g id=\"{name}\" stroke-width=\"{bleed}\">");
        for (colour, path) in paths {
            let _ = writeln!(svg, "<path fill=\"{colour}\" stroke=\"{colour}\" d=\"{path}\"/>");
        }
        svg += "</g>\n";
    }
    // The fewer lines there are, the bolder they can be.
    let edge_weight = (50.0 / (picture.edges.len() as f64).sqrt()).round().clamp(0.8, 2.0);
    for (name, lines, weight) in
        [("edges", &picture.edges, edge_weight), ("lines", &picture.wires, 2.5)]
    {
        let path: String = lines
            .iter()
            .map(|[a, b]| format!("M{} {}", place(a[0], a[1]), place(b[0], b[1])))
            .collect();
        if !path.is_empty() {
            let _ = writeln!(
                svg,
                "<path id=\"{name}\" fill=\"none\" stroke=\"#3d4147\" stroke-width=\"{weight}\" d=\"{path}\"/>"
            );
        }
    }
    svg + "</svg>\n"
}
