//! The oracle's sizing and secondary formulae.

use gcad_core::term::Term;

use super::plane::{EPSILON, Frame, confirms, numbers, pairs};
use super::{Execution, Target, pointer};

fn substitute(term: &Term, old: &Term, new: &Term) -> Term {
    match term {
        Term::List(items) => Term::list(items.iter().map(|item| substitute(item, old, new))),
        atom @ (Term::Int(_) | Term::Real(_) | Term::Text(_)) => {
            if atom.same(old) { new } else { atom }.clone()
        }
    }
}

fn equal(a: &Term, b: &Term) -> bool {
    match (a, b, a.as_number().zip(b.as_number())) {
        (_, _, Some((a, b))) => (a - b).abs() <= EPSILON,
        (Term::List(a), Term::List(b), _) => {
            a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| equal(a, b))
        }
        _ => a == b,
    }
}

/// The multiple of `step` that a number is within the tolerance of, or else the number.
fn snapped(value: f64, step: f64) -> f64 {
    let nearest = (value / step).round() * step;
    if (nearest - value).abs() <= EPSILON { nearest } else { value }
}

/// Where a Primitive starts along X, and the least and the greatest X at which it may end.
pub(super) fn breadth(sizing: &[Term]) -> Option<[f64; 3]> {
    let &[.., least, most] =
        &sizing[1].as_list()?.iter().filter_map(Term::as_number).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let is_fixed = sizing[0].as_list()?[0].as_text() == Some("plc_ddx_std");
    Some([0.0, least, if is_fixed { least } else { most }])
}

impl Execution<'_> {
    pub(super) fn dimension(
        &mut self,
        name: &Term,
        arguments: &Term,
        frame: Frame,
        width: Option<f64>,
        region: &Term,
    ) -> Option<f64> {
        let arguments: Vec<f64> = arguments.as_list()?.iter().filter_map(Term::as_number).collect();
        let (lines, room) = self.map.ahead(frame, width, region);
        let fixed = |length: f64, most: f64| {
            (length > 0.0 && length <= room.min(most) + EPSILON).then_some(length)
        };
        let (low, high) = match (name.as_list()?[0].as_text()?, &arguments[..]) {
            ("plc_ddx_std", &[length, most]) => return fixed(length, most),
            ("plc_A_std", &[area, most]) => return fixed(area / width?, most),
            ("plc_ddx_max", &[least, most]) => return fixed(least, most).map(|_| room.min(most)),
            ("plc_dd_in_G", &[least, most]) => (least, most.min(room)),
            ("plc_A_in_G", &[least_area, most_area, least, most]) => {
                (least.max(least_area / width?), most.min(most_area / width?).min(room))
            }
            _ => return None,
        };
        let lines: Vec<f64> = lines
            .into_iter()
            .filter(|&line| low - EPSILON <= line && line <= high + EPSILON)
            .collect();
        (low <= high + EPSILON).then(|| {
            self.pick(&lines).unwrap_or_else(|| {
                if high - low <= EPSILON { low } else { self.chooser.between(low, high) }
            })
        })
    }

    pub(super) fn secondary(
        &mut self,
        name: &str,
        inputs: &[Term],
        output_count: usize,
        target: &mut Target,
    ) -> Option<Vec<Term>> {
        let count = match name {
            "G_AREA" | "G_BF" | "G_BL" | "G_EMPTY" | "G_FI" | "G_LA" | "G_LEN" | "G_MEM" => 1,
            "G_ABS" | "G_SQRT" | "G_ROUND" | "G_FLOOR" | "G_CEIL" => 1,
            "G_SUM" | "G_LEAST" | "G_GREATEST" | "G_ORDER" => 1,
            "G_COUNT" | "G_PARTS" | "G_BOUNDS" | "G_PERIMETER" => 1,
            "G_IN" | "G_SBS" => 3,
            "G_HTYPE1" => 8,
            _ => 2,
        };
        if inputs.len() == count {
            return self.formula(name, inputs, target);
        }
        let fallback =
            (inputs[0].as_text() == Some("at")).then(|| vec![Term::list([]); output_count]);
        self.formula(name, &inputs[1..=count], target).or(fallback)
    }

    fn formula(&mut self, name: &str, inputs: &[Term], target: &mut Target) -> Option<Vec<Term>> {
        let number = |index: usize| inputs[index].as_number();
        let list = |index: usize| inputs[index].as_list();
        let real = |value: f64| value.is_finite().then_some(Term::Real(value));
        let find = |pairs: &[(Term, Term)]| {
            pairs.iter().find(|(name, _)| name.same(&inputs[1])).map(|(_, value)| value.clone())
        };
        let output = match name {
            "G_PLS" => real(number(0)? + number(1)?)?,
            "G_MNS" => real(number(0)? - number(1)?)?,
            "G_MLT" => real(number(0)? * number(1)?)?,
            "G_DVS" => real(number(0)? / number(1)?)?,
            "G_MIN" => real(number(0)?.min(number(1)?))?,
            "G_MAX" => real(number(0)?.max(number(1)?))?,
            "G_ABS" => real(number(0)?.abs())?,
            "G_SQRT" => real(snapped(number(0)?, 1.0).sqrt())?,
            "G_ROUND" => real(snapped(number(0)?, 0.5).round())?,
            "G_FLOOR" => real(snapped(number(0)?, 1.0).floor())?,
            "G_CEIL" => real(snapped(number(0)?, 1.0).ceil())?,
            "G_SUM" => real(numbers(&inputs[0])?.into_iter().sum())?,
            "G_LEAST" => real(numbers(&inputs[0])?.into_iter().reduce(f64::min)?)?,
            "G_GREATEST" => real(numbers(&inputs[0])?.into_iter().reduce(f64::max)?)?,
            "G_NTH" => list(0)?.get((number(1)? as usize).checked_sub(1)?)?.clone(),
            "G_ORDER" => {
                let mut left = list(0)?.to_vec();
                Term::list((0..left.len()).map(|_| left.remove(self.chooser.among(left.len()))))
            }
            "G_COUNT" => {
                Term::Int(self.made.iter().filter(|it| confirms(&inputs[0], it)).count() as i64)
            }
            "G_PARTS" => Term::Int(self.map.parts(&inputs[0]) as i64),
            "G_BOUNDS" => {
                let around = |a: [f64; 4], b: [f64; 4]| {
                    [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
                };
                let bounds = self.map.region(&inputs[0]).into_iter().reduce(around)?;
                Term::List(bounds.into_iter().map(real).collect::<Option<_>>()?)
            }
            "G_PERIMETER" => {
                real(self.map.area(&inputs[0]))?;
                let outside = Term::list([Term::text("log_not"), inputs[0].clone()]);
                real(self.map.vectors(&inputs[0], &outside).iter().map(|vector| vector.3).sum())?
            }
            "G_DISTANCE" => {
                let mut least = f64::INFINITY;
                for a in self.map.region(&inputs[0]) {
                    for b in self.map.region(&inputs[1]) {
                        let gap = |axis: usize| {
                            (a[axis].max(b[axis]) - a[axis + 2].min(b[axis + 2])).max(0.0)
                        };
                        least = least.min(gap(0).hypot(gap(1)));
                    }
                }
                real(least)?
            }
            "G_FULL" => {
                let unit = self.find_unit(&inputs[1])?;
                let frames = self.map.frames(&inputs[0], unit.breadth())?;
                let fits = frames.into_iter().any(|frame| self.accepts(&unit.moved(frame, true)));
                return (!fits).then(Vec::new);
            }
            "G_NOROOM" => {
                let region = &list(0)?[0];
                let sizing = list(1)?;
                let frames = self.map.frames(&inputs[0], breadth(sizing)?)?;
                let fits = frames.into_iter().any(|frame| {
                    let width = self.dimension(&sizing[0], &sizing[1], frame, None, region);
                    width.is_some()
                        && self.dimension(&sizing[2], &sizing[3], frame, width, region).is_some()
                });
                return (!fits).then(Vec::new);
            }
            "G_EQ" => return equal(&inputs[0], &inputs[1]).then(Vec::new),
            "G_LT" => return (number(0)? < number(1)? - EPSILON).then(Vec::new),
            "G_LE" => return (number(0)? <= number(1)? + EPSILON).then(Vec::new),
            "G_FI" => list(0)?.first()?.clone(),
            "G_LA" => list(0)?.last()?.clone(),
            "G_BF" => Term::list(list(0)?.split_first()?.1.to_vec()),
            "G_BL" => Term::list(list(0)?.split_last()?.1.to_vec()),
            "G_ADD" => Term::list([list(0)?, &inputs[1..]].concat()),
            "G_JO" => Term::list([list(0)?, list(1)?].concat()),
            "G_LEN" => Term::Int(list(0)?.len() as i64),
            "G_EMPTY" => list(0)?.is_empty().then(|| Term::list([]))?,
            "G_RANGE" => Term::list((number(0)? as i64..=number(1)? as i64).map(Term::Int)),
            "G_MEM" => self.pick(list(0)?)?,
            "G_SBS" => list(0).map(|_| substitute(&inputs[0], &inputs[1], &inputs[2]))?,
            "G_PL" => find(&pairs(&inputs[0])?)?,
            "G_IUPR" => find(
                &self
                    .world
                    .iter()
                    .flatten()
                    .find(|unit| pointer(unit.number) == inputs[0])?
                    .properties,
            )?,
            "G_AREA" => real(self.map.area(&inputs[0]))?,
            "G_CONTACT" => {
                real(self.map.vectors(&inputs[0], &inputs[1]).iter().map(|vector| vector.3).sum())?
            }
            "G_ADDPR" => {
                target.properties.push((inputs[0].clone(), inputs[1].clone()));
                return Some(Vec::new());
            }
            "G_IN" => {
                let low = number(0)?;
                let high = number(1)?;
                let step = number(2)?;
                let whole = |value: f64| (value / step + EPSILON.copysign(value)).trunc();
                (low <= high && step > 0.0).then(|| {
                    Term::Real(
                        (whole(low)
                            + self.chooser.among((whole(high) - whole(low)) as usize + 1) as f64)
                            * step,
                    )
                })?
            }
            "G_AMUCS" => {
                let [mirror, direction, ..] = Frame::new(&inputs[1])?.numbers();
                let mut parts = list(0)?.to_vec();
                parts[2] = Term::list(numbers(&parts[2])?.iter().map(|local| {
                    Term::Real((direction + mirror * (local - 1.0) - 1.0).rem_euclid(4.0) + 1.0)
                }));
                parts[3] =
                    Term::list(numbers(&parts[3])?.iter().map(|local| Term::Real(mirror * local)));
                Term::list(parts)
            }
            "G_HTYPE1" => {
                let width = self.chooser.between(number(1)?, number(2)?);
                let area = self.chooser.between(number(6)?, number(7)?);
                let annex = number(5)?
                    - (number(5)? - number(4)?) * (width - number(1)?) / (number(2)? - number(1)?);
                let side =
                    |length: f64| [inputs[0].clone(), Term::list([length; 2].map(Term::Real))];
                let sizing = |x: f64, y: f64| Term::list([side(x), side(y)].concat());
                return Some(vec![
                    sizing(width, width + annex - number(3)?),
                    sizing(area / annex, annex),
                ]);
            }
            _ => return None,
        };
        Some(vec![output])
    }
}
