//! One scan of a circuit in the SAT solver.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use super::circuit::{Circuit, Node, Wire};

/// Latches and their levels, sorted.
pub type Cube = Vec<Wire>;

pub struct Solver {
    sat: BasicSolver,
    /// For each node that matters.
    literals: Vec<Option<Lit>>,
    /// How many switches have been used up.
    pub litter: usize,
}

impl Solver {
    pub fn new(circuit: &Circuit, cone: &[bool]) -> Self {
        let mut sat = BasicSolver::default();
        let literals = circuit
            .nodes
            .iter()
            .zip(cone)
            .map(|(node, &matters)| {
                matters.then(|| Lit::new(sat.new_var(lbool::UNDEF, !matches!(node, Node::And(..))), true))
            })
            .collect();
        let mut solver = Self { sat, literals, litter: 0 };
        for (index, node) in circuit.nodes.iter().enumerate().filter(|&(index, _)| cone[index]) {
            let own = Wire::of(index, true);
            match *node {
                Node::Off => solver.add(None, [!own]),
                Node::And(a, b) => [vec![!own, a], vec![!own, b], vec![own, !a, !b]]
                    .into_iter()
                    .for_each(|clause| solver.add(None, clause)),
                Node::Choice | Node::Latch(_) => {}
            }
        }
        solver
    }

    #[expect(clippy::expect_used, reason = "a cone holds all that its nodes read")]
    fn literal(&self, wire: Wire) -> Lit {
        let literal = self.literals[wire.node()].expect("a node of the cone");
        if wire.is_inverted() { !literal } else { literal }
    }

    /// For turning clauses on.
    pub fn switch(&mut self) -> Lit {
        Lit::new(self.sat.new_var(lbool::FALSE, false), true)
    }

    pub fn tie(&mut self, switch: Lit, implied: Lit) {
        self.sat.add_clause_reuse(&mut vec![!switch, implied]);
    }

    /// One of `wires` is on, while `switch` is.
    pub fn add(&mut self, switch: Option<Lit>, wires: impl IntoIterator<Item = Wire>) {
        let mut clause =
            wires.into_iter().map(|wire| self.literal(wire)).chain(switch.map(|switch| !switch)).collect();
        self.sat.add_clause_reuse(&mut clause);
    }

    /// Whether all of `wires` can be on, with the clauses of `switch` and with one of `clause` on too.
    pub fn allows(&mut self, switch: Option<Lit>, wires: &[Wire], clause: Option<Vec<Wire>>) -> bool {
        let temporary = clause.map(|clause| {
            let temporary = self.switch();
            self.add(Some(temporary), clause);
            temporary
        });
        let assumed: Vec<_> =
            temporary.into_iter().chain(switch).chain(wires.iter().map(|&wire| self.literal(wire))).collect();
        let is_allowed = self.sat.solve_limited(&assumed) != lbool::FALSE;
        self.litter +=
            temporary.map(|temporary| self.sat.add_clause_reuse(&mut vec![!temporary])).iter().len();
        is_allowed
    }

    /// After it has allowed something: the node as it was there.
    pub fn level(&self, node: usize) -> Wire {
        Wire::of(node, self.sat.value_lit(self.literal(Wire::of(node, true))) == lbool::TRUE)
    }

    /// After it has not: whether this one was part of the reason.
    pub fn blames(&self, wire: Wire) -> bool {
        self.sat.unsat_core_contains_lit(!self.literal(wire))
    }
}
