//! The lowering of each op and of each primitive of the `heap` dialect.
//!
//! No match on ops has a catch-all arm, so a new op does not compile until it has a lowering.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I8, I16, I32};
use cranelift_entity::EntityRef;
use hrac_abi::layout::{Tag, Value as Word, WORD};
use hrac_abi::symbols;
use hrac_ir::dialects::{ByDialect, Heap};
use hrac_ir::{Class, ExhaustiveOp as Op, Global, Kinds, Label, Prim};

use super::{Step, Translator};
use crate::emit::{C, Register};
use crate::stubs::expected;
use crate::symbol::{Fault, Symbol};

impl Translator<'_, '_> {
    /// Writes the code of an instruction, and gives its result if it has one.
    pub(super) fn operation(&mut self, step: Step) -> Option<Register> {
        let (module, args) = (self.code.program.module, step.args);
        if let Some(known) = step.inst.result.and_then(|it| self.precomputed.remove(&it)) {
            return Some(known);
        }
        match step.inst.op.exhaustive() {
            // Every constant but a checked null is rematerialised where it is used.
            Op::Const(_) | Op::Float(_) => return Some(self.null(step)),
            Op::Call(_) | Op::CallClosure | Op::Apply | Op::Catch => return Some(self.call(step)),
            Op::GlobalGet(global) => return Some(self.global(global)),
            Op::GlobalGetChecked(global) => {
                let value = self.global(global);
                let is_unbound = self.code.is(value, Word::UNBOUND);
                let fault = Fault::Unbound(module.globals[global].name.clone());
                self.fail_if(is_unbound, step, fault, &[]);
                return Some(value);
            }
            Op::GlobalSet(global) => {
                let (value, cell) = (self.read(args[0]), self.global_cell(global));
                self.code.store(value, cell, 0);
            }
            Op::Is(class @ Class::Kinds(Kinds::FLONUM))
                if let Some([yes, no]) = step.fused_targets =>
            {
                let value = self.read(args[0]);
                self.require_operand(step, value, class, no);
                self.code.jump(yes, &[]);
            }
            Op::Is(class) => {
                let (value, known) = (self.read(args[0]), self.kinds(args[0]));
                return self.predicate(step, |this, to| this.code.test(value, known, class, to));
            }
            Op::Foreign(function) => self.call_c(step, &function),
            Op::Alloc(_) => return Some(self.allocate(step)),
            Op::Load(field) => return Some(self.load_field(args[0], field)),
            Op::Store(field) => self.store_field(args[0], field, args[1]),
            Op::Check(class) => {
                let value = self.read(args[0]);
                self.check(step, value, class, expected(module, class));
            }
            Op::Nullify(link) => self.nullify(step, &link),
            Op::Prim(prim) => {
                return match prim.by_dialect() {
                    ByDialect::Heap(heap) => self.heap_primitive(step, heap),
                    ByDialect::Generic(generic) => self.generic_primitive(step, prim, generic),
                    ByDialect::Num(num) => self.num_primitive(step, num),
                    // The build script checks that the runtime has the function.
                    ByDialect::Runtime(_) => self.native(step, prim),
                };
            }
            Op::Make(_) | Op::Get(_) | Op::Set(_) | Op::Checked(_) => {
                unreachable!("a module of the scm stage has been refused")
            }
            Op::Custom => unreachable!("a module with a custom op has been refused"),
        }
        None
    }

    fn heap_primitive(&mut self, step: Step, prim: Heap) -> Option<Register> {
        let args = step.args;
        match prim {
            Heap::Eq => self.compare_words(step, IntCC::Equal),
            Heap::Address => self.unary(step, |code, x| code.tag_fixnum(x)),
            Heap::CheckIndex => {
                let [index, length] = self.both(step);
                let beyond = IntCC::UnsignedGreaterThanOrEqual;
                let is_outside = self.code.ins().icmp(beyond, index, length);
                self.fail_if(is_outside, step, Fault::Index, args);
                None
            }
            Heap::Fail => {
                self.fail(step, Fault::Message, &[args[1], args[0]]);
                Some(self.unreachable_result())
            }
            Heap::MayReenter | Heap::MayBeWalked => Some(self.code.immediate(Word::boolean(true))),
            Heap::Site => {
                let site = self.site(step.site);
                Some(self.code.tag_fixnum(site))
            }
            Heap::Escape => Some(self.escape(step)),
            Heap::Resume => Some(self.resume(step)),
            Heap::Extend => {
                self.store_field(args[1], Label::CDR, args[2]);
                Some(self.read(args[0]))
            }
            Heap::Tie => {
                self.store_field(args[0], Label::CAR, args[1]);
                None
            }
            Heap::Vector => Some(self.allocate(step)),
            Heap::Box => Some(self.flonum(step)),
            Heap::Unbox => self.unary(step, |code, x| code.unbox(x)),
            Heap::MakeVector => self.native(step, Prim::MakeVector),
            Heap::VectorLength => self.unary(step, |code, x| code.load(x, -(Tag::Vector as i32))),
            Heap::VectorRef => Some(self.vector_ref(args)),
            Heap::VectorSet => self.vector_set(args),
            Heap::StringLength | Heap::BytevectorLength | Heap::ByteLength => {
                Some(self.atom_length(args[0]))
            }
            Heap::StringRef => Some(self.string_ref(args)),
            Heap::StringSet => self.string_set(step),
            Heap::StringIsWide => self.predicate(step, |this, [yes, no]| {
                let is_wide = this.is_wide(args[0]);
                this.code.branch(is_wide, yes, no);
            }),
            Heap::ElementType => Some(self.element_type(args[0])),
            Heap::BytevectorRef | Heap::Load8 => self.load_bytes(args, I8),
            Heap::Load16 => self.load_bytes(args, I16),
            Heap::Load32 => self.load_bytes(args, I32),
            Heap::LoadF32 => self.load_bytes(args, F32),
            Heap::LoadF64 => self.load_bytes(args, F64),
            Heap::BytevectorSet | Heap::Store8 => self.store_bytes(args, I8),
            Heap::Store16 => self.store_bytes(args, I16),
            Heap::Store32 => self.store_bytes(args, I32),
            Heap::StoreF32 => self.store_bytes(args, F32),
            Heap::StoreF64 => self.store_bytes(args, F64),
            Heap::CResults => Some(self.c_results()),
            Heap::Peek8 => self.peek(args, I8),
            Heap::Peek16 => self.peek(args, I16),
            Heap::Peek32 => self.peek(args, I32),
            Heap::PeekF32 => self.peek(args, F32),
            Heap::PeekF64 => self.peek(args, F64),
            Heap::Poke8 => self.poke(args, I8),
            Heap::Poke16 => self.poke(args, I16),
            Heap::Poke32 => self.poke(args, I32),
            Heap::PokeF32 => self.poke(args, F32),
            Heap::PokeF64 => self.poke(args, F64),
            Heap::IsBroken => self.predicate(step, |this, to| this.is_broken(args[0], to)),
            Heap::KeepAlive | Heap::WillWalk => None,
        }
    }

    fn escape(&mut self, step: Step) -> Register {
        let (args, stub) = (self.both(step), Symbol::Runtime(symbols::ESCAPE));
        let result = self.code.builder.func.signature.returns[0].value_type;
        self.code.transfer(stub, &args, result, true);
        self.unreachable_result()
    }

    fn resume(&mut self, step: Step) -> Register {
        let (args, stub) = (self.both(step), Symbol::Runtime(symbols::RESUME));
        self.code.call(stub, C, &args, None);
        self.code.unreachable();
        self.unreachable_result()
    }

    fn global(&mut self, global: Global) -> Register {
        let cell = self.global_cell(global);
        self.code.load(cell, 0)
    }

    fn global_cell(&mut self, global: Global) -> Register {
        self.code.address(Symbol::Globals, global.index() * WORD)
    }

    /// The result of an op that does not return. What follows it goes in a block that is dropped.
    fn unreachable_result(&mut self) -> Register {
        let unreached = self.code.cold_block();
        self.code.switch_to(unreached);
        self.code.word(0)
    }
}
