//! From text to tokens.

use super::Fault;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    /// An operator or a bracket, in its one standard spelling.
    Symbol(&'static str),
    End,
}

/// Each spelling with its standard one. A longer spelling stands before its prefix.
const SYMBOLS: [(&str, &str); 27] = [
    ("**", "^"),
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("&&", "and"),
    ("||", "or"),
    ("&", "and"),
    ("|", "or"),
    ("!", "not"),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("%", "%"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    (",", ","),
    // As pasted from a typeset page.
    ("−", "-"),
    ("×", "*"),
    ("·", "*"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
];

/// The tokens, each with the byte at which it starts. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let (token, length) = if first.is_ascii_digit() || first == '.' {
            number(rest).map_err(|problem| Fault::new(at, problem))?
        } else if first.is_alphabetic() {
            let length = prefix(rest, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
            let word = ["and", "or", "not"].into_iter().find(|&word| word == &rest[..length]);
            (word.map_or(Token::Name(&rest[..length]), Token::Symbol), length)
        } else if let Some((spelling, symbol)) = SYMBOLS.iter().find(|s| rest.starts_with(s.0)) {
            (Token::Symbol(symbol), spelling.len())
        } else if first == '=' {
            return Err(Fault::new(at, "write `==` to compare"));
        } else {
            return Err(Fault::new(at, format!("`{}` has no meaning here", first.escape_debug())));
        };
        tokens.push((at, token));
        rest = rest[length..].trim_start();
    }
    tokens.push((text.len(), Token::End));
    Ok(tokens)
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|symbol| !belongs(symbol)).unwrap_or(text.len())
}

fn number(text: &str) -> Result<(Token<'_>, usize), String> {
    let mut length = prefix(text, |c| c.is_ascii_digit() || c == '.' || c == '_');
    if let Some(exponent) = text[length..].strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let digits = prefix(unsigned, |c| c.is_ascii_digit());
        if digits > 0 {
            length = text.len() - unsigned.len() + digits;
        }
    }
    match text[..length].replace('_', "").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((Token::Number(value), length)),
        Ok(_) => Err("this number is too large for a double".into()),
        Err(_) => Err("this is not a number".into()),
    }
}
