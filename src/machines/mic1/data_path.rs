//! The data path, drawn with what the next cycle sends along it.
//!
//! ```text
//!  C──────↓━━━━━━━━━━━━━━━━━━━━━━━━━━━↓━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━← ALU
//!       MAR    MDR     PC    MBR     SP     LV    CPP    TOS    OPC      H
//!     32786      5      5   0x60  32786  32768  16384      5      0      0
//!  B──────────────────────────────────↓━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━→ ALU
//!  ALU SP − 1 = 32786 − 1 = 32785  N=0 Z=0
//!  mem 0xFD → MBR · rd mem[32785]
//! ```
//!
//! A narrow pane gets the same standing up, with a register a row. What is in use has heavy lines as
//! well as a colour, so that it shows on a dim projector.

use super::cycle::{Cycle, Landing};
use super::explain::word_name;
use super::faults;
use super::inspect::cell_of;
use super::register::Register;
use super::state::Mic1;
use crate::model::{CellId, PanelPart, PanelRow, Tone};

/// The narrowest pane in which the registers fit side by side.
const LYING_WIDTH: usize = 56;

/// Of the letter that names a bus, with the blanks around it.
const MARGIN: usize = 2;

/// The widest that a register's column is made just to fill the pane.
const ROOMY_COLUMN: usize = 9;

/// Of the longest number, which has a sign and ten digits.
const VALUE_WIDTH: usize = 11;

/// The right ends of the two buses, where there is room.
const FROM_ALU: &str = "← ALU";
const TO_ALU: &str = "→ ALU";

/// The rows for a pane of this many columns.
pub fn draw(machine: &Mic1, width: usize) -> Vec<PanelRow> {
    let drawing = Drawing {
        machine,
        cycle: (!faults::has_ended(machine)).then(|| Cycle::of(machine)),
        at_rest: "idle",
    };
    drawing.rows(width)
}

/// The same with the registers alone, and nothing of the next cycle.
pub fn draw_at_rest(machine: &Mic1, width: usize) -> Vec<PanelRow> {
    let drawing = Drawing {
        machine,
        cycle: None,
        at_rest: "?",
    };
    drawing.rows(width)
}

struct Drawing<'a> {
    machine: &'a Mic1,
    /// `None` after the end, and while it is hidden.
    cycle: Option<Cycle<'a>>,
    /// What stands for the ALU's work when none is drawn.
    at_rest: &'static str,
}

/// A register in the lying drawing.
struct Column {
    register: Register,
    value: String,
    width: usize,
}

impl Drawing<'_> {
    fn rows(&self, width: usize) -> Vec<PanelRow> {
        if width >= LYING_WIDTH {
            self.lying(width)
        } else {
            self.standing(width)
        }
    }

    /// The cycle, if its ALU does anything.
    fn computing(&self) -> Option<&Cycle<'_>> {
        self.cycle.as_ref().filter(|cycle| cycle.computes())
    }

    fn is_target(&self, register: Register) -> bool {
        self.computing()
            .is_some_and(|cycle| cycle.word.sets(register))
    }

    fn is_input(&self, register: Register) -> bool {
        let is_same =
            |input| input == register || (input, register) == (Register::Mbru, Register::Mbr);
        self.computing()
            .is_some_and(|cycle| cycle.inputs().any(is_same))
    }

    /// H has a way of its own to the ALU, which is called A.
    fn is_on_b_bus(&self, register: Register) -> bool {
        register != Register::H && self.is_input(register)
    }

    fn tone_of(&self, register: Register) -> Tone {
        if self.is_target(register) || self.is_input(register) {
            Tone::Current
        } else {
            Tone::Name
        }
    }

    /// MBR is mostly an opcode, and those are known in hex.
    fn value_of(&self, register: Register) -> String {
        match register {
            Register::Mbr => format!("0x{:02X}", self.machine.get(Register::Mbru)),
            _ => self.machine.get(register).to_string(),
        }
    }

    fn lying(&self, width: usize) -> Vec<PanelRow> {
        let columns = self.columns(width - MARGIN - 1);
        let mut names = vec![Tone::Plain.part(" ".repeat(MARGIN))];
        let mut values = names.clone();
        for Column {
            register,
            value,
            width,
        } in &columns
        {
            names.push(Tone::Plain.part(" ".repeat(width - register.name().len())));
            names.push(self.tone_of(*register).part(register.name()));
            values.push(Tone::Plain.part(format!("{value:>width$}")));
        }
        let mut memory = vec![Tone::Faint.part(" mem ")];
        for (index, event) in self.memory_events().into_iter().enumerate() {
            if index > 0 {
                memory.push(Tone::Faint.part(" · "));
            }
            memory.push(event);
        }
        let flags = self.flags();
        let room = width - " ALU ".len() - "  N=0 Z=0".len();
        let alu = [
            Tone::Faint.part(" ALU "),
            self.working(room),
            Tone::Plain.part("  "),
        ];
        let mut c_bus = lying_bus("C", &columns, |register| self.is_target(register));
        let mut b_bus = lying_bus("B", &columns, |register| self.is_on_b_bus(register));
        if self.is_input(Register::H) {
            let under_h = b_bus.parts.last_mut().expect("H is the last register");
            under_h.text.pop();
            b_bus.parts.push(Tone::Current.part("A"));
        }
        let drawn = MARGIN + columns.iter().map(|column| column.width).sum::<usize>();
        if drawn + FROM_ALU.chars().count() <= width {
            c_bus.parts.push(Tone::Plain.part(FROM_ALU));
            b_bus.parts.push(Tone::Plain.part(TO_ALU));
        }
        vec![
            c_bus,
            PanelRow::new(names),
            PanelRow::new(values),
            b_bus,
            PanelRow::new(alu.into_iter().chain(flags)),
            PanelRow::new(memory),
        ]
    }

    /// Columns of one width if the values allow that, so that they stay put from cycle to cycle.
    fn columns(&self, room: usize) -> Vec<Column> {
        let even = (room / Register::AS_DRAWN.len()).min(ROOMY_COLUMN);
        let least = |column: &Column| 1 + column.value.chars().count().max(3);
        let mut columns = Vec::new();
        for register in Register::AS_DRAWN {
            let value = self.value_of(register);
            let width = even.max(1 + value.len());
            columns.push(Column {
                register,
                value,
                width,
            });
        }
        while columns.iter().map(|column| column.width).sum::<usize>() > room {
            let roomiest = columns
                .iter_mut()
                .max_by_key(|column| (column.width - least(column), column.width));
            let column = roomiest.expect("there are registers");
            if column.width == least(column) {
                // Every column is as narrow as its value, so the longest value loses a digit.
                let kept: String = column.value.chars().take(column.width - 3).collect();
                column.value = kept + "…";
            }
            column.width -= 1;
        }
        columns
    }

    fn standing(&self, width: usize) -> Vec<PanelRow> {
        let mut rows = Vec::new();
        let mut is_c_live = false;
        let mut is_b_live = false;
        for register in Register::AS_DRAWN {
            is_c_live |= self.is_target(register);
            is_b_live |= self.is_on_b_bus(register);
            let parts = [
                Tone::Faint.part(" "),
                standing_bus(is_c_live),
                arrow_if(self.is_target(register)),
                Tone::Plain.part(" "),
                self.tone_of(register).part(register.name()),
                Tone::Plain.part(" ".repeat(4 - register.name().len())),
                Tone::Plain.part(format!("{:>VALUE_WIDTH$} ", self.value_of(register))),
                self.standing_output(register),
                standing_bus(is_b_live),
            ];
            rows.push(PanelRow {
                parts: parts.into(),
                cell: Some(cell_of(register) as CellId),
            });
        }
        let foot = [Tone::Faint.part(" C ←──── ALU ←──── B  ")];
        rows.push(PanelRow::new(foot.into_iter().chain(self.flags())));
        rows.push(PanelRow::new([
            Tone::Plain.part(" "),
            self.working(width.saturating_sub(1)),
        ]));
        let mut events = self.memory_events();
        // The pane keeps its height, so that the others don't jump about.
        events.resize(events.len().max(3), Tone::Plain.part(""));
        for event in events {
            rows.push(PanelRow::new([Tone::Plain.part(" "), event]));
        }
        rows
    }

    fn standing_output(&self, register: Register) -> PanelPart {
        if register == Register::H && self.is_input(register) {
            return Tone::Current.part("A");
        }
        arrow_if(self.is_input(register))
    }

    fn working(&self, room: usize) -> PanelPart {
        let Some(cycle) = self.computing() else {
            return Tone::Faint.part(self.at_rest);
        };
        let mut text = cycle.working();
        if text.chars().count() > room {
            text = format!("{} = {}", cycle.expression(), cycle.value);
        }
        Tone::Plain.part(text)
    }

    /// The one that the cycle jumps on is lit.
    fn flags(&self) -> Vec<PanelPart> {
        let Some(cycle) = self.computing() else {
            return Vec::new();
        };
        let flag = |name: &str, is_set: bool, is_tested: bool| {
            let tone = if is_tested {
                Tone::Current
            } else {
                Tone::Plain
            };
            tone.part(format!("{name}={}", u8::from(is_set)))
        };
        vec![
            flag("N", cycle.tested < 0, cycle.word.jamn),
            Tone::Plain.part(" "),
            flag("Z", cycle.tested == 0, cycle.word.jamz),
        ]
    }

    /// What is in flight, and then what is asked for.
    fn memory_events(&self) -> Vec<PanelPart> {
        let Some(cycle) = &self.cycle else {
            return Vec::new();
        };
        let machine = self.machine;
        let mut events = Vec::new();
        match cycle.landing {
            Some(Landing::Word { value, .. }) => {
                events.push(Tone::Current.part(format!("{value} → MDR")))
            }
            Some(Landing::Console) => events.push(Tone::Current.part("input → MDR")),
            None => {}
        }
        if let Some(byte) = cycle.landing_byte {
            events.push(Tone::Current.part(format!("0x{byte:02X} → MBR")));
        }
        if cycle.word.write {
            let value = cycle
                .mdr()
                .map_or("input".into(), |value| value.to_string());
            let place = word_name(machine, cycle.mar);
            events.push(Tone::Plain.part(format!("wr {value} → {place}")));
        }
        if cycle.word.read {
            events.push(Tone::Plain.part(format!("rd {}", word_name(machine, cycle.mar))));
        }
        if cycle.word.fetch {
            events.push(Tone::Plain.part(format!("fetch byte {}", cycle.pc)));
        }
        events
    }
}

/// A bus from left to right, with an arrow at each register that uses it. The ALU is at its right end.
fn lying_bus(name: &str, columns: &[Column], is_used: impl Fn(Register) -> bool) -> PanelRow {
    let mut parts = vec![Tone::Faint.part(format!(" {name}"))];
    let mut is_live = false;
    let line = |is_live: bool, length: usize| {
        if is_live {
            Tone::Name.part("━".repeat(length))
        } else {
            Tone::Faint.part("─".repeat(length))
        }
    };
    for column in columns {
        if is_used(column.register) {
            parts.push(line(is_live, column.width - 1));
            parts.push(Tone::Current.part("↓"));
            is_live = true;
        } else {
            parts.push(line(is_live, column.width));
        }
    }
    PanelRow::new(parts)
}

fn arrow_if(is_used: bool) -> PanelPart {
    if is_used {
        Tone::Current.part("▶")
    } else {
        Tone::Faint.part(" ")
    }
}

fn standing_bus(is_live: bool) -> PanelPart {
    if is_live {
        Tone::Name.part("┃")
    } else {
        Tone::Faint.part("│")
    }
}
