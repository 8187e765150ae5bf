//! From tokens to a graph of operations, by precedence climbing.

use super::graph::{Graph, Id};
use super::lexer::{Token, tokens};
use super::operation::{FUNCTIONS, Operation};
use super::{Fault, Variables};

const MAX_LENGTH: usize = 20_000;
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

pub(super) fn parse(text: &str, variables: Variables) -> Result<(Graph, Id), Fault> {
    if let Some((at, _)) = text.char_indices().nth(MAX_LENGTH) {
        return Err(Fault::new(at, format!("an expression has at most {MAX_LENGTH} characters")));
    }
    let mut parser =
        Parser { tokens: tokens(text)?, next: 0, depth: 0, graph: Graph::default(), variables };
    let root = parser.above(Precedence::Whole)?;
    match parser.take() {
        (_, Token::End) => Ok((parser.graph, root)),
        (at, Token::Symbol(")")) => Err(Fault::new(at, "this `)` closes nothing")),
        (at, Token::Symbol(",")) => Err(Fault::new(at, "a stray comma (decimals take a point)")),
        (at, _) => Err(Fault::new(at, MISSING_OPERATOR)),
    }
}

const MISSING_OPERATOR: &str = "an operator, such as `*`, is missing";

struct Parser<'a> {
    tokens: Vec<(usize, Token<'a>)>,
    next: usize,
    depth: usize,
    graph: Graph,
    variables: Variables,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> (usize, Token<'a>) {
        self.tokens[self.next.min(self.tokens.len() - 1)]
    }

    fn take(&mut self) -> (usize, Token<'a>) {
        let token = self.peek();
        self.next += 1;
        token
    }

    /// The longest expression whose operators bind more tightly than `floor`.
    fn above(&mut self, floor: Precedence) -> Result<Id, Fault> {
        if self.depth == MAX_DEPTH {
            return Err(Fault::new(self.peek().0, format!("this nests over {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let mut left = self.value()?;
        let mut last_compared = None;
        while let Some((operation, precedence)) = infix(self.peek().1).filter(|op| op.1 > floor) {
            self.take();
            // Powers group from the right.
            let right = self.above(precedence.min(Precedence::Product))?;
            let is_comparison = precedence == Precedence::Comparison;
            left = match last_compared.filter(|_| is_comparison) {
                // `a < b < c` means what it does in mathematics.
                Some(middle) => {
                    let second = self.graph.apply(operation, &[middle, right]);
                    self.graph.apply(Operation::And, &[left, second])
                }
                None => self.graph.apply(operation, &[left, right]),
            };
            last_compared = is_comparison.then_some(right);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn value(&mut self) -> Result<Id, Fault> {
        let prefixed = |parser: &mut Self, operation, floor| {
            let operand = parser.above(floor)?;
            Ok(parser.graph.apply(operation, &[operand]))
        };
        match self.take() {
            (_, Token::Number(value)) => Ok(self.graph.constant(value)),
            (_, Token::Symbol("+")) => self.above(Precedence::Product),
            (_, Token::Symbol("-")) => prefixed(self, Operation::Negate, Precedence::Product),
            (_, Token::Symbol("not")) => prefixed(self, Operation::Not, Precedence::And),
            (at, Token::Symbol("(")) => match self.bracketed(at)?[..] {
                [inner] => Ok(inner),
                _ => Err(Fault::new(at, "these brackets hold a comma (decimals take a point)")),
            },
            (at, Token::Name(name)) => self.named(at, name),
            (at, Token::End) => Err(Fault::new(at, "the expression ends where a value is due")),
            (at, Token::Symbol(_)) => Err(Fault::new(at, "a value is missing")),
        }
    }

    /// The values up to the `)` that closes the bracket at `opening`.
    fn bracketed(&mut self, opening: usize) -> Result<Vec<Id>, Fault> {
        let mut values = Vec::new();
        loop {
            values.push(self.above(Precedence::Whole)?);
            match self.take() {
                (_, Token::Symbol(",")) => {}
                (_, Token::Symbol(")")) => return Ok(values),
                (_, Token::End) => return Err(Fault::new(opening, "this `(` is never closed")),
                (at, _) => return Err(Fault::new(at, MISSING_OPERATOR)),
            }
        }
    }

    fn named(&mut self, at: usize, name: &str) -> Result<Id, Fault> {
        let lowered = name.to_lowercase();
        if let Some(index) = self.variables.index(&lowered) {
            return Ok(self.graph.input(index));
        }
        match lowered.as_str() {
            "pi" | "π" => return Ok(self.graph.constant(std::f64::consts::PI)),
            "e" => return Ok(self.graph.constant(std::f64::consts::E)),
            _ => {}
        }
        let function = FUNCTIONS.iter().find(|(known, _)| *known == lowered);
        let problem = match (function, self.take()) {
            (Some(&(_, operation)), (opening, Token::Symbol("("))) => {
                let arguments = self.bracketed(opening)?;
                return self.call(operation, &arguments).ok_or_else(|| {
                    let (wanted, given) = (operation.arity(), arguments.len());
                    let plural = if wanted == 1 { "" } else { "s" };
                    Fault::new(at, format!("`{name}` takes {wanted} argument{plural}, not {given}"))
                });
            }
            (Some(_), _) => format!("`{name}` needs brackets, as in `{name}(...)`"),
            (None, (_, Token::Symbol("("))) => {
                let names: Vec<_> = FUNCTIONS.iter().map(|(name, _)| *name).collect();
                format!("unknown function `{name}` (the functions are {})", names.join(", "))
            }
            (None, _) => format!("unknown name `{name}` ({})", self.variables.describe()),
        };
        Err(Fault::new(at, problem))
    }

    fn call(&mut self, operation: Operation, arguments: &[Id]) -> Option<Id> {
        if matches!(operation, Operation::Min | Operation::Max) && arguments.len() > 2 {
            return arguments.iter().copied().reduce(|a, b| self.graph.apply(operation, &[a, b]));
        }
        (arguments.len() == operation.arity()).then(|| self.graph.apply(operation, arguments))
    }
}
