//! The class of a goal, from those of its nodes.
//!
//! A recursion is taken to be total until its body shows otherwise, and the whole is gone through until nothing changes.

use clpzinc_solver_core::search::program::{Mode, Op, Read};

use super::facts::Facts;
use super::forms::Form;
use super::numbering::Id;
use super::partition::Claim;
use super::verdict::{Cause, Class, Taint, Verdict};
use crate::diagnostics::{Result, Span, check_stack};
use crate::horn::declared::Declared;
use crate::horn::terms::{Functor, GeneratedId, Term};
use crate::horn::tree::{
    Call, Control, Node, NodeKind, Procedure, Role, Values, descendants, procedures_reached, reachable,
};
use crate::int_set::IntSet;
use crate::syntax::ast::BinaryOp;

pub(super) const FILTERS: &str = "this constraint or test depends on what the search reads";
const UNDEFINED: &str = "this may be undefined, and so fail, by what the search reads";

pub struct Analysis<'a> {
    pub(super) facts: Facts<'a>,
    pub(super) procedures: &'a mut [Procedure],
    classes: Vec<Class>,
    believes: bool,
    /// The shared registers that have been set, in order.
    pub(super) shared: Vec<GeneratedId>,
    has_changed: bool,
}

impl<'a> Analysis<'a> {
    /// Of a procedure that `is_open`, the body is not there yet.
    pub fn new(declared: Declared<'a>, procedures: &'a mut [Procedure], is_open: &[bool], believes: bool) -> Self {
        let class = |(procedure, &is_open): (&Procedure, _)| {
            if is_open {
                Class::of_filter(Taint::State, procedure.span, "this recursion leads back here")
            } else {
                Class::Total
            }
        };
        let classes = procedures.iter().zip(is_open).map(class).collect();
        Analysis { facts: Facts::new(declared), procedures, classes, believes, shared: Vec::new(), has_changed: false }
    }

    pub fn verdict(&mut self, tree: &mut Vec<Node>) -> Result<Verdict> {
        let class = self.class_of(tree)?;
        let (mut is_trusted, mut may_prune, mut is_limited, mut is_bare) = (false, false, false, true);
        for node in reachable(tree, self.procedures) {
            is_trusted |= node.is_trusted;
            match &node.kind {
                NodeKind::Control(control, goals) => {
                    let prunes = match **control {
                        Control::IfThenElse(_) | Control::Restart(_) | Control::Prune | Control::Keep(..) => true,
                        Control::Portfolio => goals.len() > 1,
                        _ => false,
                    };
                    may_prune |= prunes;
                    is_limited |= prunes && !node.is_trusted;
                    is_bare &= !prunes && !matches!(**control, Control::Print(_) | Control::Waves(..));
                }
                kind => is_bare &= !matches!(kind, NodeKind::Declare(_)),
            }
        }
        let mode = match class.cause() {
            Some(Cause { taint: Taint::State, .. }) if self.remembers_other_branches(tree) => Mode::ExactWithState,
            Some(_) => Mode::Exact,
            None if is_limited => Mode::Limited,
            None if class.is_total() && is_bare && !is_trusted => Mode::Complete,
            None => Mode::Monotone,
        };
        Ok(Verdict { mode, is_trusted, may_prune, cause: class.cause() })
    }

    /// If not, all that is stored comes from the path to a node.
    fn remembers_other_branches(&self, tree: &[Node]) -> bool {
        let mut looks_back = |part: &Term| {
            let functor = part.as_compound().map(|it| it.functor);
            matches!(functor, Some(Functor::Run(Op::Statistic(_) | Op::Recall | Op::Read(Read::Solution))))
        };
        let lasts = |node: &Node| matches!(&node.kind, NodeKind::Control(it, _) if matches!(**it, Control::Store { is_undone: false, .. }));
        let opening = tree.iter().take_while(|node| node.is_straight()).count();
        reachable(&tree[opening..], self.procedures).any(lasts)
            || reachable(tree, self.procedures).flat_map(Node::terms).any(|it| it.has_run_time_part(&mut looks_back))
    }

    pub fn keeps_all(&mut self, procedure: usize) -> Result<bool> {
        let call = Call { procedure, arguments: Vec::new(), results: Vec::new() };
        let mut tree = vec![Node::new(NodeKind::Call(call.into()), Span::NONE)];
        Ok(self.verdict(&mut tree)?.mode == Mode::Complete)
    }

    /// It also moves reads above choices, and fills in the marks of the nodes.
    pub(super) fn class_of(&mut self, tree: &mut Vec<Node>) -> Result<Class> {
        let reached = procedures_reached(tree, self.procedures);
        loop {
            self.facts.clear();
            let class = self.sequence(tree, 0)?;
            // The procedures see what the tree has changed.
            self.has_changed = false;
            for &number in &reached {
                self.facts.undo(0);
                let mut body = std::mem::take(&mut self.procedures[number].body);
                let own = self.sequence(&mut body, 0).map(|own| self.classes[number].and(own));
                self.procedures[number].body = body;
                self.has_changed |=
                    std::mem::replace(&mut self.classes[number], own?).rank() != self.classes[number].rank();
            }
            if !self.has_changed {
                return Ok(class);
            }
        }
    }

    /// Of the nodes from `start` on. What they establish stays assumed.
    pub(super) fn sequence(&mut self, nodes: &mut Vec<Node>, start: usize) -> Result<Class> {
        let (mut class, mut rest) = (Class::Total, nodes.split_off(start).into_iter().peekable());
        while let Some(mut node) = rest.next() {
            check_stack(node.span)?;
            // What an `Each` is followed by, but does not depend on it, would stand between it and its equation.
            while let NodeKind::Each(member, _) = node.kind
                && let Some(mut calculation) = rest.next_if(|next| self.is_calculation_without(member, next))
            {
                let own = self.step(&mut calculation)?;
                (calculation.keeps_all, class) = (own.is_total(), class.and(own));
                nodes.push(calculation);
            }
            let (own, mut lead) = match &node.kind {
                NodeKind::Or(_) => (self.choice(&mut node, nodes)?, None),
                &NodeKind::Each(member, ref source) => {
                    let (own, is_led) = self.each(member, source, &node, rest.peek())?;
                    (own, rest.next_if(|_| is_led))
                }
                _ => (self.step(&mut node)?, None),
            };
            for node in [&mut node].into_iter().chain(&mut lead) {
                node.keeps_all = own.is_total();
            }
            nodes.extend([node].into_iter().chain(lead));
            class = class.and(own);
        }
        Ok(class)
    }

    fn is_calculation_without(&self, member: GeneratedId, node: &Node) -> bool {
        let NodeKind::Let(register, value) = &node.kind else { return false };
        let mut is_free = value.traits().is_pure()
            && matches!(self.facts.declared.generated[register.index()].role, Role::Register(_));
        value.for_each_generated(&mut |id| is_free &= id != member);
        is_free
    }

    pub(super) fn is_believed(&self, node: &Node) -> bool {
        self.believes && node.is_trusted
    }

    /// The numbers of a node's own terms, and its class as far as their being defined goes.
    fn operands(&mut self, node: &Node) -> Result<(Vec<Id>, Class)> {
        let (mut ids, mut class) = (Vec::new(), Class::Total);
        for term in node.terms() {
            let id = self.facts.numbering.number(term)?;
            if !self.facts.is_defined(id) && !self.is_believed(node) {
                class = class.and(Class::of_filter(self.facts.numbering[id].taint, node.span, UNDEFINED));
            }
            self.facts.assume_defined(id);
            ids.push(id);
        }
        Ok((ids, class))
    }

    pub(super) fn taint(&mut self, register: GeneratedId, taint: Taint) {
        self.has_changed |= self.facts.numbering.forget(register, taint);
    }

    /// Any node but a choice.
    pub(super) fn step(&mut self, node: &mut Node) -> Result<Class> {
        let (ids, defined) = self.operands(node)?;
        let taint = ids.iter().map(|&id| self.facts.numbering[id].taint).max().unwrap_or_default();
        let leaves_domains =
            node.as_test().is_some() || matches!(&node.kind, NodeKind::Control(it, _) if it.is_effect());
        let own = match &node.kind {
            NodeKind::Let(register, _) => {
                if matches!(self.facts.declared.generated[register.index()].role, Role::Shared(_)) {
                    self.taint(*register, taint);
                    self.shared.push(*register);
                } else {
                    self.facts.numbering.set(*register, ids[0]);
                }
                return Ok(defined);
            }
            NodeKind::Constraint(_) | NodeKind::Deferred(_) => {
                let holds = self.facts.require(ids[0]).1 || self.is_believed(node);
                if holds { Class::Total } else { Class::of_filter(taint, node.span, FILTERS) }
            }
            NodeKind::Values(values) => {
                let Values { low, high, .. } = **values;
                let within = self.facts.numbering.form(ids[0]).among(&IntSet::range(low, high));
                let holds =
                    self.is_believed(node) || self.facts.proves(Claim::ExactlyOne, &[std::slice::from_ref(&within)]);
                self.facts.assume(&within);
                if holds {
                    Class::Total
                } else {
                    Class::of_filter(
                        taint,
                        node.span,
                        "these need not be all the values of the variable that is picked",
                    )
                }
            }
            NodeKind::Call(call) => self.call(call, &ids),
            NodeKind::Control(..) => self.control(node, taint)?,
            NodeKind::Fail if !self.is_believed(node) => Class::Steady,
            _ => Class::Total,
        };
        if !leaves_domains {
            self.facts.numbering.move_to(None);
        }
        Ok(defined.and(own))
    }

    fn call(&mut self, call: &Call, arguments: &[Id]) -> Class {
        let Procedure { parameters, results, .. } = &self.procedures[call.procedure];
        let numbering = &self.facts.numbering;
        let passed =
            parameters.iter().zip(arguments).map(|(&parameter, &argument)| (parameter, numbering[argument].taint));
        let returned = call
            .results
            .iter()
            .zip(results)
            .map(|(&own, result)| (own, numbering.shared_taints.get(result).copied().unwrap_or_default()));
        for (register, taint) in passed.chain(returned).collect::<Vec<_>>() {
            // A recursive call must not make the caller forget its own parameters.
            let known = self.facts.numbering.shared_taints.entry(register).or_default();
            self.has_changed |= std::mem::replace(known, taint.max(*known)) < taint;
        }
        call.results.iter().for_each(|&result| self.taint(result, Taint::None));
        self.classes[call.procedure]
    }

    /// Also tells whether the next node belongs to it: an equation that makes it a choice among a variable's values.
    fn each(&mut self, member: GeneratedId, source: &Term, node: &Node, next: Option<&Node>) -> Result<(Class, bool)> {
        let (_, defined) = self.operands(node)?;
        let source = self.facts.numbering.number(source)?;
        let member = self.facts.numbering.set_to_member(member, source);
        self.facts.numbering.move_to(None);
        if let Some(NodeKind::Constraint(lead)) = next.map(|next| &next.kind) {
            let lead = self.facts.numbering.number(lead)?;
            if let Some((Functor::Binary(BinaryOp::Equal), &[left, right])) = self.facts.numbering.operation(lead)
                && (left == member) != (right == member)
                && self.has_each_value(source, if left == member { right } else { left })
            {
                self.facts.assume_truth(lead, true);
                return Ok((defined, true));
            }
        }
        let own = Class::of_filter(
            self.facts.numbering[source].taint,
            node.span,
            "which alternatives this has depends on what the search reads",
        );
        Ok((if self.is_believed(node) { defined } else { defined.and(own) }, false))
    }

    /// Whether the value of a variable occurs in a source just once.
    fn has_each_value(&mut self, source: Id, variable: Id) -> bool {
        match self.facts.numbering.operation(source) {
            Some((Functor::Run(Op::SortBy | Op::Reverse), &[inner, ..])) => self.has_each_value(inner, variable),
            Some((Functor::Loop, &[body, member, inner, filter])) => {
                body == member
                    && matches!(self.facts.numbering[filter].term, Term::Bool(true) | Term::Int(1))
                    && self.has_each_value(inner, variable)
            }
            Some((Functor::Run(Op::Read(Read::Domain)), &[subject])) => subject == variable,
            Some((Functor::Binary(BinaryOp::Range), &[low, high])) => {
                let [low, value, high]: [Form; 3] = [low, variable, high].map(|id| self.facts.numbering.form(id));
                self.facts.is_defined(variable)
                    && self.facts.is_at_most(&low, &value)
                    && self.facts.is_at_most(&value, &high)
            }
            _ => false,
        }
    }

    /// `taint` is that of its operands.
    fn control(&mut self, node: &mut Node, taint: Taint) -> Result<Class> {
        let (is_believed, span, mut classes) = (self.is_believed(node), node.span, Vec::new());
        for goal in node.goals_mut() {
            let mark = self.facts.mark();
            self.facts.numbering.move_to(None);
            classes.push(self.sequence(goal, 0)?);
            self.facts.undo(mark);
        }
        let (NodeKind::Control(control, goals), inner) =
            (&node.kind, classes.iter().copied().fold(Class::Total, Class::and))
        else {
            return Ok(Class::Total);
        };
        let has_break = || {
            reachable(&goals[0], self.procedures)
                .any(|it| matches!(&it.kind, NodeKind::Control(it, _) if matches!(**it, Control::Break(_))))
        };
        let what = match **control {
            Control::Find(found) => {
                let taint = self.taint_within(&goals[0])?;
                let set = descendants(&goals[0]).flat_map(Node::registers_set);
                set.chain([found]).collect::<Vec<_>>().into_iter().for_each(|register| self.taint(register, taint));
                return Ok(Class::Total);
            }
            _ if is_believed => return Ok(inner),
            Control::Break(_) => return Ok(inner.and(Class::Steady)),
            Control::IfThenElse(_) if goals[1].first().is_some_and(is_prune) => return Ok(classes[0]),
            Control::IfThenElse(_) if !inner.is_total() => {
                "which of its goals runs depends on the search, and not both keep all solutions"
            }
            Control::Portfolio if goals.len() > 1 && !inner.is_total() => {
                "which of its goals run depends on the search, and not all keep all solutions"
            }
            Control::Post(_) => "this constraint changes as the search goes on",
            Control::Keep(..) => "this keeps values of the last solution",
            Control::Count(_) | Control::Waves(_, Some(_)) => {
                "the discrepancies of a solution depend on what the search reads"
            }
            Control::Waves(..) if has_break() => {
                "which solution of a class comes first depends on what the search reads"
            }
            _ => return Ok(inner),
        };
        let mut taint = taint.max(Taint::Domains);
        for goal in goals {
            taint = taint.max(self.taint_within(goal)?);
        }
        Ok(Class::of_filter(taint, span, what).and(inner))
    }

    fn taint_within(&mut self, goal: &[Node]) -> Result<Taint> {
        let mut taint = Taint::None;
        for term in reachable(goal, self.procedures).flat_map(Node::terms).filter(|term| term.traits().is_run_time()) {
            let id = self.facts.numbering.number(term)?;
            taint = taint.max(self.facts.numbering[id].taint);
        }
        Ok(taint)
    }
}

pub(super) fn is_prune(node: &Node) -> bool {
    matches!(&node.kind, NodeKind::Control(control, _) if matches!(**control, Control::Prune))
}
