//! The exact transforms: the NTT beside tfhe-ntt, and the search for the best polarity.

use ad_benches::{Aligned, Contender, Filter, Outcome, Table, race, words};
use algebraic_diversity::transforms::integer::{Ntt, Residue, TruthTable};
use tfhe_ntt::{prime32, prime64};

const LENGTHS: [usize; 4] = [64, 1024, 65536, 1 << 20];
const BATCH: usize = 65536;
const PRIME_30: u32 = 998_244_353;
const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

const NTT_METHOD: &str = "One thread; time per row, in place, in batches of 65536 values or one \
    row. Ours checks its input and returns natural order; tfhe-ntt computes the negacyclic \
    transform, unchecked and in bit-reversed order. Both inverses include the division by n.";

fn main() -> Outcome<()> {
    let filter = Filter::from_arguments();
    ntt(&filter)?;
    polarity(&filter)
}

fn ntt(filter: &Filter) -> Outcome<()> {
    let mut table = Table::new("Number-theoretic transform", NTT_METHOD);
    // The two peers have the same methods but no common trait.
    macro_rules! rows {
        ($name:literal, $prime:expr, $peer:ty) => {
            for (inverse, direction) in [(false, "forward"), (true, "inverse")] {
                for len in LENGTHS {
                    let label = format!("ntt {direction}, p = {}, n = {len}", $name);
                    if filter.wants(&label) {
                        let peer = <$peer>::try_new(len, $prime).ok_or("tfhe-ntt has no plan")?;
                        let ours = Ntt::new(len, $prime)?;
                        let times = race_ntt(&ours, inverse, |row| match inverse {
                            false => peer.fwd(row),
                            true => {
                                peer.inv(row);
                                peer.normalize(row);
                            }
                        })?;
                        table.compare("both directions", &label, &times);
                    }
                }
            }
        };
    }
    rows!("998244353", PRIME_30, prime32::Plan);
    rows!("2^64 - 2^32 + 1", GOLDILOCKS, prime64::Plan);
    Ok(())
}

fn race_ntt<T: Residue + TryFrom<u64>>(
    ntt: &Ntt<T>,
    inverse: bool,
    peer: impl Fn(&mut [T]),
) -> Outcome<ad_benches::Times> {
    let (len, prime): (_, u64) = (ntt.len(), ntt.modulus().into());
    let [mut ours, mut theirs]: [Aligned<T>; 2] = [(); 2].map(|()| {
        words(BATCH.max(len)).filter_map(|word| (word % prime).try_into().ok()).collect()
    });
    let run = |rows: &mut [T]| if inverse { ntt.inverse(rows) } else { ntt.forward(rows) };
    run(&mut ours)?;
    let times = race([
        Contender::new("ours", || run(&mut ours)),
        Contender::new("tfhe-ntt", || theirs.chunks_exact_mut(len).for_each(&peer)),
    ]);
    Ok(times.per(BATCH.max(len) / len))
}

fn polarity(filter: &Filter) -> Outcome<()> {
    let mut table = Table::new("Best Reed-Muller polarity", "One thread; a random function.");
    for (search, variables) in [("exhaustive", 20), ("greedy", 24)] {
        let label = format!("polarity, {search}, {variables} variables");
        if filter.wants(&label) {
            let function =
                TruthTable::from_words(variables, words(1 << (variables - 6)).collect())?;
            table.compare(
                search,
                &format!("{variables} variables"),
                &race([Contender::new("ours", || function.best_polarity())]),
            );
        }
    }
    Ok(())
}
