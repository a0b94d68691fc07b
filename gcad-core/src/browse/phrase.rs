//! Reading what people type into a prompt: conditions joined by `and`, `or`, `not` and parentheses.

use std::collections::BTreeSet;

use crate::design::GoalDesign;
use crate::diagnostic::closest;
use crate::limits::NESTING;
use crate::space::Query;
use crate::syntax;
use crate::syntax::QueryWord;
use crate::term::Term;
use crate::text::shortened;

/// How much of the typed text an error repeats.
const QUOTED_COLUMNS: usize = 30;

/// Reads a Query as a program spells it, or in short: `ROOM=WC and not USE has OS`.
///
/// In the short form a whole number matches the integer and the real alike.
pub fn query(text: &str) -> Result<Query, String> {
    let mut reader = Reader::new(text);
    let query = reader.query()?;
    reader.finish()?;
    Ok(query)
}

/// The words that could come next in a Query about a goal: after `NAME=` its values, and otherwise the names.
pub fn query_words(goal: &GoalDesign, typed: &str) -> Vec<String> {
    let before = typed.trim_end_matches(|c: char| !is_break(c)).trim_end();
    let signs = ["!=", "=", " is", " is not", " has", " includes"];
    let name =
        signs.iter().find_map(|sign| before.strip_suffix(sign)?.trim_end().rsplit(is_break).next());
    let lists = goal.primitives().map(|(.., object)| &object.properties);
    let instances =
        goal.objects.iter().filter(|it| matches!(it.kind, crate::design::ObjectKind::Instance(_)));
    let lists = lists.chain(instances.map(|it| &it.properties)).chain(&goal.ground.classes);
    let word = |(key, value): &(Term, Term)| match name {
        None => Some(key.to_string()),
        Some(name) => {
            (key.to_string() == name && value.as_list().is_none()).then(|| value.to_string())
        }
    };
    let words: BTreeSet<_> = lists.flat_map(|list| list.imprinted()).filter_map(word).collect();
    words.into_iter().collect()
}

/// A Query that is typed in short, as a program spells it. Any other text is returned as it is.
#[doc(hidden)]
pub fn in_long_form(text: &str) -> Result<String, String> {
    let mut ahead = Reader::new(text);
    while ahead.skip(&["not", "("]) {}
    ahead.next();
    let is_short = matches!(ahead.peek(), "=" | "==" | "!=" | "is" | "has" | "includes");
    if is_short { query(text).map(|query| spelled(&query)) } else { Ok(text.to_owned()) }
}

fn spelled(query: &Query) -> String {
    let joined = |parts: &[Query]| parts.iter().map(spelled).collect::<Vec<_>>().join(" ");
    match query {
        Query::Equals(name, value) => format!("(log_eq ({name} {value}))"),
        Query::Includes(name, value) => format!("(log_ism ({name} {value}))"),
        Query::And(parts) => format!("(log_and {})", joined(parts)),
        Query::Or(parts) => format!("(log_or {})", joined(parts)),
        Query::Not(part) => format!("(log_not {})", spelled(part)),
    }
}

/// Says which word of a Query none of the goals has, if one that they do have is spelt much like it.
#[doc(hidden)]
pub fn misspelling(query: &Query, goals: &[GoalDesign]) -> Option<String> {
    let (name, value) = match query {
        Query::Equals(name, value) | Query::Includes(name, value) => (name.to_string(), value),
        Query::And(parts) | Query::Or(parts) => {
            return parts.iter().find_map(|part| misspelling(part, goals));
        }
        Query::Not(part) => return misspelling(part, goals),
    };
    let meant = |word: &str, typed: &str| {
        let known: Vec<_> = goals.iter().flat_map(|goal| query_words(goal, typed)).collect();
        let is_known = known.iter().any(|it| it == word);
        closest(word, known.iter().map(String::as_str)).filter(|_| !is_known).map(str::to_owned)
    };
    if let Some(meant) = meant(&name, "") {
        return Some(format!("Nothing has the property {name}; did you mean {meant}?"));
    }
    let value = value.as_text()?;
    let meant = meant(value, &format!("{name}="))?;
    Some(format!("Nothing has {name} {value}; did you mean {meant}?"))
}

/// Whether a character ends a word.
pub(super) fn is_break(character: char) -> bool {
    character.is_whitespace() || "()=<>!\"".contains(character)
}

/// Conditions of some kind, joined.
pub(super) trait Logic: Sized {
    fn all(parts: Vec<Self>) -> Self;
    fn any(parts: Vec<Self>) -> Self;
    fn not(part: Self) -> Self;
}

impl Logic for Query {
    fn all(parts: Vec<Query>) -> Query {
        Query::And(parts)
    }
    fn any(parts: Vec<Query>) -> Query {
        Query::Or(parts)
    }
    fn not(part: Query) -> Query {
        Query::Not(Box::new(part))
    }
}

type ReadOne<'f, 't, T> = dyn FnMut(&mut Reader<'t>) -> Result<T, String> + 'f;

#[derive(Clone)]
pub(super) struct Reader<'t> {
    rest: &'t str,
    depth: usize,
}

impl<'t> Reader<'t> {
    pub(super) fn new(text: &'t str) -> Reader<'t> {
        Reader { rest: text.trim_start(), depth: 0 }
    }

    /// What has not been read yet.
    pub(super) fn rest(&self) -> &'t str {
        self.rest
    }

    /// The next word, string or sign. Empty at the end.
    pub(super) fn peek(&self) -> &'t str {
        let rest = self.rest;
        let length = match rest.chars().next() {
            None => 0,
            Some('"') => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            Some('<' | '>' | '!' | '=') if rest[1..].starts_with('=') => 2,
            Some(first) if is_break(first) => first.len_utf8(),
            Some(_) => rest.find(is_break).unwrap_or(rest.len()),
        };
        &rest[..length]
    }

    pub(super) fn next(&mut self) -> &'t str {
        let token = self.peek();
        self.rest = self.rest[token.len()..].trim_start();
        token
    }

    /// Passes over the next token if it is one of these.
    pub(super) fn skip(&mut self, tokens: &[&str]) -> bool {
        tokens.contains(&self.peek()) && !self.next().is_empty()
    }

    pub(super) fn expected(&self, what: &str) -> String {
        match self.peek() {
            "" => format!("Expected {what} at the end"),
            found => format!("Expected {what} in place of {}", shortened(found, QUOTED_COLUMNS)),
        }
    }

    pub(super) fn close(&mut self) -> Result<(), String> {
        if self.skip(&[")"]) { Ok(()) } else { Err(self.expected("a )")) }
    }

    pub(super) fn finish(&self) -> Result<(), String> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("`and` or `or`")) }
    }

    /// Whether a Query in a program's own spelling comes next.
    pub(super) fn is_at_long_query(&self) -> bool {
        let mut ahead = self.clone();
        ahead.next() == "(" && QueryWord::is_meant_by(ahead.next().trim_start_matches('"'))
    }

    pub(super) fn joined<T: Logic>(&mut self, one: &mut ReadOne<'_, 't, T>) -> Result<T, String> {
        let single = |mut parts: Vec<T>, join: fn(Vec<T>) -> T| {
            if parts.len() == 1 { parts.remove(0) } else { join(parts) }
        };
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.skip(&["or"]) {
            let mut parts = Vec::new();
            while parts.is_empty() || self.skip(&["and"]) {
                parts.push(self.part(one)?);
            }
            alternatives.push(single(parts, T::all));
        }
        Ok(single(alternatives, T::any))
    }

    fn part<T: Logic>(&mut self, one: &mut ReadOne<'_, 't, T>) -> Result<T, String> {
        self.depth += 1;
        let part = if self.depth > NESTING {
            Err(format!("This is nested deeper than the limit of {NESTING}"))
        } else if self.skip(&["not"]) {
            self.part(one).map(T::not)
        } else if !self.is_at_long_query() && self.skip(&["("]) {
            self.joined(one).and_then(|part| self.close().map(|()| part))
        } else {
            one(self)
        };
        self.depth -= 1;
        part
    }

    pub(super) fn query(&mut self) -> Result<Query, String> {
        self.joined(&mut Reader::statement)
    }

    /// One statement about a property.
    pub(super) fn statement(&mut self) -> Result<Query, String> {
        if self.is_at_long_query() {
            return Query::from_term(&self.term("a Query")?).map_err(|error| error.message);
        }
        let name = self.term("a property, as in ROOM=WC,")?;
        let (make, is_negated): (fn(Term, Term) -> Query, _) = match self.peek() {
            "=" | "==" | "is" => (Query::Equals, false),
            "!=" => (Query::Equals, true),
            "has" | "includes" => (Query::Includes, false),
            _ => return Err(self.expected(&format!("=, != or `has` after {}", name.brief()))),
        };
        let is_negated = is_negated | (self.next() == "is" && self.skip(&["not"]));
        let query = match self.term("a value")? {
            Term::Int(whole) => Query::Or(vec![
                make(name.clone(), Term::Int(whole)),
                make(name, Term::Real(whole as f64)),
            ]),
            value @ (Term::Real(_) | Term::Text(_) | Term::List(_)) => make(name, value),
        };
        Ok(if is_negated { Query::not(query) } else { query })
    }

    /// One G-CAD term, read by the language's own parser.
    pub(super) fn term(&mut self, what: &str) -> Result<Term, String> {
        if self.peek().chars().next().is_none_or(|first| ")=<>!".contains(first)) {
            return Err(self.expected(what));
        }
        let start = self.rest;
        let mut open = 0;
        loop {
            match self.next() {
                "(" => open += 1,
                ")" => open -= 1,
                "" => return Err(self.expected("a )")),
                _ => {}
            }
            if open == 0 {
                break;
            }
        }
        let tree = syntax::parse(0, &start[..start.len() - self.rest.len()]);
        match (tree.errors.first(), &tree.forms[..]) {
            (Some(error), _) => Err(error.message.clone()),
            (None, [node]) => Ok(node.to_term()),
            _ => Err(format!("Expected {what} in place of {}", shortened(start, QUOTED_COLUMNS))),
        }
    }
}
