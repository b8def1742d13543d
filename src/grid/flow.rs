//! Power flow through one network. The compiler and the live diagram both use this sweep,
//! so the links that are drawn are the links that are executed.

use std::ops::Range;

use super::{Element, Grid, Pos};

/// What "power" is: a formula while compiling, a value while drawing.
pub trait Flow<C> {
    type Power: Clone;

    fn constant(&mut self, on: bool) -> Self::Power;
    fn through(&mut self, pos: Pos, contact: C, arriving: Self::Power) -> Self::Power;
    fn join(&mut self, a: Self::Power, b: Self::Power) -> Self::Power;
}

pub struct LinePower<P> {
    /// Power at the left edge of each column, the coil's included.
    pub arriving: Vec<P>,
    /// Power that each cell itself passes on, before links add to it.
    pub leaving: Vec<P>,
}

impl<C: Copy, K: Copy> Grid<C, K> {
    /// Carries power rightwards through cells and up and down through links, a column at a time.
    pub fn sweep<F: Flow<C>>(&self, network: Range<usize>, flow: &mut F) -> Vec<LinePower<F::Power>> {
        let mut lines: Vec<_> = network
            .clone()
            .map(|_| LinePower { arriving: vec![flow.constant(true)], leaving: Vec::new() })
            .collect();
        for column in 0..self.columns {
            for (power, line) in lines.iter_mut().zip(network.clone()) {
                let pos = Pos::new(line, column);
                let arriving = power.arriving[column].clone();
                power.leaving.push(match self.cell(pos).element {
                    Element::Empty => flow.constant(false),
                    Element::Wire => arriving,
                    Element::Contact(contact) => flow.through(pos, contact, arriving),
                });
            }
            let mut top = 0;
            while top < lines.len() {
                let linked = |index: &usize| self.cell(Pos::new(network.start + index, column)).link;
                let end = (top + 1..lines.len()).find(|index| !linked(index)).unwrap_or(lines.len());
                let mut joined = lines[top].leaving[column].clone();
                for line in &lines[top + 1..end] {
                    joined = flow.join(joined, line.leaving[column].clone());
                }
                for line in &mut lines[top..end] {
                    line.arriving.push(joined.clone());
                }
                top = end;
            }
        }
        lines
    }
}
