//! Plants one bug in a program's text. It knows nothing of the changes that `hunt` tries.

/// Mnemonics that are easily taken for each other.
const CONFUSED: [&[&str]; 12] = [
    &["iadd", "isub", "iand", "ior", "imul"],
    &["ifeq", "iflt", "goto", "if_icmpeq"],
    &["iload", "istore"],
    &["dup", "pop", "swap"],
    &["add", "sub", "mul", "div", "mod"],
    &["inf", "infeq", "sup", "supeq", "equal"],
    &["pushg", "storeg", "pushi", "pushl"],
    &["jz", "jump"],
    &["writei", "writes", "writechr"],
    &["cmpe", "cmplt", "cmpgt"],
    &["pushv", "popv"],
    &["fdiv", "fmul", "idiv"],
];

/// The first words of lines that hold no instruction.
const DECLARATIONS: [&str; 4] = ["subr", "decl", "lab", "start"];

pub struct Bug {
    pub text: String,
    /// The line that was changed, from 1.
    pub line: usize,
}

/// A line that holds an instruction.
#[derive(Clone)]
struct Instruction {
    index: usize,
    /// With its colon, or empty.
    label: String,
    words: Vec<String>,
}

/// An endless series of bugs, which is the same for the same seed.
pub struct Planter {
    lines: Vec<String>,
    instructions: Vec<Instruction>,
    state: u64,
}

impl Planter {
    pub fn new(text: &str, seed: u64) -> Self {
        let lines: Vec<String> = text.lines().map(String::from).collect();
        let mut instructions = Vec::new();
        let mut is_in_block = false;
        for (index, line) in lines.iter().enumerate() {
            let code = line
                .split("//")
                .next()
                .and_then(|code| code.split(';').next());
            let mut words: Vec<String> = code
                .unwrap_or("")
                .split_whitespace()
                .map(String::from)
                .collect();
            let label = match words.first() {
                Some(first) if first.ends_with(':') => words.remove(0),
                _ => String::new(),
            };
            let Some(first) = words.first() else {
                continue;
            };
            if first.starts_with('.') {
                is_in_block = first.starts_with(".var") || first.starts_with(".const");
            } else if !is_in_block && !DECLARATIONS.contains(&first.as_str()) {
                instructions.push(Instruction {
                    index,
                    label,
                    words,
                });
            }
        }
        Self {
            lines,
            instructions,
            state: seed,
        }
    }

    /// A number below `bound`, by a linear congruential generator.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self
            .state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % bound
    }

    fn any_of<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| choices[self.below(choices.len())].clone())
    }

    fn try_to_plant(&mut self) -> Option<Bug> {
        let position = self.below(self.instructions.len());
        let own = self.instructions[position].clone();
        let mut lines = self.lines.clone();
        let written = |label: &str, words: &[String]| format!("{label} {}", words.join(" "));
        match self.below(6) {
            0 if own.label.is_empty() => drop(lines.remove(own.index)),
            0 => lines[own.index] = own.label.clone(),
            1 => {
                let extra = self.below(self.instructions.len());
                lines.insert(own.index, written("", &self.instructions[extra].words));
            }
            2 => {
                let next = self
                    .instructions
                    .get(position + 1)
                    .filter(|next| next.index == own.index + 1)?;
                lines[own.index] = written(&own.label, &next.words);
                lines[next.index] = written(&next.label, &own.words);
            }
            3 => lines[own.index] = written(&own.label, &self.with_another_mnemonic(&own.words)?),
            4 => lines[own.index] = written(&own.label, &self.with_another_number(&own.words)?),
            _ => lines[own.index] = written(&own.label, &self.with_another_operand(&own.words)?),
        }
        Some(Bug {
            text: lines.join("\n"),
            line: own.index + 1,
        })
    }

    fn with_another_mnemonic(&mut self, words: &[String]) -> Option<Vec<String>> {
        let mnemonic = words[0].to_lowercase();
        let family = CONFUSED
            .iter()
            .find(|family| family.contains(&mnemonic.as_str()))?;
        let other = self.any_of(family)?;
        let mut words = words.to_vec();
        words[0] = if words[0] == mnemonic {
            other.into()
        } else {
            other.to_uppercase()
        };
        Some(words)
    }

    fn with_another_number(&mut self, words: &[String]) -> Option<Vec<String>> {
        let mut words = words.to_vec();
        let last = words.last_mut()?;
        let number: i64 = last.parse().ok()?;
        *last = self
            .any_of(&[number + 1, number - 1, 0, -number, number * 2])?
            .to_string();
        Some(words)
    }

    /// The operand of another instruction of the same kind.
    fn with_another_operand(&mut self, words: &[String]) -> Option<Vec<String>> {
        let alike = self
            .instructions
            .iter()
            .filter(|other| other.words[0] == words[0]);
        let choices: Vec<Vec<String>> = alike.map(|other| other.words.clone()).collect();
        self.any_of(&choices).filter(|other| other != words)
    }
}

impl Iterator for Planter {
    type Item = Bug;

    fn next(&mut self) -> Option<Bug> {
        (0..1000).find_map(|_| self.try_to_plant())
    }
}
