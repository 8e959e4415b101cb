//! The table of commands, from which parsing, help, completion and the manual all come.

use anyhow::{Context, Result, anyhow, bail};
use pest::Parser;
use pest::iterators::Pair;

use super::expression::{Expression, Grammar, Rule};
use crate::source::words::{clip, did_you_mean, list};

/// This also bounds how deeply an expression can nest.
const MAX_EXPRESSION_BYTES: usize = 500;

#[derive(Clone, Debug)]
pub enum Command {
    Step(u64),
    Back(u64),
    Next,
    ReverseNext,
    Finish,
    ReverseFinish,
    Continue,
    ReverseContinue,
    Goto(Destination),
    Until(String),
    Break {
        place: String,
        condition: Option<Expression>,
    },
    Delete(Option<u64>),
    Breakpoints,
    Watch(String),
    Print(Expression),
    Where,
    Frame(u64),
    Why(String),
    Follow(u64),
    Retrace,
    Input(String),
    ClearInput,
    EndInput,
    Mark {
        name: String,
        caption: String,
    },
    Marks,
    Save(String),
    State,
    Help,
    Quit,
}

#[derive(Clone, Debug)]
pub enum Destination {
    Step(u64),
    Start,
    End,
    Mark(String),
}

/// What a command's first argument can be completed from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Nothing,
    Place,
    Variable,
    Destination,
}

pub struct CommandInfo {
    pub usage: &'static str,
    pub short_forms: &'static [&'static str],
    pub help: &'static str,
    pub subject: Subject,
    rule: Rule,
    build: fn(&Arguments) -> Result<Command>,
}

const fn row(
    usage: &'static str,
    short_forms: &'static [&'static str],
    help: &'static str,
    (rule, subject): (Rule, Subject),
    build: fn(&Arguments) -> Result<Command>,
) -> CommandInfo {
    CommandInfo {
        usage,
        short_forms,
        help,
        subject,
        rule,
        build,
    }
}

const NOTHING: (Rule, Subject) = (Rule::nothing, Subject::Nothing);
const MAYBE_COUNT: (Rule, Subject) = (Rule::maybe_count, Subject::Nothing);
const COUNT: (Rule, Subject) = (Rule::one_count, Subject::Nothing);
const TEXT: (Rule, Subject) = (Rule::any_text, Subject::Nothing);
const VARIABLE: (Rule, Subject) = (Rule::one_word, Subject::Variable);

#[rustfmt::skip]
pub const COMMANDS: &[CommandInfo] = &[
    row("step [N]", &["s", "si", "stepi"], "run one instruction, or N", MAYBE_COUNT,
        |given| Ok(Command::Step(given.count()?.unwrap_or(1)))),
    row("back [N]", &["reverse-step", "rs", "rsi"], "go back one instruction, or N", MAYBE_COUNT,
        |given| Ok(Command::Back(given.count()?.unwrap_or(1)))),
    row("next", &["n", "ni", "nexti"], "step, and over a call", NOTHING, |_| Ok(Command::Next)),
    row("reverse-next", &["rn", "rni"], "step back, and over a call", NOTHING, |_| Ok(Command::ReverseNext)),
    row("finish", &["fin"], "run until the selected frame returns", NOTHING, |_| Ok(Command::Finish)),
    row("reverse-finish", &["rf", "rfin"], "go back to the call that made the selected frame", NOTHING,
        |_| Ok(Command::ReverseFinish)),
    row("continue", &["c", "cont", "fg"], "run to a breakpoint, a watchpoint or the end", NOTHING, |_| Ok(Command::Continue)),
    row("reverse-continue", &["rc"], "go back to a breakpoint, a watchpoint or the start", NOTHING,
        |_| Ok(Command::ReverseContinue)),
    row("goto N|start|end|MARK", &[], "go to a step, passing breakpoints; end is the last step recorded",
        (Rule::one_word, Subject::Destination), |given| Destination::parse(&given.text(0)).map(Command::Goto)),
    row("until PLACE", &["u", "advance"], "continue, and stop at PLACE too", (Rule::one_word, Subject::Place),
        |given| Ok(Command::Until(given.text(0)))),
    row("break PLACE [if CONDITION]", &["b", "br"], "stop before a label, method:label, a method or a line",
        (Rule::place_condition, Subject::Place),
        |given| Ok(Command::Break { place: given.text(0), condition: given.expression() })),
    row("watch NAME", &[], "stop just after a step that changes a variable of the selected frame", VARIABLE,
        |given| Ok(Command::Watch(given.text(0)))),
    row("delete [N]", &["d"], "remove breakpoint or watchpoint N, or all", MAYBE_COUNT, |given| given.count().map(Command::Delete)),
    row("breakpoints", &["info breakpoints", "info break", "info b", "i b"], "list breakpoints and watchpoints", NOTHING,
        |_| Ok(Command::Breakpoints)),
    row("print EXPRESSION", &["p"], "work out variables, registers, top, depth, + -, comparisons, and or not",
        (Rule::one_expression, Subject::Variable), |given| given.expression().map(Command::Print).context("nothing to print")),
    row("where", &["bt", "backtrace"], "show the call chain", NOTHING, |_| Ok(Command::Where)),
    row("frame N", &["f"], "select a frame by its number in the call chain", COUNT,
        |given| Ok(Command::Frame(given.count()?.unwrap_or(0)))),
    row("why NAME", &[], "go to the step that wrote a variable or top, and tell how the value came about", VARIABLE,
        |given| Ok(Command::Why(given.text(0)))),
    row("follow N", &[], "ask why again, of operand N of the last answer", COUNT,
        |given| Ok(Command::Follow(given.count()?.unwrap_or(1)))),
    row("retrace", &[], "return to where you were before the last jump", NOTHING, |_| Ok(Command::Retrace)),
    row("input TEXT|clear", &[], "queue a line of input; or forget the unread input and the steps after this one", TEXT,
        |given| Ok(if given.text(0).trim() == "clear" { Command::ClearInput } else { Command::Input(given.text(0)) })),
    row("eof", &[], "end the input", NOTHING, |_| Ok(Command::EndInput)),
    row("mark NAME [CAPTION]", &[], "name this step", (Rule::word_and_text, Subject::Nothing),
        |given| Ok(Command::Mark { name: given.text(0), caption: unquoted(&given.text(1)) })),
    row("marks", &[], "list the marks", NOTHING, |_| Ok(Command::Marks)),
    row("save FILE", &[], "write a recording, which opens at this step on any computer", TEXT,
        |given| Ok(Command::Save(unquoted(&given.text(0))))),
    row("state", &[], "print the whole state as one line of JSON", NOTHING, |_| Ok(Command::State)),
    row("help", &["h"], "list the commands", NOTHING, |_| Ok(Command::Help)),
    row("quit", &["q", "exit"], "leave the debugger", NOTHING, |_| Ok(Command::Quit)),
];

struct Arguments<'a>(Vec<Pair<'a, Rule>>);

impl Arguments<'_> {
    fn text(&self, index: usize) -> String {
        self.0
            .get(index)
            .map(|pair| pair.as_str().into())
            .unwrap_or_default()
    }

    fn count(&self) -> Result<Option<u64>> {
        self.0
            .iter()
            .find(|pair| pair.as_rule() == Rule::count)
            .map(|pair| parse_count(pair.as_str()))
            .transpose()
    }

    fn expression(&self) -> Option<Expression> {
        self.0
            .iter()
            .find(|pair| pair.as_rule() == Rule::disjunction)
            .cloned()
            .map(Expression::from)
    }
}

fn parse_count(text: &str) -> Result<u64> {
    text.replace(['_', ','], "")
        .parse()
        .with_context(|| format!("`{}` is not a number that fits here", clip(text)))
}

fn unquoted(text: &str) -> String {
    let text = text.trim();
    let inner = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| !inner.contains('"'))
        .unwrap_or(text)
        .into()
}

impl CommandInfo {
    pub fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or_default()
    }

    /// By name, by a short form, or by a start that only one name has.
    pub fn find(verb: &str) -> Result<&'static Self> {
        let verb = verb
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .to_lowercase();
        let exact = COMMANDS
            .iter()
            .find(|info| info.name() == verb || info.short_forms.contains(&&*verb));
        let started: Vec<_> = COMMANDS
            .iter()
            .filter(|info| info.name().starts_with(&verb))
            .collect();
        match (exact, &started[..]) {
            (Some(info), _) | (None, &[info]) => Ok(info),
            (None, []) => {
                let hint = did_you_mean(
                    &verb,
                    COMMANDS.iter().map(Self::name).chain(["reverse-step"]),
                );
                bail!(
                    "unknown command `{}`: {}",
                    clip(&verb),
                    hint.as_deref().unwrap_or("`help` lists them")
                )
            }
            (None, _) => bail!(
                "`{verb}` could be {}",
                list(started.iter().map(|info| info.name()), "or")
            ),
        }
    }
}

impl Command {
    pub fn parse(line: &str) -> Result<Self> {
        let parts = Grammar::parse(Rule::command, line)
            .map_err(|_| anyhow!("type a command: `help` lists them"))?;
        let parts = Arguments(parts.flat_map(Pair::into_inner).collect());
        let (info, rest) = (CommandInfo::find(&parts.text(0))?, parts.text(1));
        if info.rule != Rule::any_text
            && info.rule != Rule::word_and_text
            && rest.len() > MAX_EXPRESSION_BYTES
        {
            bail!(
                "`{}` takes at most {MAX_EXPRESSION_BYTES} characters",
                info.name()
            );
        }
        let arguments = Grammar::parse(info.rule, &rest).map_err(|error| {
            let (pest::error::InputLocation::Pos(at) | pest::error::InputLocation::Span((at, _))) =
                error.location;
            let has_expression = matches!(info.rule, Rule::one_expression | Rule::place_condition);
            if has_expression && rest[at..].trim_start().starts_with(['*', '/', '%']) {
                return anyhow!("an expression can only add, subtract and compare");
            }
            let trouble = if rest[at..].trim().is_empty() {
                "something is missing".into()
            } else {
                format!("can't read `{}`", clip(rest[at..].trim()))
            };
            anyhow!("{trouble}: write `{}`", info.usage)
        })?;
        let flattened = arguments.flat_map(|pair| {
            if pair.as_rule() == Rule::any_text {
                pair.into_inner().collect()
            } else {
                vec![pair]
            }
        });
        (info.build)(&Arguments(flattened.collect()))
    }
}

impl Destination {
    pub fn parse(word: &str) -> Result<Self> {
        Ok(match word {
            "start" => Self::Start,
            "end" => Self::End,
            _ if word
                .chars()
                .all(|c| c.is_ascii_digit() || c == '_' || c == ',') =>
            {
                Self::Step(parse_count(word)?)
            }
            _ => Self::Mark(word.into()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complaint(line: &str) -> String {
        Command::parse(line).unwrap_err().to_string()
    }

    #[test]
    fn no_word_means_two_commands() {
        let mut words: Vec<_> = COMMANDS
            .iter()
            .flat_map(|info| info.short_forms.iter().copied().chain([info.name()]))
            .collect();
        let count = words.len();
        words.sort();
        words.dedup();
        assert_eq!(words.len(), count);
    }

    #[test]
    fn mistakes_get_advice() {
        assert_eq!(
            complaint("contineu"),
            "unknown command `contineu`: did you mean `continue`?"
        );
        assert_eq!(
            complaint("print i*2"),
            "an expression can only add, subtract and compare"
        );
        assert_eq!(complaint("delete *"), "can't read `*`: write `delete [N]`");
        assert_eq!(complaint("step x"), "can't read `x`: write `step [N]`");
        assert_eq!(
            complaint("break f if n <"),
            "something is missing: write `break PLACE [if CONDITION]`"
        );
        assert_eq!(
            complaint("reverse"),
            "`reverse` could be reverse-next, reverse-finish or reverse-continue"
        );
    }

    #[test]
    fn input_keeps_its_blanks() {
        assert!(
            matches!(Command::parse("input  a b "), Ok(Command::Input(text)) if text == " a b ")
        );
        assert!(matches!(Command::parse("input"), Ok(Command::Input(text)) if text.is_empty()));
    }
}
