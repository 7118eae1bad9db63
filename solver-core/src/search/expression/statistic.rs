//! The statistics that an expression can read.

use crate::search::expression::term::{Expression, Term};
use crate::search::number::Number;
use crate::search::objective::Objective;
use crate::search::protocol::{Demand, Node, Program, Stop};

impl Expression {
    /// The choices made on the way to this node.
    pub fn depth() -> Self {
        Expression::new(Depth)
    }

    /// The right branches taken on the way to this node.
    pub fn discrepancies() -> Self {
        Expression::new(Discrepancies)
    }

    /// The nodes entered before this one.
    pub fn nodes() -> Self {
        Expression::new(Nodes)
    }

    /// The failures so far.
    pub fn failures() -> Self {
        Expression::new(Failures)
    }

    /// How often the combinator's own search has succeeded, whatever became of that afterwards.
    pub fn solutions() -> Self {
        Expression::new(Solutions)
    }

    /// The milliseconds that have passed.
    pub fn time() -> Self {
        Expression::new(Time)
    }

    /// The objective in the best solution of the whole search. Before the first it is infinitely bad.
    pub fn incumbent() -> Self {
        Expression::new(Incumbent)
    }
}

struct Depth;

impl Term for Depth {
    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(Number::Int(node.depth_in_scope().into()))
    }
}

struct Discrepancies;

impl Term for Discrepancies {
    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(Number::Int(node.discrepancies_in_scope().into()))
    }
}

struct Nodes;

impl Term for Nodes {
    fn prepare(&mut self, program: &mut Program) {
        program.demand(Demand::SinglePass("the statistic `nodes`"));
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(node.counts_in_scope().nodes.into())
    }
}

struct Failures;

impl Term for Failures {
    fn prepare(&mut self, program: &mut Program) {
        program.demand(Demand::SinglePass("the statistic `failures`"));
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(node.counts_in_scope().failures.into())
    }
}

struct Solutions;

impl Term for Solutions {
    fn prepare(&mut self, program: &mut Program) {
        program.demand(Demand::SinglePass("the statistic `solutions`"));
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(node.counts_in_scope().solutions.into())
    }
}

struct Time;

impl Term for Time {
    fn prepare(&mut self, program: &mut Program) {
        program.demand(Demand::SinglePass("the statistic `time`"));
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(u64::try_from(node.scope().started.elapsed().as_millis()).unwrap_or(u64::MAX).into())
    }
}

struct Incumbent;

impl Term for Incumbent {
    fn prepare(&mut self, program: &mut Program) {
        program.demand(Demand::SinglePass("the best objective so far"));
    }

    fn evaluate(&self, node: &mut Node) -> Result<Number, Stop> {
        Ok(match (node.incumbent, node.objective) {
            (Some(value), _) => Number::Int(value),
            (None, Some(Objective::Maximize(_))) => Number::Float(f64::NEG_INFINITY),
            (None, _) => Number::Float(f64::INFINITY),
        })
    }
}
