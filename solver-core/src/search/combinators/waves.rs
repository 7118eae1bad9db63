//! The same tree again and again, under a rising bound: iterative deepening (Korf, 1985), limited discrepancy search
//! (Harvey and Ginsberg, 1995) and depth-bounded discrepancy search (Walsh, 1997).

use rustc_hash::FxHashMap;

use crate::View;
use crate::search::number::Number;
use crate::search::program::Measure;
use crate::search::protocol::{Address, Change, Flow, Motive, Node, ScopeId, Step, Stop, Strategy};

/// Runs `body` with `measure` at most 0, then 1, and so on, until a wave has cut nothing or its bound is `most`.
///
/// No solution comes twice. Two solutions are the same if `distinguished` have the same values.
pub(crate) fn waves(measure: Measure, most: u32, distinguished: Vec<View>, body: Strategy) -> Strategy {
    Strategy::new(move |layout, next| {
        layout.distinguished = Some(distinguished);
        let close = layout.lay_out_in_scope(Strategy::from_step(Crest { measure }), next);
        let body = layout.lay_out(body, close);
        layout.add(Waves { measure, most, body }, next)
    })
}

/// The measure of the node, and the bound of the wave, whose scope is the innermost.
fn measured(measure: Measure, node: &Node) -> (u32, u32) {
    let own = match measure {
        Measure::Depth => node.depth_in_scope(),
        Measure::Discrepancies => node.discrepancies_in_scope(),
        Measure::LastDiscrepancy => node.last_discrepancy_in_scope(),
    };
    (own, node.scope().value.to_integer().unwrap_or(0) as u32)
}

fn cut(measure: Measure, scope: Option<ScopeId>, node: &mut Node) -> Flow {
    if !matches!(measure, Measure::Depth) {
        node.note_cut(Motive::Discrepancies);
    }
    Flow::Prune(scope)
}

struct Waves {
    measure: Measure,
    most: u32,
    body: Address,
}

impl Step for Waves {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        if node.position.cursor == 0 {
            node.open_scope();
            node.memory.waves += 1;
            node.scopes[node.position.scope].number = node.memory.waves;
        }
        node.scopes[node.position.scope].value = Number::Int(node.position.cursor.into());
        Ok(Flow::Attempt { body: self.body, scope: node.position.scope, catches: false })
    }

    fn watch(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let (own, bound) = measured(self.measure, node);
        if own <= bound {
            return Ok(Flow::Next);
        }
        Ok(cut(self.measure, (bound < self.most).then_some(node.position.scope), node))
    }
}

/// Where the body of a wave has succeeded.
struct Crest {
    measure: Measure,
}

impl Step for Crest {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let (own, bound) = measured(self.measure, node);
        let sees_bound = node.incumbent.is_some() && !node.position.hides_bound;
        // If every wave so far has met the same tree, an earlier one has been here.
        if own < bound && !node.memory.is_adaptive && !sees_bound && node.solver.nogoods() == 0 {
            return Ok(cut(self.measure, None, node));
        }
        // With an objective, the bound rules out what earlier waves found.
        if node.objective.is_none() {
            node.carried.history.push(Change::Wave { waves: node.scope().number, bound });
        }
        Ok(Flow::Next)
    }
}

/// Drops a solution that the same waves have come by with a lower bound.
pub(crate) fn drop_repeats(variables: Vec<View>) -> Strategy {
    Strategy::from_step(DropRepeats { variables, seen: FxHashMap::default() })
}

struct DropRepeats {
    variables: Vec<View>,
    /// By the waves and the values, the bound of the first wave that had them.
    seen: FxHashMap<(u64, Box<[i64]>), u32>,
}

impl Step for DropRepeats {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let mut is_repeat = false;
        for change in node.carried.history.iter() {
            if let &Change::Wave { waves, bound } = change {
                let values = self.variables.iter().map(|&variable| node.solver.min(variable)).collect();
                is_repeat |= *self.seen.entry((waves, values)).or_insert(bound) < bound;
            }
        }
        Ok(if is_repeat { Flow::Prune(None) } else { Flow::Next })
    }
}
