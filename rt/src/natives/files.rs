//! Opening files and owning their handles, and the operations on files by name.

use std::io;
use std::path::PathBuf;

use super::os_strings::to_os_string;
use super::{as_index, characters, index};
use crate::atoms;
use crate::files::{self, Handle, reason};
use crate::layout::Value;

pub(super) const CLOSED: &str = "the port is closed";

/// The handle in an operand: a fixnum, or an owner that `hrac_own_handle` made.
#[inline]
pub(super) fn handle_of(operand: Value) -> Handle {
    let owned = || {
        Some(Handle::from_ne_bytes(
            *operand.as_bytevector()?.first_chunk()?,
        ))
    };
    as_index(operand).or_else(owned).unwrap_or(Handle::MAX)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_own_handle(handle: Value) -> Value {
    let handle = handle_of(handle);
    let owner = atoms::bytevector_of(&handle.to_ne_bytes());
    files::with(|files| files.set_owner(handle, owner));
    owner
}

#[unsafe(no_mangle)]
extern "C" fn hrac_open_input(name: Value) -> Value {
    handle_or_reason(files::open_input(&path(name)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_open_output(name: Value) -> Value {
    handle_or_reason(files::open_output(&path(name)))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_file_exists(name: Value) -> Value {
    Value::boolean(path(name).exists())
}

#[unsafe(no_mangle)]
extern "C" fn hrac_delete_file(name: Value) -> Value {
    match std::fs::remove_file(path(name)) {
        Ok(()) => Value::UNSPECIFIED,
        Err(error) => atoms::string(&format!("cannot delete the file: {}:", reason(&error))),
    }
}

fn path(name: Value) -> PathBuf {
    to_os_string(characters(&name)).into()
}

fn handle_or_reason(opened: io::Result<Handle>) -> Value {
    match opened {
        Ok(handle) => index(handle),
        Err(error) => atoms::string(&format!("cannot open the file: {}:", reason(&error))),
    }
}
