//! The file of `hrac profile --pprof`, in `go tool pprof`.

use crate::LEAK;
use crate::support::{Scratch, assert_has};

#[test]
fn pprof_shows_the_holders_and_the_sites() {
    let scratch = Scratch::new();
    scratch.write("leak.scm", LEAK);
    let json = scratch
        .shell("hrac profile leak.scm --json --pprof heap.pb.gz 2> /dev/null")
        .success();
    let report: serde_json::Value = serde_json::from_str(&json).unwrap();
    let pprof = |flags| {
        scratch
            .shell(&format!(
                "go tool pprof -unit=B -symbolize=none {flags} heap.pb.gz"
            ))
            .output
    };

    let total = format!("of {}B total", report["peak_live_bytes"]);
    assert_has(
        &pprof("-top -lines"),
        &["Type: inuse_space", &total, "make-list leak.scm:5"],
    );
    let dead = format!("of {}B total", report["dead_bytes"]);
    assert_has(&pprof("-top -sample_index=dead_space"), &[&dead]);
    let traces = pprof("-traces");
    let traces = Vec::from_iter(traces.split_whitespace()).join(" ");
    assert_has(
        &traces,
        &[
            "make-list <i>data</i> each element <img src=x>",
            "make-list catalogue",
        ],
    );
}
