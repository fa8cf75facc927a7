//! Finds a ring of sensors from their readings, though the cables were plugged in at random.

use ad_discovery::blind::{self, BlindOptions, Verdict};
use ad_discovery::groups::{Group, SeededStream};
use ad_discovery::invariance::{self, TestOptions};
use ad_discovery::{Error, Samples, Scalar};

const SENSORS: usize = 8;

fn main() -> Result<(), Error> {
    let mut stream = SeededStream::new(1);
    let cables = stream.permutation(SENSORS);

    // Each sensor hears its own source and, more faintly, the next one on the ring.
    let mut samples = Samples::new(SENSORS)?;
    for _ in 0..2000 {
        let sources = [(); SENSORS].map(|()| f64::standard_normal(|| stream.next_u64()));
        let mut row = [0.0; SENSORS];
        for sensor in 0..SENSORS {
            row[cables.image(sensor)] = sources[sensor] + 0.5 * sources[(sensor + 1) % SENSORS];
        }
        samples.push_rows(&row)?;
    }

    // The ring in the order of the columns does not fit, but the search finds the true one.
    let ring = Group::dihedral(SENSORS)?;
    assert!(invariance::test(&samples, &ring, &TestOptions::default())?.p_value() < 0.01);
    let finding = blind::search(&samples, &BlindOptions::default())?;
    assert_eq!(finding.verdict(), Verdict::Supported);
    assert_eq!(finding.group(), &ring.relabelled(&cables)?);
    println!("{}: {}", finding.verdict(), finding.group());
    Ok(())
}
