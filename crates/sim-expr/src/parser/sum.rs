//! `sum(count, term)` and `sum(i = first..last, term)`.

use super::Parser;
use super::names::Scope;
use crate::error::Fault;
use crate::graph::{Id, Node, Traits};
use crate::lexer::Token;
use crate::operation::Operation;
use crate::program::{Kernel, Leaf, Program};
use crate::sum::{Source, Sum};
use sim_rng::simd::Simd;

/// A sum of fixed length has uniforms of its own while the model's stay within this.
const MOST_OWN: usize = 1000;
const MAX_NESTED: usize = 8;
const USAGE: &str = "write a sum as `sum(count, term)` or `sum(i = 1..count, term)`";

impl Parser<'_> {
    /// The sum whose `(` comes next.
    pub(super) fn sum(&mut self, at: usize) -> Result<Id, Fault> {
        let depth = self.model.depth();
        if depth == MAX_NESTED {
            return Err(Fault::new(at, format!("sums nest at most {MAX_NESTED} deep")));
        }
        self.take();
        let one = self.constant(1.0);
        let (index, count) = match (self.ahead(0), self.ahead(1).token) {
            (name, Token::Symbol("=")) => {
                self.next += 2;
                let first = self.whole()?;
                let (Token::Name(text), true) = (name.token, self.skip("..")) else {
                    return Err(Fault::new(at, USAGE));
                };
                let last = self.whole()?;
                let span = self.apply(at, Operation::Subtract, &[last, first]);
                let operands = [self.apply(at, Operation::Add, &[span, one]), self.constant(0.0)];
                (Some((name.at, text, first)), self.apply(at, Operation::Max, &operands))
            }
            _ => (None, self.whole()?),
        };
        if !self.skip(",") {
            return Err(Fault::new(at, USAGE));
        }
        let around = self.model.scope().repeats.unwrap_or(one);
        let (written, count) = (count, self.apply(at, Operation::Terms, &[count, around]));
        let repeats = Some(self.apply(at, Operation::Multiply, &[count, around]));
        let value = |id| self.model.graph.value(id);
        if let (Some(count), Some(around)) = (value(written), value(around))
            && Operation::Terms.at([count, around, count]).is_nan()
        {
            return Err(Fault::new(at, Operation::Terms.failure([count, around, 0.0], f64::NAN)));
        }

        self.model.scopes.push(Scope::default());
        self.model.scope().repeats = repeats;
        if let Some((at, name, first)) = index {
            let number = self.model.graph.load(Leaf::Term, depth + 1);
            let value = self.apply(at, Operation::Add, &[first, number]);
            self.define(at, name, value)?;
        }
        let term = self.term(at)?;
        let uniforms = self.model.scopes.pop().map_or(0, |scope| scope.uniforms);
        self.add_sum(at, count, term, uniforms)
    }

    /// The statements up to the `)` of the sum at `sum`.
    fn term(&mut self, sum: usize) -> Result<Id, Fault> {
        let at = self.here();
        let values = self.statements()?;
        if self.peek() == Token::Symbol(",") || values.len() > 1 {
            return Err(Fault::new(sum, USAGE));
        }
        if !self.skip(")") {
            return Err(match self.is_on_new_line() {
                true => Fault::new(self.here(), "within a sum, statements need `;` between them"),
                false => self.unexpected(),
            });
        }
        if self.model.graph.traits[values[0].1].depth < self.model.depth() {
            let problem = "this is the same in every term: for a new draw in each, write the \
                           distribution within the sum, as in `sum(n, gamma(2, 1))`";
            return Err(Fault::new(at, problem));
        }
        Ok(values[0].1)
    }

    fn is_on_new_line(&self) -> bool {
        let last = self.tokens[self.next - 1];
        self.text.all()[last.end..self.here()].contains('\n')
    }

    fn add_sum(&mut self, at: usize, count: Id, term: Id, uniforms: usize) -> Result<Id, Fault> {
        let (depth, first) = (self.model.depth(), self.model.scope().uniforms);
        let fixed = self.model.graph.value(count);
        let own = fixed.map(|count| count as usize * uniforms);
        let (source, key) = match own.filter(|own| first + own <= MOST_OWN) {
            _ if uniforms == 0 => (Source::Keyed, [count; 2]),
            Some(own) => (Source::Own(self.reserve(at, own)?), [count; 2]),
            None => (Source::Keyed, [self.new_uniform(at)?, self.new_uniform(at)?]),
        };
        self.record_input(at, first);
        let taken = self.model.scope().uniforms;
        let graph = &mut self.model.graph;
        let own = Traits {
            depth,
            variables: 0,
            uniforms: if depth == 0 && taken > first { taken } else { 0 },
            may_jump: graph.traits[term].may_jump
                || (uniforms > 0 && matches!(source, Source::Keyed)),
        };
        let (term, outer) = Program::compile(graph, term, depth + 1);
        let sum = Sum { term, uniforms, source };
        graph.cursor = at;
        if let Some(count) = fixed.filter(|_| uniforms == 0 && outer.is_empty()) {
            let mut value = [0.0];
            sum.run(Simd::best(), &|_, _| (), &[&[count][..]; 3], &mut value);
            return Ok(graph.constant(value[0]));
        }
        let kernel = graph.kernel(Kernel::Sum(sum));
        Ok(graph.add(Node::Call(kernel, [vec![count], key.into(), outer].concat()), own))
    }
}
