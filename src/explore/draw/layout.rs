//! A tidy tree, after Reingold and Tilford: subtrees stand as close as their contours allow, and a parent is centred
//! over its children. It takes linear time and no recursion.

/// The leftmost and rightmost extent of each level of a forest, deepest first, so that a parent is a push.
#[derive(Default)]
struct Contour {
    levels: Vec<(f64, f64)>,
    /// To be added to all of `levels`.
    shift: f64,
}

impl Contour {
    /// Takes in a forest that is to stand on the right, and gives how far that had to move.
    fn join(&mut self, mut right: Contour) -> f64 {
        let overlaps = self.levels.iter().rev().zip(right.levels.iter().rev());
        let overlaps = overlaps.map(|(left, other)| (left.1 + self.shift) - (other.0 + right.shift));
        let distance = overlaps.reduce(f64::max).unwrap_or(0.0);
        right.shift += distance;
        if right.levels.len() > self.levels.len() {
            std::mem::swap(self, &mut right);
        }
        let difference = right.shift - self.shift;
        for (kept, other) in self.levels.iter_mut().rev().zip(right.levels.iter().rev()) {
            *kept = (kept.0.min(other.0 + difference), kept.1.max(other.1 + difference));
        }
        distance
    }
}

/// The centre and the level of each node. A node comes after its parent, and after the siblings to its left.
/// The left edge of the whole is at 0.
pub fn tidy(parents: &[Option<usize>], widths: &[f64]) -> Vec<(f64, usize)> {
    let count = parents.len();
    // The roots are the children of one more node.
    let mut children = vec![Vec::new(); count + 1];
    parents.iter().enumerate().for_each(|(node, parent)| children[parent.unwrap_or(count)].push(node));
    let mut contours: Vec<Contour> = std::iter::repeat_with(Contour::default).take(count + 1).collect();
    let mut from_parent = vec![0.0; count];
    for node in (0..count).rev().chain([count]) {
        let mut contour = Contour::default();
        for &child in &children[node] {
            from_parent[child] = contour.join(std::mem::take(&mut contours[child]));
        }
        let middle = children[node].last().map_or(0.0, |&last| from_parent[last] / 2.0);
        children[node].iter().for_each(|&child| from_parent[child] -= middle);
        contour.shift -= middle;
        let half = widths.get(node).map_or(0.0, |width| width / 2.0);
        contour.levels.push((-half - contour.shift, half - contour.shift));
        contours[node] = contour;
    }
    let whole = &contours[count];
    let left = whole.levels.iter().map(|level| level.0 + whole.shift).fold(0.0, f64::min);
    let mut places: Vec<(f64, usize)> = Vec::with_capacity(count);
    for (parent, offset) in parents.iter().zip(from_parent) {
        places.push(parent.map_or((offset - left, 0), |parent| (places[parent].0 + offset, places[parent].1 + 1)));
    }
    places
}

#[cfg(test)]
mod tests {
    use super::tidy;

    #[test]
    fn nodes_never_overlap_and_parents_are_centred() {
        for seed in 1..40_usize {
            let pick = |node: usize, range: usize| (node * node * 7919 + seed * 104_729) % 1_000_003 % range;
            let parents: Vec<_> = (0..200).map(|node| (node > 1).then(|| node - 1 - pick(node, node.min(9)))).collect();
            let widths: Vec<f64> = (0..200).map(|node| 10.0 + pick(node, 60) as f64).collect();
            let places = tidy(&parents, &widths);
            for (node, &(centre, level)) in places.iter().enumerate() {
                assert!(centre - widths[node] / 2.0 > -1e-6);
                for other in (0..node).filter(|&other| places[other].1 == level) {
                    assert!((centre - places[other].0).abs() > (widths[node] + widths[other]) / 2.0 - 1e-6);
                }
                let below: Vec<f64> = (0..200).filter(|&it| parents[it] == Some(node)).map(|it| places[it].0).collect();
                assert!(below.is_sorted());
                assert!(below.is_empty() || (below[0] + below[below.len() - 1] - 2.0 * centre).abs() < 1e-6);
            }
        }
    }
}
