//! Every kernel through the checker.

use ad_transforms::{Kernel, Plan, Recipe};

use crate::checker::{check, noise, relative_error};
use crate::definitions::{entry, haar, turn};
use crate::kernel;

fn check_kernels(kernels: &[Kernel], lengths: impl IntoIterator<Item = usize>) {
    for n in lengths {
        for &kind in kernels.iter().filter(|kind| kind.supports(n)) {
            check(&kernel(kind, n), |k, j| entry(kind, n, k, j));
        }
    }
}

#[test]
fn every_kernel_at_lengths_1_to_90() {
    check_kernels(Kernel::ALL, 1..=90);
}

#[test]
fn every_kernel_at_lengths_91_to_130() {
    check_kernels(Kernel::ALL, 91..=130);
}

#[test]
fn every_kernel_at_middle_lengths() {
    // 1009 is a prime after a smooth number, 4079 one after twice a prime, and 1517 is 37·41.
    check_kernels(Kernel::ALL, [256, 1000, 1009, 1024, 1517, 4079, 4096]);
}

#[test]
fn long_rows() {
    use Kernel::{Dct2, Dct4, Dft, Haar, Hartley, Wht};
    check_kernels(&[Dft, Hartley, Dct2, Dct4, Haar], [9009, 12_000]);
    check_kernels(&[Dft, Wht, Haar, Kernel::WhtSequency], [1 << 14]);
}

#[test]
fn lengths_that_split_over_lanes_by_each_radix() {
    check_kernels(
        &[Kernel::Dft],
        [160, 192, 200, 320, 400, 448, 720, 1008, 1280, 2000, 2048, 5040],
    );
    check_kernels(&[Kernel::Hartley, Kernel::Dct2, Kernel::Dct3], [181, 257, 661, 8641]);
    check_kernels(&[Kernel::Haar, Kernel::Dct3], [1280, 1536, 2000]);
}

#[test]
fn haar_to_every_depth() {
    for n in [2, 5, 16, 37, 64, 100, 256, 300, 1009_usize] {
        for depth in 0..=n.next_power_of_two().ilog2() as usize {
            check(&Recipe::haar_to_depth(n, depth).unwrap(), |k, j| haar(n, depth, k, j).into());
        }
    }
}

#[test]
fn abelian_hartley_is_the_cas_of_the_summed_angles() {
    let shapes: [&[usize]; 8] =
        [&[3, 3], &[2, 2, 2], &[4, 1, 6], &[5, 2], &[2, 7], &[3, 4, 5], &[11, 37], &[6, 40, 35]];
    for shape in shapes {
        let n: usize = shape.iter().product();
        check(&Recipe::abelian_hartley(shape).unwrap(), |mut k, mut j| {
            let mut angle = 0;
            for side in shape.iter().rev() {
                angle += (k % side) * (j % side) * (n / side);
                (k, j) = (k / side, j / side);
            }
            ((turn(angle, n).re + turn(angle, n).im) / (n as f64).sqrt()).into()
        });
    }
}

#[test]
fn a_large_mean_costs_helmert_no_accuracy() {
    let n = 4096;
    let x: Vec<f64> = noise(n, 1).iter().map(|z| 1.0 + z.re / 3.0).collect();
    let plan = Plan::new(&kernel(Kernel::Helmert, n)).unwrap();
    let mut y = x.clone();
    plan.forward(&mut y).and_then(|()| plan.inverse(&mut y)).unwrap();
    assert!(relative_error(y.iter().zip(&x).map(|(y, x)| (y.into(), x.into()))) < 1e-15);
}

#[test]
fn walsh_vectors_in_sequency_order_change_sign_ever_more_often() {
    let plan = Plan::new(&kernel(Kernel::WhtSequency, 64)).unwrap();
    for k in 0..64 {
        let mut vector: Vec<f64> = (0..64).map(|j| f64::from(j == k)).collect();
        plan.inverse(&mut vector).unwrap();
        assert_eq!(vector.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count(), k);
    }
}

#[test]
fn the_cosine_and_sine_transforms_are_twice_rustdcts() {
    use Kernel::{Dct2, Dct3, Dct4, Dst2, Dst3, Dst4};
    let unscaled = ad_transforms::PlanOptions::default().scaling(ad_transforms::Scaling::Backward);
    for n in [2, 7, 64, 100, 257, 1000, 1009, 4096, 15_625, 48_000] {
        let (theirs, fourth) = {
            let mut planner = rustdct::DctPlanner::<f64>::new();
            (planner.plan_dct2(n), planner.plan_dct4(n))
        };
        for kind in [Dct2, Dct3, Dct4, Dst2, Dst3, Dst4] {
            let mut ours = Vec::from_iter(noise(n, 5).iter().map(|z| z.re));
            let mut expected = ours.clone();
            Plan::with_options(&kernel(kind, n), &unscaled).unwrap().forward(&mut ours).unwrap();
            match kind {
                Dct2 => theirs.process_dct2(&mut expected),
                Dct3 => theirs.process_dct3(&mut expected),
                Dst2 => theirs.process_dst2(&mut expected),
                Dst3 => theirs.process_dst3(&mut expected),
                Dct4 => fourth.process_dct4(&mut expected),
                _ => fourth.process_dst4(&mut expected),
            }
            let error = relative_error(
                ours.iter().zip(expected).map(|(y, x)| (y.into(), (2.0 * x).into())),
            );
            // Their power-of-two algorithms lose more digits than ours.
            assert!(error < 1e-13, "{kind} of {n}: {error:e}");
        }
    }
}
