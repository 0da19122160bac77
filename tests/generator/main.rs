//! Random programs must do the same in every mode, at both levels, and in an independent evaluator.
//!
//! `cargo test --workspace` checks a few. To check as many as you like:
//!
//! ```text
//! cargo test --release --test generator -- --programs 100000 --seed 7
//! ```
//!
//! With `--target aarch64-unknown-linux-gnu` they are built for that machine, and run under QEMU.
//! The first failure is shrunk and written to a directory.

mod batch;
mod builds;
mod campaign;
mod check;
mod compile;
mod datum;
mod evaluate;
mod execute;
mod generate;
mod pattern;
mod planted;
mod shrink;
mod tally;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use hrac::{Options, Triple};
use libtest_mimic::{Failed, Trial};

use batch::Kind;
use builds::Build;
use campaign::Campaign;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    campaign: Campaign,
    /// Verify the IR after every pass, not only before the first and after the last
    #[arg(long)]
    verify_each: bool,
    /// Make one build of each batch, and run that under incremental marking alone
    #[arg(long)]
    incremental: bool,
    /// Build for this machine, and run under qemu-user; `HRAC_RUNTIME` may name its runtime
    #[arg(long, value_name = "TRIPLE", value_parser = parse_triple)]
    target: Option<Triple>,
    #[command(flatten)]
    harness: libtest_mimic::Arguments,
}

fn main() -> ExitCode {
    let Arguments {
        campaign,
        verify_each,
        incremental,
        target,
        harness,
    } = Arguments::parse();
    let mut options = Options::default();
    options.checked = true;
    options.instruments.verify_each = verify_each;
    options.target = target.unwrap_or_else(Triple::host);
    let for_planting = options.clone();
    let builds = if incremental {
        builds::incremental_build
    } else {
        builds::all_builds
    };
    let trials = vec![
        Trial::test("random_programs_agree", move || {
            random_programs_agree(campaign, &options, builds)
        }),
        Trial::test("a_wrong_null_is_found_and_shrunk", move || {
            a_wrong_null_is_found_and_shrunk(for_planting)
        }),
    ];
    libtest_mimic::run(&harness, trials).exit_code()
}

fn parse_triple(text: &str) -> Result<Triple, String> {
    text.parse::<Triple>().map_err(|error| error.to_string())
}

fn random_programs_agree(
    campaign: Campaign,
    options: &Options,
    builds: fn(&Options, Kind, usize) -> Vec<Build>,
) -> Result<(), Failed> {
    execute::check_tools(options)?;
    let finding = match campaign.run(&|kind, batch| builds(options, kind, batch)) {
        Ok(tally) => {
            eprint!("{tally}");
            if campaign == Campaign::SHORT {
                assert_eq!(tally.gaps(), [""; 0], "the short run has lost coverage");
            }
            return Ok(());
        }
        Err(finding) => finding,
    };
    let name = format!("generated-{}", campaign.seed);
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&directory)?;
    batch::write_files(&finding.files, &directory)?;
    let (text, description) = (finding.text(), &finding.description);
    Err(format!("{text}\ncd {}\n{description}", directory.display()).into())
}

fn a_wrong_null_is_found_and_shrunk(mut options: Options) -> Result<(), Failed> {
    execute::check_tools(&options)?;
    let campaign = Campaign {
        programs: 20,
        ..Campaign::SHORT
    };
    eprintln!("planting a wrong null");
    options.extra_passes.push(planted::WRONG_NULLS);
    let finding = campaign
        .run(&|kind, batch| builds::all_builds(&options, kind, batch)[..1].to_vec())
        .err()
        .ok_or("nothing was found")?;
    assert!(
        finding.description.contains("null"),
        "{}",
        finding.description
    );
    assert!(finding.size < 60, "{}", finding.text());
    Ok(())
}
