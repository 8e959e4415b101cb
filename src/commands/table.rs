//! The table of commands, from which parsing, help, completion and the manual all come.

use super::parse::{Arguments, Rule};
use super::{Command, Direction, Error};

/// One command that can be typed.
pub struct CommandInfo {
    /// Its name, and what follows it.
    pub usage: &'static str,
    pub short_forms: &'static [&'static str],
    pub help: &'static str,
    pub group: Group,
    /// The first release that had it. A shortened name keeps meaning the older of two commands.
    pub(super) release: u8,
    /// What its first argument is completed from.
    pub(super) subject: Subject,
    /// The rule for the rest of its line.
    pub(super) rule: Rule,
    pub(super) build: fn(&Arguments) -> Result<Command, Error>,
}

/// The headings of the help, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Move,
    FindTheBug,
    Ask,
    Stop,
    Look,
    Session,
    Lesson,
}

impl Group {
    /// All of them, with what a beginner needs first.
    pub const ALL: [Self; 7] = [
        Self::Move,
        Self::FindTheBug,
        Self::Ask,
        Self::Stop,
        Self::Look,
        Self::Session,
        Self::Lesson,
    ];

    /// Its heading.
    pub fn title(self) -> &'static str {
        match self {
            Self::Move => "Move",
            Self::FindTheBug => "Find the bug",
            Self::Ask => "Ask why",
            Self::Stop => "Stop",
            Self::Look => "Look",
            Self::Session => "Input and files",
            Self::Lesson => "Marks and lessons",
        }
    }

    /// Its commands.
    pub fn commands(self) -> impl Iterator<Item = &'static CommandInfo> {
        COMMANDS.iter().filter(move |info| info.group == self)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Nothing,
    Place,
    Variable,
    Destination,
    Mark,
    View,
}

impl CommandInfo {
    /// The first word of its usage.
    pub fn name(&self) -> &'static str {
        self.usage
            .split_once(' ')
            .map_or(self.usage, |(name, _)| name)
    }
}

/// What each row starts from.
const PLAIN: CommandInfo = CommandInfo {
    usage: "",
    short_forms: &[],
    help: "",
    group: Group::Move,
    release: 1,
    subject: Subject::Nothing,
    rule: Rule::nothing,
    build: |_| Ok(Command::Help),
};

/// Every command that can be typed.
pub const COMMANDS: &[CommandInfo] = &[
    CommandInfo {
        usage: "step [N]",
        short_forms: &["s", "si", "stepi"],
        help: "run one instruction, or N",
        group: Group::Move,
        rule: Rule::maybe_count,
        build: |given| Ok(Command::Step(given.count()?.unwrap_or(1))),
        ..PLAIN
    },
    CommandInfo {
        usage: "back [N]",
        short_forms: &["reverse-step", "rs", "rsi"],
        help: "go back one instruction, or N",
        group: Group::Move,
        rule: Rule::maybe_count,
        build: |given| Ok(Command::Back(given.count()?.unwrap_or(1))),
        ..PLAIN
    },
    CommandInfo {
        usage: "next",
        short_forms: &["n", "ni", "nexti"],
        help: "step, and over a call",
        group: Group::Move,
        build: |_| Ok(Command::Next),
        ..PLAIN
    },
    CommandInfo {
        usage: "reverse-next",
        short_forms: &["rn", "rni"],
        help: "step back, and over a call",
        group: Group::Move,
        build: |_| Ok(Command::ReverseNext),
        ..PLAIN
    },
    CommandInfo {
        usage: "finish",
        short_forms: &["fin"],
        help: "run until the selected frame returns",
        group: Group::Move,
        build: |_| Ok(Command::Finish),
        ..PLAIN
    },
    CommandInfo {
        usage: "reverse-finish",
        short_forms: &["rf", "rfin"],
        help: "go back to the call that made the selected frame",
        group: Group::Move,
        build: |_| Ok(Command::ReverseFinish),
        ..PLAIN
    },
    CommandInfo {
        usage: "continue",
        short_forms: &["c", "cont", "fg"],
        help: "run to a breakpoint, a watchpoint, wrong output or the end",
        group: Group::Move,
        build: |_| Ok(Command::Continue),
        ..PLAIN
    },
    CommandInfo {
        usage: "reverse-continue",
        short_forms: &["rc"],
        help: "go back to a breakpoint, a watchpoint or the start",
        group: Group::Move,
        build: |_| Ok(Command::ReverseContinue),
        ..PLAIN
    },
    CommandInfo {
        usage: "goto N|start|end|MARK",
        help: "go to a step, passing breakpoints; end is the last step seen",
        group: Group::Move,
        subject: Subject::Destination,
        rule: Rule::one_word,
        build: |given| Ok(Command::Goto(given.destination()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "until PLACE|input|output",
        short_forms: &["u", "advance"],
        help: "continue, and stop at PLACE too, or after the next read or print",
        group: Group::Move,
        subject: Subject::Place,
        rule: Rule::one_word,
        build: |given| Ok(Command::Until(given.word().into())),
        ..PLAIN
    },
    CommandInfo {
        usage: "when CONDITION",
        help: "run to the next step at which the condition holds",
        group: Group::Move,
        release: 2,
        subject: Subject::Variable,
        rule: Rule::one_expression,
        build: |given| Ok(Command::When(given.expression()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "reverse-when CONDITION",
        help: "go back to the last step at which it held",
        group: Group::Move,
        release: 2,
        subject: Subject::Variable,
        rule: Rule::one_expression,
        build: |given| Ok(Command::ReverseWhen(given.expression()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "retrace",
        help: "return to where you were before the last jump",
        group: Group::Move,
        build: |_| Ok(Command::Retrace),
        ..PLAIN
    },
    CommandInfo {
        usage: "expect TEXT|clear",
        help: "say what the program should print; \\n is a line break",
        group: Group::FindTheBug,
        release: 2,
        rule: Rule::any_text,
        build: |given| given.expect(),
        ..PLAIN
    },
    CommandInfo {
        usage: "hunt",
        help: "find the line to look at; again for the step, and again for the change",
        group: Group::FindTheBug,
        release: 2,
        build: |_| Ok(Command::Hunt),
        ..PLAIN
    },
    CommandInfo {
        usage: "findings",
        help: "list what was odd about the run",
        group: Group::FindTheBug,
        release: 2,
        build: |_| Ok(Command::Findings),
        ..PLAIN
    },
    CommandInfo {
        usage: "calls",
        help: "show every call, with its arguments and its result",
        group: Group::FindTheBug,
        release: 2,
        build: |_| Ok(Command::Calls),
        ..PLAIN
    },
    CommandInfo {
        usage: "history NAME...",
        help: "list the values that variables have had in this call",
        group: Group::FindTheBug,
        release: 2,
        subject: Subject::Variable,
        rule: Rule::cells,
        build: |given| Ok(Command::History(given.cells()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "row N",
        help: "go to row N of the last list",
        group: Group::FindTheBug,
        release: 2,
        rule: Rule::one_count,
        build: |given| Ok(Command::Row(given.required_count()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "why NAME",
        help: "go to the step that wrote a variable or top, and tell how the value came about",
        group: Group::Ask,
        subject: Subject::Variable,
        rule: Rule::one_cell,
        build: |given| Ok(Command::Why(given.cell()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "why-printed [N]",
        help: "ask why of byte N of the output, or else of the first wrong one or the last",
        group: Group::Ask,
        release: 2,
        rule: Rule::maybe_count,
        build: |given| Ok(Command::WhyPrinted(given.offset()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "why-here [PLACE]",
        help: "go to the branch that decided that this line runs",
        group: Group::Ask,
        release: 2,
        subject: Subject::Place,
        rule: Rule::maybe_word,
        build: |given| Ok(Command::WhyHere(given.optional_word().map(String::from))),
        ..PLAIN
    },
    CommandInfo {
        usage: "why-not PLACE",
        help: "go to the last branch that turned away from PLACE",
        group: Group::Ask,
        release: 2,
        subject: Subject::Place,
        rule: Rule::one_word,
        build: |given| Ok(Command::WhyNot(given.word().into())),
        ..PLAIN
    },
    CommandInfo {
        usage: "follow N",
        help: "ask why again, of operand N of the last answer",
        group: Group::Ask,
        rule: Rule::one_count,
        build: |given| Ok(Command::Follow(given.required_count()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "origin",
        help: "skip a loop's laps, to where the value of the last answer started",
        group: Group::Ask,
        release: 2,
        build: |_| Ok(Command::Origin),
        ..PLAIN
    },
    CommandInfo {
        usage: "break PLACE [if CONDITION]",
        short_forms: &["b", "br"],
        help: "stop before a label, method:label, a method or a line",
        group: Group::Stop,
        subject: Subject::Place,
        rule: Rule::place_condition,
        build: |given| {
            Ok(Command::Break {
                place: given.word().into(),
                condition: given.condition()?,
            })
        },
        ..PLAIN
    },
    CommandInfo {
        usage: "watch NAME [if CONDITION]",
        help: "stop just after a step that changes a variable of the selected frame",
        group: Group::Stop,
        subject: Subject::Variable,
        rule: Rule::watch_condition,
        build: |given| given.watch(),
        ..PLAIN
    },
    CommandInfo {
        usage: "delete [N]",
        short_forms: &["d"],
        help: "remove breakpoint or watchpoint N, or all",
        group: Group::Stop,
        rule: Rule::maybe_count,
        build: |given| Ok(Command::Delete(given.count()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "breakpoints",
        short_forms: &["info breakpoints", "info break", "info b", "i b"],
        help: "list breakpoints and watchpoints",
        group: Group::Stop,
        build: |_| Ok(Command::Breakpoints),
        ..PLAIN
    },
    CommandInfo {
        usage: "print EXPRESSION",
        short_forms: &["p"],
        help: "work out variables, elements, registers, top, depth, + -, comparisons, and or not",
        group: Group::Look,
        subject: Subject::Variable,
        rule: Rule::one_expression,
        build: |given| Ok(Command::Print(given.expression()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "where",
        short_forms: &["bt", "backtrace"],
        help: "show the call chain",
        group: Group::Look,
        build: |_| Ok(Command::Where),
        ..PLAIN
    },
    CommandInfo {
        usage: "frame N",
        short_forms: &["f"],
        help: "select a frame by its number in the call chain",
        group: Group::Look,
        rule: Rule::one_count,
        build: |given| Ok(Command::Frame(given.required_count()?)),
        ..PLAIN
    },
    CommandInfo {
        usage: "name CELL NAME",
        help: "give a cell such as gp[2] a name of your own",
        group: Group::Look,
        release: 2,
        subject: Subject::Variable,
        rule: Rule::cell_and_word,
        build: |given| {
            Ok(Command::Name {
                cell: given.cell()?,
                name: given.word().into(),
            })
        },
        ..PLAIN
    },
    CommandInfo {
        usage: "fold",
        help: "leave each frame's preamble out of the stack's picture",
        group: Group::Look,
        release: 2,
        build: |_| Ok(Command::Fold(true)),
        ..PLAIN
    },
    CommandInfo {
        usage: "unfold",
        help: "show the preambles again",
        group: Group::Look,
        release: 2,
        build: |_| Ok(Command::Fold(false)),
        ..PLAIN
    },
    CommandInfo {
        usage: "state",
        help: "print the whole state as one line of JSON",
        group: Group::Look,
        build: |_| Ok(Command::State),
        ..PLAIN
    },
    CommandInfo {
        usage: "input TEXT|clear",
        help: "queue a line of input; or forget the unread input and the steps after this one",
        group: Group::Session,
        rule: Rule::any_text,
        build: |given| Ok(given.input()),
        ..PLAIN
    },
    CommandInfo {
        usage: "eof",
        help: "end the input",
        group: Group::Session,
        build: |_| Ok(Command::EndInput),
        ..PLAIN
    },
    CommandInfo {
        usage: "restart [TEXT]",
        help: "run again from the start with new input, of which TEXT is the first line",
        group: Group::Session,
        release: 2,
        rule: Rule::any_text,
        build: |given| Ok(Command::Restart(given.optional_text().map(String::from))),
        ..PLAIN
    },
    CommandInfo {
        usage: "save FILE",
        help: "write a recording, which opens at this step on any computer",
        group: Group::Session,
        rule: Rule::any_text,
        build: |given| Ok(Command::Save(given.unquoted_text().into())),
        ..PLAIN
    },
    CommandInfo {
        usage: "reload [FILE]",
        help: "load the program again, or FILE in its place; breakpoints and marks follow their lines",
        group: Group::Session,
        release: 2,
        rule: Rule::any_text,
        build: |given| Ok(Command::Reload(given.optional_path())),
        ..PLAIN
    },
    CommandInfo {
        usage: "export FILE [PANE|FROM..TO]",
        help: "write this step as a figure (.svg, .txt), or the run as a page (.html)",
        group: Group::Session,
        release: 2,
        rule: Rule::file_and_word,
        build: |given| {
            Ok(Command::Export {
                path: given.file().into(),
                part: given.optional_word().map(String::from),
            })
        },
        ..PLAIN
    },
    CommandInfo {
        usage: "help",
        short_forms: &["h"],
        help: "list the commands",
        group: Group::Session,
        build: |_| Ok(Command::Help),
        ..PLAIN
    },
    CommandInfo {
        usage: "quit",
        short_forms: &["q", "exit"],
        help: "leave the debugger",
        group: Group::Session,
        build: |_| Ok(Command::Quit),
        ..PLAIN
    },
    CommandInfo {
        usage: "predict [off]",
        help: "say what each calculation and branch will do before it runs",
        group: Group::Lesson,
        release: 2,
        rule: Rule::maybe_switch,
        build: |given| Ok(Command::Predict(given.is_on())),
        ..PLAIN
    },
    CommandInfo {
        usage: "answer VALUE|yes|no|?",
        help: "say what the next step will do, and take it; ? gives up",
        group: Group::Lesson,
        release: 2,
        rule: Rule::any_text,
        build: |given| given.guess(),
        ..PLAIN
    },
    CommandInfo {
        usage: "mark NAME [CAPTION]",
        help: "name this step, and remember the view",
        group: Group::Lesson,
        subject: Subject::Mark,
        rule: Rule::word_and_text,
        build: |given| Ok(given.mark(false)),
        ..PLAIN
    },
    CommandInfo {
        usage: "ask NAME QUESTION",
        help: "mark this step, and hide what comes next until it is taken",
        group: Group::Lesson,
        release: 2,
        subject: Subject::Mark,
        rule: Rule::word_and_text,
        build: |given| Ok(given.mark(true)),
        ..PLAIN
    },
    CommandInfo {
        usage: "unmark NAME",
        help: "remove a mark",
        group: Group::Lesson,
        release: 2,
        subject: Subject::Mark,
        rule: Rule::one_word,
        build: |given| Ok(Command::Unmark(given.word().into())),
        ..PLAIN
    },
    CommandInfo {
        usage: "stepwise NAME [off]",
        help: "have a clicker go step by step from this mark to the next",
        group: Group::Lesson,
        release: 2,
        subject: Subject::Mark,
        rule: Rule::word_and_switch,
        build: |given| {
            Ok(Command::Stepwise {
                name: given.word().into(),
                is_on: given.is_on(),
            })
        },
        ..PLAIN
    },
    CommandInfo {
        usage: "view WORD...",
        help: "set the view: a pane's name, zoom, calls, hex, characters, folded or plain",
        group: Group::Lesson,
        release: 2,
        subject: Subject::View,
        rule: Rule::words,
        build: |given| Ok(Command::View(given.words())),
        ..PLAIN
    },
    CommandInfo {
        usage: "marks",
        help: "list the marks",
        group: Group::Lesson,
        build: |_| Ok(Command::Marks),
        ..PLAIN
    },
    CommandInfo {
        usage: "next-mark",
        help: "go to the next mark",
        group: Group::Lesson,
        release: 2,
        build: |_| Ok(Command::NeighbouringMark(Direction::Forward)),
        ..PLAIN
    },
    CommandInfo {
        usage: "previous-mark",
        help: "go to the previous mark",
        group: Group::Lesson,
        release: 2,
        build: |_| Ok(Command::NeighbouringMark(Direction::Back)),
        ..PLAIN
    },
    CommandInfo {
        usage: "click [back]",
        help: "go on through the lesson, or back, as a clicker does",
        group: Group::Lesson,
        release: 2,
        rule: Rule::maybe_back,
        build: |given| Ok(Command::Click(given.direction())),
        ..PLAIN
    },
];
