//! Small changes to a program, tried without assembling its text again.
//!
//! A search for a faulty line tries tens of thousands of changes, so a machine makes each in its
//! decoded code. Which changes are worth trying is not its business: it only says what its
//! instructions look like, and which names are in scope.

use std::sync::Arc;

use super::{InstructionId, Setup, Vm};
use crate::source::Span;

/// A program that was assembled from source, open to changes.
pub trait Editor {
    /// The instructions of the language, one for each meaning. [`Phrase::form`] indexes them.
    fn forms(&self) -> &[Form];

    /// The instructions of the source, in the order of the text.
    fn statements(&self) -> &[Statement];

    /// The numbers that the source gives a name to.
    fn constants(&self) -> &[NamedNumber] {
        &[]
    }

    /// Everything of a kind that an operand of this statement could name.
    fn operands(&self, statement: usize, kind: OperandKind) -> Vec<Operand>;

    /// The source text of an instruction, without a label or a line break.
    fn spell(&self, phrase: &Phrase) -> String;

    /// The changed program at step 0, or `None` if it would not assemble or start.
    ///
    /// It prints and ends as the changed source would. It is only run and asked for its closing
    /// output, so its view and the words of its faults need not be right.
    fn boot(&self, edit: &Edit, setup: &Setup) -> Option<Box<dyn Vm>>;
}

/// An instruction of the language, without its operands.
#[derive(Clone, Debug)]
pub struct Form {
    pub mnemonic: String,
    pub operands: Vec<OperandKind>,
    pub family: Family,
}

/// Instructions of one family are easily taken for each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Pushes a literal or a constant.
    Push,
    /// Pushes a variable.
    Load,
    /// Assigns to a variable.
    Store,
    /// Changes a variable in place.
    Increment,
    /// Drops, repeats or exchanges working values.
    Shuffle,
    /// Works out a value from others: arithmetic, logic, a comparison or a conversion.
    Compute,
    /// Jumps or not.
    Branch,
    /// Always jumps.
    Jump,
    Call,
    /// Leaves a method, or ends the run.
    Return,
    Input,
    /// Prints, or sets how things are printed.
    Output,
    /// Makes, reads or writes an array or a block.
    Heap,
    /// Anything else. It is never put in.
    Other,
}

/// What can stand as an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OperandKind {
    /// A whole number. [`Editor::operands`] lists none.
    Number,
    /// By its name, or by its number where variables have no names.
    Variable,
    Label,
    Method,
    Constant,
    /// Something that is kept as it is or taken from another statement, such as a string or a real.
    Literal,
}

/// An operand as the source writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Number(i64),
    Word(Arc<str>),
}

/// An instruction with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    /// An index into [`Editor::forms`].
    pub form: usize,
    /// One for each operand of the form.
    pub operands: Vec<Operand>,
}

/// An instruction where it stands in the source.
#[derive(Clone, Debug)]
pub struct Statement {
    pub phrase: Phrase,
    /// From its mnemonic to its last operand.
    pub span: Span,
    /// The first instruction that it became.
    pub instruction: InstructionId,
    /// Statements of one method share this number.
    pub scope: usize,
    /// Whether a label stands between it and the statement before it.
    pub is_labelled: bool,
}

/// The definition of a constant.
#[derive(Clone, Debug)]
pub struct NamedNumber {
    pub value: i64,
    /// Where the value is written.
    pub span: Span,
}

/// One change to a program.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// One or two statements, in the order of the text, each give way to others.
    Statements(Vec<Replacement>),
    /// One of [`Editor::constants`] gets another value.
    Constant { constant: usize, value: i64 },
}

/// What takes the place of a statement. A label in front of it stays in front.
#[derive(Clone, Debug, PartialEq)]
pub struct Replacement {
    /// An index into [`Editor::statements`].
    pub statement: usize,
    /// None, one or two instructions.
    pub phrases: Vec<Phrase>,
}

impl Edit {
    /// The source text with this change made in it.
    pub fn apply(&self, editor: &dyn Editor, text: &str) -> String {
        let mut changed = text.to_owned();
        match self {
            Self::Constant { constant, value } => {
                let span = editor.constants()[*constant].span;
                changed.replace_range(span.start..span.end, &value.to_string());
            }
            Self::Statements(replacements) => {
                // From the last, so that the spans of the earlier ones stay right.
                for replacement in replacements.iter().rev() {
                    replacement.apply(editor, &mut changed);
                }
            }
        }
        changed
    }
}

impl Replacement {
    fn apply(&self, editor: &dyn Editor, text: &mut String) {
        let span = editor.statements()[self.statement].span;
        let line_start = text[..span.start].rfind('\n').map_or(0, |at| at + 1);
        let indentation: String = text[line_start..span.start]
            .chars()
            .map(|character| if character == '\t' { '\t' } else { ' ' })
            .collect();
        let spelled = self.phrases.iter().map(|phrase| editor.spell(phrase));
        let lines: Vec<String> = spelled.collect();
        let new_text = lines.join(&format!("\n{indentation}"));
        text.replace_range(span.start..span.end, &new_text);
    }
}
