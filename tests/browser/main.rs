//! Loads the page of `hrac compare --html` in headless Chromium: light and dark, wide and narrow.
//!
//! `cargo test --test browser`, with `chromium` on the path. The checks are in `checks.html`.

#[path = "../support/mod.rs"]
mod support;

use std::fs;

use support::{Scratch, repository};

const CHROMIUM: &str = "chromium --headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --user-data-dir=profile --allow-file-access-from-files";

#[test]
fn the_page_reads_well_in_every_view() {
    let scratch = Scratch::new();
    let phases = fs::read_to_string(repository("examples/phases.scm")).unwrap();
    // The branch that is never taken keeps a list that no mode can free.
    let program = format!(
        "; </code><script>document.title = 'ran'</script> {}\n\
         (define kept (make-list 50000 0))\n{}\n\
         (if (pair? (cdr (command-line))) (display kept))",
        "long".repeat(60),
        phases.replace("size 300000", "size 40000"),
    );
    scratch.write("<img src=x>.scm", &program);
    scratch.write("empty.scm", "");
    scratch.write("checks.html", include_str!("checks.html"));
    scratch
        .shell("hrac compare '<img src=x>.scm' empty.scm --runs 1 --html report.html")
        .success();

    // Chromium's sandbox does not work for root.
    let sandbox = "$([ $EUID = 0 ] && echo --no-sandbox)";
    let document = scratch
        .shell(&format!("{CHROMIUM} {sandbox} --dump-dom checks.html"))
        .success();
    let verdicts = document
        .split(['<', '>'])
        .skip_while(|&piece| piece != "output")
        .nth(1);
    assert_eq!(
        verdicts,
        Some("light 1200: good\ndark 1200: good\nlight 360: good\ndark 360: good\n")
    );
}
