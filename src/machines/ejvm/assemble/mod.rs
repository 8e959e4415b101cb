//! From a syntax tree to an executable with its names and places.

mod bare_labels;
mod method;
mod operands;

use std::sync::Arc;

use self::method::MethodAssembler;
use super::image;
use super::limits::MAX_COUNT;
use super::parse::parse;
use super::{set, syntax};
use crate::machines::common::{Case, Names, Word};
use crate::machines::intvm::{CodeWriter, Constant, Definition, Linked, Message, Module, Uses};
use crate::source::{Line, Place, Rejection, Report, Source, codes};

/// The method that a run starts in.
pub const MAIN: &str = "main";

/// The names that every method can use.
struct Globals<'a> {
    constants: Names<'a>,
    errors: Names<'a>,
    methods: Names<'a>,
}

/// Assembles a file, or tells all its mistakes.
pub fn assemble(source: Source) -> Result<Linked, Rejection> {
    let mut report = Report::default();
    let mut program = parse(&source, &mut report);
    // The format has `main` first, and the other methods in the order of the source.
    program
        .methods
        .sort_by_key(|method| method.name.text != MAIN);
    check_counts(&program, &mut report);
    if program.is_cut_short {
        // Each use of a name that was left out would be a false error.
        let rejection = report.finish(&source);
        return Err(rejection.expect_err("a tree is cut short only past a limit"));
    }
    check_title(&program, &source, &mut report);
    let mut globals = define_globals(&program, &source, &mut report);
    check_main(&program.methods, &mut report);

    let set = set::instructions();
    let text_start = image::text_start(program.methods.len(), program.constants.len());
    let mut code = CodeWriter::new(&set, text_start, Case::Matters);
    let mut lints = Vec::new();
    let mut methods = Vec::new();
    for (index, method) in program.methods.into_iter().enumerate() {
        let assembler = MethodAssembler {
            source: &source,
            set: &set,
            start: code.address(),
            code: &mut code,
            globals: &mut globals,
            report: &mut report,
            index,
            variables: Names::new("variable", Case::Matters),
        };
        methods.push(assembler.assemble(&method, &mut lints));
    }
    let warnings = report.finish(&source)?;

    let CodeWriter {
        bytes, mut symbols, ..
    } = code;
    for (index, declared) in program.constants.iter().enumerate() {
        symbols.definitions.push(definition(index, declared));
    }
    let mut module = Module {
        constants: program.constants.iter().map(constant).collect(),
        messages: program.errors.iter().map(message).collect(),
        methods,
        ..Module::new(bytes, set)
    };
    let title = program.title.expect("a missing title is an error");
    module.bytes = image::write(title.text, &module, image::DebugBlocks::Written);
    Ok(Linked {
        module: Arc::new(module),
        symbols,
        source,
        is_disassembly: false,
        warnings,
        lints,
    })
}

fn constant(declared: &syntax::Constant) -> Constant {
    let number = declared.value.expect("a missing value is an error");
    Constant {
        value: number.value.into(),
        name: Some(declared.name.text.into()),
    }
}

fn definition(index: usize, declared: &syntax::Constant) -> Definition {
    let number = declared.value.expect("a missing value is an error");
    Definition {
        value: number.value.into(),
        span: number.span,
        uses: Uses::PoolWord(index),
    }
}

fn message(declared: &syntax::ErrorMessage) -> Message {
    let text = declared.text.expect("a missing text is an error");
    Message {
        name: declared.name.text.into(),
        text: text.into(),
    }
}

fn define_globals<'a>(
    program: &syntax::Program<'a>,
    source: &Source,
    report: &mut Report,
) -> Globals<'a> {
    let mut globals = Globals {
        constants: Names::new("constant", Case::Matters),
        errors: Names::new("error", Case::Matters),
        methods: Names::new("method", Case::Matters),
    };
    for constant in &program.constants {
        globals.constants.define(constant.name, source, report);
    }
    for error in &program.errors {
        globals.errors.define(error.name, source, report);
    }
    for method in &program.methods {
        globals.methods.define(method.name, source, report);
    }
    globals
}

fn check_counts(program: &syntax::Program, report: &mut Report) {
    let mut too_many = |first_extra: Word, plural: &str, owner: &str| {
        let message = format!("too many {plural}: {owner} can have {MAX_COUNT}");
        report.error(codes::LIMIT_EXCEEDED, first_extra.span, message);
    };
    if let Some(extra) = program.constants.get(MAX_COUNT) {
        too_many(extra.name, "constants", "a program");
    }
    if let Some(extra) = program.errors.get(MAX_COUNT) {
        too_many(extra.name, "errors", "a program");
    }
    if let Some(extra) = program.methods.get(MAX_COUNT) {
        too_many(extra.name, "methods", "a program");
    }
    for method in &program.methods {
        let mut variables = method.parameters.iter().chain(&method.locals);
        if let Some(&extra) = variables.nth(MAX_COUNT) {
            too_many(extra, "parameters and variables", "a method");
        }
    }
}

fn check_title(program: &syntax::Program, source: &Source, report: &mut Report) {
    if program.title.is_none() {
        let place = source.line_span(Line::FIRST);
        report
            .error(codes::MISSING_DIRECTIVE, place, "the program has no name")
            .hint("start the file with `.program My Homework`");
    }
}

fn check_main(methods: &[syntax::Method], report: &mut Report) {
    let Some(main) = methods.iter().find(|method| method.name.text == MAIN) else {
        let place = match methods.iter().find(|method| method.name.is(MAIN)) {
            Some(miscased) => Place::Text(miscased.name.span),
            None => Place::WholeFile,
        };
        let message = "the program has no method called `main`";
        report
            .error(codes::BAD_MAIN, place, message)
            .hint("it starts in `.method main()`, with the name in lower case");
        return;
    };
    if let Some(parameter) = main.parameters.first() {
        let message = "`main` can't have parameters";
        report
            .error(codes::BAD_MAIN, parameter.span, message)
            .hint("read its input with IN");
    }
}
