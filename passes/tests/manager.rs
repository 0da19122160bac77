//! The pass manager, with passes that are made to count, to panic and to break the IR.

use std::fs;
use std::sync::{Arc, Mutex};

use hrac_ir::{Block, Module, Site, Stage, parse};
use hrac_passes::manager::{
    Error, Instruments, PassManager, Report, parse_pipeline, recorded_budgets, recorded_pipeline,
};
use hrac_passes::{Analysis, Budgets, Context, ModulePass, Pass, PassOption, Pipeline, Registry};

const PROGRAM: &str = "hir 1
stage scm
main @main

func @main() {
  %0 = core.const 1
  return %0
}
";

struct Inner;

impl Analysis for Inner {
    const NAME: &'static str = "inner";

    fn compute(_: &Module, context: &mut Context) -> Inner {
        context.count("computed", 1);
        Inner
    }
}

struct Outer;

impl Analysis for Outer {
    const NAME: &'static str = "outer";

    fn compute(module: &Module, context: &mut Context) -> Outer {
        context.analysis::<Inner>(module);
        Outer
    }
}

const fn pass(name: &'static str, run: fn(&mut Module, &mut Context)) -> Pass {
    Pass {
        name,
        summary: "",
        stage: Stage::Scm,
        run,
    }
}

const PASSES: [Pass; 4] = [
    pass("query", |module, context| {
        context.analysis::<Outer>(module);
        context.count("queries", 1);
        context.preserve_analyses();
    }),
    pass("rename", |module, _| {
        module.functions[module.main].name = "renamed".into();
    }),
    pass("break", |module, _| {
        module.functions[module.main].blocks[Block::ENTRY]
            .insts
            .clear();
    }),
    pass("panic", |_, _| panic!("on purpose")),
];

fn run(text: &str, pipeline: &str, instruments: Instruments) -> Result<(Report, String), Error> {
    let mut module = parse("test.hir", text).unwrap();
    let mut log = Vec::new();
    let manager = PassManager::new(parse_pipeline(pipeline, &PASSES)?, instruments)?;
    let report = manager.run(&mut module, &mut log)?;
    Ok((report, String::from_utf8(log).unwrap()))
}

#[test]
fn an_analysis_is_cached_until_a_pass_changes_the_code() {
    let (report, _) = run(PROGRAM, "query,query,rename,query", Instruments::default()).unwrap();
    assert_eq!(report.counter("queries"), 3);
    assert_eq!(report.counter("computed"), 2);
}

#[test]
fn analyses_have_their_own_rows() {
    let mut instruments = Instruments::default();
    instruments.timing = true;
    instruments.statistics = true;
    let (_, log) = run(PROGRAM, "query,rename", instruments).unwrap();
    let (statistics, timing) = log.split_once("===== Timing =====\n").unwrap();
    let statistics: Vec<&str> = statistics.lines().skip(1).map(str::trim).collect();
    assert_eq!(
        statistics,
        ["query", "1  queries", "(analysis) inner", "1  computed"]
    );
    let titles = timing.lines().filter_map(|line| line.rsplit(' ').next());
    let titles: Vec<&str> = titles.collect();
    assert_eq!(
        titles,
        ["query", "inner", "outer", "rename", "verifier", "total"]
    );
}

#[test]
fn a_directory_gets_a_file_for_each_change() {
    let directory = tempfile::tempdir().unwrap();
    let tree = directory.path().join("dumps");
    let mut instruments = Instruments::default();
    instruments.tree_dir = Some(tree.clone());
    instruments.print_after_change = true;
    let (_, log) = run(PROGRAM, "query,rename,rename", instruments).unwrap();
    assert_eq!(log, "");
    assert_eq!(fs::read_dir(&tree).unwrap().count(), 1);
    let dump = fs::read_to_string(tree.join("02-after-rename.hir")).unwrap();
    let renamed = PROGRAM.replace("@main", "@renamed");
    assert_eq!(parse("dump.hir", &dump).unwrap().to_string(), renamed);
}

#[test]
fn a_misspelt_pass_is_refused() {
    let mut instruments = Instruments::default();
    instruments.print_after = vec!["renam".to_owned()];
    for result in [
        run(PROGRAM, "rename", instruments),
        run(PROGRAM, "renam", Instruments::default()),
    ] {
        assert!(matches!(result, Err(Error::UnknownPass { name, .. }) if name == "renam"));
    }
}

/// Runs a pipeline that fails, and gives the pass that is blamed and the reproducer's pipeline.
fn blamed(pipeline: &str) -> (&'static str, String) {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("reproducer.hir");
    let mut instruments = Instruments::default();
    instruments.reproducer = Some(path.clone());
    let Err(Error::PassFailed { pass, problem, .. }) = run(PROGRAM, pipeline, instruments) else {
        panic!("`{pipeline}` must fail in a pass");
    };
    let text = fs::read_to_string(path).unwrap();
    let recorded = recorded_pipeline(&text).unwrap();
    let replayed = run(&text, recorded, Instruments::default()).unwrap_err();
    assert_eq!(replayed.to_string(), format!("the pass `{pass}` {problem}"));
    (pass, recorded.to_owned())
}

#[test]
fn a_reproducer_repeats_the_first_pass_that_went_wrong() {
    assert_eq!(blamed("rename,panic,query"), ("panic", "panic".into()));
    assert_eq!(blamed("rename,break,query"), ("break", "break".into()));
    assert_eq!(blamed("break,rename,panic"), ("break", "break".into()));
    assert_eq!(blamed("rename,break"), ("break", "break".into()));
}

#[test]
fn a_reproducer_keeps_the_passes_whose_analyses_were_cached() {
    assert_eq!(
        blamed("rename,query,panic"),
        ("panic", "query,panic".into())
    );
}

#[test]
fn a_reproducer_records_shrunk_budgets() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("reproducer.hir");
    let recorded = |budgets| {
        let mut instruments = Instruments::default();
        instruments.reproducer = Some(path.clone());
        let passes = parse_pipeline("panic", &PASSES).unwrap();
        let manager = PassManager::new(passes, instruments).unwrap();
        let mut module = parse("test.hir", PROGRAM).unwrap();
        let result = manager
            .with_budgets(budgets)
            .run(&mut module, &mut Vec::new());
        assert!(matches!(result, Err(Error::PassFailed { .. })));
        let text = fs::read_to_string(&path).unwrap();
        assert_eq!(recorded_pipeline(&text), Some("panic"));
        recorded_budgets(&text)
    };
    let shrunk = Budgets::shrunk_by(8.try_into().unwrap());
    assert_eq!(recorded(shrunk), Some(shrunk));
    assert_eq!(recorded(Budgets::default()), None);
}

#[test]
fn a_malformed_input_is_not_blamed_on_a_pass() {
    let manager = PassManager::new(PASSES.to_vec(), Instruments::default()).unwrap();
    let result = manager.run(&mut Module::new(), &mut Vec::new());
    assert!(matches!(result, Err(Error::InvalidInput(_))));
}

/// Logs its options, and then does as they say.
#[derive(Clone, Default)]
struct Probe {
    number: u8,
    refuse: bool,
    panic: bool,
    log: Arc<Mutex<Vec<u8>>>,
}

impl ModulePass for Probe {
    const NAME: &'static str = "probe";
    const SUMMARY: &'static str = "";
    const STAGE: Stage = Stage::Scm;

    fn options(&mut self) -> Vec<PassOption<'_>> {
        vec![
            PassOption::new("number", "", &mut self.number),
            PassOption::new("refuse", "", &mut self.refuse),
            PassOption::new("panic", "", &mut self.panic),
        ]
    }

    fn run(&mut self, _: &mut Module, context: &mut Context) {
        self.log.lock().unwrap().push(self.number);
        assert!(!self.panic);
        if self.refuse {
            context.error(Site::UNKNOWN, "first");
            context.error(Site::UNKNOWN, "second");
        }
    }
}

fn run_pipeline(pipeline: Pipeline, instruments: Instruments) -> Result<Report, Error> {
    let mut module = parse("test.hir", PROGRAM).unwrap();
    PassManager::among(Registry::builtin(), pipeline, instruments)?
        .run(&mut module, &mut Vec::new())
}

#[test]
fn each_mention_of_a_pass_has_its_own_options_and_an_error_stops_the_rest() {
    let probe = Probe {
        number: 9,
        ..Probe::default()
    };
    let registry = Registry::default().with_pass(probe.clone());
    let pipeline = registry
        .parse("probe{number=1}, probe, probe{refuse,number=2}, probe")
        .unwrap();
    let text = "probe{number=1},probe,probe{refuse=true number=2},probe";
    assert_eq!(pipeline.to_string(), text);
    let error = run_pipeline(pipeline, Instruments::default()).unwrap_err();
    assert!(matches!(
        error,
        Error::Refused {
            pass: "probe",
            position: None,
            ..
        }
    ));
    assert_eq!(error.to_string(), "first");
    assert_eq!(*probe.log.lock().unwrap(), [1, 9, 2]);
}

#[test]
fn a_reproducer_records_options_that_were_set_in_code() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("reproducer.hir");
    let mut instruments = Instruments::default();
    instruments.reproducer = Some(path.clone());
    let mut pipeline = Pipeline::from(PASSES.to_vec());
    let probe = Probe {
        panic: true,
        ..Probe::default()
    };
    assert!(pipeline.insert_before("absent", probe.clone()).is_err());
    pipeline.insert_before("break", probe).unwrap();
    run_pipeline(pipeline, instruments).unwrap_err();

    let text = fs::read_to_string(path).unwrap();
    let registry = Registry::default().with_pass(Probe::default());
    let replay = registry.parse(recorded_pipeline(&text).unwrap()).unwrap();
    let error = run_pipeline(replay, Instruments::default()).unwrap_err();
    assert!(matches!(error, Error::PassFailed { pass: "probe", .. }));
}
