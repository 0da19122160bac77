//! Text of a program's that is shown to its user.

/// `text` with U+FFFD for each control character, so that a name cannot steer a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
