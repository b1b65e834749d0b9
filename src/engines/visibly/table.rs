//! The forcing relation on demand.
//!
//! A *context* is a set of pairs of states that Defender is known to lose under a segment. An
//! *entry* is her attempt to hold a pair in a context. It starts out trusted, and collects the
//! returns that her answers rely on. If she runs out of answers, the lost returns that Attacker
//! used form a set of the paper's relation F, and the entry is gone.
//!
//! Both outcomes serve other contexts: a forcing set settles those that contain it, and an entry
//! those that avoid its returns. No pair gets two entries for one context, so the work is at most
//! single-exponential. When the queue is empty, the entries in use are promises that check.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::colours::Colours;
use super::returns::{Return, Returns};
use crate::budget::{Budget, Stop};
use crate::evidence::visibly::{Promise, Segment};
use crate::model::{OrderedMap, OrderedSet, Ppda, State};

/// A set of returns, as a place in [`Table::contexts`].
pub type Context = u32;
pub type EntryId = u32;

pub const NOTHING_LOST: Context = 0;

/// Within `steps`, Attacker wins or forces one of `returns`.
#[derive(Clone, Default)]
pub struct Forced {
    pub returns: Returns,
    pub steps: u64,
}

pub enum Status {
    Held(EntryId),
    Lost(Forced),
}

#[derive(Default)]
struct Row {
    /// An antichain, smallest sets first.
    forced: Vec<Forced>,
    entries: Vec<EntryId>,
}

#[derive(Default)]
struct Entry {
    row: usize,
    context: Context,
    /// Outside the context. It only grows.
    relies_on: Returns,
    /// The entries that the present answers use, sorted.
    uses: Vec<EntryId>,
    /// May also hold former users.
    users: Vec<EntryId>,
    lost: bool,
    /// Whether its answers have to be found anew. That waits until something uses it.
    stale: bool,
    queued: bool,
    asked_for: bool,
}

pub struct Table<'a> {
    pub ppda: &'a Ppda,
    pub colours: Colours<'a>,
    pub returns: OrderedSet<[State; 2]>,
    contexts: OrderedSet<Returns>,
    rows: OrderedMap<([State; 2], Segment), Row>,
    entries: Vec<Entry>,
    /// The rows of each segment that have a forcing set.
    forced_rows: FxHashMap<Segment, Vec<usize>>,
    /// What [`Table::lost_on`] last gave.
    lost_on: FxHashMap<(Segment, Context), Context>,
    /// Short segments first, since longer ones rest on them, and then in order of arrival.
    queue: BinaryHeap<Reverse<(u32, u64, EntryId)>>,
    arrivals: u64,
    /// The number of arrivals at which the next sweep is due, so that the plays pay for it.
    sweep_at: u64,
}

impl<'a> Table<'a> {
    pub fn new(ppda: &'a Ppda) -> Self {
        let contexts = OrderedSet::from_iter([Returns::default()]);
        Table {
            ppda,
            colours: Colours::new(ppda),
            returns: OrderedSet::default(),
            contexts,
            rows: OrderedMap::default(),
            entries: Vec::new(),
            forced_rows: FxHashMap::default(),
            lost_on: FxHashMap::default(),
            queue: BinaryHeap::new(),
            arrivals: 0,
            sweep_at: 0,
        }
    }

    pub fn return_into(&mut self, states: [State; 2]) -> Return {
        self.returns.insert_full(states).0 as Return
    }

    pub fn is_lost(&self, context: Context, element: Return) -> bool {
        self.contexts[context as usize].contains(element)
    }

    pub fn with_lost(&mut self, context: Context, lost: &Returns) -> Context {
        let mut all = self.contexts[context as usize].clone();
        all.add(lost);
        self.contexts.insert_full(all).0 as Context
    }

    pub fn relies_on(&self, entry: EntryId) -> &Returns {
        &self.entries[entry as usize].relies_on
    }

    pub fn uses(&self, entry: EntryId) -> &[EntryId] {
        &self.entries[entry as usize].uses
    }

    pub fn promise(&self, entry: EntryId) -> Promise {
        let (states, segment) = self.key(self.entries[entry as usize].row);
        let mut given: Vec<_> = self.relies_on(entry).iter().map(|element| self.returns[element as usize]).collect();
        given.sort_unstable();
        Promise { states, segment, given }
    }

    fn key(&self, row: usize) -> ([State; 2], Segment) {
        *self.rows.get_index(row).expect("rows are never removed").0
    }

    fn forced_in(&self, row: usize, context: Context, budget: &Budget) -> Result<Option<&Forced>, Stop> {
        let (bits, forced) = (&self.contexts[context as usize], &self.rows[row].forced);
        budget.spend(1 + forced.len() * (1 + bits.cost()) / 8)?;
        Ok(forced.iter().find(|forced| forced.returns.is_subset(bits)))
    }

    /// What is known of a pair. If nothing is, it gets an entry.
    pub fn status(
        &mut self,
        states: [State; 2],
        segment: Segment,
        context: Context,
        budget: &Budget,
    ) -> Result<Status, Stop> {
        let row = self.rows.get_index_of(&(states, segment)).unwrap_or_else(|| {
            let row = self.rows.insert_full((states, segment), Row::default()).0;
            if self.colours.of(states[0], segment.left) != self.colours.of(states[1], segment.right) {
                self.record(row, Forced { steps: self.colours.rounds().into(), ..Forced::default() });
            }
            row
        });
        if let Some(forced) = self.forced_in(row, context, budget)? {
            return Ok(Status::Lost(forced.clone()));
        }
        let (bits, entries) = (&self.contexts[context as usize], &self.rows[row].entries);
        budget.spend(entries.len() * (1 + bits.cost()) / 4)?;
        // An entry that holds against more lost returns is the less likely to need one of ours later.
        let merit = |&id: &EntryId| {
            let entry = &self.entries[id as usize];
            (!entry.stale || entry.queued, self.contexts[entry.context as usize].count())
        };
        if let Some(entry) =
            entries.iter().copied().filter(|&id| self.relies_on(id).is_disjoint(bits)).max_by_key(merit)
        {
            return Ok(Status::Held(entry));
        }
        let entry = self.entries.len() as EntryId;
        self.entries.push(Entry { row, context, stale: true, ..Entry::default() });
        self.rows[row].entries.push(entry);
        Ok(Status::Held(entry))
    }

    /// Pairs of states that are known to be lost on `segment` in `context`. Unless `fresh`, it may
    /// leave out recent ones.
    pub fn lost_on(
        &mut self,
        segment: Segment,
        context: Context,
        fresh: bool,
        budget: &Budget,
    ) -> Result<Context, Stop> {
        if let Some(&known) = self.lost_on.get(&(segment, context)).filter(|_| !fresh) {
            return Ok(known);
        }
        let mut lost = Returns::default();
        for &row in self.forced_rows.get(&segment).into_iter().flatten() {
            budget.tick()?;
            if let Some(element) = self.returns.get_index_of(&self.key(row).0)
                && self.forced_in(row, context, budget)?.is_some()
            {
                lost.add(&Returns::of(element as Return));
            }
        }
        budget.spend(4 + self.returns.len() / 512)?;
        let above = self.with_lost(NOTHING_LOST, &lost);
        self.lost_on.insert((segment, context), above);
        Ok(above)
    }

    /// Works until `goal` is lost or nothing is left to do. Says whether there was work.
    pub fn settle(&mut self, goal: EntryId, budget: &Budget) -> Result<bool, Stop> {
        self.entries[goal as usize].asked_for = true;
        self.enqueue(goal);
        let worked = !self.queue.is_empty();
        while let Some(&Reverse((.., id))) = self.queue.peek().filter(|_| !self.entries[goal as usize].lost) {
            if self.arrivals >= self.sweep_at {
                self.sweep(budget)?;
            }
            let entry = &self.entries[id as usize];
            budget.spend(4)?;
            let wanted = !entry.lost && (entry.asked_for || entry.users.iter().any(|&user| self.is_user(user, id)));
            let (row, context) = (entry.row, entry.context);
            let (states, segment) = self.key(row);
            // Playing queues nothing, and a stop in it leaves the entry where it is.
            let outcome = if wanted { Some(self.play(states, segment, context, budget)?) } else { None };
            self.queue.pop();
            self.entries[id as usize].queued = false;
            match outcome {
                Some(Ok(answers)) => self.hold(id, &answers.returns, answers.entries),
                Some(Err(forced)) => self.record(row, forced),
                None => {}
            }
        }
        Ok(worked)
    }

    /// Sets aside the entries that no goal rests on. They use each other in cycles, and would
    /// otherwise be played again and again. Earlier goals count, since their proofs are read later.
    fn sweep(&mut self, budget: &Budget) -> Result<(), Stop> {
        budget.spend(1 + self.entries.len() / 4)?;
        let mut needed: Vec<bool> = self.entries.iter().map(|entry| entry.asked_for).collect();
        let mut todo: Vec<EntryId> = (0..needed.len() as EntryId).filter(|&id| needed[id as usize]).collect();
        while let Some(id) = todo.pop() {
            budget.spend(1 + self.uses(id).len() / 4)?;
            todo.extend(self.uses(id).iter().filter(|&&used| !std::mem::replace(&mut needed[used as usize], true)));
        }
        for (entry, _) in self.entries.iter_mut().zip(needed).filter(|(_, needed)| !needed) {
            (entry.stale, entry.uses) = (true, Vec::new());
        }
        self.sweep_at = self.arrivals + 1 + self.entries.len() as u64 / 2;
        Ok(())
    }

    fn is_user(&self, user: EntryId, used: EntryId) -> bool {
        self.uses(user).binary_search(&used).is_ok()
    }

    fn enqueue(&mut self, id: EntryId) {
        let entry = &mut self.entries[id as usize];
        if entry.stale && !entry.lost && !std::mem::replace(&mut entry.queued, true) {
            let row = entry.row;
            self.arrivals += 1;
            self.queue.push(Reverse((self.key(row).1.doublings, self.arrivals, id)));
        }
    }

    fn wake_users(&mut self, id: EntryId) {
        let mut users = std::mem::take(&mut self.entries[id as usize].users);
        users.retain(|&user| self.is_user(user, id));
        for &user in &users {
            self.entries[user as usize].stale = true;
            self.enqueue(user);
        }
        self.entries[id as usize].users = users;
    }

    fn hold(&mut self, id: EntryId, returns: &Returns, mut uses: Vec<EntryId>) {
        self.entries[id as usize].stale = false;
        uses.sort_unstable();
        uses.dedup();
        for &used in &uses {
            if !self.is_user(id, used) {
                self.entries[used as usize].users.push(id);
            }
            self.enqueue(used);
        }
        let entry = &mut self.entries[id as usize];
        entry.uses = uses;
        if !returns.is_subset(&entry.relies_on) {
            entry.relies_on.add(returns);
            self.wake_users(id);
        }
    }

    /// Adds a set to F, and drops the entries that it refutes.
    fn record(&mut self, row: usize, forced: Forced) {
        if self.rows[row].forced.is_empty() {
            self.forced_rows.entry(self.key(row).1).or_default().push(row);
        }
        for id in std::mem::take(&mut self.rows[row].entries) {
            let entry = &mut self.entries[id as usize];
            if forced.returns.is_subset(&self.contexts[entry.context as usize]) {
                (entry.lost, entry.uses, entry.relies_on) = (true, Vec::new(), Returns::default());
                self.wake_users(id);
            } else {
                self.rows[row].entries.push(id);
            }
        }
        let sets = &mut self.rows[row].forced;
        if !sets.iter().any(|known| known.returns.is_subset(&forced.returns)) {
            sets.retain(|known| !forced.returns.is_subset(&known.returns));
            sets.insert(sets.partition_point(|known| known.returns.count() <= forced.returns.count()), forced);
        }
    }
}
