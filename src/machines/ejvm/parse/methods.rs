//! Methods: their headers, labels and instructions.

use super::tokens::{is_name, token};
use super::{COMMENT, Node, Rule, TreeBuilder, child};
use crate::machines::common::Word;
use crate::machines::common::spelling::comment_hint;
use crate::machines::ejvm::syntax::{Instruction, Method, Statement, Token, TokenKind};
use crate::source::codes;

impl<'a> TreeBuilder<'a, '_> {
    /// From `.method` to `.end-method`.
    pub(super) fn method(&mut self, block: &Node<'a>) {
        let header = block.first_child();
        let mut method = match header.rule() {
            Rule::header => self.header(&header),
            _ => self.bad_header(&header),
        };
        let lines = child(block, Rule::method_lines).span();
        self.for_each(Rule::method_batch, lines, |builder, line| {
            builder.method_line(&line, &mut method);
        });
        method.body.shrink_to_fit();
        self.close_block(block, header.span(), ".end-method");
        if self.has_room(self.program.methods.len()) {
            self.program.methods.push(method);
        }
    }

    fn header(&mut self, header: &Node<'a>) -> Method<'a> {
        let name = token(&header.first_child());
        let parameters = self.tokens(child(header, Rule::parameters).span());
        self.empty_method(name, &parameters)
    }

    /// Makes what it can of a header, or every use of the method's names would be an error too.
    fn bad_header(&mut self, header: &Node<'a>) -> Method<'a> {
        let tokens = self.tokens(header.span());
        let directive = tokens[0].word;
        if directive.is(".main") {
            let message = "eJVM has no `.main`";
            self.report
                .error(codes::UNKNOWN_DIRECTIVE, directive.span, message)
                .hint("write `.method main()`, and close it with `.end-method`");
            return self.empty_method(guessed_name("main", directive), &[]);
        }

        let message = "a method's name is followed by its parameters in round brackets";
        let error = self.report.error(codes::SYNTAX, header.span(), message);
        error.hint = tokens
            .iter()
            .find_map(|token| comment_hint(token.word.text, Some(COMMENT)));
        error.or_hint("write `.method name()`, or `.method name(first, second)`");

        let written = tokens.get(1).map_or(directive, |token| token.word);
        let name = match written.text.split_once('(') {
            Some((name, _)) => name,
            None => written.text,
        };
        let after_name = tokens.iter().skip(2).copied();
        let parameters: Vec<Token> = after_name
            .take_while(|token| token.kind == TokenKind::Name)
            .collect();
        self.empty_method(guessed_name(name, written), &parameters)
    }

    fn empty_method(&mut self, name: Token<'a>, parameters: &[Token<'a>]) -> Method<'a> {
        let mut method = Method {
            name: self.new_name(name),
            parameters: Vec::new(),
            locals: Vec::new(),
            body: Vec::new(),
        };
        for &parameter in parameters {
            method.parameters.push(self.new_name(parameter));
        }
        method
    }

    fn method_line(&mut self, line: &Node<'a>, method: &mut Method<'a>) {
        match line.rule() {
            Rule::vars_block => {
                if !method.body.is_empty() {
                    self.misplaced_variables(&child(line, Rule::vars_start));
                }
                self.vars_block(line, &mut method.locals);
            }
            Rule::label => {
                let name = self.new_name(token(&line.first_child()));
                method.body.push(Statement::Label(name));
            }
            Rule::instruction => method
                .body
                .push(Statement::Instruction(self.instruction(line))),
            _ => self.other_line(line),
        }
    }

    fn instruction(&mut self, line: &Node<'a>) -> Instruction<'a> {
        let mut parts = line.children();
        let mnemonic = parts
            .next()
            .expect("an instruction starts with its mnemonic");
        let mut operands = Vec::new();
        for part in parts {
            match part.rule() {
                Rule::token => operands.push(token(&part.first_child())),
                _ => operands.extend(self.tokens(part.span())),
            }
        }
        Instruction {
            mnemonic: mnemonic.word(),
            // Copied to a block of the exact size, since a file can have millions of them.
            operands: operands.as_slice().into(),
        }
    }
}

/// The name that a word was probably meant to give.
fn guessed_name<'a>(text: &'a str, written: Word) -> Token<'a> {
    let kind = if is_name(text) {
        TokenKind::Name
    } else {
        TokenKind::Other
    };
    let word = Word {
        text,
        span: written.span,
    };
    Token { word, kind }
}
