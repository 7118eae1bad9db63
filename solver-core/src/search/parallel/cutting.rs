//! Cutting the top of a tree into pieces, the same way every time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::search::engine::{self, Edge, Options, Outcome};
use crate::search::error::SearchError;
use crate::search::limits::Guard;
use crate::search::parallel::explorer::Explorer;
use crate::search::parallel::hindrance::Hindrance;
use crate::search::parallel::piece::Piece;
use crate::search::protocol::{Carried, Position, Stop, Strategy};
use crate::{Halt, Learning, Solver};

/// In a tree where nearly every branch fails at once, the cut gives up after this many nodes for each piece wanted.
const NODES_PER_PIECE: usize = 64;

/// The top of a tree.
#[non_exhaustive]
pub struct Cut {
    /// Each solution lies in exactly one, and they are in depth-first order. An indivisible search has none.
    pub pieces: Vec<Piece>,
    /// Why exploring them would not give what one thread gives, if it would not.
    pub hindrance: Option<Hindrance>,
    /// Whether a limit ended the work, so that `pieces` mean nothing.
    pub is_stopped: bool,
}

/// Cuts the tree of `strategy` into `wanted` pieces, or fewer if it is small.
///
/// The piece with the most assignments left is split first. Neither the clock, a bound nor a nogood has any part in it.
///
/// # Errors
/// [`SearchError::Refused`] if the strategy and the options have no meaning together.
pub fn cut(solver: &mut Solver, strategy: Strategy, options: &Options, wanted: usize) -> Result<Cut, SearchError> {
    let _timer = Guard::start(&options.limits);
    solver.set_interrupt_flag(Arc::clone(&options.limits.interrupt));
    let root = solver.propagate();
    let outcome = engine::lay_out(strategy, options, solver).map(|(layout, entry)| {
        let hindrance = Hindrance::of(&layout, options);
        let whole =
            Piece { path: None, edge: Edge::Alternative, position: Position::root(entry), carried: Carried::default() };
        let pieces = match (root, hindrance) {
            (_, Some(Hindrance::Indivisible(_))) | (Err(Halt::Conflict), _) => Some(Vec::new()),
            (Err(Halt::Interrupted), _) => None,
            (Ok(()), _) if wanted <= 1 => Some(vec![whole]),
            (Ok(()), _) => {
                let explorer = Explorer::new(solver, (layout, entry), &options.clone().with_learning(Learning::Off));
                Top { explorer, nodes: Vec::new(), largest: BinaryHeap::new(), leaves: 0 }.divide(whole, wanted)
            }
        };
        Cut { is_stopped: pieces.is_none(), pieces: pieces.unwrap_or_default(), hindrance }
    });
    solver.set_interrupt_flag(Arc::default());
    outcome
}

struct Top<'s> {
    explorer: Explorer<'s>,
    nodes: Vec<Part>,
    /// The leaves that can be split, each with its size and place in `nodes`.
    largest: BinaryHeap<(u64, Reverse<usize>)>,
    leaves: usize,
}

enum Part {
    Failed,
    Leaf { piece: Piece, children: Vec<Piece> },
    Split(std::ops::Range<usize>),
}

impl Top<'_> {
    /// Gives nothing if a limit is reached.
    fn divide(mut self, whole: Piece, wanted: usize) -> Option<Vec<Piece>> {
        self.add(whole)?;
        while self.leaves < wanted
            && self.nodes.len() < wanted.saturating_mul(NODES_PER_PIECE)
            && let Some((_, Reverse(place))) = self.largest.pop()
            && let Part::Leaf { children, .. } = std::mem::replace(&mut self.nodes[place], Part::Failed)
        {
            self.nodes[place] = Part::Split(self.nodes.len()..self.nodes.len() + children.len());
            self.leaves -= 1;
            children.into_iter().try_for_each(|child| self.add(child))?;
        }

        let (mut pieces, mut waiting) = (Vec::new(), vec![0]);
        while let Some(place) = waiting.pop() {
            match &self.nodes[place] {
                Part::Failed => {}
                Part::Leaf { piece, .. } => pieces.push(piece.clone()),
                Part::Split(children) => waiting.extend(children.clone().rev()),
            }
        }
        Some(pieces)
    }

    /// Explores the first node of a piece.
    fn add(&mut self, piece: Piece) -> Option<()> {
        let children = match self.explorer.begin(&piece, None).and_then(|()| self.explorer.visit()) {
            Err(Stop::Limit) => return None,
            Ok(None | Some(Outcome::Failed)) => {
                self.nodes.push(Part::Failed);
                return Some(());
            }
            Ok(Some(Outcome::Branched)) => {
                self.largest.push((log_assignments(self.explorer.node.solver), Reverse(self.nodes.len())));
                self.explorer.hand_over()
            }
            // Whoever explores the piece will meet its solution, prune or error again, in its turn.
            _ => Vec::new(),
        };
        self.nodes.push(Part::Leaf { piece, children });
        self.leaves += 1;
        Some(())
    }
}

/// About 256 times the binary logarithm of the product of the domain sizes. Floats could differ between machines.
fn log_assignments(solver: &Solver) -> u64 {
    let log = |size: u64| 256 * u64::from(size.ilog2()) + ((size << size.leading_zeros()) >> 55 & 255);
    solver.variables().filter(|view| solver.is_shared(view.variable())).map(|view| log(solver.size(view))).sum()
}
