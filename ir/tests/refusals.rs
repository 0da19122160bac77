//! Malformed text and ill-formed modules are refused, with the place and the reason.

use hrac_ir::{
    Block, Constant, Edge, Func, Global, Label, Literal, Module, Op, Shape, Site, State,
    Terminator, Value, parse, verify,
};

/// Asserts that `text` is refused at the line that ends in `; here`, with `reason`.
#[track_caller]
fn refused(text: &str, reason: &str) {
    let error = parse("test.hir", text).expect_err(text);
    let line = &error.excerpt.as_ref().expect("it has a position").line;
    assert!(line.ends_with("; here"), "{error}\nis about `{line}`");
    assert!(error.message.contains(reason), "{error}");
}

/// A module with `rest` after a trivial main function.
fn module(stage: &str, rest: &str) -> String {
    let main = "func @main() {\n %0 = core.const 1\n return %0\n}";
    format!("hir 1\nstage {stage}\nmain @main\n{main}\n{rest}\n")
}

/// A module with `body` in a function of the tagged value `%x`.
fn code(stage: &str, body: &str) -> String {
    module(stage, &format!("func @f(%x) {{\n{body}\nreturn %x\n}}"))
}

#[test]
fn headers() {
    refused("(display 1) ; here", "this is not IR text");
    refused("hir 2 ; here", "format version 2");
    refused("hir 0 ; here", "expected a format version");
    refused("hir 1 partial ; here", "leaves out some functions");
    refused("hir 1 ; here\nstage scm", "no `main` line");
    refused(&module("scm", "stage heap ; here"), "already has a `stage`");
    refused(&module("low ; here", ""), "expected `scm`, `heap` or");
    refused(&module("scm", "on-failure @main ; here"), "2 parameters");
    assert!(parse("empty.hir", "").is_err());
}

#[test]
fn table_entries() {
    for (entry, reason) in [
        ("literal #a = bignum 5", "small enough"),
        ("literal #a = ratio 2/4", "lowest terms"),
        ("literal #a = ratio 1/0", "lowest terms"),
        ("literal #a = ratio 1/-2", "lowest terms"),
        ("literal #a = pair(1)", "two fields"),
        ("literal #a = pair(1, #b)", "`#b` is not defined"),
        ("literal #a = bytevector(256)", "expected a byte"),
        ("literal #a = string \"open", "never closed"),
        ("literal #a = string \"\\u{d800}\"", "unknown escape"),
        (
            "literal #a = symbol \"a\"\nliteral #b = symbol \"a\"",
            "same symbol",
        ),
        ("global $a = 4611686018427387904", "expected a fixnum"),
        ("global $a = char \"ab\"", "one character"),
        ("global $a\nglobal $a", "already defined"),
        (
            "shape !s = record()\nglobal $a = closure !s",
            "without captures",
        ),
        ("state q1 = {}\nglobal $a guide q1", "has no guides"),
        ("shape !s = record(a, a)", "already a field"),
        ("shape !s = closure() {1+: @main}", "must have 3 parameters"),
        (
            "shape !s = closure() {18446744073709551615+: @main}",
            "must have",
        ),
        ("state q1 = {car: all, car: q1}", "distinct"),
        ("func @f() {", "no closing `}`"),
    ] {
        refused(&module("heap", &format!("{entry} ; here")), reason);
    }
    let unboxed = "shape !s = closure() {0: @f} ; here\nfunc @f(%x: float) {\nunreachable\n}";
    refused(&module("heap", unboxed), "tagged words");
}

#[test]
fn instructions() {
    for (lines, reason) in [
        ("%y = heap.lod car(%x)", "expected an op"),
        ("%y = heap.load car(%z)", "`%z` is not defined"),
        ("%x = heap.load car(%x)", "`%x` is already defined"),
        ("%y = heap.load car(%y)", "may not have run"),
        ("%y = heap.load element(%x)", "not a field"),
        ("%y = heap.load car(%x) at 1:2", "no `source` line"),
        ("%y = scm.get car(%x)", "not allowed at the heap stage"),
        ("%y = heap.alloc !pair(%x)", "takes 2 operands, but has 1"),
        ("%y = core.call @f()", "takes 1 operand, but has 0"),
        ("%y = core.call-closure()", "takes 1 operand"),
        ("%y = core.is !pair(%x)", "by the kind"),
        ("%y = heap.check pair(%x)", "has no result"),
        ("heap.load car(%x)", "needs a name"),
        ("%y = num.fl-abs(%x)", "must be a float"),
        ("%y: float = heap.load car(%x)", "must be tagged"),
        ("%y = core.call @f(%x) guide {%x: all}", "has no guides"),
        ("return %x\n%y = core.const 1", "after a terminator"),
        ("^1:", "must end with"),
    ] {
        refused(&code("heap", &format!("{lines} ; here")), reason);
    }
    let early = "%y = heap.load car(%x) ; here";
    refused(&code("scm", early), "not allowed at the scm stage");
}

#[test]
fn control_flow() {
    for (lines, reason) in [
        ("jump ^2 ; here\n^1:", "`^2` is not defined"),
        ("jump ^1\n^1:\njump ^1\n^1: ; here", "already defined"),
        ("jump ^1(%x) ; here\n^1:", "1 value to a block with 0"),
        ("jump ^1(%x) ; here\n^1(%y: float):", "must be a float"),
        ("%y = num.float 1\nreturn %y ; here\n^1:", "must be tagged"),
        (
            "%y = num.float 1\nbranch %y, ^1, ^1 ; here\n^1:",
            "must be tagged",
        ),
        (
            "branch %x, ^1, ^2\n^1:\n%y = core.const 1\njump ^2\n^2:\nreturn %y ; here\n^3:",
            "`y` is used where",
        ),
    ] {
        refused(&code("heap", lines), reason);
    }
}

#[test]
fn guides() {
    for (guide, reason) in [
        ("%x: all, %x: all", "twice"),
        ("%y: all", "may not have run"),
        ("%x: q1", "`q1` is not defined"),
    ] {
        let call = format!("%y = core.call @f(%x) guide {{{guide}}} ; here");
        refused(&code("final", &call), reason);
    }
}

#[test]
fn kinds_are_claims_that_need_not_fit_an_unchecked_op() {
    let text = code("heap", "%y: pair = num.fx-add(%x, %x)");
    assert_eq!(parse("test.hir", &text).err(), None);
}

/// Only a pass can make these mistakes, since text has names for handles.
#[test]
fn a_module_with_a_wild_handle_is_refused_and_still_prints() {
    const WILD: u32 = 99;
    fn entry(module: &mut Module) -> &mut hrac_ir::BlockData {
        &mut module.functions[module.main].blocks[Block::ENTRY]
    }
    let mistakes: [fn(&mut Module); 13] = [
        |module| module.main = Func::from_u32(WILD),
        |module| module.functions[module.main].blocks.clear(),
        |module| module.shapes[Shape::PAIR].field_count = usize::MAX,
        |module| entry(module).insts[0].op = Op::Call(Func::from_u32(WILD)),
        |module| entry(module).insts[0].op = Op::Alloc(Shape::from_u32(WILD)),
        |module| entry(module).insts[0].op = Op::Load(Label::from_u32(WILD)),
        |module| entry(module).insts[0].op = Op::GlobalGet(Global::from_u32(WILD)),
        |module| entry(module).insts[0].op = Op::Const(Constant::Literal(Literal::from_u32(WILD))),
        |module| entry(module).insts[0].site = Site::from_u32(WILD),
        |module| entry(module).insts[0].result = Some(Value::from_u32(WILD)),
        |module| entry(module).insts.clear(),
        |module| entry(module).terminator = Terminator::Jump(Edge::new(Block::ENTRY, &[])),
        |module| {
            let guide = (Value::from_u32(0), State::from_u32(WILD));
            entry(module).insts[0].guide = [guide].into();
        },
    ];
    for (index, mistake) in mistakes.into_iter().enumerate() {
        let mut module = parse("test.hir", &code("final", "")).unwrap();
        mistake(&mut module);
        assert!(verify(&module).is_err(), "mistake {index}:\n{module}");
        let whole = module.to_string();
        let part = module.display_only(|function| &*function.name == "main");
        assert!(part.to_string().len() < whole.len());
    }
}
