//! From a typed line to a command.

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;
use pest_derive::Parser;

use super::{COMMANDS, Command, CommandInfo, Destination, Direction, Error};
use crate::session::{Expression, SyntaxError};
use crate::source::escapes;

#[derive(Parser)]
#[grammar = "../grammar/command.pest"]
struct Grammar;

impl Command {
    /// Reads one line.
    pub fn parse(line: &str) -> Result<Self, Error> {
        let pairs = Grammar::parse(Rule::command, line).map_err(|_| Error::NoCommand)?;
        let mut parts = pairs.flat_map(Pair::into_inner).map(|pair| pair.as_str());
        let info = CommandInfo::find(parts.next().expect("a command starts with its verb"))?;
        let rest = parts.next().expect("the rest of the line follows the verb");
        let pairs = Grammar::parse(info.rule, rest).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            info.misuse(SyntaxError::Unreadable(rest[at..].trim().into()))
        })?;
        (info.build)(&Arguments {
            info,
            pairs: pairs.collect(),
        })
    }
}

impl CommandInfo {
    /// By name, by a short form, or by a start that only one name has or once had.
    pub(super) fn find(verb: &str) -> Result<&'static Self, Error> {
        let words: Vec<&str> = verb.split_whitespace().collect();
        let verb = words.join(" ").to_lowercase();
        let is_exact = |info: &&Self| info.name() == verb || info.short_forms.contains(&&*verb);
        if let Some(info) = COMMANDS.iter().find(is_exact) {
            return Ok(info);
        }
        let started: Vec<&Self> = COMMANDS
            .iter()
            .filter(|info| info.name().starts_with(&verb))
            .collect();
        let Some(oldest) = started.iter().map(|info| info.release).min() else {
            return Err(Error::UnknownCommand(verb));
        };
        let of_that_release: Vec<&Self> = started
            .iter()
            .copied()
            .filter(|info| info.release == oldest)
            .collect();
        match of_that_release[..] {
            [info] => Ok(info),
            _ => Err(Error::AmbiguousCommand {
                verb,
                names: started.iter().map(|info| info.name()).collect(),
            }),
        }
    }

    fn misuse(&self, cause: SyntaxError) -> Error {
        Error::Misuse {
            usage: self.usage,
            cause,
        }
    }
}

/// What follows a command's name, as its rule has split it.
pub(super) struct Arguments<'a> {
    info: &'static CommandInfo,
    pairs: Vec<Pair<'a, Rule>>,
}

impl<'a> Arguments<'a> {
    fn all(&self, rule: Rule) -> impl Iterator<Item = &'a str> {
        let pairs = self.pairs.iter().filter(move |pair| pair.as_rule() == rule);
        pairs.map(Pair::as_str)
    }

    fn required(&self, rule: Rule) -> &'a str {
        self.all(rule)
            .next()
            .expect("the command's rule requires it")
    }

    /// The error for a line that lacks an argument.
    fn incomplete(&self) -> Error {
        self.info.misuse(SyntaxError::Unreadable(String::new()))
    }

    pub fn word(&self) -> &'a str {
        self.required(Rule::word)
    }

    /// Without any double quotes around it.
    pub fn file(&self) -> &'a str {
        self.required(Rule::file).trim_matches('"')
    }

    pub fn optional_word(&self) -> Option<&'a str> {
        self.all(Rule::word).next()
    }

    pub fn words(&self) -> Vec<String> {
        self.all(Rule::word).map(String::from).collect()
    }

    /// Unless `off` is said.
    pub fn is_on(&self) -> bool {
        self.all(Rule::switch).all(|switch| switch == "on")
    }

    pub fn direction(&self) -> Direction {
        match self.all(Rule::back).next() {
            Some(_) => Direction::Back,
            None => Direction::Forward,
        }
    }

    pub fn optional_path(&self) -> Option<String> {
        let path = self.unquoted_text();
        (!path.is_empty()).then(|| path.into())
    }

    pub fn optional_text(&self) -> Option<&'a str> {
        self.all(Rule::text).find(|text| !text.is_empty())
    }

    /// Without blanks around it, or a pair of double quotes.
    pub fn unquoted_text(&self) -> &'a str {
        let text = self.required(Rule::text).trim();
        match text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(inner) if !inner.contains('"') => inner,
            _ => text,
        }
    }

    pub fn count(&self) -> Result<Option<u64>, Error> {
        self.all(Rule::count).next().map(parse_count).transpose()
    }

    pub fn required_count(&self) -> Result<u64, Error> {
        parse_count(self.required(Rule::count))
    }

    /// The user counts bytes from 1.
    pub fn offset(&self) -> Result<Option<usize>, Error> {
        let number = self.count()?;
        Ok(number.map(|number| number.saturating_sub(1) as usize))
    }

    pub fn destination(&self) -> Result<Destination, Error> {
        Destination::parse(self.word())
    }

    pub fn expression(&self) -> Result<Expression, Error> {
        let expression = Expression::parse(self.required(Rule::expression));
        expression.map_err(|cause| self.info.misuse(cause))
    }

    pub fn condition(&self) -> Result<Option<Expression>, Error> {
        match self.all(Rule::expression).next() {
            Some(_) => self.expression().map(Some),
            None => Ok(None),
        }
    }

    pub fn cells(&self) -> Result<Vec<Expression>, Error> {
        let cells: Result<_, _> = self.all(Rule::cell).map(Expression::parse_name).collect();
        cells.map_err(|cause| self.info.misuse(cause))
    }

    pub fn cell(&self) -> Result<Expression, Error> {
        Ok(self.cells()?.remove(0))
    }

    /// `watch x > 5` is short for `watch x if x > 5`.
    pub fn watch(&self) -> Result<Command, Error> {
        let condition = self.condition()?;
        let whole = match self.cells()?.pop() {
            // A hyphen may be part of a name, which only the session can tell.
            Some(cell)
                if cell.is_reference()
                    || condition.is_some()
                    || !cell.text().contains(['<', '=', '>']) =>
            {
                return Ok(Command::Watch { cell, condition });
            }
            Some(comparison) => comparison,
            None => self.expression()?,
        };

        Ok(Command::Watch {
            cell: whole.first_reference().ok_or_else(|| self.incomplete())?,
            condition: Some(whole),
        })
    }

    pub fn mark(&self, is_question: bool) -> Command {
        Command::Mark {
            name: self.word().into(),
            caption: self.unquoted_text().into(),
            is_question,
        }
    }

    pub fn guess(&self) -> Result<Command, Error> {
        match self.required(Rule::text).trim() {
            "" => Err(self.incomplete()),
            typed => Ok(Command::guess(typed)),
        }
    }

    pub fn input(&self) -> Command {
        let text = self.required(Rule::text);
        if text.trim() == "clear" {
            return Command::ClearInput;
        }
        Command::Input(format!("{text}\n").into())
    }

    pub fn expect(&self) -> Result<Command, Error> {
        match self.required(Rule::text).trim() {
            "" => Err(self.incomplete()),
            "clear" => Ok(Command::Expect(None)),
            _ => {
                let output = escapes::unescape(self.unquoted_text()).ok_or(Error::BadEscape)?;
                Ok(Command::Expect(Some(output)))
            }
        }
    }
}

fn parse_count(text: &str) -> Result<u64, Error> {
    let digits = text.replace(['_', ','], "");
    digits.parse().map_err(|_| Error::BadCount(text.into()))
}

impl Destination {
    /// A number, `start`, `end` or the name of a mark.
    pub fn parse(word: &str) -> Result<Self, Error> {
        let is_in_count = |character: char| character.is_ascii_digit() || "_,".contains(character);
        Ok(match word {
            "start" => Self::Start,
            "end" => Self::End,
            _ if word.chars().all(is_in_count) => Self::Step(parse_count(word)?),
            _ => Self::Mark(word.into()),
        })
    }
}
