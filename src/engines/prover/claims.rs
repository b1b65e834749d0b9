//! What the prover has claimed so far, and what each claim rests on.

use crate::model::{OrderedMap, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// Part of the base: it rests on the goals that match its moves.
    Equation,
    /// It follows by congruence from smaller goals, and at most one instance of an equation.
    Goal,
}

pub type ClaimId = usize;

#[derive(Clone, Debug, Default)]
pub struct Support {
    /// An equation, with the values of its variables.
    pub instance: Option<(ClaimId, Vec<Term>)>,
    pub goals: Vec<ClaimId>,
    /// An exact engine has proved the claim.
    pub by_lemma: bool,
    /// About how many steps lie between the claim and its goals.
    pub reach: u32,
}

impl Support {
    pub fn claims(&self) -> impl Iterator<Item = ClaimId> {
        self.instance.iter().map(|instance| instance.0).chain(self.goals.iter().copied())
    }
}

#[derive(Clone, Debug, Default)]
pub enum Status {
    #[default]
    Open,
    Supported(Support),
    /// The sides differ at this level. That is a fact, never a guess.
    False(u32),
}

#[derive(Clone, Debug, Default)]
pub struct Claim {
    pub status: Status,
    /// The least level at which to look, raised when a goal under it proves false.
    pub level: u32,
    /// A goal that met itself, and so must be an equation as it stands.
    pub circular: bool,
    /// The last pass that came by.
    pub visited: u32,
}

#[derive(Default)]
pub struct Claims(OrderedMap<(Role, [Term; 2]), Claim>);

impl Claims {
    pub fn find(&self, role: Role, sides: [Term; 2]) -> Option<ClaimId> {
        self.0.get_index_of(&(role, sides))
    }

    pub fn add(&mut self, role: Role, sides: [Term; 2]) -> ClaimId {
        let turned = self.find(role, [sides[1], sides[0]]);
        turned.unwrap_or_else(|| {
            let entry = self.0.entry((role, sides));
            let id = entry.index();
            entry.or_default();
            id
        })
    }

    pub fn statement(&self, id: ClaimId) -> (Role, [Term; 2]) {
        self.0.keys()[id]
    }

    pub fn support(&self, id: ClaimId) -> Option<&Support> {
        if let Status::Supported(support) = &self[id].status { Some(support) } else { None }
    }

    pub fn refuted(&self, id: ClaimId) -> Option<u32> {
        if let Status::False(level) = self[id].status { Some(level) } else { None }
    }

    /// Forgets every guess, and keeps what is known to be false.
    pub fn reopen(&mut self) {
        for claim in self.0.values_mut().filter(|claim| !matches!(claim.status, Status::False(_))) {
            (claim.status, claim.circular) = (Status::Open, false);
        }
    }

    /// Adds to `support` a goal for each pair of different terms.
    pub fn require(&mut self, pairs: impl IntoIterator<Item = [Term; 2]>, support: &mut Support) {
        support
            .goals
            .extend(pairs.into_iter().filter(|[left, right]| left != right).map(|sides| self.add(Role::Goal, sides)));
    }

    /// Goals that join each term of either side to the other side.
    pub fn link(&mut self, [left, right]: &[Vec<Term>; 2], support: &mut Support) {
        self.require(left.iter().map(|&term| [term, right[0]]), support);
        self.require(right[1..].iter().map(|&term| [left[0], term]), support);
    }
}

impl std::ops::Index<ClaimId> for Claims {
    type Output = Claim;

    fn index(&self, id: ClaimId) -> &Claim {
        &self.0[id]
    }
}

impl std::ops::IndexMut<ClaimId> for Claims {
    fn index_mut(&mut self, id: ClaimId) -> &mut Claim {
        &mut self.0[id]
    }
}
