//! Small random programs that use the whole language.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub(crate) struct Generator(Xoshiro256PlusPlus);

const FREE: &str = "(log_and (log_eq (SITE 1)) (log_eq (USE ())))";

impl Generator {
    pub(crate) fn program(seed: u64) -> String {
        let mut this = Generator(Xoshiro256PlusPlus::seed_from_u64(seed));
        let mut text = format!(
            "(unit ((ID S0) {}) {})\n",
            this.steering(),
            this.some(1, 3, Generator::standard_primitive)
        );
        text += &format!(
            "(unit ((ID S1) {}) {} (unit ((ID S2) {}) {}))\n",
            this.steering(),
            this.some(0, 1, Generator::standard_primitive),
            this.steering(),
            this.some(1, 2, Generator::standard_primitive)
        );
        for goal in if this.0.random_bool(0.4) { &["U1", "TOP"][..] } else { &["TOP"] } {
            let inner =
                this.one(&["(1 2 2 1) (1 2 2 1)", "(1 2 2 1) (1 2 1 1)", "(1 2 3 1) (1 3 2 1)"]);
            let lists =
                "(((USE ()) (IID ())) ((USE ()) (IID ()) (SITE 1)) ((USE ()) (SITE 1) (ROOM B)))";
            text += &format!(
                "(evolve (((1 1 1 1) {inner} (1 1 1 1)) (0 3 11) (0 5.5 9)) {lists} {goal} (2))\n"
            );
        }
        for level in 0..3 {
            text += &this.definition(level);
        }
        let first = this.reference(3, "V", 0);
        let last = if this.0.random_bool(0.5) {
            this.reference(1, "W", 1)
        } else {
            "(secondary G_LEN (()) (W))".to_owned()
        };
        let stamped =
            this.one(&["(log_not (log_eq (IID ())))", "(log_eq (IID (A)))", "(log_ism (IID B))"]);
        let left = this.query();
        let right = this.query();
        let measures = this.measures();
        text + &format!(
            "(TOP (G_AND (N) ((HOLE ?) (AT at) (NIL ())) ({first} {last} {measures}
               (secondary G_AREA ((log_and (log_eq (SITE 1)) {stamped})) (STAMPED))
               (secondary G_CONTACT (AT {left} {right}) (EDGE))
               (secondary G_AREA ((log_not (log_eq (USE ())))) (AREA)))
               (V W STAMPED EDGE PARTS BOUNDS OUTLINE GAP COUNT AREA)))
             (STEP (G_AND (N REST) () ((secondary G_BF (REST) (SHORTER)) (unit U0 (N) (V))) (SHORTER V)))"
        )
    }

    /// References that measure the map. One in four programs also asks for it to be full.
    fn measures(&mut self) -> String {
        let [parts, bounds, outline, from, to] = [(); 5].map(|()| self.query());
        let objects = self.one(&["(log_eq (USE A))", "(log_eq (ID S2))", "(log_eq (IID A))"]);
        let condition = match self.0.random_range(0..8) {
            0 => format!("(secondary G_FULL ({} (log_eq (ID S1))) ())", self.positioning()),
            1 => format!(
                "(secondary G_NOROOM ({} ((plc_ddx_max) (5 9) (plc_A_std) (30 9))) ())",
                self.positioning()
            ),
            _ => String::new(),
        };
        format!(
            "{condition} (secondary G_PARTS ({parts}) (PARTS)) (secondary G_BOUNDS (AT {bounds}) (BOUNDS))
             (secondary G_PERIMETER (AT {outline}) (OUTLINE)) (secondary G_DISTANCE (AT {from} {to}) (GAP))
             (secondary G_COUNT ({objects}) (COUNT))"
        )
    }

    fn one(&mut self, options: &[&str]) -> String {
        options[self.0.random_range(0..options.len())].to_owned()
    }

    fn some(
        &mut self,
        least: usize,
        most: usize,
        make: impl Fn(&mut Generator) -> String,
    ) -> String {
        (0..self.0.random_range(least..=most)).map(|_| make(self)).collect::<Vec<_>>().join(" ")
    }

    fn query(&mut self) -> String {
        let letter = self.one(&["A", "B", "C"]);
        match self.0.random_range(0..9) {
            0 => format!("(log_ism (USE {letter}))"),
            1 => format!("(log_eq (ROOM {letter}))"),
            2 => format!("(log_not ({}))", self.query()),
            3 => format!("(log_or ({} {}))", self.query(), self.query()),
            4 => format!("(log_and {} {})", self.query(), self.query()),
            5 => "(log_eq (SITE 1))".to_owned(),
            6 => "(log_eq (USE ()))".to_owned(),
            _ => format!("(log_not (log_ism (USE {letter})))"),
        }
    }

    /// A Query on a Primitive's own properties.
    fn filter(&mut self) -> String {
        self.one(&[
            "(log_and ())",
            "(log_not (log_eq (USE A)))",
            "(log_not (log_eq (USE B)))",
            "(log_or (log_eq (ROOM A)) (log_eq (USE C)))",
        ])
    }

    fn steering(&mut self) -> String {
        match self.0.random_range(0..8) {
            0..3 => format!("(FLT {})", self.filter()),
            3 => format!("({} {})", self.one(&["ID_UCS", "ID_OCS"]), self.filter()),
            4 => format!("(UCS {})", self.frame()),
            _ => String::new(),
        }
    }

    fn properties(&mut self) -> String {
        let area = if self.0.random_bool(0.6) {
            format!(
                "(APA {})",
                self.one(&["(log_eq (SITE 1))", "(log_not (log_ism (USE C)))", FREE])
            )
        } else {
            String::new()
        };
        format!(
            "((USE {}) {} {area})",
            self.one(&["A", "B", "C"]),
            self.one(&["", "(ROOM A)", "(ROOM B)", "(USE A)"])
        )
    }

    fn frame(&mut self) -> String {
        format!(
            "({} {} {} {})",
            self.one(&["1", "-1.0"]),
            self.0.random_range(1..=4),
            self.one(&["0", "1", "0.1"]),
            self.one(&["0", "1.0"])
        )
    }

    fn standard_primitive(&mut self) -> String {
        format!(
            "(primitive {} {} ({} {}))",
            self.properties(),
            self.frame(),
            self.one(&["1", "2", "0.2"]),
            self.one(&["1", "3"])
        )
    }

    fn positioning(&mut self) -> String {
        let (left, right) = match self.0.random_range(0..8) {
            0 => (self.query(), self.query()),
            1 => ("(log_and ())".to_owned(), "(log_eq (SITE 1))".to_owned()),
            _ => (FREE.to_owned(), format!("(log_not {FREE})")),
        };
        let directions = self.some(1, 2, |this| this.one(&["1", "2.0", "3", "4"]));
        format!(
            "({left} {right} ({directions}) {} {})",
            self.one(&["(1)", "(-1)", "(1 -1)"]),
            self.one(&["0", "0", "0", "3", "3", "0 (middle)", "0 (along 4)"])
        )
    }

    fn sizing(&mut self) -> String {
        let any_axis = [
            "(plc_ddx_std) (2 9)",
            "(plc_ddx_std) (0.3 1)",
            "(plc_ddx_std) (1.5 1.5)",
            "(plc_ddx_max) (1.5 4)",
            "(plc_dd_in_G) (0.1 11)",
        ];
        let along_y =
            [&any_axis[..], &["(plc_A_std) (3 4)", "(plc_A_in_G) (0.1 40 0.1 9)"]].concat();
        format!("({} {})", self.one(&any_axis), self.one(&along_y))
    }

    /// A reference that yields `output`, and calls only the Units below `level`.
    fn reference(&mut self, level: usize, output: &str, tag: usize) -> String {
        match self.0.random_range(0..if level == 0 { 5 } else { 12 }) {
            0..3 => format!(
                "(primitive () ({} {} {}) (X{tag} Y{tag} {output}))",
                self.properties(),
                self.positioning(),
                self.sizing()
            ),
            3..5 => {
                let wanted = self.one(&[
                    "(log_eq (ID S0))",
                    "(log_eq (ID S1))",
                    "(log_eq (ID S2))",
                    "(log_or (log_eq (ID U1)) (log_eq (ID U0)))",
                    "(log_eq (7 2))",
                ]);
                let list = self.one(&["()", "((IID A))", "((IID B) (ROOM C))"]);
                format!(
                    "(instance () ({} {wanted} {} {list}) (P{tag} {output}))",
                    self.positioning(),
                    self.filter()
                )
            }
            _ => format!(
                "(unit U{} (N) ({output}))",
                self.0.random_range(level.saturating_sub(2)..level)
            ),
        }
    }

    fn definition(&mut self, level: usize) -> String {
        let first = self.reference(level, "V", 0);
        let second = self.reference(level, "W", 1);
        let (connective, references) = match self.0.random_range(0..if level == 0 { 5 } else { 9 })
        {
            0 => ("G_OR", format!("{first} {}", self.reference(level, "V", 1))),
            1 => (
                "G_AND",
                format!(
                    "{first} (secondary G_ADDPR (7 N) ()) (secondary G_IUPR (AT V HOLE) (NONE))"
                ),
            ),
            2 => ("G_ONE", format!("(apply () (({first} {second})) {})", apply_outputs(&first))),
            3 => {
                let sizing = self.sizing();
                let positioning = self.positioning();
                let place =
                    format!("(primitive () ({} TURNED {sizing}) (X Y V))", self.properties());
                (
                    "G_AND",
                    format!(
                        "(secondary G_AMUCS ({positioning} {}) (TURNED)) {place}",
                        self.frame()
                    ),
                )
            }
            4 => {
                let place = format!(
                    "(primitive () ({} {} SIZE) (X Y V))",
                    self.properties(),
                    self.positioning()
                );
                (
                    "G_AND",
                    format!(
                        "(secondary G_IN (1.2 2.2 1) (W)) (secondary G_SBS (((plc_ddx_std) (? ?) (plc_A_std) (2 2)) HOLE W) (SIZE)) {place}"
                    ),
                )
            }
            5 => ("G_ALL", format!("(unit U0 ({}) (V))", self.one(&["()", "(1)", "(1 2)"]))),
            6 => {
                return format!(
                    "(U{level} (G_AND (N) () ((unit R{level} (N (1 2)) (V))) (V)))\n(R{level} (G_REC (N REST) ((ID U{level}) {}) ((secondary G_EMPTY (REST) (NONE)) (unit STEP (N REST) (REST V))) (V)))\n",
                    self.steering()
                );
            }
            _ => ("G_AND", format!("{first} {second}")),
        };
        format!(
            "(U{level} ({connective} (N) ((ID U{level}) (HOLE ?) (AT at) {}) ({references}) (V)))\n",
            self.steering()
        )
    }
}

/// Outputs for `apply` that suit this reference. Another that gives fewer is disconfirmed.
fn apply_outputs(reference: &str) -> &'static str {
    match reference.split(' ').next() {
        Some("(primitive") => "(A B V)",
        Some("(instance") => "(A V)",
        _ => "(V)",
    }
}
