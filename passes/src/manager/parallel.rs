//! Runs a change of one function on many functions at once.

use std::sync::{LazyLock, Mutex};

use hrac_ir::{Func, Function, Module};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Context;

/// None if the system refuses a thread. Rayon's global pool would not do: a client's threads there
/// may all be waiting for builds.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| ThreadPoolBuilder::new().build().ok());

impl Context {
    /// Lets `change` rewrite each of `funcs`, as [`Module::edit`] does. It sees none of their bodies in
    /// the module and has no analyses, so the result does not depend on the number of threads.
    pub(crate) fn edit_each(
        &mut self,
        module: &mut Module,
        funcs: impl IntoIterator<Item = Func>,
        change: impl Fn(Func, &mut Function, &Module, &mut Context) + Sync,
    ) {
        let mut functions = Vec::from_iter(funcs.into_iter().map(|it| (it, module.take(it))));
        // A limit counts the changes in their order.
        let is_parallel = functions.len() > 1 && !self.change_limit.is_set();
        if is_parallel && let Some(pool) = &*POOL {
            let (budgets, patterns) = (self.budgets(), self.patterns());
            let edit = |(func, function): &mut (Func, Function)| {
                let mut context = Context::new(budgets, patterns.to_vec());
                change(*func, function, module, &mut context);
                (context.take_work(), context.error)
            };
            let outcomes = map_in_parallel(pool, &mut functions, edit);
            for (work, error) in outcomes {
                self.add_work(work);
                self.error = self.error.take().or(error);
            }
        } else {
            for (func, function) in &mut functions {
                change(*func, function, module, self);
            }
        }
        for (func, function) in functions {
            module.functions[func] = function;
        }
    }
}

/// The calling thread starts at once, since many jobs take less time than to wake another.
fn map_in_parallel<T: Send, R: Send>(
    pool: &ThreadPool,
    items: &mut [T],
    job: impl Fn(&mut T) -> R + Sync,
) -> Vec<R> {
    let mut results = Vec::from_iter(items.iter().map(|_| None));
    let helpers = pool.current_num_threads().min(items.len()) - 1;
    let queue = Mutex::new(items.iter_mut().zip(&mut results));
    let next = || queue.lock().expect("no job runs under the lock").next();
    let work = || {
        while let Some((item, result)) = next() {
            *result = Some(job(item));
        }
    };
    pool.in_place_scope(|scope| {
        (0..helpers).for_each(|_| scope.spawn(|_| work()));
        work();
    });
    results.into_iter().flatten().collect()
}
