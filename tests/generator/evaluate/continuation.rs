//! A stack of frames that is cheap to copy, since copies share their frames.

use std::rc::Rc;

#[derive(Clone)]
pub(super) struct Continuation<Frame>(Option<Rc<(Frame, Continuation<Frame>)>>);

impl<Frame> Default for Continuation<Frame> {
    fn default() -> Self {
        Continuation(None)
    }
}

impl<Frame: Clone> Continuation<Frame> {
    pub(super) fn push(&mut self, frame: Frame) {
        self.0 = Some(Rc::new((frame, std::mem::take(self))));
    }

    pub(super) fn pop(&mut self) -> Option<Frame> {
        let (frame, rest) = Rc::unwrap_or_clone(self.0.take()?);
        *self = rest;
        Some(frame)
    }

    /// How many frames are on top of `other`; none if `other` has been left.
    pub(super) fn frames_above(&self, other: &Self) -> Option<usize> {
        let identity = |stack: &Self| stack.0.as_ref().map(Rc::as_ptr);
        let mut stacks = std::iter::successors(Some(self), |stack| Some(&stack.0.as_ref()?.1));
        stacks.position(|stack| identity(stack) == identity(other))
    }
}
