//! From text to tokens.

use crate::error::Fault;
use crate::parser::HYPHENATED;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    /// An operator or a bracket, in its one standard spelling.
    Symbol(&'static str),
    /// A `;`, or a line end that closes a statement.
    Break,
    End,
}

/// Each spelling with its standard one. A longer spelling stands before its prefix.
const SYMBOLS: &[(&str, &str)] = &[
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
    ("[", "["),
    ("]", "]"),
    (",", ","),
    ("..", ".."),
    ("=", "="),
    ("~", "~"),
    // As pasted from a typeset page.
    ("−", "-"),
    ("–", "-"),
    ("∼", "~"),
    ("×", "*"),
    ("·", "*"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "!="),
];

/// A token, with the bytes at which it starts and ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme<'a> {
    pub token: Token<'a>,
    pub at: usize,
    pub end: usize,
}

/// The tokens of `text` from the byte `start` on. The last is [`Token::End`].
pub(crate) fn tokens(text: &str, start: usize) -> Result<Vec<Lexeme<'_>>, Fault> {
    let mut tokens: Vec<Lexeme> = Vec::new();
    let mut rest = after_blanks(&text[start..]);
    while !rest.is_empty() {
        let at = text.len() - rest.len();
        let (token, length) = token(rest).map_err(|problem| Fault::new(at, problem))?;
        tokens.push(Lexeme { token, at, end: at + length });
        rest = after_blanks(&rest[length..]);
    }
    check_brackets(&tokens)?;
    // A lone formula may be laid out in any way.
    if tokens.iter().any(|lexeme| matches!(lexeme.token, Token::Symbol("=" | "~"))) {
        check_numbers(text, &tokens)?;
        tokens = with_line_ends(text, &tokens)?;
    }
    let end = tokens.last().map_or(start, |last| last.end);
    tokens.push(Lexeme { token: Token::End, at: end, end });
    Ok(tokens)
}

/// `text` from its first character that is neither white space nor in a comment.
fn after_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with('#') {
            return text;
        }
        text = &text[prefix(text, |symbol| symbol != '\n')..];
    }
}

/// The token that `text` starts with, and its length.
fn token(text: &str) -> Result<(Token<'_>, usize), String> {
    let first = text.chars().next().unwrap_or_default();
    if text.starts_with("//") {
        // It is a quotient in Python and a comment in C, and a wrong guess would go unseen.
        Err("start a comment with `#`, and write a whole quotient as floor(a/b)".into())
    } else if let Some((spelling, symbol)) =
        SYMBOLS.iter().find(|symbol| text.starts_with(symbol.0))
    {
        Ok((Token::Symbol(symbol), spelling.len()))
    } else if first.is_ascii_digit() || first == '.' {
        number(text)
    } else if first.is_alphabetic() {
        let is_called = |name: &&&str| {
            text.strip_prefix(**name).is_some_and(|rest| rest.trim_start().starts_with('('))
        };
        let length = match HYPHENATED.iter().find(is_called) {
            Some(name) => name.len(),
            None => prefix(text, |c| c.is_alphabetic() || c.is_ascii_digit() || c == '_'),
        };
        let word = ["and", "or", "not"].into_iter().find(|&word| word == &text[..length]);
        Ok((word.map_or(Token::Name(&text[..length]), Token::Symbol), length))
    } else if first == ';' {
        Ok((Token::Break, 1))
    } else {
        let hint = if first == ':' { "; write as in `x ~ normal(0, sd = 2)`" } else { "" };
        Err(format!("`{}` has no meaning here{hint}", first.escape_debug()))
    }
}

/// A bracket left open would swallow the lines after it, and the error would show far away.
fn check_brackets(tokens: &[Lexeme]) -> Result<(), Fault> {
    let mut open = Vec::new();
    for &Lexeme { token, at, .. } in tokens {
        match token {
            Token::Symbol(opening @ ("(" | "[")) => open.push((at, opening)),
            Token::Symbol(closing @ (")" | "]")) => match open.last() {
                None => return Err(Fault::new(at, format!("this `{closing}` closes nothing"))),
                Some(&(_, opening)) if (opening == "(") == (closing == ")") => _ = open.pop(),
                Some(_) => break,
            },
            _ => {}
        }
    }
    let unclosed = |(at, opening)| Fault::new(at, format!("this `{opening}` is never closed"));
    open.pop().map(unclosed).map_or(Ok(()), Err)
}

/// Refuses `100,000` and `5%`, which could pass for two arguments and for a remainder.
fn check_numbers(text: &str, tokens: &[Lexeme]) -> Result<(), Fault> {
    for (i, pair) in tokens.windows(2).enumerate() {
        let (Token::Number(_), true) = (pair[0].token, pair[0].end == pair[1].at) else { continue };
        let after = &text[pair[1].end..];
        let is_group = prefix(after, |c| c.is_ascii_digit()) == 3
            && (after.starts_with('0') || has_spaced_comma(text, tokens, i + 1));
        let has_divisor = tokens.get(i + 2).is_some_and(|next| {
            next.at == pair[1].end
                && matches!(next.token, Token::Number(_) | Token::Name(_) | Token::Symbol("("))
        });
        let problem = match pair[1].token {
            Token::Symbol(",") if is_group => {
                "mark thousands as in 100_000, or not at all; between two numbers, add a space"
            }
            Token::Symbol("%") if !has_divisor => "`%` is the remainder; write 5% as 0.05",
            _ => continue,
        };
        return Err(Fault::new(pair[1].at, problem));
    }
    Ok(())
}

/// Whether a comma within the same brackets as token number `place` has a space after it.
fn has_spaced_comma(text: &str, tokens: &[Lexeme], place: usize) -> bool {
    let search = |side: &mut dyn Iterator<Item = &Lexeme>, inward: [&str; 2]| {
        let mut depth = 0;
        for lexeme in side {
            match lexeme.token {
                Token::Symbol(",") if depth == 0 && text[lexeme.end..].starts_with(' ') => {
                    return true;
                }
                Token::Symbol(bracket) if inward.contains(&bracket) => depth += 1,
                Token::Symbol("(" | "[" | ")" | "]") | Token::Break if depth == 0 => break,
                Token::Symbol("(" | "[" | ")" | "]") => depth -= 1,
                _ => {}
            }
        }
        false
    };
    // A long list need not be searched to its ends for each of its numbers.
    search(&mut tokens[..place].iter().rev().take(64), [")", "]"])
        || search(&mut tokens[place..].iter().take(64), ["(", "["])
}

/// Adds a [`Token::Break`] at each line end that closes a statement: one outside brackets, with
/// no operator before or after it.
fn with_line_ends<'a>(text: &str, tokens: &[Lexeme<'a>]) -> Result<Vec<Lexeme<'a>>, Fault> {
    let (mut all, mut depth): (Vec<Lexeme>, i32) = (Vec::new(), 0);
    // The statement's first token, and its `=` or `~`.
    let (mut first, mut kind) = (tokens[0], "");
    for (i, &next) in tokens.iter().enumerate() {
        if let Some(&last) = all.last().filter(|_| depth == 0) {
            let is_whole =
                matches!(last.token, Token::Number(_) | Token::Name(_) | Token::Symbol(")" | "]"));
            let starts_anew = match next.token {
                _ if !is_whole || !text[last.end..next.at].contains('\n') => false,
                Token::Symbol("-") if kind == "=" => minus_starts_anew(text, first, &tokens[i..])?,
                Token::Symbol("-") => kind == "~",
                Token::Symbol(symbol) => matches!(symbol, "(" | "not"),
                _ => true,
            };
            if starts_anew {
                all.push(Lexeme { token: Token::Break, at: last.end, end: last.end });
            }
            if starts_anew || last.token == Token::Break {
                (first, kind) = (next, "");
            }
        }
        match next.token {
            Token::Symbol("(" | "[") => depth += 1,
            Token::Symbol(")" | "]") => depth -= 1,
            Token::Symbol(symbol @ ("=" | "~")) if depth == 0 => kind = symbol,
            _ => {}
        }
        all.push(next);
    }
    Ok(all)
}

/// Whether the line that starts with the `-` of `rest` is apart from the definition of `name`.
fn minus_starts_anew(text: &str, name: Lexeme, rest: &[Lexeme]) -> Result<bool, Fault> {
    let indent = |at: usize| text[..at].chars().rev().take_while(|&c| c != '\n').count();
    let (minus, after) = (rest[0], &text[rest[0].end..]);
    let line_end = minus.end + prefix(after, |c| c != '\n' && c != ';');
    if rest.iter().take_while(|it| it.at < line_end).any(|it| it.token == name.token) {
        Ok(true)
    } else if after.starts_with(char::is_whitespace) || indent(minus.at) > indent(name.at) {
        Ok(false)
    } else {
        let problem = "indent this `-` to go on with the line above, or end that line with `;`";
        Err(Fault::new(minus.at, problem))
    }
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|symbol| !belongs(symbol)).unwrap_or(text.len())
}

fn number(text: &str) -> Result<(Token<'_>, usize), String> {
    let mut length = prefix(text, |c| c.is_ascii_digit() || c == '.' || c == '_');
    length = text[..length].find("..").unwrap_or(length);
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
