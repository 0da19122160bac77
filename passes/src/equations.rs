//! The solver of equations between sets of [`Paths`], in which liveness and sharing are written.
//!
//! Each unknown is the union of some [`Production`]s, so the equations are a grammar whose words
//! are paths. The solution is exact, or else larger if a recursion nests or a budget is spent.
//!
//! ```
//! use hrac_ir::Label;
//! use hrac_passes::Budgets;
//! use hrac_passes::analysis::Paths;
//! use hrac_passes::equations::{Equations, Form, PathSolver, Production};
//!
//! /// What a loop over a list uses: `list = car | cdr.list`.
//! struct Traversal;
//!
//! impl Equations for Traversal {
//!     type Unknown = ();
//!     const FORM: Form = Form::Forward;
//!
//!     fn productions(&self, list: ()) -> Vec<Production<()>> {
//!         let step = |label| Production::known(Paths::forward(label));
//!         vec![step(Label::CAR), step(Label::CDR).then(Production::unknown(list))]
//!     }
//! }
//!
//! let used = PathSolver::new(Budgets::default()).solve(&Traversal, ());
//! assert!(used.contains(&[Label::CDR, Label::CDR, Label::CAR]));
//! assert!(!used.contains(&[Label::CAR, Label::CDR]));
//! ```
//!
//! [`Paths`]: crate::analysis::Paths

pub use crate::automata::{Equations, Form, PathSolver, Production};
