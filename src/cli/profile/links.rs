//! The links of a census, in the program's own words.

use hrac_abi::census::{Census, Link};

use crate::ir::{Func, Global, Label, Site, Value};
use crate::passes::heap::vocabulary::{Crossing, Root, Vocabulary, Word};

pub(super) fn root(link: Link, vocabulary: &Vocabulary) -> Root {
    match link {
        Link::Global(global) => {
            Root::top_level(&*vocabulary.module().globals[Global::from_u32(global)].name)
        }
        Link::Variable {
            function,
            value,
            call,
        } => vocabulary.variable(
            Func::from_u32(function),
            Value::from_u32(value),
            Site::from_u32(call),
        ),
        Link::Allocation(site) => vocabulary.result(Site::from_u32(site)),
        Link::Literal => Root::top_level("a literal"),
        Link::Other | Link::Field(_) | Link::Slot(_) => Root::top_level("the runtime"),
    }
}

/// The steps from its root to `node`.
pub(super) fn path(census: &Census, node: u16, vocabulary: &Vocabulary) -> Vec<Word> {
    let ancestors = census.ancestors(node);
    let nodes = Vec::from_iter(ancestors.map(|it| census.nodes[usize::from(it)]));
    let crossings = nodes
        .windows(2)
        .rev()
        .filter_map(|pair| match pair[0].link {
            Link::Field(label) => Some(Crossing::Field(Label::from_u32(label), pair[1].repeats)),
            Link::Slot(index) => Some(Crossing::Slot(index)),
            link @ Link::Variable { .. } => Some(Crossing::Variable(root(link, vocabulary))),
            Link::Global(_) | Link::Allocation(_) | Link::Literal | Link::Other => None,
        });
    vocabulary.path(crossings)
}
