//! The constant pool, and the names of its words.

use crate::machines::common::{Case, Names, Word};
use crate::machines::intvm::Constant;
use crate::source::{Report, Source};

/// The declared constants come first, so a name's number is also its word's index.
pub struct Pool<'a> {
    words: Vec<Constant>,
    names: Names<'a>,
    /// The index of the `objref` that emuIJVM's programs use without declaring it.
    implicit_objref: Option<usize>,
}

impl<'a> Pool<'a> {
    /// A pool with no words.
    pub fn new() -> Self {
        Self {
            words: Vec::new(),
            names: Names::new("constant", Case::Forgiven),
            implicit_objref: None,
        }
    }

    /// Adds a constant of the `.constant` block.
    pub fn declare(&mut self, name: Word<'a>, value: i32, source: &Source, report: &mut Report) {
        self.names.define(name, source, report);
        self.push(value, Some(name.text.into()));
    }

    /// Adds a word without a name, and returns its index. Equal values don't share a word.
    pub fn add(&mut self, value: i32) -> usize {
        self.push(value, None)
    }

    fn push(&mut self, value: i32, name: Option<String>) -> usize {
        self.words.push(Constant { value, name });
        self.words.len() - 1
    }

    /// Whether the `.constant` block has this name.
    pub fn is_declared(&self, name: &str) -> bool {
        self.names.get(name).is_some()
    }

    /// The index of a named word. An unknown name is reported, with `diagnosis` as its hint.
    pub fn resolve(
        &mut self,
        name: Word,
        diagnosis: Option<String>,
        report: &mut Report,
    ) -> Option<usize> {
        if name.is("objref") && !self.is_declared(name.text) {
            if self.implicit_objref.is_none() {
                self.implicit_objref = Some(self.push(0, Some(name.text.into())));
            }
            return self.implicit_objref;
        }
        let advice = "declare it in the `.constant` block";
        self.names.resolve(name, report, diagnosis, advice)
    }

    /// How many words it has.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// The words, by index.
    pub fn into_words(self) -> Vec<Constant> {
        self.words
    }
}
