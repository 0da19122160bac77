//! Quoted syntax to the constants of a module.

use hrac_ir::{Constant, Literal, LiteralData, Module};
use rustc_hash::FxHashMap;

use crate::syntax::{Datum, Syntax, SyntaxArena};

/// The literals made so far. Equal atoms are one object, so equal string literals are `eq?`.
#[derive(Default)]
pub(crate) struct Literals {
    atoms: FxHashMap<LiteralData, Literal>,
    /// Each pair and vector becomes one object, which keeps sharing and cycles as they were read.
    compounds: FxHashMap<Syntax, Literal>,
}

impl Literals {
    /// The atoms that `module` already has.
    pub(crate) fn of(module: &Module) -> Literals {
        let mut literals = Literals::default();
        for (literal, data) in &module.literals {
            if data.fields().is_empty() {
                literals.atoms.insert(data.clone(), literal);
            }
        }
        literals
    }

    pub(crate) fn atom(&mut self, module: &mut Module, data: LiteralData) -> Constant {
        let entry = self.atoms.entry(data);
        Constant::Literal(*entry.or_insert_with_key(|data| module.literals.push(data.clone())))
    }

    /// The value of `syntax`; none if it holds a complex number.
    pub(crate) fn quote(
        &mut self,
        module: &mut Module,
        arena: &SyntaxArena,
        syntax: Syntax,
    ) -> Option<Constant> {
        let mut quoter = Quoter {
            literals: self,
            module,
            arena,
            compounds: Vec::new(),
        };
        let constant = quoter.quote(syntax);
        if constant.is_none() {
            for (compound, _) in quoter.compounds {
                self.compounds.remove(&compound);
            }
        }
        constant
    }
}

/// Uses a worklist and not recursion, since a literal may be millions of pairs long.
struct Quoter<'a> {
    literals: &'a mut Literals,
    module: &'a mut Module,
    arena: &'a SyntaxArena,
    /// The pairs and vectors that are new, in the order in which they get their fields.
    compounds: Vec<(Syntax, Literal)>,
}

impl Quoter<'_> {
    fn quote(&mut self, syntax: Syntax) -> Option<Constant> {
        let constant = self.reserve(syntax)?;
        let mut filled = 0;
        while let Some(&(compound, literal)) = self.compounds.get(filled) {
            self.module.literals[literal] = match self.arena.datum(compound) {
                &Datum::Pair(car, cdr) => {
                    LiteralData::Pair([self.reserve(car)?, self.reserve(cdr)?])
                }
                Datum::Vector(items) => {
                    let elements = items.iter().map(|&item| self.reserve(item));
                    LiteralData::Vector(elements.collect::<Option<_>>()?)
                }
                _ => unreachable!("only pairs and vectors have fields"),
            };
            filled += 1;
        }
        Some(constant)
    }

    /// The constant for `syntax`, whose fields may be yet to come.
    fn reserve(&mut self, syntax: Syntax) -> Option<Constant> {
        let atom = match self.arena.datum(syntax) {
            Datum::Complex => return None,
            Datum::Immediate(constant) => return Some(*constant),
            Datum::Identifier(name) => LiteralData::Symbol(self.arena.name(*name).to_string()),
            Datum::Object(object) => LiteralData::clone(object),
            Datum::Pair(..) | Datum::Vector(_) => {
                let literal = self.literals.compounds.entry(syntax).or_insert_with(|| {
                    let literal = self.module.literals.push(LiteralData::Vector(Vec::new()));
                    self.compounds.push((syntax, literal));
                    literal
                });
                return Some(Constant::Literal(*literal));
            }
        };
        Some(self.literals.atom(self.module, atom))
    }
}
