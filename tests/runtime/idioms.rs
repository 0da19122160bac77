//! The programs in everyday styles run in a heap that is too small for their dead data.

use std::fs;

use hrac::passes::Mode;

use crate::support::{files_in, repository};
use crate::{Program, in_mode};

#[test]
fn everyday_styles_need_less_heap_with_the_pass() {
    let sources = files_in(&repository("benches/idioms"), &["scm"]);
    assert!(!sources.is_empty());
    for source in sources {
        let (name, text) = (
            source.display().to_string(),
            fs::read_to_string(&source).unwrap(),
        );
        let [off, guided] =
            [Mode::Off, Mode::Guided].map(|it| Program::named(&name, &text, in_mode(it)));
        let expected = fs::read_to_string(source.with_extension("out")).unwrap();
        assert_eq!(
            off.run("HRAC_GC_EVERY=4M", "").success(),
            expected,
            "{name}"
        );
        let limit = format!("HRAC_MAX_HEAP={}", off.figure("peak_live_bytes") * 3 / 4);
        assert_eq!(guided.run(&limit, "").success(), expected, "{name}");
    }
}
