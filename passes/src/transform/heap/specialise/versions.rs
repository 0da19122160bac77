//! A plan of clones and of the calls that enter them, and its budget.

use cranelift_entity::{EntityRef, PrimaryMap};
use hrac_ir::{Builder, Class, Func, Function, Inst, Kinds, Module, Op, Point, Shape, Type};

use crate::Budgets;
use crate::manager::{Context, Cutoff, Cutoffs};
use crate::transform::trim::trim;

/// The functions as they will be: the originals, and then the clones.
pub(super) struct Versions {
    versions: PrimaryMap<Func, Version>,
    sizes: PrimaryMap<Func, usize>,
    /// The instructions that may yet be cloned for each call in an original, and for all.
    accounts: Vec<usize>,
    instructions_left: usize,
    budgets: Budgets,
    cutoffs: Cutoffs,
}

struct Version {
    original: Func,
    /// For a clone, the account of the call that first led to it.
    account: Option<usize>,
    redirections: Vec<Redirection>,
}

struct Redirection {
    point: Point,
    shape: Option<Shape>,
    callee: Func,
}

impl Versions {
    pub(super) fn new(module: &Module, context: &Context) -> Versions {
        let originals = module.functions.keys().map(|original| Version {
            original,
            account: None,
            redirections: Vec::new(),
        });
        Versions {
            versions: originals.collect(),
            sizes: module.functions.values().map(Function::size).collect(),
            accounts: Vec::new(),
            instructions_left: context.budgets().max_cloned_instructions(module.size()),
            budgets: context.budgets(),
            cutoffs: context.cutoffs(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.versions.len()
    }

    pub(super) fn original(&self, version: Func) -> Func {
        self.versions[version].original
    }

    /// A new version of `original` for a call in `caller`, if there is the budget for it.
    pub(super) fn add(&mut self, original: Func, caller: Func) -> Option<Func> {
        let account = self.versions[caller].account.unwrap_or_else(|| {
            self.accounts
                .push(self.budgets.max_cloned_instructions_of_call());
            self.accounts.len() - 1
        });
        let size = self.sizes[original];
        let is_affordable = size <= self.accounts[account].min(self.instructions_left);
        self.cutoffs.allow(is_affordable, Cutoff::Clone).then(|| {
            self.accounts[account] -= size;
            self.instructions_left -= size;
            self.versions.push(Version {
                original,
                account: Some(account),
                redirections: Vec::new(),
            })
        })
    }

    /// Makes the call after `point` enter `callee`. A call of a closure does so only if that has the `shape`.
    pub(super) fn redirect(
        &mut self,
        caller: Func,
        point: Point,
        shape: Option<Shape>,
        callee: Func,
    ) {
        if callee.index() >= self.sizes.len() {
            let redirection = Redirection {
                point,
                shape,
                callee,
            };
            self.versions[caller].redirections.push(redirection);
        }
    }

    /// Carries the plan out, and says whether that has changed anything.
    pub(super) fn apply(self, module: &mut Module, context: &mut Context) -> bool {
        let originals = self.sizes.len();
        if self.len() == originals {
            return false;
        }
        context.count("functions cloned", self.len() - originals);
        for version in self.versions.values().skip(originals) {
            module
                .functions
                .push(module.functions[version.original].clone());
        }
        for (func, mut version) in self.versions {
            // A guard splits its block, so later calls go first.
            version.redirections.sort_by_key(|it| it.point.index);
            for redirection in version.redirections.into_iter().rev() {
                redirection.apply(&mut module.functions[func]);
            }
        }
        trim(module, context);
        true
    }
}

impl Redirection {
    fn apply(self, function: &mut Function) {
        let Point { block, index } = self.point;
        let data = &mut function.blocks[block];
        let Some(shape) = self.shape else {
            return data.insts[index].op = Op::Call(self.callee);
        };
        let is_tail = data.ends_in_tail_call() && index + 1 == data.insts.len();
        let (later, terminator) = (
            data.insts.split_off(index + 1),
            std::mem::take(&mut data.terminator),
        );
        let call = data.insts.pop().expect("the call is at the index");
        let result = call.result.expect("a call has a result");
        let [known, other, after] = [(); 3].map(|()| function.add_block());
        let after_call = &mut function.blocks[after];
        (after_call.params, after_call.insts, after_call.terminator) =
            (vec![result], later, terminator);

        let mut builder = Builder::at(function, block);
        builder.site = call.site;
        let test = Op::Is(Class::Shape(shape));
        let is_known = builder.emit_typed(test, &call.args[..1], Type::Tagged(Kinds::BOOLEAN));
        builder.branch(is_known, [known, other]);
        for (block, op) in [(known, Op::Call(self.callee)), (other, call.op.clone())] {
            let own = builder
                .function
                .values
                .push(builder.function.values[result].clone());
            builder.block = block;
            builder.push(Inst::new(op, &call.args, Some(own), call.site));
            if is_tail {
                builder.ret(own);
            } else {
                builder.jump(after, &[own]);
            }
        }
    }
}
