//! A graph as steps on registers, each of which holds a block of values.

use super::graph::{Graph, Id, Node};
use sim_rng::simd::Simd;
use std::cell::RefCell;

/// Values in a register: enough to hide the cost of a step, and few enough for the nearest cache.
const BLOCK: usize = 512;

#[derive(Clone, Debug)]
pub(super) struct Program {
    /// Each node with the register it fills. Its operands are registers too, and never that one.
    steps: Vec<(Node, usize)>,
    registers: usize,
    result: usize,
}

impl Program {
    pub(super) fn compile(graph: &Graph, root: Id) -> Self {
        let mut last_use = vec![None; root + 1];
        last_use[root] = Some(usize::MAX);
        for id in (0..=root).rev() {
            if let (Some(_), Node::Apply(_, operands)) = (last_use[id], graph.nodes[id]) {
                operands.iter().for_each(|&operand| _ = last_use[operand].get_or_insert(id));
            }
        }
        let (mut steps, mut free, mut registers) = (Vec::new(), Vec::new(), 0);
        let mut register_of = vec![0; root + 1];
        for id in 0..=root {
            if last_use[id].is_none() {
                continue;
            }
            register_of[id] = free.pop().unwrap_or(registers);
            registers = registers.max(register_of[id] + 1);
            let mut node = graph.nodes[id];
            if let Node::Apply(_, operands) = &mut node {
                for operand in operands {
                    if last_use[*operand].take_if(|user| *user == id).is_some() {
                        free.push(register_of[*operand]);
                    }
                    *operand = register_of[*operand];
                }
            }
            steps.push((node, register_of[id]));
        }
        Self { steps, registers, result: register_of[root] }
    }

    /// Fills `values`, the `i`th from the point that starts at `points[i * stride]`.
    pub(super) fn run(&self, simd: Simd, points: &[f64], stride: usize, values: &mut [f64]) {
        thread_local! {
            static REGISTERS: RefCell<Vec<Vec<f64>>> = const { RefCell::new(Vec::new()) };
        }
        REGISTERS.with_borrow_mut(|registers| {
            registers.resize_with(registers.len().max(self.registers), || vec![0.0; BLOCK]);
            for (block, values) in values.chunks_mut(BLOCK).enumerate() {
                let (points, count) = (&points[block * BLOCK * stride..], values.len());
                for &(node, target) in &self.steps {
                    let mut register = std::mem::take(&mut registers[target]);
                    let out = &mut register[..count];
                    match node {
                        Node::Constant(bits) => fill(simd, f64::from_bits(bits), out),
                        Node::Input(index) => gather(simd, &points[index..], stride, out),
                        Node::Apply(operation, operands) => {
                            operation.run(simd, operands.map(|r| &registers[r][..count]), out);
                        }
                    }
                    registers[target] = register;
                }
                values.copy_from_slice(&registers[self.result][..count]);
            }
        });
    }
}

fn fill(simd: Simd, value: f64, out: &mut [f64]) {
    simd.run(
        #[inline(always)]
        move || out.fill(value),
    );
}

/// Copies every `stride`th value. A stride known to the compiler becomes shuffles.
fn gather(simd: Simd, source: &[f64], stride: usize, out: &mut [f64]) {
    #[inline(always)]
    fn every(source: &[f64], stride: usize, out: &mut [f64]) {
        let Some((last, others)) = out.split_last_mut() else { return };
        *last = source[others.len() * stride];
        for (slot, point) in others.iter_mut().zip(source.chunks_exact(stride)) {
            *slot = point[0];
        }
    }
    simd.run(
        #[inline(always)]
        || match stride {
            1 => every(source, 1, out),
            2 => every(source, 2, out),
            3 => every(source, 3, out),
            4 => every(source, 4, out),
            _ => every(source, stride, out),
        },
    );
}
