use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ad_discovery::blind::{BlindOptions, MAX_VARIABLES, search};
use ad_discovery::{Error, Samples};
use ad_groups::Group;

use crate::{mirror, planted, ring, samples};

#[test]
fn progress_rises_to_one() {
    let fractions = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&fractions);
    let options = BlindOptions::default().progress(move |progress| {
        seen.lock().unwrap().push(progress.fraction());
        ControlFlow::Continue(())
    });
    let finding = search(&samples(&ring(10), 300, 0), &options).unwrap();
    assert!(!finding.cancelled() && !finding.timed_out() && !finding.reached_work_limit());
    let fractions = fractions.lock().unwrap();
    assert!(fractions.len() > 3 && fractions.is_sorted() && fractions.last() == Some(&1.0));
}

#[test]
fn a_search_cut_short_returns_the_best_so_far() {
    let (table, truth) = (samples(&ring(10), 300, 1), Group::dihedral(10).unwrap());
    let given = BlindOptions::default().candidates(vec![truth.clone()]);
    let cancelled = search(&table, &given.clone().progress(|_| ControlFlow::Break(()))).unwrap();
    let late = search(&table, &given.clone().time_limit(Duration::ZERO)).unwrap();
    let tired = search(&table, &given.work_limit(1)).unwrap();
    assert!(cancelled.cancelled() && late.timed_out() && tired.reached_work_limit());
    for finding in [cancelled, late, tired] {
        assert_eq!(finding.group(), &truth);
        assert!(finding.p_value().is_some());
    }
}

#[test]
fn too_many_variables_and_a_bad_level_are_refused() {
    let wide = Samples::<f64>::new(MAX_VARIABLES + 1).unwrap();
    assert!(matches!(search(&wide, &BlindOptions::default()), Err(Error::TooLarge { .. })));
    let outcome = search(&samples(&ring(4), 9, 0), &BlindOptions::default().level(1.0));
    assert!(matches!(outcome, Err(Error::InvalidArgument { .. })));
}

#[test]
fn the_result_is_the_same_on_every_run_and_number_of_threads() {
    let table = samples(&planted::<f64>(&mirror(7), 2).1, 150, 2);
    let run = || {
        let finding = search(&table, &BlindOptions::default().seed(5)).unwrap();
        let steps = finding.chain().iter().chain(finding.nearest());
        steps.map(|step| (step.group().generators().to_vec(), step.p_value())).collect::<Vec<_>>()
    };
    let first = run();
    assert_eq!(first, run());
    #[cfg(feature = "rayon")]
    for threads in [1, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(first, pool.install(run));
    }
}
