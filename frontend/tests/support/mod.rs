//! What the front end's tests share.

use hrac_ir::{Diagnostic, Module};

/// Compiles `text` on the stack that deep programs need, and verifies the result.
pub(crate) fn compile(text: &str) -> Result<Module, Diagnostic> {
    let compile = || {
        let module = hrac_frontend::compile_source("test.scm", text)?;
        assert_eq!(hrac_ir::verify(&module), Ok(()), "in {text}");
        Ok(module)
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(1 << 30);
        let outcome = thread.spawn_scoped(scope, compile).unwrap().join();
        outcome.unwrap_or_else(|_| panic!("the front end panicked on {text}"))
    })
}
