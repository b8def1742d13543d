//! A circuit of AND gates, free choices and latches. Every latch starts off.

use std::collections::HashMap;
use std::ops::Not;

/// A node, perhaps inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

impl Wire {
    pub const OFF: Self = Self(0);
    pub const ON: Self = Self(1);

    pub fn constant(on: bool) -> Self {
        Self(on.into())
    }

    pub fn of(node: usize, on: bool) -> Self {
        Self(2 * node as u32 + u32::from(!on))
    }

    pub fn node(self) -> usize {
        (self.0 / 2) as usize
    }

    pub fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn level(self, nodes: &[bool]) -> bool {
        nodes[self.node()] != self.is_inverted()
    }
}

impl Not for Wire {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Node {
    Off,
    /// May be anything in each scan.
    Choice,
    /// With what it holds in the next scan.
    Latch(Wire),
    And(Wire, Wire),
}

pub struct Circuit {
    pub nodes: Vec<Node>,
    known: HashMap<(Wire, Wire), Wire>,
}

impl Circuit {
    pub fn new() -> Self {
        Self { nodes: vec![Node::Off], known: HashMap::new() }
    }

    fn add(&mut self, node: Node) -> Wire {
        self.nodes.push(node);
        Wire::of(self.nodes.len() - 1, true)
    }

    pub fn choice(&mut self) -> Wire {
        self.add(Node::Choice)
    }

    pub fn latch(&mut self) -> Wire {
        self.add(Node::Latch(Wire::OFF))
    }

    pub fn feed(&mut self, latch: Wire, next: Wire) {
        self.nodes[latch.node()] = Node::Latch(next);
    }

    /// What decides that level of a latch in the next scan.
    pub fn next(&self, latch: Wire) -> Wire {
        match self.nodes[latch.node()] {
            Node::Latch(next) if latch.is_inverted() => !next,
            Node::Latch(next) => next,
            _ => latch,
        }
    }

    /// What `wire` was in the scan before.
    pub fn delayed(&mut self, wire: Wire) -> Wire {
        if wire == Wire::OFF { wire } else { self.add(Node::Latch(wire)) }
    }

    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        match (a.min(b), a.max(b)) {
            (Wire::OFF, _) => Wire::OFF,
            (Wire::ON, other) => other,
            (a, b) if a == b => a,
            (a, b) if a == !b => Wire::OFF,
            pair => self.known.get(&pair).copied().unwrap_or_else(|| {
                let gate = self.add(Node::And(pair.0, pair.1));
                *self.known.entry(pair).or_insert(gate)
            }),
        }
    }

    pub fn all(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        wires.into_iter().fold(Wire::ON, |all, wire| self.and(all, wire))
    }

    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    pub fn any(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        !self.all(wires.into_iter().map(Not::not))
    }

    pub fn select(&mut self, condition: Wire, then: Wire, otherwise: Wire) -> Wire {
        match (then, otherwise) {
            _ if then == otherwise => then,
            (Wire::ON, _) => self.or(condition, otherwise),
            (_, Wire::ON) => self.or(!condition, then),
            _ => {
                let (a, b) = (self.and(condition, then), self.and(!condition, otherwise));
                self.or(a, b)
            }
        }
    }

    pub fn differ(&mut self, a: Wire, b: Wire) -> Wire {
        self.select(a, !b, b)
    }

    /// Bit `n` of `table` is the result when the inputs, first one lowest, spell `n`.
    pub fn look_up(&mut self, table: u16, inputs: &[Wire]) -> Wire {
        let Some((&last, others)) = inputs.split_last() else { return Wire::constant(table & 1 != 0) };
        let [low, high] = [table, table >> (1 << others.len())].map(|half| self.look_up(half, others));
        self.select(last, high, low)
    }

    /// Of numbers that have their lowest bit first.
    pub fn at_most(&mut self, a: &[Wire], b: &[Wire]) -> Wire {
        let bit = |number: &[Wire], at: usize| number.get(at).copied().unwrap_or(Wire::OFF);
        (0..a.len().max(b.len())).fold(Wire::ON, |below, at| {
            let differ = self.differ(bit(a, at), bit(b, at));
            self.select(differ, bit(b, at), below)
        })
    }

    /// For each node, whether it can ever influence `wire`.
    pub fn cone(&self, wire: Wire) -> Vec<bool> {
        let (mut is_in, mut open) = (vec![false; self.nodes.len()], vec![wire, Wire::OFF]);
        while let Some(wire) = open.pop() {
            match self.nodes[wire.node()] {
                _ if std::mem::replace(&mut is_in[wire.node()], true) => {}
                Node::Latch(next) => open.push(next),
                Node::And(a, b) => open.extend([a, b]),
                Node::Off | Node::Choice => {}
            }
        }
        is_in
    }

    /// The level of every node in each scan. A scan is given by the choices that are on in it.
    pub fn simulate(&self, scans: &[Vec<usize>]) -> Vec<Vec<bool>> {
        let mut levels: Vec<Vec<bool>> = Vec::new();
        for chosen in scans {
            let mut now = vec![false; self.nodes.len()];
            chosen.iter().for_each(|&choice| now[choice] = true);
            for (index, node) in self.nodes.iter().enumerate() {
                match *node {
                    Node::Latch(next) => now[index] = levels.last().is_some_and(|before| next.level(before)),
                    Node::And(a, b) => now[index] = a.level(&now) && b.level(&now),
                    Node::Off | Node::Choice => {}
                }
            }
            levels.push(now);
        }
        levels
    }
}

pub fn constant_number(number: i32) -> Vec<Wire> {
    (0..32 - number.max(0).leading_zeros()).map(|bit| Wire::constant(number >> bit & 1 != 0)).collect()
}
