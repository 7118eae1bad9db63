//! The steps that choose: among written alternatives, the members of a list, or the values of a variable.
//!
//! An alternative whose first constraint is known to be false makes no node, but counts towards the discrepancies of
//! those after it. One whose opening fails does neither.

use std::rc::Rc;

use crate::search::instructions::effects::{Calculation, require, run_all, save};
use crate::search::instructions::host::{Event, Witness};
use crate::search::machine::{Constraint, ViewCode, Word, bounded, ranges};
use crate::search::protocol::{Address, Children, Flow, Node, Place, Position, Stage, Step, Stop, Strategy};

/// The constraint that an alternative starts with.
#[derive(Clone)]
pub(super) struct Lead {
    pub constraint: Rc<Constraint>,
    /// It depends on registers alone, so it can be looked at before its turn.
    pub is_pure: bool,
}

impl Lead {
    #[inline]
    fn is_false(lead: &Option<Lead>, node: &mut Node) -> Result<bool, Stop> {
        let Some(lead) = lead.as_ref().filter(|lead| lead.is_pure) else { return Ok(false) };
        Ok(lead.constraint.get(node).ok_or_else(|| node.stop())?.is_false(node.solver))
    }

    /// Has the engine know what the first child explores, if symmetries are to be broken.
    fn announce(lead: &Option<Lead>, node: &mut Node) -> Result<(), Stop> {
        if let Some(lead) = lead.as_ref().filter(|_| node.position.breaking > 0) {
            node.lead = Some(lead.constraint.get(node).ok_or_else(|| node.stop())?);
        }
        Ok(())
    }

    fn posting(lead: &Option<Lead>) -> Option<Strategy> {
        lead.clone().map(|lead| require(lead.constraint, Stage::Opening))
    }
}

pub(super) struct Alternative<Body> {
    pub opening: Vec<Calculation>,
    /// The opening is only tests of registers.
    pub is_pure: bool,
    pub lead: Option<Lead>,
    pub body: Body,
}

/// How the leads of two alternatives without openings are related.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pairing {
    /// Each is an atom. The second is the negation of the first, unless both are undefined.
    Opposite,
    /// Each is an atom, and they may turn out to be opposites, as `X = Least` and `X > Least` do.
    Atoms,
    Other,
}

pub(super) fn choice(
    alternatives: Vec<Alternative<Strategy>>,
    pairing: Pairing,
    [live_before, live_after]: [Vec<Place>; 2],
    witness: Witness,
) -> Strategy {
    Strategy::new(move |layout, next| {
        let (mut laid_out, mut bodies) = (Vec::with_capacity(alternatives.len()), Vec::new());
        for Alternative { opening, is_pure, lead, body } in alternatives.into_iter().rev() {
            let body = layout.lay_out(body, next);
            bodies.push(body);
            let body = Lead::posting(&lead).map_or(body, |posting| layout.lay_out(posting, body));
            laid_out.push(Alternative { opening, is_pure, lead, body });
        }
        laid_out.reverse();
        let lead = |number: usize| Some(Rc::clone(&laid_out.get(number)?.lead.as_ref()?.constraint));
        let leads = lead(0).zip(lead(1)).filter(|_| pairing != Pairing::Other);
        let general = layout.add(Choice { alternatives: laid_out, live: live_before, witness: witness.clone() }, next);
        let Some((first, second)) = leads else { return general };
        let second = (pairing == Pairing::Atoms).then_some(second);
        layout.add(Split { first, second, sides: [bodies[1], bodies[0]], live: live_after, witness }, general)
    })
}

/// A choice between an atom and its negation. If it is not one this time, the next step makes the choice.
struct Split {
    first: Rc<Constraint>,
    second: Option<Rc<Constraint>>,
    sides: [Address; 2],
    live: Vec<Place>,
    witness: Witness,
}

impl Step for Split {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Some(decision) = self.first.atom(node) else { return node.halt.take().map_or(Ok(Flow::Next), Err) };
        let decision = bounded(decision, node.solver);
        if let Some(second) = &self.second
            && second.atom(node).is_none_or(|second| bounded(second, node.solver) != !decision)
        {
            return node.halt.take().map_or(Ok(Flow::Next), Err);
        }
        Ok(match node.solver.truth(decision) {
            Some(holds) => Flow::Descend(u32::from(!holds), self.sides[usize::from(!holds)]),
            None => {
                save(&self.live, node);
                self.witness.tell(Event::Branch(0, Some(1)), node);
                Flow::Branch(Children::CountedAt(decision, self.sides))
            }
        })
    }

    fn is_static(&self) -> bool {
        true
    }
}

/// The cursor is the next alternative to try, and the focus how many before it have counted.
struct Choice {
    alternatives: Vec<Alternative<Address>>,
    live: Vec<Place>,
    witness: Witness,
}

impl Step for Choice {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let start = node.position.cursor as usize;
        for (number, alternative) in self.alternatives.iter().enumerate().skip(start) {
            if !run_all(&alternative.opening, node)? {
                continue;
            }
            if Lead::is_false(&alternative.lead, node)? {
                node.position.focus += 1;
                continue;
            }
            let mut has_rivals = node.position.focus > 0;
            for later in &self.alternatives[number + 1..] {
                if later.is_pure && !run_all(&later.opening, node)? {
                    continue;
                }
                has_rivals = true;
                if !later.is_pure || !Lead::is_false(&later.lead, node)? {
                    save(&self.live, node);
                    Lead::announce(&alternative.lead, node)?;
                    self.witness.tell(Event::Branch(number, None), node);
                    return Ok(Flow::Branch(Children::Alternative(alternative.body, number as u32 + 1)));
                }
            }
            if start > 0 {
                self.witness.tell(Event::Last(number), node);
            }
            return Ok(if has_rivals {
                Flow::Descend(node.position.focus, alternative.body)
            } else {
                Flow::Jump(alternative.body)
            });
        }
        Err(Stop::Failed)
    }

    fn stage(&self, position: &Position) -> Stage {
        if position.cursor > 0 { Stage::Choosing } else { Stage::Within }
    }

    fn is_static(&self) -> bool {
        true
    }
}

/// The register `source` holds a list, or else a set. The focus is the position of the next member, from 0.
pub(super) struct Each {
    pub member: u32,
    pub source: u32,
    pub is_set: bool,
    pub lead: Option<Lead>,
    pub live: Vec<Place>,
    pub witness: Witness,
}

impl Each {
    pub fn into_strategy(self) -> Strategy {
        Strategy::new(|layout, next| {
            let body = Lead::posting(&self.lead).map_or(next, |posting| layout.lay_out(posting, next));
            layout.add(EachStep(self, body), next)
        })
    }

    fn nth(&self, position: u32, node: &Node) -> Option<i64> {
        let source = &node.registers.lists[self.source as usize];
        if !self.is_set {
            return source.get(position as usize).copied();
        }
        let mut rest = u64::from(position);
        ranges(source).iter().find_map(|&[low, high]| {
            let found = (rest <= high.abs_diff(low)).then(|| low + rest as i64);
            rest = rest.saturating_sub(high.abs_diff(low).saturating_add(1));
            found
        })
    }
}

struct EachStep(Each, Address);

impl Step for EachStep {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let EachStep(each, body) = self;
        loop {
            let position = node.position.focus;
            if position == u32::MAX || node.guard.is_interrupted() {
                return Err(Stop::Limit);
            }
            node.registers.words[each.member as usize] = each.nth(position, node).ok_or(Stop::Failed)?;
            if Lead::is_false(&each.lead, node)? {
                node.position.focus += 1;
            } else if each.nth(position + 1, node).is_some() {
                save(&each.live, node);
                Lead::announce(&each.lead, node)?;
                each.witness.tell(Event::Branch(0, None), node);
                return Ok(Flow::Branch(Children::Alternative(*body, 1)));
            } else {
                if node.position.cursor > 0 {
                    each.witness.tell(Event::Last(0), node);
                }
                return Ok(if position > 0 { Flow::Descend(position, *body) } else { Flow::Jump(*body) });
            }
        }
    }

    fn stage(&self, position: &Position) -> Stage {
        if position.cursor > 0 { Stage::Choosing } else { Stage::Within }
    }

    fn is_static(&self) -> bool {
        true
    }
}

pub(super) fn enumerate(variable: ViewCode, first: Word, live: Vec<Place>) -> Strategy {
    Strategy::new(|layout, next| layout.add(Enumerate { variable, first, live, next }, next))
}

struct Enumerate {
    variable: ViewCode,
    first: Word,
    live: Vec<Place>,
    next: Address,
}

impl Step for Enumerate {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let view = self.variable.get(node).ok_or_else(|| node.stop())?;
        let (min, max) = node.solver.bounds(view);
        if min == max {
            let number = min.saturating_sub(self.first.get(node).ok_or_else(|| node.stop())?);
            return Ok(Flow::Descend(number.clamp(0, u32::MAX.into()) as u32, self.next));
        }
        if std::mem::replace(&mut node.position.cursor, 1) == 0 {
            save(&self.live, node);
        }
        Ok(Flow::Branch(Children::Uncounted(view.at_most(min))))
    }

    fn is_static(&self) -> bool {
        true
    }
}
