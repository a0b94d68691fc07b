//! What the reader makes of a brief.

use crate::plan::Brief;
use crate::plan::interval::Interval;
use crate::plan::needs::{Criterion, Party, Rule, Size};
use crate::program::Program;
use crate::space::Direction;
use crate::space::polygon::{distance_to, length};

#[track_caller]
fn read(text: &str) -> Brief {
    let program = Program::from_text(text);
    super::brief(&program.plans[0].1).unwrap_or_else(|errors| panic!("{errors:?}"))
}

fn flat(floor: &str, rules: &str) -> Brief {
    read(&format!(
        "(plan p (floor f (outline (0 0) (0 8) (6 8) (6 5) (10 5) (10 0) (5 0) (0 0)) {floor}
           (room Bedroom (count 2)) (room bath-1) (corridor hall (parts any))) {rules} (units m))"
    ))
}

fn rules(brief: &Brief) -> Vec<Rule> {
    brief.needs.rules.iter().map(|stated| stated.rule.clone()).collect()
}

#[test]
fn defaults_are_converted_to_the_unit() {
    let brief = read(
        "(plan p (units mm) (floor f (x 8000) (y 6000) (room a) (room b)) (door a b) (near a b) (furnish))",
    );
    assert_eq!((brief.module(), brief.needs.partition), (50.0, 100.0));
    assert_eq!(brief.needs.furnishing.as_ref().unwrap().passage, 600.0);
    let near = Rule::Near { space: 0, other: Party::Space(1), gap: 1000.0 };
    assert_eq!(rules(&brief), [Rule::Door { spaces: [0, 1], width: None }, near]);
    assert_eq!(brief.needs.sites[0].outline.area(), 48e6);
    assert!(brief.is_real() && !brief.can_be_enumerated() && brief.clauses.is_empty());
}

#[test]
fn names_tell_uses() {
    let brief = flat("(room x (use lounge)) (room exam2) (room y)", "(furnish (use exam desk))");
    let uses: Vec<_> = brief.needs.traits.iter().map(|it| it.usage.as_deref()).collect();
    let known = ["bedroom", "bedroom", "bathroom", "hall"].map(Some);
    assert_eq!(uses, [&[Some("living"), Some("exam"), None][..], &known].concat());
}

#[test]
fn a_rule_on_a_counted_name_holds_for_each() {
    let brief =
        flat("", "(any (window Bedroom) (open Bedroom hall)) (prefer (on Bedroom south) 2)");
    let either = |space| Rule::Any(vec![Rule::Window { space }, Rule::Open { spaces: [space, 3] }]);
    assert_eq!(rules(&brief), [either(0), either(1)]);
    let wishes: Vec<_> = brief.needs.wishes.iter().map(|it| (&*it.text, it.weight)).collect();
    assert_eq!(wishes, [("(on Bedroom1 south)", 2.0), ("(on Bedroom2 south)", 2.0)]);
}

#[test]
fn a_counted_name_twice_means_each_pair() {
    let brief = read("(plan p (floor f (x 9) (y 9) (room a (count 3))) (minimize (travel a a 2)))");
    let pairs = [[0, 1], [0, 2], [1, 2]].map(|pair| (Criterion::Travel(pair), 2.0));
    assert_eq!(brief.needs.criteria.unwrap(), pairs);
}

#[test]
fn only_copies_that_nothing_tells_apart_are_ordered() {
    let brief = read("(plan p (floor f (x 9) (y 9) (room a (count 3))) (on a2 west))");
    assert_eq!(rules(&brief)[1..], [Rule::Order(vec![0, 2])]);
}

#[test]
fn an_obstacle_may_be_named_first() {
    let brief = flat("(obstacle shaft (1 1) (2 1) (2 2))", "(adjacent shaft hall north)");
    let expected = Rule::Adjacent {
        space: 3,
        other: Party::Obstacle("shaft".into()),
        contact: Interval::new(0.5, f64::INFINITY),
        distance: Interval::new(0.0, 0.0),
        side: Some(Direction::South),
    };
    assert_eq!(rules(&brief), [expected]);
}

#[test]
fn a_space_that_may_rotate_has_one_limit_of_two_ways() {
    let brief = flat("(room a (x 2 2.5) (rotate))", "");
    let way = |size| Rule::All(vec![Rule::Size { space: 0, size, range: Interval::new(2.0, 2.5) }]);
    assert_eq!(rules(&brief), [Rule::Any(vec![way(Size::X), way(Size::Y)])]);
}

#[test]
fn facades_and_the_entrance_are_laid_on_the_outline_wherever_that_is() {
    for step in 0..48 {
        let (sin, cos) = (f64::from(step) * 0.37).sin_cos();
        let mirror = if step % 2 == 0 { 1.0 } else { -1.0 };
        let origin = f64::from(step % 3) * 2_600_000.0;
        let points = |points: &[(f64, f64)]| -> String {
            let place = |&(x, y): &(f64, f64)| {
                format!("({:.3} {:.3})", origin + mirror * (x * cos - y * sin), x * sin + y * cos)
            };
            points.iter().map(place).collect()
        };
        let outline = [(0., 0.), (4., 0.), (4., 0.05), (10., 0.05), (10., 5.), (0., 8.)];
        let brief = read(&format!(
            "(plan p (units m) (floor f (outline {}) (facade {}) (entrance {}) (room a)) (floor g (room b)))",
            points(&outline),
            points(&[(0.0, 8.0), (0.0, 0.02), (10.0, 0.02)]),
            points(&[(10.03, 2.0), (9.98, 1.1)]),
        ));
        let [site, upper] = &brief.needs.sites[..] else { panic!() };
        let facade: f64 = site.facades.iter().copied().map(length).sum();
        assert!((facade - 18.0).abs() < 0.03, "{step}: {facade}");
        assert!((length(site.entrance.unwrap()) - 0.9).abs() < 0.003);
        for ends in site.facades.iter().chain(&site.entrance) {
            let holds = |side| ends.iter().all(|&end| distance_to(side, end) < 1e-6);
            assert!(site.outline.sides().any(holds), "{step}");
        }
        assert_eq!((&upper.facades, upper.entrance), (&site.facades, None));
    }
}
