//! The operations of an expression, each after its operands, simplified as they are added.

use crate::operation::Operation;
use crate::program::{Kernel, Leaf};
use std::collections::HashMap;
use std::sync::Arc;

/// A node's place in its graph.
pub(crate) type Id = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// The bits of the value.
    Constant(u64),
    /// A value that is given within so many sums.
    Load(Leaf, usize),
    /// Operands that the operation does not take repeat the first.
    Apply(Operation, [Id; 3]),
    /// The number of a kernel, and its operands.
    Call(usize, Vec<Id>),
}

impl Node {
    pub(crate) fn operands(&self) -> &[Id] {
        match self {
            Self::Constant(_) | Self::Load(..) => &[],
            Self::Apply(_, operands) => operands,
            Self::Call(_, operands) => operands,
        }
    }
}

/// What a node has from its own kind and from all that it depends on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    /// How many nested sums it takes to reach the terms with which it changes.
    pub depth: usize,
    /// One more than the highest variable, and than the highest uniform of a draw outside sums.
    pub variables: usize,
    pub uniforms: usize,
    pub may_jump: bool,
}

impl Traits {
    fn join(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            variables: self.variables.max(other.variables),
            uniforms: self.uniforms.max(other.uniforms),
            may_jump: self.may_jump || other.may_jump,
        }
    }
}

/// A value that follows from the truth of one condition.
#[derive(Clone, Copy, Debug)]
struct Switch {
    condition: Id,
    /// When it is false, and when it is true.
    values: [f64; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub traits: Vec<Traits>,
    /// The byte of the text at which each node was first written.
    pub places: Vec<usize>,
    /// The place of the nodes that are added next.
    pub cursor: usize,
    pub kernels: Vec<Arc<Kernel>>,
    ids: HashMap<Node, Id>,
    switches: HashMap<Id, Switch>,
}

impl Graph {
    pub(crate) fn add(&mut self, node: Node, own: Traits) -> Id {
        *self.ids.entry(node).or_insert_with_key(|node| {
            let inherited = node.operands().iter().map(|&operand| self.traits[operand]);
            self.traits.push(inherited.fold(own, Traits::join));
            self.places.push(self.cursor);
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub(crate) fn constant(&mut self, value: f64) -> Id {
        self.add(Node::Constant(value.to_bits()), Traits::default())
    }

    pub(crate) fn load(&mut self, leaf: Leaf, depth: usize) -> Id {
        let (variables, uniforms) = match leaf {
            Leaf::Variable(index) => (index + 1, 0),
            Leaf::Uniform(index) if depth == 0 => (0, index + 1),
            _ => (0, 0),
        };
        self.add(Node::Load(leaf, depth), Traits { depth, variables, uniforms, may_jump: false })
    }

    /// Gives the number by which a [`Node::Call`] names `kernel`.
    pub(crate) fn kernel(&mut self, kernel: Kernel) -> usize {
        self.kernels.push(Arc::new(kernel));
        self.kernels.len() - 1
    }

    /// Takes note that the node `id` takes no other values.
    pub(crate) fn limit_to(&mut self, id: Id, values: [f64; 2]) {
        self.switches.insert(id, Switch { condition: id, values });
    }

    /// The only two values of a node such as `4*(u1 < u2)`.
    pub(crate) fn two_values(&self, id: Id) -> Option<[f64; 2]> {
        let [a, b] = self.switches.get(&id)?.values;
        (a != b && (a - b).is_finite()).then_some([a, b])
    }

    pub(crate) fn value(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    /// The node `id` as `x * scale + offset`, where that rounds just as it does.
    pub(crate) fn affine(&self, id: Id) -> Option<(&Id, f64, f64)> {
        let with_constant = |id: Id| {
            let Node::Apply(operation, [a, b, _]) = &self.nodes[id] else { return None };
            let constant = |id: &Id| self.value(*id).filter(|value| value.is_finite());
            let on_right = constant(b).map(|value| (*operation, a, value, true));
            on_right.or(constant(a).map(|value| (*operation, b, value, false)))
        };
        let (x, sign, offset) = match with_constant(id)? {
            // Adding -0 changes nothing, not even a 0.
            (Operation::Multiply, x, scale, _) => return Some((x, scale, -0.0)),
            (Operation::Add, x, offset, _) => (x, 1.0, offset),
            (Operation::Subtract, x, offset, true) => (x, 1.0, -offset),
            (Operation::Subtract, x, offset, false) => (x, -1.0, offset),
            _ => return None,
        };
        Some(match with_constant(*x) {
            Some((Operation::Multiply, x, scale, _)) => (x, sign * scale, offset),
            _ => (x, sign, offset),
        })
    }

    pub(crate) fn apply(&mut self, operation: Operation, operands: &[Id]) -> Id {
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
                let own = Traits { may_jump: operation.jumps(), ..Traits::default() };
                let id = self.add(Node::Apply(operation, operands), own);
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
