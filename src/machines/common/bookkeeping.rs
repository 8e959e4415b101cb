//! State that takes no part when machines are compared.

use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

/// A part of a machine that a running program can neither see nor depend on changing.
///
/// It is left out when states are compared, or a call counter would hide every endless loop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookkeeping<T>(pub T);

impl<T> PartialEq for Bookkeeping<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Hash for Bookkeeping<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<T> Deref for Bookkeeping<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Bookkeeping<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
