//! Measures several things against each other.

use anyhow::Result;

/// All the measurements of each rival. They take turns, so that a busy minute slows them all alike.
pub(crate) fn take_turns<Rival, Figures, const N: usize>(
    rivals: &mut [Rival; N],
    runs: usize,
    mut measure: impl FnMut(&mut Rival) -> Result<Figures>,
) -> Result<[Vec<Figures>; N]> {
    let mut figures = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (rival, figures) in rivals.iter_mut().zip(&mut figures) {
            figures.push(measure(rival)?);
        }
    }
    Ok(figures)
}
