//! What is stored: the names of its places, and reading it back.

use crate::diagnostics::{Result, check_stack};
use crate::eval::Value;
use crate::horn::machine::{Evaluation, Machine, Stuck};
use crate::horn::shapes::position;
use crate::horn::terms::{Functor, Sort, Term};
use crate::syntax::ast::Name;

impl Machine<'_> {
    /// The name of a family of places, such as `w(_)`, and the integers that tell one from the others.
    pub fn state_key(&mut self, id: &Term) -> Result<(Name, Vec<Term>)> {
        let (mut name, mut indices) = (String::new(), Vec::new());
        let id = self.settle(id)?.unwrap_or(Term::Nil);
        if id.traits().sort.is_integral() || !self.spell_key(&id, &mut name, &mut indices)? {
            return Err(self
                .error(format!("the state is named by an atom, a string or a compound, not by `{}`", self.show(&id)))
                .with_help("a name that the model declares means that declaration, so write it as a string"));
        }
        Ok((Name::new(&name), indices))
    }

    fn spell_key(&mut self, part: &Term, name: &mut String, indices: &mut Vec<Term>) -> Result<bool> {
        check_stack(self.context.site)?;
        let Some(part) = self.settle(part)? else { return Ok(false) };
        let is_condition = part.as_compound().is_some_and(|it| it.functor.is_condition());
        let part = if is_condition { self.constraint(&part)? } else { part };
        let traits = part.traits();
        match (part.value(), part.as_compound()) {
            (Some(Value::String(text)), _) => name.push_str(&text),
            _ if traits.sort.is_integral() => {
                name.push(if traits.has_variable { '?' } else { '_' });
                let Some(index) = (if traits.has_variable { self.variable_number(&part)? } else { Some(part) }) else {
                    return Ok(false);
                };
                indices.push(index);
            }
            (_, Some(compound)) if let Functor::Named(own) = compound.functor => {
                name.push_str(&own);
                for (position, argument) in compound.arguments.iter().enumerate() {
                    name.push(if position == 0 { '(' } else { ',' });
                    if !self.spell_key(argument, name, indices)? {
                        return Ok(false);
                    }
                }
                name.extend((!compound.arguments.is_empty()).then_some(')'));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// An integer that is the same for two decision expressions just if they are, picked or not.
    pub fn variable_number(&mut self, variable: &Term) -> Result<Option<Term>> {
        check_stack(self.context.site)?;
        self.spend(1)?;
        match variable.parts() {
            _ if !variable.traits().is_run_time() => {
                let next = self.variable_numbers.len() as i64;
                Ok(Some(Term::Int(*self.variable_numbers.entry(variable.text()?).or_insert(next))))
            }
            Some((Functor::Access, [list, indices @ ..]))
                if list.is_list() && indices.iter().all(|it| !it.traits().has_variable) =>
            {
                let numbers: Option<Vec<Term>> =
                    list.members().map(|it| self.variable_number(&it)).collect::<Result<_>>()?;
                Ok(numbers.map(|all| {
                    Term::evaluated(Functor::Access, Sort::Int, [Term::evaluated_list(all), position(list, indices)])
                }))
            }
            _ => Ok(None),
        }
    }

    /// What is stored under `id`. If it is wanted as a list of some `length`, that many zeros stand for none.
    pub fn stored(&mut self, id: &Term, length: Option<usize>) -> Evaluation<Term> {
        let (name, indices) = self.state_key(id)?;
        self.retrieved.insert(name);
        let lengths = self.lessons.stored_length(name);
        let read =
            |sort, default: Term| Term::evaluated(Functor::Stored(name), sort, [default].into_iter().chain(indices));
        if length.is_none() && !self.stores_list.get(&name).copied().unwrap_or(lengths.is_some()) {
            return Ok(read(Sort::Int, Term::Int(0)));
        }
        let known = lengths.flatten().filter(|&known| length.is_none_or(|wanted| wanted == known));
        let list = read(Sort::Sequence, Term::evaluated_list(vec![Term::Int(0); length.or(known).unwrap_or(0)]));
        match known.filter(|_| !self.is_deferring).map(u32::try_from) {
            Some(Ok(0)) => Ok(Term::Nil),
            Some(Ok(length)) => self.name_array(&list, Sort::Int, length).map_err(Stuck::from),
            _ => Ok(Term::mapping(Term::item(), list)),
        }
    }
}
