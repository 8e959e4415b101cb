//! The effect of the next cycle: its sentence, and where each value that it writes comes from.

use super::cycle::{Cycle, Landing};
use super::inspect::{cell_of, memory_name};
use super::register::Register;
use super::spell;
use super::state::Mic1;
use crate::model::{Effect, Move, Origin};
use crate::source::words::{list, quoted};

/// What the next cycle does.
pub fn effect(machine: &Mic1) -> Effect {
    let cycle = Cycle::of(machine);
    let mut effect = Effect::new(sentence(&cycle));
    for target in cycle.word.targets() {
        effect = effect.writing(cell_of(target), c_bus_origin(&cycle));
    }
    if cycle.landing.is_some() && machine.read_wins(machine.op()) {
        effect = effect.writing(cell_of(Register::Mdr), mdr_origin(&cycle));
    }
    if cycle.landing_byte.is_some() {
        let origin = Origin::given(byte_name(machine));
        effect = effect.writing(cell_of(Register::Mbr), origin.clone());
        effect = effect.writing(cell_of(Register::Mbru), origin);
    }
    if cycle.word.write
        && let Ok(address) = usize::try_from(cycle.mar)
    {
        let mut origin = mdr_origin(&cycle);
        if let Origin::Copied { how, .. } = &mut origin {
            let variable = machine.name_of_word(address);
            *how = Move::Stored { variable };
        }
        effect = effect.writing(address, origin);
    }
    if cycle.computes() {
        for input in cycle.inputs() {
            effect = effect.reading(cell_of(input)..cell_of(input) + 1);
        }
    }
    if cycle.word.branches() {
        effect = effect.branching(cycle.is_flag_set());
    }
    match subject(&cycle) {
        Some(cell) => effect.taking(cell..cell + 1),
        None => effect,
    }
}

/// The cell whose value is printed, decides the jump, or is the result of the run.
fn subject(cycle: &Cycle) -> Option<usize> {
    let machine = cycle.machine;
    if cycle.word.write && machine.is_console(cycle.mar) {
        return match mdr_origin(cycle) {
            Origin::Copied { from, .. } => Some(from as usize),
            Origin::Computed { operands, .. } => operands.first().map(|&cell| cell as usize),
            Origin::Given(_) | Origin::Input(_) => None,
        };
    }
    let next_word = machine.code.store.word(cycle.next);
    if next_word.is_halt(machine.code.dialect()) {
        return Some(cell_of(Register::Tos));
    }
    if cycle.word.branches() {
        return cycle.inputs().next().map(cell_of);
    }
    None
}

fn c_bus_origin(cycle: &Cycle) -> Origin {
    if let Some(register) = cycle.copied() {
        return Origin::copied(cell_of(register), Move::Shuffled);
    }
    if cycle.inputs().next().is_none() {
        return Origin::given("a constant of the ALU");
    }
    let formula = format!("{} = {}", cycle.expression(), cycle.arithmetic());
    Origin::computed(formula, cycle.inputs().map(cell_of))
}

/// Where the value that MDR has at the end of the cycle comes from.
fn mdr_origin(cycle: &Cycle) -> Origin {
    let machine = cycle.machine;
    match cycle.landing {
        Some(Landing::Console) => Origin::given("a byte of the input"),
        Some(Landing::Word { address, .. }) if machine.read_wins(machine.op()) => {
            let address = address as u32 as usize;
            if address >= machine.memory_words() {
                return Origin::given("what a read outside the memory gives");
            }
            let variable = machine.name_of_word(address);
            Origin::copied(address, Move::Loaded { variable })
        }
        _ if cycle.word.sets(Register::Mdr) => c_bus_origin(cycle),
        _ => Origin::copied(cell_of(Register::Mdr), Move::Shuffled),
    }
}

/// What the byte that lands in MBR is.
fn byte_name(machine: &Mic1) -> String {
    let address = machine.get(Register::Pc);
    match machine.program() {
        Some(program) if (address as usize) < machine.text_length => {
            let instruction = program.site_at(address);
            let text = program.listing().site(instruction).text;
            format!(
                "byte {address}, in `{text}` on {}",
                program.place_name(instruction)
            )
        }
        _ => format!("what a fetch gives at {address}, outside the program"),
    }
}

fn sentence(cycle: &Cycle) -> String {
    let mut deeds = Vec::new();
    deeds.extend(computation(cycle));
    deeds.extend(requests(cycle));
    deeds.extend(jump(cycle));
    if deeds.is_empty() {
        deeds.push("waits".into());
    }
    let mut sentence = list(deeds, "and");
    for arrival in arrivals(cycle) {
        sentence += &format!("; {arrival}");
    }
    sentence
}

fn computation(cycle: &Cycle) -> Option<String> {
    if cycle.word.c_bus != 0 {
        let targets = list(cycle.word.targets(), "and");
        return Some(format!("sets {targets} to {}", cycle.working()));
    }
    cycle
        .computes()
        .then(|| format!("tests {}", cycle.working()))
}

fn requests(cycle: &Cycle) -> Vec<String> {
    let machine = cycle.machine;
    let is_console = machine.is_console(cycle.mar);
    let mut requests = Vec::new();
    if cycle.word.write {
        let place = word_name(machine, cycle.mar);
        requests.push(match cycle.mdr() {
            Some(value) if is_console => {
                format!("prints {}", quoted(&char::from(value as u8).to_string()))
            }
            Some(value) => format!("writes {value} to {place}"),
            None => format!("writes the input to {place}"),
        });
    }
    if cycle.word.read {
        requests.push(format!("asks for {}", word_name(machine, cycle.mar)));
    }
    if cycle.word.fetch {
        requests.push(format!("asks for byte {}", cycle.pc));
    }
    requests
}

/// "mem[32785]", "`n`" or "the console"
pub fn word_name(machine: &Mic1, address: i32) -> String {
    if machine.is_console(address) {
        return "the console".into();
    }
    let by_address = memory_name(address);
    match usize::try_from(address).map(|address| machine.name_of_word(address)) {
        Ok(name) if name != by_address => format!("`{name}` in {by_address}"),
        _ => by_address,
    }
}

fn jump(cycle: &Cycle) -> Option<String> {
    let code = &cycle.machine.code;
    let target = code.name_at(cycle.next);
    if let Some(opcode) = cycle.opcode {
        let byte = opcode.byte;
        return Some(match (code.mnemonic(byte), opcode.address) {
            (Some(mnemonic), Some(_)) => {
                format!("goes to {target}, as MBR has {mnemonic} (0x{byte:02X})")
            }
            _ => format!("goes to {target}, as MBR has 0x{byte:02X}"),
        });
    }
    if let Some(flag) = spell::flag(cycle.word) {
        let verb = if cycle.is_flag_set() { "is" } else { "is not" };
        let quality = if flag == "Z" { "zero" } else { "negative" };
        return Some(format!(
            "goes to {target}, as {} {verb} {quality}",
            cycle.tested
        ));
    }
    let is_next_line = code.op(cycle.next).site == cycle.machine.op().site.next();
    (!is_next_line).then(|| format!("goes to {target}"))
}

/// What lands from the memory in this cycle, too late for the ALU.
fn arrivals(cycle: &Cycle) -> Vec<String> {
    let machine = cycle.machine;
    let mut arrivals = Vec::new();
    let what = cycle.landing.map(|landing| match landing {
        Landing::Word { value, .. } => value.to_string(),
        Landing::Console => "a byte of input".into(),
    });
    if let Some(what) = what {
        arrivals.push(if !machine.read_wins(machine.op()) {
            format!("the {what} that was read is lost")
        } else if cycle.source == Some(Register::Mdr) {
            format!("only then does {what} land in MDR")
        } else if cycle.word.sets(Register::Mdr) {
            format!("but {what} lands in MDR over that")
        } else {
            format!("{what} lands in MDR")
        });
    }
    if let Some(byte) = cycle.landing_byte {
        arrivals.push(format!("0x{byte:02X} lands in MBR"));
    }
    arrivals
}
