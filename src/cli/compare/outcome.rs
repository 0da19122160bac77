//! What a run shows to the outside, which must be the same in every mode.

use regex_lite::Regex;

/// The exit status and the output of one run.
pub(super) struct Outcome {
    pub(super) status: u8,
    pub(super) output: Vec<u8>,
    pub(super) errors: Vec<u8>,
}

/// The first thing in which two outcomes differ.
#[derive(Debug, PartialEq)]
pub(super) struct Difference {
    pub(super) place: String,
    /// What each of the two has there.
    pub(super) sides: [String; 2],
}

impl Outcome {
    pub(super) fn difference(
        &self,
        other: &Outcome,
        ignored: Option<&Regex>,
    ) -> Option<Difference> {
        // An error is the likeliest cause of any other difference, so it comes first.
        let errors = line_difference("standard error", [&self.errors, &other.errors], ignored);
        let output = || line_difference("standard output", [&self.output, &other.output], ignored);
        let status = (self.status != other.status).then(|| Difference {
            place: "the exit status".to_owned(),
            sides: [self.status, other.status].map(|status| status.to_string()),
        });
        errors.or(status).or_else(output)
    }
}

fn line_difference(stream: &str, texts: [&[u8]; 2], ignored: Option<&Regex>) -> Option<Difference> {
    let mut lines = texts.map(|text| {
        let numbered = text.split(|&byte| byte == b'\n').zip(1..);
        numbered.filter(|(line, _)| {
            !ignored.is_some_and(|pattern| pattern.is_match(&String::from_utf8_lossy(line)))
        })
    });
    loop {
        let next = lines.each_mut().map(Iterator::next);
        let (_, number): (_, u64) = next[0].or(next[1])?;
        let sides = next.map(|next| next.map(|(line, _)| line));
        if sides[0] != sides[1] {
            return Some(Difference {
                place: format!("line {number} of {stream}"),
                sides: sides.map(|line| line.map_or("(nothing)".to_owned(), quote)),
            });
        }
    }
}

fn quote(line: &[u8]) -> String {
    const LONGEST: usize = 200;
    let start = String::from_utf8_lossy(&line[..line.len().min(LONGEST)]);
    format!("{start:?}{}", if line.len() > LONGEST { "..." } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outcome(status: u8, output: &str, errors: &str) -> Outcome {
        Outcome {
            status,
            output: output.into(),
            errors: errors.into(),
        }
    }

    fn difference(other: Outcome, ignored: &str) -> Option<String> {
        let ignored = Regex::new(ignored).unwrap();
        let found = outcome(0, "a\ntime 1\nb\n", "").difference(&other, Some(&ignored))?;
        Some(format!("{}: {}", found.place, found.sides.join(", ")))
    }

    #[test]
    fn every_kind_of_difference_is_found() {
        let found = |other| difference(other, "^time").unwrap();
        assert_eq!(
            found(outcome(0, "a\nc\n", "")),
            r#"line 3 of standard output: "b", "c""#
        );
        assert_eq!(
            found(outcome(0, "a\nb", "")),
            r#"line 4 of standard output: "", (nothing)"#
        );
        assert_eq!(found(outcome(3, "a\nb\n", "")), "the exit status: 0, 3");
        assert_eq!(
            found(outcome(70, "a\n", "oh")),
            r#"line 1 of standard error: "", "oh""#
        );
    }

    #[test]
    fn only_matching_lines_are_ignored() {
        assert_eq!(difference(outcome(0, "a\ntime 2\nb\n", ""), "^time"), None);
        assert!(difference(outcome(0, "a\ntime 2\nb\n", ""), "^date").is_some());
    }
}
