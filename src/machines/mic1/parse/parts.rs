//! The parts of one line, gathered into a microinstruction.

use super::{Node, Rule, check_label, first_name, names, read_address, trimmed};
use crate::machines::common::Word;
use crate::machines::common::spelling::comment_hint;
use crate::machines::mic1::codes::{
    MISSING_ELSE, NOTHING_TESTED, READ_WITH_WRITE, REPEATED_PART, WRONG_CASE,
};
use crate::machines::mic1::dialect::Dialect;
use crate::machines::mic1::microinstruction::HALT_FIELD;
use crate::machines::mic1::syntax::{Jump, Statement};
use crate::source::words::clip;
use crate::source::{Diagnostic, ErrorCode, Report, Span, codes};

const BRANCH_FORM: &str = "write it as in `Z = TOS; if (Z) goto yes; else goto no`";

/// Builds one statement, and reports what is wrong with its parts.
pub struct PartsReader<'a, 'r> {
    pub dialect: Dialect,
    pub report: &'r mut Report,
    pub statement: Statement<'a>,
    pub has_expression: bool,
}

impl<'a> PartsReader<'a, '_> {
    /// The statement that a line's parts make. It has no labels yet.
    pub fn read(node: &Node<'a>, dialect: Dialect, report: &mut Report) -> Statement<'a> {
        let mut reader = PartsReader {
            dialect,
            report,
            statement: Statement {
                span: trimmed(node).span,
                has_parts: true,
                ..Statement::default()
            },
            has_expression: false,
        };
        let parts: Vec<Node> = node.children().collect();
        for part in &parts {
            match part.rule() {
                Rule::keyword => reader.read_keyword(part.word(), parts.len() == 1),
                Rule::jump => reader.read_goto(part),
                Rule::dispatch => reader.read_dispatch(part),
                Rule::branch => reader.read_branch(part),
                Rule::assignment => reader.read_assignment(part),
                Rule::semicolon => {}
                _ => {
                    // What follows a part that can't be read would only give more errors.
                    reader.reject(part, node.text());
                    return reader.statement;
                }
            }
        }
        reader.check_whole(parts.last().expect("there is at least one part"));
        reader.statement
    }

    /// Reports what MMV lets pass and the Aarhus assembler refuses.
    pub fn report_by_dialect(
        &mut self,
        code: ErrorCode,
        span: Span,
        message: &str,
    ) -> &mut Diagnostic {
        match self.dialect {
            Dialect::Mmv => self.report.warning(code, span, message),
            Dialect::Aarhus => self.report.error(code, span, message),
        }
    }

    /// Reports a word that is not in the case that MMV wants.
    pub fn check_case(&mut self, word: Word, wanted: &str) {
        if self.dialect == Dialect::Mmv && word.text != wanted {
            let message = format!("`{}` must be written `{wanted}`", word.text);
            self.report.error(WRONG_CASE, word.span, message).hint(
                "registers, AND, OR and NOT are in capitals, and the other keywords in lower case",
            );
        }
    }

    fn check_whole(&mut self, last: &Node) {
        let span = self.statement.span;
        let word = self.statement.word;
        if self.dialect == Dialect::Aarhus && last.rule() == Rule::semicolon {
            let message = "a line can't end with `;` in this dialect";
            self.report.error(codes::SYNTAX, last.span(), message);
        }
        if word.read && word.write {
            self.report_by_dialect(READ_WITH_WRITE, span, "this line has both `rd` and `wr`")
                .hint("they share MAR and MDR, so give each a line of its own");
        }
        if word.branches() && !self.has_expression {
            let message = "this `if` has nothing to test, so it always goes the same way";
            self.report.warning(NOTHING_TESTED, span, message).hint(
                "N and Z last for one cycle only: put the expression on this line, as in `Z = TOS; if …`",
            );
        }
    }

    fn read_keyword(&mut self, keyword: Word, is_alone: bool) {
        let lower_case = keyword.text.to_lowercase();
        self.check_case(keyword, &lower_case);
        let word = &mut self.statement.word;
        let request = match (lower_case.as_str(), self.dialect) {
            ("rd", _) => &mut word.read,
            ("wr", _) => &mut word.write,
            ("fetch", _) => &mut word.fetch,
            ("nop", Dialect::Mmv) => return,
            ("empty" | "halt", Dialect::Aarhus) => return self.read_lone_word(keyword, is_alone),
            _ => return self.reject_foreign(keyword),
        };
        let is_repeated = std::mem::replace(request, true);
        if is_repeated && self.dialect == Dialect::Aarhus {
            let message = format!("this line has `{lower_case}` twice");
            self.report.error(REPEATED_PART, keyword.span, message);
        }
    }

    fn read_lone_word(&mut self, keyword: Word, is_alone: bool) {
        if !is_alone {
            let message = format!("`{}` must stand alone on its line", keyword.text);
            self.report.error(codes::MISPLACED, keyword.span, message);
        }
        if keyword.is("halt") {
            self.statement.word.b_bus = HALT_FIELD;
            self.statement.jump = Jump::Halt;
        }
    }

    fn reject_foreign(&mut self, keyword: Word) {
        let message = format!("this dialect of MAL has no `{}`", keyword.text);
        let hint = if keyword.is("halt") {
            "the machine stops when it jumps to address 0xFF".into()
        } else {
            format!("write `{}`", self.dialect.nop())
        };
        self.report
            .error(codes::SYNTAX, keyword.span, message)
            .hint(hint);
    }

    /// Starts a jump, in place of any that the line has.
    fn set_jump(&mut self, node: &Node, jump: Jump<'a>) {
        if !self.statement.falls_through() {
            let message = "this line has two jumps, and only the last counts";
            self.report_by_dialect(REPEATED_PART, trimmed(node).span, message);
        }
        let word = &mut self.statement.word;
        word.next = 0;
        word.jmpc = false;
        word.jamn = false;
        word.jamz = false;
        self.statement.jump = jump;
    }

    fn check_keywords(&mut self, node: &Node) {
        for child in node.children() {
            match child.rule() {
                Rule::goto => self.check_case(child.word(), "goto"),
                Rule::if_word => self.check_case(child.word(), "if"),
                Rule::else_word => self.check_case(child.word(), "else"),
                Rule::or => self.check_case(child.word(), "OR"),
                _ => {}
            }
        }
    }

    fn target_of(&mut self, jump: &Node<'a>) -> Word<'a> {
        self.check_keywords(jump);
        let label = first_name(jump);
        check_label(label, self.dialect, self.report);
        label
    }

    fn read_goto(&mut self, node: &Node<'a>) {
        let label = self.target_of(node);
        self.set_jump(node, Jump::Goto(label));
    }

    fn read_dispatch(&mut self, node: &Node<'a>) {
        self.check_keywords(node);
        let register = first_name(node);
        if register.is("MBR") {
            self.check_case(register, "MBR");
        } else {
            let message = "only MBR can stand in the brackets of a `goto`";
            self.report
                .error(codes::BAD_OPERAND, register.span, message)
                .hint("a label is written without brackets");
        }
        self.set_jump(node, Jump::Dispatch);
        self.statement.word.jmpc = true;
        if let Some(number) = names(node).nth(1)
            && let Some(address) = read_address(number, self.dialect, self.report)
        {
            self.statement.word.next = address;
        }
    }

    fn read_branch(&mut self, node: &Node<'a>) {
        self.check_keywords(node);
        let flag = first_name(node);
        if flag.is("N") || flag.is("Z") {
            self.check_case(flag, &flag.text.to_uppercase());
        } else {
            let message = "an `if` can test only N (negative) or Z (zero)";
            self.report
                .error(codes::BAD_OPERAND, flag.span, message)
                .hint(BRANCH_FORM);
        }
        let mut jumps = node.children().filter(|child| child.rule() == Rule::jump);
        let then = self.target_of(&jumps.next().expect("an `if` has a jump"));
        let Some(second) = jumps.next() else {
            let message = "this `if` has no `else`, and MAL needs both";
            self.report
                .error(MISSING_ELSE, trimmed(node).span, message)
                .hint(BRANCH_FORM);
            return;
        };
        let otherwise = self.target_of(&second);
        self.set_jump(node, Jump::Branch { then, otherwise });
        self.statement.word.jamn = flag.is("N");
        self.statement.word.jamz = !flag.is("N");
    }

    /// Reports text that fits no rule. `line` is all the parts.
    fn reject(&mut self, node: &Node, line: &str) {
        let part = trimmed(node);
        if part.text.is_empty() && node.rule() == Rule::bad_part && !line.starts_with(['#', '/']) {
            let message = "a part is missing here";
            self.report
                .error(codes::SYNTAX, part.span, message)
                .hint("perhaps there is one `;` too many");
            return;
        }
        let text = if part.text.is_empty() {
            line
        } else {
            part.text
        };
        let span = Span::new(part.span.start, part.span.start + part.text.len());
        let hint = comment_hint(text, Some(self.dialect.comment()));
        let message = format!("`{}` is no part of a microinstruction", clip(text.trim()));
        self.report
            .error(codes::SYNTAX, span, message)
            .hint(hint.unwrap_or_else(|| form_hint(text).into()));
    }
}

/// The right form of what a text seems meant to be.
fn form_hint(text: &str) -> &'static str {
    let lower_case = text.to_lowercase();
    let mut words = lower_case.split(|character: char| !character.is_ascii_alphanumeric());
    match words.next() {
        Some("if" | "else") => BRANCH_FORM,
        Some("goto") => "write `goto label`, `goto (MBR)` or `goto (MBR OR 0x100)`",
        _ if words.any(|word| ["goto", "if", "rd", "wr", "fetch"].contains(&word)) => {
            "perhaps a `;` is missing between two parts"
        }
        _ if text.contains('(') => "an expression has no brackets: a shift applies to all of it",
        _ if text.contains(['*', '/', '%', '^', '&', '|', '~', '!']) => {
            "the ALU has only +, -, AND, OR and NOT, and the shifter `<< 8` and `>> 1`"
        }
        _ => {
            "a part is an assignment such as `H = TOS`, or `rd`, `wr`, `fetch`, a `goto` or an `if`"
        }
    }
}
