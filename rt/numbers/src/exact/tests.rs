//! Compares exact arithmetic with another crate's, and rounding with its definition.

use dashu_int::IBig;
use dashu_int::ops::Gcd;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{CheckedDiv, Signed};

use super::{Integer, Ratio, SmallRatio, gcd};

#[test]
fn arithmetic_and_order_agree_with_another_crate() {
    let parts = [i64::MIN, -6, 0, 1, 4, 1 << 32, i64::MAX].map(IBig::from);
    let short = parts.iter().flat_map(|top| {
        parts[3..]
            .iter()
            .map(|bottom| (top.clone(), bottom.clone()))
    });
    let denominators = integers().filter(|number| *number > IBig::ZERO);
    let long = integers().zip(denominators.cycle().skip(9));
    let ratios = long
        .chain(short)
        .map(|(top, bottom)| Ratio::reduced(top, bottom));
    let ratios: Vec<Ratio> = ratios.flat_map(|ratio| [-ratio.clone(), ratio]).collect();
    for left in &ratios {
        for right in &ratios {
            let (x, y) = (left.as_fraction(), right.as_fraction());
            let (left, right) = (peer(left), peer(right));
            assert_eq!(
                peer(&Ratio::sum(x, y)).into_raw(),
                (&left + &right).into_raw()
            );
            assert_eq!(
                peer(&Ratio::product(x, y)).into_raw(),
                (&left * &right).into_raw()
            );
            assert_eq!(x.cmp(&y), left.cmp(&right), "{left} {right}");
        }
    }
}

#[test]
fn small_ratios_agree_with_another_crate_unless_they_overflow() {
    let parts = [-i64::MAX, -(1 << 31), -6, 0, 1, 4, 1 << 32, i64::MAX];
    let ratios = parts.iter().flat_map(|&top| {
        let bottoms = parts.iter().filter(|&&bottom| bottom > 0);
        bottoms.map(move |&bottom| Ratio::reduced(top.into(), bottom.into()))
    });
    let small = |ratio: &Ratio| SmallRatio::of(ratio.as_fraction()).unwrap();
    let mut answered = 0;
    for left in ratios.clone() {
        for right in ratios.clone() {
            let (x, y, left, right) = (small(&left), small(&right), peer(&left), peer(&right));
            assert_eq!(x.compare(y), left.cmp(&right));
            let results = [
                (x.sum(y), Some(&left + &right)),
                (x.difference(y), Some(&left - &right)),
                (x.product(y), Some(&left * &right)),
                (x.quotient(y), left.checked_div(&right)),
            ];
            for (found, expected) in results.into_iter().filter(|(found, _)| found.is_some()) {
                let (found, expected) = (found.unwrap(), ours(&expected.unwrap()));
                assert_eq!(found.as_fraction(), expected.as_fraction());
                answered += 1;
            }
        }
    }
    assert!(answered > 1000, "{answered}");
}

#[test]
fn the_half_gcd_agrees_with_lehmers() {
    let power = |base: i32, exponent| IBig::from(base).pow(exponent);
    let (mut fibonacci, mut next) = (IBig::ONE, IBig::ONE);
    for _ in 0..19 {
        let double = &fibonacci * (&next * 2 - &fibonacci);
        (fibonacci, next) = (double, &fibonacci * &fibonacci + &next * &next);
    }
    let common = power(11, 30_000) << 70;
    let pairs = [
        (power(7, 150_000) + 1, power(3, 260_000) + 1),
        (
            (power(7, 90_000) + 2) * &common,
            -power(5, 110_000) * &common,
        ),
        (power(3, 600_000) - 1, power(3, 140_000) - 1),
        (power(3, 200_000), power(3, 200_000)),
        (power(3, 200_000), power(3, 200_000) + 6),
        (power(2, 300_000), -power(6, 100_000)),
        (fibonacci, next),
    ];
    for (left, right) in pairs {
        assert!(gcd(&left, &right) == (&left).gcd(&right).into());
    }
    assert_eq!(gcd(&IBig::ZERO, &IBig::ZERO), IBig::ZERO);
    assert_eq!(gcd(&IBig::from(-6), &IBig::ZERO), IBig::from(6));
}

/// Around the midpoint of two neighbouring doubles, the right answer is known by construction.
#[test]
fn numbers_near_a_tie_round_to_the_nearer_double_and_ties_to_the_even() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = [
        0.0,
        f64::MIN_POSITIVE.next_down(),
        1.0_f64.next_down(),
        2e53,
        f64::MAX,
    ];
    let others = (0..1500).map(|_| f64::from_bits(random.u64(..f64::MAX.to_bits())));
    for below in edges.into_iter().chain(others) {
        let above = below.next_up();
        let exact = BigRational::from_float(below).unwrap();
        assert_eq!(
            peer(&Ratio::of_float(below).unwrap()).into_raw(),
            exact.clone().into_raw()
        );
        let spacing = if above.is_finite() {
            above - below
        } else {
            below - below.next_down()
        };
        let half = BigRational::from_float(spacing).unwrap() / BigInt::from(2);
        let tie = &exact + &half;
        let even = if below.to_bits() % 2 == 0 {
            below
        } else {
            above
        };
        let mut cases = vec![(exact, below), (tie.clone(), even)];
        for divisor in [
            BigInt::from(3),
            1024.into(),
            2048.into(),
            BigInt::from(1) << 200,
        ] {
            let nudge = &half / divisor;
            cases.extend([(&tie - &nudge, below), (&tie + &nudge, above)]);
        }
        for (number, expected) in cases {
            let ours = ours(&number);
            assert_eq!(ours.as_fraction().nearest_float(), expected, "{number}");
            assert_eq!(
                (-ours).as_fraction().nearest_float(),
                -expected,
                "-{number}"
            );
        }
    }
}

fn integers() -> impl Iterator<Item = IBig> + Clone {
    let powers = [2, -3, 6, -35].into_iter().flat_map(|base| {
        [0, 1, 23, 63, 64, 65, 150].map(|exponent| IBig::from(base).pow(exponent))
    });
    powers.flat_map(|power| [&power - 1, power])
}

/// The same parts, as they are, in the other crate's type.
fn peer(ratio: &Ratio) -> BigRational {
    let part = |part: Integer| part.to_big().to_string().parse::<BigInt>().unwrap();
    let fraction = ratio.as_fraction();
    assert!(part(fraction.denominator).is_positive());
    BigRational::new_raw(part(fraction.numerator), part(fraction.denominator))
}

fn ours(ratio: &BigRational) -> Ratio {
    let part = |part: &BigInt| part.to_string().parse::<IBig>().unwrap();
    Ratio::reduced(part(ratio.numer()), part(ratio.denom()))
}
