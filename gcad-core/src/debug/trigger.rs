//! Breakpoints with conditions: `17 if N > 7`, `ROOM hit 3`, `N changes` and `when N > 7`.

use smol_str::SmolStr;

use super::Timeline;
use super::breakpoints::Breakpoint;
use super::expression::Expression;
use crate::diagnostic::quoted;
use crate::program::Program;
use crate::source::FileId;
use crate::text::printable;

/// Something to stop at, with what narrows it down.
#[derive(Clone, Debug, PartialEq)]
pub struct Trigger {
    pub(super) cause: Cause,
    pub(super) condition: Option<Condition>,
    /// It counts only the hits at which the condition holds.
    pub(super) hit_count: Option<HitCount>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Cause {
    Breakpoint(Breakpoint),
    /// A symbol gets another value, in the Units of one name or in any.
    Change {
        symbol: SmolStr,
        unit: Option<SmolStr>,
    },
    /// A condition that did not hold at the step before holds now.
    Onset(Condition),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Condition {
    /// As it was typed, and safe to print.
    text: String,
    pub(super) expression: Expression,
}

/// Which hits stop, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum HitCount {
    Exactly(usize),
    From(usize),
    UpTo(usize),
    Every(usize),
}

impl HitCount {
    fn read(text: &str) -> Result<HitCount, String> {
        let digits = text.find(|it: char| it.is_ascii_digit()).unwrap_or(text.len());
        let (sign, number) = text.split_at(digits);
        match (sign.trim(), number.trim().parse::<usize>()) {
            ("" | "=" | "==", Ok(count @ 1..)) => Ok(HitCount::Exactly(count)),
            (">=", Ok(count)) => Ok(HitCount::From(count)),
            (">", Ok(count)) => Ok(HitCount::From(count.saturating_add(1))),
            ("<=", Ok(count @ 1..)) => Ok(HitCount::UpTo(count)),
            ("<", Ok(count @ 2..)) => Ok(HitCount::UpTo(count - 1)),
            ("%", Ok(count @ 1..)) => Ok(HitCount::Every(count)),
            _ => Err("Hits count from 1: write 3, >= 3, <= 3, or % 3 for every third".to_owned()),
        }
    }

    pub(super) fn admits(self, hit: usize) -> bool {
        match self {
            HitCount::Exactly(count) => hit == count,
            HitCount::From(count) => hit >= count,
            HitCount::UpTo(count) => hit <= count,
            HitCount::Every(count) => hit.is_multiple_of(count),
        }
    }

    fn describe(self) -> String {
        match self {
            HitCount::Exactly(count) => format!("on hit {count}"),
            HitCount::From(count) => format!("from hit {count}"),
            HitCount::UpTo(count) => format!("up to hit {count}"),
            HitCount::Every(count) => format!("every {count} hits"),
        }
    }
}

impl From<Breakpoint> for Trigger {
    fn from(breakpoint: Breakpoint) -> Trigger {
        Trigger::of(Cause::Breakpoint(breakpoint))
    }
}

impl Trigger {
    fn of(cause: Cause) -> Trigger {
        Trigger { cause, condition: None, hit_count: None }
    }

    /// The place or the event that it is set on, unless it watches values.
    pub fn breakpoint(&self) -> Option<&Breakpoint> {
        match &self.cause {
            Cause::Breakpoint(breakpoint) => Some(breakpoint),
            Cause::Change { .. } | Cause::Onset(_) => None,
        }
    }

    pub(super) fn breakpoint_mut(&mut self) -> Option<&mut Breakpoint> {
        match &mut self.cause {
            Cause::Breakpoint(breakpoint) => Some(breakpoint),
            Cause::Change { .. } | Cause::Onset(_) => None,
        }
    }

    /// Whether finding its hits means replaying the execution, which takes a while if that is long.
    pub fn needs_replay(&self) -> bool {
        self.condition.is_some()
            || self.breakpoint().is_none_or(|it| matches!(it, Breakpoint::Region(_)))
    }

    /// A phrase for people, to follow "stopped at".
    pub fn describe(&self, program: &Program) -> String {
        let cause = match &self.cause {
            Cause::Breakpoint(breakpoint) => breakpoint.describe(program),
            Cause::Change { symbol, unit } => {
                let place = unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default();
                printable(&format!("a change of {symbol}{place}")).into_owned()
            }
            Cause::Onset(condition) => format!("{} becoming true", condition.text),
        };
        let condition = self.condition.as_ref().map(|it| format!(" if {}", it.text));
        let hit_count = self.hit_count.map(|it| format!(" {}", it.describe()));
        cause + &condition.unwrap_or_default() + &hit_count.unwrap_or_default()
    }
}

impl Timeline {
    /// Reads `CAUSE [if CONDITION] [hit COUNT]`. The cause is `N changes [in UNIT]`, a condition that is to become
    /// true, or what [`Timeline::read_breakpoint`] reads once `spell_out` has given a short Query its long form.
    pub(crate) fn read_trigger(
        &self,
        text: &str,
        file: FileId,
        level: usize,
        spell_out: impl Fn(&str) -> Result<String, String>,
    ) -> Result<Trigger, String> {
        let (text, hit_count) = split_at_word(text, &["hit"]);
        let (cause, condition) = split_at_word(text, &["if", "when"]);
        let (trigger, condition) = match (cause, condition) {
            ("", Some(condition)) => {
                (Trigger::of(Cause::Onset(self.read_condition(condition)?)), None)
            }
            (cause, condition) => (self.read_cause(&spell_out(cause)?, file, level)?, condition),
        };
        self.narrowed(trigger, condition, hit_count)
    }

    /// A trigger that stops when a symbol gets another value, in the Units of one name or in any.
    #[doc(hidden)]
    pub fn change_of(&self, symbol: &str, unit: Option<&str>) -> Result<Trigger, String> {
        self.check_name(symbol)?;
        if let Some(unit) = unit.filter(|&unit| self.unit_names().all(|name| name != unit)) {
            return Err(format!("No Unit is named {}", quoted(unit)));
        }
        Ok(Trigger::of(Cause::Change { symbol: symbol.into(), unit: unit.map(SmolStr::from) }))
    }

    /// Gives a trigger a condition such as `N > 7`, and a hit count such as `3` or `>= 3`.
    #[doc(hidden)]
    pub fn narrowed(
        &self,
        trigger: Trigger,
        condition: Option<&str>,
        hit_count: Option<&str>,
    ) -> Result<Trigger, String> {
        let condition = condition.map(|text| self.read_condition(text)).transpose()?;
        let hit_count = hit_count.map(HitCount::read).transpose()?;
        Ok(Trigger {
            condition: condition.or(trigger.condition),
            hit_count: hit_count.or(trigger.hit_count),
            cause: trigger.cause,
        })
    }

    fn read_cause(&self, text: &str, file: FileId, level: usize) -> Result<Trigger, String> {
        if let (symbol, Some(rest)) = split_at_word(text, &["changes"]) {
            return match split_at_word(rest, &["in"]) {
                ("", unit) => self.change_of(symbol, unit),
                _ => Err("Expected `NAME changes`, or `NAME changes in UNIT`".to_owned()),
            };
        }
        self.read_breakpoint(text, file, level).map(Trigger::from).or_else(|error| {
            // Only a text with an operator in it can have been meant as a condition.
            let has_sign = text.contains(['<', '>', '=']);
            let (_, operand) = split_at_word(text, &["has", "includes", "is"]);
            match has_sign || operand.is_some() {
                true => Ok(Trigger::of(Cause::Onset(self.read_condition(text)?))),
                false => Err(error),
            }
        })
    }

    fn read_condition(&self, text: &str) -> Result<Condition, String> {
        let expression = self.read_expression(text)?;
        let mut names = Vec::new();
        expression.each_symbol(&mut |name| names.push(name));
        names.into_iter().try_for_each(|name| self.check_name(name))?;
        Ok(Condition { text: printable(text.trim()).into_owned(), expression })
    }
}

/// The text before and after the first of these words that stands outside all brackets and strings.
fn split_at_word<'a>(text: &'a str, words: &[&str]) -> (&'a str, Option<&'a str>) {
    let mut start = 0;
    let mut open = 0_isize;
    let mut is_quoted = false;
    for piece in text.split_inclusive(char::is_whitespace) {
        let end = start + piece.len();
        if open == 0 && !is_quoted && words.contains(&piece.trim_end()) {
            return (text[..start].trim(), Some(text[end..].trim()));
        }
        for character in piece.chars() {
            match character {
                '"' => is_quoted = !is_quoted,
                '(' | '{' if !is_quoted => open += 1,
                ')' | '}' if !is_quoted => open -= 1,
                _ => {}
            }
        }
        start = end;
    }
    (text.trim(), None)
}
