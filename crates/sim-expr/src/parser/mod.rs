//! From tokens to a graph of operations: formulas here, by precedence climbing.

mod distribution;
mod names;
mod statement;
mod sum;
mod vector;

pub(crate) use distribution::HYPHENATED;
pub(crate) use names::Definitions;

use crate::error::{Fault, Text};
use crate::graph::Id;
use crate::lexer::{Lexeme, Token, tokens};
use crate::operation::{FUNCTIONS, Operation};

const MAX_LENGTH: usize = 100_000;
const MAX_DEPTH: usize = 200;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Whole,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

fn infix(token: Token) -> Option<(Operation, Precedence)> {
    let Token::Symbol(symbol) = token else { return None };
    Some(match symbol {
        "or" => (Operation::Or, Precedence::Or),
        "and" => (Operation::And, Precedence::And),
        "<" => (Operation::Less, Precedence::Comparison),
        "<=" => (Operation::AtMost, Precedence::Comparison),
        ">" => (Operation::Greater, Precedence::Comparison),
        ">=" => (Operation::AtLeast, Precedence::Comparison),
        "==" => (Operation::Equal, Precedence::Comparison),
        "!=" => (Operation::Unequal, Precedence::Comparison),
        "+" => (Operation::Add, Precedence::Sum),
        "-" => (Operation::Subtract, Precedence::Sum),
        "*" => (Operation::Multiply, Precedence::Product),
        "/" => (Operation::Divide, Precedence::Product),
        "%" => (Operation::Modulo, Precedence::Product),
        "^" => (Operation::Power, Precedence::Power),
        _ => return None,
    })
}

pub(crate) struct Parser<'a> {
    text: &'a Text,
    tokens: Vec<Lexeme<'a>>,
    definitions: Vec<(&'a str, usize)>,
    next: usize,
    nesting: usize,
    model: &'a mut Definitions,
}

impl<'a> Parser<'a> {
    /// Reads the last part of `text`, and adds to `model`.
    pub(crate) fn new(text: &'a Text, model: &'a mut Definitions) -> Result<Self, Fault> {
        let (all, start) = (text.all(), text.last_part());
        if let Some((at, _)) = all[start..].char_indices().nth(MAX_LENGTH) {
            return Err(Fault::new(start + at, format!("this passes {MAX_LENGTH} characters")));
        }
        let tokens = tokens(all, start)?;
        Ok(Self {
            text,
            definitions: names::definitions(&tokens),
            tokens,
            next: 0,
            nesting: 0,
            model,
        })
    }

    /// Reads all the text as one formula.
    pub(crate) fn formula(mut self) -> Result<Id, Fault> {
        let root = self.whole()?;
        if self.peek() == Token::End { Ok(root) } else { Err(self.unexpected()) }
    }

    fn ahead(&self, count: usize) -> Lexeme<'a> {
        self.tokens[(self.next + count).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0).token
    }

    fn here(&self) -> usize {
        self.ahead(0).at
    }

    fn take(&mut self) -> Lexeme<'a> {
        let lexeme = self.ahead(0);
        self.next += 1;
        lexeme
    }

    /// Takes the next token if it is `symbol`.
    fn skip(&mut self, symbol: &'static str) -> bool {
        let is_there = self.peek() == Token::Symbol(symbol);
        self.next += usize::from(is_there);
        is_there
    }

    /// The text from `at` to the last token taken, on one line and without comments.
    fn written_since(&self, at: usize) -> String {
        let first = self.tokens.partition_point(|lexeme| lexeme.at < at);
        let (mut written, mut end) = (String::new(), at);
        for lexeme in &self.tokens[first..self.next] {
            written += if lexeme.at > end && !written.is_empty() { " " } else { "" };
            written += &self.text.all()[lexeme.at..lexeme.end];
            end = lexeme.end;
        }
        written.trim().into()
    }

    /// What is wrong with the next token, which follows a whole value.
    fn unexpected(&self) -> Fault {
        let problem = match self.peek() {
            Token::Symbol(",") => "a stray comma (decimals take a point)",
            Token::Symbol("=") => "write `==` to compare; `=` follows a lone name, to define it",
            Token::Symbol("~") => "`~` follows a lone name, at the start of a statement",
            Token::Symbol("..") => "a range belongs in a sum, as in `sum(i = 1..10, 1/i)`",
            Token::Name(_) if matches!(self.ahead(1).token, Token::Symbol("=" | "~")) => {
                "a `;` is missing before this statement"
            }
            Token::Break => "a statement cannot end here",
            _ => "an operator, such as `*`, is missing",
        };
        Fault::new(self.here(), problem)
    }

    fn apply(&mut self, at: usize, operation: Operation, operands: &[Id]) -> Id {
        self.model.graph.cursor = at;
        self.model.graph.apply(operation, operands)
    }

    fn constant(&mut self, value: f64) -> Id {
        self.model.graph.constant(value)
    }

    fn whole(&mut self) -> Result<Id, Fault> {
        self.above(Precedence::Whole)
    }

    /// The longest expression whose operators bind more tightly than `floor`.
    fn above(&mut self, floor: Precedence) -> Result<Id, Fault> {
        if self.nesting == MAX_DEPTH {
            return Err(Fault::new(self.here(), format!("this nests over {MAX_DEPTH} deep")));
        }
        self.nesting += 1;
        let mut left = self.value()?;
        let mut last_compared = None;
        while let Some((operation, precedence)) = infix(self.peek()).filter(|op| op.1 > floor) {
            let at = self.take().at;
            // Powers group from the right.
            let right = self.above(precedence.min(Precedence::Product))?;
            let is_comparison = precedence == Precedence::Comparison;
            left = match last_compared.filter(|_| is_comparison) {
                // `a < b < c` means what it does in mathematics.
                Some(middle) => {
                    let second = self.apply(at, operation, &[middle, right]);
                    self.apply(at, Operation::And, &[left, second])
                }
                None => self.apply(at, operation, &[left, right]),
            };
            last_compared = is_comparison.then_some(right);
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn value(&mut self) -> Result<Id, Fault> {
        let Lexeme { token, at, .. } = self.take();
        let prefixed = |parser: &mut Self, operation, floor| {
            let operand = parser.above(floor)?;
            Ok(parser.apply(at, operation, &[operand]))
        };
        match token {
            Token::Number(value) => Ok(self.constant(value)),
            Token::Symbol("+") => self.above(Precedence::Product),
            Token::Symbol("-") => prefixed(self, Operation::Negate, Precedence::Product),
            Token::Symbol("not") => prefixed(self, Operation::Not, Precedence::And),
            Token::Symbol("(") => match self.items(")", &mut Self::whole)?[..] {
                [inner] => Ok(inner),
                _ => Err(Fault::new(at, "these brackets hold a comma (decimals take a point)")),
            },
            Token::Name(name) if self.peek() == Token::Symbol("(") => self.call(at, name),
            Token::Name(name) => self.named(at, name),
            Token::End => Err(Fault::new(at, "the expression ends where a value is due")),
            Token::Symbol("[") => Err(Fault::new(at, "a number is due here, not a list")),
            Token::Symbol(_) | Token::Break => Err(Fault::new(at, "a value is missing")),
        }
    }

    /// One or more items between commas, up to the `closing` bracket.
    fn items<T>(
        &mut self,
        closing: &'static str,
        item: &mut dyn FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = vec![item(self)?];
        while self.skip(",") {
            items.push(item(self)?);
        }
        if self.skip(closing) { Ok(items) } else { Err(self.unexpected()) }
    }

    /// The function, sum or draw `name`, whose `(` comes next.
    fn call(&mut self, at: usize, name: &str) -> Result<Id, Fault> {
        let lowered = name.to_lowercase();
        let function = FUNCTIONS.iter().find(|(known, _)| *known == lowered);
        if self.model.may_draw() {
            if lowered == "sum" {
                return self.sum(at);
            }
            // `gamma(x)` is the function, and `gamma(shape, rate)` the distribution.
            if distribution::is_known(name) && (function.is_none() || !self.has_lone_argument()) {
                return self.draw(at, name);
            }
        }
        let Some(&(_, operation)) = function else { return Err(self.unknown_function(at, name)) };
        self.take();
        let arguments = self.items(")", &mut Self::whole)?;
        let (wanted, given) = (operation.arity(), arguments.len());
        if matches!(operation, Operation::Min | Operation::Max) && given > 2 {
            let join = |a, &b| self.apply(at, operation, &[a, b]);
            return Ok(arguments[1..].iter().fold(arguments[0], join));
        }
        if given != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            let problem = format!("`{name}` takes {wanted} argument{plural}, not {given}");
            return Err(Fault::new(at, problem));
        }
        Ok(self.apply(at, operation, &arguments))
    }

    /// Whether the brackets that open next hold one argument, without a name.
    fn has_lone_argument(&self) -> bool {
        let mut depth = 0;
        for lexeme in &self.tokens[self.next..] {
            match lexeme.token {
                Token::Symbol("(" | "[") => depth += 1,
                Token::Symbol(")" | "]") if depth == 1 => break,
                Token::Symbol(")" | "]") => depth -= 1,
                Token::Symbol("," | "=") if depth == 1 => return false,
                _ => {}
            }
        }
        true
    }
}
