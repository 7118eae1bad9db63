//! Making the variables of a declaration, holding a value to a declared type, and converting between types.

use crate::diagnostics::Span;
use crate::eval::{Evaluated, Fault, FloatSet};
use crate::flat::{Body, Comparison, Literal};
use crate::flatten::datum::{Array, Datum, IndexSets, check_size, element_count};
use crate::flatten::float_sum::{FloatSum, FloatTerm};
use crate::flatten::goal::Goal;
use crate::flatten::lower::builder::Builder;
use crate::flatten::lower::sets::listed;
use crate::int_set::{INFINITY, IntSet};
use crate::model::types::{Kind, Type};
use crate::syntax::ast::{BinaryOp, Name};
use clpzinc_solver_core::floats::Interval;
use std::rc::Rc;

/// A `Shape` with its expressions evaluated.
#[derive(Clone)]
pub enum Extent {
    Free,
    /// A set of integers or of floats.
    Domain(Datum),
    Cardinality(Rc<IntSet>, Box<Extent>),
    /// The declared index sets, and one extent for all the elements or one for each.
    Array(Vec<Option<(i64, i64)>>, Vec<Extent>),
    Struct(Vec<Extent>),
}

/// The declaration that messages speak of.
#[derive(Clone, Copy)]
pub struct Subject {
    pub name: Name,
    pub span: Span,
}

/// The extent of the part at `position` of an array, tuple or record.
fn part_extent(extent: &Extent, position: usize) -> &Extent {
    match extent {
        Extent::Array(_, parts) | Extent::Struct(parts) => {
            parts.get(position).or(parts.first()).unwrap_or(&Extent::Free)
        }
        _ => &Extent::Free,
    }
}

/// The index sets that an array has under a declaration.
fn declared_index_sets(array: &Array, declared: &[Option<(i64, i64)>], name: Name) -> Evaluated<IndexSets> {
    let is_empty = |(low, high): (i64, i64)| low > high;
    if array.elements.is_empty() && declared.iter().any(|range| range.is_none_or(|it| is_empty(it) || it.1 == INFINITY))
    {
        let own = |at: usize| array.index_sets.get(at).copied().unwrap_or((1, 0));
        return Ok(declared
            .iter()
            .enumerate()
            .map(|(at, range)| range.filter(|it| it.1 != INFINITY).unwrap_or(own(at)))
            .collect());
    }
    let fits = |(declared, own): (&Option<(i64, i64)>, &(i64, i64))| {
        declared.is_none_or(|it| it == *own || it == (own.0, INFINITY))
    };
    if declared.len() == array.index_sets.len() && declared.iter().zip(&array.index_sets).all(fits) {
        return Ok(array.index_sets.clone());
    }
    let size = |(low, high): (i64, i64)| i128::from(high) - i128::from(low);
    let is_shifted = declared.iter().zip(&array.index_sets).all(|(it, &own)| it.is_none_or(|it| size(it) == size(own)));
    let dimensions = declared.len();
    let show =
        |range: Option<(i64, i64)>| range.map_or("int".into(), |(low, high)| IntSet::range(low, high).to_string());
    let declared: Vec<String> = declared.iter().copied().map(show).collect();
    let own: Vec<String> = array.index_sets.iter().copied().map(Some).map(show).collect();
    let (declared, own) = (declared.join(", "), own.join(", "));
    let help = match dimensions {
        _ if is_shifted => format!("give the value these indices with `array{dimensions}d({declared}, ...)`"),
        1 => "the number of elements differs; correct the value, or the parameter that gives the size".to_owned(),
        _ => "check the number of rows, which comes first, and the length of each".to_owned(),
    };
    let message = format!("index set mismatch: `{name}` is declared over [{declared}], but its value is over [{own}]");
    Err(Fault::error(message).map(|error| error.with_help(help)))
}

impl Builder {
    /// New variables for a declaration without a definition.
    pub fn fresh(&mut self, ty: &Type, extent: &Extent, subject: Subject) -> Evaluated<Datum> {
        let name = subject.name;
        match (&ty.kind, extent) {
            _ if !ty.is_var && ty.is_optional => Ok(Datum::Absent),
            (Kind::Array(array), Extent::Array(declared, _))
                if declared.iter().all(|it| it.is_some_and(|it| it.1 != INFINITY)) =>
            {
                let index_sets: IndexSets = declared.iter().flatten().copied().collect();
                let count = check_size(element_count(&index_sets))?;
                self.budget.allocate::<Datum>(count)?;
                let mut elements = Vec::with_capacity(count);
                for position in 0..count {
                    self.budget.spend(1)?;
                    elements.push(self.fresh(&array.element, part_extent(extent, position), subject)?);
                }
                Ok(Datum::array(index_sets, elements))
            }
            _ if !ty.is_var => Err(Fault::error(format!("the parameter `{name}` has no value"))
                .map(|error| error.with_help(format!("give it one in a data file, or with -D '{name} = ...'")))),
            (Kind::Array(_), _) => {
                Err(Fault::error(format!("`{name}` has no definition, so it needs finite index sets")))
            }
            (Kind::Struct(structure), _) => {
                let fields = structure
                    .fields
                    .iter()
                    .enumerate()
                    .map(|(at, field)| self.fresh(field, part_extent(extent, at), subject));
                let fields = Datum::Struct(Rc::new(fields.collect::<Evaluated<_>>()?));
                Ok(if ty.is_optional { Datum::optional(self.new_literal(), fields, false) } else { fields })
            }
            (Kind::Int(_), _) => self.fresh_int(ty.is_optional, extent, name),
            (Kind::Bool, _) => {
                let mut value = Datum::from(self.new_literal());
                if ty.is_optional {
                    let occurs = self.new_literal();
                    self.define_implication(!occurs, !value.as_literal()?);
                    value = Datum::optional(occurs, value, true);
                }
                self.conform(value, ty, extent, subject)
            }
            (Kind::Float, _) => {
                let all = || Ok(Rc::new(FloatSet::from_ranges([(f64::NEG_INFINITY, f64::INFINITY)])));
                let domain = if let Extent::Domain(set) = extent { set.as_float_set() } else { all() }?;
                self.fresh_float(ty.is_optional, &domain, name).map_err(|fault| fault.or_at(subject.span))
            }
            (Kind::Set(member), _) => {
                let mut universe = if let Extent::Cardinality(_, inner) = extent { inner } else { extent };
                let booleans = Extent::Domain(IntSet::range(0, 1).into());
                if matches!((&**member, universe), (Kind::Bool, Extent::Free)) {
                    universe = &booleans;
                }
                let members = match universe {
                    Extent::Domain(Datum::Set(universe)) if universe.is_finite() => {
                        let members = listed(universe)?;
                        self.budget.allocate::<(i64, Literal)>(universe.card() as usize)?;
                        members.map(|it| self.budget.spend(1).map(|()| (it, self.new_literal())))
                    }
                    _ => {
                        return Err(Fault::error(format!(
                            "the set variable `{name}` needs a finite set of possible members"
                        )));
                    }
                };
                let set = Datum::var_set(members.collect::<Evaluated<_>>()?);
                let set = if ty.is_optional { Datum::optional(self.new_literal(), set, false) } else { set };
                self.conform(set, ty, extent, subject)
            }
            _ => Err(Fault::error(format!("`{name}` needs a definition"))),
        }
    }

    fn define_implication(&mut self, premise: Literal, conclusion: Literal) {
        self.define(Body::Clause(Box::new([!premise, conclusion])));
    }

    fn fresh_int(&mut self, is_optional: bool, extent: &Extent, name: Name) -> Evaluated<Datum> {
        let domain = if let Extent::Domain(set) = extent { (**set.as_set()?).clone() } else { IntSet::all() };
        match (is_optional, domain.is_empty()) {
            (true, true) => Ok(Datum::Absent),
            (false, true) => Err(Fault::undefined(format!("the domain of `{name}` is empty"))),
            (false, false) => Ok(Datum::Var(self.new_int(domain), 0)),
            // An absent integer is 0, which alone tells so unless 0 is in the domain.
            (true, false) if domain.contains(0) => {
                let (occurs, var) = (self.new_literal(), self.new_int(domain));
                self.define_implication(!occurs, Literal::new(var, Comparison::Eq, 0));
                Ok(Datum::optional(occurs, Datum::Var(var, 0), true))
            }
            (true, false) => {
                let var = self.new_int(domain.union(&IntSet::singleton(0)));
                Ok(Datum::optional(Literal::new(var, Comparison::Ne, 0), Datum::Var(var, 0), true))
            }
        }
    }

    fn fresh_float(&mut self, is_optional: bool, domain: &FloatSet, name: Name) -> Evaluated<Datum> {
        let (Some(first), Some(last)) = (domain.ranges().first(), domain.ranges().last()) else {
            return self.fresh_int(is_optional, &Extent::Domain(IntSet::empty().into()), name);
        };
        let points: Vec<Datum> = domain.ranges().iter().map(|range| Datum::Float(range.0)).collect();
        // A choice among a few floats is an integer over their common denominator.
        if domain.is_discrete()
            && let Some((numerators, denominator)) = self.numerators(&points)
        {
            let numerators = numerators.iter().map(Datum::as_int).collect::<Evaluated<IntSet>>()?;
            let numerator = self.fresh_int(is_optional, &Extent::Domain(numerators.into()), name)?;
            let (occurs, Some(value)) = numerator.split_optional() else { return Ok(Datum::Absent) };
            return Ok(Datum::optional(occurs, self.fraction(value.clone(), denominator), true));
        }
        let value = if first.0 == last.1 {
            Datum::Float(first.0)
        } else if domain.is_discrete() {
            return self.fresh_choice(is_optional, &points);
        } else {
            let var = self.new_float(Interval::new(first.0, last.1));
            Datum::FloatSum(Rc::new(FloatSum::of_float(var)))
        };
        let occurs = if is_optional { self.new_literal() } else { Literal::TRUE };
        let guards = std::mem::take(&mut self.guards);
        let tied = self.tie_float(&value, occurs, domain);
        self.guards = guards;
        tied.map(|()| Datum::optional(occurs, value, false))
    }

    /// Each value has a Boolean, so that values which lie close together are told apart like integers.
    fn fresh_choice(&mut self, is_optional: bool, values: &[Datum]) -> Evaluated<Datum> {
        let index = self.new_int(IntSet::range(i64::from(!is_optional), values.len() as i64));
        let mut sum = FloatSum::default();
        for (position, value) in (1..).zip(values) {
            let (coefficient, is_chosen) = (value.as_float()?, Literal::new(index, Comparison::Eq, position));
            let var = self.boolean_operand(is_chosen).variable().filter(|_| coefficient != 0.0);
            sum.terms.extend(var.map(|var| FloatTerm { coefficient, var, is_float: false }));
        }
        let occurs = self.atom(index, Comparison::Ge, 1);
        Ok(Datum::optional(occurs, Datum::FloatSum(Rc::new(sum)), true))
    }

    /// Keeps a float out of the gaps of its domain. An absent one has one value, so that it repeats no solution.
    pub(super) fn tie_float(&mut self, value: &Datum, occurs: Literal, domain: &FloatSet) -> Evaluated<()> {
        for pair in domain.ranges().windows(2) {
            let below = self.compare(BinaryOp::LessEqual, value, &Datum::Float(pair[0].1), Goal::POST.weakened())?;
            let above = self.compare(BinaryOp::GreaterEqual, value, &Datum::Float(pair[1].0), Goal::POST.weakened())?;
            self.define_implication(!below, above);
        }
        if occurs != Literal::TRUE {
            let (low, high) = domain.ranges()[0];
            let is_pinned =
                self.compare(BinaryOp::Equal, value, &Datum::Float(0_f64.clamp(low, high)), Goal::POST.weakened())?;
            self.define_implication(!occurs, is_pinned);
        }
        Ok(())
    }

    /// Requires a value to lie within its declared extent. Each `_` in it becomes a new variable.
    pub fn conform(&mut self, datum: Datum, ty: &Type, extent: &Extent, subject: Subject) -> Evaluated<Datum> {
        match (&datum, &ty.kind) {
            (Datum::Anonymous, _) => self.fresh(ty, extent, subject),
            (Datum::Absent, _) => Ok(datum),
            (Datum::Array(array), Kind::Array(array_type)) => {
                let free = vec![None; array_type.dimensions.len()];
                let declared = if let Extent::Array(declared, _) = extent { declared } else { &free };
                let index_sets = declared_index_sets(array, declared, subject.name)?;
                let is_plain = |element: &Datum| element.parts().is_none() && !matches!(element, Datum::Anonymous);
                let is_free = matches!(part_extent(extent, 0), Extent::Free)
                    && (!ty.is_var || array.elements.iter().all(is_plain));
                let is_within = |element: &Datum| match (element, extent) {
                    (Datum::Int(value), Extent::Array(_, parts)) => {
                        matches!(&parts[..], [Extent::Domain(Datum::Set(domain))] if domain.contains(*value))
                    }
                    _ => false,
                };
                if is_free || array.elements.iter().all(is_within) {
                    return Ok(Datum::array(index_sets, array.elements.clone()));
                }
                self.budget.allocate::<Datum>(array.elements.len())?;
                let elements = array.elements.iter().enumerate();
                let elements = elements
                    .map(|(at, it)| self.conform(it.clone(), &array_type.element, part_extent(extent, at), subject));
                Ok(Datum::array(index_sets, elements.collect::<Evaluated<Vec<_>>>()?))
            }
            (Datum::Struct(fields), Kind::Struct(structure)) => {
                let fields = fields.iter().zip(&structure.fields).enumerate();
                let fields =
                    fields.map(|(at, (field, ty))| self.conform(field.clone(), ty, part_extent(extent, at), subject));
                Ok(datum.with_parts(fields.collect::<Evaluated<_>>()?))
            }
            _ if matches!(extent, Extent::Free) => Ok(datum),
            (Datum::Optional(optional), _) => {
                let scope = self.open(self.condition_goal().weakened());
                let value = self.conform(optional.value.clone(), ty, extent, subject);
                let (fits, _) = self.close_value(scope, value)?;
                let is_allowed = self.either(!optional.occurs, fits, self.condition_goal().mode);
                self.require(is_allowed, || format!("the value of `{}` lies outside its domain", subject.name))?;
                Ok(datum)
            }
            _ => self.conform_scalar(datum, extent, subject.name),
        }
    }

    fn conform_scalar(&mut self, datum: Datum, extent: &Extent, name: Name) -> Evaluated<Datum> {
        let goal = self.condition_goal();
        match extent {
            Extent::Domain(domain) => {
                // A sum needs a variable of its own to keep the narrower domain.
                let datum = if matches!(datum, Datum::Sum(_)) && self.is_root(goal) {
                    self.operand(&datum)?.into()
                } else {
                    datum
                };
                let fits = match datum {
                    Datum::Set(_) | Datum::VarSet(_) | Datum::FloatSet(_) => self.subset(&datum, domain, goal)?,
                    _ => self.member(&datum, domain, goal)?,
                };
                self.require(fits, || match (&datum, domain) {
                    (Datum::Int(value), Datum::Set(domain)) => {
                        format!("the value {value} of `{name}` lies outside its domain {domain}")
                    }
                    _ => format!("the value of `{name}` lies outside its domain"),
                })?;
                Ok(datum)
            }
            Extent::Cardinality(sizes, inner) => {
                let size = self.cardinality(&datum)?;
                let fits = self.within(&size, sizes, goal)?;
                self.require(fits, || format!("the size of `{name}` lies outside {sizes}"))?;
                self.conform_scalar(datum, inner, name)
            }
            _ => Ok(datum),
        }
    }

    /// The datum as a value of a type that its own converts to.
    pub fn convert(&mut self, datum: &Datum, ty: &Type) -> Evaluated<Datum> {
        match (datum, &ty.kind) {
            (Datum::Absent, _) => Ok(Datum::Absent),
            (Datum::Anonymous, Kind::Bool | Kind::Int(_) | Kind::Float) => {
                self.fresh(&ty.with_var(true), &Extent::Free, Subject { name: Name::new("_"), span: Span::NONE })
            }
            (Datum::Optional(optional), _) => {
                Ok(Datum::optional(optional.occurs, self.convert(&optional.value, ty)?, optional.is_zeroed))
            }
            (Datum::Array(from), Kind::Array(to)) => {
                self.budget.allocate::<Datum>(from.elements.len())?;
                datum.map_parts(|element| self.convert(element, &to.element))
            }
            (Datum::Set(set), Kind::Array(array)) => {
                self.budget.allocate::<Datum>(check_size(set.card())?)?;
                let members = set.iter().map(|member| self.convert(&Datum::Int(member), &array.element));
                Ok(Datum::list(members.collect::<Evaluated<_>>()?))
            }
            (Datum::FloatSet(set), Kind::Array(_)) if set.ranges().iter().all(|(low, high)| low == high) => {
                Ok(Datum::list(set.ranges().iter().map(|range| Datum::Float(range.0)).collect()))
            }
            (Datum::Struct(fields), Kind::Struct(structure)) => {
                let fields = fields.iter().zip(&structure.fields).map(|(field, ty)| self.convert(field, ty));
                Ok(datum.with_parts(fields.collect::<Evaluated<_>>()?))
            }
            (Datum::Set(_), Kind::Set(member)) if **member == Kind::Float => datum.as_float_set().map(Datum::FloatSet),
            (Datum::Int(value), Kind::Bool) => Ok(Datum::Bool(*value != 0)),
            (_, Kind::Int(_)) => self.numeric(datum.clone()),
            (Datum::Var(..) | Datum::Sum(_) | Datum::Atom(_), Kind::Float) => {
                self.numeric(datum.clone()).map(|numerator| self.fraction(numerator, 1))
            }
            (Datum::Int(_) | Datum::Bool(_), Kind::Float) => datum.as_float().map(Datum::Float),
            _ => Ok(datum.clone()),
        }
    }
}
