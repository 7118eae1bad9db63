//! Branching that cuts the domain of a float in two.

use rand::RngExt;

use crate::floats::{Interval, Real};
use crate::search::branching::{ValueOrder, VariableOrder};
use crate::search::protocol::{Children, Flow, Node, Step, Stop, Strategy};
use crate::{Atom, Domains, View};

/// A domain of no more floats than this is taken for one number, as rounding alone makes it so wide. So is one this narrow.
const FEW_FLOATS: u64 = 1 << 8;
const NARROWEST: f64 = 1e-30;
/// A domain that is wider than this, and than so many times its end next to zero, is cut near that end.
const VAST: f64 = 1e9;
const GROWTH: f64 = 16.0;
/// Each part of a split keeps at least this share of the width.
const LEAST_PART: f64 = 0.25;

pub(super) fn is_splittable(view: View, domains: &Domains) -> bool {
    domains.min(view).abs_diff(domains.max(view)) > FEW_FLOATS && Real::Float(view).bounds(domains).width() > NARROWEST
}

/// Where to cut a domain that has no middle to speak of.
fn cut_of_vast(bounds: Interval) -> Option<f64> {
    let near = bounds.nearest(0.0);
    (bounds.width() > VAST * near.abs().max(1.0)).then(|| match near {
        _ if bounds.low < near && near < bounds.high => 0.0,
        _ if near == bounds.low => GROWTH * near.max(1.0),
        _ => GROWTH * near.min(-1.0),
    })
}

/// The atom for the part below `cut`, such that both parts have a value.
fn below(view: View, cut: f64, domains: &Domains) -> Atom {
    match Real::Float(view).at_most(cut) {
        atom if domains.truth(atom).is_none() => atom,
        _ => view.at_most(domains.min(view).midpoint(domains.max(view) - 1)),
    }
}

/// The part that holds `value`, of a split near it. Of a vast domain it is the part next to zero.
pub(super) fn split_near(view: View, value: f64, domains: &Domains) -> Atom {
    let bounds = Real::Float(view).bounds(domains);
    let (cut, is_lower) = match cut_of_vast(bounds) {
        Some(cut) => (cut, cut > 0.0),
        None => {
            let margin = LEAST_PART * bounds.width();
            let cut = Interval::new(bounds.low + margin, bounds.high - margin).nearest(value);
            (cut, value <= cut)
        }
    };
    if is_lower { below(view, cut, domains) } else { !below(view, cut, domains) }
}

/// Halves the floats, given by the variables of their ranks, until none is wider than `precision`. The orders mean what
/// they do for integers, with width for size. An order of values only says which half comes first.
pub fn split_floats(
    variables: Vec<View>,
    precision: f64,
    variable_order: VariableOrder,
    value_order: ValueOrder,
) -> Strategy {
    Strategy::new(move |layout, next| {
        layout.is_adaptive |= variable_order.is_adaptive() || value_order.is_random();
        layout.add(Halving { variables, precision, variable_order, value_order }, next)
    })
}

struct Halving {
    variables: Vec<View>,
    precision: f64,
    variable_order: VariableOrder,
    value_order: ValueOrder,
}

impl Halving {
    fn select(&self, node: &mut Node) -> Option<View> {
        let solver = &*node.solver;
        let width = |view: View| Real::Float(view).bounds(solver).width();
        let is_open = |&view: &View| width(view) > self.precision && is_splittable(view, solver);
        let open: Vec<View> = self.variables.iter().copied().filter(is_open).collect();
        let least =
            |key: &dyn Fn(View) -> f64| open.iter().copied().min_by(|&one, &other| key(one).total_cmp(&key(other)));
        match self.variable_order {
            VariableOrder::FirstFail | VariableOrder::MostConstrained | VariableOrder::Impact => least(&width),
            VariableOrder::AntiFirstFail | VariableOrder::MaxRegret => least(&|view| -width(view)),
            VariableOrder::DomWDeg => least(&|view| width(view) / solver.weighted_degree(view) as f64),
            // Ranks are in the order of their floats.
            order => (!open.is_empty()).then(|| open[order.select(&open, &[], solver, &mut node.random)]),
        }
    }
}

impl Step for Halving {
    fn run(&mut self, node: &mut Node) -> Result<Flow, Stop> {
        let Some(view) = self.select(node) else { return Ok(Flow::Next) };
        let bounds = Real::Float(view).bounds(node.solver);
        let middle = if bounds.width().is_finite() { None } else { cut_of_vast(bounds) };
        let lower = below(view, middle.unwrap_or(bounds.low.midpoint(bounds.high)), node.solver);
        let starts_below = match self.value_order {
            // An end that is infinite has no first value.
            _ if let Some(cut) = middle => cut > 0.0,
            ValueOrder::Max | ValueOrder::ReverseSplit | ValueOrder::NotMin => false,
            order => !order.is_random() || node.random.random(),
        };
        Ok(Flow::Branch(Children::Counted(if starts_below { lower } else { !lower })))
    }
}
