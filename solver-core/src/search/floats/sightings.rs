//! The solutions that a satisfaction problem has had for one setting of its other variables, and how to search beyond them.

use crate::floats::tolerance::SEPARATION;
use crate::floats::{Point, Real, System, rank};
use crate::{Atom, Domains, View};

/// The most solutions that are listed for one setting.
const MOST: usize = 64;

#[derive(Default)]
pub(super) struct Sightings {
    solutions: Vec<Sighting>,
    /// There are more than can be listed.
    pub is_endless: bool,
}

struct Sighting {
    point: Point,
    /// For each float that tells solutions apart, the least and the greatest rank that count as this solution's.
    vicinity: Vec<(View, i64, i64)>,
}

impl Sighting {
    /// An atom that is open and holds all over the vicinity. There is none if the domains lie within it.
    fn edge(&self, domains: &Domains) -> Option<Atom> {
        let mut edges = self.vicinity.iter().flat_map(|&(view, low, high)| [view.at_least(low), view.at_most(high)]);
        edges.find(|&edge| !domains.is_true(edge))
    }

    fn is_near(&self, point: &Point) -> bool {
        self.vicinity.iter().all(|&(view, low, high)| (low..=high).contains(&rank(point.of(Real::Float(view)))))
    }
}

impl Sightings {
    /// Whether there is nothing new within these domains.
    pub fn cover(&self, domains: &Domains) -> bool {
        self.is_endless || self.solutions.iter().any(|solution| solution.edge(domains).is_none())
    }

    /// If the point counts as a solution that there has been, a branch that leads away from it.
    pub fn away_from(&self, point: &Point, domains: &Domains) -> Option<Atom> {
        self.solutions.iter().find(|solution| solution.is_near(point))?.edge(domains).map(|edge| !edge)
    }

    /// Adds a new solution, unless it shows that they are endless. `decisions` has each float with its unit.
    pub fn add(&mut self, point: &Point, decisions: &[(View, f64)], system: &System, domains: &Domains) {
        let is_joined = |other: &Sighting| system.violation(&point.part_way_to(&other.point), domains) <= 1.0;
        self.is_endless = self.solutions.len() == MOST || self.solutions.iter().any(is_joined);
        let around = |&(view, unit): &(View, f64)| {
            let value = point.of(Real::Float(view));
            (view, rank(value - SEPARATION.at(value, unit)), rank(value + SEPARATION.at(value, unit)))
        };
        self.solutions.push(Sighting { point: point.clone(), vicinity: decisions.iter().map(around).collect() });
    }
}
