//! What a program does when the operating system hands it something unusual.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::fd::AsRawFd;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::support::Outcome;
use crate::{MIB, Program, assert_fails};

#[test]
fn an_uncaught_error_has_its_status_though_nobody_reads() {
    let warn = r#"(display "out") (display "warning" (current-error-port)) (read-line)"#;
    for failure in [
        r#"(error "failed" 1)"#,
        "(raise 'it)",
        "(car (read))",
        "(exit 70)",
    ] {
        let program = Program::of(&format!("{warn} {failure}"));
        for (output, errors) in [(true, false), (false, true), (true, true)] {
            let stream = |is_gone| {
                if is_gone {
                    io::pipe().unwrap().1.into()
                } else {
                    Stdio::piped()
                }
            };
            let outcome = Outcome::of(
                command(&program)
                    .stdout(stream(output))
                    .stderr(stream(errors)),
            );
            assert_eq!(outcome.status, Some(70), "{failure} {output} {errors}");
            assert!(errors || outcome.errors.starts_with("warning"));
        }
    }
}

#[test]
fn endless_diagnostics_end_when_their_reader_does() {
    let program = Program::of(r#"(do () (#f) (display "again" (current-error-port)))"#);
    assert_eq!(
        program
            .scratch
            .shell("./program 2>&1 | head -c 5")
            .success(),
        "again"
    );
}

#[test]
fn a_broken_pipe_that_the_program_opened_is_an_error() {
    let open = r#"(define port (open-output-file "fifo")) (read-line) (write 1 port)"#;
    let catch = "(guard (e (#t (display (error-object-message e)))) (flush-output-port port))";
    let run = |text: &str| {
        let line = "mkfifo fifo; { : < fifo; echo gone; } | ./program";
        Program::of(text).scratch.shell(line)
    };
    let caught = run(&format!("{open} {catch}")).success();
    assert_eq!(caught, "flush-output-port: cannot write: broken pipe");
    assert_fails(&run(open), &["cannot write output: broken pipe"]);
}

#[test]
fn no_file_takes_the_place_of_a_closed_standard_stream() {
    let program = Program::of(
        r#"(define port (open-output-file "data"))
           (define own (open-input-file "program"))
           (define (try thunk) (write (guard (e (#t 'failed)) (thunk) 'done) port))
           (try read-char)
           (try (lambda () (display "output") (flush-output-port)))
           (try (lambda () (display "error" (current-error-port))))
           (close-port own)"#,
    );
    for (closed, expected) in [
        ("<&-", "faileddonedone"),
        (">&-", "donefaileddone"),
        ("2>&-", "donedonefailed"),
        ("<&- >&- 2>&-", "failedfailedfailed"),
    ] {
        program
            .scratch
            .shell(&format!("HRAC_STATS=statistics ./program {closed}"))
            .success();
        assert_eq!(program.file("data"), expected);
        assert_eq!(program.figure("format_version"), 1);
    }
}

#[test]
fn non_blocking_standard_streams_wait() {
    let program = Program::of(r#"(display "?") (write-string (make-string (read) #\a))"#);
    let [(input, mut feed), (mut drain, output)] = [io::pipe().unwrap(), io::pipe().unwrap()];
    for descriptor in [input.as_raw_fd(), output.as_raw_fd()] {
        // SAFETY: the descriptor is open.
        let status = unsafe { libc::fcntl(descriptor, libc::F_SETFL, libc::O_NONBLOCK) };
        assert_eq!(status, 0);
    }
    let mut child = command(&program)
        .stdin(input)
        .stdout(output)
        .spawn()
        .unwrap();
    // The pauses let the program find its input empty, and then its output full.
    drain.read_exact(&mut [0]).unwrap();
    thread::sleep(Duration::from_millis(200));
    feed.write_all(b"1000000\n").unwrap();
    thread::sleep(Duration::from_millis(200));
    assert_eq!(io::copy(&mut drain, &mut io::sink()).unwrap(), 1_000_000);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_name_that_is_not_utf8_opens_its_file() {
    let program = Program::of(
        r#"(define name (cadr (command-line)))
           (call-with-output-file (string-append name ".copy")
             (lambda (port) (write (call-with-input-file name read) port)))
           (delete-file (get-environment-variable "NAME"))
           (display (file-exists? name))"#,
    );
    let line = r#"export NAME=$'caf\xe9'; echo 42 > $NAME; ./program $NAME && cat $NAME.copy"#;
    assert_eq!(program.scratch.shell(line).success(), "#f42");
}

#[test]
fn half_a_character_is_not_ready() {
    let program = Program::of(
        r#"(define (show object) (write object) (newline) (flush-output-port))
           (show (read-char))
           (show (list (char-ready?) (u8-ready?) (char-ready?)))
           (show (read-char))
           (show (list (read-char) (char-ready?)))"#,
    );
    let mut command = command(&program);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut feed = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    feed.write_all(b"a\xce").unwrap();
    assert_eq!(
        Vec::from_iter(lines.by_ref().take(2)),
        ["#\\a", "(#f #t #f)"]
    );
    feed.write_all(b"\xbb").unwrap();
    drop(feed);
    assert_eq!(Vec::from_iter(lines), ["#\\λ", "(#<eof> #t)"]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn the_standard_ports_carry_text_and_bytes_in_order() {
    let program = Program::of(
        r#"(define header (read-line))
           (define body (read-bytevector 3))
           (define rest (list (peek-char) (read-u8) (read-char) (peek-u8) (read) (read-u8)))
           (for-each (lambda (port)
                       (write-string header port)
                       (write-bytevector body port 1)
                       (write rest port)
                       (write-u8 10 port))
                     (list (current-output-port) (current-error-port)))
           (for-each (lambda (port) (display (and (binary-port? port) (textual-port? port))))
                     (list (current-input-port) (current-output-port) (current-error-port)))"#,
    );
    let line = r"printf 'λ\n\xffok\xfeλ(1 2)' | ./program 2>&1";
    let echo = "λok(#\\\u{fffd} 254 #\\λ 40 (1 2) #<eof>)\n";
    assert_eq!(
        program.scratch.shell(line).success(),
        format!("{echo}{echo}#t#t#t")
    );
}

fn command(program: &Program) -> Command {
    program.scratch.command("./program")
}

#[test]
fn a_program_links_only_what_it_can_reach() {
    let symbols = |text| Program::of(text).scratch.shell("nm program").success();
    let hello = symbols(r#"(import (scheme base) (scheme write)) (display "Hello") (newline)"#);
    for part in ["dashu", "gimli", "census", "lifetimes", "Symbols"] {
        assert!(!hello.contains(part), "it has {part}");
    }
    assert!(hello.contains("hrac_enter") && symbols("(+ 1 (read))").contains("dashu"));
}

#[test]
fn large_literals_are_spelled_without_arithmetic() {
    for number in ["100000000000000000000", "1/3", "1+2i"] {
        let program = Program::of(&format!("(car {number})"));
        assert_fails(&program.run("", ""), &[&format!("got {number}")]);
    }
}

#[test]
fn a_power_that_cannot_fit_is_not_worked_out() {
    let program = Program::of("(odd? (expt 7 (read)))");
    let outcome = program.run("HRAC_MAX_HEAP=16M", "600000000");
    assert_fails(&outcome, &["heap exhausted"]);
    assert!(program.figure("peak_rss_bytes") < 16 * MIB);
}
