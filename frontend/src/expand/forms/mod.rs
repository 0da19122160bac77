//! The built-in forms, a family to each file.

mod binding;
mod body;
mod conditional;
mod expression;
mod files;
mod quasiquote;
mod record;

pub(super) use self::body::{Item, Target};
