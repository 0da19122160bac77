//! The procedures that the evaluator's library cannot define in Scheme.

use std::ops::Range;
use std::rc::Rc;

use super::machine::{Frame, Machine, Object, Outcome, Unwind, Value};
use super::numbers::{self, Number};

/// The size that a program's large objects may have in all, which bounds the work of hrac's collector too.
const MAX_LARGE_BYTES: usize = 400 << 10;

pub(super) type Primitive = fn(&mut Machine, &[Value]) -> Outcome;

/// The primitive of this name. It rejects the program unless its arguments match its pattern.
pub(super) fn named(name: &str) -> Option<Primitive> {
    macro_rules! table {
        ($machine:ident; $($name:literal $arguments:pat => $result:expr,)*) => {
            match name {
                $($name => |$machine, arguments| {
                    let _ = &$machine;
                    match Some(arguments) {
                        Some($arguments) => $result,
                        _ => Err(Unwind::Rejected),
                    }
                },)*
                _ => return numbers::named(name),
            }
        };
    }
    use Value::{Boolean, Object, Symbol};
    Some(table! { machine;
        "%make" [Symbol(kind), fields @ ..] => Ok(machine.make(kind.clone(), fields.to_vec())),
        "%is?" [Symbol(kind), value] => Ok(Boolean(machine.fields(kind, value).is_some())),
        "%fields" &[Object(object)] => Ok(machine.list(&machine.objects[object].fields.clone())),
        "%field" [Object(object), Value::Number(index)] => {
            machine.objects[*object].fields.get(natural(index)?).cloned().ok_or(Unwind::Rejected)
        },
        "%set-field!" [Object(object), Value::Number(index), value] => {
            store(machine, *object, natural(index)?, std::slice::from_ref(value))
        },
        "%filled" [Symbol(kind), Value::Number(count), fill] => {
            filled(machine, kind, natural(count)?, fill)
        },
        "%length" &[Object(object)] => {
            Ok(Value::Number(Number::of(machine.objects[object].fields.len()).into()))
        },
        "%copy!" [Object(target), Value::Number(at), Object(source), Value::Number(start), Value::Number(end)] => {
            copy(machine, *target, natural(at)?, *source, natural(start)?..natural(end)?)
        },
        "%entry" [Boolean(by_content), key, entries] => entry(machine, *by_content, key, entries),
        "%note" [Symbol(name)] => {
            machine.note(name);
            Ok(Value::Unspecified)
        },
        "%same?" [first, second] => Ok(Boolean(is_same(first, second))),
        "%unspecified" [] => Ok(Value::Unspecified),
        "%reject" _ => Err(Unwind::Rejected),
        "%stop" [message, irritants @ ..] => stop(machine, message, irritants),
        "number?" [value] => Ok(Boolean(matches!(value, Value::Number(_)))),
        "%string?" [value] => Ok(Boolean(matches!(value, Value::String(_)))),
        "%codes" [Value::String(text)] => {
            let codes = text.bytes().map(|code| Value::Number(Number::of(code.into()).into()));
            Ok(machine.list(&Vec::from_iter(codes)))
        },
        "procedure?" [value] => Ok(Boolean(is_procedure(value))),
        "eqv?" [first, second] => equivalent(machine, first, second),
        "eq?" [first, second] => match (first, second) {
            (Value::Number(_), Value::Number(_)) => Err(Unwind::Rejected),
            _ => equivalent(machine, first, second),
        },
        "apply" [leading @ .., list] => apply(machine, leading, list),
        "values" values => Ok(match values {
            [value] => value.clone(),
            _ => Value::Results(values.into()),
        }),
        "call-with-values" [producer, consumer] => {
            machine.continuation.push(Frame::Receive(consumer.clone()));
            Err(Unwind::Call(vec![producer.clone()]))
        },
        "%call/cc" [receiver] => {
            let continuation = Value::Continuation(machine.continuation.clone(), machine.side);
            Err(Unwind::Call(vec![receiver.clone(), continuation]))
        },
        "write" [value] => written(machine, value).map(|text| print(machine, &text)),
        "newline" [] => Ok(print(machine, "\n")),
    })
}

fn natural(number: &Number) -> Outcome<usize> {
    number.index().ok_or(Unwind::Rejected)
}

fn filled(machine: &mut Machine, kind: &Rc<str>, count: usize, fill: &Value) -> Outcome {
    if count + machine.trace.large_bytes > MAX_LARGE_BYTES {
        return Err(Unwind::Rejected);
    }
    let sequence = machine.make(kind.clone(), vec![fill.clone(); count]);
    if let Some(bytes) = machine.objects.last().and_then(Object::large_bytes) {
        machine.trace.large_bytes += bytes;
        machine.note(&format!("large-{kind}"));
    }
    Ok(sequence)
}

fn copy(
    machine: &mut Machine,
    target: usize,
    at: usize,
    source: usize,
    range: Range<usize>,
) -> Outcome {
    let values = machine.objects[source].fields.get(range);
    let values = values.ok_or(Unwind::Rejected)?.to_vec();
    store(machine, target, at, &values)
}

/// Replaces the fields of an object from the index `at` on.
fn store(machine: &mut Machine, object: usize, at: usize, values: &[Value]) -> Outcome {
    let fields = machine.objects[object].fields.get_mut(at..);
    let fields = fields.and_then(|fields| fields.get_mut(..values.len()));
    fields.ok_or(Unwind::Rejected)?.clone_from_slice(values);
    let is_newer = |value: &Value| matches!(value, &Value::Object(stored) if stored > object);
    if values.iter().any(is_newer) {
        machine.trace.stored_in_older = true;
        if machine.objects[object].large_bytes().is_some() {
            machine.note("store-in-large");
        }
    }
    Ok(Value::Unspecified)
}

/// As `assoc` or `assv`. In Scheme it would spend too many calls for a table to grow.
fn entry(machine: &mut Machine, by_content: bool, key: &Value, entries: &Value) -> Outcome {
    let mut rest = entries.clone();
    while let Some([entry, others]) = machine.fields("pair", &rest) {
        let (entry, others) = (entry.clone(), others.clone());
        let other = machine.fields("pair", &entry).ok_or(Unwind::Rejected)?[0].clone();
        let is_found = if by_content {
            is_equal_key(machine, key, &other)?
        } else {
            matches!(equivalent(machine, key, &other)?, Value::Boolean(true))
        };
        if is_found {
            return Ok(entry);
        }
        rest = others;
    }
    Ok(Value::Boolean(false))
}

/// The keys of a table under `equal?` are atoms, and lists of keys.
fn is_equal_key(machine: &mut Machine, first: &Value, second: &Value) -> Outcome<bool> {
    let fields = |value| machine.fields("pair", value).map(<[_]>::to_vec);
    let (Some(first), Some(second)) = (fields(first), fields(second)) else {
        return Ok(is_same(first, second));
    };
    machine.spend()?;
    Ok(is_equal_key(machine, &first[0], &second[0])?
        && is_equal_key(machine, &first[1], &second[1])?)
}

fn is_procedure(value: &Value) -> bool {
    matches!(
        value,
        Value::Closure(..) | Value::Primitive(_) | Value::Continuation(..)
    )
}

fn is_same(first: &Value, second: &Value) -> bool {
    use Value::*;
    match (first, second) {
        (Number(a), Number(b)) => a.is_same(b),
        (Boolean(a), Boolean(b)) => a == b,
        (Symbol(a), Symbol(b)) | (String(a), String(b)) => a == b,
        (Object(a), Object(b)) => a == b,
        (Closure(a, a_scope), Closure(b, b_scope)) => Rc::ptr_eq(a, b) && a_scope == b_scope,
        (Primitive(a), Primitive(b)) => std::ptr::fn_addr_eq(*a, *b),
        (Empty, Empty) | (Unspecified, Unspecified) => true,
        _ => false,
    }
}

/// A compiler may merge or copy procedures, and may merge equal literals. The identity of a
/// stream is open too.
fn equivalent(machine: &mut Machine, first: &Value, second: &Value) -> Outcome {
    use Value::*;
    let is_stream = |value| machine.fields("stream", value).is_some();
    let is_open = match (first, second) {
        _ if is_stream(first) && is_stream(second) => true,
        (&Object(a), &Object(b)) if a != b => {
            (machine.objects[a].literal && machine.objects[b].literal)
                && written(machine, first)? == written(machine, second)?
        }
        (String(_), String(_)) | (Unspecified, _) | (_, Unspecified) => true,
        _ => is_procedure(first) && is_procedure(second),
    };
    let same = Boolean(is_same(first, second));
    (!is_open).then_some(same).ok_or(Unwind::Rejected)
}

fn apply(machine: &mut Machine, leading: &[Value], list: &Value) -> Outcome {
    match elements(machine, list)? {
        (others, Value::Empty) if !leading.is_empty() => {
            Err(Unwind::Call([leading, &others].concat()))
        }
        _ => Err(Unwind::Rejected),
    }
}

/// The message of a failed primitive is its name, as a symbol.
fn stop(machine: &mut Machine, message: &Value, irritants: &[Value]) -> Outcome {
    let mut text = match message {
        Value::Symbol(who) if who.is_empty() => String::new(),
        Value::Symbol(who) => format!(" {who}:"),
        Value::String(message) => message.to_string(),
        _ => return Err(Unwind::Rejected),
    };
    for irritant in irritants {
        text += &format!(" {}", written(machine, irritant)?);
    }
    Err(Unwind::Error(text))
}

fn print(machine: &mut Machine, text: &str) -> Value {
    machine.output += text;
    Value::Unspecified
}

/// The cars of a chain of pairs, and the last cdr.
fn elements(machine: &mut Machine, list: &Value) -> Outcome<(Vec<Value>, Value)> {
    let (mut elements, mut rest) = (Vec::new(), list.clone());
    while let Some([first, others]) = machine.fields("pair", &rest) {
        elements.push(first.clone());
        rest = others.clone();
        machine.spend()?;
    }
    Ok((elements, rest))
}

fn written(machine: &mut Machine, value: &Value) -> Outcome<String> {
    machine.spend()?;
    let (opening, (items, tail)) = match (value, machine.fields("vector", value)) {
        (Value::Number(number), _) => return number.text().ok_or(Unwind::Rejected),
        (Value::Boolean(truth), _) => return Ok(if *truth { "#t" } else { "#f" }.to_owned()),
        (_, Some(items)) => ("#(", (items.to_vec(), Value::Empty)),
        _ => ("(", elements(machine, value)?),
    };
    let texts = items.iter().map(|item| written(machine, item));
    let texts = texts.collect::<Outcome<Vec<_>>>()?.join(" ");
    match tail {
        Value::Empty => Ok(format!("{opening}{texts})")),
        _ if items.is_empty() => Err(Unwind::Rejected),
        _ => Ok(format!("({texts} . {})", written(machine, &tail)?)),
    }
}
