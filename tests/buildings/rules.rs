//! Each clause shows in the plan.

use gcad_core::plan::Brief;

use crate::{bounds, contains, drawn, flat, has, list, points, room, search, served};

#[track_caller]
fn assert_near(found: [f64; 4], expected: [f64; 4]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?}");
}

#[test]
fn rooms_that_no_rule_connects_get_doors_and_the_entrance_a_place() {
    let drawing = drawn(&flat("", "(enter hall) (not (door living bathroom))"));
    let doors = served(&drawing["storeys"][0], "door");
    assert_eq!(doors.len(), 4, "{doors:?}");
    assert!(
        has(&doors, &["hall"])
            && has(&doors, &["hall", "living"])
            && has(&doors, &["bathroom", "hall"])
    );
}

#[test]
fn adjacent_makes_a_door_only_where_no_rule_speaks_of_doors() {
    let doors = |rules| served(&drawn(&flat("", rules))["storeys"][0], "door");
    assert!(has(&doors("(adjacent bedroom bathroom 1.5)"), &["bathroom", "bedroom"]));
    assert!(!has(&doors("(adjacent bedroom bathroom 1.5) (enter hall)"), &["bathroom", "bedroom"]));
}

#[test]
fn an_opening_has_no_wall_and_a_partition_its_thickness() {
    let rooms = "(floor ground (x 8) (y 4) (room a (area 11 13)) (room b (area 18 22)))";
    let gap = |more: &str| {
        let drawing = drawn(&format!("(plan p (units m) {rooms} (on a west) (y a 4) {more})"));
        let storey = &drawing["storeys"][0];
        bounds(storey, "b")[0] - bounds(storey, "a")[2]
    };
    assert!((gap("(partition 0.2)") - 0.2).abs() < 1e-6);
    assert!(gap("(open a b)").abs() < 1e-6);
}

#[test]
fn partitions_stand_on_the_module() {
    let drawing = drawn(&flat("", "(module 0.6) (enter hall)"));
    for room in list(&drawing["storeys"][0]["rooms"]) {
        for (x, y) in points(&room["clear"][0]) {
            let is_on_grid = |at: f64, far: f64| {
                let off = (at / 0.6 - (at / 0.6).round()).abs() * 0.6;
                (off - 0.05).abs() < 1e-6 || at.abs() < 1e-6 || (at - far).abs() < 1e-6
            };
            assert!(is_on_grid(x, 8.0) && is_on_grid(y, 6.0), "{room}");
        }
    }
}

#[test]
fn spaces_keep_to_their_places_and_zones() {
    let drawing = drawn(&flat(
        "",
        "(at bathroom (0 0) (2 2.5)) (inside bedroom (3.5 0) (8 0) (8 4.5) (3.5 4.5))",
    ));
    let storey = &drawing["storeys"][0];
    assert_near(bounds(storey, "bathroom"), [0.0, 0.0, 2.0, 2.5]);
    let [x0, _, _, y1] = bounds(storey, "bedroom");
    assert!(x0 > 3.5 - 1e-3 && y1 < 4.5 + 1e-3, "{x0} {y1}");
}

#[test]
fn no_room_covers_an_obstacle_and_one_lies_beside_it() {
    let drawing = drawn(&flat(
        "(obstacle shaft (7.4 5) (8 5) (8 6) (7.4 6))",
        "(adjacent bathroom shaft) (enter hall)",
    ));
    let storey = &drawing["storeys"][0];
    assert!(
        list(&storey["rooms"]).iter().all(|room| !contains(&points(&room["clear"][0]), (7.7, 5.5)))
    );
    let bathroom = points(&room(storey, "bathroom")["clear"][0]);
    assert!(
        [(7.3, 5.5), (7.7, 4.9)].into_iter().any(|point| contains(&bathroom, point)),
        "{bathroom:?}"
    );
}

#[test]
fn windows_keep_to_the_facade() {
    let drawing = drawn(&flat("(facade (0 0) (8 0))", "(enter hall)"));
    let storey = &drawing["storeys"][0];
    let windows = served(storey, "window");
    assert!(has(&windows, &["living"]) && has(&windows, &["bedroom"]));
    let mut openings = list(&storey["openings"]).iter().filter(|it| it["kind"] == "window");
    assert!(openings.all(|window| points(&window["ends"]).iter().all(|end| end.1 < 0.01)));
}

#[test]
fn other_units_give_the_same_flat() {
    let centimetres = "(plan flat (units cm)
        (floor ground (x 800) (y 600)
          (room living (area 180000 260000) (min-side 300) (window))
          (room bedroom (area 100000 150000) (min-side 260) (window))
          (room bathroom (area 40000 70000) (min-side 150))
          (corridor hall (area 20000 90000) (min-side 100) (parts any)))
        (enter hall))";
    let drawing = drawn(centimetres);
    let storey = &drawing["storeys"][0];
    assert!(
        (40_000.0..=70_000.0).contains(&room(storey, "bathroom")["clear_area"].as_f64().unwrap())
    );
    let best = |text: &str| search(text, 640).solutions[0].objective().unwrap();
    assert!((best(centimetres) - best(&flat("", "(enter hall)"))).abs() < 0.3);
}

#[test]
fn a_wish_that_cannot_be_met_costs_its_weight() {
    let wishes = "(prefer (on bedroom north) 2) (prefer (area bathroom 20 30) 3) (minimize (corridor-area 1))";
    let run = search(&flat("", wishes), 640);
    let design = run.solutions[0].design();
    let goal = design.last().unwrap();
    let met =
        [("(on bedroom north)".to_owned(), true), ("(area bathroom 20 30)".to_owned(), false)];
    assert_eq!(Brief::wishes(goal), met);
    // The hall has at least 2 m², and needs little more.
    assert!((-5.6..=-5.0).contains(&run.solutions[0].objective().unwrap()), "{:?}", run.tally);
}

#[test]
fn storeys_share_their_stairs_and_reach_them() {
    let house =
        std::fs::read_to_string(crate::support::repo("examples/plans/family-house.gcad")).unwrap();
    let drawing = drawn(&house);
    let [ground, upper] = list(&drawing["storeys"]) else { panic!("{drawing}") };
    assert_near(bounds(ground, "stairs"), bounds(upper, "stairs"));
    assert!(has(&served(ground, "gap"), &["hall", "stairs"]));
    assert!(has(&served(upper, "gap"), &["landing", "stairs"]));
    assert!(has(&served(upper, "door"), &["bedroom1", "landing"]));
}

#[test]
fn travel_is_the_way_between_centres() {
    let run = search(
        "(plan works (units m) (partition 0)
           (floor ground (x 12) (y 2) (room a (area 7.9 8.1) (y 2)) (room b (area 7.9 8.1) (y 2)) (room c (area 7.9 8.1) (y 2)))
           (minimize (travel a b 1) (travel a c 10)))",
        640,
    );
    // With `a` in the middle, its centre is 4 m from both others.
    assert!((run.solutions[0].objective().unwrap() + 44.0).abs() < 0.6, "{:?}", run.tally);
}

#[test]
fn only_a_door_without_a_stated_width_narrows() {
    // The two rooms share 0.75 m of wall.
    let brief = |door: &str| {
        format!(
            "(plan p (units m)
               (floor f (outline (0 0) (3 0) (3 2.25) (6 2.25) (6 3) (0 3))
                 (room a (x 3) (y 3)) (room b (min-side 0.7)))
               {door})"
        )
    };
    let drawing = drawn(&brief("(door a b)"));
    let openings = list(&drawing["storeys"][0]["openings"]);
    let ends = points(&openings.iter().find(|it| it["kind"] != "window").unwrap()["ends"]);
    assert!(((ends[0].1 - ends[1].1).abs() - 0.75).abs() < 1e-6, "{ends:?}");
    for width in [0.79, 0.8, 0.81] {
        assert!(
            search(&brief(&format!("(door a b {width})")), 320).solutions.is_empty(),
            "{width}"
        );
    }
}
