//! Every symbol, table and protocol between generated code and the runtime.
//!
//! The object file defines `main`, which passes its arguments and a [`Program`] to
//! [`symbols::MAIN`]. Scheme functions use Cranelift's `tail` convention and keep frame pointers.
//!
//! # Allocation
//!
//! The pinned register (`r15`, `x21`) points into a run of free memory that ends at
//! [`Context::limit`]. Objects of all sizes come from it, so a group of them needs one check: if
//! `pinned + bytes > limit`, call [`symbols::REFILL`], after which there is room. Memory is not
//! zeroed. Objects must be initialised before the next collection, and that takes no barrier.
//! Room that a group does not use need not be initialised.
//!
//! The check of a group with an [`AllocationSite`] takes `bytes` from [`Context::group_sizes`]. So
//! the collector can make it fail, and choose where the group goes.
//!
//! # The write barrier
//!
//! Each granule, in the heap or in [`Program::statics`], has a mark: the byte whose address is the
//! granule's, shifted right by [`MARK_SHIFT`]. A store to `slot` of what may be an object goes with
//! `if *(slot >> MARK_SHIFT) == OLD { REMEMBER(slot) }`. Fixnums, immediates and nulls need no
//! barrier, and nor do globals.
//!
//! # Calls that may collect
//!
//! The caller spills its roots, the operands among them, to the slots that the [`Safepoint`] of the
//! call lists. Nothing moves and no root is rewritten, so nothing needs reloading. A call of a Scheme
//! function preserves no register but the pinned one, since a continuation may return from it.
//!
//! A C function that *collects* is called through a stub with a frame of its own. The stub stores
//! its frame pointer in [`Context::frame`] and the pinned register in [`Context::bump`], calls, and
//! loads the pinned register from there again. `hrac_print_backtrace` needs the stub too. Other
//! functions can be called directly.
//!
//! # Natives and failure
//!
//! A primitive of the `Runtime` dialect is the C function `hrac_NAME`, which takes and gives a
//! [`Value`] for each tagged word and an `f64` for each float. One that may fail has a tagged
//! result; it gives [`Value::FAILED`], and the caller goes on to fail with [`Failure::Native`].
//!
//! `make-vector` and the primitives of the `Generic` dialect have such functions too. The generic
//! ones check their own operands, except `hrac_to_float`, whose caller must.
//!
//! To fail, code calls [`symbols::FAIL`], and then the module's `on_failure` with the message that
//! it gives and the site as a fixnum.
//!
//! # Closures
//!
//! [`Shape::entry`] takes the closure, a word with the number of arguments in its low half and the
//! site of the call in its high half, and [`REGISTER_ARGUMENTS`] arguments, of which the missing
//! ones are arbitrary. Any later argument `i` is at index `i` of [`Context::arguments`]; the entry
//! must fetch it before the next call or collection.

use crate::layout::{GRANULE, Value};

/// The names of what the runtime defines, with their signatures. All integers take a whole word.
pub mod symbols {
    /// The one [`Context`](super::Context).
    pub const CONTEXT: &str = "hrac_context";
    /// C `(argc: i32, argv, program: &Program) -> !`. Runs the program.
    pub const MAIN: &str = "hrac_main";

    /// `preserve_all (bytes, site: AllocationSite)`. Makes room at the pinned register for any number
    /// of granules' bytes. It may collect, and needs no stub.
    pub const REFILL: &str = "hrac_refill";
    /// `preserve_all (slot)`. The slow half of the write barrier. It never collects.
    pub const REMEMBER: &str = "hrac_remember";

    /// `tail (closure, site) -> Value`. Calls what must be a closure with a token. If it is tail
    /// called by the callee of another catch, it shares that one's frame and token.
    pub const CATCH: &str = "hrac_catch";
    /// Tail `(token: Value, result: Value)`. Makes a catch return. It is entered by a tail call, so
    /// that an escape from the catch's own callee is a return that the processor can predict.
    pub const ESCAPE: &str = "hrac_escape";
    /// C `(segment: Value, result: Value) -> !`. Returns to the frames that `hrac_capture` gave.
    pub const RESUME: &str = "hrac_resume";

    /// C `(list: Value) -> count`. Copies the elements to `Context::arguments`, from index zero,
    /// and may move that buffer. Gives -1 unless the list is proper. In a profile build it counts as
    /// a use of each pair.
    pub const SPREAD: &str = "hrac_spread";
    /// C `(closure: Value, required, count) -> Value`. Collects. The list of
    /// `Context::arguments[required..count]`, where the caller has put the register arguments too.
    /// It keeps the closure and all the arguments alive itself.
    pub const REST_LIST: &str = "hrac_rest_list";
    /// C `(failure: Failure, site, culprit: Value, detail) -> Value`. Collects, but needs no roots.
    /// Gives the message; or reports it and ends the program, if that has no handler or the culprit
    /// is a null.
    pub const FAIL: &str = "hrac_fail";

    /// C `(program: &Program)`. A profile build calls it before [`MAIN`].
    pub const START_PROFILER: &str = "hrac_start_profiler";
    /// C `(result: Value, site)`. A profile build calls it with the result of each op that may
    /// allocate, once that is initialised. It ignores all but new objects and, of a rest list,
    /// takes in the whole spine.
    pub const PROFILE_ALLOCATION: &str = "hrac_profile_allocation";
    /// C `(Value)`. A profile build calls it with each operand that is inspected or read, and with
    /// each closure that is called. It ignores all but objects in the heap.
    pub const PROFILE_USE: &str = "hrac_profile_use";
}

/// How far an address is shifted right to give the address of its mark.
pub const MARK_SHIFT: u32 = 4;
/// The mark of a granule for which the write barrier takes its slow path.
pub const OLD: u8 = 1;
/// How many arguments a closure takes in registers.
pub const REGISTER_ARGUMENTS: usize = 4;
/// The exit status after a run-time error.
pub const FAILURE_STATUS: i32 = 70;

/// The variables that generated code shares with the runtime.
#[derive(Debug)]
#[repr(C)]
pub struct Context {
    /// The end of the current run of free memory.
    pub limit: usize,
    /// The pinned register, while the runtime has control.
    pub bump: usize,
    /// The frame pointer of the stub that called the runtime.
    pub frame: usize,
    /// Room for the arguments of a call.
    pub arguments: *mut Value,
    /// How many nulls have been stored or made. Only checked builds count them.
    pub nulls_executed: u64,
    /// For each [`AllocationSite`], its bytes, or else more than any run has.
    pub group_sizes: [usize; AllocationSite::COUNT],
}

/// Stands for the code that allocates one group. Groups of the same size may share a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct AllocationSite(usize);

impl AllocationSite {
    /// What a group has if it is larger than [`Self::MAX_BYTES`]. It has no size.
    pub const NONE: AllocationSite = AllocationSite(0);
    /// The size of the largest group that has a site.
    pub const MAX_BYTES: usize = 8 * GRANULE;
    /// How many sites there are, with those of no size.
    pub const COUNT: usize = Self::PER_SIZE * (Self::MAX_BYTES / GRANULE + 1);
    const PER_SIZE: usize = 256;

    /// The site of a group of `bytes`. Groups whose numbers are near each other share none.
    pub const fn new(bytes: usize, number: usize) -> AllocationSite {
        if bytes > Self::MAX_BYTES {
            return Self::NONE;
        }
        AllocationSite(bytes / GRANULE * Self::PER_SIZE + number % Self::PER_SIZE)
    }

    /// Every site that has a size.
    pub fn all() -> impl Iterator<Item = AllocationSite> {
        (Self::PER_SIZE..Self::COUNT).map(AllocationSite)
    }

    /// Its place in [`Context::group_sizes`].
    pub const fn index(self) -> usize {
        self.0
    }

    /// The size of its groups.
    pub const fn bytes(self) -> usize {
        self.0 / Self::PER_SIZE * GRANULE
    }
}

/// What went wrong, and so what the culprit and the detail of [`symbols::FAIL`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Failure {
    /// The culprit is not what the detail names: the address of a [`Text`] such as `a pair`.
    Expected,
    /// The culprit is not an index below the detail, a fixnum.
    Index,
    /// The detail is a string, which is followed by the culprit unless that is unspecified.
    Message,
    /// The culprit was called, and is no procedure.
    NotProcedure,
    /// The culprit, a closure, does not take as many arguments as the detail, a plain integer.
    Arity,
    /// A global is not set yet. The detail is the address of a [`Text`], its name.
    Unbound,
    /// A native gave [`Value::FAILED`]. The runtime knows why, and ignores culprit and detail.
    Native,
    /// The culprit is a null, and a checked build was about to use it.
    Poison,
}

/// Everything that the runtime knows of a program.
#[derive(Debug)]
#[repr(C)]
pub struct Program {
    /// The code to run: `tail () -> Value`.
    pub main: usize,
    /// The sum of [`Program::CHECKED`], [`Program::PROFILE`] and [`Program::HANDLES_FAILURE`].
    pub flags: u64,
    /// The greatest number of arguments in any call, `apply` aside.
    pub max_arguments: usize,
    /// All literals and closures without captures, in one writable piece aligned to a granule.
    pub statics: Table<u8>,
    /// The symbols among the literals.
    pub symbols: Table<Value>,
    /// The globals that may hold objects. They are writable.
    pub globals: Table<Value>,
    /// The state of the guiding automaton for each of those globals.
    pub global_states: Table<u32>,
    /// The functions, in the module's order. Stubs are left out.
    pub functions: Table<Function>,
    /// The safepoints of all functions.
    pub safepoints: Table<Safepoint>,
    /// The roots of all safepoints.
    pub roots: Table<Root>,
    /// What each of those roots is. It is empty unless this is a profile build.
    pub variables: Table<Variable>,
    /// The calls of all functions.
    pub calls: Table<Call>,
    /// The states of the guiding automaton. State zero means everything, whatever it lists.
    pub states: Table<State>,
    /// The live links of all states; those of one state are sorted by label.
    pub transitions: Table<Transition>,
    /// The live slots of the states that tell slots apart.
    pub slots: Table<LiveSlots>,
    /// The cases of the states that switch on a tag.
    pub cases: Table<Case>,
    /// The sites, by number.
    pub sites: Table<Site>,
    /// In a profile build, a byte for each site, which the code there sets when it runs.
    pub coverage: Table<u8>,
    /// UTF-8 for the names in `functions` and `sites`.
    pub names: Table<u8>,
}

impl Program {
    /// Nulls are poisons, and the collector checks itself.
    pub const CHECKED: u64 = 1;
    /// The code reports allocations and uses.
    pub const PROFILE: u64 = 2;
    /// The module has an `on_failure`.
    pub const HANDLES_FAILURE: u64 = 4;
}

/// An array in the program's image.
#[derive(Debug)]
#[repr(C)]
pub struct Table<T> {
    /// The first element. It may be null if there is none.
    pub start: *const T,
    /// The number of elements.
    pub length: usize,
}

/// UTF-8 in the program's image.
pub type Text = Table<u8>;

/// A part of one of the [`Program`]'s tables. Unlike an address, it needs no relocation.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Span {
    /// The index of the first element.
    pub start: u32,
    /// The number of elements.
    pub length: u32,
}

/// What the first word of a record or a closure points to. It is aligned to a word.
#[derive(Debug)]
#[repr(C)]
pub struct Shape {
    /// The code of a closure; zero for a record.
    pub entry: usize,
    /// The number of fields.
    pub field_count: u32,
    /// The label of the first field. The others follow in order.
    pub first_label: u32,
    /// The name of the procedure or the record type, in [`Program::names`].
    pub name: Span,
    /// How many arguments a closure takes, in words, in [`Program::names`].
    pub arity: Span,
    /// Bit `n` is set if a closure takes `n` arguments.
    pub small_arities: u64,
}

/// A piece of generated code.
#[derive(Debug)]
#[repr(C)]
pub struct Function {
    /// Its address.
    pub code: usize,
    /// Its length in bytes.
    pub size: usize,
    /// Its part of [`Program::safepoints`], sorted by offset.
    pub safepoints: Span,
    /// Its part of [`Program::calls`], sorted by offset.
    pub calls: Span,
    /// What a backtrace calls it, in [`Program::names`]. Empty to leave it out of backtraces.
    pub name: Span,
}

/// The site of a call, and of those that follow it up to the next entry.
#[derive(Debug)]
#[repr(C)]
pub struct Call {
    /// The return address, from the start of the function.
    pub offset: u32,
    /// The number of the site.
    pub site: u32,
}

/// Some roots of a call during which a collection may happen. A call has any number of these.
#[derive(Debug)]
#[repr(C)]
pub struct Safepoint {
    /// The return address, from the start of the function.
    pub offset: u32,
    /// Its part of [`Program::roots`]. Safepoints can share one.
    pub roots: Span,
}

/// A stack slot that holds a value.
#[derive(Debug)]
#[repr(C)]
pub struct Root {
    /// How many bytes below the function's frame pointer it is.
    pub depth: u32,
    /// How much of the value is live.
    pub state: u32,
}

impl Root {
    /// The state in which all of a value is live.
    pub const EVERYTHING: u32 = 0;
}

/// What a [`Root`] holds.
#[derive(Debug)]
#[repr(C)]
pub struct Variable {
    /// The number of the value in its function.
    pub value: u32,
    /// What it is to the programmer.
    pub kind: VariableKind,
}

/// What a value is to the programmer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum VariableKind {
    /// A variable of the top level that needs no global.
    TopLevel,
    /// Any other variable of the program.
    Local,
    /// An intermediate result, or a variable of the library.
    Temporary,
}

/// What is live of an object.
#[derive(Debug, Default)]
#[repr(C)]
pub struct State {
    /// Its part of [`Program::transitions`]. They include all that its slots and its cases keep.
    pub transitions: Span,
    /// Its part of [`Program::slots`]. If that is empty, all the elements of a vector are alike.
    pub slots: Span,
    /// Its part of [`Program::cases`]. If there are any, an object with a tag takes another state.
    pub cases: Span,
    /// The label of the field that holds the tag.
    pub tag_label: u32,
    /// The index of the tag, if it is in a vector.
    pub tag_index: u32,
    /// The state for a tag that has no case, and is not null.
    pub otherwise: u32,
}

/// Adjacent slots of a vector that are live.
#[derive(Debug)]
#[repr(C)]
pub struct LiveSlots {
    /// The index of the first.
    pub first: u32,
    /// The index of the last, or [`u32::MAX`] for the end of the vector.
    pub last: u32,
    /// How much of what they lead to is live.
    pub state: u32,
}

/// The state of the objects with one tag.
#[derive(Debug)]
#[repr(C)]
pub struct Case {
    /// The index of the tag in [`Program::symbols`].
    pub symbol: u32,
    /// The state.
    pub state: u32,
}

/// A live link.
#[derive(Debug)]
#[repr(C)]
pub struct Transition {
    /// [`Transition::CAR`], [`Transition::CDR`], [`Transition::ELEMENT`] or the label of a field.
    pub label: u32,
    /// How much of what it leads to is live.
    pub state: u32,
}

impl Transition {
    /// The label of a pair's first field.
    pub const CAR: u32 = 0;
    /// The label of a pair's second field.
    pub const CDR: u32 = 1;
    /// The label of every element of a vector.
    pub const ELEMENT: u32 = 2;
}

/// What a failure blames.
#[derive(Debug)]
#[repr(C)]
pub struct Site {
    /// The path of the source file, in [`Program::names`]. Empty if there is no position.
    pub file: Span,
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1.
    pub column: u32,
    /// The procedure that was called there, in [`Program::names`]. It may be empty.
    pub who: Span,
    /// If the code was inlined, the procedure that it is from, in [`Program::names`]. Else empty.
    pub procedure: Span,
    /// If the code was inlined, the site of the call that it has replaced.
    pub call: u32,
}
