//! Turns each instruction into its strategy, from the last to the first, and keeps track of the live registers.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::rc::Rc;

use crate::View;
use crate::search::branching::label_listed;
use crate::search::combinators::{
    count_into, fail, keep_share, portfolio, prune, restart_while, sequence, shave, switch_unless, waves,
};
use crate::search::error::SearchError;
use crate::search::instructions::calls::{self, Call, Callee};
use crate::search::instructions::choices::{self, Each, Lead, Pairing};
use crate::search::instructions::effects::{self, Calculation, action, run_all, save};
use crate::search::instructions::host::{Host, Listener, Witness};
use crate::search::instructions::symmetries;
use crate::search::instructions::validation::ILL_FORMED;
use crate::search::machine::{Blame, Compiler, Evaluator, free_registers, place_of};
use crate::search::operator::UnaryOperator;
use crate::search::program::{
    Alternative, Base, Block, Expr, Instruction, Kind, Mode, Op, Piece, Program, Register, Sort,
};
use crate::search::protocol::{Demand, Node, Place, Stage, Stop, Strategy};

type Built = Result<Strategy, SearchError>;

pub(super) struct Builder<'a> {
    pub program: &'a Program,
    pub compiler: Compiler<'a>,
    pub callees: &'a [Rc<Callee>],
    pub decisions: &'a [View],
    pub listener: Rc<dyn Listener>,
    pub host: &'a mut dyn Host,
}

/// What is known of all that follows a place in the program.
#[derive(Clone, Default)]
pub(super) struct Sequel<'a> {
    pub live: BTreeSet<Place>,
    /// If nothing follows but the return from a procedure, its results.
    pub returns: Option<&'a [Register]>,
}

impl Sequel<'_> {
    fn reads(&mut self, expr: &Expr) {
        self.live.extend(free_registers(expr));
    }

    fn sets(&mut self, register: Register) {
        self.live.remove(&place_of(register));
    }

    fn sets_all(&mut self, block: &Block) {
        for Instruction { kind, .. } in block {
            match kind {
                Kind::Set(register, _) | Kind::Each { member: register, .. } | Kind::Find(register, _) => {
                    self.sets(*register)
                }
                Kind::Call { results, .. } => results.iter().for_each(|&result| self.sets(result)),
                _ => {}
            }
            kind.blocks().into_iter().for_each(|inner| self.sets_all(inner));
        }
    }

    fn places(&self) -> Vec<Place> {
        self.live.iter().copied().collect()
    }

    /// A strategy that may branch, and knows nothing of registers.
    fn saving(&self, strategy: Strategy) -> Strategy {
        let live = self.places();
        let saving = (!live.is_empty()).then(|| {
            action(move |node| {
                save(&live, node);
                Ok(())
            })
        });
        sequence(saving.into_iter().chain([strategy]))
    }
}

impl<'a> Builder<'a> {
    /// Leaves `sequel` as it is before the block.
    pub fn block(&mut self, block: &[Instruction], sequel: &mut Sequel<'a>) -> Built {
        let (mut strategies, mut rest) = (Vec::new(), block);
        while let Some((last, before)) = rest.split_last() {
            let run = rest.iter().rev().take_while(|instruction| self.is_calculation(instruction)).count();
            if run == 0 {
                strategies.push(self.instruction(last, sequel)?);
                rest = before;
            } else {
                let (calculations, _) = self.calculations(&rest[rest.len() - run..], sequel);
                strategies.push(action(move |node| run_all(&calculations, node)?.then_some(()).ok_or(Stop::Failed)));
                rest = &rest[..rest.len() - run];
            }
            sequel.returns = None;
        }
        Ok(sequence(strategies.into_iter().rev()))
    }

    fn is_calculation(&self, instruction: &Instruction) -> bool {
        match &instruction.kind {
            Kind::Require(test) => *test != Expr::Int(0) && self.compiler.sort(test).is_number(),
            kind => matches!(kind, Kind::Set(..)),
        }
    }

    /// Also tells whether they depend on registers alone.
    fn calculations(&mut self, run: &[Instruction], sequel: &mut Sequel<'a>) -> (Vec<Calculation>, bool) {
        let (mut calculations, mut is_pure) = (Vec::new(), true);
        for Instruction { kind, site } in run.iter().rev() {
            self.compiler.blame = Blame(Some(*site));
            let (Kind::Set(_, value) | Kind::Require(value)) = kind else { unreachable!("the program is valid") };
            calculations.push(if let Kind::Set(register, _) = *kind {
                sequel.sets(register);
                Calculation::Set(register.number, self.compiler.value(value, register.sort), self.witness(*site))
            } else {
                Calculation::Test(self.compiler.condition(value))
            });
            sequel.reads(value);
            is_pure &= value.is_pure();
        }
        calculations.reverse();
        (calculations, is_pure)
    }

    fn witness(&self, site: u32) -> Witness {
        Witness { listener: self.listener.is_watching().then(|| Rc::clone(&self.listener)), site }
    }

    /// Blocks that each go on to the sequel.
    fn side_by_side(&mut self, blocks: &[&Block], sequel: &mut Sequel<'a>) -> Result<Vec<Strategy>, SearchError> {
        let (after, blame) = (std::mem::take(sequel), self.compiler.blame);
        let mut strategies = Vec::new();
        for block in blocks {
            let mut own = after.clone();
            strategies.push(self.block(block, &mut own)?);
            sequel.live.append(&mut own.live);
        }
        self.compiler.blame = blame;
        Ok(strategies)
    }

    fn instruction(&mut self, Instruction { kind, site }: &Instruction, sequel: &mut Sequel<'a>) -> Built {
        self.compiler.blame = Blame(Some(*site));
        Ok(match kind {
            Kind::Require(Expr::Int(0)) => fail(),
            Kind::Require(constraint) => self.require(constraint, Stage::Within, sequel),
            Kind::If(test, yes, no) => {
                let [yes, no] = pair(self.side_by_side(&[yes, no], sequel)?);
                sequel.reads(test);
                effects::conditional(self.compiler.condition(test), yes, no)
            }
            Kind::Choice(alternatives) => self.choice(alternatives, *site, sequel)?,
            Kind::Each { member, source, lead } => self.each(*member, source, lead.as_ref(), *site, sequel),
            Kind::Enumerate(variable, first) => {
                [variable, first].into_iter().for_each(|expr| sequel.reads(expr));
                choices::enumerate(self.compiler.view(variable), self.compiler.word(first), sequel.places())
            }
            Kind::Call { procedure, arguments, results } => self.call(*procedure as usize, arguments, results, sequel),
            Kind::Find(found, condition) => {
                sequel.sets(*found);
                sequel.returns = None;
                let strategy = self.block(condition, sequel)?;
                // What the condition sets is used only where it has succeeded, and must not be put back.
                sequel.sets_all(condition);
                calls::find(found.number, strategy, sequel.places())
            }
            Kind::Store { key, value, is_undone } => {
                key.indices.iter().chain([value]).for_each(|expr| sequel.reads(expr));
                let demand = if self.program.mode >= Mode::Exact { Demand::Sequence } else { Demand::OneThread };
                self.compiler.needs.demands.extend((!is_undone).then(|| demand("`store`")));
                let sort = Sort { base: Base::Int, ..self.compiler.sort(value) };
                effects::store(self.compiler.key(key), self.compiler.value(value, sort), *is_undone)
            }
            Kind::Print(pieces) => self.print(pieces, sequel),
            Kind::Search(search, None) => sequel.saving(self.host.search(*search)),
            Kind::Search(search, Some(list)) => {
                let (variable_order, value_order) = self.host.orders(*search).ok_or_else(|| self.ill_formed())?;
                sequel.reads(list);
                let items = self.compiler.items(list, Compiler::view);
                let list = move |node: &mut Node, views: &mut Vec<View>| {
                    items.for_each(node, |node, view| {
                        view.get(node).map(|view| views.push(view)).map(ControlFlow::Continue)
                    })
                };
                sequel.saving(label_listed(list, variable_order, value_order))
            }
            _ => self.combinator(kind, sequel)?,
        })
    }

    fn require(&mut self, constraint: &Expr, stage: Stage, sequel: &mut Sequel<'a>) -> Strategy {
        sequel.reads(constraint);
        effects::require(Rc::new(self.compiler.constraint(constraint)), stage)
    }

    /// The body of an alternative.
    fn opened_block(&mut self, block: &[Instruction], sequel: &mut Sequel<'a>) -> Built {
        let leading = block.iter().map_while(|instruction| match &instruction.kind {
            Kind::Require(constraint) if !self.compiler.sort(constraint).is_number() => {
                Some((constraint, instruction.site))
            }
            _ => None,
        });
        let leading: Vec<_> = leading.collect();
        let (rest, mut strategies) = (self.block(&block[leading.len()..], sequel)?, Vec::new());
        for (constraint, site) in leading {
            self.compiler.blame = Blame(Some(site));
            strategies.push(self.require(constraint, Stage::Opening, sequel));
        }
        Ok(sequence(strategies.into_iter().chain([rest])))
    }

    fn ill_formed(&self) -> SearchError {
        self.compiler.blame.error(ILL_FORMED.into())
    }

    fn argument(&mut self, expr: &Expr, sequel: &mut Sequel<'a>) -> Evaluator {
        sequel.reads(expr);
        self.compiler.evaluator(expr)
    }

    fn combinator(&mut self, kind: &Kind, sequel: &mut Sequel<'a>) -> Built {
        sequel.returns = None;
        let blocks = kind.blocks();
        let mut bodies = if blocks.is_empty() { Vec::new() } else { self.side_by_side(&blocks, sequel)? };
        let strategy = match kind {
            Kind::Prune => return Ok(prune()),
            Kind::IfThenElse(condition, ..) => {
                let [first, second] = pair(bodies);
                switch_unless(self.argument(condition, sequel), first, second)
            }
            Kind::Portfolio(_) => portfolio(bodies),
            Kind::Restart(condition, _) => restart_while(self.argument(condition, sequel), bodies.remove(0)),
            Kind::Let(handle, initial) => {
                sequel.sets(*handle);
                self.compiler.needs.demands.push(Demand::Sequence("a search variable"));
                return Ok(effects::new_variable(handle.number, self.argument(initial, sequel)));
            }
            Kind::Assign(variable @ Expr::Apply(op, target), value) => {
                sequel.reads(variable);
                self.compiler.needs.demands.push(Demand::Sequence("a search variable"));
                return Ok(effects::assign(
                    self.compiler.word(&target[0]),
                    *op == Op::Recall,
                    self.argument(value, sequel),
                ));
            }
            Kind::Post(constraint, _) => {
                sequel.reads(constraint);
                let code = self.compiler.constraint(constraint);
                effects::post_during(code, free_registers(constraint), constraint.reads_domains(), bodies.remove(0))
            }
            Kind::Count(variable, _) => {
                sequel.reads(variable);
                count_into(self.compiler.view(variable), free_registers(variable), bodies.remove(0))
            }
            &Kind::Waves(measure, most, _) => waves(measure, most, self.decisions.to_vec(), bodies.remove(0)),
            &Kind::Shave(variables) => return Ok(shave(self.host.variables(variables))),
            Kind::Keep(variables, percent) => {
                return Ok(keep_share(self.host.variables(*variables), self.argument(percent, sequel)));
            }
            Kind::Break(symmetries, _) => {
                let symmetries = symmetries::resolve(symmetries, self.host).ok_or_else(|| self.ill_formed())?;
                return Ok(symmetries::breaking(symmetries, bodies.remove(0)));
            }
            _ => unreachable!("it is no combinator"),
        };
        Ok(sequel.saving(strategy))
    }

    fn lead(&mut self, lead: Option<&Expr>, sequel: &mut Sequel<'a>) -> Option<Lead> {
        sequel.reads(lead?);
        Some(Lead { constraint: Rc::new(self.compiler.constraint(lead?)), is_pure: lead?.is_pure() })
    }

    fn choice(&mut self, alternatives: &[Alternative], site: u32, sequel: &mut Sequel<'a>) -> Built {
        let (after, mut in_bodies, mut opened) = (std::mem::take(sequel), Sequel::default(), Sequel::default());
        let mut built = Vec::with_capacity(alternatives.len());
        for alternative in alternatives {
            let mut own = after.clone();
            let body = self.opened_block(&alternative.body, &mut own)?;
            in_bodies.live.extend(&own.live);
            self.compiler.blame = Blame(Some(site));
            let lead = self.lead(alternative.lead.as_ref(), &mut own);
            opened.live.extend(&own.live);
            let (opening, is_pure) = self.calculations(&alternative.opening, &mut own);
            let is_pure = is_pure && opening.iter().all(|it| matches!(it, Calculation::Test(_)));
            sequel.live.append(&mut own.live);
            built.push(choices::Alternative { opening, is_pure, lead, body });
        }
        opened.live.extend(&sequel.live);
        Ok(choices::choice(
            built,
            self.pairing(alternatives),
            [opened.places(), in_bodies.places()],
            self.witness(site),
        ))
    }

    fn pairing(&self, alternatives: &[Alternative]) -> Pairing {
        let atom = |alternative: &'_ Alternative| {
            let is_atom = |lead: &&Expr| matches!(self.compiler.sort(lead).base, Base::Variable | Base::Atom);
            alternative
                .lead
                .as_ref()
                .filter(is_atom)
                .filter(|lead| alternative.opening.is_empty() && lead.is_pure())
                .cloned()
        };
        let [first, second] = alternatives else { return Pairing::Other };
        let (Some(first), Some(second)) = (atom(first), atom(second)) else { return Pairing::Other };
        match (&first, &second) {
            (Expr::Apply(Op::Compare(one), sides), Expr::Apply(Op::Compare(other), same))
                if sides == same && one.negated() == *other =>
            {
                Pairing::Opposite
            }
            (_, Expr::Apply(Op::Unary(UnaryOperator::Not), denied)) if denied[0] == first => Pairing::Opposite,
            _ => Pairing::Atoms,
        }
    }

    fn each(
        &mut self,
        member: Register,
        source: &Expr,
        lead: Option<&Expr>,
        site: u32,
        sequel: &mut Sequel<'a>,
    ) -> Strategy {
        let sort = self.compiler.sort(source);
        let (lead, kept) = (self.lead(lead, sequel), self.compiler.scratch(sort));
        let live = sequel.live.iter().copied().chain([place_of(kept)]).collect();
        sequel.sets(member);
        sequel.reads(source);
        let (code, witness) = (self.compiler.value(source, sort), self.witness(site));
        let each = Each { member: member.number, source: kept.number, is_set: sort == Sort::SET, lead, live, witness };
        let start = action(move |node| code.get_into(node, kept.number).ok_or_else(|| node.stop()));
        sequence([start, each.into_strategy()])
    }

    fn call(&mut self, number: usize, arguments: &[Expr], results: &[Register], sequel: &mut Sequel<'a>) -> Strategy {
        let procedure = &self.program.procedures[number];
        let is_last = sequel.returns == Some(results) && procedure.results == results;
        results.iter().for_each(|&result| sequel.sets(result));
        let copies = procedure.results.iter().zip(results).map(|(&own, target)| (place_of(own), target.number));
        let after = (!is_last).then(|| calls::Sequel { live: sequel.places(), results: copies.collect() });
        arguments.iter().for_each(|argument| sequel.reads(argument));
        let mut codes = Vec::new();
        for (&parameter, argument) in procedure.parameters.iter().zip(arguments) {
            if *argument != Expr::Register(parameter) {
                codes.push((parameter.number, self.compiler.value(argument, parameter.sort)));
            }
        }
        let callee = Rc::clone(&self.callees[number]);
        calls::call(Call { callee, arguments: codes, blame: self.compiler.blame }, after)
    }

    fn print(&mut self, pieces: &[Piece], sequel: &mut Sequel<'a>) -> Strategy {
        self.compiler.needs.demands.push(Demand::OneThread("`print`"));
        let mut values = Vec::new();
        for piece in pieces {
            if let Piece::Value { value, .. } = piece {
                sequel.reads(value);
                let sort = self.compiler.sort(value);
                values.push((self.compiler.value(value, sort), sort));
            }
        }
        effects::print(pieces.to_vec(), values, Rc::clone(&self.listener))
    }
}

fn pair(strategies: Vec<Strategy>) -> [Strategy; 2] {
    strategies.try_into().unwrap_or_else(|_| unreachable!("the instruction has two blocks"))
}
