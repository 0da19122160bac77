//! The procedures that the evaluator's library cannot define in Scheme.

use std::rc::Rc;

use super::machine::{Frame, Machine, Outcome, Unwind, Value};
use super::numbers::{self, Number};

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
        "%field" [Object(object), Value::Number(index)] => field(machine, *object, index).cloned(),
        "%set-field!" [Object(object), Value::Number(index), value] => {
            *field(machine, *object, index)? = value.clone();
            machine.trace.stored_in_older |= matches!(value, Object(stored) if stored > object);
            Ok(Value::Unspecified)
        },
        "%same?" [first, second] => Ok(Boolean(is_same(first, second))),
        "%unspecified" [] => Ok(Value::Unspecified),
        "%reject" _ => Err(Unwind::Rejected),
        "%stop" [message, irritants @ ..] => stop(machine, message, irritants),
        "number?" [value] => Ok(Boolean(matches!(value, Value::Number(_)))),
        "string?" [value] => Ok(Boolean(matches!(value, Value::String(_)))),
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
            let continuation = Value::Continuation(machine.continuation.clone());
            Err(Unwind::Call(vec![receiver.clone(), continuation]))
        },
        "write" [value] => written(machine, value).map(|text| print(machine, &text)),
        "newline" [] => Ok(print(machine, "\n")),
    })
}

fn field<'a>(machine: &'a mut Machine, object: usize, index: &Number) -> Outcome<&'a mut Value> {
    let fields = &mut machine.objects[object].fields;
    let field = index.index().and_then(|index| fields.get_mut(index));
    field.ok_or(Unwind::Rejected)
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

/// A compiler may merge or copy procedures, and may merge equal literals.
fn equivalent(machine: &mut Machine, first: &Value, second: &Value) -> Outcome {
    use Value::*;
    let is_open = match (first, second) {
        (&Object(a), &Object(b)) if a != b => {
            (machine.objects[a].literal && machine.objects[b].literal)
                && written(machine, first)? == written(machine, second)?
        }
        (
            Closure(..) | Primitive(_) | Continuation(_),
            Closure(..) | Primitive(_) | Continuation(_),
        )
        | (String(_), String(_))
        | (Unspecified, _)
        | (_, Unspecified) => true,
        _ => false,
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
