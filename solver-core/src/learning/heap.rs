//! A binary heap of numbered items, whose scores may rise while they are in it.

const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct ScoreHeap {
    /// The highest score first.
    heap: Vec<u32>,
    /// By item.
    places: Vec<u32>,
    scores: Vec<f64>,
}

impl ScoreHeap {
    /// Adds an item, and gives its number.
    pub fn add(&mut self, score: f64) -> u32 {
        let item = self.scores.len() as u32;
        self.scores.push(score);
        self.places.push(ABSENT);
        self.put_back(item);
        item
    }

    pub fn score(&self, item: u32) -> f64 {
        self.scores[item as usize]
    }

    /// Raises the score of an item, whether it is in the heap or not.
    #[inline]
    pub fn raise(&mut self, item: u32, amount: f64) {
        self.scores[item as usize] += amount;
        let place = self.places[item as usize];
        if place != ABSENT {
            self.sift_up(place as usize, item);
        }
    }

    pub fn scale(&mut self, factor: f64) {
        self.scores.iter_mut().for_each(|score| *score *= factor);
    }

    #[inline]
    pub fn top(&self) -> Option<u32> {
        self.heap.first().copied()
    }

    #[inline]
    pub fn put_back(&mut self, item: u32) {
        debug_assert_eq!(self.places[item as usize], ABSENT);
        self.heap.push(item);
        self.sift_up(self.heap.len() - 1, item);
    }

    pub fn remove_top(&mut self) {
        self.places[self.heap.swap_remove(0) as usize] = ABSENT;
        let Some(item) = self.top() else { return };
        let (mut place, score) = (0, self.score(item));
        while let Some(&left) = self.heap.get(2 * place + 1) {
            let is_right = self.heap.get(2 * place + 2).is_some_and(|&right| self.score(right) > self.score(left));
            let child = 2 * place + 1 + usize::from(is_right);
            if self.score(self.heap[child]) <= score {
                break;
            }
            self.set(place, self.heap[child]);
            place = child;
        }
        self.set(place, item);
    }

    #[inline]
    fn sift_up(&mut self, mut place: usize, item: u32) {
        let score = self.score(item);
        while place > 0 && self.score(self.heap[(place - 1) / 2]) < score {
            self.set(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.set(place, item);
    }

    #[inline]
    fn set(&mut self, place: usize, item: u32) {
        self.heap[place] = item;
        self.places[item as usize] = place as u32;
    }
}
