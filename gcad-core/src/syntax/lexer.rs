//! Text to tokens, with nom.

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while1};
use nom::character::complete::char;
use nom::combinator::{all_consuming, opt, recognize};
use nom::number::complete::recognize_float;
use nom::{IResult, Parser};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Blank,
    Comment,
    Quoted { closed: bool },
    Number,
    Word,
}

/// Every token with its first byte and its text. Joined, the texts are the input.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let start = text.len() - rest.len();
        let (after, kind) = token(rest).ok()?;
        rest = after;
        Some((kind, start, &text[start..text.len() - rest.len()]))
    })
}

fn token(input: &str) -> IResult<&str, Token> {
    alt((
        take_while1(is_blank).map(|_| Token::Blank),
        char('(').map(|_| Token::Open),
        char(')').map(|_| Token::Close),
        (char(';'), take_till(ends_line)).map(|_| Token::Comment),
        (char('"'), take_till(|c| c == '"' || ends_line(c)), opt(char('"')))
            .map(|(_, _, quote)| Token::Quoted { closed: quote.is_some() }),
        take_while1(|c| !is_blank(c) && !matches!(c, '(' | ')' | ';' | '"'))
            .map(|word| if is_number(word) { Token::Number } else { Token::Word }),
    ))
    .parse(input)
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.'))
        && all_consuming(recognize(recognize_float::<_, ()>)).parse(word).is_ok()
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == ','
}

fn ends_line(c: char) -> bool {
    c == '\n' || c == '\r'
}
