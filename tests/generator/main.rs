//! Random programs must do the same in every mode, at both levels, and in an independent evaluator.
//!
//! `cargo test --workspace` checks a few. To check as many as you like:
//!
//! ```text
//! cargo test --release --test generator -- --programs 100000 --seed 7
//! ```
//!
//! The first failure is shrunk and written to a file.

mod batch;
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

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use libtest_mimic::{Failed, Trial};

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
    #[command(flatten)]
    harness: libtest_mimic::Arguments,
}

fn main() -> ExitCode {
    let Arguments {
        campaign,
        verify_each,
        harness,
    } = Arguments::parse();
    let trials = vec![
        Trial::test("random_programs_agree", move || {
            random_programs_agree(campaign, verify_each)
        }),
        Trial::test(
            "a_wrong_null_is_found_and_shrunk",
            a_wrong_null_is_found_and_shrunk,
        ),
    ];
    libtest_mimic::run(&harness, trials).exit_code()
}

fn random_programs_agree(campaign: Campaign, verify_each: bool) -> Result<(), Failed> {
    let finding = match campaign.run(&check::all_builds(&[], verify_each)) {
        Ok(tally) => {
            eprintln!("{tally}");
            return Ok(());
        }
        Err(finding) => finding,
    };
    let name = format!("generated-{}.scm", campaign.seed);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, &finding.source)?;
    let (source, description) = (finding.source, finding.description);
    Err(format!("{source}\nFILE is {}\n{description}", path.display()).into())
}

fn a_wrong_null_is_found_and_shrunk() -> Result<(), Failed> {
    let campaign = Campaign {
        programs: 20,
        seed: 1,
        batch: None,
    };
    eprintln!("planting a wrong null");
    let builds = check::all_builds(&[planted::WRONG_NULLS], false);
    let finding = campaign
        .run(&builds[..1])
        .err()
        .ok_or("nothing was found")?;
    assert!(
        finding.description.contains("null"),
        "{}",
        finding.description
    );
    assert!(finding.size < 60, "{}", finding.source);
    Ok(())
}
