//! The functions that draw from a distribution.

use crate::eval::arguments::Arguments;
use crate::eval::fault::{Evaluated, Fault};
use crate::eval::value::Value;
use rand::distr::weighted::WeightedIndex;
use rand::distr::{Bernoulli, Distribution, Uniform};
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Cauchy, ChiSquared, Exp, FisherF, Gamma, LogNormal, Normal, Poisson, StudentT, Weibull};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::fmt::Display;

/// The source of a model's random numbers. One seed always gives the same ones.
pub struct Random(Xoshiro256PlusPlus);

/// A built-in function on fixed values.
pub type FixedFunction = fn(&[Value], &mut Random) -> Evaluated<Value>;

impl Random {
    /// Each `stream` has numbers of its own.
    pub fn new(seed: u64, stream: u64) -> Random {
        Random(Xoshiro256PlusPlus::seed_from_u64(seed ^ stream.rotate_left(32)))
    }

    fn draw<T>(&mut self, distribution: Result<impl Distribution<T>, impl Display>) -> Evaluated<T> {
        let distribution = distribution.map_err(|cause| Fault::error(format!("no such distribution: {cause}")))?;
        Ok(distribution.sample(&mut self.0))
    }

    /// Draws a float from the distribution that `make` builds from the first two arguments, or the only one.
    fn float<D: Distribution<f64>, E: Display>(
        &mut self,
        values: &[Value],
        make: fn(f64, f64) -> Result<D, E>,
    ) -> Evaluated<Value> {
        let arguments = Arguments(values);
        self.draw(make(arguments.float(0)?, arguments.float(values.len() - 1)?)).map(Value::Float)
    }
}

pub fn random_function(name: &str) -> Option<FixedFunction> {
    Some(match name {
        "normal" => |values, random| random.float(values, Normal::new),
        "lognormal" => |values, random| random.float(values, LogNormal::new),
        "gamma" => |values, random| random.float(values, Gamma::new),
        "weibull" => |values, random| random.float(values, |shape, scale| Weibull::new(scale, shape)),
        "cauchy" => |values, random| random.float(values, Cauchy::new),
        "fdistribution" => |values, random| random.float(values, FisherF::new),
        "exponential" => |values, random| random.float(values, |rate, _| Exp::new(rate)),
        "chisquared" => |values, random| random.float(values, |freedom, _| ChiSquared::new(freedom)),
        "tdistribution" => |values, random| random.float(values, |freedom, _| StudentT::new(freedom)),
        "uniform" => uniform,
        "poisson" => |values, random| Ok(Value::Int(random.draw(Poisson::new(Arguments(values).float(0)?))? as i64)),
        "bernoulli" => |values, random| random.draw(Bernoulli::new(Arguments(values).float(0)?)).map(Value::Bool),
        "binomial" => |values, random| {
            let trials = u64::try_from(Arguments(values).int(0)?)
                .map_err(|_| Fault::error("no such distribution: the number of trials is negative"))?;
            Ok(Value::Int(random.draw(Binomial::new(trials, Arguments(values).float(1)?))? as i64))
        },
        "discrete_distribution" => |values, random| {
            let weights = Arguments(values).elements(0, Arguments::float)?;
            Ok(Value::Int(random.draw(WeightedIndex::new(weights))? as i64))
        },
        _ => return None,
    })
}

fn uniform(values: &[Value], random: &mut Random) -> Evaluated<Value> {
    let arguments = Arguments(values);
    match arguments.value(0)? {
        Value::Set(set) => {
            let members = &set.members;
            let usable = !members.is_empty() && members.is_finite();
            let member = usable.then(|| members.nth(random.0.random_range(0..members.card()))).flatten();
            member.map(Value::Int).ok_or_else(|| Fault::error("no such distribution: the set is empty or infinite"))
        }
        Value::Float(_) => random.float(values, Uniform::new_inclusive),
        _ => random.draw(Uniform::new_inclusive(arguments.int(0)?, arguments.int(1)?)).map(Value::Int),
    }
}
