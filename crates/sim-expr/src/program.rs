//! A graph as steps on registers, each of which holds a block of values.

use crate::block::{combine, fill};
use crate::error::Fault;
use crate::graph::{Graph, Id, Node};
use crate::operation::Operation;
use crate::quantile::Quantile;
use crate::sum::Sum;
use sim_rng::simd::Simd;
use std::cell::RefCell;
use std::sync::Arc;

/// Values in a register: enough to hide the cost of a step, and few enough for the nearest cache.
pub(crate) const BLOCK: usize = 512;

/// Aligned, so that no vector straddles two cache lines.
#[derive(Clone)]
#[repr(align(64))]
struct Register([f64; BLOCK]);

impl Register {
    const ZERO: Self = Self([0.0; BLOCK]);
}

/// A value that a program is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    /// One of `u1`, `u2`, ... or of `x1`, `x2`, ..., from 0.
    Variable(usize),
    /// A uniform for a draw.
    Uniform(usize),
    /// The number of a sum's term, from 0.
    Term,
    /// A value from outside the sum.
    Outer(usize),
}

/// Fills a block with the values of a leaf.
pub(crate) type Loader<'a> = &'a dyn Fn(Leaf, &mut [f64]);

/// A step with more to it than an [`Operation`].
#[derive(Debug)]
pub(crate) enum Kernel {
    Quantile(Quantile),
    Sum(Sum),
}

#[derive(Clone, Debug)]
enum Action {
    Constant(f64),
    Load(Leaf),
    Apply(Operation),
    /// A scale and an offset.
    Affine(f64, f64),
    Call(Arc<Kernel>),
}

#[derive(Clone, Debug)]
struct Step {
    action: Action,
    /// Registers, and never the target.
    operands: Vec<usize>,
    target: usize,
    place: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// The last gives the result.
    steps: Vec<Step>,
    registers: usize,
}

impl Program {
    pub(crate) fn has_sum(&self) -> bool {
        let is_sum = |step: &Step| matches!(&step.action, Action::Call(kernel) if matches!(**kernel, Kernel::Sum(_)));
        self.steps.iter().any(is_sum)
    }

    /// The program for `root` within `depth` sums, and the nodes that it takes as [`Leaf::Outer`].
    pub(crate) fn compile(graph: &Graph, root: Id, depth: usize) -> (Self, Vec<Id>) {
        let is_outer = |id: Id| graph.traits[id].depth < depth;
        let operands = |id: Id| match graph.affine(id) {
            _ if is_outer(id) => &[],
            Some((operand, ..)) => std::slice::from_ref(operand),
            None => graph.nodes[id].operands(),
        };
        let mut last_use = vec![None; root + 1];
        last_use[root] = Some(usize::MAX);
        for id in (0..=root).rev() {
            if last_use[id].is_some() {
                operands(id).iter().for_each(|&operand| _ = last_use[operand].get_or_insert(id));
            }
        }
        let (mut steps, mut outer, mut free, mut registers) = (vec![], vec![], vec![], 0);
        let mut register_of = vec![0; root + 1];
        for id in 0..=root {
            if last_use[id].is_none() {
                continue;
            }
            let target = free.pop().unwrap_or(registers);
            (register_of[id], registers) = (target, registers.max(target + 1));
            for &operand in operands(id) {
                if last_use[operand].take_if(|user| *user == id).is_some() {
                    free.push(register_of[operand]);
                }
            }
            let action = match graph.nodes[id] {
                Node::Constant(bits) => Action::Constant(f64::from_bits(bits)),
                _ if is_outer(id) => {
                    outer.push(id);
                    Action::Load(Leaf::Outer(outer.len() - 1))
                }
                Node::Load(leaf, _) => Action::Load(leaf),
                Node::Apply(operation, _) => match graph.affine(id) {
                    Some((_, scale, offset)) => Action::Affine(scale, offset),
                    None => Action::Apply(operation),
                },
                Node::Call(kernel, _) => Action::Call(Arc::clone(&graph.kernels[kernel])),
            };
            let operands = operands(id).iter().map(|&operand| register_of[operand]).collect();
            steps.push(Step { action, operands, target, place: graph.places[id] });
        }
        (Self { steps, registers }, outer)
    }

    /// Fills `values`, of which there are at most [`BLOCK`].
    pub(crate) fn run(&self, simd: Simd, load: Loader, values: &mut [f64]) {
        thread_local! {
            /// A set of registers for each program that is under way, as the term of a sum is.
            static SPARE: RefCell<Vec<Vec<Register>>> = const { RefCell::new(Vec::new()) };
        }
        let mut registers = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        registers.resize(registers.len().max(self.registers), Register::ZERO);
        let (last, others) = self.steps.split_last().expect("a program has a result");
        for step in others {
            step.run(simd, load, &mut registers, values.len(), None);
        }
        last.run(simd, load, &mut registers, values.len(), Some(values));
        SPARE.with_borrow_mut(|spare| spare.push(registers));
    }

    /// Where and why the value of one sample stopped being finite, if it did.
    pub(crate) fn blame(&self, load: Loader) -> Option<Fault> {
        let mut registers = vec![Register::ZERO; self.registers];
        let mut causes: Vec<Option<Fault>> = vec![None; self.registers];
        for step in &self.steps {
            step.run(Simd::best(), load, &mut registers, 1, None);
            let value = registers[step.target].0[0];
            let operands: Vec<f64> = step.operands.iter().map(|&r| registers[r].0[0]).collect();
            let suspects = match step.action {
                Action::Apply(Operation::If) => vec![0, if operands[0] != 0.0 { 1 } else { 2 }],
                _ => (0..operands.len()).collect(),
            };
            let first = |is_bad: fn(f64) -> bool| suspects.iter().find(|&&i| is_bad(operands[i]));
            causes[step.target] = match first(f64::is_nan).or(first(f64::is_infinite)) {
                _ if value.is_finite() => None,
                Some(&culprit) => causes[step.operands[culprit]].clone(),
                None => Some(step.failure(load, &operands, value)),
            };
        }
        causes.swap_remove(self.steps.last()?.target)
    }
}

impl Step {
    /// Fills `count` values of its register, or else `out`.
    #[inline(always)]
    fn run(
        &self,
        simd: Simd,
        load: Loader,
        registers: &mut [Register],
        count: usize,
        out: Option<&mut [f64]>,
    ) {
        let (before, rest) = registers.split_at_mut(self.target);
        let (own, after) = rest.split_first_mut().expect("the target is a register");
        let out = out.unwrap_or(&mut own.0[..count]);
        let operand = |i: usize| match self.operands[i].checked_sub(self.target + 1) {
            Some(later) => &after[later].0[..count],
            None => &before[self.operands[i]].0[..count],
        };
        match &self.action {
            Action::Constant(value) => fill(simd, *value, out),
            Action::Load(leaf) => load(*leaf, out),
            Action::Apply(operation) => {
                operation.run(simd, [operand(0), operand(1), operand(2)], out)
            }
            &Action::Affine(scale, offset) => {
                combine(simd, out, operand(0), |_, x| x * scale + offset)
            }
            Action::Call(kernel) => {
                let operands: Vec<_> = (0..self.operands.len()).map(operand).collect();
                match &**kernel {
                    Kernel::Quantile(quantile) => quantile.run(simd, &operands, out),
                    Kernel::Sum(sum) => sum.run(simd, load, &operands, out),
                }
            }
        }
    }

    /// Says how finite operands gave `value`, which is not finite.
    fn failure(&self, load: Loader, operands: &[f64], value: f64) -> Fault {
        let here = |problem| Fault::new(self.place, problem);
        let known = match &self.action {
            Action::Apply(operation) => {
                Some(here(operation.failure([0, 1, 2].map(|i| operands[i]), value)))
            }
            Action::Call(kernel) => match &**kernel {
                Kernel::Quantile(quantile) => quantile.refusal(&operands[1..]).map(here),
                Kernel::Sum(sum) => sum.blame(load, operands),
            },
            Action::Constant(_) | Action::Load(_) | Action::Affine(..) => None,
        };
        known.unwrap_or_else(|| here(format!("this comes to {value}")))
    }
}
