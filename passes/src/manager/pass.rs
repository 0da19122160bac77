//! What a pass is.

use std::fmt::{self, Display};
use std::str::FromStr;

use dyn_clone::DynClone;
use hrac_ir::{Module, Stage};

use super::context::Context;

/// A step of the pipeline. It changes the module, and neither prints, times nor verifies.
///
/// A pass that has state or options implements [`ModulePass`] instead.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it does, in one line.
    pub summary: &'static str,
    /// The stage that it needs the module to have reached.
    pub stage: Stage,
    /// Runs it. The manager then forgets every cached analysis, unless the pass called
    /// [`Context::preserve_analyses`].
    pub run: fn(&mut Module, &mut Context),
}

/// A pass with state or options.
///
/// Every run works on a clone, so that a failed run can be repeated. To keep what a pass has found,
/// give it a handle that its clones share, such as an `Arc<Mutex<_>>`.
pub trait ModulePass: Clone + Send + Sync + 'static {
    /// Its name on the command line.
    const NAME: &'static str;
    /// What it does, in one line.
    const SUMMARY: &'static str;
    /// The stage that it needs the module to have reached.
    const STAGE: Stage = Stage::Heap;

    /// The fields that `--passes='name{option=value}'` can set.
    fn options(&mut self) -> Vec<PassOption<'_>> {
        Vec::new()
    }

    /// Runs it, as a [`Pass`](struct@Pass) runs its function.
    fn run(&mut self, module: &mut Module, context: &mut Context);
}

impl Pass {
    /// The pass `P` with its default options.
    pub const fn of<P: ModulePass + Default>() -> Pass {
        Pass {
            name: P::NAME,
            summary: P::SUMMARY,
            stage: P::STAGE,
            run: |module, context| P::default().run(module, context),
        }
    }
}

/// A field of a [`ModulePass`] that the text of a pipeline can set.
pub struct PassOption<'a> {
    pub(super) name: &'static str,
    pub(super) help: &'static str,
    pub(super) value: &'a mut dyn OptionValue,
}

impl<'a> PassOption<'a> {
    /// The option `name`, which is stored in `value`. Its text must have no space, comma or brace.
    pub fn new<T>(name: &'static str, help: &'static str, value: &'a mut T) -> PassOption<'a>
    where
        T: Display + FromStr<Err: Display>,
    {
        PassOption { name, help, value }
    }
}

pub(super) trait OptionValue: Display {
    fn set(&mut self, text: &str) -> Result<(), String>;
}

impl<T: Display + FromStr<Err: Display>> OptionValue for T {
    fn set(&mut self, text: &str) -> Result<(), String> {
        *self = text.parse().map_err(|error: T::Err| error.to_string())?;
        Ok(())
    }
}

/// A [`Pass`] or a [`ModulePass`]. It displays as the text of a pipeline names it.
#[derive(Clone)]
pub struct AnyPass {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
    pub(super) stage: Stage,
    pub(super) body: Box<dyn Body>,
    /// The options that it takes to make this pass from its name, each as `name=value`.
    pub(super) settings: Vec<String>,
}

// A pass is cloned before it runs, so a panic leaves no broken state in this one.
impl std::panic::UnwindSafe for AnyPass {}
impl std::panic::RefUnwindSafe for AnyPass {}

/// The part of a pass that differs by type.
pub(super) trait Body: DynClone + Send + Sync {
    fn options(&mut self) -> Vec<PassOption<'_>>;
    fn run(&mut self, module: &mut Module, context: &mut Context);
}

dyn_clone::clone_trait_object!(Body);

impl Body for Pass {
    fn options(&mut self) -> Vec<PassOption<'_>> {
        Vec::new()
    }

    fn run(&mut self, module: &mut Module, context: &mut Context) {
        (self.run)(module, context);
    }
}

impl<P: ModulePass> Body for P {
    fn options(&mut self) -> Vec<PassOption<'_>> {
        ModulePass::options(self)
    }

    fn run(&mut self, module: &mut Module, context: &mut Context) {
        ModulePass::run(self, module, context);
    }
}

impl From<Pass> for AnyPass {
    fn from(pass: Pass) -> AnyPass {
        AnyPass {
            name: pass.name,
            summary: pass.summary,
            stage: pass.stage,
            body: Box::new(pass),
            settings: Vec::new(),
        }
    }
}

impl<P: ModulePass> From<P> for AnyPass {
    fn from(mut pass: P) -> AnyPass {
        let options = ModulePass::options(&mut pass);
        let setting = |option: &PassOption| format!("{}={}", option.name, option.value);
        AnyPass {
            name: P::NAME,
            summary: P::SUMMARY,
            stage: P::STAGE,
            settings: options.iter().map(setting).collect(),
            body: Box::new(pass),
        }
    }
}

impl Display for AnyPass {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)?;
        if !self.settings.is_empty() {
            write!(formatter, "{{{}}}", self.settings.join(" "))?;
        }
        Ok(())
    }
}

impl fmt::Debug for AnyPass {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}
