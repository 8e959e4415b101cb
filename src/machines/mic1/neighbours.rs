//! For each part of a microinstruction, the others that it is easily written in place of.
//!
//! Each list has the likeliest first, since a search takes only so many.

use super::alu::{FUNCTIONS, Function};
use super::dialect::Dialect;
use super::microinstruction::{HIGH_BIT, Microinstruction};
use super::register::Register;
use super::spell::Parts;
use super::syntax::{Jump, Microprogram};

/// The parts of a statement's word, with this jump.
pub fn parts_of(word: Microinstruction, jump: Jump, dialect: Dialect) -> Parts {
    // NEXT is still 0 where it jumps to a label, so the high bit tells the two of an `if` apart.
    Parts::of(word, dialect, |address| match jump {
        Jump::Branch { then, .. } if address == HIGH_BIT => Some(then.text.into()),
        Jump::Goto(label)
        | Jump::Branch {
            otherwise: label, ..
        } => Some(label.text.into()),
        Jump::FallThrough | Jump::Dispatch | Jump::Halt => None,
    })
}

/// One statement of a microprogram, to list alternatives for.
pub struct Neighbours<'a, 'p> {
    pub program: &'p Microprogram<'a>,
    pub position: usize,
    pub dialect: Dialect,
}

impl Neighbours<'_, '_> {
    fn word(&self) -> Microinstruction {
        self.program.statements[self.position].word
    }

    fn jump(&self) -> Jump<'_> {
        self.program.statements[self.position].jump
    }

    fn parts(&self, word: Microinstruction) -> Parts {
        parts_of(word, self.jump(), self.dialect)
    }

    /// One target more, one fewer, or one for another.
    pub fn targets(&self) -> Vec<String> {
        let own = self.word();
        if own.function(self.dialect).is_none() {
            return Vec::new();
        }
        let mut sets = Vec::from(Register::ON_C_BUS.map(|register| own.c_bus ^ register.c_bit()));
        for old in own.targets() {
            for new in Register::ON_C_BUS.into_iter().filter(|&new| !own.sets(new)) {
                sets.push(own.c_bus ^ old.c_bit() ^ new.c_bit());
            }
        }
        let spelled = |c_bus| self.parts(Microinstruction { c_bus, ..own }).targets;
        sets.into_iter().map(spelled).collect()
    }

    /// Another register on the B bus, another function, or another shift.
    pub fn expressions(&self) -> Vec<String> {
        let own = self.word();
        let Some(own_function) = own.function(self.dialect) else {
            return Vec::new();
        };
        let mut words = Vec::new();
        let fields = 0..Register::ON_B_BUS.len() as u8;
        // An expression without a register may have been meant as any plain one.
        let alu = if own_function.reads_b() {
            own.alu
        } else {
            Function::B.bits(self.dialect)
        };
        words.extend(fields.map(|b_bus| Microinstruction { alu, b_bus, ..own }));
        for function in FUNCTIONS.iter().map(|row| row.function) {
            if own_function.reads_b() || !function.reads_b() {
                let alu = function.bits(self.dialect);
                words.push(Microinstruction { alu, ..own });
            }
        }
        let shifted = |sll8, sra1| Microinstruction { sll8, sra1, ..own };
        words.insert(0, shifted(!own.sll8 && !own.sra1, false));
        words.push(shifted(false, !own.sra1));
        words.retain(|&word| word != own);
        words
            .into_iter()
            .map(|word| self.parts(word).expression)
            .collect()
    }

    /// With or without each of `rd`, `wr` and `fetch`.
    pub fn requests(&self) -> Vec<String> {
        let own = self.word();
        let asking = |read, write, fetch| {
            self.parts(Microinstruction {
                read,
                write,
                fetch,
                ..own
            })
            .requests
        };
        vec![
            asking(!own.read, false, own.fetch),
            asking(false, !own.write, own.fetch),
            asking(own.read, own.write, !own.fetch),
        ]
    }

    /// An `if` the other way round or on the other flag, or else a `goto` to another label or none.
    pub fn jumps(&self) -> Vec<String> {
        let own = self.word();
        let spelled = |word, jump| parts_of(word, jump, self.dialect).jump;
        match self.jump() {
            Jump::Branch { then, otherwise } => {
                let swapped = Jump::Branch {
                    then: otherwise,
                    otherwise: then,
                };
                let other_flag = Microinstruction {
                    jamn: own.jamz,
                    jamz: own.jamn,
                    ..own
                };
                vec![spelled(own, swapped), spelled(other_flag, self.jump())]
            }
            Jump::FallThrough | Jump::Goto(_) => {
                let statements = &self.program.statements;
                let mut positions: Vec<usize> = (0..statements.len()).collect();
                positions.sort_by_key(|&other| {
                    let is_main_loop = statements[other].word.begins_instruction();
                    (!is_main_loop, other.abs_diff(self.position))
                });
                let labels = positions
                    .iter()
                    .filter_map(|&other| statements[other].labels.first());
                let gotos = labels.map(|&label| spelled(own, Jump::Goto(label)));
                std::iter::once(String::new()).chain(gotos).collect()
            }
            Jump::Dispatch | Jump::Halt => Vec::new(),
        }
    }

    /// A missing line is a wait for the memory, or most likely one that the microprogram has elsewhere.
    pub fn missing_lines(&self) -> Vec<String> {
        let mut known = Vec::new();
        for statement in &self.program.statements {
            let is_plain = matches!(statement.jump, Jump::FallThrough | Jump::Goto(_));
            if is_plain && !statement.word.is_idle() {
                known.push(
                    parts_of(statement.word, Jump::FallThrough, self.dialect).joined(self.dialect),
                );
            }
        }
        known.sort();
        let mut groups: Vec<&[String]> = known.chunk_by(|one, next| one == next).collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        let commonest = groups.into_iter().map(|group| group[0].clone());
        std::iter::once(self.dialect.nop().into())
            .chain(commonest)
            .collect()
    }
}
