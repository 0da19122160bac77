//! The syntax tree of tiny ML, and its parser.

use std::iter::Peekable;
use std::vec::IntoIter;

use hrac::ir::{Name, Position};

/// An error is a message that starts with a position.
pub(crate) type Result<T> = std::result::Result<T, String>;

/// Functions, each of which sees itself and those before it, and the number to print.
pub(crate) struct Program {
    /// Each is a [`Form::Lambda`].
    pub(crate) functions: Vec<(Name, Expr)>,
    pub(crate) result: Expr,
}

pub(crate) struct Expr {
    pub(crate) position: Position,
    pub(crate) form: Form,
    pub(crate) parts: Vec<Expr>,
}

/// What an expression is. The capital letters are its parts.
pub(crate) enum Form {
    Integer(i64),
    Variable(Name),
    /// `[]`
    Empty,
    /// `A + B`, and so on.
    Binary(&'static str),
    /// `(A, B)`
    Tuple,
    /// `F(A, ...)`
    Call,
    /// `fn (x, ...) => A`
    Lambda(Vec<Name>),
    /// `if A then B else C`
    If,
    /// `let x = A in B`
    Let(Name),
    /// `let (x, y) = A in B`
    LetTuple([Name; 2]),
    /// `case A of [] => B | x :: rest => C`
    Case([Name; 2]),
}

impl Expr {
    pub(crate) fn mentions(&self, name: &Name) -> bool {
        matches!(&self.form, Form::Variable(used) if used == name)
            || self.parts.iter().any(|part| part.mentions(name))
    }
}

const KEYWORDS: [&str; 10] = [
    "case", "else", "fn", "fun", "if", "in", "let", "of", "print", "then",
];

/// The binary operators, each with its precedence. Only `::` groups to the right.
const OPERATORS: [(&str, u8); 7] = [
    ("<", 1),
    ("=", 1),
    ("::", 2),
    ("+", 3),
    ("-", 3),
    ("*", 4),
    ("/", 4),
];

pub(crate) fn parse(file: &str, text: &str) -> Result<Program> {
    let mut parser = Parser {
        tokens: tokens(file.into(), text).into_iter().peekable(),
    };
    let mut functions = Vec::new();
    while parser.accept("fun") {
        functions.push((parser.name()?, parser.lambda("=")?));
    }
    let result = parser.after("print")?;
    match parser.peek() {
        "" => Ok(Program { functions, result }),
        _ => parser.fail("the end of the program"),
    }
}

/// Words, numbers and symbols, and then an empty token. A `#` starts a comment.
fn tokens(file: Name, text: &str) -> Vec<(Position, &str)> {
    let token = regex_lite::Regex::new(r"#.*|\w+|::|=>|\S").expect("the pattern is valid");
    let at = |line, column: usize| Position {
        file: file.clone(),
        line,
        column: column as u32 + 1,
    };
    let mut tokens = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        for found in token
            .find_iter(line)
            .filter(|it| !it.as_str().starts_with('#'))
        {
            tokens.push((
                at(number, line[..found.start()].chars().count()),
                found.as_str(),
            ));
        }
    }
    tokens.push((at(text.lines().count() as u32 + 1, 0), ""));
    tokens
}

struct Parser<'a> {
    tokens: Peekable<IntoIter<(Position, &'a str)>>,
}

impl<'a> Parser<'a> {
    fn expression(&mut self) -> Result<Expr> {
        let position = self.position();
        let (form, parts) = if self.accept("fn") {
            return self.lambda("=>");
        } else if self.accept("if") {
            (
                Form::If,
                vec![self.expression()?, self.after("then")?, self.after("else")?],
            )
        } else if self.accept("let") {
            let form = if self.accept("(") {
                Form::LetTuple(self.two_names(",", ")")?)
            } else {
                Form::Let(self.name()?)
            };
            (form, vec![self.after("=")?, self.after("in")?])
        } else if self.accept("case") {
            let (list, if_empty) = (self.expression()?, self.after("of [ ] =>")?);
            self.expect("|")?;
            let names = self.two_names("::", "=>")?;
            (Form::Case(names), vec![list, if_empty, self.expression()?])
        } else {
            return self.binary(1);
        };
        Ok(Expr {
            position,
            form,
            parts,
        })
    }

    /// The parameters of a function, then `arrow`, then its body.
    fn lambda(&mut self, arrow: &str) -> Result<Expr> {
        let position = self.position();
        self.expect("(")?;
        let form = Form::Lambda(self.list(Parser::name)?);
        let parts = vec![self.after(arrow)?];
        Ok(Expr {
            position,
            form,
            parts,
        })
    }

    /// An expression whose operators have at least this precedence.
    fn binary(&mut self, least: u8) -> Result<Expr> {
        let mut left = self.call()?;
        loop {
            let position = self.position();
            let mut operators = OPERATORS.into_iter().filter(|&(_, level)| level >= least);
            let Some((symbol, level)) = operators.find(|(symbol, _)| self.accept(symbol)) else {
                return Ok(left);
            };
            let right = self.binary(level + u8::from(symbol != "::"))?;
            let (form, parts) = (Form::Binary(symbol), vec![left, right]);
            left = Expr {
                position,
                form,
                parts,
            };
        }
    }

    fn call(&mut self) -> Result<Expr> {
        let mut expr = self.atom()?;
        while self.accept("(") {
            let (position, form) = (expr.position.clone(), Form::Call);
            let mut parts = vec![expr];
            parts.extend(self.list(Parser::expression)?);
            expr = Expr {
                position,
                form,
                parts,
            };
        }
        Ok(expr)
    }

    fn atom(&mut self) -> Result<Expr> {
        let position = self.position();
        let (form, parts) = if self.accept("(") {
            let first = self.expression()?;
            if self.accept(")") {
                return Ok(first);
            }
            let second = self.after(",")?;
            self.expect(")")?;
            (Form::Tuple, vec![first, second])
        } else if self.accept("[") {
            self.expect("]")?;
            (Form::Empty, Vec::new())
        } else if let Ok(number) = self.peek().parse::<u32>() {
            self.tokens.next();
            (Form::Integer(number.into()), Vec::new())
        } else {
            let name = self.name().or_else(|_| self.fail("an expression"))?;
            (Form::Variable(name), Vec::new())
        };
        Ok(Expr {
            position,
            form,
            parts,
        })
    }

    /// Items with commas between them, up to a closing parenthesis.
    fn list<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.accept(")") {
            if !items.is_empty() {
                self.expect(",")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn two_names(&mut self, between: &str, after: &str) -> Result<[Name; 2]> {
        let first = self.name()?;
        self.expect(between)?;
        let second = self.name()?;
        self.expect(after)?;
        Ok([first, second])
    }

    fn name(&mut self) -> Result<Name> {
        let token = self.peek();
        if !token.starts_with(char::is_alphabetic) || KEYWORDS.contains(&token) {
            return self.fail("a name");
        }
        self.tokens.next();
        Ok(token.into())
    }

    /// Some tokens, with spaces between them, and then an expression.
    fn after(&mut self, tokens: &str) -> Result<Expr> {
        tokens.split(' ').try_for_each(|token| self.expect(token))?;
        self.expression()
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.accept(token) {
            Ok(())
        } else {
            self.fail(&format!("`{token}`"))
        }
    }

    fn accept(&mut self, token: &str) -> bool {
        self.tokens.next_if(|&(_, next)| next == token).is_some()
    }

    fn fail<T>(&mut self, expected: &str) -> Result<T> {
        Err(format!("{}: expected {expected}", self.position()))
    }

    fn peek(&mut self) -> &'a str {
        self.tokens.peek().expect("the last token stays").1
    }

    fn position(&mut self) -> Position {
        self.tokens.peek().expect("the last token stays").0.clone()
    }
}
