//! Breaks a formula into short definitions. A subformula gets a name if it is shared, or if its
//! line would be too long, so writing out one line recurses only a few levels.

use super::{FormulaDefinition, FormulaPiece, PieceKind, piece};
use crate::budget::{Budget, Stop};
use crate::evidence::formula::{Formula, Node};
use crate::model::{OrderedSet, Ppda, Weight};

/// The most modalities, bounds and names on a line, unless one connective has more operands.
const MAX_LINE: usize = 10;
/// A name would be no shorter than this.
const MAX_REPEATED: usize = 2;
const MAX_DEFINITIONS: usize = 2000;

pub struct Layout<'l> {
    pub nodes: &'l [Node],
    pub ppda: &'l Ppda,
    pub depths: Vec<u32>,
    named: Vec<bool>,
    /// The named nodes, numbered in order of mention.
    numbers: OrderedSet<u32>,
}

impl<'l> Layout<'l> {
    pub fn new(formula: &'l Formula, ppda: &'l Ppda, budget: &Budget) -> Result<Self, Stop> {
        let nodes = &formula.nodes[..];
        let mut layout =
            Layout { nodes, ppda, depths: Vec::new(), named: vec![false; nodes.len()], numbers: OrderedSet::default() };
        let mut uses = vec![0u32; nodes.len()];
        for node in nodes {
            budget.spend(4)?;
            layout.depths.push(node.depth(&layout.depths).unwrap_or(0));
            if !matches!(node, Node::Not(_)) {
                node.operands().for_each(|operand| uses[layout.literal(operand).0 as usize] += 1);
            }
        }
        let mut sizes: Vec<usize> = Vec::with_capacity(nodes.len());
        for (place, node) in nodes.iter().enumerate() {
            let own = match node {
                Node::Diamond(_, demands) => 1 + demands.iter().filter(|demand| demand.0 != Weight::ONE).count(),
                _ => 1,
            };
            let operands: Vec<usize> = node.operands().map(|operand| layout.literal(operand).0 as usize).collect();
            let size = loop {
                budget.spend(1 + operands.len() / 8)?;
                let size_of = |operand: &usize| if layout.named[*operand] { 1 } else { sizes[*operand] };
                let size = own + operands.iter().map(size_of).sum::<usize>();
                match operands.iter().max_by_key(|operand| size_of(operand)) {
                    Some(largest) if size > MAX_LINE && size_of(largest) > 1 && !matches!(node, Node::Not(_)) => {
                        layout.named[*largest] = true;
                    }
                    _ => break size,
                }
            };
            sizes.push(size);
            layout.named[place] = uses[place] > 1 && size > MAX_REPEATED;
        }
        layout.name(layout.root());
        Ok(layout)
    }

    pub fn root(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    /// What stands under a negation, and whether there is one.
    pub fn literal(&self, node: u32) -> (u32, bool) {
        if let Node::Not(operand) = self.nodes[node as usize] { (operand, true) } else { (node, false) }
    }

    /// Gives `node` a definition of its own.
    pub fn name(&mut self, node: u32) -> FormulaPiece {
        self.named[node as usize] = true;
        piece(PieceKind::Name, self.numbers.insert_full(node).0)
    }

    /// The definitions, and how many more there are.
    pub fn definitions(mut self, budget: &Budget) -> Result<(Vec<FormulaDefinition>, u32), Stop> {
        let mut definitions = Vec::new();
        while let Some(&node) =
            self.numbers.get_index(definitions.len()).filter(|_| definitions.len() < MAX_DEFINITIONS)
        {
            let mut pieces = Vec::new();
            self.body(node, &mut pieces);
            budget.spend(2 * pieces.len())?;
            definitions.push(FormulaDefinition { depth: self.depths[node as usize], pieces });
        }
        let omitted = self.named.iter().filter(|named| **named).count() - definitions.len();
        Ok((definitions, omitted as u32))
    }

    fn body(&mut self, node: u32, out: &mut Vec<FormulaPiece>) {
        let sign = |text| piece(PieceKind::Sign, text);
        match &self.nodes[node as usize] {
            Node::Not(operand) => {
                out.push(sign("¬"));
                self.operand(*operand, out);
            }
            Node::And(operands) if operands.is_empty() => out.push(sign("⊤")),
            Node::And(operands) => {
                for (place, operand) in operands.iter().enumerate() {
                    out.extend((place > 0).then(|| sign("∧")));
                    self.operand(*operand, out);
                }
            }
            Node::Diamond(action, demands) => {
                out.push(piece(PieceKind::Diamond, self.ppda.action_name(*action)));
                out.extend(demands.is_empty().then(|| sign("⊤")));
                // ⟨a⟩φ is short for ⟨a⟩P≥1 φ, and demands for certainty are one conjunction.
                let certain = demands.iter().all(|demand| demand.0 == Weight::ONE);
                out.extend((demands.len() > 1).then(|| sign("(")));
                for (place, (least, operand)) in demands.iter().enumerate() {
                    out.extend((place > 0).then(|| sign(if certain { "∧" } else { "," })));
                    out.extend((!certain).then(|| piece(PieceKind::AtLeast, least)));
                    self.operand(*operand, out);
                }
                out.extend((demands.len() > 1).then(|| sign(")")));
            }
        }
    }

    fn operand(&mut self, node: u32, out: &mut Vec<FormulaPiece>) {
        if self.named[node as usize] {
            return out.push(self.name(node));
        }
        let bracketed = matches!(&self.nodes[node as usize], Node::And(operands) if operands.len() > 1);
        out.extend(bracketed.then(|| piece(PieceKind::Sign, "(")));
        self.body(node, out);
        out.extend(bracketed.then(|| piece(PieceKind::Sign, ")")));
    }
}
