//! Primitives that write and read the search's state, and `print`.

use std::rc::Rc;

use crate::diagnostics::Result;
use crate::eval::{Value, show};
use crate::horn::machine::{Equality, Machine, Stuck};
use crate::horn::primitive::OnEffects;
use crate::horn::terms::{Functor, Sort, Term};
use crate::horn::tree::{Control, NodeKind, Piece};

impl Machine<'_> {
    pub fn on_effects(&mut self, primitive: OnEffects, arguments: &[Term]) -> Result<bool> {
        let control = match primitive {
            OnEffects::Retrieve => return self.retrieve(&arguments[0], &arguments[1]),
            OnEffects::Print => Some(self.print(&arguments[0])?),
            _ => self.store(&arguments[0], &arguments[1], matches!(primitive, OnEffects::UndoneStore))?,
        };
        control.map_or(Ok(false), |control| self.emit(NodeKind::Control(Rc::new(control), Vec::new())).map(|()| true))
    }

    fn store(&mut self, id: &Term, value: &Term, is_undone: bool) -> Result<Option<Control>> {
        let (name, indices) = self.state_key(id)?;
        let Some(value) = self.settle(value)? else { return Ok(None) };
        let is_list = value.is_list() || value.traits().sort == Sort::Sequence;
        // It is noted first, because the value may be ill formed only for want of this.
        let length = self.members(&value).ok().map(|members| members.len());
        if (is_list || self.lessons.stored_length(name).is_some()) && self.lessons.note_stored_list(name, length) {
            self.lessons.is_outdated |= self.retrieved.contains(&name);
        }
        self.stores_list.insert(name, is_list);
        let value = self.value(&value)?;
        let members =
            value.as_comprehension().map_or_else(|| value.members().collect(), |(body, _)| vec![body.clone()]);
        if let Some(other) = if is_list { &members[..] } else { std::slice::from_ref(&value) }
            .iter()
            .find(|it| !it.traits().sort.is_integral())
        {
            return Err(self.error(format!("`store` needs an integer, not `{}`", self.show(other))));
        }
        let value = self.valued(&value)?;
        self.lowering().expr(&value).ok_or_else(|| self.cannot_compute(&value))?;
        Ok(Some(Control::Store { name, indices, value, is_undone }))
    }

    fn retrieve(&mut self, id: &Term, pattern: &Term) -> Result<bool> {
        let Some(pattern) = self.settle(pattern)? else { return Ok(false) };
        let length = pattern.is_list().then(|| self.members(&pattern).map_or(0, |members| members.len()));
        let value = self.stored(id, length).map_err(|stuck| self.explain(stuck))?;
        let value = self.name(value)?;
        self.equate(&pattern, &value, Equality::Match)
    }

    /// The texts and the values of a string such as `"least \(min(X))"`.
    fn interpolated(&mut self, string: &Term) -> Result<Option<Vec<Term>>> {
        let string = self.follow(string);
        let Some((Functor::Closure(id), captured)) = string.parts() else { return Ok(None) };
        let Some(pieces) = &self.program.closure(id).pieces else { return Ok(None) };
        let mut slots: Vec<Option<Term>> = captured.iter().cloned().map(Some).collect();
        slots.resize(pieces.slots, None);
        Ok(Some(self.instantiate(&pieces.body, &mut slots)?.members().collect()))
    }

    /// The members of a list or the arguments of a structure, with the punctuation around them.
    fn spelt_out(&mut self, term: &Term) -> Result<Option<Vec<Term>>> {
        let term = self.follow(term);
        let (opening, members, closing) = match term.parts() {
            _ if term.is_list() => ("[".to_owned(), self.list_argument("print", &term)?, "]"),
            Some((Functor::Named(name), [])) => (name.to_string(), Vec::new(), ""),
            Some((Functor::Named(name), arguments)) if !term.is_pending() => {
                (format!("{name}("), arguments.into(), ")")
            }
            _ => return Ok(None),
        };
        let text = |text: &str| Term::from_value(&Value::String(text.into()));
        let separated = members.into_iter().flat_map(|member| [text(", "), member]).skip(1);
        Ok(Some([text(&opening)].into_iter().chain(separated).chain([text(closing)]).collect()))
    }

    fn print(&mut self, parts: &Term) -> Result<Control> {
        let parts =
            if self.follow(parts).is_list() { self.list_argument("print", parts)? } else { vec![parts.clone()] };
        let (mut pieces, mut pending) = (Vec::new(), parts.into_iter().rev().collect::<Vec<_>>());
        while let Some(part) = pending.pop() {
            if let Some(inner) = self.interpolated(&part)? {
                pending.extend(inner.into_iter().rev());
                continue;
            }
            let value = match self.evaluate(&part) {
                Ok(value) if !value.members().any(|member| member.is_list()) => value,
                Ok(_) | Err(Stuck::NotAValue(_) | Stuck::Mistyped(_)) if let Some(inner) = self.spelt_out(&part)? => {
                    pending.extend(inner.into_iter().rev());
                    continue;
                }
                Err(Stuck::NotAValue(_)) if self.follow(&part).is_static() => {
                    pieces.push(Piece::Text(self.resolve(&part)?.text()?));
                    continue;
                }
                value => value.map_err(|stuck| self.explain(stuck))?,
            };
            pieces.push(match value.value() {
                Some(Value::String(text)) => Piece::Text(text.to_string()),
                Some(fixed) => Piece::Text(show(&fixed)),
                None => {
                    let sample = value.as_comprehension().map(|it| it.0.clone()).or_else(|| value.members().next());
                    let (ordinal, valued) =
                        (self.declared().ordinal(sample.as_ref().unwrap_or(&value)), self.valued(&value)?);
                    let mut lowering = self.lowering();
                    let sort =
                        lowering.integer(&valued).and_then(|expr| lowering.sort(&expr)).filter(|sort| sort.is_value());
                    sort.map(|_| Piece::Value(valued, ordinal)).ok_or_else(|| self.cannot_compute(&value))?
                }
            });
        }
        Ok(Control::Print(pieces))
    }
}
