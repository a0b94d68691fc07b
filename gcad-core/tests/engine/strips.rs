//! Strip-packing problems with a known optimum, for tests and benchmarks.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// A rectangle cut into so many panels, the largest first.
pub(crate) fn cut_up(seed: u64, width: u32, length: u32, count: usize) -> Vec<[u32; 2]> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut panels = vec![[width, length]];
    while panels.len() < count {
        let mut rest = panels.remove(rng.random_range(0..panels.len().min(3)));
        let longer = usize::from(rest[1] > rest[0]);
        let mut part = rest;
        part[longer] = rng.random_range(rest[longer].div_ceil(5)..=rest[longer] / 2);
        rest[longer] -= part[longer];
        panels.extend([part, rest]);
        panels.sort_by_key(|[a, b]| std::cmp::Reverse(a * b));
    }
    panels
}

/// Lays panels on a roll whose start runs in this direction. The first output is the length used.
pub(crate) fn program(
    panels: &[[u32; 2]],
    width: u32,
    direction: usize,
    chooses_order: bool,
) -> String {
    let (map, far_side) = match direction {
        1 => (format!("((1 1 1) (1 2 1)) (0 {width}) (0)"), 4),
        2 => (format!("((1 1) (2 1) (1 1)) (0) (0 {width})"), 1),
        3 => (format!("((1 2 1) (1 1 1)) (0 {width}) (0)"), 2),
        _ => (format!("((1 1) (1 2) (1 1)) (0) (0 {width})"), 3),
    };
    let panels: String = panels.iter().map(|[a, b]| format!("({a} {b})")).collect();
    let order = if chooses_order { "{G_ORDER PANELS}" } else { "PANELS" };
    format!(
        "(edition 2) (objectives (minimize LENGTH))
         (evolve ({map}) (() ((USE ()))) ROLL (({panels})))
         (ROLL (G_AND (PANELS) ()
           ((unit CUT_ALL ({order}) ())
            (secondary G_ABS ({{G_NTH (G_BOUNDS (log_eq (PART PANEL))) {far_side}}}) (LENGTH)))
           (LENGTH)))
         (CUT_ALL (G_ALL (PANELS) () ((unit CUT (PANELS) ())) ()))
         (CUT (G_AND (PANEL) () ((unit EITHER_WAY ({{G_FI PANEL}} {{G_LA PANEL}}) ())) ()))
         (EITHER_WAY (G_OR (A B) () ((unit LAY (A B) ()) (unit LAY (B A) ())) ()))
         (LAY (G_AND (X Y) ((LEDGE ((log_eq (USE ())) (log_not (log_eq (USE ()))) ({direction}) (1 -1) 0)))
           ((primitive () (((PART PANEL) (USE PANEL)) LEDGE ((plc_ddx_std) ({{X}} {{X}}) (plc_ddx_std) ({{Y}} {{Y}}))) (_ _ _)))
           ()))"
    )
}
