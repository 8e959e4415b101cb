//! The changes that are worth trying: those that undo the slips that students make.
//!
//! Each has a likelihood, which says only how it compares with the others. A kind of slip has a
//! share, and that is divided among its cases: a wrong variable is one of the few in scope, while a
//! missing instruction could be any of hundreds.

use std::collections::{BTreeMap, HashMap};

use super::Failure;
use super::corrections::{answer, corrections};
use super::distribution::{Distribution, Weighted, weigh};
use crate::model::{
    Edit, Editor, Family, Listing, Operand, OperandKind, Phrase, Replacement, Statement,
};

const WRONG_NUMBER: f64 = 1.0;
const WRONG_NAME: f64 = 1.0;
const WRONG_MNEMONIC: f64 = 0.5;
const WRONG_MNEMONIC_OF_ANOTHER_FAMILY: f64 = 0.03;
const WRONG_INSTRUCTION: f64 = 0.5;
const MISSING: f64 = 1.5;
const EXTRA: f64 = 0.15;
const EXCHANGED: f64 = 0.5;
const MISPLACED_LABEL: f64 = 0.1;

/// In a larger program only this many names of a kind are tried, the nearest first.
const MAX_NAMES: usize = 24;
/// Likewise, of the numbers that the program has.
const MAX_NUMBERS: usize = 8;
/// A search that has more changes than this keeps the likeliest.
const MAX_SLIPS: usize = 400_000;

/// A change, and how likely the slip is that it would undo.
#[derive(Clone, Debug)]
pub struct Slip {
    pub edit: Edit,
    pub likelihood: f64,
}

/// All the changes to try, likeliest first.
pub fn all(
    editor: &dyn Editor,
    listing: &Listing,
    failure: &Failure,
    case_count: usize,
) -> Vec<Slip> {
    let mut generator = Generator {
        editor,
        habits: Habits::of(editor),
        corrections: corrections(failure),
        // With more cases, a program that only pushes one case's answer fails the others.
        answer: if case_count == 1 {
            answer(failure)
        } else {
            None
        },
        slips: Vec::new(),
    };
    for (index, statement) in editor.statements().iter().enumerate() {
        if failure.reached.contains(&statement.instruction) {
            generator.list_at(index);
        }
        if generator.slips.len() > 2 * MAX_SLIPS {
            generator.keep_likeliest();
        }
    }
    if !listing.is_empty() {
        generator.list_constants();
    }
    generator.keep_likeliest();
    generator.slips
}

/// What the program itself tends to say. A student's missing instruction is most like their others.
struct Habits {
    uses_of_form: Vec<usize>,
    /// The commonest first.
    numbers: Vec<i64>,
}

impl Habits {
    fn of(editor: &dyn Editor) -> Self {
        let mut uses_of_form = vec![0; editor.forms().len()];
        let mut uses_of_number = BTreeMap::<i64, usize>::new();
        for statement in editor.statements() {
            uses_of_form[statement.phrase.form] += 1;
            for operand in &statement.phrase.operands {
                if let Operand::Number(number) = operand {
                    *uses_of_number.entry(*number).or_default() += 1;
                }
            }
        }
        let mut numbers: Vec<i64> = uses_of_number.keys().copied().collect();
        numbers.sort_by_key(|number| std::cmp::Reverse(uses_of_number[number]));
        numbers.truncate(MAX_NUMBERS);
        Self {
            uses_of_form,
            numbers,
        }
    }

    /// One that the program never uses may be missing for just that reason, so it isn't ruled out.
    fn weight_of(&self, form: usize) -> f64 {
        (self.uses_of_form[form] as f64).sqrt() + 0.3
    }
}

struct Generator<'a> {
    editor: &'a dyn Editor,
    habits: Habits,
    corrections: Vec<i64>,
    /// A new instruction that pushes this would pass the case, and mend nothing.
    answer: Option<i64>,
    slips: Vec<Slip>,
}

impl Generator<'_> {
    fn keep_likeliest(&mut self) {
        self.slips
            .sort_by(|a, b| b.likelihood.total_cmp(&a.likelihood));
        self.slips.truncate(MAX_SLIPS);
    }

    fn add(&mut self, likelihood: f64, replacements: Vec<Replacement>) {
        let edit = Edit::Statements(replacements);
        self.slips.push(Slip { edit, likelihood });
    }

    fn list_at(&mut self, index: usize) {
        let statements = self.editor.statements();
        let statement = &statements[index];
        let own = &statement.phrase;
        let next = statements
            .get(index + 1)
            .filter(|next| next.scope == statement.scope);
        let any_phrases = self.any_phrases(index);

        let mut replacements = self.with_other_operands(index);
        replacements.extend(self.with_other_mnemonics(own));
        for each in &any_phrases.alternatives {
            replacements.push(weigh(each.choice.clone(), WRONG_INSTRUCTION * each.weight));
        }
        let total: f64 = replacements.iter().map(|each| each.weight).sum();
        for each in Distribution::new(replacements).scaled(total) {
            if each.choice != *own {
                self.add(each.weight, vec![replace(index, [each.choice])]);
            }
        }
        self.add(EXTRA, vec![replace(index, [])]);

        // In front of a label is another place than behind it.
        let is_last_of_block = next.is_none_or(|next| next.is_labelled);
        let family = self.editor.forms()[own.form].family;
        let falls_through = !matches!(family, Family::Jump | Family::Return);
        for Weighted {
            choice: phrase,
            weight,
        } in any_phrases.alternatives
        {
            if is_last_of_block && falls_through {
                self.add(
                    MISSING * weight,
                    vec![replace(index, [own.clone(), phrase.clone()])],
                );
            }
            self.add(
                MISSING * weight,
                vec![replace(index, [phrase, own.clone()])],
            );
        }

        if let Some(next) = next {
            self.list_reorderings(index, statement, next);
        }
    }

    fn list_reorderings(&mut self, index: usize, first: &Statement, second: &Statement) {
        let one = || first.phrase.clone();
        let other = || second.phrase.clone();
        if first.phrase != second.phrase {
            self.add(
                EXCHANGED,
                vec![replace(index, [other()]), replace(index + 1, [one()])],
            );
        }
        if second.is_labelled {
            let downward = vec![replace(index, []), replace(index + 1, [one(), other()])];
            let upward = vec![replace(index, [one(), other()]), replace(index + 1, [])];
            self.add(MISPLACED_LABEL, downward);
            self.add(MISPLACED_LABEL, upward);
        }
    }

    fn list_constants(&mut self) {
        for (constant, definition) in self.editor.constants().iter().enumerate() {
            for other in self.numbers_near(definition.value).scaled(WRONG_NUMBER) {
                let edit = Edit::Constant {
                    constant,
                    value: other.choice,
                };
                let likelihood = other.weight;
                self.slips.push(Slip { edit, likelihood });
            }
        }
    }

    fn with_other_operands(&self, index: usize) -> Vec<Weighted<Phrase>> {
        let own = &self.editor.statements()[index].phrase;
        let kinds = &self.editor.forms()[own.form].operands;
        let mut phrases = Vec::new();
        for (position, (&kind, operand)) in kinds.iter().zip(&own.operands).enumerate() {
            let mut add = |operand, likelihood| {
                let mut phrase = own.clone();
                phrase.operands[position] = operand;
                phrases.push(weigh(phrase, likelihood));
            };
            if let (OperandKind::Number, Operand::Number(number)) = (kind, operand) {
                for other in self.numbers_near(*number).scaled(WRONG_NUMBER) {
                    add(Operand::Number(other.choice), other.weight);
                }
                continue;
            }
            let mut others = self.names(index, kind);
            others.retain(|other| other != operand);
            let share = WRONG_NAME / others.len() as f64;
            for other in others {
                add(other, share);
            }
        }
        phrases
    }

    fn with_other_mnemonics(&self, own: &Phrase) -> Vec<Weighted<Phrase>> {
        let forms = self.editor.forms();
        let own_form = &forms[own.form];
        let mut kin = Vec::new();
        let mut strangers = Vec::new();
        for (index, form) in forms.iter().enumerate() {
            if index == own.form
                || form.operands != own_form.operands
                || form.family == Family::Other
            {
                continue;
            }
            let phrase = Phrase {
                form: index,
                operands: own.operands.clone(),
            };
            let group = if are_kin(form.family, own_form.family) {
                &mut kin
            } else {
                &mut strangers
            };
            group.push(weigh(phrase, self.habits.weight_of(index)));
        }
        let kin = Distribution::new(kin).scaled(WRONG_MNEMONIC);
        let strangers = Distribution::new(strangers).scaled(WRONG_MNEMONIC_OF_ANOTHER_FAMILY);
        kin.chain(strangers).collect()
    }

    /// Every instruction that could stand at a statement.
    fn any_phrases(&self, index: usize) -> Distribution<Phrase> {
        let mut phrases = Vec::new();
        for (form, shape) in self.editor.forms().iter().enumerate() {
            if shape.family == Family::Other {
                continue;
            }
            let bare = Phrase {
                form,
                operands: Vec::new(),
            };
            let mut partial = vec![weigh(bare, self.habits.weight_of(form))];
            for &kind in &shape.operands {
                let choices = self.any_operands(index, kind, shape.family);
                let mut longer = Vec::new();
                for start in &partial {
                    for operand in &choices.alternatives {
                        let mut phrase = start.choice.clone();
                        phrase.operands.push(operand.choice.clone());
                        longer.push(weigh(phrase, start.weight * operand.weight));
                    }
                }
                partial = longer;
            }
            phrases.extend(partial);
        }
        Distribution::new(phrases)
    }

    fn any_operands(
        &self,
        index: usize,
        kind: OperandKind,
        family: Family,
    ) -> Distribution<Operand> {
        if kind != OperandKind::Number {
            let names = self.names(index, kind).into_iter();
            return Distribution::new(names.map(|name| weigh(name, 1.0)));
        }
        let mut numbers = vec![weigh(1, 3.0), weigh(-1, 1.0)];
        if family != Family::Increment {
            numbers.extend([weigh(0, 3.0), weigh(2, 1.0)]);
        }
        if family == Family::Push {
            let characters = [b'\n', b' ', b'0'].map(i64::from);
            let known = self.habits.numbers.iter().chain(&characters);
            let honest = known.filter(|&&number| Some(number) != self.answer);
            numbers.extend(honest.map(|&number| weigh(number, 0.5)));
        }
        let as_operand =
            |number: Weighted<i64>| weigh(Operand::Number(number.choice), number.weight);
        Distribution::new(numbers.into_iter().map(as_operand))
    }

    /// If there are too many, those that the statements nearest to this one use.
    fn names(&self, index: usize, kind: OperandKind) -> Vec<Operand> {
        const REACH: usize = 200;

        let mut names = self.editor.operands(index, kind);
        if names.len() > MAX_NAMES {
            let statements = self.editor.statements();
            let mut distances = HashMap::new();
            let nearby = index.saturating_sub(REACH)..statements.len().min(index + REACH);
            for other in nearby {
                for operand in &statements[other].phrase.operands {
                    let distance = distances.entry(operand).or_insert(usize::MAX);
                    *distance = other.abs_diff(index).min(*distance);
                }
            }
            names.sort_by_key(|name| distances.get(name).copied().unwrap_or(REACH / 4));
            names.truncate(MAX_NAMES);
        }
        names
    }

    /// What may have been meant by a number.
    fn numbers_near(&self, number: i64) -> Distribution<i64> {
        let offset = |amount: i64| number.saturating_add(amount);
        let mut numbers = vec![
            weigh(offset(1), 4.0),
            weigh(offset(-1), 4.0),
            weigh(number.saturating_neg(), 2.0),
            weigh(0, 1.0),
            weigh(1, 1.0),
            weigh(offset(2), 0.3),
            weigh(offset(-2), 0.3),
            weigh(10, 0.3),
            weigh(48, 0.3),
        ];
        numbers.extend(self.habits.numbers.iter().map(|&known| weigh(known, 0.2)));
        // These are cut to fit the one output, so that they pass it says little.
        numbers.extend(
            self.corrections
                .iter()
                .map(|&amount| weigh(offset(amount), 0.02)),
        );
        numbers.retain(|other| other.choice != number);
        Distribution::new(numbers)
    }
}

fn are_kin(one: Family, other: Family) -> bool {
    use Family::{Branch, Jump, Load, Store};
    one == other
        || matches!(
            (one, other),
            (Load, Store) | (Store, Load) | (Branch, Jump) | (Jump, Branch)
        )
}

fn replace<const N: usize>(statement: usize, phrases: [Phrase; N]) -> Replacement {
    Replacement {
        statement,
        phrases: phrases.into(),
    }
}
