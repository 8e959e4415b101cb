//! Alternatives, each with its probability.

use std::collections::HashMap;
use std::hash::Hash;

/// Alternatives with weights that add up to 1.
pub struct Distribution<T> {
    /// Each once, with its weight.
    pub weighted: Vec<(T, f64)>,
}

impl<T: Clone + Eq + Hash> Distribution<T> {
    /// Adds up the weights of repeated alternatives, and keeps their order.
    pub fn new(alternatives: impl IntoIterator<Item = (T, f64)>) -> Self {
        let mut weighted: Vec<(T, f64)> = Vec::new();
        let mut positions = HashMap::new();
        for (choice, weight) in alternatives {
            let position = *positions.entry(choice.clone()).or_insert(weighted.len());
            if position == weighted.len() {
                weighted.push((choice, 0.0));
            }
            let (_, sum) = &mut weighted[position];
            *sum += weight;
        }

        let total: f64 = weighted.iter().map(|(_, weight)| weight).sum();
        for (_, weight) in &mut weighted {
            *weight /= total;
        }
        Self { weighted }
    }
}
