//! What takes each point of the grid. Only the parts in use take memory.

use crate::relay::fbd::{Bounds, Spot};

const TILE: i32 = 32;

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub is_blocked: bool,
    /// The net that runs through it across, and the one that runs up or down. 0 is none.
    pub nets: [u16; 2],
}

type Tile = [Cell; (TILE * TILE) as usize];

pub struct Board {
    bounds: Bounds,
    columns: usize,
    tiles: Vec<Option<Box<Tile>>>,
}

impl Board {
    /// Everything outside `bounds` is blocked.
    pub fn new(bounds: Bounds) -> Self {
        let size = bounds.max - bounds.min;
        let [columns, rows] = [size.x, size.y].map(|steps| (steps / TILE + 1) as usize);
        Self { bounds, columns, tiles: vec![None; columns * rows] }
    }

    fn locate(&self, spot: Spot) -> Option<(usize, usize)> {
        let Spot { x, y } = spot - self.bounds.min;
        let tile = || (y / TILE) as usize * self.columns + (x / TILE) as usize;
        (self.bounds.nearest(spot) == spot).then(|| (tile(), (y % TILE * TILE + x % TILE) as usize))
    }

    pub fn get(&self, spot: Spot) -> Cell {
        match self.locate(spot) {
            Some((tile, cell)) => self.tiles[tile].as_ref().map_or(Cell::default(), |tile| tile[cell]),
            None => Cell { is_blocked: true, nets: [0; 2] },
        }
    }

    pub fn change(&mut self, spot: Spot, change: impl FnOnce(&mut Cell)) {
        if let Some((tile, cell)) = self.locate(spot) {
            change(&mut self.tiles[tile].get_or_insert_with(|| Box::new([Cell::default(); _]))[cell]);
        }
    }

    pub fn block(&mut self, frame: Bounds) {
        for y in frame.min.y..=frame.max.y {
            (frame.min.x..=frame.max.x)
                .for_each(|x| self.change(Spot::new(x, y), |cell| cell.is_blocked = true));
        }
    }
}
