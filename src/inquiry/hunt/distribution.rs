//! Alternatives, each with its probability.

use std::collections::HashMap;
use std::hash::Hash;

/// One alternative, and how much it counts beside the others.
pub struct Weighted<T> {
    pub choice: T,
    pub weight: f64,
}

/// Alternatives with weights that add up to 1.
pub struct Distribution<T> {
    /// Each once.
    pub alternatives: Vec<Weighted<T>>,
}

/// Gives an alternative its weight.
pub fn weigh<T>(choice: T, weight: f64) -> Weighted<T> {
    Weighted { choice, weight }
}

impl<T: Clone + Eq + Hash> Distribution<T> {
    /// Adds up the weights of repeated alternatives, and keeps their order.
    pub fn new(listed: impl IntoIterator<Item = Weighted<T>>) -> Self {
        let mut alternatives: Vec<Weighted<T>> = Vec::new();
        let mut positions = HashMap::new();
        for Weighted { choice, weight } in listed {
            let position = *positions
                .entry(choice.clone())
                .or_insert(alternatives.len());
            if position == alternatives.len() {
                alternatives.push(weigh(choice, 0.0));
            }
            alternatives[position].weight += weight;
        }

        let total: f64 = alternatives.iter().map(|each| each.weight).sum();
        for each in &mut alternatives {
            each.weight /= total;
        }
        Self { alternatives }
    }

    /// The alternatives, with weights that add up to `total`.
    pub fn scaled(self, total: f64) -> impl Iterator<Item = Weighted<T>> {
        let alternatives = self.alternatives.into_iter();
        alternatives.map(move |each| weigh(each.choice, total * each.weight))
    }
}
