//! Sets of numbers that mostly lie in a row, as the nodes of a dive and the elements of an array do.

/// For each range of consecutive numbers, its distance from the end of the one before, and its length.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ranges(pub Box<[[u32; 2]]>);

impl Ranges {
    pub fn of(ascending: impl IntoIterator<Item = u32>) -> Ranges {
        let (mut ranges, mut end) = (Vec::<[u32; 2]>::new(), 0);
        for number in ascending {
            match ranges.last_mut() {
                Some([_, length]) if number == end => *length += 1,
                _ => ranges.push([number - end, 1]),
            }
            end = number + 1;
        }
        Ranges(ranges.into())
    }
}
