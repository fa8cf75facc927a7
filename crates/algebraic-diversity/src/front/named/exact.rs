//! The transforms under which integers stay integers.

use super::error::{Context, Error, Result};
use super::job::{Job, Prepared, RowResult, for_each_row};
use super::plan::Fault;
use super::settings::Search;
use super::shape::Shape;
use super::unitary;
use super::values::{Domain, Element, Values};
use crate::transforms::integer::{self, Ntt, Residue, TruthTable, WalshOrder};
use crate::transforms::{self, Kernel, Recipe, Scaling};

const DEFAULT_PRIME: u64 = 998_244_353;

type Exact<T = ()> = std::result::Result<T, transforms::Error>;

pub(super) fn walsh(job: &Job) -> Result<Prepared> {
    let settings = job.settings;
    let (kernel, order) = match (job.choice.name, settings.order) {
        ("wht-sequency", _) | (_, Some(WalshOrder::Sequency)) => {
            (Kernel::WhtSequency, WalshOrder::Sequency)
        }
        ("wht-dyadic", _) | (_, Some(WalshOrder::Dyadic)) => {
            (Kernel::WhtDyadic, WalshOrder::Dyadic)
        }
        _ => (Kernel::Wht, WalshOrder::Natural),
    };
    // Whether this direction divides by the length; the other scalings never give integers.
    let divides = match settings.scaling {
        _ if settings.exact => settings.inverse,
        Some(Scaling::Backward) if !job.is_complex() => settings.inverse,
        Some(Scaling::Forward) if !job.is_complex() => !settings.inverse,
        _ => return unitary::along_axes(job, kernel),
    };
    let (shape, axes) = job.shape_and_axes()?;
    let recipe = Recipe::along_axes(kernel, &shape.0, &axes).about(job.subject())?;
    let plan = unitary::plan::<f64>(job, &recipe)?;
    let exact = if divides { integer::inverse_walsh_hadamard } else { integer::walsh_hadamard };
    let inverse = settings.inverse;
    integers_or_reals(
        job,
        move |line| exact(line, order),
        move |row| Ok(if inverse { plan.inverse(row) } else { plan.forward(row) }?),
    )
}

pub(super) fn arithmetic(job: &Job) -> Result<Prepared> {
    match job.settings.inverse {
        false => on_subsets(job, integer::arithmetic, integer::arithmetic),
        true => on_subsets(job, integer::inverse_arithmetic, integer::inverse_arithmetic),
    }
}

pub(super) fn marginals(job: &Job) -> Result<Prepared> {
    match job.settings.inverse {
        false => on_subsets(job, integer::marginals, integer::marginals),
        true => on_subsets(job, integer::inverse_marginals, integer::inverse_marginals),
    }
}

fn on_subsets(
    job: &Job,
    exact: fn(&mut [i128]) -> Exact,
    real: fn(&mut [f64]) -> Exact,
) -> Result<Prepared> {
    let (shape, axes) = job.shape_and_axes()?;
    integers_or_reals(job, exact, move |row| {
        Ok(axes.iter().try_for_each(|&axis| shape.for_each_line(axis, row, real))?)
    })
}

/// Transforms integers exactly, line by line, and any other rows in floating point.
/// With `--exact`, rows that need floating point are refused.
fn integers_or_reals(
    job: &Job,
    exact_line: impl Fn(&mut [i128]) -> Exact + Send + 'static,
    mut real_row: impl FnMut(&mut [f64]) -> RowResult + Send + 'static,
) -> Result<Prepared> {
    let ((shape, axes), must_be_exact) = (job.shape_and_axes()?, job.settings.exact);
    let work = move |values: Values| {
        if must_be_exact || matches!(values, Values::Integer(_)) {
            let integers = values.clone().into_integers();
            let mut rows = integers.map_err(|misfit| format!("{misfit}; leave out --exact"))?;
            let mut has_fractions = false;
            let outcome = for_each_row(&mut rows, shape.size(), &mut |row| {
                for &axis in &axes {
                    shape.for_each_line(axis, row, &exact_line).inspect_err(|error| {
                        has_fractions = matches!(error, transforms::Error::NotIntegral { .. });
                    })?;
                }
                row.iter().try_for_each(|&value| narrowed(value).map(drop))
            });
            if must_be_exact || !has_fractions {
                return outcome.map(|()| Values::Integer(rows));
            }
        }
        let mut rows = f64::unwrap(values)?;
        for_each_row(&mut rows, shape.size(), &mut real_row)?;
        Ok::<_, Fault>(Values::Real(rows))
    };
    job.plan(Domain::AsGiven, job.given_shape()?, Box::new(work))
}

/// Arrays hold 64 bits, and one with signs can hold no more than `i64`.
fn narrowed(value: i128) -> std::result::Result<i64, Box<dyn std::error::Error>> {
    let overflow = |_| format!("the result {value} overflows a 64-bit integer; use smaller values");
    Ok(value.try_into().map_err(overflow)?)
}

fn truth_table(row: &[i64]) -> std::result::Result<TruthTable, Box<dyn std::error::Error>> {
    if let Some(value) = row.iter().find(|value| !(0..=1).contains(*value)) {
        return Err(format!("`{value}` is not a truth value; give 0 or 1").into());
    }
    Ok(TruthTable::from_bits(&row.iter().map(|&value| value == 1).collect::<Vec<_>>())?)
}

pub(super) fn reed_muller(job: &Job) -> Result<Prepared> {
    let (polarity, inverse) = (job.settings.polarity.unwrap_or(0), job.settings.inverse);
    let transform = if inverse { TruthTable::inverse_reed_muller } else { TruthTable::reed_muller };
    job.change_rows(move |row| {
        let result = transform(&truth_table(row)?, polarity)?;
        row.iter_mut().zip(result.bits()).for_each(|(place, bit)| *place = bit.into());
        Ok(())
    })
}

pub(super) fn best_polarity(job: &Job) -> Result<Prepared> {
    let (search, names) =
        (job.settings.search, ["polarity", "terms", "complete"].map(String::from));
    let mut prepared = job.map_rows(Shape(vec![names.len()]), move |row, results| {
        let function = truth_table(row)?;
        let best = match search {
            None => function.best_polarity(),
            Some(Search::Exhaustive) => function.exhaustive_polarity()?,
            Some(Search::Greedy) => function.greedy_polarity(),
        };
        results.extend([best.mask(), best.terms(), best.is_complete().into()]);
        Ok(())
    })?;
    if let Prepared::Plan(plan) = &mut prepared {
        plan.output_names = Some(names.into());
    }
    Ok(prepared)
}

pub(super) fn ntt(job: &Job) -> Result<Prepared> {
    let prime = job.settings.modulus.unwrap_or(DEFAULT_PRIME);
    match u32::try_from(prime) {
        Ok(small) => ntt_in(job, small),
        Err(_) => ntt_in(job, prime),
    }
}

fn ntt_in<T: Residue + TryFrom<u64>>(job: &Job, prime: T) -> Result<Prepared> {
    let ((shape, axes), inverse) = (job.shape_and_axes()?, job.settings.inverse);
    let reduced = move |value: u64| {
        let refusal = || format!("`{value}` is not below the modulus {}; reduce it", prime.into());
        T::try_from(value).ok().filter(|&value| value < prime).ok_or_else(refusal)
    };
    let root = job.settings.root.map(reduced).transpose().map_err(Error::usage)?;
    let plans = axes.iter().map(|&axis| match root {
        None => Ntt::new(shape.0[axis], prime),
        Some(root) => Ntt::with_root(shape.0[axis], prime, root),
    });
    let plans = plans.collect::<Exact<Vec<_>>>().map_err(|error| match error {
        transforms::Error::NotPrime { .. } => Error::usage(error),
        _ => Error::failure(format!("{}: {error}", job.subject())),
    })?;
    let transform = if inverse { Ntt::inverse } else { Ntt::forward };
    job.map_rows(job.given_shape()?, move |row: &mut [u64], results| {
        let mut values: Vec<T> =
            row.iter().copied().map(reduced).collect::<std::result::Result<_, _>>()?;
        for (&axis, plan) in axes.iter().zip(&plans) {
            shape.for_each_line(axis, &mut values, |line| transform(plan, line))?;
        }
        results.extend(values.into_iter().map(Into::<u64>::into));
        Ok(())
    })
}

pub(super) fn convolve(job: &Job) -> Result<Prepared> {
    let ((rows, factor), columns) = (job.operand("the second factor")?, job.shape()?.size());
    if rows.shape.size() > 1 && factor.len() > rows.shape.size() {
        return Err("the second factor must be one row or one column").about(&rows.name);
    }
    let output = Shape(vec![columns + factor.len() - 1]);
    let Some(modulus) = job.settings.modulus else {
        let factor = i64::unwrap(factor.clone()).about(&rows.name)?;
        return job.map_rows(output, move |row, results| {
            for value in integer::convolve(row, &factor)? {
                results.push(narrowed(value)?);
            }
            Ok(())
        });
    };
    let factor = u64::unwrap(factor.clone()).about(&rows.name)?;
    // Any product checks the factor, so that a fault in it is not blamed on a row.
    integer::convolve_modulo(&factor, &[0], modulus).about(&rows.name)?;
    job.map_rows(output, move |row, results| {
        results.extend(integer::convolve_modulo(row, &factor, modulus)?);
        Ok(())
    })
}
