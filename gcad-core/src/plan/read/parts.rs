//! Taking a clause apart, with an error for each way in which it can be wrong.

use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::limits;
use crate::plan::vocabulary::CLAUSES;
use crate::space::Direction;
use crate::syntax::Node;
use crate::text::grouped;

pub(super) type Read<T> = Result<T, Diagnostic>;

/// The code of an error in the shape of a clause.
pub(super) const BAD_PLAN: &str = "bad-plan";
/// The code of an error for passing one of the [`limits`].
pub(super) const OVER_LIMIT: &str = "plan-limit";
/// The code of an error for limits that nothing can meet.
pub(in crate::plan) const CONTRADICTION: &str = "plan-contradiction";

/// A clause, and the arguments that have not been taken yet.
pub(super) struct Parts<'a> {
    pub(super) node: &'a Node,
    pub(super) word: &'a str,
    pub(super) rest: &'a [Node],
}

impl<'a> Parts<'a> {
    /// Opens a clause that stands directly in the clause `parent`.
    pub(super) fn open(node: &'a Node, parent: &str) -> Read<Parts<'a>> {
        let allowed = || CLAUSES.iter().filter(|it| it.parents.contains(&parent)).map(|it| it.name);
        let choice = || format!("`{parent}` takes {}", allowed().collect::<Vec<_>>().join(", "));
        match node.as_clause() {
            Some((word, rest)) if allowed().any(|name| name == word) => {
                Ok(Parts { node, word, rest })
            }
            Some((word, _)) => {
                let message = format!("{} is not a clause of `{parent}`", quoted(word));
                let error = Diagnostic::error(BAD_PLAN, node.descend(&[0]).span, message);
                Err(error.with_hint(choice()).with_spelling(word, allowed()))
            }
            None => Err(found(node, "a clause in parentheses").with_hint(choice())),
        }
    }

    /// An error that shows how the clause is written.
    pub(super) fn misuse(&self, error: Diagnostic) -> Diagnostic {
        match CLAUSES.iter().find(|clause| clause.name == self.word) {
            Some(clause) if error.hint.is_none() => {
                error.with_hint(format!("write {}", clause.usage))
            }
            _ => error,
        }
    }

    /// Takes the next argument if `read` makes something of it.
    pub(super) fn take<T>(
        &mut self,
        wanted: &str,
        read: impl Fn(&'a Node) -> Option<T>,
    ) -> Read<T> {
        let Some((next, rest)) = self.rest.split_first() else {
            let message = format!("`{}` lacks {wanted}", self.word);
            return Err(self.misuse(Diagnostic::error(BAD_PLAN, self.node.span, message)));
        };
        self.rest = rest;
        read(next).ok_or_else(|| self.misuse(found(next, wanted)))
    }

    pub(super) fn name(&mut self, wanted: &str) -> Read<(&'a str, &'a Node)> {
        self.take(wanted, |node| Some((node.as_text()?, node)))
    }

    pub(super) fn has_number(&self) -> bool {
        self.rest.first().is_some_and(|next| next.as_number().is_some())
    }

    pub(super) fn whole(&mut self, least: i32, most: i32) -> Read<i32> {
        let wanted = format!("a whole number from {least}");
        let is_whole = |value: &f64| value.fract() == 0.0 && *value >= least.into();
        let (value, node) =
            self.take(&wanted, |it| Some((it.as_number().filter(is_whole)?, it)))?;
        if value > most.into() {
            let message = format!("this number passes the limit of {}", grouped(most.into()));
            let error = Diagnostic::error(OVER_LIMIT, node.span, message);
            return Err(error.with_hint("sizes count modules: choose a longer `(module ...)`"));
        }
        Ok(value as i32)
    }

    /// A length, or `default` if no number follows.
    pub(super) fn length_or(&mut self, default: i32) -> Read<i32> {
        if self.has_number() { self.whole(0, limits::SIDE) } else { Ok(default) }
    }

    /// One number, or the two ends of a range.
    pub(super) fn range(&mut self, most: i32) -> Read<(i32, i32)> {
        let least = self.whole(0, most)?;
        let greatest = if self.has_number() { self.whole(0, most)? } else { least };
        self.ordered(least <= greatest)?;
        Ok((least, greatest))
    }

    pub(super) fn ordered(&self, is_ordered: bool) -> Read<()> {
        is_ordered.then_some(()).ok_or_else(|| {
            Diagnostic::error(CONTRADICTION, self.node.span, "this range is empty")
                .with_hint("write its lower end first")
        })
    }

    pub(super) fn ratio(&mut self) -> Read<(i32, i32)> {
        Ok((self.whole(1, limits::RATIO_TERM)?, self.whole(1, limits::RATIO_TERM)?))
    }

    /// One of `words` as its position, if a word follows.
    pub(super) fn keyword(&mut self, words: &[&str]) -> Read<Option<usize>> {
        let Some((next, word)) = self.rest.first().and_then(|it| Some((it, it.as_text()?))) else {
            return Ok(None);
        };
        self.rest = &self.rest[1..];
        let unknown = || {
            found(next, &format!("one of {}", words.join(", ")))
                .with_spelling(word, words.iter().copied())
        };
        words.iter().position(|&known| known == word).map(Some).ok_or_else(unknown)
    }

    pub(super) fn side(&mut self) -> Read<Option<Direction>> {
        Ok(self.keyword(&Direction::ALL.map(Direction::name))?.map(|index| Direction::ALL[index]))
    }

    /// The clause that follows, if one does.
    pub(super) fn inner(&mut self) -> Read<Option<Parts<'a>>> {
        let Some(next) = self.rest.first().filter(|next| next.as_list().is_some()) else {
            return Ok(None);
        };
        self.rest = &self.rest[1..];
        Parts::open(next, self.word).map(Some)
    }

    /// Gives `value` if no argument is left over.
    pub(super) fn end<T>(&self, value: T) -> Read<T> {
        match self.rest.first() {
            None => Ok(value),
            Some(extra) => Err(self.misuse(found(extra, &format!("the end of `{}`", self.word)))),
        }
    }
}

fn found(node: &Node, wanted: &str) -> Diagnostic {
    let message = format!("expected {wanted}, found {}", node.to_term().brief());
    Diagnostic::error(BAD_PLAN, node.span, message)
}
