//! The syntax of numbers, for the compiler and for `string->number` alike.
