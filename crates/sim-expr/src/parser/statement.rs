//! Statements: definitions, and the outcomes after them.

use super::Parser;
use crate::error::Fault;
use crate::graph::Id;
use crate::lexer::Token;

const MAX_OUTCOMES: usize = 100;

/// Names, each with its place.
pub(super) type Names<'a> = [(usize, &'a str)];

impl<'a> Parser<'a> {
    /// Reads all the text as a model, and gives its named outcomes.
    pub(crate) fn model(mut self) -> Result<Vec<(String, Id)>, Fault> {
        let outcomes = self.statements()?;
        if self.peek() == Token::End { Ok(outcomes) } else { Err(self.unexpected()) }
    }

    /// Reads up to the end of the text or of a sum, and gives the last statement's values.
    pub(super) fn statements(&mut self) -> Result<Vec<(String, Id)>, Fault> {
        self.skip_breaks();
        loop {
            let at = self.here();
            let (values, is_definition) = self.statement()?;
            let has_break = self.skip_breaks();
            if !has_break || self.is_past_statements() {
                return Ok(values);
            }
            if !is_definition {
                let problem = "only the last statement may be a bare value; name this one with `=`";
                return Err(Fault::new(at, problem));
            }
        }
    }

    fn skip_breaks(&mut self) -> bool {
        let start = self.next;
        while self.peek() == Token::Break {
            self.take();
        }
        self.next > start
    }

    fn is_past_statements(&self) -> bool {
        matches!(self.peek(), Token::End | Token::Symbol(")"))
    }

    /// The names that come next with commas between them, and the token after them.
    fn leading_names(&self) -> (Vec<(usize, &'a str)>, Token<'a>) {
        let mut names = Vec::new();
        while let Token::Name(name) = self.ahead(2 * names.len()).token {
            names.push((self.ahead(2 * names.len()).at, name));
            let after = self.ahead(2 * names.len() - 1).token;
            if after != Token::Symbol(",") {
                return (names, after);
            }
        }
        (Vec::new(), self.peek())
    }

    /// Gives its values, and whether it defines them.
    fn statement(&mut self) -> Result<(Vec<(String, Id)>, bool), Fault> {
        let (names, after) = self.leading_names();
        let earlier_draws = self.model.draws.len();
        let values = match (names.len(), after) {
            (1.., Token::Symbol("~")) => {
                self.next += 2 * names.len();
                self.distributed(&names)?
            }
            (1, Token::Symbol("=")) => {
                let sign = self.ahead(1).at;
                self.next += 2;
                let value = self.whole()?;
                let is_last = (0..).map(|i| self.ahead(i).token).find(|&t| t != Token::Break);
                if self.model.is_variable(names[0].1) && is_last == Some(Token::End) {
                    return Err(Fault::new(sign, "write `==` to compare"));
                }
                vec![value]
            }
            _ => return Ok((self.bare_values()?, false)),
        };
        let mut defined = Vec::new();
        for (&(at, name), &value) in names.iter().zip(&values) {
            defined.push((name.to_string(), self.define(at, name, value)?));
        }
        // An input goes by its statement's names, unless that is ambiguous or settings replace it.
        let draws = &mut self.model.draws;
        if defined.iter().zip(&values).all(|((_, used), written)| used != written) {
            draws.truncate(earlier_draws);
        } else if after == Token::Symbol("~") || draws.len() == earlier_draws + 1 {
            let label = names.iter().map(|(_, name)| *name).collect::<Vec<_>>().join(", ");
            draws[earlier_draws..].iter_mut().rev().take(1).for_each(|it| it.name = label.clone());
        }
        Ok((defined, true))
    }

    /// A formula, or outside sums several with commas between them.
    fn bare_values(&mut self) -> Result<Vec<(String, Id)>, Fault> {
        let mut values = Vec::new();
        loop {
            let at = self.here();
            if values.len() == MAX_OUTCOMES {
                return Err(Fault::new(at, format!("a model has at most {MAX_OUTCOMES} outcomes")));
            }
            let value = self.whole()?;
            values.push((self.written_since(at), value));
            // In `x*0,5` the comma is a decimal mark.
            let is_decimal = matches!(self.ahead(1).token, Token::Number(_))
                && matches!(self.tokens[self.next - 1].token, Token::Number(_));
            if is_decimal || self.model.depth() > 0 || !self.skip(",") {
                return Ok(values);
            }
        }
    }
}
