//! The heap reference analyses, and the transforms that rest on them.
