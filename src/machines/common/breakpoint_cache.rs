//! Keeps what a machine has worked out from a set of breakpoints, since many slices share that set.

use std::cell::RefCell;
use std::rc::Rc;

use crate::model::Breakpoints;

/// Holds a value for the latest set.
pub struct BreakpointCache<T: ?Sized> {
    latest: RefCell<Option<Entry<T>>>,
}

struct Entry<T: ?Sized> {
    breakpoints: Breakpoints,
    value: Rc<T>,
}

impl<T: ?Sized> Default for BreakpointCache<T> {
    fn default() -> Self {
        Self {
            latest: RefCell::new(None),
        }
    }
}

impl<T: ?Sized> BreakpointCache<T> {
    /// The value for these breakpoints. It is made unless they are the latest.
    pub fn get(&self, breakpoints: &Breakpoints, make: impl FnOnce() -> Rc<T>) -> Rc<T> {
        let mut latest = self.latest.borrow_mut();
        if let Some(entry) = latest.as_ref()
            && Rc::ptr_eq(&entry.breakpoints, breakpoints)
        {
            return Rc::clone(&entry.value);
        }
        let value = make();
        *latest = Some(Entry {
            breakpoints: Rc::clone(breakpoints),
            value: Rc::clone(&value),
        });
        value
    }
}
