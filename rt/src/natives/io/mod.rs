//! The natives of files and of the operating system.

mod files;
mod input;
mod os_strings;
mod output;
mod system;
