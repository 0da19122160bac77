//! The command line, the environment and the clocks.

use std::env;
use std::sync::LazyLock;
use std::time::{Instant, SystemTime};

use hrac_abi::layout::Value;

use super::os_strings::from_os_str;
use crate::atoms;
use crate::natives::as_index;

static ARGUMENTS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let arguments = env::args_os().map(|argument| from_os_str(&argument));
    arguments.collect()
});

static ENVIRONMENT: LazyLock<Vec<(String, String)>> = LazyLock::new(|| {
    let variables = env::vars_os().map(|(name, value)| (from_os_str(&name), from_os_str(&value)));
    variables.collect()
});

/// The string that `field` picks from the entry at `index`, or false past the end.
fn entry<T>(entries: &[T], index: Value, field: fn(&T) -> &String) -> Value {
    let entry = as_index(index).and_then(|index| entries.get(index));
    entry.map_or(Value::FALSE, |entry| atoms::string(field(entry)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_command_line_argument(index: Value) -> Value {
    entry(&ARGUMENTS, index, |argument| argument)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_environment_name(index: Value) -> Value {
    entry(&ENVIRONMENT, index, |(name, _)| name)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_environment_value(index: Value) -> Value {
    entry(&ENVIRONMENT, index, |(_, value)| value)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_current_second() -> f64 {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed();
    elapsed.unwrap_or_default().as_secs_f64()
}

#[unsafe(no_mangle)]
extern "C" fn hrac_current_microsecond() -> Value {
    static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
    Value::fixnum(EPOCH.elapsed().as_micros() as i64)
}
