//! The expressions of conditions, watches and the console, read by recursive descent.
//!
//! ```text
//! either     = both ("or" both)*
//! both       = negation ("and" negation)*
//! negation   = "not" negation | comparison
//! comparison = sum [("<" | "<=" | ">" | ">=" | "=" | "!=" | "has") sum]
//! sum        = product (("+" | "-") product)*
//! product    = signed (("*" | "/") signed)*
//! signed     = "-" signed | operand ("[" either "]")*
//! operand    = number | string | word | "(" either ")" | list | formula | brace
//! ```
//!
//! Numbers, strings, lists, formulae and braces are read by the language's own parser. Arithmetic and comparisons
//! become calls of the language's built-ins, so that they mean here what they mean in a program.

use smol_str::SmolStr;

use crate::diagnostic::{closest, quoted};
use crate::limits::NESTING;
use crate::limits::debugger::EXPRESSION_BYTES;
use crate::program::{self, BUILTINS, Builtin, Kind, Operator};
use crate::syntax::{self, Node, QueryWord};
use crate::term::Term;
use crate::text::{counted, grouped};

/// Something to evaluate at a step.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Expression {
    Literal(Term),
    /// The value of a symbol or a constant.
    Symbol(SmolStr),
    /// The same, but a word that names neither stands for itself, as `BED` does in `USE = BED`.
    SymbolOrWord(SmolStr),
    /// A list that has braces in it.
    List(Vec<Expression>),
    /// A built-in, by its name, with its inputs.
    Call(&'static str, Vec<Expression>),
    /// The same, for `G_EQ`, `G_LT` or `G_LE`, with true or false as the answer.
    Comparison(&'static str, Vec<Expression>),
    /// Whether a list has an element.
    Has(Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
}

impl Expression {
    /// `is_name` tells the symbol `ROOM-WIDTH` from the difference of `ROOM` and `WIDTH`.
    pub(super) fn read(text: &str, is_name: &dyn Fn(&str) -> bool) -> Result<Expression, String> {
        let text = text.trim();
        if text.len() > EXPRESSION_BYTES {
            let most = grouped(EXPRESSION_BYTES as f64);
            return Err(format!("An expression has at most {most} bytes"));
        } else if text.is_empty() {
            return Err(NOTHING.to_owned());
        } else if is_name(text) {
            return Ok(Expression::Symbol(syntax::composed(text)));
        }
        let mut parser = Parser { rest: text, is_name, depth: 0 };
        // A formula or a Query on its own needs no parentheses.
        if starts_form(parser.peek()) && !is_name(parser.peek()) {
            return form(&parse_one(&format!("({text}\n)"))?);
        }
        let expression = parser.either()?;
        if parser.rest.is_empty() { Ok(expression) } else { Err(parser.expected("an operator")) }
    }

    /// Calls `visit` with each name that must be a symbol or a constant.
    pub(super) fn each_symbol<'a>(&'a self, visit: &mut dyn FnMut(&'a str)) {
        match self {
            Expression::Literal(_) | Expression::SymbolOrWord(_) => {}
            Expression::Symbol(name) => visit(name),
            Expression::Not(part) => part.each_symbol(visit),
            Expression::Has(list, element) => {
                list.each_symbol(visit);
                element.each_symbol(visit);
            }
            Expression::List(parts)
            | Expression::Call(_, parts)
            | Expression::Comparison(_, parts)
            | Expression::All(parts)
            | Expression::Any(parts) => parts.iter().for_each(|part| part.each_symbol(visit)),
        }
    }

    /// Whether it has no operator of its own.
    fn is_atom(&self) -> bool {
        matches!(self, Expression::Literal(_) | Expression::Symbol(_) | Expression::List(_))
    }

    fn or_word(self) -> Expression {
        if let Expression::Symbol(name) = self { Expression::SymbolOrWord(name) } else { self }
    }

    fn negated(self) -> Expression {
        Expression::Not(Box::new(self))
    }
}

const NOTHING: &str = "There is nothing to read";
/// The characters that end a word, besides blanks.
const DELIMITERS: &str = "()[]{}<>=!&|\"";
/// These end a word only if the whole is neither a name nor a number.
const SIGNS: [char; 4] = ['+', '-', '*', '/'];

#[derive(Clone)]
struct Parser<'a> {
    /// It never starts with a blank.
    rest: &'a str,
    is_name: &'a dyn Fn(&str) -> bool,
    depth: usize,
}

type Parsed = Result<Expression, String>;

impl<'a> Parser<'a> {
    /// The next word, string or sign. Empty at the end.
    fn peek(&self) -> &'a str {
        let rest = self.rest;
        let is_pair = ["<=", ">=", "==", "!=", "&&", "||"].iter().any(|it| rest.starts_with(it));
        match rest.chars().next() {
            None => "",
            Some(_) if is_pair => &rest[..2],
            Some('"') => &rest[..rest[1..].find('"').map_or(rest.len(), |end| end + 2)],
            Some(first) if DELIMITERS.contains(first) || SIGNS.contains(&first) => &rest[..1],
            Some(_) => self.word(),
        }
    }

    /// The longest name or number that comes next, or else what stands before the first sign.
    fn word(&self) -> &'a str {
        let ends_word = |it: char| it.is_whitespace() || DELIMITERS.contains(it);
        let run = &self.rest[..self.rest.find(ends_word).unwrap_or(self.rest.len())];
        let starts = run.match_indices(SIGNS).map(|(sign, _)| &run[..sign]).chain([run]);
        let is_known = |word: &&str| (self.is_name)(word) || word.parse::<f64>().is_ok();
        starts.clone().rfind(is_known).or(starts.clone().next()).unwrap_or(run)
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    /// Passes over the next token if it is one of these.
    fn skip(&mut self, tokens: &[&str]) -> Option<&'a str> {
        let token = self.peek();
        tokens.contains(&token).then(|| self.advance(token.len()))
    }

    fn expected(&self, what: &str) -> String {
        match self.peek() {
            "" => format!("Expected {what} at the end"),
            found => format!("Expected {what} in place of {}", quoted(found)),
        }
    }

    /// Counts one more level of the tree, which evaluation will recurse through.
    fn deepen(&mut self) -> Result<(), String> {
        self.depth += 1;
        match self.depth > NESTING {
            true => Err(format!("This is nested deeper than the limit of {NESTING}")),
            false => Ok(()),
        }
    }

    fn nested(&mut self, read: fn(&mut Self) -> Parsed) -> Parsed {
        let depth = self.depth;
        self.deepen()?;
        let expression = read(self);
        self.depth = depth;
        expression
    }

    fn joined(
        &mut self,
        words: &[&str],
        read: fn(&mut Self) -> Parsed,
        join: fn(Vec<Expression>) -> Expression,
    ) -> Parsed {
        let mut parts = vec![self.nested(read)?];
        while self.skip(words).is_some() {
            parts.push(self.nested(read)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn either(&mut self) -> Parsed {
        self.joined(&["or", "||"], Self::both, Expression::Any)
    }

    fn both(&mut self) -> Parsed {
        self.joined(&["and", "&&"], Self::negation, Expression::All)
    }

    fn negation(&mut self) -> Parsed {
        match self.skip(&["not", "!"]) {
            Some(_) => Ok(self.nested(Self::negation)?.negated()),
            None => self.comparison(),
        }
    }

    fn comparison(&mut self) -> Parsed {
        let left = self.sum()?;
        let signs = ["<", "<=", ">", ">=", "=", "==", "!=", "is", "has", "includes"];
        let Some(sign) = self.skip(&signs) else { return Ok(left) };
        let is_negated = sign == "!=" || (sign == "is" && self.skip(&["not"]).is_some());
        let right = self.sum()?;
        let comparison = match sign {
            "<" => Expression::Comparison("G_LT", vec![left, right]),
            "<=" => Expression::Comparison("G_LE", vec![left, right]),
            ">" => Expression::Comparison("G_LT", vec![right, left]),
            ">=" => Expression::Comparison("G_LE", vec![right, left]),
            "has" | "includes" => Expression::Has(Box::new(left), Box::new(right.or_word())),
            _ => Expression::Comparison("G_EQ", vec![left, right.or_word()]),
        };
        Ok(if is_negated { comparison.negated() } else { comparison })
    }

    fn sum(&mut self) -> Parsed {
        self.arithmetic(&["+", "-"], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.arithmetic(&["*", "/"], Self::signed)
    }

    fn arithmetic(&mut self, signs: &[&str], read: fn(&mut Self) -> Parsed) -> Parsed {
        let mut left = read(self)?;
        while let Some(operator) = self.skip(signs).and_then(Operator::named) {
            self.deepen()?;
            left = Expression::Call(operator.builtin, vec![left, read(self)?]);
        }
        Ok(left)
    }

    fn signed(&mut self) -> Parsed {
        if self.skip(&["-"]).is_some() {
            return Ok(negative(self.nested(Self::signed)?));
        }
        let mut operand = self.operand()?;
        while self.skip(&["["]).is_some() {
            self.deepen()?;
            operand = Expression::Call("G_NTH", vec![operand, self.either()?]);
            self.skip(&["]"]).ok_or_else(|| self.expected("a `]`"))?;
        }
        Ok(operand)
    }

    fn operand(&mut self) -> Parsed {
        let token = self.peek();
        match token.chars().next() {
            Some('(') => self.parenthesised(),
            Some('{') => braced(program::Expression::of(&parse_one(self.balanced()?)?)),
            Some('"') => Ok(Expression::Literal(parse_one(self.advance(token.len()))?.to_term())),
            Some(first) if !DELIMITERS.contains(first) && !SIGNS.contains(&first) => {
                Ok(match parse_one(self.advance(token.len()))?.to_term() {
                    Term::Text(name) => Expression::Symbol(name),
                    other @ (Term::Int(_) | Term::Real(_) | Term::List(_)) => {
                        Expression::Literal(other)
                    }
                })
            }
            Some(_) | None => Err(self.expected("a value")),
        }
    }

    /// Parentheses group only if they hold an operator. Otherwise they are a formula or a list, as in a program.
    fn parenthesised(&mut self) -> Parsed {
        let mut inner = self.clone();
        let whole = self.balanced()?;
        inner.advance(1);
        let node = parse_one(whole);
        let is_form = |node: &Node| {
            node.head().is_some_and(|head| starts_form(head) && !(self.is_name)(head))
                || node.items().iter().all(|item| item.as_number().is_some())
        };
        if !node.as_ref().is_ok_and(is_form) {
            let grouped = inner.either()?;
            if !grouped.is_atom() && inner.peek() == ")" {
                return Ok(grouped);
            }
        }
        form(&node?)
    }

    /// Takes the text up to the bracket that closes the next one.
    fn balanced(&mut self) -> Result<&'a str, String> {
        let mut open = 0;
        let mut is_quoted = false;
        for (at, character) in self.rest.char_indices() {
            match character {
                '"' => is_quoted = !is_quoted,
                '(' | '{' if !is_quoted => open += 1,
                ')' | '}' if !is_quoted => open -= 1,
                _ => {}
            }
            if open == 0 {
                return Ok(self.advance(at + 1));
            }
        }
        Err("Expected a closing bracket at the end".to_owned())
    }
}

fn negative(operand: Expression) -> Expression {
    if let Expression::Literal(Term::Int(whole)) = operand {
        return Expression::Literal(Term::Int(whole.saturating_neg()));
    }
    Expression::Call("G_MNS", vec![Expression::Literal(Term::Int(0)), operand])
}

/// Whether a list that starts with this word is a formula, a reference or a Query.
fn starts_form(word: &str) -> bool {
    word.starts_with("G_")
        || QueryWord::is_meant_by(word)
        || Builtin::named(word).is_some()
        || Kind::from_atom(None, Some(word)).is_some()
}

/// A list in the language's own spelling: a reference, a formula with its inputs, or data.
fn form(node: &Node) -> Parsed {
    let items = node.items();
    let name = node.head().unwrap_or_default();
    // A list of numbers such as `(1 2 3)` is data, though a reference's kind may be a number too.
    let kind = items.first().and_then(Kind::of).filter(|_| {
        !name.is_empty() || items.get(2).is_some_and(|inputs| inputs.as_list().is_some())
    });
    match (kind, items) {
        (Some(Kind::Secondary), [_, name, inputs] | [_, name, inputs, _])
            if let Some(name) = name.as_text()
                && let Some(inputs) = inputs.as_list() =>
        {
            call(formula(name)?, inputs)
        }
        (Some(Kind::Secondary), _) => Err("Expected (secondary NAME (inputs) (outputs))".into()),
        (Some(_), _) => Err("Only a secondary formula can be evaluated here".to_owned()),
        (None, [_, inputs @ ..]) if starts_form(name) && !QueryWord::is_meant_by(name) => {
            let builtin = formula(name)?;
            match inputs {
                [list] if builtin.inputs.len() > 1 && !list.is_brace() => {
                    call(builtin, list.as_list().unwrap_or(inputs))
                }
                inputs => call(builtin, inputs),
            }
        }
        (None, _) => data(node),
    }
}

fn formula(name: &str) -> Result<&'static Builtin, String> {
    Builtin::named(name).ok_or_else(|| {
        let meant = closest(name, BUILTINS.iter().map(|builtin| builtin.name));
        let hint = meant.map(|meant| format!("; did you mean {}?", quoted(meant)));
        format!("No formula is named {}{}", quoted(name), hint.unwrap_or_default())
    })
}

fn call(builtin: &'static Builtin, inputs: &[Node]) -> Parsed {
    if builtin.spelling(inputs.len()).is_none() {
        let wanted = counted(builtin.inputs.len(), "input");
        return Err(format!("{} takes {wanted}, not {}", builtin.name, inputs.len()));
    }
    let has_mode = inputs.len() > builtin.inputs.len();
    let input = |(position, node): (usize, &Node)| {
        let input = braced(program::Expression::of(node))?;
        Ok(if has_mode && position == 0 { input.or_word() } else { input })
    };
    let inputs: Result<_, String> = inputs.iter().enumerate().map(input).collect();
    Ok(Expression::Call(builtin.name, inputs?))
}

/// What stands in a brace.
fn braced(expression: program::Expression<'_>) -> Parsed {
    match expression {
        program::Expression::Symbol(word) => {
            Ok(Expression::Symbol(word.as_text().unwrap_or_default().into()))
        }
        program::Expression::Data(node) => data(node),
        program::Expression::Call(_, builtin) => call(builtin, expression.operands()),
        program::Expression::Arithmetic(_, operator) => {
            let operand = |node| braced(program::Expression::of(node));
            match expression.operands() {
                [only] if operator.word == "-" => Ok(negative(operand(only)?)),
                [first, rest @ ..] if (1..=NESTING).contains(&rest.len()) => {
                    rest.iter().try_fold(operand(first)?, |left, right| {
                        Ok(Expression::Call(operator.builtin, vec![left, operand(right)?]))
                    })
                }
                _ => Err(format!("`{}` takes from 2 to {} operands", operator.word, NESTING + 1)),
            }
        }
        program::Expression::Invalid(_) => {
            Err("A brace holds a symbol, arithmetic such as {+ N 1}, or a formula".to_owned())
        }
    }
}

fn data(node: &Node) -> Parsed {
    if node.is_brace() {
        braced(program::Expression::of(node))
    } else if node.has_brace() {
        node.items().iter().map(data).collect::<Result<_, _>>().map(Expression::List)
    } else {
        Ok(Expression::Literal(node.to_term()))
    }
}

/// The terms of a text, with braces read as edition 2 reads them.
fn parse(text: &str) -> Result<Vec<Node>, String> {
    let mut tree = syntax::parse(0, &format!("(edition 2) {text}"));
    match tree.errors.iter().find(|error| error.is_error()) {
        Some(error) => Err(format!("Cannot read that: {}", error.message)),
        None => Ok(tree.forms.split_off(1.min(tree.forms.len()))),
    }
}

fn parse_one(text: &str) -> Result<Node, String> {
    let only = <[Node; 1]>::try_from(parse(text)?);
    only.map(|[node]| node).map_err(|_| format!("Cannot read {} as one value", quoted(text)))
}

/// One term. Several, as in `log_eq (USE ())`, are read as a list.
pub(super) fn read_term(text: &str) -> Result<Term, String> {
    match parse(text)?.as_slice() {
        [] => Err(NOTHING.to_owned()),
        [only] => Ok(only.to_term()),
        several => Ok(Term::list(several.iter().map(Node::to_term))),
    }
}
