//! The function of the runtime that `eval` calls.

use std::cell::RefCell;

use hrac_rt::layout::Value;

use super::Session;

thread_local! {
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
}

/// What the evaluator reads if the snapshot or the request is not what this expander takes.
const REFUSAL: &str = "#f";

#[unsafe(no_mangle)]
extern "C" fn hrac_expand(snapshot: Value, request: Value) -> Value {
    hrac_rt::expand(snapshot, request, |snapshot, request| {
        let reply = SESSION.with_borrow_mut(|session| {
            if session.is_none() {
                *session = Session::new(snapshot);
            }
            session.as_mut()?.reply(request)
        });
        reply.unwrap_or_else(|| REFUSAL.to_owned())
    })
}
