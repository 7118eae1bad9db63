//! Sorting what was sorted at the last node.

/// Sorts by `key`, in time linear in the number of items when few are out of place.
#[inline]
pub(crate) fn resort<T: Copy>(items: &mut [T], key: impl Fn(&T) -> i64) {
    if items.len() > 128 {
        return items.sort_unstable_by_key(key);
    }
    for next in 1..items.len() {
        let (item, mut place) = (items[next], next);
        let item_key = key(&item);
        while place > 0 && key(&items[place - 1]) > item_key {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}
