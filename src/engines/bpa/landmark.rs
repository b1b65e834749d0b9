//! A race to the bottom of the stack, for pairs on which cutting the stack spoils every distance.
//!
//! From α x, Attacker pops α along a shortest path and arrives at the *landmark* x. Defender must
//! look like Attacker at every step, and from β y with ‖β‖ ≥ ‖α‖ she cannot get inside y in time.
//! However long α and β are, the stacks on the way have finitely many classes under ~ₙ. A superset
//! of them is listed for each player, and Defender has lost if hers lacks the class of x.

use super::grammar::{Edge, Grammar};
use super::system::{Base, System};
use crate::budget::{Budget, Stop};
use crate::engines::approximants::{Levels, MAX_LEVEL};
use crate::evidence::bpa::{End, Letter, Natural, Word};
use crate::model::{OrderedSet, Term};

/// For each unit of depth, how many stacks one list may hold.
const STACKS: usize = 256;

pub struct Landmark {
    /// 0 if the left side gets there.
    pub side: usize,
    pub word: Word,
    pub steps: Natural,
}

/// A short suffix of a closed word.
struct Suffix {
    word: Word,
    first: Letter,
    class: Term,
    /// The norm of what stands over it.
    above: Natural,
}

struct Race<'r, 'a, 'b> {
    grammar: &'r Grammar<'a>,
    levels: Levels<'a>,
    depth: u32,
    budget: &'r Budget<'b>,
}

/// The words must be closed.
pub fn find(
    system: &mut System,
    proved: &Base,
    pair: [Word; 2],
    depth: u32,
    budget: &Budget,
) -> Result<Option<Landmark>, Stop> {
    let depth = depth.min(MAX_LEVEL);
    let (mut letters, mut norms) = ([Vec::new(), Vec::new()], [Natural::ZERO, Natural::ZERO]);
    for (side, word) in pair.into_iter().enumerate() {
        let open = system.words.trim(word, End::Back, &Natural::ONE, budget)?;
        if open != Word::EMPTY {
            norms[side] = system.norm(proved, open, budget)?;
            let nodes = system.words.nodes();
            let under = nodes.under(open.root(), &|_| false, budget)?;
            letters[side].extend(under.into_iter().filter_map(|node| nodes.leaf(node)));
        }
    }
    // A shorter race is left to the approximants.
    let near = Natural::new(depth.into());
    if norms.iter().all(|norm| *norm <= near) {
        return Ok(None);
    }
    let System { grammar, words, .. } = system;
    let mut race = Race { grammar, levels: Levels::new(grammar.alphabet.ppda, budget)?, depth, budget };
    let mut suffixes = [Vec::new(), Vec::new()];
    for ((suffixes, whole), mut above) in suffixes.iter_mut().zip(pair).zip(norms) {
        let mut class = Term::DEAD;
        for length in 1..=words.length(whole).saturated().min(depth.into()) {
            let word = words.take(whole, End::Back, &Natural::new(length), budget)?;
            let first = words.first(word);
            class = race.over(first, class)?;
            above = &above - grammar.norm(first);
            suffixes.push(Suffix { word, first, class, above: above.clone() });
        }
    }
    for (side, other) in [(0, 1), (1, 0)] {
        for landmark in suffixes[side].iter().filter(|landmark| landmark.above > near) {
            let floor = suffixes[other].iter().rfind(|floor| floor.above >= landmark.above);
            if race.is_won(landmark, floor.unwrap_or(&suffixes[other][0]), &letters[side], &letters[other])? {
                return Ok(Some(Landmark { side, word: landmark.word, steps: landmark.above.clone() }));
            }
        }
    }
    Ok(None)
}

impl Race<'_, '_, '_> {
    /// Defender's `floor` is out of her reach, or else it is her tail. Over the two suffixes stand
    /// only the letters given.
    fn is_won(
        &mut self,
        landmark: &Suffix,
        floor: &Suffix,
        attacker: &[Letter],
        defender: &[Letter],
    ) -> Result<bool, Stop> {
        if floor.above <= landmark.above && floor.class == landmark.class {
            return Ok(false);
        }
        let path = self.reach(attacker, landmark.class, None, &|edge, _| edge.reducing)?;
        let on_path = |class| class == landmark.class || path.as_ref().is_none_or(|path| path.contains(&class));
        let tail = (floor.above < landmark.above).then_some(floor.first);
        let answers = self.reach(defender, floor.class, tail, &|_, class| on_path(class))?;
        Ok(answers.is_some_and(|answers| !answers.contains(&landmark.class)))
    }

    /// The classes of all words of `letters` over `floor`, of `tail`, and of what they can become
    /// short of the floor itself, unless there are too many. A step is taken if `follows` accepts
    /// its edge and the class that it leads to.
    fn reach(
        &mut self,
        letters: &[Letter],
        floor: Term,
        tail: Option<Letter>,
        follows: &dyn Fn(&Edge, Term) -> bool,
    ) -> Result<Option<OrderedSet<Term>>, Stop> {
        let (grammar, most) = (self.grammar, STACKS * self.depth as usize);
        // Each is a letter over a class. With a stack, all its suffixes above the floor are listed.
        let mut stacks: OrderedSet<(Letter, Term)> = letters.iter().map(|&letter| (letter, floor)).collect();
        let mut done = 0;
        while let Some(&(letter, below)) = stacks.get_index(done).filter(|_| stacks.len() <= most) {
            let class = self.over(letter, below)?;
            self.budget.spend(letters.len())?;
            stacks.extend(letters.iter().map(|&letter| (letter, class)));
            done += 1;
        }
        stacks.extend(tail.map(|tail| (tail, Term::DEAD)));
        let (mut classes, mut pushed, mut done) = (OrderedSet::default(), Vec::new(), 0);
        while let Some(&(letter, below)) = stacks.get_index(done) {
            if stacks.len() > most {
                return Ok(None);
            }
            classes.insert(self.over(letter, below)?);
            for edge in grammar.edges_of(letter) {
                let mut class = if grammar.edges[edge].closed { Term::DEAD } else { below };
                pushed.clear();
                for &letter in grammar.push(edge).iter().rev() {
                    pushed.push((letter, class));
                    class = self.over(letter, class)?;
                }
                if follows(&grammar.edges[edge], class) {
                    stacks.extend(&pushed);
                }
            }
            done += 1;
        }
        Ok(Some(classes))
    }

    /// The class of a letter over a word of some class.
    fn over(&mut self, letter: Letter, below: Term) -> Result<Term, Stop> {
        let Some(head) = letter.head() else { return Ok(Term::DEAD) };
        self.budget.spend(2)?;
        let term = self.levels.terms.apply(head, &[below][..usize::from(self.grammar.alphabet.pops(letter))]);
        self.levels.class(term, self.depth, self.budget)
    }
}
