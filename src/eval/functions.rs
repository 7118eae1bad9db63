//! The built-in functions that need nothing but the fixed values of their arguments. A function of the prelude
//! that has no body is looked up here by its name.

use crate::eval::arguments::{Arguments, mismatch};
use crate::eval::arithmetic::{is_finite, overflow};
use crate::eval::fault::{Evaluated, Fault};
use crate::eval::random::{FixedFunction, random_function};
use crate::eval::regex::regex_automaton;
use crate::eval::text::text_function;
use crate::eval::value::{Array, Ordinal, Set, Value};
use crate::int_set::IntSet;
use std::cmp::Ordering;

pub fn fixed_function(name: &str) -> Option<FixedFunction> {
    (float_function(name).or_else(|| collection_function(name)))
        .or_else(|| text_function(name))
        .or_else(|| random_function(name))
}

fn float_function(name: &str) -> Option<FixedFunction> {
    macro_rules! of_one_float {
        ($($name:literal => $function:expr,)*) => {
            match name {
                $($name => return Some(|values, _| finite($name, $function(Arguments(values).float(0)?))),)*
                _ => {}
            }
        };
    }
    of_one_float! {
        "sqrt" => f64::sqrt, "exp" => f64::exp, "ln" => f64::ln, "log10" => f64::log10, "log2" => f64::log2,
        "sin" => f64::sin, "cos" => f64::cos, "tan" => f64::tan,
        "asin" => f64::asin, "acos" => f64::acos, "atan" => f64::atan,
        "sinh" => f64::sinh, "cosh" => f64::cosh, "tanh" => f64::tanh,
        "asinh" => f64::asinh, "acosh" => f64::acosh, "atanh" => f64::atanh,
    }
    Some(match name {
        "log" => |values, _| finite("log", Arguments(values).float(1)?.log(Arguments(values).float(0)?)),
        "ceil" => |values, _| integer(Arguments(values).float(0)?.ceil()),
        "floor" => |values, _| integer(Arguments(values).float(0)?.floor()),
        "round" => |values, _| integer(Arguments(values).float(0)?.round()),
        _ => return None,
    })
}

fn finite(function: &str, result: f64) -> Evaluated<Value> {
    match result {
        _ if result.is_finite() => Ok(Value::Float(result)),
        _ if result.is_nan() => Err(Fault::undefined(format!("`{function}` is undefined for this argument"))),
        _ => Err(Fault::error(format!("the result of `{function}` is not a finite float"))),
    }
}

fn integer(whole: f64) -> Evaluated<Value> {
    // The cast saturates, to the values that stand for the infinities.
    let result = whole as i64;
    if is_finite(result) { Ok(Value::Int(result)) } else { Err(overflow()) }
}

fn collection_function(name: &str) -> Option<FixedFunction> {
    Some(match name {
        "sort" => |values, _| {
            let mut elements = Arguments(values).array(0)?.elements.clone();
            elements.sort_by(compare);
            Ok(Value::list(elements))
        },
        "arg_sort" => |values, _| {
            let array = Arguments(values).array(0)?;
            let mut positions: Vec<usize> = (0..array.elements.len()).collect();
            positions.sort_by(|&a, &b| compare(&array.elements[a], &array.elements[b]));
            positions.into_iter().map(|position| index_at(array, position)).collect::<Evaluated<_>>().map(Value::list)
        },
        "arg_min" => |values, _| first_least(Arguments(values).array(0)?, compare),
        "arg_max" => |values, _| first_least(Arguments(values).array(0)?, |a, b| compare(b, a)),
        "array_union" => |values, _| {
            let sets = Arguments(values).elements(0, Arguments::set)?;
            let members = IntSet::from_ranges(sets.iter().flat_map(|set| set.members.ranges()).copied());
            Ok(Value::set(members, ordinal_of(&sets)))
        },
        "array_intersect" => |values, _| {
            let sets = Arguments(values).elements(0, Arguments::set)?;
            let members = sets.iter().map(|set| set.members.clone()).reduce(|all, next| all.intersect(&next));
            Ok(Value::set(members.unwrap_or_default(), ordinal_of(&sets)))
        },
        "set_to_ranges" => |values, _| {
            Ok(Value::list(match Arguments(values).value(0)? {
                Value::Set(set) => ends(set.members.ranges()).map(|end| set.ordinal.value(end)).collect(),
                Value::FloatSet(set) => ends(set.ranges()).map(Value::Float).collect(),
                _ => return Err(mismatch()),
            }))
        },
        "clpzinc_regex_dfa" => |values, _| regex_automaton(Arguments(values)),
        _ => return None,
    })
}

fn ordinal_of(sets: &[&Set]) -> Ordinal {
    sets.first().map_or(Ordinal::Int, |set| set.ordinal.clone())
}

fn ends<T: Copy>(ranges: &[(T, T)]) -> impl Iterator<Item = T> {
    ranges.iter().flat_map(|&(low, high)| [low, high])
}

fn compare(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(right).unwrap_or(Ordering::Equal),
        _ => left.as_int().cmp(&right.as_int()),
    }
}

fn index_at(array: &Array, position: usize) -> Evaluated<Value> {
    let indices = &array.index_sets[0];
    indices.members.nth(position as u64).map(|index| indices.ordinal.value(index)).ok_or_else(mismatch)
}

fn first_least(array: &Array, compare: fn(&Value, &Value) -> Ordering) -> Evaluated<Value> {
    let least = array.elements.iter().enumerate().min_by(|a, b| compare(a.1, b.1));
    index_at(array, least.ok_or_else(|| Fault::undefined("an empty array has no least or greatest element"))?.0)
}
