//! Any text gives a well-formed module or an error that points into it, never a panic.

mod support;

use proptest::prelude::*;
use proptest::sample::select;

const FRAGMENTS: &str = "( ) [ ] #( #u8( ' ` , ,@ . \" | \\ \\x ; #; #| |# # #\\ #0= #0# #1= #1# \
    #t #e #x #!fold-case 1 -1/2 1e9 +i a λ \n \t \0 \u{FEFF}";
const KEYWORDS: &str = "define lambda case-lambda let let* letrec do if cond case and or when \
    begin set! quote quasiquote unquote unquote-splicing define-syntax let-syntax syntax-rules guard \
    define-record-type define-values define-library import export cond-expand call-with-values";
const ATOMS: &str =
    "a b f () 1 #f \"s\" else => ... _ <- in nil list + #(a) (a) (f) (a . b) ((a 1))";

fn words(text: &'static str) -> impl Strategy<Value = String> {
    select(text.split(' ').collect::<Vec<_>>()).prop_map(str::to_owned)
}

/// Lists that start with a keyword, mostly not followed by what it wants.
fn forms() -> impl Strategy<Value = String> {
    words(ATOMS).prop_recursive(4, 40, 4, |inner| {
        let head = prop_oneof![3 => words(KEYWORDS), 1 => inner.clone()];
        (head, prop::collection::vec(inner, 0..5))
            .prop_map(|(head, operands)| format!("({head} {})", operands.join(" ")))
    })
}

/// Well-formed expressions in which a few names are bound, captured and assigned in every way.
fn expressions() -> impl Strategy<Value = String> {
    const SHAPES: &[&str] = &[
        "(if $ $ $)",
        "(or $ (not $))",
        "(list $ $)",
        "(begin (set! a $) $)",
        "(let ((b $)) $)",
        "(lambda (a . b) $)",
        "(f $)",
        "(g $)",
        "(let f ((a $)) $)",
        "(let () (define (f a) $) (define b $) (define (g b) $) $)",
        "(letrec ((f (lambda (a) $)) (g (lambda (x) (list c d e h i j k (f $))))) $)",
    ];
    words("a b f g 1 #f").prop_recursive(6, 60, 3, |inner| {
        (select(SHAPES), prop::collection::vec(inner, 4)).prop_map(|(shape, parts)| {
            let fill = |text: String, part: &String| text.replacen('$', part, 1);
            parts.iter().fold(shape.to_owned(), fill)
        })
    })
}

fn survives(text: &str) {
    if let Err(error) = support::compile(text) {
        let excerpt = error.excerpt.expect("an error has a place");
        assert_eq!(&*excerpt.position.file, "test.scm");
        assert!(excerpt.position.column as usize <= excerpt.line.chars().count() + 1);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        failure_persistence: None,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn reader(fragments in prop::collection::vec(words(FRAGMENTS), 0..12)) {
        survives(&fragments.concat());
        survives(&format!("'({})", fragments.join(" ")));
    }

    #[test]
    fn expander(form in forms()) {
        survives(&format!("(define a 1) (define b 2) (define (f . a) a) {form}"));
    }

    #[test]
    fn lowering(body in expressions()) {
        let text = format!("(define (p a b c d e f g h i j k) {body}) (list p)");
        prop_assert!(support::compile(&text).is_ok());
    }
}
