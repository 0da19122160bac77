//! `hrac opt` with a rewrite pattern and a pass of its own.
//!
//! ```text
//! cargo run --example my_opt -- PROGRAM.scm --pass-statistics
//! cargo run --example my_opt -- PROGRAM.scm --passes='lower-to-heap,limit-objects{fields=1}'
//! ```

use std::process::ExitCode;

use hrac::ir::{Inst, Kinds, Module, Op, Prim};
use hrac::passes::rewrite::{Pattern, Replacement, Rewriter};
use hrac::passes::{Context, ModulePass, PassOption, Registry};

/// `(- (+ x y) y)` is `x`, if both are exact. With a flonum the sum may have been rounded.
fn cancel_addition(inst: &Inst, rewriter: &mut Rewriter) -> Option<Replacement> {
    // Arithmetic is generic at first, and becomes that of fixnums once its operands are known.
    let (Op::Prim(Prim::Sub | Prim::FxSub), &[sum, subtrahend]) = (&inst.op, &inst.args[..]) else {
        return None;
    };
    let (Op::Prim(Prim::Add | Prim::FxAdd), &[x, y]) = rewriter.definition(sum)? else {
        return None;
    };
    let is_exact = Kinds::EXACT.contains(rewriter.kinds(sum));
    (y == subtrahend && is_exact).then_some(Replacement::Value(x))
}

/// Refuses a program whose own code makes an object with too many fields.
#[derive(Clone)]
struct LimitObjects {
    fields: usize,
}

impl ModulePass for LimitObjects {
    const NAME: &'static str = "limit-objects";
    const SUMMARY: &'static str = "Refuse objects with too many fields";

    fn options(&mut self) -> Vec<PassOption<'_>> {
        vec![PassOption::new(
            "fields",
            "the most that are allowed",
            &mut self.fields,
        )]
    }

    fn run(&mut self, module: &mut Module, context: &mut Context) {
        for (_, inst) in module
            .functions
            .values()
            .flat_map(|function| function.insts())
        {
            let is_own = module.sites[inst.site].position.is_some();
            let (count, limit) = (inst.args.len(), self.fields);
            if is_own && matches!(inst.op, Op::Alloc(_)) && count > limit {
                context.error(
                    inst.site,
                    format!("this makes {count} fields, and the limit is {limit}"),
                );
            }
        }
        context.preserve_analyses();
    }
}

pub(crate) fn registry() -> Registry {
    Registry::builtin()
        .with_pattern(Pattern::new("additions cancelled", cancel_addition))
        .with_pass(LimitObjects { fields: 8 })
}

fn main() -> ExitCode {
    hrac::opt_main(registry())
}
