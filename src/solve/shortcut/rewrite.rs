//! Replaces runs of reads, and the splits that follow them, by calculations.

use std::collections::VecDeque;
use std::sync::Arc;

use super::assembler::{Assembler, Context};
use super::chains::{Implications, nest};
use super::formulas::Formulas;
use super::shapes::{call, guard, guarded, member, members, read_target};
use super::splits::{Split, Splits, takes_first};
use super::usage::Usage;
use crate::diagnostics::{Result, Span, check_stack};
use crate::flat::calculation::{Calculation, Instruction, Operation};
use crate::flat::{Argument, FlatModel, Literal, VarId, for_each_argument};
use crate::int_set::IntSet;

/// Simplifies the model for the bundled solver. A variable that it no longer needs becomes a constant.
///
/// If the search `is_watched`, such variables stay, under no constraint, and the search fixes them as it goes. Its nodes
/// and its nogoods are the same either way.
pub(crate) fn take_shortcuts(model: &mut FlatModel, is_watched: bool) -> Result<()> {
    let annotations = std::mem::take(&mut model.search).into_iter();
    let mut search: Vec<Argument> = annotations.map(|it| Argument::Annotation(Box::new(it))).collect();
    let mut has_reads = false;
    for_each_argument(&search, |it| has_reads |= call(it).and_then(|(name, it)| read_target(name, it)).is_some());
    if has_reads {
        simplify(model, &mut search, is_watched)?;
    }
    model
        .search
        .extend(search.into_iter().filter_map(|it| if let Argument::Annotation(it) = it { Some(*it) } else { None }));
    Ok(())
}

fn simplify(model: &mut FlatModel, search: &mut [Argument], is_watched: bool) -> Result<()> {
    let (formulas, splits) = (Formulas::of(model, search), Splits::of(model));
    let mut rewriter = Rewriter {
        context: Context { model, formulas: &formulas, is_watched },
        implications: Implications::of(model, &splits.is_choice),
        splits,
        usage: Usage::of(model, search),
        is_read: vec![false; model.variables.len()],
        spared: Vec::new(),
        depth: 0,
    };
    search.iter_mut().try_for_each(|annotation| rewriter.descend(annotation))?;
    let Rewriter { mut usage, mut spared, .. } = rewriter;
    for &(variable, place) in formulas.definitions.iter().rev() {
        if usage.count(variable) == 1 {
            usage.drop_constraint(place, model);
        }
    }
    spared.extend(formulas.variables().filter(|&variable| usage.count(variable) == 0));
    for variable in spared.into_iter().filter(|_| !is_watched) {
        let domain = &mut model.variables[variable.index()].domain;
        *domain = IntSet::singleton(domain.bounds().0);
    }
    let mut is_dropped = usage.is_dropped.into_iter();
    model.constraints.retain(|_| is_dropped.next() == Some(false));
    Ok(())
}

struct Rewriter<'a> {
    context: Context<'a>,
    splits: Splits,
    implications: Implications,
    usage: Usage,
    /// By variable, whether its read is on every path to the place in hand.
    is_read: Vec<bool>,
    /// The gates and the choice variables that are no longer needed.
    spared: Vec<VarId>,
    /// How many sequences enclose the place in hand.
    depth: usize,
}

impl Rewriter<'_> {
    /// Rewrites the sequences within an argument.
    fn descend(&mut self, argument: &mut Argument) -> Result<()> {
        check_stack(Span::NONE)?;
        match argument {
            Argument::Array(elements) => elements.iter_mut().try_for_each(|element| self.descend(element)),
            Argument::Annotation(inner) => match members(inner) {
                Some(members) => self.sequence(members, None),
                None => inner.arguments.iter_mut().try_for_each(|argument| self.descend(argument)),
            },
            _ => Ok(()),
        }
    }

    /// `reached` is the guard of the sequence, if it has one.
    fn sequence(&mut self, members: &mut Vec<Argument>, reached: Option<Literal>) -> Result<()> {
        check_stack(Span::NONE)?;
        let model = self.context.model;
        let mut rest = VecDeque::from(nest(std::mem::take(members), &self.implications, model, self.depth));
        let (mut assembler, mut reads) = (Assembler::new(self.context), Vec::new());
        self.depth += 1;
        while let Some(mut next) = rest.pop_front() {
            if let Some(target) = call(&next).and_then(|(name, it)| assembler.read(name, it, &self.is_read)) {
                self.is_read[target.index()] = true;
                reads.push(target);
                self.usage.drop_annotation(&next);
                continue;
            }
            let split = rest.front().and_then(|enumeration| self.splits.find(&next, enumeration, &self.usage, model));
            let split = split.filter(|split| assembler.test(&split.condition, &self.is_read).is_some());
            let calculation = self.adopt(assembler.finish());
            if let Some((split, calculation)) = split.zip(calculation.clone()) {
                self.usage.drop_annotation(&next);
                members.extend(self.split(split, calculation, &mut rest, reached)?);
                continue;
            }
            members.extend(calculation.map(|calculation| member("clpzinc_calculate", vec![calculation])));
            match guard(&next, model) {
                Some(guard) => self.sequence(guarded(&mut next), Some(guard))?,
                None => self.descend(&mut next)?,
            }
            members.push(next);
        }
        members
            .extend(self.adopt(assembler.finish()).map(|calculation| member("clpzinc_calculate", vec![calculation])));
        self.depth -= 1;
        reads.into_iter().for_each(|target| self.is_read[target.index()] = false);
        Ok(())
    }

    /// Notes the variables that a calculation needs, unless it has nothing to do.
    fn adopt(&mut self, calculation: Calculation) -> Option<Argument> {
        let loaded = calculation.instructions.iter().filter_map(|instruction| match *instruction {
            Instruction::Set(_, Operation::Load(variable)) => Some(variable),
            _ => None,
        });
        loaded.chain(calculation.subjects()).for_each(|variable| self.usage.add(variable));
        let is_empty = calculation.instructions.is_empty() && calculation.test.is_none();
        (!is_empty).then(|| Argument::Calculation(Arc::new(calculation)))
    }

    /// Takes the enumeration of a split from `rest`, and the alternatives that follow it. Gives what stands for them.
    fn split(
        &mut self,
        split: Split,
        calculation: Argument,
        rest: &mut VecDeque<Argument>,
        reached: Option<Literal>,
    ) -> Result<Vec<Argument>> {
        let (model, first) = (self.context.model, takes_first(split.choice));
        split.constraints.iter().for_each(|&place| self.usage.drop_constraint(place, model));
        self.spared.push(split.gate);
        let enumeration = rest.pop_front();
        let mut sides = [first, !first].map(|side| rest.pop_front_if(|next| guard(next, model) == Some(side)));
        for (when, side) in sides.iter_mut().zip([first, !first]) {
            when.iter_mut().try_for_each(|when| self.sequence(guarded(when), Some(side)))?;
        }

        // The clause that gives the variable a value where the search does not come.
        let pin = reached.and_then(|reached| self.implications.find(!first, reached));
        let mentions = 1 + sides.iter().flatten().count() + usize::from(pin.is_some());
        let is_private = self.usage.count(split.choice) as usize == mentions
            && model.variable(split.choice).domain.bounds() == (0, 1);
        if is_private {
            pin.into_iter().for_each(|place| self.usage.drop_constraint(place, model));
            self.spared.push(split.choice);
        }
        if !is_private || self.context.is_watched {
            let link = member("clpzinc_link", vec![calculation, Argument::Literal(first)]);
            return Ok([link].into_iter().chain(enumeration).chain(sides.into_iter().flatten()).collect());
        }
        let sides = sides.map(|when| when.map(|mut when| std::mem::take(guarded(&mut when))).unwrap_or_default());
        let [first, second] = sides.map(|members| member("seq_search", vec![Argument::Array(members)]));
        Ok(vec![member("clpzinc_split", vec![calculation, first, second])])
    }
}
