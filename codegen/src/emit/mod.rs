//! A thin layer over Cranelift's instruction builder, shared by functions and stubs.
//!
//! Both IRs have blocks and values, so this crate calls Cranelift's [`Label`]s and [`Register`]s.
//! Likewise the runtime's `Value` is a `Word` here, and the IR's `Label` is a `Field`.

mod calls;
mod numbers;
mod slow_paths;
mod values;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    self, BlockArg, ExternalName, GlobalValueData, InsertBuilder, InstBuilder, MemFlagsData,
    TrapCode, UserExternalName,
};
use cranelift_entity::EntitySet;
use hrac_ir::Type;
use rustc_hash::FxHashMap;

pub(crate) use calls::{C, PRESERVE_ALL, TAIL};
pub(crate) use cranelift_codegen::ir::{Block as Label, Value as Register};
pub(crate) use slow_paths::MAILBOX_BYTES;

use crate::program::Program;
use crate::symbol::Symbol;

/// Appends instructions to one block of a function at a time. Blocks can be left and resumed.
pub(crate) struct Emitter<'a> {
    pub(crate) program: &'a Program<'a>,
    cursor: FuncCursor<'a>,
    /// What each of the function's external names stands for.
    symbols: Vec<Symbol>,
    names: FxHashMap<Symbol, ExternalName>,
    callees: FxHashMap<Symbol, ir::FuncRef>,
    reached: EntitySet<Label>,
}

/// The machine type that holds values of `ty`.
pub(crate) fn machine_type(ty: Type) -> ir::Type {
    match ty {
        Type::Tagged(_) => I64,
        Type::Float => F64,
    }
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(program: &'a Program<'a>, function: &'a mut ir::Function) -> Emitter<'a> {
        Emitter {
            program,
            cursor: FuncCursor::new(function),
            symbols: Vec::new(),
            names: FxHashMap::default(),
            callees: FxHashMap::default(),
            reached: EntitySet::new(),
        }
    }

    /// The symbols that the function refers to, by the index of their external names.
    pub(crate) fn finish(self) -> Vec<Symbol> {
        self.symbols
    }

    pub(crate) fn function(&mut self) -> &mut ir::Function {
        self.cursor.func
    }

    pub(crate) fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    /// A new block, which is cold if the current one is.
    pub(crate) fn label(&mut self) -> Label {
        let current = self.cursor.current_block();
        self.label_with(current.is_some_and(|block| self.is_cold(block)))
    }

    /// A new block that is placed out of the way.
    pub(crate) fn cold_label(&mut self) -> Label {
        self.label_with(true)
    }

    pub(crate) fn label_with(&mut self, cold: bool) -> Label {
        let label = self.cursor.func.dfg.make_block();
        if cold {
            self.cursor.func.layout.set_cold(label);
        }
        label
    }

    pub(crate) fn is_cold(&self, label: Label) -> bool {
        self.cursor.func.layout.is_cold(label)
    }

    /// Whether any jump or branch so far leads to `label`.
    pub(crate) fn is_reached(&self, label: Label) -> bool {
        self.reached.contains(label)
    }

    pub(crate) fn parameter(&mut self, label: Label, ty: ir::Type) -> Register {
        self.cursor.func.dfg.append_block_param(label, ty)
    }

    pub(crate) fn current(&self) -> Label {
        self.cursor.current_block().expect("a block is open")
    }

    /// Goes on at the end of `label`.
    pub(crate) fn switch_to(&mut self, label: Label) {
        if !self.cursor.func.layout.is_block_inserted(label) {
            self.cursor.func.layout.append_block(label);
        }
        self.cursor.goto_bottom(label);
    }

    /// Fills `label` if anything leads to it, and comes back to the current block.
    pub(crate) fn aside(&mut self, label: Label, fill: impl FnOnce(&mut Self)) {
        if self.is_reached(label) {
            let current = self.current();
            self.switch_to(label);
            fill(self);
            self.switch_to(current);
        }
    }

    pub(crate) fn jump(&mut self, label: Label, args: &[Register]) {
        self.reached.insert(label);
        let args: Vec<BlockArg> = args.iter().map(|&arg| arg.into()).collect();
        self.ins().jump(label, &args);
    }

    pub(crate) fn branch(&mut self, condition: Register, nonzero: Label, zero: Label) {
        self.reached.insert(nonzero);
        self.reached.insert(zero);
        self.ins().brif(condition, nonzero, &[], zero, &[]);
    }

    /// Leaves for `label` if the condition is not zero, and otherwise goes on in a new block.
    pub(crate) fn leave_if(&mut self, condition: Register, label: Label) {
        let next = self.label();
        self.branch(condition, label, next);
        self.switch_to(next);
    }

    /// Ends a block whose last call does not return.
    pub(crate) fn unreachable(&mut self) {
        self.ins().trap(TrapCode::unwrap_user(1));
    }

    pub(crate) fn word(&mut self, bits: i64) -> Register {
        self.ins().iconst(I64, bits)
    }

    pub(crate) fn offset(&mut self, word: Register, bytes: i64) -> Register {
        self.ins().iadd_imm_s(word, bytes)
    }

    pub(crate) fn compare(&mut self, condition: IntCC, word: Register, bits: i64) -> Register {
        self.ins().icmp_imm_s(condition, word, bits)
    }

    pub(crate) fn load(&mut self, base: Register, offset: i32) -> Register {
        self.load_as(I64, base, offset)
    }

    pub(crate) fn load_as(&mut self, ty: ir::Type, base: Register, offset: i32) -> Register {
        self.ins().load(ty, MemFlagsData::trusted(), base, offset)
    }

    pub(crate) fn store(&mut self, value: Register, base: Register, offset: i32) {
        (self.ins()).store(MemFlagsData::trusted(), value, base, offset);
    }

    pub(crate) fn address(&mut self, symbol: Symbol, offset: usize) -> Register {
        let data = GlobalValueData::Symbol {
            name: self.external_name(symbol),
            offset: (offset as i64).into(),
            colocated: true,
            tls: false,
        };
        let global = self.cursor.func.create_global_value(data);
        self.ins().symbol_value(I64, global)
    }

    /// Reads the field of the runtime's context at `offset`.
    pub(crate) fn context(&mut self, offset: usize) -> Register {
        let field = self.address(Symbol::Context, offset);
        self.load(field, 0)
    }

    pub(crate) fn set_context(&mut self, offset: usize, value: Register) {
        let field = self.address(Symbol::Context, offset);
        self.store(value, field, 0);
    }

    fn external_name(&mut self, symbol: Symbol) -> ExternalName {
        let entry = self.names.entry(symbol).or_insert_with_key(|symbol| {
            let name = UserExternalName::new(0, self.symbols.len() as u32);
            self.symbols.push(symbol.clone());
            ExternalName::user(self.cursor.func.declare_imported_user_function(name))
        });
        entry.clone()
    }
}
