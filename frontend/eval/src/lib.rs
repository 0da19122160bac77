//! The runtime for programs that call `eval`: `hrac-rt`, and the function that expands their forms.

use std::cell::RefCell;

use hrac_abi::layout::Value;
use hrac_frontend::Session;

thread_local! {
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

/// What the evaluator reads if the snapshot or the request is not what this expander takes.
const REFUSAL: &str = "#f";

#[unsafe(no_mangle)]
extern "C" fn hrac_expand(snapshot: Value, request: Value) -> Value {
    hrac_rt::expand(snapshot, request, |snapshot, request| {
        let reply = SESSION.with_borrow_mut(|session| {
            let session = match session {
                Some(session) => session,
                None => session.insert(Session::new(snapshot)?),
            };
            session.limit_depth(hrac_rt::is_stack_low);
            let reply = session.reply(request);
            // Only now, since the last request in an environment may outlive it.
            for name in hrac_rt::take_collected() {
                session.drop_environment(name.parse().ok()?);
            }
            reply
        });
        reply.unwrap_or_else(|| REFUSAL.to_owned())
    })
}
