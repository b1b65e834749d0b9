//! Colours a window of the grid. All cells draw on one session, so they share its work.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::budget::{Budget, Stop};
use crate::engines::{Decision, Depth, Session};
use crate::model::{Configuration, Pair, Run, Symbol};

/// The deepest difference that shades a cell.
const MAX_SHADE: u32 = 256;
const FIRST_SLICE: u64 = 400;

/// The configurations p Xᵐα, for a range of m.
pub struct Axis {
    pub symbol: Option<Symbol>,
    /// p α.
    pub below: Configuration,
    pub counts: Vec<BigUint>,
    /// The place of the configuration that the axis goes through.
    pub query: u32,
}

impl Axis {
    pub fn through(configuration: &Configuration, size: u32) -> Axis {
        let Some((top, below)) = configuration.stack().split_first() else {
            return Axis { symbol: None, below: configuration.clone(), counts: vec![BigUint::ZERO], query: 0 };
        };
        let query = top.count.to_u32().filter(|&count| count < size).unwrap_or(size / 2);
        Axis {
            symbol: Some(top.symbol),
            below: Configuration::new(configuration.state, below.iter().cloned()),
            counts: (0..size).map(|place| &top.count - query + place).collect(),
            query,
        }
    }

    pub fn points(&self) -> impl Iterator<Item = Configuration> {
        self.counts.iter().map(|count| {
            let run = self.symbol.map(|symbol| Run { symbol, count: count.clone() });
            Configuration::new(self.below.state, run.into_iter().chain(self.below.stack().iter().cloned()))
        })
    }
}

/// The decision on each cell, row by row. Cells take turns until the budget's steps run out.
pub fn colour(session: &mut Session, axes: &[Axis; 2], own: &Decision, budget: &Budget) -> Vec<Decision> {
    let pairs: Vec<Pair> = axes[0]
        .points()
        .flat_map(|left| axes[1].points().map(move |right| Pair { left: left.clone(), right }))
        .collect();
    let mut cells = vec![Decision::stopped(Stop::Steps); pairs.len()];
    let own_place = axes[0].query as usize * axes[1].counts.len() + axes[1].query as usize;
    cells[own_place] = own.clone();
    let mut open: Vec<usize> = (0..pairs.len()).filter(|&place| place != own_place).collect();
    // A proof for high stacks tends to cover the lower ones on its way down.
    open.reverse();
    let mut slice = FIRST_SLICE;
    while !open.is_empty() && budget.tick().is_ok() {
        open.retain(|&place| match refine(session, &pairs[place], &mut cells[place], slice, budget) {
            Err(Stop::Steps) => true,
            Ok(()) | Err(_) => false,
        });
        slice = slice.saturating_mul(4);
    }
    cells
}

/// Ends well once nothing more is to be learnt of the cell.
fn refine(session: &mut Session, pair: &Pair, cell: &mut Decision, slice: u64, budget: &Budget) -> Result<(), Stop> {
    budget.tick()?;
    if let (Decision::Unknown { .. }, Some(known)) = (&cell, session.recall(pair, budget)?) {
        *cell = known;
        return Ok(());
    }
    let approximants = session.approximants(budget)?;
    let shade = budget.slice(slice, || approximants.search(pair, MAX_SHADE, budget));
    if let Ok(Some(depth)) = shade {
        *cell =
            Decision::NotBisimilar { engine: "approximants", reason: String::new(), depth: Depth::Exact(depth.into()) };
        return Ok(());
    }
    if matches!(cell, Decision::Unknown { .. }) && slice > FIRST_SLICE {
        *cell = budget.slice(slice.saturating_mul(16), || session.settle(pair, budget));
    }
    match cell {
        Decision::Unknown { stop, .. } => Err(stop.clone()),
        Decision::NotBisimilar { depth: Depth::AtLeast(least), .. } if *least <= MAX_SHADE.into() => shade.map(drop),
        _ => Ok(()),
    }
}
