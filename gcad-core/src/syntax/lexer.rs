//! Text to tokens, with nom.

use nom::bytes::complete::{take_till, take_till1, take_while1};
use nom::character::complete::{anychar, char, satisfy};
use nom::combinator::{all_consuming, recognize};
use nom::number::complete::recognize_float;
use nom::{IResult, Parser};

use super::Edition;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    OpenBrace,
    CloseBrace,
    Blank,
    Comment,
    Quoted,
    /// A string with a typographic quote at one end or both.
    Curly,
    /// A quote without a partner, and the word after it.
    Unclosed,
    /// A number or a bare word.
    Word,
}

/// Every token with its first byte and its text. Joined, the texts are the input.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let start = text.len() - rest.len();
        let (after, kind) = common_token(rest).or_else(|| token(rest).ok())?;
        rest = after;
        Some((kind, start, &text[start..text.len() - rest.len()]))
    })
}

/// The [`tokens`] as an edition has them: the second cuts the braces out of words.
pub(super) fn tokens_in(
    text: &str,
    edition: Edition,
) -> impl Iterator<Item = (Token, usize, &str)> {
    let mut whole = tokens(text);
    let mut rest_of_word = None;
    std::iter::from_fn(move || {
        let (token, start, spelling) = rest_of_word.take().or_else(|| whole.next())?;
        if edition == Edition::First || token != Token::Word {
            return Some((token, start, spelling));
        }
        let (first, length) = match spelling.find(['{', '}']) {
            Some(0) if spelling.starts_with('{') => (Token::OpenBrace, 1),
            Some(0) => (Token::CloseBrace, 1),
            Some(length) => (Token::Word, length),
            None => (Token::Word, spelling.len()),
        };
        if length < spelling.len() {
            rest_of_word = Some((Token::Word, start + length, &spelling[length..]));
        }
        Some((first, start, &spelling[..length]))
    })
}

/// The blanks before each other token and at the end, even where there are none. Those that end a comment count too.
pub(crate) fn gaps(text: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
    let mut done = 0;
    let solid = tokens_in(text, Edition::of(text)).filter(|(token, ..)| *token != Token::Blank);
    solid.chain([(Token::Blank, text.len(), "")]).map(move |(_, start, spelling)| {
        std::mem::replace(&mut done, start + spelling.trim_end_matches([' ', '\t']).len())..start
    })
}

/// Parentheses, spaces and ASCII words are nearly all of any file, and are quicker to take by the byte.
#[inline]
fn common_token(input: &str) -> Option<(&str, Token)> {
    let bytes = input.as_bytes();
    let run = |goes_on: fn(&u8) -> bool| bytes.iter().take_while(|byte| goes_on(byte)).count();
    let (length, kind) = match bytes.first()? {
        b'(' => return Some((&input[1..], Token::Open)),
        b')' => return Some((&input[1..], Token::Close)),
        b' ' | b'\n' => (run(|byte| matches!(byte, b' ' | b'\n')), Token::Blank),
        _ => (run(|byte| matches!(byte, b'-'..=b':' | b'<'..=b'~')), Token::Word),
    };
    let ends_here = match bytes.get(length)? {
        b' ' | b'\n' | b'(' | b')' => true,
        next => kind == Token::Blank && next.is_ascii_graphic() && *next != b',',
    };
    ends_here.then(|| (&input[length..], kind))
}

fn token(input: &str) -> IResult<&str, Token, ()> {
    let (rest, first) = anychar(input)?;
    match first {
        '(' => Ok((rest, Token::Open)),
        ')' => Ok((rest, Token::Close)),
        ';' => take_till(ends_line).map(|_| Token::Comment).parse(rest),
        '"' => (take_till(|c| c == '"' || ends_line(c)), char('"'))
            .map(|_| Token::Quoted)
            .or(curly_string)
            .or(take_till(ends_word).map(|_| Token::Unclosed))
            .parse(rest),
        _ if is_blank(first) => take_while1(is_blank).map(|_| Token::Blank).parse(input),
        _ if is_curly(first) => {
            curly_string.or(take_till(ends_word).map(|_| Token::Unclosed)).parse(rest)
        }
        _ => take_till1(ends_word).map(|_| Token::Word).parse(input),
    }
}

fn curly_string(input: &str) -> IResult<&str, Token, ()> {
    (take_till(|c| is_quote(c) || ends_line(c)), satisfy(is_quote))
        .map(|_| Token::Curly)
        .parse(input)
}

pub(super) fn is_number(word: &str) -> bool {
    matches!(word.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..])
        && (word.bytes().all(|byte| byte.is_ascii_digit())
            || all_consuming(recognize(recognize_float::<_, ()>)).parse(word).is_ok())
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | '\u{feff}')
}

fn is_curly(c: char) -> bool {
    matches!(c, '“' | '”' | '„')
}

pub(super) fn is_quote(c: char) -> bool {
    c == '"' || is_curly(c)
}

fn ends_word(c: char) -> bool {
    !c.is_ascii_alphanumeric() && (matches!(c, '(' | ')' | ';') || is_blank(c) || is_quote(c))
}

pub(super) fn ends_line(c: char) -> bool {
    c == '\n' || c == '\r'
}

// The edition decides how braces are cut into tokens, so it is found first, with the tokens of the first edition.
impl Edition {
    /// The second, if [`Edition::FORM`] stands anywhere at the top level.
    pub(crate) fn of(text: &str) -> Edition {
        if !text.contains("edition") {
            return Edition::First;
        }
        let mut depth = 0;
        let mut starts_a_line = false;
        for (token, start, _) in tokens(text) {
            if token == Token::Open && is_opt_in(&text[start..]) {
                if depth == 0 {
                    return Edition::Second;
                }
                starts_a_line |= text[..start].ends_with(ends_line);
            }
            depth += i32::from(token == Token::Open) - i32::from(token == Token::Close);
        }
        // A lost parenthesis above the form must not turn every brace into an error.
        if starts_a_line && depth != 0 { Edition::Second } else { Edition::First }
    }
}

fn is_opt_in(text: &str) -> bool {
    let mut words = tokens(text)
        .filter(|(token, ..)| !matches!(token, Token::Blank | Token::Comment))
        .map(|(.., spelling)| spelling)
        .skip(1);
    matches!(words.next(), Some("edition" | "\"edition\""))
        && words.next().is_some_and(|number| number.parse() == Ok(2.0))
        && words.next() == Some(")")
}
