//! The start and the end of symmetry breaking.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::search::combinators::sequence;
use crate::search::instructions::effects::action;
use crate::search::instructions::host::Host;
use crate::search::program::{self, Images};
use crate::search::protocol::{Change, Image, Strategy, Symmetries};
use crate::{Atom, Domains, View};

pub(super) fn breaking(symmetries: Symmetries, body: Strategy) -> Strategy {
    let symmetries = Arc::new(symmetries);
    let start = action(move |node| {
        node.position.breaking = node.position.breaking.saturating_add(1);
        let level = node.position.breaking.into();
        node.carried.history.push(Change::Breaking { symmetries: Arc::clone(&symmetries), level });
        Ok(())
    });
    let end = action(|node| {
        node.position.breaking -= 1;
        Ok(())
    });
    sequence([start, body, end])
}

/// The images of the solver's own variables, of which the model's are views. `None` if the lists do not fit together.
pub(super) fn resolve(symmetries: &program::Symmetries, host: &mut dyn Host) -> Option<Symmetries> {
    let views = host.variables(symmetries.variables);
    let (mut places, mut firsts) = (FxHashMap::default(), Vec::new());
    for (position, view) in views.iter().enumerate().filter(|(_, view)| view.variable() != 0) {
        if let Entry::Vacant(place) = places.entry(view.variable()) {
            place.insert(firsts.len());
            firsts.push(position);
        }
    }
    let mut images = Vec::new();
    for &symmetry in &symmetries.images {
        images.push(match symmetry {
            Images::Variables(part) => {
                let moved = Some(host.variables(part)).filter(|moved| moved.len() == views.len())?;
                firsts.iter().map(|&position| moved_to(views[position], moved[position], host.solver())).collect()
            }
            Images::Booleans(part) => {
                let mut atoms = host.atoms(part).into_iter();
                let mut all = Vec::new();
                for (&view, domain) in views.iter().zip(&symmetries.domains) {
                    let values = domain.iter().flat_map(|&[low, high]| low..=high);
                    let pairs: Vec<_> = values.map(|value| Some((value, atoms.next()?))).collect::<Option<_>>()?;
                    all.push(Some(by_values(view, pairs)));
                }
                atoms.next().is_none().then_some(())?;
                firsts.iter().map(|&position| all.get_mut(position)?.take()).collect::<Option<_>>()?
            }
        });
    }
    Some(Symmetries { places, images })
}

fn moved_to(view: View, image: View, domains: &Domains) -> Image {
    let sign = view.slot.orient(1);
    let plain = (view.scale == 1).then(|| domains.affine(image, sign, -sign * view.offset)).flatten();
    plain.map_or_else(|| by_values(view, domains.values(view).map(|value| (value, image.equals(value)))), Image::View)
}

fn by_values(view: View, images: impl IntoIterator<Item = (i64, Atom)>) -> Image {
    let of_variable = |(value, image)| Some((view.slot.orient(view.slot_value(value)?), image));
    let mut images: Vec<(i64, Atom)> = images.into_iter().filter_map(of_variable).collect();
    images.sort_unstable();
    Image::Values(images)
}
