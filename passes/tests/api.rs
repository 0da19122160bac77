//! Patterns and analyses, as a user's code has them.

use hrac_ir::{Block, Constant, Inst, Label, Module, Op, Point, Prim, Value, parse, verify};
use hrac_passes::analysis::{Availability, PointsTo, Sharing};
use hrac_passes::manager::{Error, Instruments, PassManager};
use hrac_passes::rewrite::{Pattern, Replacement, Rewriter, apply_patterns};
use hrac_passes::{Context, Registry};

fn module(body: &str) -> Module {
    let header = "hir 1\nstage heap\nsource \"a.scm\"\nmain @main\nglobal $g\nfunc @main() at 1:1";
    parse("test.hir", &format!("{header} {{\n{body}\n}}\n")).unwrap()
}

fn value(module: &Module, name: &str) -> Value {
    let mut values = module.functions[module.main].values.iter();
    values
        .find(|(_, data)| data.name.as_deref() == Some(name))
        .unwrap()
        .0
}

const TRIPLE: &str = "%x = runtime.current-microsecond()
    %three = core.const 3
    %y = num.fx-mul(%x, %three) at 3:7
    return %y";

/// `x * n` is `x * (n - 1) + x`, so it takes several rounds. It emits before it may give up.
fn peel(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let (Op::Prim(Prim::FxMul), &[x, factor]) = (&inst.op, &inst.args[..]) else {
        return None;
    };
    let factor = *rewriter.range(factor).start();
    let less = rewriter.constant(Constant::Fixnum(factor - 1));
    let product = rewriter.emit(Op::Prim(Prim::FxMul), &[x, less]);
    let sum = rewriter.emit(Op::Prim(Prim::FxAdd), &[product, x]);
    (factor > 1).then_some(Replacement::Value(sum))
}

fn by_one(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    let is_one = rewriter.constant_of(*inst.args.get(1)?)? == Constant::Fixnum(1);
    is_one.then_some(Replacement::Value(inst.args[0]))
}

#[test]
fn patterns_see_what_patterns_make() {
    let mut module = module(TRIPLE);
    let patterns = [Pattern::new("peel", peel), Pattern::new("by one", by_one)];
    let count = module.edit(module.main, |main, module| {
        apply_patterns(main, module, &patterns)
    });
    assert_eq!(count.unwrap(), 3);
    verify(&module).unwrap();
    let body = "%1 = num.fx-add(%x, %x) at 3:7\n  %y = num.fx-add(%1, %x) at 3:7\n  return %y";
    assert!(module.to_string().contains(body), "{module}");
}

fn simplify_with(pattern: Pattern, module: &mut Module) -> Result<usize, Error> {
    let pipeline = Registry::builtin().parse("simplify")?;
    let manager = PassManager::among(Registry::builtin(), pipeline, Instruments::default())?
        .with_patterns(vec![pattern]);
    Ok(manager.run(module, &mut Vec::new())?.counter("peel"))
}

#[test]
fn a_pattern_works_together_with_those_of_simplify() {
    let mut module = module(TRIPLE);
    assert_eq!(
        simplify_with(Pattern::new("peel", peel), &mut module).unwrap(),
        2
    );
    assert!(!module.to_string().contains("fx-mul"), "{module}");
}

#[test]
fn a_faulty_pattern_is_named() {
    let fault = |rewrite| {
        let error = simplify_with(Pattern::new("bad", rewrite), &mut module(TRIPLE)).unwrap_err();
        let message = error.to_string();
        message
            .strip_prefix("a.scm:3:7: the pattern `bad` ")
            .expect(&message)
            .to_owned()
    };
    let swap = fault(|inst, _| {
        Some(Replacement::op(
            inst.op.clone(),
            &[*inst.args.get(1)?, inst.args[0]],
        ))
    });
    assert_eq!(swap, "goes on matching what the patterns make");
    let erase = fault(|inst, _| inst.args.first().map(|_| Replacement::Nothing));
    assert_eq!(erase, "gives nothing for an instruction that has a result");
    let same = fault(|inst, _| inst.args.first().and(inst.result).map(Replacement::Value));
    assert_eq!(same, "replaces a result by itself");
    let short = fault(|inst, _| Some(Replacement::op(inst.op.clone(), inst.args.get(..1)?)));
    assert!(
        short.ends_with("`num.fx-mul` takes 2 operands, but has 1"),
        "{short}"
    );
}

#[test]
fn the_analyses_answer_for_a_pair_in_a_pair() {
    let module = &module(
        "%zero = core.const 0
        %inner = heap.alloc !pair(%zero, %zero) at 2:3
        %outer = heap.alloc !pair(%zero, %inner) at 3:3
        %stored = heap.alloc !pair(%zero, %zero) at 4:3
        core.global-set $g(%stored)
        return %outer",
    );
    let [inner, outer, stored] = ["inner", "outer", "stored"].map(|name| value(module, name));
    let (main, mut context) = (module.main, Context::default());

    let points_to = context.analysis::<PointsTo>(module);
    let location = |value| points_to.of_value(main, value).locations[0];
    let cdr = points_to
        .of_field(location(outer), Label::CDR, module)
        .unwrap();
    assert_eq!(cdr.locations, [location(inner)]);
    let site = &module.sites[points_to.site(location(inner))];
    assert_eq!(site.position.as_ref().unwrap().to_string(), "a.scm:2:3");
    assert!(points_to.escapes(location(stored)) && !points_to.escapes(location(inner)));

    let sharing = context.analysis::<Sharing>(module);
    assert_eq!(
        sharing.between(module, main, outer, inner).describe(module),
        "cdr"
    );
    assert_eq!(
        sharing.between(module, main, inner, outer).describe(module),
        "~cdr"
    );

    let availability = context.analysis::<Availability>(module);
    let end: Point = module.functions[main].end_of(Block::ENTRY);
    let can_follow = |path| availability.can_follow(module, main, end, outer, path);
    assert!(can_follow(&[Label::CDR, Label::CAR]) && !can_follow(&[Label::CAR, Label::CAR]));
    assert_eq!(
        availability
            .paths(module, main, end, outer)
            .describe(module),
        "ε | cdr"
    );
}
