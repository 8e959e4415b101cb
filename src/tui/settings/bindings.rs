//! The one table of keys, from which the help, the hint line and the manual all come.

use serde::Deserialize;

/// What a key can stand for. The settings file uses these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub enum Action {
    Step,
    Back,
    Next,
    ReverseNext,
    Finish,
    ReverseFinish,
    Continue,
    ReverseContinue,
    Start,
    End,
    Play,
    Faster,
    Slower,
    NextMark,
    PreviousMark,
    Click,
    ClickBack,
    Blank,
    Predict,
    Choose,
    FollowFirst,
    FollowSecond,
    FollowThird,
    FollowFourth,
    Origin,
    Hunt,
    Findings,
    WhyPrinted,
    WhyHere,
    WhyNot,
    Calls,
    History,
    Restart,
    Retrace,
    Breakpoint,
    Watch,
    Mark,
    Input,
    Command,
    Find,
    Up,
    Down,
    HalfPageUp,
    HalfPageDown,
    Left,
    Right,
    NextPane,
    PreviousPane,
    Zoom,
    Fold,
    Base,
    Counts,
    Theme,
    Projector,
    Edit,
    Reload,
    Open,
    Cancel,
    Help,
    Suspend,
    Quit,
}

impl Action {
    /// Whether it only changes where the user is looking, so that what was last said still holds.
    pub fn only_looks(self) -> bool {
        use Action::*;
        matches!(
            self,
            Up | Down
                | HalfPageUp
                | HalfPageDown
                | Left
                | Right
                | NextPane
                | PreviousPane
                | Zoom
                | Projector
                | Counts
                | Blank
        )
    }

    /// Its row of the table.
    pub fn binding(self) -> &'static Binding {
        let binding = bindings().find(|binding| binding.action == self);
        binding.expect("every action is in the table")
    }
}

/// An action with its usual keys and its words.
pub struct Binding {
    pub action: Action,
    /// Separated by blanks.
    pub(super) keys: &'static str,
    /// For the hint line.
    pub label: &'static str,
    /// For the help and the manual.
    pub help: &'static str,
}

/// A section of the help.
pub struct Group {
    pub title: &'static str,
    pub bindings: &'static [Binding],
}

/// Every row of the table.
pub(super) fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|group| group.bindings)
}

const fn bind(
    action: Action,
    keys: &'static str,
    label: &'static str,
    help: &'static str,
) -> Binding {
    Binding {
        action,
        keys,
        label,
        help,
    }
}

/// Every action, in the order of the help.
pub const GROUPS: &[Group] = &[
    Group {
        title: "Move through the run",
        bindings: &[
            bind(Action::Step, "Right s", "step", "run one instruction"),
            bind(Action::Back, "Left S", "back", "go back one instruction"),
            bind(Action::Next, "n", "over", "step over a call"),
            bind(
                Action::ReverseNext,
                "N",
                "back over",
                "step back over a call",
            ),
            bind(Action::Finish, "f", "finish", "run to the return"),
            bind(
                Action::ReverseFinish,
                "F",
                "to the call",
                "go back to the call",
            ),
            bind(Action::Continue, "c", "continue", "run to a breakpoint"),
            bind(
                Action::ReverseContinue,
                "C",
                "rewind",
                "go back to a breakpoint",
            ),
            bind(Action::Start, "Home g", "start", "go to the first step"),
            bind(Action::End, "End G", "end", "go to the last step seen"),
            bind(Action::Play, "Space", "play", "play or pause"),
            bind(Action::Faster, "+ =", "faster", "play faster"),
            bind(Action::Slower, "-", "slower", "play slower"),
        ],
    },
    Group {
        title: "Find the bug",
        bindings: &[
            bind(
                Action::Hunt,
                "H",
                "hunt",
                "find a line to look at; again for the step, then the change",
            ),
            bind(
                Action::Findings,
                "!",
                "findings",
                "go to the next thing that was odd about the run",
            ),
            bind(
                Action::Calls,
                "T",
                "calls",
                "show or hide the tree of calls",
            ),
            bind(
                Action::History,
                "v",
                "history",
                "list the values that a variable has had",
            ),
        ],
    },
    Group {
        title: "Ask why",
        bindings: &[
            bind(
                Action::Choose,
                "Enter",
                "why",
                "on a cell or output: why? On a line: run to it. In a list: go there",
            ),
            bind(
                Action::WhyPrinted,
                "W",
                "why printed",
                "why the wrong output was printed, or the latest",
            ),
            bind(
                Action::WhyHere,
                "y",
                "why it ran",
                "why the cursor's line ran",
            ),
            bind(Action::WhyNot, "Y", "why not", "why it didn't"),
            bind(Action::FollowFirst, "1", "follow", "ask why of operand 1"),
            bind(Action::FollowSecond, "2", "follow", "ask why of operand 2"),
            bind(Action::FollowThird, "3", "follow", "ask why of operand 3"),
            bind(Action::FollowFourth, "4", "follow", "ask why of operand 4"),
            bind(
                Action::Origin,
                "0",
                "skip the laps",
                "skip a loop's laps, to where the value started",
            ),
            bind(Action::Retrace, "Backspace", "return", "return from a jump"),
        ],
    },
    Group {
        title: "Stop and type",
        bindings: &[
            bind(
                Action::Breakpoint,
                "b F9",
                "breakpoint",
                "set or clear a breakpoint; in a lesson, b blanks the screen",
            ),
            bind(Action::Watch, "w", "watch", "watch a variable or a cell"),
            bind(Action::Input, "i", "input", "type input ahead"),
            bind(
                Action::Restart,
                "R",
                "new input",
                "start again with new input",
            ),
            bind(Action::Command, ":", "command", "type a command"),
            bind(
                Action::Find,
                "/",
                "find",
                "find text in the source; then n and N find more",
            ),
        ],
    },
    Group {
        title: "Look around",
        bindings: &[
            bind(Action::Up, "Up k", "up", "cursor up"),
            bind(Action::Down, "Down j", "down", "cursor down"),
            bind(
                Action::HalfPageUp,
                "Ctrl-u",
                "page up",
                "cursor up half a page",
            ),
            bind(
                Action::HalfPageDown,
                "Ctrl-d",
                "page down",
                "cursor down half a page",
            ),
            bind(Action::Left, "h", "left", "left, in the output"),
            bind(Action::Right, "l", "right", "right, in the output"),
            bind(Action::NextPane, "Tab", "pane", "next pane"),
            bind(Action::PreviousPane, "BackTab", "pane", "previous pane"),
            bind(Action::Zoom, "z", "zoom", "zoom the pane"),
            bind(Action::Fold, "P", "fold", "fold or unfold the preambles"),
            bind(Action::Base, "x", "base", "decimal, hex or characters"),
            bind(Action::Counts, "#", "counts", "how often each line has run"),
            bind(Action::Theme, "t", "theme", "next theme"),
            bind(Action::Projector, "p", "projector", "projector view"),
        ],
    },
    Group {
        title: "Marks and lessons",
        bindings: &[
            bind(
                Action::Predict,
                "a",
                "predict",
                "be asked what each calculation and branch will do",
            ),
            bind(Action::Mark, "m", "mark", "name this step"),
            bind(Action::NextMark, "]", "next mark", "go to the next mark"),
            bind(
                Action::PreviousMark,
                "[",
                "previous mark",
                "go to the previous mark",
            ),
            bind(
                Action::Click,
                "PageDown",
                "next",
                "on through the lesson; with no marks, a step",
            ),
            bind(Action::ClickBack, "PageUp", "back", "back through it"),
            bind(
                Action::Blank,
                ".",
                "blank",
                "blank the screen, until the next key",
            ),
        ],
    },
    Group {
        title: "The program",
        bindings: &[
            bind(Action::Edit, "e", "edit", "edit at the cursor's line"),
            bind(Action::Reload, "r", "reload", "load the file again"),
            bind(Action::Open, "o", "open", "open another program"),
            bind(
                Action::Cancel,
                "Esc Ctrl-c",
                "stop",
                "stop a run, leave a prompt",
            ),
            bind(Action::Help, "?", "help", "this help"),
            bind(Action::Suspend, "Ctrl-z", "suspend", "suspend, on Unix"),
            bind(Action::Quit, "q", "quit", "quit"),
        ],
    },
];
