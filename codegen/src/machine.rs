//! Takes one function or stub through Cranelift to machine code.

use std::ops::Range;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{self, ExternalName};
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use cranelift_entity::EntityRef;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use hrac_abi::layout::WORD;
use hrac_abi::{self as abi, Span};
use hrac_ir::{Site, Value};

use crate::data::Relocation;
use crate::emit::Emitter;
use crate::program::Program;
use crate::symbol::Symbol;
use crate::translate::Origins;
use crate::{Error, fan_in, order, placement, stubs, translate};

/// The machine code of a function or a stub.
pub(crate) struct Code {
    pub(crate) symbol: Symbol,
    pub(crate) bytes: Vec<u8>,
    pub(crate) alignment: u32,
    /// How far into a cache line it should start, if that matters.
    pub(crate) line_offset: Option<u32>,
    pub(crate) relocations: Vec<Relocation>,
    /// Their spans are parts of `roots`.
    pub(crate) safepoints: Vec<abi::Safepoint>,
    pub(crate) roots: Vec<abi::Root>,
    /// In a profile build, what each root holds.
    pub(crate) root_values: Vec<Value>,
    pub(crate) calls: Vec<abi::Call>,
    /// The site of each run of instructions that has one, in order.
    pub(crate) sites: Vec<(Range<u32>, Site)>,
}

/// A function or a stub that has been translated. Its Cranelift IR is in the [`Context`].
pub(crate) struct ClifFunction {
    symbol: Symbol,
    /// What each external name stands for.
    pub(crate) externals: Vec<Symbol>,
    origins: Origins,
}

impl ClifFunction {
    pub(crate) fn new(program: &Program, context: &mut Context, symbol: Symbol) -> ClifFunction {
        context.clear();
        let mut builder_context = FunctionBuilderContext::new();
        let builder = FunctionBuilder::new(&mut context.func, &mut builder_context);
        let mut code = Emitter::new(program, builder);
        let origins = match &symbol {
            Symbol::Function(function) => translate::emit(&mut code, *function),
            Symbol::Stub(stub) => {
                stubs::emit(&mut code, stub);
                Origins::default()
            }
            _ => unreachable!("{symbol:?} is not generated code"),
        };
        let externals = code.finish();
        fan_in::limit(&mut context.func);
        if program.options.optimise {
            order::invert_branches(context, &*program.isa);
        }
        ClifFunction {
            symbol,
            externals,
            origins,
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
            line_offset: placement::best_offset(compiled),
            relocations: self.relocations(compiled),
            safepoints: self.safepoints(compiled),
            roots: self.roots(compiled),
            root_values: self.origins.roots.iter().flat_map(|it| it.value).collect(),
            calls: self.calls(compiled),
            sites: self.sites(compiled),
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

    /// The return address of each call, with its site and its roots.
    fn call_origins(&self, compiled: &CompiledCode) -> impl Iterator<Item = (u32, Site, &[Span])> {
        let locations = compiled.buffer.get_srclocs_sorted();
        compiled.buffer.call_sites().map(|call| {
            let index = locations.partition_point(|range| range.end < call.ret_addr);
            let range = locations.get(index).filter(|it| it.start < call.ret_addr);
            let (site, chunks) = self.origins.get(range.map(|it| it.loc).unwrap_or_default());
            (call.ret_addr, site, chunks)
        })
    }

    fn safepoints(&self, compiled: &CompiledCode) -> Vec<abi::Safepoint> {
        let safepoints = self.call_origins(compiled).flat_map(|(offset, _, chunks)| {
            chunks
                .iter()
                .map(move |&roots| abi::Safepoint { offset, roots })
        });
        safepoints.collect()
    }

    fn calls(&self, compiled: &CompiledCode) -> Vec<abi::Call> {
        let calls = self
            .call_origins(compiled)
            .map(|(offset, site, _)| abi::Call {
                offset,
                site: site.as_u32(),
            });
        let mut calls = Vec::from_iter(calls);
        calls.dedup_by_key(|call| call.site);
        calls
    }

    fn sites(&self, compiled: &CompiledCode) -> Vec<(Range<u32>, Site)> {
        let mut runs: Vec<(Range<u32>, Site)> = Vec::new();
        for range in compiled.buffer.get_srclocs_sorted() {
            match (self.origins.get(range.loc).0, runs.last_mut()) {
                (Site::UNKNOWN, _) => {}
                (site, Some((run, last))) if *last == site => run.end = range.end,
                (site, _) => runs.push((range.start..range.end, site)),
            }
        }
        runs
    }

    fn roots(&self, compiled: &CompiledCode) -> Vec<abi::Root> {
        let frame = compiled.buffer.frame_layout();
        let frame = frame.expect("Cranelift lays out every frame");
        let first_depth = frame.frame_to_fp_offset - frame.stackslots[ir::StackSlot::new(0)].offset;
        let roots = self.origins.roots.iter().map(|root| abi::Root {
            depth: first_depth - root.slot * WORD as u32,
            state: root.state.as_u32(),
        });
        roots.collect()
    }
}
