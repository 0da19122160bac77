//! S-expressions: programs, grammar rules and types are all written as these.

use std::fmt;
use std::iter::Peekable;
use std::rc::Rc;

/// An S-expression. A dot is an atom like any other, and `#(1 2)` is the list `(# 1 2)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Datum {
    Atom(Rc<str>),
    List(Rc<[Datum]>),
}

impl Datum {
    /// Reads every form of a well-formed text whose strings hold no space or parenthesis.
    pub(crate) fn read_all(text: &str) -> Vec<Datum> {
        let code = text.lines().filter_map(|line| line.split(';').next());
        let spaced = (code.collect::<Vec<_>>().join(" "))
            .replace('(', " ( ")
            .replace("# (", " ( # ")
            .replace(')', " ) ")
            .replace('\'', " ' ");
        let mut tokens = spaced.split_whitespace().peekable();
        let forms = std::iter::from_fn(|| read(&mut tokens)).collect();
        assert_eq!(tokens.next(), None, "a parenthesis closes nothing");
        forms
    }

    pub(crate) fn atom(text: &str) -> Datum {
        Datum::Atom(text.into())
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Datum>) -> Datum {
        Datum::List(items.into_iter().collect())
    }

    /// The text of an atom. That of a list is empty.
    pub(crate) fn text(&self) -> &str {
        match self {
            Datum::Atom(text) => text,
            Datum::List(_) => "",
        }
    }

    /// The items of a list. An atom has none.
    pub(crate) fn items(&self) -> &[Datum] {
        match self {
            Datum::Atom(_) => &[],
            Datum::List(items) => items,
        }
    }

    /// The text of an atom, or of the atom that starts a list.
    pub(crate) fn head(&self) -> &str {
        self.items().first().unwrap_or(self).text()
    }

    /// The number of atoms and lists.
    pub(crate) fn size(&self) -> usize {
        1 + self.items().iter().map(Datum::size).sum::<usize>()
    }

    /// A copy in which each outermost part that `replacement` answers for is replaced.
    pub(crate) fn replace(&self, replacement: &mut impl FnMut(&Datum) -> Option<Datum>) -> Datum {
        replacement(self).unwrap_or_else(|| match self {
            Datum::Atom(_) => self.clone(),
            Datum::List(items) => Datum::list(items.iter().map(|item| item.replace(replacement))),
        })
    }

    /// The outermost parts that pass `test`, from left to right.
    pub(crate) fn find(&self, test: &impl Fn(&Datum) -> bool) -> Vec<&Datum> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            if test(part) {
                found.push(part);
            } else {
                pending.extend(part.items().iter().rev());
            }
        }
        found
    }

    /// The text, broken into indented lines. It starts at `column`.
    pub(crate) fn pretty(&self, column: usize) -> String {
        let flat = self.to_string();
        if column + flat.len() <= 100 || self.items().len() < 2 || self.head() == "#" {
            return flat;
        }
        if let ("quote", [_, quoted]) = (self.head(), self.items()) {
            return format!("'{}", quoted.pretty(column + 1));
        }
        let (opening, items, first_column, other_column) = match self.head() {
            "" => ("(".to_owned(), self.items(), column + 1, column + 1),
            head => {
                let first_column = column + head.len() + 2;
                (
                    format!("({head} "),
                    &self.items()[1..],
                    first_column,
                    column + 2,
                )
            }
        };
        let mut text = opening + &items[0].pretty(first_column);
        for item in &items[1..] {
            text += &format!("\n{:other_column$}{}", "", item.pretty(other_column));
        }
        text + ")"
    }
}

fn read<'a>(tokens: &mut Peekable<impl Iterator<Item = &'a str>>) -> Option<Datum> {
    Some(match tokens.next_if(|&token| token != ")")? {
        "'" => Datum::list([Datum::atom("quote"), read(tokens)?]),
        "(" => {
            let list = Datum::list(std::iter::from_fn(|| read(tokens)));
            assert_eq!(tokens.next(), Some(")"), "{list} is not closed");
            list
        }
        text => Datum::atom(text),
    })
}

impl fmt::Display for Datum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (opening, items) = match (self, self.head(), self.items()) {
            (Datum::Atom(text), ..) => return formatter.write_str(text),
            (_, "quote", [_, quoted]) => return write!(formatter, "'{quoted}"),
            (_, "#", [_, elements @ ..]) => ("#(", elements),
            (.., items) => ("(", items),
        };
        formatter.write_str(opening)?;
        for (index, item) in items.iter().enumerate() {
            write!(formatter, "{}{item}", if index == 0 { "" } else { " " })?;
        }
        formatter.write_str(")")
    }
}
