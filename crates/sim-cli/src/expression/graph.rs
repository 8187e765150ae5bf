//! The operations of an expression, each after its operands, simplified as they are added.

use super::operation::Operation;
use std::collections::HashMap;

/// A node's place in its graph.
pub(super) type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// The bits of the value.
    Constant(u64),
    Input(usize),
    /// Operands that the operation does not take repeat the first.
    Apply(Operation, [Id; 3]),
}

/// A value that follows from the truth of one condition.
#[derive(Clone, Copy)]
struct Switch {
    condition: Id,
    /// When it is false, and when it is true.
    values: [f64; 2],
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    ids: HashMap<Node, Id>,
    switches: HashMap<Id, Switch>,
    inputs: usize,
}

impl Graph {
    fn add(&mut self, node: Node) -> Id {
        *self.ids.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub(super) fn constant(&mut self, value: f64) -> Id {
        self.add(Node::Constant(value.to_bits()))
    }

    pub(super) fn input(&mut self, index: usize) -> Id {
        self.inputs = self.inputs.max(index + 1);
        self.add(Node::Input(index))
    }

    /// One more than the highest input used.
    pub(super) fn inputs(&self) -> usize {
        self.inputs
    }

    /// The only two values of a node such as `4*(u1 < u2)`.
    pub(super) fn two_values(&self, id: Id) -> Option<[f64; 2]> {
        let [a, b] = self.switches.get(&id)?.values;
        (a != b && (a - b).is_finite()).then_some([a, b])
    }

    fn value(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub(super) fn apply(&mut self, operation: Operation, operands: &[Id]) -> Id {
        let operands = [0, 1, 2].map(|i| *operands.get(i).unwrap_or(&operands[0]));
        let values = operands.map(|id| self.value(id));
        match (operation, values) {
            (Operation::Power, [_, Some(0.5), _]) => self.apply(Operation::Sqrt, &operands[..1]),
            (Operation::Power, [_, Some(n), _])
                if n.fract() == 0.0 && n != 0.0 && n.abs() < 1e3 =>
            {
                self.whole_power(operands[0], n as i32)
            }
            (_, [Some(a), Some(b), Some(c)]) => self.constant(operation.at([a, b, c])),
            _ => {
                let id = self.add(Node::Apply(operation, operands));
                if let Some(switch) = self.switch(id, operation, operands) {
                    self.switches.insert(id, switch);
                }
                id
            }
        }
    }

    /// The switch that the node `id` is, if it can take only two values.
    fn switch(&self, id: Id, operation: Operation, operands: [Id; 3]) -> Option<Switch> {
        let known = operands.map(|id| match self.switches.get(&id) {
            Some(switch) => Some((Some(switch.condition), switch.values)),
            None => self.value(id).map(|value| (None, [value; 2])),
        });
        let [Some(a), Some(b), Some(c)] = known else {
            return operation
                .is_condition()
                .then_some(Switch { condition: id, values: [0.0, 1.0] });
        };
        let at = |[i, j, k]: [usize; 3]| operation.at([a.1[i], b.1[j], c.1[k]]);
        let condition = a.0.or(b.0).or(c.0)?;
        if [a.0, b.0, c.0].into_iter().flatten().all(|other| other == condition) {
            return Some(Switch { condition, values: [at([0; 3]), at([1; 3])] });
        }
        // Several conditions may still leave two values, as their product does.
        let all: [f64; 8] = std::array::from_fn(|n| at([n & 1, n >> 1 & 1, n >> 2]));
        let values = [f64::min, f64::max].map(|pick| all.into_iter().fold(all[0], pick));
        all.iter().all(|value| values.contains(value)).then_some(Switch { condition: id, values })
    }

    /// By squaring. The exponent is not zero.
    fn whole_power(&mut self, base: Id, exponent: i32) -> Id {
        match exponent {
            _ if exponent < 0 => {
                let operands = [self.constant(1.0), self.whole_power(base, -exponent)];
                self.apply(Operation::Divide, &operands)
            }
            1 => base,
            _ => {
                let half = self.whole_power(base, exponent / 2);
                let square = self.apply(Operation::Multiply, &[half, half]);
                match exponent % 2 {
                    0 => square,
                    _ => self.apply(Operation::Multiply, &[square, base]),
                }
            }
        }
    }
}
