//! What a view shows, and what it hides.

use gcad_core::solid::{Cut, Model, Projection, Scene, View};

use crate::shape;

fn plain(bearing: f64, tilt: f64) -> View {
    let mut view = View::new(bearing, tilt);
    view.shadows = false;
    view
}

/// The runs of points in the paths that follow `marker`, up to the end of their group.
fn runs(svg: &str, marker: &str, end: &str) -> Vec<Vec<[f64; 2]>> {
    let section = svg.split_once(marker).map_or("", |(_, rest)| rest.split(end).next().unwrap());
    let paths = section.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    let run = |run: &str| {
        let numbers: Vec<f64> =
            run.trim_end_matches('Z').split(' ').map(|number| number.parse().unwrap()).collect();
        numbers.as_chunks().0.to_vec()
    };
    paths.flat_map(|path| path.split('M').skip(1).map(run)).collect()
}

/// The area of a group's paths, as a share of the square that the longer side of the model spans.
fn share(svg: &str, group: &str) -> f64 {
    let twice = |ring: &Vec<[f64; 2]>| {
        ring.iter()
            .zip(ring.iter().cycle().skip(1))
            .map(|(a, b)| a[1] * b[0] - a[0] * b[1])
            .sum::<f64>()
    };
    let area = runs(svg, &format!("id=\"{group}\""), "</g>").iter().map(twice).sum::<f64>() / 2.0;
    (area / 1520_f64.powi(2) * 1000.0).round() / 1000.0
}

fn shows(model: &Model, view: &View, is_colour: impl Fn([u8; 3]) -> bool) -> bool {
    let svg = model.svg(view).unwrap();
    let fills = svg
        .split("<path fill=\"#")
        .skip(1)
        .map(|rest| u32::from_str_radix(&rest[..6], 16).unwrap().to_be_bytes());
    fills.map(|[_, r, g, b]| [r, g, b]).any(is_colour)
}

fn is_red([red, green, _]: [u8; 3]) -> bool {
    red > 100 && green < 100
}

#[test]
fn a_cube_shows_three_faces_and_nine_edges() {
    let mut view = plain(150.0, 30.0);
    for projection in
        [Projection::Parallel, Projection::Perspective { cone: 40.0, eye: None, target: None }]
    {
        view.projection = projection;
        let svg = shape("(box 1 1 1)").svg(&view).unwrap();
        assert_eq!(
            (runs(&svg, "id=\"faces\"", "</g>").len(), runs(&svg, "id=\"edges\"", "/>").len()),
            (3, 9)
        );
    }
}

#[test]
fn hidden_parts_are_not_in_the_file() {
    let model = shape("(structure (box 10 1 10) (colour #f00 (translate 2 5 2 (box 2 2 2))))");
    assert!(!shows(&model, &plain(180.0, 0.0), is_red));
    assert!(shows(&model, &plain(0.0, 0.0), is_red));
    assert_eq!(
        share(&model.svg(&plain(0.0, 0.0)).unwrap(), "faces"),
        1.0,
        "nothing is painted twice"
    );

    let mut inside = plain(0.0, 0.0);
    inside.projection = Projection::Perspective {
        cone: 90.0,
        eye: Some([3.0, 3.0, 3.0]),
        target: Some([3.0, 9.0, 3.0]),
    };
    assert!(shows(&model, &inside, is_red) && !shows(&model, &inside, |colour| !is_red(colour)));
}

#[test]
fn a_wire_behind_a_body_shows_at_both_ends() {
    let mut model = shape("(translate 2 (box 6 1 10))");
    model.elements.extend(shape("(polyline (0 5 5) (10 5 5))").elements);
    let lines = runs(&model.svg(&plain(180.0, 0.0)).unwrap(), "id=\"lines\"", "/>");
    assert_eq!(
        lines.iter().map(|line| (line[1][0] - line[0][0]).round()).collect::<Vec<_>>(),
        [304.0, 304.0]
    );
}

#[test]
fn a_section_shows_the_inside() {
    let model = shape("(structure (colour #f00 (translate 4 4 4 (box 2 2 2))) (box 10 10 10))");
    for (cut, tilt, is_seen) in [
        (Cut::InFront(None), 0.0, true),
        (Cut::InFront(Some(3.0)), 0.0, false),
        (Cut::Above(5.0), 90.0, true),
    ] {
        let mut view = plain(180.0, tilt);
        view.cuts.push(cut);
        assert_eq!(shows(&model, &view, is_red), is_seen, "{cut:?}");
    }
}

#[test]
fn a_post_casts_a_shadow() {
    let model = shape("(structure (box 10 10 1) (translate 4 4 1 (box 1 1 3)))");
    // The sun stands 58 degrees high, and 60 round from the eye.
    let reach =
        3.0 / 58_f64.to_radians().tan() * (60_f64.to_radians().sin() + 60_f64.to_radians().cos());
    assert_eq!(
        share(&model.svg(&View::new(180.0, 90.0)).unwrap(), "shadows"),
        (reach * 10.0).round() / 1000.0
    );
}

#[test]
fn the_raster_agrees_and_takes_any_size() {
    let scene =
        Scene::new(&shape("(structure (box 10 1 10) (colour #f00 (translate 0 5 0 (box 5 2 5))))"));
    let count = |view: &View| {
        let pixels = scene.render(view, 1.0 / 0.96, (0.0, 0.0), (20, 20));
        let colours: Vec<_> = pixels
            .iter()
            .flatten()
            .map(|pixel| [pixel.colour.0, pixel.colour.1, pixel.colour.2])
            .collect();
        (colours.len(), colours.into_iter().filter(|&colour| is_red(colour)).count())
    };
    assert_eq!([count(&plain(180.0, 0.0)), count(&plain(0.0, 0.0))], [(400, 0), (400, 100)]);
    for size in [(0, 0), (0, 5), (1, 1), (300, 1)] {
        assert_eq!(
            scene.render(&plain(33.0, 20.0), 50.0, (0.3, -2.0), size).len(),
            size.0 * size.1
        );
    }
}
