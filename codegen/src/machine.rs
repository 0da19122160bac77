//! Takes one function or stub through Cranelift to machine code.

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{self, ExternalName};
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use cranelift_entity::EntityRef;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use hrac_rt::abi;
use hrac_rt::layout::WORD;

use crate::data::Relocation;
use crate::emit::Emitter;
use crate::program::Program;
use crate::symbol::Symbol;
use crate::translate::Safepoints;
use crate::{Error, order, stubs, translate};

/// The machine code of a function or a stub.
pub(crate) struct Code {
    pub(crate) symbol: Symbol,
    pub(crate) bytes: Vec<u8>,
    pub(crate) alignment: u32,
    pub(crate) relocations: Vec<Relocation>,
    /// Their spans are parts of `roots`.
    pub(crate) safepoints: Vec<abi::Safepoint>,
    pub(crate) roots: Vec<abi::Root>,
}

/// A function or a stub that has been translated. Its Cranelift IR is in the [`Context`].
pub(crate) struct ClifFunction {
    symbol: Symbol,
    /// What each external name stands for.
    pub(crate) externals: Vec<Symbol>,
    safepoints: Safepoints,
}

impl ClifFunction {
    pub(crate) fn new(program: &Program, context: &mut Context, symbol: Symbol) -> ClifFunction {
        context.clear();
        let mut builder_context = FunctionBuilderContext::new();
        let builder = FunctionBuilder::new(&mut context.func, &mut builder_context);
        let mut code = Emitter::new(program, builder);
        let safepoints = match &symbol {
            Symbol::Function(function) => translate::emit(&mut code, *function),
            Symbol::Stub(stub) => {
                stubs::emit(&mut code, stub);
                Safepoints::default()
            }
            _ => unreachable!("{symbol:?} is not generated code"),
        };
        let externals = code.finish();
        if program.options.optimise {
            order::invert_branches(context);
        }
        ClifFunction {
            symbol,
            externals,
            safepoints,
        }
    }

    pub(crate) fn compile(&self, program: &Program, context: &mut Context) -> Result<Code, Error> {
        let compiled = context.compile(&*program.isa, &mut ControlPlane::default());
        let compiled = compiled.map_err(|error| Error::Backend {
            name: self.symbol.name(program.module),
            reason: format!("{:?}", error.inner),
        })?;
        Ok(Code {
            symbol: self.symbol.clone(),
            bytes: compiled.code_buffer().to_vec(),
            alignment: compiled.buffer.alignment,
            relocations: self.relocations(compiled),
            safepoints: self.safepoints(compiled),
            roots: self.roots(compiled),
        })
    }

    fn relocations(&self, compiled: &CompiledCode) -> Vec<Relocation> {
        let relocations = compiled.buffer.relocs().iter().map(|relocation| {
            let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = relocation.target
            else {
                unreachable!("generated code refers only to its own symbols");
            };
            Relocation {
                offset: relocation.offset,
                kind: relocation.kind,
                target: self.externals[name.index()].clone(),
                addend: relocation.addend,
            }
        });
        relocations.collect()
    }

    /// Finds each call with roots by its source location, which no other instruction has.
    fn safepoints(&self, compiled: &CompiledCode) -> Vec<abi::Safepoint> {
        let locations = compiled.buffer.get_srclocs_sorted();
        let mut safepoints = Vec::new();
        for offset in compiled.buffer.call_sites().map(|call| call.ret_addr) {
            let index = locations.partition_point(|range| range.end < offset);
            if let Some(range) = locations.get(index)
                && range.start < offset
                && !range.loc.is_default()
            {
                let chunks = &self.safepoints.calls[range.loc.bits() as usize];
                safepoints.extend(chunks.iter().map(|&roots| abi::Safepoint { offset, roots }));
            }
        }
        safepoints
    }

    fn roots(&self, compiled: &CompiledCode) -> Vec<abi::Root> {
        let frame = compiled.buffer.frame_layout();
        let frame = frame.expect("Cranelift lays out every frame");
        let first_depth = frame.frame_to_fp_offset - frame.stackslots[ir::StackSlot::new(0)].offset;
        let roots = self.safepoints.roots.iter().map(|root| abi::Root {
            depth: first_depth - root.slot * WORD as u32,
            state: root.state.as_u32(),
        });
        roots.collect()
    }
}
