//! The classes of some configurations under every ~ₙ at once, as a tree of splits.
//!
//! When a class splits, the part with its first configuration keeps its number and the others get
//! new ones. So a label changes only when its class really splits.

use crate::budget::{Budget, Stop};
use crate::explain::game::{Id, Judge, Outlook};
use crate::model::Configuration;
use crate::sorting;

/// For the approximants at one horizon.
const HORIZON_STEPS: u64 = 2_000_000;
/// For the engines, on all that one horizon leaves together.
const SETTLE_STEPS: u64 = 4_000_000;
const FIRST_HORIZON: u32 = 8;
/// How far to look between configurations that no engine decides, and between any.
const OPEN_HORIZON: u32 = 32;
const MAX_HORIZON: u32 = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class {
    /// The class that it splits from, which has a smaller number. Class 0 is its own parent.
    pub parent: usize,
    /// The least n at which it stands apart. `None` is beyond the horizon.
    pub since: Option<u32>,
    first: usize,
}

#[derive(Clone)]
pub struct Classes {
    /// In the order in which they split off.
    pub classes: Vec<Class>,
    /// The finest class of each configuration.
    pub class_of: Vec<usize>,
    /// The classes of ~ₙ are exact for each n up to this.
    pub horizon: u32,
    /// Whether the finest classes are proved to be those of ~.
    pub settled: bool,
}

impl Classes {
    pub fn of<'c>(
        configurations: impl Iterator<Item = &'c Configuration>,
        judge: &mut Judge,
        budget: &Budget,
    ) -> Result<Classes, Stop> {
        let ids = configurations.map(|configuration| judge.id(configuration, budget)).collect::<Result<Vec<_>, _>>()?;
        let mut best = Classes::up_to(0, &ids, judge, budget)?;
        let mut wanted = FIRST_HORIZON;
        // Whichever limit stops a deeper look, what has been found stands.
        loop {
            while best.horizon < wanted {
                let horizon = wanted.min(2 * best.horizon + 1);
                let deeper = budget.slice(HORIZON_STEPS, || Classes::up_to(horizon, &ids, judge, budget));
                let Ok(deeper) = deeper else { break };
                best = deeper;
            }
            let stuck = best.horizon < wanted;
            let settled = budget.slice(SETTLE_STEPS, || best.clone().settle(&ids, judge, budget)).unwrap_or(None);
            wanted = settled.as_ref().map_or(OPEN_HORIZON, |settled| settled.1);
            if stuck || wanted <= best.horizon {
                return Ok(settled.map_or(best, |settled| settled.0).sorted());
            }
        }
    }

    /// Each configuration goes down the tree: one that leaves a class at depth n can only belong to
    /// a part that splits off at n.
    fn up_to(horizon: u32, ids: &[Id], judge: &mut Judge, budget: &Budget) -> Result<Classes, Stop> {
        let mut classes = vec![Class { parent: 0, since: Some(0), first: 0 }];
        let mut class_of = Vec::new();
        for (place, &id) in ids.iter().enumerate() {
            let (mut own, mut depth) = (0, judge.depth([ids[0], id], horizon, budget)?);
            budget.spend(classes.len() / 8)?;
            for (number, class) in classes.iter().enumerate().skip(1) {
                if class.parent == own && depth.is_some() && class.since == depth {
                    let apart = judge.depth([ids[class.first], id], horizon, budget)?;
                    if apart != depth {
                        (own, depth) = (number, apart);
                    }
                }
            }
            if depth.is_some() {
                classes.push(Class { parent: own, since: depth, first: place });
                own = classes.len() - 1;
            }
            class_of.push(own);
        }
        Ok(Classes { classes, class_of, horizon, settled: false })
    }

    /// Asks the engines about what the horizon leaves together. If they decide it all, gives the
    /// classes of ~ and a horizon that would show more of their splits.
    fn settle(mut self, ids: &[Id], judge: &mut Judge, budget: &Budget) -> Result<Option<(Classes, u32)>, Stop> {
        let (mut wanted, known) = (0, self.classes.len());
        self.settled = true;
        'configurations: for (place, &id) in ids.iter().enumerate() {
            let parent = self.class_of[place];
            let parts = (known..self.classes.len()).filter(|&part| self.classes[part].parent == parent);
            for part in [parent].into_iter().chain(parts) {
                match judge.full([ids[self.classes[part].first], id], budget)? {
                    Outlook::Falls(depth) | Outlook::Deep(depth) => {
                        let depth = u32::try_from(depth).ok().filter(|&depth| depth <= MAX_HORIZON);
                        wanted = wanted.max(depth.map_or(0, |depth| depth.max(2 * self.horizon).min(MAX_HORIZON)));
                    }
                    Outlook::Open(_) => return Ok(None),
                    Outlook::Holds | Outlook::Ends(_) => {
                        self.class_of[place] = part;
                        continue 'configurations;
                    }
                }
            }
            self.class_of[place] = self.classes.len();
            self.classes.push(Class { parent, since: None, first: place });
        }
        Ok(Some((self, wanted)))
    }

    fn sorted(mut self) -> Classes {
        let mut order: Vec<usize> = (0..self.classes.len()).collect();
        sorting::by_key(&mut order, |&class| (self.classes[class].since.unwrap_or(u32::MAX), class));
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(number, &class)| numbers[class] = number);
        self.class_of.iter_mut().for_each(|class| *class = numbers[*class]);
        self.classes = order
            .iter()
            .map(|&class| Class { parent: numbers[self.classes[class].parent], ..self.classes[class] })
            .collect();
        self
    }
}
